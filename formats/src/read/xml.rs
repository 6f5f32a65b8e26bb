//! Parses XML within the limits, and finds things in it whatever their namespace.

use diagrammar_core::{Error, limits};
use roxmltree::{Document, ParsingOptions};

use super::{Lines, at_line};

pub(crate) type Element<'a> = roxmltree::Node<'a, 'a>;

/// Elements allowed in a file: several for each symbol, and few enough to fit in memory.
const ELEMENTS: usize = 8 * limits::SYMBOLS;
/// Attributes allowed on an element. The parser compares each with every other.
const ATTRIBUTES: usize = 256;

pub(crate) struct Xml<'a> {
    document: Document<'a>,
    lines: Lines,
}

impl<'a> Xml<'a> {
    pub(crate) fn parse(whole: &'a str) -> Result<Self, Error> {
        // XML allows nothing before its declaration, but people paste blank lines there.
        let text = whole.trim_start();
        let skipped = count_lines(&whole[..whole.len() - text.len()]);
        check_limits(text)
            .map_err(|(at, cause)| at_line(skipped + 1 + count_lines(&text[..at]), cause))?;
        let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
        let document = Document::parse_with_options(text, options).map_err(|error| {
            use roxmltree::Error::{NoRootNode, UnclosedRootNode, UnexpectedEndOfStream};
            if matches!(error, NoRootNode | UnclosedRootNode | UnexpectedEndOfStream) {
                return at_line(
                    skipped + 1 + count_lines(text.trim_end()),
                    "the XML ends too soon",
                );
            }
            let cause = error.to_string().replace(&format!(" at {}", error.pos()), "");
            let cause: String = cause.chars().take(200).collect();
            at_line(skipped + error.pos().row, format!("the XML is faulty: {cause}"))
        })?;
        Ok(Self { document, lines: Lines::new(text, skipped + 1) })
    }

    pub(crate) fn root(&self) -> Element<'_> {
        self.document.root_element()
    }

    pub(crate) fn line(&self, element: Element<'_>) -> u32 {
        self.lines.at(element.range().start)
    }
}

fn count_lines(text: &str) -> u32 {
    text.bytes().filter(|&byte| byte == b'\n').count() as u32
}

/// Skims the tags before a tree is built of them. An error has its offset and its cause.
fn check_limits(text: &str) -> Result<(), (usize, String)> {
    let (mut at, mut depth, mut elements) = (0, 0_usize, 0);
    let (mut ampersands, mut attributes) = (None, 0);
    // The parser sets room aside for each `<`, even in a comment.
    if let Some((at, _)) = text.match_indices('<').nth(2 * ELEMENTS + 1) {
        return Err((at, format!("the XML is over the limit of {ELEMENTS} elements")));
    }
    while let Some(found) = text[at..].find('<') {
        at += found;
        let rest = &text[at..];
        let opaque = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
        let (length, values) = match opaque.iter().find(|(open, _)| rest.starts_with(open)) {
            Some((_, close)) => (rest.find(close).unwrap_or(rest.len()), 0),
            None => tag_extent(rest),
        };
        let tag = &rest[..length];
        if tag.starts_with("<!ENTITY") {
            // Entities that are plain text expand once, so their total has a simple bound.
            let references = *ampersands.get_or_insert_with(|| text.matches('&').count());
            if tag[1..].contains(['&', '%', '<']) || length * references > limits::FILE_BYTES {
                let limit = limits::FILE_BYTES >> 20;
                return Err((
                    at,
                    format!("this entity could expand past the limit of {limit} MiB"),
                ));
            }
        }
        if tag.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else {
            elements += 1;
            depth += usize::from(
                !tag.starts_with("<!") && !tag.starts_with("<?") && !tag.ends_with('/'),
            );
        }
        attributes += values;
        if depth > limits::NESTING {
            return Err((
                at,
                format!("the XML is nested past the limit of {} deep", limits::NESTING),
            ));
        } else if values > ATTRIBUTES {
            return Err((at, format!("an element is over the limit of {ATTRIBUTES} attributes")));
        } else if attributes > 2 * ELEMENTS {
            return Err((at, format!("the XML is over the limit of {} attributes", 2 * ELEMENTS)));
        } else if elements > ELEMENTS {
            return Err((at, format!("the XML is over the limit of {ELEMENTS} elements")));
        }
        at += length;
    }
    Ok(())
}

/// The length of the tag that `text` starts with, up to its `>`, and its number of quoted values.
fn tag_extent(text: &str) -> (usize, usize) {
    let (mut quote, mut values) = (None, 0);
    for (index, byte) in text.bytes().enumerate().skip(1) {
        match (quote, byte) {
            (Some(open), _) if open == byte => quote = None,
            (None, b'"' | b'\'') => (quote, values) = (Some(byte), values + 1),
            (None, b'>' | b'<') => return (index, values),
            _ => {}
        }
    }
    (text.len(), values)
}

pub(crate) fn name<'a>(element: Element<'a>) -> &'a str {
    element.tag_name().name()
}

pub(crate) fn elements<'a>(parent: Element<'a>) -> impl DoubleEndedIterator<Item = Element<'a>> {
    parent.children().filter(Element::is_element)
}

pub(crate) fn children<'a>(parent: Element<'a>, tag: &str) -> impl Iterator<Item = Element<'a>> {
    elements(parent).filter(move |&child| name(child) == tag)
}

pub(crate) fn child<'a>(parent: Element<'a>, tag: &str) -> Option<Element<'a>> {
    children(parent, tag).next()
}

/// The text of the first child with this name, or nothing.
pub(crate) fn child_text<'a>(parent: Element<'a>, tag: &str) -> &'a str {
    child(parent, tag).and_then(|child| child.text()).unwrap_or_default()
}
