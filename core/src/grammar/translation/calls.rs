//! The helpers that a translation calls and defines, as its rules are read.

use rustc_hash::FxHashMap;

use super::model::CalleeId;
use crate::grammar::compile::names::suggestion;
use crate::grammar::diagnostic::{Faults, Span};
use crate::grammar::read::syntax::Name;

/// Looking for a similar name is costly, and of no use in a file full of errors.
pub(super) const MAX_SUGGESTIONS: usize = 20;

/// The names that are called or defined, each with a number of arguments.
#[derive(Default)]
pub(super) struct Calls {
    pub(super) list: Vec<Call>,
    index: FxHashMap<(String, usize), CalleeId>,
}

pub(super) struct Call {
    pub(super) name: Name,
    pub(super) arity: usize,
    pub(super) rules: Vec<usize>,
    /// Where it is first called.
    pub(super) called: Option<Span>,
}

impl Calls {
    fn find(&mut self, name: Name, arity: usize) -> CalleeId {
        *self.index.entry((name.text.clone(), arity)).or_insert_with(|| {
            self.list.push(Call { name, arity, rules: Vec::new(), called: None });
            self.list.len() - 1
        })
    }

    pub(super) fn call(&mut self, name: Name, arity: usize) -> CalleeId {
        let span = name.span;
        let id = self.find(name, arity);
        self.list[id].called.get_or_insert(span);
        id
    }

    pub(super) fn define(&mut self, name: Name, arity: usize, rule: usize) {
        let id = self.find(name, arity);
        self.list[id].rules.push(rule);
    }
}

/// A sentence that offers the nearest known word, or nothing.
pub(super) fn hint<'a>(
    word: &str,
    known: impl Iterator<Item = &'a str>,
    faults: &Faults,
) -> String {
    if faults.errors() < MAX_SUGGESTIONS { suggestion(word, known) } else { String::new() }
}
