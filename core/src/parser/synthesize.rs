//! Reducing a handle: walking its links, and computing Δ and Γ.

use std::ops::Range;

use smallvec::SmallVec;

use super::Scope;
use super::input::Spot;
use super::piece::{Piece, Pin};
use crate::grammar::{Meaning, Place, Production, ProductionId, Repeat, Test, Value};

/// The pieces that a production's parts matched, each with its part, in order.
pub(super) type Handle<'a> = [(usize, &'a Piece)];

#[derive(Debug, Default)]
pub(super) struct Reduction {
    pub(super) piece: Piece,
    pub(super) reinserted: Vec<Piece>,
    /// Junctions let go of while context links may still come, which another subtree might let
    /// go of too. A parse may do so once for each.
    pub(super) claims: Vec<Spot>,
}

/// Applies a production whose drivers and testers hold. Fails if a condition does not hold, or
/// if a link could never be walked afterwards.
pub(super) fn reduce(scope: Scope, id: ProductionId, handle: &Handle) -> Option<Reduction> {
    // That a container is read with all that it holds is part of what `order-free` means.
    let enclosed = if scope.grammar.order_free { enclosed(scope, id, handle)? } else { 0 };
    if failed_conditions(scope, id, handle).next().is_some() {
        return None;
    }
    let mut reduction = apply(scope, id, handle)?;
    reduction.piece.uncontained -= enclosed;
    Some(reduction)
}

pub(super) fn at<'a>(handle: &Handle<'a>, part: usize) -> impl Iterator<Item = &'a Piece> {
    handle.iter().filter(move |entry| entry.0 == part).map(|entry| entry.1)
}

/// Of the conditions that screening could not check.
pub(super) fn failed_conditions(
    scope: Scope,
    id: ProductionId,
    handle: &Handle,
) -> impl Iterator<Item = usize> {
    scope.tables.occurrences.unscreened(id).iter().copied().filter(move |&index| {
        let test = &scope.grammar.productions[id].conditions[index].test;
        let [first, second] = test.parts();
        let holds = |a| match first == second {
            true => scope.passes(test, [a, a]),
            false => at(handle, second).all(|b| scope.passes(test, [a, b])),
        };
        !at(handle, first).all(holds)
    })
}

/// How many symbols the production's containers hold directly, if the handle has them all.
/// Until it does, the rest may still be on their way.
fn enclosed(scope: Scope, id: ProductionId, handle: &Handle) -> Option<u32> {
    let input = scope.input;
    let mut total = 0;
    for &part in &scope.tables.scanning.containers[id] {
        let container = at(handle, part).next()?.slot();
        let is_inside = |piece: &&Piece| {
            let mut areas = piece.pins.iter().filter(|pin| pin.spot.is_area());
            areas.any(|pin| input.container(pin.spot.slot()) == Some(container))
        };
        let inside = handle.iter().map(|entry| entry.1).filter(is_inside);
        let held = input.children(container).len() as u32;
        if inside.map(|piece| piece.uncontained).sum::<u32>() < held {
            return None;
        }
        total += held;
    }
    Some(total)
}

/// Walks a handle's links and computes Δ and Γ, whatever its conditions say.
pub(super) fn apply(scope: Scope, id: ProductionId, handle: &Handle) -> Option<Reduction> {
    let production = &scope.grammar.productions[id];
    let mut joins = Joins::default();
    joins.take_in(production, handle);
    joins.walk(scope, production);

    let mut reduction = Reduction::default();
    let piece = &mut reduction.piece;
    (piece.symbol, piece.fits, piece.first) = (production.left, u64::MAX, u32::MAX);
    for (_, part) in handle.iter().filter(|entry| !production.is_context(entry.0)) {
        piece.first = piece.first.min(part.first);
        piece.size += part.size;
        piece.uncontained += part.uncontained;
    }
    let mut triples: SmallVec<[_; 1]> = SmallVec::new();
    for triple in production.reinsert.iter().filter(|triple| !triple.is_context) {
        let when = triple.when.as_ref();
        if when.is_none_or(|(value, count)| count.contains(joins.links(scope, value))) {
            triples.push(triple);
        }
    }
    joins.unite_unions(&production.synthesize);
    triples.iter().for_each(|triple| joins.unite_unions(&triple.synthesize));
    piece.pins = joins.export(scope, &production.synthesize);
    for triple in triples {
        let original = triple.preserves.and_then(|part| at(handle, part).next());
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

fn has_rival_lenders(scope: Scope, junction: Spot) -> bool {
    let Scope { tables, input, .. } = scope;
    let lends = |point: &Spot| {
        let symbol = input.symbol(point.slot());
        symbol.is_some_and(|symbol| tables.scanning.lenders.contains(&(symbol, point.attribute())))
    };
    tables.scanning.puts_back || input.points_at(junction).filter(lends).nth(1).is_some()
}

/// One pin of the handle, as a member of a union-find forest. A root's `pin` sums its set.
struct End {
    pin: Pin,
    /// The pin's own count, before any joining.
    count: u32,
    parent: usize,
    /// How many of the reduction's pieces hold this set.
    holders: u8,
}

#[derive(Default)]
struct Joins {
    ends: SmallVec<[End; 12]>,
    /// For each entry of the handle, its part and its ends. Parts are in order.
    entries: SmallVec<[(usize, Range<usize>); 6]>,
    /// For each exported pin of each piece, the set that it came from.
    exported: SmallVec<[usize; 6]>,
}

/// Those of some ends that belong to one attribute.
#[derive(Clone)]
struct Ends(Range<usize>, u8);

impl Joins {
    fn take_in(&mut self, production: &Production, handle: &Handle) {
        for &(part, piece) in handle {
            let start = self.ends.len();
            let is_context = production.is_context(part);
            // Pins that are joined already follow each other, and the first is their root.
            let mut root = (start, None);
            for (index, mut pin) in (start..).zip(piece.pins.iter().copied()) {
                pin.open |=
                    production.open.contains(&Place { part, attribute: pin.attribute.into() });
                // A context symbol answers for its junction where it is read.
                if is_context {
                    (pin.weight, pin.lends, pin.open) = (0, false, true);
                }
                if root.1 == Some((pin.spot, pin.group)) {
                    self.ends[root.0].pin.open |= pin.open;
                } else {
                    root = (index, Some((pin.spot, pin.group)));
                }
                self.ends.push(End { pin, count: pin.weight, parent: root.0, holders: 0 });
            }
            self.entries.push((part, start..self.ends.len()));
        }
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
            let pin = self.ends[b].pin;
            self.ends[b].parent = a;
            let root = &mut self.ends[a];
            root.pin.weight += pin.weight;
            root.pin.open |= pin.open;
            root.pin.lends |= pin.lends;
        }
    }

    fn ends_of(&self, entry: usize, attribute: usize) -> Ends {
        Ends(self.entries[entry].1.clone(), attribute as u8)
    }

    /// Those of the first entry of a part.
    fn at(&self, place: Place) -> Ends {
        let entry = self.entries.get(self.entries.partition_point(|entry| entry.0 < place.part));
        let range =
            entry.filter(|entry| entry.0 == place.part).map_or(0..0, |entry| entry.1.clone());
        Ends(range, place.attribute as u8)
    }

    fn listed(&self, places: &[Place]) -> SmallVec<[usize; 4]> {
        let (ends, mut list) = (self.ends.as_slice(), SmallVec::new());
        for &place in places {
            let Ends(range, attribute) = self.at(place);
            range
                .filter(|&end| ends[end].pin.attribute == attribute)
                .for_each(|end| list.push(end));
        }
        list
    }

    fn link(&mut self, these: Ends, those: Ends) {
        for a in these.0 {
            let Pin { spot, attribute, .. } = self.ends[a].pin;
            for b in those.0.clone().filter(|_| attribute == these.1) {
                let other = &self.ends[b].pin;
                if (other.spot, other.attribute) == (spot, those.1) {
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
                self.link(self.at(earlier), self.ends_of(entry, constraint.to));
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
                        self.link(these, self.ends_of(entry, each.attribute));
                    }
                }
            }
        }
    }

    /// |value|: its links to points that it has not been joined to, as it was before this handle.
    fn links(&self, scope: Scope, value: &Value) -> usize {
        let (kept, dropped) = (self.listed(&value.union), self.listed(&value.minus));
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
            let mut ends = self.listed(&value.union);
            ends.sort_by_key(|&end| self.ends[end].pin.spot);
            for pair in ends.windows(2) {
                if self.ends[pair[0]].pin.spot == self.ends[pair[1]].pin.spot {
                    self.unite(pair[0], pair[1]);
                }
            }
        }
    }

    fn export(&mut self, scope: Scope, values: &[Value]) -> SmallVec<[Pin; 3]> {
        let mut found: SmallVec<[(Spot, usize, u8); 4]> = SmallVec::new();
        for (attribute, value) in values.iter().enumerate() {
            let ends = self.listed(&value.union);
            for &end in &ends {
                let root = self.root(end);
                let pin = self.ends[root].pin;
                // A growing set sheds the junctions that it is done with.
                if ends.len() == 1 || pin.spot.is_area() || !pin.is_spent(scope.input) {
                    found.push((pin.spot, root, attribute as u8));
                }
            }
        }
        found.sort();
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

    /// Where several of the new pieces hold one set, the first answers for it, as a context
    /// symbol does, and the others may let go of it.
    fn share(&self, reduction: &mut Reduction) {
        if reduction.reinserted.is_empty() {
            return;
        }
        let pieces = std::iter::once(&mut reduction.piece).chain(&mut reduction.reinserted);
        let mut roots = self.exported.iter();
        let mut served: SmallVec<[(usize, usize); 2]> = SmallVec::new();
        for (holder, piece) in pieces.enumerate() {
            for (pin, &root) in piece.pins.iter_mut().zip(&mut roots) {
                if self.ends[root].holders > 1 && !pin.spot.is_area() {
                    if served.iter().all(|entry| entry.0 != root) {
                        served.push((root, holder));
                    }
                    match served.contains(&(root, holder)) {
                        true => pin.lends = true,
                        false => (pin.weight, pin.lends, pin.open) = (0, false, true),
                    }
                }
            }
        }
    }

    /// Whether every set that no new piece holds has nothing left to walk.
    fn let_go(&self, scope: Scope, claims: &mut Vec<Spot>) -> bool {
        let roots = self.ends.iter().enumerate().filter(|(index, end)| end.parent == *index);
        roots.map(|pair| pair.1).filter(|end| end.holders == 0).all(|end| {
            let is_done = end.pin.open || end.pin.is_spent(scope.input);
            if !is_done && end.pin.lends && has_rival_lenders(scope, end.pin.spot) {
                claims.push(end.pin.spot);
            }
            is_done || end.pin.lends
        })
    }
}
