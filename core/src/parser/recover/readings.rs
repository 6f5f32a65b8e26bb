//! The parts of a diagram that no relation joins to each other.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use crate::diagram::Slot;
use crate::parser::Scope;
use crate::parser::input::Input;

#[derive(Debug, Default)]
pub(super) struct Readings {
    /// For each slot, its reading. Empty if there is just one.
    of: Vec<u32>,
    /// The symbols of each reading in turn, from its earliest outwards.
    members: Vec<Slot>,
    /// For each reading, where its members end, and how many of them are not blamed.
    extents: Vec<(usize, usize)>,
    main: usize,
}

const UNSEEN: u32 = u32::MAX;

impl Readings {
    pub(super) fn whole(input: &Input) -> Self {
        let members = input.symbols().take(1).collect();
        Self { of: Vec::new(), members, extents: vec![(1, input.len())], main: 0 }
    }

    pub(super) fn find(scope: Scope, blamed: &FxHashSet<Slot>, pinned: Option<Slot>) -> Self {
        let (input, nests) = (scope.input, scope.tables.scanning.nests);
        let mut of = vec![UNSEEN; input.slot_count() as usize];
        let mut members = Vec::with_capacity(input.len());
        let mut extents = Vec::new();
        for first in input.symbols() {
            if members.len() == input.len() {
                break;
            }
            if of[first as usize] != UNSEEN {
                continue;
            }
            let (reading, start) = (extents.len() as u32, members.len());
            of[first as usize] = reading;
            members.push(first);
            let mut next = start;
            while let Some(&slot) = members.get(next) {
                next += 1;
                input.each_neighbour(slot, nests, |neighbour| {
                    if std::mem::replace(&mut of[neighbour as usize], reading) == UNSEEN {
                        members.push(neighbour);
                    }
                });
            }
            extents.push((members.len(), members.len() - start));
        }
        blamed.iter().for_each(|&slot| extents[of[slot as usize] as usize].1 -= 1);
        let largest = (0..extents.len()).min_by_key(|&reading| Reverse(extents[reading].1));
        let pinned =
            pinned.filter(|&slot| input.counts(slot)).map(|slot| of[slot as usize] as usize);
        Self { main: pinned.or(largest).unwrap_or(0), of, members, extents }
    }

    pub(super) fn len(&self) -> usize {
        self.extents.len()
    }

    pub(super) fn main(&self) -> usize {
        self.main
    }

    pub(super) fn of(&self, slot: Slot) -> usize {
        self.of.get(slot as usize).map_or(0, |&reading| reading as usize)
    }

    pub(super) fn in_main(&self, slot: Slot) -> bool {
        self.of(slot) == self.main
    }

    pub(super) fn members(&self, reading: usize) -> &[Slot] {
        let start = reading.checked_sub(1).map_or(0, |previous| self.extents[previous].0);
        &self.members[start..self.extents[reading].0]
    }

    pub(super) fn firsts(&self) -> Vec<Slot> {
        let mut order: Vec<usize> =
            (0..self.len()).filter(|&reading| self.extents[reading].1 > 0).collect();
        order.sort_by_key(|&reading| Reverse(self.extents[reading].1));
        order.into_iter().map(|reading| self.members(reading)[0]).collect()
    }
}
