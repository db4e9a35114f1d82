//! The jobs that have been sent and not yet taken, for which the worker may give up what it is drawing.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

#[derive(Default)]
pub struct Waiting {
    all: AtomicUsize,
    urgent: AtomicUsize,
}

impl Waiting {
    pub fn add(&self, is_urgent: bool) {
        self.all.fetch_add(1, SeqCst);
        self.urgent.fetch_add(is_urgent.into(), SeqCst);
    }

    pub fn remove(&self, is_urgent: bool) {
        self.all.fetch_sub(1, SeqCst);
        self.urgent.fetch_sub(is_urgent.into(), SeqCst);
    }

    pub fn has_any(&self) -> bool {
        self.all.load(SeqCst) > 0
    }

    /// One that is not part of a drag or of the clock's running, which never stop sending.
    pub fn has_urgent(&self) -> bool {
        self.urgent.load(SeqCst) > 0
    }
}
