//! A diagram together with its analysis, kept up to date through edits.

use super::report::{Colour, Fix, Problem, Prompt, Verdict};
use crate::diagram::{Diagram, Edge, Edit};
use crate::{Error, Language};

/// A diagram together with its analysis. After any edits, it reports what a new session on
/// the same diagram would.
#[derive(Debug)]
pub struct Session {
    language: Language,
    diagram: Diagram,
}

impl Session {
    /// Analyses a diagram. One that uses a kind or a port that the language lacks is refused.
    pub fn new(language: Language, diagram: Diagram) -> Result<Self, Error> {
        Ok(Self { language, diagram })
    }

    /// The language in force.
    pub fn language(&self) -> &Language {
        &self.language
    }

    /// The diagram as it is now.
    pub fn diagram(&self) -> &Diagram {
        &self.diagram
    }

    /// Applies the edits, updates the analysis, and returns the edits that undo them.
    /// On an error nothing changes.
    pub fn apply(&mut self, edits: &[Edit]) -> Result<Vec<Edit>, Error> {
        self.diagram.apply(edits)
    }

    /// Whether the diagram is in the language.
    pub fn verdict(&self) -> Verdict {
        Verdict::Undecided
    }

    /// The parser's steps in the last analysis.
    pub fn steps(&self) -> u64 {
        0
    }

    /// A symbol's colour. Notes and frames have none.
    pub fn colour(&self, _id: &str) -> Option<Colour> {
        None
    }

    /// Errors, then warnings, then information.
    pub fn problems(&self) -> &[Problem] {
        &[]
    }

    /// The earliest symbol of each reading, largest reading first. Pinning one of them makes
    /// its reading the main one.
    pub fn readings(&self) -> Vec<&str> {
        Vec::new()
    }

    /// What can be drawn next at a symbol, or in the diagram as a whole, best first.
    pub fn prompts(&mut self, _id: Option<&str>) -> Vec<Prompt> {
        Vec::new()
    }

    /// Whether putting this edge would leave nothing wrong that was not wrong before.
    pub fn allows(&mut self, _edge: &Edge) -> bool {
        true
    }

    /// Searches for fixes for the problem at this index of [`Self::problems`], best first.
    pub fn fixes(&mut self, _problem: usize) -> Vec<Fix> {
        Vec::new()
    }
}
