//! Undo and redo restore the document after any gestures, in every shipped language.

use diagrammar_app::{Alignment, Axis, Field, Pointer};
use diagrammar_core::{Edit, Node, Route};
use diagrammar_scene::Scene;
use diagrammar_scene::kurbo::{Point, Vec2};
use fastrand::Rng;

use crate::driver::Driver;

/// A point on screen, usually on a symbol or on one of its handles.
fn somewhere(driver: &Driver, random: &mut Rng) -> Point {
    let all: Vec<_> = driver.scene().all().collect();
    let Some(placed) = random.choice(all).filter(|_| random.u8(..4) > 0) else {
        return Point::new(f64::from(random.u16(..900)), f64::from(random.u16(..600)));
    };
    let frame = placed.frame();
    let spots = [
        placed.middle(),
        placed.middle(),
        frame.origin(),
        Point::new(frame.x1 + 16.0, frame.center().y),
    ];
    let spots: Vec<Point> = spots.into_iter().chain(placed.track().last().copied()).collect();
    driver.camera.to_screen(spots[random.usize(..spots.len())])
}

pub(crate) fn act(driver: &mut Driver, random: &mut Rng) {
    let kind = random.choice(driver.language().kinds()).unwrap().name.clone();
    let (from, to) = (somewhere(driver, random), somewhere(driver, random));
    (driver.pointer.shift, driver.pointer.alt) = (random.u8(..8) == 0, random.u8(..12) == 0);
    let container = random.choice(driver.open_containers());
    driver.pauses = random.u8(..16) == 0;
    if driver.offer().is_some() {
        driver.consult();
    }
    match random.u8(..30) {
        0..3 => {
            driver.take(&kind);
            driver.click(from);
        }
        3..7 => {
            driver.take(&kind);
            driver.drag(from, to);
        }
        7..11 => driver.drag(from, to),
        11 | 12 => driver.click(from),
        13 => {
            // Whatever comes next, comes in the middle of a drag.
            driver.press(from);
            driver.go(to);
        }
        14 => driver.release(to),
        15 => driver.pointer_down(Pointer {
            id: random.i32(1..3),
            at: from,
            touch: true,
            ..Pointer::default()
        }),
        16 => driver.escape(),
        17 => {
            driver.edit_label(Field::Label);
            driver.set_label(&"a few words\n--\n".repeat(random.usize(..4)));
        }
        18 => driver.delete(),
        19 => driver.duplicate(),
        20 => driver.change_kind(&kind),
        21 => {
            driver.finish_label();
            driver.consult();
            driver.accept_chosen_prompt();
        }
        22 => driver
            .offer()
            .and_then(|offer| offer.legal.first().cloned())
            .into_iter()
            .for_each(|kind| driver.accept_offer(&kind)),
        23 => driver.align(Axis::Across, Alignment::Middle),
        24 => driver.arrow(Vec2::new(0.0, 1.0)),
        25 => driver.change_edges(|edge| edge.route = Some(Route::Orthogonal)),
        26 => driver.pin_selection(),
        27 => driver.move_into(container),
        28 => driver.copy().into_iter().for_each(|part| driver.paste(&part)),
        _ if random.bool() => driver.undo(),
        _ => driver.redo(),
    }
}

#[test]
fn undo_and_redo_restore_the_document_after_any_gestures() {
    let mut steps = 0;
    for (index, language) in (0..).zip(diagrammar_languages::LANGUAGES) {
        for seed in 10 * index..10 * index + 4 {
            let context = format!("{}, seed {seed}", language.name);
            let mut random = Rng::with_seed(seed);
            let mut driver = Driver::new(language.name);
            for _ in 0..60 {
                act(&mut driver, &mut random);
                assert_eq!(driver.take_refusal(), None, "{context}");
            }
            driver.select([]);
            let fresh = Scene::new(driver.diagram(), driver.language());
            for id in fresh.all().chain(driver.scene().all()).map(|placed| placed.id()) {
                assert_eq!(
                    driver.scene().figure(driver.diagram(), id),
                    fresh.figure(driver.diagram(), id),
                    "{context}"
                );
            }

            let mut states = Vec::new();
            while driver.history().0 {
                states.push(driver.diagram().to_json());
                driver.undo();
            }
            assert!(driver.diagram().is_empty() && driver.diagram().start().is_none(), "{context}");
            steps += states.len();
            while let Some(state) = states.pop() {
                driver.redo();
                assert_eq!(driver.diagram().to_json(), state, "{context}");
            }
        }
    }
    assert!(steps > 500, "the gestures made only {steps} steps");
}

#[test]
fn ids_that_undo_cannot_reach_lose_their_places_and_the_rest_keep_their_order() {
    let mut driver = Driver::new("dfd");
    let ids = [100.0, 300.0, 500.0].map(|x| driver.add("process", (x, 100.0)));
    let before = driver.diagram().clone();
    driver.apply(&[Edit::Remove(ids[1].clone())]);
    for round in 0..1000 {
        driver.apply(&[Edit::put(Node::new(format!("passing{round}"), "store"))]);
        driver.undo();
        assert!(driver.diagram().places().len() < 100);
    }
    driver.redo();
    assert!(driver.diagram().get("passing999").is_some());
    driver.undo();
    driver.undo();
    assert_eq!(*driver.diagram(), before);
}
