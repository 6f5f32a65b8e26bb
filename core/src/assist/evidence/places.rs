//! What positions say.

use super::{Clue, Doubt};
use crate::assist::workspace::Workspace;
use crate::diagram::{Edge, End, Slot};
use crate::parser::Rect;

/// Centres this near to one line are aligned.
const ALIGNED: f64 = 4.0;
/// A loose end this near to a node is right beside it.
const BESIDE: f64 = 24.0;

pub(super) fn gap_between(a: Rect, b: Rect) -> f64 {
    let gap = |axis: usize| (a.low[axis] - b.high[axis]).max(b.low[axis] - a.high[axis]).max(0.0);
    gap(0).hypot(gap(1))
}

pub(in crate::assist) fn gap_to(point: [f64; 2], rect: Rect) -> f64 {
    gap_between(Rect { low: point, high: point }, rect)
}

/// Whether the head lies before the tail along an axis, level with it or after it.
pub(super) fn bearing(tail: Rect, head: Rect, axis: usize) -> usize {
    usize::from(head.high[axis] > tail.low[axis]) + usize::from(head.low[axis] >= tail.high[axis])
}

pub(super) fn are_aligned(a: Rect, b: Rect) -> bool {
    (0..2).any(|axis| (a.centre()[axis] - b.centre()[axis]).abs() < ALIGNED)
}

fn loose_point(edge: &Edge, end: usize) -> Option<[f64; 2]> {
    match [&edge.from, &edge.to][end] {
        End::Loose(point) => Some([point.x, point.y]),
        End::Attached { .. } => None,
    }
}

/// The distance to a node, or to the rim of one that holds others.
fn reach(workspace: &Workspace, point: [f64; 2], node: Slot) -> Option<f64> {
    let rect = workspace.rect(node)?;
    let depth = |axis: usize| (point[axis] - rect.low[axis]).min(rect.high[axis] - point[axis]);
    let is_hollow = !workspace.parser.input().children(node).is_empty();
    Some(gap_to(point, rect).max(if is_hollow { depth(0).min(depth(1)) } else { 0.0 }))
}

/// How far a loose end is from a node, and how well its edge points there.
pub(super) fn of_loose_end(workspace: &Workspace, edge: &Edge, end: usize, node: Slot) -> Doubt {
    let mut doubt = Doubt::default();
    let Some((point, rect)) = loose_point(edge, end).zip(workspace.rect(node)) else {
        return doubt;
    };
    let gap = reach(workspace, point, node).unwrap_or_default();
    doubt.add(Clue::Gap, ((gap + 8.0) / (BESIDE + 8.0)).ln());

    let bend = [edge.waypoints.first(), edge.waypoints.last()][end].map(|it| [it.x, it.y]);
    let other = [&edge.to, &edge.from][end].node().and_then(|id| workspace.diagram.slot(id));
    if let Some(before) = bend.or_else(|| Some(workspace.rect(other?)?.centre())) {
        let angle = |from: [f64; 2], to: [f64; 2]| (to[1] - from[1]).atan2(to[0] - from[0]);
        doubt.add(Clue::Askew, 1.0 - (angle(before, point) - angle(point, rect.centre())).cos());
    }
    doubt
}

/// Whether a loose end is right beside this node, with no other nearly as close.
pub(in crate::assist) fn is_beyond_doubt(
    workspace: &Workspace,
    edge: Slot,
    end: usize,
    node: Slot,
) -> bool {
    let Some(point) = workspace.edge(edge).and_then(|edge| loose_point(edge, end)) else {
        return false;
    };
    let Some(gap) = reach(workspace, point, node).filter(|&gap| gap <= BESIDE) else {
        return false;
    };
    let mut others = workspace.parser.input().symbols().filter(|&other| other != node);
    workspace.diagram.targets(edge)[1 - end] != Some(node)
        && others.all(|other| reach(workspace, point, other).is_none_or(|it| it > 2.0 * gap + 8.0))
}
