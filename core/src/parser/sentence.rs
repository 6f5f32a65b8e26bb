//! Reading the roots of the forest as one sentence.
//!
//! This last reduction is matched but never made. It may span the whole diagram, and so would
//! have to be undone by every edit.

use super::forest::TreeId;
use super::rendezvous::Rendezvous;
use super::settle::Settler;
use super::{Budget, Scope, looks};
use crate::grammar::{Constraint, ProductionId};

pub(super) struct Sentence {
    /// `None` if the start symbol is itself a root.
    pub(super) production: Option<ProductionId>,
    /// The roots that it takes, each with its part.
    pub(super) children: Vec<(usize, TreeId)>,
    /// How many of those it reads, and does not only look at.
    taken: usize,
}

impl Sentence {
    /// The sentence that is one root.
    pub(super) fn of(root: TreeId) -> Self {
        Self { production: None, children: vec![(0, root)], taken: 1 }
    }
}

/// Whether the roots are a sentence. `None` if only [`read`] can tell.
///
/// Where a sentence is an opening and repetitions that take all there is, or all that a path
/// reaches, counting the roots is enough.
pub(super) fn count(scope: Scope, settler: &Settler) -> Option<bool> {
    let Scope { grammar, tables, input } = scope;
    let (forest, shelf) = (settler.forest(), settler.shelf());
    let production = &grammar.productions[tables.scanning.collecting?];
    let opening = *shelf.of(production.parts[0].symbol).first()?;
    let mut symbols = vec![];
    let mut left = forest.live_count() - 1;
    for part in &production.parts[1..] {
        let opens = usize::from(part.symbol == production.parts[0].symbol);
        let members =
            if symbols.contains(&part.symbol) { 0 } else { shelf.of(part.symbol).len() - opens };
        symbols.push(part.symbol);
        left -= members;
        if part.repeat.is_required() && members == 0 {
            return None;
        }
    }
    if left > 0 || shelf.unsealed() > 0 {
        return Some(false);
    }
    let mut drivers = production.parts.iter().flat_map(|part| &part.drivers);
    let reaches_all = |driver: &Constraint| {
        let mut anchors = forest[opening].piece.spots(driver.from);
        anchors.any(|spot| input.reaches_all(grammar, spot.slot(), driver.relation))
    };
    drivers.all(reaches_all).then_some(true)
}

/// The sentence that takes all the roots.
pub(super) fn whole(scope: Scope, settler: &Settler, budget: &mut Budget) -> Option<Sentence> {
    let forest = settler.forest();
    read(scope, settler, budget).filter(|it| {
        it.taken == forest.live_count()
            && looks::are_in_order(
                scope,
                forest,
                it.production,
                it.children.iter().copied(),
                budget,
            )
    })
}

/// The sentence that takes the most roots. Each production opens with the earliest root that it can.
pub(super) fn read(scope: Scope, settler: &Settler, budget: &mut Budget) -> Option<Sentence> {
    let (forest, shelf) = (settler.forest(), settler.shelf());
    let order = |id: &TreeId| forest[*id].piece.first;
    let sealed = |id: &TreeId| forest[*id].piece.is_sealed(scope.input);
    let whole = shelf.of(scope.grammar.start).iter().copied().filter(sealed).min_by_key(order);
    let mut best = whole.map(Sentence::of);

    let mut parsers = Rendezvous::new(scope, forest, shelf, budget);
    for (id, production) in scope.grammar.productions.iter().enumerate() {
        if !scope.tables.scanning.outermost[id] {
            continue;
        }
        let mut open = |opening: TreeId| {
            parsers.opening_with(id, opening)
                && parsers.found.reduction.piece.is_sealed(scope.input)
                && parsers.found.reduction.reinserted.is_empty()
        };
        let openings = shelf.of(production.parts[0].symbol);
        let is_found = openings.iter().copied().min_by_key(order).is_some_and(&mut open) || {
            let mut others = openings.to_vec();
            others.sort_by_key(order);
            others.into_iter().skip(1).any(open)
        };
        let children = &parsers.found.children;
        let taken =
            children.iter().filter(|child| !production.is_context(child.0 as usize)).count();
        if is_found && best.as_ref().is_none_or(|best| best.taken < taken) {
            let children = children.iter().map(|&(part, id)| (part as usize, id)).collect();
            best = Some(Sentence { production: Some(id), children, taken });
        }
    }
    best
}
