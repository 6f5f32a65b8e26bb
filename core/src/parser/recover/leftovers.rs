//! Accounting for the subtrees that an order-free grammar could not make into one sentence.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::Recovery;
use crate::diagram::Slot;
use crate::grammar::{Heading, Meaning, Production, ProductionId, RelationId};
use crate::order::Sort;
use crate::parser::fault::{Cause, Fault, Slots};
use crate::parser::forest::TreeId;
use crate::parser::piece::Piece;
use crate::parser::search::{Search, Verdict};
use crate::parser::{Scope, sentence};

/// The most symbols for which a failure is checked by a short search.
const DOUBTED: usize = 60;

/// A stretch that is not reached is left out of the reading if it has at most this many symbols.
/// A longer one is a fragment in its own right.
const STUB: usize = 8;

/// The sentence's only production, if it collects what a directed path reaches from its opening.
pub(super) fn directed_sentence<'a>(scope: Scope<'a>) -> Option<(&'a Production, RelationId)> {
    let Scope { grammar, tables, .. } = scope;
    let mut outermost = grammar.productions.iter().zip(&tables.scanning.outermost).filter(|p| *p.1);
    let (production, _) = outermost.next().filter(|_| outermost.next().is_none())?;
    let relation = production.parts.get(1)?.drivers.first()?.relation;
    let is_directed = matches!(grammar.meaning(relation), Meaning::Path { heading, .. } if *heading != Heading::Either);
    let all_alike = (production.parts.iter().enumerate().skip(1)).all(|(index, part)| {
        part.drivers.iter().any(|d| d.relation == relation && d.back + 1 == index)
    });
    (is_directed && all_alike).then_some((production, relation))
}

impl Recovery<'_> {
    pub(super) fn check_leftovers(&mut self) {
        if !self.check_reach() {
            self.check_apart();
        }
        self.check_containers();
        if self.outcome.faults.is_empty() {
            self.report_tangle();
        }
    }

    /// Where the sentence collects what a directed path reaches from its opening, reports the
    /// head of each stretch that is not reached. Tells whether that covers the stray readings.
    fn check_reach(&mut self) -> bool {
        let Scope { grammar, input, .. } = self.scope;
        let Some((relation, opening)) = self.directed_opening() else { return false };
        let mut reached = vec![false; input.slot_count() as usize];
        let mut members = Vec::new();
        input.flood(grammar, opening, relation, &mut reached, &mut members);
        let longest_stub = members.len().min(STUB);

        // A head found early may hang from one found later, so the second pass runs backwards.
        let mut heads = Vec::new();
        let mut marks = reached.clone();
        for slot in input.symbols().take_while(|&slot| !input.is_edge(slot)) {
            if !marks[slot as usize] {
                heads.push(slot);
                input.flood(grammar, slot, relation, &mut marks, &mut members);
            }
        }
        // These say, or show, what link they lack.
        let excused: FxHashSet<Slot> = (self.outcome.faults.iter())
            .filter_map(|fault| match fault.cause {
                Cause::Loose(0) => Some(input.ends(fault.subject()?)[1].port()?.slot()),
                Cause::Surplus(_) => fault.subject(),
                _ => fault.subject().filter(|_| !fault.unfinished),
            })
            .collect();
        let mut faults = Vec::new();
        for &head in heads.iter().rev() {
            if !reached[head as usize] {
                members.clear();
                input.flood(grammar, head, relation, &mut reached, &mut members);
                let cause = Cause::Unrelated(relation);
                if excused.contains(&head) || members.len() == 1 && self.screen.is_flawed(head) {
                    self.outcome.implied.push((cause, Some(head)));
                    continue;
                }
                let nodes = members.iter().copied().filter(|&slot| !input.is_edge(slot));
                let listed: Slots = nodes.take(Fault::LISTED).collect();
                let is_stub = members.len() <= longest_stub
                    && members.iter().all(|&slot| Some(slot) != self.pinned);
                faults.push(Fault::new(cause, &listed, true).blaming(if is_stub {
                    &members
                } else {
                    &[]
                }));
            }
        }
        self.outcome.faults.extend(faults.into_iter().rev());
        true
    }

    fn directed_opening(&self) -> Option<(RelationId, Slot)> {
        let tables = self.scope.tables;
        let (production, relation) = directed_sentence(self.scope)?;
        // The opening's own subtree may be held up by a fault, so its bound is asked first.
        let symbol = production.parts[0].symbol;
        let bound = tables
            .bounds
            .iter()
            .position(|bound| bound.symbol == symbol && bound.count.max.is_some());
        let candidates: Vec<Slot> = match bound {
            Some(bound) => self.screen.tallies()[bound].forced.keys().copied().collect(),
            None => {
                let piece = |&id: &TreeId| &self.settler.forest()[id].piece;
                let anchor =
                    |piece: &Piece| piece.spots(production.parts[1].drivers[0].from).next();
                self.settler
                    .shelf()
                    .of(symbol)
                    .iter()
                    .map(piece)
                    .filter_map(anchor)
                    .map(|s| s.slot())
                    .collect()
            }
        };
        Some((relation, candidates.into_iter().min_by_key(|&slot| self.claim_to_stay(slot))?))
    }

    /// The last resort: blames whatever the sentence, or else the largest subtree, leaves out.
    fn report_tangle(&mut self) {
        let sentence = sentence::read(self.scope, self.settler, self.budget);
        if sentence.as_ref().is_some_and(|sentence| sentence.takes_all(self.settler)) {
            return;
        }
        if self.has_other_derivation() {
            return;
        }
        let taken: FxHashSet<TreeId> =
            sentence.iter().flat_map(|s| &s.children).map(|c| c.1).collect();
        let mut roots: Vec<TreeId> =
            self.settler.shelf().all().filter(|id| !taken.contains(id)).collect();
        roots.extend(sentence.iter().map(|sentence| sentence.children[0].1));
        let fault = self.tangle(roots, self.scope.tables.scanning.described_sentence);
        self.outcome.faults.push(fault);
    }

    /// A second opinion, in case the grammar is not as order-free as its author says.
    fn has_other_derivation(&mut self) -> bool {
        if self.scope.input.len() > DOUBTED || self.budget.is_for_trial() {
            return false;
        }
        self.budget.allow(true);
        self.budget.renew(self.scope);
        let mut search = Search::new(self.scope, self.screen, self.scope.input.symbols());
        matches!(search.run(false, self.budget), Verdict::Accepted { .. })
    }

    pub(super) fn tangle(&self, mut roots: Vec<TreeId>, production: Option<ProductionId>) -> Fault {
        let forest = self.settler.forest();
        roots.order_by_key(|&id| (Reverse(forest[id].piece.size), forest[id].piece.first));
        roots.dedup();
        let mut blamed = Vec::new();
        roots.iter().skip(1).for_each(|&root| forest.each_leaf(root, |slot| blamed.push(slot)));
        blamed.order_by_key(|&slot| self.scope.input.rank(slot));
        // The places where the subtrees failed to meet: their attributes, smallest subtree first.
        let mut symbols = Vec::new();
        for piece in roots.iter().rev().take(Fault::LISTED).map(|&id| &forest[id].piece) {
            let open = piece
                .pins
                .iter()
                .filter(|pin| pin.spot.is_area() || !pin.is_spent(self.scope.input));
            let mut slots: Vec<Slot> = open.map(|pin| pin.spot.slot()).collect();
            slots.extend(slots.is_empty().then(|| piece.slot()));
            slots
                .into_iter()
                .for_each(|slot| symbols.extend((!symbols.contains(&slot)).then_some(slot)));
        }
        Fault::new(Cause::Tangled(production), &symbols, false).blaming(&blamed)
    }
}
