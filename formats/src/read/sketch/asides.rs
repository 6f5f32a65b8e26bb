//! Finds the arrows of an informal chart that are not its flow.

use super::{Connector, Figure, Links, Shape, Sketch};

/// An author who lets so many paths stop with no end sees no need for one.
const HABIT: usize = 4;

/// Whether a part of a chart has a start, and whether it has an end.
type Terminals = [bool; 2];

impl Sketch {
    /// An arrow to a result beside the flow is an aside. So is one from or to a text, and one that
    /// opens or closes a sketch that stands apart from the flow.
    pub(super) fn find_asides(&self, links: &Links) -> Vec<usize> {
        let (part_of, parts) = self.parts(links);
        let [has_start, has_end] = [0, 1].map(|end| parts.iter().any(|part| part[end]));
        let has_outlines = self.members().any(|(_, shape)| shape.figure != Figure::Text);
        let is_remark = |shape: usize| has_outlines && self.shapes[shape].figure == Figure::Text;
        // A mistyped id is no aside, however much it looks like one.
        let is_step = |shape: usize| {
            self.shapes[shape].resembles.is_none()
                && ["action", "io", "decision"].iter().any(|kind| self.is_kind(shape, kind))
        };
        let stops = |&(shape, _): &(usize, &Shape)| {
            is_step(shape) && links.leaving[shape].is_empty() && links.is_joined(shape)
        };
        let lets_paths_stop = self.members().filter(stops).count() >= HABIT;
        // Where a start gets to no end, the other parts may be what was cut off from it.
        let is_cut = !lets_paths_stop && parts.contains(&[true, false]);
        let is_aside = |line: &Connector| {
            let Some([from, to]) = line.shapes() else { return false };
            let part = parts[part_of[from]];
            let opens = has_start && is_step(from) && links.entering[from].is_empty();
            let closes = has_end && is_step(to) && links.leaving[to].is_empty();
            let may_stop = lets_paths_stop || is_remark(to) || part == [false; 2];
            opens && (is_remark(from) || !(part[0] || is_cut && part[1]))
                || closes && (may_stop || self.yields(from, to, links))
        };
        let lines = self.connectors.iter().enumerate();
        lines.filter(|(_, line)| self.counts(line) && is_aside(line)).map(|it| it.0).collect()
    }

    /// Whether a step that makes no choice goes on elsewhere, and `to` is only its result.
    fn yields(&self, from: usize, to: usize, links: &Links) -> bool {
        // The first few tell, and a hub has many.
        let exits = || links.leaving[from].iter().take(16).map(|&line| &self.connectors[line]);
        let goes_on =
            |next: usize| !links.leaving[next].is_empty() || !self.is_kind(next, "action");
        !self.is_kind(from, "decision")
            && exits().any(|line| line.label.trim().is_empty())
            && exits().filter_map(|line| line.tips[1].shape()).any(|it| it != to && goes_on(it))
    }

    /// The part that lines hold each shape in, and what each part has.
    fn parts(&self, links: &Links) -> (Vec<usize>, Vec<Terminals>) {
        let (mut part_of, mut parts) = (vec![usize::MAX; self.shapes.len()], Vec::new());
        for first in 0..self.shapes.len() {
            let (mut pending, mut terminals) = (vec![first], [false; 2]);
            while let Some(shape) = pending.pop() {
                if part_of[shape] != usize::MAX {
                    continue;
                }
                part_of[shape] = parts.len();
                terminals[0] |= self.is_kind(shape, "start");
                terminals[1] |= self.is_kind(shape, "end");
                let lines = links.entering[shape].iter().chain(&links.leaving[shape]);
                pending.extend(lines.filter_map(|&line| self.connectors[line].shapes()).flatten());
            }
            parts.push(terminals);
        }
        (part_of, parts)
    }
}
