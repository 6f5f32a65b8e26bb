//! Finite automata, deterministic or not, with empty moves.

use std::collections::{BTreeMap, BTreeSet};

use diagrammar_core::Diagram;
use diagrammar_labels::symbols;
use rustc_hash::FxHashMap;

/// A finite automaton, ready to read words.
///
/// A transition reads any of the symbols that its label lists. A symbol may be several
/// characters long, and if any is, a word may have spaces or commas between its symbols.
#[derive(Clone, Debug)]
pub struct Automaton {
    states: Vec<State>,
    initial: BTreeSet<usize>,
    has_long_symbols: bool,
}

#[derive(Clone, Debug)]
struct State {
    id: String,
    accepting: bool,
    /// What each move reads, which may be nothing, and where it leads.
    moves: Vec<(String, usize)>,
}

/// Where an automaton can be after reading part of a word.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stage<'a> {
    /// How many bytes of the word have been read.
    pub read: usize,
    /// The ids of the active states, in the diagram's order.
    pub states: Vec<&'a str>,
}

impl Automaton {
    /// The automaton that a diagram draws.
    pub fn new(diagram: &Diagram) -> Self {
        let diagram = diagram.without_decorations();
        let index: FxHashMap<&str, usize> =
            diagram.nodes().map(|node| &*node.id).zip(0..).collect();
        let (mut states, mut initial) = (Vec::new(), BTreeSet::new());
        for node in diagram.nodes() {
            if matches!(&*node.kind, "initial" | "initial-final") {
                initial.insert(states.len());
            }
            let accepting = matches!(&*node.kind, "final" | "initial-final");
            states.push(State { id: node.id.clone(), accepting, moves: Vec::new() });
        }
        for edge in diagram.edges() {
            let Some((from, to)) = edge.from.node().zip(edge.to.node()) else { continue };
            for (from, to) in
                [(from, to), (to, from)].into_iter().take(1 + usize::from(edge.two_way))
            {
                let moves =
                    symbols(&edge.label).into_iter().map(|symbol| (symbol.to_owned(), index[to]));
                states[index[from]].moves.extend(moves);
            }
        }
        let mut moves = states.iter().flat_map(|state| &state.moves);
        let has_long_symbols = moves.any(|(symbol, _)| symbol.chars().nth(1).is_some());
        Self { states, initial, has_long_symbols }
    }

    /// Whether some way through the whole word ends in a final state.
    pub fn accepts(&self, word: &str) -> bool {
        let word = spelled(word);
        let last = self.walk(word).last().filter(|(read, _)| *read == word.len());
        last.is_some_and(|(_, active)| active.iter().any(|&state| self.states[state].accepting))
    }

    /// The active states before the word and after each symbol, for as long as there are any.
    pub fn trace(&self, word: &str) -> Vec<Stage<'_>> {
        let stage = |(read, active): (usize, BTreeSet<usize>)| Stage {
            read,
            states: active.into_iter().map(|state| &*self.states[state].id).collect(),
        };
        self.walk(spelled(word)).map(stage).collect()
    }

    fn walk(&self, word: &str) -> impl Iterator<Item = (usize, BTreeSet<usize>)> {
        // Symbols differ in length, so several places in the word may be waiting.
        let mut waiting = BTreeMap::from([(self.past_gap(word, 0), self.initial.clone())]);
        std::iter::from_fn(move || {
            let (read, mut active) =
                waiting.pop_first().filter(|(_, active)| !active.is_empty())?;
            let mut pending: Vec<usize> = active.iter().copied().collect();
            while let Some(state) = pending.pop() {
                for (symbol, next) in &self.states[state].moves {
                    if symbol.is_empty() {
                        pending.extend(active.insert(*next).then_some(*next));
                    } else if word[read..].starts_with(symbol.as_str()) {
                        let after = self.past_gap(word, read + symbol.len());
                        waiting.entry(after).or_default().insert(*next);
                    }
                }
            }
            Some((read, active))
        })
    }

    fn past_gap(&self, word: &str, at: usize) -> usize {
        let gap = |character: char| {
            self.has_long_symbols && (character.is_whitespace() || character == ',')
        };
        word.len() - word[at..].trim_start_matches(gap).len()
    }
}

/// The empty word is written as it is in labels.
fn spelled(word: &str) -> &str {
    if matches!(word, "λ" | "ε") { "" } else { word }
}
