//! Where a node is drawn.

use crate::diagram::Node;
use crate::grammar::{Kind, Shape};

/// A box, as its least and greatest `[x, y]`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rect {
    pub(crate) low: [f64; 2],
    pub(crate) high: [f64; 2],
}

/// Keeps areas and distances finite, whatever a file holds.
pub(super) const FAR: f64 = 1e9;

impl Rect {
    pub(crate) fn of(node: &Node, kind: &Kind) -> Option<Self> {
        let tame = |value: f64| if value.is_nan() { 0.0 } else { value.clamp(-FAR, FAR) };
        let low = node.position.map(|corner| [tame(corner.x), tame(corner.y)])?;
        let size = [node.width.unwrap_or(kind.width), node.height.unwrap_or(kind.height)];
        Some(Self { low, high: [0, 1].map(|axis| low[axis] + tame(size[axis]).max(0.0)) })
    }

    pub(crate) fn around(centre: [f64; 2], size: [f64; 2]) -> Self {
        let low = [0, 1].map(|axis| centre[axis] - size[axis] / 2.0);
        Self { low, high: [0, 1].map(|axis| low[axis] + size[axis]) }
    }

    pub(crate) fn size(self, axis: usize) -> f64 {
        self.high[axis] - self.low[axis]
    }

    /// Its near side, its centre and its far side.
    pub(crate) fn lines(self, axis: usize) -> [f64; 3] {
        [self.low[axis], self.low[axis].midpoint(self.high[axis]), self.high[axis]]
    }

    pub(crate) fn centre(self) -> [f64; 2] {
        [0, 1].map(|axis| self.lines(axis)[1])
    }

    /// The point of a shape's outline in this box that another is measured against. A shape that
    /// is neither round nor a diamond counts as its box.
    pub(crate) fn foot(self, shape: &Shape, point: [f64; 2]) -> [f64; 2] {
        let centre = self.centre();
        let [x, y] = [0, 1].map(|axis| 2.0 * (point[axis] - centre[axis]) / self.size(axis));
        let reach = match shape {
            Shape::Ellipse | Shape::Circle => x.hypot(y),
            Shape::Diamond => x.abs() + y.abs(),
            _ => 0.0,
        };
        if reach.is_normal() {
            return [0, 1].map(|axis| centre[axis] + (point[axis] - centre[axis]) / reach);
        }
        let mut foot = [0, 1].map(|axis| point[axis].clamp(self.low[axis], self.high[axis]));
        let side =
            |axis: usize| if foot[axis] < centre[axis] { self.low[axis] } else { self.high[axis] };
        let sides = [0, 1].map(side);
        let axis = usize::from((sides[1] - foot[1]).abs() <= (sides[0] - foot[0]).abs());
        foot[axis] = sides[axis];
        foot
    }

    pub(super) fn area(self) -> f64 {
        self.size(0) * self.size(1)
    }

    pub(super) fn grown(self, by: f64) -> Self {
        Self { low: self.low.map(|v| v - by), high: self.high.map(|v| v + by) }
    }

    pub(crate) fn overlaps(self, other: Self) -> bool {
        (0..2).all(|axis| self.low[axis] < other.high[axis] && other.low[axis] < self.high[axis])
    }

    pub(super) fn covers(self, other: Self) -> bool {
        (0..2).all(|axis| self.low[axis] <= other.low[axis] && other.high[axis] <= self.high[axis])
    }
}
