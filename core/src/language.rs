//! A language, ready to parse with.

use std::sync::Arc;

use crate::Error;
use crate::grammar::{Diagnostic, Grammar, Kind, Xpg, analyse, translation};
use crate::tables::{self, Tables};

/// A notation: its kinds of symbol, its grammar and its parsing tables. Cheap to clone.
#[derive(Clone, Debug)]
pub struct Language(Arc<Compiled>);

#[derive(Debug)]
struct Compiled {
    grammar: Grammar,
    /// What is printed as XPG text, if that differs.
    entered: Option<Grammar>,
    tables: Tables,
}

impl Language {
    /// Reads a language file, in either notation. `library` gives the text of any file that
    /// it extends or includes. The error lists every fault, each with its line and column.
    pub fn load(text: &str, library: &dyn Fn(&str) -> Option<String>) -> Result<Self, Error> {
        let analysis = analyse(text, library);
        let Some(grammar) = analysis.grammar else {
            let faults: Vec<String> =
                analysis.diagnostics.iter().map(ToString::to_string).collect();
            return Err(Error::new(faults.join("\n\n")));
        };
        let (tables, entered) = (Tables::new(&grammar)?, analysis.entered);
        Ok(Self(Arc::new(Compiled { grammar, entered, tables })))
    }

    pub(crate) fn of(grammar: Grammar) -> Result<Self, Error> {
        Ok(Self(Arc::new(Compiled { tables: Tables::new(&grammar)?, grammar, entered: None })))
    }

    /// The errors and warnings in a language file, in the order of its text. A file that has
    /// only warnings still loads.
    pub fn diagnose(text: &str, library: &dyn Fn(&str) -> Option<String>) -> Vec<Diagnostic> {
        let mut analysis = translation::analyse(text, library);
        if let Some(Err(error)) = analysis.grammar.as_ref().map(Tables::new) {
            analysis.diagnostics.insert(0, Diagnostic::about_file(error.to_string()));
        }
        analysis.diagnostics
    }

    /// The compiled language as XPG text, which loads again and extends nothing.
    pub fn to_xpg(&self) -> String {
        Xpg(self.0.entered.as_ref().unwrap_or(&self.0.grammar)).to_string()
    }

    /// The parsing tables of the grammar and of its reverse, for people to read.
    pub fn to_table(&self) -> String {
        tables::print(self.grammar(), self.tables())
    }

    /// One line for each conflict in the table, and for each that a diagram may cause at run
    /// time. None is an error: the parser tries every way.
    pub fn conflicts(&self) -> Vec<String> {
        tables::conflicts(self.grammar(), self.tables())
    }

    /// A language that only says how these kinds look, for pictures.
    pub(crate) fn of_kinds(kinds: Vec<Kind>) -> Result<Self, Error> {
        let least =
            Self::load("terminals { a; } non-terminals { A; } rules { A -> a; }", &|_| None)?;
        let grammar = Grammar { kinds, ..least.grammar().clone() };
        Ok(Self(Arc::new(Compiled {
            tables: Tables::new(least.grammar())?,
            grammar,
            entered: None,
        })))
    }

    pub(crate) fn grammar(&self) -> &Grammar {
        &self.0.grammar
    }

    pub(crate) fn tables(&self) -> &Tables {
        &self.0.tables
    }

    /// The name that diagram files use.
    pub fn name(&self) -> &str {
        &self.0.grammar.name
    }

    /// The name that people see.
    pub fn title(&self) -> &str {
        &self.0.grammar.title
    }

    /// A sentence or two about it.
    pub fn description(&self) -> &str {
        &self.0.grammar.description
    }

    /// What can be drawn, in palette order.
    pub fn kinds(&self) -> &[Kind] {
        &self.0.grammar.kinds
    }

    /// The codes of the warnings that it declares.
    #[doc(hidden)]
    pub fn codes(&self) -> impl Iterator<Item = &str> {
        self.grammar().warnings.iter().map(|warning| warning.code.as_str())
    }

    /// The kind with this name.
    pub fn kind(&self, name: &str) -> Option<&Kind> {
        self.kinds().iter().find(|kind| kind.name == name)
    }

    /// If the verdict depends on where boxes are, how many pixels they may be off.
    pub fn spatial_tolerance(&self) -> Option<f64> {
        let grammar = &self.0.grammar;
        let spatial = grammar.relations.iter().any(|relation| relation.meaning.is_spatial());
        spatial.then_some(grammar.tolerance)
    }
}
