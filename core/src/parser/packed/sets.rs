//! A set takes all that it can, and gives members back only if they are wanted.
//!
//! Of two subtrees with one boundary, the one that covers more stands for the other. So of the
//! subsets of some parallel branches, one is kept. Put the larger in the smaller's place in any
//! derivation, and all goes as before up to a handle whose parts overlap. If the parsers meet no
//! such handle, nothing was lost. If they do, the boundary is *contested*, and the parse begins
//! again with every subset there.
//!
//! Members with one boundary differ only in what they cover, so a set leaves just a few of them on
//! the shelf. If anything else finds a use for one of those, the boundary is contested too.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Cover, Item, Packed, hash};
use crate::diagram::Slot;
use crate::grammar::{Place, ProductionId, SymbolId};
use crate::parser::forest::{Status, TreeId};
use crate::parser::input::Spot;
use crate::parser::piece::{Piece, Pin};
use crate::parser::{Budget, Scope};

/// How many like members a set leaves on the shelf.
const SHOWN_MEMBERS: usize = 4;

#[derive(Debug, Default)]
pub(super) struct Sets {
    /// The subtrees that are not hidden, by their boundaries.
    pub(super) shown: FxHashMap<u64, SmallVec<[TreeId; 1]>>,
    /// Those that stand for smaller ones.
    pub(super) hiders: BTreeSet<TreeId>,
    /// Each part of a handle that overlapped another, with a symbol that they shared.
    pub(super) clashes: BTreeSet<(TreeId, Slot)>,
    pub(super) contested: FxHashSet<u64>,
    /// The like members that a set has taken and left on the shelf, by its symbol and their pins.
    members: FxHashMap<u64, SmallVec<[TreeId; SHOWN_MEMBERS]>>,
    /// The boundaries of the members that were taken off it, each with its set's.
    thinned: BTreeSet<(u64, u64)>,
    /// For the boundary of each part of a handle, the symbol of the one set that has read such
    /// parts, unless anything else has.
    readers: FxHashMap<u64, Option<SymbolId>>,
}

fn boundary_of(symbol: SymbolId, ends: impl Iterator<Item = (Spot, usize)>) -> u64 {
    let mut ends: SmallVec<[_; 4]> = ends.collect();
    ends.sort();
    ends.dedup();
    hash((symbol, ends))
}

pub(super) fn boundary(piece: &Piece) -> u64 {
    boundary_of(piece.symbol, piece.pins.iter().map(|pin| (pin.spot, pin.attribute.into())))
}

fn stands_for(larger: (&Piece, &Item), smaller: (&Piece, &Item)) -> bool {
    let is_alike = |(a, b): (&Pin, &Pin)| Pin { weight: 0, ..*a } == Pin { weight: 0, ..*b };
    (smaller.1.is_run || !larger.1.is_run)
        && larger.1.leaves >= smaller.1.leaves
        && larger.0.pins.len() == smaller.0.pins.len()
        && larger.0.pins.iter().zip(&smaller.0.pins).all(is_alike)
        && larger.1.loans == smaller.1.loans
        && smaller.1.cover.is_within(&larger.1.cover)
}

impl Packed {
    /// Whether any subtrees may stand for each other. Where a value is a union or a symbol is put
    /// back, one member more can change more than the cover.
    pub(super) fn hides(&self, scope: Scope) -> bool {
        self.regroups() && !scope.tables.knots.has_unions && !scope.tables.scanning.puts_back
    }

    /// Whether subtrees with this boundary may.
    pub(super) fn may_hide(&self, scope: Scope, boundary: u64) -> bool {
        self.hides(scope) && !self.sets.contested.contains(&boundary)
    }

    fn pair(&self, id: TreeId) -> (&Piece, &Item) {
        (&self.forest[id].piece, self.item(id))
    }

    /// A subtree that stands for this one.
    pub(super) fn larger(
        &mut self,
        scope: Scope,
        piece: &Piece,
        item: &Item,
        id: ProductionId,
        budget: &mut Budget,
    ) -> Option<TreeId> {
        let rivals = self.sets.shown.get(&boundary(piece))?;
        budget.spend(id, rivals.len() / 8);
        let found = rivals.iter().copied().find(|&it| stands_for(self.pair(it), (piece, item)))?;
        debug_assert!(self.may_hide(scope, boundary(piece)));
        self.sets.hiders.insert(found);
        Some(found)
    }

    pub(super) fn hide_smaller(&mut self, scope: Scope, new: TreeId) {
        let key = boundary(&self.forest[new].piece);
        if !self.may_hide(scope, key) {
            return;
        }
        let mut rivals = self.sets.shown.remove(&key).unwrap_or_default();
        let smaller =
            rivals.iter().copied().filter(|&it| stands_for(self.pair(new), self.pair(it)));
        for hidden in smaller.collect::<Vec<_>>() {
            self.sets.hiders.insert(new);
            self.hide(hidden);
        }
        rivals.retain(|it| !self.item(*it).is_hidden);
        rivals.push(new);
        self.sets.shown.insert(key, rivals);
    }

    fn hide(&mut self, id: TreeId) {
        self.items[id as usize].is_hidden = true;
        if self.forest[id].status == Status::Shelved {
            self.shelf.remove(&self.forest, id);
            self.forest.set_status(id, Status::Waiting);
        }
    }

    /// Notes what a reduction has read, and hides the member that it has added to a large set.
    pub(super) fn note_members(
        &mut self,
        scope: Scope,
        id: ProductionId,
        children: &[(u32, TreeId)],
        set: TreeId,
    ) {
        let left = scope.grammar.productions[id].left;
        let reader = scope.tables.knots.is_parallel(scope.grammar, id).then_some(left);
        let is_set = |child: &&(u32, TreeId)| self.forest[child.1].piece.symbol == left;
        let grows = reader.is_some() && children.iter().filter(is_set).count() == 1;
        let whole = boundary(&self.forest[set].piece);
        for &(_, child) in children {
            let piece = &self.forest[child].piece;
            let own = boundary(piece);
            let known = self.sets.readers.entry(own).or_insert(reader);
            *known = known.filter(|_| *known == reader);
            if !grows || piece.symbol == left || !self.may_hide(scope, whole) {
                continue;
            }
            let key = hash((left, piece.symbol, &piece.pins, piece.fits, self.item(child).is_run));
            let shown = self.sets.members.entry(key).or_default();
            if shown.len() == SHOWN_MEMBERS && !shown.contains(&child) {
                self.sets.thinned.insert((own, whole));
                self.sets.hiders.insert(set);
                self.hide(child);
            } else if !shown.contains(&child) {
                shown.push(child);
            }
        }
    }

    /// Forgets the members that an edit has removed.
    pub(super) fn forget_members(&mut self) {
        let forest = &self.forest;
        self.sets
            .members
            .retain(|_, shown| shown.iter().all(|&id| forest[id].status != Status::Free));
    }

    /// Notes a handle whose parts overlap, unless smaller parts would be of no use either.
    pub(super) fn note_clash(
        &mut self,
        scope: Scope,
        id: ProductionId,
        children: &[(u32, TreeId)],
        shared: Slot,
        budget: &mut Budget,
    ) {
        let Scope { grammar, tables, input } = scope;
        if !self.hides(scope) {
            return;
        }
        let production = &grammar.productions[id];
        let mut all = Cover::default();
        children.iter().for_each(|child| all.add(&self.item(child.1).cover));
        let pins = |place: Place| {
            let part = children.iter().filter(move |child| child.0 as usize == place.part);
            let pins = part.flat_map(|child| &self.forest[child.1].piece.pins);
            pins.filter(move |pin| usize::from(pin.attribute) == place.attribute)
        };
        let is_read =
            |point: Spot| self.forest.leaf(point.slot()).is_none() || all.contains(point.slot());
        let closed =
            tables.knots.of(id).iter().filter(|knot| tables.knots.are_exact && knot.is_closed());
        let mut closed = closed.map(|knot| knot.places.iter().flat_map(|&place| pins(place)));
        let can_close = closed.all(|mut pins| {
            let Some(first) = pins.next() else { return true };
            input.count_looks(input.degree(first.spot) as usize);
            first.open || pins.any(|pin| pin.open) || input.points_at(first.spot).all(is_read)
        });
        budget.spend_looks(id, scope);
        if !can_close {
            return;
        }

        let ends = production.synthesize.iter().enumerate().flat_map(|(attribute, value)| {
            value.union.iter().flat_map(|&place| pins(place)).map(move |pin| (pin.spot, attribute))
        });
        let is_open = !production.open.is_empty()
            || children
                .iter()
                .any(|child| self.forest[child.1].piece.pins.iter().any(|pin| pin.open));
        let holds_all = |&&rival: &&TreeId| {
            let (piece, item) = self.pair(rival);
            (!item.is_run || tables.runs.added(id).is_some())
                && piece.pins.iter().all(|pin| pin.group == 0 && (pin.open || !is_open))
                && piece
                    .pins
                    .windows(2)
                    .all(|pair| pair[0].spot != pair[1].spot || pair[0].spot.is_area())
                && all.is_within(&item.cover)
        };
        let rivals = self.sets.shown.get(&boundary_of(production.left, ends));
        match rivals.into_iter().flatten().find(holds_all) {
            Some(&rival) => drop(self.sets.hiders.insert(rival)),
            None => children.iter().for_each(|child| self.note_overlap(child.1, shared)),
        }
    }

    pub(super) fn note_overlap(&mut self, id: TreeId, shared: Slot) {
        if self.item(id).leaves > 1 && self.item(id).cover.contains(shared) {
            self.sets.clashes.insert((id, shared));
        }
    }

    /// Whether a set took what another part of some handle needed.
    pub(super) fn contest(&mut self, budget: &mut Budget) -> bool {
        let before = self.sets.contested.len();
        let (hiders, clashes) = (&self.sets.hiders, &self.sets.clashes);
        if !budget.afford(budget.costliest(), hiders.len().saturating_mul(clashes.len()) / 64) {
            return false;
        }
        let is_at_fault = |&&hider: &&TreeId| {
            let cover = &self.item(hider).cover;
            clashes.iter().any(|&(part, shared)| {
                cover.contains(shared) && cover.is_within(&self.item(part).cover)
            })
        };
        let at_fault = hiders.iter().filter(is_at_fault);
        let boundaries: Vec<u64> = at_fault.map(|&id| boundary(&self.forest[id].piece)).collect();
        let wanted = self.sets.thinned.iter().filter(|pair| self.sets.readers[&pair.0].is_none());
        self.sets.contested.extend(boundaries.into_iter().chain(wanted.map(|pair| pair.1)));
        self.sets.contested.len() > before
    }
}
