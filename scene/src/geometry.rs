//! Small helpers on points and paths.

use kurbo::{BezPath, PathEl, Point, Rect, Vec2};

/// Coordinates are held within this, so that no sum of them overflows or loses whole pixels.
const EXTENT: f64 = 1e9;

pub(crate) fn bounded(value: f64) -> f64 {
    if value.is_nan() { 0.0 } else { value.clamp(-EXTENT, EXTENT) }
}

/// A point of the document, as a point to compute with.
pub fn to_canvas(point: diagrammar_core::Point) -> Point {
    Point::new(bounded(point.x), bounded(point.y))
}

/// A computed point, rounded to whole pixels for the document.
pub fn from_canvas(point: Point) -> diagrammar_core::Point {
    // Adding zero turns a negative zero into the plain one.
    diagrammar_core::Point { x: point.x.round() + 0.0, y: point.y.round() + 0.0 }
}

/// The vector's direction, or to the right if it has none.
pub(crate) fn unit(vector: Vec2) -> Vec2 {
    let length = vector.length();
    if length < 1e-9 { Vec2::new(1.0, 0.0) } else { vector / length }
}

pub(crate) fn polyline(points: impl IntoIterator<Item = Point>) -> BezPath {
    let step =
        |(index, point)| if index == 0 { PathEl::MoveTo(point) } else { PathEl::LineTo(point) };
    points.into_iter().enumerate().map(step).collect()
}

pub(crate) fn polygon(points: impl IntoIterator<Item = Point>) -> BezPath {
    let mut path = polyline(points);
    if !path.elements().is_empty() {
        path.close_path();
    }
    path
}

/// The corners of a polyline that follows a path of one piece.
pub(crate) fn flatten(path: &BezPath) -> Vec<Point> {
    const STEPS: u32 = 12;
    let mut points = Vec::with_capacity(path.elements().len() + 1);
    for segment in path.segments() {
        use kurbo::ParamCurve;
        if points.is_empty() {
            points.push(segment.start());
        }
        if !matches!(segment, kurbo::PathSeg::Line(_)) {
            points.extend((1..STEPS).map(|step| segment.eval(f64::from(step) / f64::from(STEPS))));
        }
        points.push(segment.end());
    }
    points
}

/// The point half way along a polyline.
pub(crate) fn halfway(points: &[Point]) -> Point {
    let mut left = points.windows(2).map(|pair| pair[0].distance(pair[1])).sum::<f64>() / 2.0;
    for pair in points.windows(2) {
        let length = pair[0].distance(pair[1]);
        if length >= left && length > 0.0 {
            return pair[0].lerp(pair[1], left / length);
        }
        left -= length;
    }
    points.first().copied().unwrap_or_default()
}

/// Whether the segment from `a` to `b` passes through the inside of the box.
pub(crate) fn crosses(a: Point, b: Point, frame: Rect) -> bool {
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    for (from, to, low, high) in [(a.x, b.x, frame.x0, frame.x1), (a.y, b.y, frame.y0, frame.y1)] {
        if from <= low && to <= low || from >= high && to >= high {
            return false;
        }
        if from != to {
            let (first, second) = ((low - from) / (to - from), (high - from) / (to - from));
            enter = enter.max(first.min(second));
            leave = leave.min(first.max(second));
        }
    }
    enter < leave
}
