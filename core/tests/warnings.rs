//! The warnings that the shipped languages declare.

use diagrammar_core::{Edit, Session, Symbol, Verdict};
use diagrammar_testkit::{Form, ORACLES, Oracle, shipped, sketch};

/// The problems of a green diagram, each as its severity and the symbol that it marks.
#[track_caller]
fn check(language: &str, text: &str, labels: &[(&str, &str)], expected: &[&str]) {
    let mut session = Session::new(shipped(language), sketch(language, text)).unwrap();
    for &(id, label) in labels {
        let mut symbol = session.diagram().get(id).unwrap().clone();
        match &mut symbol {
            Symbol::Node(node) => node.label = label.to_owned(),
            Symbol::Edge(edge) => edge.label = label.to_owned(),
        }
        session.apply(&[Edit::Put(symbol)]).unwrap();
    }
    assert_eq!(session.verdict(), Verdict::Accepted);
    let problems = session.problems().iter();
    let found = problems
        .map(|it| format!("{} {}", it.severity.name(), it.symbols.first().map_or("-", |id| id)));
    assert_eq!(found.collect::<Vec<_>>(), expected, "{labels:?}");
}

#[test]
fn dfd() {
    check("dfd", "process:p entity:e store:s flow:e>p,p>s", &[], &[]);
    check("dfd", "process:p,q flow:p>q", &[], &["warning p", "warning q"]);
}

#[test]
fn automaton() {
    let fork = "initial:i state:a final:f transition:i>a,i>f";
    let labelled = |first, second, expected| {
        check("automaton", fork, &[("i>a", first), ("i>f", second)], expected)
    };
    labelled("a,b", "c", &[]);
    labelled("a,b", "c, b", &["info i"]);
    for empty in ["", " ", "λ", "ε", "a, ε"] {
        labelled(empty, "c", &["info i>a"]);
    }
    check("automaton", fork, &[("i>a", "0"), ("i>f", "1"), ("a", "f")], &["warning f"]);
    check(
        "automaton",
        "initial:i state:a transition:a>i",
        &[("a>i", "0")],
        &["warning a", "warning -"],
    );
}

#[test]
fn statechart() {
    let nested = "initial:i,j/r state:s,t/r,u/r region:r/s transition:i>s,j>t";
    check("statechart", nested, &[], &["warning u"]);
    let plain = "initial:i state:s transition:i>s";
    for label in ["go", "[x]", "/ a[0] = 1/2", "key down [a[i] > 1] / beep", "a.b *\n[x]"] {
        check("statechart", plain, &[("i>s", label)], &[]);
    }
    for label in ["go [x", "go ]", "[x] go", "go [x] [y] / a"] {
        check("statechart", plain, &[("i>s", label)], &["warning i>s"]);
    }
    check("statechart", plain, &[("s", "Idle\nentry / a\n\n do/b\ntick [x] / c")], &[]);
    check("statechart", plain, &[("s", "Idle\nentry a")], &["warning s"]);
}

#[test]
fn flowcharts() {
    check("flowchart", "start:s action:a arrow:s>a,a>a", &[], &["warning -"]);
    let choice = "start:s decision:d action:a end:e arrow:s>d,d>a,d>e,a>e";
    check("flowchart", choice, &[("d>a", "big")], &["warning d>e"]);
    for (yes, no) in [("yes", "no"), ("No", "YES"), ("True", "false"), ("y", "N")] {
        check("structured-flowchart", choice, &[("d>a", yes), ("d>e", no)], &[]);
    }
    for (yes, no) in [("yes", ""), ("yes", "y"), ("big", "small")] {
        check("structured-flowchart", choice, &[("d>a", yes), ("d>e", no)], &["warning d"]);
    }
}

#[test]
fn class() {
    check("class", "class:a,b,c inherits:c>a,a>b,b>a", &[], &["warning a"]);
    let packaged = "package:p class:a/p,c interface:b/p";
    check("class", packaged, &[("c", "a")], &[]);
    check("class", packaged, &[("b", "a\n--\nsize: int")], &["warning b"]);
}

#[test]
fn a_well_made_chain_has_none() {
    for oracle in ORACLES.iter().filter(|oracle| !oracle.name.ends_with("dfd")) {
        let session =
            Session::new(shipped(oracle.name), oracle.generate(Form::Chain, 100, 1)).unwrap();
        assert_eq!(session.problems(), [], "{}", oracle.name);
    }
}

#[test]
fn informal_languages_take_whatever_is_attached() {
    for (strict, informal) in [
        ("flowchart", "informal-chart"),
        ("statechart", "informal-statechart"),
        ("dfd", "informal-dfd"),
    ] {
        let (oracle, language) = (Oracle::of(strict).unwrap(), shipped(informal));
        for diagram in (0..300).map(|seed| oracle.nearly_valid(20, seed)) {
            let is_drawn = |id: &str| {
                let kind = &*diagram.node(id).unwrap().kind;
                kind != "note" && Some(kind) != oracle.frame
            };
            let mut ends = diagram.edges().flat_map(|edge| [&edge.from, &edge.to]);
            let is_whole = ends.all(|end| end.node().is_some_and(is_drawn))
                && diagram.nodes().any(|node| is_drawn(&node.id));
            let verdict = Session::new(language.clone(), diagram.clone()).unwrap().verdict();
            assert_eq!(verdict == Verdict::Accepted, is_whole, "{}", diagram.to_json());
        }
    }
}
