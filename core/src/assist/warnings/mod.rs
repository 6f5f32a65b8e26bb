//! Evaluates the warnings that a language declares, and keeps them up to date through edits.
//!
//! A check on one symbol and its edges is redone only around an edit. A check on the whole
//! diagram is redone when a symbol that it reads changes its kind or its ends.

mod facts;
mod global;
mod local;
pub(super) mod mistyped;
mod report;
#[cfg(test)]
mod tests;

use super::report::{Problem, Severity};
use crate::diagram::{Diagram, Slot};
use crate::grammar::Grammar;
use crate::grammar::warning::{Check, Warning};
use facts::{Change, Facts, View};
use local::{Failing, Namesakes};
use mistyped::Mistyped;

/// The warnings and information about one diagram.
#[derive(Clone, Debug)]
pub(crate) struct Warnings {
    facts: Facts,
    /// For each warning of the grammar.
    states: Vec<State>,
    problems: Vec<Vec<Problem>>,
    /// Whether what the warning is conditional on has been drawn.
    in_force: Vec<bool>,
    mistyped: Mistyped,
}

/// What a check remembers between edits.
#[derive(Clone, Debug)]
enum State {
    Exists { is_missing: bool },
    Local(Failing),
    Unique(Namesakes),
    Unreachable(Vec<Slot>),
    Cycles(Vec<Vec<Slot>>),
}

impl Warnings {
    pub(crate) fn new(grammar: &Grammar, diagram: &Diagram) -> Self {
        let states = grammar.warnings.iter().map(|warning| match warning.check {
            Check::Exists => State::Exists { is_missing: false },
            Check::Unique { .. } => State::Unique(Namesakes::default()),
            Check::Reachable { .. } => State::Unreachable(Vec::new()),
            Check::Acyclic => State::Cycles(Vec::new()),
            Check::Needs(_)
            | Check::Touches(_)
            | Check::Label { .. }
            | Check::Deterministic { .. } => State::Local(Failing::default()),
        });
        let mut warnings = Self {
            facts: Facts::new(grammar),
            states: states.collect(),
            problems: vec![Vec::new(); grammar.warnings.len()],
            in_force: vec![true; grammar.warnings.len()],
            mistyped: Mistyped::default(),
        };
        warnings.mistyped.update(diagram, 0..diagram.slot_count());
        if !grammar.warnings.is_empty() {
            warnings.facts.read_all(diagram);
            warnings.refresh(grammar, diagram, &Vec::from_iter(0..diagram.slot_count()), None);
        }
        warnings
    }

    /// Catches up with edits to these slots.
    pub(crate) fn update(&mut self, grammar: &Grammar, diagram: &Diagram, touched: &[Slot]) {
        self.mistyped.update(diagram, touched.iter().copied());
        if grammar.warnings.is_empty() {
            return;
        }
        let changes = self.facts.read(diagram, touched);
        let affected = View { grammar, diagram, facts: &self.facts }.affected(&changes);
        if !changes.is_empty() {
            self.refresh(grammar, diagram, &affected, Some(&changes));
        }
    }

    /// Warnings, then information. Each lot is in the order of the language file.
    pub(crate) fn problems(&self) -> impl Iterator<Item = &Problem> {
        let of = |severity| {
            let lists = self.problems.iter().zip(&self.in_force);
            lists
                .filter_map(|(list, in_force)| in_force.then_some(list))
                .filter(move |list| list.first().is_some_and(|it| it.severity == severity))
                .flatten()
        };
        // A mistyped id comes first, since it is often the cause of the rest.
        self.mistyped.problems.iter().chain(of(Severity::Warning)).chain(of(Severity::Info))
    }

    /// The problems of the language's warnings that are in force, each with its warning's index.
    pub(crate) fn declared(&self) -> impl Iterator<Item = (usize, &Problem)> {
        let lists = self.problems.iter().enumerate().filter(|(index, _)| self.in_force[*index]);
        lists.flat_map(|(index, list)| list.iter().map(move |problem| (index, problem)))
    }

    /// Without `changes`, everything is new.
    fn refresh(
        &mut self,
        grammar: &Grammar,
        diagram: &Diagram,
        affected: &[Slot],
        changes: Option<&[Change]>,
    ) {
        let view = View { grammar, diagram, facts: &self.facts };
        for (warning, in_force) in grammar.warnings.iter().zip(&mut self.in_force) {
            *in_force =
                warning.given.iter().all(|(kinds, count)| count.contains(view.count(kinds)));
        }
        for ((warning, state), problems) in
            grammar.warnings.iter().zip(&mut self.states).zip(&mut self.problems)
        {
            if state.refresh(view, warning, affected, changes) {
                let spare = problems.pop().map(|last| last.symbols).unwrap_or_default();
                *problems = state.problems(view, warning, spare);
            }
        }
    }
}

impl State {
    /// Tells whether the problems may now read differently.
    fn refresh(
        &mut self,
        view: View,
        warning: &Warning,
        affected: &[Slot],
        changes: Option<&[Change]>,
    ) -> bool {
        let is_stale = || changes.is_none_or(|all| all.iter().any(|it| global::reads(warning, it)));
        let is_named = |slots: &[Slot]| {
            changes.into_iter().flatten().any(|it| slots.binary_search(&it.slot).is_ok())
        };
        match self {
            Self::Exists { is_missing } => {
                let now = view.lacks(&warning.subjects);
                std::mem::replace(is_missing, now) != now
            }
            Self::Local(failing) => failing.refresh(view, warning, affected),
            Self::Unique(namesakes) => namesakes.refresh(view, warning, affected),
            Self::Unreachable(slots) if is_stale() => {
                let old = std::mem::replace(slots, global::unreachable(view, warning));
                old != *slots || is_named(slots)
            }
            Self::Unreachable(slots) => is_named(slots),
            Self::Cycles(cycles) if is_stale() => {
                *cycles = global::cycles(view, &warning.subjects);
                true
            }
            Self::Cycles(cycles) => changes
                .into_iter()
                .flatten()
                .any(|it| cycles.iter().any(|cycle| cycle[0] == it.slot)),
        }
    }

    fn problems(&self, view: View, warning: &Warning, spare: Vec<String>) -> Vec<Problem> {
        let namesakes;
        let findings: &mut dyn Iterator<Item = &[Slot]> = match self {
            Self::Exists { is_missing } => &mut is_missing.then_some(&[][..]).into_iter(),
            Self::Local(failing) => &mut failing.findings().map(|it| it.as_slice()),
            Self::Unique(names) => {
                namesakes = names.findings(view);
                &mut namesakes.iter().map(Vec::as_slice)
            }
            Self::Unreachable(slots) => &mut slots.chunks(1),
            Self::Cycles(cycles) => &mut cycles.iter().map(Vec::as_slice),
        };
        report::problems(view, warning, findings, spare)
    }
}
