//! The places that ids keep in a diagram's order, and giving them up.

use super::document::{Diagram, Slot};

impl Diagram {
    /// The ids that have a place in its order, earliest first. A removed symbol keeps its place,
    /// so that undo restores the order too.
    pub fn places(&self) -> Vec<&str> {
        let mut ids = vec![""; self.entries.len()];
        for (id, &slot) in &self.slots {
            ids[slot as usize] = id;
        }
        ids
    }

    /// The index of an id in [`Self::places`].
    pub fn place(&self, id: &str) -> Option<usize> {
        self.slots.get(id).map(|&slot| slot as usize)
    }

    /// Frees the places of removed symbols, except for the ids that may still come back. One
    /// that comes back all the same goes last. Returns whether any place was freed.
    pub fn forget_removed(&mut self, may_return: impl Fn(&str) -> bool) -> bool {
        let entries = self.places().into_iter().zip(&self.entries);
        let stays: Vec<bool> =
            entries.map(|(id, entry)| entry.symbol.is_some() || may_return(id)).collect();
        if !stays.contains(&false) {
            return false;
        }
        let numbering = |next: &mut Slot, &stays: &bool| {
            Some(std::mem::replace(next, *next + Slot::from(stays)))
        };
        let renumbered: Vec<Slot> = stays.iter().scan(0, numbering).collect();
        let mut each = stays.iter();
        self.entries.retain(|_| each.next() == Some(&true));
        self.slots.retain(|_, slot| stays[*slot as usize]);
        let references = self
            .entries
            .iter_mut()
            .flat_map(|entry| entry.targets.iter_mut().flatten().chain(&mut entry.referrers));
        for slot in references.chain(self.slots.values_mut()) {
            *slot = renumbered[*slot as usize];
        }
        self.entries.shrink_to_fit();
        self.slots.shrink_to_fit();
        true
    }
}
