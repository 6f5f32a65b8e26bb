//! The frames of the graph-structured stack. Forked parsers share all that is below the fork.

use super::forms::{FormId, hash};
use super::{CallId, NodeId};
use crate::tables::StateId;

pub(super) type FrameId = usize;
pub(super) type ListId = usize;

#[derive(Clone, Copy, Hash)]
pub(super) enum Entry {
    One(NodeId),
    /// The last member of a repetition.
    Many(Option<ListId>),
}

pub(super) struct Frame {
    pub(super) state: StateId,
    pub(super) entry: Entry,
    /// The bottom frame is its own.
    pub(super) below: FrameId,
    /// Where the entry was read. A production that opens with it returns there.
    pub(super) call: CallId,
    pub(super) form: FormId,
}

#[derive(Default)]
pub(super) struct Stack {
    frames: Vec<Frame>,
    /// Each member of a repetition, with the one before it.
    members: Vec<(NodeId, Option<ListId>)>,
}

impl std::ops::Index<FrameId> for Stack {
    type Output = Frame;

    fn index(&self, id: FrameId) -> &Frame {
        &self.frames[id]
    }
}

impl Stack {
    pub(super) fn push(&mut self, frame: Frame) -> FrameId {
        self.frames.push(frame);
        self.frames.len() - 1
    }

    pub(super) fn add_member(&mut self, list: Option<ListId>, node: NodeId) -> ListId {
        self.members.push((node, list));
        self.members.len() - 1
    }

    /// The frames from `top` down, without the bottom one.
    pub(super) fn downwards(&self, top: FrameId) -> impl Iterator<Item = FrameId> {
        std::iter::successors(Some(top), |&id| Some(self[id].below)).take_while(|&id| id != 0)
    }

    pub(super) fn symbol_below(&self, top: FrameId, depth: usize) -> Option<NodeId> {
        match self[self.downwards(top).nth(depth)?].entry {
            Entry::One(node) => Some(node),
            Entry::Many(_) => None,
        }
    }

    /// A hash of the `depth` entries that end with a new frame's: all that its future depends on.
    pub(super) fn window_hash(&self, frame: &Frame, depth: usize) -> u64 {
        let below = self.downwards(frame.below).map(|id| &self[id]);
        let window = std::iter::once(frame).chain(below).take(depth);
        window.fold(0, |sum, frame| hash((sum, frame.entry, frame.call)))
    }

    /// The symbols in the top `parts` entries, each with its part, and the call of the first.
    pub(super) fn pop(&self, top: FrameId, parts: usize) -> (Vec<(usize, NodeId)>, CallId) {
        let (mut symbols, mut call) = (Vec::with_capacity(parts), 0);
        for (part, id) in (0..parts).rev().zip(self.downwards(top)) {
            call = self[id].call;
            match self[id].entry {
                Entry::One(node) => symbols.push((part, node)),
                Entry::Many(last) => {
                    let list = std::iter::successors(last, |&id| self.members[id].1);
                    symbols.extend(list.map(|id| (part, self.members[id].0)));
                }
            }
        }
        symbols.reverse();
        (symbols, call)
    }
}
