//! `acyclic` as a rule.

use diagrammar_core::{Colour, Edge, Edit, End};

use super::{LOGIC, PLAN, ROADS, accepts, messages, open, titles};

fn blamed(language: &str, text: &str) -> Vec<String> {
    let session = open(language, text);
    let cycles = session.problems().iter().filter(|problem| problem.code == "cycle");
    cycles.map(|problem| problem.symbols[0].clone()).collect()
}

#[test]
fn a_cycle_is_one_error_at_its_latest_edge() {
    let session = open(PLAN, "task:a,b,c,d dependency:b>c,c>a,a>b,c>d");
    assert_eq!(
        messages(&session),
        ["The dependency from \"a\" to \"b\" closes a cycle. No task waits for itself."]
    );
    assert_eq!(
        ["a>b", "b>c", "a"].map(|id| session.colour(id).unwrap()),
        [Colour::Black, Colour::Blue, Colour::Blue]
    );
    assert!(accepts(&open(PLAN, "task:a,b,c dependency:a>b,a>c,b>c,a>b remark:c>a")));
}

#[test]
fn each_cycle_is_told() {
    assert_eq!(blamed(PLAN, "task:a,b,c,d dependency:a>b,b>a,b>c,c>b,d>d"), ["b>a", "c>b", "d>d"]);
    assert_eq!(blamed(PLAN, "task:a,b,c,d dependency:a>b,a>c,b>d,c>d,d>a"), ["d>a"]);
    assert_eq!(blamed(ROADS, "city:a,b,c road:a>b,a>c,b>c,b>a"), ["b>c", "b>a"]);
}

#[test]
fn of_a_net_only_a_wire_on_the_cycle_is_blamed() {
    assert_eq!(blamed(LOGIC, "gate:g,h output:o lead:g.q>h.a,g.a>h.q,h.q>o.a"), ["g.a>h.q"]);
    assert_eq!(blamed(LOGIC, "gate:g,h,k lead:g.q>h.a,h.a>k.a,k.a>g.q"), [""; 0]);
}

#[test]
fn no_edge_that_closes_one_is_allowed_and_fixes_open_it() {
    let mut session = open(PLAN, "task:a,b,c,d dependency:a>b,b>c,c>a");
    let mut allows =
        |from, to| session.allows(&Edge::new("new", "dependency", End::at(from), End::at(to)));
    assert_eq!([allows("a", "d"), allows("b", "a"), allows("d", "d")], [true, false, false]);
    for fix in session.fixes(0) {
        let undo = session.apply(&fix.edits).unwrap();
        assert!(accepts(&session), "{}", fix.title);
        session.apply(&undo).unwrap();
    }
    assert!(titles(&mut session).iter().any(|title| title.starts_with("Reverse")));

    let mut session = open(PLAN, "task:a,b dependency:a>b,b>?");
    assert!(!titles(&mut session).iter().any(|title| title.contains("Attach the loose end to")));
}

#[test]
fn the_check_grows_in_proportion() {
    let steps = |count: usize| {
        let list = |item: fn(usize) -> String| (0..count).map(item).collect::<Vec<_>>().join(",");
        let text = format!(
            "task:{},t{count} dependency:{}",
            list(|at| format!("t{at}")),
            list(|at| format!("t{at}>t{}", at + 1))
        );
        let mut session = open(PLAN, &text);
        let back = Edge::new("back", "dependency", End::at(format!("t{count}")), End::at("t0"));
        session.apply(&[Edit::put(back)]).unwrap();
        assert_eq!(session.problems().len(), 1);
        session.steps()
    };
    assert!(steps(4000) < 5 * steps(1000));
}
