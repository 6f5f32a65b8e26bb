//! Faults of structure: each symbol is sound where it is, and together they are no sentence.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::Recovery;
use super::nearest::near_misses;
use crate::diagram::Slot;
use crate::grammar::ProductionId;
use crate::parser::fault::{Cause, Fault};
use crate::parser::forest::{Forest, TreeId};
use crate::parser::forests::{Decision, leaves};
use crate::parser::packed::Packed;
use crate::parser::screen::Screen;
use crate::parser::{Budget, Scope, sentence};

/// Subtrees are large if they have this many symbols on average.
const LARGE: usize = 5;

/// Whether a production can miss in a way that is wrong whatever else is.
pub(super) fn can_miss_beside_faults(scope: Scope) -> bool {
    let scanning = &scope.tables.scanning;
    !scanning.puts_back && (scanning.has_late_conditions || scanning.pairs_nodes.contains(&true))
}

/// Some symbols of a sentence that have two different derivations, if the grammar cares.
pub(super) fn ambiguous(scope: Scope, screen: &Screen, budget: &mut Budget) -> Vec<Slot> {
    let mut symbols = Vec::new();
    if scope.grammar.unambiguous && !scope.grammar.order_free && !budget.is_for_trial() {
        let mut packed = Packed::new(scope, leaves(scope, screen), true);
        budget.renew_for_search(scope);
        packed.run(scope, budget);
        packed.ambiguity().inspect(|&id| packed.forest().each_leaf(id, |slot| symbols.push(slot)));
        symbols.sort_by_key(|&slot| scope.input.rank(slot));
        symbols.truncate(Fault::LISTED);
    }
    symbols
}

impl Recovery<'_> {
    /// `costly` is the production in which the first reading ran out of steps.
    pub(super) fn check_structure(&mut self, costly: Option<ProductionId>) {
        let Self { scope, screen, .. } = *self;
        if !self.outcome.faults.is_empty() {
            if self.doubtful == self.outcome.faults.len()
                && self.forests.decide(scope, screen, self.budget) == Decision::Sentence
            {
                self.outcome.faults.clear();
            } else if can_miss_beside_faults(scope) && costly.is_none() {
                let told: FxHashSet<Slot> =
                    self.outcome.faults.iter().filter_map(Fault::subject).collect();
                self.forests.take_packed();
                let (misses, _) = self.near_misses();
                let is_new = |miss: &Fault| miss.symbols.iter().all(|slot| !told.contains(slot));
                self.outcome.faults.extend(misses.into_iter().filter(is_new));
            }
            return;
        }
        let decision = match costly {
            Some(production) if !screen.is_complete() => Decision::OutOfSteps(production),
            _ if self.forests.is_whole(scope, self.budget) => Decision::Sentence,
            _ => self.forests.decide(scope, screen, self.budget),
        };
        match (decision, costly.filter(|_| scope.grammar.order_free)) {
            (Decision::Sentence, _) => {
                self.outcome.ambiguous = ambiguous(scope, screen, self.budget)
            }
            (Decision::OutOfSteps(production), _) | (_, Some(production)) => {
                self.outcome.faults.push(Fault::new(Cause::Costly(production), &[], false));
            }
            (Decision::Stuck, None) => {
                let last_resort = self.tangle();
                let (misses, is_all) = self.near_misses();
                self.outcome
                    .faults
                    .extend(misses.into_iter().chain((!is_all).then_some(last_resort)));
                self.outcome.is_all_told = is_all;
            }
        }
    }

    fn near_misses(&mut self) -> (Vec<Fault>, bool) {
        let Self { scope, screen, .. } = *self;
        let settler = &self.forests.settler;
        let packed = if scope.grammar.order_free {
            let mut roots: Vec<_> =
                settler.roots().map(|id| settler.forest()[id].piece.clone()).collect();
            roots.sort_by_key(|piece| piece.first);
            Packed::new(scope, roots.into_iter(), false)
        } else {
            self.forests
                .take_packed()
                .unwrap_or_else(|| Packed::new(scope, leaves(scope, screen), false))
        };
        self.budget.renew_for_search(scope);
        near_misses(scope, packed, self.outcome.faults.is_empty(), self.budget)
    }

    /// The last resort, which says only where subtrees failed to meet.
    fn tangle(&mut self) -> Fault {
        let (forest, mut roots) = self.forests.roots();
        if self.scope.grammar.order_free {
            self.budget.renew_for_search(self.scope);
            let sentence = sentence::read(self.scope, &self.forests.settler, self.budget);
            let taken: FxHashSet<TreeId> =
                sentence.iter().flat_map(|it| &it.children[1..]).map(|child| child.1).collect();
            roots.retain(|id| !taken.contains(id));
        }
        let blamed = unparsed(self.scope, forest, roots.clone());
        tangle(self.scope, forest, roots, self.scope.tables.scanning.described_sentence)
            .blaming(&blamed)
    }
}

fn largest_first(forest: &Forest, mut roots: Vec<TreeId>) -> Vec<TreeId> {
    roots.sort_by_key(|&id| (Reverse(forest[id].piece.size), forest[id].piece.first));
    roots.dedup();
    roots
}

fn covered(scope: Scope, forest: &Forest, roots: &[TreeId]) -> Vec<Slot> {
    let mut slots = Vec::new();
    roots.iter().for_each(|&root| forest.each_leaf(root, |slot| slots.push(slot)));
    slots.sort_by_key(|&slot| scope.input.rank(slot));
    slots
}

/// A few large subtrees are the parts of a nearly sound diagram, and only the symbols between
/// them are unparsed. Many small ones fit by chance, and then all but the largest are.
pub(in crate::parser) fn unparsed(scope: Scope, forest: &Forest, roots: Vec<TreeId>) -> Vec<Slot> {
    let roots = largest_first(forest, roots);
    let kept = match roots.len() * LARGE <= scope.input.len() {
        true => roots
            .partition_point(|&id| forest[id].piece.size > 1)
            .min(roots.len().saturating_sub(1)),
        false => 1,
    };
    covered(scope, forest, roots.get(kept.max(1)..).unwrap_or_default())
}

/// Blames all but the largest of these subtrees.
pub(super) fn tangle(
    scope: Scope,
    forest: &Forest,
    roots: Vec<TreeId>,
    production: Option<ProductionId>,
) -> Fault {
    let roots = largest_first(forest, roots);
    let blamed = covered(scope, forest, roots.get(1..).unwrap_or_default());
    // The places where the subtrees failed to meet: their attributes, smallest subtree first.
    let mut symbols = Vec::new();
    for piece in roots.iter().rev().take(Fault::LISTED).map(|&id| &forest[id].piece) {
        let open = piece.pins.iter().filter(|pin| pin.spot.is_area() || !pin.is_spent(scope.input));
        let mut slots: Vec<Slot> = open.map(|pin| pin.spot.slot()).collect();
        slots.extend(slots.is_empty().then(|| piece.slot()));
        slots
            .into_iter()
            .for_each(|slot| symbols.extend((!symbols.contains(&slot)).then_some(slot)));
    }
    Fault::new(Cause::Tangled(production), &symbols, false).blaming(&blamed)
}
