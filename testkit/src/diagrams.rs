//! What the tests of several crates ask of a diagram.

use diagrammar_catalog::language_of;
use diagrammar_core::{Diagram, End, Node, Session, Verdict};
use diagrammar_languages::EXAMPLES;

/// The shipped examples.
pub fn examples() -> impl Iterator<Item = Diagram> {
    EXAMPLES.iter().map(|file| Diagram::from_json(file.text).unwrap())
}

/// Whether the parser accepts a diagram in its language.
pub fn is_accepted(diagram: &Diagram) -> bool {
    Session::new(language_of(diagram).unwrap(), diagram.clone()).unwrap().verdict()
        == Verdict::Accepted
}

/// A node by its label, or else its kind, after those of the nodes around it.
fn path(diagram: &Diagram, node: &Node) -> String {
    let around = std::iter::successors(Some(node), |inner| diagram.node(inner.parent.as_deref()?));
    let name = |node: &Node| match node.label.as_str() {
        "" => format!("({})", node.kind),
        label => label.replace('\n', "|"),
    };
    let mut names: Vec<String> = around.map(name).collect();
    names.reverse();
    names.join(" > ")
}

/// A diagram's structure and labels, with no ids or positions, as sorted lines.
pub fn outline(diagram: &Diagram) -> Vec<String> {
    let end = |end: &End, text: &str| {
        let node = end.node().map_or("?".to_owned(), |id| path(diagram, diagram.node(id).unwrap()));
        let port = end.port().map(|port| format!(".{port}")).unwrap_or_default();
        if text.is_empty() { node + &port } else { format!("{node}{port} '{text}'") }
    };
    let nodes = diagram.nodes().map(|node| format!("{} {}", node.kind, path(diagram, node)));
    let edges = diagram.edges().map(|edge| {
        let (from, to) = (end(&edge.from, &edge.from_label), end(&edge.to, &edge.to_label));
        let label =
            if edge.label.is_empty() { String::new() } else { format!(" : {}", edge.label) };
        format!("{} {from} {} {to}{label}", edge.kind, if edge.two_way { "<->" } else { "->" })
    });
    let mut lines: Vec<String> = nodes.chain(edges).collect();
    lines.sort();
    lines
}
