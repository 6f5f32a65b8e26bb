use diagrammar_core::{Colour, Verdict};
use diagrammar_scene::kurbo::{Shape, Vec2};

use crate::driver::{Driver, small_dfd};

#[test]
fn ghosts_stand_in_free_space_and_a_click_draws_one_as_one_step() {
    let (mut driver, [_, store, ..]) = small_dfd();
    let before = driver.diagram().clone();
    driver.click(driver.centre(&store));
    driver.go((0.0, 0.0));
    assert!(!driver.ghosts().is_empty());
    for ghost in driver.ghosts() {
        assert_eq!(driver.scene().within(ghost.frame).count(), 0);
    }
    let frame = driver.ghosts()[0].frame;
    driver.click(frame.center());
    let node = driver.selected();
    assert_eq!((driver.frame(&node), &*driver.node(&node).kind), (frame, "process"));
    assert_eq!(driver.diagram().edges_at(&node).count(), 1);
    driver.undo();
    assert_eq!(*driver.diagram(), before);
}

#[test]
fn arrow_keys_choose_a_prompt_until_escape_and_then_nudge() {
    let (mut driver, [process, ..]) = small_dfd();
    let old = driver.centre(&process);
    driver.select([process.clone()]);
    driver.consult();
    driver.arrow(Vec2::new(1.0, 0.0));
    assert_eq!((driver.ghosts()[0].index, driver.centre(&process)), (1, old));
    driver.escape();
    driver.arrow(Vec2::new(1.0, 0.0));
    assert_eq!(driver.centre(&process), old + Vec2::new(1.0, 0.0));
}

#[test]
fn only_legal_targets_light_up_and_an_illegal_one_is_still_taken() {
    let (mut driver, [process, store, entity, _]) = small_dfd();
    driver.take("flow");
    driver.press(driver.centre(&store));
    driver.go((500.0, 300.0));
    let lit = driver.overlay().legal.bounding_box();
    assert!(lit.contains_rect(driver.frame(&process)) && !lit.overlaps(driver.frame(&entity)));
    driver.release(driver.centre(&entity));
    assert_eq!(driver.session().colour(&driver.selected()), Some(Colour::Black));
}

#[test]
fn a_drop_on_empty_canvas_offers_the_legal_kinds_first() {
    let (mut driver, [_, store, ..]) = small_dfd();
    let before = driver.diagram().clone();
    driver.take("flow");
    driver.drag(driver.centre(&store), (904.0, 200.0));
    let offer = driver.offer().unwrap();
    assert_eq!(
        (offer.legal.join(" "), offer.others.join(" ")),
        ("process".into(), "store entity".into())
    );
    let edge = driver.selected();
    driver.accept_offer("process");
    assert_eq!(driver.ends(&edge), [Some(&*store), Some(&*driver.selected())]);
    driver.undo();
    assert_eq!(*driver.diagram(), before);
}

#[test]
fn a_fix_is_previewed_without_a_change_and_applied_as_one_step() {
    let (mut driver, _) = small_dfd();
    let before = driver.diagram().clone();
    // The entity is apart, and the process has no input.
    assert_eq!(driver.marks().iter().map(|mark| mark.problem).collect::<Vec<_>>(), [0, 1]);
    driver.go_to_problem(0);
    driver.consult();
    let fix = driver.fixes().unwrap()[0].clone();
    driver.preview_fix(Some(&fix));
    assert!(!driver.overlay().sketches.is_empty());
    assert_eq!(*driver.diagram(), before);
    driver.apply_fix(&fix);
    assert_eq!(driver.session().verdict(), Verdict::Accepted);
    driver.undo();
    assert_eq!(*driver.diagram(), before);
}

#[test]
fn stepping_through_readings_turns_the_other_part_blue() {
    let mut driver = Driver::new("dfd");
    let ids = [200.0, 600.0].map(|x| driver.add("process", (x, 200.0)));
    let colours = |driver: &Driver| ids.clone().map(|id| driver.session().colour(&id).unwrap());
    assert_eq!((driver.reading(), colours(&driver)), ((0, 2), [Colour::Blue, Colour::Black]));
    driver.step_reading(1);
    assert_eq!((driver.reading(), colours(&driver)), ((1, 2), [Colour::Black, Colour::Blue]));
}

#[test]
fn a_symbol_becomes_a_decoration_with_its_edges_and_comes_back() {
    let (mut driver, [process, store, ..]) = small_dfd();
    let before = driver.diagram().clone();
    driver.select([store.clone()]);
    driver.toggle_decoration();
    let edges = driver.diagram().edges_at(&store).map(|edge| driver.session().colour(&edge.id));
    assert!(edges.eq([None]));
    assert_eq!(driver.session().colour(&store), None);
    // The process has lost its only flow.
    assert_eq!(driver.session().colour(&process), Some(Colour::Blue));
    driver.toggle_decoration();
    assert_eq!(*driver.diagram(), before);
}
