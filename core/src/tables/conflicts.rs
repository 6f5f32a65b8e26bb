//! Where the forward table leaves the parser a choice (Editors 2003, section 3; Reccia, 3.2.2).

use std::collections::BTreeSet;

use super::Tables;
use super::build::{Action, Row, Scan, StateId};
use super::print::next;
use crate::grammar::{Constraint, Grammar, Meaning, Repeat, SymbolClass, Test};

/// One line for each conflict in the table, and then for each that the input may cause.
pub(crate) fn conflicts(grammar: &Grammar, tables: &Tables) -> Vec<String> {
    let table = &tables.forward;
    let (mut in_table, mut at_run_time) = (Vec::new(), Vec::new());
    for (id, state) in table.states[..table.reachable].iter().enumerate() {
        let productions =
            state.kernel.iter().filter_map(|item| grammar.productions.get(item.production));
        let lines: BTreeSet<usize> = productions.map(|production| production.line).collect();
        let lines: Vec<String> = lines.iter().map(usize::to_string).collect();
        let place = match lines.len() {
            0 => format!("state {id}"),
            1 => format!("state {id}, line {}", lines[0]),
            _ => format!("state {id}, lines {}", lines.join(", ")),
        };
        in_table.extend(
            conflicts_in(grammar, id, &state.rows).iter().map(|text| format!("{place}: {text}")),
        );
        for row in &state.rows {
            if matches!(row, Row::Scan(scan) if may_find_several(grammar, tables, id, scan)) {
                let next = next(grammar, id, row);
                at_run_time.push(format!(
                    "{place}: possible run-time conflict: {next} may find several symbols"
                ));
            }
        }
    }
    in_table.extend(at_run_time);
    in_table
}

pub(crate) fn conflicts_in(grammar: &Grammar, state: StateId, rows: &[Row]) -> Vec<String> {
    let (mut scans, mut reductions, mut found) = (Vec::new(), Vec::new(), Vec::new());
    for row in rows {
        match row {
            Row::Reduce(production) => reductions.push(format!("r{}", production + 1)),
            Row::Accept => {}
            Row::Scan(scan) => {
                scans.push(next(grammar, state, row));
                for (index, action) in scan.actions.iter().enumerate() {
                    if scan.actions[..index].iter().any(|other| overlap(action, other)) {
                        let symbol = &grammar.symbols[action.symbol];
                        let kind =
                            if symbol.class == SymbolClass::NonTerminal { "goto" } else { "shift" };
                        found.push(format!("{kind}-{kind} conflict on {}", symbol.name));
                    }
                }
            }
        }
    }
    if scans.len() > 1 {
        found.push(format!("positional conflict between {}", scans.join(" and ")));
    }
    if !scans.is_empty() && !reductions.is_empty() {
        found.push(format!(
            "shift-reduce conflict between {} and {}",
            scans.join(", "),
            reductions.join(", ")
        ));
    }
    if reductions.len() > 1 {
        found.push(format!("reduce-reduce conflict between {}", reductions.join(" and ")));
    }
    found
}

/// Two actions exclude each other if one tests a relation and the other its absence.
fn overlap(a: &Action, b: &Action) -> bool {
    let denies = |tester: &Constraint| {
        b.testers.contains(&Constraint { negated: !tester.negated, ..*tester })
    };
    a.symbol == b.symbol && !a.testers.iter().any(denies)
}

/// A repetition takes all that it finds. Otherwise only these drivers are sure to find at most
/// one symbol: from an edge's end to a node, to the container, and a link that a condition counts.
fn may_find_several(grammar: &Grammar, tables: &Tables, state: StateId, scan: &Scan) -> bool {
    let terminals =
        scan.actions.iter().filter(|a| grammar.symbols[a.symbol].class != SymbolClass::NonTerminal);
    if state == 0 {
        let is_single = |action: &Action| {
            tables
                .bounds
                .iter()
                .any(|b| b.count.max == Some(1) && b.occurrences_of(action.symbol) != 0)
        };
        return !terminals.clone().all(is_single);
    }
    let finds_nodes = terminals.clone().all(|action| !grammar.is_edge_symbol(action.symbol));
    let has_wires = grammar.kinds.iter().any(|kind| kind.role == crate::grammar::Role::Wire);
    let items = || scan.actions.iter().flat_map(|action| &action.advances);
    let is_counted = |driver: &Constraint| {
        items().all(|item| {
            grammar.productions[item.production].conditions.iter().any(|condition| {
                matches!(&condition.test, Test::Remote { place, relation, count, .. }
                    if (place.part + driver.back + 1, place.attribute, *relation) == (item.dot, driver.from, driver.relation)
                        && count.max == Some(1))
            })
        })
    };
    let finds_one = |driver: &Constraint| match grammar.meaning(driver.relation) {
        Meaning::Link if finds_nodes && !has_wires => true,
        Meaning::Inside { deep: false } => true,
        _ => is_counted(driver),
    };
    matches!(scan.repeat, Repeat::Once | Repeat::Optional) && !scan.drivers.iter().any(finds_one)
}
