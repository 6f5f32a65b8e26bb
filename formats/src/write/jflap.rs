//! A JFLAP 7 finite automaton.

use diagrammar_core::Role;
use diagrammar_scene::node_frame;
use rustc_hash::FxHashMap;

use super::Writer;
use super::text::{XML_DECLARATION, number, xml};
use crate::labels::symbols;
use crate::notes::called;
use crate::read::jflap::WHOLE_LABEL;

pub(super) fn write(out: &mut Writer<'_>) {
    out.line(0, XML_DECLARATION);
    out.line(0, "<structure>");
    out.line(1, "<type>fa</type>");
    out.line(1, "<automaton>");
    let mut ids = FxHashMap::default();
    for node in out.diagram.nodes() {
        let frame = node_frame(node, out.language);
        let place = |x: f64, y: f64| format!("<x>{:.1}</x><y>{:.1}</y>", number(x), number(y));
        match out.kind(&node.kind).role {
            Role::Frame => out.notes.name("Left out groups", called(&node.label, &node.id)),
            Role::Note => out.line(
                2,
                format!(
                    "<note><text>{}</text>{}</note>",
                    xml(&node.label),
                    place(frame.x0, frame.y0)
                ),
            ),
            _ => {
                let id = ids.len();
                ids.insert(&node.id, id);
                let split = node.label.split_once('\n').filter(|(_, rest)| !rest.trim().is_empty());
                let name = xml(split.map_or(&node.label, |(name, _)| name));
                let mut inside = place(frame.center().x, frame.center().y);
                inside.extend(split.map(|(_, rest)| format!("<label>{}</label>", xml(rest))));
                inside += if node.kind.starts_with("initial") { "<initial/>" } else { "" };
                inside += if node.kind.ends_with("final") { "<final/>" } else { "" };
                out.line(2, format!(r#"<state id="{id}" name="{name}">{inside}</state>"#));
            }
        }
    }
    for (edge, ends) in out.attached_edges() {
        let [Some(from), Some(to)] = ends.map(|node| ids.get(&node.id)) else {
            out.notes.name("Left out edges at notes and groups", called(&edge.label, &edge.id));
            continue;
        };
        out.drop_extras(edge, false);
        let words = symbols(&edge.label);
        let exact = words == [edge.label.as_str()];
        for (index, word) in words.iter().enumerate() {
            let whole = if index == 0 { xml(&edge.label) } else { String::new() };
            let whole = if exact { String::new() } else { format!(r#" {WHOLE_LABEL}="{whole}""#) };
            out.line(2, format!("<transition{whole}><from>{from}</from><to>{to}</to><read>{}</read></transition>", xml(word)));
        }
    }
    out.line(1, "</automaton>");
    out.line(0, "</structure>");
}
