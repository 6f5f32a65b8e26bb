//! The checks that follow edges through the whole diagram.

use super::facts::{Change, Fact, View};
use crate::diagram::Slot;
use crate::grammar::KindId;
use crate::grammar::warning::{Check, Warning};
use crate::rings::closing_edges;

/// Whether a change may alter the result of one of these checks.
pub(super) fn reads(warning: &Warning, change: &Change) -> bool {
    let is_read = |fact: Fact| match &warning.check {
        Check::Reachable { edges, .. } if fact.is_edge => edges.contains(&fact.kind()),
        Check::Reachable { entering: Some(_), .. } => true,
        Check::Reachable { sources, .. } => {
            sources.contains(&fact.kind()) || warning.subjects.contains(&fact.kind())
        }
        _ => warning.subjects.contains(&fact.kind()),
    };
    let is_regrouped = change.old.map(Fact::kind) == change.new.map(Fact::kind)
        && change.facts().all(|it| !it.is_edge);
    let minds_nesting = matches!(warning.check, Check::Reachable { entering: Some(_), .. });
    change.is_structural() && (minds_nesting || !is_regrouped) && change.facts().any(is_read)
}

/// The subjects that no source leads to, in slot order. Until there is a source, none.
pub(super) fn unreachable(view: View, warning: &Warning) -> Vec<Slot> {
    let Check::Reachable { sources, edges, entering } = &warning.check else { return Vec::new() };
    let counts = |&slot: &Slot| entering.is_none() || view.container(slot).is_none();
    let mut pending: Vec<Slot> = view.all(sources).filter(counts).collect();
    if pending.is_empty() {
        return Vec::new();
    }
    let mut reached = vec![false; view.len()];
    while let Some(node) = pending.pop() {
        if std::mem::replace(&mut reached[node as usize], true) {
            continue;
        }
        pending.extend(view.edges(node, edges, false).filter_map(|(_, head)| head));
        if let Some(entering) = entering {
            pending.extend(view.container(node));
            view.visit_contents(node, |slot| {
                pending.extend(view.is(slot, entering).then_some(slot))
            });
        }
    }
    view.all(&warning.subjects).filter(|&slot| !reached[slot as usize]).collect()
}

/// Each knot of cycles, as its nodes and then its edges (Kosaraju's algorithm).
pub(super) fn cycles(view: View, kinds: &[KindId]) -> Vec<Vec<Slot>> {
    if view.grammar.kinds[kinds[0]].undirected {
        let ends = |edge| view.fact(edge).and_then(|it| it.targets[0].zip(it.targets[1]));
        let edges = view.all(kinds).filter_map(|edge| Some((edge, ends(edge)?.into())));
        let listed = |(edge, [a, b]): (Slot, [Slot; 2])| {
            if a == b { vec![a, edge] } else { vec![a, b, edge] }
        };
        return closing_edges(view.len(), edges).map(listed).collect();
    }
    let neighbours = |node, incoming| view.edges(node, kinds, incoming).filter_map(|(_, far)| far);
    let mut seen = vec![false; view.len()];
    let (mut finished, mut path) = (Vec::new(), Vec::new());
    let tails = view.all(kinds).filter_map(|edge| view.fact(edge)?.targets[0]);
    for tail in tails {
        let mut next = Some(tail);
        loop {
            match next {
                Some(node) if !std::mem::replace(&mut seen[node as usize], true) => {
                    path.push((node, neighbours(node, false)))
                }
                Some(_) => {}
                None => finished.extend(path.pop().map(|(node, _)| node)),
            }
            let Some((_, heads)) = path.last_mut() else { break };
            next = heads.next();
        }
    }

    let mut knots: Vec<Option<Slot>> = vec![None; view.len()];
    let (mut cycles, mut nodes) = (Vec::new(), Vec::new());
    for &root in finished.iter().rev() {
        if knots[root as usize].is_some() {
            continue;
        }
        knots[root as usize] = Some(root);
        nodes.clear();
        nodes.push(root);
        let (mut edges, mut next) = (Vec::new(), 0);
        while let Some(&node) = nodes.get(next) {
            for (edge, tail) in view.edges(node, kinds, true) {
                let Some(tail) = tail else { continue };
                if knots[tail as usize].is_none() {
                    knots[tail as usize] = Some(root);
                    nodes.push(tail);
                }
                edges.extend((knots[tail as usize] == Some(root)).then_some(edge));
            }
            next += 1;
        }
        if !edges.is_empty() {
            nodes.sort();
            edges.sort();
            edges.dedup();
            cycles.push([&nodes[..], &edges].concat());
        }
    }
    cycles.sort();
    cycles
}
