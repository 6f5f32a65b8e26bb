//! The one grammar model: Extended Positional Grammars (Editors 2003, section 2) with
//! Tuovinen's repetition, remote references, disambiguation and ordering (section 4.1).
//!
//! A diagram is a sentence when its symbols reduce to the start symbol and every drawn link is
//! walked. Attaching points that are linked meet at a *junction*. A reduction may let go of a
//! junction only if its relations join all that is attached there, or it declares it open.

use super::kind::{Kind, KindId};
use super::text::{TextRuleId, TextRules};
use super::warning::Warning;

/// An index into [`Grammar::symbols`].
pub(crate) type SymbolId = usize;
/// An index into [`Grammar::relations`].
pub(crate) type RelationId = usize;
/// An index into [`Grammar::productions`].
pub(crate) type ProductionId = usize;

/// The most symbols on the right of a production, and the most attributes of a symbol.
pub(crate) const MAX_ARITY: usize = 64;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Grammar {
    pub(crate) name: String,
    pub(crate) title: String,
    pub(crate) description: String,
    /// What can be drawn, in palette order, `note` included.
    pub(crate) kinds: Vec<Kind>,
    pub(crate) symbols: Vec<GrammarSymbol>,
    pub(crate) relations: Vec<Relation>,
    /// In the file's order, which is also the order in which choices are tried.
    pub(crate) productions: Vec<Production>,
    pub(crate) start: SymbolId,
    /// The author's claim that reducing a handle never spoils a derivation, so that no choice
    /// needs a second try. A grammar that reinserts symbols cannot claim it.
    pub(crate) order_free: bool,
    /// Whether a diagram with two different derivations is worth a warning.
    pub(crate) unambiguous: bool,
    /// How many pixels a box may be off and still touch or fit inside another.
    pub(crate) tolerance: f64,
    pub(crate) acyclic: Vec<Acyclic>,
    pub(crate) text: TextRules,
    pub(crate) warnings: Vec<Warning>,
}

/// No sentence has a cycle of these edges and wires. Either all are undirected, or none is.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Acyclic {
    pub(crate) edges: Vec<KindId>,
    /// A sentence that states the rule to users.
    pub(crate) message: String,
}

/// A terminal or a non-terminal.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct GrammarSymbol {
    pub(crate) name: String,
    pub(crate) class: SymbolClass,
    /// A node's points are its kind's ports, in order. An edge has two: its tail, then its head.
    pub(crate) attributes: Vec<Attribute>,
    /// What people call it in the middle of a sentence. May be empty for a non-terminal.
    pub(crate) title: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SymbolClass {
    /// A terminal that people draw.
    Drawn(KindId),
    /// A terminal that only reinsertion makes, like the papers' PLACEHOLD.
    Fictitious,
    NonTerminal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Attribute {
    /// An attaching point, related by links.
    Point,
    /// The symbol as a whole, related by position, containment or paths.
    Area,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Relation {
    pub(crate) name: String,
    pub(crate) meaning: Meaning,
    /// Itself, if it is symmetric.
    pub(crate) inverse: RelationId,
    /// Said of a symbol that lacks the relation, such as `is not connected to the rest`.
    pub(crate) complaint: String,
}

/// When `a R b` holds. Each variant reads from the left: `Inside` is "a is inside b".
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Meaning {
    /// The two points meet at a junction. The only relation that must be walked.
    Link,
    /// Directly, or to any depth.
    Inside {
        deep: bool,
    },
    Contains {
        deep: bool,
    },
    /// Moving from `a` towards `side`, `b` is the next box in the same container.
    /// With `touching`, no further off than the tolerance.
    Next {
        side: Side,
        touching: bool,
        aligned: Alignment,
    },
    /// `a` sits on the outline of `b`, or with `bears` the other way round.
    Border {
        bears: bool,
    },
    /// An end of the edge `b` is the next after one of `a` along the node that both are on, or with
    /// `back` the one before. `ends` are `a`'s and `b`'s: 0 for the tail, 1 for the head, or either.
    Along {
        ends: [Option<u8>; 2],
        back: bool,
    },
    /// A chain of these edges and wires leads from `a` to `b`. The edges on it are related too.
    /// With `nested`, the chain may also step between a container and what it holds.
    Path {
        edges: Vec<KindId>,
        heading: Heading,
        nested: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Up,
    Down,
    Left,
    Right,
}

/// Which lines across two neighbouring boxes are within the tolerance of each other: a bit each
/// for the left or top, the centre, and the right or bottom.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Alignment(u8);

impl Alignment {
    pub(crate) const NONE: Self = Self(0);

    pub(crate) fn of(lines: [bool; 3]) -> Self {
        Self(lines.into_iter().rev().fold(0, |bits, line| bits << 1 | u8::from(line)))
    }

    pub(crate) fn lines(self) -> [bool; 3] {
        [0, 1, 2].map(|line| self.0 >> line & 1 == 1)
    }

    pub(crate) fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(crate) fn includes(self, other: Self) -> bool {
        self.with(other) == self
    }
}

/// Which way a path follows its edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Heading {
    Forward,
    Backward,
    Either,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Production {
    pub(crate) left: SymbolId,
    /// Never empty, and the first is always [`Repeat::Once`].
    pub(crate) parts: Vec<Part>,
    /// Δ: one value for each attribute of `left`.
    pub(crate) synthesize: Vec<Value>,
    /// Γ: terminals put back into the input.
    pub(crate) reinsert: Vec<Reinsertion>,
    /// Points whose remaining links are left for other productions to check.
    pub(crate) open: Vec<Place>,
    pub(crate) conditions: Vec<Condition>,
    pub(crate) order: Vec<Order>,
    /// A sentence that tells users what this production expects. May be empty.
    pub(crate) description: String,
    /// The line of the language file that it came from.
    pub(crate) line: usize,
    pub(crate) written: Written,
}

/// How a production stands in the file, before choices are spelled out and parts reordered.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Written {
    /// How many productions are written before it.
    pub(crate) number: usize,
    /// For each part, the number of the written symbol that it came from.
    pub(crate) items: Vec<usize>,
}

/// A symbol on the right of a production, with its relations to earlier ones.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Part {
    pub(crate) symbol: SymbolId,
    pub(crate) repeat: Repeat,
    /// Find the symbol. With none, any symbol of the input will do (the papers' `any`).
    pub(crate) drivers: Vec<Constraint>,
    /// Are checked once the symbol is read.
    pub(crate) testers: Vec<Constraint>,
}

/// How often a part occurs. Only a part that occurs [`Repeat::Once`] may be the earlier symbol
/// of a constraint, or give a value to Δ or Γ. Each member of another is checked on its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Repeat {
    Once,
    Optional,
    Any,
    AtLeastOne,
}

/// `earlier.from R this.to`, where `earlier` is `back + 1` parts before this one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Constraint {
    pub(crate) relation: RelationId,
    pub(crate) back: usize,
    pub(crate) from: usize,
    pub(crate) to: usize,
    /// Only in testers: the papers' overline.
    pub(crate) negated: bool,
}

/// One attribute of one part, both counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Place {
    pub(crate) part: usize,
    pub(crate) attribute: usize,
}

/// The union of some attributes, without their links to some others.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Value {
    pub(crate) union: Vec<Place>,
    pub(crate) minus: Vec<Place>,
}

/// One triple of Γ.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Reinsertion {
    pub(crate) symbol: SymbolId,
    /// Inserted only if the value has this many links.
    pub(crate) when: Option<(Value, Count)>,
    pub(crate) synthesize: Vec<Value>,
    /// The part that it puts back, for Reccia's `preserve`.
    pub(crate) preserves: Option<usize>,
    /// Whether that part only needs looking at.
    pub(crate) is_context: bool,
}

/// An inclusive range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Count {
    pub(crate) min: usize,
    pub(crate) max: Option<usize>,
}

impl Count {
    pub(crate) fn contains(self, count: usize) -> bool {
        self.min <= count && self.max.is_none_or(|max| count <= max)
    }
}

/// Something more that must hold for a production to apply.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Condition {
    pub(crate) test: Test,
    /// A disambiguation constraint: it picks between productions, and failing it is no error.
    pub(crate) disambiguates: bool,
    /// A sentence that states the rule to users. May be empty.
    pub(crate) message: String,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Test {
    /// A remote reference: how many drawn symbols `t` there are, read or not, with
    /// `place R t.attribute` for one of the `targets`. The symbol at `place` itself is left out.
    Remote { place: Place, relation: RelationId, targets: Vec<(SymbolId, usize)>, count: Count },
    /// `left R right`, or its negation. The two may belong to one part.
    Related { left: Place, relation: RelationId, right: Place, negated: bool },
    /// The label of a drawn terminal is not blank, or matches a text production.
    Label { part: usize, rule: Option<TextRuleId>, negated: bool },
}

/// Sorts the members of these parts, which are interchangeable, by where they are drawn.
/// It shapes the tree and never the verdict.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Order {
    pub(crate) parts: Vec<usize>,
    /// The members run towards this side.
    pub(crate) towards: Side,
}
