//! What a language says about the symbols that people draw: their roles and their looks.

use crate::diagram::{Head, Line, Point, Route};

/// An index into a language's kinds.
pub(crate) type KindId = usize;

/// One entry of a language's palette.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Kind {
    /// The name that files use.
    pub name: String,
    /// What people call it in the middle of a sentence, such as `initial state`.
    pub title: String,
    /// The title of several.
    pub plural: String,
    /// What part it plays.
    pub role: Role,
    /// A node's outline.
    pub shape: Shape,
    /// How the outline is filled.
    pub fill: Fill,
    /// Whether the outline is drawn twice, one inside the other.
    pub double: bool,
    /// Whether a short arrow from nowhere points at the node.
    pub entry_arrow: bool,
    /// Fixed text drawn in the node, such as `H` or `«interface»`.
    pub mark: String,
    /// Where a node's label goes.
    pub label_place: LabelPlace,
    /// A new node's width.
    pub width: f64,
    /// A new node's height.
    pub height: f64,
    /// A node's attaching points, in the grammar's order.
    pub ports: Vec<Port>,
    /// The way that the ends on a node follow each other, if their order counts.
    pub ends: Option<EndOrder>,
    /// The names of the parts of a node's label.
    pub compartments: Vec<String>,
    /// The stroke of an outline or an edge.
    pub line: Line,
    /// Whether an edge means the same either way round.
    pub undirected: bool,
    /// The mark at an edge's head.
    pub head: Head,
    /// Whether a line that another program drew with no mark is shown without one.
    pub optional_head: bool,
    /// The mark at an edge's tail.
    pub tail: Head,
    /// How an edge runs unless it says otherwise.
    pub route: Route,
}

/// What part a kind plays in a diagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// A node that holds nothing.
    Node,
    /// A node that may hold others.
    Container,
    /// A container that only groups. It takes no edge and is outside the grammar.
    Frame,
    /// Free text, outside the grammar.
    Note,
    /// An edge that is a symbol of the grammar, with an attaching point at each end.
    Edge,
    /// An edge that only joins two ports into one net.
    Wire,
}

impl Role {
    /// Whether symbols with this role are edges in the diagram, and not nodes.
    pub fn is_edge(self) -> bool {
        matches!(self, Self::Edge | Self::Wire)
    }

    /// Whether nodes are meant to be dropped into it.
    pub fn holds_nodes(self) -> bool {
        matches!(self, Self::Container | Self::Frame)
    }
}

/// A node's outline, fitted to its box.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// Square corners.
    Rectangle,
    /// Rounded corners.
    Rounded,
    /// Half circles at the left and right.
    Stadium,
    /// An ellipse.
    Ellipse,
    /// An ellipse that keeps its width and height equal as it grows.
    Circle,
    /// A rhombus.
    Diamond,
    /// A rectangle that leans to the right.
    Parallelogram,
    /// A line above and a line below, open at the sides.
    Rails,
    /// A rectangle with a tab at the top left.
    Folder,
    /// A rectangle with a folded corner.
    Page,
    /// A rectangle with a V across its top, as over the branches of a box diagram.
    Wedge,
    /// These corners, as fractions of the box.
    Polygon(Vec<Point>),
}

/// How an outline is filled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fill {
    /// With the paper's colour.
    Paper,
    /// With the stroke's colour. Of a double outline, only the inner one.
    Solid,
    /// Not at all.
    None,
}

/// Where a node's label goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LabelPlace {
    /// In the middle. A container's moves to the top while it holds something.
    Centre,
    /// Inside, at the top.
    Top,
    /// Inside, at the bottom.
    Bottom,
    /// Outside, underneath.
    Below,
}

/// How the ends of edges are ordered along a node. Each sits level with its edge's nearest waypoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EndOrder {
    /// From top to bottom, as on a lifeline.
    Down,
    /// From left to right.
    Right,
}

/// A place on a node where edges attach.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Port {
    /// The name that files use. Unless the language gives one, its number, counted from 1.
    pub name: String,
    /// Its place, as fractions of the box. Without one it is the whole outline.
    pub place: Option<Point>,
    /// Which ends attach here when they name no port.
    pub flow: PortFlow,
}

/// Which ends of an edge a port takes by default.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PortFlow {
    /// Heads.
    In,
    /// Tails.
    Out,
    /// Both.
    Any,
}

impl Kind {
    /// The index of the port that an end attaches to: the one it names, or else the first
    /// that takes such ends, or else the first. A name that it lacks counts as no name,
    /// unless its ports have places of their own.
    pub fn port_index(&self, name: Option<&str>, is_head: bool) -> Option<usize> {
        if let Some(name) = name {
            let named = self.ports.iter().position(|port| port.name == name);
            if named.is_some() || self.ports.iter().any(|port| port.place.is_some()) {
                return named;
            }
        }
        let unsuited = if is_head { PortFlow::Out } else { PortFlow::In };
        let suited = self.ports.iter().position(|port| port.flow != unsuited);
        suited.or((!self.ports.is_empty()).then_some(0))
    }
}
