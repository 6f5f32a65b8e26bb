//! Readers of other programs' formats. They know the shipped languages' names and kinds, which
//! are fixed, and nothing of their rules beyond what a format leaves unsaid.

mod declared;
mod dot;
mod draft;
mod drawio;
mod html;
pub(crate) mod jflap;
pub(crate) mod markdown;
pub(crate) mod mermaid;
pub(crate) mod pnml;
mod scxml;
mod sketch;
mod threat_dragon;
mod xml;

use diagrammar_core::{Diagram, Error, limits};

use crate::notes::{capital, quote};
use crate::{Format, NamedLanguage, OpenOptions};
pub(crate) use declared::Declared;
pub(crate) use draft::Draft;

/// What a reader found.
pub(crate) struct Found {
    pub(crate) format: Format,
    pub(crate) source: Source,
    /// The language that a comment asks for, if the user asks for none.
    pub(crate) declared: Option<NamedLanguage>,
}

#[allow(clippy::large_enum_variant, reason = "there is one for each file")]
pub(crate) enum Source {
    Own(Diagram),
    Foreign(Draft),
}

/// What the user asked for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wish<'a> {
    pub(crate) language: Option<&'a NamedLanguage>,
    pub(crate) page: Option<&'a str>,
    /// Told how many pages there are, as soon as that is known.
    pub(crate) count: Option<&'a std::cell::Cell<usize>>,
}

impl<'a> Wish<'a> {
    pub(crate) fn of(options: &'a OpenOptions) -> Self {
        Self { language: options.language.as_ref(), page: options.page.as_deref(), count: None }
    }

    /// The language with this name: the one asked for, or else a shipped one.
    pub(crate) fn resolve(&self, name: &str) -> Result<NamedLanguage, Error> {
        let asked = self.language.filter(|language| language.name() == name);
        asked.cloned().map_or_else(|| NamedLanguage::shipped(name), Ok)
    }

    /// Refuses any page but the first.
    pub(crate) fn only_page(&self) -> Result<(), Error> {
        self.choose_page(&[String::new()]).map(drop)
    }

    /// The index of the page asked for, by number or by name, or else of the first.
    pub(crate) fn choose_page(&self, names: &[String]) -> Result<usize, Error> {
        self.count.inspect(|count| count.set(names.len()));
        let Some(page) = self.page else {
            return Ok(0);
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

/// The element of an exported SVG that holds the diagram's file.
pub(crate) const CARRIER: &str = "diagrammar";
/// The XML namespace of what we add to others' formats.
pub(crate) const NAMESPACE: &str = "urn:diagrammar:1";

/// Lines allowed in a file. Readers keep something for each, and a line can be two bytes.
const LINES: usize = 16 * limits::SYMBOLS;

/// Tells the format from the text, and reads it.
pub(crate) fn read(text: &str, wish: Wish<'_>) -> Result<Found, Error> {
    if text.bytes().filter(|&byte| byte == b'\n').count() > LINES {
        return Err(Error::new(format!("The file is over the limit of {LINES} lines.")));
    }
    let start = text.trim_start();
    if start.starts_with('{') {
        let source = Source::Foreign(threat_dragon::read(text, wish)?);
        Ok(Found { format: Format::ThreatDragon, source, declared: None })
    } else if start.starts_with('<') {
        // Markdown may begin with HTML.
        match xml::Xml::parse(text) {
            Ok(xml) => Pages(xml).read(&Declared::in_xml(text), wish),
            Err(error) => markdown::read(text, wish).unwrap_or(Err(error)),
        }
    } else if let Some(result) = read_source(text, 1, &Declared::in_source(text, 1), wish) {
        wish.only_page()?;
        result.or_else(|error| markdown::read(text, wish).unwrap_or(Err(error)))
    } else {
        markdown::read(text, wish).unwrap_or_else(|| Err(unknown(mermaid::refusal(text, 1))))
    }
}

/// A file in XML that is parsed once, for all of its pages to be read.
pub(crate) struct Pages<'a>(xml::Xml<'a>);

impl<'a> Pages<'a> {
    /// `None` if it is no sound XML.
    pub(crate) fn parse(text: &'a str) -> Option<Self> {
        xml::Xml::parse(text).ok().map(Self)
    }

    pub(crate) fn read(&self, declared: &Declared, wish: Wish<'_>) -> Result<Found, Error> {
        as_declared(declared, wish, |wish| read_xml(&self.0, wish))
    }
}

/// Whether a text is in none of the formats itself, so that its fenced blocks are what counts.
pub(crate) fn is_prose(text: &str) -> bool {
    match text.trim_start().chars().next() {
        Some('{') => false,
        Some('<') => xml::Xml::parse(text).is_err(),
        _ => !is_dot(text) && !matches!(mermaid::read(text, 1), Some(Ok(_))),
    }
}

pub(crate) fn is_dot(text: &str) -> bool {
    dot::is_dot(text)
}

/// Reads as though the user had asked for the language that a comment names.
fn as_declared(
    declared: &Declared,
    wish: Wish<'_>,
    read: impl FnOnce(Wish<'_>) -> Result<(Format, Source), Error>,
) -> Result<Found, Error> {
    let declared = declared.language(wish)?;
    let (format, source) = read(Wish { language: wish.language.or(declared.as_ref()), ..wish })?;
    Ok(Found { format, source, declared })
}

/// Reads DOT or Mermaid, if it is either. Both may begin with `graph`.
fn read_source(
    text: &str,
    first_line: u32,
    declared: &Declared,
    wish: Wish<'_>,
) -> Option<Result<Found, Error>> {
    let (format, sketch) = if is_dot(text) {
        (Format::Dot, dot::read(text, first_line))
    } else {
        (Format::Mermaid, mermaid::read(text, first_line)?)
    };
    Some(as_declared(declared, wish, |wish| {
        Ok((format, Source::Foreign(sketch?.interpret(wish)?)))
    }))
}

fn read_xml(xml: &xml::Xml<'_>, wish: Wish<'_>) -> Result<(Format, Source), Error> {
    let root = xml.root();
    let (format, draft) = match xml::name(root) {
        "structure" => (Format::Jflap, wish.only_page().and_then(|()| jflap::read(xml))?),
        "scxml" => (Format::Scxml, scxml::read(xml, wish)?),
        "pnml" => (Format::Pnml, pnml::read(xml, wish)?),
        "mxfile" | "mxGraphModel" | "diagram" => (Format::Drawio, drawio::read(xml, wish)?),
        "svg" => match root.descendants().find(|found| found.has_tag_name((NAMESPACE, CARRIER))) {
            Some(carrier) => {
                let diagram = Diagram::from_json(carrier.text().unwrap_or_default());
                let within =
                    |error| Error::new(format!("The diagram in the picture is faulty. {error}"));
                return Ok((Format::Svg, Source::Own(diagram.map_err(within)?)));
            }
            None => (Format::Drawio, drawio::read_picture(xml, wish)?),
        },
        other => {
            let cause =
                format!("XML whose root is {} is not a diagram that can be opened", quote(other));
            return Err(at_line(xml.line(root), cause));
        }
    };
    Ok((format, Source::Foreign(draft)))
}

fn unknown(reason: Option<Error>) -> Error {
    reason.unwrap_or_else(|| {
        Error::new(
            "This is in no format that can be opened: Diagrammar, Mermaid, Graphviz DOT, draw.io, \
             JFLAP, SCXML, PNML or Threat Dragon.",
        )
    })
}

fn too_deep(line: u32) -> Error {
    at_line(line, format!("this is nested past the limit of {} deep", limits::NESTING))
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
