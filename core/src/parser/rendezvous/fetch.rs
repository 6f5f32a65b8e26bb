//! The papers' Fetch_Symbol: the subtrees that a sub-row's drivers lead to, one at a time.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::Rendezvous;
use crate::grammar::{Constraint, Meaning, ProductionId, SymbolId};
use crate::parser::Scope;
use crate::parser::forest::TreeId;
use crate::parser::input::Spot;
use crate::parser::piece::Piece;

/// The constraints on the next symbol that can be checked, each with its earlier symbol.
pub(super) type Checks<'a> = SmallVec<[(&'a Piece, &'a Constraint); 3]>;
/// A relation to follow from an earlier symbol, after the most symbols that it can lead to.
type Driver<'a> = (usize, &'a Piece, &'a Constraint);

/// Borrowed from the shelf where they can be, since the first of a crowd is often enough.
#[derive(Default)]
pub(super) struct Candidates<'a> {
    list: Cow<'a, [TreeId]>,
    tried: usize,
    /// Whether the only relation led to them, so that they need no second look.
    are_checked: bool,
}

impl<'a> Rendezvous<'a> {
    pub(super) fn passes(&self, id: TreeId, checks: &Checks) -> bool {
        checks
            .iter()
            .all(|(earlier, constraint)| self.scope.satisfies(earlier, constraint, self.piece(id)))
    }

    /// Of the relations that could drive, the one that leads to the fewest symbols here.
    pub(super) fn best_driver(&self, symbol: SymbolId, checks: &Checks<'a>) -> Option<Driver<'a>> {
        let Scope { grammar, input, .. } = self.scope;
        let rate = |&(earlier, driver): &(&'a Piece, &'a Constraint)| {
            let spots = earlier.spots(driver.from);
            let crowd = match grammar.meaning(driver.relation) {
                _ if driver.negated => return None,
                Meaning::Path { .. } => return None,
                Meaning::Link => {
                    spots.map(|spot| self.shelf.at(spot, symbol, driver.to).len()).sum()
                }
                Meaning::Contains { .. } => {
                    spots.map(|spot| input.children(spot.slot()).len()).sum()
                }
                Meaning::Inside { .. } => {
                    spots.filter_map(|spot| input.container(spot.slot())).count()
                }
                Meaning::Next { .. } | Meaning::Border { .. } | Meaning::Along { .. } => 1,
            };
            Some((crowd, earlier, driver))
        };
        checks.iter().filter_map(rate).min_by_key(|driver| driver.0)
    }

    /// With `peeks`, drawn symbols are found whether or not they have been read.
    pub(super) fn fetch(
        &self,
        symbol: SymbolId,
        checks: &Checks<'a>,
        driver: Option<Driver>,
        peeks: bool,
    ) -> Candidates<'a> {
        let Scope { grammar, input, .. } = self.scope;
        let shelf = self.shelf;
        let mut list = Cow::Borrowed(&[][..]);
        match driver {
            _ if peeks => list = self.drawn(symbol, driver).into(),
            Some((0, ..)) => {}
            None => list = shelf.of(symbol).into(),
            Some((_, earlier, driver)) => {
                let mut look = |spot| match shelf.at(spot, symbol, driver.to) {
                    [] => {}
                    found if list.is_empty() => list = found.into(),
                    found => list.to_mut().extend_from_slice(found),
                };
                for spot in earlier.spots(driver.from) {
                    match grammar.meaning(driver.relation) {
                        Meaning::Link => look(spot),
                        _ => input.each_related(grammar, spot.slot(), driver.relation, |slot| {
                            look(Spot::area(slot));
                        }),
                    }
                }
            }
        }
        if let Cow::Owned(gathered) = &mut list {
            gathered.sort();
            gathered.dedup();
        }
        Candidates { list, tried: 0, are_checked: checks.len() == 1 && driver.is_some() && !peeks }
    }

    /// The leaves of one terminal, among which are all that a driver leads to.
    fn drawn(&self, symbol: SymbolId, driver: Option<Driver>) -> Vec<TreeId> {
        let Scope { grammar, input, .. } = self.scope;
        let mut slots = Vec::new();
        match driver {
            None => slots.extend(input.symbols()),
            Some((_, earlier, driver)) => {
                for spot in earlier.spots(driver.from) {
                    match grammar.meaning(driver.relation) {
                        Meaning::Link => slots.extend(input.points_at(spot).map(Spot::slot)),
                        _ => input.each_related(grammar, spot.slot(), driver.relation, |it| {
                            slots.push(it)
                        }),
                    }
                }
            }
        }
        input.count_looks(slots.len());
        let own = slots.into_iter().filter(|&slot| input.symbol(slot) == Some(symbol));
        own.filter_map(|slot| self.forest.leaf(slot)).collect()
    }

    /// The next candidate that passes the checks. Where choices are put off, the latest comes first.
    pub(super) fn next(
        &mut self,
        payer: ProductionId,
        candidates: &mut Candidates,
        checks: &Checks,
    ) -> Option<TreeId> {
        let Candidates { list, tried, are_checked } = candidates;
        while *tried < list.len() && !self.budget.is_spent() {
            let index =
                if self.scope.tables.scanning.defers { list.len() - 1 - *tried } else { *tried };
            *tried += 1;
            self.budget.spend(payer, 1);
            if *are_checked || self.passes(list[index], checks) {
                return Some(list[index]);
            }
        }
        None
    }
}
