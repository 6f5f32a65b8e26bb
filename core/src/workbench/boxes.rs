//! Positions for boxes that must stand above, beside or inside each other.
//!
//! Boxes that such relations join make a table. The tables in a container stand side by side,
//! and the container is as large as they need.

use rustc_hash::FxHashMap;

use crate::grammar::{EndOrder, Kind, LabelPlace, Relation, Shape, Side};
use crate::parser::Rect;
use crate::{Node, Point};

/// Between boxes that must not touch, and around the whole.
const GAP: f64 = 40.0;
/// The room for a container's label.
const HEADER: f64 = 36.0;
/// Between a container's side and what it holds.
const MARGIN: f64 = 24.0;

/// `second` is the next box after `first`, rightwards on axis 0 or downwards on axis 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Beside {
    pub(super) first: usize,
    pub(super) second: usize,
    axis: usize,
    touching: bool,
}

impl Beside {
    /// Moving from `from` towards `side`, one meets `to`.
    pub(super) fn new(from: usize, side: Side, to: usize, touching: bool) -> Self {
        let (axis, grows) = side.axis();
        let (first, second) = if grows { (from, to) } else { (to, from) };
        Self { first, second, axis, touching }
    }

    pub(super) fn renumbered(self, number: impl Fn(usize) -> usize) -> Self {
        Self { first: number(self.first), second: number(self.second), ..self }
    }
}

pub(super) fn is_positional(relation: &Relation) -> bool {
    relation.meaning.is_spatial()
}

#[derive(Clone, Copy, Debug, Default)]
struct Frame {
    corner: [f64; 2],
    size: [f64; 2],
}

/// A box's first and last column, and its first and last row.
struct Cell {
    node: usize,
    span: [[i32; 2]; 2],
}

/// What a container holds.
#[derive(Clone, Copy, Debug, Default)]
struct Contents {
    size: [f64; 2],
    /// Whether it is one block of touching boxes, which then grows to fill the container.
    fills: bool,
}

struct Arrangement<'a> {
    beside: &'a [Beside],
    /// Relative to the contents of their containers, until they are placed.
    frames: Vec<Frame>,
}

/// Gives each node a position and a size. Of two `linked` nodes, the second tends to stand lower.
pub(super) fn arrange(
    nodes: &mut [Node],
    kinds: &[&Kind],
    beside: &[Beside],
    linked: &[[usize; 2]],
) {
    let index: FxHashMap<&str, usize> = nodes.iter().map(|node| &*node.id).zip(0..).collect();
    let parent = |node: &Node| index.get(node.parent.as_deref()?).copied();
    let parents: Vec<Option<usize>> = nodes.iter().map(parent).collect();
    let children =
        |of: Option<usize>| (0..parents.len()).filter(|&it| parents[it] == of).collect::<Vec<_>>();
    let mut outer_first: Vec<usize> = (0..nodes.len()).collect();
    outer_first
        .sort_by_key(|&node| std::iter::successors(parents[node], |&it| parents[it]).count());

    let frame = |kind: &&Kind| Frame { corner: [0.0; 2], size: [kind.width, kind.height] };
    let mut this = Arrangement { beside, frames: kinds.iter().map(frame).collect() };
    let mut contents = vec![Contents::default(); nodes.len()];
    for &node in outer_first.iter().rev().filter(|&&node| parents.contains(&Some(node))) {
        contents[node] = this.fill(&children(Some(node)), linked);
        let insets = this.insets(node, kinds[node], contents[node]);
        let needed =
            [0, 1].map(|axis| contents[node].size[axis] + insets[0][axis] + insets[1][axis]);
        this.frames[node].size = [needed[0].max(kinds[node].width), needed[1]];
    }
    let top = children(None);
    this.fill(&top, linked);
    this.shift(&top, [GAP; 2]);
    for node in outer_first {
        let (Frame { corner, size }, held) = (this.frames[node], children(Some(node)));
        let [before, after] = this.insets(node, kinds[node], contents[node]);
        if contents[node].fills {
            let room = [0, 1].map(|axis| size[axis] - before[axis] - after[axis]);
            this.stretch(&held, contents[node].size, room);
        }
        this.shift(&held, [0, 1].map(|axis| corner[axis] + before[axis]));
        nodes[node].position = Some(Point { x: corner[0].round(), y: corner[1].round() });
        [nodes[node].width, nodes[node].height] = size.map(|size| Some(size.round()));
    }
}

/// Moves each arranged node that has a host onto its border: to the middle of one side after another.
pub(super) fn mount(nodes: &mut [Node], hosts: &[Option<usize>]) {
    const SIDES: [[f64; 2]; 4] = [[0.5, 1.0], [0.5, 0.0], [1.0, 0.5], [0.0, 0.5]];
    let size = |node: &Node| [node.width, node.height].map(Option::unwrap_or_default);
    for (rider, host) in hosts.iter().enumerate().filter_map(|(at, host)| Some((at, (*host)?))) {
        let side =
            SIDES[hosts[..rider].iter().filter(|&&it| it == Some(host)).count() % SIDES.len()];
        let [x, y] = [0, 1]
            .map(|axis| side[axis] * size(&nodes[host])[axis] - size(&nodes[rider])[axis] / 2.0);
        nodes[rider].position = nodes[host].position.map(|at| Point { x: at.x + x, y: at.y + y });
    }
}

/// The waypoints that put an edge's ends this share of the way along the nodes that order them.
pub(super) fn level(ends: [(&Node, &Kind); 2], share: f64) -> Vec<Point> {
    let [Some(tail), Some(head)] = ends.map(|(node, kind)| Rect::of(node, kind)) else {
        return Vec::new();
    };
    let point = |end: usize| {
        let (axis, own) = (usize::from(ends[end].1.ends? == EndOrder::Down), [tail, head][end]);
        let mut at = [0, 1].map(|axis| tail.centre()[axis].midpoint(head.centre()[axis]));
        at[axis] = own.low[axis] + share * own.size(axis);
        if tail == head {
            at[axis] += [-4.0, 4.0][end];
            at[1 - axis] += MARGIN;
        }
        Some(Point { x: at[0].round(), y: at[1].round() })
    };
    let mut points: Vec<Point> = (0..2).filter_map(point).collect();
    points.dedup();
    points
}

impl Arrangement<'_> {
    /// The room that a container keeps at its left and top, and at its right and bottom.
    fn insets(&self, node: usize, kind: &Kind, contents: Contents) -> [[f64; 2]; 2] {
        let is_column =
            self.beside.iter().any(|it| it.axis == 0 && [it.first, it.second].contains(&node));
        let rim = if contents.fills { 0.0 } else { MARGIN };
        let left = if is_column || kind.shape == Shape::Wedge { rim } else { MARGIN };
        let [top, bottom] =
            if kind.label_place == LabelPlace::Bottom { [rim, HEADER] } else { [HEADER, rim] };
        [[left, top], [rim, bottom]]
    }

    fn shift(&mut self, nodes: &[usize], by: [f64; 2]) {
        for &node in nodes {
            self.frames[node].corner = [0, 1].map(|axis| self.frames[node].corner[axis] + by[axis]);
        }
    }

    /// Widens all the boxes alike, and makes the lowest ones taller.
    fn stretch(&mut self, nodes: &[usize], from: [f64; 2], to: [f64; 2]) {
        for &node in nodes {
            let Frame { corner, size } = &mut self.frames[node];
            (corner[0], size[0]) = (corner[0] * to[0] / from[0], size[0] * to[0] / from[0]);
            if corner[1] + size[1] >= from[1] {
                size[1] += to[1] - from[1];
            }
        }
    }

    /// Arranges the siblings in one container.
    fn fill(&mut self, siblings: &[usize], linked: &[[usize; 2]]) -> Contents {
        let (mut done, mut contents) = (Vec::new(), Contents::default());
        let has_rows = self.beside.iter().any(|it| it.axis == 0);
        for &first in siblings {
            if done.contains(&first) {
                continue;
            }
            let cells = self.table(first, siblings);
            let members: Vec<usize> = cells.iter().map(|cell| cell.node).collect();
            let mut own = self.beside.iter().filter(|it| members.contains(&it.first)).peekable();
            let touching = match own.peek() {
                Some(_) => own.any(|it| it.touching),
                None => self.beside.iter().any(|it| it.touching),
            };
            let size = [0, 1].map(|axis| self.spread(&cells, axis, touching));
            let sources = linked.iter().filter(|[from, to]| done.contains(from) && *to == first);
            let below =
                sources.map(|&[from, _]| self.frames[from].corner[1] + self.frames[from].size[1]);
            // Where rows matter too, tables go diagonally, so that none faces another by chance.
            let above = if has_rows { contents.size[1] } else { below.fold(0.0, f64::max) };
            let corner = [contents.size[0], above].map(|at| if at > 0.0 { at + GAP } else { 0.0 });
            self.shift(&members, corner);
            contents.size = [0, 1].map(|axis| contents.size[axis].max(corner[axis] + size[axis]));
            contents.fills = touching && done.is_empty();
            done.extend(members);
        }
        contents
    }

    /// The cells of all the boxes that stand in one table with this one.
    fn table(&self, first: usize, siblings: &[usize]) -> Vec<Cell> {
        let mut cells = vec![Cell { node: first, span: [[0; 2]; 2] }];
        let mut next = 0;
        while next < cells.len() {
            for pair in self.beside {
                let (node, step) = match cells[next].node {
                    own if own == pair.first => (pair.second, 1),
                    own if own == pair.second => (pair.first, -1),
                    _ => continue,
                };
                if !siblings.contains(&node) || cells.iter().any(|cell| cell.node == node) {
                    continue;
                }
                let (along, across) = (pair.axis, 1 - pair.axis);
                let mut at = cells[next].span.map(|span| span[0]);
                at[along] = cells[next].span[along][usize::from(step > 0)] + step;
                let covers = |cell: &Cell, at: [i32; 2]| {
                    (0..2).all(|axis| (cell.span[axis][0]..=cell.span[axis][1]).contains(&at[axis]))
                };
                // Several boxes on one side stand in a row, and this one reaches along them all.
                while cells.iter().any(|cell| covers(cell, at)) {
                    at[across] += 1;
                }
                cells[next].span[across][1] = cells[next].span[across][1].max(at[across]);
                cells.push(Cell { node, span: at.map(|at| [at; 2]) });
            }
            next += 1;
        }
        cells
    }

    /// Places a table's boxes along one axis, and returns its size.
    fn spread(&mut self, cells: &[Cell], axis: usize, touching: bool) -> f64 {
        let gap = if touching { 0.0 } else { GAP };
        let least = cells.iter().map(|cell| cell.span[axis][0]).min().unwrap_or_default();
        let lines = |cell: &Cell| cell.span[axis].map(|line| (line - least) as usize);
        let mut sizes =
            vec![0.0_f64; cells.iter().map(|cell| lines(cell)[1] + 1).max().unwrap_or(0)];
        for cell in cells {
            let [first, last] = lines(cell);
            let share = self.frames[cell.node].size[axis] / (last - first + 1) as f64;
            sizes[first..=last].iter_mut().for_each(|size| *size = size.max(share));
        }
        let start = |line: usize| sizes[..line].iter().map(|size| size + gap).sum::<f64>();
        for cell in cells {
            let ([first, last], frame) = (lines(cell), &mut self.frames[cell.node]);
            let room = start(last + 1) - start(first) - gap;
            if touching || first != last {
                frame.size[axis] = room;
            }
            frame.corner[axis] = start(first) + (room - frame.size[axis]) / 2.0;
        }
        start(sizes.len()) - gap
    }
}
