//! Grows the target's parse tree from the top down (Tuovinen, algorithm 7.1, steps 1 to 4).
//!
//! He builds a piece for every node and then merges them. Following the associations from the root
//! gives the same tree, and tells at once which production has no mapping.

use std::rc::Rc;

use super::machine::{Machine, Text, Value};
use crate::diagram::Slot;
use crate::grammar::KindId;
use crate::grammar::diagnostic::Span;
use crate::grammar::translation::Source;
use crate::grammar::translation::model::{Called, FormId};
use crate::{Error, limits};

/// A node of the target's tree. Each comes before its children.
pub(super) struct Grown<'a> {
    pub(super) what: Made<'a>,
    /// Each with the number of the written symbol that it stands for.
    pub(super) children: Vec<(usize, usize)>,
    /// Where the rules call for it.
    pub(super) span: Span,
}

pub(super) enum Made<'a> {
    /// By the first of these productions that its children fit.
    Branch(&'a [FormId]),
    Symbol(Terminal),
}

pub(super) struct Terminal {
    pub(super) kind: KindId,
    /// Its origin is the source symbol that this one is associated with.
    pub(super) label: Rc<Text>,
    /// The source symbols whose counterparts an edge joins, if the rule names them.
    pub(super) ends: Option<[Slot; 2]>,
    /// Whether it is an edge that runs against the one that it is associated with.
    pub(super) is_backward: bool,
}

impl<'a> Machine<'a> {
    pub(super) fn grow(&mut self, target: &Source) -> Result<Vec<Grown<'a>>, Error> {
        let mut grown: Vec<Grown> = Vec::new();
        // Each with its parent and its place there, and the source branch that led to it.
        let mut pending = vec![(Value::Branch(0), None, 0)];
        let (mut symbols, mut bytes) = (0, 0);
        while let Some((value, place, mut branch)) = pending.pop() {
            self.spend(1)?;
            let mut applied = self.apply(self.rules_for(&value), std::slice::from_ref(&value))?;
            let mut next = Vec::new();
            match value {
                Value::Branch(own) => {
                    branch = own;
                    if applied.is_none() {
                        next.push((self.sole_part(own)?, place));
                    }
                }
                _ if applied.is_some() => {}
                Value::Symbol(slot, _) => {
                    return Err(self.lacks(self.tree.branches[branch].form, Some(slot)));
                }
                Value::List(members) => next.extend(members.iter().map(|it| (it.clone(), place))),
                Value::Text(_) | Value::Template(..) => {
                    let form = &self.source.notation.forms[self.tree.branches[branch].form];
                    return Err(self.error(&format!(
                        "gives text for the production {}, where a symbol of {} is wanted.",
                        form.describe(self.source.sources()),
                        target.grammar.name
                    )));
                }
                Value::Call(callee, first, count) => {
                    let (callee, arguments) =
                        (&self.translation.callees[callee], self.arguments(first, count));
                    let what = match &callee.meaning {
                        Called::Helper(rules) => {
                            applied = self.apply(rules, &arguments)?;
                            None
                        }
                        Called::Forms(forms) => {
                            // Each of its productions may be tried on all its children.
                            let tries =
                                forms.iter().map(|&it| target.notation.forms[it].productions.len());
                            let children = arguments.iter().map(|it| it.members().len());
                            self.spend(tries.sum::<usize>().saturating_mul(children.sum()))?;
                            next.extend(
                                arguments
                                    .into_iter()
                                    .zip((0..).map(|item| Some((grown.len(), item)))),
                            );
                            Some(Made::Branch(forms))
                        }
                        Called::Kind(kind) => {
                            let terminal = self.terminal(*kind, &arguments)?;
                            (symbols, bytes) = (symbols + 1, bytes + terminal.label.text.len());
                            Some(Made::Symbol(terminal))
                        }
                    };
                    if let Some(what) = what {
                        let index = grown.len();
                        place.into_iter().for_each(|(parent, item): (usize, usize)| {
                            grown[parent].children.push((item, index))
                        });
                        grown.push(Grown { what, children: Vec::new(), span: callee.span });
                    }
                }
            }
            if let Some((output, scope)) = applied {
                for expression in output {
                    next.push((self.evaluate(expression, scope)?, place));
                }
            }
            self.spend(next.len())?;
            pending.extend(next.into_iter().rev().map(|(value, place)| (value, place, branch)));
            if symbols > limits::SYMBOLS || bytes > limits::FILE_BYTES {
                let (symbols, mebibytes) = (limits::SYMBOLS, limits::FILE_BYTES >> 20);
                return Err(self.error(&format!(
                    "is over the limit of {symbols} symbols or {mebibytes} MiB."
                )));
            }
        }
        Ok(grown)
    }

    fn terminal(&mut self, kind: KindId, arguments: &[Value<'a>]) -> Result<Terminal, Error> {
        let label =
            arguments.first().map(|label| self.read(label)).transpose()?.unwrap_or_default();
        let ends = match arguments {
            [_, from, to] => self.subject(from).zip(self.subject(to)).map(<[Slot; 2]>::from),
            _ => None,
        };
        let is_backward = matches!(arguments.first(), Some(Value::Symbol(_, true)));
        Ok(Terminal { kind, label, ends, is_backward })
    }
}
