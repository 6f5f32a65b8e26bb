//! Settling with alternatives kept, for where the first reading is stuck.
//!
//! The same two parsers find every handle, and a reduction leaves its children on the shelf.
//! Subtrees with one boundary and one cover are packed into one, so each is found once and shared
//! by all that use it (Lautemann 1990; Chiang et al. 2013). Sequences are grouped in one way
//! ([`crate::tables::Runs`]) and grow where they are wanted ([`chains`]), and sets take all that
//! they can ([`sets`]).

mod chains;
mod cover;
mod edit;
mod loans;
mod members;
mod reduce;
mod sets;

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHashMap;

use super::forest::{Children, Forest, Status, TreeId};
use super::piece::Piece;
use super::rendezvous::Rendezvous;
use super::shelf::Shelf;
use super::{Budget, Move, MoveKind, Scope};
use crate::diagram::Slot;
use crate::grammar::ProductionId;
use crate::growth::lengthen;
use chains::Chains;
use cover::Cover;
use loans::Loans;
use sets::Sets;

/// A well-mixed hash, since sums of these must not collide.
fn hash(value: impl Hash) -> u64 {
    let mut hasher = std::hash::DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// What a subtree is, beyond its piece.
#[derive(Clone, Debug, Default)]
struct Item {
    cover: Cover,
    /// The sum of the hashes of what it covers.
    sum: u64,
    /// How many leaves that is.
    leaves: usize,
    loans: Loans,
    is_run: bool,
    /// The first member of a run that is in [`Packed::chains`].
    head: Option<TreeId>,
    /// Whether a subtree that covers more stands for it.
    is_hidden: bool,
    /// The same for derivations that differ only in the order of interchangeable parts.
    shape: u64,
    /// Its key in [`Packed::known`].
    key: u64,
}

/// A later derivation of a subtree.
#[derive(Debug)]
pub(super) struct Way {
    pub(super) of: TreeId,
    pub(super) production: ProductionId,
    pub(super) children: Children,
    shape: u64,
}

#[derive(Debug)]
pub(super) struct Packed {
    forest: Forest,
    shelf: Shelf,
    items: Vec<Item>,
    known: FxHashMap<u64, TreeId>,
    sets: Sets,
    chains: Chains,
    /// The leaves that a sentence must cover.
    seeds: Vec<TreeId>,
    waiting: Vec<TreeId>,
    /// Runs wait for all else, and grow shortest first, so that their members are known by then.
    runs: BTreeSet<(usize, TreeId)>,
    /// Openings of productions with repetitions, the deepest first.
    postponed: BTreeSet<(Reverse<usize>, TreeId)>,
    sentence: Option<TreeId>,
    /// If every derivation is wanted, the later ones. No grouping then stands for another.
    ways: Option<Vec<Way>>,
    /// Whether a sentence was refused because its looks could not be put in order.
    met_disorder: bool,
    /// Whether each derivation is a subtree of its own, since one that was packed may be in order.
    is_unpacked: bool,
    is_complete: bool,
}

impl Packed {
    /// Alternatives over these terminals or finished subtrees.
    pub(super) fn new(scope: Scope, seeds: impl Iterator<Item = Piece>, every_way: bool) -> Self {
        let mut packed = Self {
            forest: Forest::default(),
            shelf: Shelf::new(scope.grammar),
            items: Vec::new(),
            known: FxHashMap::default(),
            sets: Sets::default(),
            chains: Chains::default(),
            seeds: Vec::new(),
            runs: BTreeSet::new(),
            waiting: Vec::new(),
            postponed: BTreeSet::new(),
            sentence: None,
            ways: every_way.then(Vec::new),
            met_disorder: false,
            is_unpacked: false,
            is_complete: false,
        };
        seeds.for_each(|piece| packed.add_seed(piece));
        packed.waiting.reverse();
        packed
    }

    pub(super) fn forest(&self) -> &Forest {
        &self.forest
    }

    pub(super) fn seeds(&self) -> &[TreeId] {
        &self.seeds
    }

    /// The root that covers every seed, if one has been found.
    pub(super) fn sentence(&self) -> Option<TreeId> {
        self.sentence
    }

    /// Whether the last run found all that there is.
    pub(super) fn is_complete(&self) -> bool {
        self.is_complete
    }

    pub(super) fn covers(&self, id: TreeId, slot: Slot) -> bool {
        self.item(id).cover.contains(slot)
    }

    pub(super) fn ways(&self) -> &[Way] {
        self.ways.as_deref().unwrap_or_default()
    }

    fn item(&self, id: TreeId) -> &Item {
        &self.items[id as usize]
    }

    fn add_seed(&mut self, piece: Piece) {
        let slot = piece.slot();
        let id = self.forest.add_leaf(piece);
        let (sum, cover) = (hash(slot), Cover::of(slot));
        self.put(id, Item { cover, sum, leaves: 1, shape: sum, key: sum, ..Item::default() });
        self.seeds.push(id);
    }

    fn put(&mut self, id: TreeId, item: Item) {
        self.known.insert(item.key, id);
        lengthen(&mut self.items, id as usize + 1, Item::default);
        match item.head {
            Some(_) => drop(self.runs.insert((item.leaves, id))),
            None => self.waiting.push(id),
        }
        self.items[id as usize] = item;
    }

    /// Goes on until there is a sentence, nothing is left to try, or the budget is spent.
    pub(super) fn run(&mut self, scope: Scope, budget: &mut Budget) {
        loop {
            while !self.may_stop(budget) {
                if let Some(start) = self.waiting.pop().or_else(|| Some(self.runs.pop_first()?.1)) {
                    self.start_at(scope, start, budget);
                } else if let Some((_, opening)) = self.postponed.pop_first() {
                    self.collect(scope, opening, false, budget);
                } else if !self.wake(scope, budget) {
                    self.collect_sentence(scope, budget);
                    break;
                }
            }
            let must_unpack = self.met_disorder && !self.is_unpacked && self.sentence.is_none();
            if self.may_stop(budget) || !(must_unpack || self.contest(budget)) {
                self.is_complete = !budget.is_spent();
                return;
            }
            budget.take_moves();
            self.start_again(scope);
        }
    }

    /// Whether one grouping of a sequence or a set may stand for the others.
    fn regroups(&self) -> bool {
        self.ways.is_none() && !self.is_unpacked
    }

    fn may_stop(&self, budget: &Budget) -> bool {
        budget.is_spent() || self.sentence.is_some() && self.ways.is_none()
    }

    /// Keeps only the seeds, and which sets must be tried in every way.
    fn start_again(&mut self, scope: Scope) {
        let seeds = self.seeds.iter().map(|&id| self.forest[id].piece.clone());
        let mut fresh = Self::new(scope, seeds, self.ways.is_some());
        fresh.sets.contested = std::mem::take(&mut self.sets.contested);
        fresh.is_unpacked = self.is_unpacked || self.met_disorder;
        *self = fresh;
    }

    fn start_at(&mut self, scope: Scope, start: TreeId, budget: &mut Budget) {
        if self.item(start).is_hidden || self.forest[start].status != Status::Waiting {
            return;
        }
        budget.note(|| Move::of(MoveKind::Start, start));
        self.forest.set_status(start, Status::Shelved);
        self.shelf.insert(scope, start, &self.forest[start].piece);
        let mut parsers = Rendezvous::finding_all(scope, &self.forest, &self.shelf, budget);
        parsers.around(start);
        let Rendezvous { postponed, all, .. } = parsers;
        for opening in postponed {
            let depth = scope.input.ancestors(self.forest[opening].piece.slot()).count();
            self.postponed.insert((Reverse(depth), opening));
        }
        self.reduce_all(scope, all.unwrap_or_default(), budget);
    }

    /// Tries the productions with repetitions that open with a subtree: the sentence's, or the others.
    fn collect(&mut self, scope: Scope, opening: TreeId, outermost: bool, budget: &mut Budget) {
        if self.forest[opening].status != Status::Shelved {
            return;
        }
        let mut parsers = Rendezvous::finding_all(scope, &self.forest, &self.shelf, budget);
        for at in scope.tables.occurrences.of(self.forest[opening].piece.symbol) {
            if at.part == 0
                && scope.tables.scanning.outermost[at.production] == outermost
                && scope.grammar.productions[at.production].has_repetition()
            {
                parsers.opening_with(at.production, opening);
            }
        }
        let handles = parsers.all.unwrap_or_default();
        self.reduce_all(scope, handles, budget);
    }

    /// A sentence that collects is tried last, and only if there is a subtree for every seed.
    fn collect_sentence(&mut self, scope: Scope, budget: &mut Budget) {
        let productions = scope.grammar.productions.iter().zip(&scope.tables.scanning.outermost);
        let mut openings = Vec::new();
        for (production, _) in
            productions.filter(|(it, outermost)| **outermost && it.has_repetition())
        {
            let mut covered = Cover::default();
            let parts = production.parts.iter().flat_map(|part| self.shelf.of(part.symbol));
            parts.for_each(|&id| covered.add(&self.item(id).cover));
            if covered.len() == self.seeds.len() {
                openings.extend(self.shelf.of(production.parts[0].symbol));
            }
        }
        openings.sort_by_key(|&id| (self.forest[id].piece.first, id));
        openings.dedup();
        for opening in openings {
            if !self.may_stop(budget) {
                self.collect(scope, opening, true, budget);
            }
        }
    }

    /// Another reading of a seed, which only [`Self::handles_around`] can start at.
    pub(super) fn add_alias(&mut self, seed: TreeId, piece: Piece) -> TreeId {
        let alias = self.forest.add_alternative(piece, None, &[]);
        lengthen(&mut self.items, alias as usize + 1, Item::default);
        self.items[alias as usize] = self.item(seed).clone();
        alias
    }

    /// What the relations of productions find around a subtree, whether or not it can be reduced.
    pub(super) fn handles_around(
        &self,
        scope: Scope,
        id: TreeId,
        budget: &mut Budget,
    ) -> Vec<(ProductionId, Children)> {
        let mut parsers = Rendezvous::finding_all(scope, &self.forest, &self.shelf, budget);
        parsers.around(id);
        for at in scope.tables.occurrences.of(self.forest[id].piece.symbol) {
            if at.part == 0 && scope.grammar.productions[at.production].has_repetition() {
                parsers.opening_with(at.production, id);
            }
        }
        parsers.all.unwrap_or_default()
    }

    /// The largest subtrees that share nothing, largest first.
    pub(super) fn largest(&self) -> Vec<TreeId> {
        let mut all: Vec<TreeId> = self.shelf.all().collect();
        all.retain(|&id| self.item(id).leaves > 0 && self.item(id).loans.owed.is_empty());
        // Of two with one cover, the later is made of the earlier.
        all.sort_by_key(|&id| {
            (Reverse(self.forest[id].piece.size), self.forest[id].piece.first, Reverse(id))
        });
        let mut taken = Cover::default();
        all.retain(|&id| {
            let is_free = taken.shared(&self.item(id).cover).is_none();
            if is_free {
                taken.add(&self.item(id).cover);
            }
            is_free
        });
        all
    }

    /// The seeds that are terminals, and that no production has joined to anything, earliest first.
    pub(super) fn stuck(&self, scope: Scope) -> Vec<TreeId> {
        let mut joined = Cover::default();
        self.items.iter().filter(|item| item.leaves > 1).for_each(|item| joined.add(&item.cover));
        let is_stuck = |id: &TreeId| {
            let piece = &self.forest[*id].piece;
            scope.grammar.kind_of(piece.symbol).is_some() && !joined.contains(piece.slot())
        };
        self.seeds.iter().copied().filter(is_stuck).collect()
    }

    /// The smallest part of the sentence that has two really different derivations.
    pub(super) fn ambiguity(&self) -> Option<TreeId> {
        let packed: BTreeSet<TreeId> = self.ways().iter().map(|way| way.of).collect();
        let (mut pending, mut smallest) = (vec![self.sentence?], None);
        while let Some(id) = pending.pop() {
            smallest = if packed.contains(&id) { Some(id) } else { smallest };
            pending.extend(self.forest[id].children.iter().map(|child| child.1));
        }
        smallest
    }
}
