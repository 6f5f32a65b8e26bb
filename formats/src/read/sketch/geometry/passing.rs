//! Lines that run on past a text or a shape.

use std::collections::BTreeMap;

use diagrammar_core::Head;
use rustc_hash::FxHashSet;

use super::{Connector, FLUSH, Sketch, Tip};

/// The most lines that one shape is taken to interrupt.
const MOST_COVERED: usize = 4;

impl Sketch {
    /// A bare line to a text, and an arrow on from it, are one arrow with that label.
    pub(super) fn run_through_texts(&mut self) {
        let links = self.links();
        let texts = self.present().filter(|(_, shape)| shape.is_text()).map(|it| it.0);
        for text in texts.collect::<Vec<_>>() {
            let ends = [(&links.leaving, 0), (&links.entering, 1)].into_iter();
            let ends = ends.flat_map(|(lines, end)| lines[text].iter().map(move |&it| (it, end)));
            let mut ends: Vec<(usize, usize)> = ends.take(3).collect();
            ends.sort_by_key(|&(line, _)| !self.connectors[line].is_plain_line());
            let &[bare, arrow] = ends.as_slice() else { continue };
            let is_open = |(line, end): (usize, usize)| {
                let line = &self.connectors[line];
                !line.removed && line.tips[end] == Tip::At(text) && line.marks[end] == Head::None
            };
            let is_plain = [bare, arrow].map(|(line, _)| self.connectors[line].is_plain_line());
            if is_open(bare) && is_open(arrow) && is_plain == [true, false] {
                self.note_shape("Text in a gap of a line was taken as its label", text);
                self.shapes[text].removed = true;
                let label = std::mem::take(&mut self.shapes[text].label);
                self.connectors[bare.0].label.extend(["\n", &label]);
                self.splice(bare, arrow);
            }
        }
    }

    /// An arrow that runs under the middle of a shape is seen to enter it and leave it. That is
    /// taken to be meant where the shape has no other way in, or none out.
    pub(super) fn run_through_shapes(&mut self, hollow: &[bool]) {
        let links = self.links();
        let is_arrow = |line: &Connector| line.marks[0] == Head::None && !line.is_plain_line();
        let segments = self.segments(|line| self.counts(line) && is_arrow(line));
        let mut covers: BTreeMap<usize, Vec<(f64, usize)>> = BTreeMap::new();
        for (index, shape, frame) in self.framed() {
            let lacks = links.entering[index].is_empty() || links.leaving[index].is_empty();
            if !lacks || hollow[index] || !shape.is_outlined() || shape.is_nameless() {
                continue;
            }
            for (line, _) in segments.passing(frame.center(), FLUSH).take(MOST_COVERED) {
                let connector = &self.connectors[line];
                let is_apart = |end: usize| {
                    self.shapes[end].frame.is_some_and(|it| it.intersect(frame).is_zero_area())
                };
                if connector.shapes().is_some_and(|ends| ends.into_iter().all(is_apart))
                    && connector.covered_from.is_some_and(|first| first <= index)
                {
                    let way = connector.path[0].distance(frame.center());
                    covers.entry(line).or_default().push((way, index));
                }
            }
        }
        let mut drawn: FxHashSet<[usize; 2]> = self.lines().filter_map(Connector::shapes).collect();
        for (line, mut stops) in covers {
            let Some([from, to]) = self.connectors[line].shapes() else { continue };
            stops.sort_by(|a, b| a.0.total_cmp(&b.0));
            let mut stops: Vec<usize> = stops.into_iter().map(|stop| stop.1).collect();
            stops.dedup();
            for &stop in &stops {
                self.note_shape("Arrows that run under a shape now lead through it", stop);
            }
            let mut piece = Connector { waypoints: Vec::new(), ..self.connectors[line].clone() };
            for pair in [&[from], &stops[..], &[to]].concat().windows(2) {
                if drawn.insert([pair[0], pair[1]]) {
                    self.connectors[line].removed = true;
                    piece.tips = [pair[0], pair[1]].map(Tip::At);
                    self.connectors.push(piece.clone());
                    // The first piece keeps what can only be had once.
                    piece = Connector {
                        stroke: piece.stroke,
                        ..Connector::new(piece.tips, piece.line)
                    };
                }
            }
        }
    }
}
