//! The parser's steps grow in proportion to the diagram, broken or not.

use diagrammar_core::{Colour, Diagram, Edge, Edit, End, Node, Session, Symbol, Verdict};
use diagrammar_testkit::{Fault, Form, ORACLES, Oracle, Rng, load, shipped, sketch};

/// A random connected automaton with twice as many transitions as states.
fn automaton(states: usize) -> Diagram {
    let mut random = Rng::with_seed(7);
    let name = |state: usize| format!("q{state}");
    let mut symbols: Vec<Symbol> = (0..states)
        .map(|state| Node::new(name(state), if state == 0 { "initial" } else { "state" }).into())
        .collect();
    for index in 1..=2 * states {
        let (from, to) = if index < states {
            (random.usize(..index), index)
        } else {
            (random.usize(..states), random.usize(..states))
        };
        symbols.push(
            Edge::new(format!("t{index}"), "transition", End::at(name(from)), End::at(name(to)))
                .into(),
        );
    }
    Diagram::from_symbols("automaton", symbols).unwrap()
}

#[test]
fn a_stray_state_is_rejected_in_linear_steps() {
    for language in ["automaton", "papers/std"] {
        let steps = |states: usize| {
            let mut diagram = automaton(states);
            diagram.apply(&[Edit::put(Node::new("stray", "state"))]).unwrap();
            let session = Session::new(shipped(language), diagram).unwrap();
            assert_eq!(session.verdict(), Verdict::Rejected);
            assert_eq!(
                (session.colour("q1"), session.colour("stray")),
                (Some(Colour::Blue), Some(Colour::Black))
            );
            session.steps()
        };
        let (small, large) = (steps(200), steps(2_000));
        assert!(small <= 601 * 20 && large <= small * 12, "{language}: {small} then {large}");
    }
}

#[test]
fn other_slips_in_the_papers_automaton_are_no_costlier() {
    let slips = [
        Edit::put(Node::new("q77", "initial")),
        Edit::put(Node::new("q0", "state")),
        Edit::put(Edge::new("t5", "transition", End::at("q1"), End::Loose(Default::default()))),
    ];
    for slip in slips {
        let mut session = Session::new(shipped("papers/std"), automaton(200)).unwrap();
        let valid = session.steps();
        assert_eq!(session.verdict(), Verdict::Accepted);
        session.apply(&[slip]).unwrap();
        assert_eq!(session.verdict(), Verdict::Rejected);
        assert!(session.steps() <= valid);
    }
}

#[test]
fn ten_times_the_symbols_take_at_most_twelve_times_the_steps() {
    for oracle in ORACLES {
        for form in Form::ALL {
            let per_symbol = |size: usize| {
                let session =
                    Session::new(shipped(oracle.name), oracle.generate(form, size, 1)).unwrap();
                assert_eq!(session.verdict(), Verdict::Accepted, "{} {form:?}", oracle.name);
                session.steps() as f64 / session.diagram().len() as f64
            };
            let (small, large) = (per_symbol(1_000), per_symbol(10_000));
            assert!(
                large <= 1.2 * small,
                "{} {form:?}: {small} then {large} steps a symbol",
                oracle.name
            );
        }
    }
}

#[test]
fn the_median_edit_takes_a_small_part_of_the_steps() {
    let cases = ORACLES.iter().map(|oracle| (oracle, Form::Random));
    let structured = Oracle::of("structured-flowchart").unwrap();
    for (oracle, form) in cases.chain([(structured, Form::Nest), (structured, Form::Star)]) {
        let mut session =
            Session::new(shipped(oracle.name), oracle.generate(form, 4_000, 1)).unwrap();
        let fresh = session.steps();
        let mut random = Rng::with_seed(1);
        let mut steps = Vec::new();
        for fault in Fault::ALL.into_iter().cycle().take(40) {
            let Some(mutation) = oracle.mutate(session.diagram(), fault, &mut random) else {
                continue;
            };
            let undo = session.apply(&mutation.edits).unwrap();
            steps.push(session.steps());
            session.apply(&undo).unwrap();
            steps.push(session.steps());
        }
        steps.sort_unstable();
        assert!(
            steps[steps.len() / 2] * 10 <= fresh,
            "{} {form:?}: {steps:?} of {fresh}",
            oracle.name
        );
    }
}

#[test]
fn a_step_added_deep_in_a_nest_leaves_the_constructs_around_it_standing() {
    let oracle = Oracle::of("structured-flowchart").unwrap();
    let diagram = oracle.generate(Form::Star, 10_000, 1);
    let is_from_step = |edge: &&Edge| diagram.node(edge.from.node().unwrap()).unwrap().kind == "io";
    let edges: Vec<Edge> = diagram.edges().filter(is_from_step).step_by(50).cloned().collect();
    assert!(edges.len() > 10);
    let mut session = Session::new(shipped(oracle.name), diagram).unwrap();
    for mut first in edges {
        let id = format!("after-{}", first.id);
        let second = Edge::new(format!("{id}-out"), "arrow", End::at(&id), first.to.clone());
        first.to = End::at(&id);
        let mut steps = 0;
        for edit in [Edit::put(Node::new(id, "action")), Edit::put(first), Edit::put(second)] {
            session.apply(&[edit]).unwrap();
            steps += session.steps();
        }
        assert_eq!(session.verdict(), Verdict::Accepted);
        // Most are for screening the node that all the branches meet at.
        assert!(steps < 2_000, "{steps}");
    }
}

#[test]
fn boxes_piled_on_one_spot_are_no_neighbours() {
    let pile = (0..20_000).map(|n| {
        let mut node = Node::new(format!("b{n}"), ["statement", "while"][n % 2]);
        (node.position, node.width, node.height) =
            (Some(Default::default()), Some(200.0), Some(80.0));
        Symbol::from(node)
    });
    let diagram = Diagram::from_symbols("nassi-shneiderman", pile).unwrap();
    let session = Session::new(shipped("nassi-shneiderman"), diagram).unwrap();
    assert_eq!(session.verdict(), Verdict::Rejected);
    assert_eq!(session.readings().len(), 20_000);
}

#[test]
fn a_chain_of_100_000_needs_no_call_stack() {
    let parse = || {
        let own = ["structured-flowchart", "tree", "automaton"].map(|name| (name, name));
        for (name, language) in own.into_iter().chain([("automaton", "papers/std")]) {
            let mut oracle = *Oracle::of(name).unwrap();
            oracle.frame = None;
            let session =
                Session::new(shipped(language), oracle.generate(Form::Chain, 100_000, 1)).unwrap();
            assert_eq!(session.verdict(), Verdict::Accepted, "{language}");
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(parse).unwrap().join().unwrap();
}

#[test]
fn a_costly_grammar_ends_undecided_and_names_its_production() {
    let language = load(
        "language pairs \"Pairs\" { description \"An even number of dots.\"; }
        relations { link(AttachPoint, AttachPoint); }
        terminals { dot; }
        non-terminals { Even; }
        rules {
            Even -> dot dot
                | Even dot dot;
        }",
    );
    let dots = |count: usize| {
        sketch(
            "pairs",
            &format!("dot:{}", (0..count).map(|n| format!("d{n}")).collect::<Vec<_>>().join(",")),
        )
    };
    assert_eq!(Session::new(language.clone(), dots(5)).unwrap().verdict(), Verdict::Rejected);
    assert_eq!(Session::new(language.clone(), dots(40)).unwrap().verdict(), Verdict::Accepted);
    let session = Session::new(language, dots(41)).unwrap();
    assert_eq!(session.verdict(), Verdict::Undecided);
    assert!(
        session.problems()[0].message.ends_with("the production for Even on line 7."),
        "{:?}",
        session.problems()
    );
    assert_eq!(session.colour("d0"), Some(Colour::Blue));
}

#[test]
fn a_condition_that_walks_the_whole_diagram_is_paid_for() {
    let language = load(
        "language automaton \"Far\" { description \"Each state leads to the initial one.\"; }
        relations { link(AttachPoint, AttachPoint); to(Area, Area) : from(Area, Area) = reaches by transition; }
        terminals { initial(Area, AttachPoint); state(Area, AttachPoint); transition(AttachPoint:2) { edge; } }
        non-terminals { All; Part; }
        rules {
            to t;
            All -> Part+;
            Part -> initial(_, *) | transition(*, *)
                | state(t, *) where at most 1 initial(t);
        }",
    );
    assert_eq!(Session::new(language.clone(), automaton(50)).unwrap().verdict(), Verdict::Accepted);
    let session = Session::new(language, automaton(5_000)).unwrap();
    assert_eq!(session.verdict(), Verdict::Undecided);
    assert!(
        session.problems()[0].message.ends_with("for Part on line 9."),
        "{:?}",
        session.problems()
    );
}
