//! The pieces of a Mermaid flowchart's statements: ids, shapes and links.

use diagrammar_core::{Error, Head, Line};

use super::flaws::{Fault, fault, flow as check, yaml};
use super::label;
use crate::notes::quote;
use crate::read::at_line;
use crate::read::sketch::Figure;

/// Each opening bracket, longest first, with what may close it.
const BRACKETS: [(&str, &[&str], Figure); 13] = [
    ("(((", &[")))"], Figure::DoubleCircle),
    ("((", &["))"], Figure::Circle),
    ("([", &["])"], Figure::Terminator),
    ("(-", &["-)"], Figure::Ellipse),
    ("[(", &[")]"], Figure::Cylinder),
    ("[[", &["]]"], Figure::Subroutine),
    ("[/", &["/]", "\\]"], Figure::Slanted),
    ("[\\", &["/]", "\\]"], Figure::Slanted),
    ("{{", &["}}"], Figure::Box),
    ("(", &[")"], Figure::Rounded),
    ("[", &["]"], Figure::Box),
    ("{", &["}"], Figure::Diamond),
    (">", &["]"], Figure::Box),
];

pub(super) struct Link {
    pub(super) marks: [Head; 2],
    /// `None` for a link that is not drawn.
    pub(super) stroke: Option<Line>,
    pub(super) label: Text,
    /// Whether the label is between bars.
    pub(super) has_bars: bool,
}

/// A label's plain text, and what Mermaid has against the way that it is written.
#[derive(Default)]
pub(super) struct Text {
    pub(super) plain: String,
    pub(super) fault: Fault,
}

/// An entry of `@{ … }`.
pub(super) struct Property<'a> {
    pub(super) key: &'a str,
    pub(super) value: &'a str,
    pub(super) line: u32,
    pub(super) fault: Fault,
}

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub(super) rest: &'a str,
    pub(super) line: u32,
}

impl<'a> Cursor<'a> {
    pub(super) fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        self.line += taken.bytes().filter(|&byte| byte == b'\n').count() as u32;
        taken
    }

    pub(super) fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()))
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let found = self.rest.starts_with(text);
        self.take(if found { text.len() } else { 0 });
        found
    }

    pub(super) fn skip_blanks(&mut self) -> &'a str {
        self.take_while(|c| c.is_whitespace() && c != '\n')
    }

    /// The text between here and a place further on.
    pub(super) fn up_to(&self, later: &Self) -> &'a str {
        &self.rest[..self.rest.len() - later.rest.len()]
    }

    /// The rest of the statement.
    pub(super) fn statement(&mut self) -> &'a str {
        let mut quoted = false;
        let end = self.rest.find(|c| {
            quoted ^= c == '"';
            c == '\n' || c == ';' && !quoted
        });
        self.take(end.unwrap_or(self.rest.len()))
    }

    pub(super) fn unexpected(&self, wanted: &str) -> Error {
        let found = self.rest.lines().next().filter(|text| !text.trim().is_empty());
        at_line(
            self.line,
            format!(
                "expected {wanted}, and found {}",
                found.map_or("the end of the line".to_owned(), quote)
            ),
        )
    }

    pub(super) fn id(&mut self) -> &'a str {
        let ends = |(at, character): &(usize, char)| {
            let next = &self.rest[at + character.len_utf8()..];
            match character {
                '-' => next.starts_with(['-', '.', '>']),
                '=' => next.starts_with('='),
                ':' => next.starts_with("::"),
                '"' => *at == 0,
                _ => character.is_whitespace() || "[](){}<>|;@~".contains(*character),
            }
        };
        self.take(self.rest.char_indices().find(ends).map_or(self.rest.len(), |(at, _)| at))
    }

    /// A shape's brackets and the label in them.
    pub(super) fn shape(&mut self) -> Result<Option<(Figure, Text)>, Error> {
        let Some((opener, closers, figure)) =
            BRACKETS.iter().find(|(opener, ..)| self.rest.starts_with(opener))
        else {
            return Ok(None);
        };
        self.take(opener.len());
        let mut text = self.text(closers)?;
        let ellipse = || fault(*figure == Figure::Ellipse, "it has no ellipse. Write ([text])");
        text.fault = text.fault.or_else(ellipse);
        Ok(Some((*figure, text)))
    }

    /// A label, up to and over one of the closers.
    pub(super) fn text(&mut self, closers: &[&str]) -> Result<Text, Error> {
        let start = *self;
        let is_slanted = closers.contains(&"/]");
        self.take_while(char::is_whitespace);
        let quoted = self.quoted()?;
        let closes =
            |at: usize| closers.iter().find(|closer| self.rest[at..].starts_with(**closer));
        let (mut in_tag, mut in_pair) = (false, false);
        for (at, character) in self.rest.char_indices() {
            if let Some(closer) = closes(at) {
                let plain = label(&[quoted, &self.take(at).replace("\"\"", "")].concat());
                let raw = start.up_to(self);
                self.take(closer.len());
                // A slanted shape takes a space and quotes as part of its text.
                return Ok(Text {
                    plain,
                    fault: check::label(raw).filter(|_| !is_slanted || !raw.starts_with(' ')),
                });
            }
            in_tag = character == '<' || in_tag && !matches!(character, '>' | '\n');
            // Two quotes together are an empty string, which Mermaid passes over.
            let is_paired = in_pair || self.rest[at..].starts_with("\"\"");
            in_pair = is_paired && !in_pair;
            let is_syntax = match character {
                '"' => !in_tag && !is_paired && !is_slanted,
                '|' => !is_slanted,
                _ => "[](){}".contains(character),
            };
            if is_syntax {
                let on_later_line = self.rest[..at].contains('\n');
                self.take(at);
                if !on_later_line {
                    let cause = match character {
                        '"' => "a quote inside a label must be written #quot;".to_owned(),
                        ']' if is_slanted => {
                            "a label that begins with a slash must be in double quotes".to_owned()
                        }
                        _ => format!("a label with {character:?} in it must be in double quotes"),
                    };
                    return Err(at_line(self.line, cause));
                }
                break;
            }
        }
        Err(at_line(start.line, format!("a label is not closed by {}", quote(closers[0]))))
    }

    /// What is in double quotes, if they come next.
    fn quoted(&mut self) -> Result<&'a str, Error> {
        let line = self.line;
        if !self.eat("\"") {
            return Ok("");
        }
        // A quote inside a tag, as in `<a href="x">`, does not end the string.
        let mut end = 0;
        loop {
            end += self.rest[end..]
                .find('"')
                .ok_or_else(|| at_line(line, "a string is not closed"))?;
            let after = &self.rest[end + 1..];
            let value = after.find(['"', '\n', '>']).filter(|&at| after[at..].starts_with('"'));
            match value.filter(|_| {
                self.rest[..end].ends_with('=')
                    && self.rest.bytes().take(end).take(4096).any(|byte| byte == b'<')
            }) {
                Some(length) => end += length + 2,
                None => return Ok(&self.take(end + 1)[..end]),
            }
        }
    }

    /// The pairs in `@{ shape: cyl, label: "Orders" }`, once past its opening.
    pub(super) fn properties(&mut self) -> Result<Vec<Property<'a>>, Error> {
        let (start, mut pairs) = (*self, Vec::<Property<'a>>::new());
        let mut comma = None;
        loop {
            let gap = self.take_while(|c| c.is_whitespace() || c == ',');
            comma = comma.or(pairs.len().checked_sub(1).filter(|_| gap.starts_with(",\n")));
            if self.eat("}") {
                // On several lines a comma is part of the value before it.
                if let Some(pair) = comma.map(|at| &mut pairs[at]) {
                    let is_harmless = pair.key != "shape" && !start.up_to(self).contains("\",\n");
                    pair.fault = fault(
                        !is_harmless,
                        "properties on lines of their own take no commas. Remove them",
                    );
                }
                return Ok(pairs);
            }
            let key = self.take_while(|c| !":,}\n".contains(c)).trim().trim_matches('"');
            if self.rest.starts_with([',', '}']) {
                continue;
            } else if !self.eat(":") {
                return Err(self.unexpected("a property and \":\", or \"}\""));
            }
            let (line, is_spaced) = (self.line, !self.skip_blanks().is_empty());
            let (value, fault) = if self.rest.starts_with('"') {
                let value = self.quoted()?;
                self.skip_blanks();
                let goes_on = !self.rest.starts_with([',', '}', '\n', '#']);
                (
                    value,
                    fault(
                        goes_on,
                        "a comma must follow a value in quotes. Add one, or write #quot; for a quote",
                    ),
                )
            } else {
                let value = self.take_while(|c| !",}\n".contains(c));
                (value, yaml::scalar(value))
            };
            let value = value.trim().trim_matches('\'');
            // With no space after its colon, an entry is a key that Mermaid ignores.
            let name = value.split(" #").next().filter(|_| key == "shape" && is_spaced);
            let fault = fault.or_else(|| check::shape_name(name?.trim()));
            pairs.push(Property { key, value, line, fault });
        }
    }

    /// A link and its label, if one comes next.
    pub(super) fn link(&mut self) -> Result<Option<Link>, Error> {
        let mut ahead = *self;
        ahead.take_while(char::is_whitespace);
        let start = ahead;
        let tail = ahead.mark(true);
        let (marks, stroke, label) = if ahead.rest.starts_with("~~~") {
            ahead.take_while(|c| c == '~');
            ([Head::None; 2], None, Text::default())
        } else if let Some((stroke, head)) = ahead.stroke() {
            ([tail, head], Some(stroke), Text::default())
        } else if let Some(opener) = ["--", "==", "-."].into_iter().find(|opener| ahead.eat(opener))
        {
            ahead.take_while(char::is_whitespace);
            let opened = ahead;
            let quoted = ahead.quoted()?;
            // The label ends at the first sign that can only be the rest of the link.
            let closer = if opener == "-." { ".-" } else { opener };
            let unclosed = || {
                at_line(start.line, format!("a link that opens with \"{opener}\" is not finished"))
            };
            let length = ahead.rest.find(closer).ok_or_else(unclosed)?;
            let length = if opener == "-." {
                ahead.rest[..length].trim_end_matches('.').trim_end_matches('-').len()
            } else {
                length
            };
            let unquoted = ahead.take(length);
            let fault = check::inline_label(opener, opened.up_to(&ahead), unquoted);
            let (stroke, head) = ahead.stroke().ok_or_else(unclosed)?;
            ([tail, head], Some(stroke), Text { plain: label(&[quoted, unquoted].concat()), fault })
        } else {
            return Ok(None);
        };
        *self = ahead;
        self.skip_blanks();
        let bars = self.rest;
        let mut link = Link { marks, stroke, label, has_bars: self.eat("|") };
        if link.has_bars {
            let Text { plain, fault: in_label } = self.text(&["|"])?;
            let twice = || fault(!link.label.plain.is_empty(), "a link has two labels. Remove one");
            link.label =
                Text { plain, fault: in_label.or_else(twice).or_else(|| check::at_sign(bars)) };
        }
        Ok(Some(link))
    }

    /// A whole stroke and its head: `-->`, `---`, `==>`, `-.->`, `.-` and longer ones.
    fn stroke(&mut self) -> Option<(Line, Head)> {
        let mut ahead = *self;
        let dashes = ahead.take_while(|c| c == '-').len();
        let dotted = dashes <= 1 && !ahead.take_while(|c| c == '.').is_empty();
        let length =
            if dashes == 0 && !dotted { ahead.take_while(|c| c == '=').len() } else { dashes };
        if if dotted { !ahead.eat("-") } else { length < 2 } {
            return None;
        }
        let head = ahead.mark(false);
        (dotted || length > 2 || head != Head::None).then(|| {
            *self = ahead;
            (if dotted { Line::Dotted } else { Line::Solid }, head)
        })
    }

    fn mark(&mut self, tail: bool) -> Head {
        match () {
            () if self.eat(if tail { "<" } else { ">" }) || self.eat("x") => Head::Arrow,
            () if self.eat("o") => Head::Dot,
            () => Head::None,
        }
    }
}

/// The figure for a name in `@{ shape: … }`.
pub(super) fn named_figure(name: &str) -> Figure {
    match name {
        "rounded" | "event" => Figure::Rounded,
        "stadium" | "pill" | "terminal" => Figure::Terminator,
        "circle" | "circ" => Figure::Circle,
        "dbl-circ" | "double-circle" => Figure::DoubleCircle,
        "diam" | "diamond" | "decision" | "question" => Figure::Diamond,
        "lean-r" | "lean-right" | "in-out" | "lean-l" | "lean-left" | "out-in" | "sl-rect"
        | "manual-input" => Figure::Slanted,
        "cyl" | "cylinder" | "database" | "db" | "h-cyl" | "das" | "lin-cyl" | "disk"
        | "bow-rect" | "stored-data" => Figure::Cylinder,
        "datastore" | "data-store" => Figure::Store,
        "fr-rect" | "subproc" | "subprocess" | "subroutine" | "framed-rectangle" => {
            Figure::Subroutine
        }
        "sm-circ" | "small-circle" | "start" => Figure::Dot,
        "f-circ" | "filled-circle" | "junction" => Figure::Junction,
        "fr-circ" | "framed-circle" | "stop" => Figure::Bullseye,
        "fork" | "join" => Figure::Bar,
        "text" => Figure::Text,
        "brace" | "brace-l" | "brace-r" | "braces" | "comment" => Figure::Note,
        _ => Figure::Box,
    }
}
