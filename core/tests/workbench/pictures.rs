use diagrammar_core::workbench::{Picture, pictures};
use diagrammar_core::{Diagram, End};
use diagrammar_languages::{LANGUAGES, source};

use crate::library;

fn of(language: &str, right: &str) -> Picture {
    let all = pictures(source(language).unwrap(), &library).unwrap().pictures;
    all.into_iter().find(|picture| picture.right == right).unwrap()
}

/// Each edge as the labels at its ends.
fn edges(diagram: &Diagram) -> Vec<String> {
    let label = |end: &End| &diagram.node(end.node().unwrap()).unwrap().label;
    diagram.edges().map(|edge| format!("{}>{}", label(&edge.from), label(&edge.to))).collect()
}

#[test]
fn every_shipped_production_has_a_picture_in_kinds_that_can_be_drawn() {
    for file in LANGUAGES {
        let all = pictures(file.text, &library).unwrap();
        assert!(!all.pictures.is_empty() && all.omitted == 0, "{}", file.name);
        for diagram in all.pictures.iter().flat_map(|picture| &picture.diagrams) {
            assert!(diagram.nodes().all(|node| all.language.kind(&node.kind).is_some()));
            assert!(
                diagram.edges().all(|it| it.from.node().and(it.to.node()).is_some()),
                "{}",
                diagram.to_json()
            );
        }
    }
}

#[test]
fn a_loop_leads_back_to_its_test() {
    let picture = of("structured-flowchart", "Test(x:m, o) arrow(o, a) Block(a, m) arrow(o, y)");
    assert_eq!(picture.left, "Block(x, y)");
    assert_eq!(edges(&picture.diagrams[0]), ["Test>Block", "Test>y", "Block>Test", "x>Test"]);
}

#[test]
fn what_a_condition_demands_is_drawn_as_context() {
    let picture = of("petri", "arc(a, b)");
    assert_eq!(edges(&picture.diagrams[0]), ["place>transition"]);
    assert!(picture.diagrams[0].nodes().all(|node| node.id.starts_with('c')));
    assert_eq!(picture.conditions[0][0], "where some place(a)");
}

#[test]
fn containment_nests_and_each_choice_has_its_own_picture() {
    let picture =
        of("nassi-shneiderman", "{while, do-while}(top:bottom:next:previous:down) Block(down, _)");
    assert_eq!(picture.diagrams.len(), 2);
    let [outer, inner] = picture.diagrams[1].nodes().collect::<Vec<_>>()[..] else { panic!() };
    assert_eq!((&*outer.kind, inner.parent.as_ref()), ("do-while", Some(&outer.id)));
}

#[test]
fn productions_that_are_inherited_or_out_of_reach_are_shown_too() {
    let text = r#"language more { extends "petri"; } non-terminals { Spare; } rules { Spare -> place(_); }"#;
    let all = pictures(text, &library).unwrap().pictures;
    let [start, end] = all.last().unwrap().range.unwrap();
    assert_eq!((all[0].range, &*all[0].right, &text[start..end]), (None, "Node+ Arc*", "place(_)"));
}
