//! A lesson as slides: numbered PNGs, a web page and a Beamer file.

mod beamer;
mod html;
mod page;

use super::{Still, atomic, capture};
use crate::analysis::Analyzer;
use crate::content::canvas::picture::{self, Picture};
use crate::explain::label::{self, Label};
use crate::explain::overlay;
use crate::figure::lesson::Lesson;
use crate::figure::schema::{Layout, Settings};
use crate::figure::{Figure, Pane, Placement, Rect};
use crate::render::PaneFrame;
use anyhow::{Context, Result};
use page::{Image, Page};
use std::path::Path;
use std::sync::mpsc;

/// Past this, a page that held its pictures would take too long to open.
const LARGEST_PAGE: usize = 96 << 20;

/// Each with the figure that it shows.
type Pictures = Vec<(Figure, Picture)>;

/// Only ASCII letters, digits and hyphens, so that no title can name another folder.
fn slug(title: &str) -> String {
    let words = title.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    words
        .flat_map(|word| "-".chars().chain(word.chars()))
        .take(48)
        .collect::<String>()
        .trim_end_matches('-')
        .to_lowercase()
}

/// Each pane's whole view, if there are two that look at one scene from one place.
fn sides(analyzer: &mut Analyzer, figure: &Figure, bare: &Still) -> Result<Pictures> {
    let outlook = |pane: &PaneFrame| {
        let Settings { scene, mesh, eye, target, view, .. } = pane.settings();
        (!view.is_diagram()).then(|| (*scene, mesh.clone(), *eye, *target))
    };
    let panes = &bare.slide.frame.panes;
    let [(first, left), (_, right)] = &panes[..] else { return Ok(Vec::new()) };
    let are_alike = outlook(left).is_some() && outlook(left) == outlook(right);
    // A loupe, an inspector or a legend is only in the slide's own picture.
    if !are_alike || first.view.is_empty() || overlay::is_annotated(figure, &bare.slide) {
        return Ok(Vec::new());
    }
    // The second of two columns may be a pixel wider.
    let size = first.view.size();
    let side = |(pane, (placement, _)): (Pane, &(Placement, PaneFrame))| {
        let alone = Figure {
            panes: vec![pane],
            time: figure.time,
            enlarge: figure.enlarge,
            labels: false,
            ..Figure::default()
        };
        let picture = match figure.layout {
            Layout::Split => crate::export::still(analyzer, &alone, figure.size_or_default())?.picture,
            Layout::Columns | Layout::Grid => {
                picture::enlarged(&bare.picture, 1, Rect::at(placement.view.corner(), size))?
            }
        };
        Ok((alone, picture))
    };
    figure.swept().panes.into_iter().zip(panes).map(side).collect()
}

/// The slide's picture and then its sides', with its labels.
fn draw(analyzer: &mut Analyzer, figure: &Figure) -> Result<(Pictures, Vec<Label>)> {
    let bare = Still::bare(analyzer, figure, figure.size_or_default())?;
    let mut pictures = sides(analyzer, figure, &bare)?;
    let still = bare.overlaid(analyzer, figure)?;
    pictures.insert(0, (figure.clone(), still.picture));
    Ok((pictures, still.slide.labels))
}

/// What is to be done with the files besides: see [`save`].
pub struct Outcome {
    pub page_holds_pictures: bool,
    /// Whether pdfLaTeX will show some characters only as their numbers.
    pub needs_lualatex: bool,
}

/// `begin` hears of each figure before it is drawn, and `note` of each fallback.
pub fn save(
    analyzer: &mut Analyzer,
    lessons: &[Lesson],
    folder: &Path,
    mut begin: impl FnMut(&Figure),
    mut note: impl FnMut(&str),
) -> Result<Outcome> {
    let steps =
        || lessons.iter().flat_map(|lesson| lesson.steps.iter().map(move |step| (lesson, &step.figure)));
    let digits = steps().count().to_string().len().max(2);
    let slides = std::thread::scope(|scope| {
        // One slide is compressed and written while the next is drawn.
        let (drawn, waiting) = mpsc::sync_channel::<(Page, Pictures)>(1);
        let writer = scope.spawn(|| {
            waiting
                .into_iter()
                .map(|(slide, pictures)| finish(slide, &pictures, folder))
                .collect::<Result<Vec<_>>>()
        });
        for (number, (lesson, figure)) in (1..).zip(steps()) {
            begin(figure);
            let (pictures, labels) = draw(analyzer, figure).with_context(|| format!("step {number}"))?;
            labels.iter().flat_map(|label| &label.notes).for_each(|text| note(text));
            let labels = labels.iter().map(|own| label::join(vec![own.text(), own.score.clone()])).collect();
            let image =
                Image { name: format!("{number:0digits$}{}.png", slug(&figure.title)), bytes: Vec::new() };
            if drawn
                .send((Page { lesson: &lesson.title, figure, image, labels, sides: Vec::new() }, pictures))
                .is_err()
            {
                break;
            }
        }
        drop(drawn);
        writer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })?;

    let title = if let [only] = lessons { &only.title } else { "Texture mapping" };
    let page_holds_pictures =
        slides.iter().flat_map(Page::shown).map(|image| image.bytes.len()).sum::<usize>()
            <= LARGEST_PAGE * 3 / 4;
    if !page_holds_pictures {
        slides.iter().flat_map(|slide| &slide.sides).try_for_each(|image| image.save(folder))?;
    }
    atomic::replace(&folder.join("index.html"), |file| {
        html::write(file, title, &slides, page_holds_pictures)
    })?;
    let (tex, needs_lualatex) = beamer::document(title, &slides);
    atomic::replace(&folder.join("slides.tex"), |file| Ok(file.write_all(tex.as_bytes())?))?;
    Ok(Outcome { page_holds_pictures, needs_lualatex })
}

/// `pictures` are the slide's own, and then those of its sides.
fn finish<'a>(mut slide: Page<'a>, pictures: &[(Figure, Picture)], folder: &Path) -> Result<Page<'a>> {
    for ((figure, picture), side) in pictures.iter().zip([None, Some("left"), Some("right")]) {
        let mut bytes = Vec::new();
        capture::encode(&mut bytes, picture, figure, &folder.join(side.unwrap_or_default()))?;
        match side {
            Some(side) => slide.sides.push(Image { name: format!("{side}/{}", slide.image.name), bytes }),
            None => slide.image.bytes = bytes,
        }
    }
    slide.image.save(folder)?;
    Ok(slide)
}

impl Image {
    fn save(&self, folder: &Path) -> Result<()> {
        atomic::replace(&folder.join(&self.name), |file| Ok(file.write_all(&self.bytes)?))
    }
}

impl Page<'_> {
    /// On the web page.
    fn shown(&self) -> &[Image] {
        if self.sides.is_empty() { std::slice::from_ref(&self.image) } else { &self.sides }
    }
}
