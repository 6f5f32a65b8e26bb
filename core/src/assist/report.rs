//! The values that a session reports.

use crate::diagram::Edit;

/// Whether a diagram is in its language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It is.
    Accepted,
    /// It is not.
    Rejected,
    /// The grammar was too costly to tell.
    Undecided,
}

impl Verdict {
    /// The word for it in JSON and in the page.
    pub fn name(self) -> &'static str {
        match self {
            Self::Accepted => "accepted",
            Self::Rejected => "rejected",
            Self::Undecided => "undecided",
        }
    }
}

/// How far the parser got with a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Colour {
    /// The whole diagram is accepted.
    Green,
    /// The symbol is in the main reading.
    Blue,
    /// It is not.
    Black,
}

impl Colour {
    /// The word for it in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Green => "green",
            Self::Blue => "blue",
            Self::Black => "black",
        }
    }
}

/// How much a problem matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// It keeps the diagram from being accepted.
    Error,
    /// It is probably a mistake.
    Warning,
    /// It is worth knowing.
    Info,
}

impl Severity {
    /// The word for it in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Info => "info",
        }
    }
}

/// Something to tell the person drawing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// How much it matters.
    pub severity: Severity,
    /// A name for this sort of problem, such as `loose-end`, that later releases keep.
    pub code: String,
    /// Whether drawing on can mend it, with nothing taken back.
    pub unfinished: bool,
    /// The ids of the symbols involved, the one to mark first. Empty for the diagram as a whole.
    pub symbols: Vec<String>,
    /// Plain text.
    pub message: String,
}

/// A way to remove a problem without adding another.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fix {
    /// Plain text, in the imperative.
    pub title: String,
    /// What to apply. A new node has a position only where the verdict depends on it.
    pub edits: Vec<Edit>,
    /// Whether the drawing leaves no doubt that this was meant, as with a loose end right beside
    /// one node.
    pub certain: bool,
}

/// A symbol that can be drawn next.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Prompt {
    /// The kind of the edge that joins the new node, if one does.
    pub edge: Option<String>,
    /// How the new node stands to the selected symbol.
    pub direction: Direction,
    /// The kind of the new node.
    pub node: String,
    /// Whether it supplies something that the grammar still requires.
    pub required: bool,
    /// What to apply. The first puts the new node, which has a position only where the
    /// verdict depends on it.
    pub edits: Vec<Edit>,
}

/// How a prompted node stands to the selected symbol.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// At the head of an edge that leaves it.
    Out,
    /// At the tail of an edge that enters it.
    In,
    /// Held by it.
    Inside,
    /// Anywhere.
    Free,
    /// In the spatial relation with this name.
    Spatial(String),
}

impl Direction {
    /// The word for it in JSON.
    pub fn name(&self) -> &str {
        match self {
            Self::Out => "out",
            Self::In => "in",
            Self::Inside => "inside",
            Self::Free => "free",
            Self::Spatial(name) => name,
        }
    }
}
