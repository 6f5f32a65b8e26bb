//! Declares the language itself, its symbols and its sets.

use rustc_hash::{FxHashMap, FxHashSet};

use super::looks::Values;
use super::names::{Entity, Member, Space, suggestion};
use super::{Compiler, MAX_PRODUCTIONS};
use crate::grammar::diagnostic::Span;
use crate::grammar::read::syntax::{File, Name, Property, SymbolDeclaration};
use crate::grammar::{Attribute, GrammarSymbol, Role, SymbolClass};

/// How far off a box placed by hand tends to be, in pixels.
const TOLERANCE: f64 = 12.0;
const MAX_TERMINALS: usize = 1_000;
const TYPES: [&str; 4] = ["AttachPoint", "Area", "Coordinate", "Coordinates"];
const SETTINGS: [&str; 7] =
    ["description", "order-free", "unambiguous", "tolerance", "extends", "includes", "start"];

impl Compiler<'_> {
    pub(super) fn declare_header(&mut self, file: &File) {
        let name = file.name.as_ref().map_or("custom", |name| &name.text);
        self.grammar.name = name.to_owned();
        self.grammar.title = file.title.clone().unwrap_or_else(|| name.to_owned());
        self.grammar.tolerance = TOLERANCE;
        for setting in &file.settings {
            self.apply_setting(setting);
        }
    }

    fn apply_setting(&mut self, setting: &Property) -> Option<()> {
        let mut values = Values::new(setting, &mut self.faults);
        match &*setting.key.text {
            "description" => self.grammar.description = values.text()?,
            "order-free" => self.grammar.order_free = values.flag(),
            "unambiguous" => self.grammar.unambiguous = values.flag(),
            "tolerance" => self.grammar.tolerance = values.number(0.0, 1000.0)?,
            _ => return values.unknown(&SETTINGS),
        }
        values.finish()
    }

    pub(super) fn attributes(&mut self, types: &[Name]) -> Vec<Attribute> {
        let attribute = |name: &Name| {
            if !TYPES.contains(&&*name.text) {
                let hint = suggestion(&name.text, TYPES.into_iter());
                let message = format!("The type `{}` is taken to mean `Area`.{hint}", name.text);
                self.faults.warn(name.span, message);
            }
            if name.text == TYPES[0] { Attribute::Point } else { Attribute::Area }
        };
        types.iter().map(attribute).collect()
    }

    /// Terminals come first, so that splitting non-terminals leaves their numbers alone.
    pub(super) fn declare_symbols(&mut self, file: &File) {
        for (declared, limit, noun) in [
            (&file.terminals, MAX_TERMINALS, "terminals"),
            (&file.non_terminals, MAX_PRODUCTIONS, "non-terminals"),
        ] {
            if let Some(extra) = declared.get(limit) {
                self.faults.error(
                    extra.signature.name.span,
                    format!("This is over the limit of {limit} {noun}."),
                );
            }
        }
        let mut kinds = FxHashSet::default();
        for terminal in &file.terminals {
            self.declare_terminal(terminal, &mut kinds);
        }
        // XPG text may give a non-terminal's attributes only above its productions.
        let headed = file.positional_rules.iter().rev().filter(|rule| !rule.left.types.is_empty());
        let headed: FxHashMap<&str, &[Name]> =
            headed.map(|rule| (&*rule.left.name.text, &*rule.left.types)).collect();
        for SymbolDeclaration { signature, title, properties } in &file.non_terminals {
            if let Some(property) = properties.first() {
                self.faults
                    .error(property.key.span, "A non-terminal is not drawn, so it has no looks.");
            }
            let heading = headed.get(&*signature.name.text).filter(|_| signature.types.is_empty());
            let attributes = self.attributes(heading.copied().unwrap_or(&signature.types));
            let member = Member { symbol: Some(self.grammar.symbols.len()), kind: None };
            if self.declare(Space::Symbol, &signature.name, Entity::Symbol(member)) {
                self.grammar.symbols.push(GrammarSymbol {
                    name: signature.name.text.clone(),
                    class: SymbolClass::NonTerminal,
                    attributes,
                    title: title.clone().unwrap_or_default(),
                });
            }
        }
        for (name, members) in &file.sets {
            let members = self.members(members);
            let set = members.map(|members| members.into_iter().map(|(it, _)| it).collect());
            self.declare(Space::Symbol, name, set.map_or(Entity::Faulty, Entity::Set));
        }
    }

    fn declare_terminal(&mut self, declaration: &SymbolDeclaration, kinds: &mut FxHashSet<String>) {
        let name = &declaration.signature.name;
        let attributes = self.attributes(&declaration.signature.types);
        let (kind, is_drawn) = self.kind(declaration, &attributes);
        let in_grammar = !is_drawn || !matches!(kind.role, Role::Wire | Role::Frame);
        let member = Member {
            symbol: in_grammar.then_some(self.grammar.symbols.len()),
            kind: is_drawn.then_some(self.grammar.kinds.len()),
        };
        if !self.declare(Space::Symbol, name, Entity::Symbol(member)) {
            return;
        }
        if in_grammar {
            self.grammar.symbols.push(GrammarSymbol {
                name: name.text.clone(),
                class: member.kind.map_or(SymbolClass::Fictitious, SymbolClass::Drawn),
                attributes,
                title: kind.title.clone(),
            });
        }
        if is_drawn {
            if kind.name == "note" {
                self.faults.error(name.span, "Every language has the kind `note` already.");
            } else if !kinds.insert(kind.name.clone()) {
                self.faults
                    .error(name.span, format!("Two terminals have the kind `{}`.", kind.name));
            }
            self.grammar.kinds.push(kind);
        }
    }

    pub(super) fn declare_start(&mut self, file: &File, is_whole: bool) -> Option<()> {
        let first = file.non_terminals.first().map(|first| &first.signature.name);
        let Some(name) = file.start.as_ref().or(first) else {
            if is_whole || self.faults.errors() == 0 {
                let message =
                    "The language declares no non-terminal. The first is the start symbol.";
                self.faults.error(Span::default(), message);
            }
            return None;
        };
        if file.start.is_some() {
            self.grammar.start = self.symbol(std::slice::from_ref(name), true)?;
        } else {
            let mut classes = self.grammar.symbols.iter().map(|symbol| symbol.class);
            self.grammar.start = classes.position(|class| class == SymbolClass::NonTerminal)?;
        }
        Some(())
    }
}
