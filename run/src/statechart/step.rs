//! Takes transitions: leaves states, does the actions, and enters states.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::chart::{ROOT, Sort};
use super::select::Chosen;
use super::{Happening, Statechart};

impl Statechart {
    /// The states that a target stands for, and the transitions that lead on to them.
    pub(super) fn resolve(&self, target: usize) -> (Vec<usize>, Vec<usize>) {
        let chart = &self.chart;
        let (mut states, mut passed) = (Vec::new(), Vec::new());
        let (mut pending, mut seen) = (vec![target], BTreeSet::new());
        while let Some(at) = pending.pop() {
            let state = &chart.states[at];
            match (state.sort, self.memory.get(&at)) {
                _ if !seen.insert(at) => {}
                (Sort::History { .. }, Some(remembered)) => states.extend(remembered),
                (Sort::History { .. }, None) if state.transitions.is_empty() => {
                    let holder = &chart.states[state.parent];
                    let usual = holder.initial.filter(|initial| !seen.contains(initial));
                    pending.extend(usual.or(holder.children.first().copied()));
                }
                (Sort::History { .. } | Sort::Passage, _) => {
                    passed.extend(&state.transitions);
                    pending.extend(
                        state
                            .transitions
                            .iter()
                            .rev()
                            .filter_map(|&next| chart.transitions[next].target),
                    );
                }
                _ => states.push(at),
            }
        }
        (states, passed)
    }

    pub(super) fn take(&mut self, chosen: &[Chosen]) {
        let chart = Arc::clone(&self.chart);
        let inside =
            |domain: usize| self.active.range(domain + 1..chart.states[domain].end).copied();
        let leaving: BTreeSet<usize> =
            chosen.iter().filter_map(|choice| choice.domain).flat_map(inside).collect();
        for &state in &leaving {
            for &history in &chart.states[state].histories {
                let deep = chart.states[history].sort == Sort::History { deep: true };
                let kept = |&inner: &usize| {
                    if deep {
                        chart.states[inner].children.is_empty()
                    } else {
                        chart.states[inner].parent == state
                    }
                };
                self.memory.insert(
                    history,
                    leaving
                        .range(state + 1..chart.states[state].end)
                        .copied()
                        .filter(kept)
                        .collect(),
                );
            }
        }
        for &state in leaving.iter().rev() {
            self.active.remove(&state);
            self.happenings.push(Happening::Exited(chart.states[state].id.clone()));
            chart.states[state].on_exit.iter().for_each(|action| self.act(action));
        }

        let (mut entering, mut passed) = (BTreeSet::new(), Vec::new());
        for choice in chosen {
            self.follow(choice.transition);
            if let Some((target, domain)) =
                chart.transitions[choice.transition].target.zip(choice.domain)
            {
                self.aim(target, domain, &mut entering, &mut passed);
            }
        }
        self.enter(entering, passed);
    }

    /// Adds what a target stands for to `entering`, with the states between it and `domain`.
    fn aim(
        &self,
        target: usize,
        domain: usize,
        entering: &mut BTreeSet<usize>,
        passed: &mut Vec<usize>,
    ) {
        let chart = &self.chart;
        let (states, transitions) = self.resolve(target);
        passed.extend(transitions);
        for state in states.into_iter().filter(|&state| chart.holds(domain, state)) {
            let path = || {
                [state]
                    .into_iter()
                    .chain(chart.ancestors(state))
                    .take_while(|&outer| outer != domain)
            };
            // Only regions can be active side by side, so of two other siblings the first wins.
            let has_rival = |inner: usize| {
                let parent = chart.states[inner].parent;
                let first = entering.range(parent + 1..chart.states[parent].end).next();
                chart.states[parent].sort != Sort::Parallel
                    && first.is_some_and(|&first| first != inner)
            };
            if !path().any(has_rival) {
                entering.extend(path());
            }
        }
    }

    /// Enters these states, outermost first, and what they hold by default. `passed` are the
    /// transitions out of initials, histories and forks, which act once their container is entered.
    pub(super) fn enter(&mut self, mut entering: BTreeSet<usize>, mut passed: Vec<usize>) {
        let chart = Arc::clone(&self.chart);
        let mut next = entering.first().copied();
        while let Some(at) = next {
            self.follow_ready(&mut passed);
            let state = &chart.states[at];
            let is_bare =
                |entering: &BTreeSet<usize>| entering.range(at + 1..state.end).next().is_none();
            if state.sort == Sort::Parallel {
                entering.extend(&state.children);
            }
            for default in [state.initial, state.children.first().copied()].into_iter().flatten() {
                if is_bare(&entering) {
                    self.aim(default, at, &mut entering, &mut passed);
                }
            }
            self.active.insert(at);
            if at != ROOT {
                self.happenings.push(Happening::Entered(state.id.clone()));
            }
            state.on_entry.iter().for_each(|action| self.act(action));
            if state.sort == Sort::Final && state.parent != ROOT {
                self.announce_done(state.parent);
            } else if state.sort == Sort::Final {
                // The run ends by leaving it. It stays active, to show where that was.
                state.on_exit.iter().for_each(|action| self.act(action));
            }
            next = entering.range(at + 1..).next().copied();
        }
        passed.into_iter().for_each(|transition| self.follow(transition));
    }

    fn follow_ready(&mut self, passed: &mut Vec<usize>) {
        let chart = Arc::clone(&self.chart);
        let holder =
            |transition: usize| chart.states[chart.transitions[transition].arrows[0].source].parent;
        let ready: Vec<usize> = passed
            .extract_if(.., |&mut transition| self.active.contains(&holder(transition)))
            .collect();
        ready.into_iter().for_each(|transition| self.follow(transition));
    }

    fn announce_done(&mut self, state: usize) {
        let states = &self.chart.states;
        self.raised.push_back(format!("done.state.{}", states[state].name));
        let parent = states[state].parent;
        let holder = if self.chart.is_wrapper(parent) { states[parent].parent } else { parent };
        if states[holder].sort == Sort::Parallel && self.is_done(holder) {
            self.raised.push_back(format!("done.state.{}", states[holder].name));
        }
    }

    fn follow(&mut self, transition: usize) {
        let chart = Arc::clone(&self.chart);
        let transition = &chart.transitions[transition];
        for (arrow, trigger) in transition.arrows.iter().zip(transition.triggers()) {
            self.happenings.extend(arrow.edge.clone().map(Happening::Took));
            self.act(trigger.action);
        }
    }

    fn act(&mut self, actions: &str) {
        for action in actions.split(';').map(str::trim).filter(|action| !action.is_empty()) {
            self.raised.extend(action.strip_prefix("raise ").map(|event| event.trim().to_owned()));
            self.happenings.push(Happening::Action(action.to_owned()));
        }
    }
}
