//! Follows a line that ends on another line.

use diagrammar_core::Head;
use rustc_hash::FxHashMap;

use super::ends::LooseEnd;
use super::space::{Index, spot};
use super::{Connector, HABIT, Sketch, Tip};

/// How near a line an end must be to look joined to it.
const MEET: f64 = 8.0;
/// The most lines that are followed from one end, and the most pieces that one line is made of.
const LONGEST_CHAIN: usize = 16;
const TRUNKS: &str = "Lines that only carry other lines were kept as decorations";

impl Connector {
    /// The end that it leads to, which is the tail if it was drawn backwards.
    fn front(&self) -> usize {
        usize::from(self.marks[0] == Head::None || self.marks[1] != Head::None)
    }
}

impl Sketch {
    /// Makes one line of pieces that are laid end to end.
    pub(super) fn splice_lines(&mut self) {
        let ends = self.loose_ends(|_| true);
        let tips = Index::new(ends.iter().map(|&end| (spot(end.ray.point), end)));
        // Each piece's line, and how many pieces that has.
        let mut owners: Vec<usize> = (0..self.connectors.len()).collect();
        let mut pieces = vec![1; self.connectors.len()];
        for end in ends {
            let met: Vec<LooseEnd> = tips.near(spot(end.ray.point), MEET).take(3).collect();
            let &[a, b] = met.as_slice() else { continue };
            let [Some(a), Some(b)] = [a, b].map(|end| {
                let mut outward = std::iter::successors(Some(end.line), |&line| Some(owners[line]));
                let line = outward.find(|&line| owners[line] == line)?;
                let tips = self.connectors[line].tips;
                Some((line, tips.iter().position(|&tip| tip == Tip::Loose(end.ray.point))?))
            }) else {
                continue;
            };
            let points =
                |(line, end): (usize, usize)| self.connectors[line].marks[end] != Head::None;
            if a.0 == b.0 || points(a) && points(b) || pieces[a.0] + pieces[b.0] > LONGEST_CHAIN {
                continue;
            }
            let (first, second) = if points(b) || !points(a) && a.1 == 0 { (b, a) } else { (a, b) };
            self.splice(first, second);
            owners[second.0] = first.0;
            pieces[first.0] += pieces[second.0];
            self.notes.count("Lines that meet end to end were made one");
        }
    }

    /// Each is a line, and the end at which it meets the other.
    pub(super) fn splice(&mut self, first: (usize, usize), second: (usize, usize)) {
        let mut rest = self.connectors[second.0].clone();
        self.connectors[second.0].removed = true;
        let whole = &mut self.connectors[first.0];
        if first.1 == 0 {
            whole.reverse();
        }
        if second.1 == 1 {
            rest.reverse();
        }
        whole.tips[1] = rest.tips[1];
        if rest.marks[1] != Head::None {
            whole.marks[1] = rest.marks[1];
        }
        whole.end_labels[1] = std::mem::take(&mut rest.end_labels[1]);
        whole.label = [whole.label.as_str(), &rest.label].join("\n").trim().to_owned();
        whole.waypoints.extend(rest.path.first().into_iter().chain(&rest.waypoints));
        whole.path.extend(rest.path);
    }

    /// A head on a line leads where that line leads, and a tail comes from where it comes from.
    pub(super) fn join_lines(&mut self) {
        let segments = self.segments(|line| self.counts(line));
        let ends = self.loose_ends(|_| true);
        let mut hosts: FxHashMap<(usize, usize), Vec<usize>> = FxHashMap::default();
        for end in &ends {
            let mut met: Vec<_> = segments.passing(end.ray.point, MEET).collect();
            // An end may stop a little short of the line that it heads for.
            if met.iter().all(|&(line, _)| line == end.line) {
                met.extend(segments.passing(end.ray.point + end.ray.way * 1.5 * MEET, MEET / 2.0));
            }
            met.sort_by_key(|&(line, gap)| (gap as u64, line));
            let met = met.into_iter().map(|(line, _)| line).filter(|&line| line != end.line);
            hosts.insert((end.line, end.end), met.take(LONGEST_CHAIN).collect());
        }
        let found: Vec<_> = ends.iter().map(|&end| self.destination(end, &hosts)).collect();
        let mut is_host = vec![false; self.connectors.len()];
        hosts.values().flatten().for_each(|&line| is_host[line] = true);
        let mut joined = Vec::new();
        for (end, found) in ends.iter().zip(found) {
            if let Some(shape) = found {
                let line = &mut self.connectors[end.line];
                line.tips[end.end] = Tip::At(shape);
                line.waypoints.insert(end.end * line.waypoints.len(), end.ray.point);
                joined.push(end.line);
                self.note_shape("Lines that end on a line now end where it does", shape);
            }
        }
        for end in ends {
            let line = &self.connectors[end.line];
            let is_met = !hosts[&(end.line, end.end)].is_empty();
            if line.tips[end.end].shape().is_none() && (is_met || is_host[end.line]) {
                self.decorate_line(end.line, TRUNKS);
            }
        }
        // Lines from one line to another are messages between lifelines, or rungs.
        self.is_illustration |= joined.windows(2).filter(|it| it[0] == it[1]).count() >= HABIT;
        joined.dedup();
        joined.retain(|&line| is_host[line]);
        self.mark_trunks(joined);
    }

    /// The shape that an end gets to along the lines that it meets.
    fn destination(
        &self,
        end: LooseEnd,
        hosts: &FxHashMap<(usize, usize), Vec<usize>>,
    ) -> Option<usize> {
        let own = &self.connectors[end.line];
        let onward = end.end == own.front();
        let mut seen = vec![end.line];
        seen.extend(&hosts[&(end.line, end.end)]);
        let (mut next, mut fallback) = (1, None);
        while let Some(&line) = seen.get(next).filter(|_| next <= LONGEST_CHAIN) {
            let host = &self.connectors[line];
            let side = if onward { host.front() } else { 1 - host.front() };
            let [ahead, behind] = [side, 1 - side].map(|side| host.tips[side].shape());
            // Only an arrow loops back to where it came from.
            let is_new = |&shape: &usize| own.tips[1 - end.end] != Tip::At(shape);
            let loops = onward && !own.is_plain_line() && !host.is_plain_line();
            if let Some(shape) = ahead.filter(|shape| loops || is_new(shape)) {
                return Some(shape);
            }
            // A lifeline or a bus has a shape at one end only, and stands for it.
            fallback = fallback.or(behind.filter(is_new));
            let sides = [side, 1 - side].into_iter().take(1 + usize::from(host.is_plain_line()));
            for &line in sides.filter_map(|side| hosts.get(&(line, side))).flatten() {
                if !seen.contains(&line) {
                    seen.push(line);
                }
            }
            next += 1;
        }
        fallback
    }

    /// A trunk and its branch both come out as the whole way, which is only there once.
    fn mark_trunks(&mut self, mut lines: Vec<usize>) {
        lines.sort_by_key(|&line| self.connectors[line].is_plain_line());
        let mut ways = FxHashMap::default();
        for line in lines {
            let Some(mut ends) = self.connectors[line].shapes() else { continue };
            ends.rotate_left(1 - self.connectors[line].front());
            let first = *ways.entry(ends).or_insert(line);
            if first != line {
                if self.connectors[first].label.is_empty() {
                    self.connectors[first].label = std::mem::take(&mut self.connectors[line].label);
                }
                self.decorate_line(line, TRUNKS);
            }
        }
    }
}
