//! Placing nodes.

use diagrammar_core::{Diagram, Node, Role};
use kurbo::Rect;
use rustc_hash::FxHashSet;

use super::{Part, Placed, Scene};
use crate::node;

/// Containers are painted by depth below this layer.
const LEAF_LAYER: u32 = 1 << 30;

/// What edges must know of an update to the nodes.
#[derive(Default)]
pub(super) struct Moved {
    pub(super) ids: Vec<String>,
    /// Where obstacles came or went.
    pub(super) areas: Vec<Rect>,
}

impl Scene {
    pub(super) fn place_node(&self, diagram: &Diagram, node: &Node, slot: u32) -> Option<Placed> {
        let kind = self.language.kind(&node.kind)?;
        let frame = node::node_frame(node, &self.language);
        let bounds = node::bounds(node, kind, frame);
        let parent_of = |node: &Node| diagram.node(node.parent.as_deref()?);
        let depth = std::iter::successors(parent_of(node), |node| parent_of(node)).count() as u32;
        let holds = diagram.children(&node.id).next().is_some();
        let obstacle = !holds && kind.role != Role::Frame;
        let layer = match self.language.spatial_tolerance() {
            // Boxes may lie in each other by position alone: the smaller goes on top.
            Some(_) => LEAF_LAYER - (frame.area() as u32).min(LEAF_LAYER),
            None if obstacle => LEAF_LAYER,
            None => depth,
        };
        let parent = node.parent.as_ref().and_then(|id| self.slots.get(id).copied());
        let part = Part::Node { parent, depth, holds, obstacle };
        let (id, stamp) = (node.id.clone(), self.stamp);
        Some(Placed { id, frame, bounds, reach: bounds, layer, slot, stamp, part })
    }

    pub(super) fn update_nodes(&mut self, diagram: &Diagram, changed: &[&str]) -> Moved {
        let mut pending: Vec<String> = Vec::new();
        let mut replaced_edges = Vec::new();
        for &id in changed {
            let old = self.get(id).map(|placed| (placed.slot, placed.is_edge()));
            if diagram.node(id).is_some() {
                self.reserve(id);
                replaced_edges.extend(old.filter(|old| old.1).map(|(slot, _)| (slot, None)));
            } else if old.is_none_or(|(_, is_edge)| is_edge) {
                continue;
            }
            pending.push(id.to_owned());
        }
        for (slot, _) in &replaced_edges {
            self.leave_bundle(*slot);
        }
        self.store(replaced_edges, true);

        let mut seen = FxHashSet::default();
        let mut places = Vec::new();
        let mut moved = Moved::default();
        while let Some(id) = pending.pop() {
            let slot = self.reserve(&id);
            if !seen.insert(slot) {
                continue;
            }
            let new = diagram.node(&id).and_then(|node| self.place_node(diagram, node, slot));
            let versions = [self.at(slot), new.as_ref()];
            let [before, after] = versions.map(|placed| match placed?.part {
                Part::Node { parent, depth, .. } => Some((parent, depth)),
                Part::Edge { .. } => None,
            });
            if before != after {
                // A container's label and layer depend on what it holds and on what holds it.
                let parents =
                    [before, after].into_iter().filter_map(|nesting| self.at(nesting?.0?));
                pending.extend(parents.map(|parent| parent.id.clone()));
                pending.extend(diagram.children(&id).map(|child| child.id.clone()));
            }
            let [before, after] = versions
                .map(|placed| placed.filter(|node| !node.is_backdrop()).map(Placed::bounds));
            if before != after {
                moved.areas.extend(before.into_iter().chain(after));
            }
            moved.ids.push(id);
            places.push((slot, new));
        }
        self.store(places, false);
        moved
    }
}
