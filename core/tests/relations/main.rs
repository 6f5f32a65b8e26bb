//! Each relation and rule of the notation, in a small language of its own.

mod cycles;
mod edges;
mod holes;
mod misuse;
mod positions;

use diagrammar_core::{Diagram, Language, Node, Point, Session, Symbol, Verdict, workbench};
use diagrammar_testkit::sketch;

const CALLS: &str = include_str!("calls.mg");
const EVENTS: &str = include_str!("events.mg");
const FRACTIONS: &str = include_str!("fractions.mg");
const GRID: &str = include_str!("grid.mg");
const LOGIC: &str = include_str!("logic.mg");
const NETWORK: &str = include_str!("network.mg");
const PLAN: &str = include_str!("plan.mg");
const ROADS: &str = include_str!("roads.mg");
const ALL: [&str; 7] = [CALLS, EVENTS, GRID, LOGIC, NETWORK, PLAN, ROADS];

fn load(text: &str) -> Language {
    Language::load(text, &|_| None).unwrap()
}

fn open(language: &str, text: &str) -> Session {
    let language = load(language);
    Session::new(language.clone(), sketch(language.name(), text)).unwrap()
}

/// A node with its left, top, width and height. Its id is its label.
fn placed(kind: &str, id: &str, [x, y, width, height]: [i32; 4]) -> Node {
    let mut node = Node::new(id, kind);
    node.position = Some(Point { x: x.into(), y: y.into() });
    (node.label, node.width, node.height) =
        (id.to_owned(), Some(width.into()), Some(height.into()));
    node
}

fn frame(node: &Node) -> [i32; 4] {
    let corner = node.position.unwrap();
    [corner.x, corner.y, node.width.unwrap(), node.height.unwrap()].map(|it| it as i32)
}

fn with_nodes(language: &str, nodes: impl IntoIterator<Item = Node>) -> Session {
    let language = load(language);
    let diagram = Diagram::from_symbols(language.name(), nodes.into_iter().map(Symbol::Node));
    Session::new(language, diagram.unwrap()).unwrap()
}

fn accepts(session: &Session) -> bool {
    session.verdict() == Verdict::Accepted
}

fn messages(session: &Session) -> Vec<&str> {
    session.problems().iter().map(|problem| &*problem.message).collect()
}

fn titles(session: &mut Session) -> Vec<String> {
    session.fixes(0).into_iter().map(|fix| fix.title).collect()
}

#[test]
fn each_loads_without_a_warning_and_prints_as_it_loads() {
    for text in ALL {
        assert_eq!(Language::diagnose(text, &|_| None), [], "{text}");
        let printed = load(text).to_xpg();
        assert_eq!(load(&printed).to_xpg(), printed);
        assert_eq!(load(&printed).kinds(), load(text).kinds());
    }
}

#[test]
fn random_sentences_use_every_kind() {
    for language in ALL.map(load) {
        let mut unused: Vec<&str> = language.kinds().iter().map(|kind| &*kind.name).collect();
        for seed in 0..8 {
            let diagram = workbench::sentence(&language, seed).unwrap().diagram;
            unused.retain(|kind| {
                diagram.nodes().all(|it| it.kind != *kind)
                    && diagram.edges().all(|it| it.kind != *kind)
            });
        }
        assert_eq!(unused, ["note"], "{}", language.name());
    }
}
