//! Graphviz's DOT. Kinds are in attributes that Graphviz ignores.

use diagrammar_core::{Edge, Fill, Head, Kind, LabelPlace, Line, Node, Role, Shape};

use super::text::{Names, compartments, with_codes};
use super::{Step, Writer};
use crate::layout::{Flow, usual_flow};

/// Graphviz refuses a longer string, so they are joined with `+`.
const LONGEST_STRING: usize = 4_000;
const DECORATION: &str = "decoration=true";

pub(super) fn write(out: &mut Writer<'_>) {
    let plain = |id: &str| {
        !id.is_empty()
            && id.len() < 200
            && !id.contains(['\\', '"', '%'])
            && !id.contains(char::is_control)
            && !id.starts_with("entry ")
    };
    let names = Names::new(
        out.diagram.nodes().map(|node| (&*node.id, plain(&node.id).then(|| node.id.clone()))),
        "n",
    );
    let edges = out.attached_edges();
    let way = if usual_flow(out.language) == Flow::Right { "LR" } else { "TB" };
    out.line(0, "digraph {");
    out.line(
        1,
        format!(
            "graph [diagrammar={}, rankdir={way}, compound=true, fontname=Helvetica];",
            word(out.diagram.language())
        ),
    );
    out.line(1, "node [fontname=Helvetica];");
    out.line(1, "edge [fontname=Helvetica];");
    for step in out.walk() {
        match step {
            Step::Enter(node, depth) if is_cluster(out, node) => {
                cluster(out, node, names.of(&node.id), depth + 1)
            }
            Step::Enter(node, depth) => leaf(out, node, names.of(&node.id), depth + 1),
            Step::Leave(node, depth) if is_cluster(out, node) => out.line(depth + 1, "}"),
            Step::Leave(..) => {}
        }
    }
    for (edge, ends) in edges {
        let mut attributes = edge_attributes(out, edge);
        for ((clip, node), other) in
            ["ltail", "lhead"].into_iter().zip(ends).zip([ends[1], ends[0]])
        {
            // Graphviz cannot clip an edge at a cluster that holds its other end.
            let mut around = std::iter::successors(Some(other), |inner| {
                out.diagram.node(inner.parent.as_deref()?)
            });
            if is_cluster(out, node) && around.all(|outer| outer.id != node.id) {
                attributes.push(format!("{clip}=\"cluster_{}\"", names.of(&node.id)));
            }
        }
        let [from, to] = ends.map(|node| names.of(&node.id));
        out.line(1, format!("\"{from}\" -> \"{to}\" [{}];", attributes.join(", ")));
    }
    out.line(0, "}");
}

fn is_cluster(out: &Writer<'_>, node: &Node) -> bool {
    out.holds(node) || out.kind(&node.kind).role == Role::Frame
}

fn cluster(out: &mut Writer<'_>, node: &Node, name: &str, depth: usize) {
    let kind = out.kind(&node.kind);
    out.line(depth, format!("subgraph \"cluster_{name}\" {{"));
    out.line(
        depth + 1,
        format!(
            "graph [label={}, kind={}, style=\"{}\"];",
            label(&out.marked_label(node)),
            word(&node.kind),
            style(kind, false)
        ),
    );
    if node.decoration {
        out.line(depth + 1, format!("{DECORATION};"));
    }
    // Edges join nodes, and an empty cluster is not drawn.
    if out.diagram.edges_at(&node.id).next().is_some() || !out.holds(node) {
        out.line(depth + 1, format!("\"{name}\" [shape=point, style=invis];"));
    }
}

fn leaf(out: &mut Writer<'_>, node: &Node, name: &str, depth: usize) {
    let kind = out.kind(&node.kind);
    let text = out.marked_label(node);
    let parts = compartments(&text);
    let is_record =
        kind.compartments.len() > 1 && parts.len() > 1 && parts.iter().all(|lines| lines != &[""]);
    let shape = match kind.shape {
        Shape::Rounded if is_record => "Mrecord",
        _ if is_record => "record",
        Shape::Circle if kind.double => "doublecircle",
        Shape::Circle => "circle",
        Shape::Ellipse => "ellipse",
        Shape::Diamond => "diamond",
        Shape::Parallelogram => "parallelogram",
        Shape::Rails => "cylinder",
        Shape::Folder => "tab",
        Shape::Page => "note",
        _ => "box",
    };
    let mut attributes = vec![format!("kind={}", word(&node.kind)), format!("shape={shape}")];
    attributes.extend(node.decoration.then(|| DECORATION.to_owned()));
    if is_record {
        attributes.push(format!("label={}", record(&parts)));
    } else if kind.label_place == LabelPlace::Below {
        let [width, height] = [kind.width, kind.height].map(|size| (size / 0.96).round() / 100.0);
        attributes.push(format!("label={}, width={width}, height={height}", label(&kind.mark)));
        attributes
            .extend((!node.label.is_empty()).then(|| format!("xlabel={}", label(&node.label))));
    } else {
        attributes.push(format!("label={}", label(&text)));
    }
    let style = style(kind, kind.fill == Fill::Solid);
    attributes.extend((style != "solid").then(|| format!("style=\"{style}\"")));
    if kind.fill == Fill::Solid {
        let ink = if kind.label_place == LabelPlace::Below { "black" } else { "white" };
        attributes.push(format!("fillcolor=black, fontcolor={ink}"));
    }
    out.line(depth, format!("\"{name}\" [{}];", attributes.join(", ")));
    if kind.entry_arrow {
        out.line(depth, format!("\"entry {name}\" [shape=point, style=invis];"));
        out.line(depth, format!("\"entry {name}\" -> \"{name}\";"));
    }
}

fn style(kind: &Kind, filled: bool) -> String {
    let rounded = matches!(kind.shape, Shape::Rounded | Shape::Stadium);
    let parts = [Some(stroke(kind.line)), rounded.then_some("rounded"), filled.then_some("filled")];
    parts.into_iter().flatten().collect::<Vec<_>>().join(",")
}

fn stroke(line: Line) -> &'static str {
    match line {
        Line::Dashed => "dashed",
        Line::Dotted => "dotted",
        _ => "solid",
    }
}

fn edge_attributes(out: &Writer<'_>, edge: &Edge) -> Vec<String> {
    let mut attributes = vec![format!("kind={}", word(&edge.kind))];
    for (name, text) in
        [("label", &edge.label), ("taillabel", &edge.from_label), ("headlabel", &edge.to_label)]
    {
        attributes.extend((!text.is_empty()).then(|| format!("{name}={}", label(text))));
    }
    for (name, end) in [("fromport", &edge.from), ("toport", &edge.to)] {
        attributes.extend(end.port().map(|port| format!("{name}={}", word(port))));
    }
    let [tail, head] = out.marks(edge).map(|mark| match mark {
        Head::None => "none",
        Head::Open => "vee",
        Head::Triangle => "empty",
        Head::Diamond => "odiamond",
        Head::SolidDiamond => "diamond",
        Head::Dot => "dot",
        _ => "normal",
    });
    attributes.extend((head != "normal").then(|| format!("arrowhead={head}")));
    attributes.extend((tail != "none").then(|| format!("dir=both, arrowtail={tail}")));
    attributes.extend(edge.decoration.then(|| DECORATION.to_owned()));
    let line = out.stroke(edge);
    attributes.extend((line != Line::Solid).then(|| format!("style={}", stroke(line))));
    attributes
}

/// A name in quotes. DOT has no way to end a string with a backslash.
fn word(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "/").replace('"', "\\\"").replace(char::is_control, " "))
}

/// Graphviz decodes references in labels, and does so before it reads backslashes.
fn escape(text: &str, special: &str) -> String {
    let coded =
        with_codes(&text.replace('\0', "\u{fffd}"), "&#", "\n", |_, character, _| character != '&');
    let mut escaped = String::with_capacity(coded.len());
    for character in coded.chars() {
        match character {
            '\n' => escaped += "\\n",
            _ if "\\\"".contains(character) || special.contains(character) => {
                escaped.extend(['\\', character])
            }
            _ => escaped.push(character),
        }
    }
    escaped
}

fn label(text: &str) -> String {
    // A label of no width can make Graphviz 2 abort. The space is trimmed when it is read.
    let widthless = !text.is_empty() && text.chars().all(char::is_control);
    quoted(&(escape(text, "") + if widthless { " " } else { "" }))
}

fn record(parts: &[Vec<&str>]) -> String {
    let field = |(index, lines): (usize, &Vec<&str>)| {
        escape(&lines.join("\n"), "{}|<>") + if index > 0 && !lines.is_empty() { "\\l" } else { "" }
    };
    let fields: Vec<String> = parts.iter().enumerate().map(field).collect();
    // Lines after the title are set flush left.
    let flush = |field: &String| {
        field.split("\\\\").map(|part| part.replace("\\n", "\\l")).collect::<Vec<_>>().join("\\\\")
    };
    let rest: String = fields[1..].iter().map(|field| format!("|{}", flush(field))).collect();
    quoted(&format!("{{{}{rest}}}", fields[0]))
}

fn quoted(escaped: &str) -> String {
    let mut out = String::from('"');
    let (mut length, mut in_escape) = (0, false);
    for character in escaped.chars() {
        if length >= LONGEST_STRING && !in_escape {
            out += "\" + \"";
            length = 0;
        }
        in_escape = character == '\\' && !in_escape;
        length += character.len_utf8();
        out.push(character);
    }
    out + "\""
}
