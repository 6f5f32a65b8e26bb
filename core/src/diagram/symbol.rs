//! Nodes and edges, as plain data.

use std::collections::BTreeMap;

use super::style::Style;

/// Fields of a file that this version does not know, name and value as JSON text. They survive
/// a save.
pub(crate) type Unknown = BTreeMap<String, String>;

/// A place on the canvas, in pixels. `y` grows downwards.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    /// Distance to the right of the origin.
    pub x: f64,
    /// Distance below the origin.
    pub y: f64,
}

/// A box, a container, a frame or a note.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Node {
    /// Unique among the diagram's nodes and edges.
    pub id: String,
    /// The name of one of the language's kinds.
    pub kind: String,
    /// Plain text. A line of `--` starts the next compartment, in kinds that have them.
    pub label: String,
    /// The id of the node that holds this one.
    pub parent: Option<String>,
    /// The top left corner, on the canvas and not relative to the parent.
    pub position: Option<Point>,
    /// Overrides the kind's width.
    pub width: Option<f64>,
    /// Overrides the kind's height.
    pub height: Option<f64>,
    /// Whether it only serves the picture, as a title or a legend does. The parser passes over it
    /// and its edges, and looks through it at what it holds.
    pub decoration: bool,
    /// Its own looks.
    pub style: Style,
    /// The id that this one's was likely meant to be, as an import found. It is warned of while
    /// that node is there and this one's label is still its id.
    pub resembles: Option<String>,
    pub(crate) unknown: Unknown,
}

impl Node {
    /// A node with no label and no position.
    pub fn new(id: impl Into<String>, kind: impl Into<String>) -> Self {
        Self { id: id.into(), kind: kind.into(), ..Self::default() }
    }
}

/// One end of an edge.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum End {
    /// Attached to a node.
    Attached {
        /// The node's id.
        node: String,
        /// One of its kind's ports. Without one, the first that suits this end.
        port: Option<String>,
    },
    /// Attached to nothing.
    Loose(Point),
}

impl End {
    /// An end attached to this node, at no particular port.
    pub fn at(node: impl Into<String>) -> Self {
        Self::Attached { node: node.into(), port: None }
    }

    /// The id of the node that this end is attached to.
    pub fn node(&self) -> Option<&str> {
        match self {
            Self::Attached { node, .. } => Some(node),
            Self::Loose(_) => None,
        }
    }

    /// The port that this end names.
    pub fn port(&self) -> Option<&str> {
        match self {
            Self::Attached { port, .. } => port.as_deref(),
            Self::Loose(_) => None,
        }
    }
}

/// How an edge runs between its ends and waypoints.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Route {
    /// In straight lines.
    #[default]
    Straight,
    /// In a smooth curve.
    Curved,
    /// In horizontal and vertical lines.
    Orthogonal,
}

/// An arrow or a wire.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Edge {
    /// Unique among the diagram's nodes and edges.
    pub id: String,
    /// The name of one of the language's kinds.
    pub kind: String,
    /// Plain text.
    pub label: String,
    /// The tail.
    pub from: End,
    /// The head.
    pub to: End,
    /// Drawn with a head at both ends.
    pub two_way: bool,
    /// Text beside the tail, such as a multiplicity.
    pub from_label: String,
    /// Text beside the head.
    pub to_label: String,
    /// Overrides the kind's route.
    pub route: Option<Route>,
    /// Places that the edge passes through.
    pub waypoints: Vec<Point>,
    /// How far the label was moved from its usual place.
    pub label_offset: Option<Point>,
    /// Whether it only serves the picture, so that the parser passes over it.
    pub decoration: bool,
    /// Its own looks.
    pub style: Style,
    pub(crate) unknown: Unknown,
}

impl Edge {
    /// An edge with no label.
    pub fn new(id: impl Into<String>, kind: impl Into<String>, from: End, to: End) -> Self {
        Self {
            id: id.into(),
            kind: kind.into(),
            label: String::new(),
            from,
            to,
            two_way: false,
            from_label: String::new(),
            to_label: String::new(),
            route: None,
            waypoints: Vec::new(),
            label_offset: None,
            decoration: false,
            style: Style::default(),
            unknown: Unknown::new(),
        }
    }
}

/// Anything drawn.
#[derive(Clone, Debug, PartialEq)]
pub enum Symbol {
    /// A box, a container, a frame or a note.
    Node(Node),
    /// An arrow or a wire.
    Edge(Edge),
}

impl Symbol {
    /// The node's or edge's id.
    pub fn id(&self) -> &str {
        match self {
            Self::Node(node) => &node.id,
            Self::Edge(edge) => &edge.id,
        }
    }

    /// The name of its kind.
    pub fn kind(&self) -> &str {
        match self {
            Self::Node(node) => &node.kind,
            Self::Edge(edge) => &edge.kind,
        }
    }

    /// Its label.
    pub fn label(&self) -> &str {
        match self {
            Self::Node(node) => &node.label,
            Self::Edge(edge) => &edge.label,
        }
    }

    /// The node, if it is one.
    pub fn as_node(&self) -> Option<&Node> {
        match self {
            Self::Node(node) => Some(node),
            Self::Edge(_) => None,
        }
    }

    /// The edge, if it is one.
    pub fn as_edge(&self) -> Option<&Edge> {
        match self {
            Self::Node(_) => None,
            Self::Edge(edge) => Some(edge),
        }
    }

    /// Whether it is itself marked as a decoration.
    pub(crate) fn is_marked_decoration(&self) -> bool {
        let (Self::Node(Node { decoration, .. }) | Self::Edge(Edge { decoration, .. })) = self;
        *decoration
    }

    /// The ids that it refers to: an edge's two ends, or a node's parent and nothing.
    pub(crate) fn references(&self) -> [Option<&str>; 2] {
        match self {
            Self::Node(node) => [node.parent.as_deref(), None],
            Self::Edge(edge) => [edge.from.node(), edge.to.node()],
        }
    }
}

impl From<Node> for Symbol {
    fn from(node: Node) -> Self {
        Self::Node(node)
    }
}

impl From<Edge> for Symbol {
    fn from(edge: Edge) -> Self {
        Self::Edge(edge)
    }
}
