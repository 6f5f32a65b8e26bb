//! All that is worked out from a grammar before any diagram is seen.
//!
//! An *item* is a production with a dot in it. A *state* is a set of items. Each state has
//! *sub-rows*: one for each way to find the next symbol, and one for each finished production.

mod bounds;
mod build;
mod conflicts;
mod joints;
mod knots;
mod occurrences;
mod print;
mod reverse;
mod routes;
mod runs;
mod scanning;
#[cfg(test)]
mod tests;

pub(crate) use bounds::Bound;
pub(crate) use build::{Action, Dotted, Row, Scan, StateId, Table};
pub(crate) use conflicts::{conflicts, conflicts_in};
pub(crate) use joints::{Joint, Joints, ijset};
pub(crate) use knots::Knots;
pub(crate) use occurrences::{Occurrence, Occurrences, symbol_bit};
pub(crate) use print::{constraints, lines, print};
pub(crate) use routes::{Hop, Route};
pub(crate) use runs::Runs;
pub(crate) use scanning::Scanning;

use crate::Error;
use crate::grammar::Grammar;

#[derive(Debug)]
pub(crate) struct Tables {
    pub(crate) forward: Table,
    /// The table of rev(G).
    pub(crate) backward: Table,
    pub(crate) occurrences: Occurrences,
    pub(crate) bounds: Vec<Bound>,
    pub(crate) joints: Joints,
    pub(crate) knots: Knots,
    pub(crate) runs: Runs,
    pub(crate) scanning: Scanning,
}

impl Tables {
    pub(crate) fn new(grammar: &Grammar) -> Result<Self, Error> {
        let forward = build::build(grammar, &grammar.productions)?;
        let backward = build::build(grammar, &reverse::reverse(grammar))?;
        let knots = Knots::new(grammar);
        let occurrences = Occurrences::new(grammar, &knots);
        let joints = Joints::new(grammar, &forward);
        Ok(Self {
            bounds: bounds::bounds(grammar, &occurrences),
            scanning: Scanning::new(grammar, &occurrences),
            runs: Runs::new(grammar, &knots),
            knots,
            forward,
            backward,
            occurrences,
            joints,
        })
    }
}
