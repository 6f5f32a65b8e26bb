//! Whether the reductions of a tree can be made in some order.
//!
//! A context symbol is only looked at, read or not. But by definition it must be unread then, so
//! there is no derivation if two subtrees each look at what the other reads.

use rustc_hash::FxHashMap;

use super::forest::{Forest, TreeId};
use super::{Budget, Scope};
use crate::grammar::ProductionId;

/// Passing over a reduction is this much cheaper than a step.
const LOOKS_PER_STEP: usize = 16;

/// The tree is that of a handle, given as its production and each child with its part.
pub(super) fn are_in_order(
    scope: Scope,
    forest: &Forest,
    production: Option<ProductionId>,
    children: impl Iterator<Item = (usize, TreeId)>,
    budget: &mut Budget,
) -> bool {
    let Scope { grammar, tables, .. } = scope;
    if !tables.scanning.reinserts || tables.scanning.puts_back {
        return true;
    }
    // For each reduction, those that must come after it.
    let mut later: Vec<Vec<usize>> = vec![Vec::new()];
    let (mut readers, mut looks) = (FxHashMap::default(), Vec::new());
    let mut pending: Vec<_> = children.map(|(part, id)| (0, production, part, id)).collect();
    while let Some((parent, rule, part, id)) = pending.pop() {
        let tree = &forest[id];
        if rule.is_some_and(|rule| grammar.productions[rule].is_context(part)) {
            looks.push((parent, tree.piece.slot()));
        } else if let Some(rule) = tree.production {
            let child =
                |it: &(u32, TreeId)| (later.len(), Some(rule as usize), it.0 as usize, it.1);
            pending.extend(tree.children.iter().map(child));
            later.push(vec![parent]);
        } else {
            readers.insert(tree.piece.slot(), parent);
        }
    }
    budget.spend(production.unwrap_or(0), later.len() / LOOKS_PER_STEP);
    looks.into_iter().for_each(|(looker, slot)| later[looker].extend(readers.get(&slot)));

    let mut waits = vec![0; later.len()];
    later.iter().flatten().for_each(|&it| waits[it] += 1);
    let mut ready: Vec<usize> = (0..later.len()).filter(|&it| waits[it] == 0).collect();
    while let Some(made) = ready.pop() {
        for &next in &later[made] {
            waits[next] -= 1;
            ready.extend((waits[next] == 0).then_some(next));
        }
    }
    waits.iter().all(|&count| count == 0)
}
