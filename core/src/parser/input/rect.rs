//! Where a node is drawn.

use crate::diagram::Node;
use crate::grammar::Kind;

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

    pub(crate) fn size(self, axis: usize) -> f64 {
        self.high[axis] - self.low[axis]
    }

    /// Its near side, its centre and its far side.
    pub(crate) fn lines(self, axis: usize) -> [f64; 3] {
        [self.low[axis], self.low[axis].midpoint(self.high[axis]), self.high[axis]]
    }

    pub(super) fn area(self) -> f64 {
        self.size(0) * self.size(1)
    }

    pub(super) fn grown(self, by: f64) -> Self {
        Self { low: self.low.map(|v| v - by), high: self.high.map(|v| v + by) }
    }

    pub(super) fn covers(self, other: Self) -> bool {
        (0..2).all(|axis| self.low[axis] <= other.low[axis] && other.high[axis] <= self.high[axis])
    }
}
