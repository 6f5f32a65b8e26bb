//! The papers' Fetch_Symbol for the generalised parser: the terminals that a sub-row's drivers
//! lead to, one at a time and earliest first.

use super::{Caller, NodeId, Search};
use crate::diagram::Slot;
use crate::grammar::{Constraint, Meaning, SymbolClass};
use crate::parser::input::Spot;
use crate::parser::piece::Piece;

impl Search<'_> {
    /// The next candidate, in the current form. Adds the symbols looked at to `work`.
    pub(super) fn next_candidate(&self, caller: &Caller, work: &mut usize) -> Option<NodeId> {
        let (grammar, input) = (self.scope.grammar, self.scope.input);
        let Caller { scan, after, .. } = *caller;
        let mut suits = |node: &NodeId| {
            *work += 1;
            self.suits(caller, *node)
        };
        let driver =
            scan.drivers.first().and_then(|driver| Some((self.anchor(caller, driver)?, driver)));
        if scan.peeks {
            let is_later = |node: &NodeId| after.is_none_or(|after| *node > after);
            return match driver.filter(|pair| grammar.walks(pair.1)) {
                Some((anchor, driver)) => {
                    let points = anchor.spots(driver.from).flat_map(|spot| input.points_at(spot));
                    points
                        .filter_map(|point| self.leaf(point.slot()))
                        .filter(is_later)
                        .filter(suits)
                        .min()
                }
                None => (after.map_or(0, |node| node + 1)..self.forms.drawn()).find(suits),
            };
        }

        let indexed =
            driver.filter(|pair| !matches!(grammar.meaning(pair.1.relation), Meaning::Path { .. }));
        let Some((anchor, driver)) = indexed else {
            let terminals = scan.actions.iter().map(|action| action.symbol);
            let terminals =
                terminals.filter(|&s| grammar.symbols[s].class != SymbolClass::NonTerminal);
            return terminals
                .filter_map(|symbol| self.forms.of(symbol, after).find(&mut suits))
                .min();
        };
        let mut best: Option<NodeId> = None;
        let mut look = |spot: Spot| {
            let found = self.forms.at(spot, after).find(&mut suits);
            best = best.into_iter().chain(found).min();
            found.is_some()
        };
        for spot in anchor.spots(driver.from) {
            match grammar.meaning(driver.relation) {
                Meaning::Link => drop(look(spot)),
                // Children are in order, so a repetition need not look at each of them each time.
                Meaning::Contains { deep: false } if !self.scope.tables.scanning.reinserts => {
                    let children = input.children(spot.slot());
                    let passed = after.map(|node| self.piece(node).slot());
                    let next = children.partition_point(|&child| Some(child) <= passed);
                    children[next..].iter().any(|&child| look(Spot::area(child)));
                }
                _ => input.each_related(grammar, spot.slot(), driver.relation, |slot| {
                    look(Spot::area(slot));
                }),
            }
        }
        best
    }

    fn anchor(&self, caller: &Caller, driver: &Constraint) -> Option<&Piece> {
        Some(self.piece(self.stack.symbol_below(caller.frame, driver.back)?))
    }

    fn leaf(&self, slot: Slot) -> Option<NodeId> {
        let leaves = &self.nodes[..self.forms.drawn() as usize];
        let rank = self.scope.input.rank(slot);
        leaves
            .binary_search_by_key(&rank, |node| node.piece.first)
            .ok()
            .map(|index| index as NodeId)
    }

    /// Whether the sub-row can shift this terminal, and every driver leads to an attribute of it
    /// from which the expected symbol's entrance point can be synthesized.
    fn suits(&self, caller: &Caller, node: NodeId) -> bool {
        let (scan, piece) = (caller.scan, self.piece(node));
        let attributes = 0..self.scope.grammar.symbols[piece.symbol].attributes.len();
        let leads_here = |driver: &Constraint| {
            self.anchor(caller, driver).is_some_and(|anchor| {
                attributes.clone().any(|attribute| {
                    let is_entrance = match piece.symbol == scan.expects {
                        true => attribute == driver.to,
                        false => self
                            .scope
                            .tables
                            .joints
                            .feeds((piece.symbol, attribute), (scan.expects, driver.to)),
                    };
                    is_entrance
                        && self.scope.related(
                            anchor,
                            driver.from,
                            driver.relation,
                            piece,
                            attribute,
                        )
                })
            })
        };
        scan.actions
            .iter()
            .any(|action| action.symbol == piece.symbol && self.fits(node, action.target.state()))
            && scan.drivers.iter().all(leads_here)
    }
}
