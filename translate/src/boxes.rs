//! Lays out boxes whose relations are all spatial. Neighbours share a grid, each container is as
//! large as its label and its contents need, and the contents are then stretched to fill it.

use diagrammar_core::translate::Sketch;
use diagrammar_core::{Edit, Kind, LabelPlace, Node, Point, Role, Shape};
use diagrammar_scene::label_size;
use rustc_hash::FxHashMap;

const MARGIN: f64 = 40.0;
/// A label is wrapped only past this width.
const WIDEST_LABEL: f64 = 420.0;
const LEAST_SIZE: [f64; 2] = [120.0, 40.0];
const WEDGE_DEPTH: f64 = 40.0;
/// How much of a wedge's width its V leaves at the foot of a line of text.
const WEDGE_ROOM: f64 = 0.45;

/// Boxes in rows and columns.
#[derive(Default)]
struct Grid {
    /// Each box with its column and row.
    cells: Vec<(usize, [usize; 2])>,
    /// The widths of the columns, and the heights of the rows.
    tracks: [Vec<f64>; 2],
    gaps: [f64; 2],
}

impl Grid {
    fn size(&self, axis: usize) -> f64 {
        self.tracks[axis].iter().map(|track| track + self.gaps[axis]).sum::<f64>() - self.gaps[axis]
    }
}

#[derive(Default)]
struct Item {
    size: [f64; 2],
    corner: [f64; 2],
    /// The room kept free at the left, at the top and at the bottom.
    insets: [f64; 3],
    /// What it holds. Grids that no relation joins stand one below the other.
    grids: Vec<Grid>,
}

pub(super) fn arrange(sketch: &Sketch) -> Vec<Edit> {
    let nodes: Vec<&Node> = sketch.diagram.nodes().collect();
    let kind = |at: usize| sketch.language.kind(&nodes[at].kind).filter(|it| it.role != Role::Note);
    let index: FxHashMap<&str, usize> = nodes.iter().map(|node| &*node.id).zip(0..).collect();
    // The last item is the canvas.
    let canvas = nodes.len();
    let parent = |at: usize| nodes[at].parent.as_deref().map_or(canvas, |id| index[id]);
    let mut items: Vec<Item> = (0..=canvas).map(|_| Item::default()).collect();
    for grid in grids(sketch, &parent).into_iter().filter(|grid| kind(grid.cells[0].0).is_some()) {
        items[parent(grid.cells[0].0)].grids.push(grid);
    }
    let (mut outermost_first, mut next) = (vec![canvas], 0);
    while let Some(&at) = outermost_first.get(next) {
        outermost_first.extend(items[at].grids.iter().flat_map(|it| &it.cells).map(|cell| cell.0));
        next += 1;
    }

    for &at in outermost_first.iter().rev() {
        let mut item = std::mem::take(&mut items[at]);
        for grid in &mut item.grids {
            for (member, cell) in &grid.cells {
                for (axis, tracks) in grid.tracks.iter_mut().enumerate() {
                    tracks[cell[axis]] = tracks[cell[axis]].max(items[*member].size[axis]);
                }
            }
        }
        let width = item.grids.iter().map(|grid| grid.size(0)).fold(0.0, f64::max);
        let height: f64 = item.grids.iter().map(|grid| grid.size(1) + MARGIN).sum();
        item.size = [width, (height - MARGIN).max(0.0)];
        if let Some(kind) = (at < canvas).then(|| kind(at)).flatten() {
            let indent = sketch.indents.iter().rfind(|(name, _)| *name == kind.name);
            item.fit(nodes[at], kind, indent.map_or(0.0, |(_, pixels)| *pixels));
        }
        items[at] = item;
    }

    items[canvas].corner = [MARGIN; 2];
    let top = items[canvas].grids.iter().flat_map(|grid| &grid.cells);
    let usual = top.filter_map(|cell| kind(cell.0)).map(|kind| kind.width).fold(0.0, f64::max);
    items[canvas].size[0] = items[canvas].size[0].max(usual);
    for &at in &outermost_first {
        for (member, corner, size) in items[at].share_out() {
            (items[member].corner, items[member].size) = (corner, size);
        }
    }
    let edit = |&at: &usize| {
        let (Item { corner: [x, y], size: [width, height], .. }, mut node) =
            (&items[at], nodes[at].clone());
        node.position = Some(Point { x: *x, y: *y });
        (node.width, node.height) = (Some(*width), Some(*height));
        Edit::put(node)
    };
    outermost_first[1..].iter().map(edit).collect()
}

/// Groups the nodes that are neighbours, and gives each its cell.
fn grids(sketch: &Sketch, parent: &dyn Fn(usize) -> usize) -> Vec<Grid> {
    let count = sketch.diagram.nodes().count();
    let mut steps = vec![Vec::new(); count];
    for pair in sketch.neighbours.iter().filter(|it| parent(it.nodes[0]) == parent(it.nodes[1])) {
        steps[pair.nodes[0]].push((pair.nodes[1], pair, 1));
        steps[pair.nodes[1]].push((pair.nodes[0], pair, -1));
    }
    let (mut grids, mut seen) = (Vec::new(), vec![false; count]);
    for first in 0..count {
        if std::mem::replace(&mut seen[first], true) {
            continue;
        }
        let (mut grid, mut found, mut next) = (Grid::default(), vec![(first, [0_isize; 2])], 0);
        while let Some(&(at, cell)) = found.get(next) {
            for &(other, pair, step) in &steps[at] {
                if !std::mem::replace(&mut seen[other], true) {
                    let mut cell = cell;
                    cell[pair.axis] += step;
                    found.push((other, cell));
                    grid.gaps[pair.axis] = if pair.touching { 0.0 } else { MARGIN };
                }
            }
            next += 1;
        }
        let least = [0, 1].map(|axis| found.iter().map(|it| it.1[axis]).min().unwrap_or(0));
        let shifted =
            |(at, cell): (usize, [isize; 2])| (at, [0, 1].map(|it| cell[it].abs_diff(least[it])));
        grid.cells = found.into_iter().map(shifted).collect();
        grid.tracks = [0, 1]
            .map(|axis| vec![0.0; grid.cells.iter().map(|it| it.1[axis] + 1).max().unwrap_or(0)]);
        grids.push(grid);
    }
    grids
}

impl Item {
    /// Grows from the size of its contents to that of its node.
    fn fit(&mut self, node: &Node, kind: &Kind, indent: f64) {
        let label = label_size(node, kind, WIDEST_LABEL);
        let (mut width, mut band) = (label.width + 8.0, label.height);
        if kind.shape == Shape::Wedge {
            width = width.max(((label.width - 16.0) / WEDGE_ROOM).min(2.0 * WIDEST_LABEL));
            band = band.max(WEDGE_DEPTH);
        }
        if kind.role.holds_nodes() {
            let is_below = kind.label_place == LabelPlace::Bottom;
            self.insets = if is_below { [indent, 0.0, band] } else { [indent, band, 0.0] };
            self.size = [self.size[0] + indent, self.size[1].max(LEAST_SIZE[1]) + band];
        }
        // On the grid that the editor snaps to, as far as the labels allow.
        let width = (width.max(self.size[0]).max(LEAST_SIZE[0].min(kind.width)) / 8.0).ceil() * 8.0;
        self.size = [width, self.size[1].max(band).max(LEAST_SIZE[1].min(kind.height)).ceil()];
    }

    /// The corner and the size of each box that it holds. Columns share what is left over in
    /// width, and the last row takes what is left in height.
    fn share_out(&mut self) -> Vec<(usize, [f64; 2], [f64; 2])> {
        let [left, top, bottom] = self.insets;
        let (mut boxes, mut y, last) =
            (Vec::new(), self.corner[1] + top, self.grids.len().saturating_sub(1));
        for (index, grid) in self.grids.iter_mut().enumerate() {
            let mut spare = self.size[0] - left - grid.size(0);
            for (after, column) in grid.tracks[0].iter_mut().enumerate().rev() {
                let share = (spare / (after + 1) as f64).floor();
                *column += share;
                spare -= share;
            }
            let spare = self.corner[1] + self.size[1] - bottom - y - grid.size(1);
            if let Some(row) = grid.tracks[1].last_mut().filter(|_| index == last) {
                *row += spare;
            }
            let starts = [(0, self.corner[0] + left), (1, y)].map(|(axis, start)| {
                let step = |at: &mut f64, track: &f64| {
                    Some(std::mem::replace(at, *at + track + grid.gaps[axis]))
                };
                grid.tracks[axis].iter().scan(start, step).collect::<Vec<f64>>()
            });
            for &(member, [column, row]) in &grid.cells {
                boxes.push((
                    member,
                    [starts[0][column], starts[1][row]],
                    [grid.tracks[0][column], grid.tracks[1][row]],
                ));
            }
            y += grid.size(1) + MARGIN;
        }
        boxes
    }
}
