//! A parse move by move, in words (Tuovinen, 6.5.2).

use serde::{Deserialize, Serialize};

use super::Inspector;
use super::tables::dotted;
use crate::grammar::{Grammar, Production};
use crate::parser::{Move, MoveKind, Observed};
use crate::tables::{Dotted, constraints};
use crate::{Severity, Verdict};

/// Only the last moves of a long parse are kept, since it fails at its end.
const KEPT: usize = 2_000;

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Steps {
    /// The last is `accept` or `fail`.
    pub steps: Vec<Step>,
    /// How many came before the first.
    pub skipped: usize,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Step {
    pub action: Action,
    pub text: String,
    /// In the backward table for `backward`, and otherwise in the forward one.
    pub state: Option<usize>,
    pub production: Option<usize>,
    /// The production, with a dot where the parser is.
    pub item: Option<String>,
    /// The drawn symbols that it is about.
    pub symbols: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Action {
    #[default]
    Start,
    Backward,
    Forward,
    Reduce,
    Wait,
    Stuck,
    Accept,
    Fail,
}

impl Action {
    pub fn name(self) -> &'static str {
        match self {
            Self::Start => "start",
            Self::Backward => "backward",
            Self::Forward => "forward",
            Self::Reduce => "reduce",
            Self::Wait => "wait",
            Self::Stuck => "stuck",
            Self::Accept => "accept",
            Self::Fail => "fail",
        }
    }
}

impl Inspector {
    /// Parses the diagram anew.
    pub fn steps(&mut self) -> Steps {
        let observed = self.session.parser().observe_moves();
        let skipped = observed.moves.len().saturating_sub(KEPT);
        let mut steps: Vec<Step> =
            observed.moves[skipped..].iter().map(|it| self.step(&observed, it)).collect();
        let error = self.session.problems().first().filter(|it| it.severity == Severity::Error);
        steps.push(match error.filter(|_| self.session.verdict() != Verdict::Accepted) {
            Some(error) => Step {
                action: Action::Fail,
                text: error.message.clone(),
                symbols: error.symbols.clone(),
                ..Step::default()
            },
            None => Step {
                action: Action::Accept,
                text: "Every symbol is read and every link is walked.".to_owned(),
                ..Step::default()
            },
        });
        Steps { steps, skipped }
    }

    fn step(&self, observed: &Observed, it: &Move) -> Step {
        let grammar = self.session.language().grammar();
        let tree = it.tree.map(|tree| tree as usize);
        let (name, symbols) = tree.map_or_else(Default::default, |tree| {
            let span = self.span(observed, tree);
            (span.name, span.symbols)
        });
        let reduced = tree.filter(|_| it.kind == MoveKind::Reduce);
        let item = it.item.or_else(|| {
            let production = observed.trees[reduced?].production?;
            Some(Dotted { production, dot: grammar.productions[production].parts.len() })
        });
        let rule = item.and_then(|item| grammar.productions.get(item.production));
        let (action, text) = match it.kind {
            MoveKind::Start => (Action::Start, format!("Start at {name}.")),
            MoveKind::Backward if tree.is_none() => {
                (Action::Backward, "Leave a gap for the forward parser to fill.".to_owned())
            }
            MoveKind::Backward => (Action::Backward, format!("Read {name} backwards.")),
            MoveKind::Forward if tree.is_none() => {
                (Action::Forward, "Pass a part that has no members.".to_owned())
            }
            MoveKind::Forward => (Action::Forward, format!("Read {name}.")),
            MoveKind::Reduce => (Action::Reduce, format!("Reduce to {name}.")),
            MoveKind::Wait => (Action::Wait, format!("{name} waits for its neighbours.")),
            MoveKind::Stuck => {
                (Action::Stuck, stuck(grammar, rule, item.map_or(0, |item| item.dot)))
            }
        };
        Step {
            action,
            text,
            state: it.state,
            production: item.filter(|_| rule.is_some()).map(|item| item.production),
            item: item.map(|item| dotted(grammar, item, false)),
            symbols,
        }
    }
}

fn stuck(grammar: &Grammar, rule: Option<&Production>, dot: usize) -> String {
    let Some(rule) = rule else {
        return match dot {
            0 => "Nothing that is drawn can open a sentence.".to_owned(),
            _ => "A sentence ends here, but symbols are unread or links unwalked.".to_owned(),
        };
    };
    let left = &grammar.symbols[rule.left].name;
    let Some(part) = rule.parts.get(dot) else {
        return format!(
            "{left} has all its parts, but a condition fails, a link is left over, or nothing can follow."
        );
    };
    let wanted = &grammar.symbols[part.symbol].name;
    let relations: Vec<_> = part.constraints().copied().collect();
    match constraints(grammar, &relations).as_str() {
        "" => format!("{left} needs {wanted} next, and none is left."),
        by => format!("{left} needs {wanted} next, by {by}, and none is there."),
    }
}
