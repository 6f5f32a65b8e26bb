//! Reducing the diagram as far as it goes, and again after each edit.
//!
//! Every symbol and every new subtree is in turn a starting symbol. It becomes visible to other
//! parsers only once its own turn has found no handle. So each handle is found exactly once, by
//! its last member, and a long sequence is joined in rounds into a balanced tree.

mod graft;

use std::collections::VecDeque;

use super::forest::{Forest, Status, TreeId};
use super::piece::Pin;
use super::rendezvous::{Found, Rendezvous};
use super::screen::Screen;
use super::shelf::Shelf;
use super::{Budget, Move, MoveKind, Scope};
use crate::diagram::Slot;
use crate::grammar::Grammar;
use crate::growth::lengthen;
use crate::order::Sort;

/// The largest closed subtree whose nodes all count as loose ends.
const CLOSED: u32 = 120;

#[derive(Debug)]
pub(super) struct Settler {
    forest: Forest,
    shelf: Shelf,
    /// For each leaf, if subtrees are grafted: a hash of how many points met at its ports.
    degrees: Vec<u64>,
    waiting: VecDeque<TreeId>,
    /// Openings of productions with repetitions, tried when nothing else is waiting. They are
    /// listed by how deep they are nested, so that a container comes after what it holds.
    postponed: Vec<VecDeque<TreeId>>,
    is_postponed: Vec<bool>,
    interrupted: bool,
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
            interrupted: false,
        }
    }

    pub(super) fn forest(&self) -> &Forest {
        &self.forest
    }

    pub(super) fn shelf(&self) -> &Shelf {
        &self.shelf
    }

    /// Whether the budget ran out first.
    pub(super) fn is_interrupted(&self) -> bool {
        self.interrupted
    }

    pub(super) fn update(
        &mut self,
        scope: Scope,
        screen: &Screen,
        dirty: &[Slot],
        budget: &mut Budget,
    ) {
        // What a reinsertion means depends on the order, which only a search can follow.
        if scope.tables.scanning.reinserts {
            self.interrupted = budget.is_spent();
            return;
        }
        let epoch = self.forest.epoch().wrapping_add(1);
        self.forest.set_epoch(epoch);
        if dirty.len() >= scope.input.len() || self.interrupted {
            *self = Self::new(scope.grammar);
            self.forest.set_epoch(epoch);
            self.forest.reserve(scope.input.len());
            scope.input.symbols().for_each(|slot| self.add_leaf(scope, screen, slot, budget));
        } else if scope.tables.scanning.grafts && dirty.len() <= graft::MOST_HOLES {
            self.mend(scope, screen, dirty, budget);
        } else {
            let mut orphans = Vec::new();
            for &slot in dirty {
                let Some(leaf) = self.forest.leaf(slot) else { continue };
                self.unshelve(self.forest.root_of(leaf));
                self.forest.cut(slot, &mut orphans);
            }
            orphans.retain(|&id| self.forest[id].status == Status::Waiting);
            // The members of a repetition give up at once while their opening is away.
            let is_member =
                |id: &mut TreeId| scope.tables.scanning.only_repeats[self.forest[*id].piece.symbol];
            let members: Vec<TreeId> = orphans.extract_if(.., is_member).collect();
            members.into_iter().for_each(|member| self.start_at(scope, member, budget));
            dirty.iter().for_each(|&slot| self.add_leaf(scope, screen, slot, budget));
            self.restart(scope, orphans, budget);
        }
        self.run(scope, budget, true);
        self.interrupted = budget.is_spent();
        self.waiting.shrink_to(64);
        self.postponed.clear();
    }

    /// Smallest first, or each edit would hang them ever deeper under the largest.
    fn restart(&mut self, scope: Scope, mut orphans: Vec<TreeId>, budget: &mut Budget) {
        orphans.order_by_key(|&id| self.forest[id].piece.size);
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
        self.start_at(scope, leaf, budget);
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
        while !budget.is_spent() {
            budget.note(|| Move::of(MoveKind::Start, start));
            let mut parsers = Rendezvous::new(scope, &self.forest, &self.shelf, budget);
            let is_found = parsers.around(start);
            let Rendezvous { postponed, mut found, .. } = parsers;
            postponed.into_iter().for_each(|opening| self.postpone(scope, opening));
            if !is_found {
                budget.note(|| Move::of(MoveKind::Wait, start));
                self.forest.set_status(start, Status::Shelved);
                self.shelf.insert(scope, start, &self.forest[start].piece);
                return;
            }
            start = self.reduce(&mut found, budget);
            // A unit production is the same symbol by another name, and keeps its turn.
            if found.children.len() > 1 {
                self.waiting.push_back(start);
                return;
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
            .filter(|at| scope.grammar.productions[at.production].has_repetition())
            .any(|at| parsers.opening_with(at.production, opening));
        if is_found {
            let mut found = parsers.found;
            let parent = self.reduce(&mut found, budget);
            self.waiting.push_back(parent);
        }
    }

    fn reduce(&mut self, found: &mut Found, budget: &mut Budget) -> TreeId {
        found.children.iter().for_each(|child| self.unshelve(child.1));
        let parent = self.forest.add_parent(
            std::mem::take(&mut found.piece),
            found.production,
            &found.children,
        );
        budget.note(|| Move::of(MoveKind::Reduce, parent));
        parent
    }

    fn unshelve(&mut self, id: TreeId) {
        if self.forest[id].status == Status::Shelved {
            self.shelf.remove(&self.forest, id);
        }
    }

    /// The symbols at the junctions that roots have not finished with, earliest first.
    pub(super) fn loose_ends(&self, scope: Scope, with_closed: bool) -> Vec<Slot> {
        let input = scope.input;
        let pins = self.shelf.all().flat_map(|id| &self.forest[id].piece.pins);
        let mut junctions: Vec<_> =
            pins.filter(|pin| !pin.open && !pin.is_spent(input)).map(|pin| pin.spot).collect();
        junctions.order();
        junctions.dedup();
        let at = |junction| {
            let nodes = input.ports_at(junction).map(|port| port.slot());
            nodes.chain(input.ends_in(junction).map(|end| end.0))
        };
        let mut slots: Vec<Slot> = junctions.into_iter().flat_map(at).collect();
        // A subtree that nothing enters may have been closed at any of its nodes.
        let is_closed = |pin: &Pin| !pin.spot.is_area() && pin.is_spent(input);
        for root in
            self.shelf.all().filter(|&id| with_closed && self.forest[id].piece.size <= CLOSED)
        {
            if self.forest[root].production.is_some()
                && self.forest[root].piece.pins.iter().any(is_closed)
            {
                self.forest
                    .each_leaf(root, |slot| slots.extend((!input.is_edge(slot)).then_some(slot)));
            }
        }
        slots.order_by_key(|&slot| input.rank(slot));
        slots.dedup();
        slots
    }
}
