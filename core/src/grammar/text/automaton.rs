//! A deterministic automaton for a string production that is not recursive: one look-up for
//! each character of a label.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::Class;
use super::network::{Network, State, Step};
use crate::grammar::TextRuleId;

/// The work after which building is given up.
const BUDGET: usize = 200_000;
const NAMED: usize = Class::NAMED.len();

/// The states to return to, and last the current one.
type Stack = Vec<State>;

#[derive(Clone, Debug)]
pub(super) struct Automaton {
    /// The codes where a range of the network begins or ends. Between two of them, characters
    /// differ only in their named class.
    bounds: Vec<u32>,
    ascii_columns: Vec<usize>,
    /// For each state, a row with a column for each stretch of codes and named class.
    next: Vec<u32>,
    accepting: Vec<bool>,
}

impl Automaton {
    pub(super) fn new(network: &Network, rule: TextRuleId) -> Option<Self> {
        let mut budget = BUDGET.checked_sub(network.steps.len())?;
        let bounds = bounds(network);
        let ascii_columns: Vec<usize> = ('\0'..='\x7f').map(|c| column(&bounds, c)).collect();
        let mut used = vec![false; bounds.len() * NAMED];
        ascii_columns.iter().for_each(|&column| used[column] = true);
        let beyond_ascii = column(&bounds, '\u{80}') / NAMED * NAMED;
        for (column, is_used) in used.iter_mut().enumerate().skip(beyond_ascii) {
            *is_used |= Class::NAMED[column % NAMED].1 != Class::Newline;
        }
        let first = close(network, vec![vec![network.entries[rule]]], &mut budget)?;
        let mut sets = vec![first.clone()];
        let mut numbers = FxHashMap::from_iter([(first, 0)]);
        let (mut next, mut accepting) = (Vec::new(), Vec::new());
        while let Some(set) = sets.get(accepting.len()).cloned() {
            accepting.push(set.contains(&Vec::new()));
            let mut row: FxHashMap<Vec<Stack>, u32> = FxHashMap::default();
            for (column, &is_used) in used.iter().enumerate() {
                // Such as a bracket that is a line break too, which would lead to states of its own.
                if !is_used {
                    next.push(0);
                    continue;
                }
                let (code, named) = (bounds[column / NAMED], column % NAMED);
                budget = budget.checked_sub(set.len() + 1)?;
                let moved = read(network, &set, code, &Class::NAMED[named].1);
                if !row.contains_key(&moved) {
                    let closed = close(network, moved.clone(), &mut budget)?;
                    let number = *numbers.entry(closed).or_insert_with_key(|closed| {
                        sets.push(closed.clone());
                        sets.len() as u32 - 1
                    });
                    row.insert(moved.clone(), number);
                }
                next.push(row[&moved]);
            }
        }
        Some(Self { bounds, ascii_columns, next, accepting })
    }

    pub(super) fn accepts(&self, text: &str) -> bool {
        let width = self.bounds.len() * NAMED;
        let last = text.chars().fold(0, |state, c| {
            let known = self.ascii_columns.get(c as usize).copied();
            self.next[state * width + known.unwrap_or_else(|| column(&self.bounds, c))] as usize
        });
        self.accepting[last]
    }
}

fn column(bounds: &[u32], c: char) -> usize {
    let class = Class::of(c);
    let named = Class::NAMED.iter().position(|(_, named)| *named == class).unwrap_or(0);
    (bounds.partition_point(|&bound| bound <= u32::from(c)) - 1) * NAMED + named
}

fn bounds(network: &Network) -> Vec<u32> {
    let mut bounds = BTreeSet::from([0]);
    let around = |first: char, last: char| [u32::from(first), u32::from(last) + 1];
    for step in &network.steps {
        match step {
            Step::Read(Class::Range(first, last), _) => bounds.extend(around(*first, *last)),
            Step::Read(Class::Except(others), _) => {
                bounds.extend(others.chars().flat_map(|c| around(c, c)));
            }
            _ => {}
        }
    }
    bounds.into_iter().collect()
}

fn read(network: &Network, set: &[Stack], code: u32, named: &Class) -> Vec<Stack> {
    let advance = |stack: &Stack| match stack.split_last().map(|(&s, r)| (&network.steps[s], r)) {
        Some((Step::Read(class, next), rest)) if class.holds(code, named) => {
            Some([rest, &[*next]].concat())
        }
        _ => None,
    };
    set.iter().filter_map(advance).collect()
}

/// Follows all steps that read nothing. The empty stack stands for a finished match.
fn close(network: &Network, mut pending: Vec<Stack>, budget: &mut usize) -> Option<Vec<Stack>> {
    let mut seen = BTreeSet::new();
    while let Some(stack) = pending.pop() {
        if !seen.insert(stack.clone()) {
            continue;
        }
        let Some((&state, rest)) = stack.split_last() else { continue };
        let fan = if let Step::Fork(states) = &network.steps[state] { states.len() } else { 1 };
        *budget = budget.checked_sub(stack.len() * fan)?;
        match &network.steps[state] {
            Step::Read(..) => {}
            Step::Fork(states) => pending.extend(states.iter().map(|&s| [rest, &[s]].concat())),
            Step::Call(_, next) if rest.contains(next) => return None,
            Step::Call(rule, next) => {
                pending.push([rest, &[*next, network.entries[*rule]]].concat())
            }
            Step::Finish(_) => pending.push(rest.to_vec()),
        }
    }
    let waits =
        |stack: &Stack| stack.last().is_none_or(|&s| matches!(network.steps[s], Step::Read(..)));
    Some(seen.into_iter().filter(waits).collect())
}
