use super::Warnings;
use super::report::LISTED;
use crate::diagram::{Diagram, Edge, Edit, End, Node, Point, Symbol};
use crate::grammar::{Grammar, analyse};

const ALL_CHECKS: &str = r#"
    relations { link(AttachPoint, AttachPoint); }
    terminals {
        source(AttachPoint); box(AttachPoint) { container; compartments name, rest; } sink(AttachPoint);
        arrow(AttachPoint:2) { edge; } base(AttachPoint:2) { edge; } lane { frame; }
    }
    non-terminals { All; }
    rules { All -> box(*) {source, box, sink}(*)* {arrow, base}(*, *)*; }
    text { Yes -> caseless "yes"; No -> caseless "no"; Word -> letter*; }
    warnings {
        info arrow deterministic split "," "clash at {symbol}";
        warning sink exists "no sink";
        warning source needs outgoing arrow matching Yes and outgoing arrow matching No or incoming base "{symbol} lacks";
        warning arrow from source labelled "{symbol} is bare";
        warning {sink, base} matches Word "not a word: {label}";
        warning sink reachable from source by arrow "{symbol} is cut off";
        warning box reachable from source by arrow entering source "{symbol} is never active";
        warning base acyclic "{symbol} is in a cycle";
        warning box unique per container "{symbol} is twice";
        warning {sink, arrow} unique "{symbol} again";
        warning #lone sink not matching Word outside box needs 2 to 3 incoming base or no incoming base
            given some source and at most 3 box "{symbol} is lone";
        warning base matching Yes touches sink "{symbol} has no sink";
    }
"#;

fn grammar() -> Grammar {
    analyse(ALL_CHECKS, &|_| None).grammar.unwrap()
}

fn node(id: &str, kind: &str, label: &str, parent: Option<&str>) -> Symbol {
    Node { label: label.into(), parent: parent.map(Into::into), ..Node::new(id, kind) }.into()
}

fn edge(id: &str, kind: &str, label: &str, from: &str, to: &str) -> Symbol {
    Edge { label: label.into(), ..Edge::new(id, kind, End::at(from), End::at(to)) }.into()
}

fn found(symbols: Vec<Symbol>) -> Vec<String> {
    let warnings = Warnings::new(&grammar(), &Diagram::from_symbols("", symbols).unwrap());
    warnings.problems().map(|it| format!("{}: {}", it.symbols.join(" "), it.message)).collect()
}

#[test]
fn a_diagram_that_is_not_begun_has_no_warning() {
    assert!(found(vec![node("n", "note", "", None), node("l", "lane", "", None)]).is_empty());
}

#[test]
fn checks_on_edges_and_labels() {
    let found = found(vec![
        node("s", "source", "Go {label}", None),
        node("a", "sink", "A", None),
        node("b", "sink", "{symbol}", None),
        node("c", "sink", "A", None),
        edge("1", "arrow", "YES", "s", "a"),
        edge("2", "arrow", "x, YES", "s", "b"),
        edge("3", "arrow", " ", "s", "b"),
    ]);
    assert_eq!(
        found,
        [
            r#"s: The source "Go {label}" lacks"#,
            r#"3: The arrow from "Go {label}" to "{symbol}" is bare"#,
            "b: not a word: {symbol}",
            r#"c: The sink "A" is cut off"#,
            r#"c a: The sink "A" again"#,
            r#"s 1 2: clash at the source "Go {label}""#,
        ]
    );
}

#[test]
fn checks_on_cycles_and_containers() {
    let found = found(vec![
        node("top", "source", "", None),
        node("a", "box", "A", None),
        node("lane", "lane", "", Some("a")),
        node("inner", "source", "", Some("lane")),
        node("b", "box", "B\n--\nx", Some("lane")),
        node("c", "box", "B\n--\ny", Some("a")),
        node("d", "box", "B", None),
        edge("1", "arrow", "p", "top", "a"),
        edge("2", "arrow", "q", "inner", "b"),
        edge("3", "base", "", "top", "inner"),
        edge("4", "base", "", "inner", "top"),
        edge("5", "base", "", "inner", "d"),
        edge("6", "base", "", "d", "d"),
    ]);
    assert_eq!(
        found,
        [
            ": no sink",
            r#"c: The box "B" is never active"#,
            r#"d: The box "B" is never active"#,
            "top inner 3 4: The source is in a cycle",
            r#"d 6: The box "B" is in a cycle"#,
            r#"c b: The box "B" is twice"#,
        ]
    );
}

#[test]
fn checks_on_some_of_a_kind() {
    let symbols = vec![
        node("box", "box", "", None),
        node("lane", "lane", "", Some("box")),
        node("in", "sink", "1", Some("lane")),
        node("out", "sink", "2", None),
        node("word", "sink", "word", None),
        edge("1", "base", "yes", "box", "in"),
        edge("2", "base", "", "box", "out"),
        edge("3", "base", "no", "box", "word"),
        edge("4", "base", "yes", "box", "lane"),
    ];
    let ours = |mut found: Vec<String>| {
        found.retain(|line| line.ends_with("lone") || line.ends_with("has no sink"));
        found
    };
    assert_eq!(ours(found(symbols.clone())), [r#"4: The base "yes" has no sink"#]);
    let begun = ours(found([symbols, vec![node("s", "source", "", None)]].concat()));
    assert_eq!(begun, [r#"out: The sink "2" is lone"#, r#"4: The base "yes" has no sink"#]);
}

#[test]
fn a_long_list_is_folded_and_still_names_every_symbol() {
    let sinks = (0..LISTED + 5).map(|n| node(&n.to_string(), "sink", &format!("x{n}"), None));
    let found = found(sinks.collect());
    assert_eq!(found.len(), LISTED);
    assert_eq!(
        found[LISTED - 1],
        "99 100 101 102 103 104: not a word: x99 The same goes for 5 more."
    );
}

fn random_edit(random: &mut fastrand::Rng) -> Edit {
    let label = *random.choice(&["", "yes", "no", "a", "a,b", "b", "a\n--\nb"]).unwrap();
    let mut id = || format!("n{}", random.usize(..8));
    let (first, second, third) = (id(), id(), id());
    match random.usize(..10) {
        0 => Edit::Remove(first),
        1 | 2 => Edit::Remove(format!("e{}", random.usize(..10))),
        3..=5 => {
            let kind = random.choice(["source", "box", "box", "sink", "lane", "note"]).unwrap();
            Edit::Put(node(&first, kind, label, random.bool().then_some(&*second)))
        }
        _ => {
            let kind = random.choice(["arrow", "arrow", "base"]).unwrap();
            let to =
                if random.usize(..8) == 0 { End::Loose(Point::default()) } else { End::at(third) };
            let edge = Edge::new(format!("e{}", random.usize(..10)), kind, End::at(second), to);
            Edit::put(Edge { label: label.into(), two_way: random.usize(..8) == 0, ..edge })
        }
    }
}

#[test]
fn updating_gives_what_a_fresh_run_on_the_saved_diagram_does() {
    let grammar = grammar();
    let mut reported = 0;
    for seed in 0..60 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut diagram = Diagram::new("");
        let mut warnings = Warnings::new(&grammar, &diagram);
        for step in 0..200 {
            let edits: Vec<Edit> =
                (0..random.usize(1..3)).map(|_| random_edit(&mut random)).collect();
            let mut touched = Vec::new();
            if diagram.apply_tracked(&edits, &mut touched).is_err() {
                continue;
            }
            warnings.update(&grammar, &diagram, &touched);
            let saved = diagram
                .nodes()
                .cloned()
                .map(Symbol::from)
                .chain(diagram.edges().cloned().map(Symbol::from));
            let fresh = Warnings::new(&grammar, &Diagram::from_symbols("", saved).unwrap());
            let fresh: Vec<_> = fresh.problems().cloned().collect();
            assert_eq!(
                Vec::from_iter(warnings.problems().cloned()),
                fresh,
                "seed {seed}, step {step}"
            );
            reported += fresh.len();
        }
    }
    assert!(reported > 10_000);
}
