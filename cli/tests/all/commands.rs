//! The commands other than `check`.

use serde_json::json;

use crate::support::{LOOSE, example, run, scratch};

#[test]
fn suggest_lists_prompts() {
    let list = run(&["suggest", "-", "s", "--json"], LOOSE).json();
    let list = list.as_array().unwrap();
    assert!(
        list.contains(&json!({"edge": "flow", "direction": "out", "node": "process"})),
        "{list:?}"
    );
    assert!(list.iter().all(|prompt| prompt["node"] == "process"), "{list:?}");
    let empty = run(&["suggest", "-", "--json"], r#"{"diagrammar": 1, "language": "dfd"}"#).json();
    assert_eq!(empty[0], json!({"edge": null, "direction": "free", "node": "process"}));
    assert!(run(&["suggest", "-", "s"], LOOSE).out.contains("flow to a new process"));
    run(&["suggest", "-", "nobody"], LOOSE).assert_refused("\"nobody\"");
}

#[test]
fn a_random_sentence_of_every_language_is_laid_out_and_accepted() {
    for language in diagrammar_languages::LANGUAGES {
        let made = run(&["grammar", language.name, "--sentence", "1"], "");
        assert!(made.json()["nodes"].as_array().unwrap().iter().all(|node| node["x"].is_number()));
        assert_eq!(run(&["check", "-"], &made.out).status, 0, "{}", made.out);
    }
}

#[test]
fn fix_prints_a_green_diagram_and_says_what_it_did() {
    let fixed = run(&["fix", "-"], LOOSE);
    assert!(fixed.status == 0 && fixed.err.starts_with("-: fixed: "), "{}", fixed.err);
    assert_eq!(run(&["check", "-"], &fixed.out).status, 0);
    let file = example("dfd-library");
    let untouched = run(&["fix", &file], "");
    assert_eq!(
        (untouched.out, untouched.err),
        (std::fs::read_to_string(file).unwrap(), String::new())
    );
}

#[test]
fn fix_places_what_it_adds_to_a_placed_diagram() {
    let text = r#"{"diagrammar": 1, "language": "flowchart", "nodes": [{"id": "s", "kind": "start", "x": 0, "y": 0}]}"#;
    let fixed = run(&["fix", "-"], text).json();
    let nodes = fixed["nodes"].as_array().unwrap();
    assert!(nodes.len() > 1 && nodes.iter().all(|node| node["x"].is_number()), "{fixed}");
}

#[test]
fn a_link_opens_as_its_file() {
    let file = example("statechart-order");
    let link = run(&["link", &file, "--base", "https://example.org/d/"], "").out;
    assert!(link.starts_with("https://example.org/d/#z1:") && link.lines().count() == 1);
    assert_eq!(
        run(&["convert", "-", "--to", "json"], &link).out,
        std::fs::read_to_string(file).unwrap()
    );
    run(&["check", "-"], &link[..link.len() - 20]).assert_refused("cut off");
}

#[test]
fn convert_lays_out_and_keeps_notes_off_standard_output() {
    let ran = run(&["convert", "-", "--to", "json"], "graph LR; a --> b");
    assert!(ran.json()["nodes"].as_array().unwrap().iter().all(|node| node["x"].is_number()));
    assert!(ran.err.contains("-: note: The language was guessed: informal-chart."), "{}", ran.err);
    for (name, formats) in [
        ("automaton-ends-in-abb", &["svg", "mermaid", "dot", "drawio", "jflap"][..]),
        ("statechart-order", &["scxml"]),
        ("petri-water", &["pnml"]),
    ] {
        for format in formats {
            let converted = run(&["convert", &example(name), "--to", format], "");
            assert_eq!(run(&["check", "-"], &converted.out).status, 0, "{format}");
        }
    }
    assert!(run(&["convert", "-", "--to", "tikz"], LOOSE).out.contains("\\begin{tikzpicture}"));
    run(&["convert", "-", "--to", "jflap"], LOOSE).assert_refused("cannot be written as JFLAP");
    run(&["convert", "-", "--to", "bmp"], LOOSE).assert_refused("possible values");
}

#[test]
fn grammar_reports_conflicts_and_prints_xpg_that_loads_again() {
    let report = run(&["grammar", "std"], "");
    assert!(report.status == 0 && report.out.lines().count() > 1, "{}", report.out);
    assert!(
        report.out.ends_with("conflicts, where the parser tries every way\n"),
        "{}",
        report.out
    );
    let xpg = scratch("dfd.xpg", run(&["grammar", "dfd", "--to", "xpg"], "").out);
    assert_eq!(run(&["check", &example("dfd-library"), "--language", &xpg], "").status, 0);
    assert_eq!(run(&["check", "-", "--language", &xpg], LOOSE).status, 1);
    assert!(run(&["grammar", "dfd", "--to", "table"], "").out.contains("process"));
}

#[test]
fn grammar_shows_every_fault_with_its_place() {
    let text = diagrammar_languages::source("dfd")
        .unwrap()
        .replace("store(x, *)", "shop(x, *)")
        .replace("entity(x, *)", "actor(x, *)");
    let ran = run(&["grammar", "-"], &text);
    for part in ["shop(x, *)", "actor(x, *)", "at line "] {
        ran.assert_refused(part);
    }
}

#[test]
fn run_reads_words() {
    let file = example("automaton-multiples-of-three");
    assert_eq!(
        ["110", "", "111", "12"].map(|word| run(&["run", &file, word], "").status),
        [0, 0, 1, 1]
    );
    let ran = run(&["run", &file, "11", "1", "--trace"], "");
    assert_eq!(ran.status, 1);
    assert!(
        ran.out.starts_with(
            "  after \"\": r0\n  after \"1\": r1\n  after \"11\": r0\n\"11\": accepted\n"
        ),
        "{}",
        ran.out
    );
    run(&["run", &file], "").assert_refused("Give a word");
    run(&["run", "-", "a"], LOOSE).assert_refused("dfd cannot be run");
    let stray = "digraph { a [shape=doublecircle]; a -> a [label=x]; b }";
    run(&["run", "-", "x"], stray).assert_refused("not connected");
}

#[test]
fn run_sends_events() {
    let file = example("statechart-order");
    let ran = run(&["run", &file, "submit", "pay", "pay", "pack", "--true", "in stock"], "");
    let expected = "start: Placed\nsubmit: Processing, Due, Picking\npay: Processing, Paid, Picking\n\
        pay: Processing, Paid, Picking (ignored)\npack: Shipped (finished)\n";
    assert_eq!((ran.status, ran.out.as_str()), (0, expected));
    let unanswered = run(&["run", &file, "submit"], "");
    assert!(unanswered.status == 2 && unanswered.err.contains("[in stock]"), "{}", unanswered.err);
}

#[test]
fn run_fires_transitions() {
    let ran = run(&["run", &example("petri-water"), "burn", "burn", "burn"], "");
    let expected = "start: hydrogen 4, oxygen 2\nburn: hydrogen 2, oxygen 1, water 2\nburn: water 4\nburn: not enabled\n";
    assert_eq!((ran.status, ran.out.as_str()), (1, expected));
}

#[test]
fn a_language_file_in_a_legacy_code_page_gets_a_note() {
    let file = scratch("legacy.mg", b"language mine \"Caf\xE9\" { extends \"dfd\"; }");
    let ran = run(&["grammar", &file, "--to", "xpg"], "");
    assert!(
        ran.out.contains("Café") && ran.err.contains("note: Line 1 is not UTF-8"),
        "{}",
        ran.err
    );
}

#[test]
fn completions_name_the_commands_and_their_flags() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = run(&["completions", shell], "").out;
        assert!(script.contains("serve") && script.contains("all-pages"), "{shell}");
    }
    run(&["completions", "cmd"], "").assert_refused("possible values");
}

#[test]
fn serve_refuses_what_it_cannot_open() {
    run(&["serve", "absent.diagram.json"], "").assert_refused("absent.diagram.json: No such file");
    run(&["serve", "-"], "").assert_refused("Standard input cannot be served");
    run(&["serve", "."], "").assert_refused("not a regular file");
    run(&["serve", &scratch("cut.diagram.json", "{\"diagrammar\": 1,")], "")
        .assert_refused("Line 1");
}
