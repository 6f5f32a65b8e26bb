//! Reads a translation's rules: their patterns and their guards.

use super::Notation;
use super::calls::{Calls, hint};
use super::model::{FormId, Guard, Pattern, Rule, Shape, Test, Translation, Variable};
use crate::grammar::compile::names::{Entity, Names, Space};
use crate::grammar::diagnostic::{Sources, counted};
use crate::grammar::read::cursor::Cursor;
use crate::grammar::read::lexer::Value;
use crate::grammar::read::syntax::Name;
use crate::grammar::{Grammar, GrammarSymbol, MAX_ARITY};

/// How deep patterns and calls may nest as they are written.
const MAX_DEPTH: usize = 32;
/// The most productions and kinds that all the patterns of a translation may stand for.
const MAX_EXPANSION: usize = 250_000;

pub(super) struct Reader<'a> {
    pub(super) grammar: &'a Grammar,
    notation: &'a Notation,
    names: &'a mut Names,
    symbols: &'a [GrammarSymbol],
    pub(super) sources: &'a Sources,
    pub(super) translation: Translation,
    pub(super) calls: Calls,
    /// Those of the rule that is being read.
    pub(super) variables: Vec<String>,
    expansion: usize,
}

impl<'a> Reader<'a> {
    pub(super) fn new(
        grammar: &'a Grammar,
        notation: &'a Notation,
        names: &'a mut Names,
        symbols: &'a [GrammarSymbol],
        sources: &'a Sources,
    ) -> Self {
        let translation = Translation {
            by_form: vec![Vec::new(); notation.forms.len()],
            by_kind: vec![Vec::new(); grammar.kinds.len()],
            ..Translation::default()
        };
        let (calls, variables, expansion) = Default::default();
        Self {
            grammar,
            notation,
            names,
            symbols,
            sources,
            translation,
            calls,
            variables,
            expansion,
        }
    }

    pub(super) fn rule(&mut self, cursor: &mut Cursor) -> Option<()> {
        self.variables.clear();
        let opens_helper = matches!(&cursor.peek(0).value,
            Value::Word(word) if cursor.sees(1, "(") && self.notation.named(word).is_none());
        let (helper, patterns) = if opens_helper {
            (cursor.name("a helper"), cursor.arguments(|cursor| self.pattern(cursor, 1))?)
        } else {
            let has_variable = cursor.sees(1, ":");
            let variable = if has_variable { self.variable(cursor)? } else { None };
            cursor.eat(":");
            let start = cursor.span();
            let shape = self.shape(cursor, 0)?;
            if matches!(shape, Shape::Text { .. }) {
                let message =
                    "A rule starts with a production, a symbol or a helper. Is a `;` too many?";
                return cursor.faults.fail(start, message);
            }
            (None, vec![Pattern { variable, shape }])
        };
        let mut guard = Vec::new();
        if cursor.eat("when") {
            guard = cursor.list("or", |cursor| cursor.list("and", |cursor| self.guard(cursor)))?;
        }
        cursor.expect("=>")?;
        let mut output = vec![self.expression(cursor, 0)?];
        while !cursor.at(";") && !cursor.at("}") {
            if cursor.at("=>") || cursor.at("when") {
                return cursor
                    .faults
                    .fail(cursor.span(), "The rule before this one lacks its `;`.");
            }
            output.push(self.expression(cursor, 0)?);
        }

        let Translation { rules, by_form, by_kind, .. } = &mut self.translation;
        let id = rules.len();
        match (helper, patterns.first().map(|pattern| &pattern.shape)) {
            (Some(name), _) => self.calls.define(name, patterns.len(), id),
            (_, Some(Shape::Symbols { kinds, forms })) => {
                kinds.iter().for_each(|&kind| by_kind[kind].push(id));
                forms.iter().for_each(|&form| by_form[form].push(id));
            }
            (_, Some(Shape::Parts(forms, _))) => forms.iter().for_each(|&it| by_form[it].push(id)),
            _ => {}
        }
        rules.push(Rule { patterns, guard, output, variables: self.variables.len() });
        cursor.end_statement()
    }

    pub(super) fn check_depth(cursor: &mut Cursor, depth: usize) -> Option<()> {
        if depth <= MAX_DEPTH {
            return Some(());
        }
        cursor
            .faults
            .fail(cursor.span(), format!("This is nested past the limit of {MAX_DEPTH} deep."))
    }

    /// A variable, or `_` for none.
    pub(super) fn variable(&mut self, cursor: &mut Cursor) -> Option<Option<Variable>> {
        if cursor.eat("_") {
            return Some(None);
        }
        let name = cursor.name("a variable or `_`")?;
        let known = self.variables.iter().position(|other| *other == name.text);
        if known.is_none() && self.variables.len() == MAX_ARITY {
            let message = format!("This is over the limit of {MAX_ARITY} variables in a rule.");
            return cursor.faults.fail(name.span, message);
        }
        self.variables.extend(known.is_none().then_some(name.text));
        Some(known.or(Some(self.variables.len() - 1)))
    }

    fn pattern(&mut self, cursor: &mut Cursor, depth: usize) -> Option<Pattern> {
        if !cursor.at("_") && (!cursor.sees_word(0) || cursor.sees(1, "(")) {
            return Some(Pattern { variable: None, shape: self.shape(cursor, depth)? });
        }
        let (span, known) = (cursor.span(), self.variables.len());
        let variable = self.variable(cursor)?;
        if variable.is_some_and(|variable| variable < known) {
            return cursor.faults.fail(span, "This variable stands twice in one pattern.");
        }
        let shape = if cursor.eat(":") { self.shape(cursor, depth)? } else { Shape::Any };
        Some(Pattern { variable, shape })
    }

    fn shape(&mut self, cursor: &mut Cursor, depth: usize) -> Option<Shape> {
        Self::check_depth(cursor, depth)?;
        if let Some(text) = cursor.eat_text() {
            return self.text_pattern(&text, cursor.faults);
        }
        let start = cursor.span();
        let (mut kinds, mut forms) = (Vec::new(), Vec::new());
        let names = if cursor.at("#") { vec![production_name(cursor)?] } else { cursor.kinds()? };
        for name in &names {
            let before = kinds.len() + forms.len();
            self.members(name, cursor, &mut kinds, &mut forms)?;
            self.expansion += kinds.len() + forms.len() - before;
        }
        if !cursor.at("(") {
            return Some(Shape::Symbols { kinds, forms });
        }
        let parts = cursor.arguments(|cursor| self.pattern(cursor, depth + 1))?;
        let length = |form: &FormId| self.notation.forms[*form].lists.len();
        let Some(wanted) = forms.first().map(length) else {
            return cursor.faults.fail(start, "Only a production or a non-terminal has parts.");
        };
        forms.retain(|form| length(form) == parts.len());
        if forms.is_empty() {
            let (name, wanted, found) = (&names[0].text, counted(wanted, "symbol"), parts.len());
            let message = format!("`{name}` has {wanted} on its right, but this names {found}.");
            return cursor.faults.fail(cursor.since(start), message);
        }
        Some(Shape::Parts(forms, parts))
    }

    /// Adds the kinds and the productions that a name stands for.
    fn members(
        &mut self,
        name: &Name,
        cursor: &mut Cursor,
        kinds: &mut Vec<usize>,
        forms: &mut Vec<FormId>,
    ) -> Option<()> {
        if self.expansion > MAX_EXPANSION {
            let message = format!(
                "The patterns are over the limit of {MAX_EXPANSION} productions and kinds."
            );
            return cursor.faults.fail(name.span, message);
        }
        if name.text.starts_with('#') {
            let Some(named) = self.notation.named(&name.text) else {
                let hint = hint(&name.text, self.notation.names(), cursor.faults);
                let message = format!("No production is called `{}`.{hint}", name.text);
                return cursor.faults.fail(name.span, message);
            };
            forms.extend(named);
            return Some(());
        }
        let is_declared = self.names.get(Space::Symbol, &name.text).is_some();
        if let Some(kind) = self.notation.kind(&name.text).filter(|_| !is_declared) {
            kinds.push(kind);
            return Some(());
        }
        let members = match self.names.resolve(Space::Symbol, name, cursor.faults)? {
            Entity::Symbol(member) => vec![member],
            Entity::Set(members) => members.to_vec(),
            _ => return None,
        };
        for member in members {
            kinds.extend(member.kind);
            let own = member.symbol.and_then(|id| self.notation.named(&self.symbols[id].name));
            forms.extend(own.unwrap_or_default());
        }
        Some(())
    }

    fn guard(&mut self, cursor: &mut Cursor) -> Option<Guard> {
        let negated = cursor.eat("not");
        let is_once = matches!(cursor.peek(1).value, Value::Text(_)) && cursor.eat("once");
        let subject = self.expression(cursor, 0)?;
        let test = if is_once {
            Test::Once
        } else if cursor.eat("is") {
            Test::Is(self.shape(cursor, 0)?)
        } else if cursor.eat("=") {
            Test::Equals(self.expression(cursor, 0)?)
        } else if cursor.eat("before") {
            Test::Before(self.expression(cursor, 0)?)
        } else if cursor.eat("matches") {
            let name = cursor.name("a text production")?;
            let Entity::Text(rule) = self.names.resolve(Space::Text, &name, cursor.faults)? else {
                return None;
            };
            Test::Matches(rule)
        } else {
            Test::Exists
        };
        Some(Guard { negated, subject, test })
    }
}

/// `#name`, with its mark.
pub(super) fn production_name(cursor: &mut Cursor) -> Option<Name> {
    let start = cursor.bump().span;
    let name = cursor.name("the name of a production")?;
    Some(Name { text: format!("#{}", name.text), span: start.to(name.span) })
}
