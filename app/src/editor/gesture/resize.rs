//! Resizing a node by a corner or a side.

use diagrammar_core::{Edit, Node, Shape};
use diagrammar_scene::kurbo::{Line, Point, Rect, Size, Vec2};
use diagrammar_scene::{from_canvas, node_size};

use super::{Editor, Gesture, Pointer};
use crate::editor::snap::{GRID, Snapper};

/// A copy of a node that fills this box.
pub(in crate::editor) fn with_frame(node: &Node, frame: Rect) -> Node {
    let (mut node, frame) = (node.clone(), frame.round());
    node.position = Some(from_canvas(frame.origin()));
    (node.width, node.height) = (Some(frame.width()), Some(frame.height()));
    node
}

#[derive(Debug)]
pub(in crate::editor) struct Resize {
    node: Node,
    frame: Rect,
    sides: Vec2,
    origin: Point,
    snapper: Snapper,
    pub(in crate::editor) guides: Vec<Line>,
}

impl Resize {
    pub(super) fn begin(editor: &Editor, id: &str, sides: Vec2, origin: Point) -> Gesture {
        let (Some(node), Some(frame)) = (editor.diagram().node(id).cloned(), editor.frame(id))
        else {
            return Gesture::Idle;
        };
        let snapper = editor.snapper(&editor.with_contents(&[id.to_owned()]));
        Gesture::Resizing(Self { node, frame, sides, origin, snapper, guides: Vec::new() })
    }

    pub(super) fn drag(&mut self, editor: &mut Editor, point: Point, pointer: Pointer) {
        let (old, sides) = (self.frame, self.sides);
        let half = Vec2::new(sides.x * old.width(), sides.y * old.height()) / 2.0;
        let corner = old.center() + half + (point - self.origin);
        let corner = if pointer.command { corner } else { self.snapper.point(corner) };
        let growth = corner - (old.center() + half);
        let mut size =
            Size::new(old.width() + growth.x * sides.x, old.height() + growth.y * sides.y);
        let round = editor.kind_of(&self.node.id).is_some_and(|kind| kind.shape == Shape::Circle);
        if pointer.shift || round {
            let scale = |side: f64, new: f64, old: f64| if side == 0.0 { 0.0 } else { new / old };
            size = old.size()
                * scale(sides.x, size.width, old.width()).max(scale(
                    sides.y,
                    size.height,
                    old.height(),
                ));
        }
        let size = Size::new(size.width.max(GRID), size.height.max(GRID));
        // The label sets a least size, and the sides that are not dragged stay where they are.
        let size = node_size(&with_frame(&self.node, size.to_rect()), editor.language());
        let x = if sides.x < 0.0 { old.x1 - size.width } else { old.x0 };
        let y = if sides.y < 0.0 { old.y1 - size.height } else { old.y0 };
        let frame = Rect::from_origin_size((x, y), size);
        self.guides = self.snapper.guides(frame);
        editor.stage(&[Edit::put(with_frame(&self.node, frame))]);
    }

    pub(super) fn finish(self, editor: &mut Editor) {
        editor.stage_nesting(&[self.node.id]);
        editor.commit();
        editor.hide_prompts();
    }
}
