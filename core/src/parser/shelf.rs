//! The roots of the forest, indexed by where their attributes are: the papers' dictionary.

use smallvec::SmallVec;

use super::Scope;
use super::forest::{Forest, TreeId};
use super::input::Spot;
use super::piece::{Piece, Pin};
use crate::grammar::{Grammar, Meaning, SymbolId};
use crate::growth::{self, lengthen};
use crate::tables::symbol_bit;

/// The roots of one symbol that have one attribute at one spot.
#[derive(Debug)]
struct Bucket {
    key: Key,
    trees: SmallVec<[TreeId; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Key {
    symbol: u32,
    attribute: u8,
    /// Which of its slot's spots.
    spot: u8,
}

impl Key {
    fn new(spot: Spot, symbol: SymbolId, attribute: usize) -> Self {
        Self { symbol: symbol as u32, attribute: attribute as u8, spot: spot.attribute() as u8 }
    }
}

#[derive(Debug)]
pub(super) struct Shelf {
    /// For each symbol, a bit for each attribute that some relation can look up.
    looked_up: Vec<u64>,
    by_slot: Vec<SmallVec<[Bucket; 1]>>,
    by_symbol: Vec<Vec<TreeId>>,
    /// For each root, its place in `by_symbol` and then in each pin's bucket, so that removal
    /// from a crowded junction takes no search.
    places: Vec<Places>,
    unsealed: usize,
    stocked: u64,
}

#[derive(Debug, Default)]
struct Places {
    list: SmallVec<[u32; 4]>,
    /// As it was when shelved: an edit may change a junction before the root is taken off.
    is_unsealed: bool,
}

const UNLISTED: u32 = u32::MAX;

impl Shelf {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let mut looked_up = vec![0; grammar.symbols.len()];
        for production in &grammar.productions {
            for (earlier, constraint, later) in production.relations() {
                if !matches!(grammar.meaning(constraint.relation), Meaning::Path { .. }) {
                    for (symbol, attribute) in [earlier, later].map(|p| production.attribute_at(p))
                    {
                        looked_up[symbol] |= 1 << attribute;
                    }
                }
            }
        }
        // A hole is filled with what has been put back at the same place.
        for triple in grammar.productions.iter().flat_map(|production| &production.reinsert) {
            looked_up[triple.symbol] |= if triple.is_context { 0 } else { u64::MAX };
        }
        let by_symbol = vec![Vec::new(); grammar.symbols.len()];
        Self {
            looked_up,
            by_slot: Vec::new(),
            by_symbol,
            places: Vec::new(),
            unsealed: 0,
            stocked: 0,
        }
    }

    pub(super) fn at(&self, spot: Spot, symbol: SymbolId, attribute: usize) -> &[TreeId] {
        let key = Key::new(spot, symbol, attribute);
        let mut buckets = self.by_slot.get(spot.slot() as usize).into_iter().flatten();
        buckets.find(|bucket| bucket.key == key).map_or(&[], |bucket| &bucket.trees)
    }

    /// The marks of the attributes that roots have at a spot.
    pub(super) fn marks_at(&self, scope: Scope, spot: Spot) -> u64 {
        let Some(buckets) = self.by_slot.get(spot.slot() as usize) else { return 0 };
        let here = buckets
            .iter()
            .map(|bucket| bucket.key)
            .filter(|key| usize::from(key.spot) == spot.attribute());
        here.fold(0, |marks, key| {
            marks | scope.tables.occurrences.mark(key.symbol as SymbolId, key.attribute.into())
        })
    }

    pub(super) fn of(&self, symbol: SymbolId) -> &[TreeId] {
        &self.by_symbol[symbol]
    }

    /// The [`symbol_bit`] of each symbol that has a root here.
    pub(super) fn stocked(&self) -> u64 {
        self.stocked
    }

    /// How many roots have links left to walk.
    pub(super) fn unsealed(&self) -> usize {
        self.unsealed
    }

    pub(super) fn all(&self) -> impl Iterator<Item = TreeId> {
        self.by_symbol.iter().flatten().copied()
    }

    pub(super) fn insert(&mut self, scope: Scope, id: TreeId, piece: &Piece) {
        let list = &mut self.by_symbol[piece.symbol];
        let mut places = SmallVec::new();
        places.push(list.len() as u32);
        self.stocked |= symbol_bit(piece.symbol);
        growth::push(list, id);
        for pin in piece.pins.iter().filter(|_| self.looked_up[piece.symbol] != 0) {
            if self.looked_up[piece.symbol] >> pin.attribute & 1 == 0 {
                places.push(UNLISTED);
                continue;
            }
            lengthen(&mut self.by_slot, scope.input.slot_count() as usize, SmallVec::new);
            let key = Key::new(pin.spot, piece.symbol, pin.attribute.into());
            let buckets = &mut self.by_slot[pin.spot.slot() as usize];
            let index = buckets.iter().position(|bucket| bucket.key == key).unwrap_or_else(|| {
                buckets.push(Bucket { key, trees: SmallVec::new() });
                buckets.len() - 1
            });
            let trees = &mut buckets[index].trees;
            let is_repeat = trees.last() == Some(&id);
            places.push(if is_repeat { UNLISTED } else { trees.len() as u32 });
            if !is_repeat {
                trees.push(id);
            }
        }
        lengthen(&mut self.places, id as usize + 1, Places::default);
        let is_unsealed = !piece.is_sealed(scope.input);
        self.unsealed += usize::from(is_unsealed);
        self.places[id as usize] = Places { list: places, is_unsealed };
    }

    pub(super) fn remove(&mut self, forest: &Forest, id: TreeId) {
        let piece = &forest[id].piece;
        let Places { list: places, is_unsealed } = std::mem::take(&mut self.places[id as usize]);
        self.unsealed -= usize::from(is_unsealed);
        let list = &mut self.by_symbol[piece.symbol];
        list.swap_remove(places[0] as usize);
        if let Some(&moved) = list.get(places[0] as usize) {
            self.places[moved as usize].list[0] = places[0];
        } else if list.is_empty() {
            self.stocked &= !symbol_bit(piece.symbol);
        }
        for (pin, &place) in piece.pins.iter().zip(&places[1..]).filter(|pair| *pair.1 != UNLISTED)
        {
            let key = Key::new(pin.spot, piece.symbol, pin.attribute.into());
            let buckets = &mut self.by_slot[pin.spot.slot() as usize];
            let Some(index) = buckets.iter().position(|bucket| bucket.key == key) else { continue };
            buckets[index].trees.swap_remove(place as usize);
            if let Some(&moved) = buckets[index].trees.get(place as usize) {
                let same = |other: &Pin| (other.spot, other.attribute) == (pin.spot, pin.attribute);
                if let Some(pin) = forest[moved].piece.pins.iter().position(same) {
                    self.places[moved as usize].list[pin + 1] = place;
                }
            } else if buckets[index].trees.is_empty() {
                buckets.swap_remove(index);
                if buckets.is_empty() {
                    buckets.shrink_to_fit();
                }
            }
        }
    }
}
