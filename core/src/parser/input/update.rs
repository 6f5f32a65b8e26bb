//! Bringing the indexes up to date after an edit, and finding which symbols it affects.

use super::{Attachment, Cell, Input, Spot};
use crate::Language;
use crate::diagram::{Diagram, Slot, Symbol};
use crate::grammar::{Grammar, Kind, Role};
use crate::growth::lengthen;

impl Input {
    /// Returns the symbols whose subtrees may have read something that changed, in slot order.
    pub(in crate::parser) fn update(
        &mut self,
        language: &Language,
        diagram: &Diagram,
        touched: &[Slot],
    ) -> Vec<Slot> {
        let (grammar, scanning) = (language.grammar(), &language.tables().scanning);
        self.grow(diagram.slot_count() as usize);
        let mut dirty = Vec::with_capacity(touched.len());

        // Kinds come first, since ports and containers depend on them.
        let mut relink = touched.to_vec();
        let mut rewired = Vec::new();
        let is_fresh = self.len == 0 && touched.len() == diagram.len();
        for &slot in touched {
            // A decoration is to the parser what a note is.
            let decorates = diagram.decorates(slot);
            let is_read_as = |kind: &Kind, symbol: &Symbol| match decorates {
                true => kind.role == Role::Note,
                false => kind.name == symbol.kind(),
            };
            let kind = (diagram.at(slot))
                .and_then(|symbol| grammar.kinds.iter().position(|kind| is_read_as(kind, symbol)));
            if kind != self.kind(slot) {
                self.each_neighbour(slot, true, |neighbour| dirty.push(neighbour));
                // A condition may count the nodes of one kind on a net.
                let ends = self.ends_at(slot).iter();
                let ports =
                    ends.filter_map(|&(edge, end)| self.ends(edge)[usize::from(end)].port());
                rewired
                    .extend(ports.filter(|&it| self.nets.degree(self.nets.junction(it)).is_some()));
                dirty.extend(self.lines.beside(slot));
                self.set_links(slot, Cell::default().ends, None, &mut dirty, &mut rewired);
                self.set_kind(slot, kind);
                dirty.push(slot);
                if !is_fresh && kind.is_some() {
                    relink.extend(diagram.referrers(slot));
                }
            }
            let label = diagram.at(slot).map_or("", Symbol::label);
            if scanning.reads_labels && self.label(slot) != label {
                lengthen(&mut self.labels, self.cells.len(), String::new);
                label.clone_into(&mut self.labels[slot as usize]);
                dirty.push(slot);
            }
        }
        if !is_fresh {
            self.add_frame_contents(diagram, &mut relink);
        }
        if let Some(mut spatial) = self.spatial.take() {
            relink.extend(spatial.move_boxes(grammar, diagram, self, touched));
            relink.sort();
            relink.dedup();
            spatial.find_hosts(grammar, self, &relink, &mut dirty);
            self.spatial = Some(spatial);
        }
        for &slot in &relink {
            let (ends, container) = self.links(grammar, diagram, slot);
            self.set_links(slot, ends, container, &mut dirty, &mut rewired);
        }
        if let Some(mut spatial) = self.spatial.take() {
            spatial.find_neighbours(self, &relink, &mut dirty);
            self.spatial = Some(spatial);
        }
        self.rewire(rewired, &mut dirty);
        self.order_ends(grammar, diagram, touched, &mut dirty);

        if scanning.sees_siblings {
            dirty.sort();
            dirty.dedup();
            let edges: Vec<Slot> =
                dirty.iter().flat_map(|&slot| self.ends_at(slot)).map(|end| end.0).collect();
            dirty.extend(edges);
        }
        if scanning.reinserts && !scanning.puts_back && !is_fresh {
            // A subtree that only looked at a symbol holds something that is related to it.
            dirty.sort();
            dirty.dedup();
            for slot in dirty.clone() {
                self.each_neighbour(slot, true, |next| dirty.push(next));
                let lent = scanning.lenders.iter().filter(|it| self.symbol(slot) == Some(it.0));
                let junctions = lent.map(|it| self.junction(Spot::new(slot, it.1)));
                dirty.extend(junctions.flat_map(|it| self.points_at(it)).map(Spot::slot));
            }
        }
        if is_fresh && !dirty.is_empty() {
            dirty = touched.to_vec();
        }
        dirty.sort();
        dirty.dedup();
        if !dirty.is_empty() {
            self.paths.get_mut().forget();
        }
        dirty
    }

    fn grow(&mut self, slots: usize) {
        if slots > self.cells.len() {
            lengthen(&mut self.cells, slots, Cell::default);
            lengthen(&mut self.ends_at, slots, Default::default);
            lengthen(&mut self.children, slots, Vec::new);
            lengthen(&mut self.loads, slots * self.stride, || 0);
        }
    }

    fn set_kind(&mut self, slot: Slot, kind: Option<usize>) {
        let role = kind.map(|kind| self.readings[kind].role);
        let counts = role.is_some_and(|role| !matches!(role, Role::Frame | Role::Note));
        let cell = &mut self.cells[slot as usize];
        self.len = self.len + usize::from(counts) - usize::from(cell.counts);
        cell.kind = kind.map(|kind| kind as u16);
        cell.counts = counts;
        cell.is_edge = role.is_some_and(Role::is_edge);
        cell.is_wire = role == Some(Role::Wire);
        cell.undirected = kind.is_some_and(|kind| self.readings[kind].undirected);
    }

    /// What a frame holds belongs to whatever holds the frame.
    fn add_frame_contents(&self, diagram: &Diagram, slots: &mut Vec<Slot>) {
        let is_frame = |slot: &Slot| self.kind(*slot).is_some() && !self.counts(*slot);
        let mut frames: Vec<Slot> = slots.iter().copied().filter(is_frame).collect();
        while let Some(frame) = frames.pop() {
            slots.extend(diagram.referrers(frame));
            frames.extend(diagram.referrers(frame).iter().copied().filter(is_frame));
        }
    }

    fn links(
        &self,
        grammar: &Grammar,
        diagram: &Diagram,
        slot: Slot,
    ) -> ([Attachment; 2], Option<Slot>) {
        let mut ends = [Attachment::Loose; 2];
        match diagram.at(slot) {
            Some(Symbol::Edge(edge)) if self.counts(slot) => {
                for (index, node) in diagram.targets(slot).into_iter().enumerate() {
                    let Some(node) = node else { continue };
                    let name = [&edge.from, &edge.to][index].port();
                    let attribute = self.kind(node).and_then(|kind| {
                        let port = grammar.kinds[kind].port_index(name, index == 1)?;
                        self.readings[kind].points.get(port)
                    });
                    ends[index] = attribute
                        .map_or(Attachment::Refused(node), |&a| Attachment::At(Spot::new(node, a)));
                }
                (ends, None)
            }
            Some(Symbol::Node(_)) if self.counts(slot) => {
                let parent = |slot: &Slot| diagram.targets(*slot)[0];
                let mut parents = std::iter::successors(parent(&slot), parent);
                let declared = parents.find(|&it| self.counts(it) && self.host(slot) != Some(it));
                (ends, declared.or_else(|| self.spatial.as_ref()?.enclosing(diagram, slot)))
            }
            _ => (ends, None),
        }
    }

    fn set_links(
        &mut self,
        slot: Slot,
        ends: [Attachment; 2],
        container: Option<Slot>,
        dirty: &mut Vec<Slot>,
        rewired: &mut Vec<Spot>,
    ) {
        let old = self.cells[slot as usize];
        if (old.ends, old.container) == (ends, container) {
            return;
        }
        dirty.push(slot);
        let is_wire = old.is_wire;
        for end in (0..2).filter(|&end| old.ends[end] != ends[end]) {
            for (attachment, adds) in [(old.ends[end], false), (ends[end], true)] {
                let Some(port) = attachment.port() else { continue };
                let list = &mut self.ends_at[port.slot() as usize];
                match list.binary_search(&(slot, end as u8)) {
                    Ok(place) => drop(list.remove(place)),
                    Err(place) => list.insert(place, (slot, end as u8)),
                }
                if !is_wire {
                    let index = self.load_index(port);
                    self.loads[index] =
                        if adds { self.loads[index] + 1 } else { self.loads[index] - 1 };
                }
                if is_wire || self.nets.degree(self.nets.junction(port)).is_some() {
                    rewired.push(port);
                }
                dirty.push(port.slot());
            }
        }
        if old.container != container {
            for holder in [old.container, container].into_iter().flatten() {
                let list = &mut self.children[holder as usize];
                match list.binary_search(&slot) {
                    Ok(place) => drop(list.remove(place)),
                    Err(place) => list.insert(place, slot),
                }
                dirty.push(holder);
            }
        }
        let cell = &mut self.cells[slot as usize];
        (cell.ends, cell.container) = (ends, container);
    }
}
