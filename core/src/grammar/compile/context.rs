//! Finds the preserved symbols that a production need only look at.
//!
//! By definition such a symbol is read and put back, before whatever reads it for good. Looking at
//! it, read or not, is far cheaper, and the parser checks that the looks can be put in order.

use std::collections::BTreeSet;

use crate::grammar::{Grammar, Meaning, Place, Production, Reinsertion, SymbolId, Test, Value};

pub(super) fn mark(grammar: &mut Grammar) {
    for id in 0..grammar.productions.len() {
        let is_plain = !joins_preserved(grammar, &grammar.productions[id]);
        for triple in &mut grammar.productions[id].reinsert {
            triple.is_context = is_plain && is_unchanged(triple);
        }
    }
    // That check cannot tell who put a symbol back, so beside those no look may depend on order.
    let puts_back = grammar.productions.iter().flat_map(|it| &it.reinsert).any(|it| !it.is_context);
    while puts_back && let Some((id, index)) = awaited(grammar) {
        grammar.productions[id].reinsert[index].is_context = false;
    }
}

/// The first part is never context, since a production opens with a symbol that it reads.
fn is_unchanged(triple: &Reinsertion) -> bool {
    triple.preserves.is_some_and(|part| {
        let unchanged =
            |(attribute, value): (usize, &Value)| value.union == [Place { part, attribute }];
        part > 0 && triple.when.is_none() && triple.synthesize.iter().enumerate().all(unchanged)
    })
}

/// Whether a production joins two points of preserved symbols, which a look would not record.
fn joins_preserved(grammar: &Grammar, production: &Production) -> bool {
    let links = production.relations().filter(|link| grammar.walks(link.1));
    let tested = production.conditions.iter().filter_map(|condition| match condition.test {
        Test::Related { left, relation, right, negated: false } => {
            (*grammar.meaning(relation) == Meaning::Link).then_some((left, right))
        }
        _ => None,
    });
    let links = links.map(|(a, _, b)| (a, b)).chain(tested);
    let links: Vec<(Place, Place)> = links.flat_map(|(a, b)| [(a, b), (b, a)]).collect();
    let is_preserved =
        |place: &Place| production.reinsert.iter().any(|it| it.preserves == Some(place.part));
    links.iter().map(|link| link.0).filter(is_preserved).any(|first| {
        let mut joined = vec![first];
        while let Some(link) = links.iter().find(|(a, b)| joined.contains(a) && !joined.contains(b))
        {
            joined.push(link.1);
        }
        joined[1..].iter().any(is_preserved)
    })
}

/// A context symbol whose production may have to wait for one of that kind to be read. Two such
/// could each look at what the other has read.
fn awaited(grammar: &Grammar) -> Option<(usize, usize)> {
    grammar.productions.iter().enumerate().find_map(|(id, production)| {
        let is_awaited = |triple: &Reinsertion| {
            triple.is_context && read_before(grammar, production).contains(&triple.symbol)
        };
        Some((id, production.reinsert.iter().position(is_awaited)?))
    })
}

/// The symbols that a production reads, and those read by the productions that give them.
fn read_before(grammar: &Grammar, production: &Production) -> BTreeSet<SymbolId> {
    let (mut found, mut pending) = (BTreeSet::new(), vec![production]);
    while let Some(production) = pending.pop() {
        for (index, part) in production.parts.iter().enumerate() {
            if !production.is_context(index) && found.insert(part.symbol) {
                pending.extend(grammar.productions.iter().filter(|other| {
                    other.left == part.symbol
                        || other.reinsert.iter().any(|it| it.symbol == part.symbol)
                }));
            }
        }
    }
    found
}
