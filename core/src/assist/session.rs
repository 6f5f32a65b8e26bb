//! A diagram together with its analysis, kept up to date through edits.

use std::cell::OnceCell;

use super::explain::{explain, explain_ambiguity};
use super::report::{Colour, Fix, Problem, Prompt, Verdict};
use super::warnings::Warnings;
use super::workspace::Workspace;
use super::{fixes, locate, outline, prompts};
use crate::diagram::{Diagram, Edge, Edit};
use crate::parser::{Cause, Outcome, Parser};
use crate::{Error, Language};

/// A diagram together with its analysis. After any edits, it reports what a new session on
/// the same diagram would.
#[derive(Debug)]
pub struct Session {
    workspace: Workspace,
    outcome: Outcome,
    warnings: Warnings,
    steps: u64,
    /// Put into words when first asked for.
    problems: OnceCell<Vec<Problem>>,
}

impl Session {
    /// Analyses a diagram. One that uses a kind that the language lacks is refused.
    pub fn new(language: Language, diagram: Diagram) -> Result<Self, Error> {
        let mut workspace = Workspace::new(language, diagram)?;
        let outcome = locate::analyse(&mut workspace);
        let steps = workspace.parser.steps();
        let warnings = Warnings::new(workspace.language.grammar(), &workspace.diagram);
        Ok(Self { workspace, outcome, warnings, steps, problems: OnceCell::new() })
    }

    /// The language in force.
    pub fn language(&self) -> &Language {
        &self.workspace.language
    }

    /// The diagram as it is now.
    pub fn diagram(&self) -> &Diagram {
        &self.workspace.diagram
    }

    /// Applies the edits, updates the analysis, and returns the edits that undo them.
    /// On an error nothing changes.
    pub fn apply(&mut self, edits: &[Edit]) -> Result<Vec<Edit>, Error> {
        let before = self.workspace.parser.steps();
        let applied = self.workspace.apply(edits)?;
        if applied.changed_relations || edits.iter().any(|edit| matches!(edit, Edit::Pin(_))) {
            self.outcome = locate::analyse(&mut self.workspace);
        }
        self.warnings.update(
            self.workspace.language.grammar(),
            &self.workspace.diagram,
            &applied.touched,
        );
        self.steps = self.workspace.parser.steps() - before;
        self.problems.take();
        Ok(applied.undo)
    }

    /// Whether the diagram is in the language.
    pub fn verdict(&self) -> Verdict {
        match self.outcome.faults.first().map(|fault| fault.cause) {
            None => Verdict::Accepted,
            Some(Cause::Costly(_)) => Verdict::Undecided,
            Some(_) => Verdict::Rejected,
        }
    }

    /// The parser's steps in opening the diagram, or in the last edit.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// A symbol's colour. Notes and frames have none.
    pub fn colour(&self, id: &str) -> Option<Colour> {
        let input = self.workspace.parser.input();
        let slot = self.diagram().slot(id).filter(|&slot| input.counts(slot))?;
        Some(if self.outcome.is_accepted() {
            Colour::Green
        } else if self.outcome.is_parsed(input, slot) {
            Colour::Blue
        } else {
            Colour::Black
        })
    }

    /// Errors, then warnings, then information.
    pub fn problems(&self) -> &[Problem] {
        self.problems.get_or_init(|| {
            let errors = self.outcome.faults.iter().map(|fault| explain(&self.workspace, fault));
            let ambiguity = explain_ambiguity(&self.workspace, &self.outcome.ambiguous);
            let mut problems: Vec<Problem> =
                errors.chain(ambiguity).chain(self.warnings.problems().cloned()).collect();
            problems.shrink_to_fit();
            problems
        })
    }

    /// The earliest symbol of each reading, largest reading first. Pinning one of them makes
    /// its reading the main one.
    pub fn readings(&self) -> Vec<&str> {
        let firsts = self.outcome.readings().into_iter();
        firsts.filter_map(|slot| Some(self.diagram().at(slot)?.id())).collect()
    }

    /// What can be drawn next at a symbol, or in the diagram as a whole, best first.
    pub fn prompts(&mut self, id: Option<&str>) -> Vec<Prompt> {
        prompts::prompts(&mut self.workspace, &self.outcome, id)
    }

    /// Whether putting this edge would leave nothing wrong that is not wrong without it.
    pub fn allows(&mut self, edge: &Edge) -> bool {
        prompts::allows(&mut self.workspace, edge)
    }

    /// Searches for fixes for the problem at this index of [`Self::problems`], best first.
    pub fn fixes(&mut self, problem: usize) -> Vec<Fix> {
        fixes::fixes(&mut self.workspace, &self.outcome, problem)
    }

    pub(crate) fn parser(&mut self) -> &mut Parser {
        &mut self.workspace.parser
    }

    pub(crate) fn derivation(&mut self) -> Option<crate::parser::Derivation> {
        outline::ordered(&mut self.workspace)
    }

    /// The parse tree of an accepted diagram as indented text, for people to read.
    pub fn parse_tree(&mut self) -> Option<String> {
        self.outcome.is_accepted().then(|| outline::outline(&mut self.workspace)).flatten()
    }
}
