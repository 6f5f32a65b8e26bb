//! About the text of a language: for the code editor, and for the tools that write in it.
//!
//! Offsets count UTF-16 units, as the browser does.

use serde::{Deserialize, Serialize};

use super::snapshot::Snapshot;

pub type Range = [usize; 2];

#[derive(Serialize, Deserialize)]
pub struct Check(pub String);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Checked {
    pub faults: Vec<Fault>,
    /// Each with the name of its category.
    pub highlights: Vec<(Range, String)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fault {
    pub range: Range,
    pub line: usize,
    pub error: bool,
    pub message: String,
}

#[derive(Serialize, Deserialize)]
pub struct Complete {
    pub text: String,
    pub offset: usize,
}

#[derive(Serialize, Deserialize)]
pub struct Completion {
    pub label: String,
    pub category: String,
    pub detail: String,
    pub snippet: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub struct Explain {
    pub text: String,
    pub offset: usize,
}

#[derive(Serialize, Deserialize)]
pub struct Explanation {
    /// Of the word that is explained.
    pub range: Range,
    /// The line that declares it.
    pub code: String,
    pub words: String,
}

#[derive(Serialize, Deserialize)]
pub struct FindDeclaration {
    pub text: String,
    pub offset: usize,
}

/// Gives the text with a change made. One that would cause an error is refused.
#[derive(Serialize, Deserialize)]
pub struct Rewrite {
    pub text: String,
    pub change: Change,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub enum Change {
    /// Changes the name at an offset wherever it stands.
    Rename {
        offset: usize,
        name: String,
    },
    /// Writes a terminal's property once for each value.
    Set {
        terminal: String,
        key: String,
        values: Vec<String>,
    },
    /// Adds a port, or removes the last.
    Ports {
        terminal: String,
        adding: bool,
    },
    AddTerminal {
        name: String,
        is_edge: bool,
    },
}

/// Makes a production of some symbols of a diagram.
#[derive(Serialize, Deserialize)]
pub struct AddProduction {
    pub text: String,
    pub diagram: Snapshot,
    pub ids: Vec<String>,
    /// Its non-terminal.
    pub left: String,
    /// Whether other edges may end at its nodes.
    pub open: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Added {
    /// The whole new text.
    pub text: String,
    pub addition: String,
}

/// Moves a diagram to a new version of its language.
#[derive(Serialize, Deserialize)]
pub struct Adopt {
    pub diagram: Snapshot,
    pub text: String,
    /// For kinds that are gone, the ones that their symbols are to have.
    pub choices: Vec<(String, String)>,
}

#[derive(Serialize, Deserialize)]
pub enum Adopted {
    Diagram(Snapshot),
    Orphans(Vec<Orphans>),
}

/// Drawn symbols of a kind that the new language lacks.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Orphans {
    pub kind: String,
    pub ids: Vec<String>,
    /// The kinds that they could become.
    pub options: Vec<String>,
}

/// Lists what a new language can start from.
#[derive(Serialize, Deserialize)]
pub enum ListStarts {
    Templates,
    Shipped,
    /// The language with this text.
    Written(String),
    /// The language that the diagram in this file carries, if it carries one.
    CarriedBy(String),
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Start {
    pub name: String,
    pub title: String,
    pub description: String,
    /// An empty diagram in the language.
    pub diagram: Snapshot,
}
