//! Whether drawing on can make a sentence, by the independent predicates and never by the parser.

use diagrammar_core::{Diagram, Edge, Edit, End, Node};
use diagrammar_testkit::Oracle;

pub(crate) fn labelled(diagram: &Diagram, kind: &str, parent: Option<String>) -> Node {
    let mut node = Node::new(diagram.unused_id("n"), kind);
    (node.label, node.parent) = ("new".to_owned(), parent);
    node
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

pub(crate) fn can_finish(oracle: &Oracle, mut diagram: Diagram) -> bool {
    match oracle.name {
        // No rule reaches beyond one edge, so nothing that is added mends anything.
        "petri" | "class" | "graph" | "informal-chart" | "informal-statechart" | "informal-dfd" => {
            oracle.accepts(&diagram)
        }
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
        "structured-flowchart" => crate::structured::is_part_of_a_chart(&diagram),
        _ => {
            if diagram.nodes().all(|node| node.kind != "start") {
                add_node(&mut diagram, "start");
            }
            // One decision can lead to every other node.
            wire(oracle, &mut diagram) || {
                add_node(&mut diagram, "decision");
                wire(oracle, &mut diagram)
            }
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
/// be drawn in an order in which each leaves a node that is reached already. Of the arrows
/// that reach nothing new, one stands for all.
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
        (Some(tail), _) => (
            tail,
            unreached
                .into_iter()
                .chain(open.iter().copied().find(|node| node.kind != "start"))
                .collect(),
        ),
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
