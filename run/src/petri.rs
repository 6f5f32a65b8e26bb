//! Place/transition nets.

use std::collections::BTreeMap;

use diagrammar_core::Diagram;
use diagrammar_labels::split_tokens;
use rustc_hash::FxHashMap;

/// A Petri net with its tokens. The last line of a place's label gives those it starts with,
/// and an arc's label, if that is a number, gives its weight.
#[derive(Clone, Debug)]
pub struct PetriNet {
    places: Vec<(String, u64)>,
    transitions: Vec<Transition>,
    index: FxHashMap<String, usize>,
}

#[derive(Clone, Debug, Default)]
struct Transition {
    id: String,
    /// Tokens by place. Parallel arcs add up.
    takes: BTreeMap<usize, u64>,
    gives: BTreeMap<usize, u64>,
}

impl PetriNet {
    /// The net that a diagram draws.
    pub fn new(diagram: &Diagram) -> Self {
        let diagram = &*diagram.without_decorations();
        let of_kind = |kind: &'static str| diagram.nodes().filter(move |node| node.kind == kind);
        let place_index: FxHashMap<&str, usize> =
            of_kind("place").map(|node| &*node.id).zip(0..).collect();
        let mut transitions = Vec::new();
        for node in of_kind("transition") {
            let mut transition = Transition { id: node.id.clone(), ..Transition::default() };
            for arc in diagram.edges_at(&node.id) {
                let weight: u64 = arc.label.trim().parse().unwrap_or(1);
                for (end, enters) in [(&arc.from, true), (&arc.to, false)] {
                    let Some(&place) = end.node().and_then(|id| place_index.get(id)) else {
                        continue;
                    };
                    for (side, applies) in
                        [(&mut transition.takes, enters), (&mut transition.gives, !enters)]
                    {
                        if applies || arc.two_way {
                            let total = side.entry(place).or_default();
                            *total = total.saturating_add(weight);
                        }
                    }
                }
            }
            transitions.push(transition);
        }
        Self {
            places: of_kind("place")
                .map(|node| (node.id.clone(), split_tokens(&node.label).1))
                .collect(),
            index: transitions.iter().map(|transition| transition.id.clone()).zip(0..).collect(),
            transitions,
        }
    }

    /// Each place's id, with its tokens now.
    pub fn marking(&self) -> impl Iterator<Item = (&str, u64)> {
        self.places.iter().map(|(id, tokens)| (id.as_str(), *tokens))
    }

    /// The ids of the transitions that can fire.
    pub fn enabled(&self) -> impl Iterator<Item = &str> {
        let enabled = self.transitions.iter().filter(|transition| self.is_enabled(transition));
        enabled.map(|transition| transition.id.as_str())
    }

    /// Fires the transition with this id, and says whether it could.
    pub fn fire(&mut self, id: &str) -> bool {
        let found = self.index.get(id).map(|&index| &self.transitions[index]);
        let Some(transition) = found.filter(|transition| self.is_enabled(transition)) else {
            return false;
        };
        for (&place, weight) in &transition.takes {
            self.places[place].1 -= weight;
        }
        for (&place, &weight) in &transition.gives {
            self.places[place].1 = self.places[place].1.saturating_add(weight);
        }
        true
    }

    fn is_enabled(&self, transition: &Transition) -> bool {
        transition.takes.iter().all(|(&place, &weight)| self.places[place].1 >= weight)
    }
}
