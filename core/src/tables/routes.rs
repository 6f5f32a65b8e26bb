//! What a production needs beside a run, as a walk from the junction at which the run begins.

use std::collections::VecDeque;

use super::knots::Knots;
use crate::grammar::{Grammar, Place, ProductionId, SymbolId};

/// Through a subtree, in at one attribute and out at another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Hop {
    pub(crate) symbol: SymbolId,
    pub(crate) from: usize,
    pub(crate) to: usize,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Route {
    pub(crate) hops: Vec<Hop>,
    /// Whether the walk must come out where the run ends.
    pub(crate) comes_round: bool,
}

/// The shortest walk through other parts from a part's first attribute to its second, or if there
/// is none, the longest that was met.
pub(super) fn route(grammar: &Grammar, knots: &Knots, id: ProductionId, own: usize) -> Route {
    let parts = &grammar.productions[id].parts;
    let mut is_free: Vec<bool> = parts.iter().map(|part| part.repeat.is_required()).collect();
    is_free[own] = false;
    let mut pending = VecDeque::from([(Place { part: own, attribute: 0 }, Vec::new())]);
    let mut longest = Vec::new();
    while let Some((place, hops)) = pending.pop_front() {
        let places = knots.at(id, place).map_or(&[][..], |knot| &knot.places);
        if places.contains(&Place { part: own, attribute: 1 }) {
            return Route { hops, comes_round: true };
        }
        for &Place { part, attribute: from } in places {
            if std::mem::take(&mut is_free[part]) {
                let symbol = parts[part].symbol;
                for to in grammar.symbols[symbol].points() {
                    let further = [&hops[..], &[Hop { symbol, from, to }]].concat();
                    pending.push_back((Place { part, attribute: to }, further));
                }
            }
        }
        longest = hops;
    }
    Route { hops: longest, comes_round: false }
}
