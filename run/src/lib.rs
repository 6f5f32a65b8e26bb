//! Runs automata, statecharts and Petri nets.
//!
//! The runners know nothing of the parser. They are meant for accepted diagrams, and make what
//! they can of any other. No label is ever evaluated as code.

mod automaton;
mod petri;
mod statechart;

use diagrammar_core::Language;

pub use automaton::{Automaton, Stage};
pub use petri::PetriNet;
pub use statechart::{Halt, Happening, Statechart};

/// The sorts of diagram that can be run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Machine {
    /// For [`Automaton`].
    Automaton,
    /// For [`Statechart`].
    Statechart,
    /// For [`PetriNet`].
    PetriNet,
}

impl Machine {
    /// How diagrams in a language are run, if they are. It goes by the names of the kinds, so
    /// a language that extends a shipped one runs too.
    pub fn of(language: &Language) -> Option<Self> {
        let signs = [
            (Self::Automaton, ["initial-final", "final", "transition"]),
            (Self::Statechart, ["region", "history", "transition"]),
            (Self::PetriNet, ["place", "arc", "transition"]),
        ];
        let has = |kinds: &[&str; 3]| kinds.iter().all(|kind| language.kind(kind).is_some());
        signs.into_iter().find(|(_, kinds)| has(kinds)).map(|(machine, _)| machine)
    }
}
