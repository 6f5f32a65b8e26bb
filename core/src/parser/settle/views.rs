//! Putting off the choice between unit productions.
//!
//! Where a symbol can be read as several non-terminals, or as itself, reducing at once would be a
//! guess. So each reading is shelved beside it as a *view*, and the first handle to take one of
//! them decides. The parse then follows its latest subtree as far as that goes, as a single LR
//! parser would, so that choices which must agree are made one after the other.

use super::Settler;
use crate::parser::forest::{Standing, Status, TreeId};
use crate::parser::rendezvous::Rendezvous;
use crate::parser::{Budget, Move, MoveKind, Scope};

impl Settler {
    /// Shelves a root with its views, each of which is the next to be started.
    pub(super) fn admit(&mut self, scope: Scope, root: TreeId, budget: &mut Budget) {
        if self.forest[root].standing == Standing::Context {
            return self.forest.discard_root(root);
        }
        let base = self.forest.unwrap(root);
        let (mut readings, mut next) = (vec![base], 0);
        while let Some(&reading) = readings.get(next).filter(|_| !budget.is_spent()) {
            next += 1;
            let symbol = self.forest[reading].piece.symbol;
            for at in scope.tables.occurrences.of(symbol).iter().filter(|at| at.is_view) {
                let mut parsers = Rendezvous::new(scope, &self.forest, &self.shelf, budget);
                if parsers.opening_with(at.production, reading) {
                    let piece = parsers.found.reduction.piece;
                    let view = self.forest.add_view(piece, at.production, reading);
                    budget.note(|| Move::of(MoveKind::Reduce, view));
                    readings.push(view);
                }
            }
        }
        for &reading in &readings {
            self.shelve(scope, reading);
            self.waiting.push_front(reading);
        }
        if readings.len() > 1 {
            self.views.insert(base, readings.split_off(1));
        }
    }

    /// Takes a root or a view off the shelf with all other readings of it. It is then the root.
    pub(super) fn withdraw(&mut self, chosen: TreeId) {
        let base = self.forest.base(chosen);
        let views = if self.views.is_empty() { None } else { self.views.remove(&base) };
        self.unshelve(base);
        let Some(views) = views else { return };
        views.iter().for_each(|&view| self.unshelve(view));
        self.forest.commit(chosen);
        for view in views {
            if view != chosen && !matches!(self.forest[view].status, Status::ChildOf(_)) {
                self.forest.discard(view);
            }
        }
    }
}
