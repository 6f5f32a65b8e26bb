//! Copying, pasting and duplicating.

use diagrammar_core::{Diagram, Edit, End, Symbol};
use diagrammar_scene::kurbo::{Point, Vec2};
use diagrammar_scene::{Scene, from_canvas};
use rustc_hash::FxHashMap;

use super::gesture::{end_mut, shifted};
use super::{Editor, GRID, Selection};

const STEP: Vec2 = Vec2::new(3.0 * GRID, 3.0 * GRID);

impl Editor {
    /// The selection as a diagram of its own, with what it holds and the edges among it.
    pub fn copy(&self) -> Option<Diagram> {
        let whole = self.diagram();
        let chosen = self.with_contents(self.selection.ids());
        let inside = |end: &End| end.node().is_some_and(|id| chosen.contains(id));
        let nodes =
            whole.nodes().filter(|node| chosen.contains(&node.id)).cloned().map(|mut node| {
                node.parent.take_if(|parent| !chosen.contains(parent));
                Symbol::Node(node)
            });
        let edges = whole
            .edges()
            .filter(|edge| chosen.contains(&edge.id) || inside(&edge.from) && inside(&edge.to));
        let edges = edges.cloned().filter_map(|mut edge| {
            let track = self.scene().get(&edge.id)?.track();
            for (head, at) in [(false, track.first()?), (true, track.last()?)] {
                let end = end_mut(&mut edge, head);
                if !inside(end) {
                    *end = End::Loose(from_canvas(*at));
                }
            }
            Some(Symbol::Edge(edge))
        });
        let mut part = Diagram::from_symbols(whole.language(), nodes.chain(edges)).ok()?;
        part.set_language(whole.language(), whole.definition().map(str::to_owned));
        (!part.is_empty()).then_some(part)
    }

    /// Whether this diagram's symbols can join the open one as they are.
    pub fn can_paste(&self, part: &Diagram) -> bool {
        let known = |name: &str, edge: bool| {
            self.language().kind(name).is_some_and(|kind| kind.role.is_edge() == edge)
        };
        part.nodes().all(|node| node.position.is_some() && known(&node.kind, false))
            && part.edges().all(|edge| known(&edge.kind, true))
    }

    /// Adds a diagram's symbols under new ids, at the pointer or else in view, and selects them.
    pub fn paste(&mut self, part: &Diagram) {
        self.settle();
        let scene = Scene::new(part, self.language());
        let Some(bounds) = scene.node_bounds().or_else(|| scene.bounds()) else { return };
        let clear = self.camera.clear();
        let usual = if clear.overlaps(bounds) { bounds.center() } else { clear.center() };
        let target = self.pointers.hover.map_or(usual, |at| self.camera.to_canvas(at));
        let mut by = ((target - bounds.center()) / GRID).round() * GRID;
        // Pasting again and again must not stack copies out of sight.
        if let Some(first) = scene.all().find(|placed| !placed.is_edge()).map(|node| node.frame()) {
            let hides = |by: Vec2| {
                self.scene()
                    .nodes_within(first + by)
                    .any(|node| node.frame().origin().distance(first.origin() + by) < 2.0 * GRID)
            };
            while hides(by) {
                by += STEP;
            }
        }
        self.stage_copy(part, by, |editor, centre| {
            let frame = editor.container_at(centre, &Selection::default());
            frame.filter(|id| editor.scene().get(id).is_some_and(|node| node.is_backdrop()))
        });
        self.stage_growth(&self.selected_roots());
        self.commit();
    }

    /// Adds a copy of the selection beside it, and selects that.
    pub fn duplicate(&mut self) {
        self.settle();
        self.stage_duplicate(STEP);
        self.stage_growth(&self.selected_roots());
        self.commit();
    }

    pub(super) fn stage_duplicate(&mut self, by: Vec2) {
        let Some(part) = self.copy() else { return };
        let originals = self.with_contents(self.selection.ids());
        self.stage_copy(&part, by, |editor, centre| editor.container_at(centre - by, &originals));
    }

    /// `parent` gives the container for a top-level node with this centre.
    fn stage_copy(
        &mut self,
        part: &Diagram,
        by: Vec2,
        parent: impl Fn(&Self, Point) -> Option<String>,
    ) {
        let nodes = part.nodes().cloned().map(Symbol::Node);
        let symbols: Vec<Symbol> = nodes.chain(part.edges().cloned().map(Symbol::Edge)).collect();
        // One stem that was never used makes every id built on it new.
        let stem = self.diagram().unused_id("c");
        let fresh =
            (0..).map(|number| if number == 0 { stem.clone() } else { format!("{stem}-{number}") });
        let fresh = fresh.filter(|id| self.diagram().get(id).is_none());
        let names: FxHashMap<&str, String> = symbols.iter().map(Symbol::id).zip(fresh).collect();
        let rename = |id: &mut String| *id = names.get(id.as_str()).cloned().unwrap_or_default();
        let mut selected = Vec::new();
        let mut edits = Vec::new();
        for symbol in &symbols {
            let mut copy = shifted(symbol, by);
            match &mut copy {
                Symbol::Node(node) => {
                    rename(&mut node.id);
                    if let Some(parent) = &mut node.parent {
                        rename(parent);
                    } else {
                        node.parent = parent(
                            self,
                            diagrammar_scene::node_frame(node, self.language()).center(),
                        );
                        selected.push(node.id.clone());
                    }
                }
                Symbol::Edge(edge) => {
                    rename(&mut edge.id);
                    for end in [&mut edge.from, &mut edge.to] {
                        if let End::Attached { node, .. } = end {
                            rename(node);
                        }
                    }
                    selected.push(edge.id.clone());
                }
            }
            edits.push(Edit::Put(copy));
        }
        if self.stage(&edits) {
            self.set_selection(selected);
            self.hide_prompts();
        }
    }
}
