//! The parsing tables, state by state, with their items, conflicts and IJSETs.

use serde::{Deserialize, Serialize};

use crate::Language;
use crate::grammar::{Grammar, Place, Xpg};
use crate::tables::{Dotted, Joint, Table, conflicts_in, ijset, lines};

/// The most items and joints in all. Past it, states list only their sub-rows.
const DETAIL: usize = 100_000;

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct TablesView {
    pub productions: Vec<ProductionView>,
    /// Each state at its number.
    pub forward: Vec<StateView>,
    pub backward: Vec<StateView>,
    /// As `diagrammar grammar` reports them, with those that only a diagram can cause.
    pub conflicts: Vec<String>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct ProductionView {
    pub left: String,
    /// In XPG notation.
    pub right: String,
    /// The line of the language file, from 1.
    pub line: usize,
    pub description: String,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct StateView {
    /// Whether only a parser that starts in the middle of a production gets here.
    pub resumed: bool,
    pub items: Vec<String>,
    pub rows: Vec<RowView>,
    pub conflicts: Vec<String>,
    /// Links and tie-points. A `*` marks what has been read. Only in the forward table.
    pub ijset: Vec<String>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct RowView {
    pub label: String,
    pub next: String,
    pub actions: String,
}

/// The tables of a language's grammar and of its reverse.
pub fn tables(language: &Language) -> TablesView {
    let (grammar, tables) = (language.grammar(), language.tables());
    let productions = grammar.productions.iter().map(|production| ProductionView {
        left: grammar.symbols[production.left].name.clone(),
        right: Xpg(grammar).right_side(production),
        line: production.line,
        description: production.description.clone(),
    });
    TablesView {
        productions: productions.collect(),
        forward: states(grammar, &tables.forward, false),
        backward: states(grammar, &tables.backward, true),
        conflicts: language.conflicts(),
    }
}

fn states(grammar: &Grammar, table: &Table, is_reversed: bool) -> Vec<StateView> {
    let mut detail = 0;
    let mut view = |id: usize| {
        let state = &table.states[id];
        let resumed = id >= table.reachable;
        let (mut items, mut joints) = (Vec::new(), Vec::new());
        if detail < DETAIL {
            items.extend(state.kernel.iter().map(|&item| dotted(grammar, item, is_reversed)));
            if !is_reversed {
                let members = ijset(grammar, table, id).into_iter();
                joints.extend(members.map(|(item, it)| joint(grammar, item, it)));
            }
            detail += items.len() + joints.len();
        }
        let rows = lines(grammar, table, id).into_iter();
        StateView {
            resumed,
            items,
            rows: rows.map(|[label, next, actions]| RowView { label, next, actions }).collect(),
            conflicts: if resumed { Vec::new() } else { conflicts_in(grammar, id, &state.rows) },
            ijset: joints,
        }
    };
    (0..table.states.len()).map(&mut view).collect()
}

/// Such as `Block → Test arrow • Block arrow`.
pub(super) fn dotted(grammar: &Grammar, item: Dotted, is_reversed: bool) -> String {
    let name = |symbol: usize| grammar.symbols[symbol].name.as_str();
    let (left, mut words) = match grammar.productions.get(item.production) {
        Some(production) => {
            let parts = production.parts.iter();
            let words = parts.map(|part| format!("{}{}", name(part.symbol), part.repeat.mark()));
            (name(production.left).to_owned(), words.collect())
        }
        None => (format!("{}′", name(grammar.start)), vec![name(grammar.start).to_owned()]),
    };
    if is_reversed {
        words.reverse();
    }
    words.insert(item.dot.min(words.len()), "•".to_owned());
    format!("{left} → {}", words.join(" "))
}

/// Such as `(2) *PROCESS[1] link EDGE[1]`, or for a tie-point `(2) DFD[1] = *PROCESS[1]`.
fn joint(grammar: &Grammar, item: Dotted, joint: Joint) -> String {
    let port = |(symbol, attribute): (usize, usize)| {
        format!("{}[{}]", grammar.symbols[symbol].name, attribute + 1)
    };
    let place = |place: Place| {
        let mark = if place.part < item.dot { "*" } else { "" };
        format!("{mark}{}", port(grammar.productions[item.production].attribute_at(place)))
    };
    let relation = |id: usize| &grammar.relations[id].name;
    let text = match joint {
        Joint::Link(a, by, b) => format!("{} {} {}", place(a), relation(by), place(b)),
        Joint::Remote(a, by, b) => format!("{} {} any {}", place(a), relation(by), port(b)),
        Joint::Tie(outer, inner) => format!("{} = {}", port(outer), place(inner)),
    };
    format!("({}) {text}", item.production + 1)
}
