//! Reading the roots of the forest as one sentence.
//!
//! This last reduction is matched but never made. It may span the whole diagram, and so would
//! have to be undone by every edit.

use super::forest::TreeId;
use super::piece::Piece;
use super::rendezvous::Rendezvous;
use super::settle::Settler;
use super::{Budget, Scope};
use crate::grammar::ProductionId;

pub(super) struct Sentence {
    /// `None` if the start symbol is itself a root.
    pub(super) production: Option<ProductionId>,
    /// The roots that it takes, each with its part.
    pub(super) children: Vec<(usize, TreeId)>,
}

impl Sentence {
    pub(super) fn takes_all(&self, settler: &Settler) -> bool {
        self.children.len() == settler.forest().live_count()
    }
}

/// The sentence that takes the most roots. Each production opens with the earliest root that it
/// can, among the `preferred` ones if there are any.
pub(super) fn read(
    scope: Scope,
    settler: &Settler,
    preferred: impl Fn(&Piece) -> bool,
    budget: &mut Budget,
) -> Option<Sentence> {
    let (forest, shelf) = (settler.forest(), settler.shelf());
    let order = |id: &TreeId| (!preferred(&forest[*id].piece), forest[*id].piece.first);
    let sealed = |id: &TreeId| forest[*id].piece.is_sealed(scope.input);
    let whole = shelf.of(scope.grammar.start).iter().copied().filter(sealed).min_by_key(order);
    let mut best = whole.map(|root| Sentence { production: None, children: vec![(0, root)] });

    let mut parsers = Rendezvous { scope, forest, shelf, budget, postponed: &mut Vec::new() };
    for (id, production) in scope.grammar.productions.iter().enumerate() {
        if !scope.tables.scanning.outermost[id] {
            continue;
        }
        let mut open = |opening: TreeId| {
            parsers.opening_with(id, opening).filter(|found| found.piece.is_sealed(scope.input))
        };
        let openings = shelf.of(production.parts[0].symbol);
        let found = openings.iter().copied().min_by_key(order).and_then(&mut open).or_else(|| {
            let mut others = openings.to_vec();
            others.sort_by_key(order);
            others.into_iter().skip(1).find_map(open)
        });
        if let Some(found) = found
            && best.as_ref().is_none_or(|best| best.children.len() < found.children.len())
        {
            best = Some(Sentence { production: Some(id), children: found.children.into_vec() });
        }
    }
    best
}
