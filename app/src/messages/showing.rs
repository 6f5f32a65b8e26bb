//! Pictures of the language with a given text: its terminals, its productions and its sentences.

use diagrammar_core::workbench::Terminal;
use serde::{Deserialize, Serialize};

use super::drawing::Drawing;
use super::editing::Range;
use super::snapshot::Snapshot;

#[derive(Serialize, Deserialize)]
pub struct ShowTerminals(pub String);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Look {
    pub terminal: Terminal,
    /// At its usual size, with its top left corner at the origin.
    pub drawing: Drawing,
}

#[derive(Serialize, Deserialize)]
pub struct ShowProductions(pub String);

#[derive(Serialize, Deserialize)]
pub struct Productions {
    pub shown: Vec<Production>,
    /// How many more there are.
    pub omitted: usize,
}

#[derive(Serialize, Deserialize)]
pub struct Production {
    /// Of its non-terminal.
    pub name: String,
    pub left: String,
    pub right: String,
    pub description: String,
    /// Each as it is written, and its message.
    pub conditions: Vec<[String; 2]>,
    /// Absent if it is inherited.
    pub range: Option<Range>,
    /// One for each choice, but for so many that are omitted.
    pub drawings: Vec<Drawing>,
    pub omitted: usize,
}

/// Draws a random sentence.
#[derive(Serialize, Deserialize)]
pub struct ShowSentence {
    pub text: String,
    pub seed: u32,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Sample {
    pub diagram: Snapshot,
    pub drawing: Drawing,
    pub symbols: usize,
}

/// Looks for a diagram that disproves the language's promise to be order-free.
#[derive(Serialize, Deserialize)]
pub struct ShowDisproof(pub String);

#[derive(Clone, Serialize, Deserialize)]
pub struct Disproof {
    pub message: String,
    pub sample: Sample,
}
