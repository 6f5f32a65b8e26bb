//! A place/transition net in standard PNML. A group is a page.

use diagrammar_core::{Edge, Node};
use diagrammar_scene::node_frame;

use super::text::{Names, XML_DECLARATION, is_xml_name, number, xml};
use super::{Step, Writer};
use crate::labels::{split_tokens, with_tokens};
use crate::notes::called;
use crate::read::pnml::TOOL;

const GRAMMAR: &str = "http://www.pnml.org/version-2009/grammar";

pub(super) fn write(out: &mut Writer<'_>) {
    let ids =
        out.diagram.nodes().map(|node| &*node.id).chain(out.diagram.edges().map(|edge| &*edge.id));
    let usable = |id: &str| is_xml_name(id) && !["net", "page"].contains(&id);
    let names = Names::new(ids.map(|id| (id, usable(id).then(|| id.to_owned()))), "id");
    out.line(0, XML_DECLARATION);
    out.line(0, format!(r#"<pnml xmlns="{GRAMMAR}/pnml">"#));
    out.line(1, format!(r#"<net id="net" type="{GRAMMAR}/ptnet">"#));
    out.line(2, r#"<page id="page">"#);
    for step in out.walk() {
        match step {
            Step::Enter(node, depth) => out.line(depth + 3, element(out, node, names.of(&node.id))),
            Step::Leave(node, depth) if node.kind == "group" => out.line(depth + 3, "</page>"),
            Step::Leave(node, _) if out.holds(node) => {
                out.notes.name("No longer holding other symbols", called(&node.label, &node.id))
            }
            Step::Leave(..) => {}
        }
    }
    for (edge, ends) in out.attached_edges() {
        if ends.iter().any(|node| node.kind == "group" || node.kind == "note") {
            out.notes.name("Left out edges at notes and groups", called(&edge.label, &edge.id));
            continue;
        }
        out.drop_extras(edge, false);
        let [id, from, to] = [&edge.id, &ends[0].id, &ends[1].id].map(|id| names.of(id));
        out.line(
            3,
            format!(r#"<arc id="{id}" source="{from}" target="{to}">{}</arc>"#, arc_contents(edge)),
        );
    }
    for (depth, tag) in [(2, "</page>"), (1, "</net>"), (0, "</pnml>")] {
        out.line(depth, tag);
    }
}

fn annotation(tag: &str, text: &str) -> String {
    if text.is_empty() {
        String::new()
    } else {
        format!("<{tag}><text>{}</text></{tag}>", xml(text))
    }
}

fn ours(contents: &str) -> String {
    format!(r#"<toolspecific tool="{TOOL}" version="1">{contents}</toolspecific>"#)
}

/// Holds the label, unless a reader would get it back from the standard's own elements.
fn exact(label: &str, read_back: &str) -> String {
    if label == read_back { String::new() } else { ours(&format!("<label>{}</label>", xml(label))) }
}

fn position(x: f64, y: f64) -> String {
    format!(r#"<position x="{}" y="{}"/>"#, number(x), number(y))
}

fn element(out: &Writer<'_>, node: &Node, id: &str) -> String {
    let (name, tokens) =
        if node.kind == "place" { split_tokens(&node.label) } else { (&*node.label, 0) };
    let mut inside =
        annotation("name", name) + &exact(&node.label, &with_tokens(name.trim(), tokens));
    inside +=
        &annotation("initialMarking", &if tokens > 0 { tokens.to_string() } else { String::new() });
    let frame = node_frame(node, out.language);
    let at = if node.kind == "note" { frame.origin() } else { frame.center() };
    let graphics = format!("<graphics>{}</graphics>", position(at.x, at.y));
    match node.kind.as_str() {
        "group" => format!(r#"<page id="{id}">{inside}"#),
        "note" => ours(&format!(r#"<note id="{id}">{inside}{graphics}</note>"#)),
        kind => format!(r#"<{kind} id="{id}">{inside}{graphics}</{kind}>"#),
    }
}

fn arc_contents(edge: &Edge) -> String {
    let weight = edge.label.trim().parse::<u64>().ok().filter(|&weight| weight > 1);
    let weight = weight.map(|weight| weight.to_string()).unwrap_or_default();
    let bends: String = edge.waypoints.iter().map(|at| position(at.x, at.y)).collect();
    let graphics = if bends.is_empty() { bends } else { format!("<graphics>{bends}</graphics>") };
    annotation("inscription", &weight) + &graphics + &exact(&edge.label, &weight)
}
