//! Earley's recognizer, for string productions that are recursive or too large for an automaton.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Class;
use super::network::{Network, State, Step};
use crate::grammar::TextRuleId;

/// The steps allowed for each character, and the most for one label.
const STEPS_PER_CHARACTER: usize = 2_000;
const MAX_STEPS: usize = 5_000_000;

/// A state, and the position where its rule was called.
type Item = (State, usize);

/// `None` if the budget ran out.
pub(super) fn accepts(network: &Network, start: TextRuleId, text: &str) -> Option<bool> {
    let mut budget = (text.len() + 8).saturating_mul(STEPS_PER_CHARACTER).min(MAX_STEPS);
    let mut callers: FxHashMap<(TextRuleId, usize), Vec<Item>> = FxHashMap::default();
    let mut pending = vec![(network.entries[start], 0)];
    let mut seen: FxHashSet<Item> = FxHashSet::default();
    let mut finished: FxHashSet<(TextRuleId, usize)> = FxHashSet::default();
    for (position, c) in text.chars().map(Some).chain([None]).enumerate() {
        let character = c.map(|c| (u32::from(c), Class::of(c)));
        let mut advanced = Vec::new();
        seen.clear();
        finished.clear();
        if pending.is_empty() {
            break;
        }
        while let Some((state, origin)) = pending.pop() {
            budget = budget.checked_sub(1)?;
            if !seen.insert((state, origin)) {
                continue;
            }
            match &network.steps[state] {
                Step::Read(class, next) => {
                    if character.as_ref().is_some_and(|(code, named)| class.holds(*code, named)) {
                        advanced.push((*next, origin));
                    }
                }
                Step::Fork(states) => pending.extend(states.iter().map(|&state| (state, origin))),
                Step::Call(rule, next) => {
                    callers.entry((*rule, position)).or_default().push((*next, origin));
                    pending.push((network.entries[*rule], position));
                    if finished.contains(&(*rule, position)) {
                        pending.push((*next, origin));
                    }
                }
                Step::Finish(rule) => {
                    finished.insert((*rule, origin));
                    pending.extend(callers.get(&(*rule, origin)).into_iter().flatten());
                }
            }
        }
        pending = advanced;
    }
    Some(finished.contains(&(start, 0)))
}
