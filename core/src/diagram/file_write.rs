//! Writes the diagram file: fields in a fixed order, one symbol to a line.

use std::fmt::Write as _;

use super::document::Diagram;
use super::later_fields;
use super::symbol::{Edge, End, Node, Point, Route, Unknown};

/// The version that is written, and the newest that is read.
pub(super) const VERSION: u32 = 1;

/// The words for routes.
pub(super) const ROUTES: [(&str, Route); 3] =
    [("straight", Route::Straight), ("curved", Route::Curved), ("orthogonal", Route::Orthogonal)];

impl Diagram {
    /// The text of its file. Equal diagrams give equal text.
    pub fn to_json(&self) -> String {
        let mut out = String::with_capacity(128 + 96 * self.len());
        let _ = write!(out, "{{\n  \"diagrammar\": {VERSION},\n  \"language\": ");
        push_string(&mut out, &self.language);
        if let Some(start) = &self.start {
            out.push_str(",\n  \"start\": ");
            push_string(&mut out, start);
        }
        for (name, value) in &self.unknown {
            let _ = write!(out, ",\n  {name}: {value}");
        }
        push_list(&mut out, "nodes", self.nodes(), push_node);
        push_list(&mut out, "edges", self.edges(), push_edge);
        if let Some(definition) = &self.definition {
            push_list(&mut out, "definition", definition.split('\n'), push_string);
        }
        out.push_str("\n}\n");
        out
    }
}

fn push_list<T>(
    out: &mut String,
    name: &str,
    items: impl Iterator<Item = T>,
    push: impl Fn(&mut String, T),
) {
    let _ = write!(out, ",\n  \"{name}\": [");
    let mut empty = true;
    for item in items {
        out.push_str(if empty { "\n    " } else { ",\n    " });
        push(out, item);
        empty = false;
    }
    out.push_str(if empty { "]" } else { "\n  ]" });
}

pub(super) fn push_node(out: &mut String, node: &Node) {
    push_opening(out, &node.id, &node.kind);
    push_text(out, "label", &node.label);
    let (x, y) = node.position.map(|point| (point.x, point.y)).unzip();
    // A file with a negative size is refused, so none is written.
    let [width, height] = [node.width, node.height].map(|size| size.filter(|size| *size >= 0.0));
    for (name, value) in [("x", x), ("y", y), ("width", width), ("height", height)] {
        if let Some(value) = value {
            push_name(out, name);
            push_number(out, value);
        }
    }
    if let Some(parent) = &node.parent {
        push_name(out, "parent");
        push_string(out, parent);
    }
    // Half a position is kept until a whole one replaces it.
    let unknown = unknown_in(&node.unknown, "")
        .filter(|(name, _)| node.position.is_none() || !matches!(*name, "\"x\"" | "\"y\""));
    let later = later_fields::written(node.decoration, &node.style, node.resembles.as_deref());
    push_closing(out, &later, unknown);
}

pub(super) fn push_edge(out: &mut String, edge: &Edge) {
    push_opening(out, &edge.id, &edge.kind);
    push_end(out, "from", &edge.from, &edge.unknown);
    push_end(out, "to", &edge.to, &edge.unknown);
    push_text(out, "label", &edge.label);
    push_text(out, "fromLabel", &edge.from_label);
    push_text(out, "toLabel", &edge.to_label);
    if edge.two_way {
        out.push_str(", \"twoWay\": true");
    }
    if let Some((name, _)) = ROUTES.iter().find(|(_, route)| Some(*route) == edge.route) {
        push_text(out, "route", name);
    }
    if !edge.waypoints.is_empty() {
        push_name(out, "waypoints");
        for (index, point) in edge.waypoints.iter().enumerate() {
            out.push_str(if index == 0 { "[" } else { ", " });
            push_pair(out, *point);
        }
        out.push(']');
    }
    if let Some(offset) = edge.label_offset {
        push_name(out, "labelOffset");
        push_pair(out, offset);
    }
    let later = later_fields::written(edge.decoration, &edge.style, None);
    push_closing(out, &later, unknown_in(&edge.unknown, ""));
}

/// A name may stand only once, so a field that has been set replaces an unknown one.
fn push_closing<'a>(
    out: &mut String,
    later: &[(&str, String)],
    unknown: impl Iterator<Item = (&'a str, &'a str)>,
) {
    for (name, value) in later {
        let _ = write!(out, ", {name}: {value}");
    }
    for (name, value) in unknown.filter(|(name, _)| later.iter().all(|(taken, _)| taken != name)) {
        let _ = write!(out, ", {name}: {value}");
    }
    out.push('}');
}

fn push_end(out: &mut String, name: &str, end: &End, unknown: &Unknown) {
    push_name(out, name);
    let mut extra = unknown_in(unknown, name).peekable();
    match end {
        End::Attached { node, port: None } if extra.peek().is_none() => {
            return push_string(out, node);
        }
        End::Attached { node, port } => {
            out.push_str("{\"node\": ");
            push_string(out, node);
            if let Some(port) = port {
                push_name(out, "port");
                push_string(out, port);
            }
        }
        End::Loose(point) => {
            out.push_str("{\"x\": ");
            push_number(out, point.x);
            push_name(out, "y");
            push_number(out, point.y);
        }
    }
    for (name, value) in extra {
        let _ = write!(out, ", {name}: {value}");
    }
    out.push('}');
}

/// An edge keeps the unknown fields of its ends too, with `from` or `to` before the quote.
fn unknown_in<'a>(unknown: &'a Unknown, end: &'a str) -> impl Iterator<Item = (&'a str, &'a str)> {
    unknown.iter().filter_map(move |(name, value)| {
        let name = name.strip_prefix(end).filter(|name| name.starts_with('"'))?;
        Some((name, value.as_str()))
    })
}

fn push_opening(out: &mut String, id: &str, kind: &str) {
    out.push_str("{\"id\": ");
    push_string(out, id);
    push_name(out, "kind");
    push_string(out, kind);
}

fn push_name(out: &mut String, name: &str) {
    out.extend([", \"", name, "\": "]);
}

fn push_text(out: &mut String, name: &str, text: &str) {
    if !text.is_empty() {
        push_name(out, name);
        push_string(out, text);
    }
}

fn push_pair(out: &mut String, point: Point) {
    out.push('[');
    push_number(out, point.x);
    out.push_str(", ");
    push_number(out, point.y);
    out.push(']');
}

fn push_number(out: &mut String, value: f64) {
    // JSON has no infinity, and a diagram must always save.
    let value = if value.is_finite() { value } else { 0.0 };
    if value.fract() == 0.0 && value.abs() < 1e15 {
        let _ = write!(out, "{}", value as i64);
    } else {
        out.push_str(&serde_json::to_string(&value).unwrap_or_default());
    }
}

pub(super) fn push_string(out: &mut String, text: &str) {
    if text.bytes().any(|byte| byte < b' ' || byte == b'"' || byte == b'\\') {
        out.push_str(&serde_json::to_string(text).unwrap_or_default());
    } else {
        out.extend(["\"", text, "\""]);
    }
}
