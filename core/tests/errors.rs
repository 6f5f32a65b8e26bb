//! What errors say, which symbols turn black, and what the first fix is.

use diagrammar_core::{Colour, Diagram, Edit, Session, Severity, Verdict};
use diagrammar_testkit::{Form, Oracle, load, shipped, sketch};

fn open(language: &str, text: &str) -> Session {
    Session::new(shipped(language), sketch(language, text)).unwrap()
}

fn black(session: &Session) -> Vec<&str> {
    let diagram = session.diagram();
    let ids = diagram.nodes().map(|node| &*node.id).chain(diagram.edges().map(|edge| &*edge.id));
    ids.filter(|id| session.colour(id) == Some(Colour::Black)).collect()
}

/// Each error, after `…` if it is only unfinished and `!` if it is wrong.
fn errors(session: &Session) -> Vec<String> {
    let errors = session.problems().iter().filter(|problem| problem.severity == Severity::Error);
    errors
        .map(|error| format!("{} {}", if error.unfinished { "…" } else { "!" }, error.message))
        .collect()
}

#[track_caller]
fn check(language: &str, text: &str, expected_black: &[&str], expected: &[&str], first_fix: &str) {
    let mut session = open(language, text);
    assert_eq!(session.verdict(), Verdict::Rejected);
    assert_eq!(errors(&session), expected);
    assert_eq!(black(&session), expected_black);
    let fix = session.fixes(0).into_iter().next().expect("a fix");
    assert_eq!(fix.title, first_fix);
    session.apply(&fix.edits).unwrap();
    assert!(errors(&session).len() < expected.len(), "{:?}", errors(&session));
}

#[test]
fn editors_2005_figure_5b_a_loose_edge() {
    // The one process gives and does not take, so what takes from it is likelier of another kind.
    for language in ["papers/dfd", "dfd"] {
        let message = "… The flow from \"p\" has a loose end.";
        check(language, "process:p flow:p>?", &["p>?"], &[message], "Add a store at the loose end");
    }
}

#[test]
fn editors_2005_figure_5d_an_extra_store() {
    // The printed grammar lets a flow join any two nodes. In `dfd`, the process lacks an input.
    let cases = [
        ("papers/dfd", ["e", "s"], "has nothing attached to it"),
        ("dfd", ["s", "p"], "is not connected to the rest of the diagram"),
    ];
    for (language, [from, to], complaint) in cases {
        let message = &format!("… The store \"s\" {complaint}.");
        check(
            language,
            "process:p entity:e store:s flow:p>e",
            &["s"],
            &[message],
            &format!("Draw a flow from {from:?} to {to:?}"),
        );
    }
}

#[test]
fn editors_2005_figure_7_two_unconnected_composite_states() {
    let mut session = open(
        "statechart",
        "initial:i,j/On,k/NotOn state:NotOn,Standby/NotOn,Off/NotOn,On,High/On,Low/On,Mute/On,Eco/On \
         transition:i>NotOn,k>Standby,Standby>Off,j>High,High>Low,Low>Mute,Mute>Eco",
    );
    assert_eq!(
        errors(&session),
        ["… The initial state \"i\" is not connected to the rest of the statechart."]
    );
    assert_eq!(session.readings(), ["j", "i"]);
    assert_eq!(
        black(&session),
        ["i", "k", "NotOn", "Standby", "Off", "i>NotOn", "k>Standby", "Standby>Off"]
    );

    // Starting from a symbol of the smaller one, as the paper does from High, swaps the colours.
    session.apply(&[Edit::Pin(Some("Off".into()))]).unwrap();
    assert_eq!(
        errors(&session),
        ["… The state \"On\" is not connected to the rest of the statechart."]
    );
    assert_eq!(
        (session.colour("NotOn"), session.colour("High")),
        (Some(Colour::Blue), Some(Colour::Black))
    );
}

/// His second error is two texts in one circle. A label is one text, so the nodes here hold their
/// texts as symbols, as his do.
#[test]
fn tuovinen_figure_5_9_three_errors_and_the_fourth_that_his_parser_missed() {
    let language = load(
        r#"language lettered-tree "Binary tree" { description "Example 4.1."; }
        relations { link(AttachPoint, AttachPoint); contains(Area, Area) : inside(Area, Area); }
        terminals {
            circle(Area, AttachPoint:2) { container; port parent in; port children out; }
            text(Area);
            branch(AttachPoint:2) { edge; plural "branches"; }
        }
        non-terminals { Tree(AttachPoint); Node(AttachPoint:2); }
        rules {
            tiepoint root, below; link down, a, b; contains holds;
            Tree(root) -> Node(root, down)
                | Node(root, down) branch(down, a) Tree(a)
                | Node(root, down) branch(down, a) Tree(a) branch(down, b) Tree(b);
            Node(root, below) -> circle(holds, root, below:down) text(holds)
                where one text(holds), at most 2 branch(down, _);
        }"#,
    );
    let diagram = sketch(
        "lettered-tree",
        "circle:a,left,bc,d,e,last text:A/a,B/bc,C/bc,D/d,E/e branch:a>left,a>bc,bc>d,bc>e,bc>last",
    );
    let mut session = Session::new(language, diagram).unwrap();
    assert_eq!(
        errors(&session),
        [
            "… The circle \"left\" holds no text. It needs exactly one.",
            "! The circle \"bc\" holds two texts. It needs exactly one.",
            "! The circle \"bc\" has three outgoing branches. It may have at most two.",
            "… The circle \"last\" holds no text. It needs exactly one.",
        ]
    );
    assert_eq!(black(&session), ["C", "bc>last"]);
    assert_eq!(session.fixes(0)[0].title, "Add a text inside the circle \"left\"");
}

#[test]
fn a_flow_between_two_stores() {
    let mut diagram = sketch("dfd", "process:p store:a,b flow:p>a,a>b");
    let mut flow = diagram.edge("a>b").unwrap().clone();
    flow.label = "order".into();
    diagram.apply(&[Edit::put(flow)]).unwrap();
    let mut session = Session::new(shipped("dfd"), diagram).unwrap();
    assert_eq!(
        errors(&session),
        ["! The flow \"order\" joins two stores. A flow needs a process at one end."]
    );
    assert_eq!(black(&session), ["a>b"]);
    let titles: Vec<String> = session.fixes(0).into_iter().map(|fix| fix.title).collect();
    assert_eq!(titles.first().unwrap(), "Turn the store \"a\" into a process");
    assert!(titles.last().unwrap().starts_with("Delete"), "{titles:?}");
}

#[test]
fn an_automaton_with_no_initial_state_is_a_fragment() {
    for language in ["automaton", "papers/std"] {
        let mut session = open(language, "state:a,b transition:a>b,b>a");
        assert_eq!(black(&session), [""; 0]);
        assert!(
            errors(&session)[0].starts_with("… There is no initial state"),
            "{:?}",
            errors(&session)
        );
        let first = session.prompts(None).remove(0);
        assert_eq!((&*first.node, first.required), ("initial", true));
    }
}

#[test]
fn a_second_initial_state() {
    check(
        "automaton",
        "initial:a state:b initial:c transition:a>b,b>c",
        &["c", "b>c"],
        &["! The initial state \"c\" is one too many. An automaton has exactly one initial state."],
        // That also answers the warning that there is no final state.
        "Turn the initial state \"c\" into a final state",
    );
}

#[test]
fn a_reversed_arrow_has_one_fix_for_both_its_errors() {
    let mut session = open("flowchart", "start:s action:a,b end:e arrow:s>a,b>a,b>e");
    assert_eq!(errors(&session).len(), 2);
    let fix = session.fixes(0).remove(0);
    assert_eq!(fix.title, "Reverse the arrow from \"b\" to \"a\"");
    session.apply(&fix.edits).unwrap();
    assert_eq!(session.verdict(), Verdict::Accepted);
}

#[test]
fn a_jump_into_a_loop_is_blamed_on_one_arrow() {
    let session = open(
        "structured-flowchart",
        "start:s decision:d,w action:a,b,c end:e arrow:s>d,d>w,d>c,w>a,a>b,b>w,w>e,c>b",
    );
    assert_eq!(black(&session), ["c>b"]);
    assert_eq!(errors(&session).len(), 1);
}

#[test]
fn a_node_of_the_wrong_kind_is_one_error_however_many_edges_it_has() {
    check(
        "petri",
        "place:a,b,c,t arc:a>t,b>t,t>c",
        &["a>t", "b>t", "t>c"],
        &[
            "! The place \"t\" does not go with three of its arcs. An arc joins a place and a transition.",
        ],
        "Turn the place \"t\" into a transition",
    );
}

#[test]
fn a_missing_node_is_put_back_in_one_fix() {
    check(
        "structured-flowchart",
        "start:s action:a,b end:e arrow:a>e,b>e",
        &["s"],
        &[
            "… The start \"s\" has no outgoing arrow. The start leads to exactly one step.",
            "… The action \"a\" has no incoming arrow. Every step follows another.",
            "… The action \"b\" has no incoming arrow. Every step follows another.",
        ],
        "Add a decision joined to \"s\", \"a\" and \"b\"",
    );
}

#[test]
fn an_empty_diagram_is_rejected_and_prompts_for_an_opening() {
    for (language, openers) in [
        ("dfd", &["process"][..]),
        ("automaton", &["initial", "initial-final"]),
        ("flowchart", &["start"]),
    ] {
        let mut session = Session::new(shipped(language), Diagram::new(language)).unwrap();
        assert_eq!(errors(&session), ["… Nothing is drawn yet."]);
        assert_eq!(
            session.prompts(None).iter().map(|prompt| &prompt.node).collect::<Vec<_>>(),
            openers
        );
    }
}

#[test]
fn a_half_drawn_diagram_has_nothing_wrong() {
    for oracle in diagrammar_testkit::ORACLES.iter().filter(|oracle| !oracle.edges.is_empty()) {
        for seed in 0..200 {
            let whole = oracle.generate(Form::Random, 8 + seed as usize % 60, seed);
            let mut random = diagrammar_testkit::Rng::with_seed(seed);
            let edges: Vec<&str> = whole.edges().map(|edge| &*edge.id).collect();
            let undrawn = (0..=seed % 4)
                .filter_map(|_| random.choice(&edges))
                .map(|id| Edit::Remove((*id).to_owned()));
            let mut session = Session::new(shipped(oracle.name), whole.clone()).unwrap();
            session.apply(&undrawn.collect::<Vec<_>>()).unwrap();
            let wrong: Vec<String> =
                errors(&session).into_iter().filter(|error| error.starts_with('!')).collect();
            assert_eq!(wrong, [""; 0], "{} seed {seed}", oracle.name);
        }
    }
}

#[test]
fn every_fix_removes_its_error_and_adds_none() {
    for oracle in diagrammar_testkit::ORACLES {
        for seed in 0..40 {
            let mut session =
                Session::new(shipped(oracle.name), oracle.nearly_valid(24, seed)).unwrap();
            let before = errors(&session);
            for (index, error) in before.iter().enumerate().take(2) {
                for fix in session.fixes(index) {
                    let undo = session.apply(&fix.edits).unwrap();
                    let (after, place) =
                        (errors(&session), format!("{} seed {seed}: {}", oracle.name, fix.title));
                    let count =
                        |list: &[String]| list.iter().filter(|other| *other == error).count();
                    assert!(
                        count(&after) < count(&before) && after.len() < before.len(),
                        "{place}\n{before:#?}\n{after:#?}"
                    );
                    assert_eq!(
                        session.verdict() == Verdict::Accepted,
                        oracle.accepts(session.diagram()),
                        "{place}"
                    );
                    session.apply(&undo).unwrap();
                }
            }
        }
    }
}

#[test]
fn two_readings_are_reported_only_where_the_language_cares() {
    let text = |setting: &str| {
        format!(
            r#"language chain "Chain" {{ description "Links in a row."; {setting} }}
            relations {{ link(AttachPoint, AttachPoint); }}
            terminals {{ ring(AttachPoint:2) {{ port left in; port right out; }} }}
            non-terminals {{ Chain; Run(AttachPoint:2); }}
            rules {{
                tiepoint x, y; link l;
                Chain -> Run(_, _);
                Run(x, y) -> ring(x, y) | Run(x, l) Run(l, y);
            }}"#
        )
    };
    let problems = |setting: &str, drawing: &str| {
        let session = Session::new(load(&text(setting)), sketch("chain", drawing)).unwrap();
        assert_eq!(session.verdict(), Verdict::Accepted);
        session.problems().iter().map(|problem| problem.message.clone()).collect::<Vec<_>>()
    };
    let three = "ring:a,b,c wire:a>b,b>c";
    assert_eq!(
        problems("unambiguous;", three),
        ["The part around the ring \"a\" can be read in two different ways."]
    );
    assert_eq!(problems("unambiguous;", "ring:a,b wire:a>b"), [""; 0]);
    assert_eq!(problems("", three), [""; 0]);
}

#[test]
fn children_are_read_from_left_to_right() {
    let mut diagram = Oracle::of("tree").unwrap().generate(Form::Star, 7, 0);
    let children: Vec<String> =
        diagram.edges().map(|edge| edge.to.node().unwrap().to_owned()).collect();
    for (index, id) in children.iter().enumerate() {
        let mut node = diagram.node(id).unwrap().clone();
        node.position.as_mut().unwrap().x = -100.0 * index as f64;
        diagram.apply(&[Edit::put(node)]).unwrap();
    }
    let mut expected: Vec<String> =
        diagram.edges().map(|edge| format!("branch {:?}", edge.id)).collect();
    expected.reverse();
    assert!(expected.len() > 1);
    let tree = Session::new(shipped("tree"), diagram).unwrap().parse_tree().unwrap();
    assert_eq!(
        tree.lines().map(str::trim).filter(|line| line.starts_with("branch")).collect::<Vec<_>>(),
        expected
    );
}

#[test]
fn a_false_claim_to_be_order_free_does_not_reject_a_small_sentence() {
    let language = load(
        r#"language pair "Pair" { description "Two dots in different roles."; order-free; }
        relations { link(AttachPoint, AttachPoint); }
        terminals { dot(AttachPoint); }
        non-terminals { Pair; Left(AttachPoint); Right(AttachPoint); }
        rules { tiepoint x; link l; Pair -> Left(l) Right(l); Left(x) -> dot(x); Right(x) -> dot(x); }"#,
    );
    let session = Session::new(language, sketch("pair", "dot:a,b wire:a>b")).unwrap();
    assert_eq!(session.verdict(), Verdict::Accepted);
}

#[test]
fn a_bad_edge_is_not_mended_by_deleting_a_sound_node() {
    let mut session = open("dfd", "process:p store:s flow:p>s,s>?");
    let titles: Vec<String> = session.fixes(0).into_iter().map(|fix| fix.title).collect();
    assert_eq!(
        titles,
        [
            "Attach the loose end to the process \"p\"",
            "Add a process at the loose end",
            "Delete the flow from \"s\""
        ]
    );
}

#[test]
fn a_missing_opening_is_added_in_front() {
    let titles: Vec<String> =
        open("automaton", "state:a").fixes(0).into_iter().map(|fix| fix.title).collect();
    assert!(
        titles.contains(&"Add an initial state that leads to the state \"a\"".to_owned()),
        "{titles:?}"
    );
}

#[test]
fn a_pinned_symbol_stays_in_the_main_reading() {
    let mut session = open("automaton", "initial:a state:b initial:c transition:a>b,b>c");
    session.apply(&[Edit::Pin(Some("c".into()))]).unwrap();
    assert_eq!(black(&session), ["a", "a>b"]);
}

#[test]
fn a_stub_that_cannot_be_reached_is_black() {
    let session = open("flowchart", "start:s action:a,x end:e arrow:s>a,a>e,x>a");
    assert_eq!(errors(&session), ["… The action \"x\" cannot be reached from the start."]);
    assert_eq!(black(&session), ["x", "x>a"]);
    // A start that is drawn last does not blacken the chart that it has yet to join.
    assert_eq!(black(&open("flowchart", "action:a end:e start:s arrow:a>e")), ["s"]);
}
