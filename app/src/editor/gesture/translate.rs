//! Moving the selection, into and out of containers.

use diagrammar_core::{Edit, End, Symbol};
use diagrammar_scene::kurbo::{Line, Point, Rect, Vec2};
use diagrammar_scene::{from_canvas, to_canvas};

use super::{Editor, Gesture, Pointer, Selection, with_frame};
use crate::editor::snap::Snapper;

/// Where a move disturbs more symbols and edges than this, only an outline follows the pointer.
const MOST_LIVE: usize = 400;
/// So it does for a node with more edges than this, which reach far and are costly to paint.
const MOST_SPOKES: usize = 48;

/// A copy of a symbol, moved. Attached ends stay attached.
pub(in crate::editor) fn shifted(symbol: &Symbol, by: Vec2) -> Symbol {
    let mut symbol = symbol.clone();
    let shift = |point: &mut diagrammar_core::Point| *point = from_canvas(to_canvas(*point) + by);
    match &mut symbol {
        Symbol::Node(node) => shift(node.position.get_or_insert_default()),
        Symbol::Edge(edge) => {
            edge.waypoints.iter_mut().for_each(shift);
            for end in [&mut edge.from, &mut edge.to] {
                if let End::Loose(point) = end {
                    shift(point);
                }
            }
        }
    }
    symbol
}

/// What moves together: some symbols, all that they hold or bear, and the edges among them.
#[derive(Debug)]
pub(in crate::editor) struct Cargo {
    members: Selection,
    symbols: Vec<Symbol>,
}

impl Cargo {
    pub(in crate::editor) fn new(editor: &Editor, ids: &[String]) -> Self {
        let diagram = editor.diagram();
        let nodes = editor.with_riders(ids);
        let mut members = nodes.clone();
        for id in nodes.ids() {
            let carried = |end: &End| match end {
                End::Loose(_) => !ids.contains(id),
                end => end.node().is_some_and(|id| nodes.contains(id)),
            };
            let placed = diagram.edges_at(id).filter(|edge| {
                !edge.waypoints.is_empty() || edge.from.node().and(edge.to.node()).is_none()
            });
            placed
                .filter(|edge| carried(&edge.from) && carried(&edge.to))
                .for_each(|edge| members.add(edge.id.clone()));
        }
        let symbols = members.ids().iter().filter_map(|id| diagram.get(id)).cloned().collect();
        Self { members, symbols }
    }

    fn is_heavy(&self, editor: &Editor) -> bool {
        let (ids, diagram) = (self.members.ids(), editor.diagram());
        let edges = ids.iter().flat_map(|id| diagram.edges_at(id));
        self.symbols.len() + edges.take(MOST_LIVE).count() > MOST_LIVE
            || ids.iter().any(|id| diagram.edges_at(id).nth(MOST_SPOKES).is_some())
    }

    pub(in crate::editor) fn moved(&self, by: Vec2) -> Vec<Edit> {
        self.symbols.iter().map(|symbol| Edit::Put(shifted(symbol, by))).collect()
    }
}

#[derive(Debug)]
pub(in crate::editor) struct Translate {
    cargo: Cargo,
    roots: Vec<String>,
    origin: Point,
    frame: Rect,
    snapper: Snapper,
    /// The container under the pointer at first, and now.
    source: Option<String>,
    pub(in crate::editor) target: Option<String>,
    pub(in crate::editor) guides: Vec<Line>,
    snapping: bool,
    /// How far the outline has come, if the symbols wait for the drop.
    deferred: Option<Vec2>,
}

impl Translate {
    pub(super) fn begin(editor: &mut Editor, origin: Point, copying: bool) -> Gesture {
        if copying {
            editor.stage_duplicate(Vec2::ZERO);
        }
        let cargo = Cargo::new(editor, editor.selection.ids());
        let roots = editor.selected_roots();
        let frames = roots.iter().filter_map(|id| editor.frame(id));
        let source = editor.container_at(origin, &cargo.members);
        Gesture::Translating(Self {
            frame: frames
                .reduce(|all, one| all.union(one))
                .unwrap_or(Rect::from_points(origin, origin)),
            snapper: editor.snapper(&cargo.members),
            target: source.clone(),
            source,
            deferred: cargo.is_heavy(editor).then_some(Vec2::ZERO),
            cargo,
            roots,
            origin,
            guides: Vec::new(),
            snapping: true,
        })
    }

    pub(super) fn drag(&mut self, editor: &mut Editor, point: Point, pointer: Pointer) {
        let mut by = point - self.origin;
        let level = by.x.abs() > by.y.abs();
        self.snapping = !pointer.command;
        if self.snapping {
            by += self.snapper.shift(self.frame + by);
        }
        if pointer.shift {
            by = if level { Vec2::new(by.x, 0.0) } else { Vec2::new(0.0, by.y) };
        }
        self.guides = self.snapper.guides(self.frame + by);
        self.target = editor.container_at(point, &self.cargo.members);
        match &mut self.deferred {
            Some(deferred) => *deferred = by,
            None => _ = editor.stage(&self.cargo.moved(by)),
        }
    }

    /// Where the symbols will be, if they have not been moved yet.
    pub(in crate::editor) fn outline(&self) -> Option<Rect> {
        self.deferred.map(|by| self.frame + by)
    }

    pub(super) fn finish(self, editor: &mut Editor) {
        if let Some(by) = self.deferred {
            editor.stage(&self.cargo.moved(by));
        }
        let mut edits = Vec::new();
        for id in &self.roots {
            let (Some(node), Some(frame)) = (editor.diagram().node(id), editor.frame(id)) else {
                continue;
            };
            let alone = self.roots.len() == 1;
            let fitted = if alone && self.snapping { self.snapper.stretch(frame) } else { frame };
            let mut node = if fitted == frame { node.clone() } else { with_frame(node, fitted) };
            node.parent = if alone || self.target != self.source {
                self.target.clone()
            } else {
                editor.container_at(frame.center(), &self.cargo.members)
            };
            edits.push(Edit::put(node));
        }
        editor.stage(&edits);
        editor.stage_nesting(&self.roots);
        editor.commit();
        editor.hide_prompts();
    }
}
