//! A language file as it was written: names not yet resolved, each with its place.

use rustc_hash::FxHashSet;

use super::lexer::Token;
use crate::grammar::diagnostic::Span;
use crate::grammar::text::Pattern;
use crate::grammar::warning::{Check, Only};
use crate::grammar::{Count, Heading, Meaning, Repeat, Side};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Name {
    pub(crate) text: String,
    pub(crate) span: Span,
}

/// One kind, one set, or several of them in braces. Never empty.
pub(crate) type Kinds = Vec<Name>;

#[derive(Debug, Default)]
pub(crate) struct File {
    pub(crate) name: Option<Name>,
    pub(crate) title: Option<String>,
    pub(crate) extends: Option<Name>,
    pub(crate) includes: Vec<Name>,
    pub(crate) start: Option<Name>,
    pub(crate) settings: Vec<Property>,
    pub(crate) relations: Vec<RelationDeclaration>,
    pub(crate) terminals: Vec<SymbolDeclaration>,
    pub(crate) non_terminals: Vec<SymbolDeclaration>,
    pub(crate) sets: Vec<(Name, Kinds)>,
    /// Each joint with its relation, and each tie-point.
    pub(crate) labels: Vec<(Name, Option<Name>)>,
    pub(crate) rules: Vec<Rule>,
    /// The edges of each `acyclic` rule, with its message.
    pub(crate) acyclic: Vec<(Kinds, String)>,
    pub(crate) positional_rules: Vec<PositionalRule>,
    pub(crate) text: Vec<(Name, Pattern<Name>)>,
    pub(crate) warnings: Vec<WarningDeclaration>,
    /// The tokens of each `translation` section, from its name on. Inherited and included ones come
    /// first.
    pub(crate) translations: Vec<Vec<Token>>,
    /// The words in those sections.
    pub(crate) translated_words: FxHashSet<String>,
    /// The words that occur more than once, in any role.
    pub(crate) repeated_words: FxHashSet<String>,
    /// Whether it is in XPG text, and not in the `.mg` notation.
    pub(crate) is_positional: bool,
}

impl File {
    /// Whether it has only translations and text productions, which is all that `includes` takes.
    pub(crate) fn is_shareable(&self) -> bool {
        [&self.name, &self.extends, &self.start].iter().all(|name| name.is_none())
            && self.includes.is_empty()
            && self.relations.is_empty()
            && self.terminals.is_empty()
            && self.non_terminals.is_empty()
            && self.sets.is_empty()
            && self.labels.is_empty()
            && self.rules.is_empty()
            && self.acyclic.is_empty()
            && self.positional_rules.is_empty()
            && self.warnings.is_empty()
    }
}

/// `key value...;`
#[derive(Clone, Debug)]
pub(crate) struct Property {
    pub(crate) key: Name,
    pub(crate) values: Vec<Token>,
}

/// A name with the types of its attributes.
#[derive(Clone, Debug)]
pub(crate) struct Signature {
    pub(crate) name: Name,
    pub(crate) types: Vec<Name>,
}

#[derive(Debug)]
pub(crate) struct SymbolDeclaration {
    pub(crate) signature: Signature,
    pub(crate) title: Option<String>,
    pub(crate) properties: Vec<Property>,
}

#[derive(Debug)]
pub(crate) struct RelationDeclaration {
    pub(crate) signature: Signature,
    pub(crate) inverse: Option<Signature>,
    pub(crate) meaning: Option<WrittenMeaning>,
    /// Its own, then that of its inverse.
    pub(crate) complaints: [String; 2],
}

#[derive(Debug)]
pub(crate) enum WrittenMeaning {
    Plain(Meaning),
    Path { edges: Kinds, heading: Heading, nested: bool },
}

/// Productions in the `.mg` notation that share a left side.
#[derive(Debug)]
pub(crate) struct Rule {
    /// Whether it takes the place of inherited productions.
    pub(crate) overrides: bool,
    pub(crate) left: Item,
    pub(crate) context: Vec<Item>,
    pub(crate) alternatives: Vec<Alternative>,
}

#[derive(Debug)]
pub(crate) struct Alternative {
    pub(crate) items: Vec<Item>,
    pub(crate) clauses: Clauses,
    pub(crate) span: Span,
}

/// A symbol with its arguments.
#[derive(Debug)]
pub(crate) struct Item {
    pub(crate) kinds: Kinds,
    pub(crate) arguments: Vec<Argument>,
    pub(crate) repeat: Repeat,
    pub(crate) span: Span,
}

#[derive(Debug, Default)]
pub(crate) struct Argument {
    pub(crate) labels: Vec<Name>,
    /// Where its `*` is.
    pub(crate) open: Option<Span>,
}

/// What follows the symbols of a production, in both notations.
#[derive(Debug, Default)]
pub(crate) struct Clauses {
    /// What translations call the production. May be empty.
    pub(crate) name: String,
    pub(crate) description: String,
    pub(crate) conditions: Vec<WrittenCondition>,
    pub(crate) orders: Vec<(Vec<Operand>, Side)>,
    pub(crate) open: Vec<Reference>,
}

#[derive(Debug)]
pub(crate) struct WrittenCondition {
    pub(crate) test: WrittenTest,
    pub(crate) negated: bool,
    pub(crate) disambiguates: bool,
    pub(crate) message: String,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum WrittenTest {
    /// `some process(_, a)`
    Remote { count: Count, target: Item },
    /// `some $1[2] link {process[2]}`
    NumberedRemote { count: Count, place: Reference, relation: Name, targets: Vec<(Name, usize)> },
    /// Without a relation, the two are linked.
    Related { left: Operand, relation: Option<Name>, right: Operand },
    /// Without an operand, it is about the production's only terminal.
    Label { operand: Option<Operand>, rule: Option<Name> },
}

/// A part of a production, or one of its attributes.
#[derive(Debug)]
pub(crate) enum Operand {
    /// A joint, a tie-point or a symbol.
    Named(Name),
    Numbered(Reference),
}

impl Operand {
    pub(crate) fn span(&self) -> Span {
        match self {
            Self::Named(name) => name.span,
            Self::Numbered(reference) => reference.span,
        }
    }
}

/// `$2`, `$2[1]` or `$2.attachPoint[1]`. Numbers count from 1, as written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reference {
    pub(crate) part: usize,
    pub(crate) attribute: Option<usize>,
    pub(crate) span: Span,
}

/// Productions in XPG text that share a left side.
#[derive(Debug)]
pub(crate) struct PositionalRule {
    pub(crate) overrides: bool,
    pub(crate) left: Signature,
    pub(crate) alternatives: Vec<PositionalAlternative>,
}

#[derive(Debug, Default)]
pub(crate) struct PositionalAlternative {
    pub(crate) parts: Vec<PositionalPart>,
    pub(crate) clauses: Clauses,
    /// Each attribute of the left side, as part 0, with its value.
    pub(crate) synthesize: Vec<(Reference, WrittenValue)>,
    pub(crate) reinsert: Vec<WrittenReinsertion>,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) struct PositionalPart {
    pub(crate) symbol: Name,
    pub(crate) repeat: Repeat,
    pub(crate) constraints: Vec<WrittenConstraint>,
}

/// `link(1,2)(-1)`
#[derive(Debug)]
pub(crate) struct WrittenConstraint {
    pub(crate) relation: Name,
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) back: usize,
    pub(crate) drives: bool,
    pub(crate) negated: bool,
    pub(crate) span: Span,
}

#[derive(Debug, Default)]
pub(crate) struct WrittenValue {
    pub(crate) union: Vec<Reference>,
    pub(crate) minus: Vec<Reference>,
}

#[derive(Debug)]
pub(crate) struct WrittenReinsertion {
    pub(crate) inserted: Inserted,
    pub(crate) when: Option<(WrittenValue, Count)>,
}

#[derive(Debug)]
pub(crate) enum Inserted {
    Preserved(Reference),
    New(Name, Vec<WrittenValue>),
}

#[derive(Debug)]
pub(crate) struct WarningDeclaration {
    pub(crate) is_info: bool,
    pub(crate) code: Option<Name>,
    pub(crate) subjects: Kinds,
    pub(crate) only: Only<Kinds, Name>,
    pub(crate) check: Check<Kinds, Name>,
    pub(crate) given: Vec<(Kinds, Count)>,
    pub(crate) message: Name,
}
