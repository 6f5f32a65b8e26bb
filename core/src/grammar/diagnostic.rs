//! What is wrong with a language file, and where.

use std::fmt;
use std::ops::Range;

/// The most faults that are kept. A file that is not a language at all has thousands.
const MAX_FAULTS: usize = 500;
/// The most characters of a source line that are shown on each side of a fault's start.
const SHOWN: usize = 80;

/// A range of bytes. The files that a language extends or includes are numbered on from the end of
/// its own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Span {
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Span {
    pub(crate) fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end.max(self.start) }
    }
}

/// A fault in a language file. It displays with its line, its column and the source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it keeps the language from loading. Otherwise it is a warning.
    pub is_error: bool,
    /// Plain text.
    pub message: String,
    /// The extended language or included file that it lies in, if it is not in the file itself.
    pub language: Option<String>,
    /// The bytes of that text that it is about.
    pub range: Range<usize>,
    /// Counted from 1.
    pub line: usize,
    /// Counted in characters, from 1.
    pub column: usize,
    excerpt: String,
    origin: Origin,
}

impl Diagnostic {
    /// An error that is about the file as a whole.
    pub(crate) fn about_file(message: String) -> Self {
        Self {
            is_error: true,
            message,
            language: None,
            range: 0..0,
            line: 1,
            column: 1,
            excerpt: String::new(),
            origin: Origin::Own,
        }
    }

    /// Whether it lies in the file itself, or in one that the file itself includes.
    pub(crate) fn is_own(&self) -> bool {
        matches!(self.origin, Origin::Own | Origin::Included { is_direct: true, .. })
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.is_error { "Error" } else { "Warning" })?;
        if let Some(file) = self.origin.describe() {
            write!(f, " in {file}")?;
        }
        let Self { line, column, message, excerpt, .. } = self;
        write!(f, " at line {line}, column {column}: {message}\n{excerpt}")
    }
}

/// How a text came to be part of a language.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Own,
    Extended(String),
    /// It is direct if the language includes it itself, and not through one that it extends.
    Included {
        name: String,
        is_direct: bool,
    },
}

impl Origin {
    fn name(&self) -> Option<&String> {
        match self {
            Self::Own => None,
            Self::Extended(name) | Self::Included { name, .. } => Some(name),
        }
    }

    /// What a message calls the text, unless it is the language's own.
    pub(crate) fn describe(&self) -> Option<String> {
        let sort = if matches!(self, Self::Extended(_)) { "language" } else { "shared file" };
        self.name().map(|name| format!("the {sort} {name:?}"))
    }
}

/// The texts that make up a language: its own first, then those that it extends. Each is followed
/// by those that it includes.
#[derive(Debug, Default)]
pub(crate) struct Sources(Vec<Source>);

#[derive(Debug)]
struct Source {
    origin: Origin,
    text: String,
    offset: usize,
    line_starts: Vec<usize>,
}

impl Sources {
    /// Adds a text and returns the number of its first byte.
    pub(crate) fn add(&mut self, origin: Origin, text: &str) -> usize {
        let offset = self.0.last().map_or(0, |last| last.offset + last.text.len() + 1);
        let breaks = text.match_indices(['\n', '\r']).map(|(at, _)| at);
        let breaks = breaks.filter(|&at| !text[at..].starts_with("\r\n"));
        let first = if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
        let line_starts = std::iter::once(first).chain(breaks.map(|at| at + 1)).collect();
        self.0.push(Source { origin, text: text.to_owned(), offset, line_starts });
        offset
    }

    fn source(&self, span: Span) -> &Source {
        &self.0[self.0.partition_point(|source| source.offset <= span.start) - 1]
    }

    /// Whether the span lies in a file that is extended or included.
    pub(crate) fn is_inherited(&self, span: Span) -> bool {
        self.source(span).offset > 0
    }

    /// The file that the span lies in, and the text of its line.
    pub(crate) fn quote(&self, span: Span) -> (&Origin, &str) {
        let source = self.source(span);
        let rest = &source.text[source.line_starts[self.line(span) - 1]..];
        let rest = &rest[..rest.floor_char_boundary(4 * SHOWN)];
        (&source.origin, rest.split(['\n', '\r']).next().unwrap_or_default().trim())
    }

    /// The text of a span.
    pub(crate) fn slice(&self, span: Span) -> &str {
        let source = self.source(span);
        &source.text[span.start - source.offset..span.end - source.offset]
    }

    /// The language's own text.
    pub(crate) fn own(&self) -> &str {
        &self.0[0].text
    }

    /// A number that is the greater, the further from the language's own text the span lies.
    pub(crate) fn depth(&self, span: Span) -> usize {
        self.source(span).offset
    }

    /// An error at a place.
    pub(crate) fn error(&self, span: Span, message: String) -> Diagnostic {
        self.locate(Fault { span, is_error: true, message })
    }

    /// The line where the span starts, counted from 1.
    pub(crate) fn line(&self, span: Span) -> usize {
        let source = self.source(span);
        source.line_starts.partition_point(|&start| source.offset + start <= span.start).max(1)
    }

    fn locate(&self, fault: Fault) -> Diagnostic {
        let Source { origin, text, offset, line_starts } = self.source(fault.span);
        let line = self.line(fault.span);
        let start = (fault.span.start - offset).max(line_starts[0]);
        let range = start..(fault.span.end - offset).clamp(start, text.len());

        let before = &text[line_starts[line - 1]..start];
        let column = before.chars().count() + 1;
        let visible = |c: char| if c.is_control() { ' ' } else { c };
        let before: String =
            before.chars().skip((column - 1).saturating_sub(SHOWN)).map(visible).collect();
        let rest = text[start..].chars().take_while(|c| !matches!(c, '\n' | '\r'));
        let rest: String = rest.take(SHOWN).map(visible).collect();
        let marked = text[range.clone()].chars().take(rest.chars().count()).count().max(1);
        let (indent, marks) = (" ".repeat(before.chars().count()), "^".repeat(marked));
        let excerpt = format!("{line:>5} | {before}{rest}\n      | {indent}{marks}");
        let Fault { is_error, message, .. } = fault;
        let (language, origin) = (origin.name().cloned(), origin.clone());
        Diagnostic { is_error, message, language, range, line, column, excerpt, origin }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Fault {
    span: Span,
    is_error: bool,
    message: String,
}

/// The faults found so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct Faults {
    list: Vec<Fault>,
    errors: usize,
}

impl Faults {
    pub(crate) fn error(&mut self, span: Span, message: impl Into<String>) {
        self.errors += 1;
        if self.errors <= MAX_FAULTS {
            self.list.push(Fault { span, is_error: true, message: message.into() });
        }
    }

    /// Reports an error and gives up on the value that was being made.
    pub(crate) fn fail<T>(&mut self, span: Span, message: impl Into<String>) -> Option<T> {
        self.error(span, message);
        None
    }

    pub(crate) fn warn(&mut self, span: Span, message: impl Into<String>) {
        if self.list.len() < MAX_FAULTS {
            self.list.push(Fault { span, is_error: false, message: message.into() });
        }
    }

    pub(crate) fn errors(&self) -> usize {
        self.errors
    }

    /// The faults in the order of the text, without warnings about what is inherited.
    pub(crate) fn locate(mut self, sources: &Sources) -> Vec<Diagnostic> {
        self.list.retain(|fault| fault.is_error || !sources.is_inherited(fault.span));
        self.list.sort();
        self.list.dedup();
        self.list.into_iter().map(|fault| sources.locate(fault)).collect()
    }
}

/// `1 argument`, `2 arguments`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `` `a`, `b` or `c` ``.
pub(crate) fn one_of<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    let mut words: Vec<String> = words.into_iter().map(|word| format!("`{word}`")).collect();
    let last = words.pop().unwrap_or_default();
    if words.is_empty() { last } else { format!("{} or {last}", words.join(", ")) }
}
