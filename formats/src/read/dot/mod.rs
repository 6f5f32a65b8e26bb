//! Graphviz's DOT language.

mod label;
mod parse;
mod tokens;

use diagrammar_core::{Error, Head, Line};
use diagrammar_scene::kurbo::Point;
use rustc_hash::FxHashMap;

use super::draft::{number, spend};
use super::sketch::{Connector, Figure, Shape, Sketch, Tip};
use crate::layout::Flow;
use parse::{Attributes, Graph, Item};
use tokens::{Token, Tokens};

/// Graphviz measures in points, and its nodes are smaller than ours.
const SCALE: f64 = 2.0;

pub(super) fn is_dot(text: &str) -> bool {
    let mut tokens = Tokens::new(text, 1);
    let mut next = || tokens.next().map_or(Token::End, |(token, _)| token);
    let first = next();
    let first = if first.is_keyword("strict") { next() } else { first };
    // Mermaid's `graph` has no brace.
    first.is_keyword("digraph")
        || first.is_keyword("graph")
            && [next(), next()].contains(&Token::Sign('{'))
            && !is_mermaid(text)
}

/// In `graph\n A{Is it?}`, the brace opens a Mermaid diamond.
fn is_mermaid(text: &str) -> bool {
    text.trim_start().lines().next().is_some_and(|line| line.trim() == "graph")
        && text.contains("-->")
}

pub(super) fn read(text: &str, first_line: u32) -> Result<Sketch, Error> {
    let mut graph = parse::parse(text, first_line)?;
    // In a file that we did not write, these are the author's own.
    if graph.subgraphs[0].attributes.get("diagrammar").is_none() {
        graph.forget(&["kind", "decoration", "fromport", "toport"]);
    }
    check_copies(&graph)?;
    let mut sketch = Sketch::default();
    let whole = &graph.subgraphs[0];
    (sketch.draws_trees, sketch.shows_marks) = (true, true);
    sketch.exported = whole.attributes.get("diagrammar").map(str::to_owned);
    sketch.flow =
        whole.attributes.get("rankdir").map(|way| match way.to_ascii_uppercase().as_str() {
            "LR" | "RL" => Flow::Right,
            _ => Flow::Down,
        });
    if let Some(title) =
        whole.attributes.value("label").map(|title| label::text(title, &whole.name.text))
    {
        sketch.notes.name("Left out the title", &title);
    }
    if graph.styled {
        sketch.notes.say("Colours and fonts were left out");
    }
    if let Some(line) = graph.another {
        sketch
            .notes
            .say(&format!("Only the first graph was opened. Another begins on line {line}"));
    }

    let mut groups: Vec<Option<usize>> = vec![None; graph.subgraphs.len()];
    for (index, cluster) in
        graph.subgraphs.iter().enumerate().skip(1).filter(|(_, found)| found.is_cluster())
    {
        let parent = cluster.parent.and_then(|parent| groups[parent]);
        groups[index] =
            if is_unseen(&cluster.attributes) && cluster.attributes.get("label").is_none() {
                sketch.notes.name("Left out clusters that are not drawn", &cluster.name.text);
                parent
            } else {
                Some(sketch.add(Shape { parent, ..group(cluster) })?)
            };
    }
    let placed = graph.nodes.iter().all(|node| centre(node).is_some());
    let mut shapes = Vec::with_capacity(graph.nodes.len());
    for (node, &bare_mentions) in graph.nodes.iter().zip(&graph.bare_mentions) {
        let parent = node.parent.and_then(|parent| groups[parent]);
        let shape =
            Shape { parent, centre: centre(node).filter(|_| placed), bare_mentions, ..shape(node) };
        // An unseen node with its cluster's name is how an edge reaches the cluster.
        let anchors = |&group: &usize| {
            shape.figure == Figure::Invisible && sketch.shapes[group].id == shape.id
        };
        shapes.push(parent.filter(anchors).map_or_else(|| sketch.add(shape), Ok)?);
    }
    let clusters = graph
        .subgraphs
        .iter()
        .zip(&groups)
        .filter_map(|(cluster, group)| Some((&*cluster.name.text, (*group)?)));
    connect(&graph, &shapes, &clusters.collect(), &mut sketch)?;
    if sketch.exported.is_none() {
        find_documents(&mut sketch);
    }
    Ok(sketch)
}

/// The shape `note` is a remark at the end of a broken or plain line, and a file at that of an arrow.
fn find_documents(sketch: &mut Sketch) {
    let arrows = (sketch.connectors.iter())
        .filter(|line| line.stroke == Line::Solid && line.marks != [Head::None; 2]);
    for end in arrows.flat_map(|line| line.tips).filter_map(Tip::shape) {
        if sketch.shapes[end].figure == Figure::Note {
            sketch.shapes[end].figure = Figure::Document;
        }
    }
}

/// A default attribute is read once for each node or edge that it applies to.
fn check_copies(graph: &Graph) -> Result<(), Error> {
    let all = graph
        .nodes
        .iter()
        .map(|node| &node.attributes)
        .chain(graph.edges.iter().map(|edge| &edge.attributes));
    let mut total = 0;
    all.into_iter().try_for_each(|attributes| spend(&mut total, attributes.bytes()))
}

fn is_unseen(attributes: &Attributes) -> bool {
    attributes.has_style("invis")
        || matches!(attributes.get("color"), Some("invis" | "transparent" | "none"))
}

fn centre(node: &Item) -> Option<Point> {
    let (x, y) = node.attributes.get("pos")?.trim_end_matches('!').split_once(',')?;
    // A position that the author pinned is in inches.
    let scale = if node.attributes.get("pos")?.ends_with('!') { 72.0 * SCALE } else { SCALE };
    Some(Point::new(number(x)? * scale, -number(y)? * scale))
}

fn group(cluster: &Item) -> Shape {
    let Item { name, attributes, line, .. } = cluster;
    Shape {
        id: name
            .text
            .strip_prefix("cluster_")
            .filter(|_| attributes.get("kind").is_some())
            .unwrap_or(&name.text)
            .to_owned(),
        label: attributes
            .value("label")
            .map(|value| label::text(value, &name.text))
            .unwrap_or_default(),
        figure: Figure::Group,
        decoration: attributes.get("decoration") == Some("true"),
        kind: attributes.get("kind").map(str::to_owned),
        line: *line,
        ..Shape::default()
    }
}

fn shape(node: &Item) -> Shape {
    let Item { name, attributes, line, .. } = node;
    let outline = attributes.get("shape").unwrap_or_default().to_ascii_lowercase();
    let mut label = match attributes.value("label") {
        Some(value) if outline.ends_with("record") => label::record(value, &name.text),
        Some(value) => label::text(value, &name.text),
        None if outline == "point" => String::new(),
        None => label::text(name, ""),
    };
    if let Some(outside) = attributes.value("xlabel").map(|value| label::text(value, &name.text)) {
        label = if label.is_empty() { outside } else { format!("{label}\n{outside}") };
    }
    Shape {
        id: name.text.to_string(),
        figure: figure(&outline, attributes, &label),
        label,
        kind: attributes.get("kind").map(str::to_owned),
        decoration: attributes.get("decoration") == Some("true"),
        begins: attributes.get("root") == Some("true") || outline == "house",
        line: *line,
        ..Shape::default()
    }
}

fn figure(outline: &str, attributes: &Attributes, label: &str) -> Figure {
    let table = attributes
        .value("label")
        .filter(|value| value.html)
        .map(|value| value.text.to_ascii_lowercase());
    let table = table.filter(|html| html.contains("<table"));
    let double = attributes.get("peripheries") == Some("2");
    let solid = label.is_empty() && attributes.has_style("filled");
    match outline {
        _ if attributes.has_style("invis") => Figure::Invisible,
        "none" | "plain" | "plaintext" | "underline" => match table {
            Some(html) if html.contains("sides=\"tb\"") => Figure::Store,
            Some(_) => Figure::Record,
            None if label.is_empty() => Figure::Invisible,
            None => Figure::Text,
        },
        _ if is_unseen(attributes) && !attributes.has_style("filled") => Figure::Text,
        "point" if double => Figure::Bullseye,
        "point" => Figure::Dot,
        "doublecircle" if solid => Figure::Bullseye,
        "circle" if solid && !double => Figure::Dot,
        "doublecircle" | "doubleoctagon" => Figure::DoubleCircle,
        "" | "circle" | "ellipse" | "oval" if double => Figure::DoubleCircle,
        "circle" => Figure::Circle,
        "ellipse" | "oval" | "egg" => Figure::Ellipse,
        "" | "house" => Figure::Unset,
        "diamond" => Figure::Diamond,
        "mdiamond" | "msquare" | "mcircle" => Figure::Terminator,
        "parallelogram" | "trapezium" | "invtrapezium" => Figure::Slanted,
        "cylinder" => Figure::Cylinder,
        "note" => Figure::Note,
        "record" => Figure::Record,
        "mrecord" => Figure::Rounded,
        _ if attributes.has_style("rounded") => Figure::Rounded,
        _ => Figure::Box,
    }
}

fn connect(
    graph: &Graph,
    shapes: &[usize],
    clusters: &FxHashMap<&str, usize>,
    sketch: &mut Sketch,
) -> Result<(), Error> {
    // Edges from a record's fields are taken from left to right, which orders a tree's children.
    let mut fields = FxHashMap::default();
    for (node, item) in graph.nodes.iter().enumerate() {
        let record =
            item.attributes.get("label").filter(|label| label.contains('<')).unwrap_or_default();
        fields.extend(
            label::ports(record)
                .filter(|port| !port.is_empty())
                .zip(0..)
                .map(|(port, rank)| ((node, port), rank)),
        );
    }
    let mut edges: Vec<&parse::Edge> = graph.edges.iter().collect();
    edges.sort_by_key(|edge| {
        edge.tail_port
            .as_deref()
            .and_then(|port| fields.get(&(edge.ends[0], port)).copied())
            .unwrap_or(0_usize)
    });

    for parse::Edge { ends, attributes, line, tail_port } in edges {
        if attributes.has_style("invis") {
            sketch.notes.count("Invisible edges left out");
            continue;
        } else if tail_port.is_some() {
            sketch.notes.say("Edges were attached to whole nodes, not to their fields or sides");
        }
        let [from, to] = [(0, "ltail"), (1, "lhead")].map(|(end, clip)| {
            attributes
                .get(clip)
                .and_then(|name| clusters.get(name))
                .copied()
                .unwrap_or(shapes[ends[end]])
        });
        let text = |name: &str| attributes.value(name).map(|value| label::text(value, ""));
        let mut connector = Connector::between(from, to, *line);
        connector.label = text("label").or_else(|| text("xlabel")).unwrap_or_default();
        connector.end_labels =
            ["taillabel", "headlabel"].map(|name| text(name).unwrap_or_default());
        connector.kind = attributes.get("kind").map(str::to_owned);
        connector.ports =
            ["fromport", "toport"].map(|name| attributes.get(name).map(str::to_owned));
        let way = attributes.get("dir").unwrap_or(if graph.directed { "forward" } else { "none" });
        connector.marks = [("back", "arrowtail"), ("forward", "arrowhead")].map(|(shown, name)| {
            if way == shown || way == "both" {
                mark(attributes.get(name).unwrap_or("normal"))
            } else {
                Head::None
            }
        });
        connector.decoration = attributes.get("decoration") == Some("true");
        if attributes.has_style("dashed") {
            connector.stroke = Line::Dashed;
        } else if attributes.has_style("dotted") {
            connector.stroke = Line::Dotted;
        }
        sketch.connect(connector)?;
    }
    Ok(())
}

fn mark(name: &str) -> Head {
    match name {
        "none" => Head::None,
        "empty" | "onormal" => Head::Triangle,
        "odiamond" | "ediamond" => Head::Diamond,
        "diamond" => Head::SolidDiamond,
        "dot" | "odot" => Head::Dot,
        "vee" | "open" => Head::Open,
        _ => Head::Arrow,
    }
}
