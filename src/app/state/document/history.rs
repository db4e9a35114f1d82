//! The list of snapshots behind undo and redo. `undo.rs` decides what a snapshot holds, and when
//! one is taken.

const MAX_SNAPSHOTS: usize = 200;

pub struct History<T> {
    snapshots: Vec<T>,
    /// The index of the current snapshot. The snapshots after it have been undone.
    current: usize,
    /// The index of the earliest snapshot that undo may reach, while that is limited.
    floor: Option<usize>,
    /// How many snapshots have ever been added.
    push_count: u64,
}

impl<T> History<T> {
    pub fn new(first: T) -> Self {
        Self {
            snapshots: vec![first],
            current: 0,
            floor: None,
            push_count: 0,
        }
    }

    pub fn current(&self) -> &T {
        &self.snapshots[self.current]
    }

    pub fn push_count(&self) -> u64 {
        self.push_count
    }

    pub fn replace_current(&mut self, snapshot: T) {
        self.snapshots[self.current] = snapshot;
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.snapshots.iter_mut()
    }

    /// Adds a snapshot after the current one. Whatever had been undone can no longer be redone.
    pub fn push(&mut self, snapshot: T) {
        self.snapshots.truncate(self.current + 1);
        self.snapshots.push(snapshot);
        self.push_count += 1;
        if self.snapshots.len() > MAX_SNAPSHOTS {
            // Remove the oldest snapshot, or the second oldest if `floor` points to the oldest.
            self.snapshots.remove(usize::from(self.floor == Some(0)));
            self.floor = self.floor.map(|floor| floor.saturating_sub(1));
        }
        self.current = self.snapshots.len() - 1;
    }

    pub fn can_undo(&self) -> bool {
        self.current > self.floor.unwrap_or(0)
    }

    pub fn can_redo(&self) -> bool {
        self.current + 1 < self.snapshots.len()
    }

    pub fn undo(&mut self) {
        self.current -= usize::from(self.can_undo());
    }

    pub fn redo(&mut self) {
        self.current += usize::from(self.can_redo());
    }

    /// Forgets the current snapshot, as if it had never been taken.
    pub fn remove_current(&mut self) {
        if self.can_undo() {
            self.snapshots.remove(self.current);
            self.current -= 1;
        }
    }

    /// Stops undo from going further back than the current snapshot.
    pub fn set_floor(&mut self) {
        self.snapshots.truncate(self.current + 1);
        self.floor = Some(self.current);
    }

    /// Forgets every snapshot since [`Self::set_floor`], and lifts the limit.
    pub fn return_to_floor(&mut self) {
        if let Some(floor) = self.floor.take() {
            self.snapshots.truncate(floor + 1);
            self.current = floor;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_floor_outlasts_any_number_of_later_snapshots() {
        let mut history = History::new(0);
        (1..=5).for_each(|number| history.push(number));
        history.set_floor();
        (6..1000).for_each(|number| history.push(number));
        history.undo();
        assert_eq!(*history.current(), 998);
        history.return_to_floor();
        assert_eq!(*history.current(), 5);
    }
}
