//! For the inspector. A session here follows the page's diagram, change by change.

use std::cell::RefCell;

use diagrammar_core::Diagram;
use diagrammar_core::inspect::{self, Inspector};
use diagrammar_formats::language_of;
use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::{Reply, language, reply};

/// Which stored diagram, in which language: its name, and its text if that is carried.
type Subject = (String, String, Option<String>);

thread_local! {
    static FOLLOWED: RefCell<Option<(Subject, Inspector)>> = const { RefCell::new(None) };
}

fn look<T: Serialize>(id: String, text: &str, at: fn(&mut Inspector) -> T) -> Reply {
    let diagram = Diagram::from_json(text)?;
    let subject = (id, diagram.language().to_owned(), diagram.definition().map(str::to_owned));
    let mut inspector = match FOLLOWED.take().filter(|(old, _)| *old == subject) {
        Some((_, mut inspector)) => inspector.follow(diagram).map(|()| inspector)?,
        None => Inspector::new(language_of(&diagram)?, diagram)?,
    };
    let seen = at(&mut inspector);
    FOLLOWED.set(Some((subject, inspector)));
    reply(&seen)
}

#[wasm_bindgen]
pub fn inspect_trees(id: String, text: &str) -> Reply {
    look(id, text, Inspector::trees)
}

#[wasm_bindgen]
pub fn inspect_alternatives(id: String, text: &str) -> Reply {
    look(id, text, Inspector::alternatives)
}

#[wasm_bindgen]
pub fn inspect_steps(id: String, text: &str) -> Reply {
    look(id, text, Inspector::steps)
}

#[wasm_bindgen]
pub fn inspect_tables(text: &str) -> Reply {
    reply(&inspect::tables(language(text)?.language()))
}
