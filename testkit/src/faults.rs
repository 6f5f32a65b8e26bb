//! Single slips of the kind that people make while drawing.

use diagrammar_core::{Diagram, Edge, Edit, End, Node, Point};

use crate::{Oracle, Rng};

/// A kind of slip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// One end of an edge is attached to nothing.
    LooseEnd,
    /// An edge runs the other way.
    ReversedEdge,
    /// One end of an edge is on another node.
    RetargetedEdge,
    /// A node or an edge is of another kind.
    ChangedKind,
    /// A node is gone, with its edges.
    DeletedNode,
    /// An edge is gone.
    DeletedEdge,
    /// There is one more node, with no edge.
    ExtraNode,
    /// There is one more edge.
    ExtraEdge,
    /// A node is in another container.
    Reparented,
    /// A node has lost its label.
    BlankLabel,
}

impl Fault {
    /// Every kind.
    pub const ALL: [Self; 10] = [
        Self::LooseEnd,
        Self::ReversedEdge,
        Self::RetargetedEdge,
        Self::ChangedKind,
        Self::DeletedNode,
        Self::DeletedEdge,
        Self::ExtraNode,
        Self::ExtraEdge,
        Self::Reparented,
        Self::BlankLabel,
    ];
}

/// One slip, ready to apply.
#[derive(Clone, Debug)]
pub struct Mutation {
    /// What makes it.
    pub edits: Vec<Edit>,
    /// The id of the faulty symbol, which may be one that the edits remove.
    pub symbol: String,
    /// What touches that symbol before or after: an edge's ends, or a node's edges, the nodes
    /// at their far ends, its container and its contents.
    pub neighbours: Vec<String>,
}

/// Where a slip can happen.
struct Choices<'a> {
    nodes: Vec<&'a Node>,
    edges: Vec<&'a Edge>,
    /// The nodes and the frames.
    places: Vec<&'a Node>,
    holders: Vec<&'a Node>,
}

impl Oracle {
    /// A slip at a random place, which may leave the diagram valid. `None` if the place or the
    /// language has no room for it.
    pub fn mutate(&self, diagram: &Diagram, fault: Fault, random: &mut Rng) -> Option<Mutation> {
        self.mutations(diagram, [fault], random).next()
    }

    /// A slip of each of these kinds that there is room for, each of the diagram as it is.
    pub fn mutations(
        &self,
        diagram: &Diagram,
        faults: impl IntoIterator<Item = Fault>,
        random: &mut Rng,
    ) -> impl Iterator<Item = Mutation> {
        let is_frame = |node: &Node| Some(&*node.kind) == self.frame;
        let places: Vec<&Node> = diagram.nodes().filter(|node| node.kind != "note").collect();
        let choices = Choices {
            nodes: places.iter().copied().filter(|node| !is_frame(node)).collect(),
            holders: places.iter().copied().filter(|node| self.nests || is_frame(node)).collect(),
            edges: diagram.edges().collect(),
            places,
        };
        faults.into_iter().filter_map(move |fault| self.slip(diagram, &choices, fault, random))
    }

    fn slip(
        &self,
        diagram: &Diagram,
        choices: &Choices,
        fault: Fault,
        random: &mut Rng,
    ) -> Option<Mutation> {
        let mut node = (*random.choice(&choices.nodes)?).clone();
        let edge = random.choice(&choices.edges).map(|&edge| edge.clone());
        let elsewhere = End::at(&random.choice(&choices.places)?.id);
        let holder = random
            .choice(&choices.holders)
            .filter(|it| random.usize(..4) > 0 && it.id != node.id)
            .map(|it| it.id.clone());

        let edits = match fault {
            Fault::LooseEnd | Fault::RetargetedEdge => {
                let (mut edge, loose) = (edge?, End::Loose(Point { x: -80.0, y: -80.0 }));
                let end = if random.bool() { &mut edge.from } else { &mut edge.to };
                *end = if fault == Fault::LooseEnd { loose } else { elsewhere };
                vec![Edit::put(edge)]
            }
            Fault::ReversedEdge => {
                let mut edge = edge?;
                std::mem::swap(&mut edge.from, &mut edge.to);
                vec![Edit::put(edge)]
            }
            Fault::ChangedKind if self.edges.len() > 1 && random.bool() => {
                let mut edge = edge?;
                edge.kind = other_kind(self.edges, &edge.kind, random)?;
                vec![Edit::put(edge)]
            }
            Fault::ChangedKind => {
                node.kind = other_kind(self.nodes, &node.kind, random)?;
                vec![Edit::put(node)]
            }
            Fault::DeletedNode => deletion(diagram, &node),
            Fault::DeletedEdge => vec![Edit::Remove(edge?.id)],
            Fault::ExtraNode => {
                let mut extra = Node::new(diagram.unused_id("x"), *random.choice(self.nodes)?);
                (extra.label, extra.parent) = ("Extra".to_owned(), holder);
                extra.position = Some(clear_spot(diagram));
                vec![Edit::put(extra)]
            }
            Fault::ExtraEdge => {
                let kind = *random.choice(self.edges)?;
                vec![Edit::put(Edge::new(
                    diagram.unused_id("x"),
                    kind,
                    End::at(node.id),
                    elsewhere,
                ))]
            }
            Fault::Reparented => {
                let mut around = std::iter::successors(holder.as_deref(), |id| {
                    diagram.node(id)?.parent.as_deref()
                });
                if around.any(|id| id == node.id)
                    || nests_too_deep(diagram, &node, holder.as_deref())
                {
                    return None;
                }
                node.parent = holder;
                if self.edges.is_empty() {
                    // Where boxes relate by position, one cannot change its container and stay put.
                    node.position = Some(clear_spot(diagram));
                }
                vec![Edit::put(node)]
            }
            Fault::BlankLabel => {
                node.label.clear();
                vec![Edit::put(node)]
            }
        };
        describe(diagram, edits)
    }

    /// A slip that makes a valid diagram invalid. `None` if many tries find none.
    pub fn break_with(
        &self,
        diagram: &Diagram,
        fault: Fault,
        random: &mut Rng,
    ) -> Option<Mutation> {
        let mut scratch = diagram.clone();
        (0..40).find_map(|_| {
            let mutation = self.mutate(diagram, fault, random)?;
            let undo = scratch.apply(&mutation.edits).ok()?;
            let is_broken = !self.accepts(&scratch);
            scratch.apply(&undo).ok()?;
            is_broken.then_some(mutation)
        })
    }
}

/// A place well above all that is drawn, with room for any of it.
fn clear_spot(diagram: &Diagram) -> Point {
    let top = diagram.nodes().filter_map(|node| node.position).fold(0.0, |top, it| it.y.min(top));
    let tallest = diagram.nodes().filter_map(|node| node.height).fold(0.0, f64::max);
    Point { x: 0.0, y: top - tallest - 400.0 }
}

fn other_kind(kinds: &[&str], own: &str, random: &mut Rng) -> Option<String> {
    random
        .choice(Vec::from_iter(kinds.iter().filter(|&&kind| kind != own)))
        .map(|&it| it.to_owned())
}

/// Whether moving the node into `holder` would nest its contents past the limit.
fn nests_too_deep(diagram: &Diagram, node: &Node, holder: Option<&str>) -> bool {
    let mut depth = std::iter::successors(holder, |id| diagram.node(id)?.parent.as_deref()).count();
    let mut level = vec![node];
    while !level.is_empty() {
        level = level.iter().flat_map(|node| diagram.children(&node.id)).collect();
        depth += 1;
    }
    depth >= diagrammar_core::limits::NESTING
}

/// Removes a node and its edges, and hands its contents to its container.
fn deletion(diagram: &Diagram, node: &Node) -> Vec<Edit> {
    let edges = diagram.edges_at(&node.id).map(|edge| Edit::Remove(edge.id.clone()));
    let children = diagram.children(&node.id).cloned().map(|mut child| {
        child.parent.clone_from(&node.parent);
        Edit::put(child)
    });
    [Edit::Remove(node.id.clone())].into_iter().chain(edges).chain(children).collect()
}

/// The first edit is to the faulty symbol. `None` if it changes nothing.
fn describe(diagram: &Diagram, edits: Vec<Edit>) -> Option<Mutation> {
    let (id, new) = match edits.first()? {
        Edit::Put(symbol) => (symbol.id(), Some(symbol)),
        Edit::Remove(id) => (&**id, None),
        _ => return None,
    };
    let versions = || new.into_iter().chain(diagram.get(id));
    let edges = versions().filter_map(|symbol| symbol.as_edge()).chain(diagram.edges_at(id));
    let touching =
        edges.flat_map(|edge| [Some(&*edge.id), edge.from.node(), edge.to.node()]).flatten();
    let parents = versions().filter_map(|symbol| symbol.as_node()?.parent.as_deref());
    let all = touching.chain(parents).chain(diagram.children(id).map(|child| &*child.id));
    let mut neighbours: Vec<String> = all.filter(|other| *other != id).map(str::to_owned).collect();
    neighbours.sort_unstable();
    neighbours.dedup();
    let (symbol, is_change) = (id.to_owned(), new != diagram.get(id));
    is_change.then_some(Mutation { edits, symbol, neighbours })
}
