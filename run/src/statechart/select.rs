//! Chooses the transitions that an event enables.

use std::collections::BTreeSet;

use diagrammar_labels::Trigger;
use rustc_hash::FxHashMap;

use super::chart::{ROOT, Sort, Transition};
use super::{Guards, Halt, Statechart};

/// A transition to take, with the state that it stays inside. One with no target has none.
#[derive(Clone, Copy)]
pub(super) struct Chosen {
    pub(super) transition: usize,
    pub(super) domain: Option<usize>,
    source: usize,
}

/// `door` matches `door.open`, and `*` anything. A name of several words also matches whole.
fn matches(trigger: &Trigger<'_>, event: &str) -> bool {
    let covers = |name: &str| {
        let stem = name.trim_end_matches('*').trim_end_matches('.');
        stem.is_empty()
            || event.strip_prefix(stem).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    };
    trigger.event.split([',', '\n']).any(|name| name.trim() == event)
        || trigger.events().any(covers)
}

impl Statechart {
    /// With no event, the transitions that need none.
    pub(super) fn select(
        &self,
        event: Option<&str>,
        guards: Guards<'_>,
    ) -> Result<Vec<Chosen>, Halt> {
        let chart = &self.chart;
        // Nothing happens while transitions are chosen, so each guard is asked about once.
        let mut answers: FxHashMap<String, bool> = FxHashMap::default();
        let mut holds = |guard: &str| match answers.get(guard) {
            Some(&answer) => Ok(answer),
            None if guard.is_empty() || guard == "else" => Ok(true),
            None => {
                let answer = guards(guard).ok_or_else(|| Halt::Unanswered(guard.to_owned()))?;
                Ok(*answers.entry(guard.to_owned()).or_insert(answer))
            }
        };
        let (mut chosen, mut seen) = (Vec::new(), BTreeSet::new());
        for &leaf in self.active.iter().filter(|&&state| chart.states[state].children.is_empty()) {
            'leaf: for source in [leaf].into_iter().chain(chart.ancestors(leaf)) {
                for &at in &chart.states[source].transitions {
                    let transition = &chart.transitions[at];
                    let mut enabled = self.is_triggered(transition, event);
                    for trigger in transition.triggers() {
                        enabled = enabled && holds(condition(&trigger, chart.states[source].sort))?;
                    }
                    if enabled {
                        if seen.insert(at) {
                            self.admit(
                                &mut chosen,
                                Chosen { transition: at, domain: self.domain(transition), source },
                            );
                        }
                        break 'leaf;
                    }
                }
            }
        }
        Ok(chosen)
    }

    fn is_triggered(&self, transition: &Transition, event: Option<&str>) -> bool {
        let from_choice = transition
            .arrows
            .iter()
            .all(|arrow| self.chart.states[arrow.source].sort == Sort::Choice);
        let mut named = transition
            .triggers()
            .filter(|trigger| !trigger.event.is_empty() && !from_choice)
            .peekable();
        transition.arrows.iter().all(|arrow| self.active.contains(&arrow.source))
            && match event {
                Some(event) => {
                    named.peek().is_some() && named.all(|trigger| matches(&trigger, event))
                }
                None => named.peek().is_none(),
            }
    }

    /// Of two transitions that leave the same state, the one from deeper inside wins, and
    /// otherwise the earlier one.
    fn admit(&self, chosen: &mut Vec<Chosen>, new: Chosen) {
        let chart = &self.chart;
        let clashes = |old: &Chosen| {
            old.domain
                .zip(new.domain)
                .is_some_and(|(a, b)| a == b || chart.holds(a, b) || chart.holds(b, a))
        };
        if chosen.iter().filter(|old| clashes(old)).all(|old| chart.holds(old.source, new.source)) {
            chosen.retain(|old| !clashes(old));
            chosen.push(new);
        }
    }

    /// The innermost compound state that holds all of a transition's ends.
    fn domain(&self, transition: &Transition) -> Option<usize> {
        let chart = &self.chart;
        let (mut ends, _) = self.resolve(transition.target?);
        ends.extend(transition.arrows.iter().map(|arrow| arrow.source));
        let around = |&outer: &usize| {
            chart.states[outer].sort != Sort::Parallel
                && ends.iter().all(|&end| chart.holds(outer, end))
        };
        Some(chart.ancestors(transition.arrows[0].source).find(around).unwrap_or(ROOT))
    }
}

/// No event can reach a choice, so there a label with no brackets is a guard.
fn condition<'a>(trigger: &Trigger<'a>, source: Sort) -> &'a str {
    if source == Sort::Choice && trigger.guard.is_empty() { trigger.event } else { trigger.guard }
}
