use diagrammar_app::{Alignment, Axis};
use diagrammar_core::End;
use diagrammar_scene::kurbo::{Point, Vec2};

use crate::driver::{Driver, small_dfd};

#[test]
fn nodes_align_and_spread_evenly() {
    let mut driver = Driver::new("dfd");
    let ids = [(104.0, 104.0), (304.0, 240.0), (904.0, 400.0)].map(|at| driver.add("entity", at));
    driver.select_all();
    driver.align(Axis::Down, Alignment::Start);
    driver.distribute(Axis::Across);
    assert_eq!(
        ids.map(|id| driver.centre(&id)),
        [104.0, 504.0, 904.0].map(|x| Point::new(x, 104.0))
    );
}

#[test]
fn pasting_into_another_editor_keeps_the_edges_among_what_was_copied() {
    let (mut source, [process, store, ..]) = small_dfd();
    source.select([process, store]);
    let part = source.copy().unwrap();
    let (mut target, _) = small_dfd();
    target.pointer_leave();
    target.paste(&part);
    target.paste(&part);
    assert_eq!(target.diagram().len(), 10);
    let places: Vec<_> = target.diagram().nodes().map(|node| node.position).collect();
    assert!(places.iter().enumerate().all(|(index, place)| !places[..index].contains(place)));
    let last = target.diagram().edges().last().unwrap();
    assert!(
        [&last.from, &last.to].iter().all(|end| target.selection().contains(end.node().unwrap()))
    );
}

#[test]
fn an_edge_copied_alone_has_loose_ends() {
    let (mut driver, [.., flow]) = small_dfd();
    driver.select([flow]);
    driver.duplicate();
    assert_eq!(driver.ends(&driver.selected()), [None, None]);
}

#[test]
fn a_change_of_kind_keeps_the_place_and_the_edges() {
    let (mut driver, [process, store, _, flow]) = small_dfd();
    let centre = driver.centre(&store);
    driver.select([store.clone()]);
    driver.change_kind("process");
    assert_eq!((&*driver.node(&store).kind, driver.centre(&store)), ("process", centre));
    assert_eq!(driver.ends(&flow), [Some(&*process), Some(&*store)]);
}

#[test]
fn the_keyboard_walks_connects_and_reattaches() {
    let (mut driver, [process, store, entity, flow]) = small_dfd();
    driver.select([process.clone()]);
    driver.select_towards(Vec2::new(1.0, 0.0));
    assert_eq!(driver.selected(), flow);
    driver.select_towards(Vec2::new(1.0, 0.0));
    assert_eq!(driver.selected(), store);
    driver.connect_to(End::at(&entity));
    driver.attach(false, Some(End::at(&process)));
    driver.reverse();
    assert_eq!(driver.ends(&driver.selected()), [Some(&*entity), Some(&*process)]);
}
