//! Growing containers around what they hold.

use std::collections::BTreeSet;

use diagrammar_core::{Diagram, Edit, Language, Node};
use kurbo::Rect;
use rustc_hash::FxHashMap;

use crate::geometry::from_canvas;
use crate::node::{self, header_height, node_frame};

const MARGIN: f64 = 12.0;

/// The edits that make the containers around these nodes large enough to hold them.
/// Nothing shrinks, and nothing grows where the verdict depends on where boxes are.
pub fn grow_containers<'a>(
    diagram: &Diagram,
    language: &Language,
    ids: impl IntoIterator<Item = &'a str>,
) -> Vec<Edit> {
    if language.spatial_tolerance().is_some() {
        return Vec::new();
    }
    let parent_of = |node: &Node| diagram.node(node.parent.as_deref()?);
    let depth =
        |node: &Node| std::iter::successors(parent_of(node), |node| parent_of(node)).count();
    let nodes = ids.into_iter().filter_map(|id| diagram.node(id));
    // Deepest first, so that a container has its final size before its own parent is grown.
    let mut pending: BTreeSet<(usize, &str)> = nodes.map(|node| (depth(node), &*node.id)).collect();
    let mut grown: FxHashMap<&str, Node> = FxHashMap::default();
    let mut order = Vec::new();
    while let Some((depth, id)) = pending.pop_last() {
        let Some(child) = grown.get(id).or(diagram.node(id)) else { continue };
        let (Some(stored), Some(kind)) = (parent_of(child), language.kind(&child.kind)) else {
            continue;
        };
        let parent = grown.get(&*stored.id).unwrap_or(stored);
        let inner = node::bounds(child, kind, node_frame(child, language));
        let top = inner.y0 - header_height(parent, language).max(MARGIN);
        let frame = node_frame(parent, language);
        let needed = frame.union(Rect { y0: top, ..inner.inflate(MARGIN, MARGIN) });
        if needed != frame {
            let needed = needed.expand();
            let mut parent = parent.clone();
            parent.position = Some(from_canvas(needed.origin()));
            (parent.width, parent.height) = (Some(needed.width()), Some(needed.height()));
            if grown.insert(&stored.id, parent).is_none() {
                order.push(&*stored.id);
            }
            pending.insert((depth - 1, &stored.id));
        }
    }
    order.into_iter().filter_map(|id| grown.remove(id)).map(Edit::put).collect()
}
