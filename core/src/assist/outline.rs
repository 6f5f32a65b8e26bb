//! A parse tree as indented text, with interchangeable parts in the order that they are drawn.

use std::fmt::Write as _;

use super::workspace::Workspace;
use crate::diagram::{Slot, Symbol};
use crate::grammar::Order;
use crate::parser::Derivation;

/// Deeper levels are numbered, or a long chain would print a square of spaces.
const MAX_INDENT: usize = 40;

/// The parse tree, with its productions' `order` clauses applied.
pub(super) fn ordered(workspace: &mut Workspace) -> Option<Derivation> {
    let mut derivation = workspace.parser.derivation()?;
    let grammar = workspace.language.grammar();
    for index in 0..derivation.nodes.len() {
        let production = derivation.nodes[index].production;
        let mut children = std::mem::take(&mut derivation.nodes[index].children);
        for order in production.iter().flat_map(|&id| &grammar.productions[id].order) {
            arrange(workspace, &derivation, order, &mut children);
        }
        derivation.nodes[index].children = children;
    }
    Some(derivation)
}

pub(super) fn outline(workspace: &mut Workspace) -> Option<String> {
    let derivation = ordered(workspace)?;
    let grammar = workspace.language.grammar();
    let mut text = String::new();
    let mut pending = vec![(0, 0)];
    while let Some((index, depth)) = pending.pop() {
        let node = &derivation.nodes[index];
        text.push_str(&"  ".repeat(MAX_INDENT.min(depth)));
        if depth > MAX_INDENT {
            let _ = write!(text, "[{depth}] ");
        }
        text.push_str(&grammar.symbols[node.symbol].name);
        if let Some(symbol) =
            node.anchor.filter(|_| node.production.is_none()).and_then(|s| workspace.diagram.at(s))
        {
            let _ = write!(text, " {:?}", symbol.id());
        }
        text.push('\n');
        pending.extend(node.children.iter().rev().map(|child| (child.1, depth + 1)));
    }
    Some(text)
}

fn arrange(
    workspace: &Workspace,
    derivation: &Derivation,
    order: &Order,
    children: &mut [(usize, usize)],
) {
    let (axis, grows) = order.towards.axis();
    let key = |&node: &usize| {
        let drawn = &derivation.nodes[node];
        let centre = drawn.anchor.and_then(|slot| centre(workspace, slot, axis)).unwrap_or(0.0);
        if grows { centre } else { -centre }
    };
    let mut places: Vec<&mut usize> = children
        .iter_mut()
        .filter(|child| order.parts.contains(&child.0))
        .map(|child| &mut child.1)
        .collect();
    let mut nodes: Vec<usize> = places.iter().map(|place| **place).collect();
    nodes.sort_by(|a, b| key(a).total_cmp(&key(b)));
    places.iter_mut().zip(nodes).for_each(|(place, node)| **place = node);
}

/// An edge is where it leads.
fn centre(workspace: &Workspace, slot: Slot, axis: usize) -> Option<f64> {
    let diagram = &workspace.diagram;
    let slot =
        if matches!(diagram.at(slot)?, Symbol::Edge(_)) { diagram.targets(slot)[1]? } else { slot };
    let rect = workspace.rect(slot)?;
    Some(rect.low[axis] + rect.size(axis) / 2.0)
}
