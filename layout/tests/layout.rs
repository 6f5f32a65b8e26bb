//! Automatic layout.

use diagrammar_catalog::language_of;
use diagrammar_core::{Diagram, Edit, Language, Node, Point};
use diagrammar_layout::{place, place_simply, tidy};
use diagrammar_scene::{header_height, node_frame};
use diagrammar_testkit::{Form, ORACLES, Oracle, is_accepted, outline, sketch};

type Layout = fn(&Diagram, &Language) -> Vec<Edit>;

fn laid_out(diagram: &Diagram, layout: Layout) -> Diagram {
    let mut new = diagram.clone();
    new.apply(&layout(diagram, &language_of(diagram).unwrap())).unwrap();
    assert!(new.nodes().all(|node| node.position.is_some()));
    new
}

fn unplaced(diagram: &Diagram, mut chosen: impl FnMut(&Node) -> bool) -> Diagram {
    let forget = |mut node: Node| {
        node.position = None;
        Edit::put(node)
    };
    let mut new = diagram.clone();
    new.apply(
        &diagram.nodes().filter(|node| chosen(node)).cloned().map(forget).collect::<Vec<_>>(),
    )
    .unwrap();
    new
}

fn assert_legible(diagram: &Diagram) {
    let language = language_of(diagram).unwrap();
    // Corners are rounded to whole pixels.
    let frame = |node: &Node| node_frame(node, &language).inflate(-1.0, -1.0);
    for node in diagram.nodes() {
        let holder = node.parent.as_deref().and_then(|id| diagram.node(id));
        assert!(
            holder.is_none_or(|holder| frame(holder).contains_rect(frame(node))),
            "{}\n{}",
            node.id,
            diagram.to_json()
        );
        for other in
            diagram.nodes().filter(|other| other.parent == node.parent && other.id != node.id)
        {
            assert!(
                frame(node).intersect(frame(other)).area() == 0.0,
                "{} {}\n{}",
                node.id,
                other.id,
                diagram.to_json()
            );
        }
    }
}

fn generated() -> impl Iterator<Item = Diagram> {
    let all = ORACLES.iter().flat_map(|oracle| {
        Form::ALL.into_iter().zip(0..).map(|(form, seed)| oracle.generate(form, 40, seed))
    });
    all.filter(|diagram| language_of(diagram).unwrap().spatial_tolerance().is_none())
}

#[test]
fn nothing_overlaps_and_containers_hold_their_contents() {
    for diagram in generated() {
        let bare = unplaced(&diagram, |_| true);
        for new in [laid_out(&diagram, tidy), laid_out(&bare, place), laid_out(&bare, place_simply)]
        {
            assert_legible(&new);
            assert_eq!(outline(&new), outline(&diagram));
        }
    }
}

#[test]
fn placing_moves_nothing_that_has_a_position() {
    let mut random = fastrand::Rng::with_seed(3);
    for diagram in generated().map(|diagram| laid_out(&diagram, tidy)) {
        let flat = diagram.nodes().all(|node| node.parent.is_none());
        let partial = unplaced(&diagram, |_| random.u8(..4) == 0);
        let new = laid_out(&partial, place);
        for node in partial
            .nodes()
            .filter(|node| node.position.is_some() && partial.children(&node.id).next().is_none())
        {
            assert_eq!(new.node(&node.id), Some(node));
        }
        if flat {
            assert_legible(&new);
        }
        assert!(place(&new, &language_of(&new).unwrap()).is_empty());
    }
}

#[test]
fn tidying_keeps_the_order_of_a_trees_children() {
    let mut tree = sketch("tree", "node:r,a,b,c branch:r>a,r>b,r>c");
    let at = |(id, x): (&str, f64)| {
        let mut node = tree.node(id).unwrap().clone();
        node.position = Some(Point { x, y: 0.0 });
        Edit::put(node)
    };
    tree.apply(&[("a", 9.0), ("b", 1.0), ("c", 5.0)].map(at)).unwrap();
    let tidied = laid_out(&tree, tidy);
    let x = |id: &str| tidied.node(id).unwrap().position.unwrap().x;
    assert!(x("b") < x("c") && x("c") < x("a") && x("c") == x("r"));
}

#[test]
fn where_positions_carry_meaning_tidying_changes_nothing() {
    let stack =
        laid_out(&unplaced(&sketch("nassi-shneiderman", "statement:a,b,c"), |_| true), place);
    assert!(is_accepted(&stack));
    assert_eq!(laid_out(&stack, tidy), stack);
}

#[test]
fn a_very_large_diagram_is_laid_out() {
    for form in [Form::Chain, Form::Star, Form::Nest] {
        let diagram = Oracle::of("statechart").unwrap().generate(form, 30_000, 1);
        let tidied = laid_out(&diagram, tidy);
        let corners = tidied.nodes().map(|node| node.position.map(|at| (at.x as i64, at.y as i64)));
        assert_eq!(corners.collect::<std::collections::HashSet<_>>().len(), tidied.nodes().count());
    }
}

#[test]
fn a_container_has_room_for_its_label_above_the_containers_in_it() {
    let text = "initial:i state:on region:r/on,s/on state:a/r,b/r,c/s transition:i>on,a>b";
    let diagram = laid_out(&sketch("statechart", text), tidy);
    let language = language_of(&diagram).unwrap();
    for node in diagram.nodes() {
        let Some(parent) = node.parent.as_deref().and_then(|id| diagram.node(id)) else { continue };
        let label_ends = node_frame(parent, &language).y0 + header_height(parent, &language);
        assert!(node_frame(node, &language).y0 >= label_ends, "{} in {}", node.id, parent.id);
    }
}
