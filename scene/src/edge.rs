//! An edge's figure: its line, the marks at its ends, and its labels.

use diagrammar_core::{Edge, End, Fill, Head, Kind, Line, Shape};
use kurbo::{BezPath, PathEl, Point, Rect, Vec2};

use crate::figure::{Figure, Stroke, Text};
use crate::geometry::{polygon, polyline, to_canvas, unit};
use crate::outline::outline;
use crate::route::Track;
use crate::text::{WIDEST_WORD, widest, widest_word, wrap};

/// An edge's label is wrapped past this width, unless one word is wider.
pub const WIDEST_EDGE_LABEL: f64 = 180.0;
/// A loose end stops this far short of its ring, so that it never looks attached.
const LOOSE_GAP: f64 = 10.0;

fn lines(label: &str) -> Vec<String> {
    wrap(label, widest_word(label).clamp(WIDEST_EDGE_LABEL, WIDEST_WORD))
}

pub(crate) fn label_width(edge: &Edge) -> f64 {
    widest(&lines(&edge.label))
}

/// The mark whose tip is at `tip` and which points along `direction`.
pub(crate) fn head_stroke(head: Head, tip: Point, direction: Vec2) -> Option<Stroke> {
    let at = |back: f64, aside: f64| tip - direction * back + direction.turn_90() * aside;
    let diamond = || polygon([tip, at(8.0, 5.0), at(16.0, 0.0), at(8.0, -5.0)]);
    let (path, fill) = match head {
        Head::Arrow => (polygon([tip, at(9.0, 4.0), at(9.0, -4.0)]), Fill::Solid),
        Head::Open => (polyline([at(10.0, 5.0), tip, at(10.0, -5.0)]), Fill::None),
        Head::Triangle => (polygon([tip, at(14.0, 7.5), at(14.0, -7.5)]), Fill::Paper),
        Head::Diamond => (diamond(), Fill::Paper),
        Head::SolidDiamond => (diamond(), Fill::Solid),
        Head::Dot => (circle(at(4.0, 0.0), 4.0), Fill::Solid),
        _ => return None,
    };
    Some(Stroke::new(path, fill, Line::Solid))
}

fn circle(centre: Point, radius: f64) -> BezPath {
    outline(&Shape::Circle, Rect::from_center_size(centre, (2.0 * radius, 2.0 * radius)))
}

/// Each end of a track, tail first, with the direction in which the line runs into it.
fn tips(track: &Track) -> [(Point, Vec2); 2] {
    fn tip<'a>(mut points: impl Iterator<Item = &'a Point>) -> (Point, Vec2) {
        let end = points.next().copied().unwrap_or_default();
        // On a curve, a head looks right along the chord of its own length.
        let mut before = end;
        for &point in points {
            before = point;
            if end.distance(point) >= 7.0 {
                break;
            }
        }
        (end, unit(end - before))
    }
    [tip(track.points.iter()), tip(track.points.iter().rev())]
}

pub(crate) fn label(edge: &Edge, track: &Track) -> Option<Text> {
    let lines = lines(&edge.label);
    if lines.is_empty() {
        return None;
    }
    let moved = to_canvas(edge.label_offset.unwrap_or_default()).to_vec2();
    let mut text = Text::centred(lines, track.middle + moved);
    text.frame = text.frame + clear_of(text.frame, track.outward);
    text.backed = true;
    Some(text)
}

/// The shift along `direction` that takes a box off the point at its centre.
fn clear_of(frame: Rect, direction: Vec2) -> Vec2 {
    let reach = direction.x.abs() * frame.width() + direction.y.abs() * frame.height();
    direction * (reach / 2.0 + 3.0)
}

pub(crate) fn texts(edge: &Edge, track: &Track) -> Vec<Text> {
    let mut texts: Vec<Text> = label(edge, track).into_iter().collect();
    for (label, (tip, direction)) in [&edge.from_label, &edge.to_label].into_iter().zip(tips(track))
    {
        if !label.is_empty() {
            let mut text = Text::centred(lines(label), tip);
            let side = direction.turn_90();
            let side = if side.x - side.y < 0.0 { -side } else { side };
            let shift = clear_of(text.frame, -direction) + clear_of(text.frame, side);
            text.frame = text.frame + shift + (side - direction) * 4.0;
            texts.push(text);
        }
    }
    texts
}

pub(crate) fn figure(edge: &Edge, kind: &Kind, track: &Track) -> Figure {
    let mut heads = [kind.tail, edge.style.head.unwrap_or(kind.head)];
    if edge.two_way {
        let head = if kind.head == Head::None { Head::Arrow } else { kind.head };
        heads = [head, head];
    }
    let mut line = track.path();
    let mut marks = Vec::new();
    let last = line.elements().len().saturating_sub(1);
    let ends = [(&edge.from, heads[0], 0), (&edge.to, heads[1], last)];
    for ((end, head, element), (point, direction)) in ends.into_iter().zip(tips(track)) {
        let loose = matches!(end, End::Loose(_)) && !edge.decoration;
        let gap = if loose { LOOSE_GAP } else { f64::from(u8::from(head != Head::None)) * 1.5 };
        let tip = point - direction * gap;
        if let Some(PathEl::MoveTo(end) | PathEl::LineTo(end) | PathEl::CurveTo(_, _, end)) =
            line.elements_mut().get_mut(element)
        {
            *end = tip;
        }
        marks.extend(head_stroke(head, tip, direction));
        if loose {
            marks.push(Stroke::new(circle(point, 5.0), Fill::Paper, Line::Dotted));
        }
    }
    let mut strokes = vec![Stroke::new(line, Fill::None, edge.style.line.unwrap_or(kind.line))];
    strokes.append(&mut marks);
    Figure { id: edge.id.clone(), strokes, texts: texts(edge, track) }
}
