//! Accounting for the subtrees that the sentence of an order-free grammar does not reach.

use rustc_hash::FxHashSet;

use super::Recovery;
use crate::diagram::Slot;
use crate::grammar::{Heading, Meaning, Production, RelationId};
use crate::parser::Scope;
use crate::parser::fault::{Cause, Fault, Slots};
use crate::parser::forest::TreeId;
use crate::parser::piece::Piece;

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
                let piece = |&id: &TreeId| &self.forests.settler.forest()[id].piece;
                let anchor =
                    |piece: &Piece| piece.spots(production.parts[1].drivers[0].from).next();
                self.forests
                    .settler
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
}
