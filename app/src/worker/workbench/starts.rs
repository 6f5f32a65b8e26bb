//! What a new language can start from.

use diagrammar_core::{Diagram, Error};
use diagrammar_formats::NamedLanguage;
use diagrammar_languages::LANGUAGES;

use super::source::language;
use crate::messages::Snapshot;
use crate::messages::editing::{ListStarts, Start};
use crate::worker::outcome::Outcome;

const TEMPLATES: [&str; 4] = [
    include_str!("../../../templates/network.mg"),
    include_str!("../../../templates/sequence.mg"),
    include_str!("../../../templates/nesting.mg"),
    include_str!("../../../templates/stack.mg"),
];

fn start(named: NamedLanguage) -> Start {
    Start {
        name: named.name().to_owned(),
        title: named.language().title().to_owned(),
        description: named.language().description().to_owned(),
        diagram: Snapshot::of(&named.new_diagram()),
    }
}

pub(crate) fn list(call: ListStarts) -> Outcome<Vec<Start>> {
    let languages: Vec<Result<NamedLanguage, Error>> = match call {
        ListStarts::Templates => TEMPLATES.map(language).into(),
        ListStarts::Shipped => LANGUAGES.iter().map(|it| NamedLanguage::shipped(it.name)).collect(),
        ListStarts::Written(text) => vec![language(&text)],
        ListStarts::CarriedBy(file) => {
            Diagram::from_json(&file)?.definition().map(language).into_iter().collect()
        }
    };
    languages.into_iter().map(|named| Ok(start(named?))).collect()
}
