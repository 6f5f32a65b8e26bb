//! A terminal or a finished subtree, as far as the rest of the parse can see it.

use smallvec::SmallVec;

use super::Scope;
use super::input::{Input, Spot};
use crate::diagram::Slot;
use crate::grammar::{Attribute, SymbolId};

/// One member of an attribute's value: a junction, or the area of a drawn symbol.
///
/// The papers keep sets of links and subtract each as it is walked. A pin instead counts the
/// attaching points that have been joined to it, and is spent when that is all of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Pin {
    /// How many points have been joined to it.
    pub(super) weight: u32,
    pub(super) spot: Spot,
    pub(super) attribute: u8,
    /// Pins of one piece at one junction are joined already if this is the same.
    pub(super) group: u8,
    /// Whether other links may remain at the junction.
    pub(super) open: bool,
    /// Whether it holds a point that other productions link to as context.
    pub(super) lends: bool,
}

impl Pin {
    /// Whether nothing is left to link it to.
    pub(super) fn is_spent(self, input: &Input) -> bool {
        self.spot.is_area() || self.weight == input.degree(self.spot)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Piece {
    pub(super) symbol: SymbolId,
    /// Sorted by spot and group.
    pub(super) pins: SmallVec<[Pin; 3]>,
    /// The occurrences of its symbol that screening left it.
    pub(super) fits: u64,
    /// The [`Input::rank`] of its earliest drawn symbol.
    pub(super) first: u32,
    /// How many drawn symbols it covers.
    pub(super) size: u32,
    /// How many of those sit in a container that it does not cover.
    pub(super) uncontained: u32,
}

impl Piece {
    pub(super) fn terminal(scope: Scope, slot: Slot, symbol: SymbolId, fits: u64) -> Self {
        let input = scope.input;
        let lenders = &scope.tables.scanning.lenders;
        let pin = |(attribute, kind): (usize, &Attribute)| Pin {
            weight: 1,
            spot: match kind {
                Attribute::Point => input.junction(Spot::new(slot, attribute)),
                Attribute::Area => Spot::area(slot),
            },
            attribute: attribute as u8,
            group: attribute as u8,
            open: false,
            lends: !lenders.is_empty() && lenders.contains(&(symbol, attribute)),
        };
        let attributes = scope.grammar.symbols[symbol].attributes.iter();
        let mut pins: SmallVec<[Pin; 3]> = SmallVec::with_capacity(attributes.len());
        attributes.enumerate().for_each(|attribute| pins.push(pin(attribute)));
        pins.sort_by_key(|pin| (pin.spot, pin.group));
        let uncontained = u32::from(input.container(slot).is_some());
        Self { symbol, pins, fits, first: input.rank(slot), size: 1, uncontained }
    }

    /// Its earliest drawn symbol, which for a terminal is itself.
    pub(super) fn slot(&self) -> Slot {
        self.first & !(1 << 31)
    }

    /// The spots in one attribute's value.
    pub(super) fn spots(&self, attribute: usize) -> impl Iterator<Item = Spot> + Clone {
        let pins = self.pins.iter().filter(move |pin| usize::from(pin.attribute) == attribute);
        pins.map(|pin| pin.spot)
    }

    /// Whether it can be let go of with no link left unwalked.
    pub(super) fn is_sealed(&self, input: &Input) -> bool {
        self.pins.iter().all(|pin| pin.open || pin.is_spent(input))
    }
}
