//! The clues that rank fixes, and what each weighs.
//!
//! A weight is about the logarithm of the odds against. Those for slips that the `slips` benchmark
//! plants were fitted to it by logistic regression, and rounded. The rest are set against those,
//! and so are those for loops: the benchmark does not count the harm of inventing one.

use std::ops::{AddAssign, Mul};

#[derive(Clone, Copy)]
pub(in crate::assist) enum Clue {
    // The slip that the edits suppose.
    /// An edge between nodes that are there.
    NewEdge,
    Reversed,
    /// An end that was on another node.
    Retargeted,
    NodeKind,
    EdgeKind,
    Moved,
    /// The move only brings a box into line, or the new box is the one that its row and column lack.
    Fitted,
    NewNode,
    /// It is made as large as a gap.
    Stretched,
    /// The new node is joined to every place that lacks a link.
    Hub,
    /// The new node has no edge and no container.
    Unjoined,
    /// An edge enters it, and a warning has its kind as where paths begin.
    IntoSource,
    RareNewKind,
    /// For each symbol.
    Deleted,

    // A loose end and the node that it is put on.
    /// The logarithm of the distance.
    Gap,
    /// How far the edge must turn to get there.
    Askew,

    // Where an edge's nodes lie.
    Long,
    AgainstTheFlow,
    Aligned,
    OtherContainer,

    // Order in the file.
    /// From the tail's place among the nodes to the head's.
    UnusualStep,
    FarInFile,
    Backwards,
    /// An edge written next to it has the same tail or head, or runs on from it.
    InSequence,

    // The shape that an edge makes.
    /// Of the edge and its head, given its tail.
    UnusualKinds,
    SelfLoop,
    /// A new edge closes a loop. One from a node to itself counts twice.
    NewLoop,
    /// It does so in a diagram that has none.
    FirstLoop,
    Twin,
    /// A node with the same predecessor or successor as the tail leads to the head.
    LikeSibling,

    // Labels.
    /// Having a label or none, for an edge from this kind of node.
    UnusualLabelling,
    /// Another edge from the tail says the same.
    RepeatedLabel,
    /// The edge's label is like the head's, or that of another edge to it.
    LabelOfHead,
    /// The node's label has the title of the kind in it.
    NamesKind,
    /// Other nodes of the kind start with the same word.
    WordsOfKind,

    // A node beside others of its kind.
    RareKind,
    /// The first node of the file is of a kind that opens a sentence.
    OpensFirst,
    KindsDegree,
    KindsLabel,
    KindsEdgeLabels,
    DeadEnd,
    NoWayIn,

    // What is left afterwards.
    Warning,
    Error,
    /// It answers a warning in the less likely of two ways: by drawing on, or by rewiring.
    Guess,
}

impl Clue {
    fn weight(self) -> f64 {
        match self {
            Self::NewEdge => 0.6,
            Self::Reversed => 1.2,
            Self::Retargeted => 9.0,
            Self::NodeKind => 4.4,
            Self::EdgeKind => 4.8,
            Self::Moved => 6.0,
            Self::Fitted => -5.0,
            Self::Stretched => 1.5,
            Self::NewNode => 5.5,
            Self::Hub => 6.0,
            Self::Unjoined => 2.0,
            Self::IntoSource => 4.0,
            Self::RareNewKind => 0.3,
            Self::Deleted => 12.0,
            Self::Gap => 3.0,
            Self::Askew => 2.1,
            Self::Long => 1.5,
            Self::AgainstTheFlow => 0.9,
            Self::Aligned => -0.4,
            Self::OtherContainer => 1.7,
            Self::UnusualStep => 0.4,
            Self::FarInFile => 0.7,
            Self::Backwards => 0.1,
            Self::InSequence => -1.0,
            Self::UnusualKinds => 0.6,
            Self::SelfLoop => 1.9,
            Self::NewLoop => 2.0,
            Self::FirstLoop => 4.0,
            Self::Twin => 2.9,
            Self::LikeSibling => -0.8,
            Self::UnusualLabelling => 0.8,
            Self::RepeatedLabel => 1.8,
            Self::LabelOfHead => -1.5,
            Self::NamesKind => -3.8,
            Self::WordsOfKind => -2.1,
            Self::RareKind => 1.0,
            Self::OpensFirst => -1.7,
            Self::KindsDegree => 0.5,
            Self::KindsLabel => 1.0,
            Self::KindsEdgeLabels => 1.2,
            Self::DeadEnd => 1.1,
            Self::NoWayIn => 1.4,
            Self::Warning => 1.8,
            Self::Error => 14.0,
            Self::Guess => 20.0,
        }
    }
}

/// The weighted sum of some clues. Less is likelier.
#[derive(Clone, Copy, Default)]
pub(in crate::assist) struct Doubt(pub(in crate::assist) f64);

impl Doubt {
    pub(in crate::assist) fn add(&mut self, clue: Clue, amount: impl Into<f64>) {
        self.0 += clue.weight() * amount.into();
    }
}

impl AddAssign for Doubt {
    fn add_assign(&mut self, other: Self) {
        self.0 += other.0;
    }
}

impl Mul<f64> for Doubt {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self(self.0 * factor)
    }
}
