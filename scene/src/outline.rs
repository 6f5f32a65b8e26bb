//! The outline of each shape, and where a line meets it.

use diagrammar_core::Shape;
use kurbo::{BezPath, Point, Rect, Shape as _, Size, Vec2};

use crate::geometry::{bounded, flatten, polygon, polyline};

pub(crate) const TAB_HEIGHT: f64 = 14.0;
const FOLD: f64 = 12.0;
const WEDGE_DEPTH: f64 = 40.0;
const LEAN: f64 = 16.0;
/// Coarse enough that a quarter of an ellipse is one curve at any usual size.
const TOLERANCE: f64 = 0.1;

/// The closed path around a shape.
pub(crate) fn outline(shape: &Shape, frame: Rect) -> BezPath {
    let Rect { x0, y0, x1, y1 } = frame;
    let Point { x, y } = frame.center();
    let corners = |corners: &[(f64, f64)]| polygon(corners.iter().map(|&corner| corner.into()));
    let shortest = frame.width().min(frame.height());
    match shape {
        Shape::Rounded => frame.to_rounded_rect((shortest / 4.0).min(12.0)).to_path(TOLERANCE),
        Shape::Stadium => frame.to_rounded_rect(shortest / 2.0).to_path(TOLERANCE),
        Shape::Ellipse | Shape::Circle => {
            let mut path = frame.to_ellipse().to_path(TOLERANCE);
            path.close_path();
            path
        }
        Shape::Diamond => corners(&[(x, y0), (x1, y), (x, y1), (x0, y)]),
        Shape::Parallelogram => {
            let lean = LEAN.min(frame.width() / 3.0);
            corners(&[(x0 + lean, y0), (x1, y0), (x1 - lean, y1), (x0, y1)])
        }
        Shape::Folder => {
            let (tab, top) = (tab_end(frame), y0 + TAB_HEIGHT.min(shortest));
            corners(&[(x0, y0), (tab, y0), (tab, top), (x1, top), (x1, y1), (x0, y1)])
        }
        Shape::Page => {
            let fold = FOLD.min(shortest);
            corners(&[(x0, y0), (x1 - fold, y0), (x1, y0 + fold), (x1, y1), (x0, y1)])
        }
        Shape::Polygon(points) if points.len() > 2 => {
            polygon(points.iter().map(|&point| at_fraction(frame, point)))
        }
        _ => corners(&[(x0, y0), (x1, y0), (x1, y1), (x0, y1)]),
    }
}

fn tab_end(frame: Rect) -> f64 {
    frame.x0 + (frame.width() * 0.4).min(64.0)
}

pub(crate) fn at_fraction(frame: Rect, place: diagrammar_core::Point) -> Point {
    let (x, y) = (bounded(place.x * frame.width()), bounded(place.y * frame.height()));
    frame.origin() + Vec2::new(x, y)
}

/// The lines of a shape that are not its closed outline.
pub(crate) fn details(shape: &Shape, frame: Rect) -> Vec<BezPath> {
    let Rect { x0, y0, x1, y1 } = frame;
    let line = |points: &[(f64, f64)]| polyline(points.iter().map(|&point| point.into()));
    let shortest = frame.width().min(frame.height());
    let (fold, top) = (FOLD.min(shortest), y0 + TAB_HEIGHT.min(shortest));
    match shape {
        Shape::Rails => vec![line(&[(x0, y0), (x1, y0)]), line(&[(x0, y1), (x1, y1)])],
        Shape::Folder => vec![line(&[(x0, top), (tab_end(frame), top)])],
        Shape::Page => vec![line(&[(x1 - fold, y0), (x1 - fold, y0 + fold), (x1, y0 + fold)])],
        Shape::Wedge => {
            vec![line(&[(x0, y0), (frame.center().x, y1.min(y0 + WEDGE_DEPTH)), (x1, y0)])]
        }
        _ => Vec::new(),
    }
}

/// How much larger than its text a shape must be: a factor, then a margin.
pub(crate) fn text_room(shape: &Shape) -> (f64, Size) {
    match shape {
        Shape::Ellipse | Shape::Circle => (1.3, Size::new(6.0, 4.0)),
        Shape::Diamond => (1.75, Size::new(4.0, 4.0)),
        Shape::Polygon(_) => (1.25, Size::new(12.0, 8.0)),
        Shape::Parallelogram | Shape::Stadium => (1.0, Size::new(2.0 * LEAN, 14.0)),
        Shape::Folder => (1.0, Size::new(20.0, 14.0 + TAB_HEIGHT)),
        _ => (1.0, Size::new(20.0, 14.0)),
    }
}

/// Where a ray from `from`, a point inside, last leaves the outline.
pub(crate) fn exit(shape: &Shape, frame: Rect, from: Point, direction: Vec2) -> Point {
    let distance = if matches!(shape, Shape::Ellipse | Shape::Circle) {
        let squash = |v: Vec2| Vec2::new(2.0 * v.x / frame.width(), 2.0 * v.y / frame.height());
        let (start, step) = (squash(from - frame.center()), squash(direction));
        let (a, b, c) = (step.hypot2(), start.dot(step), start.hypot2() - 1.0);
        ((b * b - a * c).max(0.0).sqrt() - b) / a
    } else {
        let hit = |side: &[Point]| {
            let (along, offset) = (side[1] - side[0], side[0] - from);
            let across = direction.cross(along);
            let on_side = (-1e-9..=1.0 + 1e-9).contains(&(offset.cross(direction) / across));
            on_side.then(|| offset.cross(along) / across)
        };
        flatten(&outline(shape, frame)).windows(2).filter_map(hit).fold(0.0, f64::max)
    };
    from + direction * bounded(distance)
}
