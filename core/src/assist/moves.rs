//! The edits of the repairs that move nodes.

use std::collections::BTreeSet;

use super::addition::{beside, place};
use super::workspace::Workspace;
use crate::diagram::{Edit, Point, Slot};
use crate::grammar::{Alignment, Meaning, RelationId, Side};
use crate::parser::Rect;

/// Shifts nodes and all that they hold, and gives the outermost a new parent.
fn shift(workspace: &Workspace, slots: &[Slot], by: [f64; 2], parent: Option<&str>) -> Vec<Edit> {
    let mut pending: Vec<(Slot, bool)> = slots.iter().map(|&slot| (slot, true)).collect();
    let (input, mut seen) = (workspace.parser.input(), BTreeSet::new());
    let mut edits = Vec::new();
    while let Some((slot, is_outermost)) = pending.pop() {
        let Some(mut node) = workspace.node(slot).filter(|_| seen.insert(slot)).cloned() else {
            continue;
        };
        node.position = node.position.map(|Point { x, y }| Point { x: x + by[0], y: y + by[1] });
        if is_outermost {
            node.parent = parent.map(str::to_owned);
        }
        edits.push(Edit::put(node));
        let held = workspace
            .diagram
            .referrers(slot)
            .iter()
            .chain(input.children(slot))
            .chain(input.riders(slot));
        pending.extend(held.map(|&child| (child, false)).filter(|_| by != [0.0; 2]));
    }
    edits
}

/// The node is also moved to where it is seen to be inside its new container, or outside its old.
pub(super) fn move_into(
    workspace: &Workspace,
    slot: Slot,
    container: Option<Slot>,
) -> Option<Vec<Edit>> {
    const MARGIN: f64 = 32.0;
    let input = workspace.parser.input();
    let left = input.ancestors(slot).take_while(|&ancestor| Some(ancestor) != container).last();
    let by = workspace
        .rect(slot)
        .filter(|_| workspace.language.spatial_tolerance().is_none())
        .and_then(|rect| {
            let is_outwards =
                container.is_none_or(|container| input.ancestors(slot).any(|s| s == container));
            let corner = match left.filter(|_| is_outwards) {
                Some(left) => [workspace.rect(left)?.high[0] + MARGIN, rect.low[1]],
                None => {
                    let outer = workspace.rect(container?)?;
                    let held = input
                        .children(container?)
                        .iter()
                        .filter_map(|&child| workspace.rect(child));
                    [
                        outer.low[0] + MARGIN,
                        held.map(|child| child.high[1]).fold(outer.low[1], f64::max) + MARGIN,
                    ]
                }
            };
            Some([corner[0] - rect.low[0], corner[1] - rect.low[1]])
        });
    let parent =
        container.and_then(|container| workspace.node(container)).map(|node| node.id.as_str());
    Some(shift(workspace, &[slot], by.unwrap_or([0.0; 2]), parent))
}

pub(super) fn snap(
    workspace: &Workspace,
    boxes: &[Slot],
    anchor: Slot,
    side: Side,
) -> Option<Vec<Edit>> {
    let rect = workspace.rect(boxes[0])?;
    let target = beside(workspace.rect(anchor)?, side, [rect.size(0), rect.size(1)], false);
    let by = [0, 1].map(|axis| target.low[axis] - rect.low[axis]);
    Some(shift(workspace, boxes, by, workspace.node(anchor)?.parent.as_deref()))
}

/// The box, moved across an axis to line up with another, and resized if one line is not enough.
pub(super) fn lined_up(mut rect: Rect, anchor: Rect, cross: usize, aligned: Alignment) -> Rect {
    let mut lines = (0..3).filter(|&line| aligned.lines()[line]);
    match (lines.next(), lines.next()) {
        (Some(line), None) => {
            let by = anchor.lines(cross)[line] - rect.lines(cross)[line];
            rect.low[cross] += by;
            rect.high[cross] += by;
        }
        (Some(_), _) => {
            (rect.low[cross], rect.high[cross]) = (anchor.low[cross], anchor.high[cross])
        }
        _ => {}
    }
    rect
}

pub(super) fn fit(
    workspace: &Workspace,
    slot: Slot,
    anchor: Slot,
    relation: RelationId,
) -> Option<Vec<Edit>> {
    let shape = &workspace.kind(anchor)?.shape;
    let (rect, anchor) = (workspace.rect(slot)?, workspace.rect(anchor)?);
    let target = match *workspace.language.grammar().meaning(relation) {
        Meaning::Next { side, aligned, .. } => lined_up(rect, anchor, 1 - side.axis().0, aligned),
        _ => Rect::around(anchor.foot(shape, rect.centre()), [rect.size(0), rect.size(1)]),
    };
    let mut node = workspace.node(slot)?.clone();
    let by = [0, 1].map(|axis| target.low[axis] - rect.low[axis]);
    let mut edits = shift(workspace, &[slot], by, node.parent.as_deref());
    place(&mut node, target);
    edits[0] = Edit::put(node);
    Some(edits)
}

pub(super) fn close_up(
    workspace: &Workspace,
    container: Option<Slot>,
    side: Side,
) -> Option<Vec<Edit>> {
    let input = workspace.parser.input();
    let siblings = input.symbols().filter(|&slot| input.container(slot) == container);
    let mut boxes: Vec<(Slot, Rect)> =
        siblings.filter_map(|slot| Some((slot, workspace.rect(slot)?))).collect();
    let axis = side.axis().0;
    // A table is not to be strung out into one row.
    let across = [Side::Down, Side::Right][axis];
    if boxes
        .iter()
        .filter(|it| {
            input.next(it.0, across, true).chain(input.next(it.0, across, false)).next().is_some()
        })
        .nth(1)
        .is_some()
    {
        return None;
    }
    boxes.sort_by(|a, b| a.1.low[axis].total_cmp(&b.1.low[axis]));
    let parent =
        container.and_then(|container| workspace.node(container)).map(|node| node.id.as_str());
    let mut last = boxes.first()?.1;
    let mut edits = Vec::new();
    for &(slot, rect) in &boxes[1..] {
        last = beside(last, side, [rect.size(0), rect.size(1)], false);
        if last != rect {
            edits.extend(shift(
                workspace,
                &[slot],
                [0, 1].map(|axis| last.low[axis] - rect.low[axis]),
                parent,
            ));
        }
    }
    Some(edits)
}
