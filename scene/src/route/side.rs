//! The four sides of a box.

use kurbo::Vec2;

/// A side of a node's box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Right,
    Bottom,
    Left,
    Top,
}

impl Side {
    pub(crate) const ALL: [Self; 4] = [Self::Right, Self::Bottom, Self::Left, Self::Top];

    pub(crate) fn normal(self) -> Vec2 {
        [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)][self as usize].into()
    }

    pub(super) fn opposite(self) -> Self {
        Self::ALL[(self as usize + 2) % 4]
    }

    pub(super) fn is_upright(self) -> bool {
        matches!(self, Self::Left | Self::Right)
    }

    pub(super) fn across(offset: f64) -> Self {
        if offset < 0.0 { Self::Left } else { Self::Right }
    }

    pub(super) fn down(offset: f64) -> Self {
        if offset < 0.0 { Self::Top } else { Self::Bottom }
    }
}
