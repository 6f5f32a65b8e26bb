//! Statecharts, run by the algorithm in appendix D of the SCXML recommendation.

mod chart;
mod select;
mod step;

use std::collections::{BTreeSet, VecDeque};
use std::fmt;
use std::sync::Arc;

use diagrammar_core::Diagram;
use rustc_hash::FxHashMap;

use chart::{Chart, ROOT, Sort};

/// How many rounds of transitions one event may set off.
const MOST_MICROSTEPS: usize = 10_000;

/// One thing that happened, in order.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Happening {
    /// The state with this id was left.
    Exited(String),
    /// The transition with this id was taken.
    Took(String),
    /// The state with this id was entered.
    Entered(String),
    /// An action was due. It is only text, but `raise e` also raises the event `e`.
    Action(String),
}

/// Why an event was not handled. The statechart is as it was before.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Halt {
    /// This guard had no answer. Ask the user, and send the event again.
    Unanswered(String),
    /// Transitions kept firing with no new event.
    Endless,
}

impl fmt::Display for Halt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unanswered(guard) => write!(f, "The guard [{guard}] has no answer."),
            Self::Endless => {
                write!(f, "The statechart did not come to rest in {MOST_MICROSTEPS} steps.")
            }
        }
    }
}

impl std::error::Error for Halt {}

/// Answers whether a guard holds, or gives `None` if the user must be asked first.
type Guards<'a> = &'a mut dyn FnMut(&str) -> Option<bool>;

/// A running statechart.
#[derive(Clone, Debug)]
pub struct Statechart {
    chart: Arc<Chart>,
    active: BTreeSet<usize>,
    /// What each history remembers.
    memory: FxHashMap<usize, Vec<usize>>,
    raised: VecDeque<String>,
    happenings: Vec<Happening>,
}

impl Statechart {
    /// Enters a diagram's initial states. `guards` is asked about each guard that matters, and
    /// gives `None` if it has no answer yet.
    pub fn start(
        diagram: &Diagram,
        guards: &mut dyn FnMut(&str) -> Option<bool>,
    ) -> Result<(Self, Vec<Happening>), Halt> {
        let (active, memory, raised, happenings) = Default::default();
        let mut machine =
            Self { chart: Arc::new(Chart::new(diagram)), active, memory, raised, happenings };
        machine.enter(BTreeSet::from([ROOT]), Vec::new());
        let happenings = machine.settle(guards)?;
        Ok((machine, happenings))
    }

    /// Handles an event, and all that follows from it. One that nothing waits for is dropped.
    pub fn send(
        &mut self,
        event: &str,
        guards: &mut dyn FnMut(&str) -> Option<bool>,
    ) -> Result<Vec<Happening>, Halt> {
        let mut next = self.clone();
        if !next.is_finished() {
            let chosen = next.select(Some(event), guards)?;
            next.take(&chosen);
        }
        let happenings = next.settle(guards)?;
        *self = next;
        Ok(happenings)
    }

    /// The ids of the active states, each before those that it holds.
    pub fn active(&self) -> impl Iterator<Item = &str> {
        self.active.range(ROOT + 1..).map(|&state| &*self.chart.states[state].id)
    }

    /// The events that the active states wait for, in alphabetical order.
    pub fn events(&self) -> Vec<&str> {
        let waiting = self.active.iter().flat_map(|&state| &self.chart.states[state].transitions);
        let triggers =
            waiting.flat_map(|&transition| self.chart.transitions[transition].triggers());
        let events = triggers.flat_map(|trigger| trigger.event.split([',', '\n'])).map(str::trim);
        events.filter(|event| !event.is_empty()).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// Whether a final state at the top level has been reached.
    pub fn is_finished(&self) -> bool {
        self.active_final(ROOT).is_some()
    }

    /// A compound state's active child, if that is final.
    fn active_final(&self, state: usize) -> Option<usize> {
        let child = self.active.range(state + 1..self.chart.states[state].end).next();
        child.copied().filter(|&child| self.chart.states[child].sort == Sort::Final)
    }

    /// Whether a region or a state has reached a final state, or all its regions have. A region
    /// that holds only one state stands for that state, as SCXML's parallel states are drawn.
    fn is_done(&self, state: usize) -> bool {
        let states = &self.chart.states;
        match states[state].children[..] {
            _ if states[state].sort == Sort::Parallel => {
                states[state].children.iter().all(|&region| self.is_done(region))
            }
            [only] if self.chart.is_wrapper(state) && self.is_done(only) => true,
            _ => self.active_final(state).is_some(),
        }
    }

    /// Takes eventless transitions, and then raised events, until there are none.
    fn settle(&mut self, guards: Guards<'_>) -> Result<Vec<Happening>, Halt> {
        for _ in 0..MOST_MICROSTEPS {
            let mut chosen =
                if self.is_finished() { Vec::new() } else { self.select(None, guards)? };
            if chosen.is_empty() {
                let Some(event) = self.raised.pop_front().filter(|_| !self.is_finished()) else {
                    return Ok(std::mem::take(&mut self.happenings));
                };
                chosen = self.select(Some(&event), guards)?;
            }
            self.take(&chosen);
        }
        Err(Halt::Endless)
    }
}
