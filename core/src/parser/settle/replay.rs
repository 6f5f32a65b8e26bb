//! Mending a parse in which symbols are put back (Γ).
//!
//! Each reduction then feeds the next, so cutting a leaf would undo all that came after it. The
//! reductions are instead gone through in their order. One that an edit has spoilt is undone, and
//! leaves a hole where each of its results was read. The parsers try again there, and a later
//! reduction stands if they have made what its holes were.

use super::Settler;
use crate::diagram::Slot;
use crate::grammar::{ProductionId, SymbolId};
use crate::parser::forest::{Standing, Status, TreeId};
use crate::parser::piece::Piece;
use crate::parser::rendezvous::Rendezvous;
use crate::parser::screen::Screen;
use crate::parser::{Budget, Scope};

/// Passing over a reduction that stands is this much cheaper than a step.
const LOOKS_PER_STEP: usize = 16;
/// How many of the latest subtrees are tried as the opening of a reduction that is made again.
const OPENINGS: usize = 4;
/// How many reductions are made in the hope of filling a hole.
const CATCHING_UP: usize = 8;

/// A reduction, with the leaves that it put back.
pub(super) type Event = (TreeId, Vec<TreeId>);
type Allows<'a> = &'a dyn Fn(&Piece) -> bool;

impl Settler {
    pub(super) fn replay(
        &mut self,
        scope: Scope,
        screen: &Screen,
        dirty: &[Slot],
        budget: &mut Budget,
    ) {
        let events = std::mem::take(&mut self.events);
        budget.spend(0, events.len() / LOOKS_PER_STEP);
        // For each changed symbol, one more than the last reduction that it spoils.
        let mut ends: Vec<Option<usize>> = vec![None; scope.input.slot_count() as usize];
        dirty.iter().for_each(|&slot| ends[slot as usize] = Some(0));
        let mut is_spoilt = vec![false; events.len()];
        for (index, event) in events.iter().enumerate() {
            for slot in self.touched_by(event.0) {
                is_spoilt[index] |=
                    ends[slot as usize].as_mut().map(|end| *end = index + 1).is_some();
            }
        }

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

        for (index, (tree, reinserted)) in events.into_iter().enumerate() {
            if is_spoilt[index] || !self.refill(tree) {
                // To go on to a node before its turn would strand the parse, since later
                // reductions still hold its edges.
                let own: Vec<Slot> = self.touched_by(tree).collect();
                let is_due = |slot: Slot| {
                    ends[slot as usize].is_some_and(|end| end <= index + 1) || own.contains(&slot)
                };
                let allows = |piece: &Piece| piece.pins.iter().all(|pin| is_due(pin.spot.slot()));
                if is_spoilt[index] || !self.catch_up(scope, tree, &allows, budget) {
                    self.redo(scope, (tree, reinserted), &allows, budget);
                    continue;
                }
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
            .sort_by_key(|&id| (std::cmp::Reverse(forest[id].piece.size), forest[id].piece.first));
    }

    /// The symbols at which a reduction's children end.
    fn touched_by(&self, tree: TreeId) -> impl Iterator<Item = Slot> {
        let children = self.forest[tree].children.iter();
        children.flat_map(|child| &self.forest[child.1].piece.pins).map(|pin| pin.spot.slot())
    }

    /// Whether a reduction is whole after the few more that an edit has made necessary.
    fn catch_up(
        &mut self,
        scope: Scope,
        tree: TreeId,
        allows: Allows,
        budget: &mut Budget,
    ) -> bool {
        let symbol = self.forest[self.forest[tree].children[0].1].piece.symbol;
        for _ in 0..CATCHING_UP {
            if self.step(scope, symbol, ProductionId::MAX, allows, budget).is_none() {
                break;
            } else if self.refill(tree) {
                return true;
            }
        }
        false
    }

    /// Whether a reduction is whole, once its holes are filled from the shelf.
    fn refill(&mut self, tree: TreeId) -> bool {
        (0..self.forest[tree].children.len()).all(|index| {
            let base = self.forest.base(self.forest[tree].children[index].1);
            let (old, standing) = (&self.forest[base].piece, self.forest[base].standing);
            if standing != Standing::Hole {
                return true;
            }
            let is_alike = |&&root: &&TreeId| {
                let new = &self.forest[root].piece;
                self.forest[root].standing == Standing::Own
                    && !self.forest.is_drawn(root)
                    && (&new.pins, new.fits, new.size == 0) == (&old.pins, old.fits, old.size == 0)
            };
            let here = old
                .pins
                .first()
                .map(|pin| self.shelf.at(pin.spot, old.symbol, pin.attribute.into()));
            let latest = self.shelf.of(old.symbol).iter().rev().take(OPENINGS * OPENINGS);
            let found = here.into_iter().flatten().chain(latest).find(is_alike).copied();
            if let Some(root) = found {
                self.withdraw(root);
                self.forest.fill(base, root);
            }
            found.is_some()
        })
    }

    /// Undoes a reduction, and goes on from there until its production has been reduced again.
    /// Only those before it in the grammar may come first, as they would have in a first parse.
    fn redo(
        &mut self,
        scope: Scope,
        (tree, reinserted): Event,
        allows: Allows,
        budget: &mut Budget,
    ) {
        let undone = self.forest[tree].production.unwrap_or_default() as usize;
        for child in self.forest.take_children(tree) {
            self.admit(scope, child, budget);
        }
        reinserted.into_iter().chain([tree]).for_each(|it| self.forest.make_hole(it));
        let symbol = scope.grammar.productions[undone].parts[0].symbol;
        while self.step(scope, symbol, undone, allows, budget).is_some_and(|made| made != undone) {}
    }

    /// Makes one reduction that opens with the latest subtree of a symbol, by a production up to `last`.
    fn step(
        &mut self,
        scope: Scope,
        symbol: SymbolId,
        last: ProductionId,
        allows: Allows,
        budget: &mut Budget,
    ) -> Option<ProductionId> {
        let latest = self.shelf.of(symbol).iter().rev().take(OPENINGS * OPENINGS).copied();
        let mut openings: Vec<TreeId> = latest.filter(|_| !budget.is_spent()).collect();
        let is_own = |id: &TreeId| self.forest[*id].standing == Standing::Own;
        if openings.iter().any(is_own) {
            openings.retain(is_own);
        }
        let mut parsers = Rendezvous::new(scope, &self.forest, &self.shelf, budget);
        parsers.allows = Some(allows);
        let mut productions = scope.tables.occurrences.of(symbol).iter().filter(|at| {
            at.part == 0
                && at.production <= last
                && !at.is_view
                && !scope.tables.scanning.outermost[at.production]
        });
        if !productions.any(|at| {
            openings.iter().take(OPENINGS).any(|&it| parsers.opening_with(at.production, it))
        }) {
            return None;
        }
        let mut found = parsers.found;
        let parent = self.reduce(scope, &mut found, budget);
        self.admit(scope, parent, budget);
        Some(found.production)
    }
}
