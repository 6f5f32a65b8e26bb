//! Placing edges, and knowing which of them an edit disturbs.

use diagrammar_core::{Diagram, Edge, End, Route};
use kurbo::{Point, Rect};
use rustc_hash::FxHashSet;

use super::nodes::Moved;
use super::{Bundle, Part, Placed, Scene};
use crate::edge;
use crate::geometry::to_canvas;
use crate::node::port_point;
use crate::route::{Anchor, Request, Side, route, search_area, usual_sides};

const EDGE_LAYER: u32 = u32::MAX;
/// The edges of a busier node share its sides as they come.
const MOST_RIVALS: usize = 8;
/// In a denser crowd a route is not steered.
const MOST_OBSTACLES: usize = 150;
/// Room for the marks at an edge's ends.
const HEAD_ROOM: f64 = 9.0;

impl Scene {
    /// What an end is attached to, and its port if that has a place of its own.
    fn anchor(
        &self,
        diagram: &Diagram,
        edge: &Edge,
        is_head: bool,
    ) -> Option<(Anchor<'_>, Option<usize>)> {
        let end = if is_head { &edge.to } else { &edge.from };
        if let End::Loose(point) = end {
            return Some((Anchor::loose(to_canvas(*point)), None));
        }
        let id = end.node()?;
        let (kind, frame) = (self.language.kind(&diagram.node(id)?.kind)?, self.get(id)?.frame);
        let port = kind.port_index(end.port(), is_head);
        let fixed = port.and_then(|index| port_point(kind, frame, index));
        // Where ends are in order, each sits level with its nearest waypoint, as the parser takes it.
        let near = if is_head { edge.waypoints.last() } else { edge.waypoints.first() };
        let level = near.filter(|_| kind.ends.is_some()).map(|&near| {
            let near = to_canvas(near);
            Point::new(near.x.max(frame.x0).min(frame.x1), near.y.max(frame.y0).min(frame.y1))
        });
        Some((
            Anchor { shape: &kind.shape, frame, fixed: level.or(fixed) },
            port.filter(|_| fixed.is_some()),
        ))
    }

    fn anchors(&self, diagram: &Diagram, edge: &Edge) -> Option<[Anchor<'_>; 2]> {
        Some([self.anchor(diagram, edge, false)?.0, self.anchor(diagram, edge, true)?.0])
    }

    /// The edge's bundle, and whether it runs from the second place to the first.
    fn bundle_of(&self, diagram: &Diagram, edge: &Edge) -> Option<(Bundle, bool)> {
        if !edge.waypoints.is_empty() {
            return None;
        }
        let place = |end: &End, is_head: bool| {
            Some((*self.slots.get(end.node()?)?, self.anchor(diagram, edge, is_head)?.1))
        };
        let (from, to) = (place(&edge.from, false)?, place(&edge.to, true)?);
        // By id and not by slot, which depends on the order of edits.
        let reversed = (edge.from.node(), from.1) > (edge.to.node(), to.1);
        Some((if reversed { [to, from] } else { [from, to] }, reversed))
    }

    pub(super) fn join_bundle(&mut self, diagram: &Diagram, edge: &Edge) -> Option<Bundle> {
        let (bundle, _) = self.bundle_of(diagram, edge)?;
        let members = self.bundles.entry(bundle).or_insert_with(|| Vec::with_capacity(1));
        if let Err(place) = members.binary_search(&edge.id) {
            members.insert(place, edge.id.clone());
        }
        Some(bundle)
    }

    pub(super) fn leave_bundle(&mut self, slot: u32) -> Option<Bundle> {
        let placed = self.placed[slot as usize].as_ref()?;
        let Part::Edge { bundle: Some(bundle), .. } = placed.part else {
            return None;
        };
        let members = self.bundles.get_mut(&bundle)?;
        if let Ok(place) = members.binary_search(&placed.id) {
            members.remove(place);
        }
        if members.is_empty() {
            self.bundles.remove(&bundle);
        }
        Some(bundle)
    }

    fn is_steered(&self, edge: &Edge) -> bool {
        let usual = || self.language.kind(&edge.kind).map(|kind| kind.route);
        edge.waypoints.is_empty() && edge.route.or_else(usual) == Some(Route::Orthogonal)
    }

    /// The sides at one end that shorter edges want. Edges that arrive may share a side.
    fn taken_sides(
        &self,
        diagram: &Diagram,
        edge: &Edge,
        ends: &[Anchor; 2],
        end: usize,
    ) -> Vec<Side> {
        let Some(node) = [&edge.from, &edge.to][end].node() else {
            return Vec::new();
        };
        if ends[end].fixed.is_some() || diagram.edges_at(node).nth(MOST_RIVALS).is_some() {
            return Vec::new();
        }
        let claim = |ends: &[Anchor; 2]| {
            let way = ends[1].frame.center() - ends[0].frame.center();
            // An edge that goes back up gives way to all that go down.
            (way.y < -1.0, way.x.abs() * 2.0 + way.y.abs())
        };
        let wanted = |rival: &Edge| {
            let theirs = self.anchors(diagram, rival)?;
            let at = usize::from(rival.to.node() == Some(node));
            let far = [&rival.from, &rival.to][1 - at].node();
            let parallel = far.is_some() && far == [&edge.from, &edge.to][1 - end].node();
            let merging = at == 1 && end == 1;
            let stronger = (claim(&theirs), &rival.id) < (claim(ends), &edge.id);
            (stronger && !parallel && !merging && far != Some(node))
                .then(|| usual_sides(&theirs)[at])
        };
        diagram.edges_at(node).filter(|rival| rival.id != edge.id).filter_map(wanted).collect()
    }

    fn obstacles(&self, area: Rect, ends: &[Anchor; 2]) -> Vec<Rect> {
        let solid = self.nodes_within(area).filter(|node| !node.is_backdrop());
        // There is no way around the ends themselves, or around what lies over them.
        let apart = solid.filter(|node| ends.iter().all(|end| !end.frame.overlaps(node.frame)));
        let found: Vec<Rect> = apart.map(Placed::bounds).take(MOST_OBSTACLES + 1).collect();
        if found.len() > MOST_OBSTACLES { Vec::new() } else { found }
    }

    pub(super) fn place_edge(&self, diagram: &Diagram, edge: &Edge, slot: u32) -> Option<Placed> {
        let kind = self.language.kind(&edge.kind)?;
        let ends = self.anchors(diagram, edge)?;
        let bundle = self.bundle_of(diagram, edge);
        let members = bundle.and_then(|(bundle, _)| self.bundles.get(&bundle));
        let members = members.map_or(&[][..], Vec::as_slice);
        let crowd = members.iter().take(if members.len() > 2 { MOST_RIVALS } else { 0 });
        let steered =
            self.is_steered(edge).then(|| search_area(ends[0].frame, ends[1].frame)).flatten();
        let taken = |end: usize| steered.map(|_| self.taken_sides(diagram, edge, &ends, end));
        let track = route(Request {
            ends,
            route: edge.route.unwrap_or(kind.route),
            waypoints: edge.waypoints.iter().copied().map(to_canvas).collect(),
            looped: edge.from.node().is_some() && edge.from.node() == edge.to.node(),
            rank: (members.binary_search(&edge.id).unwrap_or(0), members.len().max(1)),
            reversed: bundle.is_some_and(|(_, reversed)| reversed),
            label_width: crowd
                .filter_map(|id| diagram.edge(id))
                .map(edge::label_width)
                .fold(0.0, f64::max),
            taken: [0, 1].map(|end| taken(end).unwrap_or_default()),
            obstacles: steered.map(|area| self.obstacles(area, &ends)).unwrap_or_default(),
        });
        let middle = Rect::from_points(track.middle, track.middle);
        let line = track.points.iter().fold(middle, |all, &point| all.union_pt(point));
        let texts = edge::texts(edge, &track);
        let bounds = texts
            .iter()
            .fold(line.inflate(HEAD_ROOM, HEAD_ROOM), |all, text| all.union(text.frame));
        let frame = texts.first().filter(|text| text.backed).map_or(middle, |text| text.frame);
        let reach = steered.map_or(bounds, |area| area.union(bounds));
        let ends = [&edge.from, &edge.to].map(|end| self.slots.get(end.node()?).copied());
        let part = Part::Edge { track, ends, bundle: bundle.map(|(bundle, _)| bundle), steered };
        let (id, stamp) = (edge.id.clone(), self.stamp);
        Some(Placed { id, frame, bounds, reach, layer: EDGE_LAYER, slot, stamp, part })
    }

    pub(super) fn update_edges(&mut self, diagram: &Diagram, changed: &[&str], moved: &Moved) {
        let is_edge =
            |id: &&str| diagram.edge(id).is_some() || self.get(id).is_some_and(Placed::is_edge);
        let attached = moved.ids.iter().flat_map(|id| diagram.edges_at(id)).map(|edge| &*edge.id);
        let direct: Vec<&str> = changed.iter().copied().filter(is_edge).chain(attached).collect();

        let mut seen = FxHashSet::default();
        let mut pending: Vec<(u32, &str)> = Vec::new();
        let mut bundles = FxHashSet::default();
        let mut junctions = FxHashSet::default();
        for id in direct {
            let slot = self.reserve(id);
            if !seen.insert(slot) {
                continue;
            }
            if let Some(Part::Edge { ends, .. }) = self.at(slot).map(|placed| &placed.part) {
                junctions.extend(ends.iter().flatten());
            }
            bundles.extend(self.leave_bundle(slot));
            if let Some(edge) = diagram.edge(id) {
                bundles.extend(self.join_bundle(diagram, edge));
                let ends = [edge.from.node(), edge.to.node()];
                junctions.extend(ends.into_iter().filter_map(|id| self.slots.get(id?).copied()));
            }
            pending.push((slot, id));
        }
        let sure = pending.len();

        // These may take another way, though nothing of their own has changed.
        let parallel = bundles.iter().filter_map(|bundle| self.bundles.get(bundle)).flatten();
        let at_junction = junctions.iter().filter_map(|&slot| self.at(slot));
        // Removing edges can bring a node under the limit, so the count is of those it has now.
        let quiet =
            at_junction.filter(|node| diagram.edges_at(&node.id).nth(MOST_RIVALS + sure).is_none());
        let rivals =
            quiet.flat_map(|node| diagram.edges_at(&node.id)).filter(|edge| self.is_steered(edge));
        let passing = moved.areas.iter().flat_map(|&area| {
            let near = self.edges.touching(area).filter_map(|slot| self.at(slot));
            near.filter(move |edge| matches!(edge.part, Part::Edge { steered: Some(own), .. } if own.overlaps(area)))
        });
        for id in parallel.chain(rivals.map(|edge| &edge.id)).chain(passing.map(|edge| &edge.id)) {
            if let Some(&slot) = self.slots.get(id)
                && seen.insert(slot)
            {
                pending.push((slot, id));
            }
        }

        let mut places = Vec::with_capacity(pending.len());
        for (index, (slot, id)) in pending.into_iter().enumerate() {
            let new = diagram.edge(id).and_then(|edge| self.place_edge(diagram, edge, slot));
            let same = |old: &Placed| {
                new.as_ref().is_some_and(|new| new.track() == old.track() && new.frame == old.frame)
            };
            if index < sure || !self.at(slot).is_some_and(same) {
                places.push((slot, new));
            }
        }
        self.store(places, true);
    }
}
