//! Placing a node, by a click or by dragging out its box.

use diagrammar_core::{Edit, Node};
use diagrammar_scene::kurbo::{Point, Rect};
use diagrammar_scene::{from_canvas, node_size};

use super::{Editor, Gesture, Selection, Tool, with_frame};
use crate::editor::snap::Snapper;

/// A shorter drag is a click that slipped.
const LEAST_SIDE: f64 = 20.0;

#[derive(Debug)]
pub(in crate::editor) struct Create {
    kind: String,
    origin: Point,
    snapper: Snapper,
    pub(in crate::editor) frame: Rect,
}

impl Create {
    pub(super) fn begin(editor: &Editor, kind: String, origin: Point) -> Gesture {
        let snapper = editor.snapper(&Selection::default());
        let origin = snapper.point(origin);
        Gesture::Creating(Self { kind, origin, snapper, frame: Rect::from_points(origin, origin) })
    }

    pub(super) fn drag(&mut self, point: Point) {
        self.frame = Rect::from_points(self.origin, self.snapper.point(point));
    }

    pub(super) fn finish(self, editor: &mut Editor) {
        if self.frame.size().min_side() < LEAST_SIDE {
            return editor.place(&self.kind, self.frame.center());
        }
        let mut node =
            with_frame(&Node::new(editor.diagram().unused_id("n"), self.kind), self.frame);
        node.parent = editor.container_at(self.origin, &Selection::default());
        editor.add_node(node);
    }
}

impl Editor {
    /// A new node of this kind, snapped to about this point, in the container there.
    pub(in crate::editor) fn node_at(&self, kind: &str, centre: Point) -> Node {
        let mut node = Node::new(self.diagram().unused_id("n"), kind);
        let snapper = self.snapper(&Selection::default());
        let frame = Rect::from_center_size(centre, node_size(&node, self.language()));
        let frame = frame + snapper.shift(frame);
        node.position = Some(from_canvas(frame.origin()));
        node.parent = self.container_at(centre, &Selection::default());
        let fitted = snapper.stretch(frame);
        if fitted == frame { node } else { with_frame(&node, fitted) }
    }

    /// Adds a node of this kind at a point of the canvas, and selects it.
    pub fn place(&mut self, kind: &str, centre: Point) {
        self.settle();
        self.add_node(self.node_at(kind, centre));
    }

    /// Adds a node as the end of the step under way, and selects it.
    pub(in crate::editor) fn add_node(&mut self, node: Node) {
        let ids = [node.id.clone()];
        self.node_kind = Some(node.kind.clone());
        self.stage(&[Edit::put(node)]);
        self.stage_nesting(&ids);
        self.commit();
        self.tool = Tool::Select;
        self.set_selection(ids);
    }
}
