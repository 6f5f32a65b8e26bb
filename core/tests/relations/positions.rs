//! Alignment, borders, and the order of ends.

use diagrammar_core::{Edit, Point, Session};

use super::{CALLS, EVENTS, GRID, accepts, frame, messages, open, placed, titles, with_nodes};

#[test]
fn boxes_line_up_within_the_tolerance_and_a_fix_lines_them_up() {
    let row = |top, height| {
        with_nodes(
            GRID,
            [
                placed("cell", "a", [0, 0, 40, 40]),
                placed("cell", "b", [40, 0, 40, 40]),
                placed("cell", "c", [80, top, 60, height]),
            ],
        )
    };
    assert_eq!(
        [(0, 40), (4, 32), (5, 35), (0, 45)].map(|it| accepts(&row(it.0, it.1))),
        [true, true, false, false]
    );
    let mut session = row(10, 50);
    let fix = session.fixes(0).into_iter().find(|fix| fix.title.starts_with("Line up")).unwrap();
    session.apply(&fix.edits).unwrap();
    assert_eq!(frame(session.diagram().node("c").unwrap()), [80, 0, 60, 40]);
}

fn with_timer(language: &str, host: &str, [x, y]: [i32; 2]) -> Session {
    with_nodes(
        language,
        [placed(host, "h", [0, 0, 200, 100]), placed("timer", "t", [x - 10, y - 10, 20, 20])],
    )
}

#[test]
fn a_node_sits_on_an_outline() {
    let spots = [[50, 100], [200, 30], [50, 89], [50, 50], [50, 120], [0, 0]];
    for host in ["task", "phase"] {
        assert_eq!(
            spots.map(|it| accepts(&with_timer(EVENTS, host, it))),
            [true, true, true, false, false, true]
        );
    }
    let mut dropped = placed("timer", "t", [40, 85, 20, 20]);
    dropped.parent = Some("h".to_owned());
    assert!(accepts(&with_nodes(EVENTS, [placed("task", "h", [0, 0, 200, 100]), dropped])));
    let diamonds = EVENTS.replace("size 120 80;", "shape diamond;");
    assert_eq!(
        [[50, 25], [0, 0]].map(|it| accepts(&with_timer(&diamonds, "task", it))),
        [true, false]
    );
    assert_eq!(with_timer(EVENTS, "task", [50, 100]).riders("h"), ["t"]);
}

#[test]
fn a_stray_node_is_put_on_a_border_and_prompts_find_free_places_there() {
    let mut session = with_timer(EVENTS, "task", [50, 140]);
    assert_eq!(
        messages(&session),
        [
            "The timer \"t\" is not on the border of a task or phase. A timer sits on a task or a phase."
        ]
    );
    assert_eq!(titles(&mut session)[0], "Put the timer \"t\" on the border of the task \"h\"");
    let edits = session.fixes(0).remove(0).edits;
    session.apply(&edits).unwrap();
    for _ in 0..2 {
        let prompt = session.prompts(Some("h")).into_iter().find(|it| it.node == "timer").unwrap();
        session.apply(&prompt.edits).unwrap();
        assert!(accepts(&session));
    }
    assert_eq!(
        session.diagram().nodes().skip(1).map(|it| frame(it)[0]).collect::<Vec<_>>(),
        [40, 140, 90]
    );
}

fn move_to(session: &mut Session, id: &str, y: f64) {
    let mut edge = session.diagram().edge(id).unwrap().clone();
    edge.waypoints = vec![Point { x: 0.0, y }];
    session.apply(&[Edit::put(edge)]).unwrap();
}

#[test]
fn a_reply_follows_its_call_down_the_lifeline() {
    let mut session = open(CALLS, "lifeline:a,b,c call:a>b,b>c reply:b>a,c>b");
    assert!(!accepts(&session), "the outer reply is written before the inner one");
    for (id, y) in [("a>b", 10.0), ("b>c", 20.0), ("c>b", 30.0), ("b>a", 40.0)] {
        move_to(&mut session, id, y);
    }
    assert!(accepts(&session));
    move_to(&mut session, "b>a", 45.0);
    assert_eq!(session.steps(), 0, "the order is the same");
    move_to(&mut session, "b>a", 5.0);
    assert!(!accepts(&session));
}

#[test]
fn a_condition_counts_the_next_end() {
    assert_eq!(
        messages(&open(CALLS, "lifeline:a,b stop:a>b call:a>b reply:b>a")),
        ["The stop from \"a\" to \"b\" has one call just after it. Nothing follows a stop."]
    );
}
