//! The spatial family: which boxes touch, face or enclose each other.

use smallvec::SmallVec;

use super::Input;
use super::borders::Borders;
use super::boxes::{Boxes, Range};
use super::rect::{FAR, Rect};
use crate::diagram::{Diagram, Slot};
use crate::grammar::{Alignment, Grammar, Meaning, Role, Side};
use crate::growth::lengthen;

/// Searches look this much further, so that rounding cannot hide a box that the exact test takes.
const SLACK: f64 = 1e-3;

impl Side {
    /// The axis that it runs along, and whether coordinates grow that way.
    pub(crate) fn axis(self) -> (usize, bool) {
        match self {
            Self::Left => (0, false),
            Self::Right => (0, true),
            Self::Up => (1, false),
            Self::Down => (1, true),
        }
    }

    fn opposite(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
            Self::Up => Self::Down,
            Self::Down => Self::Up,
        }
    }
}

/// So few siblings are quicker to look through than the tree.
const FEW: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq)]
struct Neighbour {
    side: Side,
    touching: bool,
    /// Only as far as some relation asks.
    aligned: Alignment,
    slot: Slot,
}

#[derive(Debug)]
pub(super) struct Spatial {
    tolerance: f64,
    /// The relations that the grammar has, each with all that any like it wants lined up.
    wanted: Vec<(Side, bool, Alignment)>,
    tree: Boxes,
    /// Each node's box, and whether it is a container.
    boxes: Vec<Option<(Rect, bool)>>,
    containers: usize,
    /// Whether the grammar asks what sits on a border.
    has_borders: bool,
    pub(super) borders: Borders,
    neighbours: Vec<SmallVec<[Neighbour; 2]>>,
}

impl Spatial {
    pub(super) fn new(grammar: &Grammar, tolerance: f64) -> Self {
        let mut wanted: Vec<(Side, bool, Alignment)> = Vec::new();
        for relation in &grammar.relations {
            let Meaning::Next { side, touching, aligned } = relation.meaning else { continue };
            match wanted.iter_mut().find(|it| (it.0, it.1) == (side, touching)) {
                Some(like) => like.2 = like.2.with(aligned),
                None => wanted.push((side, touching, aligned)),
            }
        }
        Self {
            tolerance,
            wanted,
            tree: Boxes::default(),
            boxes: Vec::new(),
            containers: 0,
            has_borders: grammar
                .relations
                .iter()
                .any(|it| matches!(it.meaning, Meaning::Border { .. })),
            borders: Borders::default(),
            neighbours: Vec::new(),
        }
    }

    pub(super) fn next(
        &self,
        slot: Slot,
        side: Side,
        touching: bool,
        aligned: Alignment,
    ) -> impl Iterator<Item = Slot> {
        let list = self.neighbours[slot as usize].iter();
        list.filter(move |n| {
            (n.side, n.touching) == (side, touching) && n.aligned.includes(aligned)
        })
        .map(|n| n.slot)
    }

    pub(super) fn neighbours(&self, slot: Slot) -> impl Iterator<Item = Slot> {
        let beside = self.neighbours.get(slot as usize).into_iter().flatten().map(|it| it.slot);
        beside.chain(self.borders.host(slot)).chain(self.borders.riders(slot).iter().copied())
    }

    /// Updates the boxes of these nodes. Returns the nodes whose relations that may change.
    pub(super) fn move_boxes(
        &mut self,
        grammar: &Grammar,
        diagram: &Diagram,
        input: &Input,
        touched: &[Slot],
    ) -> Vec<Slot> {
        let slots = input.slot_count() as usize;
        lengthen(&mut self.boxes, slots, || None);
        lengthen(&mut self.neighbours, slots, SmallVec::new);
        let (is_worn, mut disturbed) = (self.tree.is_worn_by(touched.len()), Vec::new());
        let in_bulk = 2 * touched.len() > slots;
        for &slot in touched {
            let node = diagram.at(slot).and_then(|symbol| symbol.as_node());
            let new = node.zip(input.kind(slot)).filter(|_| input.counts(slot)).and_then(
                |(node, kind)| {
                    let kind = &grammar.kinds[kind];
                    Some((Rect::of(node, kind)?, kind.role == Role::Container))
                },
            );
            let old = std::mem::replace(&mut self.boxes[slot as usize], new);
            let holds =
                |entry: Option<(Rect, bool)>| usize::from(entry.is_some_and(|entry| entry.1));
            self.containers = self.containers + holds(new) - holds(old);
            if old != new {
                disturbed.extend(old.map(|pair| pair.0));
                if !is_worn {
                    self.tree.set(slot, new.map(|pair| pair.0));
                }
            }
        }
        // What a container can enclose depends on its declared ancestors too.
        let mut pending = if in_bulk { Vec::new() } else { touched.to_vec() };
        while let Some(slot) = pending.pop() {
            disturbed.extend(self.boxes[slot as usize].map(|pair| pair.0));
            pending.extend(diagram.referrers(slot).iter().filter(|&&child| !input.is_edge(child)));
        }
        let placed = (0..).zip(&self.boxes).filter_map(|(slot, b)| Some((slot, b.as_ref()?.0)));
        if is_worn {
            self.tree = Boxes::new(placed.clone());
        }
        // A box may face another at any distance.
        if in_bulk || self.wanted.iter().any(|wanted| !wanted.1) {
            return placed.map(|pair| pair.0).collect();
        }
        let mut found = Vec::new();
        for rect in disturbed {
            self.each_in(Range::overlapping(rect.grown(self.tolerance)), &mut |slot| {
                found.push(slot)
            });
            // Piled boxes would each find all the others.
            if found.len() > slots {
                return placed.map(|pair| pair.0).collect();
            }
        }
        found
    }

    fn each_in(&self, wanted: Range, visit: &mut dyn FnMut(Slot)) {
        self.tree.each(|range| range.meets(&wanted), visit);
    }

    /// Finds anew what these nodes sit on.
    pub(super) fn find_hosts(
        &mut self,
        grammar: &Grammar,
        input: &Input,
        slots: &[Slot],
        dirty: &mut Vec<Slot>,
    ) {
        for &slot in if self.has_borders { slots } else { &[] } {
            self.borders.set(slot, self.bearing(grammar, input, slot), dirty);
        }
    }

    /// The smallest node that is larger than this one, and whose outline passes by its centre.
    fn bearing(&self, grammar: &Grammar, input: &Input, slot: Slot) -> Option<Slot> {
        let (rect, _) = self.boxes[slot as usize]?;
        let centre = rect.centre();
        let around =
            Range::overlapping(Rect { low: centre, high: centre }.grown(self.tolerance + SLACK));
        let bears = |other: Slot| {
            let (outer, _) = self.boxes[other as usize].filter(|it| it.0.area() > rect.area())?;
            let foot = outer.foot(&grammar.kinds[input.kind(other)?].shape, centre);
            let gap = (foot[0] - centre[0]).hypot(foot[1] - centre[1]);
            (gap <= self.tolerance + SLACK / 2.0).then_some((outer.area(), other))
        };
        let mut best: Option<(f64, Slot)> = None;
        self.tree.each(
            |range| range.meets(&around) && range.greatest_area() > rect.area(),
            |other| best = bears(other).filter(|&it| best.is_none_or(|best| it < best)).or(best),
        );
        best.map(|host| host.1)
    }

    /// The smallest container whose box holds this node's. It and all its declared ancestors
    /// must be larger than the node, so that position and `parent` never form a cycle.
    pub(super) fn enclosing(&self, diagram: &Diagram, slot: Slot) -> Option<Slot> {
        let (rect, _) = self.boxes[slot as usize].filter(|_| self.containers > 0)?;
        let holds = |other: Slot| {
            let (outer, is_container) =
                self.boxes[other as usize].filter(|_| self.borders.host(slot) != Some(other))?;
            let mut chain = std::iter::successors(Some(other), |&s| diagram.targets(s)[0]);
            let larger = |s: Slot| {
                self.boxes[s as usize].is_none_or(|b| b.0.area() > rect.area()) && s != slot
            };
            (is_container && outer.grown(self.tolerance).covers(rect) && chain.all(larger))
                .then_some((outer.area(), other))
        };
        let mut around = Range::ALL;
        for axis in 0..2 {
            around.most[axis] = rect.low[axis] + self.tolerance + SLACK;
            around.least[2 + axis] = rect.high[axis] - self.tolerance - SLACK;
        }
        let mut best: Option<(f64, Slot)> = None;
        self.tree.each(
            |range| range.meets(&around) && range.greatest_area() > rect.area(),
            |other| {
                let area = self.boxes[other as usize].map_or(0.0, |pair| pair.0.area());
                if best.is_none_or(|best| (area, other) < best) {
                    best = holds(other).or(best);
                }
            },
        );
        best.map(|holder| holder.1)
    }

    /// Finds anew the neighbours of these nodes, and of any others whose lists that changes.
    pub(super) fn find_neighbours(&mut self, input: &Input, slots: &[Slot], dirty: &mut Vec<Slot>) {
        let mut slots = slots.to_vec();
        slots.sort();
        slots.dedup();
        let mut others = Vec::new();
        for &slot in &slots {
            self.refresh(input, slot, &mut others, dirty);
        }
        let is_all = slots.len() == self.boxes.len();
        others.retain(|slot| !is_all && slots.binary_search(slot).is_err());
        others.sort();
        others.dedup();
        for slot in others {
            self.refresh(input, slot, &mut Vec::new(), dirty);
        }
    }

    fn refresh(
        &mut self,
        input: &Input,
        slot: Slot,
        affected: &mut Vec<Slot>,
        dirty: &mut Vec<Slot>,
    ) {
        let found = self.look_around(input, slot);
        if found != self.neighbours[slot as usize] {
            let old = std::mem::replace(&mut self.neighbours[slot as usize], found);
            affected
                .extend(old.iter().map(|neighbour| neighbour.slot).chain(self.neighbours(slot)));
            dirty.push(slot);
        }
    }

    fn look_around(&self, input: &Input, slot: Slot) -> SmallVec<[Neighbour; 2]> {
        let mut found = SmallVec::new();
        for &(side, touching, asked) in &self.wanted {
            let mut slots = self.facing(input, slot, side, touching);
            if !touching {
                slots.retain(|other| {
                    self.facing(input, *other, side.opposite(), false).contains(&slot)
                });
            }
            slots.sort();
            for &other in &slots {
                let aligned = self.alignment([slot, other], 1 - side.axis().0, asked);
                found.push(Neighbour { side, touching, aligned, slot: other });
            }
        }
        found
    }

    fn alignment(&self, slots: [Slot; 2], axis: usize, asked: Alignment) -> Alignment {
        if asked == Alignment::NONE {
            return asked;
        }
        let [a, b] =
            slots.map(|slot| self.boxes[slot as usize].map_or([0.0; 3], |it| it.0.lines(axis)));
        Alignment::of(
            [0, 1, 2].map(|at| asked.lines()[at] && (a[at] - b[at]).abs() <= self.tolerance),
        )
    }

    /// How far off a sibling is, if it faces this side.
    fn gap(&self, input: &Input, slot: Slot, side: Side, other: Slot) -> Option<f64> {
        let (rect, other_rect) = (self.boxes[slot as usize]?.0, self.boxes[other as usize]?.0);
        let (axis, grows) = side.axis();
        let (first, second) = if grows { (rect, other_rect) } else { (other_rect, rect) };
        let cross = 1 - axis;
        let shared =
            first.high[cross].min(second.high[cross]) - first.low[cross].max(second.low[cross]);
        let gap = second.low[axis] - first.high[axis];
        let faces = shared > self.tolerance.min(first.size(cross).min(second.size(cross)) / 2.0)
            && gap >= -self.tolerance
            && second.low[axis] > first.low[axis];
        (faces && input.container(other) == input.container(slot)).then_some(gap)
    }

    /// How far off the nearest sibling is that faces this side.
    pub(super) fn room(&self, input: &Input, slot: Slot, side: Side) -> Option<f64> {
        let facing = self.facing(input, slot, side, false).into_iter();
        facing.filter_map(|other| self.gap(input, slot, side, other)).reduce(f64::min)
    }

    /// The siblings that touch this side, or else the nearest ones that face it.
    fn facing(&self, input: &Input, slot: Slot, side: Side, touching: bool) -> SmallVec<[Slot; 2]> {
        let Some((rect, _)) = self.boxes[slot as usize] else { return SmallVec::new() };
        let (axis, grows) = side.axis();
        let siblings = input.container(slot).map(|container| input.children(container));
        let few = siblings.filter(|siblings| siblings.len() <= FEW);
        // A neighbour's near side is about where this side is, or beyond it.
        let (edge, near) = if grows { (rect.high[axis], axis) } else { (rect.low[axis], 2 + axis) };
        let mut reach = if few.is_some() && !touching { f64::INFINITY } else { self.tolerance };
        loop {
            let mut found: SmallVec<[(Slot, f64); 2]> = SmallVec::new();
            let mut consider = |other: Slot| {
                if let Some(gap) = self.gap(input, slot, side, other) {
                    found.push((other, gap));
                }
            };
            if let Some(siblings) = few {
                siblings.iter().copied().for_each(consider);
            } else {
                let mut strip = Range::overlapping(rect);
                (strip.most[axis], strip.least[2 + axis]) = (f64::MAX, f64::MIN);
                strip.least[near] = edge - SLACK - if grows { self.tolerance } else { reach };
                strip.most[near] = edge + SLACK + if grows { reach } else { self.tolerance };
                self.each_in(strip, &mut consider);
            }
            let nearest = found.iter().map(|pair| pair.1).fold(f64::INFINITY, f64::min);
            let limit = if touching { self.tolerance } else { nearest + self.tolerance };
            if touching || limit <= reach || reach > 4.0 * FAR {
                let mut slots = SmallVec::new();
                found.iter().filter(|pair| pair.1 <= limit).for_each(|pair| slots.push(pair.0));
                return slots;
            }
            reach = (reach * 8.0).max(64.0);
        }
    }
}
