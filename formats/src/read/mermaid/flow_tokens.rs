//! The pieces of a Mermaid flowchart's statements: ids, shapes and links.

use diagrammar_core::{Error, Head, Line};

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
    pub(super) label: String,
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

    pub(super) fn skip_blanks(&mut self) {
        self.take_while(|c| c.is_whitespace() && c != '\n');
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
                '&' => *at == 0,
                _ => character.is_whitespace() || "[](){}<>|;@~\"".contains(*character),
            }
        };
        self.take(self.rest.char_indices().find(ends).map_or(self.rest.len(), |(at, _)| at))
    }

    /// A shape's brackets and the label in them.
    pub(super) fn shape(&mut self) -> Result<Option<(Figure, String)>, Error> {
        let Some((opener, closers, figure)) =
            BRACKETS.iter().find(|(opener, ..)| self.rest.starts_with(opener))
        else {
            return Ok(None);
        };
        self.take(opener.len());
        Ok(Some((*figure, self.text(closers)?)))
    }

    /// A label, up to and over one of the closers.
    fn text(&mut self, closers: &[&str]) -> Result<String, Error> {
        let start = *self;
        self.take_while(char::is_whitespace);
        let quoted = self.quoted()?;
        let closes =
            |at: usize| closers.iter().find(|closer| self.rest[at..].starts_with(**closer));
        let mut in_tag = false;
        for (at, character) in self.rest.char_indices() {
            if let Some(closer) = closes(at) {
                let text = [quoted, self.take(at)].concat();
                self.take(closer.len());
                return Ok(label(&text));
            }
            in_tag = character == '<' || in_tag && !matches!(character, '>' | '\n');
            if "[](){}|".contains(character) || character == '"' && !in_tag {
                let on_later_line = self.rest[..at].contains('\n');
                self.take(at);
                if !on_later_line {
                    return Err(at_line(
                        self.line,
                        format!("a label with {character:?} in it must be in double quotes"),
                    ));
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
    pub(super) fn properties(&mut self) -> Result<Vec<(&'a str, &'a str)>, Error> {
        let mut pairs = Vec::new();
        loop {
            self.take_while(|c| c.is_whitespace() || c == ',');
            if self.eat("}") {
                return Ok(pairs);
            }
            let key = self.take_while(|c| !":,}\n".contains(c)).trim().trim_matches('"');
            if !self.eat(":") {
                return Err(self.unexpected("a property and \":\", or \"}\""));
            }
            self.skip_blanks();
            let value = if self.rest.starts_with('"') {
                self.quoted()?
            } else {
                self.take_while(|c| !",}\n".contains(c))
            };
            pairs.push((key, value.trim().trim_matches('\'')));
        }
    }

    /// A link and its label, if one comes next.
    pub(super) fn link(&mut self) -> Result<Option<Link>, Error> {
        let mut ahead = *self;
        ahead.take_while(char::is_whitespace);
        let start = ahead;
        let tail = ahead.mark(true);
        let mut link = if ahead.rest.starts_with("~~~") {
            ahead.take_while(|c| c == '~');
            Link { marks: [Head::None; 2], stroke: None, label: String::new() }
        } else if let Some((stroke, head)) = ahead.stroke() {
            Link { marks: [tail, head], stroke: Some(stroke), label: String::new() }
        } else if let Some(opener) = ["--", "==", "-."].into_iter().find(|opener| ahead.eat(opener))
        {
            ahead.skip_blanks();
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
            let text = [quoted, ahead.take(length)].concat();
            let (stroke, head) = ahead.stroke().ok_or_else(unclosed)?;
            Link { marks: [tail, head], stroke: Some(stroke), label: label(&text) }
        } else {
            return Ok(None);
        };
        *self = ahead;
        self.skip_blanks();
        if self.eat("|") {
            link.label = self.text(&["|"])?;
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
