//! Places the nodes that have no position around those that have one.
//!
//! A node is *free* if neither it nor anything in it has a position. Free nodes that are joined
//! form a block, which is laid out alone and then put in the nearest space beside a placed
//! neighbour. A block's *host* is the container, not itself free, that it must be in.

use std::collections::BTreeMap;

use diagrammar_core::{Diagram, Edit, Language};
use rustc_hash::FxHashMap;

use super::problem::{Engine, Flow, GAP, MARGIN, Model, PADDING, Rect};

/// How many steps from its neighbour a block may land.
const RINGS: i32 = 4;
const CELL: f64 = 256.0;
/// The most cells of the grid, along one axis, that a box is entered in.
const SPAN: i64 = 16;

type Host = Option<usize>;

pub(super) fn place(
    diagram: &Diagram,
    language: &Language,
    flow: Option<Flow>,
    engine: Engine,
) -> Vec<Edit> {
    if diagram.nodes().all(|node| node.position.is_some()) {
        return Vec::new();
    }
    let model = Model::new(diagram, language, flow);
    let boxed = |index: usize| Some(Rect::new(model.nodes[index].position?, model.size(index)));
    let boxes = (0..model.nodes.len()).map(boxed).collect();
    let mut canvas =
        Canvas { model: &model, engine, boxes, space: Space::default(), edits: Vec::new() };

    let unplaced: Vec<bool> = canvas.boxes.iter().map(Option::is_none).collect();
    canvas.wrap_unplaced_containers(&unplaced);
    let free: Vec<bool> = canvas.boxes.iter().map(Option::is_none).collect();
    for (rect, item) in canvas.boxes.iter().zip(&model.items) {
        canvas.space.extend(item.parent, *rect);
    }

    let mut leftovers: BTreeMap<Host, Vec<usize>> = BTreeMap::new();
    for block in blocks(diagram, &model, &free) {
        if !block.neighbour.is_some_and(|neighbour| canvas.put_beside(&block, neighbour)) {
            leftovers.entry(block.host).or_default().extend(block.members);
        }
    }
    // Inner hosts first, so that the outer ones' leftovers go below what has grown.
    let mut leftovers: Vec<_> = leftovers.into_iter().collect();
    leftovers.sort_by_key(|&(host, _)| std::cmp::Reverse(ancestors(&model, host).count()));
    for (host, mut members) in leftovers {
        members.sort_unstable();
        canvas.put_below(host, &members);
    }

    let Canvas { boxes, mut edits, .. } = canvas;
    let changed = |&(index, rect): &(usize, &Option<Rect>)| *rect != boxed(index);
    let moves = boxes.iter().enumerate().filter(changed);
    edits.extend(moves.filter_map(|(index, rect)| model.moved(index, (*rect)?)));
    edits
}

fn ancestors(model: &Model<'_>, first: Host) -> impl Iterator<Item = usize> {
    std::iter::successors(first, |&index| model.items[index].parent)
}

struct Block {
    members: Vec<usize>,
    host: Host,
    /// A placed node that it is joined to, and whether the edge leaves that node.
    neighbour: Option<(usize, bool)>,
}

fn blocks(diagram: &Diagram, model: &Model<'_>, free: &[bool]) -> Vec<Block> {
    let host_of = |index: usize| ancestors(model, Some(index)).find(|&outer| !free[outer]);
    let mut seen: Vec<bool> = free.iter().map(|free| !free).collect();
    let mut blocks = Vec::new();
    for first in 0..free.len() {
        if std::mem::replace(&mut seen[first], true) {
            continue;
        }
        let mut block = Block { members: vec![first], host: host_of(first), neighbour: None };
        let mut next = 0;
        while let Some(&member) = block.members.get(next) {
            let id = model.nodes[member].id.as_str();
            let mut joined: Vec<usize> =
                diagram.children(id).map(|child| model.index[&*child.id]).collect();
            joined.extend(model.items[member].parent);
            for edge in diagram.edges_at(id) {
                for (end, leaves) in [(&edge.from, true), (&edge.to, false)] {
                    match end.node().map(|id| model.index[id]) {
                        Some(other) if !free[other] => {
                            block.neighbour = block.neighbour.or(Some((other, leaves)))
                        }
                        Some(other) if !seen[other] && host_of(other) == block.host => {
                            joined.push(other)
                        }
                        _ => {}
                    }
                }
            }
            joined.retain(|&other| !std::mem::replace(&mut seen[other], true));
            block.members.extend(joined);
            next += 1;
        }
        block.members.sort_unstable();
        blocks.push(block);
    }
    blocks
}

/// What is taken in each host, on a grid.
#[derive(Default)]
struct Space {
    cells: FxHashMap<(Host, i64, i64), Vec<Rect>>,
    bounds: FxHashMap<Host, Rect>,
}

impl Space {
    fn cells(host: Host, rect: Rect) -> impl Iterator<Item = (Host, i64, i64)> {
        let [columns, rows] = [0, 1].map(|axis| {
            let [first, last] =
                [rect.corner[axis], rect.end(axis)].map(|at| (at / CELL).floor() as i64);
            first..=last.min(first.saturating_add(SPAN))
        });
        columns.flat_map(move |column| rows.clone().map(move |row| (host, column, row)))
    }

    fn extend(&mut self, host: Host, rect: Option<Rect>) {
        let Some(rect) = rect else { return };
        for cell in Self::cells(host, rect) {
            let taken = self.cells.entry(cell).or_default();
            // A crowded cell counts as full, which keeps a pile of boxes cheap.
            if taken.len() < 64 {
                taken.push(rect);
            } else {
                taken[0] = Rect::around([taken[0], rect]).unwrap_or(rect);
            }
        }
        let bounds = self.bounds.entry(host).or_insert(rect);
        *bounds = Rect::around([*bounds, rect]).unwrap_or(rect);
    }

    fn is_clear(&self, host: Host, rect: Rect) -> bool {
        let taken = Self::cells(host, rect).filter_map(|cell| self.cells.get(&cell));
        !taken.flatten().any(|other| other.overlaps(rect))
    }
}

struct Canvas<'a> {
    model: &'a Model<'a>,
    engine: Engine,
    boxes: Vec<Option<Rect>>,
    space: Space,
    edits: Vec<Edit>,
}

impl Canvas<'_> {
    /// Fits the containers that have no position around their children that have one.
    fn wrap_unplaced_containers(&mut self, unplaced: &[bool]) {
        let mut innermost_first: Vec<usize> = (0..self.boxes.len()).collect();
        let depth = |index: usize| ancestors(self.model, Some(index)).count();
        innermost_first.sort_by_cached_key(|&index| std::cmp::Reverse(depth(index)));
        for child in innermost_first {
            if let Some(parent) = self.model.items[child].parent.filter(|&parent| unplaced[parent])
            {
                self.wrap(child, parent);
            }
        }
    }

    /// Grows a container to hold a child, and says whether it had to.
    fn wrap(&mut self, child: usize, parent: usize) -> bool {
        let Some(mut needed) = self.boxes[child].map(|rect| rect.grown(PADDING)) else {
            return false;
        };
        needed.corner[1] -= self.model.items[parent].header;
        needed.size[1] += self.model.items[parent].header;
        let grown = Rect::around(self.boxes[parent].into_iter().chain([needed]));
        std::mem::replace(&mut self.boxes[parent], grown) != grown
    }

    /// The first corner at which a host's contents may be.
    fn inner_corner(&self, host: Host) -> Option<[f64; 2]> {
        let [x, y] = self.boxes[host?]?.corner;
        Some([x + PADDING, y + PADDING + self.model.items[host?].header])
    }

    fn put_beside(&mut self, block: &Block, (neighbour, ahead): (usize, bool)) -> bool {
        // A neighbour in another container is met at that container's border.
        let is_sibling = |&index: &usize| self.model.items[index].parent == block.host;
        let anchor = ancestors(self.model, Some(neighbour)).find(is_sibling);
        let Some(anchor) = anchor.and_then(|index| self.boxes[index]) else {
            return false;
        };
        let [along, across] = self.model.flow.axes();
        let first = self.inner_corner(block.host).unwrap_or([f64::MIN; 2]);
        let host = block.host;
        self.put(host, &block.members, |canvas, size| {
            let sign = if ahead { 1 } else { -1 };
            let sideways = |ring: i32| (0..=ring).flat_map(|step| [step, -step]);
            let forward =
                (1..=RINGS).flat_map(|ring| sideways(ring).map(move |side| [sign * ring, side]));
            let others =
                (0..=RINGS).flat_map(|ring| sideways(RINGS).map(move |side| [-sign * ring, side]));
            let corners = forward.chain(others).map(|[forward, side]| {
                let mut corner = [0.0; 2];
                for (axis, steps, gap) in [(along, forward, 1.5 * GAP), (across, side, GAP)] {
                    let clearance =
                        f64::from(steps.signum()) * (anchor.size[axis] - size[axis]) / 2.0;
                    let offset = f64::from(steps) * (size[axis] + gap) + clearance;
                    corner[axis] = anchor.centre()[axis] - size[axis] / 2.0 + offset;
                }
                corner
            });
            let mut clear = corners.filter(|&corner| {
                let inside = corner[0] >= first[0] && corner[1] >= first[1];
                inside && canvas.space.is_clear(host, Rect { corner, size }.grown(PADDING))
            });
            // A place that the host need not grow for is worth a longer edge.
            let room = host.and_then(|host| canvas.boxes[host]);
            let fits = |corner: &[f64; 2]| {
                room.is_none_or(|room| {
                    (0..2).all(|axis| corner[axis] + size[axis] + PADDING <= room.end(axis))
                })
            };
            let nearest = clear.next()?;
            Some([nearest].into_iter().chain(clear).find(fits).unwrap_or(nearest))
        })
    }

    fn put_below(&mut self, host: Host, members: &[usize]) {
        let below = self.space.bounds.get(&host).map(|taken| [taken.corner[0], taken.end(1) + GAP]);
        let corner = below.or(self.inner_corner(host)).unwrap_or([MARGIN; 2]);
        self.put(host, members, |_, _| Some(corner));
    }

    /// Lays nodes out, and puts them at the corner that `choose` finds for their size, if any.
    fn put(
        &mut self,
        host: Host,
        members: &[usize],
        choose: impl FnOnce(&Self, [f64; 2]) -> Option<[f64; 2]>,
    ) -> bool {
        let part = self.model.part(members);
        let mut solution = (self.engine)(&part.problem);
        let Some(corner) = choose(self, solution.bounds().size) else {
            return false;
        };
        solution.move_to(corner);
        self.space.extend(host, Some(solution.bounds()));
        self.edits.extend(self.model.rerouted(&part, &solution, false));
        for (&member, rect) in members.iter().zip(solution.boxes) {
            self.boxes[member] = Some(rect);
            let mut inner = member;
            for outer in
                ancestors(self.model, host).filter(|_| self.model.items[member].parent == host)
            {
                if !self.wrap(inner, outer) {
                    break;
                }
                self.space.extend(self.model.items[outer].parent, self.boxes[outer]);
                inner = outer;
            }
        }
        true
    }
}
