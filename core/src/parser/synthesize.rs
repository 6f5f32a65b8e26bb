//! Reducing a handle: walking its links, and computing Δ and Γ.

use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::Scope;
use super::input::Spot;
use super::piece::{Piece, Pin};
use crate::grammar::{Meaning, Place, Production, ProductionId, Repeat, Test, Value};
use crate::order::Sort;

/// The pieces that a production's parts matched, each with its part, in order.
pub(super) type Handle<'a> = [(usize, &'a Piece)];

#[derive(Default)]
pub(super) struct Reduction {
    pub(super) piece: Piece,
    pub(super) reinserted: Vec<Piece>,
    /// Junctions let go of while context links may still come. A parse may do so once for each.
    pub(super) claims: Vec<Spot>,
}

/// Applies a production whose drivers and testers hold. Fails if a condition does not hold, or
/// if a link could never be walked afterwards.
pub(super) fn reduce(scope: Scope, id: ProductionId, handle: &Handle) -> Option<Reduction> {
    let production = &scope.grammar.productions[id];
    let at = |part: usize| handle.iter().filter(move |entry| entry.0 == part).map(|entry| entry.1);
    for &index in scope.tables.occurrences.unscreened(id) {
        let test = &production.conditions[index].test;
        let [first, second] = test.parts();
        let holds = |a| match first == second {
            true => scope.passes(test, [a, a]),
            false => at(second).all(|b| scope.passes(test, [a, b])),
        };
        if !at(first).all(holds) {
            return None;
        }
    }

    let mut joins = Joins::new(production, handle);
    joins.walk(scope, production);

    let mut reduction = Reduction::default();
    let piece = &mut reduction.piece;
    (piece.symbol, piece.fits, piece.first) = (production.left, u64::MAX, u32::MAX);
    for (_, part) in handle.iter().filter(|entry| !production.is_context(entry.0)) {
        piece.first = piece.first.min(part.first);
        piece.size += part.size;
        piece.uncontained += part.uncontained;
    }
    let triples: SmallVec<[_; 1]> = (production.reinsert.iter())
        .filter(|triple| !triple.is_context())
        .filter(|t| {
            t.when.as_ref().is_none_or(|(value, count)| count.contains(joins.links(scope, value)))
        })
        .collect();
    for values in
        std::iter::once(&production.synthesize).chain(triples.iter().map(|t| &t.synthesize))
    {
        joins.unite_unions(values);
    }
    piece.pins = joins.export(scope, &production.synthesize);
    for triple in triples {
        let original = triple.preserves.and_then(|part| at(part).next());
        reduction.reinserted.push(Piece {
            symbol: triple.symbol,
            pins: joins.export(scope, &triple.synthesize),
            fits: original.map_or(u64::MAX, |piece| piece.fits),
            first: original.map_or(reduction.piece.first, |piece| piece.first),
            size: 0,
            uncontained: 0,
        });
    }
    joins.share(&mut reduction);
    joins.let_go(scope, &mut reduction.claims).then_some(reduction)
}

/// One pin of the handle, as a member of a union-find forest. A root's `pin` sums its set.
struct End {
    pin: Pin,
    /// The pin's own count, before any joining.
    count: u32,
    parent: usize,
    /// How many of the reduction's pieces hold this set.
    holders: u8,
    /// The set touches a context symbol, which answers for it.
    lent: bool,
}

struct Joins {
    ends: SmallVec<[End; 12]>,
    /// For each entry of the handle, its part and its ends.
    entries: SmallVec<[(usize, Range<usize>); 6]>,
    /// For each part, its first entry.
    first_entry: SmallVec<[usize; 6]>,
    /// For each exported pin of each piece, the set that it came from.
    exported: SmallVec<[usize; 4]>,
}

impl Joins {
    fn new(production: &Production, handle: &Handle) -> Self {
        let mut joins = Self {
            ends: SmallVec::new(),
            entries: SmallVec::new(),
            first_entry: SmallVec::from_elem(usize::MAX, production.parts.len()),
            exported: SmallVec::new(),
        };
        for (entry, &(part, piece)) in handle.iter().enumerate() {
            let start = joins.ends.len();
            let lent = production.is_context(part);
            for (index, &pin) in piece.pins.iter().enumerate() {
                let previous = index.checked_sub(1).map(|index| piece.pins[index]);
                let twin = previous.is_some_and(|p| (p.spot, p.group) == (pin.spot, pin.group));
                let parent = if twin { start + index - 1 } else { start + index };
                let open = pin.open
                    || production.open.contains(&Place { part, attribute: pin.attribute.into() });
                let pin = if lent { Pin { weight: 0, lends: false, ..pin } } else { pin };
                joins.ends.push(End { pin, count: pin.count(), parent, holders: 0, lent });
                let root = joins.root(parent);
                joins.ends[root].pin.open |= open;
            }
            joins.entries.push((part, start..joins.ends.len()));
            joins.first_entry[part] = joins.first_entry[part].min(entry);
        }
        joins
    }

    fn root(&mut self, mut end: usize) -> usize {
        while self.ends[end].parent != end {
            let grandparent = self.ends[self.ends[end].parent].parent;
            self.ends[end].parent = grandparent;
            end = grandparent;
        }
        end
    }

    fn unite(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        if a != b {
            let (pin, lent) = (self.ends[b].pin, self.ends[b].lent);
            self.ends[b].parent = a;
            let root = &mut self.ends[a];
            root.pin.weight = root.pin.weight.wrapping_add(pin.weight);
            root.pin.open |= pin.open;
            root.pin.lends |= pin.lends;
            root.lent |= lent;
        }
    }

    fn ends_of(&self, entry: usize, attribute: usize) -> SmallVec<[usize; 2]> {
        let range = self.entries.get(entry).map_or(0..0, |entry| entry.1.clone());
        range.filter(|&end| usize::from(self.ends[end].pin.attribute) == attribute).collect()
    }

    fn at(&self, place: Place) -> SmallVec<[usize; 2]> {
        self.ends_of(self.first_entry[place.part], place.attribute)
    }

    fn link(&mut self, these: &[usize], those: &[usize]) {
        for &a in these {
            for &b in those {
                if self.ends[a].pin.spot == self.ends[b].pin.spot {
                    self.unite(a, b);
                }
            }
        }
    }

    fn walk(&mut self, scope: Scope, production: &Production) {
        for entry in 1..self.entries.len() {
            let part = self.entries[entry].0;
            for constraint in
                production.parts[part].constraints().filter(|c| scope.grammar.walks(c))
            {
                let earlier =
                    Place { part: part - constraint.back - 1, attribute: constraint.from };
                self.link(&self.at(earlier), &self.ends_of(entry, constraint.to));
            }
        }
        for condition in &production.conditions {
            if let Test::Related { left, relation, right, negated: false } = condition.test
                && *scope.grammar.meaning(relation) == Meaning::Link
            {
                let repeats = |place: Place| production.parts[place.part].repeat != Repeat::Once;
                let (fixed, each) = if repeats(left) { (right, left) } else { (left, right) };
                for entry in 0..self.entries.len() {
                    if self.entries[entry].0 == each.part {
                        let own = fixed.part == each.part;
                        let these =
                            if own { self.ends_of(entry, fixed.attribute) } else { self.at(fixed) };
                        self.link(&these, &self.ends_of(entry, each.attribute));
                    }
                }
            }
        }
    }

    /// |value|: its links to points that it has not been joined to, as it was before this handle.
    fn links(&self, scope: Scope, value: &Value) -> usize {
        let pins = |places: &[Place]| -> SmallVec<[usize; 2]> {
            places.iter().flat_map(|&place| self.at(place)).collect()
        };
        let (kept, dropped) = (pins(&value.union), pins(&value.minus));
        let open = kept.iter().filter(|&&end| !self.ends[end].pin.spot.is_area()).map(|&end| {
            let spot = self.ends[end].pin.spot;
            let same =
                std::iter::once(&end).chain(&dropped).filter(|&&e| self.ends[e].pin.spot == spot);
            scope.input.degree(spot).saturating_sub(same.map(|&e| self.ends[e].count).sum())
        });
        open.sum::<u32>() as usize
    }

    /// Pins that one value gathers at one junction become one.
    fn unite_unions(&mut self, values: &[Value]) {
        for value in values.iter().filter(|value| value.union.len() > 1) {
            let mut ends: Vec<usize> =
                value.union.iter().flat_map(|&place| self.at(place)).collect();
            ends.order_by_key(|&end| self.ends[end].pin.spot);
            ends.windows(2).for_each(|pair| self.link(&pair[..1], &pair[1..]));
        }
    }

    fn export(&mut self, scope: Scope, values: &[Value]) -> SmallVec<[Pin; 3]> {
        let mut found: SmallVec<[(Spot, usize, u8); 4]> = SmallVec::new();
        for (attribute, value) in values.iter().enumerate() {
            let ends: SmallVec<[usize; 2]> = value.union.iter().flat_map(|&p| self.at(p)).collect();
            for &end in &ends {
                let root = self.root(end);
                let pin = self.ends[root].pin;
                // A growing set sheds the junctions that it is done with.
                if ends.len() == 1 || pin.spot.is_area() || !pin.is_spent(scope.input) {
                    found.push((pin.spot, root, attribute as u8));
                }
            }
        }
        found.order();
        found.dedup();
        let mut pins: SmallVec<[Pin; 3]> = SmallVec::new();
        for (index, &(spot, root, attribute)) in found.iter().enumerate() {
            let previous = index.checked_sub(1).filter(|&index| found[index].0 == spot);
            let is_twin = previous.is_some_and(|index| found[index].1 == root);
            let group =
                previous.map_or(0, |index| pins[index].group.wrapping_add(u8::from(!is_twin)));
            self.ends[root].holders += u8::from(!is_twin);
            self.exported.push(root);
            pins.push(Pin { attribute, group, ..self.ends[root].pin });
        }
        pins
    }

    /// Where several of the new pieces hold one set, gives each a share of its weight.
    fn share(&self, reduction: &mut Reduction) {
        if reduction.reinserted.is_empty() {
            return;
        }
        let size = reduction.piece.size;
        let pieces = std::iter::once(&mut reduction.piece).chain(&mut reduction.reinserted);
        let mut roots = self.exported.iter();
        let mut served: SmallVec<[(usize, usize); 2]> = SmallVec::new();
        for (holder, piece) in pieces.enumerate() {
            for (pin, &root) in piece.pins.iter_mut().zip(&mut roots) {
                let holders = u64::from(self.ends[root].holders);
                if holders > 1 && !pin.spot.is_area() {
                    let tag = (FxBuildHasher.hash_one((pin.spot, size)) | 1) << Pin::COUNT_BITS;
                    if served.iter().all(|entry| entry.0 != root) {
                        served.push((root, holder));
                    }
                    pin.weight = match served.contains(&(root, holder)) {
                        true => pin.weight.wrapping_sub(tag.wrapping_mul(holders - 1)),
                        false => tag,
                    };
                }
            }
        }
    }

    /// Whether every set that no new piece holds has nothing left to walk.
    fn let_go(&self, scope: Scope, claims: &mut Vec<Spot>) -> bool {
        let roots = self.ends.iter().enumerate().filter(|(index, end)| end.parent == *index);
        roots.map(|pair| pair.1).filter(|end| end.holders == 0).all(|end| {
            let is_done = end.pin.open || end.lent || end.pin.is_spent(scope.input);
            if !is_done && end.pin.lends {
                claims.push(end.pin.spot);
            }
            is_done || end.pin.lends
        })
    }
}
