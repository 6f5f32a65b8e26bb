//! Finding boxes by where their four sides are.
//!
//! A box is a point in four dimensions, kept in a k-d tree. Unlike a search for overlaps, a
//! search for "its top is near this line" passes over all the containers around a place, and
//! over boxes piled on it.

use super::rect::Rect;
use crate::diagram::Slot;
use crate::growth::lengthen;

/// Left, top, right and bottom.
pub(super) type Sides = [f64; 4];

/// The least and the greatest value of each side.
#[derive(Clone, Copy, Debug)]
pub(super) struct Range {
    pub(super) least: Sides,
    pub(super) most: Sides,
}

impl Range {
    pub(super) const ALL: Self = Self { least: [f64::MIN; 4], most: [f64::MAX; 4] };
    const NONE: Self = Self { least: [f64::MAX; 4], most: [f64::MIN; 4] };

    fn of(sides: Sides) -> Self {
        Self { least: sides, most: sides }
    }

    /// Where the sides are of the boxes that overlap this one.
    pub(super) fn overlapping(rect: Rect) -> Self {
        let mut range = Self::ALL;
        for axis in 0..2 {
            (range.most[axis], range.least[2 + axis]) = (rect.high[axis], rect.low[axis]);
        }
        range
    }

    pub(super) fn meets(&self, other: &Self) -> bool {
        // With no early exit, the comparisons are made side by side.
        let meets =
            |at: usize| (self.least[at] <= other.most[at]) & (other.least[at] <= self.most[at]);
        meets(0) & meets(1) & meets(2) & meets(3)
    }

    fn include(&mut self, other: &Self) {
        for at in 0..4 {
            let (least, most) = (other.least[at], other.most[at]);
            self.least[at] = if least < self.least[at] { least } else { self.least[at] };
            self.most[at] = if most > self.most[at] { most } else { self.most[at] };
        }
    }

    /// No box in it is larger.
    pub(super) fn greatest_area(&self) -> f64 {
        (self.most[2] - self.least[0]) * (self.most[3] - self.least[1])
    }
}

type Entry = (Sides, Slot);

/// The most entries in a leaf.
const LEAF: usize = 8;
/// Boxes that moved are looked through one by one, until they are this many and a 256th of all.
const RECENT: usize = 64;

#[derive(Debug, Default)]
pub(super) struct Boxes {
    /// Each node of the tree has half of its parent's.
    sorted: Vec<Entry>,
    /// For each node, counted from 1 as in a heap.
    ranges: Vec<Range>,
    recent: Vec<Entry>,
    /// For each slot, whether its entry in `sorted` is out of date.
    is_stale: Vec<bool>,
    changes: usize,
}

fn entry(slot: Slot, rect: Rect) -> Entry {
    ([rect.low[0], rect.low[1], rect.high[0], rect.high[1]], slot)
}

impl Boxes {
    pub(super) fn new(boxes: impl Iterator<Item = (Slot, Rect)>) -> Self {
        let mut sorted: Vec<Entry> = boxes.map(|(slot, rect)| entry(slot, rect)).collect();
        sorted.shrink_to_fit();
        let mut ranges = vec![Range::NONE; 2 * sorted.len().div_ceil(LEAF).next_power_of_two()];
        arrange(&mut sorted, 1, &mut ranges);
        Self { sorted, ranges, ..Self::default() }
    }

    /// Whether so many boxes will have moved that a new tree is worth making.
    pub(super) fn is_worn_by(&self, changes: usize) -> bool {
        self.changes + changes > RECENT + self.sorted.len() / 256
    }

    pub(super) fn set(&mut self, slot: Slot, rect: Option<Rect>) {
        lengthen(&mut self.is_stale, slot as usize + 1, || false);
        self.changes += usize::from(!std::mem::replace(&mut self.is_stale[slot as usize], true));
        self.recent.retain(|entry| entry.1 != slot);
        self.recent.extend(rect.map(|rect| entry(slot, rect)));
    }

    /// Visits each box that is wanted. `wants` must hold for a range if it does for a box in it.
    pub(super) fn each(&self, wants: impl Fn(&Range) -> bool, mut visit: impl FnMut(Slot)) {
        self.recent.iter().filter(|it| wants(&Range::of(it.0))).for_each(|it| visit(it.1));
        if !self.sorted.is_empty() && wants(&self.ranges[1]) {
            self.descend(&self.sorted, 1, &wants, &mut visit);
        }
    }

    fn descend(
        &self,
        entries: &[Entry],
        node: usize,
        wants: &impl Fn(&Range) -> bool,
        visit: &mut dyn FnMut(Slot),
    ) {
        if entries.len() <= LEAF {
            for &(sides, slot) in entries {
                if wants(&Range::of(sides)) && self.is_stale.get(slot as usize) != Some(&true) {
                    visit(slot);
                }
            }
            return;
        }
        let (lower, upper) = entries.split_at(entries.len() / 2);
        for (half, child) in [(lower, 2 * node), (upper, 2 * node + 1)] {
            if wants(&self.ranges[child]) {
                self.descend(half, child, wants, visit);
            }
        }
    }
}

/// Splits at the median of the side that varies most, judged by a sample.
fn arrange(entries: &mut [Entry], node: usize, ranges: &mut [Range]) {
    let mut range = Range::NONE;
    let stride = entries.len().div_ceil(LEAF).max(1);
    entries.iter().step_by(stride).for_each(|entry| range.include(&Range::of(entry.0)));
    if entries.len() > LEAF {
        range.include(&Range::of(entries[entries.len() - 1].0));
        let spread = |side: usize| range.most[side] - range.least[side];
        let side =
            (1..4).fold(0, |best, side| if spread(side) > spread(best) { side } else { best });
        let middle = entries.len() / 2;
        if !entries.is_sorted_by(|a, b| a.0[side] <= b.0[side]) {
            entries.select_nth_unstable_by(middle, |a, b| a.0[side].total_cmp(&b.0[side]));
        }
        let (lower, upper) = entries.split_at_mut(middle);
        for (half, child) in [(lower, 2 * node), (upper, 2 * node + 1)] {
            arrange(half, child, ranges);
            range.include(&ranges[child]);
        }
    }
    ranges[node] = range;
}

#[cfg(test)]
mod tests {
    use super::{Boxes, Range, Rect, entry};

    #[test]
    fn finds_what_a_scan_finds_while_boxes_move() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut any_rect = {
            let mut random = random.fork();
            move || {
                let low = [(); 2].map(|()| f64::from(random.u8(..40)));
                Rect { low, high: low.map(|low| low + f64::from(random.u8(..20))) }
            }
        };
        for count in [0, 1, 8, 9, 17, 300] {
            let mut all: Vec<Option<Rect>> = (0..count).map(|_| Some(any_rect())).collect();
            let mut boxes = Boxes::new((0..).zip(all.iter().flatten().copied()));
            all.push(None);
            for _ in 0..50 {
                let (least, most) =
                    (entry(0, any_rect()).0, entry(0, any_rect()).0.map(|v| v + 25.0));
                let wanted = Range { least, most };
                let mut found = Vec::new();
                boxes.each(|range| range.meets(&wanted), |slot| found.push(slot));
                found.sort();
                let is_wanted = |&slot: &u32| {
                    all[slot as usize].is_some_and(|it| Range::of(entry(0, it).0).meets(&wanted))
                };
                assert_eq!(found, Vec::from_iter((0..=count).filter(is_wanted)));

                let slot = random.u32(0..=count);
                all[slot as usize] = random.bool().then(&mut any_rect);
                boxes.set(slot, all[slot as usize]);
            }
        }
    }
}
