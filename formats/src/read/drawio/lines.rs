//! A draw.io page's edges.

use diagrammar_core::{Error, Head, Route};
use diagrammar_scene::kurbo::{Affine, Point, Rect, Vec2};

use super::cells::{Cell, Page, coordinates};
use super::route::{self, Terminal};
use super::style::Style;
use crate::read::sketch::{Connector, Figure, Sketch, Tip};
use crate::read::xml::elements;

/// The attributes of an edge's two ends.
const ENDS: [[&str; 2]; 2] = [["source", "sourcePoint"], ["target", "targetPoint"]];
/// How far from the other end an end with no place is put.
const STUB: Vec2 = Vec2::new(60.0, 0.0);
/// How many edges in a row may each end on the next.
const LONGEST_CHAIN: usize = 16;

/// An end, and the box or point that the line is drawn to.
#[derive(Clone, Copy)]
struct Anchor<'a> {
    tip: Tip,
    frame: Rect,
    /// The shape's.
    style: Style<'a>,
}

impl Anchor<'_> {
    fn loose(point: Point) -> Self {
        Self { tip: Tip::Loose(point), frame: Rect::from_points(point, point), style: Style("") }
    }
}

pub(super) fn add_all(page: &Page<'_>, sketch: &mut Sketch) -> Result<(), Error> {
    for cell in page.cells.iter().filter(|cell| cell.is("edge")) {
        let (label, end_labels) = labels(page, cell);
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
                    Anchor::loose(
                        known.center() + (STUB + Vec2::new(known.width() / 2.0, 0.0)) * side,
                    )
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
        connector.covered_from = Some(cell.shapes_below);
        let listed = cell
            .geometry
            .into_iter()
            .flat_map(elements)
            .filter(|list| list.attribute("as") == Some("points"));
        let mut bends: Vec<Point> = listed
            .flat_map(elements)
            .map(|point| cell.frame.origin() + coordinates(point))
            .collect();

        let squared = style.get("edgeStyle").is_some_and(|name| name != "none")
            && !style.is_on("noEdgeStyle");
        let mut ends = [0, 1].map(|end| terminal(cell, end, anchors[end]));
        for (end, bend) in [bends.first(), bends.last()].into_iter().enumerate() {
            if anchors[end].style.get("perimeter") == Some("orthogonalPerimeter") {
                ends[end].face(bend.copied().or(ends[1 - end].fixed));
            }
        }
        connector.path = match style.get("edgeStyle").filter(|_| squared) {
            None => route::straight(ends, &bends),
            Some("elbowEdgeStyle") => {
                let axis = usize::from(style.get("elbow") == Some("vertical"));
                bends = route::elbows(ends, bends.first().copied(), axis);
                route::through(ends, bends.clone())
            }
            Some(_) => route::squared(ends, &bends),
        };
        bends.dedup();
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

fn anchor<'a>(
    page: &Page<'a>,
    edge: &Cell<'a>,
    end: usize,
    sketch: &mut Sketch,
) -> Option<Anchor<'a>> {
    let [attribute, role] = ENDS[end];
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
            return Some(Anchor { tip: Tip::At(shape), frame: cell.frame, style: cell.style });
        }
        let owner = cell.parent.map(|parent| &page.cells[parent]);
        last = [Some(cell), owner].into_iter().flatten().find(|cell| cell.is("edge"))?;
    }
    Some(Anchor::loose(last.frame.origin() + last.point(role)?))
}

/// An end may be fixed at a place on its shape, which turns with the shape.
fn terminal(edge: &Cell<'_>, end: usize, Anchor { tip, frame, style }: Anchor<'_>) -> Terminal {
    let number = |suffix: &str| edge.style.number(&[["exit", "entry"][end], suffix].concat());
    let on_shape = || {
        let [x, y] = [("X", "flipH"), ("Y", "flipV")].map(|(axis, flip)| {
            Some(
                (number(axis)?.clamp(-1.0, 2.0) - 0.5) * if style.is_on(flip) { -1.0 } else { 1.0 },
            )
        });
        let (x, y) = match style.get("direction") {
            Some("south") => (-y?, x?),
            Some("west") => (-x?, -y?),
            Some("north") => (y?, -x?),
            _ => (x?, y?),
        };
        let [dx, dy] = ["Dx", "Dy"].map(|key| number(key).unwrap_or(0.0));
        let offset = Vec2::new(x * frame.width() + dx, y * frame.height() + dy);
        Some(frame.center() + offset)
    };
    let turn = style.number("rotation").unwrap_or(0.0).to_radians();
    let turn = Affine::rotate_about(turn, frame.center());
    let fixed = if let Tip::Loose(point) = tip { Some(point) } else { on_shape() };
    Terminal { frame: turn.transform_rect_bbox(frame), fixed: fixed.map(|point| turn * point) }
}
