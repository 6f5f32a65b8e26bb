use diagrammar_languages::LANGUAGES;

use super::{assert_round_trip, compile, faults};

#[test]
fn shipped_languages_have_no_fault_and_the_names_of_their_files() {
    for file in LANGUAGES {
        let faults = faults(file.text);
        assert!(faults.is_empty(), "{}\n{}", file.name, faults.join("\n"));
        assert_eq!(compile(file.text).name, file.name);
    }
}

#[test]
fn shipped_languages_load_again_from_their_printed_form() {
    for file in LANGUAGES {
        assert_round_trip(&compile(file.text));
    }
}

#[test]
fn nested_brackets_in_labels_still_fit_an_automaton() {
    let statechart = compile(diagrammar_languages::source("statechart").unwrap());
    assert_eq!(statechart.text.without_automaton(), [""; 0]);
}
