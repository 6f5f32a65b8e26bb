//! How alike two symbols look, which is how kinds are matched when their names say nothing.

use diagrammar_core::{Fill, Head, Kind, Line, Shape};

/// The parts of a node's appearance that carry meaning.
#[derive(Clone, Debug)]
pub struct Looks<'a> {
    pub shape: &'a Shape,
    pub solid: bool,
    pub double: bool,
    pub entry_arrow: bool,
    pub mark: &'a str,
    pub line: Line,
}

impl<'a> Looks<'a> {
    pub fn plain(shape: &'a Shape) -> Self {
        Self { shape, solid: false, double: false, entry_arrow: false, mark: "", line: Line::Solid }
    }

    pub fn of(kind: &'a Kind) -> Self {
        let Kind { shape, double, entry_arrow, mark, .. } = kind;
        Self {
            shape,
            solid: kind.fill == Fill::Solid,
            double: *double,
            entry_arrow: *entry_arrow,
            mark,
            line: kind.line,
        }
    }

    fn is_round(&self) -> bool {
        matches!(self.shape, Shape::Circle | Shape::Ellipse | Shape::Stadium)
    }

    fn is_box(&self) -> bool {
        matches!(self.shape, Shape::Rectangle | Shape::Rounded)
    }

    /// A solid dot and an arrow from nowhere both say "begin here".
    fn begins(&self) -> bool {
        self.entry_arrow || (self.solid && !self.double && self.is_round())
    }

    /// How badly `new` stands in for this. Marks such as a double outline weigh most.
    pub fn difference(&self, new: &Looks<'_>) -> u32 {
        let reshaped = self.shape != new.shape;
        // A stadium opens or closes a chart, and suits nothing else.
        let terminal = *new.shape == Shape::Stadium;
        let is_end = self.begins() || self.double;
        total([
            (self.begins() != new.begins(), 12),
            (self.double != new.double, 12),
            (self.solid != new.solid, 6),
            (self.mark != new.mark, 6),
            (self.line != new.line, 5),
            (reshaped, 3),
            (reshaped && !new.is_round() && !new.is_box(), 3),
            (reshaped && terminal && !is_end, 4),
            (self.is_round() != new.is_round() || self.is_box() != new.is_box(), 2),
        ])
    }
}

/// How badly a kind of edge stands in for a line with these marks at its tail and head.
pub fn edge_difference([tail, head]: [Head; 2], line: Line, kind: &Kind) -> u32 {
    let end = |old: Head, new: Head| {
        let special = |mark: Head| !matches!(mark, Head::None | Head::Arrow | Head::Open);
        total([
            (old != new, 1),
            ((old == Head::None) != (new == Head::None), 1),
            (old != new && special(old), 8),
            (old != new && special(new), 8),
        ])
    };
    let broken = (line == Line::Solid) != (kind.line == Line::Solid);
    end(tail, kind.tail) + end(head, kind.head) + total([(broken, 5)])
}

fn total<const N: usize>(terms: [(bool, u32); N]) -> u32 {
    terms.into_iter().filter(|(applies, _)| *applies).map(|(_, weight)| weight).sum()
}
