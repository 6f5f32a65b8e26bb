//! Panning and zooming by pointer and by wheel.

use diagrammar_scene::kurbo::{Point, Vec2};

use super::{Editor, Gesture, Pointer};

/// A drag this near the screen's edge scrolls the canvas.
const EDGE: f64 = 14.0;
/// One notch of a mouse wheel counts as no more than this, so that it never overshoots.
const LARGEST_WHEEL_STEP: f64 = 20.0;

impl Editor {
    /// Keeps the canvas under the pointers that are down, which were at `before`.
    pub(super) fn navigate(&mut self, before: &[Pointer]) {
        match (before, self.pointers.down.as_slice()) {
            ([a, b, ..], &[c, d, ..]) => {
                let centre = c.at.midpoint(d.at);
                self.camera.pan(centre - a.at.midpoint(b.at));
                self.zoom_by(c.at.distance(d.at).max(1.0) / a.at.distance(b.at).max(1.0), centre);
            }
            ([a], [b]) => self.camera.pan(b.at - a.at),
            _ => {}
        }
    }

    /// A wheel or a trackpad scrolls by this many pixels, or zooms about a point on screen.
    pub fn wheel(&mut self, at: Point, by: Vec2, zooming: bool) {
        if zooming {
            self.zoom_by((-by.y.clamp(-LARGEST_WHEEL_STEP, LARGEST_WHEEL_STEP) / 100.0).exp(), at);
        } else {
            self.camera.pan(-by);
        }
        if let &[pointer] = self.pointers.down.as_slice() {
            self.drag(pointer);
        }
    }

    /// Scrolls a little if a drag is at the screen's edge, and returns whether it did.
    pub fn scroll_at_edge(&mut self) -> bool {
        let &[pointer] = self.pointers.down.as_slice() else { return false };
        if matches!(
            self.gesture,
            Gesture::Idle | Gesture::Pressing(_) | Gesture::Panning | Gesture::Pinching
        ) {
            return false;
        }
        let past =
            |at: f64, size: f64| (at - at.clamp(EDGE, (size - EDGE).max(EDGE))).clamp(-EDGE, EDGE);
        let size = self.camera.size;
        let by = Vec2::new(past(pointer.at.x, size.width), past(pointer.at.y, size.height));
        if by != Vec2::ZERO {
            self.wheel(pointer.at, by, false);
        }
        by != Vec2::ZERO
    }
}
