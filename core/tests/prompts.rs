//! On small unfinished diagrams, a step is prompted exactly if a sentence can be made after it.
//!
//! What can be finished is decided here by a search over the independent predicates, and never by
//! the parser.

use std::collections::{BTreeSet, HashMap};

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

/// The most edges that may leave and enter a kind, and the fewest that must leave it. They only
/// keep the search small: the predicate has the last word.
fn degrees(language: &str, kind: &str) -> (usize, usize, usize) {
    const ANY: usize = 9;
    match (language, kind) {
        ("statechart", "initial") | (_, "start") => (1, 1, 0),
        ("statechart", "final") | (_, "end") => (0, 0, ANY),
        ("statechart", "choice" | "fork") | ("flowchart", "decision") => (2, ANY, ANY),
        ("statechart", "join") | (_, "action" | "io") => (1, 1, ANY),
        ("structured-flowchart", "decision") => (2, 2, ANY),
        ("tree", _) => (0, ANY, 1),
        ("binary-tree", _) => (0, 2, 1),
        _ => (0, ANY, ANY),
    }
}

/// The kinds of the nodes with the spare edges, and the edges.
type Position = (Vec<String>, Vec<(usize, usize)>);

struct Finisher<'a> {
    oracle: &'a Oracle,
    diagram: Diagram,
    known: HashMap<Position, bool>,
}

impl Finisher<'_> {
    /// Whether some new nodes and edges make a sentence: every choice of up to `nodes` kinds,
    /// then every way to give each node the edges that it must have, and up to two more.
    fn can_finish(&mut self, nodes: usize, from_kind: usize) -> bool {
        self.wire(2)
            || nodes > 0
                && (from_kind..self.oracle.nodes.len()).any(|index| {
                    let node = labelled(&self.diagram, self.oracle.nodes[index], None);
                    self.with(Edit::put(node), |finisher| finisher.can_finish(nodes - 1, index))
                })
    }

    fn with(&mut self, edit: Edit, look: impl FnOnce(&mut Self) -> bool) -> bool {
        let undo = self.diagram.apply(&[edit]).unwrap();
        let seen = look(self);
        self.diagram.apply(&undo).unwrap();
        seen
    }

    fn wire(&mut self, spare: usize) -> bool {
        let nodes: Vec<(String, String)> =
            self.diagram.nodes().map(|node| (node.id.clone(), node.kind.clone())).collect();
        let index = |end: &End| nodes.iter().position(|node| Some(&*node.0) == end.node()).unwrap();
        let mut edges: Vec<(usize, usize)> =
            self.diagram.edges().map(|edge| (index(&edge.from), index(&edge.to))).collect();
        edges.sort_unstable();
        let limits = |node: usize| degrees(self.oracle.name, &nodes[node].1);
        let outgoing = |node: usize| edges.iter().filter(|edge| edge.0 == node).count();
        let incoming = |node: usize| edges.iter().filter(|edge| edge.1 == node).count();
        let all = 0..nodes.len();
        let singles = |kind: &str| nodes.iter().filter(|node| node.1 == kind).count() <= 1;
        if !singles("start")
            || all
                .clone()
                .any(|node| outgoing(node) > limits(node).1 || incoming(node) > limits(node).2)
        {
            return false;
        }
        let needy = all.clone().find(|&node| outgoing(node) < limits(node).0);
        if needy.is_none() && self.oracle.accepts(&self.diagram) {
            return true;
        }
        let tails = all.clone().filter(|&node| {
            needy.map_or(spare > 0 && outgoing(node) < limits(node).1, |needy| needy == node)
        });
        let pairs: Vec<(usize, usize)> = tails
            .flat_map(|tail| {
                all.clone()
                    .filter(|&head| incoming(head) < limits(head).2)
                    .map(move |head| (tail, head))
            })
            .collect();
        let key = (
            nodes.iter().map(|node| node.1.clone()).chain([spare.to_string()]).collect(),
            edges.clone(),
        );
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        let can = pairs.into_iter().any(|(tail, head)| {
            let edge = Edge::new(
                self.diagram.unused_id("e"),
                self.oracle.edges[0],
                End::at(&nodes[tail].0),
                End::at(&nodes[head].0),
            );
            self.with(Edit::put(edge), |finisher| {
                finisher.wire(spare - usize::from(needy.is_none()))
            })
        });
        self.known.insert(key, can);
        can
    }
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
        // Where no rule reaches beyond one edge, new nodes mend nothing.
        let new_nodes = match oracle.name {
            "petri" | "class" | "graph" => 0,
            "structured-flowchart" => 2,
            _ => 1,
        };
        let mut checked = 0;
        for (seed, diagram) in
            (0..60).filter_map(|seed| Some((seed, unfinished(&oracle, seed)?))).take(12)
        {
            let mut session = Session::new(shipped(oracle.name), diagram.clone()).unwrap();
            for node in diagram.nodes() {
                let offered: BTreeSet<Step> =
                    prompted(&mut session, Some(&node.id)).into_iter().collect();
                for (step, edits) in steps(&oracle, &diagram, node) {
                    let mut finisher = Finisher {
                        oracle: &oracle,
                        diagram: diagram.clone(),
                        known: HashMap::new(),
                    };
                    finisher.diagram.apply(&edits).unwrap();
                    let can_finish = if new_nodes == 0 {
                        oracle.accepts(&finisher.diagram)
                    } else {
                        finisher.can_finish(new_nodes, 0)
                    };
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
