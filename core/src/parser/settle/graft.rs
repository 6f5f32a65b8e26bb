//! Mending a deep tree in place.
//!
//! Cutting a leaf takes all its ancestors with it, and in a deep nest they are thousands. But
//! where productions relate their parts by links alone, a reduction depends only on its
//! children's pins and on how many points meet at them. So the cut stops short, and leaves a
//! *hole*. If the pieces below it reduce to a subtree with the pins that the hole had, that is
//! grafted in and the ancestors stand. Otherwise the hole is widened, in the end to the root.

use std::hash::Hasher;

use rustc_hash::FxHasher;

use super::Settler;
use crate::diagram::Slot;
use crate::growth::lengthen;
use crate::parser::forest::{Status, TreeId};
use crate::parser::piece::Piece;
use crate::parser::screen::Screen;
use crate::parser::{Budget, Scope};

/// With more changed symbols than this, holes are not worth keeping track of.
pub(super) const MOST_HOLES: usize = 24;
/// By how many levels the holes grow before each attempt.
const WIDENINGS: [usize; 6] = [0, 1, 2, 4, 8, 16];

/// What a leaf's reductions saw of the junctions at its ports.
fn degrees(scope: Scope, piece: &Piece) -> u64 {
    let mut hasher = FxHasher::default();
    if !scope.input.is_edge(piece.slot()) {
        let points = piece.pins.iter().filter(|pin| !pin.spot.is_area());
        points.for_each(|pin| hasher.write_u32(scope.input.degree(pin.spot)));
    }
    hasher.finish()
}

impl Settler {
    pub(super) fn note_degrees(&mut self, scope: Scope, piece: &Piece) {
        lengthen(&mut self.degrees, scope.input.slot_count() as usize, || 0);
        self.degrees[piece.slot() as usize] = degrees(scope, piece);
    }

    pub(super) fn mend(
        &mut self,
        scope: Scope,
        screen: &Screen,
        dirty: &[Slot],
        budget: &mut Budget,
    ) {
        let (mut changed, mut holes) = (Vec::new(), Vec::new());
        // The nodes at which a different number of points meet.
        let mut disturbed = Vec::new();
        // The roots that are yet to be started, since a hole may be in them.
        let mut held = Vec::new();
        for &slot in dirty {
            let (old, new) = (self.forest.leaf(slot), screen.piece(scope, slot));
            let both = old.zip(new.as_ref());
            if both.is_none_or(|(_, new)| self.degrees[slot as usize] != degrees(scope, new)) {
                disturbed.push(slot);
            } else if both.is_some_and(|(old, new)| self.forest[old].piece == *new) {
                continue;
            }
            changed.push(slot);
            if let Some(leaf) = old {
                let root = self.forest.root_of(leaf);
                if self.forest[root].status == Status::Shelved {
                    self.unshelve(root);
                    held.extend((root != leaf).then_some(root));
                }
                holes.push(self.forest.hollow(slot));
            }
        }

        let mut changed = Some(changed);
        for levels in WIDENINGS.into_iter().chain([usize::MAX]) {
            self.forest.widen(&mut holes, levels, &mut held);
            for slot in changed.take().into_iter().flatten() {
                self.add_leaf(scope, screen, slot, budget);
            }
            loop {
                let unproven: Vec<TreeId> =
                    holes.iter().map(|&id| self.forest.root_of(id)).collect();
                let ready = held.extract_if(.., |root| !unproven.contains(root)).collect();
                self.restart(scope, ready, budget);
                let before = holes.len();
                holes.retain(|&hole| !self.graft(hole, &disturbed));
                if holes.len() == before {
                    break;
                }
            }
            if holes.is_empty() {
                return;
            }
        }
    }

    /// Fills a hole with a root that its ancestors cannot tell from what was there.
    fn graft(&mut self, hole: TreeId, disturbed: &[Slot]) -> bool {
        let old = &self.forest[hole].piece;
        if old.pins.iter().any(|pin| disturbed.contains(&pin.spot.slot())) {
            return false;
        }
        let is_alike = |&root: &TreeId| {
            let new = &self.forest[root].piece;
            (&new.pins, new.fits) == (&old.pins, old.fits)
        };
        let at_pins =
            old.pins.iter().map(|pin| self.shelf.at(pin.spot, old.symbol, pin.attribute.into()));
        let found = at_pins.flatten().copied().find(is_alike);
        if let Some(root) = found {
            self.unshelve(root);
            self.forest.fill(hole, root);
        }
        found.is_some()
    }
}
