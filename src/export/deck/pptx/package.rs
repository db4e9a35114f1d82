//! The zip file that holds a PowerPoint deck. Its rules are the Open Packaging Conventions
//! (ECMA-376, part 2).
//!
//! The zip is called a **package**, and each file in it is a **part**. A part does not name other
//! parts directly. It has a list of **relationships** in a `.rels` file, and refers to them by the
//! ids `rId1`, `rId2` and so on. `[Content_Types].xml` gives the type of every part.

use crate::figure::paths;
use anyhow::Result;
use std::fs::File;
use std::io::{BufWriter, Write};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

const XML_DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
pub const RELATIONSHIPS_NAMESPACE: &str =
    "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/// A relationship to a part.
#[derive(Clone, Copy)]
pub struct Link<'a> {
    /// The type of the relationship: a whole URI, or a name in [`RELATIONSHIPS_NAMESPACE`].
    pub kind: &'a str,
    /// The part's path in the package.
    pub part_name: &'a str,
}

impl<'a> Link<'a> {
    pub const fn new(kind: &'a str, part_name: &'a str) -> Self {
        Self { kind, part_name }
    }

    /// Returns the `<Relationship>` element for a link from a part in `source_folder`.
    fn to_xml(self, number: usize, source_folder: &str) -> String {
        let kind = if self.kind.contains(':') {
            self.kind.to_string()
        } else {
            format!("{RELATIONSHIPS_NAMESPACE}/{}", self.kind)
        };
        let relative_path = pathdiff::diff_paths(self.part_name, source_folder).unwrap_or_default();
        let target = paths::with_slashes(&relative_path);
        format!(r#"<Relationship Id="rId{number}" Type="{kind}" Target="{target}"/>"#)
    }
}

#[derive(Default)]
pub struct Package {
    /// The name and the text of each XML part.
    xml_parts: Vec<(String, String)>,
    /// The name and the bytes of each picture.
    images: Vec<(String, Vec<u8>)>,
    /// The `<Override>` elements of `[Content_Types].xml`. Each is added with its part, so the list
    /// cannot name a part that is missing.
    content_type_overrides: String,
}

impl Package {
    /// Adds an XML part whose content type is `application/vnd.openxmlformats-SUBTYPE+xml`. Its
    /// `links` get the ids `rId1`, `rId2` and so on, in order.
    pub fn add_xml(&mut self, name: &str, subtype: &str, xml: String, links: &[Link]) {
        self.content_type_overrides += &format!(
            "<Override PartName=\"/{name}\" \
             ContentType=\"application/vnd.openxmlformats-{subtype}+xml\"/>"
        );
        self.xml_parts.push((name.into(), xml));
        if !links.is_empty() {
            self.add_links(name, links);
        }
    }

    pub fn add_image(&mut self, name: &str, bytes: Vec<u8>) {
        self.images.push((name.into(), bytes));
    }

    /// Adds the relationships of the package itself, which tell a reader where to start.
    pub fn add_root_links(&mut self, links: &[Link]) {
        self.add_links("", links);
    }

    /// Adds the `.rels` file of a part. For `folder/name`, that is `folder/_rels/name.rels`.
    fn add_links(&mut self, source_part: &str, links: &[Link]) {
        let name_start = source_part.rfind('/').map_or(0, |slash| slash + 1);
        let (folder, name) = source_part.split_at(name_start);
        let relationships: String = (1..)
            .zip(links)
            .map(|(number, link)| link.to_xml(number, folder))
            .collect();
        let xml = format!(
            "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">\
             {relationships}</Relationships>"
        );
        self.xml_parts
            .push((format!("{folder}_rels/{name}.rels"), xml));
    }

    pub fn write(mut self, file: File) -> Result<()> {
        let content_types = self.content_types_xml();
        self.xml_parts
            .insert(0, ("[Content_Types].xml".into(), content_types));

        let mut zip = ZipWriter::new(BufWriter::new(file));
        for (name, xml) in self.xml_parts {
            zip.start_file(name, SimpleFileOptions::default())?;
            write!(zip, "{XML_DECLARATION}{xml}")?;
        }
        // PNGs and GIFs are compressed already.
        let uncompressed =
            SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        for (name, bytes) in self.images {
            zip.start_file(name, uncompressed)?;
            zip.write_all(&bytes)?;
        }
        Ok(zip.finish()?.flush()?)
    }

    /// Returns the text of `[Content_Types].xml`. A `<Default>` gives the type of every part with
    /// some extension, and an `<Override>` gives the type of one part.
    fn content_types_xml(&self) -> String {
        let mut image_defaults = String::new();
        for extension in ["png", "gif"] {
            if self
                .images
                .iter()
                .any(|(name, _)| name.ends_with(extension))
            {
                image_defaults += &format!(
                    r#"<Default Extension="{extension}" ContentType="image/{extension}"/>"#
                );
            }
        }
        let overrides = &self.content_type_overrides;
        format!(
            "<Types xmlns=\"http://schemas.openxmlformats.org/package/2006/content-types\">\
             <Default Extension=\"rels\" \
             ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>\
             <Default Extension=\"xml\" ContentType=\"application/xml\"/>\
             {image_defaults}{overrides}</Types>"
        )
    }
}
