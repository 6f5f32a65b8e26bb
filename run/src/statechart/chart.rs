//! A statechart's states and transitions, numbered in the order of the document: each state
//! comes before what it holds, and the whole chart is number 0.

use diagrammar_core::{Diagram, Edge, Node};
use diagrammar_labels::{Trigger, is_deep};
use rustc_hash::FxHashMap;

pub(super) const ROOT: usize = 0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Sort {
    /// A state or a region. It is compound if it has children.
    #[default]
    Plain,
    /// A state that holds regions.
    Parallel,
    Final,
    /// A state that is left as soon as a guard allows.
    Choice,
    /// An initial, a fork or a join, which a transition passes straight through.
    Passage,
    History {
        deep: bool,
    },
}

#[derive(Debug, Default)]
pub(super) struct State {
    pub(super) id: String,
    /// The first line of its label, or else its id.
    pub(super) name: String,
    pub(super) sort: Sort,
    pub(super) parent: usize,
    /// One past the last state that it holds.
    pub(super) end: usize,
    /// Those that can be active, so no passage or history.
    pub(super) children: Vec<usize>,
    pub(super) histories: Vec<usize>,
    pub(super) initial: Option<usize>,
    pub(super) on_entry: Vec<String>,
    pub(super) on_exit: Vec<String>,
    /// In order of priority.
    pub(super) transitions: Vec<usize>,
}

/// An arrow, or a line of a state's label.
#[derive(Debug)]
pub(super) struct Arrow {
    pub(super) edge: Option<String>,
    pub(super) source: usize,
    pub(super) label: String,
}

/// What is taken as a whole: one arrow, or all those into a join.
#[derive(Debug)]
pub(super) struct Transition {
    pub(super) arrows: Vec<Arrow>,
    pub(super) target: Option<usize>,
}

impl Transition {
    pub(super) fn triggers(&self) -> impl Iterator<Item = Trigger<'_>> + Clone {
        self.arrows.iter().map(|arrow| Trigger::parse(&arrow.label))
    }
}

#[derive(Debug)]
pub(super) struct Chart {
    pub(super) states: Vec<State>,
    pub(super) transitions: Vec<Transition>,
}

impl Chart {
    pub(super) fn new(diagram: &Diagram) -> Self {
        let diagram = &*diagram.without_decorations();
        let mut chart = Self { states: vec![State::default()], transitions: Vec::new() };
        let mut index = FxHashMap::default();
        let mut pending: Vec<_> =
            diagram.nodes().filter(|node| node.parent.is_none()).map(|node| (node, ROOT)).collect();
        pending.reverse();
        while let Some((node, parent)) = pending.pop() {
            if node.kind != "note" {
                let at = chart.add_state(node, parent);
                index.insert(node.id.as_str(), at);
                let first = pending.len();
                pending.extend(diagram.children(&node.id).map(|child| (child, at)));
                pending[first..].reverse();
            }
        }
        for at in (0..chart.states.len()).rev() {
            let State { parent, end, .. } = chart.states[at];
            chart.states[at].end = end.max(at + 1);
            chart.states[parent].end = chart.states[parent].end.max(end).max(at + 1);
        }

        let mut joins: FxHashMap<usize, usize> = FxHashMap::default();
        for edge in diagram.edges() {
            let [Some(&from), Some(&to)] = [&edge.from, &edge.to].map(|end| index.get(end.node()?))
            else {
                continue;
            };
            let is_join = edge
                .to
                .node()
                .and_then(|id| diagram.node(id))
                .is_some_and(|node| node.kind == "join");
            let fresh = chart.transitions.len();
            chart.add_arrow(
                edge,
                [from, to],
                if is_join { *joins.entry(to).or_insert(fresh) } else { fresh },
            );
            if edge.two_way {
                chart.add_arrow(edge, [to, from], chart.transitions.len());
            }
        }
        let Self { states, transitions } = &mut chart;
        for state in states {
            state.transitions.sort_by_key(|&at| {
                transitions[at].triggers().any(|trigger| trigger.guard == "else")
            });
        }
        chart
    }

    fn add_state(&mut self, node: &Node, parent: usize) -> usize {
        let at = self.states.len();
        let name = node.label.lines().next().map(str::trim).filter(|name| !name.is_empty());
        let sort = match node.kind.as_str() {
            "final" => Sort::Final,
            "choice" => Sort::Choice,
            "initial" | "fork" | "join" => Sort::Passage,
            "history" => Sort::History { deep: is_deep(&node.label) },
            _ => Sort::Plain,
        };
        let mut state = State {
            id: node.id.clone(),
            name: name.unwrap_or(&node.id).to_owned(),
            sort,
            parent,
            ..State::default()
        };
        for line in node.label.lines().skip(1).filter(|line| line.contains('/')) {
            let Trigger { event, guard, action, .. } = Trigger::parse(line);
            match event {
                "entry" | "do" => state.on_entry.push(action.to_owned()),
                "exit" => state.on_exit.push(action.to_owned()),
                "" if guard.is_empty() => {}
                _ => {
                    state.transitions.push(self.transitions.len());
                    let arrow = Arrow { edge: None, source: at, label: line.to_owned() };
                    self.transitions.push(Transition { arrows: vec![arrow], target: None });
                }
            }
        }
        self.states.push(state);

        let holder = &mut self.states[parent];
        match sort {
            Sort::Passage => {
                holder.initial = holder.initial.or((node.kind == "initial").then_some(at))
            }
            Sort::History { .. } => holder.histories.push(at),
            _ => holder.children.push(at),
        }
        if node.kind == "region" && parent != ROOT && holder.sort == Sort::Plain {
            holder.sort = Sort::Parallel;
        }
        at
    }

    /// Adds an arrow to the transition with this number, which is made if it is the next.
    fn add_arrow(&mut self, edge: &Edge, [source, target]: [usize; 2], transition: usize) {
        if transition == self.transitions.len() {
            self.transitions.push(Transition { arrows: Vec::new(), target: Some(target) });
        }
        self.transitions[transition].arrows.push(Arrow {
            edge: Some(edge.id.clone()),
            source,
            label: edge.label.clone(),
        });
        self.states[source].transitions.push(transition);
    }

    /// Whether `outer` holds `inner`, at any depth.
    pub(super) fn holds(&self, outer: usize, inner: usize) -> bool {
        outer < inner && inner < self.states[outer].end
    }

    /// Whether it is a region that holds only one state.
    pub(super) fn is_wrapper(&self, state: usize) -> bool {
        let State { parent, children, .. } = &self.states[state];
        children.len() == 1 && self.states[*parent].sort == Sort::Parallel
    }

    /// The states around one, innermost first, ending with the whole chart.
    pub(super) fn ancestors(&self, state: usize) -> impl Iterator<Item = usize> {
        let parent = |&inner: &usize| (inner != ROOT).then(|| self.states[inner].parent);
        std::iter::successors(parent(&state), parent)
    }
}
