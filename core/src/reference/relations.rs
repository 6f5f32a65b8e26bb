//! Cycles, wires, undirected edges and positions, under seeded edits: the parser against the
//! reference recognizer, against a fresh parse, and against the grammar as it is printed.

use fastrand::Rng;

use super::accepts;
use super::agreement::{BUDGET, disagreement, has_known_ports, random_edits};
use crate::workbench::sentence;
use crate::{Diagram, Edge, Edit, Language, Node, Point, Session, Verdict};

fn load(text: &str) -> Language {
    Language::load(text, &|_| None).unwrap()
}

type Change = fn(&Language, &Diagram, &mut Rng) -> Option<Vec<Edit>>;

/// The recognizer tries every subset for a repetition. Wires are in none.
fn is_small(diagram: &Diagram) -> bool {
    diagram.occupied().filter(|(_, symbol)| symbol.kind() != "lead").count() <= 6
}

/// Strays from sentences a few edits at a time, and comes back by undoing them.
fn compare(text: &str, start: impl Fn(&Language, u64) -> Diagram, change: Change) {
    let language = load(text);
    let printed = load(&language.to_xpg());
    let (mut compared, mut seen) = ([0, 0], std::collections::BTreeSet::new());
    for seed in 0..12 {
        let mut random = Rng::with_seed(seed);
        let mut session = Session::new(language.clone(), start(&language, seed)).unwrap();
        let mut history: Vec<Vec<Edit>> = Vec::new();
        for _ in 0..40 {
            if history.len() > random.usize(..3) {
                session.apply(&history.pop().unwrap()).unwrap();
            } else if let Some(edits) = change(&language, session.diagram(), &mut random) {
                history.extend(session.apply(&edits));
            }
            let saved = session.diagram().to_json();
            let diagram = Diagram::from_json(&saved).unwrap();
            let fresh = Session::new(language.clone(), diagram.clone()).unwrap();
            let colours = |it: &Session| {
                Vec::from_iter(diagram.occupied().map(|(_, symbol)| it.colour(symbol.id())))
            };
            assert_eq!(
                (session.problems(), colours(&session)),
                (fresh.problems(), colours(&fresh)),
                "{saved}"
            );
            assert_eq!(
                Session::new(printed.clone(), diagram.clone()).unwrap().verdict(),
                fresh.verdict(),
                "{saved}"
            );
            let is_usable =
                is_small(&diagram) && has_known_ports(&language, &diagram) && seen.insert(saved);
            if let Some(expected) =
                is_usable.then(|| accepts(language.grammar(), &diagram, BUDGET / 10)).flatten()
            {
                compared[usize::from(expected)] += 1;
                assert_eq!(disagreement(&language, &diagram, expected), None);
            }
        }
    }
    assert!(compared.iter().all(|&count| count >= 10), "{compared:?}");
}

fn sketched(text: &'static str) -> impl Fn(&Language, u64) -> Diagram {
    move |language, _| {
        Diagram::from_json(&diagrammar_testkit::sketch(language.name(), text).to_json()).unwrap()
    }
}

fn any_node(diagram: &Diagram, random: &mut Rng) -> Option<Node> {
    random.choice(diagram.nodes().collect::<Vec<_>>()).cloned()
}

fn any_edge(diagram: &Diagram, random: &mut Rng) -> Option<Edge> {
    random.choice(diagram.edges().collect::<Vec<_>>()).cloned()
}

#[test]
fn cycles_of_edges() {
    let start = sketched("task:a,b,c dependency:a>b,b>c");
    compare(include_str!("../../tests/relations/plan.mg"), start, random_edits);
}

#[test]
fn paths_and_cycles_over_wires() {
    let text = include_str!("../../tests/relations/logic.mg");
    compare(text, sketched("input:i gate:g,h output:o lead:i.q>g.a,h.b>g.q,h.q>o.a"), random_edits);
    let plain = text.replace("port a in at 0 0.5;", "").replace("port q out at 1 0.5;", "");
    compare(&plain, sketched("input:i gate:g output:o lead:i>g.a,g.3>o"), random_edits);
}

#[test]
fn undirected_edges() {
    let start = sketched("city:a,b farm:f road:b>a lane:f>a");
    compare(include_str!("../../tests/relations/roads.mg"), start, random_edits);
    let start = sketched("plus:p minus:m junction:j resistor:j>p,j>m,m>p");
    compare(include_str!("../../tests/relations/network.mg"), start, random_edits);
}

/// Both parsers are given the edges spelled out, so this is what checks the spelling.
#[test]
fn turning_an_undirected_edge_changes_no_verdict() {
    let roads = include_str!("../../tests/relations/roads.mg");
    for text in
        [roads, &roads.replace("*)*", "*)+"), include_str!("../../tests/relations/network.mg")]
    {
        let language = load(text);
        for seed in 0..8 {
            let mut random = Rng::with_seed(seed);
            let mut session =
                Session::new(language.clone(), sentence(&language, seed).unwrap().diagram).unwrap();
            for _ in 0..8 {
                let Some(edge) = any_edge(session.diagram(), &mut random) else { break };
                let turned = Edge { from: edge.to.clone(), to: edge.from.clone(), ..edge };
                session.apply(&[Edit::put(turned)]).unwrap();
                assert_eq!(session.verdict(), Verdict::Accepted, "{}", session.diagram().to_json());
            }
        }
    }
}

#[test]
fn alignment() {
    fn cell(at: usize, size: [f64; 2]) -> Node {
        let position = Some(Point { x: (at % 2 * 40) as f64, y: (at / 2 * 40) as f64 });
        Node {
            position,
            width: Some(size[0]),
            height: Some(size[1]),
            ..Node::new(format!("c{at}"), "cell")
        }
    }
    let start = |_: &Language, _| {
        Diagram::from_symbols("grid", (0..4).map(|at| cell(at, [40.0; 2]).into())).unwrap()
    };
    compare(include_str!("../../tests/relations/grid.mg"), start, |_, diagram, random| {
        let size = [(); 2].map(|()| [40.0, 37.0, 30.0][random.usize(..3)]);
        let removal = Edit::Remove(any_node(diagram, random)?.id);
        Some(vec![if random.u8(..4) == 0 {
            removal
        } else {
            Edit::put(cell(random.usize(..6), size))
        }])
    });
}

#[test]
fn borders() {
    fn node(id: &str, kind: &str, x: f64, y: f64) -> Node {
        Node { position: Some(Point { x, y }), ..Node::new(id, kind) }
    }
    let nodes = [
        node("a", "task", 0.0, 0.0),
        node("b", "task", 0.0, 200.0),
        node("s", "timer", 50.0, 70.0),
        node("t", "timer", 50.0, 190.0),
    ];
    let start =
        |_: &Language, _| Diagram::from_symbols("events", nodes.clone().map(Into::into)).unwrap();
    compare(include_str!("../../tests/relations/events.mg"), start, |_, diagram, random| {
        let mut node = any_node(diagram, random)?;
        node.position.as_mut()?.y += [-120.0, -15.0, -5.0, 5.0, 15.0, 120.0][random.usize(..6)];
        Some(vec![if random.u8(..5) == 0 { Edit::Remove(node.id) } else { Edit::put(node) }])
    });
}

#[test]
fn ends_in_order() {
    let start = sketched("lifeline:a,b call:a>b,b>a reply:a>b,b>a");
    compare(include_str!("../../tests/relations/calls.mg"), start, |language, diagram, random| {
        let edge = any_edge(diagram, random)?;
        let waypoints =
            (0..random.usize(..3)).map(|_| Point { x: 0.0, y: random.u8(..4).into() }).collect();
        match random.u8(..4) {
            0 => random_edits(language, diagram, random),
            1 => Some(vec![Edit::put(Edge { kind: "stop".to_owned(), ..edge })]),
            _ => Some(vec![Edit::put(Edge { waypoints, ..edge })]),
        }
    });
}
