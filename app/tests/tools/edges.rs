use diagrammar_core::{Point, Verdict};
use diagrammar_scene::kurbo::Vec2;

use crate::driver::{Driver, small_dfd};

#[test]
fn a_connector_draws_an_edge_to_the_node_that_it_is_dropped_on() {
    let (mut driver, [process, _, entity, _]) = small_dfd();
    let frame = driver.frame(&process);
    driver.go(frame.center());
    driver.drag((frame.center().x, frame.y1 + 16.0), driver.centre(&entity));
    assert_eq!(driver.ends(&driver.selected()), [Some(&*process), Some(&*entity)]);
    assert_eq!(driver.session().verdict(), Verdict::Accepted);
}

#[test]
fn an_edge_can_be_drawn_click_by_click() {
    let (mut driver, [process, _, entity, _]) = small_dfd();
    driver.take("flow");
    driver.click(driver.centre(&entity));
    driver.click(driver.centre(&process));
    assert_eq!(driver.ends(&driver.selected()), [Some(&*entity), Some(&*process)]);
}

#[test]
fn an_edge_that_comes_back_is_a_self_loop() {
    let (mut driver, [process, ..]) = small_dfd();
    driver.take("flow");
    driver.press((200.0, 200.0));
    driver.go((200.0, 100.0));
    driver.release((205.0, 200.0));
    assert_eq!(driver.ends(&driver.selected()), [Some(&*process); 2]);
}

#[test]
fn an_end_can_be_moved_left_loose_and_picked_up_again() {
    let (mut driver, [process, store, entity, flow]) = small_dfd();
    let head = |driver: &Driver| *driver.scene().get(&flow).unwrap().track().last().unwrap();
    driver.click(driver.centre(&flow));
    driver.drag(head(&driver), driver.centre(&entity));
    assert_eq!(driver.ends(&flow), [Some(&*process), Some(&*entity)]);
    driver.drag(head(&driver), (400.0, 600.0));
    assert_eq!(driver.ends(&flow), [Some(&*process), None]);
    driver.select([]);
    driver.hide_prompts();
    driver.drag((400.0, 600.0), driver.centre(&store));
    assert_eq!(driver.ends(&flow), [Some(&*process), Some(&*store)]);
}

#[test]
fn dragging_an_edge_bends_it_and_dragging_the_bend_back_straightens_it() {
    let (mut driver, [.., flow]) = small_dfd();
    driver.drag((400.0, 200.0), (400.0, 80.0));
    driver.hide_prompts();
    driver.drag(
        driver.scene().get(&flow).unwrap().track()[0].midpoint((400.0, 80.0).into()),
        (280.0, 40.0),
    );
    assert_eq!(
        driver.edge(&flow).waypoints,
        [Point { x: 280.0, y: 40.0 }, Point { x: 400.0, y: 80.0 }]
    );
    driver.double_click((280.0, 40.0));
    driver.drag((400.0, 80.0), (400.0, 202.0));
    assert_eq!(driver.edge(&flow).waypoints, []);
}

#[test]
fn a_label_can_be_moved_off_its_edge() {
    let (mut driver, [.., flow]) = small_dfd();
    driver.double_click(driver.centre(&flow));
    driver.set_label("order");
    driver.finish_label();
    let old = driver.frame(&flow).center();
    driver.drag(old, old + Vec2::new(10.0, -30.0));
    assert_eq!(driver.edge(&flow).label_offset, Some(Point { x: 10.0, y: -30.0 }));
}

#[test]
fn a_wire_attaches_to_the_ports_that_it_is_drawn_between() {
    let mut driver = Driver::new("papers/flowcharts");
    let kinds = driver.language().kinds().to_vec();
    let kind = kinds
        .iter()
        .max_by_key(|kind| kind.ports.iter().filter(|port| port.place.is_some()).count())
        .unwrap();
    let wire = kinds.iter().find(|kind| kind.role.is_edge()).unwrap();
    let [first, second] = [200.0, 600.0].map(|x| driver.add(&kind.name, (x, 300.0)));
    let port =
        |id: &str, index| diagrammar_scene::port_point(kind, driver.frame(id), index).unwrap();
    let (from, to) = (port(&first, 2), port(&second, 0));
    driver.take(&wire.name);
    driver.drag(from, to);
    let edge = driver.edge(&driver.selected());
    assert_eq!(
        [edge.from.port(), edge.to.port()],
        [Some(&*kind.ports[2].name), Some(&*kind.ports[0].name)]
    );
}
