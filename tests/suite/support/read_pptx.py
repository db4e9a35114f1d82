"""Prints the slides of a .pptx as JSON, after checking what PowerPoint is known to insist on."""

import json
import posixpath
import sys
import zipfile
from xml.etree import ElementTree

from pptx import Presentation

package = zipfile.ZipFile(sys.argv[1])
names = set(package.namelist())
types = ElementTree.fromstring(package.read("[Content_Types].xml"))
overridden = {own.get("PartName")[1:] for own in types if own.get("PartName")}
endings = {own.get("Extension") for own in types} - {"xml"}
assert overridden <= names, "a content type names a part that is not there"
assert all(name in overridden or name.rsplit(".")[-1] in endings for name in names - {"[Content_Types].xml"})
links = {}
for name in (name for name in names if name.endswith(".rels")):
    folder = posixpath.dirname(posixpath.dirname(name))
    targets = (own.get("Target") for own in ElementTree.fromstring(package.read(name)))
    links[posixpath.basename(name)] = {posixpath.normpath(posixpath.join(folder, own)).lstrip("/") for own in targets}
assert set().union(*links.values()) <= names, "a relationship leads nowhere"
assert links["notesMaster1.xml.rels"].isdisjoint(links["slideMaster1.xml.rels"]), "the masters share a theme"
assert {"docProps/app.xml", "docProps/core.xml", "ppt/presProps.xml", "ppt/viewProps.xml", "ppt/tableStyles.xml"} <= names

deck = Presentation(sys.argv[1])
assert deck.slide_width * 9 == deck.slide_height * 16
slides = []
for number, slide in enumerate(deck.slides, 1):
    offered = {own.placeholder_format.idx for own in slide.slide_layout.placeholders}
    assert {own.placeholder_format.idx for own in slide.placeholders} <= offered
    (picture,) = (shape for shape in slide.shapes if not shape.has_text_frame)
    with open(f"slide-{number}.{picture.image.ext}", "wb") as file:
        file.write(picture.image.blob)
    slides.append(
        {
            "title": slide.shapes.title.text,
            "words": [own.text for own in slide.placeholders][1:],
            "notes": slide.notes_slide.notes_text_frame.text,
            "alternative": picture._element.nvPicPr.cNvPr.get("descr"),
            "shape": picture.width / picture.height,
        }
    )
print(json.dumps(slides))
