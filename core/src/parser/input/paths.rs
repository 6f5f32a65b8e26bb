//! Path relations: what a chain of edges leads to.

use std::cell::Ref;

use super::Input;
use crate::diagram::Slot;
use crate::grammar::{Grammar, Heading, Meaning, RelationId};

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
        let follows = |edge: Slot| self.symbol(edge).is_some_and(|symbol| edges.contains(&symbol));
        // The ends by which a path may enter an edge.
        let enters = [*heading != Heading::Backward, *heading != Heading::Forward];

        let mut next = members.len();
        let mut visit = |slot: Slot, members: &mut Vec<Slot>| {
            if !std::mem::replace(&mut reached[slot as usize], true) {
                members.push(slot);
            }
        };
        visit(from, members);
        while let Some(&slot) = members.get(next) {
            next += 1;
            let cell = &self.cells[slot as usize];
            if cell.is_edge {
                for end in
                    (0..2).filter(|&end| (enters[1 - end] || cell.undirected) && follows(slot))
                {
                    cell.ends[end].port().into_iter().for_each(|port| visit(port.slot(), members));
                }
                continue;
            }
            for &(edge, end) in self.ends_at(slot) {
                if (enters[usize::from(end)] || self.cells[edge as usize].undirected)
                    && follows(edge)
                {
                    visit(edge, members);
                }
            }
            if *nested {
                cell.container.iter().chain(self.children(slot)).for_each(|&s| visit(s, members));
            }
        }
    }
}
