//! What each parser has left to read.
//!
//! A *form* is one change on top of an earlier form, with an additive hash of all its changes.
//! One set of indexes serves every parser, by undoing and redoing changes. So a symbol that one
//! parser reinserts is never seen by another.

use std::collections::BTreeSet;
use std::hash::{Hash, Hasher};
use std::ops::Bound::{Excluded, Included};

use rustc_hash::FxHashSet;

use super::{Node, NodeId};
use crate::grammar::SymbolId;
use crate::parser::input::Spot;

pub(super) type FormId = usize;

/// A well-mixed hash, since sums of these must not collide.
pub(super) fn hash(value: impl Hash) -> u64 {
    let mut hasher = std::hash::DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

#[derive(Clone, Copy)]
enum Change {
    None,
    Read(NodeId),
    Insert(NodeId),
    Claim(Spot),
}

#[derive(Clone, Copy)]
struct Form {
    parent: FormId,
    change: Change,
    depth: u32,
    hash: u64,
    unread: u32,
    /// How many drawn symbols have been read.
    progress: u32,
}

pub(super) struct Forms {
    forms: Vec<Form>,
    current: FormId,
    /// The nodes below this are the drawn symbols.
    drawn: NodeId,
    at_spot: BTreeSet<(Spot, NodeId)>,
    of_symbol: BTreeSet<(SymbolId, NodeId)>,
    claimed: FxHashSet<Spot>,
}

impl Forms {
    pub(super) const START: FormId = 0;

    pub(super) fn new(leaves: &[Node]) -> Self {
        let drawn = leaves.len() as NodeId;
        let start =
            Form { parent: 0, change: Change::None, depth: 0, hash: 0, unread: drawn, progress: 0 };
        let pieces = (0..).zip(leaves.iter().map(|node| &node.piece));
        let spots =
            pieces.clone().flat_map(|(id, piece)| piece.pins.iter().map(move |pin| (pin.spot, id)));
        Self {
            forms: vec![start],
            current: Self::START,
            drawn,
            at_spot: spots.collect(),
            of_symbol: pieces.map(|(id, piece)| (piece.symbol, id)).collect(),
            claimed: FxHashSet::default(),
        }
    }

    pub(super) fn hash(&self, form: FormId) -> u64 {
        self.forms[form].hash
    }

    pub(super) fn unread(&self, form: FormId) -> u32 {
        self.forms[form].unread
    }

    pub(super) fn progress(&self, form: FormId) -> u32 {
        self.forms[form].progress
    }

    pub(super) fn drawn(&self) -> NodeId {
        self.drawn
    }

    pub(super) fn read(&mut self, form: FormId, node: NodeId, nodes: &[Node]) -> FormId {
        self.extend(form, Change::Read(node), nodes)
    }

    pub(super) fn insert(&mut self, form: FormId, node: NodeId, nodes: &[Node]) -> FormId {
        self.extend(form, Change::Insert(node), nodes)
    }

    /// Fails if the junction has been claimed already.
    pub(super) fn claim(&mut self, form: FormId, junction: Spot, nodes: &[Node]) -> Option<FormId> {
        self.switch(form, nodes);
        (!self.claimed.contains(&junction))
            .then(|| self.extend(form, Change::Claim(junction), nodes))
    }

    fn extend(&mut self, parent: FormId, change: Change, nodes: &[Node]) -> FormId {
        let mut form = Form { parent, change, ..self.forms[parent] };
        form.depth += 1;
        // Equal reinserted symbols hash alike, whichever parser made them.
        let identity = |node: NodeId| match &nodes[node as usize].piece {
            _ if node < self.drawn => hash(node),
            piece => hash((piece.symbol, &piece.pins, piece.fits)),
        };
        match change {
            Change::Read(node) => {
                form.hash = form.hash.wrapping_sub(identity(node));
                form.unread -= 1;
                form.progress += u32::from(node < self.drawn);
            }
            Change::Insert(node) => {
                form.hash = form.hash.wrapping_add(identity(node));
                form.unread += 1;
            }
            Change::Claim(junction) => form.hash = form.hash.wrapping_add(hash((junction, 0u8))),
            Change::None => {}
        }
        self.forms.push(form);
        self.forms.len() - 1
    }

    /// Makes the indexes describe this form, and tells how many changes that took.
    pub(super) fn switch(&mut self, target: FormId, nodes: &[Node]) -> usize {
        let (mut from, mut to) = (std::mem::replace(&mut self.current, target), target);
        let (mut undone, mut redo) = (0, Vec::new());
        while from != to {
            if self.forms[from].depth >= self.forms[to].depth {
                self.apply(self.forms[from].change, false, nodes);
                from = self.forms[from].parent;
                undone += 1;
            } else {
                redo.push(self.forms[to].change);
                to = self.forms[to].parent;
            }
        }
        redo.iter().rev().for_each(|&change| self.apply(change, true, nodes));
        undone + redo.len()
    }

    fn apply(&mut self, change: Change, forwards: bool, nodes: &[Node]) {
        let (node, is_unread) = match change {
            Change::Read(node) => (node, !forwards),
            Change::Insert(node) => (node, forwards),
            Change::Claim(junction) => {
                if !self.claimed.insert(junction) {
                    self.claimed.remove(&junction);
                }
                return;
            }
            Change::None => return,
        };
        let piece = &nodes[node as usize].piece;
        let spots = piece.pins.iter().map(|pin| (pin.spot, node));
        if is_unread {
            self.of_symbol.insert((piece.symbol, node));
            self.at_spot.extend(spots);
        } else {
            self.of_symbol.remove(&(piece.symbol, node));
            for key in spots {
                self.at_spot.remove(&key);
            }
        }
    }

    /// The unread symbols with a pin at a spot, in order, from just past `after`.
    pub(super) fn at(&self, spot: Spot, after: Option<NodeId>) -> impl Iterator<Item = NodeId> {
        following(&self.at_spot, spot, after)
    }

    /// The unread symbols of one terminal, in order, from just past `after`.
    pub(super) fn of(
        &self,
        symbol: SymbolId,
        after: Option<NodeId>,
    ) -> impl Iterator<Item = NodeId> {
        following(&self.of_symbol, symbol, after)
    }

    pub(super) fn unread_drawn(&self) -> impl Iterator<Item = NodeId> {
        self.of_symbol.iter().map(|entry| entry.1).filter(|&node| node < self.drawn)
    }
}

fn following<K: Ord + Copy>(
    set: &BTreeSet<(K, NodeId)>,
    key: K,
    after: Option<NodeId>,
) -> impl Iterator<Item = NodeId> {
    let start = after.map_or(Included((key, 0)), |node| Excluded((key, node)));
    set.range((start, Included((key, NodeId::MAX)))).map(|entry| entry.1)
}
