//! Distances, and an index of what is near a place.

use diagrammar_scene::kurbo::{Line, ParamCurveNearest as _, Point, Rect, Vec2};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

/// The most overlapping things that are compared, which keeps a pile of them cheap.
const CROWD: usize = 256;

pub(super) struct Index<T>(RTree<GeomWithData<Rectangle<[f64; 2]>, T>>);

/// Shapes, each with its box.
pub(super) type Shapes = Index<(usize, Rect)>;
/// The straight pieces of lines, each with its line.
pub(super) type Segments = Index<(usize, Line)>;

impl<T: Copy> Index<T> {
    pub(super) fn new(entries: impl Iterator<Item = (Rect, T)>) -> Self {
        let entry = |(rect, data): (Rect, T)| {
            GeomWithData::new(Rectangle::from_corners([rect.x0, rect.y0], [rect.x1, rect.y1]), data)
        };
        Self(RTree::bulk_load(entries.map(entry).collect()))
    }

    pub(super) fn near(&self, rect: Rect, reach: f64) -> impl Iterator<Item = T> {
        let Rect { x0, y0, x1, y1 } = rect.inflate(reach, reach);
        let found = self.0.locate_in_envelope_intersecting(&AABB::from_corners([x0, y0], [x1, y1]));
        found.take(CROWD).map(|entry| entry.data)
    }
}

impl Shapes {
    /// The shapes that are no further than `reach` from a point.
    pub(super) fn within(&self, point: Point, reach: f64) -> impl Iterator<Item = (usize, Rect)> {
        self.near(spot(point), reach).filter(move |&(_, frame)| to_box(frame, point) <= reach)
    }
}

impl Segments {
    pub(super) fn along<'a>(paths: impl Iterator<Item = (usize, &'a [Point])>) -> Self {
        Self::new(paths.flat_map(|(line, path)| {
            path.windows(2).map(move |pair| {
                (Rect::from_points(pair[0], pair[1]), (line, Line::new(pair[0], pair[1])))
            })
        }))
    }

    /// The lines that pass no further than `reach` from a point, and how far.
    pub(super) fn passing(&self, point: Point, reach: f64) -> impl Iterator<Item = (usize, f64)> {
        let gap = move |(line, segment): (usize, Line)| {
            (line, segment.nearest(point, 0.1).distance_sq.sqrt())
        };
        self.near(spot(point), reach).map(gap).filter(move |&(_, gap)| gap <= reach)
    }
}

/// Where a line ends, and the way that it would go on.
#[derive(Clone, Copy)]
pub(super) struct Ray {
    pub(super) point: Point,
    pub(super) way: Vec2,
}

impl Ray {
    /// Whether going straight on would meet a box within `reach`.
    pub(super) fn meets(self, frame: Rect, reach: f64) -> bool {
        let span = |from: f64, way: f64, low: f64, high: f64| {
            let [a, b] = [(low - from) / way, (high - from) / way];
            (a.min(b), a.max(b))
        };
        let across = span(self.point.x, self.way.x, frame.x0, frame.x1);
        let down = span(self.point.y, self.way.y, frame.y0, frame.y1);
        across.0.max(down.0).max(0.0) <= across.1.min(down.1).min(reach)
    }
}

pub(super) fn least<T>(items: impl Iterator<Item = T>, key: impl Fn(&T) -> f64) -> Option<T> {
    items.min_by(|a, b| key(a).total_cmp(&key(b)))
}

pub(super) fn spot(point: Point) -> Rect {
    Rect::from_points(point, point)
}

pub(super) fn to_box(frame: Rect, point: Point) -> f64 {
    let dx = (frame.x0 - point.x).max(point.x - frame.x1).max(0.0);
    let dy = (frame.y0 - point.y).max(point.y - frame.y1).max(0.0);
    dx.hypot(dy)
}

pub(super) fn to_border(frame: Rect, point: Point) -> f64 {
    let depth = (point.x - frame.x0)
        .min(frame.x1 - point.x)
        .min(point.y - frame.y0)
        .min(frame.y1 - point.y);
    depth.max(to_box(frame, point))
}
