//! Moving a diagram to another language.

use diagrammar_catalog::{NamedLanguage, language_of};
use diagrammar_core::{Diagram, Session};
use diagrammar_languages::LANGUAGES;
use diagrammar_switch::{Switched, switch_language};
use diagrammar_testkit::{examples, is_accepted, sketch};

fn switch(diagram: &Diagram, to: &str) -> Switched {
    switch_language(diagram, &language_of(diagram).unwrap(), &NamedLanguage::shipped(to).unwrap())
}

#[test]
fn every_symbol_is_kept_or_a_loss_is_named() {
    for diagram in examples() {
        for target in LANGUAGES {
            let Switched { diagram: new, losses, changes, .. } = switch(&diagram, target.name);
            let kept = diagram.nodes().all(|node| {
                new.node(&node.id)
                    .is_some_and(|new| (&new.label, &new.parent) == (&node.label, &node.parent))
            }) && diagram
                .edges()
                .all(|edge| new.edge(&edge.id).is_some_and(|new| new.label == edge.label));
            assert_eq!(
                kept,
                losses.is_empty(),
                "{} to {}: {losses:?}",
                diagram.language(),
                target.name
            );
            if target.name == diagram.language() {
                assert!(new == diagram && changes.is_empty());
            }
            Session::new(language_of(&new).unwrap(), new).unwrap();
        }
    }
}

#[test]
fn related_languages_keep_a_diagram_green() {
    for (from, to) in [
        ("structured-flowchart", "flowchart"),
        ("automaton", "std"),
        ("binary-tree", "tree"),
        ("class", "graph"),
        ("statechart", "graph"),
    ] {
        for diagram in examples().filter(|diagram| diagram.language() == from) {
            let switched = switch(&diagram, to);
            assert!(switched.losses.is_empty() && is_accepted(&switched.diagram), "{from} to {to}");
        }
    }
}

#[test]
fn kinds_are_matched_by_looks() {
    let chart = sketch("flowchart", "action:a decision:d arrow:a>d");
    let switched = switch(&chart, "statechart");
    assert_eq!(
        switched.diagram.nodes().map(|node| &*node.kind).collect::<Vec<_>>(),
        ["state", "choice"]
    );
    assert_eq!(switched.changes[0], "Actions that become states: 1.");
}

#[test]
fn a_loss_is_said_in_the_users_words() {
    let library = examples().find(|diagram| diagram.node("library").is_some()).unwrap();
    assert_eq!(switch(&library, "tree").losses, ["Boundaries that tree cannot hold: \"Library\"."]);
}

#[test]
fn a_short_name_finds_a_papers_language_unless_a_shipped_one_has_it() {
    let full = |name: &str| NamedLanguage::shipped(name).unwrap().name().to_owned();
    assert_eq!([full("std"), full("dfd"), full("papers/dfd")], ["papers/std", "dfd", "papers/dfd"]);
}
