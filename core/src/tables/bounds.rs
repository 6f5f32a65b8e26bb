//! How many of some terminals a sentence must and may hold. A diagram outside a bound is
//! rejected without any search.

use super::occurrences::Occurrences;
use crate::grammar::{Count, Grammar, Production, ProductionId, SymbolId};

/// A limit on how many drawn symbols are read at a set of occurrences.
#[derive(Debug)]
pub(crate) struct Bound {
    /// Terminals, each with its occurrences that count.
    pub(crate) members: Vec<(SymbolId, u64)>,
    pub(crate) count: Count,
    /// The terminal, or the non-terminal that the members open.
    pub(crate) symbol: SymbolId,
    /// The first production that uses that symbol and has a description.
    pub(crate) described_by: Option<ProductionId>,
}

impl Bound {
    pub(crate) fn occurrences_of(&self, symbol: SymbolId) -> u64 {
        self.members.iter().find(|member| member.0 == symbol).map_or(0, |member| member.1)
    }
}

/// Counts past this are as good as unlimited.
const MANY: usize = 16;
/// Bounds only save work, so a huge grammar goes without.
const MAX_WORK: usize = 1_000_000;

/// The bounds on each terminal, and on each set of terminals that open one non-terminal.
pub(super) fn bounds(grammar: &Grammar, occurrences: &Occurrences) -> Vec<Bound> {
    if grammar.symbols.len() * grammar.productions.len() > MAX_WORK {
        return Vec::new();
    }
    let mut bounds: Vec<Bound> = Vec::new();
    // Non-terminals first: their titles say more.
    let (drawn, others): (Vec<SymbolId>, _) =
        (0..grammar.symbols.len()).partition(|&symbol| grammar.kind_of(symbol).is_some());
    for symbol in others.into_iter().chain(drawn) {
        let members = members(grammar, occurrences, symbol);
        // A preserved symbol is read more than once.
        let reread = |p: &Production| {
            p.reinsert.iter().any(|triple| members.iter().any(|m| m.0 == triple.symbol))
        };
        if members.is_empty() || grammar.productions.iter().any(reread) {
            continue;
        }
        let described = |id: &ProductionId| !grammar.productions[*id].description.is_empty();
        let own = members.iter().flat_map(|&(terminal, bits)| {
            occurrences.of(terminal).iter().filter(move |occurrence| occurrence.bit & bits != 0)
        });
        let described_by =
            occurrences.of(symbol).iter().chain(own).map(|o| o.production).find(described);
        let mut bound = Bound { members, count: Count { min: 0, max: None }, symbol, described_by };
        bound.count = count(grammar, occurrences, &bound);
        let known = bounds.iter().any(|other| other.members == bound.members);
        if !known && (bound.count.min > 0 || bound.count.max.is_some()) {
            bounds.push(bound);
        }
    }
    bounds
}

fn members(grammar: &Grammar, occurrences: &Occurrences, symbol: SymbolId) -> Vec<(SymbolId, u64)> {
    let stands_for = |terminal: SymbolId| {
        let counted = occurrences.of(terminal).iter().filter(|occurrence| {
            let production = &grammar.productions[occurrence.production];
            terminal == symbol || production.left == symbol && occurrence.part == 0
        });
        (terminal, counted.fold(0, |bits, occurrence| bits | occurrence.bit))
    };
    let drawn = (0..grammar.symbols.len()).filter(|&id| grammar.kind_of(id).is_some());
    // The last bit stands for many occurrences, which cannot be told apart.
    let members: Vec<_> = drawn.map(stands_for).filter(|member| member.1 != 0).collect();
    if members.iter().any(|member| member.1 >> 63 != 0) { Vec::new() } else { members }
}

fn count(grammar: &Grammar, occurrences: &Occurrences, bound: &Bound) -> Count {
    let terminal = |symbol: SymbolId| !grammar.productions.iter().any(|p| p.left == symbol);
    let mut least: Vec<usize> =
        (0..grammar.symbols.len()).map(|symbol| if terminal(symbol) { 0 } else { MANY }).collect();
    let mut most = vec![0; grammar.symbols.len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (id, production) in grammar.productions.iter().enumerate() {
            let (mut low, mut high) = (0, 0);
            for (index, part) in production.parts.iter().enumerate() {
                let own = usize::from(
                    bound.occurrences_of(part.symbol) & occurrences.bit(id, index) != 0,
                );
                low += (own + least[part.symbol]) * usize::from(part.repeat.is_required());
                high +=
                    (own + most[part.symbol]) * if part.repeat.allows_many() { MANY } else { 1 };
            }
            let left = production.left;
            let next = (low.min(least[left]), high.min(MANY).max(most[left]));
            changed |= next != (least[left], most[left]);
            (least[left], most[left]) = next;
        }
    }
    Count { min: least[grammar.start], max: Some(most[grammar.start]).filter(|&most| most < MANY) }
}
