//! Remembers the last few slides that have been laid out. `pages.rs` says why.

use crate::figure::Figure;
use crate::page::{self, Options, Page};
use std::cell::RefCell;
use std::sync::Arc;

/// This is enough for the current slide and the next, each in two shapes.
const MAX_PAGES: usize = 4;

#[derive(Default)]
pub struct PageCache {
    /// The page that was used last is at the end.
    entries: RefCell<Vec<(Figure, Options, Arc<Page>)>>,
}

impl PageCache {
    pub(super) fn get(&self, words: Figure, options: Options) -> Arc<Page> {
        let mut entries = self.entries.borrow_mut();
        let known = entries
            .iter()
            .position(|entry| entry.0 == words && entry.1 == options);
        let page = match known {
            Some(index) => entries.remove(index).2,
            None => page::lay_out(&words, &options).into(),
        };
        if entries.len() == MAX_PAGES {
            entries.remove(0);
        }
        entries.push((words, options, page.clone()));
        page
    }
}
