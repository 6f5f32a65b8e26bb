//! A draw.io page's edges.

use diagrammar_core::{Error, Head, Route};
use diagrammar_scene::kurbo::{Point, Rect, Vec2};

use super::cells::{Cell, Page, coordinates};
use crate::read::sketch::{Connector, Figure, Sketch, Tip};
use crate::read::xml::elements;

/// The attributes of an edge's two ends.
const ENDS: [[&str; 4]; 2] =
    [["source", "sourcePoint", "exitX", "exitY"], ["target", "targetPoint", "entryX", "entryY"]];
/// How far from the other end an end with no place is put.
const STUB: Vec2 = Vec2::new(60.0, 0.0);
/// How many edges in a row may each end on the next.
const LONGEST_CHAIN: usize = 16;

/// An end, and the box or point that the line is drawn to.
#[derive(Clone, Copy)]
struct Anchor {
    tip: Tip,
    frame: Rect,
}

pub(super) fn add_all(page: &Page<'_>, sketch: &mut Sketch) -> Result<(), Error> {
    for cell in page.cells.iter().filter(|cell| cell.is("edge")) {
        let (label, end_labels) = labels(page, cell);
        let loose = |point: Point| Anchor {
            tip: Tip::Loose(point),
            frame: Rect::from_points(point, point),
        };
        let found = [0, 1].map(|end| anchor(page, cell, end, sketch));
        let anchors = match found {
            [Some(from), Some(to)] if !cell.hidden => [from, to],
            // draw.io does not show an edge with an end that is nowhere. One with a label is kept.
            [from, to] if !cell.hidden && !label.is_empty() && from.or(to).is_some() => {
                sketch
                    .notes
                    .name("Lines from or to a shape that is gone were left loose there", &label);
                let known = from.or(to).map_or(Rect::ZERO, |anchor| anchor.frame);
                let beside = |side: f64| {
                    loose(known.center() + (STUB + Vec2::new(known.width() / 2.0, 0.0)) * side)
                };
                [from.unwrap_or_else(|| beside(-1.0)), to.unwrap_or_else(|| beside(1.0))]
            }
            _ => {
                sketch.notes.count("Lines left out that draw.io does not show");
                continue;
            }
        };
        let style = cell.style;
        let mut connector = Connector::new(anchors.map(|anchor| anchor.tip), cell.line);
        (connector.id, connector.label, connector.end_labels) =
            (cell.id.to_owned(), label, end_labels);
        connector.kind = style.hint("diagrammarKind");
        connector.ports = ["diagrammarFrom", "diagrammarTo"].map(|key| style.hint(key));
        connector.marks = style.marks();
        connector.decoration = style.is_on("diagrammarDecoration");
        connector.stroke = style.stroke();
        let listed = cell
            .geometry
            .into_iter()
            .flat_map(elements)
            .filter(|list| list.attribute("as") == Some("points"));
        let mut bends: Vec<Point> = listed
            .flat_map(elements)
            .map(|point| cell.frame.origin() + coordinates(point))
            .collect();
        bends.dedup();

        let squared = style.get("edgeStyle").is_some_and(|name| name != "none")
            && !style.is_on("noEdgeStyle");
        let fixed = [0, 1].map(|end| fixed_point(cell, end, anchors[end].frame));
        let frames = [0, 1].map(|end| {
            fixed[end].map_or(anchors[end].frame, |point| Rect::from_points(point, point))
        });
        if squared && style.get("edgeStyle") == Some("elbowEdgeStyle") {
            bends = elbows(frames, bends.first().copied(), style.get("elbow") == Some("vertical"));
        }
        let upright = ENDS.map(|[.., x, y]| {
            style.number(y).is_some_and(|y| y <= 0.0 || y >= 1.0)
                && style.number(x).is_some_and(|x| x > 0.0 && x < 1.0)
        });
        let upright = upright[0]
            || upright[1] && fixed[0].is_none() && !bends.is_empty()
            || style.get("elbow") == Some("vertical");
        connector.path = path(frames, &bends, squared.then_some(upright));
        // draw.io lets a bend lie in a shape, to say where the line leaves it. If all do, the
        // line's middle says the same.
        let is_clear = |bend: &Point| {
            sketch.exported.is_some()
                || anchors.iter().all(|anchor| !anchor.frame.inflate(6.0, 6.0).contains(*bend))
        };
        if let ([first, .., last], false) =
            (connector.path.as_slice(), bends.is_empty() || bends.iter().any(is_clear))
        {
            bends.push(first.midpoint(*last));
        }
        bends.retain(is_clear);
        let curved = style.is_on("curved") && (!bends.is_empty() || sketch.exported.is_some());
        let squared = squared && !style.is_on("curved");
        connector.route = Some(if curved {
            Route::Curved
        } else if squared {
            Route::Orthogonal
        } else {
            Route::Straight
        });
        // A loop's bends were placed for the ends that draw.io gave it.
        if connector.tips[0] != connector.tips[1] || sketch.exported.is_some() {
            connector.waypoints = bends;
        }
        // What draw.io does not draw touches nothing.
        if found.iter().any(Option::is_none) {
            connector.path.clear();
            connector.decoration |= connector.tips.iter().all(|tip| tip.shape().is_none());
        }
        sketch.connect(connector)?;
    }
    add_strokes(page, sketch)
}

/// A shape that is only a stroke, with no edge tied to it, is a line like any other.
fn add_strokes(page: &Page<'_>, sketch: &mut Sketch) -> Result<(), Error> {
    for cell in page.cells.iter().filter(|cell| cell.style.shape() == "line" && !cell.has_lines) {
        let Some(shape) = cell.shape.map(|shape| &mut sketch.shapes[shape]) else { continue };
        let (Figure::Invisible, None, Some(frame)) = (shape.figure, &shape.kind, shape.frame)
        else {
            continue;
        };
        shape.removed = true;
        let half = match frame.width() < frame.height() {
            true => Vec2::new(0.0, frame.height() / 2.0),
            false => Vec2::new(frame.width() / 2.0, 0.0),
        };
        let ends = [frame.center() - half, frame.center() + half];
        sketch.connect(Connector {
            id: cell.id.to_owned(),
            marks: [Head::None; 2],
            stroke: cell.style.stroke(),
            route: Some(Route::Straight),
            path: ends.into(),
            ..Connector::new(ends.map(Tip::Loose), cell.line)
        })?;
    }
    Ok(())
}

/// An edge's label and those at its ends, which may all be cells inside it.
fn labels(page: &Page<'_>, edge: &Cell<'_>) -> (String, [String; 2]) {
    let (mut middle, mut ends) = (vec![edge.label.as_str()], [String::new(), String::new()]);
    let ours = edge.style.get("diagrammarKind").is_some();
    for cell in edge.children.iter().map(|&inner| &page.cells[inner]) {
        // From -1 at the tail to 1 at the head. Only a multiplicity is short and right at an end.
        let along = cell.measure("x");
        let end = &mut ends[usize::from(along > 0.0)];

        if along.abs() >= 0.98 && end.is_empty() && (ours || cell.label.len() <= 12) {
            end.clone_from(&cell.label);
        } else {
            middle.push(&cell.label);
        }
    }
    middle.retain(|text| !text.is_empty());
    (middle.join("\n"), ends)
}

fn anchor(page: &Page<'_>, edge: &Cell<'_>, end: usize, sketch: &mut Sketch) -> Option<Anchor> {
    let [attribute, role, ..] = ENDS[end];
    let attached =
        |cell: &Cell<'_>| Some(&page.cells[*page.ids.get(cell.element.attribute(attribute)?)?]);
    // A line that ends on another line, or on its label, goes where that one goes.
    let mut last = edge;
    for _ in 0..LONGEST_CHAIN {
        let Some(cell) = attached(last) else { break };
        // Of a group that was dissolved, the first shape stands for all.
        let inner =
            cell.children.iter().take(LONGEST_CHAIN).find_map(|&inner| page.cells[inner].shape);
        if let Some(shape) = cell.shape.or(inner) {
            if !std::ptr::eq(last, edge) {
                sketch.notes.count("Lines that end on a line, and now end where it does");
            }
            return Some(Anchor { tip: Tip::At(shape), frame: cell.frame });
        }
        let owner = cell.parent.map(|parent| &page.cells[parent]);
        last = [Some(cell), owner].into_iter().flatten().find(|cell| cell.is("edge"))?;
    }
    let point = last.frame.origin() + last.point(role)?;
    Some(Anchor { tip: Tip::Loose(point), frame: Rect::from_points(point, point) })
}

fn fixed_point(edge: &Cell<'_>, end: usize, frame: Rect) -> Option<Point> {
    let [.., x, y] = ENDS[end].map(|key| edge.style.number(key).map(|part| part.clamp(-1.0, 2.0)));
    Some(frame.origin() + Vec2::new(x? * frame.width(), y? * frame.height()))
}

/// The two corners of an elbow, whose middle leg passes through `through`, or else halfway.
fn elbows(frames: [Rect; 2], through: Option<Point>, vertical: bool) -> Vec<Point> {
    // A vertical elbow is a horizontal one with the axes swapped.
    let swap = |at: Point| if vertical { Point::new(at.y, at.x) } else { at };
    let frames = frames
        .map(|frame| Rect::from_points(swap(frame.origin()), swap(Point::new(frame.x1, frame.y1))));
    let through = through.map(swap);
    let x = through
        .map_or(frames[0].x0.max(frames[1].x0).midpoint(frames[0].x1.min(frames[1].x1)), |at| at.x);
    let level = |frame: Rect| through.map(|at| at.y).filter(|y| (frame.y0..=frame.y1).contains(y));
    let mut corners: Vec<Point> =
        frames.map(|frame| swap(Point::new(x, level(frame).unwrap_or(frame.center().y)))).into();
    corners.dedup();
    corners
}

/// Roughly where draw.io draws a line, which is enough to find the text beside it. One with
/// right angles has `upright`: whether it sets off up or down.
fn path([from, to]: [Rect; 2], bends: &[Point], mut upright: Option<bool>) -> Vec<Point> {
    let shared = from.intersect(to).center();
    let aim = |own: Rect, other: Rect| {
        let level = |low: f64, high: f64, other_low: f64, other_high: f64| {
            low.max(other_low) <= high.min(other_high)
        };
        Point::new(
            if level(own.x0, own.x1, other.x0, other.x1) { shared.x } else { other.center().x },
            if level(own.y0, own.y1, other.y0, other.y1) { shared.y } else { other.center().y },
        )
    };
    let nearest = |frame: Rect, point: Point| {
        Point::new(point.x.clamp(frame.x0, frame.x1), point.y.clamp(frame.y0, frame.y1))
    };
    let start = nearest(from, bends.first().copied().unwrap_or_else(|| aim(from, to)));
    let end = nearest(to, bends.last().copied().unwrap_or_else(|| aim(to, from)));
    let mut points = vec![start];
    for next in bends.iter().copied().chain([end]) {
        let last = points[points.len() - 1];
        let step = next - last;
        if let Some(upright) = upright.as_mut().filter(|_| step.length() > 8.0) {
            if step.x.abs().min(step.y.abs()) > 8.0 {
                points.push(if *upright {
                    Point::new(last.x, next.y)
                } else {
                    Point::new(next.x, last.y)
                });
            } else {
                *upright = step.x.abs() > step.y.abs();
            }
        }
        points.push(next);
    }
    points
}
