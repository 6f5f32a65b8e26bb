//! JFLAP's own files, from the folder that `DIAGRAMMAR_CORPUS` names.

use std::path::PathBuf;

use crate::support::run;

#[test]
fn every_finite_automaton_is_coloured_correctly() {
    let Some(corpus) = std::env::var_os("DIAGRAMMAR_CORPUS") else {
        return eprintln!("skipped: DIAGRAMMAR_CORPUS is not set");
    };
    let mut opened = 0;
    for entry in PathBuf::from(corpus).join("jflap").read_dir().unwrap() {
        let path = entry.unwrap().path().display().to_string();
        let ran = run(&["check", &path, "--json"], "");
        if path.contains("refuse-") {
            ran.assert_refused(if path.contains("pda") {
                "pushdown automaton"
            } else {
                "Turing machine"
            });
            continue;
        }
        let unfinished = path.ends_with("no-initial.jff");
        let report = ran.json();
        let colours = report["colours"].as_object().unwrap();
        assert_eq!(ran.status, i32::from(unfinished), "{path}");
        assert!(
            colours.len() > 3
                && colours
                    .values()
                    .all(|colour| colour == if unfinished { "blue" } else { "green" }),
            "{path}"
        );
        if unfinished {
            let first = run(&["suggest", &path, "--json"], "").json()[0]["node"].clone();
            assert!(first == "initial" || first == "initial-final", "{first}");
        }
        opened += 1;
    }
    assert!(opened >= 16);
}
