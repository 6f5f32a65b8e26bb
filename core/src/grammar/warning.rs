//! The general checks from which a language declares its warnings. They never change a verdict.

use super::kind::KindId;
use super::model::Count;
use super::text::TextRuleId;

/// Something that should hold of every symbol of some kinds.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Warning {
    /// Worth knowing, and not a likely mistake.
    pub(crate) is_info: bool,
    pub(crate) code: String,
    pub(crate) subjects: Vec<KindId>,
    pub(crate) only: Only,
    pub(crate) check: Check,
    /// It is silent unless the diagram has so many symbols of each of these kinds.
    pub(crate) given: Vec<(Vec<KindId>, Count)>,
    /// `{symbol}` stands for the symbol that fails, and `{label}` for its label.
    pub(crate) message: String,
}

/// Which of the subjects are checked.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Only<Kinds = Vec<KindId>, Rule = TextRuleId> {
    /// Those whose labels match, or with `negated` those whose labels do not.
    pub(crate) matching: Option<Rule>,
    pub(crate) negated: bool,
    /// Those that are not directly in one of these.
    pub(crate) outside: Option<Kinds>,
}

/// The readers fill this with names, and the compiler turns those into indices.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Check<Kinds = Vec<KindId>, Rule = TextRuleId> {
    /// The diagram has at least one of the subjects.
    Exists,
    /// The node meets all the needs of one of these lists.
    Needs(Vec<Vec<Need<Kinds, Rule>>>),
    /// The label is not blank, or matches the rule. With `from`, only edges that leave those.
    Label { from: Option<Kinds>, rule: Option<Rule>, negated: bool },
    /// Edges lead to the node from a source. With `entering`, only sources at the top level
    /// count, a node leads to its container, and a container to the nodes of those kinds in it.
    Reachable { sources: Kinds, edges: Kinds, entering: Option<Kinds> },
    /// The edge has one of these at an end, or has a loose end.
    Touches(Kinds),
    /// The edges form no cycle.
    Acyclic,
    /// No two have the same name.
    Unique { per_container: bool },
    /// Edges that leave one node for different nodes share no item of their labels.
    Deterministic { separator: String },
}

impl<Kinds, Rule> Check<Kinds, Rule> {
    /// The code of a warning that names none.
    pub(crate) fn code(&self) -> &'static str {
        match self {
            Self::Exists => "missing-symbol",
            Self::Needs(_) => "missing-link",
            Self::Touches(_) => "wrong-link",
            Self::Label { .. } => "label",
            Self::Reachable { .. } => "unreachable",
            Self::Acyclic => "cycle",
            Self::Unique { .. } => "repeated-name",
            Self::Deterministic { .. } => "nondeterministic",
        }
    }
}

/// The edges that a node should have.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Need<Kinds = Vec<KindId>, Rule = TextRuleId> {
    pub(crate) count: Count,
    pub(crate) incoming: bool,
    pub(crate) edges: Kinds,
    pub(crate) matching: Option<Rule>,
}
