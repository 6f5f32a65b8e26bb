//! Declares the relations, each next to its inverse.

use rustc_hash::FxHashSet;

use super::Compiler;
use super::names::{Entity, Space};
use crate::grammar::diagnostic::Span;
use crate::grammar::read::syntax::{File, Name, RelationDeclaration, Signature, WrittenMeaning};
use crate::grammar::{Alignment, Attribute, Heading, Meaning, Relation, RelationId, Side};

/// The most relations in a language.
const MAX_RELATIONS: usize = 200;

const fn next(side: Side) -> Meaning {
    Meaning::Next { side, touching: false, aligned: Alignment::NONE }
}

/// Names that need no meaning. Reccia's are movements: `a below b` goes down from `a` to `b`.
static WELL_KNOWN: [(&str, Meaning); 8] = [
    ("link", Meaning::Link),
    ("overlap", Meaning::Link),
    ("inside", Meaning::Inside { deep: false }),
    ("contains", Meaning::Contains { deep: false }),
    ("above", next(Side::Up)),
    ("below", next(Side::Down)),
    ("left", next(Side::Left)),
    ("right", next(Side::Right)),
];

fn well_known(name: &Name) -> Option<Meaning> {
    WELL_KNOWN.iter().find(|(word, _)| *word == name.text).map(|(_, meaning)| meaning.clone())
}

fn inverse_of(meaning: &Meaning) -> Meaning {
    match meaning.clone() {
        Meaning::Link => Meaning::Link,
        Meaning::Inside { deep } => Meaning::Contains { deep },
        Meaning::Contains { deep } => Meaning::Inside { deep },
        Meaning::Next { side, touching, aligned } => {
            let side = match side {
                Side::Up => Side::Down,
                Side::Down => Side::Up,
                Side::Left => Side::Right,
                Side::Right => Side::Left,
            };
            Meaning::Next { side, touching, aligned }
        }
        Meaning::Border { bears } => Meaning::Border { bears: !bears },
        Meaning::Along { ends: [a, b], back } => Meaning::Along { ends: [b, a], back: !back },
        Meaning::Path { edges, heading, nested } => {
            let heading = match heading {
                Heading::Forward => Heading::Backward,
                Heading::Backward => Heading::Forward,
                Heading::Either => Heading::Either,
            };
            Meaning::Path { edges, heading, nested }
        }
    }
}

fn related_type(meaning: &Meaning) -> Attribute {
    if *meaning == Meaning::Link { Attribute::Point } else { Attribute::Area }
}

pub(super) fn type_name(attribute: Attribute) -> &'static str {
    match attribute {
        Attribute::Point => "an attaching point",
        Attribute::Area => "an area",
    }
}

impl Compiler<'_> {
    pub(super) fn declare_relations(&mut self, file: &File) {
        if let Some(extra) = file.relations.get(MAX_RELATIONS) {
            let message = format!("This is over the limit of {MAX_RELATIONS} relations.");
            self.faults.error(extra.signature.name.span, message);
        }
        let declarations = &file.relations[..file.relations.len().min(MAX_RELATIONS)];
        let mut pending: Vec<(&RelationDeclaration, Meaning)> = Vec::new();
        for declaration in declarations {
            if let Some(meaning) = self.meaning(declaration) {
                pending.push((declaration, meaning));
                continue;
            }
            for signature in [&declaration.signature].into_iter().chain(&declaration.inverse) {
                self.declare(Space::Relation, &signature.name, Entity::Faulty);
            }
        }
        while !pending.is_empty() {
            let (own, meaning) = pending.remove(0);
            let (id, opposite) = (self.grammar.relations.len(), inverse_of(&meaning));
            let is_own_inverse = own.inverse.is_none() && opposite == meaning;
            let inverse = if is_own_inverse { id } else { id + 1 };
            self.add_relation(&own.signature, meaning, inverse, &own.complaints[0]);
            let declared_apart = |(other, meaning): &(&RelationDeclaration, Meaning)| {
                other.inverse.is_none() && *meaning == opposite
            };
            if let Some(signature) = &own.inverse {
                self.add_relation(signature, opposite, id, &own.complaints[1]);
            } else if is_own_inverse {
                continue;
            } else if let Some(at) = pending.iter().position(declared_apart) {
                let (other, _) = pending.remove(at);
                self.add_relation(&other.signature, opposite, id, &other.complaints[0]);
            } else {
                self.add_missing_inverse(&own.signature.name, opposite, id, file);
            }
        }
    }

    /// XPG text need not name the inverses that its reverse grammar uses.
    fn add_missing_inverse(
        &mut self,
        of: &Name,
        meaning: Meaning,
        inverse: RelationId,
        file: &File,
    ) {
        let declared = file.relations.iter().take(MAX_RELATIONS);
        let signatures = declared.flat_map(|it| [&it.signature].into_iter().chain(&it.inverse));
        let made = self.grammar.relations.iter().map(|it| &*it.name);
        let taken: FxHashSet<&str> = signatures.map(|it| &*it.name.text).chain(made).collect();
        let usual =
            WELL_KNOWN.iter().find(|(word, known)| *known == meaning && !taken.contains(word));
        let mut name = usual.map_or(format!("{}-inverse", of.text), |(word, _)| (*word).to_owned());
        while taken.contains(&*name) {
            name.push('_');
        }
        if !file.is_positional {
            let message = format!(
                "The relation `{}` has no inverse. Name one after it, as in `: {name}(Area, Area)`.",
                of.text
            );
            self.faults.error(of.span, message);
        }
        self.grammar.relations.push(Relation { name, meaning, inverse, complaint: String::new() });
    }

    fn add_relation(
        &mut self,
        signature: &Signature,
        meaning: Meaning,
        inverse: RelationId,
        complaint: &str,
    ) {
        let Signature { name, types } = signature;
        let wanted = related_type(&meaning);
        if self.attributes(types) != [wanted; 2] {
            let word = if wanted == Attribute::Point { "AttachPoint" } else { "Area" };
            let message = format!("The relation `{}` takes `({word}, {word})`.", name.text);
            self.faults.error(name.span, message);
        }
        if name.text == "any" || name.text == "tiepoint" {
            self.faults.error(name.span, format!("A relation cannot be called `{}`.", name.text));
        }
        self.declare(Space::Relation, name, Entity::Relation(self.grammar.relations.len()));
        let (name, complaint) = (name.text.clone(), complaint.to_owned());
        self.grammar.relations.push(Relation { name, meaning, inverse, complaint });
    }

    fn meaning(&mut self, declaration: &RelationDeclaration) -> Option<Meaning> {
        let name = &declaration.signature.name;
        match &declaration.meaning {
            Some(WrittenMeaning::Plain(Meaning::Along { .. }))
                if self.grammar.kinds.iter().all(|kind| kind.ends.is_none()) =>
            {
                let message = format!(
                    "The relation `{}` needs a node whose ends are in order, as with `ends down`.",
                    name.text
                );
                self.faults.fail(name.span, message)
            }
            Some(WrittenMeaning::Plain(meaning)) => Some(meaning.clone()),
            Some(WrittenMeaning::Path { edges: names, heading, nested }) => {
                let edges = self.edges(names, "A path")?;
                Some(Meaning::Path { edges, heading: *heading, nested: *nested })
            }
            None => {
                let inverse = declaration.inverse.as_ref().and_then(|it| well_known(&it.name));
                well_known(name).or(inverse.as_ref().map(inverse_of)).or_else(|| {
                    let message = format!(
                        "The relation `{}` needs a meaning, such as `= link` or `= inside`.",
                        name.text
                    );
                    self.faults.fail(name.span, message)
                })
            }
        }
    }

    /// The type of attribute that a relation relates.
    pub(super) fn related_type(&self, relation: RelationId) -> Attribute {
        related_type(&self.grammar.relations[relation].meaning)
    }

    pub(super) fn check_related(
        &mut self,
        relation: RelationId,
        found: Attribute,
        span: Span,
    ) -> Option<()> {
        let wanted = self.related_type(relation);
        if found == wanted {
            return Some(());
        }
        let name = &self.grammar.relations[relation].name;
        let (wanted, found) = (type_name(wanted), type_name(found));
        self.faults
            .fail(span, format!("The relation `{name}` needs {wanted}, but this is {found}."))
    }

    /// The first relation that is a link.
    pub(super) fn link(&mut self, span: Span) -> Option<RelationId> {
        let link = self.grammar.relations.iter().position(|it| it.meaning == Meaning::Link);
        link.or_else(|| self.faults.fail(span, "This needs the relation `link` to be declared."))
    }
}
