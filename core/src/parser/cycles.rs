//! The `acyclic` rules: what they find wrong, kept from edit to edit.

use super::Scope;
use super::fault::{Cause, Fault};
use crate::diagram::Slot;
use crate::grammar::KindId;
use crate::rings::closing_edges;

#[derive(Debug, Default)]
pub(super) struct Cycles {
    /// One for each cycle, in the order of the edges that they blame.
    pub(super) faults: Vec<Fault>,
    /// Grows with each edge that closes a cycle, told of or not.
    pub(super) shortfall: usize,
}

impl Cycles {
    pub(super) fn update(&mut self, scope: Scope, dirty: &[Slot]) {
        let Scope { grammar, input, .. } = scope;
        let is_of =
            |slot: Slot, kinds: &[KindId]| input.kind(slot).is_some_and(|it| kinds.contains(&it));
        let mut rules = grammar.acyclic.iter();
        if self.faults.is_empty()
            && !rules.any(|it| dirty.iter().any(|&slot| is_of(slot, &it.edges)))
        {
            return;
        }
        *self = Self::default();
        for (index, rule) in grammar.acyclic.iter().enumerate() {
            let (cycles, shortfall) = if grammar.kinds[rule.edges[0]].undirected {
                let ends = |edge: Slot| {
                    let [a, b] = input.ends(edge).map(|end| end.port());
                    Some((edge, [a?.slot(), b?.slot()]))
                };
                let edges = input.symbols().filter(|&slot| is_of(slot, &rule.edges));
                input.count_looks(input.len());
                let closing = closing_edges(input.slot_count() as usize, edges.filter_map(ends));
                let listed = |(edge, [a, b]): (Slot, [Slot; 2])| {
                    if a == b { vec![edge, a] } else { vec![edge, a, b] }
                };
                let cycles: Vec<Vec<Slot>> = closing.map(listed).collect();
                let count = cycles.len();
                (cycles, count)
            } else {
                input.cycles(&rule.edges)
            };
            self.shortfall += shortfall;
            let fault = |cycle: Vec<Slot>| {
                Fault::new(Cause::Cycle(index), &cycle, false).blaming(&cycle[..1])
            };
            self.faults.extend(cycles.into_iter().map(fault));
        }
        self.faults.sort_by_key(Fault::subject);
    }
}
