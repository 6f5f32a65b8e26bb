//! Textbook grammars with no promise decide large diagrams, and the papers' reuse their forests.

use diagrammar_core::{
    Colour, Diagram, Edge, Edit, End, Language, Node, Point, Session, Symbol, Verdict,
};
use diagrammar_testkit::{Fault, Form, Oracle, PAPERS, Rng, edit_steps, paper, shipped, sketch};

use crate::drawn::Drawn;
use crate::{coloured, plain, promised};

fn turned(node: &Node, kind: &str) -> Edit {
    let mut node = node.clone();
    node.kind = kind.to_owned();
    Edit::put(node)
}

/// Leads an edge elsewhere, swaps the heads of two, changes a node's kind, or deletes an edge.
fn slip(diagram: &Diagram, random: &mut Rng) -> Vec<Edit> {
    let (nodes, edges): (Vec<&Node>, Vec<&Edge>) =
        (diagram.nodes().collect(), diagram.edges().collect());
    let [node, other] = [0; 2].map(|_| *random.choice(&nodes).unwrap());
    let [Some(&edge), Some(&second)] = [0; 2].map(|_| random.choice(&edges)) else {
        return vec![turned(node, &other.kind)];
    };
    let led = |edge: &Edge, to: &End| {
        Edit::put(Edge::new(&edge.id, &edge.kind, edge.from.clone(), to.clone()))
    };
    match random.usize(..4) {
        0 => vec![led(edge, &End::at(&node.id))],
        1 => vec![led(edge, &second.to), led(second, &edge.to)],
        2 => vec![turned(node, &other.kind)],
        _ => vec![Edit::Remove(edge.id.clone())],
    }
}

fn textbook(size: usize, seed: u64) -> [(Language, Diagram); 6] {
    let drawn = || Drawn::new(seed);
    [
        (plain("network"), drawn().network(size, 40)),
        (plain("workflow"), drawn().workflow(size, 30, 4)),
        (plain("palindrome"), drawn().palindrome(size, 50)),
        (plain("palindrome"), drawn().palindrome(size, 1)),
        (plain("fractions"), drawn().formula(size, 40)),
        (plain("fractions"), drawn().formula(size, 0)),
    ]
}

/// Accepts the diagram, and decides it after each of some slips. Gives how many were rejected.
fn decides(language: &Language, diagram: &Diagram, slips: usize) -> usize {
    let mut random = Rng::with_seed(5);
    let session = Session::new(language.clone(), diagram.clone()).unwrap();
    assert_eq!(session.verdict(), Verdict::Accepted, "{}", language.name());
    let is_rejected = |_: &usize| {
        let (mut broken, edits) = (diagram.clone(), slip(diagram, &mut random));
        broken.apply(&edits).unwrap();
        let session = Session::new(language.clone(), broken).unwrap();
        assert_ne!(session.verdict(), Verdict::Undecided, "{}: {edits:?}", language.name());
        assert!(session.steps() < 1_200_000 + 180 * diagram.len() as u64, "{}", session.steps());
        session.verdict() == Verdict::Rejected
    };
    (0..slips).filter(is_rejected).count()
}

#[test]
fn valid_and_broken_diagrams_of_500_symbols_are_decided() {
    for (language, diagram) in (0..2).flat_map(|seed| textbook(500, seed)) {
        assert!(decides(&language, &diagram, 6) > 0, "{}", language.name());
    }
}

#[test]
fn sequences_and_sets_of_10000_symbols_are_decided() {
    let drawn = || Drawn::new(1);
    for (name, diagram, slips) in [
        ("network", drawn().network(10_000, 0), 4),
        ("network", drawn().network(10_000, 100), 4),
        ("workflow", drawn().workflow(10_000, 0, 2), 4),
        ("workflow", drawn().workflow(10_000, 30, 4), 4),
        ("workflow", drawn().blocks(10_000), 4),
        ("workflow", drawn().workflow(10_000, 100, 3_000), 4),
    ] {
        decides(&plain(name), &diagram, slips);
    }
}

#[test]
fn the_promise_changes_no_verdict() {
    let drawn = || Drawn::new(2);
    for (name, diagram) in [
        ("network", drawn().network(500, 40)),
        ("workflow", drawn().blocks(3_000)),
        ("palindrome", drawn().palindrome(3_000, 50)),
        ("fractions", drawn().formula(500, 40)),
    ] {
        assert_eq!(decides(&promised(name), &diagram, 4), decides(&plain(name), &diagram, 4));
    }
    // The second is past the budget, which must not make it an error.
    for size in [2_000, 3_000] {
        let verdict =
            |language| Session::new(language, drawn().network(size, 40)).unwrap().verdict();
        assert_eq!(verdict(promised("network")), verdict(plain("network")), "{size}");
    }
}

#[test]
fn one_wrong_bead_or_gateway_leaves_the_rest_blue() {
    for (name, diagram, kinds) in [
        ("palindrome", Drawn::new(1).palindrome(500, 50), ["a", "b"]),
        ("workflow", Drawn::new(1).workflow(3_000, 30, 3), ["and-join", "xor-join"]),
    ] {
        let node = diagram.nodes().find(|node| node.kind == kinds[0]).unwrap().clone();
        let mut session = Session::new(plain(name), diagram).unwrap();
        session.apply(&[turned(&node, kinds[1])]).unwrap();
        let [problem] = session.problems() else { panic!("{:?}", session.problems()) };
        assert!(problem.symbols.contains(&node.id), "{problem:?}");
        assert!(coloured(&session, Colour::Black).len() <= 5, "{name}");
        let fix = session.fixes(0).remove(0);
        session.apply(&fix.edits).unwrap();
        assert_eq!(session.verdict(), Verdict::Accepted, "{}", fix.title);
    }
}

#[test]
fn a_jump_is_told_beside_another_error_at_any_size() {
    let oracle = Oracle::of("structured-flowchart").unwrap();
    let (mut random, mut jumps, mut told) = (Rng::with_seed(1), 0, 0);
    for size in [600, 3_000] {
        let valid = oracle.generate(Form::Random, size, 1);
        let slips: Vec<_> =
            oracle.mutations(&valid, [Fault::RetargetedEdge; 40], &mut random).collect();
        let mut session = Session::new(shipped(oracle.name), valid).unwrap();
        for slip in slips {
            let undo = session.apply(&slip.edits).unwrap();
            if session.problems().iter().any(|it| it.code == "structure") {
                let stray = session.apply(&[Edit::put(Node::new("stray", "action"))]).unwrap();
                jumps += 1;
                told += usize::from(session.problems().iter().any(|it| it.code == "structure"));
                session.apply(&stray).unwrap();
            }
            session.apply(&undo).unwrap();
        }
    }
    assert!(jumps >= 15 && told * 5 >= jumps * 4, "{told} of {jumps}");
}

#[test]
fn incremental_equals_fresh() {
    let papers = |seed| PAPERS.map(|name| (shipped(name), paper(name, Form::Random, 40, seed)));
    for seed in 0..4 {
        for (language, diagram) in textbook(40, seed).into_iter().chain(papers(seed)) {
            let (mut random, mut history) = (Rng::with_seed(seed), Vec::<Vec<Edit>>::new());
            let mut session = Session::new(language.clone(), diagram).unwrap();
            for _ in 0..16 {
                match history.pop_if(|_| random.usize(..3) > 0) {
                    Some(undo) => drop(session.apply(&undo).unwrap()),
                    None => {
                        history.push(session.apply(&slip(session.diagram(), &mut random)).unwrap())
                    }
                }
                let saved = session.diagram().to_json();
                let mut fresh =
                    Session::new(language.clone(), Diagram::from_json(&saved).unwrap()).unwrap();
                let report = |it: &Session| {
                    (it.verdict(), coloured(it, Colour::Blue), it.problems().to_vec())
                };
                assert_eq!(report(&session), report(&fresh), "{}\n{saved}", language.name());
                if random.usize(..4) == 0 {
                    assert_eq!(session.parse_tree(), fresh.parse_tree(), "{saved}");
                }
            }
        }
    }
}

#[test]
fn an_edit_in_the_papers_grammars_takes_a_tenth_of_a_first_parse() {
    for name in PAPERS {
        // Each edit of a star is at its hub, all of whose edges are read again.
        for form in [Form::Random, Form::Chain, Form::Dense, Form::Nest] {
            let [fresh, edit] = edit_steps(name, paper(name, form, 10_000, 1), 21);
            assert!(10 * edit <= fresh, "{name} {form:?}: {edit} of {fresh}");
        }
    }
}

/// Branches are taken two at a time, and the fork and the join are put back for the next.
#[test]
fn wide_forks_are_accepted() {
    let (forks, branches) = (0..10, 0..30);
    let list = |name: &str| forks.clone().map(|at| format!("{name}{at}")).collect::<Vec<_>>();
    let (mut steps, mut wires) = (Vec::new(), vec!["s>f0".to_owned(), "j9>e".to_owned()]);
    for (fork, branch) in forks.clone().flat_map(|at| branches.clone().map(move |it| (at, it))) {
        let step = format!("a{fork}x{branch}");
        wires.extend([format!("f{fork}>{step}"), format!("{step}>j{fork}")]);
        steps.push(step);
    }
    wires.extend((0..9).map(|at| format!("j{at}>f{}", at + 1)));
    let [forks, joins, steps, wires] = [list("f"), list("j"), steps, wires].map(|it| it.join(","));
    let text = format!("start:s end:e fork:{forks} join:{joins} assign:{steps} wire:{wires}");
    decides(&shipped("papers/process-flow"), &sketch("", &text), 0);
}

/// A function is not closed while there are statements below it.
#[test]
fn many_functions_are_accepted() {
    let mut random = Rng::with_seed(1);
    let mut symbols: Vec<Symbol> = (0..2_000)
        .map(|at: u32| {
            let mut node = Node::new(
                format!("n{at}"),
                if at.is_multiple_of(10) { "function_name" } else { "statement" },
            );
            node.position =
                Some(Point { x: f64::from(at / 10 * 400), y: f64::from(at % 10 * 100) });
            node.into()
        })
        .collect();
    random.shuffle(&mut symbols);
    decides(&shipped("papers/functions"), &Diagram::from_symbols("", symbols).unwrap(), 0);
}
