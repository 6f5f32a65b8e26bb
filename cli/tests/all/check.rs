//! `diagrammar check`.

use diagrammar_languages::EXAMPLES;
use serde_json::{Value, json};

use crate::support::{LOOSE, example, run, scratch};

#[test]
fn json_has_the_fixed_fields() {
    let ran = run(&["check", "-", "--json"], LOOSE);
    let report = ran.json();
    assert_eq!((ran.status, ran.out.lines().count(), ran.err.as_str()), (1, 1, ""));
    assert_eq!(
        [&report["file"], &report["language"], &report["verdict"]],
        ["-", "dfd", "rejected"]
    );
    assert!(report["steps"].as_u64().unwrap() > 0);
    assert_eq!(report["colours"], json!({"p": "blue", "s": "blue", "f": "blue", "g": "black"}));
    let problem = &report["problems"][0];
    assert_eq!([&problem["severity"], &problem["symbols"][0]], ["error", "g"]);
    assert_eq!(problem["line"], 6);
    assert_eq!(problem["code"], "loose-end");
    assert!(problem["message"].as_str().unwrap().contains("loose"));
    assert!(problem["fixes"][0]["title"].is_string());
    assert_eq!(
        run(&["check", "-", "--json", "--max-fixes", "0"], LOOSE).json()["problems"][0]["fixes"],
        json!([])
    );
}

#[test]
fn people_get_the_same_messages_with_file_and_line() {
    let report = run(&["check", "-", "--json"], LOOSE).json();
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let (message, fix) = (
        text(&report["problems"][0]["message"]),
        text(&report["problems"][0]["fixes"][0]["title"]),
    );
    let out = run(&["check", "-"], LOOSE).out;
    assert!(
        out.starts_with(&format!("-:6: error: {message} [loose-end]\n  fix: {fix}\n")),
        "{out}"
    );
    assert!(out.lines().last().unwrap().starts_with("-: rejected as dfd, 1 error"), "{out}");
}

#[test]
fn the_worst_file_sets_the_status_and_the_others_are_still_checked() {
    let (good, bad) = (example("dfd-library"), example("welcome"));
    assert_eq!(run(&["check", &good], "").status, 0);
    assert_eq!(run(&["check", &bad, &good], "").status, 1);
    let ran = run(&["check", "--json", &bad, "absent.json", &good], "");
    assert_eq!((ran.status, ran.out.lines().count()), (2, 2));
    assert!(ran.err.starts_with("absent.json: The file could not be read"), "{}", ran.err);
}

#[test]
fn many_files_are_reported_in_order() {
    let files: Vec<String> = EXAMPLES.iter().rev().map(|file| example(file.name)).collect();
    let arguments: Vec<&str> =
        ["check", "--json"].into_iter().chain(files.iter().map(String::as_str)).collect();
    let ran = run(&arguments, "");
    let file = |line: &str| {
        serde_json::from_str::<Value>(line).unwrap()["file"].as_str().unwrap().to_owned()
    };
    assert_eq!(ran.out.lines().map(file).collect::<Vec<_>>(), files);
    assert_eq!(ran.err, "", "progress is only for a terminal");
}

#[test]
fn start_chooses_the_main_reading() {
    let two = r#"{"diagrammar": 1, "language": "dfd", "nodes": [{"id": "a", "kind": "process"}, {"id": "b", "kind": "process"}]}"#;
    let colours = |extra: &[&str]| {
        run(&[&["check", "-", "--json"], extra].concat(), two).json()["colours"].clone()
    };
    assert_eq!(colours(&[]), json!({"a": "blue", "b": "black"}));
    assert_eq!(colours(&["--start", "b"]), json!({"a": "black", "b": "blue"}));
    run(&["check", "-", "--start", "z"], two).assert_refused("\"z\"");
}

#[test]
fn language_takes_a_name_or_a_path() {
    let file = example("flowchart-support-ticket");
    assert_eq!(run(&["check", &file, "--language", "structured-flowchart"], "").status, 1);
    run(&["check", &file, "--language", "latin"], "").assert_refused("no language \"latin\"");
    run(&["check", &file, "--language", "absent.mg"], "")
        .assert_refused("absent.mg: The file could not");

    // One production changed: no flow may touch a store.
    let text =
        diagrammar_languages::source("dfd").unwrap().replace("language dfd", "language storeless");
    let text = text.replace("{process, store, entity}", "{process, entity}");
    let utf16: Vec<u8> =
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let own = scratch("storeless.mg", utf16);
    let report = run(&["check", &example("dfd-library"), "--language", &own, "--json"], "").json();
    assert_eq!([&report["language"], &report["verdict"]], ["storeless", "rejected"]);
    for command in [&["convert", "--to", "json"][..], &["link"]] {
        let carried =
            run(&[command, &[&example("dfd-library"), "--language", &own]].concat(), "").out;
        assert_eq!(run(&["check", "-", "--json"], &carried).json()["colours"], report["colours"]);
    }
}

#[test]
fn pages_are_checked_one_or_all() {
    let guide = "```mermaid\nstateDiagram\n[*] --> a\n```\n\n```mermaid\nstateDiagram\n[*] --> a\nb\n%% diagrammar: statechart\n```\n";
    assert_eq!(run(&["check", "-"], guide).status, 0);
    assert_eq!(run(&["check", "-", "--page", "2"], guide).status, 1);
    let ran = run(&["check", "-", "--all-pages"], guide);
    assert!(
        ran.status == 1 && ran.out.starts_with("-: page 1 accepted as statechart\n-:9: error:"),
        "{}",
        ran.out
    );
    let ran = run(&["check", "-", "--all-pages"], &guide.replacen("-->", "->", 1));
    assert!(
        ran.status == 2 && ran.err.contains("Line 3") && ran.out.contains("page 2 rejected"),
        "{}",
        ran.out
    );
}

#[test]
fn the_tree_is_printed_on_request() {
    let out = run(&["check", &example("binary-tree-search"), "--tree"], "").out;
    assert!(out.lines().count() > 9 && out.contains("\n  "), "{out}");
}

#[test]
fn a_label_cannot_steer_the_terminal() {
    let out = run(&["check", "-"], &LOOSE.replace("Orders", r"\u001b[2J")).out;
    assert!(out.contains("[2J") && !out.contains('\u{1b}'), "{out}");
}

#[test]
fn every_problem_names_its_own_line() {
    let lines = |text: &str| -> Vec<Value> {
        let report = run(&["check", "-", "--json"], text).json();
        report["problems"].as_array().unwrap().iter().map(|it| it["line"].clone()).collect()
    };
    // The edges come first, and a symbol takes several lines.
    let json = r#"{"edges": [
        {"id": "f", "kind": "flow", "from": "p", "to": "p"},
        {"id": "g",
         "kind": "flow", "from": "p", "to": {"x": 0, "y": 0}}],
        "nodes": [{"id": "p", "kind": "process"}], "diagrammar": 1, "language": "dfd"}"#;
    for ending in ["\n", "\r\n"] {
        assert_eq!(lines(&format!("\u{feff}{}", json.replace('\n', ending)))[..2], [2, 3]);
    }
    // A problem that has no symbol is put where its diagram begins.
    assert_eq!(lines(r#"{"diagrammar": 1, "language": "dfd"}"#), [1]);
    assert_eq!(lines("# Title\n\n```mermaid\nstateDiagram\n```\n"), [4]);
}

#[test]
fn a_flaw_of_the_text_rejects_a_sound_diagram() {
    let ran = run(&["check", "-", "--json"], "stateDiagram\n[*] --> a\nnote left of a : b: c\n");
    let problem = &ran.json()["problems"][0];
    let found = json!([ran.status, ran.json()["verdict"], problem["code"], problem["line"]]);
    assert_eq!(found, json!([1, "rejected", "mermaid-syntax", 3]));
}
