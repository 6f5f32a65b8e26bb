//! The problems in words, kept from edit to edit.
//!
//! A half-drawn diagram has an error at every other symbol, and an edit changes a few of them.

use std::cell::{Cell, OnceCell};

use super::explain::{explain, explain_ambiguity};
use super::report::Problem;
use super::warnings::Warnings;
use super::workspace::{Applied, Workspace};
use crate::parser::{Fault, Outcome};

/// How many faults in a row may have gone before the old list is no longer followed.
const SKIPPED: usize = 32;

#[derive(Default)]
pub(super) struct Wording {
    /// Made when first asked for.
    problems: OnceCell<Vec<Problem>>,
    /// Until then, what can be used again.
    kept: Cell<Kept>,
}

#[derive(Default)]
struct Kept {
    /// For each fault, if any has words yet.
    errors: Vec<Option<Problem>>,
    /// What the last list held after its errors, to be written over.
    rest: Vec<Problem>,
}

impl std::fmt::Debug for Wording {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.problems.fmt(f)
    }
}

impl Wording {
    pub(super) fn problems(
        &self,
        workspace: &Workspace,
        outcome: &Outcome,
        warnings: &Warnings,
    ) -> &[Problem] {
        self.problems.get_or_init(|| {
            let Kept { errors, rest } = self.kept.take();
            let (mut errors, mut rest) = (errors.into_iter(), rest.into_iter());
            let ambiguity = explain_ambiguity(workspace, &outcome.ambiguous);
            let others = || ambiguity.iter().chain(warnings.problems());
            let mut problems = Vec::with_capacity(outcome.faults.len() + others().count());
            problems.extend(
                outcome.faults.iter().map(|fault| {
                    errors.next().flatten().unwrap_or_else(|| explain(workspace, fault))
                }),
            );
            // A warning may list thousands of ids, whose room is used again.
            problems.extend(others().map(|problem| {
                let mut symbols = rest.next().map(|old| old.symbols).unwrap_or_default();
                symbols.clone_from(&problem.symbols);
                let (code, message) = (problem.code.clone(), problem.message.clone());
                Problem { code, symbols, message, ..*problem }
            }));
            problems
        })
    }

    /// Keeps the words for each fault that an edit left as it was, with all that they name.
    pub(super) fn carry_over(
        &mut self,
        workspace: &Workspace,
        old: &[Fault],
        new: &[Fault],
        edit: &Applied,
    ) {
        let kept = self.kept.get_mut();
        if let Some(mut problems) = self.problems.take() {
            kept.rest = problems.split_off(old.len());
            kept.errors = problems.into_iter().map(Some).collect();
        }
        let mut worded = std::mem::take(&mut kept.errors);
        if worded.is_empty() {
            return;
        }
        // An edge is named after its ends.
        let edges = edit.touched.iter().flat_map(|&slot| workspace.diagram.referrers(slot));
        let mut stale: Vec<_> = edges.chain(&edit.touched).chain(&edit.reparsed).copied().collect();
        stale.sort();
        stale.dedup();
        let mut next = 0;
        let reuse = |fault: &Fault| {
            next += 1 + old[next..].iter().take(SKIPPED).position(|other| other == fault)?;
            let is_stale = fault.symbols.iter().any(|slot| stale.binary_search(slot).is_ok());
            worded[next - 1].take().filter(|_| !is_stale)
        };
        kept.errors = new.iter().map(reuse).collect();
    }
}
