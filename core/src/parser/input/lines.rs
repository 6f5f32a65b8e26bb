//! The order of the ends along a node such as a lifeline.

use super::{EdgeEnd, Input};
use crate::diagram::{Diagram, Slot};
use crate::grammar::{EndOrder, Grammar, Meaning};
use crate::growth::lengthen;

/// The next end along the line, and the one before.
type Beside = [Option<EdgeEnd>; 2];

#[derive(Debug)]
pub(super) struct Lines {
    /// Whether the grammar asks about them.
    are_read: bool,
    /// For each edge, at its tail and at its head.
    beside: Vec<[Beside; 2]>,
}

impl Lines {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let are_read =
            grammar.relations.iter().any(|it| matches!(it.meaning, Meaning::Along { .. }));
        Self { are_read, beside: Vec::new() }
    }

    /// The edges that have an end next to one of this edge's.
    pub(super) fn beside(&self, edge: Slot) -> impl Iterator<Item = Slot> {
        self.beside.get(edge as usize).into_iter().flatten().flatten().flatten().map(|end| end.0)
    }

    fn set(&mut self, (edge, end): EdgeEnd, beside: Beside, dirty: &mut Vec<Slot>) {
        if std::mem::replace(&mut self.beside[edge as usize][usize::from(end)], beside) != beside {
            dirty.push(edge);
        }
    }
}

impl Input {
    /// The other edges that this one stands in a [`Meaning::Along`] to, each once.
    pub(super) fn along(
        &self,
        edge: Slot,
        ends: [Option<u8>; 2],
        back: bool,
    ) -> impl Iterator<Item = Slot> {
        let fits = |(edge, end): EdgeEnd, wanted: Option<u8>| {
            wanted.is_none_or(|it| it == end) || self.cells[edge as usize].undirected
        };
        let [first, second] = [0, 1].map(|end| {
            let next = self.lines.beside.get(edge as usize)?[usize::from(end)][usize::from(back)]?;
            (next.0 != edge && fits((edge, end), ends[0]) && fits(next, ends[1])).then_some(next.0)
        });
        first.into_iter().chain(second.filter(|_| second != first))
    }

    /// Sorts anew the lines on which an end came, went or moved.
    pub(super) fn order_ends(
        &mut self,
        grammar: &Grammar,
        diagram: &Diagram,
        touched: &[Slot],
        dirty: &mut Vec<Slot>,
    ) {
        if !self.lines.are_read {
            return;
        }
        lengthen(&mut self.lines.beside, self.cells.len(), Default::default);
        let order_of = |input: &Self, node: Slot| grammar.kinds[input.kind(node)?].ends;
        let mut lines = [touched, dirty].concat();
        for index in 0..lines.len() {
            let slot = lines[index];
            for (end, attachment) in (0..).zip(self.ends(slot)) {
                match attachment.port().filter(|port| order_of(self, port.slot()).is_some()) {
                    Some(port) => lines.push(port.slot()),
                    None => self.lines.set((slot, end), [None; 2], dirty),
                }
            }
        }
        lines.sort();
        lines.dedup();
        for line in lines {
            let Some(order) = order_of(self, line) else { continue };
            let place = |&(edge, end): &EdgeEnd| {
                let waypoints = &diagram.at(edge)?.as_edge()?.waypoints;
                let point = if end == 0 { waypoints.first() } else { waypoints.last() }?;
                // Adding zero makes the two zeros one.
                Some(if order == EndOrder::Down { point.y } else { point.x } + 0.0)
            };
            let placed = |end: &EdgeEnd| (place(end).unwrap_or(f64::INFINITY), *end);
            let mut ends: Vec<(f64, EdgeEnd)> = self.ends_at(line).iter().map(placed).collect();
            ends.sort_by(|a, b| a.0.total_cmp(&b.0));
            for (at, &(_, end)) in ends.iter().enumerate() {
                let beside = [at + 1, at.wrapping_sub(1)].map(|at| ends.get(at).map(|it| it.1));
                self.lines.set(end, beside, dirty);
            }
        }
    }
}
