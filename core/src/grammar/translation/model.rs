//! A translation, with its names resolved.
//!
//! It is a relational tree transformation grammar (Tuovinen, section 7.2.2). A [`Rule`] is one of
//! his subgrammar mappings: its pattern is the source subgrammar, its variables are the symbol
//! associations, and its output is the target subgrammar, or text.

use crate::grammar::diagnostic::Span;
use crate::grammar::{KindId, TextRuleId};

/// An index into [`Notation::forms`](super::Notation::forms).
pub(crate) type FormId = usize;
/// An index into [`Translation::callees`].
pub(crate) type CalleeId = usize;
/// A rule's variables are numbered from 0.
pub(crate) type Variable = usize;

#[derive(Debug, Default)]
pub(crate) struct Translation {
    pub(crate) rules: Vec<Rule>,
    /// The rules for each written production and each kind, in the order that they are tried.
    pub(crate) by_form: Vec<Vec<usize>>,
    pub(crate) by_kind: Vec<Vec<usize>>,
    pub(crate) callees: Vec<Callee>,
    /// How far the contents of the target's containers stand in from their left side.
    pub(crate) indents: Vec<(KindId, f64)>,
}

#[derive(Debug)]
pub(crate) struct Rule {
    /// One for the symbol that is translated, or one for each argument of a helper.
    pub(crate) patterns: Vec<Pattern>,
    /// The context guard holds if this is empty, or if all the tests in one of its lists do.
    pub(crate) guard: Vec<Vec<Guard>>,
    /// Lines of text, or symbols of the target language.
    pub(crate) output: Vec<Expression>,
    pub(crate) variables: usize,
}

#[derive(Debug)]
pub(crate) struct Pattern {
    pub(crate) variable: Option<Variable>,
    pub(crate) shape: Shape,
}

#[derive(Debug)]
pub(crate) enum Shape {
    Any,
    /// A drawn symbol of one of these kinds, or a subtree from one of these productions.
    Symbols {
        kinds: Vec<KindId>,
        forms: Vec<FormId>,
    },
    /// A subtree from one of these productions, whose symbols match in turn.
    Parts(Vec<FormId>, Vec<Pattern>),
    /// Text that opens with `start`. Each gap then runs up to the text that goes with it.
    Text {
        start: String,
        gaps: Vec<(Option<Variable>, String)>,
    },
}

#[derive(Debug)]
pub(crate) struct Guard {
    pub(crate) negated: bool,
    pub(crate) subject: Expression,
    pub(crate) test: Test,
}

#[derive(Debug)]
pub(crate) enum Test {
    /// It is not empty.
    Exists,
    /// No guard has asked this about the same text.
    Once,
    Is(Shape),
    Matches(TextRuleId),
    Equals(Expression),
    /// It comes earlier in the file.
    Before(Expression),
}

#[derive(Debug)]
pub(crate) enum Expression {
    Nothing,
    Variable(Variable),
    Template(Template),
    Field(Box<Self>, Field),
    Call(CalleeId, Vec<Self>),
    /// All that is drawn.
    Symbols,
    /// The texts that have gone through [`Field::Noted`] so far.
    Noted,
}

/// One line of text with holes.
#[derive(Debug, Default)]
pub(crate) struct Template {
    /// Its leading white space, which every line of what fills its holes gets too.
    pub(crate) indent: String,
    pub(crate) pieces: Vec<Piece>,
}

#[derive(Debug)]
pub(crate) enum Piece {
    Text(String),
    /// With what stands between the members of a list.
    Hole(Expression, String),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Field {
    Label,
    Name,
    Id,
    Kind,
    From,
    To,
    FromLabel,
    ToLabel,
    Parent,
    Children,
    Incoming,
    Outgoing,
    Lines,
    Items,
    Number,
    Identifier,
    Capitalised,
    Uncapitalised,
    Unique,
    Noted,
    Compartment(String),
}

impl Field {
    pub(super) const NAMED: [(&str, Self); 20] = [
        ("label", Self::Label),
        ("name", Self::Name),
        ("id", Self::Id),
        ("kind", Self::Kind),
        ("from", Self::From),
        ("to", Self::To),
        ("from-label", Self::FromLabel),
        ("to-label", Self::ToLabel),
        ("parent", Self::Parent),
        ("children", Self::Children),
        ("incoming", Self::Incoming),
        ("outgoing", Self::Outgoing),
        ("lines", Self::Lines),
        ("items", Self::Items),
        ("number", Self::Number),
        ("identifier", Self::Identifier),
        ("capitalised", Self::Capitalised),
        ("uncapitalised", Self::Uncapitalised),
        ("unique", Self::Unique),
        ("noted", Self::Noted),
    ];
}

/// What a name with arguments after it stands for.
#[derive(Debug)]
pub(crate) struct Callee {
    /// Where it is first mentioned.
    pub(crate) span: Span,
    pub(crate) meaning: Called,
}

#[derive(Debug)]
pub(crate) enum Called {
    /// These rules, of which the first that matches applies.
    Helper(Vec<usize>),
    /// A subtree of the target language, from the first of these productions that fits.
    Forms(Vec<FormId>),
    /// A drawn symbol of the target language.
    Kind(KindId),
}
