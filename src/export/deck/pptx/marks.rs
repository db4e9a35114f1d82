//! Writes the lecturer's marks as PowerPoint's own arrows, ellipses, boxes and labels.

use super::shapes::{self, points_to_emu};
use super::text::solid_fill;
use crate::content::canvas::palette;
use crate::explain::marks::PlacedMark;
use crate::figure::mark::{Mark, MarkKind};
use crate::page::Area;
use glam::Vec2;

/// A label keeps our line breaks, and its text is centred on its plate.
const LABEL_PROPERTIES: &str =
    r#"<a:bodyPr wrap="none" lIns="0" tIns="0" rIns="0" bIns="0" anchor="ctr"/>"#;

/// Returns the shapes of one mark: its line, its label, or both. The picture has `picture_size`
/// pixels and lies in `picture`. `next_id` hands out an id for each shape.
pub fn shapes_of(
    mark: &Mark,
    picture_size: [u32; 2],
    picture: Area,
    next_id: &mut impl FnMut() -> u32,
) -> Vec<String> {
    let placed = PlacedMark::new(mark, picture_size);
    let scale = picture.size.x / picture_size[0] as f32;
    let on_slide = |pixels: Vec2| picture.corner + scale * pixels;
    let color = solid_fill(palette::opaque(placed.style.color));
    let (from, to) = (on_slide(placed.from), on_slide(placed.to));
    let area = Area {
        corner: from.min(to),
        size: (to - from).abs(),
    };

    // A glow in the contrasting colour keeps the line visible over any picture.
    let line = |end: &str| {
        let width = points_to_emu(scale * placed.line_width);
        let [r, g, b, _] = placed.contrasting_color();
        format!(
            "<a:noFill/><a:ln w=\"{width}\">{color}{end}</a:ln><a:effectLst><a:glow rad=\"{}\">\
             <a:srgbClr val=\"{r:02X}{g:02X}{b:02X}\"/></a:glow></a:effectLst>",
            width / 2
        )
    };

    let mut shapes = Vec::new();
    match mark.kind {
        MarkKind::Text => {}
        MarkKind::Box => shapes.push(shapes::free_shape(
            next_id(),
            "Box",
            area,
            "rect",
            &line(""),
            "",
        )),
        MarkKind::Ellipse => shapes.push(shapes::free_shape(
            next_id(),
            "Ellipse",
            area,
            "ellipse",
            &line(""),
            "",
        )),
        MarkKind::Arrow => {
            // A line runs from the top left of its area to the bottom right, unless it is flipped.
            let flips = format!(
                r#" flipH="{}" flipV="{}""#,
                u8::from(to.x < from.x),
                u8::from(to.y < from.y)
            );
            let properties = shapes::properties(
                area,
                &flips,
                "straightConnector1",
                &line(r#"<a:tailEnd type="triangle"/>"#),
            );
            shapes.push(format!(
                "<p:cxnSp><p:nvCxnSpPr><p:cNvPr id=\"{}\" name=\"Arrow\"/><p:cNvCxnSpPr/><p:nvPr/>\
                 </p:nvCxnSpPr>{properties}</p:cxnSp>",
                next_id()
            ));
        }
    }

    if !placed.text_lines.is_empty() {
        let size = (100.0 * scale * placed.style.size)
            .round()
            .clamp(100.0, 400_000.0);
        let run_properties = format!(r#"<a:rPr sz="{size}" b="1">{color}</a:rPr>"#);
        let paragraph = |line: &String| {
            format!(
                r#"<a:p><a:pPr algn="ctr"/>{}</a:p>"#,
                shapes::text_runs(line, &run_properties)
            )
        };
        let paragraphs: String = placed.text_lines.iter().map(paragraph).collect();
        let body = shapes::text_body(LABEL_PROPERTIES, "", &paragraphs);
        let plate = Area {
            corner: on_slide(placed.plate_corner),
            size: scale * placed.plate_size,
        };
        let fill = solid_fill(placed.contrasting_color());
        shapes.push(shapes::free_shape(
            next_id(),
            "Label",
            plate,
            "roundRect",
            &fill,
            &body,
        ));
    }
    shapes
}
