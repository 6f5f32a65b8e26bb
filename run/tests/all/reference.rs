//! The runner against a second interpreter, which follows appendix D of the SCXML recommendation
//! procedure by procedure, on charts that it holds as its own data.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use fastrand::Rng;

use crate::statechart::{scxml, trace};

#[derive(Clone, Copy, PartialEq)]
enum Tag {
    State,
    Parallel,
    Final,
    History { deep: bool },
}

struct Transition {
    source: usize,
    event: String,
    holds: bool,
    target: Option<usize>,
    /// Raised by it.
    raises: Option<u8>,
}

/// States are numbered in document order, and the document is 0.
#[derive(Default)]
struct Chart {
    tags: Vec<Tag>,
    parents: Vec<usize>,
    /// A compound state's initial state, or a history's default.
    defaults: BTreeMap<usize, usize>,
    transitions: Vec<Transition>,
}

impl Chart {
    fn random(random: &mut Rng) -> Self {
        let mut chart = Self::default();
        chart.grow(Tag::State, 0, 0, random);
        let count = chart.tags.len();
        for state in 0..count {
            if chart.is_compound(state) {
                let inside =
                    (0..count).filter(|&it| chart.is_within(it, state) && !chart.is_history(it));
                let default =
                    if state == 0 { 1 } else { random.choice(inside.collect::<Vec<_>>()).unwrap() };
                chart.defaults.insert(state, default);
            } else if chart.is_history(state) {
                chart
                    .defaults
                    .insert(state, random.choice(chart.children(chart.parents[state])).unwrap());
            }
            let can_leave =
                state > 0 && chart.tags[state] != Tag::Final && !chart.is_history(state);
            for _ in 0..if can_leave { random.usize(..3) } else { 0 } {
                let target = Some(random.usize(1..count)).filter(|_| random.u8(..8) > 0);
                // The appendix enters states that it has not left if a history is reached from within.
                if target.is_some_and(|it| {
                    chart.is_history(it) && chart.is_within(state, chart.parents[it])
                }) {
                    continue;
                }
                // A region takes no transition, so the import draws such a state inside a region of
                // its own. A move within that state then stays in the region.
                let is_around = |outer: usize, inner: usize| {
                    chart.tags[chart.parents[outer]] == Tag::Parallel
                        && (outer == inner || chart.is_within(inner, outer))
                };
                if target.is_some_and(|it| is_around(state, it) || is_around(it, state)) {
                    continue;
                }
                let event = match random.u8(..8) {
                    0 | 1 if !chart.children(state).is_empty() => format!("done.state.s{state}"),
                    _ => format!("e{}", random.u8(..5)),
                };
                let raises = Some(random.u8(3..5))
                    .filter(|_| event.as_str() < "e3" && event.starts_with('e') && random.bool());
                chart.transitions.push(Transition {
                    source: state,
                    event,
                    holds: random.u8(..5) > 0,
                    target,
                    raises,
                });
            }
        }
        // One with no target becomes a line of its state's label, and those come before arrows.
        chart.transitions.sort_by_key(|it| (it.source, it.target.is_some()));
        chart
    }

    fn grow(&mut self, tag: Tag, parent: usize, depth: usize, random: &mut Rng) {
        let own = self.tags.len();
        self.tags.push(tag);
        self.parents.push(parent);
        let is_region = own > 0 && self.tags[parent] == Tag::Parallel;
        if tag == Tag::Parallel
            || depth == 0
            || is_region
            || (tag == Tag::State && depth < 3 && random.bool())
        {
            for child in 0..random.usize(2..4) {
                let inner = match random.u8(..6) {
                    _ if tag == Tag::Parallel => Tag::State,
                    0 | 1 if depth < 3 => Tag::Parallel,
                    2 | 3 if child > 0 && depth > 0 => Tag::Final,
                    _ => Tag::State,
                };
                self.grow(inner, own, depth + 1, random);
            }
            if depth > 0 && tag == Tag::State && random.bool() {
                self.grow(Tag::History { deep: random.bool() }, own, depth + 1, random);
            }
        }
    }

    fn xml(&self, state: usize) -> String {
        let inside: String = (1..self.tags.len())
            .filter(|&it| self.parents[it] == state)
            .map(|it| self.xml(it))
            .collect();
        let mut own = String::new();
        for (number, it) in self.transitions.iter().enumerate().filter(|(_, it)| it.source == state)
        {
            let target =
                it.target.map(|target| format!(r#" target="s{target}""#)).unwrap_or_default();
            let raise =
                it.raises.map(|event| format!(r#"<raise event="e{event}"/>"#)).unwrap_or_default();
            let (event, guard) = (&it.event, if it.holds { "yes" } else { "no" });
            own += &format!(
                r#"<transition event="{event}" cond="{guard}"{target}><log label="t{number}"/>{raise}</transition>"#
            );
        }
        let default = self.defaults.get(&state).map(|it| {
            format!(r#"<transition target="s{it}"><log label="d{state}"/></transition>"#)
        });
        let initial =
            default.as_ref().map(|it| format!("<initial>{it}</initial>")).unwrap_or_default();
        match self.tags[state] {
            _ if state == 0 => inside,
            Tag::State => format!(r#"<state id="s{state}">{initial}{own}{inside}</state>"#),
            Tag::Parallel => format!(r#"<parallel id="s{state}">{own}{inside}</parallel>"#),
            Tag::Final => format!(r#"<final id="s{state}"/>"#),
            Tag::History { deep } => {
                let depth = if deep { "deep" } else { "shallow" };
                format!(r#"<history id="s{state}" type="{depth}">{}</history>"#, default.unwrap())
            }
        }
    }

    fn is_history(&self, state: usize) -> bool {
        matches!(self.tags[state], Tag::History { .. })
    }

    fn children(&self, state: usize) -> Vec<usize> {
        (1..self.tags.len())
            .filter(|&it| self.parents[it] == state && !self.is_history(it))
            .collect()
    }

    fn is_compound(&self, state: usize) -> bool {
        self.tags[state] == Tag::State && !self.children(state).is_empty()
    }

    fn ancestors(&self, state: usize) -> Vec<usize> {
        std::iter::successors(Some(state), |&it| (it > 0).then(|| self.parents[it]))
            .skip(1)
            .collect()
    }

    fn is_within(&self, inner: usize, outer: usize) -> bool {
        self.ancestors(inner).contains(&outer)
    }
}

#[derive(Default)]
struct Entry {
    states: BTreeSet<usize>,
    /// The defaults that are taken, by the state after whose entry they act.
    defaults: BTreeMap<usize, usize>,
}

struct Interpreter<'a> {
    chart: &'a Chart,
    configuration: BTreeSet<usize>,
    histories: BTreeMap<usize, Vec<usize>>,
    queue: VecDeque<String>,
    log: Vec<String>,
}

impl Interpreter<'_> {
    /// What starting does and then each event, or `None` if the chart does not come to rest.
    fn run(chart: &Chart, events: &[&str]) -> Option<Vec<String>> {
        let (configuration, histories, queue, log) = Default::default();
        let mut this = Interpreter { chart, configuration, histories, queue, log };
        let mut entry = Entry::default();
        this.add_descendants(1, &mut entry);
        this.enter(&entry);
        let mut lines = Vec::new();
        for event in [None].into_iter().chain(events.iter().map(Some)) {
            this.queue.extend(event.map(ToString::to_string));
            while let Some(event) = this.queue.pop_front() {
                this.microstep(&this.select(&event));
                (this.log.len() < 2_000).then_some(())?;
            }
            lines.push(std::mem::take(&mut this.log).join(" "));
        }
        Some(lines)
    }

    fn select(&self, event: &str) -> Vec<usize> {
        let Self { chart, configuration, .. } = self;
        let mut enabled = Vec::new();
        for &atomic in configuration.iter().filter(|&&it| chart.children(it).is_empty()) {
            let found = [atomic].into_iter().chain(chart.ancestors(atomic)).find_map(|state| {
                chart
                    .transitions
                    .iter()
                    .position(|it| it.source == state && it.event == event && it.holds)
            });
            enabled.extend(found.filter(|it| !enabled.contains(it)));
        }
        let mut filtered: Vec<usize> = Vec::new();
        for new in enabled {
            let conflicts = |old: &usize| !self.exit_set(new).is_disjoint(&self.exit_set(*old));
            let source = |transition: usize| chart.transitions[transition].source;
            if filtered
                .iter()
                .filter(|old| conflicts(old))
                .all(|&old| chart.is_within(source(new), source(old)))
            {
                filtered.retain(|old| !conflicts(old));
                filtered.push(new);
            }
        }
        filtered
    }

    fn effective(&self, target: usize) -> Vec<usize> {
        match self.histories.get(&target) {
            Some(states) => states.clone(),
            None if self.chart.is_history(target) => vec![self.chart.defaults[&target]],
            None => vec![target],
        }
    }

    fn domain(&self, transition: usize) -> Option<usize> {
        let Transition { source, target, .. } = self.chart.transitions[transition];
        let targets = self.effective(target?);
        let holds_all = |&outer: &usize| {
            self.chart.is_compound(outer)
                && targets.iter().all(|&it| self.chart.is_within(it, outer))
        };
        self.chart.ancestors(source).into_iter().find(holds_all)
    }

    fn exit_set(&self, transition: usize) -> BTreeSet<usize> {
        let domain = self.domain(transition);
        let is_left =
            |&state: &usize| domain.is_some_and(|domain| self.chart.is_within(state, domain));
        self.configuration.iter().copied().filter(is_left).collect()
    }

    fn microstep(&mut self, transitions: &[usize]) {
        let chart = self.chart;
        let leaving: BTreeSet<usize> =
            transitions.iter().flat_map(|&it| self.exit_set(it)).collect();
        for (history, (&tag, parent)) in chart.tags.iter().zip(&chart.parents).enumerate() {
            if let (Tag::History { deep }, true) = (tag, leaving.contains(parent)) {
                let is_kept = |&it: &usize| match deep {
                    true => chart.children(it).is_empty() && chart.is_within(it, *parent),
                    false => chart.parents[it] == *parent,
                };
                self.histories
                    .insert(history, self.configuration.iter().copied().filter(is_kept).collect());
            }
        }
        for state in leaving.into_iter().rev() {
            self.configuration.remove(&state);
            self.log.push(format!("-s{state}"));
        }
        let mut entry = Entry::default();
        for &number in transitions {
            let Transition { target, raises, .. } = chart.transitions[number];
            self.log.push(format!("!t{number}"));
            self.log.extend(raises.map(|event| format!("!raise e{event}")));
            self.queue.extend(raises.map(|event| format!("e{event}")));
            if let Some((target, domain)) = target.zip(self.domain(number)) {
                self.add_descendants(target, &mut entry);
                self.effective(target)
                    .into_iter()
                    .for_each(|it| self.add_ancestors(it, domain, &mut entry));
            }
        }
        self.enter(&entry);
    }

    fn add_descendants(&self, state: usize, entry: &mut Entry) {
        let chart = self.chart;
        let (within, targets) = if chart.is_history(state) {
            if !self.histories.contains_key(&state) {
                entry.defaults.insert(chart.parents[state], state);
            }
            (chart.parents[state], self.effective(state))
        } else {
            entry.states.insert(state);
            self.add_regions(state, entry);
            entry.defaults.extend(chart.is_compound(state).then_some((state, state)));
            (state, Vec::from_iter(chart.defaults.get(&state).copied()))
        };
        targets.iter().for_each(|&it| self.add_descendants(it, entry));
        targets.iter().for_each(|&it| self.add_ancestors(it, within, entry));
    }

    fn add_ancestors(&self, state: usize, within: usize, entry: &mut Entry) {
        for ancestor in self.chart.ancestors(state).into_iter().take_while(|&it| it != within) {
            entry.states.insert(ancestor);
            self.add_regions(ancestor, entry);
        }
    }

    fn add_regions(&self, state: usize, entry: &mut Entry) {
        for child in self
            .chart
            .children(state)
            .into_iter()
            .filter(|_| self.chart.tags[state] == Tag::Parallel)
        {
            if !entry.states.iter().any(|&it| self.chart.is_within(it, child)) {
                self.add_descendants(child, entry);
            }
        }
    }

    fn enter(&mut self, entry: &Entry) {
        let chart = self.chart;
        for &state in &entry.states {
            self.configuration.insert(state);
            self.log.push(format!("+s{state}"));
            self.log.extend(entry.defaults.get(&state).map(|owner| format!("!d{owner}")));
            if chart.tags[state] == Tag::Final {
                let (parent, outer) = (chart.parents[state], chart.parents[chart.parents[state]]);
                self.queue.push_back(format!("done.state.s{parent}"));
                let is_done = |region: usize| {
                    chart
                        .children(region)
                        .iter()
                        .any(|it| chart.tags[*it] == Tag::Final && self.configuration.contains(it))
                };
                if chart.tags[outer] == Tag::Parallel
                    && chart.children(outer).into_iter().all(is_done)
                {
                    self.queue.push_back(format!("done.state.s{outer}"));
                }
            }
        }
    }
}

#[test]
fn random_charts_run_as_appendix_d_says() {
    let (mut moves, mut resting) = (0, 0);
    for seed in 0..200 {
        let mut random = Rng::with_seed(seed);
        let chart = Chart::random(&mut random);
        let events: Vec<&str> =
            (0..25).map(|_| ["e0", "e1", "e2", "e3"][random.usize(..4)]).collect();
        let Some(expected) = Interpreter::run(&chart, &events) else { continue };
        let actual = trace(&scxml(&chart.xml(0)), &events);
        for (step, (actual, expected)) in actual.iter().zip(&expected).enumerate() {
            assert_eq!(
                actual,
                expected,
                "seed {seed}, after {:?}\n{}",
                &events[..step],
                chart.xml(0)
            );
        }
        moves += expected.iter().filter(|line| line.contains('-')).count();
        resting += 1;
    }
    assert!(resting > 180 && moves > 800, "{resting} charts, {moves} moves");
}
