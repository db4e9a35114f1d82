//! The XML of the shapes on a slide, a layout or a master (ECMA-376, part 1, section 19.3).
//!
//! PowerPoint calls each text box or picture a **shape**. Tags that start with `p:` belong to
//! presentations, and those with `a:` to the drawing format that all Office programs share. In the
//! tags, `sp` is short for shape, `Pr` for properties and `nv` for non-visual.

use super::package::RELATIONSHIPS_NAMESPACE;
use crate::content::canvas::text;
use crate::export::xml::escaped;
use crate::page::Area;
use glam::Vec2;

const EMU_PER_POINT: f32 = 12700.0;

/// Converts a length in points to English Metric Units (EMU), which Office uses for positions.
pub fn points_to_emu(points: f32) -> i64 {
    (points * EMU_PER_POINT).round() as i64
}

/// Returns the outermost element of a part, which declares the XML namespaces. `attributes` is
/// either empty or starts with a space.
pub fn root_element(name: &str, attributes: &str, children: &str) -> String {
    format!(
        "<p:{name} xmlns:a=\"http://schemas.openxmlformats.org/drawingml/2006/main\" \
         xmlns:r=\"{RELATIONSHIPS_NAMESPACE}\" \
         xmlns:p=\"http://schemas.openxmlformats.org/presentationml/2006/main\"{attributes}>\
         {children}</p:{name}>"
    )
}

/// Returns the group that holds all the shapes of a slide. The group takes id 1, so the ids of the
/// shapes start at 2.
pub fn shape_tree(shapes: &[String]) -> String {
    format!(
        "<p:spTree>\
         <p:nvGrpSpPr><p:cNvPr id=\"1\" name=\"\"/><p:cNvGrpSpPr/><p:nvPr/></p:nvGrpSpPr>\
         <p:grpSpPr/>{}</p:spTree>",
        shapes.concat()
    )
}

/// A shape that inherits its position and style from the matching shape in a layout or a master.
#[derive(Clone, Copy)]
pub struct Placeholder {
    /// The shape's id, which must be unique on its slide.
    pub id: u32,
    pub name: &'static str,
    /// The XML attributes by which PowerPoint finds the matching shape.
    pub matching_attributes: &'static str,
}

impl Placeholder {
    /// Returns the shape's XML. If `area` is `None`, the position is inherited. `body` is the
    /// result of [`text_body`], or empty for a shape with no text.
    pub fn shape(self, area: Option<Area>, body: &str) -> String {
        let Self {
            id,
            name,
            matching_attributes,
        } = self;
        let geometry = area.map_or("<p:spPr/>".into(), |area| properties(area, "", "rect", ""));
        format!(
            "<p:sp><p:nvSpPr>\
             <p:cNvPr id=\"{id}\" name=\"{name}\"/>\
             <p:cNvSpPr><a:spLocks noGrp=\"1\"/></p:cNvSpPr>\
             <p:nvPr><p:ph {matching_attributes}/></p:nvPr>\
             </p:nvSpPr>{geometry}{body}</p:sp>"
        )
    }
}

/// Returns a shape that shows the image of one of the slide's relationships.
pub fn picture(
    id: u32,
    name: &str,
    relationship: usize,
    area: Area,
    alternative_text: &str,
) -> String {
    let description = escaped(alternative_text);
    let geometry = properties(area, "", "rect", "");
    format!(
        "<p:pic><p:nvPicPr>\
         <p:cNvPr id=\"{id}\" name=\"{name}\" descr=\"{description}\"/>\
         <p:cNvPicPr><a:picLocks noChangeAspect=\"1\"/></p:cNvPicPr><p:nvPr/>\
         </p:nvPicPr>\
         <p:blipFill><a:blip r:embed=\"rId{relationship}\"/><a:stretch><a:fillRect/></a:stretch></p:blipFill>\
         {geometry}</p:pic>"
    )
}

/// Returns a shape that inherits nothing. The arguments are as for [`properties`], and `body` is
/// the result of [`text_body`] or empty.
pub fn free_shape(
    id: u32,
    name: &str,
    area: Area,
    outline: &str,
    paint: &str,
    body: &str,
) -> String {
    let properties = properties(area, "", outline, paint);
    format!(
        "<p:sp><p:nvSpPr><p:cNvPr id=\"{id}\" name=\"{name}\"/><p:cNvSpPr/><p:nvPr/></p:nvSpPr>\
         {properties}{body}</p:sp>"
    )
}

/// Returns the shape that holds an `<a:tbl>` element.
pub fn table_frame(id: u32, area: Area, table: &str) -> String {
    let position = position(area);
    format!(
        "<p:graphicFrame><p:nvGraphicFramePr><p:cNvPr id=\"{id}\" name=\"Table\"/>\
         <p:cNvGraphicFramePr/><p:nvPr/></p:nvGraphicFramePr><p:xfrm>{position}</p:xfrm><a:graphic>\
         <a:graphicData uri=\"http://schemas.openxmlformats.org/drawingml/2006/table\">{table}\
         </a:graphicData></a:graphic></p:graphicFrame>"
    )
}

fn position(Area { corner, size }: Area) -> String {
    let [x, y, width, height] = [corner.x, corner.y, size.x, size.y].map(points_to_emu);
    format!("<a:off x=\"{x}\" y=\"{y}\"/><a:ext cx=\"{width}\" cy=\"{height}\"/>")
}

/// Returns the properties of a shape that covers `area`. `flips` has any attributes that mirror it,
/// `outline` is the name of one of Office's shapes, and `paint` has any fill and line.
pub fn properties(area: Area, flips: &str, outline: &str, paint: &str) -> String {
    let position = position(area);
    format!(
        "<p:spPr><a:xfrm{flips}>{position}</a:xfrm>\
         <a:prstGeom prst=\"{outline}\"><a:avLst/></a:prstGeom>{paint}</p:spPr>"
    )
}

/// Returns an `<a:bodyPr>` element. The text starts at the top, and `margins` are in points.
pub fn body_properties(margins: Vec2) -> String {
    let [side, top] = margins.to_array().map(points_to_emu);
    format!(
        "<a:bodyPr wrap=\"square\" lIns=\"{side}\" tIns=\"{top}\" rIns=\"{side}\" bIns=\"{top}\" \
         anchor=\"t\"><a:noAutofit/></a:bodyPr>"
    )
}

/// Returns the text of a shape. `properties` is an `<a:bodyPr>` element. `style` sets the font, and
/// is empty if the font is inherited. There must be at least one paragraph.
pub fn text_body(properties: &str, style: &str, paragraphs: &str) -> String {
    format!("<p:txBody>{properties}<a:lstStyle>{style}</a:lstStyle>{paragraphs}</p:txBody>")
}

/// Returns one paragraph for each line of `text`, in the inherited style.
pub fn plain_paragraphs(text: &str) -> String {
    text.split('\n').map(paragraph).collect()
}

fn paragraph(line: &str) -> String {
    let direction = if text::is_right_to_left(line) {
        r#"<a:pPr algn="r" rtl="1"/>"#
    } else {
        ""
    };
    format!("<a:p>{direction}{}</a:p>", text_runs(line, ""))
}

/// Returns a line as a sequence of **runs**, the pieces of text that make up a paragraph.
///
/// Office reads `_x0041_` as the character U+0041, but other programs show it as it is. To make
/// them agree, a new run starts between each `_` and `x`, so that none of them sees such a code.
pub fn text_runs(line: &str, run_properties: &str) -> String {
    let mut runs = String::new();
    let mut rest = line;
    while !rest.is_empty() {
        let run_length = rest
            .find("_x")
            .map_or(rest.len(), |underscore| underscore + 1);
        let (run, after) = rest.split_at(run_length);
        runs += &format!("<a:r>{run_properties}<a:t>{}</a:t></a:r>", escaped(run));
        rest = after;
    }
    runs
}
