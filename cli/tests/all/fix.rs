//! Which fixes `diagrammar fix` applies, and which it only names.

use crate::support::run;

const TWO_DEAD_ENDS: &str = "flowchart TD
  S([Start]) --> A{Signed in?}
  A -->|no| X[Refuse]
  A -->|yes| B{Paid?}
  B -->|no| Y[Remind]
  B -->|yes| E([Done])";

fn applied(err: &str) -> Vec<&str> {
    err.lines().filter_map(|line| line.strip_prefix("-: fixed: ")).collect()
}

#[test]
fn branches_that_stop_are_given_ends() {
    let fixed = run(&["fix", "-", "-l", "flowchart"], TWO_DEAD_ENDS);
    assert_eq!(applied(&fixed.err), ["Add an end after each of \"Refuse\" and \"Remind\""]);
    assert_eq!(fixed.status, 0);
}

#[test]
fn a_diamond_used_as_a_step_is_given_no_loop() {
    let text = "flowchart LR\n  A[Load list] --> B{For each row}\n  B --> C[Print row]";
    let fixed = run(&["fix", "-", "-l", "flowchart"], text);
    assert_eq!(applied(&fixed.err), ["Turn the decision \"For each row\" into an action"]);
}

/// Four boxes in a column. The arrow to the second stops right beside it, and the next further off.
fn drawing() -> String {
    let node = |id: &str, style: &str, y: u32| {
        format!(
            r#"<mxCell id="{id}" value="{id}" style="{style}" vertex="1" parent="1">
            <mxGeometry x="0" y="{y}" width="120" height="40" as="geometry"/></mxCell>"#
        )
    };
    let loose = |id: &str, from: &str, x: u32, y: u32| {
        format!(
            r#"<mxCell id="{id}" edge="1" parent="1" source="{from}"><mxGeometry as="geometry">
            <mxPoint x="{x}" y="{y}" as="targetPoint"/></mxGeometry></mxCell>"#
        )
    };
    let cells = [
        node("Start", "ellipse", 0),
        node("Wash", "", 200),
        node("Clean?", "rhombus", 400),
        node("End", "ellipse", 600),
        loose("near", "Start", 140, 230),
        loose("far", "Wash", 170, 420),
        r#"<mxCell id="y" value="yes" edge="1" parent="1" source="Clean?" target="End"/>
        <mxCell id="n" value="no" edge="1" parent="1" source="Clean?" target="Wash"/>"#
            .to_owned(),
    ];
    let root = r#"<mxCell id="0"/><mxCell id="1" parent="0"/>"#;
    format!("<mxGraphModel><root>{root}{}</root></mxGraphModel>", cells.concat())
}

#[test]
fn a_guessed_language_gets_no_guesswork() {
    let guessed = run(&["fix", "-"], &drawing());
    assert_eq!(applied(&guessed.err), ["Attach the loose end to the step \"Wash\""]);
    let withheld = "-: not applied: Attach the loose end to the decision \"Clean?\"";
    assert!(guessed.err.contains(withheld), "{}", guessed.err);
    assert!(guessed.err.contains("--language") && guessed.err.contains("diagrammar: "));
    assert_eq!(guessed.status, 1);

    let chosen = run(&["fix", "-", "-l", "flowchart"], &drawing());
    assert_eq!((applied(&chosen.err).len(), chosen.status), (2, 0), "{}", chosen.err);
}
