//! A one-line way to write a small diagram in a test.

use diagrammar_core::{Diagram, Edge, End, Node, Point, Symbol};

/// Reads groups such as `process:p,q store:s/p flow:p>s,q.2>?`.
///
/// A node is its id, which is also its label, with `/parent` if it has one. An edge is two ends,
/// each with an optional `.port`, or `?` if it is loose. Its id is its text, with a `'` for each
/// earlier edge like it.
pub fn sketch(language: &str, text: &str) -> Diagram {
    let end = |text: &str| match text.split_once('.') {
        _ if text == "?" => End::Loose(Point::default()),
        Some((node, port)) => End::Attached { node: node.into(), port: Some(port.into()) },
        None => End::at(text),
    };
    let mut symbols: Vec<Symbol> = Vec::new();
    for (kind, items) in text.split_whitespace().map(|it| it.split_once(':').expect("`kind:items`"))
    {
        for item in items.split(',') {
            if let Some((from, to)) = item.split_once('>') {
                let alike =
                    symbols.iter().filter(|it| it.id().trim_end_matches('\'') == item).count();
                symbols.push(
                    Edge::new(item.to_owned() + &"'".repeat(alike), kind, end(from), end(to))
                        .into(),
                );
            } else {
                let (id, parent) =
                    item.split_once('/').map_or((item, None), |(id, it)| (id, Some(it.into())));
                let mut node = Node::new(id, kind);
                (node.label, node.parent) = (id.to_owned(), parent);
                symbols.push(node.into());
            }
        }
    }
    Diagram::from_symbols(language, symbols).expect("a sketch refers only to its own nodes")
}
