//! Dragging an edge's waypoints and its label.

use diagrammar_core::{Edge, Edit, Route};
use diagrammar_scene::kurbo::{Line, ParamCurveNearest, Point};
use diagrammar_scene::{from_canvas, to_canvas};

use super::{Editor, Gesture, Pointer, Selection};
use crate::editor::snap::Snapper;

#[derive(Debug)]
pub(in crate::editor) struct Bend {
    edge: Edge,
    part: Part,
}

#[derive(Debug)]
enum Part {
    Waypoint(usize, Snapper),
    /// Where the label was picked up.
    Label(Point),
}

/// How far along a polyline the point nearest to this one lies, counted in its segments.
fn progress(track: &[Point], point: Point) -> f64 {
    let nearest = track.windows(2).map(|pair| Line::new(pair[0], pair[1]).nearest(point, 0.1));
    let best = nearest.enumerate().min_by(|a, b| a.1.distance_sq.total_cmp(&b.1.distance_sq));
    best.map_or(0.0, |(index, nearest)| index as f64 + nearest.t)
}

impl Bend {
    fn begin(editor: &mut Editor, id: &str, part: Part) -> Option<Self> {
        editor.set_selection([id.to_owned()]);
        Some(Self { edge: editor.diagram().edge(id)?.clone(), part })
    }

    pub(super) fn label(editor: &mut Editor, id: &str, origin: Point) -> Gesture {
        Self::begin(editor, id, Part::Label(origin)).map_or(Gesture::Idle, Gesture::Bending)
    }

    pub(super) fn waypoint(editor: &mut Editor, id: &str, index: usize) -> Gesture {
        let part = Part::Waypoint(index, editor.snapper(&Selection::default()));
        Self::begin(editor, id, part).map_or(Gesture::Idle, Gesture::Bending)
    }

    pub(super) fn new_waypoint(editor: &mut Editor, id: &str, origin: Point) -> Gesture {
        let (Some(edge), Some(placed)) = (editor.diagram().edge(id), editor.scene().get(id)) else {
            return Gesture::Idle;
        };
        let here = progress(placed.track(), origin);
        let index = edge
            .waypoints
            .iter()
            .take_while(|&&at| progress(placed.track(), to_canvas(at)) < here)
            .count();
        let mut gesture = Self::waypoint(editor, id, index);
        if let Gesture::Bending(bend) = &mut gesture {
            bend.edge.waypoints.insert(index, from_canvas(origin));
        }
        gesture
    }

    pub(super) fn drag(&mut self, editor: &mut Editor, point: Point, pointer: Pointer) {
        let mut edge = self.edge.clone();
        match &self.part {
            Part::Label(origin) => {
                let offset = to_canvas(edge.label_offset.unwrap_or_default()) + (point - *origin);
                let moved = offset.to_vec2().length() > editor.reach();
                edge.label_offset = moved.then(|| from_canvas(offset));
            }
            &Part::Waypoint(index, ref snapper) if index < edge.waypoints.len() => {
                if !pointer.command && self.is_needless(editor, index, point) {
                    edge.waypoints.remove(index);
                } else {
                    edge.waypoints[index] =
                        from_canvas(if pointer.command { point } else { snapper.point(point) });
                }
            }
            Part::Waypoint(..) => {}
        }
        editor.stage(&[Edit::put(edge)]);
    }

    /// Whether a waypoint here would lie on the straight line between its neighbours.
    fn is_needless(&self, editor: &Editor, index: usize, point: Point) -> bool {
        let edge = &self.edge;
        let neighbour = |index: Option<usize>, end: &diagrammar_core::End| {
            let waypoint =
                index.and_then(|index| edge.waypoints.get(index)).copied().map(to_canvas);
            waypoint.or_else(|| Some(editor.frame(end.node()?)?.center()))
        };
        let route = edge.route.or(editor.kind_of(&edge.id).map(|kind| kind.route));
        match (neighbour(index.checked_sub(1), &edge.from), neighbour(Some(index + 1), &edge.to)) {
            (Some(before), Some(after))
                if route != Some(Route::Orthogonal)
                    || before.x == after.x
                    || before.y == after.y =>
            {
                Line::new(before, after).nearest(point, 0.1).distance_sq.sqrt() < editor.reach()
            }
            _ => false,
        }
    }
}
