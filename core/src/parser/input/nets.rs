//! The plex family: wires that meet join ports into one net.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Attachment, Input, Spot};
use crate::diagram::Slot;

/// Only nets of two or more ports are kept.
#[derive(Debug, Default)]
pub(super) struct Nets {
    junctions: FxHashMap<Spot, Spot>,
    nets: FxHashMap<Spot, Net>,
}

#[derive(Debug)]
struct Net {
    ports: Vec<Spot>,
    degree: u32,
}

impl Nets {
    pub(super) fn junction(&self, port: Spot) -> Spot {
        if self.junctions.is_empty() {
            return port;
        }
        self.junctions.get(&port).copied().unwrap_or(port)
    }

    fn net(&self, junction: Spot) -> Option<&Net> {
        if self.nets.is_empty() { None } else { self.nets.get(&junction) }
    }

    pub(super) fn ports(&self, junction: Spot) -> &[Spot] {
        self.net(junction).map_or(&[], |net| &net.ports)
    }

    pub(super) fn degree(&self, junction: Spot) -> Option<u32> {
        self.net(junction).map(|net| net.degree)
    }
}

impl Input {
    /// Rebuilds the nets that held or now hold these ports.
    pub(super) fn rewire(&mut self, mut seeds: Vec<Spot>, dirty: &mut Vec<Slot>) {
        for index in 0..seeds.len() {
            if let Some(net) = self.nets.nets.remove(&self.nets.junction(seeds[index])) {
                seeds.extend(net.ports);
            }
        }
        seeds.sort();
        seeds.dedup();
        let mut seen = FxHashSet::default();
        for seed in seeds {
            if !seen.insert(seed) {
                continue;
            }
            let mut ports = vec![seed];
            let mut next = 0;
            while let Some(&port) = ports.get(next) {
                next += 1;
                dirty.push(port.slot());
                for &(edge, end) in self.ends_at(port.slot()) {
                    let ends = self.ends(edge);
                    if ends[usize::from(end)] != Attachment::At(port) {
                        continue;
                    }
                    dirty.push(edge);
                    let far =
                        ends[usize::from(1 - end)].port().filter(|_| self.symbol(edge).is_none());
                    ports.extend(far.filter(|&far| seen.insert(far)));
                }
            }
            self.store_net(ports);
        }
    }

    fn store_net(&mut self, mut ports: Vec<Spot>) {
        ports.sort();
        for &port in &ports {
            self.nets.nets.remove(&port);
            self.nets.junctions.remove(&port);
        }
        if ports.len() > 1 {
            self.nets.junctions.extend(ports.iter().map(|&port| (port, ports[0])));
            let degree = ports.iter().map(|&port| 1 + self.loads[self.load_index(port)]).sum();
            self.nets.nets.insert(ports[0], Net { ports, degree });
        }
    }
}
