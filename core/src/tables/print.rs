//! A table as text: one line for each sub-row, with its `next`, `action` and `goto` entries.

use std::fmt::Write as _;

use super::Tables;
use super::build::{Action, Row, Scan, StateId, Table, Target};
use crate::grammar::{Constraint, Grammar, Meaning, SymbolClass, Xpg};

/// The numbered productions, then the tables of G and of rev(G).
pub(crate) fn print(grammar: &Grammar, tables: &Tables) -> String {
    let mut text = String::new();
    for (id, production) in grammar.productions.iter().enumerate() {
        let (left, right) =
            (&grammar.symbols[production.left].name, Xpg(grammar).right_side(production));
        let _ = writeln!(text, "({}) {left} -> {right}", id + 1);
    }
    for (name, table) in [("Forward", &tables.forward), ("Backward", &tables.backward)] {
        let _ = writeln!(text, "\n{name} table, {} states", table.reachable);
        let lines: Vec<_> =
            (0..table.reachable).flat_map(|state| lines(grammar, table, state)).collect();
        let header = ["state", "next", "action and goto"].map(String::from);
        let width = lines.iter().map(|line| line[1].chars().count()).max().unwrap_or(0);
        for [label, next, actions] in std::iter::once(&header).chain(&lines) {
            let _ = writeln!(text, "{label:<7} {next:<width$}  {actions}");
        }
    }
    text
}

pub(crate) fn lines(grammar: &Grammar, table: &Table, state: StateId) -> Vec<[String; 3]> {
    let rows = &table.states[state].rows;
    let line = |(index, row): (usize, &Row)| {
        let label =
            if rows.len() == 1 { state.to_string() } else { format!("{state}.{}", index + 1) };
        let actions = match row {
            Row::Scan(scan) => {
                scan.actions.iter().map(|a| action(grammar, a)).collect::<Vec<_>>().join("; ")
            }
            Row::Reduce(production) => format!("r{}", production + 1),
            Row::Accept => "accept".to_owned(),
        };
        [label, next(grammar, state, row), actions]
    };
    rows.iter().enumerate().map(line).collect()
}

/// A sub-row's entry in the `next` column.
pub(super) fn next(grammar: &Grammar, state: StateId, row: &Row) -> String {
    let Row::Scan(Scan { drivers, expects, repeat, .. }) = row else {
        return if matches!(row, Row::Accept) { "(end, EOI)" } else { "-" }.to_owned();
    };
    let driver = match drivers.as_slice() {
        [] if state == 0 => "start".to_owned(),
        [] => "any".to_owned(),
        drivers => constraints(grammar, drivers),
    };
    format!("({driver}, {}{})", grammar.symbols[*expects].name, repeat.mark())
}

fn action(grammar: &Grammar, action: &Action) -> String {
    let symbol = &grammar.symbols[action.symbol];
    let verb = match action.target {
        Target::Collect(_) => "collect, then ",
        Target::Push(_) if symbol.class == SymbolClass::NonTerminal => "",
        Target::Push(_) => "sh",
    };
    let testers = constraints(grammar, &action.testers);
    let space = if testers.is_empty() { "" } else { " " };
    format!("{}{space}{testers}: {verb}{}", symbol.name, action.target.state())
}

pub(crate) fn constraints(grammar: &Grammar, constraints: &[Constraint]) -> String {
    let one = |constraint: &Constraint| {
        let relation = &grammar.relations[constraint.relation];
        let name = if relation.meaning == Meaning::Link { "" } else { &relation.name };
        let not = if constraint.negated { "!" } else { "" };
        let back =
            if constraint.back > 0 { format!("(-{})", constraint.back) } else { String::new() };
        format!("{not}{name}{}_{}{back}", constraint.from + 1, constraint.to + 1)
    };
    constraints.iter().map(one).collect::<Vec<_>>().join(" & ")
}
