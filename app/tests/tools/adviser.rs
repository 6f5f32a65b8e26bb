//! The adviser's mirror keeps in step with the editor, however late it is told.

use diagrammar_core::{Diagram, Edit, Node, Point, Session, Verdict};
use fastrand::Rng;

use crate::driver::{Driver, small_dfd};
use crate::history::act;

#[test]
fn fixes_are_those_of_the_editors_own_diagram_after_any_gestures() {
    let mut compared = 0;
    for (seed, language) in (0..).zip(diagrammar_languages::LANGUAGES) {
        let mut random = Rng::with_seed(seed);
        let mut driver = Driver::new(language.name);
        for round in 0..5 {
            (0..12).for_each(|_| act(&mut driver, &mut random));
            if round == 2 {
                driver.break_adviser();
            }
            driver.select([]);
            let problems = driver.session().problems().len();
            let Some(problem) = random.choice(0..problems) else { continue };
            driver.go_to_problem(problem);
            driver.consult();
            let mut own =
                Session::new(driver.language().clone(), driver.diagram().clone()).unwrap();
            let expected: Vec<String> =
                own.fixes(problem).into_iter().map(|fix| fix.title).collect();
            let titles: Vec<&String> =
                driver.fixes().unwrap().iter().map(|fix| &fix.title).collect();
            assert_eq!(titles, Vec::from_iter(&expected), "{}, round {round}", language.name);
            compared += expected.len();
        }
    }
    assert!(compared > 50, "only {compared} fixes were compared");
}

#[test]
fn an_answer_that_comes_too_late_is_dropped() {
    let (mut driver, [process, store, ..]) = small_dfd();
    driver.select([process.clone()]);
    let late = driver.next_advice().unwrap();
    driver.select([store]);
    assert!(!driver.take_advice(late) && driver.awaits_prompts());

    let late = driver.next_advice().unwrap();
    driver.undo();
    assert!(!driver.take_advice(late) && driver.prompts().is_empty());
    driver.consult();
    assert!(driver.prompts().iter().all(|prompt| prompt.title.ends_with("process")));
    assert!(!driver.prompts().is_empty());
}

#[test]
fn a_prompt_takes_no_id_that_undo_may_bring_back() {
    let (mut driver, [process, ..]) = small_dfd();
    let doomed: Vec<String> = (5..9).map(|number| format!("n{number}")).collect();
    driver.apply(&Vec::from_iter(doomed.iter().map(|id| Edit::put(Node::new(id, "store")))));
    driver.apply(&Vec::from_iter(doomed.iter().cloned().map(Edit::Remove)));
    driver.select([process]);
    driver.consult();
    assert!(driver.accept_chosen_prompt());
    assert!(!doomed.contains(&driver.selected()));
}

#[test]
fn a_large_diagram_is_told_in_instalments_and_may_change_meanwhile() {
    let mut driver = Driver::new("dfd");
    let nodes = (0..2500).map(|number| Node::new(format!("n{number}"), "store").into());
    let language = driver.language().clone();
    driver.replace(language, Diagram::from_symbols("dfd", nodes).unwrap()).unwrap();
    driver.select(["n0".to_owned()]);
    let first = driver.next_advice().unwrap();
    assert!(!driver.take_advice(first) && driver.awaits_prompts());
    driver.change_kind("process");
    driver.consult();
    assert!(driver.prompts().iter().any(|prompt| prompt.title == "flow to store"));
}

#[test]
fn a_lost_adviser_leaves_nothing_waiting_and_the_next_question_starts_another() {
    let (mut driver, [process, store, ..]) = small_dfd();
    driver.select([process]);
    driver.break_adviser();
    assert!(!driver.awaits_prompts() && driver.consultation().is_none());
    driver.select([store]);
    driver.consult();
    assert!(!driver.prompts().is_empty());
}

#[test]
fn a_fix_of_many_symbols_is_previewed_near_its_problem_and_applied_whole() {
    let mut driver = Driver::new("nassi-shneiderman");
    let first = driver.add("statement", (200.0, 100.0));
    let (model, height) = (driver.node(&first).clone(), driver.frame(&first).height());
    let top = model.position.unwrap();
    // A stack, with a gap in its middle.
    let below = (1..200).filter(|&row| row != 100).map(|row| {
        let mut node = model.clone();
        node.id = format!("row{row}");
        node.position = Some(Point { y: top.y + f64::from(row) * height, ..top });
        Edit::put(node)
    });
    driver.apply(&below.collect::<Vec<_>>());
    driver.go_to_problem(0);
    driver.consult();
    let marked = driver.centre(&driver.session().problems()[0].symbols[0]);
    let fix = driver.fixes().unwrap().iter().find(|fix| fix.title.starts_with("Move")).cloned();
    driver.preview_fix(fix.as_ref());
    let shown = &driver.preview().unwrap().figures;
    assert_eq!(shown.len(), 48);
    assert!(shown.iter().all(|figure| driver.centre(&figure.id).distance(marked) < 50.0 * height));
    driver.apply_fix(&fix.unwrap());
    assert_eq!(driver.session().verdict(), Verdict::Accepted);
}
