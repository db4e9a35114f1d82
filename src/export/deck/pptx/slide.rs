//! Turns one page into the shapes of a PowerPoint slide.
//!
//! Paragraphs that follow each other share a text box. A displayed formula, a table or some code
//! interrupts them, because each is a shape of its own.

use super::marks;
use super::masters;
use super::shapes::{self, text_body};
use super::text::{Writer, solid_fill};
use crate::content::canvas::drawing::Drawing;
use crate::content::canvas::palette::Ink;
use crate::export::capture::{self, Effort};
use crate::export::deck::motion::Motion;
use crate::export::deck::slides::{DeckInfo, DeckSlide};
use crate::page::blocks::{Alignment, BlockKind, Marker};
use crate::page::flow::{BLOCK_GAP, PADDING};
use crate::page::tex::Formula;
use crate::page::{Area, PlacedBlock, Role, TextBox};
use anyhow::Result;
use glam::{Vec2, vec2};

/// The number of the relationship of a slide's first image. Its layout and its notes come before.
const FIRST_IMAGE_RELATIONSHIP: usize = 3;
/// The first id after those of the placeholders.
const FIRST_FREE_ID: u32 = 10;

#[derive(Default)]
pub struct SlideContent {
    pub shapes: Vec<String>,
    /// The extension and the bytes of each image, in the order of their relationships.
    pub images: Vec<(&'static str, Vec<u8>)>,
    next_id: u32,
}

impl SlideContent {
    /// `position` is the slide's place in the file, counted from 1.
    pub fn new(slide: &DeckSlide, info: &DeckInfo, position: usize) -> Result<Self> {
        let mut content = Self {
            next_id: FIRST_FREE_ID,
            ..Self::default()
        };
        let (titles, others): (Vec<_>, Vec<_>) = slide
            .page
            .boxes
            .iter()
            .partition(|text_box| text_box.role == Role::Title);
        // Every slide has a title, even if it is empty, because PowerPoint lists slides by it.
        match titles.first() {
            Some(title) => content.add_text_box(slide, title, info)?,
            None => content
                .shapes
                .push(masters::TITLE.shape(None, &text_body("<a:bodyPr/>", "", "<a:p/>"))),
        }
        content.add_picture(slide, info)?;
        for text_box in others {
            if text_box.role == Role::Number {
                content.add_number(text_box, info, position);
            } else {
                content.add_text_box(slide, text_box, info)?;
            }
        }
        Ok(content)
    }

    fn new_id(&mut self) -> u32 {
        self.next_id += 1;
        self.next_id
    }

    fn add_image(
        &mut self,
        name: &str,
        image: (&'static str, Vec<u8>),
        area: Area,
        description: &str,
    ) {
        let (id, relationship) = (self.new_id(), FIRST_IMAGE_RELATIONSHIP + self.images.len());
        self.shapes
            .push(shapes::picture(id, name, relationship, area, description));
        self.images.push(image);
    }

    fn add_picture(&mut self, slide: &DeckSlide, info: &DeckInfo) -> Result<()> {
        let Some((pictures, area)) = slide.pictures.as_ref().zip(slide.page.picture) else {
            return Ok(());
        };
        let image = match &pictures.motion {
            Some(Motion::Gif(bytes)) => ("gif", bytes.clone()),
            _ => ("png", slide.capture(info.folder)?.unwrap_or_default()),
        };
        self.add_image("Picture", image, area, &slide.alternative_text());
        for mark in &slide.figure.marks {
            let shapes = marks::shapes_of(mark, pictures.size, area, &mut || self.new_id());
            self.shapes.extend(shapes);
        }
        Ok(())
    }

    /// Adds the slide's number as a field, which PowerPoint updates when slides are moved.
    fn add_number(&mut self, text_box: &TextBox, info: &DeckInfo, position: usize) {
        let properties = writer(text_box.font_size, info).run_properties("", Ink::Quiet, None);
        let paragraph = format!(
            "<a:p><a:pPr algn=\"r\"/><a:fld id=\"{{B6F15528-21DE-4FAA-801E-634DDDAF4B2B}}\" type=\"slidenum\">\
             {properties}<a:t>{position}</a:t></a:fld></a:p>"
        );
        self.add_free_text("Number", text_box.area, "", Vec2::ZERO, &paragraph);
    }

    fn add_free_text(
        &mut self,
        name: &str,
        area: Area,
        fill: &str,
        margins: Vec2,
        paragraphs: &str,
    ) {
        let body = text_body(&shapes::body_properties(margins), "", paragraphs);
        let id = self.new_id();
        self.shapes
            .push(shapes::free_shape(id, name, area, "rect", fill, &body));
    }

    fn add_text_box(
        &mut self,
        slide: &DeckSlide,
        text_box: &TextBox,
        info: &DeckInfo,
    ) -> Result<()> {
        let is_paragraph =
            |placed: &PlacedBlock| matches!(placed.block.kind, BlockKind::Paragraph(_));
        let mut placeholder = masters::placeholder(text_box.role);
        for group in slide
            .page
            .visible_blocks(text_box)
            .chunk_by(|a, b| is_paragraph(a) && is_paragraph(b))
        {
            let first = &group[0];
            let writer = writer(first.font_size, info);
            match &first.block.kind {
                BlockKind::Paragraph(_) => {
                    let area = Area::between(
                        text_box.area.corner.with_y(first.area.corner.y),
                        text_box
                            .area
                            .end()
                            .with_y(group[group.len() - 1].area.end().y),
                    );
                    let paragraphs = paragraphs(group, text_box, writer);
                    match placeholder.take() {
                        Some(placeholder) => {
                            let body = text_body("<a:bodyPr/>", "", &paragraphs);
                            self.shapes.push(placeholder.shape(Some(area), &body));
                        }
                        None => self.add_free_text(
                            &format!("{:?}", text_box.role),
                            area,
                            "",
                            Vec2::ZERO,
                            &paragraphs,
                        ),
                    }
                }
                BlockKind::Formula(formula) => self.add_formula(formula, first, info)?,
                BlockKind::Code(lines) => {
                    let mut paragraphs: String = lines
                        .iter()
                        .map(|line| writer.paragraph(line, Alignment::Left))
                        .collect();
                    if lines.is_empty() {
                        paragraphs = "<a:p/>".into();
                    }
                    let fill = solid_fill(info.theme.code_background());
                    self.add_free_text(
                        "Code",
                        first.area,
                        &fill,
                        PADDING * first.font_size,
                        &paragraphs,
                    );
                }
                BlockKind::Table(table) => {
                    // The reader's font may be wider than ours, so the columns get what room there is.
                    let width: f32 = first.column_widths.iter().sum();
                    let widening = (first.area.size.x / width).min(1.25);
                    let widths: Vec<_> = first
                        .column_widths
                        .iter()
                        .map(|width| width * widening)
                        .collect();
                    let size = first.area.size.with_x(width * widening);
                    let id = self.new_id();
                    self.shapes.push(shapes::table_frame(
                        id,
                        Area { size, ..first.area },
                        &writer.table(table, &widths, size.y),
                    ));
                }
            }
        }
        Ok(())
    }

    /// Adds a displayed formula as a picture, with its TeX as the alternative text.
    fn add_formula(
        &mut self,
        formula: &Formula,
        placed: &PlacedBlock,
        info: &DeckInfo,
    ) -> Result<()> {
        /// This is sharp on a 4K screen, which has 4 pixels for each point.
        const PIXELS_PER_POINT: f32 = 6.0;
        /// Some letters reach a little beyond a formula's own size.
        const MARGIN: f32 = 3.0;
        /// A larger formula is far off the slide anyway.
        const MAX_SIZE: Vec2 = vec2(1200.0, 700.0);

        let size = (formula.size() * placed.font_size + 2.0 * MARGIN).clamp(Vec2::ONE, MAX_SIZE);
        let mut drawing = Drawing::new((size * PIXELS_PER_POINT).round().as_uvec2().into());
        let corner = Vec2::splat(MARGIN * PIXELS_PER_POINT);
        drawing.elements = formula.elements(
            placed.font_size * PIXELS_PER_POINT,
            corner,
            info.theme.palette,
        );
        let png = capture::encode_plain(&drawing.rasterize()?, true, Effort::Quick)?;

        let area = Area {
            corner: placed.area.corner + (placed.area.size - size) / 2.0,
            size,
        };
        self.add_image("Formula", ("png", png), area, &formula.source);
        Ok(())
    }
}

fn writer<'a>(font_size: f32, info: &DeckInfo<'a>) -> Writer<'a> {
    Writer {
        font_size,
        language: info.language.tag(),
        palette: info.theme.palette,
    }
}

fn paragraphs(group: &[PlacedBlock], text_box: &TextBox, writer: Writer) -> String {
    let alignment = if text_box.is_centred {
        Alignment::Centre
    } else {
        Alignment::Left
    };
    let is_markdown = matches!(text_box.role, Role::Text | Role::Question | Role::Answer);
    let space_after = if is_markdown {
        BLOCK_GAP * text_box.font_size
    } else {
        0.0
    };

    // PowerPoint counts on through the items of one level that have the same starting number. This
    // holds that number for each level.
    let mut first_numbers: Vec<Option<u64>> = Vec::new();
    let mut xml = String::new();
    for placed in group {
        let block = &placed.block;
        first_numbers.resize(block.depth + 1, None);
        first_numbers[block.depth] = match block.marker {
            Some(Marker::Number(number)) => first_numbers[block.depth].or(Some(number)),
            _ => None,
        };
        if let BlockKind::Paragraph(spans) = &block.kind {
            let first_number = first_numbers[block.depth].unwrap_or(1);
            xml += &writer.listed_paragraph(placed, spans, alignment, first_number, space_after);
        }
    }
    xml
}
