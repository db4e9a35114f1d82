//! Writes the bookmarks that a PDF viewer shows beside a deck, for `pdf.rs`.
//!
//! PDF calls the tree of bookmarks an **outline**. Each item of the outline refers to its parent,
//! to the items before and after it, and to its first and last child.

use super::slides::DeckSlide;
use pdf_writer::{Pdf, Ref, TextStr};

struct Bookmark {
    title: String,
    page_id: Ref,
    children: Vec<Bookmark>,
}

/// Writes the outline and returns its id. `page_ids` has the id of each of `pages`.
pub fn write(pdf: &mut Pdf, next_id: &mut Ref, pages: &[DeckSlide], page_ids: &[Ref]) -> Ref {
    let top_level = bookmark_tree(pages, page_ids);
    let outline_id = next_id.bump();
    let item_ids = write_siblings(pdf, next_id, outline_id, &top_level);
    pdf.outline(outline_id)
        .first(item_ids[0])
        .last(item_ids[item_ids.len() - 1])
        .count(item_ids.len() as i32);
    outline_id
}

/// Returns a bookmark for each step. If there are several lessons, the steps are grouped under
/// a bookmark for each lesson.
fn bookmark_tree(pages: &[DeckSlide], page_ids: &[Ref]) -> Vec<Bookmark> {
    let mut lessons = Vec::new();
    let mut first_index = 0;
    for lesson_pages in pages.chunk_by(DeckSlide::is_in_same_lesson) {
        let steps = (first_index..)
            .zip(lesson_pages)
            // Only the first page of a step with builds gets a bookmark.
            .filter(|(index, page)| *index == 0 || pages[index - 1].number != page.number)
            .map(|(index, page)| Bookmark {
                title: step_title(page),
                page_id: page_ids[index],
                children: Vec::new(),
            });
        lessons.push(Bookmark {
            title: lesson_pages[0].lesson_title.into(),
            page_id: page_ids[first_index],
            children: steps.collect(),
        });
        first_index += lesson_pages.len();
    }

    if lessons.len() == 1 {
        lessons.remove(0).children
    } else {
        lessons
    }
}

fn step_title(page: &DeckSlide) -> String {
    if page.figure.title.is_empty() {
        format!("Step {}", page.number)
    } else {
        page.figure.title.clone()
    }
}

/// Writes the bookmarks that share one parent, and their children. Returns the id of each sibling.
fn write_siblings(
    pdf: &mut Pdf,
    next_id: &mut Ref,
    parent_id: Ref,
    siblings: &[Bookmark],
) -> Vec<Ref> {
    let ids: Vec<Ref> = siblings.iter().map(|_| next_id.bump()).collect();
    for (index, bookmark) in siblings.iter().enumerate() {
        let child_ids = write_siblings(pdf, next_id, ids[index], &bookmark.children);

        let mut item = pdf.outline_item(ids[index]);
        item.title(TextStr(&bookmark.title))
            .parent(parent_id)
            .dest()
            .page(bookmark.page_id)
            .fit();
        if index > 0 {
            item.prev(ids[index - 1]);
        }
        if let Some(&next_sibling) = ids.get(index + 1) {
            item.next(next_sibling);
        }
        if let (Some(&first), Some(&last)) = (child_ids.first(), child_ids.last()) {
            // A negative count means that the children start out hidden.
            item.first(first)
                .last(last)
                .count(-(child_ids.len() as i32));
        }
    }
    ids
}
