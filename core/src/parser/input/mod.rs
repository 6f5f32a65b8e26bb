//! The diagram as the parser sees it: terminals and the relations between them, indexed.

mod borders;
mod boxes;
mod cycles;
mod lines;
mod nets;
mod paths;
mod rect;
mod spatial;
mod update;

use std::cell::RefCell;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::Language;
use crate::diagram::Slot;
use crate::grammar::{
    Alignment, Grammar, KindId, Meaning, PortFlow, RelationId, Role, Side, SymbolClass, SymbolId,
};
use lines::Lines;
use nets::Nets;
use paths::Paths;
pub(crate) use rect::Rect;
use spatial::Spatial;

/// One attribute of one drawn symbol. A junction is named after the first node port in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Spot(u32);

impl Spot {
    const BITS: u32 = 7;
    const AREA: usize = (1 << Self::BITS) - 1;

    pub(crate) fn new(slot: Slot, attribute: usize) -> Self {
        Self(slot << Self::BITS | attribute as u32)
    }

    /// The symbol as a whole.
    pub(crate) fn area(slot: Slot) -> Self {
        Self::new(slot, Self::AREA)
    }

    pub(crate) fn slot(self) -> Slot {
        self.0 >> Self::BITS
    }

    pub(crate) fn attribute(self) -> usize {
        self.0 as usize & Self::AREA
    }

    pub(crate) fn is_area(self) -> bool {
        self.attribute() == Self::AREA
    }
}

/// Where an end of an edge is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Attachment {
    #[default]
    Loose,
    /// On a node that has no port for it.
    Refused(Slot),
    At(Spot),
}

impl Attachment {
    pub(crate) fn port(self) -> Option<Spot> {
        match self {
            Self::At(port) => Some(port),
            _ => None,
        }
    }
}

/// All that the parser knows of one symbol. It is reparsed only if this changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Cell {
    kind: Option<u16>,
    /// Whether it is a terminal or a wire, and not a frame or a note.
    counts: bool,
    is_edge: bool,
    is_wire: bool,
    undirected: bool,
    ends: [Attachment; 2],
    container: Option<Slot>,
}

/// What the grammar makes of one kind.
#[derive(Debug)]
struct Reading {
    role: Role,
    undirected: bool,
    symbol: Option<SymbolId>,
    /// The attribute of each port, or of an edge's tail and head.
    points: Vec<usize>,
    /// Which ends each port is meant for.
    flows: Vec<PortFlow>,
}

/// An edge's slot and one of its ends: 0 for the tail, 1 for the head.
pub(crate) type EdgeEnd = (Slot, u8);

#[derive(Debug)]
pub(crate) struct Input {
    readings: Vec<Reading>,
    cells: Vec<Cell>,
    /// For each node, the ends attached to it, in order.
    ends_at: Vec<SmallVec<[EdgeEnd; 3]>>,
    /// For each node, the nodes directly inside it, looking through frames.
    children: Vec<Vec<Slot>>,
    /// For each port, how many ends of edge symbols are on it.
    loads: Vec<u32>,
    /// The most attributes of any terminal.
    stride: usize,
    /// Kept only if the grammar reads them.
    labels: Vec<String>,
    len: usize,
    nets: Nets,
    lines: Lines,
    spatial: Option<Spatial>,
    paths: RefCell<Paths>,
    /// How many symbols relations have looked at and no one has paid for.
    looks: std::cell::Cell<u64>,
}

impl Input {
    pub(super) fn new(language: &Language) -> Self {
        let grammar = language.grammar();
        let reading = |(id, kind): (KindId, &crate::grammar::Kind)| {
            let symbol = grammar.symbols.iter().position(|s| s.class == SymbolClass::Drawn(id));
            let points = symbol.into_iter().flat_map(|symbol| grammar.symbols[symbol].points());
            let flows = kind.ports.iter().map(|port| port.flow).collect();
            Reading {
                role: kind.role,
                undirected: kind.undirected,
                symbol,
                points: points.collect(),
                flows,
            }
        };
        let readings: Vec<Reading> = grammar.kinds.iter().enumerate().map(reading).collect();
        let attributes = readings.iter().filter_map(|reading| reading.points.last());
        Self {
            stride: attributes.max().map_or(0, |last| last + 1),
            readings,
            cells: Vec::new(),
            ends_at: Vec::new(),
            children: Vec::new(),
            loads: Vec::new(),
            labels: Vec::new(),
            len: 0,
            nets: Nets::default(),
            lines: Lines::new(grammar),
            spatial: language.spatial_tolerance().map(|tolerance| Spatial::new(grammar, tolerance)),
            paths: RefCell::default(),
            looks: 0.into(),
        }
    }

    pub(crate) fn count_looks(&self, count: usize) {
        self.looks.set(self.looks.get() + count as u64);
    }

    /// Takes whole lots of `size` looks, and tells how many.
    pub(crate) fn take_looks(&self, size: u64) -> u64 {
        self.looks.replace(self.looks.get() % size) / size
    }

    /// The number of terminals and wires.
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn slot_count(&self) -> Slot {
        self.cells.len() as Slot
    }

    /// The terminals and wires, earliest first: nodes, then edges.
    pub(crate) fn symbols(&self) -> impl Iterator<Item = Slot> + Clone {
        let of = move |is_edge| {
            let cells = (0..).zip(&self.cells);
            cells.filter(move |(_, cell)| cell.counts && cell.is_edge == is_edge).map(|pair| pair.0)
        };
        of(false).chain(of(true))
    }

    /// Sorts as in a saved file, whatever the order in which nodes and edges were mixed.
    pub(crate) fn rank(&self, slot: Slot) -> u32 {
        slot | u32::from(self.is_edge(slot)) << 31
    }

    /// Whether the symbol is a terminal or a wire.
    pub(crate) fn counts(&self, slot: Slot) -> bool {
        self.cells.get(slot as usize).is_some_and(|cell| cell.counts)
    }

    pub(crate) fn is_edge(&self, slot: Slot) -> bool {
        self.cells[slot as usize].is_edge
    }

    pub(crate) fn kind(&self, slot: Slot) -> Option<KindId> {
        self.cells[slot as usize].kind.map(usize::from)
    }

    fn reading(&self, slot: Slot) -> Option<&Reading> {
        self.kind(slot).map(|kind| &self.readings[kind])
    }

    pub(crate) fn symbol(&self, slot: Slot) -> Option<SymbolId> {
        self.reading(slot)?.symbol
    }

    pub(crate) fn symbol_of(&self, kind: KindId) -> Option<SymbolId> {
        self.readings[kind].symbol
    }

    pub(crate) fn label(&self, slot: Slot) -> &str {
        self.labels.get(slot as usize).map_or("", String::as_str)
    }

    pub(crate) fn ends(&self, edge: Slot) -> [Attachment; 2] {
        self.cells[edge as usize].ends
    }

    pub(crate) fn ends_at(&self, node: Slot) -> &[EdgeEnd] {
        &self.ends_at[node as usize]
    }

    pub(crate) fn container(&self, slot: Slot) -> Option<Slot> {
        self.cells[slot as usize].container
    }

    pub(crate) fn children(&self, slot: Slot) -> &[Slot] {
        &self.children[slot as usize]
    }

    /// The attribute that stands for an end of an edge symbol.
    pub(crate) fn end_point(&self, (edge, end): EdgeEnd) -> Option<Spot> {
        Some(Spot::new(edge, *self.reading(edge)?.points.get(usize::from(end))?))
    }

    /// The junction that an attaching point is in. A loose end is alone in its own.
    pub(crate) fn junction(&self, point: Spot) -> Spot {
        let cell = &self.cells[point.slot() as usize];
        if !cell.is_edge {
            return self.nets.junction(point);
        }
        let is_head = self.end_point((point.slot(), 1)) == Some(point);
        cell.ends[usize::from(is_head)].port().map_or(point, |port| self.nets.junction(port))
    }

    /// How many attaching points are at a junction.
    pub(crate) fn degree(&self, junction: Spot) -> u32 {
        self.nets.degree(junction).unwrap_or_else(|| 1 + self.loads[self.load_index(junction)])
    }

    /// Whether nothing is linked to an attaching point.
    pub(crate) fn is_bare(&self, slot: Slot, attribute: usize) -> bool {
        self.degree(self.junction(Spot::new(slot, attribute))) == 1
    }

    fn load_index(&self, port: Spot) -> usize {
        port.slot() as usize * self.stride + port.attribute()
    }

    /// The node ports at a junction.
    pub(crate) fn ports_at(&self, junction: Spot) -> impl Iterator<Item = Spot> {
        let wired = self.nets.ports(junction);
        wired.iter().copied().chain(wired.is_empty().then_some(junction))
    }

    /// The ends of edges and wires at a junction.
    pub(crate) fn ends_in(&self, junction: Spot) -> impl Iterator<Item = EdgeEnd> {
        self.ports_at(junction).flat_map(move |port| {
            let on_port = move |&(edge, end): &EdgeEnd| {
                self.ends(edge)[usize::from(end)] == Attachment::At(port)
            };
            self.ends_at(port.slot()).iter().copied().filter(on_port)
        })
    }

    /// Every attaching point at a junction.
    pub(crate) fn points_at(&self, junction: Spot) -> impl Iterator<Item = Spot> {
        self.ports_at(junction).chain(self.ends_in(junction).filter_map(|end| self.end_point(end)))
    }

    /// Calls `visit` on the node ports at a junction, and `with_ends` on its other points too.
    pub(crate) fn each_point_at(
        &self,
        junction: Spot,
        with_ends: bool,
        mut visit: impl FnMut(Spot),
    ) {
        let wired = self.nets.ports(junction);
        for &port in if wired.is_empty() { std::slice::from_ref(&junction) } else { wired } {
            visit(port);
            for &(edge, end) in if with_ends { self.ends_at(port.slot()) } else { &[] } {
                if self.ends(edge)[usize::from(end)] == Attachment::At(port)
                    && let Some(point) = self.end_point((edge, end))
                {
                    visit(point);
                }
            }
        }
    }

    /// Calls `visit` on each `b` with `a R b`, for any relation but the link.
    pub(crate) fn each_related(
        &self,
        grammar: &Grammar,
        a: Slot,
        relation: RelationId,
        mut visit: impl FnMut(Slot),
    ) {
        match grammar.meaning(relation) {
            Meaning::Link => {}
            Meaning::Inside { deep } => {
                self.ancestors(a).take(if *deep { usize::MAX } else { 1 }).for_each(visit);
            }
            Meaning::Contains { deep: false } => self.children(a).iter().copied().for_each(visit),
            Meaning::Contains { deep: true } => {
                let mut pending = self.children(a).to_vec();
                while let Some(slot) = pending.pop() {
                    visit(slot);
                    pending.extend(self.children(slot));
                }
            }
            Meaning::Next { side, touching, aligned } => {
                self.spatial
                    .iter()
                    .flat_map(|s| s.next(a, *side, *touching, *aligned))
                    .for_each(visit);
            }
            Meaning::Border { bears: false } => self.host(a).into_iter().for_each(visit),
            Meaning::Border { bears: true } => self.riders(a).iter().copied().for_each(visit),
            Meaning::Along { ends, back } => self.along(a, *ends, *back).for_each(visit),
            Meaning::Path { .. } => {
                let reached = self.reach(grammar, a, relation).members().to_vec();
                reached.into_iter().for_each(visit);
            }
        }
    }

    /// Whether `a R b`, for any relation but the link.
    pub(crate) fn holds(&self, grammar: &Grammar, a: Slot, relation: RelationId, b: Slot) -> bool {
        let inside = |inner: Slot, outer: Slot, deep: bool| {
            self.container(inner) == Some(outer)
                || deep && self.ancestors(inner).any(|s| s == outer)
        };
        match grammar.meaning(relation) {
            Meaning::Link => false,
            Meaning::Inside { deep } => inside(a, b, *deep),
            Meaning::Contains { deep } => inside(b, a, *deep),
            Meaning::Next { side, touching, aligned } => self
                .spatial
                .iter()
                .flat_map(|s| s.next(a, *side, *touching, *aligned))
                .any(|slot| slot == b),
            Meaning::Border { bears: false } => self.host(a) == Some(b),
            Meaning::Border { bears: true } => self.host(b) == Some(a),
            Meaning::Along { ends, back } => self.along(a, *ends, *back).any(|slot| slot == b),
            Meaning::Path { .. } => self.reach(grammar, a, relation).contains(b),
        }
    }

    /// The node on whose outline this one sits.
    pub(crate) fn host(&self, slot: Slot) -> Option<Slot> {
        self.spatial.as_ref()?.borders.host(slot)
    }

    /// The nodes that sit on this one's outline.
    pub(crate) fn riders(&self, slot: Slot) -> &[Slot] {
        self.spatial.as_ref().map_or(&[], |spatial| spatial.borders.riders(slot))
    }

    /// The next boxes towards a side, lined up or not.
    pub(crate) fn next(
        &self,
        slot: Slot,
        side: Side,
        touching: bool,
    ) -> impl Iterator<Item = Slot> {
        self.spatial.iter().flat_map(move |it| it.next(slot, side, touching, Alignment::NONE))
    }

    /// How far off the nearest box is that faces this side.
    pub(crate) fn room(&self, slot: Slot, side: Side) -> Option<f64> {
        self.spatial.as_ref()?.room(self, slot, side)
    }

    /// Whether a box has a neighbour against this side.
    pub(crate) fn is_touched(&self, slot: Slot, side: Side) -> bool {
        self.next(slot, side, true).next().is_some()
    }

    /// A box and those that position joins to it, leaving out and adding to those `seen`.
    pub(crate) fn run_of(&self, first: Slot, seen: &mut FxHashSet<Slot>) -> Vec<Slot> {
        let mut run = Vec::from_iter(seen.insert(first).then_some(first));
        let mut next = 0;
        while let Some(&slot) = run.get(next) {
            next += 1;
            let neighbours = self.spatial.iter().flat_map(|spatial| spatial.neighbours(slot));
            run.extend(neighbours.filter(|&other| seen.insert(other)));
        }
        run
    }

    pub(crate) fn is_between_boxes(&self, slot: Slot) -> bool {
        self.spatial.iter().any(|spatial| spatial.neighbours(slot).nth(1).is_some())
    }

    pub(crate) fn ancestors(&self, slot: Slot) -> impl Iterator<Item = Slot> {
        std::iter::successors(self.container(slot), |&slot| self.container(slot))
    }

    /// Calls `visit` on each symbol that an edge, containment if `nests`, or position joins to this one.
    pub(crate) fn each_neighbour(&self, slot: Slot, nests: bool, mut visit: impl FnMut(Slot)) {
        let cell = &self.cells[slot as usize];
        if cell.is_edge {
            cell.ends.iter().filter_map(|end| end.port()).for_each(|port| visit(port.slot()));
            return;
        }
        self.ends_at(slot).iter().for_each(|end| visit(end.0));
        if nests {
            cell.container.iter().chain(self.children(slot)).copied().for_each(&mut visit);
        }
        if let Some(spatial) = &self.spatial {
            spatial.neighbours(slot).for_each(visit);
        }
    }
}
