//! Evaluates expressions, and picks the rule for a value.
//!
//! Calls and templates are put off until they are written, so walking the tree takes a stack on
//! the heap and none of the call stack.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::{Child, Tree};
use crate::diagram::{Diagram, Slot};
use crate::grammar::KindId;
use crate::grammar::diagnostic::Span;
use crate::grammar::read::syntax::Name;
use crate::grammar::translation::Source;
use crate::grammar::translation::model::{
    Called, CalleeId, Expression, FormId, Template, Translation,
};
use crate::{Error, limits};

/// The steps that any translation may take, the more for each symbol or byte of a label, and the
/// most in all.
const STEPS: [usize; 3] = [1_000_000, 100, 40_000_000];
/// So many bytes of text count as a step.
pub(super) const STEP_BYTES: usize = 16;

/// Where a rule's variables start in [`Machine::variables`].
pub(super) type Scope = usize;

#[derive(Clone, Debug)]
pub(super) enum Value<'a> {
    /// A drawn symbol, and whether it is an edge with two heads that is followed backwards.
    Symbol(Slot, bool),
    Branch(usize),
    Text(Rc<Text>),
    /// No member is a list.
    List(Rc<[Self]>),
    Template(&'a Template, Scope),
    /// With where its arguments start among the variables, and how many there are.
    Call(CalleeId, Scope, u32),
}

#[derive(Debug, Default)]
pub(super) struct Text {
    pub(super) text: String,
    /// The symbol whose label it came from.
    pub(super) origin: Option<Slot>,
    /// Its place among the lines or the items that it was cut from, counted from 1.
    pub(super) number: usize,
}

impl Value<'_> {
    pub(super) fn text(text: impl Into<String>, origin: Option<Slot>) -> Self {
        Self::Text(Rc::new(Text { text: text.into(), origin, number: 1 }))
    }

    /// Itself, unless it is a list.
    pub(super) fn members(&self) -> &[Self] {
        if let Self::List(members) = self { members } else { std::slice::from_ref(self) }
    }
}

impl From<Child> for Value<'_> {
    fn from(child: Child) -> Self {
        match child {
            Child::Symbol(slot) => Self::Symbol(slot, false),
            Child::Branch(branch) => Self::Branch(branch),
        }
    }
}

/// The output of a rule that has matched.
pub(super) type Applied<'a> = (&'a [Expression], Scope);

pub(super) struct Machine<'a> {
    pub(super) source: &'a Source,
    name: &'a Name,
    pub(super) translation: &'a Translation,
    pub(super) tree: &'a Tree,
    pub(super) diagram: &'a Diagram,
    pub(super) variables: Vec<Value<'a>>,
    pub(super) nothing: Value<'a>,
    /// The kind of each slot.
    pub(super) kinds: Vec<Option<KindId>>,
    /// What guards have asked `once` about.
    pub(super) asked: FxHashSet<String>,
    pub(super) noted: Vec<Value<'a>>,
    /// The unique text for each text and symbol, and the last number tried after each that is taken.
    pub(super) uniques: FxHashMap<(String, Option<Slot>), String>,
    pub(super) taken: FxHashMap<String, usize>,
    steps: usize,
    allowed: usize,
    depth: usize,
}

impl<'a> Machine<'a> {
    pub(super) fn new(
        source: &'a Source,
        name: &'a Name,
        translation: &'a Translation,
        tree: &'a Tree,
        diagram: &'a Diagram,
    ) -> Self {
        let index: FxHashMap<&str, KindId> =
            source.grammar.kinds.iter().map(|kind| &*kind.name).zip(0..).collect();
        let kind = |slot| index.get(diagram.at(slot)?.kind()).copied();
        let size: usize = diagram.occupied().map(|(_, symbol)| 1 + symbol.label().len()).sum();
        let [least, each, most] = STEPS;
        Self {
            source,
            name,
            translation,
            tree,
            diagram,
            variables: Vec::new(),
            nothing: Value::List(Rc::new([])),
            kinds: (0..diagram.slot_count()).map(kind).collect(),
            asked: FxHashSet::default(),
            noted: Vec::new(),
            uniques: FxHashMap::default(),
            taken: FxHashMap::default(),
            steps: 0,
            allowed: size.saturating_mul(each).saturating_add(least).min(most),
            depth: 0,
        }
    }

    /// An error about the translation as a whole. The text goes on from its name.
    pub(super) fn error(&self, text: &str) -> Error {
        Error::new(format!("The translation to {} {text}", self.name.text))
    }

    pub(super) fn error_at(&self, span: Span, message: String) -> Error {
        Error::new(self.source.sources().error(span, message).to_string())
    }

    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Error> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps <= self.allowed {
            return Ok(());
        }
        Err(self.error(&format!(
            "is over the limit of {} steps. Its rules may never end.",
            self.allowed
        )))
    }

    /// Does work that takes room on the call stack.
    pub(super) fn nested<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if self.depth == limits::NESTING {
            let limit = limits::NESTING;
            return Err(
                self.error(&format!("nests guards and fields past the limit of {limit} deep."))
            );
        }
        self.spend(1)?;
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    pub(super) fn evaluate(
        &mut self,
        expression: &'a Expression,
        scope: Scope,
    ) -> Result<Value<'a>, Error> {
        self.nested(|this| match expression {
            Expression::Nothing => Ok(this.nothing.clone()),
            Expression::Variable(variable) => Ok(this.variables[scope + variable].clone()),
            Expression::Template(template) => Ok(Value::Template(template, scope)),
            Expression::Field(inner, field) => {
                let value = this.evaluate(inner, scope)?;
                this.map(&value, |this, member| this.field(member, field))
            }
            Expression::Call(callee, arguments) => this.call(*callee, arguments, scope),
            Expression::Symbols => {
                let nodes = this.diagram.occupied().filter(|(_, it)| it.as_node().is_some());
                let edges = this.diagram.occupied().filter(|(_, it)| it.as_edge().is_some());
                this.list(nodes.chain(edges).map(|(slot, _)| Value::Symbol(slot, false)).collect())
            }
            Expression::Noted => this.list(this.noted.clone()),
        })
    }

    pub(super) fn list(&mut self, members: Vec<Value<'a>>) -> Result<Value<'a>, Error> {
        self.spend(members.len())?;
        Ok(Value::List(members.into()))
    }

    fn map(
        &mut self,
        value: &Value<'a>,
        mut each: impl FnMut(&mut Self, &Value<'a>) -> Result<Value<'a>, Error>,
    ) -> Result<Value<'a>, Error> {
        let Value::List(members) = value else { return each(self, value) };
        let mut results = Vec::new();
        for member in members.iter() {
            self.spend(1)?;
            results.extend_from_slice(each(self, member)?.members());
        }
        self.list(results)
    }

    /// A helper is called for each member of a list. So is a symbol of the target, for its label.
    fn call(
        &mut self,
        callee: CalleeId,
        written: &'a [Expression],
        scope: Scope,
    ) -> Result<Value<'a>, Error> {
        let mut arguments = Vec::with_capacity(written.len());
        for argument in written {
            arguments.push(self.evaluate(argument, scope)?);
        }
        let (start, count) = (self.variables.len(), arguments.len() as u32);
        let takes_lists = matches!(self.translation.callees[callee].meaning, Called::Forms(_));
        if takes_lists || !arguments.iter().any(|it| matches!(it, Value::List(_))) {
            self.variables.extend(arguments);
            return Ok(Value::Call(callee, start, count));
        }
        let lengths = arguments.iter().map(|argument| argument.members().len());
        let calls = lengths.fold(1, usize::saturating_mul).min(self.allowed);
        self.spend(calls.saturating_mul(arguments.len()).min(self.allowed))?;
        for call in 0..calls {
            let (first, mut rest) = (self.variables.len(), call);
            for members in arguments.iter().rev().map(Value::members) {
                self.variables.push(members[rest % members.len()].clone());
                rest /= members.len();
            }
            self.variables[first..].reverse();
        }
        self.list(
            (0..calls).map(|it| Value::Call(callee, start + it * arguments.len(), count)).collect(),
        )
    }

    pub(super) fn arguments(&self, start: Scope, count: u32) -> Vec<Value<'a>> {
        self.variables[start..start + count as usize].to_vec()
    }

    /// The first of these rules that matches the values.
    pub(super) fn apply(
        &mut self,
        rules: &[usize],
        values: &[Value<'a>],
    ) -> Result<Option<Applied<'a>>, Error> {
        for &rule in rules {
            let rule = &self.translation.rules[rule];
            let scope = self.variables.len();
            self.spend(1 + rule.variables / 4)?;
            self.variables.resize(scope + rule.variables, self.nothing.clone());
            if self.matches_rule(rule, values, scope)? {
                return Ok(Some((&rule.output, scope)));
            }
            self.variables.truncate(scope);
        }
        Ok(None)
    }

    /// The rules for a subtree or a drawn symbol.
    pub(super) fn rules_for(&self, value: &Value<'a>) -> &'a [usize] {
        match *value {
            Value::Branch(branch) => &self.translation.by_form[self.tree.branches[branch].form],
            Value::Symbol(slot, _) => {
                self.kinds[slot as usize].map_or(&[], |kind| &self.translation.by_kind[kind])
            }
            _ => &[],
        }
    }

    /// What stands for a branch that has no rule: the one symbol on its production's right.
    pub(super) fn sole_part(&self, branch: usize) -> Result<Value<'a>, Error> {
        let branch = &self.tree.branches[branch];
        match branch.children[..] {
            [(_, child)] if self.source.notation.forms[branch.form].lists == [false] => {
                Ok(child.into())
            }
            _ => Err(self.lacks(branch.form, branch.subject)),
        }
    }

    pub(super) fn lacks(&self, form: FormId, subject: Option<Slot>) -> Error {
        let has_rules = !self.translation.by_form[form].is_empty();
        let form = &self.source.notation.forms[form];
        let place = subject.map(|slot| format!(" at {}", self.describe(slot))).unwrap_or_default();
        let (name, production) = (&self.name.text, form.describe(self.source.sources()));
        self.error_at(
            form.span,
            if has_rules {
                format!("The translation to {name} has rules for the production {production}, but none applies{place}.")
            } else {
                format!("The translation to {name} has no rule for the production {production}, which is used{place}.")
            },
        )
    }

    pub(super) fn describe(&self, slot: Slot) -> String {
        let kind =
            self.kinds[slot as usize].map_or("symbol", |it| &self.source.grammar.kinds[it].title);
        format!("the {kind} {:?}", self.name_of(slot).chars().take(60).collect::<String>())
    }

    /// The drawn symbol that a value stands for, or came from.
    pub(super) fn subject(&self, value: &Value<'a>) -> Option<Slot> {
        match value {
            Value::Symbol(slot, _) => Some(*slot),
            Value::Branch(branch) => self.tree.branches[*branch].subject,
            Value::Text(text) => text.origin,
            _ => None,
        }
    }
}
