//! The rules of each language, stated directly.

use crate::graph::Graph;

pub(crate) fn dfd(graph: &Graph) -> bool {
    let is_process = |node| graph.kind(node) == "process";
    graph.all().any(is_process)
        && graph
            .edges
            .iter()
            .all(|&(_, tail, head)| tail != head && (is_process(tail) || is_process(head)))
        && graph.is_connected()
}

pub(crate) fn automaton(graph: &Graph) -> bool {
    graph.only(|node| graph.kind(node).starts_with("initial")).is_some() && graph.is_connected()
}

pub(crate) fn statechart(graph: &Graph) -> bool {
    let (mut children, mut parents) = (vec![Vec::new(); graph.nodes.len()], Vec::new());
    for node in graph.all() {
        parents.push(Vec::from_iter(graph.parents[node]));
        graph.parents[node].inspect(|&parent| children[parent].push(node));
    }
    let is_sound = |node: usize| {
        let (incoming, outgoing) = (graph.tails[node].len(), graph.heads[node].len());
        let held = |kind| children[node].iter().filter(|&&child| graph.kind(child) == kind).count();
        let parent = graph.parents[node].map(|parent| graph.kind(parent));
        let own_rule = match graph.kind(node) {
            "state" => held("region") == 0 || held("region") == children[node].len(),
            "region" => parent == Some("state") && incoming + outgoing == 0,
            "initial" => outgoing == 1 && incoming == 0,
            "final" => outgoing == 0,
            "choice" | "fork" => outgoing >= 2,
            "join" => incoming >= 2 && outgoing == 1,
            _ => parent.is_some(),
        };
        own_rule && held("initial") <= 1 && matches!(parent, None | Some("state" | "region"))
    };
    graph.all().all(is_sound)
        && graph
            .only(|node| graph.kind(node) == "initial" && graph.parents[node].is_none())
            .is_some()
        && graph.spans(0, &[&graph.heads, &graph.tails, &children, &parents])
}

pub(crate) fn flowchart(graph: &Graph) -> bool {
    let is_sound = |node: usize| match (graph.kind(node), graph.heads[node].len()) {
        ("start", outgoing) => outgoing == 1 && graph.tails[node].is_empty(),
        ("end", outgoing) => outgoing == 0,
        ("decision", outgoing) => outgoing >= 2,
        (_, outgoing) => outgoing == 1,
    };
    let start = graph.only(|node| graph.kind(node) == "start");
    graph.all().all(is_sound) && start.is_some_and(|start| graph.spans(start, &[&graph.heads]))
}

pub(crate) fn petri(graph: &Graph) -> bool {
    graph.edges.iter().all(|&(_, tail, head)| graph.kind(tail) != graph.kind(head))
}

pub(crate) fn class(graph: &Graph) -> bool {
    graph.parents.iter().flatten().all(|&parent| graph.kind(parent) == "package")
        && graph
            .edges
            .iter()
            .all(|&(kind, tail, head)| may_relate(kind, graph.kind(tail), graph.kind(head)))
}

pub(crate) fn may_relate(edge: &str, tail: &str, head: &str) -> bool {
    match edge {
        "inherits" => tail == head && matches!(tail, "class" | "interface"),
        "implements" => matches!(tail, "class" | "enum") && head == "interface",
        "dependency" => true,
        _ => tail != "package" && head != "package",
    }
}

pub(crate) fn tree(graph: &Graph) -> bool {
    let root = graph.only(|node| graph.tails[node].is_empty());
    graph
        .all()
        .all(|node| graph.tails[node].len() <= 1 && !graph.nodes[node].label.trim().is_empty())
        && root.is_some_and(|root| graph.spans(root, &[&graph.heads]))
}

pub(crate) fn binary_tree(graph: &Graph) -> bool {
    tree(graph) && graph.heads.iter().all(|children| children.len() <= 2)
}
