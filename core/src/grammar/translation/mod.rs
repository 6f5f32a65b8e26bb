//! The `translation` sections of a language file.
//!
//! Loading a language only sets their tokens aside, so a fault in one keeps nobody from drawing.

mod calls;
mod expressions;
mod link;
pub(crate) mod model;
mod notation;
mod rules;
mod sections;

use super::compile::{Analysis, Library};
use super::diagnostic::{Faults, Sources};
use super::{Diagnostic, Grammar};
use model::Translation;
pub(crate) use notation::Notation;
pub(crate) use sections::Heading;

/// A language without a fault in its grammar, and the targets that it has.
#[derive(Debug)]
pub(crate) struct Source {
    pub(crate) grammar: Grammar,
    pub(crate) notation: Notation,
    pub(crate) headings: Vec<Heading>,
    analysis: Analysis,
    /// Those in the sections that have no heading to go with.
    faults: Faults,
}

/// A translation that is ready to run.
#[derive(Debug)]
pub(crate) struct Compiled {
    pub(crate) translation: Translation,
    /// The language of the diagrams that it makes.
    pub(crate) target: Option<Source>,
}

impl Source {
    pub(crate) fn read(text: &str, library: Library) -> Result<Self, Vec<Diagnostic>> {
        let mut analysis = super::analyse(text, library);
        match analysis.grammar.take() {
            Some(grammar) => Ok(Self::new(analysis, grammar)),
            None => Err(analysis.diagnostics),
        }
    }

    fn new(analysis: Analysis, grammar: Grammar) -> Self {
        let mut faults = Faults::default();
        let headings = sections::headings(&analysis.file.translations, &mut faults);
        Self { notation: Notation::new(&analysis, &grammar), headings, grammar, analysis, faults }
    }

    pub(crate) fn sources(&self) -> &Sources {
        &self.analysis.sources
    }

    /// Compiles the translation with this heading, or else lists its errors.
    pub(crate) fn compile(
        &mut self,
        heading: usize,
        library: Library,
    ) -> Result<Compiled, Vec<Diagnostic>> {
        let mut faults = self.headings[heading].faults.clone();
        let compiled = link::compile(self, heading, library, &mut faults);
        compiled.filter(|_| faults.errors() == 0).ok_or_else(|| {
            faults.locate(self.sources()).into_iter().filter(|it| it.is_error).collect()
        })
    }
}

/// Like [`super::analyse`], with the faults in translations too. The language loads in spite of
/// them, so they are warnings.
pub(crate) fn analyse(text: &str, library: Library) -> Analysis {
    let mut analysis = super::analyse(text, library);
    let Some(grammar) = analysis.grammar.take_if(|_| !analysis.file.translations.is_empty()) else {
        return analysis;
    };
    let mut source = Source::new(analysis, grammar);
    let mut found = std::mem::take(&mut source.faults).locate(source.sources());
    for heading in 0..source.headings.len() {
        let mut faults = source.headings[heading].faults.clone();
        link::compile(&mut source, heading, library, &mut faults);
        found.extend(faults.locate(source.sources()));
    }
    let Source { mut analysis, grammar, .. } = source;
    // What is inherited may not fit the productions any more, which matters only if it is used.
    found.retain(Diagnostic::is_own);
    found.iter_mut().for_each(|fault| fault.is_error = false);
    analysis.diagnostics.extend(found);
    analysis
        .diagnostics
        .sort_by(|a, b| (a.range.start, &a.message).cmp(&(b.range.start, &b.message)));
    analysis.diagnostics.dedup();
    analysis.grammar = Some(grammar);
    analysis
}
