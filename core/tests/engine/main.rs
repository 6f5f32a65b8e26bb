//! Grammars that are written as a new user would, with and without `order-free`.

mod cases;
mod drawn;
mod sizes;

use diagrammar_core::{Colour, Diagram, Language, Session};
use diagrammar_testkit::load;

fn read(file: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/engine/cases/{file}", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

fn plain(name: &str) -> Language {
    load(&read(&format!("{name}.mg")))
}

/// The same, promising to be order-free.
fn promised(name: &str) -> Language {
    load(&read(&format!("{name}.mg")).replacen("\" {", "\" { order-free;", 1))
}

fn case(language: Language, name: &str) -> Session {
    Session::new(language, Diagram::from_json(&read(&format!("{name}.diagram.json"))).unwrap())
        .unwrap()
}

fn coloured(session: &Session, colour: Colour) -> Vec<String> {
    let diagram = session.diagram();
    let ids = diagram.nodes().map(|it| &it.id).chain(diagram.edges().map(|it| &it.id));
    ids.filter(|id| session.colour(id) == Some(colour)).cloned().collect()
}
