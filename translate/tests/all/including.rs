//! Languages that include the shared program templates.

use diagrammar_catalog::{NamedLanguage, library};
use diagrammar_core::authoring::LanguageFile;
use diagrammar_core::{Diagram, Language};
use diagrammar_languages::source;
use diagrammar_translate::targets;

use super::{absolute_value, refusal, text};

/// The manual's example, as it was released.
const RECIPE: &str = include_str!("../../../core/tests/frozen/includes-1.mg");

/// Two steps, by way of a file that carries the language.
fn steps(language: &str) -> Diagram {
    let json = r#"{"diagrammar": 1, "language": "recipe",
        "nodes": [{"id": "a", "kind": "step", "label": "x = 1"}, {"id": "b", "kind": "step", "label": "show(x)"}],
        "edges": [{"id": "w", "kind": "wire", "from": "a", "to": "b"}]}"#;
    let mut diagram = Diagram::from_json(json).unwrap();
    diagram.set_language("recipe", Some(language.to_owned()));
    Diagram::from_json(&diagram.to_json()).unwrap()
}

fn faults(text: &str) -> Vec<String> {
    LanguageFile::new(text, &library).diagnostics().iter().map(ToString::to_string).collect()
}

#[test]
fn a_language_of_ones_own_gets_the_three_targets() {
    assert_eq!(faults(RECIPE), [""; 0]);
    let names: Vec<String> =
        targets(&NamedLanguage::own(RECIPE).unwrap()).into_iter().map(|it| it.name).collect();
    assert_eq!(names, ["python", "java", "pascal"]);
    assert_eq!(text(&steps(RECIPE), "python"), "x = 1\nshow(x)\n");
    assert!(text(&steps(RECIPE), "java").contains("    static int x;\n"));
}

#[test]
fn its_own_rules_and_text_productions_come_first() {
    let own = format!(
        "{RECIPE} translation python {{ statement(it) => \"do({{it}})\"; }} text {{ Name -> \"y\"; }}"
    );
    assert_eq!(text(&steps(&own), "python"), "do(x = 1)\ndo(show(x))\n");
    assert!(!text(&steps(&own), "java").contains("static int x"));
}

#[test]
fn a_copy_or_an_extension_translates_as_the_shipped_language_does() {
    let copy = source("structured-flowchart").unwrap().replacen("structured-flowchart", "mine", 1);
    let again = "language mine { extends \"structured-flowchart\"; includes \"shared/programs\"; }";
    for language in [&*copy, again] {
        assert_eq!(faults(language), [""; 0]);
        let mut diagram = absolute_value();
        diagram.set_language("mine", Some(language.to_owned()));
        for target in ["python", "java", "pascal"] {
            assert_eq!(text(&diagram, target), text(&absolute_value(), target));
        }
    }
}

#[test]
fn a_fault_in_the_shared_file_is_told_at_its_place_there() {
    let lacking = RECIPE.replace("guess(it: step) => variable(it.lines);", "");
    let shared = source("shared/programs").unwrap();
    let line = 1 + shared.lines().position(|line| line.contains("=> guess(symbols)")).unwrap();
    let place =
        format!(" in the shared file \"shared/programs\" at line {line}, column 24: `guess`");
    assert!(refusal(&steps(&lacking), "java").starts_with(&format!("Error{place}")));
    let faults = faults(&lacking);
    assert!(faults.iter().any(|it| it.starts_with(&format!("Warning{place}"))), "{faults:#?}");
}

#[test]
fn what_cannot_be_included_is_told_where_it_is_named() {
    let first = |name: &str| faults(&RECIPE.replace("shared/programs", name)).remove(0);
    assert!(first("shared/none").starts_with(
        "Warning at line 1, column 45: There is no shared file \"shared/none\" to include."
    ));
    assert!(first("dfd").starts_with("Error at line 1, column 45: \"dfd\" holds more than"));
}

/// Released programs load them so.
#[test]
fn the_shipped_languages_are_whole_with_no_library() {
    for name in ["structured-flowchart", "nassi-shneiderman"] {
        assert_eq!(Language::load(source(name).unwrap(), &|_| None).unwrap().name(), name);
        let file = LanguageFile::new(source(name).unwrap(), &|_| None);
        let said: Vec<String> = file.diagnostics().iter().map(ToString::to_string).collect();
        assert!(!said.iter().any(|it| it.contains("shared file")), "{said:#?}");
        assert!(source(name).unwrap().contains("translation python"));
    }
}

#[test]
fn a_code_editor_is_told_where_an_included_name_is_from() {
    let own = format!("{RECIPE} text {{ Call -> Name; }}");
    let (file, at) = (LanguageFile::new(&own, &library), own.rfind("Name").unwrap());
    let hover = file.hover(at).unwrap();
    assert_eq!(hover.explanation, "A text production, from the shared file \"shared/programs\".");
    assert_eq!(file.definition(at), None);
    assert_eq!(
        file.rename(at, "Word", &library).unwrap_err().to_string(),
        "`Name` belongs to a file that this one includes."
    );
    let header = own.find("includes").unwrap();
    assert!(file.completions(header).iter().any(|it| it.label == "includes"));
}
