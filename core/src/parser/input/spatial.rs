//! The spatial family: which boxes touch, face or enclose each other.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use smallvec::SmallVec;

use super::Input;
use super::update::sort_unique;
use crate::diagram::{Diagram, Node, Slot};
use crate::grammar::{Grammar, Kind, Meaning, Role, Side};
use crate::growth::lengthen;
use crate::order::Sort;

/// A box, as its least and greatest `[x, y]`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rect {
    pub(crate) low: [f64; 2],
    pub(crate) high: [f64; 2],
}

/// Keeps areas and distances finite, whatever a file holds.
const FAR: f64 = 1e9;

impl Rect {
    pub(crate) fn of(node: &Node, kind: &Kind) -> Option<Self> {
        let tame = |value: f64| if value.is_nan() { 0.0 } else { value.clamp(-FAR, FAR) };
        let low = node.position.map(|corner| [tame(corner.x), tame(corner.y)])?;
        let size = [node.width.unwrap_or(kind.width), node.height.unwrap_or(kind.height)];
        Some(Self { low, high: [0, 1].map(|axis| low[axis] + tame(size[axis]).max(0.0)) })
    }

    pub(crate) fn size(self, axis: usize) -> f64 {
        self.high[axis] - self.low[axis]
    }

    fn area(self) -> f64 {
        self.size(0) * self.size(1)
    }

    fn grown(self, by: f64) -> Self {
        Self { low: self.low.map(|v| v - by), high: self.high.map(|v| v + by) }
    }

    fn covers(self, other: Self) -> bool {
        (0..2).all(|axis| self.low[axis] <= other.low[axis] && other.high[axis] <= self.high[axis])
    }

    fn entry(self, slot: Slot) -> Entry {
        Entry::new(Rectangle::from_corners(self.low, self.high), slot)
    }
}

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
const FEW: usize = 16;

type Entry = GeomWithData<Rectangle<[f64; 2]>, Slot>;

#[derive(Clone, Copy, Debug, PartialEq)]
struct Neighbour {
    side: Side,
    touching: bool,
    slot: Slot,
}

#[derive(Debug)]
pub(super) struct Spatial {
    tolerance: f64,
    /// The relations that the grammar has.
    wanted: Vec<(Side, bool)>,
    tree: RTree<Entry>,
    /// Each node's box, and whether it is a container.
    boxes: Vec<Option<(Rect, bool)>>,
    containers: usize,
    neighbours: Vec<SmallVec<[Neighbour; 2]>>,
}

impl Spatial {
    pub(super) fn new(grammar: &Grammar, tolerance: f64) -> Self {
        let wanted = grammar.relations.iter().filter_map(|relation| match relation.meaning {
            Meaning::Next { side, touching } => Some((side, touching)),
            _ => None,
        });
        let wanted = wanted.collect();
        Self {
            tolerance,
            wanted,
            tree: RTree::new(),
            boxes: Vec::new(),
            containers: 0,
            neighbours: Vec::new(),
        }
    }

    pub(super) fn next(
        &self,
        slot: Slot,
        side: Side,
        touching: bool,
    ) -> impl Iterator<Item = Slot> {
        let list = self.neighbours[slot as usize].iter();
        list.filter(move |n| (n.side, n.touching) == (side, touching)).map(|n| n.slot)
    }

    pub(super) fn neighbours(&self, slot: Slot) -> impl Iterator<Item = Slot> {
        self.neighbours.get(slot as usize).into_iter().flatten().map(|neighbour| neighbour.slot)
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
        let in_bulk = touched.len() > self.tree.size();
        let mut disturbed = Vec::new();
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
            if old != new && !in_bulk {
                if let Some((rect, _)) = old {
                    self.tree.remove(&rect.entry(slot));
                    disturbed.push(rect);
                }
                new.into_iter().for_each(|new| self.tree.insert(new.0.entry(slot)));
            }
        }
        // What a container can enclose depends on its declared ancestors too.
        let mut pending = if in_bulk { Vec::new() } else { touched.to_vec() };
        while let Some(slot) = pending.pop() {
            disturbed.extend(self.boxes[slot as usize].map(|pair| pair.0));
            pending.extend(diagram.referrers(slot).iter().filter(|&&child| !input.is_edge(child)));
        }
        let placed = (0..).zip(&self.boxes).filter_map(|(slot, b)| Some((slot, b.as_ref()?.0)));
        if in_bulk {
            self.tree =
                RTree::bulk_load(placed.clone().map(|(slot, rect)| rect.entry(slot)).collect());
        }
        // A box may face another at any distance.
        if in_bulk || self.wanted.iter().any(|wanted| !wanted.1) {
            return placed.map(|pair| pair.0).collect();
        }
        disturbed.into_iter().flat_map(|rect| self.within(rect.grown(self.tolerance))).collect()
    }

    fn within(&self, rect: Rect) -> impl Iterator<Item = Slot> {
        let found =
            self.tree.locate_in_envelope_intersecting(&AABB::from_corners(rect.low, rect.high));
        found.map(|entry| entry.data)
    }

    /// The smallest container whose box holds this node's. It and all its declared ancestors
    /// must be larger than the node, so that position and `parent` never form a cycle.
    pub(super) fn enclosing(&self, diagram: &Diagram, slot: Slot) -> Option<Slot> {
        let (rect, _) = self.boxes[slot as usize].filter(|_| self.containers > 0)?;
        let holds = |other: Slot| {
            let (outer, is_container) = self.boxes[other as usize]?;
            let mut chain = std::iter::successors(Some(other), |&s| diagram.targets(s)[0]);
            let larger = |s: Slot| {
                self.boxes[s as usize].is_none_or(|b| b.0.area() > rect.area()) && s != slot
            };
            (is_container && outer.grown(self.tolerance).covers(rect) && chain.all(larger))
                .then_some((outer.area(), other))
        };
        let holders = self.within(rect).filter_map(holds);
        holders.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1))).map(|holder| holder.1)
    }

    /// Finds anew the neighbours of these nodes, and of any others whose lists that changes.
    pub(super) fn find_neighbours(&mut self, input: &Input, slots: &[Slot], dirty: &mut Vec<Slot>) {
        let mut slots = slots.to_vec();
        sort_unique(&mut slots);
        let mut others = Vec::new();
        for &slot in &slots {
            self.refresh(input, slot, &mut others, dirty);
        }
        others.retain(|slot| slots.binary_search(slot).is_err());
        sort_unique(&mut others);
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

    /// The boxes that may be beside this one in its container. One look serves all four sides,
    /// unless the box holds many, which that look would find too.
    fn near(&self, input: &Input, slot: Slot) -> Option<SmallVec<[Slot; FEW]>> {
        let (rect, is_container) = self.boxes[slot as usize]?;
        match input.container(slot).map(|container| input.children(container)) {
            Some(siblings) if siblings.len() <= FEW => Some(siblings.into()),
            _ if is_container => None,
            _ => Some(self.within(rect.grown(self.tolerance)).collect()),
        }
    }

    fn look_around(&self, input: &Input, slot: Slot) -> SmallVec<[Neighbour; 2]> {
        let mut found = SmallVec::new();
        let near = self.near(input, slot);
        for &(side, touching) in &self.wanted {
            let mut slots = match near.as_ref().filter(|_| touching) {
                Some(near) => {
                    let touches = |&other: &Slot| {
                        self.gap(input, slot, side, other).is_some_and(|gap| gap <= self.tolerance)
                    };
                    near.iter().copied().filter(touches).collect()
                }
                None => self.facing(input, slot, side, touching),
            };
            if !touching {
                slots.retain(|other| {
                    self.facing(input, *other, side.opposite(), false).contains(&slot)
                });
            }
            slots.order();
            found.extend(slots.into_iter().map(|slot| Neighbour { side, touching, slot }));
        }
        found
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

    /// The siblings that touch this side, or else the nearest ones that face it.
    fn facing(&self, input: &Input, slot: Slot, side: Side, touching: bool) -> SmallVec<[Slot; 2]> {
        let Some((rect, _)) = self.boxes[slot as usize] else { return SmallVec::new() };
        let (axis, grows) = side.axis();
        let gap_to = |other: Slot| Some((other, self.gap(input, slot, side, other)?));
        let edge = if grows { rect.high[axis] } else { rect.low[axis] };
        let mut reach = self.tolerance;
        loop {
            let mut strip = rect;
            strip.low[axis] = edge - if grows { self.tolerance } else { reach };
            strip.high[axis] = edge + if grows { reach } else { self.tolerance };
            let found: SmallVec<[(Slot, f64); 2]> = self.within(strip).filter_map(gap_to).collect();
            let nearest = found.iter().map(|pair| pair.1).fold(f64::INFINITY, f64::min);
            let limit = if touching { self.tolerance } else { nearest + self.tolerance };
            if touching || limit <= reach || reach > 4.0 * FAR {
                return found
                    .into_iter()
                    .filter(|pair| pair.1 <= limit)
                    .map(|pair| pair.0)
                    .collect();
            }
            reach = (reach * 8.0).max(64.0);
        }
    }
}
