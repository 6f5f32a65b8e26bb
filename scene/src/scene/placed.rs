//! Where one symbol is.

use kurbo::{Line, ParamCurveNearest, Point, Rect};

use super::Bundle;
use crate::geometry::crosses;
use crate::route::Track;

/// Where a symbol is, without the detail of its [`Figure`](crate::Figure).
#[derive(Clone, Debug)]
pub struct Placed {
    pub(super) id: String,
    pub(super) frame: Rect,
    pub(super) bounds: Rect,
    /// What the index holds: the bounds, and for an edge the area that it steers through.
    pub(super) reach: Rect,
    pub(super) layer: u32,
    pub(super) slot: u32,
    pub(super) stamp: u64,
    pub(super) part: Part,
}

#[derive(Clone, Debug)]
pub(super) enum Part {
    Node { parent: Option<u32>, depth: u32, holds: bool, obstacle: bool },
    Edge { track: Track, ends: [Option<u32>; 2], bundle: Option<Bundle>, steered: Option<Rect> },
}

impl Placed {
    /// The symbol's id.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// Whether it is an edge.
    pub fn is_edge(&self) -> bool {
        matches!(self.part, Part::Edge { .. })
    }

    /// Whether it is a frame, or a node with others inside.
    pub fn is_backdrop(&self) -> bool {
        matches!(self.part, Part::Node { obstacle: false, .. })
    }

    /// A node's box, or the box of an edge's label, which is empty if there is none.
    pub fn frame(&self) -> Rect {
        self.frame
    }

    /// The box around all that is drawn for it.
    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    /// A polyline along an edge, from tail to head. Empty for a node.
    pub fn track(&self) -> &[Point] {
        match &self.part {
            Part::Edge { track, .. } => &track.points,
            Part::Node { .. } => &[],
        }
    }

    /// The centre of a node, or the point half way along an edge.
    pub fn middle(&self) -> Point {
        match &self.part {
            Part::Edge { track, .. } => track.middle,
            Part::Node { .. } => self.frame.center(),
        }
    }

    /// Symbols are painted in the order of this key.
    pub fn order(&self) -> u64 {
        u64::from(self.layer) << 32 | u64::from(self.slot)
    }

    /// Puts symbols in the order to paint them.
    pub fn sort(symbols: &mut [&Self]) {
        symbols.sort_unstable_by_key(|placed| placed.order());
    }

    /// A number that changes whenever its figure may have.
    pub fn stamp(&self) -> u64 {
        self.stamp
    }

    /// How far a point is from a node's box, or from an edge's line or label.
    pub fn distance(&self, point: Point) -> f64 {
        let frame = self.frame;
        let inside =
            Point::new(point.x.clamp(frame.x0, frame.x1), point.y.clamp(frame.y0, frame.y1));
        let lines = self.track().windows(2).map(|pair| Line::new(pair[0], pair[1]));
        let squares = lines.map(|line| line.nearest(point, 0.1).distance_sq);
        squares.fold(inside.distance_squared(point), f64::min).sqrt()
    }

    /// Whether any of it lies in this area.
    pub fn touches(&self, area: Rect) -> bool {
        self.bounds.overlaps(area)
            && (!self.is_edge()
                || self.frame.overlaps(area)
                || self.track().windows(2).any(|pair| crosses(pair[0], pair[1], area)))
    }
}
