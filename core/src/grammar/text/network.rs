//! String productions as a recursive transition network.

use super::{Class, Pattern, TextRule};
use crate::grammar::TextRuleId;

pub(super) type State = usize;

#[derive(Clone, Debug)]
pub(super) enum Step {
    Read(Class, State),
    Fork(Vec<State>),
    /// Recognize the rule, then go on.
    Call(TextRuleId, State),
    Finish(TextRuleId),
}

#[derive(Clone, Debug)]
pub(super) struct Network {
    pub(super) steps: Vec<Step>,
    /// Where each rule begins.
    pub(super) entries: Vec<State>,
}

impl Network {
    pub(super) fn new(rules: &[TextRule]) -> Self {
        let mut network = Self { steps: Vec::new(), entries: Vec::new() };
        for (id, rule) in rules.iter().enumerate() {
            let finish = network.push(Step::Finish(id));
            let entry = network.add(&rule.pattern, finish);
            network.entries.push(entry);
        }
        network
    }

    fn push(&mut self, step: Step) -> State {
        self.steps.push(step);
        self.steps.len() - 1
    }

    /// Adds the states that read `pattern` and then go to `next`, and returns the first.
    fn add(&mut self, pattern: &Pattern, next: State) -> State {
        match pattern {
            Pattern::Literal { text, caseless } => {
                text.chars().rev().fold(next, |next, c| self.add_character(c, *caseless, next))
            }
            Pattern::One(class) => self.push(Step::Read(class.clone(), next)),
            Pattern::Rule(rule) => self.push(Step::Call(*rule, next)),
            Pattern::Sequence(items) => {
                items.iter().rev().fold(next, |next, item| self.add(item, next))
            }
            Pattern::Choice(choices) => {
                let entries = choices.iter().map(|choice| self.add(choice, next)).collect();
                self.push(Step::Fork(entries))
            }
            Pattern::Repeat { pattern, optional, many } => {
                let after = self.push(Step::Fork(vec![next]));
                let entry = self.add(pattern, after);
                if *many {
                    self.steps[after] = Step::Fork(vec![entry, next]);
                }
                if *optional { self.push(Step::Fork(vec![entry, next])) } else { entry }
            }
        }
    }

    fn add_character(&mut self, c: char, caseless: bool, next: State) -> State {
        let mut cases = vec![c];
        if caseless {
            cases.extend(c.to_lowercase().next().filter(|_| c.to_lowercase().len() == 1));
            cases.extend(c.to_uppercase().next().filter(|_| c.to_uppercase().len() == 1));
        }
        let reads: Vec<State> =
            cases.into_iter().map(|c| self.push(Step::Read(Class::Range(c, c), next))).collect();
        if let [only] = reads[..] { only } else { self.push(Step::Fork(reads)) }
    }
}
