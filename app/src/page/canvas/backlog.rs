//! What the bitmaps of a crowd have still to show.
//!
//! One long edge spoils the whole of a bitmap, and to paint thousands of such lines again takes
//! several frames' time. So that is done one band a frame. Meanwhile, and throughout a drag, the
//! symbols that changed are lifted off the bitmaps and shown as elements.

use diagrammar_app::Editor;
use diagrammar_scene::kurbo::Rect;
use rustc_hash::FxHashSet;

/// So many long lines are painted in a small part of a frame.
const LONG_LINES_IN_BAND: usize = 120;
/// More elements than this would cost more than they save.
const MOST_LIFTED: usize = 500;

#[derive(Default)]
pub(super) struct Backlog {
    /// The area of the bitmaps.
    whole: Rect,
    /// For each band, from the top, the part that is out of date.
    bands: Vec<Option<Rect>>,
    /// The bands take turns, so that steady editing starves none.
    turn: usize,
    lifted: FxHashSet<String>,
    /// Whether the lifted symbols are left off the bitmaps, as they are while a drag lasts.
    is_carrying: bool,
}

impl Backlog {
    /// For bitmaps that have just been painted, with so many long lines.
    pub(super) fn restart(&mut self, whole: Rect, long_lines: usize) {
        (self.whole, self.bands) = (whole, vec![None; 1 + long_lines / LONG_LINES_IN_BAND]);
    }

    pub(super) fn is_banded(&self) -> bool {
        self.bands.len() > 1
    }

    pub(super) fn lifted(&self) -> impl Iterator<Item = &str> {
        self.lifted.iter().map(String::as_str)
    }

    pub(super) fn is_left_off(&self, id: &str) -> bool {
        self.is_carrying && self.lifted.contains(id)
    }

    fn is_painted(&self) -> bool {
        self.bands.iter().all(Option::is_none)
    }

    /// Whether another frame is needed.
    pub(super) fn has_work(&self) -> bool {
        !self.is_painted() || !self.lifted.is_empty() && !self.is_carrying
    }

    /// Takes in the ids that a frame's edits changed, and the area that they spoiled. Returns
    /// whether other symbols are lifted now.
    pub(super) fn note(&mut self, editor: &Editor, ids: &[String], spoiled: Option<Rect>) -> bool {
        let before = self.lifted.len();
        if self.is_banded() {
            let edges =
                ids.iter().flat_map(|id| editor.diagram().edges_at(id)).map(|edge| &edge.id);
            self.lifted.extend(ids.iter().chain(edges).cloned());
        }
        let has_caught_up = self.is_painted() && spoiled.is_none() && !self.is_carrying;
        if has_caught_up || !self.is_banded() || self.lifted.len() > MOST_LIFTED {
            self.lifted.clear();
        }
        let was_carrying = self.is_carrying;
        self.is_carrying = editor.is_dragging() && !self.lifted.is_empty();
        let has_changed = self.lifted.len() != before;
        match (was_carrying, self.is_carrying) {
            (true, true) if !has_changed => {}
            (true, false) => self.spoil(self.whole),
            _ => spoiled.into_iter().for_each(|area| self.spoil(area)),
        }
        has_changed
    }

    pub(super) fn spoil(&mut self, area: Rect) {
        let height = (self.whole.height() / self.bands.len() as f64).ceil();
        for (index, stale) in self.bands.iter_mut().enumerate() {
            let band =
                Rect::from_origin_size((0.0, index as f64 * height), (self.whole.x1, height));
            let part = band.intersect(area);
            if !part.is_zero_area() {
                *stale = Some(stale.map_or(part, |stale| stale.union(part)));
            }
        }
    }

    /// Takes out the area to paint in this frame.
    pub(super) fn next_area(&mut self) -> Option<Rect> {
        (0..self.bands.len()).find_map(|_| {
            self.turn = (self.turn + 1) % self.bands.len();
            self.bands[self.turn].take()
        })
    }
}
