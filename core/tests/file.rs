//! The diagram file.

use diagrammar_core::{Diagram, Edit, End, Node, Point, Route, limits};

/// Frozen: every later release must open it.
const VERSION_1: &str = include_str!("samples/version-1.diagram.json");

fn refusal(fields: &str) -> String {
    let text = format!("{{\"diagrammar\": 1, \"language\": \"l\",\n{fields}}}");
    Diagram::from_json(&text).unwrap_err().to_string()
}

#[test]
fn every_field_of_version_1_is_read() {
    let diagram = Diagram::from_json(VERSION_1).unwrap();
    assert_eq!((diagram.language(), diagram.start()), ("sketch", Some("p")));
    assert_eq!(diagram.definition(), Some("language sketch {\n}\n"));
    let node = diagram.node("p").unwrap();
    assert_eq!(node.label, "Zoë says \"hi\"\n\\ 日本");
    assert_eq!(node.position, Some(Point { x: 120.0, y: -80.25 }));
    assert_eq!(node.parent.as_deref(), Some("b"));
    let frame = diagram.node("b").unwrap();
    assert_eq!((frame.position, frame.width, frame.height), (None, Some(300.0), Some(200.5)));
    let edge = diagram.edge("f").unwrap();
    assert_eq!((edge.to.node(), edge.to.port()), (Some("half"), Some("in")));
    assert_eq!([&edge.label, &edge.from_label, &edge.to_label], ["l", "1", "*"]);
    assert_eq!((edge.two_way, edge.route), (true, Some(Route::Curved)));
    assert_eq!(edge.waypoints, [Point { x: 1.0, y: 2.0 }, Point { x: 3.5, y: 4.0 }]);
    assert_eq!(edge.label_offset, Some(Point { x: 0.0, y: -6.0 }));
    assert_eq!(diagram.edge("g").unwrap().to, End::Loose(Point { x: 400.0, y: 0.1 }));
}

#[test]
fn saving_gives_the_same_text_with_unknown_fields() {
    assert_eq!(Diagram::from_json(VERSION_1).unwrap().to_json(), VERSION_1);
    let spread = VERSION_1.replace(", \"", " ,\r\n\t\"").replace("\": ", "\"  :");
    assert_eq!(Diagram::from_json(&spread).unwrap().to_json(), VERSION_1);
}

#[test]
fn a_position_replaces_half_of_one() {
    let mut diagram = Diagram::from_json(VERSION_1).unwrap();
    let mut node = diagram.node("half").unwrap().clone();
    node.position = Some(Point { x: 1.0, y: 2.0 });
    diagram.apply(&[Edit::put(node)]).unwrap();
    assert!(diagram.to_json().contains(r#"{"id": "half", "kind": "box", "x": 1, "y": 2}"#));
}

#[test]
fn any_text_and_any_number_survive() {
    let mut random = fastrand::Rng::with_seed(1);
    let node = |index: u32| {
        let mut node = Node::new(index.to_string(), "k");
        node.label = (0..6).map(|_| random.char('\0'..'\u{100}')).collect();
        let x = f64::from_bits(random.u64(..f64::INFINITY.to_bits()));
        node.position = Some(Point { x, y: -random.f64() * 1000.0 });
        node.into()
    };
    let diagram = Diagram::from_symbols("l", (0..2000).map(node)).unwrap();
    let text = diagram.to_json();
    assert_eq!(Diagram::from_json(&text).unwrap(), diagram);
    assert_eq!(text.lines().count(), 2000 + 7);
}

#[test]
fn a_refusal_names_the_cause_and_the_place() {
    let node = r#"{"id": "a", "kind": "k"}"#;
    let edge = |rest: &str| {
        format!(r#""nodes": [{node}], "edges": [{{"id": "e", "kind": "k", "from": "a"{rest}}}]"#)
    };
    for (fields, parts) in [
        (format!(r#""nodes": [{node}, {node}]"#), ["\"a\"", "twice"]),
        (r#""nodes": [{"id": "a"}]"#.into(), ["Line 2", r#""a" has no "kind""#]),
        (r#""nodes": [{"x": "3"}]"#.into(), ["Line 2, column 19: in \"x\"", "expected a number."]),
        (r#""nodes": [{"id": "a", "kind": "k", "width": -1}]"#.into(), ["Line 2", "negative"]),
        (r#""nodes": [{"id": "a", "kind": "k", "parent": "a"}]"#.into(), ["\"a\"", "cycle"]),
        (r#""nodes": [], "nodes": []"#.into(), ["Line 2", "\"nodes\" is given twice"]),
        (r#""nodes": {}"#.into(), ["Line 2", "a list of nodes"]),
        (r#""nodes": [{"id": "a"#.into(), ["Line 2", "ends too soon"]),
        (r#""start": "s""#.into(), ["\"s\"", "not in the diagram"]),
        (edge(""), ["Line 2", r#""e" has no "to""#]),
        (edge(r#", "to": "b""#), ["\"e\"", "\"b\""]),
        (edge(r#", "to": {"x": 1}"#), ["Line 2", "an end must be"]),
        (edge(r#", "to": "a", "route": "wavy""#), ["Line 2", "\"wavy\""]),
    ] {
        let message = refusal(&fields);
        assert!(parts.iter().all(|part| message.contains(part)), "{fields}: {message}");
    }
}

#[test]
fn a_newer_version_is_named_whatever_else_changed() {
    let message = Diagram::from_json(r#"{"nodes": {}, "diagrammar": 2}"#).unwrap_err();
    assert!(message.to_string().contains("version 2"), "{message}");
}

#[test]
fn limits_are_named() {
    let nested = |depth: usize| format!("\"extra\": {}{}", "[".repeat(depth), "]".repeat(depth));
    let deepest =
        format!(r#"{{"diagrammar": 1, "language": "l", {}}}"#, nested(limits::NESTING - 1));
    assert!(Diagram::from_json(&deepest).is_ok());
    assert!(refusal(&nested(limits::NESTING)).contains("limit of 200 deep"));
    assert!(refusal(&nested(1_000_000)).contains("limit of 200 deep"));
    let nodes = vec![r#"{"id":"","kind":""}"#; limits::SYMBOLS + 1].join(",");
    assert!(refusal(&format!("\"nodes\": [{nodes}]")).contains("limit of 250000 symbols"));
    assert!(refusal(&" ".repeat(limits::FILE_BYTES)).contains("limit of 64 MiB"));
}
