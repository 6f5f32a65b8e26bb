//! Reducing the diagram as far as it goes, and again after each edit.
//!
//! Every symbol and every new subtree is in turn a starting symbol. It becomes visible to other
//! parsers only once its own turn has found no handle. So each handle is found exactly once, by
//! its last member, and a long sequence is joined in rounds into a balanced tree.

mod graft;
mod replay;
mod views;

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::forest::{Forest, Standing, Status, TreeId};
use super::rendezvous::{Found, Rendezvous};
use super::screen::Screen;
use super::shelf::Shelf;
use super::synthesize::Reduction;
use super::{Budget, Move, MoveKind, Scope};
use crate::diagram::Slot;
use crate::grammar::Grammar;
use crate::growth::lengthen;

#[derive(Debug)]
pub(super) struct Settler {
    forest: Forest,
    shelf: Shelf,
    /// For each leaf, if subtrees are grafted: a hash of how many points met at its ports.
    degrees: Vec<u64>,
    waiting: VecDeque<TreeId>,
    /// Openings of productions whose parts may grow, tried when nothing else is waiting. They are
    /// listed by how deep they are nested, so that a container comes after what it holds.
    postponed: Vec<VecDeque<TreeId>>,
    is_postponed: Vec<bool>,
    /// The readings of each root that are on the shelf beside it.
    views: FxHashMap<TreeId, Vec<TreeId>>,
    /// If symbols are put back, every reduction in its order.
    events: Vec<replay::Event>,
    interrupted: bool,
    is_edited: bool,
}

impl Settler {
    pub(super) fn new(grammar: &Grammar) -> Self {
        Self {
            forest: Forest::default(),
            shelf: Shelf::new(grammar),
            degrees: Vec::new(),
            waiting: VecDeque::new(),
            postponed: Vec::new(),
            is_postponed: Vec::new(),
            views: FxHashMap::default(),
            events: Vec::new(),
            interrupted: false,
            is_edited: false,
        }
    }

    pub(super) fn forest(&self) -> &Forest {
        &self.forest
    }

    pub(super) fn shelf(&self) -> &Shelf {
        &self.shelf
    }

    pub(super) fn roots(&self) -> impl Iterator<Item = TreeId> {
        self.shelf.all().filter(|&id| self.forest[id].standing != Standing::View)
    }

    /// Whether the budget ran out first.
    pub(super) fn is_interrupted(&self) -> bool {
        self.interrupted
    }

    /// Whether its choices may differ from those of a first parse.
    pub(super) fn is_edited(&self) -> bool {
        self.is_edited
    }

    /// Parses from nothing.
    pub(super) fn start_again(&mut self, scope: Scope, screen: &Screen, budget: &mut Budget) {
        let epoch = self.forest.epoch();
        *self = Self::new(scope.grammar);
        self.forest.set_epoch(epoch);
        self.forest.is_watched = budget.is_noting();
        self.forest.reserve(scope.input.len());
        let mut slots: Vec<Slot> = scope.input.symbols().collect();
        if scope.tables.scanning.defers {
            // The last to be admitted is the first to be started.
            slots.reverse();
        }
        slots.into_iter().for_each(|slot| self.add_leaf(scope, screen, slot, budget));
        self.finish(scope, budget);
    }

    pub(super) fn update(
        &mut self,
        scope: Scope,
        screen: &Screen,
        dirty: &[Slot],
        budget: &mut Budget,
    ) {
        self.forest.set_epoch(self.forest.epoch().wrapping_add(1));
        self.is_edited = true;
        if dirty.len() >= scope.input.len() || self.interrupted {
            return self.start_again(scope, screen, budget);
        } else if scope.tables.scanning.puts_back {
            self.replay(scope, screen, dirty, budget);
        } else if scope.tables.scanning.grafts && dirty.len() <= graft::MOST_HOLES {
            self.mend(scope, screen, dirty, budget);
        } else {
            self.cut(scope, screen, dirty, budget);
        }
        self.finish(scope, budget);
    }

    fn finish(&mut self, scope: Scope, budget: &mut Budget) {
        self.run(scope, budget, true);
        self.interrupted = budget.is_spent();
        self.waiting.shrink_to(64);
        self.postponed.clear();
    }

    /// Removes the changed leaves with their ancestors, and starts again at what those held.
    fn cut(&mut self, scope: Scope, screen: &Screen, dirty: &[Slot], budget: &mut Budget) {
        let mut orphans = Vec::new();
        for &slot in dirty {
            let Some(leaf) = self.forest.leaf(slot) else { continue };
            self.withdraw(self.forest.root_of(leaf));
            self.forest.cut(slot, &mut orphans);
        }
        orphans.retain(|&id| self.forest[id].status == Status::Waiting);
        if scope.tables.scanning.defers {
            dirty.iter().for_each(|&slot| self.add_leaf(scope, screen, slot, budget));
            orphans.sort_by_key(|&id| self.forest[id].piece.size);
            return orphans.into_iter().for_each(|orphan| self.admit(scope, orphan, budget));
        }
        // The members of a repetition give up at once while their opening is away.
        let is_member =
            |id: &mut TreeId| scope.tables.scanning.only_repeats[self.forest[*id].piece.symbol];
        let members: Vec<TreeId> = orphans.extract_if(.., is_member).collect();
        members.into_iter().for_each(|member| self.start_at(scope, member, budget));
        dirty.iter().for_each(|&slot| self.add_leaf(scope, screen, slot, budget));
        self.restart(scope, orphans, budget);
    }

    /// Smallest first, or each edit would hang them ever deeper under the largest.
    fn restart(&mut self, scope: Scope, mut orphans: Vec<TreeId>, budget: &mut Budget) {
        orphans.sort_by_key(|&id| self.forest[id].piece.size);
        self.run(scope, budget, false);
        for orphan in orphans {
            self.start_at(scope, orphan, budget);
            self.run(scope, budget, false);
        }
    }

    fn add_leaf(&mut self, scope: Scope, screen: &Screen, slot: Slot, budget: &mut Budget) {
        let Some(piece) = screen.piece(scope, slot) else { return };
        if scope.tables.scanning.grafts {
            self.note_degrees(scope, &piece);
        }
        let leaf = self.forest.add_leaf(piece);
        match scope.tables.scanning.defers {
            true => self.admit(scope, leaf, budget),
            false => self.start_at(scope, leaf, budget),
        }
    }

    fn run(&mut self, scope: Scope, budget: &mut Budget, with_postponed: bool) {
        while !budget.is_spent() {
            if let Some(start) = self.waiting.pop_front() {
                self.start_at(scope, start, budget);
            } else if with_postponed && let Some(opening) = self.next_postponed() {
                self.is_postponed[opening as usize] = false;
                self.collect(scope, opening, budget);
            } else {
                return;
            }
        }
    }

    fn start_at(&mut self, scope: Scope, mut start: TreeId, budget: &mut Budget) {
        let defers = scope.tables.scanning.defers;
        while !budget.is_spent() && (!defers || self.forest[start].status == Status::Shelved) {
            budget.note(|| Move::of(MoveKind::Start, start));
            let mut parsers = Rendezvous::new(scope, &self.forest, &self.shelf, budget);
            let is_found = parsers.around(start);
            let Rendezvous { postponed, mut found, .. } = parsers;
            postponed.into_iter().for_each(|opening| self.postpone(scope, opening));
            if !is_found {
                budget.note(|| Move::of(MoveKind::Wait, start));
                if !defers {
                    self.shelve(scope, start);
                }
                return;
            }
            start = self.reduce(scope, &mut found, budget);
            // A unit production is the same symbol by another name, and keeps its turn.
            if defers || found.children.len() > 1 {
                return self.enqueue(scope, start, budget);
            }
        }
    }

    fn postpone(&mut self, scope: Scope, opening: TreeId) {
        lengthen(&mut self.is_postponed, opening as usize + 1, || false);
        if !std::mem::replace(&mut self.is_postponed[opening as usize], true) {
            let depth = scope.input.ancestors(self.forest[opening].piece.slot()).count();
            lengthen(&mut self.postponed, depth + 1, VecDeque::new);
            self.postponed[depth].push_back(opening);
        }
    }

    fn next_postponed(&mut self) -> Option<TreeId> {
        while self.postponed.pop_if(|deepest| deepest.is_empty()).is_some() {}
        self.postponed.last_mut()?.pop_front()
    }

    fn collect(&mut self, scope: Scope, opening: TreeId, budget: &mut Budget) {
        let (forest, shelf) = (&self.forest, &self.shelf);
        if forest[opening].status != Status::Shelved {
            return;
        }
        let mut parsers = Rendezvous::new(scope, forest, shelf, budget);
        let is_found = (scope.tables.occurrences.of(forest[opening].piece.symbol).iter())
            .filter(|at| at.part == 0 && !scope.tables.scanning.outermost[at.production])
            .filter(|at| scope.tables.scanning.waits[at.production])
            .any(|at| parsers.opening_with(at.production, opening));
        if is_found {
            let mut found = parsers.found;
            let parent = self.reduce(scope, &mut found, budget);
            self.enqueue(scope, parent, budget);
        }
    }

    fn enqueue(&mut self, scope: Scope, root: TreeId, budget: &mut Budget) {
        match scope.tables.scanning.defers {
            true => self.admit(scope, root, budget),
            false => self.waiting.push_back(root),
        }
    }

    fn reduce(&mut self, scope: Scope, found: &mut Found, budget: &mut Budget) -> TreeId {
        let production = &scope.grammar.productions[found.production];
        for (part, child) in &mut found.children {
            if production.is_context(*part as usize) {
                *child = self.forest.add_copy(self.forest[*child].piece.clone(), Standing::Context);
            } else {
                self.withdraw(*child);
            }
        }
        let Reduction { piece, reinserted, .. } = std::mem::take(&mut found.reduction);
        let parent = self.forest.add_parent(piece, found.production, &found.children);
        budget.note(|| Move::of(MoveKind::Reduce, parent));
        if scope.tables.scanning.puts_back {
            let add = |piece| self.forest.add_copy(piece, Standing::Own);
            let leaves: Vec<TreeId> = reinserted.into_iter().map(add).collect();
            leaves.iter().for_each(|&leaf| self.admit(scope, leaf, budget));
            self.events.push((parent, leaves));
        }
        parent
    }

    fn shelve(&mut self, scope: Scope, id: TreeId) {
        self.forest.set_status(id, Status::Shelved);
        self.shelf.insert(scope, id, &self.forest[id].piece);
    }

    fn unshelve(&mut self, id: TreeId) {
        if self.forest[id].status == Status::Shelved {
            self.shelf.remove(&self.forest, id);
            self.forest.set_status(id, Status::Waiting);
        }
    }
}
