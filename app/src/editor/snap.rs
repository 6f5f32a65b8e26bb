//! Snapping to other nodes and to the grid.

use diagrammar_scene::kurbo::{Line, Point, Rect, Vec2};

use super::{Editor, Selection};

/// The grid's pitch.
pub const GRID: f64 = 8.0;
/// How near, on screen, a node must come to a guide.
const PULL: f64 = 6.0;
/// The same where boxes are meant to touch.
const SPATIAL_PULL: f64 = 16.0;
const MOST_NEIGHBOURS: usize = 400;

/// What a box or a point can snap to during one gesture.
#[derive(Debug, Default)]
pub(super) struct Snapper {
    neighbours: Vec<Rect>,
    pull: f64,
    grid: bool,
    spatial: bool,
}

/// The low side, the middle and the high side of a box along one axis.
fn stops(frame: Rect, across: bool) -> [f64; 3] {
    let (low, high) = if across { (frame.x0, frame.x1) } else { (frame.y0, frame.y1) };
    [low, f64::midpoint(low, high), high]
}

impl Editor {
    /// A snapper to the nodes in view, other than those that move.
    pub(super) fn snapper(&self, moving: &Selection) -> Snapper {
        let near = self.scene().nodes_within(self.camera.visible());
        let still = near.filter(|node| !moving.contains(node.id())).take(MOST_NEIGHBOURS);
        let tolerance = self.language().spatial_tolerance();
        let pull = tolerance.map_or(0.0, |tolerance| tolerance.max(SPATIAL_PULL));
        Snapper {
            neighbours: still.map(|node| node.frame()).collect(),
            pull: pull.max(PULL / self.camera.zoom()),
            grid: self.grid,
            spatial: tolerance.is_some(),
        }
    }
}

impl Snapper {
    /// The least shift along an axis that lines a box up with a neighbour.
    fn pull_along(&self, frame: Rect, across: bool) -> Option<f64> {
        // Boxes that must touch meet side to side. Others line up by like sides, middles first.
        let pairs: &[(usize, usize)] = if self.spatial {
            &[(0, 0), (2, 2), (0, 2), (2, 0)]
        } else {
            &[(1, 1), (0, 0), (2, 2)]
        };
        let own = stops(frame, across);
        let reach = frame.inflate(2.0 * self.pull, 2.0 * self.pull);
        let near = self.neighbours.iter().filter(|other| !self.spatial || other.overlaps(reach));
        let shifts = near.flat_map(|&other| {
            pairs
                .iter()
                .map(move |&(mine, theirs)| (mine != 1, stops(other, across)[theirs] - own[mine]))
        });
        let close = shifts.filter(|(_, shift)| shift.abs() <= self.pull);
        let best = close.min_by(|a, b| a.0.cmp(&b.0).then(a.1.abs().total_cmp(&b.1.abs())));
        best.map(|(_, shift)| shift)
    }

    /// The shift that snaps a box.
    pub(super) fn shift(&self, frame: Rect) -> Vec2 {
        let along = |across: bool| {
            let stop = stops(frame, across)[usize::from(!self.spatial)];
            let to_grid = if self.grid { (stop / GRID).round() * GRID - stop } else { 0.0 };
            self.pull_along(frame, across).unwrap_or(to_grid)
        };
        Vec2::new(along(true), along(false))
    }

    pub(super) fn point(&self, point: Point) -> Point {
        point + self.shift(Rect::from_points(point, point))
    }

    /// Where boxes are meant to touch, stretches one that nearly fits so that it does.
    pub(super) fn stretch(&self, frame: Rect) -> Rect {
        if !self.spatial {
            return frame;
        }
        let pull = |side: Rect, across: bool| self.pull_along(side, across).unwrap_or(0.0);
        let snapped = Rect {
            x0: frame.x0 + pull(Rect { x1: frame.x0, ..frame }, true),
            x1: frame.x1 + pull(Rect { x0: frame.x1, ..frame }, true),
            y0: frame.y0 + pull(Rect { y1: frame.y0, ..frame }, false),
            y1: frame.y1 + pull(Rect { y0: frame.y1, ..frame }, false),
        };
        if snapped.size().min_side() >= GRID { snapped } else { frame }
    }

    /// Lines that show what a box is lined up with.
    pub(super) fn guides(&self, frame: Rect) -> Vec<Line> {
        let guide = |across: bool, stop: usize| {
            let at = stops(frame, across)[stop];
            let lined_up = |other: &&Rect| (stops(**other, across)[stop] - at).abs() < 0.6;
            let distance = |other: &Rect| other.center().distance(frame.center());
            let others = self.neighbours.iter().filter(lined_up);
            let span = others.min_by(|a, b| distance(a).total_cmp(&distance(b)))?.union(frame);
            Some(if across {
                Line::new((at, span.y0), (at, span.y1))
            } else {
                Line::new((span.x0, at), (span.x1, at))
            })
        };
        let axis = |across: bool| [1, 0, 2].into_iter().find_map(|stop| guide(across, stop));
        [true, false].into_iter().filter_map(axis).collect()
    }
}
