//! A node's size and its figure.

use std::f64::consts::TAU;

use diagrammar_core::{Fill, Head, Kind, LabelPlace, Language, Line, Node, Role, Shape};
use kurbo::{Point, Rect, Size, Vec2};

use crate::edge::head_stroke;
use crate::figure::{Align, Figure, Stroke, Text};
use crate::geometry::{bounded, polyline, to_canvas};
use crate::outline::{TAB_HEIGHT, at_fraction, details, exit, outline, text_room};
use crate::text::{LINE_HEIGHT, WIDEST_WORD, widest, widest_word, width, wrap};

/// A label widens its node up to this, and then only makes it taller.
pub const WIDEST_NODE_LABEL: f64 = 260.0;
const WIDEST_COMPARTMENT: f64 = 420.0;
const LABEL_BELOW: f64 = 140.0;
const PADDING: f64 = 7.0;
const DOUBLE_GAP: f64 = 4.0;
const ENTRY_ARROW: f64 = 30.0;

/// Splits off a last line of bullets, such as `•••` or `12 •`, which counts tokens. Where the
/// label goes below the node, they go inside it.
fn split_tokens(label: &str) -> (&str, &str) {
    let (name, last) = label.rsplit_once('\n').unwrap_or(("", label));
    let count = last.trim_end_matches('•');
    let is_tokens = count != last && count.trim().bytes().all(|byte| byte.is_ascii_digit());
    if is_tokens { (name, last) } else { (label, "") }
}

/// How many dots stand for these tokens, if they are few enough to draw.
fn token_dots(tokens: &str) -> Option<usize> {
    Some(tokens.chars().count())
        .filter(|&count| count <= 5 && tokens.chars().all(|token| token == '•'))
}

fn tokens(node: &Node, frame: Rect) -> impl Iterator<Item = Stroke> {
    let count = token_dots(split_tokens(&node.label).1).unwrap_or(0);
    let side = frame.size().min_side();
    let ring = if count > 1 { side * 0.2 } else { 0.0 };
    (0..count).map(move |index| {
        let centre = frame.center() + Vec2::from_angle(TAU * index as f64 / count as f64) * ring;
        let dot =
            outline(&Shape::Circle, Rect::from_center_size(centre, (side * 0.15, side * 0.15)));
        Stroke::new(dot, Fill::Solid, Line::Solid)
    })
}

/// The label's parts, one for each compartment. The kind's mark opens the first.
fn parts(node: &Node, kind: &Kind) -> Vec<String> {
    let mut parts = vec![kind.mark.clone()];
    if kind.label_place == LabelPlace::Below {
        let tokens = split_tokens(&node.label).1;
        parts[0].push_str(if token_dots(tokens).is_some() { "" } else { tokens });
        return parts;
    }
    let mut fresh = kind.mark.is_empty();
    for line in node.label.lines() {
        if line.trim() == "--" && parts.len() < kind.compartments.len() {
            parts.push(String::new());
            fresh = true;
        } else if let Some(part) = parts.last_mut() {
            part.push_str(if fresh { "" } else { "\n" });
            part.push_str(line);
            fresh = false;
        }
    }
    // A container's room is for its contents, so it shows only the compartments in use.
    if !kind.role.holds_nodes() {
        parts.resize(kind.compartments.len().max(1), String::new());
    }
    parts
}

fn text_width(kind: &Kind, node_width: f64) -> f64 {
    let (factor, margin) = text_room(&kind.shape);
    ((node_width - margin.width) / factor).max(LINE_HEIGHT)
}

fn compartment_height(lines: usize) -> f64 {
    lines as f64 * LINE_HEIGHT + 2.0 * PADDING
}

fn stacked_height(wrapped: &[Vec<String>]) -> f64 {
    let rows = wrapped.iter().enumerate();
    rows.map(|(index, lines)| compartment_height(lines.len().max(usize::from(index == 0)))).sum()
}

fn wrap_all(parts: &[String], limit: f64) -> Vec<Vec<String>> {
    parts.iter().map(|part| wrap(part, limit)).collect()
}

/// A node's size: its own or its kind's, grown to hold its label. Where the verdict depends
/// on where boxes are, what is drawn must be what is parsed, and so nothing grows.
pub fn node_size(node: &Node, language: &Language) -> Size {
    let Some(kind) = language.kind(&node.kind) else {
        return Size::ZERO;
    };
    let side = |own: Option<f64>, usual: f64| bounded(own.unwrap_or(usual)).max(1.0);
    let size = Size::new(side(node.width, kind.width), side(node.height, kind.height));
    let fixed = language.spatial_tolerance().is_some() && kind.role != Role::Note;
    if fixed || kind.label_place == LabelPlace::Below || node.label.is_empty() {
        return size;
    }
    let parts = parts(node, kind);
    let wanted = if node.width.is_some() || kind.shape == Shape::Circle {
        parts.iter().map(|part| widest_word(part)).fold(0.0, f64::max).min(WIDEST_WORD)
    } else if parts.len() > 1 {
        WIDEST_COMPARTMENT
    } else {
        // A block of text about four times as wide as it is tall.
        (width(&parts[0]) * LINE_HEIGHT * 4.0)
            .sqrt()
            .min(WIDEST_NODE_LABEL)
            .max(widest_word(&parts[0]).min(WIDEST_WORD))
    };
    let round = (width(&parts[0]) * LINE_HEIGHT).sqrt();
    let wanted = if kind.shape == Shape::Circle { wanted.max(round) } else { wanted };
    let wrapped = wrap_all(&parts, wanted.max(text_width(kind, size.width)));
    let (factor, margin) = text_room(&kind.shape);
    let across = wrapped.iter().map(|lines| widest(lines)).fold(0.0, f64::max);
    let down = match wrapped.as_slice() {
        [lines] => lines.len() as f64 * LINE_HEIGHT * factor + margin.height,
        _ => stacked_height(&wrapped) * factor,
    };
    // Even sizes keep a node's centre on a whole pixel.
    let grow = |side: f64, need: f64| if need > side { (need / 2.0).ceil() * 2.0 } else { side };
    let grown =
        Size::new(grow(size.width, across * factor + margin.width), grow(size.height, down));
    if kind.shape == Shape::Circle && grown != size {
        return Size::new(grown.max_side(), grown.max_side());
    }
    grown
}

/// The least size that holds a node's label, wrapped at `limit`. It is not part of the API.
#[doc(hidden)]
pub fn label_size(node: &Node, kind: &Kind, limit: f64) -> Size {
    let wrapped = wrap_all(&parts(node, kind), limit);
    let (factor, margin) = text_room(&kind.shape);
    let across = wrapped.iter().map(|lines| widest(lines)).fold(0.0, f64::max);
    Size::new(across * factor + margin.width, tab_height(kind) + stacked_height(&wrapped) * factor)
}

/// A node's box. One with no position stands at the origin.
pub fn node_frame(node: &Node, language: &Language) -> Rect {
    Rect::from_origin_size(to_canvas(node.position.unwrap_or_default()), node_size(node, language))
}

/// The height at the top of a container that its label takes.
pub fn header_height(node: &Node, language: &Language) -> f64 {
    let Some(kind) = language.kind(&node.kind) else {
        return 0.0;
    };
    let at_top = matches!(kind.label_place, LabelPlace::Centre | LabelPlace::Top);
    if !at_top || node.label.is_empty() && kind.mark.is_empty() {
        return tab_height(kind);
    }
    let limit = text_width(kind, node_size(node, language).width);
    tab_height(kind) + stacked_height(&wrap_all(&parts(node, kind), limit))
}

fn tab_height(kind: &Kind) -> f64 {
    if kind.shape == Shape::Folder { TAB_HEIGHT } else { 0.0 }
}

/// Where the port with this index is, if it has a place of its own.
pub fn port_point(kind: &Kind, frame: Rect, index: usize) -> Option<Point> {
    Some(at_fraction(frame, kind.ports.get(index)?.place?))
}

fn label_below(node: &Node, kind: &Kind, frame: Rect) -> Option<Text> {
    let (name, _) = split_tokens(&node.label);
    if kind.label_place != LabelPlace::Below || name.is_empty() {
        return None;
    }
    let lines = wrap(name, LABEL_BELOW.max(frame.width()));
    let middle = frame.y1 + 4.0 + lines.len() as f64 * LINE_HEIGHT / 2.0;
    Some(Text::centred(lines, Point::new(frame.center().x, middle)))
}

/// The box around all that is drawn for a node.
pub(crate) fn bounds(node: &Node, kind: &Kind, frame: Rect) -> Rect {
    let entry = if kind.entry_arrow { ENTRY_ARROW } else { 0.0 };
    let drawn = Rect { x0: frame.x0 - entry, ..frame };
    label_below(node, kind, frame).map_or(drawn, |text| drawn.union(text.frame))
}

pub(crate) fn figure(node: &Node, kind: &Kind, frame: Rect, holds: bool) -> Figure {
    let strokes = body(kind, node.style.line.unwrap_or(kind.line), frame);
    let mut figure = Figure { id: node.id.clone(), strokes, texts: Vec::new() };
    let below = kind.label_place == LabelPlace::Below;
    let limit =
        if below { frame.width().max(LINE_HEIGHT) } else { text_width(kind, frame.width()) };
    let wrapped = wrap_all(&parts(node, kind), limit);
    let inside = Rect { y0: frame.y0 + tab_height(kind), ..frame };
    let at_top = kind.label_place == LabelPlace::Top
        || wrapped.len() > 1
        || kind.label_place == LabelPlace::Centre && (holds || kind.role == Role::Frame);
    let mut top = inside.y0;
    for (index, lines) in wrapped.into_iter().enumerate() {
        let height = compartment_height(lines.len().max(usize::from(index == 0)));
        let middle = match kind.label_place {
            _ if at_top => top + height / 2.0,
            LabelPlace::Bottom => inside.y1 - height / 2.0,
            _ => inside.center().y,
        };
        let mut text = Text::centred(lines, Point::new(inside.center().x, middle));
        text.inverse = kind.fill == Fill::Solid;
        if index > 0 {
            let on_line = Point::new(inside.center().x, top);
            let ends = [-1.0, 1.0].map(|x| exit(&kind.shape, frame, on_line, Vec2::new(x, 0.0)));
            figure.strokes.push(Stroke::new(polyline(ends), Fill::None, kind.line));
            text.align = Align::Left;
            text.frame = text.frame.with_origin((ends[0].x + 10.0, text.frame.y0));
        }
        if !text.lines.is_empty() {
            figure.texts.push(text);
        }
        top += height;
    }
    if below {
        figure.strokes.extend(tokens(node, frame));
    }
    figure.texts.extend(label_below(node, kind, frame));
    figure
}

fn body(kind: &Kind, line: Line, frame: Rect) -> Vec<Stroke> {
    let fill = match kind.fill {
        // A frame must not hide what it was drawn around.
        _ if kind.role == Role::Frame => Fill::None,
        Fill::Solid if kind.double => Fill::Paper,
        fill => fill,
    };
    let outlined = kind.shape != Shape::Rails;
    let mut strokes =
        vec![Stroke { outlined, ..Stroke::new(outline(&kind.shape, frame), fill, line) }];
    let detail = |path| Stroke::new(path, Fill::None, line);
    strokes.extend(details(&kind.shape, frame).into_iter().map(detail));
    if kind.double && frame.size().min_side() > 2.0 * DOUBLE_GAP {
        let fill = if kind.fill == Fill::Solid { Fill::Solid } else { Fill::None };
        let inner = outline(&kind.shape, frame.inflate(-DOUBLE_GAP, -DOUBLE_GAP));
        strokes.push(Stroke::new(inner, fill, line));
    }
    if kind.entry_arrow {
        let right = Vec2::new(1.0, 0.0);
        let tip = exit(&kind.shape, frame, frame.center(), -right) - right;
        let shaft = polyline([tip - right * (ENTRY_ARROW - 1.0), tip]);
        strokes.push(Stroke::new(shaft, Fill::None, Line::Solid));
        strokes.extend(head_stroke(Head::Arrow, tip, right));
    }
    for centre in (0..kind.ports.len()).filter_map(|index| port_point(kind, frame, index)) {
        let dot = outline(&Shape::Circle, Rect::from_center_size(centre, (5.0, 5.0)));
        strokes.push(Stroke::new(dot, Fill::Paper, Line::Solid));
    }
    strokes
}
