//! The reverse grammar rev(G) (Editors 2003, definition 2.1).

use crate::grammar::{Constraint, Grammar, Part, Production};

/// Each production read from right to left, with every relation inverted and moved to the
/// symbol that now comes later. Only the right-hand sides are filled in: the backward parser
/// meets a forward one before it reduces, and Δ and Γ are then taken from G.
pub(super) fn reverse(grammar: &Grammar) -> Vec<Production> {
    grammar.productions.iter().map(|production| reverse_one(grammar, production)).collect()
}

fn reverse_one(grammar: &Grammar, production: &Production) -> Production {
    let bare = |part: &Part| Part { drivers: Vec::new(), testers: Vec::new(), ..*part };
    let mut parts: Vec<Part> = production.parts.iter().map(bare).collect();
    let invert = |constraint: &Constraint| Constraint {
        relation: grammar.relations[constraint.relation].inverse,
        from: constraint.to,
        to: constraint.from,
        ..*constraint
    };
    for (index, part) in production.parts.iter().enumerate() {
        for driver in &part.drivers {
            parts[index - driver.back - 1].drivers.push(invert(driver));
        }
        for tester in &part.testers {
            parts[index - tester.back - 1].testers.push(invert(tester));
        }
    }
    parts.reverse();
    Production { left: production.left, parts, ..Production::default() }
}
