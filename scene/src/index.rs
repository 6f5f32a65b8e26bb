//! Finding symbols by place.

use kurbo::Rect;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

type Item = GeomWithData<Rectangle<[f64; 2]>, u32>;

fn envelope(area: Rect) -> AABB<[f64; 2]> {
    AABB::from_corners([area.x0, area.y0], [area.x1, area.y1])
}

fn item(area: Rect, slot: u32) -> Item {
    Item::new(Rectangle::from_aabb(envelope(area)), slot)
}

/// Slots, each with the area that it covers.
#[derive(Clone, Debug, Default)]
pub(crate) struct Index(RTree<Item>);

impl Index {
    pub(crate) fn of(areas: impl Iterator<Item = (Rect, u32)>) -> Self {
        Self(RTree::bulk_load(areas.map(|(area, slot)| item(area, slot)).collect()))
    }

    /// Whether building it anew is cheaper than this many changes.
    pub(crate) fn outgrown_by(&self, changes: usize) -> bool {
        changes > 64 && changes > self.0.size() / 16
    }

    pub(crate) fn shift(&mut self, slot: u32, old: Option<Rect>, new: Option<Rect>) {
        if old == new {
            return;
        }
        if let Some(old) = old {
            self.0.remove(&item(old, slot));
        }
        if let Some(new) = new {
            self.0.insert(item(new, slot));
        }
    }

    pub(crate) fn touching(&self, area: Rect) -> impl Iterator<Item = u32> {
        self.0.locate_in_envelope_intersecting(&envelope(area)).map(|item| item.data)
    }

    pub(crate) fn bounds(&self) -> Option<Rect> {
        let all = self.0.root().envelope();
        let ([x0, y0], [x1, y1]) = (all.lower(), all.upper());
        (self.0.size() > 0).then_some(Rect { x0, y0, x1, y1 })
    }
}
