//! `diagrammar translate`.

use crate::support::{example, run, scratch};

#[test]
fn a_flowchart_becomes_a_program_and_a_box_diagram() {
    let chart = example("structured-flowchart-euclid");
    let python = run(&["translate", &chart, "--to", "python"], "");
    assert_eq!((python.status, &*python.err), (0, ""));
    assert!(python.out.starts_with("a, b = 48, 18\nwhile a != b:\n    if a > b:\n"));

    let boxes = run(&["translate", &chart, "--to", "nassi-shneiderman"], "");
    assert_eq!(boxes.json()["language"], "nassi-shneiderman");
    assert_eq!(run(&["check", "-"], &boxes.out).status, 0);
    assert_eq!(run(&["translate", "-", "--to", "python"], &boxes.out).out, python.out);
}

#[test]
fn a_diagram_that_is_not_green_gets_its_errors() {
    let chart = r#"{"diagrammar": 1, "language": "structured-flowchart",
        "nodes": [{"id": "s", "kind": "start"}, {"id": "a", "kind": "action", "label": "go"}],
        "edges": [{"id": "e", "kind": "arrow", "from": "s", "to": "a"}]}"#;
    let ran = run(&["translate", "-", "--to", "java"], chart);
    assert_eq!((ran.status, &*ran.out), (1, ""));
    assert!(ran.err.contains("-: error: ") && ran.err.contains("\"go\""), "{}", ran.err);
}

#[test]
fn targets_are_listed_and_others_refused() {
    let chart = example("statechart-order");
    assert_eq!(run(&["translate", &chart], "").out, "outline\tOutline\n");
    run(&["translate", &chart, "--to", "python"], "").assert_refused("It has outline.");
    let loose = example("flowchart-expense-claim");
    run(&["translate", &loose, "--to", "pascal"], "")
        .assert_refused("has pascal: nassi-shneiderman, structured-flowchart.");
}

#[test]
fn a_language_of_ones_own_translates_into_another() {
    let source = "language mine { extends \"graph\"; }
        translation dots { into \"dots\"; Graph => dot(symbols); }";
    let source = scratch("mine.mg", source);
    let target = "language dots { order-free; } terminals { dot; } non-terminals { S; } rules { S -> dot+; }";
    let target = scratch("dots.mg", target);
    let ran = run(
        &["translate", "-", "-l", &source, "--to", "dots", "--into", &target],
        "graph { a; b }",
    );
    assert_eq!(ran.json()["nodes"][1]["label"], "b");
    assert_eq!(run(&["check", "-"], &ran.out).status, 0);
}
