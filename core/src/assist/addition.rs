//! One new node, and how it is joined to what is there. Prompts and fixes both add these.

use super::workspace::Workspace;
use crate::diagram::{Edge, Edit, End, Node, Point, Slot, Symbol};
use crate::grammar::{Kind, KindId, Meaning, PortFlow, RelationId, Role, Side, SymbolId};
use crate::parser::Rect;

/// How far a box that must be given a place is set in from its container's corner.
const INSET: [f64; 2] = [16.0, 40.0];

/// A node's port, where its kind has ports in places of their own.
pub(super) type PortChoice = Option<usize>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Addition {
    pub(super) kind: KindId,
    pub(super) join: Join,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Join {
    Free,
    /// By a new edge, whose `end` is on the new node. The ports are the anchor's and its own.
    Edge {
        anchor: Slot,
        kind: KindId,
        end: usize,
        ports: [PortChoice; 2],
    },
    /// At the loose end of an edge.
    End {
        edge: Slot,
        end: usize,
        port: PortChoice,
    },
    Inside(Slot),
    Beside(Slot, RelationId),
    /// Beside it, and reaching to the box beyond.
    Between(Slot, RelationId),
}

/// The ports worth trying for an end of an edge.
pub(super) fn port_choices(kind: &Kind, end: usize) -> Vec<PortChoice> {
    if kind.ports.iter().all(|port| port.place.is_none()) && kind.ports.len() <= 2 {
        return Vec::from_iter((!kind.ports.is_empty()).then_some(None));
    }
    let unsuited = [PortFlow::In, PortFlow::Out][end];
    (0..kind.ports.len()).filter(|&port| kind.ports[port].flow != unsuited).map(Some).collect()
}

pub(super) fn end_at(node: &str, kind: &Kind, port: PortChoice) -> End {
    End::Attached { node: node.to_owned(), port: port.map(|port| kind.ports[port].name.clone()) }
}

pub(super) fn with_end(edge: &Edge, end: usize, to: End) -> Edge {
    let mut edge = edge.clone();
    *[&mut edge.from, &mut edge.to][end] = to;
    edge.waypoints.clear();
    edge
}

impl Workspace {
    pub(super) fn node(&self, slot: Slot) -> Option<&Node> {
        self.diagram.at(slot)?.as_node()
    }

    pub(super) fn edge(&self, slot: Slot) -> Option<&Edge> {
        self.diagram.at(slot)?.as_edge()
    }

    pub(super) fn kind(&self, slot: Slot) -> Option<&Kind> {
        Some(&self.language.kinds()[self.parser.input().kind(slot)?])
    }

    pub(super) fn rect(&self, slot: Slot) -> Option<Rect> {
        Rect::of(self.node(slot)?, self.kind(slot)?)
    }

    /// The kinds that the grammar reads, of edges or of nodes.
    pub(super) fn kinds(&self, edges: bool) -> impl Iterator<Item = KindId> + Clone {
        let kinds = self.language.kinds();
        (0..kinds.len()).filter(move |&id| {
            kinds[id].role.is_edge() == edges && !matches!(kinds[id].role, Role::Frame | Role::Note)
        })
    }

    pub(super) fn free_additions(&self) -> Vec<Addition> {
        self.kinds(false).map(|kind| Addition { kind, join: Join::Free }).collect()
    }

    /// The nodes that the IJSETs allow next to a symbol, reaching through an edge to its far end.
    pub(super) fn additions_at(&self, slot: Slot) -> Vec<Addition> {
        let mut found = Vec::new();
        let Some(anchor_kind) = self.parser.input().kind(slot) else { return found };
        let kinds = self.language.kinds();
        if let Some(edge) = self.edge(slot) {
            for end in (0..2).filter(|&end| [&edge.from, &edge.to][end].node().is_none()) {
                for kind in self.kinds(false) {
                    let ports = port_choices(&kinds[kind], end).into_iter();
                    found.extend(
                        ports.map(|port| Addition {
                            kind,
                            join: Join::End { edge: slot, end, port },
                        }),
                    );
                }
            }
            return found;
        }
        for (end, edge) in
            [1, 0].into_iter().flat_map(|end| self.kinds(true).map(move |edge| (end, edge)))
        {
            for near in port_choices(&kinds[anchor_kind], 1 - end) {
                for kind in self.kinds(false) {
                    for far in port_choices(&kinds[kind], end) {
                        if end == 0 && self.is_symmetric(edge, [near, far]) {
                            continue;
                        }
                        let mut ends = [(anchor_kind, near), (kind, far)];
                        ends.rotate_left(1 - end);
                        let join = Join::Edge { anchor: slot, kind: edge, end, ports: [near, far] };
                        found.extend(self.can_join(edge, ends).then_some(Addition { kind, join }));
                    }
                }
            }
        }
        for (relation, declared) in self.language.grammar().relations.iter().enumerate() {
            let join = match declared.meaning {
                Meaning::Contains { .. } if kinds[anchor_kind].role.holds_nodes() => {
                    Join::Inside(slot)
                }
                Meaning::Next { .. } | Meaning::Border { bears: true } => {
                    Join::Beside(slot, relation)
                }
                _ => continue,
            };
            for kind in self.kinds_related(anchor_kind, relation) {
                let addition = Addition { kind, join };
                found.extend((!found.contains(&addition)).then_some(addition));
            }
        }
        found
    }

    /// The kinds of node that the IJSETs let this kind stand in a relation to.
    pub(super) fn kinds_related(&self, kind: KindId, relation: RelationId) -> Vec<KindId> {
        let (grammar, joints) = (self.language.grammar(), &self.language.tables().joints);
        let Some(symbol) = self.symbol_of(kind) else { return Vec::new() };
        let attributes = 0..grammar.symbols[symbol].attributes.len();
        let related: Vec<_> =
            attributes.flat_map(|at| joints.related((symbol, at), relation)).collect();
        let is_related =
            |kind: &KindId| related.iter().any(|port| Some(port.0) == self.symbol_of(*kind));
        self.kinds(false).filter(is_related).collect()
    }

    pub(super) fn symbol_of(&self, kind: KindId) -> Option<SymbolId> {
        self.parser.input().symbol_of(kind)
    }

    /// Whether the IJSETs link this kind of edge to these ports, at its tail and its head.
    pub(super) fn can_join(&self, edge: KindId, ends: [(KindId, PortChoice); 2]) -> bool {
        let (grammar, joints) = (self.language.grammar(), &self.language.tables().joints);
        let point = |symbol: SymbolId, index: usize| {
            Some((symbol, grammar.symbols[symbol].points().nth(index)?))
        };
        let port = |end: usize| {
            let (kind, choice) = ends[end];
            point(self.symbol_of(kind)?, choice.or(grammar.kinds[kind].port_index(None, end == 1))?)
        };
        let linked =
            |a: Option<_>, b: Option<_>| a.zip(b).is_some_and(|(a, b)| joints.can_link(a, b));
        match self.symbol_of(edge) {
            Some(edge) => (0..2).all(|end| linked(port(end), point(edge, end))),
            None => linked(port(0), port(1)),
        }
    }

    /// Whether an edge between these ports is the same drawn the other way, and so no other choice.
    pub(super) fn is_symmetric(&self, edge: KindId, ports: [PortChoice; 2]) -> bool {
        self.language.kinds()[edge].undirected && ports == [None; 2]
    }

    pub(super) fn new_edge(&self, kind: KindId, [from, to]: [End; 2]) -> Edge {
        Edge::new(self.diagram.unused_id("e"), &self.language.kinds()[kind].name, from, to)
    }
}

impl Addition {
    /// The new node comes first.
    pub(super) fn edits(self, workspace: &Workspace) -> Option<Vec<Edit>> {
        let kind = &workspace.language.kinds()[self.kind];
        let mut node = Node::new(workspace.diagram.unused_id("n"), &kind.name);
        let is_spatial = workspace.language.spatial_tolerance().is_some();
        let mut edge = None;
        match self.join {
            Join::Free if is_spatial => node.position = Some(clear_spot(workspace)),
            Join::Free => {}
            Join::Edge { anchor, kind: edge_kind, end, ports } => {
                let other = workspace.node(anchor)?;
                node.parent.clone_from(&other.parent);
                let mut ends = [
                    end_at(&other.id, workspace.kind(anchor)?, ports[0]),
                    end_at(&node.id, kind, ports[1]),
                ];
                ends.rotate_left(1 - end);
                edge = Some(workspace.new_edge(edge_kind, ends));
            }
            Join::End { edge: slot, end, port } => {
                let other = workspace.diagram.targets(slot)[1 - end]
                    .and_then(|other| workspace.node(other));
                node.parent = other.and_then(|other| other.parent.clone());
                edge = Some(with_end(workspace.edge(slot)?, end, end_at(&node.id, kind, port)));
            }
            Join::Inside(container) => {
                node.parent = Some(workspace.node(container)?.id.clone());
                if is_spatial {
                    place(&mut node, spot_inside(workspace, container, self.kind)?);
                }
            }
            Join::Beside(anchor, relation) | Join::Between(anchor, relation) => {
                node.parent.clone_from(&workspace.node(anchor)?.parent);
                let rect = match workspace.language.grammar().meaning(relation) {
                    Meaning::Next { .. } => workspace.spot_beside(self)?,
                    _ => spot_on_border(workspace, anchor, [kind.width, kind.height])?,
                };
                place(&mut node, rect);
            }
        }
        Some(
            std::iter::once(Symbol::Node(node))
                .chain(edge.map(Symbol::Edge))
                .map(Edit::Put)
                .collect(),
        )
    }
}

pub(super) fn place(node: &mut Node, rect: Rect) {
    node.position = Some(Point { x: rect.low[0], y: rect.low[1] });
    (node.width, node.height) = (Some(rect.size(0)), Some(rect.size(1)));
}

/// A box of this size against one side of another. If `flush`, it takes that side's length.
pub(super) fn beside(anchor: Rect, side: Side, size: [f64; 2], flush: bool) -> Rect {
    let (axis, grows) = side.axis();
    let mut rect = anchor;
    rect.low[axis] = if grows { anchor.high[axis] } else { anchor.low[axis] - size[axis] };
    rect.high[axis] = rect.low[axis] + size[axis];
    if !flush {
        rect.high[1 - axis] = rect.low[1 - axis] + size[1 - axis];
    }
    rect
}

/// After the last box in a container, in the direction that the grammar lines up this kind.
fn spot_inside(workspace: &Workspace, container: Slot, kind: KindId) -> Option<Rect> {
    let (grammar, joints) = (workspace.language.grammar(), &workspace.language.tables().joints);
    let symbol = workspace.symbol_of(kind)?;
    let is_in_a_row = (0..grammar.relations.len()).any(|relation| {
        matches!(grammar.meaning(relation), Meaning::Next { side: Side::Right, .. })
            && (0..grammar.symbols[symbol].attributes.len())
                .any(|at| !joints.related((symbol, at), relation).is_empty())
    });
    let outer = workspace.rect(container)?;
    // Boxes in a row share the width. A stack is set in from the left.
    let (side, inset, share) =
        if is_in_a_row { (Side::Right, 0.0, 0.5) } else { (Side::Down, INSET[0], 1.0) };
    let size = [(share * outer.size(0) - inset).max(2.0 * INSET[0]), grammar.kinds[kind].height];
    let children = workspace
        .parser
        .input()
        .children(container)
        .iter()
        .filter_map(|&child| workspace.rect(child));
    let axis = side.axis().0;
    Some(match children.max_by(|a, b| a.high[axis].total_cmp(&b.high[axis])) {
        Some(last) => beside(last, side, size, true),
        None => {
            let low = [outer.low[0] + inset, outer.low[1] + INSET[1]];
            Rect { low, high: [low[0] + size[0], low[1] + size[1]] }
        }
    })
}

/// The first place on a node's outline, along the bottom and then the top, that none has taken.
fn spot_on_border(workspace: &Workspace, host: Slot, size: [f64; 2]) -> Option<Rect> {
    let (outer, shape) = (workspace.rect(host)?, &workspace.kind(host)?.shape);
    let spots = [outer.high[1], outer.low[1]].into_iter().flat_map(|y| {
        let along = [0.75, 0.25, 0.5].map(|share| outer.low[0] + share * outer.size(0));
        along.map(|x| Rect::around(outer.foot(shape, [x, y]), size))
    });
    let riders = workspace.parser.input().riders(host).iter().filter_map(|&it| workspace.rect(it));
    spots.into_iter().find(|spot| !riders.clone().any(|rider| rider.overlaps(*spot)))
}

/// A place clear of every box.
fn clear_spot(workspace: &Workspace) -> Point {
    let rects = workspace.parser.input().symbols().filter_map(|slot| workspace.rect(slot));
    Point { x: rects.map(|rect| rect.high[0] + 4.0 * INSET[0]).fold(0.0, f64::max), y: 0.0 }
}
