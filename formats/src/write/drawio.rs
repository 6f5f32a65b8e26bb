//! An uncompressed draw.io file. Kinds are in style keys, which draw.io keeps when it saves.

use diagrammar_core::{Edge, End, Fill, Head, Kind, LabelPlace, Line, Node, Role, Route, Shape};
use diagrammar_scene::node_frame;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::text::{Names, XML_DECLARATION, number, with_codes, xml};
use super::{Step, Writer};

const IN_STYLE: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'/');

pub(super) fn write(out: &mut Writer<'_>) {
    let diagram = out.diagram;
    // The root is 0 and the layer 1. Cells are kept in a JavaScript object, with its own members.
    let usable = |id: &str| {
        id.starts_with(|c: char| c.is_alphanumeric())
            && !id.contains(char::is_control)
            && !["0", "1", "constructor", "toString", "valueOf", "length", "map", "filter"]
                .contains(&id)
    };
    let ids = diagram.nodes().map(|node| &*node.id).chain(diagram.edges().map(|edge| &*edge.id));
    let names = Names::new(ids.map(|id| (id, usable(id).then(|| xml(id)))), "cell-");
    out.line(0, XML_DECLARATION);
    out.line(0, "<mxfile>");
    out.line(1, format!(r#"<diagram id="page-1" name="{}">"#, xml(out.language.title())));
    out.line(2, r#"<mxGraphModel grid="1" gridSize="10" page="0">"#);
    out.line(3, "<root>");
    out.line(4, r#"<mxCell id="0"/>"#);
    out.line(4, format!(r#"<mxCell id="1" style="{}" parent="0"/>"#, hint("", diagram.language())));
    for step in out.walk() {
        if let Step::Enter(node, _) = step {
            vertex(out, node, &names);
        }
    }
    diagram.edges().for_each(|each| edge(out, each, &names));
    for (depth, tag) in
        [(3, "</root>"), (2, "</mxGraphModel>"), (1, "</diagram>"), (0, "</mxfile>")]
    {
        out.line(depth, tag);
    }
}

fn hint(key: &str, value: &str) -> String {
    format!("diagrammar{key}={};", utf8_percent_encode(value, IN_STYLE))
}

/// A label as HTML, in an XML attribute.
fn value(label: &str, ruled: bool) -> String {
    let html = with_codes(label, "&#", "<br>", |_, character, _| !"<>&".contains(character));
    let lines: Vec<&str> = html.split("<br>").collect();
    // A rule makes no empty line beside it, so one that is wanted keeps its dashes.
    let ruled = ruled && !lines.contains(&"");
    let parts: Vec<String> =
        lines.split(|line| ruled && *line == "--").map(|part| part.join("<br>")).collect();
    xml(&parts.join("<hr>"))
}

fn vertex(out: &mut Writer<'_>, node: &Node, names: &Names<'_>) {
    let kind = out.kind(&node.kind);
    let holder = node.parent.as_deref().and_then(|id| out.diagram.node(id));
    let frame = node_frame(node, out.language);
    let corner = frame.origin()
        - holder.map(|holder| node_frame(holder, out.language).origin()).unwrap_or_default();
    let [x, y, width, height] = [corner.x, corner.y, frame.width(), frame.height()].map(number);
    let (id, parent) = (names.of(&node.id), holder.map_or("1", |holder| names.of(&holder.id)));
    let label = value(&out.marked_label(node), kind.compartments.len() > 1);
    let style = node_style(kind, out.holds(node)) + decoration(node.decoration);
    out.line(
        4,
        format!(
            r#"<mxCell id="{id}" value="{label}" style="{style}" vertex="1" parent="{parent}">"#
        ),
    );
    out.line(
        5,
        format!(r#"<mxGeometry x="{x}" y="{y}" width="{width}" height="{height}" as="geometry"/>"#),
    );
    out.line(4, "</mxCell>");
    if kind.entry_arrow {
        // An arrowhead of its own, since an edge would be read back as a symbol.
        out.line(4, format!(r#"<mxCell id="_entry-{id}" style="triangle;diagrammarEntry=1;" vertex="1" connectable="0" parent="{id}">"#));
        out.line(
            5,
            format!(
                r#"<mxGeometry x="-16" y="{}" width="16" height="20" as="geometry"/>"#,
                height / 2.0 - 10.0
            ),
        );
        out.line(4, "</mxCell>");
    }
}

fn decoration(is_one: bool) -> &'static str {
    if is_one { "diagrammarDecoration=1;" } else { "" }
}

fn node_style(kind: &Kind, holds: bool) -> String {
    let solid = kind.fill == Fill::Solid;
    let shape = match kind.shape {
        Shape::Circle if solid && kind.double => "ellipse;shape=endState;",
        Shape::Circle | Shape::Ellipse if kind.double => "ellipse;shape=doubleEllipse;",
        Shape::Circle | Shape::Ellipse => "ellipse;",
        Shape::Rounded => "rounded=1;absoluteArcSize=1;arcSize=20;",
        Shape::Stadium => "rounded=1;arcSize=50;",
        Shape::Diamond => "rhombus;",
        Shape::Parallelogram => "shape=parallelogram;perimeter=parallelogramPerimeter;fixedSize=1;",
        Shape::Rails => "shape=partialRectangle;left=0;right=0;",
        Shape::Folder => "shape=folder;tabWidth=48;tabHeight=14;tabPosition=left;spacingTop=14;",
        Shape::Page => "shape=note;size=12;",
        _ => "",
    };
    let container = holds || kind.role == Role::Frame;
    let below = kind.label_place == LabelPlace::Below;
    let options = [
        (true, "html=1;fontSize=14;"),
        (!below, "whiteSpace=wrap;"),
        (solid, "fillColor=#000000;"),
        (solid && !below, "fontColor=#ffffff;"),
        (kind.fill == Fill::None || kind.role == Role::Frame, "fillColor=none;"),
        (kind.line != Line::Solid, "dashed=1;"),
        (container, "container=1;collapsible=0;"),
        (below, "verticalLabelPosition=bottom;"),
        (below || container || kind.label_place == LabelPlace::Top, "verticalAlign=top;"),
    ];
    let options = options.into_iter().filter(|(on, _)| *on).map(|(_, option)| option);
    [shape].into_iter().chain(options).collect::<String>() + &hint("Kind", &kind.name)
}

fn edge_style(out: &Writer<'_>, edge: &Edge) -> String {
    let kind = out.kind(&edge.kind);
    let mut style = String::from(match edge.route.unwrap_or(kind.route) {
        Route::Orthogonal => "edgeStyle=orthogonalEdgeStyle;html=1;",
        Route::Curved => "curved=1;html=1;",
        _ => "html=1;",
    });
    for (end, mark) in ["start", "end"].into_iter().zip(out.marks(edge)) {
        let (arrow, fill) = match mark {
            Head::None => ("none", 0),
            Head::Open => ("open", 0),
            Head::Triangle => ("block", 0),
            Head::Diamond => ("diamondThin", 0),
            Head::SolidDiamond => ("diamondThin", 1),
            Head::Dot => ("oval", 1),
            _ => ("classic", 1),
        };
        style += &format!("{end}Arrow={arrow};{end}Fill={fill};{end}Size=10;");
    }
    style += match out.stroke(edge) {
        Line::Solid => "",
        Line::Dotted => "dashed=1;dashPattern=1 4;",
        _ => "dashed=1;",
    };
    style += decoration(edge.decoration);
    style.extend(
        [("From", &edge.from), ("To", &edge.to)]
            .into_iter()
            .filter_map(|(key, end)| Some(hint(key, end.port()?))),
    );
    style + &hint("Kind", &edge.kind)
}

fn edge(out: &mut Writer<'_>, edge: &Edge, names: &Names<'_>) {
    let ends = [("source", &edge.from), ("target", &edge.to)];
    let attached = ends
        .iter()
        .filter_map(|(role, end)| Some(format!(r#" {role}="{}""#, names.of(end.node()?))));
    let (id, label, style) = (names.of(&edge.id), value(&edge.label, false), edge_style(out, edge));
    let attached: String = attached.collect();
    out.line(
        4,
        format!(
            r#"<mxCell id="{id}" value="{label}" style="{style}" edge="1" parent="1"{attached}>"#
        ),
    );
    out.line(5, r#"<mxGeometry relative="1" as="geometry">"#);
    for (role, end) in ends {
        if let End::Loose(at) = end {
            out.line(
                6,
                format!(r#"<mxPoint x="{}" y="{}" as="{role}Point"/>"#, number(at.x), number(at.y)),
            );
        }
    }
    if !edge.waypoints.is_empty() {
        let points = edge
            .waypoints
            .iter()
            .map(|at| format!(r#"<mxPoint x="{}" y="{}"/>"#, number(at.x), number(at.y)));
        out.line(6, format!(r#"<Array as="points">{}</Array>"#, points.collect::<String>()));
    }
    out.line(5, "</mxGeometry>");
    out.line(4, "</mxCell>");
    for (along, align, text) in [(-1, "left", &edge.from_label), (1, "right", &edge.to_label)] {
        if !text.is_empty() {
            let (text, style) = (
                value(text, false),
                format!("edgeLabel;html=1;align={align};verticalAlign=bottom;"),
            );
            out.line(4, format!(r#"<mxCell id="_{align}-{id}" value="{text}" style="{style}" vertex="1" connectable="0" parent="{id}">"#));
            out.line(5, format!(r#"<mxGeometry x="{along}" relative="1" as="geometry"/>"#));
            out.line(4, "</mxCell>");
        }
    }
}
