//! How one symbol looks, where that is not as its kind does. The parser never reads it.

/// The words for strokes, in diagram files and in language files.
pub(crate) const LINES: &[(&str, Line)] =
    &[("solid", Line::Solid), ("dashed", Line::Dashed), ("dotted", Line::Dotted)];

/// A symbol's own looks. What is not set is as its kind has it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Style {
    /// The stroke of the outline or the edge.
    pub line: Option<Line>,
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
