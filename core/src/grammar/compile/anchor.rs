//! Moves each count of links to the drawn node that it is about, where it can be checked before
//! anything is parsed, and told as that node's fault.

use crate::grammar::{Grammar, Meaning, Place, Production, Repeat, SymbolClass, Test};

pub(super) fn anchor_counts(grammar: &mut Grammar) {
    // A union may stand for more junctions than the node's.
    if grammar.productions.iter().flat_map(Production::outputs).any(|it| it.2.union.len() > 1) {
        return;
    }
    for id in 0..grammar.productions.len() {
        for index in 0..grammar.productions[id].conditions.len() {
            let production = &grammar.productions[id];
            if let Some(port) = port_for(grammar, production, &production.conditions[index].test)
                && let Test::Remote { place, .. } =
                    &mut grammar.productions[id].conditions[index].test
            {
                *place = port;
            }
        }
    }
}

/// The port that is linked to the non-terminal at which a test counts.
fn port_for(grammar: &Grammar, production: &Production, test: &Test) -> Option<Place> {
    let Test::Remote { place, relation, targets, .. } = test else { return None };
    let own = &production.parts[place.part];
    if *grammar.meaning(*relation) != Meaning::Link
        || grammar.symbols[own.symbol].class != SymbolClass::NonTerminal
        || own.repeat != Repeat::Once
    {
        return None;
    }
    let links = production.relations().filter(|link| grammar.walks(link.1));
    let ends = links.flat_map(|(a, _, b)| [(a, b), (b, a)]);
    ends.filter(|pair| pair.0 == *place).map(|pair| pair.1).find(|port| {
        let part = &production.parts[port.part];
        // A symbol does not count itself.
        part.repeat == Repeat::Once
            && grammar.is_node_symbol(part.symbol)
            && targets.iter().all(|target| target.0 != part.symbol)
    })
}
