//! What is drawn over the diagram: the selection, handles, guides and sketches.

use diagrammar_core::{Diagram, Symbol};
use diagrammar_scene::kurbo::{BezPath, Circle, Point, Rect, Shape};
use diagrammar_scene::{Figure, Placed, Scene, node_frame};

use super::gesture::Gesture;
use super::hit::Handle;
use super::{Editor, Selection, Tool};

/// A larger selection is shown by one box.
const MOST_OUTLINES: usize = 600;

const MOST_OBSTACLES: usize = 40;

/// Paths in canvas coordinates, one for each style.
#[derive(Debug, Default)]
pub struct Overlay {
    /// Boxes around the selected nodes.
    pub selected: BezPath,
    /// Along the selected edges, and the one under the pointer.
    pub selected_edges: BezPath,
    /// The nodes at which the edge in hand may end.
    pub legal: BezPath,
    /// The node or container that a drop would land on.
    pub target: BezPath,
    /// What the fix on show would remove.
    pub removed: BezPath,
    /// What the moving box lines up with.
    pub guides: BezPath,
    /// The box being dragged out.
    pub marquee: BezPath,
    /// Corners, ends and waypoints.
    pub handles: BezPath,
    /// The dots that edges are drawn from.
    pub connectors: BezPath,
    /// The ids of symbols that a sketch stands in for.
    pub replaced: Vec<String>,
    /// Symbols that are not in the diagram yet.
    pub sketches: Vec<Figure>,
}

fn add(path: &mut BezPath, shape: impl Shape) {
    path.extend(shape.path_elements(0.1));
}

impl Editor {
    /// The figures that these symbols would have if they were put in the diagram.
    pub(super) fn sketch(&self, symbols: &[Symbol]) -> Vec<Figure> {
        let own: Selection = symbols.iter().map(Symbol::id).collect();
        let ends = symbols
            .iter()
            .filter_map(Symbol::as_edge)
            .flat_map(|edge| [edge.from.node(), edge.to.node()]);
        let mut others: Selection = ends.flatten().filter(|id| !own.contains(id)).collect();
        // A right-angled edge needs to know what stands in its way.
        let new = symbols
            .iter()
            .filter_map(Symbol::as_node)
            .map(|node| node_frame(node, self.language()));
        if let Some(area) =
            new.chain(self.bounds_of(others.ids())).reduce(|all, one| all.union(one))
        {
            let near = self.scene().nodes_within(area.inflate(120.0, 120.0)).take(MOST_OBSTACLES);
            let solid = near.filter(|node| !node.is_backdrop() && !own.contains(node.id()));
            solid.for_each(|node| others.add(node.id().to_owned()));
        }
        let all = symbols.iter().chain(others.ids().iter().filter_map(|id| self.diagram().get(id)));
        let flat = all.cloned().map(|mut symbol| {
            if let Symbol::Node(node) = &mut symbol {
                node.parent = None;
            }
            symbol
        });
        let Ok(diagram) = Diagram::from_symbols("", flat) else {
            return Vec::new();
        };
        let mut figures = Scene::new(&diagram, self.language()).figures(&diagram);
        figures.retain(|figure| own.contains(&figure.id));
        figures
    }

    fn trace(&self, path: &mut BezPath, placed: &Placed) {
        match placed.track() {
            [first, rest @ ..] => {
                path.move_to(*first);
                rest.iter().for_each(|&point| path.line_to(point));
            }
            [] => add(
                path,
                self.selection_frame(placed).to_rounded_rect(3.0 / self.camera.zoom().max(0.5)),
            ),
        }
    }

    fn trace_all<'a>(&self, path: &mut BezPath, ids: impl IntoIterator<Item = &'a str>) {
        ids.into_iter()
            .filter_map(|id| self.scene().get(id))
            .for_each(|placed| self.trace(path, placed));
    }

    /// What to draw over the diagram now.
    pub fn overlay(&self) -> Overlay {
        let mut overlay = Overlay::default();
        if let Some(preview) = self.preview() {
            self.trace_all(&mut overlay.removed, preview.removed.iter().map(String::as_str));
            overlay.replaced = preview.figures.iter().map(|figure| figure.id.clone()).collect();
            overlay.sketches.clone_from(&preview.figures);
            return overlay;
        }
        if self.selection.ids().len() > MOST_OUTLINES {
            add(&mut overlay.selected, self.bounds_of(self.selection.ids()).unwrap_or_default());
        } else {
            let hovered = self
                .hovered
                .iter()
                .filter(|id| self.diagram().edge(id).is_some() && !self.is_dragging());
            for placed in
                self.selection.ids().iter().chain(hovered).filter_map(|id| self.scene().get(id))
            {
                self.trace(
                    if placed.is_edge() {
                        &mut overlay.selected_edges
                    } else {
                        &mut overlay.selected
                    },
                    placed,
                );
            }
        }
        match &self.gesture {
            Gesture::Marquee { area, .. } => add(&mut overlay.marquee, *area),
            Gesture::Creating(state) => add(&mut overlay.marquee, state.frame),
            Gesture::Resizing(state) => {
                state.guides.iter().for_each(|&line| add(&mut overlay.guides, line))
            }
            Gesture::Translating(state) => {
                state.guides.iter().for_each(|&line| add(&mut overlay.guides, line));
                self.trace_all(&mut overlay.target, state.target.as_deref());
                state.outline().into_iter().for_each(|frame| add(&mut overlay.marquee, frame));
            }
            Gesture::Connecting(state) => {
                let end = if state.head { &state.edge.to } else { &state.edge.from };
                self.trace_all(&mut overlay.legal, state.legal.iter().map(String::as_str));
                self.trace_all(&mut overlay.target, end.node());
                overlay.sketches = self.sketch(&[state.edge.clone().into()]);
                overlay.replaced = vec![state.edge.id.clone()];
                overlay.selected_edges.truncate(0);
            }
            Gesture::Bending(_) => {}
            _ => {
                self.draw_handles(&mut overlay);
                self.draw_tool(&mut overlay);
            }
        }
        overlay
    }

    fn draw_handles(&self, overlay: &mut Overlay) {
        let radius = if self.pointers.touch { 6.0 } else { 4.0 } / self.camera.zoom();
        for (_, handle, at) in self.handles() {
            match handle {
                Handle::Resize(_) => add(
                    &mut overlay.handles,
                    Rect::from_center_size(at, (radius * 1.8, radius * 1.8)),
                ),
                Handle::Connector(..) => add(&mut overlay.connectors, Circle::new(at, radius)),
                _ => add(&mut overlay.handles, Circle::new(at, radius * 1.2)),
            }
        }
    }

    /// Shows what a click with the tool in hand would draw, or draw from.
    fn draw_tool(&self, overlay: &mut Overlay) {
        let (Tool::Draw(name), Some(at)) = (&self.tool, self.pointers.hover) else { return };
        let point: Point = self.camera.to_canvas(at);
        if self.language().kind(name).is_some_and(|kind| kind.role.is_edge()) {
            let end = self.end_at(point, false, None);
            self.trace_all(&mut overlay.target, end.as_ref().and_then(|end| end.node()));
        } else {
            let node = self.node_at(name, point);
            self.trace_all(&mut overlay.target, node.parent.as_deref());
            overlay.sketches = self.sketch(&[node.into()]);
        }
    }
}
