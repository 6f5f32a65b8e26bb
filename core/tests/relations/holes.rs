//! A box that is missing is prompted, and is the first fix.

use diagrammar_core::{Edit, Node, Session, Symbol};

use super::{FRACTIONS, GRID, accepts, frame, placed, with_nodes};

fn added(edits: &[Edit]) -> Option<(&str, [i32; 4])> {
    let [Edit::Put(Symbol::Node(node))] = edits else { return None };
    Some((&node.kind, frame(node)))
}

fn without(language: &str, nodes: &[Node], id: &str) -> Session {
    assert!(accepts(&with_nodes(language, nodes.to_vec())));
    let session = with_nodes(language, nodes.iter().filter(|it| it.id != id).cloned());
    assert!(!accepts(&session), "{id}");
    session
}

/// No column or row is of the kind's own size, and each differs from the next.
fn grid(size: i32, gap: i32) -> Vec<Node> {
    let span = |at: i32| (at / 2 * 150 + at % 2 * 60 + at * gap, 60 + at % 2 * 30);
    let cell = |at: i32| {
        let ((x, width), (y, height)) = (span(at % size), span(at / size));
        placed("cell", &format!("{}-{}", at / size, at % size), [x, y, width, height])
    };
    (0..size * size).map(cell).collect()
}

#[test]
fn a_hole_in_a_grid_is_filled_as_it_was() {
    let spaced = GRID.replace(" touching", "");
    let small = ["1-1", "2-2", "0-1", "2-3", "0-0", "3-3"];
    for (language, nodes, ids) in [
        (GRID, grid(4, 0), &small[..]),
        (GRID, grid(12, 0), &["7-6", "11-4", "0-11"]),
        (&spaced, grid(4, 20), &["0-0", "2-3"]),
    ] {
        for id in ids {
            let mut session = without(language, &nodes, id);
            let lost = nodes.iter().find(|it| it.id == *id).map(|it| ("cell", frame(it)));
            let fixes = session.fixes(0);
            assert_eq!(fixes.first().and_then(|fix| added(&fix.edits)), lost, "{id}: {fixes:?}");
            let prompts = session.prompts(None);
            assert_eq!((added(&prompts[0].edits), prompts[0].required), (lost, true), "{id}");
        }
    }
}

#[test]
fn a_cell_is_prompted_only_where_there_is_room() {
    let mut session = without(GRID, &grid(3, 0), "1-1");
    let prompts = session.prompts(Some("1-0"));
    let sides: Vec<_> = prompts.iter().map(|it| (it.direction.name(), it.required)).collect();
    assert_eq!(sides, [("right", true), ("left", false)]);
}

#[test]
fn each_symbol_that_a_formula_lacks_is_offered() {
    // a + (b + c) / d + e
    let nodes = [
        placed("number", "a", [0, 0, 32, 20]),
        placed("operator", "first", [32, 0, 32, 20]),
        placed("bar", "bar", [64, 0, 128, 20]),
        placed("number", "b", [80, -20, 32, 20]),
        placed("operator", "over", [112, -20, 32, 20]),
        placed("number", "c", [144, -20, 32, 20]),
        placed("number", "d", [112, 20, 32, 20]),
        placed("operator", "last", [192, 0, 32, 20]),
        placed("number", "e", [224, 0, 32, 20]),
    ];
    for node in &nodes {
        let mut session = without(FRACTIONS, &nodes, &node.id);
        let lost = Some((&*node.kind, frame(node)));
        let fixes = session.fixes(0);
        assert!(fixes.iter().any(|fix| added(&fix.edits) == lost), "{}: {fixes:#?}", node.id);
        let prompts = session.prompts(None);
        assert!(
            prompts.iter().any(|it| it.required && added(&it.edits) == lost),
            "{}: {prompts:#?}",
            node.id
        );
    }
}
