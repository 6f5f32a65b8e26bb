//! A Mermaid class diagram.

use diagrammar_core::{Head, Line, Node};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Hints, escape, escape_with};
use crate::notes::called;
use crate::write::Writer;
use crate::write::text::{Names, compartments};

pub(super) fn write<'a>(out: &mut Writer<'a>, names: &Names<'_>, hints: &mut Hints<'a>) {
    let diagram = out.diagram;
    let packages_around = |node: &'a Node| {
        let around =
            std::iter::successors(Some(node), |inner| diagram.node(inner.parent.as_deref()?));
        around.skip(1).filter(|outer| outer.kind == "package")
    };
    // A namespace cannot be empty, so a package with no class in it is drawn as a class.
    let is_leaf = |node: &Node| {
        node.kind != "note"
            && (node.kind != "package"
                || diagram.children(&node.id).all(|inner| inner.kind == "note"))
    };
    let mut members: FxHashMap<Option<&str>, Vec<&Node>> = FxHashMap::default();
    let mut namespaces = FxHashSet::default();
    for node in diagram.nodes().filter(|node| is_leaf(node)) {
        members
            .entry(packages_around(node).next().map(|package| &*package.id))
            .or_default()
            .push(node);
        namespaces.extend(packages_around(node).map(|package| &*package.id));
    }

    out.line(0, "classDiagram");
    if diagram.is_empty() {
        out.line(1, "direction TB");
    }
    members
        .remove(&None)
        .into_iter()
        .flatten()
        .for_each(|node| class(out, node, names.of(&node.id), 1, hints));
    for package in diagram.nodes().filter(|node| namespaces.contains(&*node.id)) {
        if package.label != names.of(&package.id) {
            hints.label(names.of(&package.id), &package.label);
        }
        if let Some(held) = members.remove(&Some(&*package.id)) {
            let mut path: Vec<&str> = [package]
                .into_iter()
                .chain(packages_around(package))
                .map(|outer| names.of(&outer.id))
                .collect();
            path.reverse();
            out.line(1, format!("namespace {} {{", path.join(".")));
            held.into_iter().for_each(|node| class(out, node, names.of(&node.id), 2, hints));
            out.line(1, "}");
        }
    }
    for node in diagram.nodes() {
        let holder = node.parent.as_deref().and_then(|id| diagram.node(id));
        if node.kind == "note" {
            let beside = holder.filter(|holder| holder.kind == "package").and_then(|package| {
                diagram.children(&package.id).take(64).find(|inner| is_leaf(inner))
            });
            let anchor = beside.map(|class| format!("for {} ", names.of(&class.id)));
            out.line(1, format!("note {}\"{}\"", anchor.unwrap_or_default(), escape(&node.label)));
        }
        if let Some(holder) = holder.filter(|holder| !namespaces.contains(&*holder.id)) {
            out.notes.name("No longer holding other symbols", called(&holder.label, &holder.id));
        }
    }
    relations(out, names, &namespaces, hints);
}

fn class<'a>(
    out: &mut Writer<'a>,
    node: &'a Node,
    name: &str,
    depth: usize,
    hints: &mut Hints<'a>,
) {
    let parts = compartments(&node.label);
    let title = parts[0].join("\n");
    let mut lines: Vec<String> = match node.kind.as_str() {
        "class" => Vec::new(),
        "enum" => vec!["<<enumeration>>".to_owned()],
        other => vec![format!("<<{other}>>")],
    };
    for (index, part) in parts.iter().enumerate().skip(1) {
        let sign =
            |before: &str, sign: char| sign == ':' || before.is_empty() && "+-#~".contains(sign);
        for member in
            part.iter().filter(|member| !member.is_empty()).map(|member| escape_with(member, sign))
        {
            // Mermaid takes whatever has a bracket for an operation.
            lines.push(if index == 1 {
                member.replace('(', "#40;").replace(')', "#41;")
            } else {
                member
            });
        }
    }
    let operation = |line: &&str| escape(line).contains(')');
    let regular = parts.len() <= 3
        && !parts[0].is_empty()
        && parts.last().is_some_and(|last| !last.is_empty())
        && parts[1..].iter().flatten().all(|line| !line.is_empty())
        && parts.get(2).is_none_or(|operations| operations.iter().all(operation));
    if !regular {
        hints.label(name, &node.label);
    }
    if node.kind == "package" {
        hints.kind(name, &node.kind);
        hints.label(name, &node.label);
    }
    let title = if title == name { String::new() } else { format!("[\"{}\"]", escape(&title)) };
    out.line(depth, format!("class {name}{title}{}", if lines.is_empty() { "" } else { " {" }));
    lines.iter().for_each(|line| out.line(depth + 1, line));
    if !lines.is_empty() {
        out.line(depth, "}");
    }
}

fn relations<'a>(
    out: &mut Writer<'a>,
    names: &Names<'_>,
    namespaces: &FxHashSet<&str>,
    hints: &mut Hints<'a>,
) {
    let mut edges = out.attached_edges();
    let at_package = |ends: &[&Node; 2]| ends.iter().any(|node| namespaces.contains(&*node.id));
    // Edges are numbered as they are read, and the ones in comments are read last.
    edges.sort_by_key(|(_, ends)| at_package(ends));
    let mut index = 0;
    for (edge, ends) in edges {
        if ends.iter().any(|node| node.kind == "note") {
            out.notes.name("Left out edges at notes", called(&edge.label, &edge.id));
            continue;
        }
        let [tail, head] = out.marks(edge).map(|mark| match mark {
            Head::None => ["", ""],
            Head::Triangle => ["<|", "|>"],
            Head::Diamond => ["o", "o"],
            Head::SolidDiamond => ["*", "*"],
            _ => ["<", ">"],
        });
        let stroke = if out.kind(&edge.kind).line == Line::Solid { "--" } else { ".." };
        let beside = |text: &String| {
            (!text.is_empty()).then(|| format!("\"{}\"", escape_with(text, |_, sign| sign == '*')))
        };
        let words = [
            Some(names.of(&ends[0].id).to_owned()),
            beside(&edge.from_label),
            Some(format!("{}{stroke}{}", tail[0], head[1])),
            beside(&edge.to_label),
            Some(names.of(&ends[1].id).to_owned()),
            (!edge.label.is_empty()).then(|| format!(": {}", escape(&edge.label))),
        ];
        let statement = words.into_iter().flatten().collect::<Vec<_>>().join(" ");
        if edge.two_way {
            hints.kind(&format!("#{index}"), &edge.kind);
        }
        if at_package(&ends) {
            out.notes.name(
                "Mermaid draws no edge at a package, so these are only in comments",
                called(&edge.label, &edge.id),
            );
            hints.others.push(format!("hidden {statement}"));
        } else {
            out.line(1, statement);
        }
        index += 1;
    }
}
