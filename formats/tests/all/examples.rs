//! The shipped examples.

use diagrammar_core::{Diagram, Edit, End, Session, Severity, Verdict};
use diagrammar_formats::language_of;
use diagrammar_languages::{EXAMPLES, LANGUAGES};

use crate::support::{examples, is_accepted};

#[test]
fn each_is_accepted_placed_and_saved_as_the_editor_would() {
    for file in EXAMPLES {
        let diagram = Diagram::from_json(file.text).unwrap();
        assert_eq!(diagram.to_json(), file.text, "{}", file.name);
        assert!(diagram.nodes().all(|node| node.position.is_some()), "{}", file.name);
        if file.name != "welcome" {
            assert!(file.name.starts_with(&format!("{}-", diagram.language().replace('/', "-"))));
            let session = Session::new(language_of(&diagram).unwrap(), diagram).unwrap();
            assert_eq!(session.verdict(), Verdict::Accepted, "{}", file.name);
            let calm = session.problems().iter().all(|problem| problem.severity == Severity::Info);
            assert!(calm, "{}: {:?}", file.name, session.problems());
        }
    }
}

#[test]
fn every_language_has_some() {
    for language in LANGUAGES {
        let count = examples().filter(|diagram| diagram.language() == language.name).count();
        assert!(
            count >= if language.name.starts_with("papers/") { 1 } else { 2 },
            "{}",
            language.name
        );
    }
}

#[test]
fn the_welcome_is_one_step_short_of_green() {
    let file = EXAMPLES.iter().find(|file| file.name == "welcome").unwrap();
    let mut diagram = Diagram::from_json(file.text).unwrap();
    assert!(!is_accepted(&diagram));
    let mut edge = diagram.edge("notice").unwrap().clone();
    edge.to = End::at("customer");
    diagram.apply(&[Edit::put(edge)]).unwrap();
    assert!(is_accepted(&diagram));
}
