//! A diagram as boxes and links, which is all that a layout engine sees of it.

use diagrammar_core::{
    Diagram, Edge, Edit, Fill, Head, Kind, LabelPlace, Language, Node, Point, Route, Shape,
};
use diagrammar_scene::{LINE_HEIGHT, WIDEST_EDGE_LABEL, header_height};
use rustc_hash::FxHashMap;

/// Space between the origin and a new drawing.
pub(super) const MARGIN: f64 = 40.0;
/// Space between a container's border and what it holds.
pub(super) const PADDING: f64 = 20.0;
/// Space between neighbours.
pub(super) const GAP: f64 = 44.0;
const LETTER_WIDTH: f64 = 7.0;

pub(super) type Engine = fn(&Problem) -> Solution;

/// The way that edges mostly point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Right,
    Down,
}

impl Flow {
    /// The indices, into an `[x, y]` pair, of the axis along the flow and the one across it.
    pub(super) fn axes(self) -> [usize; 2] {
        if self == Self::Right { [0, 1] } else { [1, 0] }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Rect {
    pub(super) corner: [f64; 2],
    pub(super) size: [f64; 2],
}

impl Rect {
    pub(super) fn new(corner: Point, size: [f64; 2]) -> Self {
        // Sums of coordinates must stay finite, whatever a file says.
        Self { corner: [corner.x, corner.y].map(|at| at.clamp(-1e12, 1e12)), size }
    }

    pub(super) fn around(boxes: impl IntoIterator<Item = Self>) -> Option<Self> {
        boxes.into_iter().reduce(|a, b| {
            let corner = [0, 1].map(|axis| a.corner[axis].min(b.corner[axis]));
            Self { corner, size: [0, 1].map(|axis| a.end(axis).max(b.end(axis)) - corner[axis]) }
        })
    }

    pub(super) fn end(self, axis: usize) -> f64 {
        self.corner[axis] + self.size[axis]
    }

    pub(super) fn centre(self) -> [f64; 2] {
        [0, 1].map(|axis| self.corner[axis] + self.size[axis] / 2.0)
    }

    pub(super) fn grown(self, by: f64) -> Self {
        Self { corner: self.corner.map(|at| at - by), size: self.size.map(|size| size + 2.0 * by) }
    }

    pub(super) fn overlaps(self, other: Self) -> bool {
        (0..2)
            .all(|axis| self.corner[axis] < other.end(axis) && other.corner[axis] < self.end(axis))
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Item {
    pub(super) size: [f64; 2],
    pub(super) parent: Option<usize>,
    /// The height of a container's label.
    pub(super) header: f64,
    /// The height of a label that hangs below the box.
    pub(super) footer: f64,
    pub(super) round: bool,
    /// Whether an arrow from nowhere points at it, which puts it first.
    pub(super) entry: bool,
    /// Where it was across the flow, which orders a tree's children.
    pub(super) order: Option<f64>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    /// In the order of the layers, which may be against the edge.
    pub(super) ends: [usize; 2],
    pub(super) label: Option<[f64; 2]>,
}

#[derive(Debug)]
pub(super) struct Problem {
    pub(super) items: Vec<Item>,
    pub(super) links: Vec<Link>,
    pub(super) flow: Flow,
    /// Whether boxes are related by touching, and so are stacked with no gaps.
    pub(super) touching: bool,
}

#[derive(Debug)]
pub(super) struct Solution {
    pub(super) boxes: Vec<Rect>,
    /// For each link, the places it passes to get round other boxes. May be empty.
    pub(super) bends: Vec<Vec<[f64; 2]>>,
}

impl Solution {
    pub(super) fn bounds(&self) -> Rect {
        let bends = self.bends.iter().flatten().map(|&corner| Rect { corner, size: [0.0; 2] });
        Rect::around(self.boxes.iter().copied().chain(bends)).unwrap_or_default()
    }

    pub(super) fn move_to(&mut self, corner: [f64; 2]) {
        let from = self.bounds().corner;
        let corners = self.boxes.iter_mut().map(|rect| &mut rect.corner);
        for point in corners.chain(self.bends.iter_mut().flatten()) {
            *point = [0, 1].map(|axis| point[axis] + corner[axis] - from[axis]);
        }
    }
}

/// Some of a diagram's nodes, with the edges among them.
pub(super) struct Part<'a> {
    pub(super) problem: Problem,
    /// The edge behind each link, and whether the link runs against it.
    edges: Vec<(&'a Edge, bool)>,
}

pub(super) struct Model<'a> {
    diagram: &'a Diagram,
    language: &'a Language,
    pub(super) nodes: Vec<&'a Node>,
    pub(super) index: FxHashMap<&'a str, usize>,
    pub(super) items: Vec<Item>,
    pub(super) flow: Flow,
}

impl<'a> Model<'a> {
    pub(super) fn new(diagram: &'a Diagram, language: &'a Language, flow: Option<Flow>) -> Self {
        let nodes: Vec<&Node> = diagram.nodes().collect();
        let index: FxHashMap<_, _> = nodes.iter().map(|node| node.id.as_str()).zip(0..).collect();
        let flow = flow.unwrap_or_else(|| usual_flow(language));
        let item = |node: &&Node| {
            let kind = language.kind(&node.kind);
            let text = text_size(&node.label).map_or(0.0, |[_, height]| height);
            let below = kind.is_some_and(|kind| kind.label_place == LabelPlace::Below);
            // A container is sized anew, around what it holds.
            let mut sized = std::borrow::Cow::Borrowed(*node);
            let holds = diagram.children(&node.id).next().is_some();
            if holds {
                (sized.to_mut().width, sized.to_mut().height) = (None, None);
            }
            Item {
                size: node_size(&sized, language),
                parent: node.parent.as_deref().map(|id| index[id]),
                header: if holds {
                    (header_height(&sized, language) - PADDING / 2.0).max(0.0)
                } else {
                    0.0
                },
                footer: if below { text } else { 0.0 },
                round: kind.is_some_and(is_round),
                entry: kind.is_some_and(|kind| kind.entry_arrow),
                order: node.position.map(|at| [at.x, at.y][flow.axes()[1]]),
            }
        };
        let items = nodes.iter().map(item).collect();
        Self { diagram, language, nodes, index, items, flow }
    }

    /// The size of a node as it is drawn now.
    pub(super) fn size(&self, index: usize) -> [f64; 2] {
        node_size(self.nodes[index], self.language)
    }

    pub(super) fn part(&self, members: &[usize]) -> Part<'a> {
        let local: FxHashMap<usize, usize> = members.iter().copied().zip(0..).collect();
        let localised = |&member: &usize| {
            let item = self.items[member];
            Item { parent: item.parent.and_then(|parent| local.get(&parent).copied()), ..item }
        };
        let (mut links, mut edges) = (Vec::new(), Vec::new());
        for (from, &member) in members.iter().enumerate() {
            let id = self.nodes[member].id.as_str();
            for edge in self.diagram.edges_at(id).filter(|edge| edge.from.node() == Some(id)) {
                let Some(&to) = edge.to.node().and_then(|id| local.get(&self.index[id])) else {
                    continue;
                };
                // A supertype, or a whole, stands above what points at it.
                let against = self.language.kind(&edge.kind).is_some_and(|kind| {
                    matches!(kind.head, Head::Triangle | Head::Diamond | Head::SolidDiamond)
                });
                let ends = if against { [to, from] } else { [from, to] };
                links.push(Link { ends, label: text_size(&edge.label) });
                edges.push((edge, against));
            }
        }
        let touching = self.language.spatial_tolerance().is_some()
            && !self.language.kinds().iter().any(|kind| kind.role.is_edge());
        let items = members.iter().map(localised).collect();
        Part { problem: Problem { items, links, flow: self.flow, touching }, edges }
    }

    /// The edit that puts a node in this box, unless it is there.
    pub(super) fn moved(&self, index: usize, rect: Rect) -> Option<Edit> {
        let mut node = self.nodes[index].clone();
        let [x, y] = rect.corner;
        if node.position != Some(Point { x, y }) {
            node.position = Some(Point { x: x.round(), y: y.round() });
        }
        if self.diagram.children(&node.id).next().is_some() {
            [node.width, node.height] = rect.size.map(|size| Some(size.ceil()));
        }
        (node != *self.nodes[index]).then(|| Edit::put(node))
    }

    /// The edits that give a part's edges their bends. `reset` also clears what the user set.
    pub(super) fn rerouted(&self, part: &Part<'_>, solution: &Solution, reset: bool) -> Vec<Edit> {
        let reroute = |(index, &(old, against)): (usize, &(&Edge, bool))| {
            let route = old.route.or(self.language.kind(&old.kind).map(|kind| kind.route));
            // Right-angled edges find their own way round.
            let bends = solution
                .bends
                .get(index)
                .filter(|_| route != Some(Route::Orthogonal) || old.from.node() == old.to.node());
            let bends =
                bends.into_iter().flatten().map(|[x, y]| Point { x: x.round(), y: y.round() });
            let bends: Vec<Point> = if against { bends.rev().collect() } else { bends.collect() };
            let unchanged = bends == old.waypoints && old.label_offset.is_none();
            if unchanged || (!reset && bends.is_empty()) {
                return None;
            }
            let mut edge = old.clone();
            (edge.waypoints, edge.label_offset) = (bends, None);
            Some(Edit::put(edge))
        };
        part.edges.iter().enumerate().filter_map(reroute).collect()
    }
}

fn is_round(kind: &Kind) -> bool {
    matches!(kind.shape, Shape::Circle | Shape::Ellipse)
}

/// Networks of circles are read from the left; charts and trees, from the top.
pub fn usual_flow(language: &Language) -> Flow {
    let kinds = language.kinds();
    let bubbles = |kind: &Kind| is_round(kind) && kind.fill != Fill::Solid && kind.mark.is_empty();
    let nodes = kinds.iter().filter(|kind| kind.role == diagrammar_core::Role::Node);
    let sideways = |kind: &Kind| {
        kind.ports.iter().filter_map(|port| port.place).all(|at| at.x <= 0.0 || at.x >= 1.0)
    };
    let several = nodes.clone().count() > 1;
    if several && nodes.clone().any(bubbles) && kinds.iter().all(sideways) {
        Flow::Right
    } else {
        Flow::Down
    }
}

/// About how much room an edge's label takes, once it is wrapped.
fn text_size(text: &str) -> Option<[f64; 2]> {
    let widths = text.lines().map(|line| line.chars().count().max(1) as f64 * LETTER_WIDTH);
    let lines: f64 = widths.clone().map(|width| (width / WIDEST_EDGE_LABEL).ceil()).sum();
    Some([widths.reduce(f64::max)?.min(WIDEST_EDGE_LABEL), lines * LINE_HEIGHT])
}

/// A node's width and height.
fn node_size(node: &Node, language: &Language) -> [f64; 2] {
    let size = diagrammar_scene::node_size(node, language);
    [size.width, size.height]
}
