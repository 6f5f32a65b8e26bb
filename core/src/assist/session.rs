//! A diagram together with its analysis, kept up to date through edits.

use super::report::{Colour, Fix, Problem, Prompt, Verdict};
use super::warnings::{Warnings, mistyped};
use super::wording::Wording;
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
    wording: Wording,
}

impl Session {
    /// Analyses a diagram. One that uses a kind that the language lacks is refused.
    pub fn new(language: Language, diagram: Diagram) -> Result<Self, Error> {
        let mut workspace = Workspace::new(language, diagram)?;
        let outcome = locate::analyse(&mut workspace, &[]);
        let steps = workspace.parser.steps();
        let warnings = Warnings::new(workspace.language.grammar(), &workspace.diagram);
        Ok(Self { workspace, outcome, warnings, steps, wording: Wording::default() })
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
        let is_pinned = edits.iter().any(|edit| matches!(edit, Edit::Pin(_)));
        let old = (is_pinned || !applied.reparsed.is_empty()).then(|| {
            let new = locate::analyse(&mut self.workspace, &applied.touched);
            std::mem::replace(&mut self.outcome, new)
        });
        let old = &old.as_ref().unwrap_or(&self.outcome).faults;
        self.wording.carry_over(&self.workspace, old, &self.outcome.faults, &applied);
        self.warnings.update(
            self.workspace.language.grammar(),
            &self.workspace.diagram,
            &applied.touched,
        );
        self.steps = self.workspace.parser.steps() - before;
        Ok(applied.undo)
    }

    /// Does [`Diagram::forget_removed`], and frees what the analysis kept for those ids. If there
    /// are any, that costs as much as a first analysis.
    pub fn forget_removed(&mut self, may_return: impl Fn(&str) -> bool) -> bool {
        let has_freed = self.workspace.diagram.forget_removed(may_return);
        if has_freed {
            let diagram = std::mem::take(&mut self.workspace.diagram);
            *self = Self::new(self.language().clone(), diagram).expect("its kinds are checked");
        }
        has_freed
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
        self.wording.problems(&self.workspace, &self.outcome, &self.warnings)
    }

    /// The earliest symbol of each reading, largest reading first. Pinning one of them makes
    /// its reading the main one.
    pub fn readings(&self) -> Vec<&str> {
        let firsts = self.outcome.readings().into_iter();
        firsts.filter_map(|slot| Some(self.diagram().at(slot)?.id())).collect()
    }

    /// The nodes that sit on this one's border, in a language that relates nodes so.
    pub fn riders(&self, id: &str) -> Vec<&str> {
        let input = self.workspace.parser.input();
        let riders = self.diagram().slot(id).into_iter().flat_map(|slot| input.riders(slot));
        riders.filter_map(|&slot| Some(self.diagram().at(slot)?.id())).collect()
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
        if problem < self.outcome.faults.len() {
            return fixes::for_error(&mut self.workspace, &self.outcome, &self.warnings, problem);
        }
        let Some(warning) = self.problems().get(problem).cloned() else { return Vec::new() };
        match mistyped::fix(self.workspace.names(), &warning) {
            Some(fix) => vec![fix],
            None => {
                fixes::for_warning(&mut self.workspace, &self.outcome, &self.warnings, &warning)
            }
        }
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
