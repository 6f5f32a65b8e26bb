//! The subtrees that are kept from edit to edit: the first reading's, and where that is stuck,
//! its alternatives.
//!
//! A handle is first reduced as soon as it is found, which is all that most diagrams need. If that
//! gives no sentence, only the alternatives can tell whether there is one.

use super::forest::{Forest, TreeId};
use super::packed::Packed;
use super::piece::{Piece, Pin};
use super::screen::Screen;
use super::settle::Settler;
use super::{Budget, Scope, sentence};
use crate::diagram::Slot;
use crate::grammar::{Grammar, ProductionId};

/// A promise is shown false if the alternatives leave this many times fewer subtrees.
const FURTHER: usize = 2;
/// The largest closed subtree whose nodes all count as loose ends.
const CLOSED: u32 = 120;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Decision {
    Sentence,
    Stuck,
    /// Mostly in this production.
    OutOfSteps(ProductionId),
}

#[derive(Debug)]
pub(super) struct Forests {
    pub(super) settler: Settler,
    packed: Option<Packed>,
    /// The symbols that have changed since the alternatives were found.
    changed: Vec<Slot>,
}

/// Every symbol that screening lets the parser read.
pub(super) fn leaves<'a>(scope: Scope<'a>, screen: &'a Screen) -> impl Iterator<Item = Piece> {
    scope.input.symbols().filter_map(move |slot| screen.piece(scope, slot))
}

impl Forests {
    pub(super) fn new(grammar: &Grammar) -> Self {
        Self { settler: Settler::new(grammar), packed: None, changed: Vec::new() }
    }

    pub(super) fn update(
        &mut self,
        scope: Scope,
        screen: &Screen,
        dirty: &[Slot],
        budget: &mut Budget,
    ) {
        self.settler.update(scope, screen, dirty, budget);
        let is_worth_keeping = self.changed.len() + dirty.len() < scope.input.len() / 2
            && !scope.tables.scanning.puts_back
            && !scope.grammar.order_free;
        if is_worth_keeping && self.packed.as_ref().is_some_and(Packed::is_complete) {
            self.changed.extend(dirty);
        } else {
            self.take_packed();
        }
    }

    /// Forgets the choices that earlier edits led to.
    pub(super) fn refresh(&mut self, scope: Scope, screen: &Screen, budget: &mut Budget) {
        self.take_packed();
        if self.settler.is_edited() {
            let before = budget.spent();
            budget.renew(scope);
            self.settler.start_again(scope, screen, budget);
            budget.excuse(before);
        }
    }

    /// The alternatives, if they are of the diagram as it is.
    pub(super) fn packed(&self) -> Option<&Packed> {
        self.packed.as_ref().filter(|_| self.changed.is_empty())
    }

    pub(super) fn take_packed(&mut self) -> Option<Packed> {
        let is_current = std::mem::take(&mut self.changed).is_empty();
        self.packed.take().filter(|_| is_current)
    }

    /// Whether the first reading is a sentence.
    pub(super) fn is_whole(&self, scope: Scope, budget: &mut Budget) -> bool {
        let settler = &self.settler;
        budget.renew_for_search(scope);
        !settler.is_interrupted()
            && sentence::count(scope, settler)
                .unwrap_or_else(|| sentence::whole(scope, settler, budget).is_some())
    }

    /// Whether there is a sentence, though the first reading is none. Outside a trial, what is
    /// left of a failure is what a first parse would leave.
    pub(super) fn decide(
        &mut self,
        scope: Scope,
        screen: &Screen,
        budget: &mut Budget,
    ) -> Decision {
        if scope.grammar.order_free {
            return self.doubt(scope, screen, budget);
        }
        if self.packed.is_some() {
            let before = budget.spent();
            let decision = self.keep_alternatives(scope, screen, budget);
            if decision == Decision::Sentence || budget.is_for_trial() {
                return decision;
            }
            budget.excuse(before);
        }
        let was_edited = self.settler.is_edited();
        self.refresh(scope, screen, budget);
        if was_edited && self.is_whole(scope, budget) {
            return Decision::Sentence;
        }
        self.keep_alternatives(scope, screen, budget)
    }

    /// The promise is taken at its word in a trial, or if the alternatives run out of steps having
    /// got little further than the first reading.
    fn doubt(&mut self, scope: Scope, screen: &Screen, budget: &mut Budget) -> Decision {
        if budget.is_for_trial() {
            return Decision::Stuck;
        }
        let decision = self.keep_alternatives(scope, screen, budget);
        if decision == Decision::Sentence {
            return decision;
        }
        let first = self.settler.forest().live_count();
        let is_further = |packed: Packed| {
            let largest = packed.largest();
            let size = |&id: &TreeId| packed.forest()[id].piece.size as usize;
            let untried = scope.input.len().saturating_sub(largest.iter().map(size).sum());
            FURTHER * (largest.len() + untried) < first
        };
        let packed = self.take_packed().filter(|_| decision != Decision::Stuck);
        if packed.is_some_and(is_further) { decision } else { Decision::Stuck }
    }

    fn keep_alternatives(
        &mut self,
        scope: Scope,
        screen: &Screen,
        budget: &mut Budget,
    ) -> Decision {
        budget.renew_for_search(scope);
        let packed =
            self.packed.get_or_insert_with(|| Packed::new(scope, leaves(scope, screen), false));
        let mut changed = std::mem::take(&mut self.changed);
        if !changed.is_empty() {
            changed.sort();
            changed.dedup();
            packed.update(scope, screen, &changed, budget);
        }
        if packed.sentence().is_none() && !packed.is_complete() {
            packed.run(scope, budget);
        }
        match packed.sentence() {
            Some(_) => Decision::Sentence,
            None if packed.is_complete() => Decision::Stuck,
            None => Decision::OutOfSteps(budget.costliest()),
        }
    }

    /// Makes [`Self::roots`] those of the best reading, and tells how many pieces that is in.
    /// No reading that is not a sentence has as few as a sentence may have parts.
    pub(super) fn count_pieces(
        &mut self,
        scope: Scope,
        screen: &Screen,
        budget: &mut Budget,
    ) -> usize {
        // Where no two subtrees can begin at one symbol, the first reading is a fair guide, and cheap.
        if scope.grammar.order_free || scope.tables.scanning.grafts {
            self.take_packed();
            return self.settler.forest().live_count();
        }
        match self.keep_alternatives(scope, screen, budget) {
            Decision::Sentence => 1,
            _ => scope.tables.scanning.sentence_parts + self.roots().1.len(),
        }
    }

    /// Subtrees that share nothing, and together cover all that was read.
    pub(super) fn roots(&self) -> (&Forest, Vec<TreeId>) {
        match self.packed() {
            Some(packed) => (packed.forest(), packed.largest()),
            None => (self.settler.forest(), self.settler.roots().collect()),
        }
    }

    /// The symbols at the junctions that roots have not finished with, earliest first.
    pub(super) fn loose_ends(&self, scope: Scope, with_closed: bool) -> Vec<Slot> {
        let (input, (forest, roots)) = (scope.input, self.roots());
        let pins = roots.iter().flat_map(|&id| &forest[id].piece.pins);
        let mut junctions: Vec<_> =
            pins.filter(|pin| !pin.open && !pin.is_spent(input)).map(|pin| pin.spot).collect();
        junctions.sort();
        junctions.dedup();
        let at = |junction| {
            let nodes = input.ports_at(junction).map(|port| port.slot());
            nodes.chain(input.ends_in(junction).map(|end| end.0))
        };
        let mut slots: Vec<Slot> = junctions.into_iter().flat_map(at).collect();
        // A subtree that nothing enters may have been closed at any of its nodes.
        let is_closed = |pin: &Pin| !pin.spot.is_area() && pin.is_spent(input);
        for &root in roots.iter().filter(|&&id| with_closed && forest[id].piece.size <= CLOSED) {
            if forest[root].production.is_some() && forest[root].piece.pins.iter().any(is_closed) {
                forest.each_leaf(root, |slot| slots.extend((!input.is_edge(slot)).then_some(slot)));
            }
        }
        slots.sort_by_key(|&slot| input.rank(slot));
        slots.dedup();
        slots
    }

    /// Whether the root that holds one symbol holds a node too, or ends at it.
    pub(super) fn are_in_one_root(&self, slot: Slot, node: Slot) -> bool {
        let forest = self.packed().map_or(self.settler.forest(), Packed::forest);
        let largest = self.packed().map(|packed| (packed, packed.largest()));
        let root = |slot: Slot| match &largest {
            Some((packed, roots)) => roots.iter().copied().find(|&root| packed.covers(root, slot)),
            None => forest.leaf(slot).map(|leaf| forest.root_of(leaf)),
        };
        root(slot).is_some_and(|tree| {
            root(node) == Some(tree)
                || forest[tree].piece.pins.iter().any(|pin| pin.spot.slot() == node)
        })
    }
}
