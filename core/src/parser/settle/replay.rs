//! Mending a parse in which symbols are put back (Γ).
//!
//! Each reduction then feeds the next, so cutting a leaf would undo all that came after it. The
//! reductions are instead gone through in their order. One that an edit has spoilt is undone, and
//! leaves a hole where each of its results was read. The parsers try again there, and a later
//! reduction stands if they have made what its holes were.

use super::Settler;
use crate::diagram::Slot;
use crate::grammar::ProductionId;
use crate::order::Sort;
use crate::parser::forest::{Standing, Status, TreeId};
use crate::parser::piece::Piece;
use crate::parser::rendezvous::Rendezvous;
use crate::parser::screen::Screen;
use crate::parser::{Budget, Scope};

/// Passing over a reduction that stands is this much cheaper than a step.
const LOOKS_PER_STEP: usize = 16;
/// How many of the latest subtrees are tried as the opening of a reduction that is made again.
const OPENINGS: usize = 4;

/// A reduction, with the leaves that it put back.
pub(super) type Event = (TreeId, Vec<TreeId>);

impl Settler {
    pub(super) fn replay(
        &mut self,
        scope: Scope,
        screen: &Screen,
        dirty: &[Slot],
        budget: &mut Budget,
    ) {
        let mut is_dirty = vec![false; scope.input.slot_count() as usize];
        dirty.iter().for_each(|&slot| is_dirty[slot as usize] = true);
        let is_stale =
            |piece: &Piece| piece.pins.iter().any(|pin| is_dirty[pin.spot.slot() as usize]);

        // What a reduction made is not there until that reduction's turn.
        let is_made =
            |id: &TreeId| self.forest[*id].standing != Standing::View && !self.forest.is_drawn(*id);
        for root in self.shelf.all().filter(is_made).collect::<Vec<_>>() {
            self.withdraw(root);
        }
        for &slot in dirty {
            if let Some(leaf) = self.forest.leaf(slot) {
                self.withdraw(leaf);
                self.forest.make_hole(leaf);
            }
        }
        dirty.iter().for_each(|&slot| self.add_leaf(scope, screen, slot, budget));

        let events = std::mem::take(&mut self.events);
        budget.spend(0, events.len() / LOOKS_PER_STEP);
        for (tree, reinserted) in events {
            if !self.refill(tree, &is_stale) {
                let production = self.forest[tree].production.unwrap_or_default() as usize;
                for child in self.forest.take_children(tree) {
                    self.admit(scope, child, budget);
                }
                reinserted.into_iter().chain([tree]).for_each(|it| self.forest.make_hole(it));
                self.redo(scope, production, budget);
                continue;
            }
            for &made in reinserted.iter().chain([&tree]) {
                if self.forest[made].status == Status::Waiting {
                    self.admit(scope, made, budget);
                }
            }
            self.events.push((tree, reinserted));
        }
        // The main subtree goes first, or what is left over might begin another.
        self.waiting = self.shelf.all().collect();
        let forest = &self.forest;
        self.waiting
            .make_contiguous()
            .order_by_key(|&id| (std::cmp::Reverse(forest[id].piece.size), forest[id].piece.first));
    }

    /// Whether a reduction stands, once its holes are filled from the shelf.
    fn refill(&mut self, tree: TreeId, is_stale: &impl Fn(&Piece) -> bool) -> bool {
        (0..self.forest[tree].children.len()).all(|index| {
            let base = self.forest.base(self.forest[tree].children[index].1);
            let (old, standing) = (&self.forest[base].piece, self.forest[base].standing);
            if is_stale(old) || standing != Standing::Hole {
                return !is_stale(old);
            }
            let is_alike = |&&root: &&TreeId| {
                let new = &self.forest[root].piece;
                self.forest[root].standing == Standing::Own
                    && !self.forest.is_drawn(root)
                    && (&new.pins, new.fits, new.size == 0) == (&old.pins, old.fits, old.size == 0)
            };
            let found = self
                .shelf
                .of(old.symbol)
                .iter()
                .rev()
                .take(OPENINGS * OPENINGS)
                .find(is_alike)
                .copied();
            if let Some(root) = found {
                self.withdraw(root);
                self.forest.fill(base, root);
            }
            found.is_some()
        })
    }

    /// Goes on from where a reduction was undone, until its production has been reduced again.
    /// Only those before it in the grammar may come first, as they would have in a first parse.
    fn redo(&mut self, scope: Scope, undone: ProductionId, budget: &mut Budget) {
        let symbol = scope.grammar.productions[undone].parts[0].symbol;
        while !budget.is_spent() {
            let mut openings: Vec<TreeId> =
                self.shelf.of(symbol).iter().rev().take(OPENINGS * OPENINGS).copied().collect();
            let is_own = |id: &TreeId| self.forest[*id].standing == Standing::Own;
            if openings.iter().any(is_own) {
                openings.retain(is_own);
            }
            let mut parsers = Rendezvous::new(scope, &self.forest, &self.shelf, budget);
            let mut productions = scope.tables.occurrences.of(symbol).iter().filter(|at| {
                at.part == 0
                    && at.production <= undone
                    && !at.is_view
                    && !scope.tables.scanning.outermost[at.production]
            });
            if !productions.any(|at| {
                openings.iter().take(OPENINGS).any(|&it| parsers.opening_with(at.production, it))
            }) {
                return;
            }
            let mut found = parsers.found;
            let parent = self.reduce(scope, &mut found, budget);
            self.admit(scope, parent, budget);
            if found.production == undone {
                return;
            }
        }
    }
}
