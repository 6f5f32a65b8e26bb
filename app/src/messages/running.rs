//! For the Run panel.
//!
//! The panel keeps only what the user has done, and each call plays that from the start. Stepping
//! back, and editing the diagram in the middle of a run, then need nothing more.

use serde::{Deserialize, Serialize};

use super::snapshot::Snapshot;
use super::translating::Remark;

/// A symbol, with the name that people know it by.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Named {
    pub id: String,
    pub name: String,
}

/// Finds how a diagram is run, and the errors that keep it from running.
#[derive(Serialize, Deserialize)]
pub struct CheckRunnable(pub Snapshot);

#[derive(Serialize, Deserialize)]
pub struct Runnable {
    pub sort: Option<Sort>,
    pub errors: Vec<Remark>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Sort {
    Automaton,
    Statechart,
    Net,
}

/// Takes an automaton so many steps through a word, and tests a list of others.
#[derive(Serialize, Deserialize)]
pub struct ReadWord {
    pub diagram: Snapshot,
    pub word: String,
    pub step: usize,
    pub list: Vec<String>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Reading {
    /// The step that is shown, and the last that there is.
    pub step: usize,
    pub last: usize,
    /// The word, cut before and after what was read last.
    pub parts: [String; 3],
    pub states: Vec<Named>,
    /// The transitions that led to those states.
    pub edges: Vec<String>,
    pub accepted: bool,
    /// Whether each word of the list is accepted.
    pub verdicts: Vec<(bool, String)>,
    pub alphabet: Vec<String>,
}

/// Starts a statechart and sends it events, as far as they can be handled.
#[derive(Serialize, Deserialize)]
pub struct SendEvents {
    pub diagram: Snapshot,
    pub sent: Vec<Sent>,
}

/// An event with what the user said of the guards that it met, in order. The start has no event.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sent {
    pub event: Option<String>,
    pub answers: Vec<(String, bool)>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Charted {
    pub log: Vec<Handled>,
    pub active: Vec<Named>,
    /// Those of the active states that hold others.
    pub around: Vec<String>,
    /// The transitions that were taken last.
    pub edges: Vec<String>,
    /// What the active states wait for.
    pub events: Vec<String>,
    pub finished: bool,
    pub question: Option<Question>,
    pub halt: Option<String>,
}

/// What an event made happen, in words.
#[derive(Serialize, Deserialize)]
pub struct Handled {
    pub event: Option<String>,
    pub lines: Vec<String>,
}

/// The guard that an event waits for.
#[derive(Clone, Serialize, Deserialize)]
pub struct Question {
    pub event: Option<String>,
    pub guard: String,
    /// How many of the event's answers were used before it.
    pub answered: usize,
}

/// Fires a Petri net's transitions, as far as they can be.
#[derive(Serialize, Deserialize)]
pub struct Fire {
    pub diagram: Snapshot,
    pub transitions: Vec<String>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Marked {
    pub fired: Vec<Named>,
    /// Each with its tokens.
    pub places: Vec<(Named, u64)>,
    pub enabled: Vec<Named>,
}
