//! A compact copy of what the checks read, which also tells what an edit really changed.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::diagram::{Diagram, Slot};
use crate::grammar::{Grammar, KindId, Role};
use crate::growth::lengthen;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fact {
    kind: u32,
    /// An edge's two ends, or a node's parent and nothing.
    pub(super) targets: [Option<Slot>; 2],
    pub(super) is_edge: bool,
    two_way: bool,
    label: u64,
}

impl Fact {
    pub(super) fn kind(self) -> KindId {
        self.kind as KindId
    }

    /// The far end, if this edge can be followed out of a node, or into it.
    pub(super) fn far_end(self, node: Slot, incoming: bool) -> Option<Option<Slot>> {
        let (near, far) =
            (self.targets[usize::from(incoming)], self.targets[usize::from(!incoming)]);
        if near == Some(node) {
            Some(far)
        } else {
            (self.two_way && far == Some(node)).then_some(near)
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Change {
    pub(super) slot: Slot,
    pub(super) old: Option<Fact>,
    pub(super) new: Option<Fact>,
}

impl Change {
    pub(super) fn facts(&self) -> impl Iterator<Item = Fact> {
        self.old.into_iter().chain(self.new)
    }

    /// Whether more than the label changed.
    pub(super) fn is_structural(&self) -> bool {
        let unlabelled = |fact: Fact| Fact { label: 0, ..fact };
        self.old.map(unlabelled) != self.new.map(unlabelled)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Facts {
    kinds: FxHashMap<String, u32>,
    note: Option<u32>,
    undirected: Vec<bool>,
    slots: Vec<Option<Fact>>,
    /// How many there are of each kind.
    counts: Vec<usize>,
}

impl Facts {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let kinds = grammar.kinds.iter().map(|kind| kind.name.clone()).zip(0..).collect();
        let note =
            grammar.kinds.iter().position(|kind| kind.role == Role::Note).map(|it| it as u32);
        let undirected = grammar.kinds.iter().map(|kind| kind.undirected).collect();
        Self { kinds, note, undirected, slots: Vec::new(), counts: vec![0; grammar.kinds.len()] }
    }

    fn fact(&self, diagram: &Diagram, slot: Slot) -> Option<Fact> {
        let symbol = diagram.at(slot)?;
        // A decoration is to the checks what a note is, since it may hold other nodes.
        let kind = match diagram.decorates(slot) {
            true => symbol.as_node().and(self.note),
            false => self.kinds.get(symbol.kind()).copied(),
        }?;
        Some(Fact {
            kind,
            targets: diagram.targets(slot),
            is_edge: symbol.as_edge().is_some(),
            two_way: symbol.as_edge().is_some_and(|edge| edge.two_way)
                || self.undirected[kind as usize],
            label: FxBuildHasher.hash_one(symbol.label()),
        })
    }

    pub(super) fn read_all(&mut self, diagram: &Diagram) {
        self.slots = (0..diagram.slot_count()).map(|slot| self.fact(diagram, slot)).collect();
        self.slots.iter().flatten().for_each(|fact| self.counts[fact.kind()] += 1);
    }

    /// Reads these slots again. A symbol that only moved is no change.
    pub(super) fn read(&mut self, diagram: &Diagram, touched: &[Slot]) -> Vec<Change> {
        let mut changes = Vec::new();
        for &slot in touched {
            lengthen(&mut self.slots, slot as usize + 1, || None);
            let new = self.fact(diagram, slot);
            let old = std::mem::replace(&mut self.slots[slot as usize], new);
            if old != new {
                old.inspect(|fact| self.counts[fact.kind()] -= 1);
                new.inspect(|fact| self.counts[fact.kind()] += 1);
                changes.push(Change { slot, old, new });
            }
        }
        changes
    }
}

/// All that a check may read.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) diagram: &'a Diagram,
    pub(super) facts: &'a Facts,
}

impl<'a> View<'a> {
    pub(super) fn len(self) -> usize {
        self.facts.slots.len()
    }

    pub(super) fn fact(self, slot: Slot) -> Option<Fact> {
        *self.facts.slots.get(slot as usize)?
    }

    pub(super) fn is(self, slot: Slot, kinds: &[KindId]) -> bool {
        self.fact(slot).is_some_and(|fact| kinds.contains(&fact.kind()))
    }

    pub(super) fn count(self, kinds: &[KindId]) -> usize {
        kinds.iter().map(|&kind| self.facts.counts[kind]).sum()
    }

    /// The symbols of these kinds, in slot order.
    pub(super) fn all(self, kinds: &'a [KindId]) -> impl Iterator<Item = Slot> {
        (0..self.len() as Slot).filter(move |&slot| self.is(slot, kinds)).take(self.count(kinds))
    }

    pub(super) fn label(self, slot: Slot) -> &'a str {
        self.diagram.at(slot).map_or("", |symbol| symbol.label())
    }

    /// The edges of these kinds that enter or leave a node, each with its far end.
    pub(super) fn edges(
        self,
        node: Slot,
        kinds: &'a [KindId],
        incoming: bool,
    ) -> impl Iterator<Item = (Slot, Option<Slot>)> {
        self.diagram.referrers(node).iter().filter_map(move |&slot| {
            let fact =
                self.fact(slot).filter(|fact| fact.is_edge && kinds.contains(&fact.kind()))?;
            Some((slot, fact.far_end(node, incoming)?))
        })
    }

    pub(super) fn is_frame(self, fact: Fact) -> bool {
        matches!(self.grammar.kinds[fact.kind()].role, Role::Frame | Role::Note)
    }

    /// The nearest node around this one that is not a frame.
    pub(super) fn container(self, node: Slot) -> Option<Slot> {
        let parent = |&slot: &Slot| self.fact(slot).filter(|fact| !fact.is_edge)?.targets[0];
        let mut around = std::iter::successors(parent(&node), parent);
        around.find(|&slot| self.fact(slot).is_none_or(|fact| !self.is_frame(fact)))
    }

    /// Visits the nodes that this one holds, directly or within frames.
    pub(super) fn visit_contents(self, node: Slot, mut visit: impl FnMut(Slot)) {
        let (mut next, mut frames) = (Some(node), Vec::new());
        while let Some(holder) = next {
            for &slot in self.diagram.referrers(holder) {
                if let Some(fact) = self.fact(slot).filter(|fact| !fact.is_edge) {
                    visit(slot);
                    frames.extend(self.is_frame(fact).then_some(slot));
                }
            }
            next = frames.pop();
        }
    }

    /// Whether these kinds are missing from a diagram that has been begun.
    pub(super) fn lacks(self, kinds: &[KindId]) -> bool {
        let mut counts = self.grammar.kinds.iter().zip(&self.facts.counts);
        self.count(kinds) == 0
            && counts
                .any(|(kind, &count)| count > 0 && !matches!(kind.role, Role::Note | Role::Frame))
    }

    /// The slots where a local check may give another result, or name a symbol differently.
    pub(super) fn affected(self, changes: &[Change]) -> Vec<Slot> {
        let mut slots = Vec::new();
        for change in changes {
            slots.push(change.slot);
            slots.extend(
                change.facts().filter(|fact| fact.is_edge).flat_map(|fact| fact.targets).flatten(),
            );
            if change.new.is_some_and(|fact| !fact.is_edge) {
                slots.extend(self.diagram.referrers(change.slot));
                // A check may ask what a node is in, and looks through frames for that.
                let is_rekinded = change.old.map(Fact::kind) != change.new.map(Fact::kind);
                if is_rekinded || change.facts().any(|fact| self.is_frame(fact)) {
                    self.visit_contents(change.slot, |slot| slots.push(slot));
                }
            }
        }
        slots.sort();
        slots.dedup();
        slots
    }
}
