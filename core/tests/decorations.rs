//! The parser passes over decorations.

use diagrammar_core::{Diagram, Edge, Edit, End, Line, Node, Session, Symbol};
use diagrammar_testkit::{ORACLES, Rng, shipped};

fn ids(diagram: &Diagram) -> Vec<String> {
    let nodes = diagram.nodes().map(|node| node.id.clone());
    nodes.chain(diagram.edges().map(|edge| edge.id.clone())).collect()
}

#[test]
fn a_diagram_is_judged_as_if_its_decorations_were_not_there() {
    for (oracle, seed) in ORACLES.iter().flat_map(|it| (0..20).map(move |seed| (it, seed))) {
        let (language, mut random) = (shipped(oracle.name), Rng::with_seed(seed));
        let diagram = oracle.nearly_valid(20, seed);
        let all = ids(&diagram);
        let chosen: Vec<&String> = (0..3).filter_map(|_| random.choice(&all)).collect();
        let mut session = Session::new(language.clone(), diagram).unwrap();
        for id in (0..8).filter_map(|_| random.choice(&chosen)) {
            let mut symbol = session.diagram().get(id).unwrap().clone();
            let (Symbol::Node(Node { decoration, .. }) | Symbol::Edge(Edge { decoration, .. })) =
                &mut symbol;
            *decoration ^= true;
            session.apply(&[Edit::Put(symbol)]).unwrap();

            let plain = session.diagram().without_decorations().to_json();
            let fresh =
                Session::new(language.clone(), Diagram::from_json(&plain).unwrap()).unwrap();
            let place = session.diagram().to_json();
            assert_eq!(session.problems(), fresh.problems(), "{place}");
            assert!(all.iter().all(|id| session.colour(id) == fresh.colour(id)), "{place}");
        }
    }
}

fn file(node: &str, edge: &str) -> String {
    format!(
        r#"{{
  "diagrammar": 1,
  "language": "graph",
  "nodes": [
    {{"id": "a", "kind": "node", {node}}}
  ],
  "edges": [
    {{"id": "e", "kind": "edge", "from": "a", "to": "a", {edge}}}
  ]
}}
"#
    )
}

#[test]
fn later_fields_are_read_and_saved() {
    let text = file(r#""decoration": true, "resembles": "b""#, r#""line": "dotted""#);
    let diagram = Diagram::from_json(&text).unwrap();
    let (node, edge) = (diagram.node("a").unwrap(), diagram.edge("e").unwrap());
    assert_eq!((node.decoration, node.resembles.as_deref()), (true, Some("b")));
    assert_eq!((edge.decoration, edge.style.line), (false, Some(Line::Dotted)));
    assert!(diagram.is_decoration("e"));
    assert_eq!(diagram.to_json(), text);
}

#[test]
fn an_older_file_keeps_its_own_fields_of_those_names() {
    let text = file(
        r#""decoration": "gold", "line": 12, "resembles": [1]"#,
        r#""decoration": false, "line": "Circle""#,
    );
    let mut diagram = Diagram::from_json(&text).unwrap();
    assert!(!diagram.is_decoration("e"));
    assert_eq!(diagram.to_json(), text);

    let mut edge = diagram.edge("e").unwrap().clone();
    (edge.to, edge.style.line) = (End::at("a"), Some(Line::Dashed));
    diagram.apply(&[Edit::put(edge)]).unwrap();
    let saved = Diagram::from_json(&diagram.to_json()).unwrap();
    assert_eq!(saved.edge("e").unwrap().style.line, Some(Line::Dashed));
}
