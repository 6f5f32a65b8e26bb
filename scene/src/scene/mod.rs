//! Where every symbol of a diagram is, kept up to date through edits.

mod edges;
mod nodes;
mod placed;

use diagrammar_core::{Diagram, Language, Symbol};
use kurbo::Rect;
use rustc_hash::FxHashMap;

use crate::figure::Figure;
use crate::index::Index;
use crate::{edge, node};
use placed::Part;
pub use placed::Placed;

/// The two places that parallel edges join, the lesser first: a node's slot and its port.
type Bundle = [(u32, Option<usize>); 2];

/// Where every symbol of a diagram is. After any updates it equals a new scene of the same
/// diagram. Its methods must be given the diagram that it was last updated with.
#[derive(Clone, Debug)]
pub struct Scene {
    language: Language,
    slots: FxHashMap<String, u32>,
    placed: Vec<Option<Placed>>,
    nodes: Index,
    edges: Index,
    /// The ids of the edges in each bundle, sorted.
    bundles: FxHashMap<Bundle, Vec<String>>,
    stamp: u64,
    /// The area that the update under way has changed.
    damage: Option<Rect>,
}

impl Scene {
    /// Places every symbol. One whose kind the language lacks is left out.
    pub fn new(diagram: &Diagram, language: &Language) -> Self {
        let mut scene = Self {
            language: language.clone(),
            slots: FxHashMap::with_capacity_and_hasher(diagram.len(), Default::default()),
            placed: Vec::with_capacity(diagram.len()),
            nodes: Index::default(),
            edges: Index::default(),
            bundles: FxHashMap::default(),
            stamp: 0,
            damage: None,
        };
        let nodes: Vec<u32> = diagram.nodes().map(|node| scene.reserve(&node.id)).collect();
        for (node, slot) in diagram.nodes().zip(nodes) {
            scene.placed[slot as usize] = scene.place_node(diagram, node, slot);
        }
        scene.nodes = scene.index(false);
        for edge in diagram.edges() {
            scene.join_bundle(diagram, edge);
        }
        for edge in diagram.edges() {
            let slot = scene.reserve(&edge.id);
            scene.placed[slot as usize] = scene.place_edge(diagram, edge, slot);
        }
        scene.edges = scene.index(true);
        scene
    }

    /// Catches up with a diagram in which these symbols were added, changed or removed.
    /// Returns the area that must be painted again.
    pub fn update(&mut self, diagram: &Diagram, changed: &[&str]) -> Option<Rect> {
        self.stamp += 1;
        let moved = self.update_nodes(diagram, changed);
        self.update_edges(diagram, changed, &moved);
        self.damage.take()
    }

    /// Where the symbol with this id is.
    pub fn get(&self, id: &str) -> Option<&Placed> {
        self.at(*self.slots.get(id)?)
    }

    /// Every symbol, in no particular order.
    pub fn all(&self) -> impl Iterator<Item = &Placed> {
        self.placed.iter().flatten()
    }

    /// The symbols that lie at least partly in an area, in no particular order.
    pub fn within(&self, area: Rect) -> impl Iterator<Item = &Placed> {
        let edges = self.edges.touching(area).filter_map(|slot| self.at(slot));
        self.nodes_within(area).chain(edges.filter(move |edge| edge.touches(area)))
    }

    /// The nodes that lie at least partly in an area, in no particular order.
    pub fn nodes_within(&self, area: Rect) -> impl Iterator<Item = &Placed> {
        self.nodes.touching(area).filter_map(|slot| self.at(slot))
    }

    /// The box around all that is drawn, if anything is.
    pub fn bounds(&self) -> Option<Rect> {
        self.all().map(Placed::bounds).reduce(|all, one| all.union(one))
    }

    /// The box around the nodes, which takes no time to find.
    pub fn node_bounds(&self) -> Option<Rect> {
        self.nodes.bounds()
    }

    /// The paths and text of one symbol.
    pub fn figure(&self, diagram: &Diagram, id: &str) -> Option<Figure> {
        let (placed, symbol) = (self.get(id)?, diagram.get(id)?);
        let kind = self.language.kind(symbol.kind())?;
        match (symbol, &placed.part) {
            (Symbol::Node(node), Part::Node { holds, .. }) => {
                Some(node::figure(node, kind, placed.frame, *holds))
            }
            (Symbol::Edge(edge), Part::Edge { track, .. }) => Some(edge::figure(edge, kind, track)),
            _ => None,
        }
    }

    /// The figures of all symbols, in the order to paint them.
    pub fn figures(&self, diagram: &Diagram) -> Vec<Figure> {
        let mut all: Vec<&Placed> = self.all().collect();
        Placed::sort(&mut all);
        all.into_iter().filter_map(|placed| self.figure(diagram, &placed.id)).collect()
    }

    fn at(&self, slot: u32) -> Option<&Placed> {
        self.placed[slot as usize].as_ref()
    }

    fn reserve(&mut self, id: &str) -> u32 {
        if let Some(&slot) = self.slots.get(id) {
            return slot;
        }
        let slot = self.placed.len() as u32;
        self.slots.insert(id.to_owned(), slot);
        self.placed.push(None);
        slot
    }

    fn index(&self, edges: bool) -> Index {
        let chosen = self.all().filter(|placed| placed.is_edge() == edges);
        Index::of(chosen.map(|placed| (placed.reach, placed.slot)))
    }

    /// Stores new places for nodes or for edges, and keeps their index and the damage in step.
    fn store(&mut self, places: Vec<(u32, Option<Placed>)>, edges: bool) {
        let index = if edges { &mut self.edges } else { &mut self.nodes };
        let rebuild = index.outgrown_by(places.len());
        for (slot, new) in places {
            let entry = &mut self.placed[slot as usize];
            for bounds in entry.iter().chain(&new).map(Placed::bounds) {
                self.damage = Some(self.damage.map_or(bounds, |damage| damage.union(bounds)));
            }
            if !rebuild {
                let reach = |placed: &Option<Placed>| placed.as_ref().map(|placed| placed.reach);
                index.shift(slot, reach(entry), reach(&new));
            }
            *entry = new;
        }
        match (rebuild, edges) {
            (true, true) => self.edges = self.index(true),
            (true, false) => self.nodes = self.index(false),
            _ => {}
        }
    }
}
