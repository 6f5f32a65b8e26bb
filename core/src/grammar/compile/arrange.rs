//! Puts the parts of a draft in an order in which relations drive the parser from each to the
//! next, and turns its joints into drivers and testers.

use super::entrances::{Entrances, Mask};
use super::lower::Draft;
use crate::grammar::{
    Constraint, Grammar, Meaning, Part, Place, Production, RelationId, Repeat, Test,
};

/// How many parts are tried as the first. More seldom spare an `any`.
const STARTS: usize = 8;

/// A draft's joints, as seen from each part.
pub(super) struct Arranger<'a> {
    grammar: &'a Grammar,
    draft: &'a Draft,
    /// For each part, the joints that it is in.
    joints: Vec<Vec<usize>>,
    /// For each joint, whether all its points meet at one junction, so that any of them can
    /// serve as its centre.
    meets: Vec<bool>,
}

/// Parts in their new order, each with its written number.
type Arrangement = Vec<(usize, Part)>;

impl<'a> Arranger<'a> {
    /// `is_union` tells whether an attribute of a symbol may span several junctions.
    pub(super) fn new(
        grammar: &'a Grammar,
        draft: &'a Draft,
        is_union: impl Fn(usize, usize) -> bool,
    ) -> Self {
        let parts = &draft.production.parts;
        let (mut joints, mut meets) = (vec![Vec::new(); parts.len()], Vec::new());
        for (index, joint) in draft.joints.iter().enumerate() {
            let places = || joint.others.iter().chain([&joint.centre]);
            for place in places() {
                if joints[place.part].last() != Some(&index) {
                    joints[place.part].push(index);
                }
            }
            let is_link = grammar.relations[joint.relation].meaning == Meaning::Link;
            meets
                .push(is_link && !places().any(|it| is_union(parts[it.part].symbol, it.attribute)));
        }
        Self { grammar, draft, joints, meets }
    }

    /// The production, starting with the part `first` if that is given.
    pub(super) fn arrange(&self, first: Option<usize>, entrances: &mut Entrances) -> Production {
        let parts = &self.draft.production.parts;
        let mut singles =
            Vec::from_iter((0..parts.len()).filter(|&it| parts[it].repeat == Repeat::Once));
        // What is put back as it was need only be looked at, unless it comes first.
        let reinsert = &self.draft.production.reinsert;
        singles.sort_by_key(|&part| {
            entrances.anywhere && reinsert.iter().any(|it| it.preserves == Some(part))
        });
        let starts: Vec<usize> =
            first.map_or_else(|| singles.into_iter().take(STARTS).collect(), |it| vec![it]);
        let undriven =
            |parts: &Arrangement| parts[1..].iter().filter(|(_, it)| it.drivers.is_empty()).count();

        let mut best = self.grow(starts[0], false, entrances);
        let is_as_written = best.iter().enumerate().all(|(new, (old, _))| new == *old);
        if !is_as_written || undriven(&best) > 0 {
            best = self.grow(starts[0], true, entrances);
        }
        for &start in &starts[1..] {
            if undriven(&best) > 0 {
                let other = self.grow(start, true, entrances);
                best = std::cmp::min_by_key(best, other, undriven);
            }
        }
        self.renumber(best)
    }

    /// Takes the earliest part that can be driven, again and again.
    fn grow(&self, first: usize, links_first: bool, entrances: &mut Entrances) -> Arrangement {
        let parts = &self.draft.production.parts;
        let mut positions: Vec<Option<usize>> = vec![None; parts.len()];
        positions[first] = Some(0);
        let mut arranged = vec![(first, parts[first].clone())];
        loop {
            let mut best: Option<(u8, usize, Vec<Constraint>)> = None;
            for index in (0..parts.len()).filter(|&index| positions[index].is_none()) {
                let Some(constraints) = self.constraints(index, &positions, arranged.len()) else {
                    continue;
                };
                let driver =
                    constraints.iter().find(|it| entrances.allows(parts[index].symbol, 1 << it.to));
                let cost =
                    driver.map_or(2, |it| u8::from(links_first && self.rank(it.relation) > 0));
                if best.as_ref().is_none_or(|(least, ..)| cost < *least) {
                    best = Some((cost, index, constraints));
                }
                if cost == 0 {
                    break;
                }
            }
            let Some((_, index, constraints)) = best else { return arranged };
            positions[index] = Some(arranged.len());
            arranged.push((index, self.assign(parts[index].clone(), constraints, entrances)));
        }
    }

    /// The best constraint drives, with every link that can join it (Reccia, section 5.1).
    /// Where the parser may start anywhere, it chooses among them all, and one driver will do.
    fn assign(
        &self,
        mut part: Part,
        constraints: Vec<Constraint>,
        entrances: &mut Entrances,
    ) -> Part {
        let mut mask: Mask = 0;
        for constraint in constraints {
            let joins = !entrances.anywhere && self.rank(constraint.relation) == 0;
            if (mask == 0 || joins) && entrances.allows(part.symbol, mask | 1 << constraint.to) {
                mask |= 1 << constraint.to;
                part.drivers.push(constraint);
            } else {
                part.testers.push(constraint);
            }
        }
        part
    }

    /// The constraints that a part would have at `position`, best driver first. `None` if it
    /// is repeated and must wait for a part that it is joined to.
    fn constraints(
        &self,
        part: usize,
        positions: &[Option<usize>],
        position: usize,
    ) -> Option<Vec<Constraint>> {
        let parts = &self.draft.production.parts;
        let mut constraints = Vec::new();
        for &index in &self.joints[part] {
            let joint = &self.draft.joints[index];
            let places = || [&joint.centre].into_iter().chain(&joint.others).copied();
            let own = places().filter(|place| place.part == part);
            let (partners, relation): (Vec<Place>, RelationId) = if self.meets[index] {
                let others =
                    places().filter(|it| it.part != part && parts[it.part].repeat == Repeat::Once);
                (
                    Vec::from_iter(
                        others.min_by_key(|it| positions[it.part].unwrap_or(usize::MAX)),
                    ),
                    joint.relation,
                )
            } else if joint.centre.part == part {
                (joint.others.clone(), self.grammar.relations[joint.relation].inverse)
            } else {
                (vec![joint.centre], joint.relation)
            };
            for partner in partners {
                match positions[partner.part] {
                    Some(earlier) => constraints.extend(own.clone().map(|place| Constraint {
                        relation,
                        back: position - earlier - 1,
                        from: partner.attribute,
                        to: place.attribute,
                        negated: false,
                    })),
                    None if parts[part].repeat == Repeat::Once => {}
                    None => return None,
                }
            }
        }
        constraints
            .sort_by_key(|it| (self.rank(it.relation), it.to, it.back, it.from, it.relation));
        constraints.dedup();
        Some(constraints)
    }

    /// The lower, the fewer symbols a relation tends to lead to.
    fn rank(&self, relation: RelationId) -> u8 {
        match self.grammar.relations[relation].meaning {
            Meaning::Link => 0,
            Meaning::Next { .. }
            | Meaning::Border { .. }
            | Meaning::Along { .. }
            | Meaning::Inside { deep: false } => 1,
            Meaning::Contains { deep: false } => 2,
            Meaning::Inside { .. } | Meaning::Contains { .. } => 3,
            Meaning::Path { .. } => 4,
        }
    }

    /// The draft's production with these parts, and all that refers to them brought in line.
    fn renumber(&self, arranged: Arrangement) -> Production {
        let mut positions = vec![0; arranged.len()];
        arranged.iter().enumerate().for_each(|(new, (old, _))| positions[*old] = new);
        let mut production = self.draft.production.clone();
        let items = &self.draft.production.written.items;
        production.written.items = arranged.iter().map(|(old, _)| items[*old]).collect();
        production.parts = arranged.into_iter().map(|(_, part)| part).collect();

        let mut parts: Vec<&mut usize> = Vec::new();
        let mut values: Vec<_> = production.synthesize.iter_mut().collect();
        for reinsertion in &mut production.reinsert {
            values.extend(&mut reinsertion.synthesize);
            parts.extend(&mut reinsertion.preserves);
        }
        let places =
            values.into_iter().flat_map(|value| &mut value.union).chain(&mut production.open);
        parts.extend(places.map(|place| &mut place.part));
        parts.extend(production.order.iter_mut().flat_map(|order| &mut order.parts));
        for condition in &mut production.conditions {
            match &mut condition.test {
                Test::Remote { place, .. } => parts.push(&mut place.part),
                Test::Related { left, right, .. } => {
                    parts.extend([&mut left.part, &mut right.part])
                }
                Test::Label { part, .. } => parts.push(part),
            }
        }
        parts.into_iter().for_each(|part| *part = positions[*part]);
        production.open.sort();
        production
    }
}
