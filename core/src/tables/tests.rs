//! The published tables, JSETs and IJSETs.

use std::collections::{BTreeMap, BTreeSet};

use super::build::{Row, StateId, Table};
use super::joints::{Joint, ijset, jset};
use super::print::{constraints, next};
use crate::Language;
use crate::grammar::{Grammar, Place};

fn paper(name: &str) -> Language {
    Language::load(diagrammar_languages::source(name).unwrap(), &|_| None).unwrap()
}

/// A sub-row: its `next` entry or its reduction, and its (symbol, testers) cells with their states.
type SubRow = (String, BTreeMap<(String, String), StateId>);

/// Reads lines such as `4 (1_1, EDGE) EDGE[!1_2]:5 EDGE[1_2]:6` and `4 r1`.
fn printed(text: &str) -> BTreeMap<StateId, Vec<SubRow>> {
    let mut states: BTreeMap<StateId, Vec<SubRow>> = BTreeMap::new();
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (state, rest) = line.split_once(' ').unwrap();
        let split = rest.rfind(')').map_or(rest.len(), |end| end + 1);
        let cells = rest[split..].split_whitespace().map(|cell| {
            let (key, target) = cell.split_once(':').unwrap();
            let (symbol, testers) = key.trim_end_matches(']').split_once('[').unwrap_or((key, ""));
            ((symbol.to_owned(), testers.to_owned()), target.parse().unwrap())
        });
        states
            .entry(state.parse().unwrap())
            .or_default()
            .push((rest[..split].to_owned(), cells.collect()));
    }
    states
}

fn built(grammar: &Grammar, table: &Table, state: StateId) -> Vec<SubRow> {
    let sub_row = |row: &Row| match row {
        Row::Reduce(production) => (format!("r{}", production + 1), BTreeMap::new()),
        Row::Accept => (next(grammar, state, row), BTreeMap::new()),
        Row::Scan(scan) => {
            let cells = scan.actions.iter().map(|action| {
                let key = (
                    grammar.symbols[action.symbol].name.clone(),
                    constraints(grammar, &action.testers),
                );
                (key, action.target.state())
            });
            (next(grammar, state, row), cells.collect())
        }
    };
    table.states[state].rows.iter().map(sub_row).collect()
}

/// Compares cell by cell and in sub-row order, pairing the states as it goes.
/// Returns the built state for each printed one.
fn assert_same(grammar: &Grammar, table: &Table, text: &str) -> BTreeMap<StateId, StateId> {
    let printed = printed(text);
    assert_eq!(table.reachable, printed.len(), "the number of states");
    let mut pairs = BTreeMap::from([(0, 0)]);
    let mut pending = vec![0];
    while let Some(state) = pending.pop() {
        let (theirs, ours) = (&printed[&state], built(grammar, table, pairs[&state]));
        let outline = |rows: &[SubRow]| -> Vec<(String, Vec<(String, String)>)> {
            rows.iter().map(|row| (row.0.clone(), row.1.keys().cloned().collect())).collect()
        };
        assert_eq!(outline(&ours), outline(theirs), "printed state {state}");
        let targets = |rows: &[SubRow]| -> Vec<StateId> {
            rows.iter().flat_map(|row| row.1.values().copied()).collect()
        };
        for (their, our) in targets(theirs).into_iter().zip(targets(&ours)) {
            match pairs.insert(their, our) {
                None => pending.push(their),
                Some(known) => assert_eq!(known, our, "printed state {their}, from {state}"),
            }
        }
    }
    assert_eq!(pairs.values().collect::<BTreeSet<_>>().len(), printed.len(), "states pair off");
    pairs
}

#[test]
fn positional_figure_5_9() {
    // The print has SP for (start, DFL) and ANY for (end, EOI), and a superscript for (-1).
    let language = paper("papers/dataflow");
    assert_same(
        language.grammar(),
        &language.tables().forward,
        "0 (start, DFL) arg:2 op:3 mux:4 DFL:1
         1 (end, EOI)
         2 r1
         3 (1_1, DFL) arg:2 op:3 mux:4 DFL:5
         4 (1_1, DFL) arg:2 op:3 mux:4 DFL:6
         5 (2_1(-1), DFL) arg:2 op:3 mux:4 DFL:7
         6 (2_1(-1), DFL) arg:2 op:3 mux:4 DFL:8
         7 r2
         8 (3_1(-2), IF) test:10 IF:9
         9 r3
         10 (1_1, DFL) arg:2 op:3 mux:4 DFL:11
         11 (2_1(-1), DFL) arg:2 op:3 mux:4 DFL:12
         12 r4",
    );
}

#[test]
fn editors_2003_figure_6() {
    let language = paper("papers/std");
    assert_same(
        language.grammar(),
        &language.tables().forward,
        "0 (start, StateTD) NODEI:2 NODEIF:3 StateTD:1 Graph:4
         1 (end, EOI)
         2 r2
         3 r3
         4 (1_1, EDGE) EDGE[!1_2]:5 EDGE[1_2]:6
         4 (1_2, EDGE) EDGE[!1_1]:7
         4 (any, PLACEHOLD) PLACEHOLD:8
         4 r1
         5 (2_1, Node) NODEF:11 NODEG:10 PLACEHOLD:12 Node:9
         6 r5
         7 (1_1, Node) NODEF:11 NODEG:10 PLACEHOLD:12 Node:13
         8 r7
         9 r4
         10 r8
         11 r9
         12 r10
         13 r6",
    );
}

#[test]
fn editors_2003_figure_7() {
    // In states 5, 12 and 14 the print repeats the tester of the goto on Graph in the six shifts
    // and in the goto on Node. The tester is about the Graph's attribute, which those symbols
    // need not have: a Node that opens production 4' passes nothing on to it. So the construction
    // keeps it on the goto on Graph alone.
    let opening = "NODEI:2 NODEIF:3 NODEF:10 NODEG:9 EDGE:5 PLACEHOLD:7 Node:11";
    let language = paper("papers/std");
    assert_same(
        language.grammar(),
        &language.tables().backward,
        &format!(
            "0 (start, StateTD) {opening} StateTD:1 Graph:4
             1 (end, EOI)
             2 r2
             3 r3
             4 r1
             5 (1_1, Graph) {opening} Graph[2_1]:6
             6 r5
             7 (any, Graph) {opening} Graph:8
             7 r10
             8 r7
             9 r8
             10 r9
             11 (1_2, EDGE) EDGE:12
             11 (1_1, EDGE) EDGE:14
             12 (1_1, Graph) {opening} Graph[!2_1]:13
             13 r4
             14 (2_1, Graph) {opening} Graph[!1_1]:15
             15 r6"
        ),
    );
}

const FIGURE_4: &str = "0 (start, DataFD) PROCESS:2 DataFD:1
    1 (1_1, EDGE) EDGE[!1_2]:3
    1 (1_2, EDGE) EDGE[!1_1]:4
    1 (any, PLACEHOLD) PLACEHOLD:5
    1 (end, EOI)
    2 r1
    3 (2_1, Node) PROCESS:11 STORE:10 ENTITY:12 PLACEHOLD:13 Node:6
    4 (1_1, Node) PROCESS:11 STORE:10 ENTITY:12 PLACEHOLD:13 Node:7
    5 r4
    6 (1_1, EDGE) EDGE[!1_2]:8
    6 (1_2, EDGE) EDGE[!1_1]:9
    6 r2
    7 (1_1, EDGE) EDGE[!1_2]:8
    7 (1_2, EDGE) EDGE[!1_1]:9
    7 r3
    8 r5
    9 r6
    10 r7
    11 r8
    12 r9
    13 r10";

#[test]
fn editors_2005_figure_4() {
    let language = paper("papers/dfd");
    assert_same(language.grammar(), &language.tables().forward, FIGURE_4);
}

/// A joint in the paper's notation, with `_` before an attribute that is before the dot.
fn spell(grammar: &Grammar, production: usize, dot: usize, joint: Joint) -> String {
    let port = |(symbol, attribute): (usize, usize)| {
        format!("{}{}", attribute + 1, grammar.symbols[symbol].name)
    };
    let at = |place: Place| {
        let mark = if place.part < dot { "_" } else { "" };
        format!("{mark}{}", port(grammar.productions[production].attribute_at(place)))
    };
    match joint {
        Joint::Link(a, _, b) => format!("({}, {})", at(a), at(b)),
        Joint::Remote(a, _, b) => format!("({}, {})", at(a), port(b)),
        Joint::Tie(outer, inner) => format!("({} = {})", port(outer), at(inner)),
    }
}

#[test]
fn editors_2005_jsets() {
    let language = paper("papers/dfd");
    let grammar = language.grammar();
    let of = |number: usize| -> Vec<String> {
        jset(grammar, number - 1)
            .into_iter()
            .map(|joint| spell(grammar, number - 1, 0, joint))
            .collect()
    };
    assert_eq!(
        of(2),
        ["(1DataFD, 1EDGE)", "(2EDGE, 1Node)", "(1DataFD = 1DataFD)", "(1PLACEHOLD = 1Node)"]
    );
    // The paper lists only the link. The tie-point follows from its definition 4.1.
    assert_eq!(of(5), ["(1Node, 1EDGE)", "(1Node = 1Node)"]);
}

#[test]
fn editors_2005_ijsets_and_prompts() {
    let language = paper("papers/dfd");
    let (grammar, tables) = (language.grammar(), language.tables());
    let states = assert_same(grammar, &tables.forward, FIGURE_4);
    let of = |state: StateId| -> BTreeSet<String> {
        let joints = ijset(grammar, &tables.forward, states[&state]).into_iter();
        joints.map(|(item, joint)| spell(grammar, item.production, item.dot, joint)).collect()
    };
    // Figure 8, whose state 1 is state 2 of Figure 4.
    for joint in
        ["(1DataFD = 1PROCESS)", "(1DataFD, 1EDGE)", "(2EDGE, 1Node)", "(1DataFD = 1DataFD)"]
    {
        assert!(of(0).contains(joint), "{joint}");
    }
    assert_eq!(Vec::from_iter(of(2)), ["(1DataFD = _1PROCESS)"]);
    // Figure 10, whose state 4 is state 1 of Figure 4: the links from the marked DataFD.
    let marked: Vec<String> = of(1).into_iter().filter(|joint| joint.starts_with("(_")).collect();
    assert_eq!(marked, ["(_1DataFD, 1EDGE)", "(_1DataFD, 2EDGE)"]);

    let symbol =
        |name: &str| grammar.symbols.iter().position(|symbol| symbol.name == name).unwrap();
    let link = grammar.relations.iter().position(|relation| relation.name == "link").unwrap();
    assert_eq!(
        tables.joints.related((symbol("PROCESS"), 0), link),
        [(symbol("EDGE"), 0), (symbol("EDGE"), 1)]
    );
}

#[test]
fn conflicts_of_the_state_transition_grammar() {
    let conflicts = paper("papers/std").conflicts();
    let count = |text: &str| conflicts.iter().filter(|line| line.contains(text)).count();
    // Editors 2003 names the choices in state 4. The two shifts on an EDGE exclude each other.
    assert_eq!(
        count("positional conflict between (1_1, EDGE) and (1_2, EDGE) and (any, PLACEHOLD)"),
        1
    );
    assert_eq!((count("shift-reduce"), count("shift-shift"), count("reduce-reduce")), (1, 0, 0));
    assert_eq!(count("run-time conflict"), 3, "{conflicts:#?}");
    assert_eq!(count("run-time conflict: (2_1, Node)"), 0, "an edge's end is on one node");
}
