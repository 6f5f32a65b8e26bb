//! Path relations: what a chain of edges and wires leads to.

use std::cell::Ref;

use rustc_hash::FxHashSet;

use super::{Attachment, Cell, Input, Spot};
use crate::diagram::Slot;
use crate::grammar::{Grammar, Heading, KindId, Meaning, PortFlow, RelationId, Role};

/// The result of the last search, which a production asks about once for each member.
#[derive(Debug, Default)]
pub(crate) struct Paths {
    asked: Option<(RelationId, Slot)>,
    reached: Vec<bool>,
    members: Vec<Slot>,
}

impl Paths {
    pub(super) fn forget(&mut self) {
        self.asked = None;
    }

    pub(crate) fn contains(&self, slot: Slot) -> bool {
        self.reached[slot as usize]
    }

    pub(crate) fn members(&self) -> &[Slot] {
        &self.members
    }
}

impl Input {
    /// All that `from` stands in a path relation to, itself included.
    pub(crate) fn reach(
        &self,
        grammar: &Grammar,
        from: Slot,
        relation: RelationId,
    ) -> Ref<'_, Paths> {
        let is_symmetric = grammar.relations[relation].inverse == relation;
        let known = {
            let paths = self.paths.borrow();
            paths.asked.is_some_and(|(asked, origin)| {
                asked == relation && (origin == from || is_symmetric && paths.contains(from))
            })
        };
        if !known {
            let Paths { asked, reached, members } = &mut *self.paths.borrow_mut();
            members.drain(..).for_each(|slot| reached[slot as usize] = false);
            reached.resize(self.cells.len(), false);
            *asked = Some((relation, from));
            self.flood(grammar, from, relation, reached, members);
            self.count_looks(members.len());
        }
        self.paths.borrow()
    }

    /// Whether a path leads from a symbol to every other.
    pub(crate) fn reaches_all(&self, grammar: &Grammar, from: Slot, relation: RelationId) -> bool {
        self.reach(grammar, from, relation).members().len() == self.len()
    }

    /// Marks and lists what a path leads to from `from`, stopping at what is marked already.
    pub(crate) fn flood(
        &self,
        grammar: &Grammar,
        from: Slot,
        relation: RelationId,
        reached: &mut [bool],
        members: &mut Vec<Slot>,
    ) {
        let Meaning::Path { edges, heading, nested } = grammar.meaning(relation) else { return };
        let mut next = members.len();
        let mut visit = |slot: Slot, members: &mut Vec<Slot>| {
            if !std::mem::replace(&mut reached[slot as usize], true) {
                members.push(slot);
            }
        };
        visit(from, members);
        let has_wires = edges.iter().any(|&kind| self.readings[kind].role == Role::Wire);
        let (mut ports, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some(&slot) = members.get(next) {
            next += 1;
            if has_wires {
                ports.push(Spot::area(slot));
                while let Some(spot) = ports.pop() {
                    self.each_step::<true>(spot, edges, *heading, |step| match step.is_area() {
                        true => visit(step.slot(), members),
                        false => ports.extend(seen.insert(step).then_some(step)),
                    });
                }
            } else {
                self.each_step::<false>(Spot::area(slot), edges, *heading, |it| {
                    visit(it.slot(), members)
                });
            }
            if *nested && !self.is_edge(slot) {
                let container = self.container(slot);
                container.iter().chain(self.children(slot)).for_each(|&s| visit(s, members));
            }
        }
    }

    /// Calls `visit` on each symbol or port that one step along these kinds leads to.
    ///
    /// Wires that meet make one net, however each is drawn. So where a port is an `in` or an `out`,
    /// it is a stop of its own, which says whether the path may go on into its node.
    /// Without `WIRES`, none is among the kinds. Most paths are so, and each edit may flood one.
    #[inline(always)]
    pub(super) fn each_step<const WIRES: bool>(
        &self,
        from: Spot,
        kinds: &[KindId],
        heading: Heading,
        mut visit: impl FnMut(Spot),
    ) {
        let follows = |edge: &Cell| edge.kind.is_some_and(|kind| kinds.contains(&kind.into()));
        // The ends by which a path may enter an edge.
        let enters = [heading != Heading::Backward, heading != Heading::Forward];
        let way_out = if heading == Heading::Forward { PortFlow::Out } else { PortFlow::In };
        let stop = |edge: &Cell, end: usize| {
            let is_wired = WIRES && edge.is_wire && heading != Heading::Either;
            edge.ends[end].port().filter(|&port| is_wired && self.flow(port) != PortFlow::Any)
        };
        let (slot, cell) = (from.slot(), &self.cells[from.slot() as usize]);
        if cell.is_edge {
            for end in 0..2 {
                match (stop(cell, end), cell.ends[end]) {
                    (Some(port), _) if follows(cell) => visit(port),
                    (None, Attachment::At(port))
                        if (enters[1 - end] || cell.undirected) && follows(cell) =>
                    {
                        visit(Spot::area(port.slot()));
                    }
                    _ => {}
                }
            }
            return;
        }
        let is_port = WIRES && !from.is_area();
        if is_port && self.flow(from) != way_out {
            visit(Spot::area(slot));
        }
        for &(edge, end) in self.ends_at(slot) {
            let (cell, end) = (&self.cells[edge as usize], usize::from(end));
            match (stop(cell, end), is_port) {
                (Some(port), false) if follows(cell) && self.flow(port) == way_out => visit(port),
                (Some(port), true) if follows(cell) && port == from => visit(Spot::area(edge)),
                (None, false) if (enters[end] || cell.undirected) && follows(cell) => {
                    visit(Spot::area(edge))
                }
                _ => {}
            }
        }
    }

    fn flow(&self, port: Spot) -> PortFlow {
        let flow = self.reading(port.slot()).and_then(|reading| {
            reading.flows.get(reading.points.iter().position(|&it| it == port.attribute())?)
        });
        flow.copied().unwrap_or(PortFlow::Any)
    }
}
