//! What lies under a point.

use diagrammar_core::{End, Kind, PortFlow, Role};
use diagrammar_scene::kurbo::{Point, Rect, Vec2};
use diagrammar_scene::{Placed, header_height, port_point, to_canvas};

use super::{Editor, Selection, Tool};

/// How far outside its node a connector stands, on screen.
const CONNECTOR_GAP: f64 = 16.0;
/// Below this zoom, handles would crowd out what they belong to.
const LEAST_HANDLE_ZOOM: f64 = 0.25;

/// A small control on a symbol.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Handle {
    /// Resizes a node. Each part of the vector is -1, 0 or 1.
    Resize(Vec2),
    /// Draws an edge out of a node, in this direction.
    Connector(End, Vec2),
    /// The head of an edge, or its tail.
    End {
        head: bool,
    },
    Waypoint(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Hit {
    Handle(String, Handle),
    Ghost(usize),
    Node(String),
    Edge(String),
    EdgeLabel(String),
    Canvas,
}

impl Hit {
    pub(super) fn symbol(&self) -> Option<&str> {
        match self {
            Self::Handle(id, _) | Self::Node(id) | Self::Edge(id) | Self::EdgeLabel(id) => Some(id),
            Self::Ghost(_) | Self::Canvas => None,
        }
    }
}

fn around(point: Point, reach: f64) -> Rect {
    Rect::from_center_size(point, (2.0 * reach, 2.0 * reach))
}

pub(super) fn takes_edges(kind: &Kind) -> bool {
    matches!(kind.role, Role::Node | Role::Container)
}

impl Editor {
    /// How far from a thing the pointer may be, on the canvas.
    pub(super) fn reach(&self) -> f64 {
        (if self.pointers.touch { 13.0 } else { 7.0 }) / self.camera.zoom()
    }

    /// The handles on show, each with its symbol and its place.
    pub(super) fn handles(&self) -> Vec<(&str, Handle, Point)> {
        let mut handles = Vec::new();
        if self.tool != Tool::Select
            || self.editing.is_some()
            || self.camera.zoom() < LEAST_HANDLE_ZOOM
        {
            return handles;
        }
        let selected = self.selection.only();
        if let Some((id, placed)) = selected.and_then(|id| Some((id, self.scene().get(id)?))) {
            if let (Some(edge), [tail, .., head]) = (self.diagram().edge(id), placed.track()) {
                handles.push((id, Handle::End { head: true }, *head));
                handles.push((id, Handle::End { head: false }, *tail));
                let bends = edge.waypoints.iter().enumerate();
                handles
                    .extend(bends.map(|(index, &at)| (id, Handle::Waypoint(index), to_canvas(at))));
            } else {
                let frame = self.selection_frame(placed);
                for (x, y) in [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)] {
                    let at =
                        frame.center() + Vec2::new(x * frame.width(), y * frame.height()) / 2.0;
                    handles.push((id, Handle::Resize(Vec2::new(x, y)), at));
                }
            }
        }
        let hovered = self.hovered.as_deref().filter(|&id| Some(id) != selected);
        for id in selected.into_iter().chain(hovered) {
            handles.extend(self.connectors(id).into_iter().map(|(handle, at)| (id, handle, at)));
        }
        handles
    }

    /// The box drawn around a selected node.
    pub(super) fn selection_frame(&self, node: &Placed) -> Rect {
        let gap = 4.0 / self.camera.zoom().max(LEAST_HANDLE_ZOOM);
        node.frame().inflate(gap, gap)
    }

    fn connectors(&self, id: &str) -> Vec<(Handle, Point)> {
        let usable = |kind: &&Kind| takes_edges(kind) && self.usual_kind(true).is_some();
        let (Some(kind), Some(frame)) = (self.kind_of(id).filter(usable), self.frame(id)) else {
            return Vec::new();
        };
        let gap = CONNECTOR_GAP * if self.pointers.touch { 1.6 } else { 1.0 } / self.camera.zoom();
        let mut connectors = Vec::new();
        for (index, port) in kind.ports.iter().enumerate() {
            if let Some(at) = port_point(kind, frame, index) {
                let away = at - frame.center();
                let across = away.x.abs() * frame.height() > away.y.abs() * frame.width();
                let out = if across {
                    Vec2::new(away.x.signum(), 0.0)
                } else {
                    Vec2::new(0.0, away.y.signum())
                };
                let end = End::Attached { node: id.to_owned(), port: Some(port.name.clone()) };
                connectors.push((Handle::Connector(end, out), at + out * gap));
            }
        }
        if connectors.is_empty() || kind.ports.iter().any(|port| port.place.is_none()) {
            for out in [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)].map(Vec2::from) {
                let side = Vec2::new(out.x * frame.width(), out.y * frame.height()) / 2.0;
                connectors
                    .push((Handle::Connector(End::at(id), out), frame.center() + side + out * gap));
            }
        }
        connectors
    }

    /// A side of the selected node, if it is large enough to be told from the node's body.
    fn side_at(&self, point: Point) -> Option<Hit> {
        let node = self.scene().get(self.selection.only()?).filter(|placed| !placed.is_edge())?;
        let (frame, reach) = (self.selection_frame(node), self.reach() * 0.7);
        if self.tool != Tool::Select || node.frame().size().min_side() < 5.0 * reach {
            return None;
        }
        let side = |at: f64, low: f64, high: f64| {
            f64::from((at - high).abs() < reach) - f64::from((at - low).abs() < reach)
        };
        let sides = Vec2::new(side(point.x, frame.x0, frame.x1), side(point.y, frame.y0, frame.y1));
        let on_side = sides != Vec2::ZERO && frame.inflate(reach, reach).contains(point);
        on_side.then(|| Hit::Handle(node.id().to_owned(), Handle::Resize(sides)))
    }

    pub(super) fn hit(&self, point: Point) -> Hit {
        let near =
            self.handles().into_iter().filter(|(.., at)| at.distance(point) <= self.reach() * 1.2);
        if let Some((id, handle, _)) =
            near.min_by(|a, b| a.2.distance(point).total_cmp(&b.2.distance(point)))
        {
            return Hit::Handle(id.to_owned(), handle);
        }
        let ghost = self.ghosts().iter().find(|ghost| ghost.frame.contains(point));
        let ghost = ghost.map(|ghost| Hit::Ghost(ghost.index));
        match self.side_at(point).unwrap_or_else(|| self.symbol_at(point)) {
            // A ghost that lies over a box must not keep it from being picked.
            Hit::Node(id)
                if self.scene().get(&id).is_some_and(|node| !node.is_backdrop())
                    && !self.selection.contains(&id) =>
            {
                Hit::Node(id)
            }
            other => ghost.unwrap_or(other),
        }
    }

    fn symbol_at(&self, point: Point) -> Hit {
        let reach = self.reach();
        let near = || self.scene().within(around(point, reach));
        let touched =
            |node: &&Placed| node.distance(point) <= reach / 2.0 || node.bounds().contains(point);
        // A container that fills the screen is the paper to work on.
        let walled = |node: &&Placed| {
            !node.is_backdrop() || !node.frame().contains_rect(self.camera.clear())
        };
        let nodes = near().filter(|placed| !placed.is_edge()).filter(touched).filter(walled);
        let node = nodes
            .max_by_key(|node| (node.frame().contains(point) && !node.is_backdrop(), node.order()));
        let covered = node.is_some_and(|node| !node.is_backdrop() && node.frame().contains(point));
        let limit = if covered { 0.0 } else { reach };
        let edges =
            near().filter(|placed| placed.is_edge()).map(|edge| (edge, edge.distance(point)));
        let edge =
            edges.filter(|&(_, distance)| distance <= limit).min_by(|a, b| a.1.total_cmp(&b.1));
        match (edge, node) {
            (Some((edge, _)), _) if edge.frame().contains(point) => {
                Hit::EdgeLabel(edge.id().to_owned())
            }
            (Some((edge, _)), _) if !covered => {
                self.loose_end_at(edge.id(), point).unwrap_or(Hit::Edge(edge.id().to_owned()))
            }
            (_, Some(node)) => Hit::Node(node.id().to_owned()),
            _ => Hit::Canvas,
        }
    }

    /// A loose end can be picked up without selecting its edge first.
    fn loose_end_at(&self, id: &str, point: Point) -> Option<Hit> {
        let edge = self.diagram().edge(id)?;
        let near = |end: &End| matches!(end, End::Loose(at) if to_canvas(*at).distance(point) <= self.reach() * 1.5);
        let head = [true, false]
            .into_iter()
            .find(|&head| near(if head { &edge.to } else { &edge.from }))?;
        Some(Hit::Handle(id.to_owned(), Handle::End { head }))
    }

    /// The topmost container under a point, other than those that move.
    pub(super) fn container_at(&self, point: Point, moving: &Selection) -> Option<String> {
        let holds =
            |node: &&Placed| self.kind_of(node.id()).is_some_and(|kind| kind.role.holds_nodes());
        let under = self
            .scene()
            .nodes_within(around(point, 0.5))
            .filter(|node| node.frame().contains(point));
        let open = under.filter(|node| !moving.contains(node.id())).filter(holds);
        open.max_by_key(|node| node.order()).map(|node| node.id().to_owned())
    }

    /// What an end dropped here attaches to. `other` is the node at the edge's other end.
    pub(super) fn end_at(&self, point: Point, head: bool, other: Option<&str>) -> Option<End> {
        let reach = self.reach();
        // From inside a container, its floor is empty canvas and only its walls are a target.
        let on_floor = |node: &Placed| {
            let inside =
                other.is_some_and(|id| self.ancestors(id).any(|outer| outer.id == node.id()));
            let header = self
                .diagram()
                .node(node.id())
                .map_or(0.0, |node| header_height(node, self.language()));
            let floor = Rect { y0: node.frame().y0 + header, ..node.frame() };
            inside && floor.inflate(-reach, -reach).contains(point)
        };
        let near = self
            .scene()
            .nodes_within(around(point, reach))
            .filter(|node| node.distance(point) <= reach);
        let open =
            near.filter(|node| self.kind_of(node.id()).is_some_and(takes_edges) && !on_floor(node));
        let node = open.max_by_key(|node| node.order())?;

        let kind = self.kind_of(node.id())?;
        let unsuited = if head { PortFlow::Out } else { PortFlow::In };
        let ports = kind.ports.iter().enumerate().filter_map(|(index, port)| {
            let distance = port_point(kind, node.frame(), index)?.distance(point);
            let aimed_at = distance <= 2.0 * reach;
            let fallback =
                port.flow != unsuited && kind.ports.iter().all(|port| port.place.is_some());
            (aimed_at || fallback).then_some((port, distance))
        });
        let port = ports.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(port, _)| port.name.clone());
        Some(End::Attached { node: node.id().to_owned(), port })
    }
}
