//! How one symbol looks, where that is not as its kind does. The parser never reads it.

/// The words for strokes, in diagram files and in language files.
pub(crate) const LINES: &[(&str, Line)] =
    &[("solid", Line::Solid), ("dashed", Line::Dashed), ("dotted", Line::Dotted)];

/// The words for the marks at an edge's ends.
pub(crate) const HEADS: &[(&str, Head)] = &[
    ("none", Head::None),
    ("arrow", Head::Arrow),
    ("open", Head::Open),
    ("triangle", Head::Triangle),
    ("diamond", Head::Diamond),
    ("solid-diamond", Head::SolidDiamond),
    ("dot", Head::Dot),
];

/// A symbol's own looks. What is not set is as its kind has it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Style {
    /// The stroke of the outline or the edge.
    pub line: Option<Line>,
    /// The mark at an edge's head.
    pub head: Option<Head>,
}

/// A stroke's pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Line {
    /// Unbroken.
    Solid,
    /// Dashes.
    Dashed,
    /// Dots.
    Dotted,
}

/// The mark at an end of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Head {
    /// No mark.
    None,
    /// A filled arrowhead.
    Arrow,
    /// Two strokes.
    Open,
    /// A hollow triangle.
    Triangle,
    /// A hollow diamond.
    Diamond,
    /// A filled diamond.
    SolidDiamond,
    /// A filled dot.
    Dot,
}
