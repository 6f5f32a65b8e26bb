use diagrammar_app::{Field, Tool};
use diagrammar_core::{Edge, Edit, End, Node};
use diagrammar_scene::kurbo::{Point, Rect, Shape, Vec2};

use crate::driver::{Driver, small_dfd};

#[test]
fn a_click_places_a_node_on_the_grid_and_puts_the_tool_down() {
    let mut driver = Driver::new("dfd");
    let id = driver.add("process", (203.0, 198.0));
    assert_eq!(driver.centre(&id), Point::new(200.0, 200.0));
    assert_eq!(*driver.tool(), Tool::Select);
}

#[test]
fn a_drag_with_a_kind_in_hand_gives_the_node_that_box() {
    let mut driver = Driver::new("dfd");
    driver.take("entity");
    driver.drag((80.0, 80.0), (280.0, 160.0));
    assert_eq!(driver.frame(&driver.selected()), Rect::new(80.0, 80.0, 280.0, 160.0));
}

#[test]
fn a_moved_node_lines_up_with_its_neighbour_unless_control_is_held() {
    let mut driver = Driver::new("dfd");
    driver.grid = false;
    driver.add("process", (200.0, 201.0));
    let id = driver.add("entity", (500.0, 400.0));
    driver.press((500.0, 400.0));
    driver.go((500.0, 205.0));
    assert!(!driver.overlay().guides.is_empty());
    driver.release((500.0, 205.0));
    assert_eq!(driver.centre(&id).y, 201.0);
    driver.pointer.command = true;
    driver.drag((500.0, 201.0), (500.0, 206.0));
    assert_eq!(driver.centre(&id).y, 206.0);
}

#[test]
fn the_hub_of_a_large_star_is_dragged_as_an_outline() {
    let mut driver = Driver::new("dfd");
    let hub = driver.add("process", (200.0, 200.0));
    let spokes = (0..60).flat_map(|index| {
        let mut store = Node::new(format!("s{index}"), "store");
        store.position = Some(diagrammar_core::Point { x: 2000.0, y: f64::from(index) * 100.0 });
        let flow = Edge::new(format!("f{index}"), "flow", End::at(&hub), End::at(&store.id));
        [Edit::put(store), Edit::put(flow)]
    });
    driver.apply(&spokes.collect::<Vec<_>>());
    let before = driver.frame(&hub);
    driver.press((200.0, 200.0));
    driver.go((280.0, 360.0));
    let outline = driver.overlay().marquee.bounding_box();
    assert_eq!((driver.frame(&hub), outline.center()), (before, Point::new(280.0, 360.0)));
    driver.release((280.0, 360.0));
    assert_eq!(driver.frame(&hub), outline);
    driver.undo();
    assert_eq!(driver.frame(&hub), before);
}

#[test]
fn escape_takes_a_drag_back_and_leaves_no_step() {
    let (mut driver, [process, .., flow]) = small_dfd();
    let before = driver.diagram().clone();
    driver.press(driver.centre(&process));
    driver.go((300.0, 500.0));
    driver.escape();
    driver.release((300.0, 500.0));
    assert_eq!(*driver.diagram(), before);
    driver.undo();
    assert!(driver.diagram().get(&flow).is_none());
}

#[test]
fn a_marquee_selects_what_it_touches_and_they_move_together() {
    let (mut driver, [process, store, entity, flow]) = small_dfd();
    driver.drag((50.0, 100.0), (580.0, 260.0));
    assert!([&process, &store, &flow].iter().all(|id| driver.selection().contains(id)));
    assert!(!driver.selection().contains(&entity));
    driver.drag((200.0, 200.0), (200.0, 104.0));
    assert_eq!(
        [driver.centre(&process).y, driver.centre(&store).y, driver.centre(&entity).y],
        [104.0, 104.0, 400.0]
    );
}

#[test]
fn a_corner_resizes_and_the_opposite_one_stays() {
    let (mut driver, [_, _, entity, _]) = small_dfd();
    let old = driver.frame(&entity);
    driver.click(old.center());
    driver.pointer.command = true;
    driver.drag((old.x0 - 4.0, old.y0 - 4.0), (old.x0 - 54.0, old.y0 - 24.0));
    assert_eq!(driver.frame(&entity), Rect::new(old.x0 - 50.0, old.y0 - 20.0, old.x1, old.y1));
}

#[test]
fn a_label_grows_its_node_about_the_centre_in_one_step() {
    let (mut driver, [process, ..]) = small_dfd();
    let old = driver.frame(&process);
    driver.double_click(old.center());
    for text in ["C", "Check", "Check that every line of the order is in stock and paid for"] {
        driver.set_label(text);
    }
    driver.finish_label();
    assert!(driver.frame(&process).area() > old.area());
    assert_eq!(driver.centre(&process), old.center());
    driver.undo();
    assert_eq!((driver.frame(&process), &*driver.node(&process).label), (old, ""));
}

#[test]
fn each_end_of_an_edge_has_a_label_of_its_own() {
    let (mut driver, [.., flow]) = small_dfd();
    driver.select([flow.clone()]);
    for (field, text) in [(Field::Tail, "1"), (Field::Head, "*"), (Field::Label, "holds")] {
        driver.edit_label(field);
        driver.set_label(text);
    }
    let edge = driver.edge(&flow);
    assert_eq!([&edge.from_label, &edge.to_label, &edge.label], ["1", "*", "holds"]);
}

#[test]
fn alt_drags_a_copy() {
    let (mut driver, [_, _, entity, _]) = small_dfd();
    let old = driver.centre(&entity);
    driver.pointer.alt = true;
    driver.drag(old, old + Vec2::new(0.0, 160.0));
    assert_eq!(driver.centre(&entity), old);
    assert_eq!(driver.centre(&driver.selected()), old + Vec2::new(0.0, 160.0));
}
