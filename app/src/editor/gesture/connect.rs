//! Drawing an edge, or taking one of its ends elsewhere.

use diagrammar_core::{Edge, Edit, End, Symbol};
use diagrammar_scene::from_canvas;
use diagrammar_scene::kurbo::Point;

use super::{Editor, Gesture, Tool};
use crate::editor::hit::takes_edges;
use crate::messages::advice::Question;

/// The nearest so many nodes are tried as targets.
const MOST_TARGETS: usize = 200;
/// So many at a time, so that the nearest light up first and a drop waits for few.
const TARGETS_AT_ONCE: usize = 16;

pub(in crate::editor) fn end_mut(edge: &mut Edge, head: bool) -> &mut End {
    if head { &mut edge.to } else { &mut edge.from }
}

/// The edge is only a sketch until it is dropped, so the colours do not flicker on the way.
#[derive(Debug)]
pub(in crate::editor) struct Connect {
    pub(in crate::editor) edge: Edge,
    /// Whether it is the head that follows the pointer.
    pub(in crate::editor) head: bool,
    origin: Point,
    /// Whether the pointer has gone far enough to mean it.
    travelled: bool,
    untried: Vec<String>,
    /// The nodes at which the grammar allows it to end.
    pub(in crate::editor) legal: Vec<String>,
}

impl Connect {
    fn begin(editor: &Editor, edge: Edge, head: bool, origin: Point) -> Gesture {
        let nodes = editor.scene().nodes_within(editor.camera.visible()).take(10 * MOST_TARGETS);
        let open = nodes.filter(|node| editor.kind_of(node.id()).is_some_and(takes_edges));
        let mut near: Vec<(u64, &str)> =
            open.map(|node| (node.distance(origin) as u64, node.id())).collect();
        near.sort_unstable();
        let untried =
            near.into_iter().take(MOST_TARGETS).rev().map(|(_, id)| id.to_owned()).collect();
        Gesture::Connecting(Box::new(Self {
            edge,
            head,
            origin,
            travelled: false,
            untried,
            legal: Vec::new(),
        }))
    }

    fn new_edge(editor: &Editor, kind: &str, from: End, origin: Point) -> Gesture {
        let edge =
            Edge::new(editor.diagram().unused_id("e"), kind, from, End::Loose(from_canvas(origin)));
        Self::begin(editor, edge, true, origin)
    }

    pub(super) fn from_point(editor: &Editor, kind: &str, origin: Point) -> Gesture {
        let from = editor.end_at(origin, false, None).unwrap_or(End::Loose(from_canvas(origin)));
        Self::new_edge(editor, kind, from, origin)
    }

    pub(super) fn from_end(editor: &Editor, from: End, origin: Point) -> Gesture {
        let kind = editor.usual_kind(true);
        kind.map_or(Gesture::Idle, |kind| Self::new_edge(editor, &kind.name, from, origin))
    }

    pub(super) fn again(editor: &Editor, id: &str, head: bool, origin: Point) -> Gesture {
        let edge = editor.diagram().edge(id).cloned();
        edge.map_or(Gesture::Idle, |edge| Self::begin(editor, edge, head, origin))
    }

    pub(super) fn drag(&mut self, editor: &Editor, point: Point) {
        self.travelled |= point.distance(self.origin) > 1.5 * editor.reach();
        let other = end_mut(&mut self.edge, !self.head).node();
        let end = editor.end_at(point, self.head, other).filter(|_| self.travelled);
        *end_mut(&mut self.edge, self.head) = end.unwrap_or(End::Loose(from_canvas(point)));
    }

    /// The edge as it would be at each of the next few nodes, unless none is left.
    pub(in crate::editor) fn question(&self, editor: &Editor) -> Option<Question> {
        let next = self.untried.iter().rev().take(TARGETS_AT_ONCE);
        let edges = next.flat_map(|id| editor.ends_of(id)).map(|end| {
            let mut edge = self.edge.clone();
            *end_mut(&mut edge, self.head) = end;
            Edit::put(edge)
        });
        (!self.untried.is_empty()).then(|| Question::Targets(edges.collect()))
    }

    /// Takes the answer to [`Self::question`].
    pub(in crate::editor) fn take_targets(&mut self, edges: &[Edit], allowed: &[bool]) {
        self.untried.truncate(self.untried.len().saturating_sub(TARGETS_AT_ONCE));
        for (edit, _) in edges.iter().zip(allowed).filter(|(_, allowed)| **allowed) {
            if let Edit::Put(Symbol::Edge(edge)) = edit {
                let end = if self.head { &edge.to } else { &edge.from };
                self.legal.extend(end.node().map(str::to_owned));
            }
        }
        self.legal.dedup();
    }

    pub(super) fn finish(self: Box<Self>, editor: &mut Editor) {
        if !self.travelled {
            return;
        }
        let Self { edge, head, .. } = *self;
        editor.tool = Tool::Select;
        let id = edge.id.clone();
        let is_new = editor.diagram().get(&id).is_none();
        if is_new && head && edge.from.node().is_some() && edge.to.node().is_none() {
            editor.offer_at_end(edge, true);
        } else {
            editor.stage(&[Edit::put(edge)]);
            editor.commit();
        }
        editor.set_selection([id]);
    }
}
