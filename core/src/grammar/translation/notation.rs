//! A language as translations see it: its productions as they are written.

use rustc_hash::FxHashMap;

use super::model::FormId;
use crate::grammar::compile::Analysis;
use crate::grammar::diagnostic::{Sources, Span};
use crate::grammar::read::syntax::{Clauses, File, Name};
use crate::grammar::{Grammar, KindId, ProductionId, Repeat, SymbolClass, SymbolId};

/// A production as it is written, before its choices are spelled out.
#[derive(Debug)]
pub(crate) struct Form {
    /// May be empty.
    pub(crate) name: String,
    pub(crate) left: String,
    /// For each symbol on the right, whether it is optional or repeated.
    pub(crate) lists: Vec<bool>,
    pub(crate) span: Span,
    pub(crate) productions: Vec<ProductionId>,
}

impl Form {
    /// How a message names it.
    pub(crate) fn describe(&self, sources: &Sources) -> String {
        let right: Vec<&str> = sources.slice(self.span).split_whitespace().collect();
        let name = if self.name.is_empty() { String::new() } else { format!(" #{}", self.name) };
        format!("`{} -> {}{name}`", self.left, right.join(" "))
    }
}

#[derive(Debug, Default)]
pub(crate) struct Notation {
    pub(crate) forms: Vec<Form>,
    /// For each non-terminal, one of its forms. Its copies have the same left side.
    sample: FxHashMap<SymbolId, FormId>,
    /// By `#name`, and by the name of their non-terminal.
    named: FxHashMap<String, Vec<FormId>>,
    /// By the names of kinds and of their symbols.
    kinds: FxHashMap<String, KindId>,
}

impl Notation {
    pub(super) fn new(analysis: &Analysis, grammar: &Grammar) -> Self {
        let mut this = Self { forms: forms(&analysis.file), ..Self::default() };
        for (id, form) in this.forms.iter().enumerate() {
            this.named.entry(form.left.clone()).or_default().push(id);
            if !form.name.is_empty() {
                this.named.entry(format!("#{}", form.name)).or_default().push(id);
            }
        }
        for (id, production) in grammar.productions.iter().enumerate() {
            let form = production.written.number;
            this.sample.insert(production.left, form);
            this.forms[form].productions.push(id);
        }
        this.kinds.extend(grammar.kinds.iter().map(|kind| kind.name.clone()).zip(0..));
        for symbol in &grammar.symbols {
            if let SymbolClass::Drawn(kind) = symbol.class {
                this.kinds.insert(symbol.name.clone(), kind);
            }
        }
        this
    }

    /// Whether two symbols are the same, or copies of one non-terminal.
    pub(crate) fn is_same(&self, a: SymbolId, b: SymbolId) -> bool {
        let left = |symbol| self.sample.get(&symbol).map(|&form| &self.forms[form].left);
        a == b || left(a).is_some_and(|name| left(b) == Some(name))
    }

    /// The productions with a `#name`, or those of a non-terminal.
    pub(super) fn named(&self, name: &str) -> Option<&[FormId]> {
        self.named.get(name).map(Vec::as_slice)
    }

    pub(super) fn kind(&self, name: &str) -> Option<KindId> {
        self.kinds.get(name).copied()
    }

    /// The names of productions, non-terminals and kinds, in no order.
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.named.keys().chain(self.kinds.keys()).map(String::as_str)
    }
}

fn forms(file: &File) -> Vec<Form> {
    let form = |left: &Name, clauses: &Clauses, span, repeats: Vec<Repeat>| Form {
        name: clauses.name.clone(),
        left: left.text.clone(),
        lists: repeats.into_iter().map(|repeat| repeat != Repeat::Once).collect(),
        span,
        productions: Vec::new(),
    };
    let mut forms = Vec::new();
    for rule in &file.rules {
        forms.extend(rule.alternatives.iter().map(|it| {
            let repeats = it.items.iter().map(|item| item.repeat).collect();
            form(&rule.left.kinds[0], &it.clauses, it.span, repeats)
        }));
    }
    for rule in &file.positional_rules {
        forms.extend(rule.alternatives.iter().map(|it| {
            let repeats = it.parts.iter().map(|part| part.repeat).collect();
            form(&rule.left.name, &it.clauses, it.span, repeats)
        }));
    }
    forms
}
