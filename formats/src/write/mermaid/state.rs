//! A Mermaid state diagram. What it has no sign for is a plain state, with its kind in a comment.

use diagrammar_core::{Edge, Node};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Hints, escape};
use crate::notes::called;
use crate::write::text::Names;
use crate::write::{Step, Writer};

type Joined<'a> = (&'a Edge, [&'a Node; 2]);

struct Chart<'a> {
    names: &'a Names<'a>,
    /// The initials and finals that are written as `[*]`.
    stars: FxHashSet<&'a str>,
    /// The regions that `--` parts, each with its number in its state.
    regions: FxHashMap<&'a str, usize>,
}

pub(super) fn write<'a>(out: &mut Writer<'a>, names: &Names<'_>, hints: &mut Hints<'a>) {
    let chart = Chart { names, stars: stars(out), regions: regions(out) };
    // `[*]` means something else in each state, so its transitions are written in that state.
    let mut scoped: FxHashMap<Option<&str>, Vec<Joined<'_>>> = FxHashMap::default();
    for (edge, ends) in out.attached_edges() {
        if ends.iter().any(|node| node.kind == "note") {
            out.notes.name("Left out edges at notes", called(&edge.label, &edge.id));
            continue;
        }
        out.drop_extras(edge, false);
        let star = ends.iter().find(|node| chart.stars.contains(&*node.id));
        scoped.entry(star.and_then(|star| star.parent.as_deref())).or_default().push((edge, ends));
    }
    let mut anchors: FxHashMap<Option<&str>, &Node> = FxHashMap::default();
    for node in out.diagram.nodes().filter(|node| node.kind == "state") {
        anchors.entry(node.parent.as_deref()).or_insert(node);
    }

    out.line(0, "stateDiagram-v2");
    for step in out.walk() {
        match step {
            Step::Enter(node, depth) if node.kind == "note" => {
                let (text, name) = (escape(&node.label), names.of(&node.id));
                out.line(
                    depth + 1,
                    match anchors.get(&node.parent.as_deref()) {
                        Some(state) => format!("note right of {} : {text}", names.of(&state.id)),
                        None => format!("note \"{text}\" as {name}"),
                    },
                );
            }
            Step::Enter(node, depth) => chart.declare(out, node, depth + 1, hints),
            Step::Leave(node, depth) => {
                chart.transitions(out, scoped.remove(&Some(&*node.id)), depth + 2);
                if out.holds(node) && node.kind != "note" && !chart.regions.contains_key(&*node.id)
                {
                    out.line(depth + 1, "}");
                }
            }
        }
    }
    chart.transitions(out, scoped.remove(&None), 1);
}

/// The first unlabelled initial and final of each state, if all their transitions are plain.
fn stars<'a>(out: &Writer<'a>) -> FxHashSet<&'a str> {
    let diagram = out.diagram;
    let mut taken = FxHashSet::default();
    let is_star = |node: &&Node| {
        let plain = |edge: &Edge| {
            let (near, far) = if node.kind == "initial" {
                (&edge.from, &edge.to)
            } else {
                (&edge.to, &edge.from)
            };
            let far = far.node().and_then(|id| diagram.node(id));
            near.node() == Some(&node.id)
                && far.is_some_and(|far| {
                    far.parent == node.parent && far.id != node.id && far.kind != "note"
                })
        };
        ["initial", "final"].contains(&&*node.kind)
            && node.label.is_empty()
            && !out.holds(node)
            && node
                .parent
                .as_deref()
                .and_then(|id| diagram.node(id))
                .is_none_or(|holder| holder.kind != "note")
            && diagram.edges_at(&node.id).next().is_some()
            && diagram.edges_at(&node.id).all(plain)
            && taken.insert((node.parent.clone(), node.kind.clone()))
    };
    diagram.nodes().filter(is_star).map(|node| &*node.id).collect()
}

fn regions<'a>(out: &Writer<'a>) -> FxHashMap<&'a str, usize> {
    let diagram = out.diagram;
    let plain = |node: &Node| {
        node.kind == "region"
            && diagram.edges_at(&node.id).next().is_none()
            && diagram.children(&node.id).any(|inner| inner.kind != "note")
    };
    let parted = |node: &&Node| {
        node.kind == "state"
            && diagram.children(&node.id).count() > 1
            && diagram.children(&node.id).all(plain)
    };
    let numbered = |node: &'a Node| diagram.children(&node.id).map(|region| &*region.id).zip(1..);
    diagram.nodes().filter(parted).flat_map(numbered).collect()
}

impl Chart<'_> {
    fn declare<'a>(
        &self,
        out: &mut Writer<'a>,
        node: &'a Node,
        depth: usize,
        hints: &mut Hints<'a>,
    ) {
        let name = self.names.of(&node.id);
        if let Some(&number) = self.regions.get(&*node.id) {
            if number > 1 {
                out.line(depth, "--");
            }
            if !node.label.is_empty() {
                hints.label(
                    &format!(
                        "{}/{number}",
                        self.names.of(node.parent.as_deref().unwrap_or_default())
                    ),
                    &node.label,
                );
            }
        } else if ["choice", "fork", "join"].contains(&&*node.kind) && !out.holds(node) {
            out.line(depth, format!("state {name} <<{}>>", node.kind));
            if !node.label.is_empty() {
                hints.label(name, &node.label);
            }
        } else if !self.stars.contains(&*node.id) {
            let shown = match node.kind.as_str() {
                "history" if !node.label.starts_with('H') => {
                    &format!("H {}", node.label).trim().replace("H *", "H*")
                }
                "initial" | "final" if node.label.is_empty() => &node.kind,
                _ => &node.label,
            };
            let brace = if out.holds(node) { " {" } else { "" };
            out.line(
                depth,
                match (shown == name, brace) {
                    (true, "") => name.to_owned(),
                    (true, _) => format!("state {name}{brace}"),
                    (false, _) => format!("state \"{}\" as {name}{brace}", escape(shown)),
                },
            );
            if *shown != node.label {
                hints.label(name, &node.label);
            }
            if node.kind != "state" {
                hints.kind(name, &node.kind);
            }
        }
    }

    fn transitions(&self, out: &mut Writer<'_>, edges: Option<Vec<Joined<'_>>>, depth: usize) {
        for (edge, ends) in edges.unwrap_or_default() {
            let [from, to] = ends.map(|node| {
                if self.stars.contains(&*node.id) { "[*]" } else { self.names.of(&node.id) }
            });
            let label = if edge.label.is_empty() {
                String::new()
            } else {
                format!(" : {}", escape(&edge.label))
            };
            out.line(depth, format!("{from} --> {to}{label}"));
        }
    }
}
