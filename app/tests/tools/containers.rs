use diagrammar_scene::kurbo::Vec2;

use crate::driver::{Driver, small_dfd};

/// The small diagram, with a boundary drawn around its process.
fn bounded() -> (Driver, [String; 4], String) {
    let (mut driver, ids) = small_dfd();
    driver.take("boundary");
    driver.drag((80.0, 96.0), (360.0, 480.0));
    let boundary = driver.selected();
    driver.hide_prompts();
    (driver, ids, boundary)
}

#[test]
fn a_frame_drawn_around_a_node_takes_it_in_and_carries_it() {
    let (mut driver, [process, ..], boundary) = bounded();
    assert_eq!(driver.node(&process).parent.as_ref(), Some(&boundary));
    let old = driver.centre(&process);
    driver.pointer.command = true;
    driver.drag((120.0, 420.0), (150.0, 470.0));
    assert_eq!(driver.centre(&process), old + Vec2::new(30.0, 50.0));
}

#[test]
fn a_node_drops_in_with_a_highlight_makes_room_and_drops_out() {
    let (mut driver, [_, _, entity, _], boundary) = bounded();
    driver.press(driver.centre(&entity));
    driver.go((344.0, 400.0));
    assert!(!driver.overlay().target.is_empty());
    driver.release((344.0, 400.0));
    assert_eq!(driver.node(&entity).parent.as_ref(), Some(&boundary));
    assert!(driver.frame(&boundary).contains_rect(driver.frame(&entity)));
    driver.drag(driver.centre(&entity), (800.0, 500.0));
    assert_eq!(driver.node(&entity).parent, None);
}

#[test]
fn undo_brings_a_deleted_container_back_with_its_contents_and_their_edges() {
    let (mut driver, [_, store, entity, _], _) = bounded();
    let before = driver.diagram().to_json();
    driver.delete();
    assert_eq!(
        driver.diagram().nodes().map(|node| &node.id).collect::<Vec<_>>(),
        [&store, &entity]
    );
    assert_eq!(driver.diagram().edges().count(), 0);
    driver.undo();
    assert_eq!(driver.diagram().to_json(), before);
}

#[test]
fn the_keyboard_moves_a_node_into_a_container_and_out() {
    let (mut driver, [process, _, entity, _], boundary) = bounded();
    driver.select([entity.clone()]);
    driver.move_into(Some(boundary.clone()));
    assert!(driver.frame(&boundary).contains_rect(driver.frame(&entity)));
    assert!(!driver.frame(&process).overlaps(driver.frame(&entity)));
    driver.move_into(None);
    assert!(!driver.frame(&boundary).overlaps(driver.frame(&entity)));
}

#[test]
fn boxes_snap_together_where_position_is_the_grammar() {
    let mut driver = Driver::new("nassi-shneiderman");
    let kind = driver.language().kinds()[0].name.clone();
    let upper = driver.add(&kind, (300.0, 200.0));
    let lower = driver.add(&kind, (700.0, 500.0));
    let frame = driver.frame(&upper);
    driver.drag(driver.centre(&lower), frame.center() + Vec2::new(11.0, frame.height() + 13.0));
    assert_eq!(driver.frame(&lower), frame + Vec2::new(0.0, frame.height()));
    assert_eq!(driver.session().verdict(), diagrammar_core::Verdict::Accepted);
}
