//! The tools that write a language's text.

use diagrammar_core::authoring::LanguageFile;
use diagrammar_core::workbench::{
    Fragment, add_production, add_terminal, change_ports, sentence, set_properties, terminals,
};
use diagrammar_core::{Diagram, Error, Language, Session, Verdict};
use diagrammar_languages::{LANGUAGES, source};
use diagrammar_testkit::{shipped, sketch};

use crate::library;

fn file(text: &str) -> LanguageFile {
    LanguageFile::new(text, &library)
}

fn produce(text: &str, diagram: &Diagram, ids: &[&str], left: &str) -> Result<[String; 2], Error> {
    let ids: Vec<String> = ids.iter().map(|&id| id.to_owned()).collect();
    add_production(text, &library, &Fragment { diagram, ids: &ids, left, open: false })
}

fn verdict(text: &str, diagram: &Diagram) -> Verdict {
    let language = Language::load(text, &library).unwrap_or_else(|error| panic!("{error}"));
    Session::new(language, diagram.clone()).unwrap().verdict()
}

#[test]
fn a_production_made_of_a_whole_diagram_accepts_it_in_every_language() {
    for file in LANGUAGES {
        let diagram = sentence(&shipped(file.name), 3).unwrap().diagram;
        let ids: Vec<&str> = diagram.nodes().map(|node| &*node.id).collect();
        let header = format!("language whole {{ extends {:?}; start Whole; }}\n", file.name);
        let [_, added] = produce(file.text, &diagram, &ids, "Whole").unwrap();
        assert_eq!(
            verdict(&(header + &added), &diagram),
            Verdict::Accepted,
            "{}\n{added}",
            file.name
        );
    }
}

#[test]
fn edges_that_cross_the_selection_become_tie_points() {
    let text = source("structured-flowchart").unwrap();
    let fork = sketch("structured-flowchart", "start:s action:a,b end:e arrow:s>a,a>b,b>a,b>e");
    assert_eq!(verdict(text, &fork), Verdict::Rejected);
    let [new, added] = produce(text, &fork, &["a", "b", "b>e"], "Block").unwrap();
    assert!(
        added.contains("Block(x, y) ->\n        action(x:a, b) arrow(b, i) action(i, m)"),
        "{added}"
    );
    assert_eq!(verdict(&new, &fork), Verdict::Accepted, "{added}");
    let [_, added] = produce(text, &fork, &["s"], "Opening").unwrap();
    assert!(added.starts_with("non-terminals { Opening(AttachPoint); }"), "{added}");
}

#[test]
fn a_selection_that_cannot_be_a_production_is_refused() {
    let (text, diagram) = (source("dfd").unwrap(), sketch("dfd", "process:p note:n"));
    for (ids, left, cause) in
        [("n", "A", "Select some"), ("p", "store", "is a terminal"), ("p", "1 x", "A name is")]
    {
        assert!(produce(text, &diagram, &[ids], left).unwrap_err().to_string().contains(cause));
    }
}

#[test]
fn properties_are_written_in_place_however_the_terminal_was_declared() {
    for (before, key, values, after) in [
        (
            "a { /* é */ size 1 2; fill none; }",
            "size",
            &["30 40"][..],
            "a { /* é */ size 30 40; fill none; }",
        ),
        ("a { fill none; }", "double", &[""], "a { fill none; double; }"),
        ("a { double; fill none; }", "double", &["off"], "a { fill none; }"),
        ("a \"An a\";", "shape", &["circle"], "a \"An a\" { shape circle; }"),
        ("a { }", "shape", &["circle"], "a { shape circle; }"),
        (
            "b(AttachPoint:2) { port i; size 5 5; port o; } a;",
            "port",
            &["p in", "q at 1 1"],
            "b(AttachPoint:2) { port p in; port q at 1 1; size 5 5; } a;",
        ),
    ] {
        let text = |terminals: &str| {
            format!("terminals {{ {terminals} }} non-terminals {{ S; }} rules {{ S -> a; }}")
        };
        let values: Vec<String> = values.iter().map(|&it| it.to_owned()).collect();
        assert_eq!(
            set_properties(&file(&text(before)), &before[..1], key, &values).unwrap(),
            text(after)
        );
    }
}

#[test]
fn every_shipped_terminal_can_be_resized_even_when_inherited() {
    for language in LANGUAGES {
        let old = file(language.text);
        for terminal in terminals(&old) {
            let new = set_properties(&old, &terminal.name, "size", &["33 44".to_owned()]).unwrap();
            let sized: Vec<_> =
                terminals(&file(&new)).into_iter().filter(|it| it.size == [33.0, 44.0]).collect();
            assert!(matches!(&sized[..], [only] if only.name == terminal.name), "{new}");
        }
    }
}

#[test]
fn the_rules_follow_a_port_that_is_added_and_taken_away() {
    let text = "terminals { a(Area); b; } non-terminals { S; } rules { S -> a(_) b; }";
    let more =
        change_ports(&file(&change_ports(&file(text), "a", true).unwrap()), "b", true).unwrap();
    assert_eq!(
        more,
        "terminals { a(Area, AttachPoint); b(AttachPoint); } non-terminals { S; } rules { S -> a(_, _) b(_); }"
    );
    let named = set_properties(&file(&more), "a", "port", &["p".to_owned()]).unwrap();
    let fewer = change_ports(&file(&named), "a", false).unwrap();
    assert!(fewer.starts_with("terminals { a(Area) { }") && fewer.contains("a(_) b(_)"), "{fewer}");
}

#[test]
fn a_new_terminal_joins_the_palette_of_every_language() {
    for language in LANGUAGES {
        let new = add_terminal(&file(language.text), "gadget", false).unwrap();
        assert_eq!(terminals(&file(&new)).last().unwrap().name, "gadget", "{new}");
        assert!(add_terminal(&file(&new), "gadget", true).is_err());
    }
}
