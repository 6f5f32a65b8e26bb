//! Keeping the alternatives through an edit. All derivations of a subtree cover the same symbols,
//! so its cover alone tells whether it still stands.

use super::sets::boundary;
use super::{Cover, Item, Packed};
use crate::diagram::Slot;
use crate::parser::forest::{Status, TreeId};
use crate::parser::screen::Screen;
use crate::parser::{Budget, Scope};

/// Asking a subtree whether it stands is this much cheaper than a step.
const LOOKS_PER_STEP: usize = 16;

impl Packed {
    /// Drops the subtrees that cover or end at a changed symbol, and starts again at what they held.
    pub(in crate::parser) fn update(
        &mut self,
        scope: Scope,
        screen: &Screen,
        dirty: &[Slot],
        budget: &mut Budget,
    ) {
        self.is_complete = false;
        let live = |id: &TreeId| self.forest[*id].status != Status::Free;
        let all: Vec<TreeId> = (0..self.forest.capacity()).filter(live).collect();
        budget.spend(0, all.len() / LOOKS_PER_STEP);
        let mut changed = Cover::default();
        let mut slots = dirty.to_vec();
        for &slot in dirty {
            slots.extend(scope.input.ends_at(slot).iter().map(|end| end.0));
            scope.input.each_neighbour(slot, false, |next| slots.push(next));
        }
        slots.iter().for_each(|&slot| changed.add(&Cover::of(slot)));
        // The subsets that a set stood for were never kept, so they are made anew with it.
        let mut hiders: Vec<TreeId> = self.sets.hiders.iter().copied().collect();
        loop {
            let fallen: Vec<TreeId> =
                hiders.extract_if(.., |id| self.falls(*id, &changed)).collect();
            if fallen.is_empty() {
                break;
            }
            fallen.iter().for_each(|&id| changed.add(&self.item(id).cover));
        }

        slots.extend(
            self.seeds
                .iter()
                .map(|&id| self.forest[id].piece.slot())
                .filter(|&slot| changed.contains(slot)),
        );
        let fallen: Vec<TreeId> = all.into_iter().filter(|&id| self.falls(id, &changed)).collect();
        for id in fallen {
            let tree = &self.forest[id];
            slots.extend(tree.production.is_none().then(|| tree.piece.slot()));
            self.remove(id);
        }
        let is_live = |id: &TreeId| self.forest[*id].status != Status::Free;
        self.seeds.retain(is_live);
        self.waiting.retain(is_live);
        self.runs.retain(|entry| is_live(&entry.1));
        self.chains.forget(&self.forest);
        self.postponed.retain(|entry| is_live(&entry.1));
        self.sets.hiders.retain(is_live);
        self.sets.clashes.retain(|entry| is_live(&entry.0));
        self.forget_members();
        self.sentence = None;
        slots.sort_by_key(|&slot| scope.input.rank(slot));
        slots.dedup();
        slots
            .iter()
            .rev()
            .filter_map(|&slot| screen.piece(scope, slot))
            .for_each(|it| self.add_seed(it));
    }

    fn falls(&self, id: TreeId, changed: &Cover) -> bool {
        Some(id) == self.sentence || self.item(id).cover.shared(changed).is_some()
    }

    fn remove(&mut self, id: TreeId) {
        if self.forest[id].status == Status::Shelved {
            self.shelf.remove(&self.forest, id);
        }
        let key = boundary(&self.forest[id].piece);
        if let Some(shown) = self.sets.shown.get_mut(&key) {
            shown.retain(|other| *other != id);
            if shown.is_empty() {
                self.sets.shown.remove(&key);
            }
        }
        let Item { key, .. } = std::mem::take(&mut self.items[id as usize]);
        self.known.remove(&key);
        self.forest.discard(id);
    }
}
