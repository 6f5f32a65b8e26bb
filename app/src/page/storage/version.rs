//! The records of browser storage. Their fields are those of version 1, and must stay readable.

use leptos::prelude::window;
use serde::{Deserialize, Serialize};

/// An entry of the list of diagrams.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub(crate) struct Entry {
    pub(crate) id: String,
    pub(crate) name: String,
    pub(crate) language: String,
    pub(crate) symbols: usize,
    /// Milliseconds since 1970.
    pub(crate) updated: u64,
    pub(crate) deleted: bool,
    /// Counts the saves.
    pub(super) revision: u64,
    /// The opening of the diagram that saved last.
    pub(super) writer: String,
    /// Counts that writer's saves.
    pub(super) sequence: u64,
}

/// A diagram with its text. In one that is still to be stored, the revision is the one that it
/// was made from.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub(crate) struct Version {
    pub(super) id: String,
    pub(super) name: String,
    pub(super) language: String,
    pub(super) symbols: usize,
    pub(super) updated: u64,
    pub(super) revision: u64,
    pub(super) writer: String,
    pub(super) sequence: u64,
    pub(crate) text: String,
    /// In the journal, the route of the served file that it is meant for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) file: Option<String>,
}

impl Entry {
    pub(super) fn with_text(self, text: String) -> Version {
        let Self { id, name, language, symbols, updated, revision, writer, sequence, .. } = self;
        let file = None;
        Version { id, name, language, symbols, updated, revision, writer, sequence, text, file }
    }
}

impl Version {
    pub(super) fn entry(&self) -> Entry {
        Entry {
            id: self.id.clone(),
            name: self.name.clone(),
            language: self.language.clone(),
            symbols: self.symbols,
            updated: self.updated,
            deleted: false,
            revision: self.revision,
            writer: self.writer.clone(),
            sequence: self.sequence,
        }
    }

    /// This version as a diagram of its own, which has its writer's token for an id.
    pub(super) fn aside(&self, remark: &str) -> Self {
        let name = format!("{} ({remark})", self.name);
        Self { id: self.writer.clone(), name, file: None, ..self.clone() }
    }
}

/// A new name for a diagram or a writer.
pub(super) fn token() -> String {
    let mut bytes = [0; 16];
    let filled =
        window().crypto().and_then(|dice| dice.get_random_values_with_u8_array(&mut bytes));
    filled.expect("the browser has random numbers");
    let words = bytes.as_chunks().0.iter().map(|word| u32::from_le_bytes(*word).to_string());
    words.collect::<Vec<_>>().join("-")
}

pub(super) fn now() -> u64 {
    js_sys::Date::now() as u64
}
