//! Turns the text of a language file into a [`Grammar`], one pass to a file.

mod anchor;
mod arrange;
mod check;
mod checks;
mod conditions;
mod context;
mod declare;
mod entrances;
mod extend;
mod looks;
mod lower;
pub(crate) mod names;
mod positional;
mod relate;
mod split;
mod undirected;
pub(crate) mod written;

use super::diagnostic::{Diagnostic, Faults, Sources, Span};
use super::read::syntax::File;
use super::{Attribute, Grammar, GrammarSymbol, MAX_ARITY, Place, Production};
use lower::Draft;
use names::Names;

/// The most productions in a grammar, once choices are spelled out and non-terminals split.
const MAX_PRODUCTIONS: usize = 10_000;
/// The most symbols on all their right sides.
const MAX_PARTS: usize = 30_000;
/// The most names that sets and choices may stand for, over the whole file.
const MAX_EXPANSION: usize = 1_000_000;

/// Gives the text of a file that a language extends or includes.
pub(crate) type Library<'a> = &'a dyn Fn(&str) -> Option<String>;

/// All that is known about a language file.
#[derive(Debug)]
pub(crate) struct Analysis {
    /// Present unless a diagnostic is an error.
    pub(crate) grammar: Option<Grammar>,
    /// The same as XPG text gives it, if that differs: with valid entrance points, for a parser
    /// that only reads forwards, and with each undirected edge one way round.
    pub(crate) entered: Option<Grammar>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) names: Names,
    /// As they were declared, before any is split. The names refer to these.
    pub(crate) symbols: Vec<GrammarSymbol>,
    pub(crate) sources: Sources,
    pub(super) file: File,
}

/// What the passes share.
struct Compiler<'a> {
    grammar: Grammar,
    names: Names,
    faults: Faults,
    sources: &'a Sources,
    expansion: usize,
}

/// Reads and compiles a language file in either notation, and finds all its faults.
pub(crate) fn analyse(text: &str, library: Library) -> Analysis {
    let (mut sources, mut faults) = (Sources::default(), Faults::default());
    let Some(file) = extend::read_with_bases(text, library, &mut sources, &mut faults) else {
        let (diagnostics, names) = (faults.locate(&sources), Names::default());
        let (symbols, file) = Default::default();
        return Analysis {
            grammar: None,
            entered: None,
            diagnostics,
            names,
            symbols,
            sources,
            file,
        };
    };
    let (mut compiler, drafts) = Compiler::run(&file, &sources, faults.clone(), false);
    if file.is_positional && compiler.faults.errors() > faults.errors() {
        // Reccia's compiler declares points before areas, but numbers areas first (Listing 5.3).
        let (renumbered, _) = Compiler::run(&file, &sources, faults, true);
        if file.name.is_none() && renumbered.faults.errors() < compiler.faults.errors() {
            compiler = renumbered;
        }
    }
    let symbols = compiler.grammar.symbols.clone();
    let mut entered = None;
    if !file.is_positional && compiler.faults.errors() == 0 {
        if !compiler.grammar.order_free {
            let declared = compiler.grammar.clone();
            compiler.split(&drafts, false);
            entered = Some(std::mem::replace(&mut compiler.grammar, declared));
        }
        if compiler.faults.errors() == 0 {
            compiler.split(&drafts, true);
        }
    }
    if compiler.faults.errors() == 0 && compiler.grammar.kinds.iter().any(|kind| kind.undirected) {
        entered.get_or_insert_with(|| compiler.grammar.clone());
        compiler.turn_edges();
    }
    let Compiler { grammar, faults, names, .. } = compiler;
    let mut grammar = (faults.errors() == 0).then_some(grammar);
    if let Some(grammar) = &mut grammar {
        for grammar in entered.iter_mut().chain([grammar]) {
            anchor::anchor_counts(grammar);
            context::mark(grammar);
        }
    }
    Analysis {
        grammar,
        entered,
        diagnostics: faults.locate(&sources),
        names,
        symbols,
        sources,
        file,
    }
}

impl<'a> Compiler<'a> {
    /// All the passes that can find a fault in a file, and the drafts of its `.mg` productions.
    fn run(
        file: &File,
        sources: &'a Sources,
        faults: Faults,
        areas_first: bool,
    ) -> (Self, Vec<Draft>) {
        // After a syntax error, what seems missing may only have been skipped.
        let is_whole = faults.errors() == 0;
        let mut this = Self {
            grammar: Grammar::default(),
            names: Names::default(),
            faults,
            sources,
            expansion: 0,
        };
        this.declare_header(file);
        this.declare_symbols(file);
        if areas_first {
            for symbol in &mut this.grammar.symbols {
                symbol.attributes.sort_by_key(|&attribute| attribute == Attribute::Point);
            }
        }
        this.declare_relations(file);
        this.complete_kinds();
        this.declare_text(file);
        this.declare_warnings(file);
        this.declare_acyclic(file);
        let has_start = this.declare_start(file, is_whole).is_some();

        if file.is_positional {
            let productions = this.lower_positional(file);
            this.check_termination(
                productions.iter().map(|(production, span)| (production, *span)),
            );
            if !this.grammar.order_free {
                this.check_entrances(&productions);
            }
            this.grammar.productions = productions.into_iter().map(|(it, _)| it).collect();
        }
        let drafts = this.lower(file);
        this.check_termination(drafts.iter().map(|draft| (&draft.production, draft.span)));
        if is_whole && has_start && this.expansion <= MAX_EXPANSION {
            this.check_usefulness(file);
        }
        (this, drafts)
    }

    /// The type of an attribute of a part.
    fn attribute(&self, production: &Production, place: Place) -> Attribute {
        self.grammar.symbols[production.parts[place.part].symbol].attributes[place.attribute]
    }

    /// Counts names that the text stands for without spelling them out.
    fn expand(&mut self, names: usize, span: Span) -> Option<()> {
        let before = self.expansion;
        self.expansion = before.saturating_add(names);
        if before <= MAX_EXPANSION && self.expansion > MAX_EXPANSION {
            let message = format!(
                "With its sets and choices spelled out, the language is over the limit of {MAX_EXPANSION} names."
            );
            self.faults.error(span, message);
        }
        (self.expansion <= MAX_EXPANSION).then_some(())
    }
}

/// The size of the productions made so far.
#[derive(Default)]
struct Size {
    productions: usize,
    parts: usize,
}

impl Size {
    /// Counts one more production, unless that is over a limit.
    fn add(&mut self, parts: usize, span: Span, faults: &mut Faults) -> Option<()> {
        self.productions += 1;
        self.parts += parts.min(MAX_ARITY);
        let limit = if self.productions > MAX_PRODUCTIONS {
            format!("{MAX_PRODUCTIONS} productions")
        } else if self.parts > MAX_PARTS {
            format!("{MAX_PARTS} symbols in all its productions")
        } else {
            return Some(());
        };
        faults.fail(span, format!("The grammar is over the limit of {limit}."))
    }
}

/// All the values, or none if one is missing. Unlike `collect`, it goes on after the first
/// that is, so that each gets to report its fault.
fn all<T>(values: impl IntoIterator<Item = Option<T>>) -> Option<Vec<T>> {
    let values: Vec<Option<T>> = values.into_iter().collect();
    values.into_iter().collect()
}
