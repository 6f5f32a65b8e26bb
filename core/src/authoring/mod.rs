//! What a code editor needs to know about a language file, however half-typed it is.
//!
//! Every place is a byte offset into the text.
//!
//! ```
//! use diagrammar_core::authoring::LanguageFile;
//!
//! let text = "terminals { box; } non-terminals { S; } rules { S -> box; }";
//! let file = LanguageFile::new(text, &|_| None);
//! assert!(file.diagnostics().is_empty());
//! assert_eq!(file.definition(text.rfind("box").unwrap()), Some(12..15));
//! ```

mod complete;
pub(crate) mod rewrite;
pub(crate) mod terminals;
#[cfg(test)]
mod tests;
mod vocabulary;

use std::ops::Range;

use crate::grammar::compile::names::{Entity, Entry};
use crate::grammar::compile::{Analysis, analyse};
use crate::grammar::diagnostic::{Faults, Origin};
use crate::grammar::read::lexer::{self, Token, Value};
use crate::grammar::{Diagnostic, SymbolClass};
use crate::tables::Tables;
use crate::{Error, limits};

pub(crate) use crate::grammar::compile::written::{Written, WrittenProduction, written};
pub(crate) use crate::grammar::diagnostic::Span;
pub use complete::Completion;

/// What a stretch of text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Category {
    /// Something that is drawn, or a fictitious terminal.
    Terminal,
    /// A non-terminal.
    NonTerminal,
    /// A set of symbols.
    Set,
    /// A relation.
    Relation,
    /// A joint.
    Joint,
    /// A tie-point.
    TiePoint,
    /// A text production.
    TextRule,
    /// A word of the notation.
    Keyword,
    /// Text in quotes.
    Text,
    /// A number.
    Number,
    /// A comment.
    Comment,
}

impl Category {
    /// What people call it.
    pub fn title(self) -> &'static str {
        match self {
            Self::Terminal => "terminal",
            Self::NonTerminal => "non-terminal",
            Self::Set => "set",
            Self::Relation => "relation",
            Self::Joint => "joint",
            Self::TiePoint => "tie-point",
            Self::TextRule => "text production",
            Self::Keyword => "keyword",
            Self::Text => "text",
            Self::Number => "number",
            Self::Comment => "comment",
        }
    }
}

/// What to show when the pointer rests on a word.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hover {
    /// The word.
    pub range: Range<usize>,
    /// The line that declares it. Empty for a keyword.
    pub code: String,
    /// Plain text.
    pub explanation: String,
}

/// The text of a language in either notation, with all that could be made of it.
#[derive(Debug)]
pub struct LanguageFile {
    text: String,
    tokens: Vec<Token>,
    analysis: Analysis,
    /// Each place in this text that declares or uses a name, in order, with its entry.
    mentions: Vec<(Span, usize)>,
}

fn range(span: Span) -> Range<usize> {
    span.start..span.end
}

/// The item whose span holds the offset, or ends at it. The items are in order.
fn touching<T>(items: &[T], offset: usize, span: impl Fn(&T) -> Span) -> Option<&T> {
    let before = items.partition_point(|item| span(item).start <= offset);
    items[..before].last().filter(|item| offset <= span(item).end)
}

impl LanguageFile {
    /// Analyses a text. `library` gives the text of any file that it extends or includes.
    pub fn new(text: &str, library: &dyn Fn(&str) -> Option<String>) -> Self {
        let mut analysis = crate::grammar::translation::analyse(text, library);
        if let Some(Err(error)) = analysis.grammar.as_ref().map(Tables::new) {
            analysis.diagnostics.insert(0, Diagnostic::about_file(error.to_string()));
        }
        let readable = if text.len() > limits::LANGUAGE_BYTES { "" } else { text };
        let tokens = lexer::tokens(readable, 0, &mut Faults::default());
        let mut mentions = Vec::new();
        for (index, entry) in analysis.names.entries.iter().enumerate() {
            let own =
                entry.uses.iter().chain([&entry.name.span]).filter(|span| span.end <= text.len());
            mentions.extend(own.map(|&span| (span, index)));
        }
        mentions.sort_unstable();
        mentions.dedup_by_key(|(span, _)| span.start);
        Self { text: text.to_owned(), tokens, analysis, mentions }
    }

    /// The text that was analysed.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The errors and warnings, in the order of the text.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.analysis.diagnostics
    }

    fn entry(&self, index: usize) -> &Entry {
        &self.analysis.names.entries[index]
    }

    fn mention(&self, offset: usize) -> Option<(Span, usize)> {
        touching(&self.mentions, offset, |(span, _)| *span).copied()
    }

    fn category(&self, entry: &Entry) -> Option<Category> {
        Some(match entry.entity {
            Entity::Symbol(member) => match member.symbol.map(|id| self.analysis.symbols[id].class)
            {
                Some(SymbolClass::NonTerminal) => Category::NonTerminal,
                _ => Category::Terminal,
            },
            Entity::Set(_) => Category::Set,
            Entity::Relation(_) => Category::Relation,
            Entity::Joint(_) => Category::Joint,
            Entity::TiePoint => Category::TiePoint,
            Entity::Text(_) => Category::TextRule,
            Entity::Faulty => return None,
        })
    }

    /// The name here, if there is one.
    pub fn name_at(&self, offset: usize) -> Option<Range<usize>> {
        self.mention(offset).map(|(span, _)| range(span))
    }

    /// Where the name here is declared, unless that is in another file.
    pub fn definition(&self, offset: usize) -> Option<Range<usize>> {
        let span = self.entry(self.mention(offset)?.1).name.span;
        (span.end <= self.text.len()).then(|| range(span))
    }

    /// Everywhere that the name here is declared or used, in order.
    pub fn references(&self, offset: usize) -> Vec<Range<usize>> {
        let entry = self.mention(offset).map(|(_, entry)| entry);
        let mentions = self.mentions.iter().filter(|(_, other)| Some(*other) == entry);
        mentions.map(|(span, _)| range(*span)).collect()
    }

    /// The names that this text declares, in order.
    pub fn declarations(&self) -> Vec<(Range<usize>, Category)> {
        let declared =
            self.mentions.iter().filter(|(span, entry)| self.entry(*entry).name.span == *span);
        declared
            .filter_map(|(span, entry)| Some((range(*span), self.category(self.entry(*entry))?)))
            .collect()
    }

    /// Explains the name or the keyword here.
    pub fn hover(&self, offset: usize) -> Option<Hover> {
        let Some((span, entry)) = self.mention(offset) else {
            let token = self.tokens.iter().find(|it| {
                matches!(it.value, Value::Word(_))
                    && (it.span.start..=it.span.end).contains(&offset)
            })?;
            let word = &self.text[range(token.span)];
            let mut known = self.keywords(token.span.start).into_iter();
            let explanation = known.find(|it| it.label.split(' ').next() == Some(word))?.detail;
            return (!explanation.is_empty()).then(|| Hover {
                range: range(token.span),
                code: String::new(),
                explanation,
            });
        };
        let entry = self.entry(entry);
        let (origin, code) = self.analysis.sources.quote(entry.name.span);
        let mut explanation = format!("A {}", self.category(entry)?.title());
        if let Entity::Symbol(member) = entry.entity {
            let title = member.symbol.map(|id| &self.analysis.symbols[id].title);
            explanation.extend(
                title.filter(|it| !it.is_empty()).map(|it| format!(", called {it:?} in messages")),
            );
        }
        explanation.extend(origin.describe().map(|file| format!(", from {file}")));
        Some(Hover { range: range(span), code: code.to_owned(), explanation: explanation + "." })
    }

    /// The places to replace, in order to give the name here a new one. It is refused if that
    /// would miss a use or break the language.
    pub fn rename(
        &self,
        offset: usize,
        new: &str,
        library: &dyn Fn(&str) -> Option<String>,
    ) -> Result<Vec<Range<usize>>, Error> {
        let (_, entry) =
            self.mention(offset).ok_or_else(|| Error::new("There is no name here."))?;
        let Entry { name, uses, .. } = self.entry(entry);
        rewrite::check_name(new)?;
        if let Some(span) = uses.iter().chain([&name.span]).find(|it| it.end > self.text.len()) {
            let owner = match self.analysis.sources.quote(*span).0 {
                Origin::Included { is_direct: true, .. } => "a file that this one includes",
                _ => "a language that this one extends",
            };
            return Err(Error::new(format!("`{}` belongs to {owner}.", name.text)));
        }
        let errors =
            |diagnostics: &[Diagnostic]| diagnostics.iter().filter(|it| it.is_error).count();
        let is_unread = |token: &Token| {
            self.text[range(token.span)] == name.text && self.mention(token.span.start).is_none()
        };
        if errors(self.diagnostics()) > 0 && self.tokens.iter().any(is_unread) {
            return Err(Error::new(format!(
                "Mend the errors first: they may hide a use of `{}`.",
                name.text
            )));
        }

        let places = self.references(offset);
        let (mut text, mut copied) = (String::new(), 0);
        for place in &places {
            text.extend([&self.text[copied..place.start], new]);
            copied = place.end;
        }
        let after = analyse(&(text + &self.text[copied..]), library).diagnostics;
        let is_new = |it: &&Diagnostic| {
            it.is_error && self.diagnostics().iter().all(|old| old.message != it.message)
        };
        match after.iter().find(is_new).filter(|_| errors(&after) > errors(self.diagnostics())) {
            Some(error) => {
                Err(Error::new(format!("That name would cause an error: {}", error.message)))
            }
            None => Ok(places),
        }
    }

    /// The stretches worth colouring, in order. A comment may run over several lines.
    pub fn highlights(&self) -> Vec<(Range<usize>, Category)> {
        let (mut highlights, mut end) = (Vec::new(), 0);
        let keywords = vocabulary::all_words();
        for token in &self.tokens {
            let is_last = token.value == Value::End && self.text.len() <= limits::LANGUAGE_BYTES;
            let gap = &self.text[end..if is_last { self.text.len() } else { token.span.start }];
            if let Some(start) = gap.find(['/', '(']) {
                highlights.push((end + start..end + gap.trim_end().len(), Category::Comment));
            }
            end = token.span.end;
            let named =
                self.mention(token.span.start).filter(|(span, _)| span.start == token.span.start);
            highlights.extend(match &token.value {
                Value::Word(word) => match named {
                    Some((span, entry)) => {
                        self.category(self.entry(entry)).map(|it| (range(span), it))
                    }
                    None => {
                        keywords.contains(&**word).then(|| (range(token.span), Category::Keyword))
                    }
                },
                Value::Text(_) => Some((range(token.span), Category::Text)),
                Value::Number(_) => Some((range(token.span), Category::Number)),
                Value::Mark(_) | Value::End => None,
            });
        }
        highlights
    }
}
