//! Finding free space for a node that a prompt or a fix adds, or moves to another container.

use diagrammar_core::{Edge, Edit, End, Node, Route, Symbol};
use diagrammar_scene::kurbo::{Point, Rect, Size, Vec2};
use diagrammar_scene::{Placed, from_canvas, header_height, node_frame, to_canvas};

use super::prompts::put_symbols;
use crate::editor::gesture::Cargo;
use crate::editor::{Editor, GRID, Tool};

/// Room for an edge and its label between two nodes.
const GAP: Size = Size::new(80.0, 56.0);
const CLEARANCE: f64 = 16.0;
const FURTHEST_RING: i32 = 12;
/// Among more edges than this, every place counts as crossed by one, and none is looked at.
const MOST_EDGES: usize = 200;

/// Where a node would like to be.
struct Wish {
    /// The box to stand beside. An empty one is a point to stand on.
    near: Rect,
    direction: Vec2,
}

impl Editor {
    /// Adds a node of this kind in free space near the selection, for those without a pointer.
    pub fn place_nearby(&mut self, kind: &str) {
        self.set_tool(Tool::Select);
        let node = Node::new(self.diagram().unused_id("n"), kind);
        let placed = self.positioned(vec![Edit::put(node.clone())], &[]);
        let mut node = put_symbols(&placed).find_map(Symbol::as_node).cloned().unwrap_or(node);
        node.position.get_or_insert_default();
        self.camera.reveal(node_frame(&node, self.language()), 40.0);
        self.add_node(node);
    }

    /// The edits, with a free place for each node that is new or has another parent.
    pub(in crate::editor) fn positioned(&self, mut edits: Vec<Edit>, taken: &[Rect]) -> Vec<Edit> {
        let edges: Vec<Edge> = put_symbols(&edits).filter_map(Symbol::as_edge).cloned().collect();
        let mut taken = taken.to_vec();
        let mut carried = Vec::new();
        for edit in &mut edits {
            let Edit::Put(Symbol::Node(node)) = edit else { continue };
            let old = self.diagram().node(&node.id);
            let rehomed =
                old.is_some_and(|old| old.parent != node.parent && old.position == node.position);
            if node.position.is_some() && !rehomed {
                continue;
            }
            let frame = node_frame(node, self.language());
            let free = self.free_place(node, frame.size(), &self.wish(node, &edges), &taken);
            node.position = Some(from_canvas(free.origin()));
            taken.push(free);
            if rehomed {
                carried.extend(
                    Cargo::new(self, std::slice::from_ref(&node.id))
                        .moved(free.origin() - frame.origin()),
                );
            }
        }
        let own: Vec<String> = put_symbols(&edits).map(|symbol| symbol.id().to_owned()).collect();
        let removed =
            |id: &str| edits.iter().any(|edit| matches!(edit, Edit::Remove(other) if other == id));
        carried.retain(|edit| matches!(edit, Edit::Put(symbol) if !own.iter().any(|id| id == symbol.id()) && !removed(symbol.id())));
        edits.append(&mut carried);
        edits
    }

    fn wish(&self, node: &Node, edges: &[Edge]) -> Wish {
        let id = Some(node.id.as_str());
        let before = edges
            .iter()
            .filter(|edge| edge.to.node() == id)
            .find_map(|edge| Some((edge, edge.from.node()?)));
        let after = edges
            .iter()
            .filter(|edge| edge.from.node() == id)
            .find_map(|edge| Some((edge, edge.to.node()?)));
        let [before, after] = [before, after].map(|joined| {
            joined.and_then(|(edge, other)| Some((self.frame(other)?, self.flow_at(other, edge))))
        });
        let on = |point: Point| Wish {
            near: Rect::from_points(point, point),
            direction: Vec2::new(1.0, 0.0),
        };
        // A node for a loose end goes where that end was left.
        let loose = edges.iter().find_map(|edge| {
            let old = self.diagram().edge(&edge.id)?;
            let ends = [(&old.to, &edge.to), (&old.from, &edge.from)];
            ends.into_iter().find_map(|ends| match ends {
                (End::Loose(at), new) if new.node() == id => Some(to_canvas(*at)),
                _ => None,
            })
        });
        if let Some(point) = loose {
            return on(point);
        }
        let parent =
            node.parent.as_deref().and_then(|id| Some((self.diagram().node(id)?, self.frame(id)?)));
        let at_home = |frame: &Rect| {
            parent.is_none_or(|(_, room)| room.contains(frame.center()) && room != *frame)
        };
        match (
            before.filter(|(frame, _)| at_home(frame)),
            after.filter(|(frame, _)| at_home(frame)),
            parent,
        ) {
            (Some((tail, _)), Some((head, _)), _) if tail != head => {
                on(tail.center().midpoint(head.center()))
            }
            (Some((near, direction)), ..) => Wish { near, direction },
            (_, Some((near, direction)), _) => Wish { near, direction: -direction },
            (.., Some((parent, room))) => {
                let size = node_frame(node, self.language()).size();
                let header = header_height(parent, self.language()).max(CLEARANCE);
                on(room.origin() + Vec2::new(CLEARANCE, header + GRID) + size.to_vec2() / 2.0)
            }
            _ => {
                let near = self.frame(&node.id).or_else(|| self.frame(self.selection.only()?));
                near.map_or(on(self.camera.clear().center()), |near| Wish {
                    near,
                    direction: Vec2::new(1.0, 0.0),
                })
            }
        }
    }

    /// The way that the diagram runs at a node, so that a chain goes on in a line.
    fn flow_at(&self, id: &str, edge: &Edge) -> Vec2 {
        if self.language().kind(&edge.kind).is_some_and(|kind| kind.route == Route::Orthogonal) {
            return Vec2::new(0.0, 1.0);
        }
        let way = |edge: &Edge| {
            Some(self.frame(edge.to.node()?)?.center() - self.frame(edge.from.node()?)?.center())
        };
        let sum: Vec2 = self
            .diagram()
            .edges_at(id)
            .take(16)
            .filter_map(way)
            .fold(Vec2::ZERO, |sum, way| sum + way);
        if sum.y > sum.x.abs() { Vec2::new(0.0, 1.0) } else { Vec2::new(1.0, 0.0) }
    }

    fn free_place(&self, node: &Node, size: Size, wish: &Wish, taken: &[Rect]) -> Rect {
        let beside = wish.near.area() > 0.0;
        let homes: Vec<&str> = node
            .parent
            .iter()
            .flat_map(|id| self.ancestors(id).map(|node| &node.id).chain([id]))
            .map(String::as_str)
            .collect();
        let room = node.parent.as_deref().and_then(|id| self.frame(id));
        let foreign = |placed: &Placed| {
            !placed.is_edge() && placed.id() != node.id && !homes.contains(&placed.id())
        };
        let pitch = if beside { size + GAP } else { size / 2.0 + Size::new(CLEARANCE, CLEARANCE) };
        let first = if beside { (wish.near.size() + size) / 2.0 + GAP } else { pitch };
        let offset = |steps: i32, first: f64, pitch: f64| {
            let length = if steps == 0 { 0.0 } else { first + f64::from(steps.abs() - 1) * pitch };
            (length / GRID).ceil() * GRID * f64::from(steps.signum())
        };
        let away = |column: i32, row: i32| {
            Vec2::new(
                offset(column, first.width, pitch.width),
                offset(row, first.height, pitch.height),
            )
        };
        let cost = |column: i32, row: i32, edges: &[&Placed]| {
            let is_crossed = |area: Rect| {
                edges.len() > MOST_EDGES || edges.iter().any(|edge| edge.touches(area))
            };
            let away = away(column, row);
            let frame = Rect::from_center_size(wish.near.center() + away, size);
            let padded = frame.inflate(CLEARANCE, CLEARANCE);
            if self.scene().nodes_within(padded).any(foreign)
                || taken.iter().any(|other| other.overlaps(padded))
            {
                return None;
            }
            let steps = Vec2::new(f64::from(column), f64::from(row));
            let turn =
                if steps == Vec2::ZERO { 0.0 } else { 1.0 - steps.normalize().dot(wish.direction) };
            let between = Rect::from_center_size(wish.near.center() + away / 2.0, (GRID, GRID));
            let blocks = |node: &Placed| !node.is_backdrop() && node.frame() != wish.near;
            let faults = [
                (
                    !self.camera.clear().contains_rect(frame)
                        && self.camera.clear().overlaps(wish.near),
                    2.0,
                ),
                (is_crossed(frame), 2.0),
                (
                    beside
                        && (is_crossed(between)
                            || self.scene().nodes_within(between).any(blocks)
                            || taken.iter().any(|other| other.overlaps(between))),
                    2.0,
                ),
                (room.is_some_and(|room| !room.contains_rect(frame)), 1.0),
                (
                    room.is_some_and(|room| frame.x0 < room.x0 || frame.y0 < room.y0 + CLEARANCE),
                    3.0,
                ),
            ];
            let penalty: f64 = faults.iter().filter(|fault| fault.0).map(|fault| fault.1).sum();
            Some((steps.length() + turn * 0.8 + penalty, frame))
        };
        let mut best: Option<(f64, Rect)> = None;
        for ring in i32::from(beside)..=FURTHEST_RING {
            if best.is_some_and(|(least, _)| least <= f64::from(ring)) {
                break;
            }
            let area = Rect::from_center_size(
                wish.near.center(),
                size + (away(ring, ring) * 2.0).to_size(),
            );
            let edges = self.scene().within(area).filter(|placed| placed.is_edge());
            let edges: Vec<&Placed> = edges.take(MOST_EDGES + 1).collect();
            let square = (-ring..=ring)
                .rev()
                .flat_map(|column| (-ring..=ring).rev().map(move |row| (column, row)));
            let places = square
                .filter(|(column, row)| column.abs().max(row.abs()) == ring)
                .filter_map(|(column, row)| cost(column, row, &edges));
            best = best.into_iter().chain(places).min_by(|a, b| a.0.total_cmp(&b.0));
        }
        best.map(|(_, frame)| frame).unwrap_or_else(|| {
            let all = room.or(self.scene().node_bounds()).unwrap_or_default();
            let all = taken.iter().fold(all, |all, one| all.union(*one));
            Rect::from_origin_size((all.x1 + GAP.width, wish.near.y0), size)
        })
    }
}
