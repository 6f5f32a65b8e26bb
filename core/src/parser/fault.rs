//! What the parser found wrong, before it is put into words.

use smallvec::SmallVec;

use crate::diagram::Slot;
use crate::grammar::{ProductionId, RelationId, SymbolId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Cause {
    /// Nothing is drawn.
    Empty,
    /// This end of the edge is attached to nothing.
    Loose(u8),
    /// This end of the edge is on a node with no port for it.
    Refused(u8),
    /// No production has the edge at the port that this end is on.
    Mismatch(u8),
    /// The node holds others, and is not a container.
    Misplaced,
    /// This many edges at the node are each at fault. The first is the fault's second symbol.
    Clash { edges: usize },
    /// No production reads this kind.
    Unused,
    /// Every production links this attribute, and nothing is attached to it.
    Bare(usize),
    /// Every production keeps apart two points that are at one junction.
    Loop,
    /// The edge closes a cycle that this `acyclic` rule forbids. The rest of the cycle follows.
    Cycle(usize),
    /// The nearest production's condition does not hold.
    Unmet(ProductionId, usize),
    /// Fewer symbols than this bound demands.
    Missing(usize),
    /// The symbol is one more than this bound allows.
    Surplus(usize),
    /// No relation joins these symbols to the main reading.
    Apart,
    /// The sentence's opening does not stand in this relation to these symbols.
    Unrelated(RelationId),
    /// Each symbol is fine where it is, and together they fit no production. This is the
    /// production that came nearest.
    Tangled(Option<ProductionId>),
    /// This production would match if the subject were this terminal. Its other nodes follow.
    Miscast(ProductionId, SymbolId),
    /// This production has all its parts, and this condition on them does not hold.
    Failed(ProductionId, usize),
    /// The budget ran out, mostly in this production.
    Costly(ProductionId),
}

/// A cause and its subject.
pub(crate) type Key = (Cause, Option<Slot>);

/// Most faults list few symbols, and every edit copies the faults that remain.
pub(crate) type Slots = SmallVec<[Slot; 4]>;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    pub(crate) cause: Cause,
    /// The symbols involved, the subject first.
    pub(crate) symbols: Slots,
    /// Those that a reading must do without.
    pub(crate) blamed: Slots,
    /// Whether drawing on can mend it.
    pub(crate) unfinished: bool,
    /// What else is wrong with the subject, to be told once this is mended.
    pub(crate) hidden: Vec<Cause>,
}

impl Clone for Fault {
    fn clone(&self) -> Self {
        let [symbols, blamed] = [&self.symbols, &self.blamed].map(|it| Slots::from_slice(it));
        Self { symbols, blamed, hidden: self.hidden.clone(), ..*self }
    }
}

impl Fault {
    /// The most symbols that one fault lists.
    pub(crate) const LISTED: usize = 12;

    pub(crate) fn new(cause: Cause, symbols: &[Slot], unfinished: bool) -> Self {
        let symbols = Slots::from_slice(&symbols[..symbols.len().min(Self::LISTED)]);
        Self { cause, symbols, blamed: Slots::new(), unfinished, hidden: Vec::new() }
    }

    pub(crate) fn blaming(self, blamed: &[Slot]) -> Self {
        Self { blamed: Slots::from_slice(blamed), ..self }
    }

    /// What identifies it and those that it hides, from one parse to the next.
    pub(crate) fn keys(&self) -> impl Iterator<Item = Key> {
        std::iter::once(&self.cause).chain(&self.hidden).map(|&cause| (cause, self.subject()))
    }

    pub(crate) fn subject(&self) -> Option<Slot> {
        self.symbols.first().copied()
    }
}
