//! Commands that change the selected symbols in place.

use diagrammar_core::{Edge, Edit, End, Symbol};
use diagrammar_scene::kurbo::{Rect, Vec2};
use diagrammar_scene::{from_canvas, node_size};

use super::gesture::end_mut;
use super::hit::takes_edges;
use super::{Editor, Selection};

impl Editor {
    /// Removes the selection, all that it holds, and the edges attached to those.
    pub fn delete(&mut self) {
        self.settle();
        let nodes = self.with_contents(self.selection.ids());
        let edges =
            nodes.ids().iter().flat_map(|id| self.diagram().edges_at(id)).map(|edge| &edge.id);
        let all: Selection = edges.chain(nodes.ids()).collect();
        let edits: Vec<Edit> = all.ids().iter().cloned().map(Edit::Remove).collect();
        self.apply(&edits);
    }

    /// Changes each selected edge.
    pub fn change_edges(&mut self, change: impl Fn(&mut Edge)) {
        self.settle();
        let edges = self.selection.ids().iter().filter_map(|id| self.diagram().edge(id)).cloned();
        let changed = edges.map(|mut edge| {
            change(&mut edge);
            Edit::put(edge)
        });
        let edits: Vec<Edit> = changed.collect();
        self.apply(&edits);
    }

    /// Turns each selected edge round.
    pub fn reverse(&mut self) {
        self.change_edges(|edge| {
            std::mem::swap(&mut edge.from, &mut edge.to);
            std::mem::swap(&mut edge.from_label, &mut edge.to_label);
            edge.waypoints.reverse();
        });
    }

    /// Gives the selected nodes, or the selected edges, another kind.
    pub fn change_kind(&mut self, name: &str) {
        self.settle();
        let Some(kind) = self.language().kind(name) else { return };
        let mut edits = Vec::new();
        let mut edges = Selection::default();
        for id in self.selection.ids() {
            match (self.diagram().get(id).cloned(), self.frame(id)) {
                (Some(Symbol::Edge(mut edge)), _) if kind.role.is_edge() => {
                    edge.kind = name.to_owned();
                    edits.push(Edit::put(edge));
                }
                (Some(Symbol::Node(mut node)), Some(frame)) if !kind.role.is_edge() => {
                    node.kind = name.to_owned();
                    let keeps_size = self.language().spatial_tolerance().is_some()
                        || self.diagram().children(id).next().is_some();
                    let reshaped = self.kind_of(id).is_some_and(|old| old.shape != kind.shape);
                    if keeps_size {
                        (node.width, node.height) = (Some(frame.width()), Some(frame.height()));
                    } else if reshaped {
                        (node.width, node.height) = (None, None);
                    }
                    let size = node_size(&node, self.language());
                    node.position =
                        Some(from_canvas(Rect::from_center_size(frame.center(), size).origin()));
                    edits.push(Edit::put(node));
                    self.diagram().edges_at(id).for_each(|edge| edges.add(edge.id.clone()));
                }
                _ => {}
            }
        }
        // An end at a port that the new kind lacks goes to its usual one.
        for mut edge in edges.ids().iter().filter_map(|id| self.diagram().edge(id)).cloned() {
            for end in [&mut edge.from, &mut edge.to] {
                if let End::Attached { node, port } = end
                    && self.selection.contains(node)
                {
                    port.take_if(|name| kind.ports.iter().all(|port| port.name != *name));
                }
            }
            edits.push(Edit::put(edge));
        }
        self.stage(&edits);
        self.stage_growth(&self.selected_roots());
        self.commit();
    }

    /// The different ways to attach to a node: at each port that the outline does not tell apart.
    pub fn ends_of(&self, id: &str) -> Vec<End> {
        let Some(kind) = self.kind_of(id).filter(|kind| takes_edges(kind)) else {
            return Vec::new();
        };
        let usual = [false, true].map(|head| kind.port_index(None, head));
        let ports = kind.ports.iter().enumerate();
        let named =
            ports.filter(|(index, port)| port.place.is_some() || !usual.contains(&Some(*index)));
        let mut ends: Vec<End> = named
            .map(|(_, port)| End::Attached { node: id.to_owned(), port: Some(port.name.clone()) })
            .collect();
        if ends.len() < kind.ports.len().max(1) {
            ends.insert(0, End::at(id));
        }
        ends
    }

    /// Draws an edge from the selected node, and selects it.
    pub fn connect_to(&mut self, to: End) {
        self.settle();
        let from = self.selection.only().filter(|id| self.diagram().node(id).is_some());
        if let (Some(from), Some(kind)) = (from, self.usual_kind(true)) {
            let id = self.diagram().unused_id("e");
            self.apply(&[Edit::put(Edge::new(&id, &kind.name, End::at(from), to))]);
            self.set_selection([id]);
        }
    }

    /// Attaches the head or the tail of each selected edge. Without an end, leaves it loose.
    pub fn attach(&mut self, head: bool, end: Option<End>) {
        let track =
            self.selection.only().and_then(|id| self.scene().get(id)).map(|edge| edge.track());
        let loose = match track.unwrap_or_default() {
            [tail, .., tip] if head => tip.lerp(*tail, 0.3) + Vec2::new(24.0, 24.0),
            [tail, .., tip] => tail.lerp(*tip, 0.3) + Vec2::new(24.0, 24.0),
            _ => self.camera.clear().center(),
        };
        let end = end.unwrap_or(End::Loose(from_canvas(loose)));
        self.change_edges(|edge| *end_mut(edge, head) = end.clone());
    }

    /// The containers that the selection could be moved into.
    pub fn open_containers(&self) -> Vec<String> {
        let moving = self.with_contents(self.selection.ids());
        let holds = |id: &&String| self.kind_of(id).is_some_and(|kind| kind.role.holds_nodes());
        let ids = self.diagram().nodes().map(|node| &node.id);
        ids.filter(holds).filter(|id| !moving.contains(id)).cloned().collect()
    }

    /// Moves the selected nodes into a container, or out of all.
    pub fn move_into(&mut self, parent: Option<String>) {
        self.settle();
        for id in self.selected_roots() {
            let Some(mut node) = self.diagram().node(&id).cloned() else { continue };
            node.parent.clone_from(&parent);
            let edits = self.positioned(vec![Edit::put(node)], &[]);
            self.stage(&edits);
            self.stage_growth(&[id]);
        }
        self.commit();
    }
}
