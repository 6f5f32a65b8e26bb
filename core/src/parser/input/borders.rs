//! Which nodes sit on the outlines of others.

use crate::diagram::Slot;
use crate::growth::lengthen;

/// Empty in a language that has no such relation.
#[derive(Debug, Default)]
pub(super) struct Borders {
    hosts: Vec<Option<Slot>>,
    /// For each host, in order.
    riders: Vec<Vec<Slot>>,
}

impl Borders {
    pub(super) fn host(&self, slot: Slot) -> Option<Slot> {
        *self.hosts.get(slot as usize)?
    }

    pub(super) fn riders(&self, slot: Slot) -> &[Slot] {
        self.riders.get(slot as usize).map_or(&[], Vec::as_slice)
    }

    pub(super) fn set(&mut self, slot: Slot, host: Option<Slot>, dirty: &mut Vec<Slot>) {
        if self.host(slot) == host {
            return;
        }
        lengthen(&mut self.hosts, slot as usize + 1, || None);
        let old = std::mem::replace(&mut self.hosts[slot as usize], host);
        for host in [old, host].into_iter().flatten() {
            lengthen(&mut self.riders, host as usize + 1, Vec::new);
            let list = &mut self.riders[host as usize];
            match list.binary_search(&slot) {
                Ok(place) => drop(list.remove(place)),
                Err(place) => list.insert(place, slot),
            }
            dirty.push(host);
        }
        dirty.push(slot);
    }
}
