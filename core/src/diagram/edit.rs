//! Edits, their inverses, and the checks that keep a diagram whole.

use rustc_hash::FxHashSet;

use super::document::{Diagram, Entry, Slot};
use super::symbol::Symbol;
use crate::{Error, growth, limits};

/// One change to a diagram. A list of them is applied as a whole, or not at all.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "nearly every edit is the large one")]
pub enum Edit {
    /// Adds a symbol, or replaces the one with its id.
    Put(Symbol),
    /// Removes a symbol. By the end of the list, nothing may refer to it.
    Remove(String),
    /// Pins the starting symbol, or unpins it.
    Pin(Option<String>),
}

impl Edit {
    /// Adds or replaces a node or an edge.
    pub fn put(symbol: impl Into<Symbol>) -> Self {
        Self::Put(symbol.into())
    }
}

impl Diagram {
    /// Applies the edits and returns those that undo them. On an error nothing changes.
    pub fn apply(&mut self, edits: &[Edit]) -> Result<Vec<Edit>, Error> {
        self.apply_tracked(edits, &mut Vec::new())
    }

    /// Like [`Self::apply`], and adds the slots that changed to `touched`.
    pub(crate) fn apply_tracked(
        &mut self,
        edits: &[Edit],
        touched: &mut Vec<Slot>,
    ) -> Result<Vec<Edit>, Error> {
        let (first, slots) = (touched.len(), self.slot_count());
        let mut undo = Vec::with_capacity(edits.len());
        for edit in edits {
            self.perform(edit.clone(), &mut undo, touched);
        }
        undo.reverse();
        let checked = self.check_size().and_then(|()| self.check(touched[first..].iter().copied()));
        if let Err(error) = checked {
            for edit in undo {
                self.perform(edit, &mut Vec::new(), &mut Vec::new());
            }
            touched.truncate(first);
            self.slots.retain(|_, slot| *slot < slots);
            self.entries.truncate(slots as usize);
            return Err(error);
        }
        Ok(undo)
    }

    /// Forgets the slots from `count` on, which these edits took and their undoing emptied, so
    /// that a trial leaves no trace.
    pub(crate) fn release_slots_from(&mut self, count: Slot, edits: &[Edit]) {
        for edit in edits {
            let Edit::Put(symbol) = edit else { continue };
            let id = symbol.id();
            if self.slots.get(id).is_some_and(|&slot| slot >= count) {
                self.slots.remove(id);
            }
        }
        self.entries.truncate(count as usize);
    }

    fn perform(&mut self, edit: Edit, undo: &mut Vec<Edit>, touched: &mut Vec<Slot>) {
        match edit {
            Edit::Put(symbol) => {
                let id = symbol.id().to_owned();
                let is_decoration = symbol.is_marked_decoration();
                let (slot, old) = self.put(symbol);
                touched.push(slot);
                // Its edges go in and out of the grammar with it.
                if old.as_ref().is_some_and(Symbol::is_marked_decoration) != is_decoration {
                    touched.extend(self.referrers(slot));
                }
                undo.push(old.map_or(Edit::Remove(id), Edit::Put));
            }
            Edit::Remove(id) => {
                let Some(slot) = self.slot(&id) else { return };
                if self.start.as_deref() == Some(&id) {
                    undo.push(Edit::Pin(self.start.take()));
                }
                touched.push(slot);
                undo.extend(self.take(slot).map(Edit::Put));
            }
            Edit::Pin(start) => undo.push(Edit::Pin(std::mem::replace(&mut self.start, start))),
        }
    }

    pub(super) fn put(&mut self, symbol: Symbol) -> (Slot, Option<Symbol>) {
        let slot = self.reserve(symbol.id());
        let old = self.take(slot);
        let targets = symbol.references().map(|id| id.map(|id| self.reserve(id)));
        for target in targets.into_iter().flatten() {
            let referrers = &mut self.entries[target as usize].referrers;
            if let Err(place) = referrers.binary_search(&slot) {
                referrers.insert(place, slot);
            }
        }
        let entry = &mut self.entries[slot as usize];
        entry.symbol = Some(symbol);
        entry.targets = targets;
        self.len += 1;
        (slot, old)
    }

    pub(super) fn take(&mut self, slot: Slot) -> Option<Symbol> {
        let entry = &mut self.entries[slot as usize];
        let symbol = entry.symbol.take()?;
        for target in std::mem::take(&mut entry.targets).into_iter().flatten() {
            let referrers = &mut self.entries[target as usize].referrers;
            if let Ok(place) = referrers.binary_search(&slot) {
                referrers.remove(place);
            }
        }
        self.len -= 1;
        Some(symbol)
    }

    pub(super) fn reserve(&mut self, id: &str) -> Slot {
        if let Some(&slot) = self.slots.get(id) {
            return slot;
        }
        let slot = self.slot_count();
        self.slots.insert(id.to_owned(), slot);
        growth::push(&mut self.entries, Entry::default());
        slot
    }

    pub(super) fn check_size(&self) -> Result<(), Error> {
        if self.len > limits::SYMBOLS {
            let limit = limits::SYMBOLS;
            return Err(Error::new(format!("The diagram is over the limit of {limit} symbols.")));
        }
        Ok(())
    }

    /// Checks the references to and from these slots, and the nesting around them.
    pub(super) fn check(&self, slots: impl Iterator<Item = Slot>) -> Result<(), Error> {
        let mut nested = Vec::new();
        for slot in slots {
            self.check_references(slot)?;
            if self.node_at(slot) {
                if self.targets(slot)[0].is_some() {
                    nested.push(slot);
                }
            } else if let Some(&referrer) = self.referrers(slot).first() {
                self.check_references(referrer)?;
            }
        }
        self.check_nesting(nested)?;
        match &self.start {
            Some(id) if self.get(id).is_none() => {
                Err(Error::new(format!("The starting symbol {id:?} is not in the diagram.")))
            }
            _ => Ok(()),
        }
    }

    fn node_at(&self, slot: Slot) -> bool {
        matches!(self.at(slot), Some(Symbol::Node(_)))
    }

    fn check_references(&self, slot: Slot) -> Result<(), Error> {
        let Some(symbol) = self.at(slot) else {
            return Ok(());
        };
        for (name, target) in symbol.references().into_iter().zip(self.targets(slot)) {
            if let (Some(name), Some(target)) = (name, target)
                && !self.node_at(target)
            {
                let id = symbol.id();
                let subject = match symbol {
                    Symbol::Node(_) => format!("The node {id:?} has the parent {name:?}"),
                    Symbol::Edge(_) => format!("The edge {id:?} is attached to {name:?}"),
                };
                return Err(Error::new(format!("{subject}, which is not a node in the diagram.")));
            }
        }
        Ok(())
    }

    /// Checks the depth of these nodes and of all that they hold.
    fn check_nesting(&self, mut pending: Vec<Slot>) -> Result<(), Error> {
        pending.reverse();
        let mut seen: FxHashSet<Slot> = pending.iter().copied().collect();
        while let Some(slot) = pending.pop() {
            let id = self.at(slot).map_or("", Symbol::id);
            let ancestors = std::iter::successors(self.targets(slot)[0], |&s| self.targets(s)[0]);
            if ancestors.clone().nth(limits::NESTING).is_some() {
                // A walk longer than the diagram has entered a cycle.
                return Err(Error::new(match ancestors.clone().nth(self.len) {
                    Some(inner) => {
                        let id = self.at(inner).map_or("", Symbol::id);
                        format!("The node {id:?} is inside itself: its parents form a cycle.")
                    }
                    None => format!(
                        "The node {id:?} is nested past the limit of {} deep.",
                        limits::NESTING
                    ),
                }));
            }
            let children = self.referrers(slot).iter().filter(|&&child| self.node_at(child));
            pending.extend(children.filter(|&&child| seen.insert(child)));
        }
        Ok(())
    }
}
