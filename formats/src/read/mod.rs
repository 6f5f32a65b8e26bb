//! Readers of other programs' formats. They know the shipped languages' names and kinds, which
//! are fixed, and nothing of their rules beyond what a format leaves unsaid.

mod draft;
mod jflap;
mod xml;

use diagrammar_core::{Diagram, Error};

use crate::Format;
use crate::notes::{capital, quote};
pub(crate) use draft::Draft;

/// What a reader found.
#[allow(clippy::large_enum_variant, reason = "there is one for each file")]
pub(crate) enum Source {
    Own(Diagram),
    Foreign(Draft),
}

/// What the user asked for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wish<'a> {
    pub(crate) language: Option<&'a str>,
    pub(crate) page: Option<&'a str>,
}

impl Wish<'_> {
    /// The index of the page asked for, by number or by name, or else `default`.
    pub(crate) fn choose_page(&self, names: &[String], default: usize) -> Result<usize, Error> {
        let Some(page) = self.page else {
            return Ok(default);
        };
        let numbered = page.parse().ok().filter(|number| (1..=names.len()).contains(number));
        let named = || names.iter().position(|name| name == page);
        numbered.map(|number: usize| number - 1).or_else(named).ok_or_else(|| {
            let list =
                (1..).zip(names).take(20).map(|(number, name)| format!("{number} {}", quote(name)));
            let pages = match names.len() {
                0 | 1 => "only one".to_owned(),
                _ => list.collect::<Vec<_>>().join(", "),
            };
            Error::new(format!("There is no page {}. The file has {pages}.", quote(page)))
        })
    }
}

/// Tells the format from the text, and reads it.
pub(crate) fn read(text: &str, wish: Wish<'_>) -> Result<(Format, Source), Error> {
    if text.trim_start().starts_with('<') {
        let xml = xml::Xml::parse(text)?;
        if xml.root().tag_name().name() == "structure" {
            wish.choose_page(&[String::new()], 0)?;
            return Ok((Format::Jflap, Source::Foreign(jflap::read(&xml)?)));
        }
    }
    Err(Error::new("This is not a diagram in any format that can be opened."))
}

/// A refusal that names its line, unless that is 0.
pub(crate) fn at_line(line: u32, cause: impl std::fmt::Display) -> Error {
    match line {
        0 => Error::new(format!("{}.", capital(&cause.to_string()))),
        _ => Error::new(format!("Line {line}: {cause}.")),
    }
}

/// Turns offsets in a text into line numbers.
pub(crate) struct Lines {
    first: u32,
    ends: Vec<u32>,
}

impl Lines {
    /// `first` is the number of the line that the text begins on.
    pub(crate) fn new(text: &str, first: u32) -> Self {
        Self { first, ends: text.match_indices('\n').map(|(at, _)| at as u32).collect() }
    }

    pub(crate) fn at(&self, offset: usize) -> u32 {
        self.first + self.ends.partition_point(|&end| (end as usize) < offset) as u32
    }
}
