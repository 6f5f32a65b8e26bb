//! On small unfinished diagrams, a step is prompted exactly if a sentence can be made after it.

mod finish;
mod structured;

use std::collections::BTreeSet;

use diagrammar_core::{Diagram, Direction, Edge, Edit, End, Node, Session};
use diagrammar_testkit::{Form, ORACLES, Oracle, Rng, shipped, sketch};

use finish::{can_finish, labelled};

type Step = (Option<String>, String, String);

fn prompted(session: &mut Session, id: Option<&str>) -> Vec<Step> {
    session
        .prompts(id)
        .into_iter()
        .map(|p| (p.edge, p.direction.name().to_owned(), p.node))
        .collect()
}

/// Every way to draw one node at a symbol, with the edits that do it.
fn steps(oracle: &Oracle, diagram: &Diagram, at: &Node) -> Vec<(Step, Vec<Edit>)> {
    let mut steps = Vec::new();
    for &kind in oracle.nodes {
        let node = labelled(diagram, kind, at.parent.clone());
        for &edge in oracle.edges {
            for (direction, ends) in [("out", [&at.id, &node.id]), ("in", [&node.id, &at.id])] {
                let link =
                    Edge::new(diagram.unused_id("e"), edge, End::at(ends[0]), End::at(ends[1]));
                let step = (Some(edge.to_owned()), direction.to_owned(), kind.to_owned());
                steps.push((step, vec![Edit::put(node.clone()), Edit::put(link)]));
            }
        }
    }
    steps
}

/// A small valid diagram without up to two of its edges, and so with no fault but being unfinished.
fn unfinished(oracle: &Oracle, seed: u64) -> Option<Diagram> {
    let mut random = Rng::with_seed(seed);
    let mut diagram = oracle.generate(Form::Random, random.usize(1..=7), seed);
    let notes = diagram.nodes().filter(|node| node.kind == "note");
    diagram.apply(&notes.map(|note| Edit::Remove(note.id.clone())).collect::<Vec<_>>()).unwrap();
    for _ in 0..seed % 3 {
        let edge = random.choice(diagram.edges().map(|edge| edge.id.clone()).collect::<Vec<_>>());
        diagram.apply(&Vec::from_iter(edge.map(Edit::Remove))).unwrap();
    }
    (diagram.nodes().count() <= 4).then_some(diagram)
}

fn shown(diagram: &Diagram) -> String {
    let nodes = diagram.nodes().map(|node| format!("{}:{}", node.kind, node.id));
    let edges = diagram
        .edges()
        .map(|edge| format!("{}>{}", edge.from.node().unwrap(), edge.to.node().unwrap()));
    nodes.chain(edges).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_step_is_prompted_exactly_if_it_can_be_finished() {
    let mut misses = Vec::new();
    for mut oracle in ORACLES.iter().copied().filter(|oracle| !oracle.edges.is_empty()) {
        oracle.frame = None;
        let mut checked = 0;
        for (seed, diagram) in
            (0..60).filter_map(|seed| Some((seed, unfinished(&oracle, seed)?))).take(12)
        {
            let mut session = Session::new(shipped(oracle.name), diagram.clone()).unwrap();
            for node in diagram.nodes() {
                let offered: BTreeSet<Step> =
                    prompted(&mut session, Some(&node.id)).into_iter().collect();
                for (step, edits) in steps(&oracle, &diagram, node) {
                    let mut after = diagram.clone();
                    after.apply(&edits).unwrap();
                    let can_finish = can_finish(&oracle, after);
                    checked += 1;
                    if can_finish != offered.contains(&step) {
                        misses.push(format!(
                            "{} seed {seed} at {} {step:?}: can finish {can_finish}: {}",
                            oracle.name,
                            node.id,
                            shown(&diagram)
                        ));
                    }
                }
            }
        }
        assert!(checked >= 40, "{}: only {checked} steps", oracle.name);
    }
    assert!(misses.is_empty(), "{} misses\n{}", misses.len(), misses.join("\n"));
}

#[test]
fn taking_prompts_never_makes_anything_wrong() {
    for oracle in ORACLES {
        for seed in 0..20 {
            let mut random = Rng::with_seed(seed);
            let mut session =
                Session::new(shipped(oracle.name), Diagram::new(oracle.name)).unwrap();
            for _ in 0..4 {
                let at = random.choice(
                    session.diagram().nodes().map(|node| node.id.clone()).collect::<Vec<_>>(),
                );
                if let Some(prompt) = random.choice(session.prompts(at.as_deref())) {
                    session.apply(&prompt.edits).unwrap();
                }
                let wrong = session
                    .problems()
                    .iter()
                    .find(|p| p.severity == diagrammar_core::Severity::Error && !p.unfinished);
                assert_eq!(
                    wrong,
                    None,
                    "{} seed {seed}\n{}",
                    oracle.name,
                    session.diagram().to_json()
                );
            }
        }
    }
}

fn at(language: &str, text: &str, id: &str) -> Vec<String> {
    let mut session = Session::new(shipped(language), sketch(language, text)).unwrap();
    let prompts = session.prompts(Some(id)).into_iter();
    prompts
        .map(|p| format!("{}{} {}", if p.required { "!" } else { "" }, p.direction.name(), p.node))
        .collect()
}

#[test]
fn editors_2005_on_a_process_the_prompts_are_both_ends_of_an_edge() {
    let expected =
        ["out process", "out store", "out entity", "in process", "in store", "in entity"];
    assert_eq!(at("papers/dfd", "process:p entity:e flow:p>e", "p"), expected);
    assert_eq!(at("dfd", "process:p entity:e flow:p>e", "p"), expected);
}

#[test]
fn a_prompt_reaches_through_the_edge_to_what_may_stand_at_its_far_end() {
    assert_eq!(at("dfd", "process:p store:s flow:p>s", "s"), ["out process", "in process"]);
    assert_eq!(at("petri", "place:p", "p"), ["out transition", "in transition"]);
}

#[test]
fn what_is_required_comes_first() {
    assert_eq!(
        at("automaton", "state:a", "a")[..4],
        ["!out initial", "!out initial-final", "!in initial", "!in initial-final"]
    );
    assert_eq!(
        at("flowchart", "start:s action:a arrow:s>a", "a")[..4],
        ["!out action", "!out decision", "!out io", "!out end"]
    );
}

#[test]
fn what_meets_two_lacks_comes_before_what_meets_one() {
    assert_eq!(
        at("structured-flowchart", "start:s action:a arrow:s>a", "a")[..2],
        ["!out end", "!out action"]
    );
}

#[test]
fn containers_and_stacked_boxes_are_prompted_by_relation() {
    let inside = at("statechart", "initial:i state:a transition:i>a", "a");
    assert!(
        inside.contains(&"inside region".to_owned())
            && inside.contains(&"inside history".to_owned()),
        "{inside:?}"
    );

    let name = "nassi-shneiderman";
    let mut session = Session::new(shipped(name), Diagram::new(name)).unwrap();
    let mut take = |at: Option<String>, direction: Direction, kind: &str| {
        let prompts = session.prompts(at.as_deref());
        let prompt = prompts.iter().find(|p| p.direction == direction && p.node == kind);
        session.apply(&prompt.unwrap_or_else(|| panic!("no {kind} in {prompts:?}")).edits).unwrap();
        (session.diagram().nodes().last().map(|node| node.id.clone()), session.verdict().name())
    };
    let (first, verdict) = take(None, Direction::Free, "statement");
    assert_eq!(verdict, "accepted");
    let (choice, verdict) = take(first, Direction::Spatial("below".into()), "if");
    assert_eq!(verdict, "rejected");
    take(choice.clone(), Direction::Inside, "branch");
    let (branch, verdict) = take(choice, Direction::Inside, "branch");
    assert_eq!(verdict, "accepted");
    assert_eq!(take(branch, Direction::Inside, "statement").1, "accepted");
}

#[test]
fn an_edge_is_allowed_where_it_makes_nothing_wrong() {
    let mut session =
        Session::new(shipped("dfd"), sketch("dfd", "process:p store:a,b flow:p>a,a>b")).unwrap();
    let mut allows =
        |id: &str, to: &str| session.allows(&Edge::new(id, "flow", End::at("a"), End::at(to)));
    assert_eq!([allows("new", "p"), allows("new", "b"), allows("new", "a")], [true, false, false]);
    assert_eq!([allows("a>b", "p"), allows("a>b", "b")], [true, false]);
}
