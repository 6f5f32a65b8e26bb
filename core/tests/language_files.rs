//! Language files that people have stored, and those that the manual shows, keep loading.

use diagrammar_core::{Edit, Language, Session, Verdict};
use diagrammar_testkit::sketch;

fn library(name: &str) -> Option<String> {
    diagrammar_languages::source(name).map(str::to_owned)
}

#[track_caller]
fn load(text: &str) -> Language {
    let faults: Vec<String> =
        Language::diagnose(text, &library).iter().map(ToString::to_string).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    Language::load(text, &library).unwrap()
}

fn blocks(page: &str) -> Vec<&str> {
    page.split("```mg\n").skip(1).map(|rest| rest.split_once("```").unwrap().0).collect()
}

/// The second file is what version 1 printed for the first.
#[test]
fn version_1_files_load_and_mean_what_they_did() {
    let source = load(include_str!("frozen/language-1.mg"));
    assert_eq!(source.to_xpg(), load(include_str!("frozen/language-1.xpg")).to_xpg());
    let kinds: Vec<&str> = source.kinds().iter().map(|kind| &*kind.name).collect();
    assert_eq!(kinds, ["sheet", "step", "stop", "arrow", "cable", "lane", "note"]);

    let printed = load(include_str!("frozen/language-1-by-hand.xpg")).to_xpg();
    assert!(printed.contains("Node link(1,1) ^ !link(1,2) arc link(2,1) ^ !link(1,1)(-1) node"));
}

#[test]
fn the_examples_in_the_reference_load() {
    let blocks = blocks(include_str!("../../docs/notation.md"));
    assert_eq!(blocks.into_iter().map(load).count(), 3);
}

/// The tutorial's file after each step. The second replaces the rules, and the others add.
fn tutorial() -> [Language; 4] {
    let [first, edges, attributes, warnings] =
        blocks(include_str!("../../docs/writing-a-language.md"))[..]
    else {
        panic!("the tutorial has four steps");
    };
    let second = first[..first.find("rules {").unwrap()].to_owned() + edges;
    let third = second.clone() + attributes;
    [load(first), load(&second), load(&third), load(&(third.clone() + warnings))]
}

fn outcome(language: &Language, text: &str) -> (Verdict, String) {
    let session = Session::new(language.clone(), sketch("er", text)).unwrap();
    let messages: Vec<&str> = session.problems().iter().map(|it| &*it.message).collect();
    (session.verdict(), messages.join("\n"))
}

#[test]
fn the_tutorials_language_does_what_the_tutorial_says() {
    let [entities, edges, attributes, whole] = tutorial();
    let shop = "entity:Customer,Order relationship:places role:Customer>places,Order>places";
    let full = format!("{shop} attribute:name,date has:Customer>name,Order>date");
    for (language, text) in
        [(&entities, "entity:a,b"), (&edges, shop), (&attributes, &full), (&whole, &full)]
    {
        assert_eq!(outcome(language, text), (Verdict::Accepted, String::new()));
    }
    for (text, message) in [
        ("entity:a relationship:r role:a>r", "A relationship needs at least two roles."),
        ("entity:a,b role:a>b", "A role runs from an entity to a relationship."),
        (
            "entity:a,b attribute:x has:a>x,b>x",
            "An attribute belongs to one entity or relationship.",
        ),
    ] {
        let (verdict, messages) = outcome(&attributes, text);
        assert!(verdict == Verdict::Rejected && messages.contains(message), "{text}: {messages}");
    }
    let warning = "The entity \"a\" has no attribute.".to_owned();
    assert_eq!(outcome(&whole, "entity:a"), (Verdict::Accepted, warning));

    let mut session = Session::new(whole, sketch("er", &full)).unwrap();
    let mut role = session.diagram().edge("Order>places").unwrap().clone();
    for (label, problems) in [("0..N", 0), ("lots", 1)] {
        role.label = label.to_owned();
        session.apply(&[Edit::put(role.clone())]).unwrap();
        assert_eq!(session.problems().len(), problems);
    }
    assert!(session.prompts(Some("Order")).iter().any(|it| it.node == "attribute"));
}
