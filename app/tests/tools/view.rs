use diagrammar_app::Pointer;
use diagrammar_scene::kurbo::{Point, Vec2};

use crate::driver::{Driver, small_dfd};

fn finger(id: i32, x: f64, y: f64) -> Pointer {
    Pointer { id, at: Point::new(x, y), touch: true, ..Pointer::default() }
}

#[test]
fn a_wheel_zooms_about_the_pointer_and_a_large_notch_does_not_overshoot() {
    let mut driver = Driver::new("dfd");
    let at = Point::new(300.0, 200.0);
    driver.wheel(at, Vec2::new(0.0, -5000.0), true);
    assert!((1.1..1.3).contains(&driver.camera.zoom()));
    assert!(driver.camera.to_canvas(at).distance(at) < 1e-9);
}

#[test]
fn a_pinch_keeps_the_canvas_under_both_fingers_and_takes_back_the_drag_that_it_began_as() {
    let (mut driver, _) = small_dfd();
    let before = driver.diagram().clone();
    driver.pointer_down(finger(1, 200.0, 200.0));
    driver.pointer_move(finger(1, 200.0, 240.0));
    driver.pointer_down(finger(2, 300.0, 240.0));
    driver.pointer_move(finger(1, 150.0, 240.0));
    driver.pointer_move(finger(2, 350.0, 240.0));
    assert!((driver.camera.zoom() - 2.0).abs() < 1e-9);
    assert!(
        driver.camera.to_canvas(Point::new(150.0, 240.0)).distance(Point::new(200.0, 240.0)) < 1e-9
    );
    assert_eq!(*driver.diagram(), before);
}

#[test]
fn one_finger_on_empty_canvas_pans() {
    let mut driver = Driver::new("dfd");
    driver.pointer.touch = true;
    driver.drag((100.0, 100.0), (160.0, 140.0));
    assert_eq!(driver.camera.to_screen(Point::ZERO), Point::new(60.0, 40.0));
}

#[test]
fn zoom_to_fit_shows_everything() {
    let (mut driver, _) = small_dfd();
    driver.place("store", Point::new(90_000.0, -4000.0));
    driver.zoom_to_fit();
    assert!(driver.camera.visible().contains_rect(driver.scene().bounds().unwrap()));
}
