//! Evaluating relations and conditions on pieces.

use super::Scope;
use super::input::Spot;
use super::piece::Piece;
use crate::diagram::Slot;
use crate::grammar::{Attribute, Constraint, Meaning, RelationId, SymbolId, Test};

impl Scope<'_> {
    /// Whether `a.from R b.to`.
    pub(super) fn related(
        self,
        a: &Piece,
        from: usize,
        relation: RelationId,
        b: &Piece,
        to: usize,
    ) -> bool {
        let is_link = *self.grammar.meaning(relation) == Meaning::Link;
        a.spots(from).any(|x| {
            b.spots(to).any(|y| {
                if is_link {
                    x == y
                } else {
                    self.input.holds(self.grammar, x.slot(), relation, y.slot())
                }
            })
        })
    }

    pub(super) fn satisfies(self, earlier: &Piece, constraint: &Constraint, this: &Piece) -> bool {
        self.related(earlier, constraint.from, constraint.relation, this, constraint.to)
            != constraint.negated
    }

    /// Whether a test holds, given the pieces at its [`Test::parts`].
    pub(super) fn passes(self, test: &Test, [a, b]: [&Piece; 2]) -> bool {
        match test {
            Test::Remote { place, relation, targets, count } => {
                let mut found = 0;
                self.each_remote(a, place.attribute, *relation, targets, |_| found += 1);
                count.contains(found)
            }
            Test::Related { left, relation, right, negated } => {
                self.related(a, left.attribute, *relation, b, right.attribute) != *negated
            }
            Test::Label { rule, negated, .. } => {
                let label = self.input.label(a.slot());
                let fits = match rule {
                    Some(rule) => self.grammar.text.matches(*rule, label).unwrap_or(false),
                    None => !label.trim().is_empty(),
                };
                fits != *negated
            }
        }
    }

    /// Calls `visit` on each drawn symbol that a remote reference counts.
    pub(super) fn each_remote(
        self,
        piece: &Piece,
        attribute: usize,
        relation: RelationId,
        targets: &[(SymbolId, usize)],
        mut visit: impl FnMut(Slot),
    ) {
        let Self { grammar, input, .. } = self;
        let itself = grammar.kind_of(piece.symbol).map(|_| piece.slot());
        let is_area =
            |symbol: SymbolId, at: usize| grammar.symbols[symbol].attributes[at] == Attribute::Area;
        let mut consider = |spot: Spot| {
            input.count_looks(1);
            let slot = spot.slot();
            let wanted = |&(symbol, at): &(SymbolId, usize)| {
                input.symbol(slot) == Some(symbol)
                    && (at == spot.attribute() || spot.is_area() && is_area(symbol, at))
            };
            if Some(slot) != itself && targets.iter().any(wanted) {
                visit(slot);
            }
        };
        for spot in piece.spots(attribute) {
            if *grammar.meaning(relation) != Meaning::Link {
                input.each_related(grammar, spot.slot(), relation, |slot| {
                    consider(Spot::area(slot))
                });
                continue;
            }
            let wants_edges = targets.iter().any(|target| grammar.is_edge_symbol(target.0));
            input.each_point_at(spot, wants_edges, &mut consider);
        }
    }
}
