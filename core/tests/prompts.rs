//! On small unfinished diagrams, a step is prompted exactly if a sentence can be made after it.
//!
//! What can be finished is decided here by a search over the independent predicates, and never by
//! the parser.

use std::collections::BTreeSet;

use diagrammar_core::{Diagram, Direction, Edge, Edit, End, Node, Session};
use diagrammar_testkit::{Form, ORACLES, Oracle, Rng, shipped, sketch};

type Step = (Option<String>, String, String);

fn prompted(session: &mut Session, id: Option<&str>) -> Vec<Step> {
    session
        .prompts(id)
        .into_iter()
        .map(|p| (p.edge, p.direction.name().to_owned(), p.node))
        .collect()
}

fn labelled(diagram: &Diagram, kind: &str, parent: Option<String>) -> Node {
    let mut node = Node::new(diagram.unused_id("n"), kind);
    (node.label, node.parent) = ("new".to_owned(), parent);
    node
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

/// The fewest and most edges that may leave a kind, and the most that may enter it. They only
/// guide the search: the predicate has the last word.
fn degrees(language: &str, kind: &str) -> (usize, usize, usize) {
    const ANY: usize = 9;
    match (language, kind) {
        ("statechart", "initial") | (_, "start") => (1, 1, 0),
        (_, "end") => (0, 0, ANY),
        ("statechart", "choice" | "fork") | ("flowchart", "decision") => (2, ANY, ANY),
        ("statechart", "join") | (_, "action" | "io") => (1, 1, ANY),
        ("structured-flowchart", "decision") => (2, 2, ANY),
        ("tree", _) => (0, ANY, 1),
        ("binary-tree", _) => (0, 2, 1),
        _ => (0, ANY, ANY),
    }
}

fn add_node(diagram: &mut Diagram, kind: &str) -> String {
    let node = labelled(diagram, kind, None);
    let id = node.id.clone();
    diagram.apply(&[Edit::put(node)]).unwrap();
    id
}

/// Returns what undoes it.
fn add_edge(oracle: &Oracle, diagram: &mut Diagram, from: &str, to: &str) -> Vec<Edit> {
    let edge = Edge::new(
        format!("{from}>{to} {}", diagram.len()),
        oracle.edges[0],
        End::at(from),
        End::at(to),
    );
    diagram.apply(&[Edit::put(edge)]).unwrap()
}

fn outgoing<'a>(diagram: &'a Diagram, id: &'a str) -> impl Iterator<Item = &'a str> {
    diagram
        .edges_at(id)
        .filter(move |edge| edge.from.node() == Some(id))
        .filter_map(|edge| edge.to.node())
}

fn incoming(diagram: &Diagram, id: &str) -> usize {
    diagram.edges_at(id).filter(|edge| edge.to.node() == Some(id)).count()
}

fn can_finish(oracle: &Oracle, mut diagram: Diagram) -> bool {
    match oracle.name {
        // No rule reaches beyond one edge, so nothing that is added mends anything.
        "petri" | "class" | "graph" => oracle.accepts(&diagram),
        "dfd" => with_hub(oracle, &mut diagram, "process"),
        "automaton" | "statechart" => with_hub(oracle, &mut diagram, "state"),
        "tree" | "binary-tree" => {
            let roots: Vec<String> = diagram
                .nodes()
                .filter(|n| incoming(&diagram, &n.id) == 0)
                .map(|n| n.id.clone())
                .collect();
            roots.into_iter().reduce(|a, b| {
                let parent = add_node(&mut diagram, "node");
                add_edge(oracle, &mut diagram, &parent, &a);
                add_edge(oracle, &mut diagram, &parent, &b);
                parent
            });
            oracle.accepts(&diagram)
        }
        _ => {
            for kind in ["start", "end"] {
                if diagram.nodes().all(|node| node.kind != kind)
                    && (kind == "start" || oracle.name != "flowchart")
                {
                    add_node(&mut diagram, kind);
                }
            }
            let extras: [&[&str]; 6] = [
                &[],
                &["action"],
                &["decision"],
                &["action", "action"],
                &["decision", "action"],
                &["decision", "decision"],
            ];
            extras.into_iter().any(|kinds| {
                let mut diagram = diagram.clone();
                kinds.iter().for_each(|kind| drop(add_node(&mut diagram, kind)));
                wire(oracle, &mut diagram)
            })
        }
    }
}

/// One new node can meet every lack in these languages, so if it fails then anything would.
fn with_hub(oracle: &Oracle, diagram: &mut Diagram, kind: &str) -> bool {
    if kind == "state"
        && !diagram.nodes().any(|node| node.kind.starts_with("initial") && node.parent.is_none())
    {
        add_node(diagram, "initial");
    }
    let nodes: Vec<Node> = diagram.nodes().cloned().collect();
    let hub = add_node(diagram, kind);
    for node in nodes.iter().filter(|node| node.kind != "region") {
        let (least, _, most_in) = degrees(oracle.name, &node.kind);
        for _ in outgoing(diagram, &node.id).count()..least {
            add_edge(oracle, diagram, &node.id, &hub);
        }
        for _ in 0..most_in.min(2) {
            add_edge(oracle, diagram, &hub, &node.id);
        }
    }
    oracle.accepts(diagram)
}

/// Tries every way to draw arrows. Since all of a flowchart is reached from its start, they can
/// be drawn in an order in which each leaves a node that is reached already.
fn wire(oracle: &Oracle, diagram: &mut Diagram) -> bool {
    let nodes: Vec<Node> = diagram.nodes().cloned().collect();
    let limits = |node: &Node| degrees(oracle.name, &node.kind);
    let room = |node: &Node| limits(node).1.checked_sub(outgoing(diagram, &node.id).count());
    let mut reached: Vec<&str> =
        nodes.iter().filter(|node| node.kind == "start").map(|node| &*node.id).collect();
    if reached.len() > 1
        || nodes
            .iter()
            .any(|node| room(node).is_none() || incoming(diagram, &node.id) > limits(node).2)
    {
        return false;
    }
    for _ in &nodes {
        reached = nodes
            .iter()
            .map(|node| &*node.id)
            .filter(|id| {
                reached.iter().any(|from| from == id || outgoing(diagram, from).any(|to| to == *id))
            })
            .collect();
    }
    let (open, unreached): (Vec<&Node>, Vec<&Node>) =
        nodes.iter().partition(|node| reached.contains(&&*node.id));
    let needy = open.iter().find(|node| outgoing(diagram, &node.id).count() < limits(node).0);
    let (tail, heads) = match (needy, open.iter().find(|node| room(node) > Some(0))) {
        (Some(tail), _) => (tail, nodes.iter().collect()),
        (None, Some(tail)) if !unreached.is_empty() => (tail, unreached),
        _ => return oracle.accepts(diagram),
    };
    heads.into_iter().any(|head| {
        let undo = add_edge(oracle, diagram, &tail.id, &head.id);
        let is_sentence = wire(oracle, diagram);
        diagram.apply(&undo).unwrap();
        is_sentence
    })
}

/// A small valid diagram without up to two of its edges, and so with no fault but being unfinished.
fn unfinished(oracle: &Oracle, seed: u64) -> Option<Diagram> {
    let mut random = Rng::with_seed(seed);
    let mut diagram = oracle.generate(Form::Random, random.usize(1..=7), seed);
    for _ in 0..seed % 3 {
        let edge = random.choice(diagram.edges().map(|edge| edge.id.clone()).collect::<Vec<_>>());
        diagram.apply(&Vec::from_iter(edge.map(Edit::Remove))).unwrap();
    }
    (diagram.nodes().count() <= 4).then_some(diagram)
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
                            "{} seed {seed} at {} {step:?}: can finish {can_finish}\n{}",
                            oracle.name,
                            node.id,
                            diagram.to_json()
                        ));
                    }
                }
            }
        }
        assert!(checked >= 40, "{}: only {checked} steps", oracle.name);
    }
    assert!(
        misses.is_empty(),
        "{} misses\n{}",
        misses.len(),
        misses[..misses.len().min(6)].join("\n")
    );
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
