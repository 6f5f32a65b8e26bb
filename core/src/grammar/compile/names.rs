//! What each name stands for, where it is declared and where it is used.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Compiler, all};
use crate::grammar::diagnostic::{Faults, Span};
use crate::grammar::read::syntax::Name;
use crate::grammar::{KindId, RelationId, SymbolClass, SymbolId, TextRuleId};

/// Looking for a similar name is costly, and of no use in a file full of errors.
const MAX_SUGGESTIONS: usize = 20;
/// The most symbols in a set or a choice.
const MAX_MEMBERS: usize = 256;

/// Names clash only within one of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Space {
    Symbol,
    Relation,
    Label,
    Text,
}

impl Space {
    fn noun(self) -> &'static str {
        match self {
            Self::Symbol => "symbol",
            Self::Relation => "relation",
            Self::Label => "joint or tie-point",
            Self::Text => "text production",
        }
    }
}

/// A wire or a frame has only a kind. A non-terminal or a fictitious terminal has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Member {
    pub(crate) symbol: Option<SymbolId>,
    pub(crate) kind: Option<KindId>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Entity {
    Symbol(Member),
    Set(Arc<[Member]>),
    Relation(RelationId),
    Joint(RelationId),
    TiePoint,
    Text(TextRuleId),
    /// Its declaration has an error, so its uses raise no more.
    Faulty,
}

#[derive(Debug)]
pub(crate) struct Entry {
    pub(crate) space: Space,
    pub(crate) name: Name,
    pub(crate) entity: Entity,
    pub(crate) uses: Vec<Span>,
}

#[derive(Debug, Default)]
pub(crate) struct Names {
    pub(crate) entries: Vec<Entry>,
    index: [FxHashMap<String, usize>; 4],
}

impl Names {
    /// Whether the name was still free.
    pub(super) fn declare(
        &mut self,
        space: Space,
        name: &Name,
        entity: Entity,
        faults: &mut Faults,
    ) -> bool {
        if self.get(space, &name.text).is_some() {
            faults.error(name.span, format!("`{}` is declared twice.", name.text));
            return false;
        }
        self.index[space as usize].insert(name.text.clone(), self.entries.len());
        self.entries.push(Entry { space, name: name.clone(), entity, uses: Vec::new() });
        true
    }

    pub(crate) fn get(&self, space: Space, name: &str) -> Option<&Entity> {
        self.index[space as usize].get(name).map(|&entry| &self.entries[entry].entity)
    }

    /// Looks a name up and records the use.
    pub(crate) fn resolve(
        &mut self,
        space: Space,
        name: &Name,
        faults: &mut Faults,
    ) -> Option<Entity> {
        if let Some(&entry) = self.index[space as usize].get(&name.text) {
            let entry = &mut self.entries[entry];
            entry.uses.push(name.span);
            return Some(entry.entity.clone()).filter(|entity| *entity != Entity::Faulty);
        }
        let mut message = format!("The {} `{}` is not declared.", space.noun(), name.text);
        if faults.errors() < MAX_SUGGESTIONS {
            let known = self.entries.iter().filter(|entry| entry.space == space);
            message += &suggestion(&name.text, known.map(|entry| &*entry.name.text));
        }
        faults.fail(name.span, message)
    }
}

/// A sentence that offers the nearest known word, or nothing if none is near.
pub(crate) fn suggestion<'a>(word: &str, known: impl Iterator<Item = &'a str>) -> String {
    let lower = word.to_lowercase();
    let near = known.filter(|other| word.len() < 40 && other.len().abs_diff(word.len()) < 3);
    let best = near.map(|other| (strsim::osa_distance(&lower, &other.to_lowercase()), other)).min();
    match best {
        Some((distance, other)) if distance * 3 <= word.len() => {
            format!(" Did you mean `{other}`?")
        }
        _ => String::new(),
    }
}

impl Compiler<'_> {
    pub(super) fn resolve(&mut self, space: Space, name: &Name) -> Option<Entity> {
        self.names.resolve(space, name, &mut self.faults)
    }

    pub(super) fn declare(&mut self, space: Space, name: &Name, entity: Entity) -> bool {
        self.names.declare(space, name, entity, &mut self.faults)
    }

    /// All that these symbols and sets stand for, each once, with the name that brought it in.
    pub(super) fn members<'n>(&mut self, names: &'n [Name]) -> Option<Vec<(Member, &'n Name)>> {
        let mut members: Vec<(Member, &Name)> = Vec::new();
        let (mut seen, mut complete) = (FxHashSet::default(), true);
        for name in names {
            let found = match self.resolve(Space::Symbol, name) {
                Some(Entity::Symbol(member)) => Arc::from([member]),
                Some(Entity::Set(members)) => members,
                _ => Arc::default(),
            };
            complete &= !found.is_empty();
            self.expand(found.len().saturating_sub(1), name.span)?;
            members
                .extend(found.iter().copied().filter(|&it| seen.insert(it)).map(|it| (it, name)));
            if members.len() > MAX_MEMBERS {
                let message = format!("This is over the limit of {MAX_MEMBERS} symbols in a set.");
                return self.faults.fail(name.span, message);
            }
        }
        complete.then_some(members)
    }

    pub(super) fn symbols(&mut self, names: &[Name]) -> Option<Vec<SymbolId>> {
        all(self.members(names)?.into_iter().map(|(member, name)| {
            member.symbol.or_else(|| {
                let kind = &self.grammar.kinds[member.kind?].name;
                let message =
                    format!("`{kind}` is a wire or a frame, which are outside the grammar.");
                self.faults.fail(name.span, message)
            })
        }))
    }

    /// One symbol, which must be a non-terminal or must not.
    pub(super) fn symbol(&mut self, names: &[Name], non_terminal: bool) -> Option<SymbolId> {
        let wanted = if non_terminal { "non-terminal" } else { "terminal" };
        let symbols = self.symbols(names)?;
        let fits =
            (self.grammar.symbols[symbols[0]].class == SymbolClass::NonTerminal) == non_terminal;
        if symbols.len() > 1 || !fits {
            let message = format!("One {wanted} must stand here, and `{}` is not.", names[0].text);
            return self.faults.fail(names[0].span, message);
        }
        Some(symbols[0])
    }

    /// Terminals that people draw.
    pub(super) fn drawn(&mut self, names: &[Name]) -> Option<Vec<SymbolId>> {
        let symbols = self.symbols(names)?;
        let symbols = symbols.into_iter().map(|id| match &self.grammar.symbols[id] {
            symbol if matches!(symbol.class, SymbolClass::Drawn(_)) => Some(id),
            symbol => {
                let message = format!("`{}` is not a terminal that people draw.", symbol.name);
                self.faults.fail(names[0].span, message)
            }
        });
        all(symbols)
    }

    /// The kinds of edges and wires, for something that follows them.
    pub(super) fn edges(&mut self, names: &[Name], follower: &str) -> Option<Vec<KindId>> {
        all(self.members(names)?.into_iter().map(|(member, name)| {
            member.kind.filter(|&kind| self.grammar.kinds[kind].role.is_edge()).or_else(|| {
                let own = member.symbol.map_or(&name.text, |it| &self.grammar.symbols[it].name);
                let message = format!("{follower} follows edges, and `{own}` is not one.");
                self.faults.fail(name.span, message)
            })
        }))
    }

    pub(super) fn relation(&mut self, name: &Name) -> Option<RelationId> {
        match self.resolve(Space::Relation, name)? {
            Entity::Relation(relation) => Some(relation),
            _ => None,
        }
    }

    pub(super) fn text_rule(&mut self, name: &Name) -> Option<TextRuleId> {
        match self.resolve(Space::Text, name)? {
            Entity::Text(rule) => Some(rule),
            _ => None,
        }
    }

    /// Like [`Self::text_rule`], where the name may be left out.
    pub(super) fn optional_text_rule(&mut self, name: Option<&Name>) -> Option<Option<TextRuleId>> {
        name.map_or(Some(None), |name| self.text_rule(name).map(Some))
    }
}
