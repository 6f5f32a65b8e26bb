//! The steps of a parse, which are noted only when the inspector asks.

use crate::tables::{Dotted, StateId};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    pub(crate) kind: MoveKind,
    /// Where the parser is afterwards.
    pub(crate) state: Option<StateId>,
    pub(crate) item: Option<Dotted>,
    /// What it read or made.
    pub(crate) tree: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MoveKind {
    Start,
    Backward,
    Forward,
    Reduce,
    Wait,
    Stuck,
}

impl Move {
    pub(super) fn of(kind: MoveKind, tree: u32) -> Self {
        Self { kind, state: None, item: None, tree: Some(tree) }
    }
}
