//! Automata agree with a regular-expression library.

use diagrammar_core::{Diagram, Edge, End, Node, Symbol};
use diagrammar_run::Automaton;
use fastrand::Rng;
use regex_lite::Regex;

use crate::diagram;

/// Each label, with what it reads as a regular expression.
const LABELS: [(&str, &str); 9] = [
    ("a", "a"),
    ("b", "b"),
    ("c", "c"),
    ("a,b", "[ab]"),
    ("b, c", "[bc]"),
    ("", ""),
    ("λ", ""),
    ("ε,a", "a?"),
    ("ab", "ab"),
];

/// A random automaton, and the expression that eliminating its states gives.
fn random_automaton(random: &mut Rng) -> (Diagram, Option<String>) {
    let count = random.usize(1..5);
    let (start, end) = (count, count + 1);
    let mut paths: Vec<Vec<Option<String>>> = vec![vec![None; count + 2]; count + 2];
    let add = |path: &mut Option<String>, more: &str| {
        *path = Some(
            path.as_ref().map_or_else(|| format!("(?:{more})"), |old| format!("(?:{old}|{more})")),
        );
    };
    add(&mut paths[start][0], "");
    let mut symbols: Vec<Symbol> = Vec::new();
    for (state, row) in paths.iter_mut().enumerate().take(count) {
        let accepting = random.bool();
        let kind = [["state", "final"], ["initial", "initial-final"]][usize::from(state == 0)]
            [usize::from(accepting)];
        symbols.push(Node::new(state.to_string(), kind).into());
        if accepting {
            add(&mut row[end], "");
        }
    }
    for number in 0..random.usize(..3 * count) {
        let (from, to, (label, reads)) =
            (random.usize(..count), random.usize(..count), LABELS[random.usize(..LABELS.len())]);
        let mut edge = Edge::new(
            format!("e{number}"),
            "transition",
            End::at(from.to_string()),
            End::at(to.to_string()),
        );
        label.clone_into(&mut edge.label);
        symbols.push(edge.into());
        add(&mut paths[from][to], reads);
    }
    for gone in 0..count {
        let repeat = paths[gone][gone].as_ref().map(|path| format!("{path}*")).unwrap_or_default();
        for (from, to) in
            (gone + 1..count + 2).flat_map(|from| (gone + 1..count + 2).map(move |to| (from, to)))
        {
            if let (Some(there), Some(onward)) =
                (paths[from][gone].clone(), paths[gone][to].clone())
            {
                add(&mut paths[from][to], &format!("{there}{repeat}{onward}"));
            }
        }
    }
    (Diagram::from_symbols("automaton", symbols).unwrap(), paths[start][end].take())
}

#[test]
fn random_automata_accept_what_their_expressions_match() {
    let mut random = Rng::with_seed(9);
    let mut verdicts = [0, 0];
    for _ in 0..400 {
        let (diagram, expression) = random_automaton(&mut random);
        let automaton = Automaton::new(&diagram);
        let regex = expression.map(|expression| Regex::new(&format!("^{expression}$")).unwrap());
        for _ in 0..40 {
            let word: String = (0..random.usize(..6)).map(|_| random.char('a'..='c')).collect();
            let expected = regex.as_ref().is_some_and(|regex| regex.is_match(&word));
            assert_eq!(automaton.accepts(&word), expected, "{word:?}\n{}", diagram.to_json());
            verdicts[usize::from(expected)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 2_000), "{verdicts:?}");
}

#[test]
fn a_trace_has_the_active_states_after_each_symbol() {
    let text = "digraph { node [shape=circle]; p -> p [label=\"é,b\"]; p -> q [label=é]; q -> r; r [shape=doublecircle] }";
    let automaton = Automaton::new(&diagram(text));
    let stages = |word| {
        automaton
            .trace(word)
            .iter()
            .map(|stage| (stage.read, stage.states.join("")))
            .collect::<Vec<_>>()
    };
    assert_eq!(stages("éb"), [(0, "p".into()), (2, "pqr".into()), (3, "p".into())]);
    assert_eq!(stages("xb"), [(0, "p".into())]);
    assert!(!automaton.accepts("b é"));
}

#[test]
fn long_symbols_may_be_set_apart() {
    let text = "digraph { shut [shape=doublecircle]; shut -> open [label=coin]; open -> shut [label=push] }";
    let automaton = Automaton::new(&diagram(text));
    assert!(
        ["coinpush", "coin push", " coin, push ", "", "ε"]
            .iter()
            .all(|word| automaton.accepts(word))
    );
    assert!(["coin", "co in push", "push"].iter().all(|word| !automaton.accepts(word)));
}
