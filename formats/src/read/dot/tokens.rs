//! DOT's tokens.

use std::borrow::Cow;

use diagrammar_core::Error;

use crate::read::at_line;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    /// A name or a number, with no quotes.
    Word(&'a str),
    Quoted(Cow<'a, str>),
    /// What is between the outer angle brackets.
    Html(&'a str),
    /// `->` or `--`.
    Edge(&'a str),
    Sign(char),
    End,
}

impl Token<'_> {
    pub(super) fn is_keyword(&self, keyword: &str) -> bool {
        matches!(self, Self::Word(word) if word.eq_ignore_ascii_case(keyword))
    }
}

#[derive(Clone)]
pub(super) struct Tokens<'a> {
    rest: &'a str,
    /// The line that `rest` begins on.
    pub(super) line: u32,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str, line: u32) -> Self {
        Self { rest: text, line }
    }

    /// The next token, and the line that it begins on.
    pub(super) fn next(&mut self) -> Result<(Token<'a>, u32), Error> {
        let before = self.line;
        self.skip_space()?;
        let line = self.line;
        let is_letter =
            |c: char| c.is_ascii_alphanumeric() || c == '_' || !c.is_ascii() && !c.is_whitespace();
        let token = match self.rest.chars().next() {
            None => return Ok((Token::End, before)),
            Some('"') => Token::Quoted(self.quoted()?),
            Some('<') => Token::Html(self.html()?),
            Some('-') if self.rest[1..].starts_with(['-', '>']) => Token::Edge(self.take(2)),
            Some('-' | '.' | '0'..='9') => {
                let digits = self.rest[1..].find(|c: char| !c.is_ascii_digit() && c != '.');
                Token::Word(self.take(digits.map_or(self.rest.len(), |length| length + 1)))
            }
            Some(first) if is_letter(first) => {
                Token::Word(self.take(self.rest.find(|c| !is_letter(c)).unwrap_or(self.rest.len())))
            }
            Some(sign) => {
                self.take(sign.len_utf8());
                Token::Sign(sign)
            }
        };
        Ok((token, line))
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        self.line += taken.bytes().filter(|&byte| byte == b'\n').count() as u32;
        taken
    }

    fn skip_space(&mut self) -> Result<(), Error> {
        loop {
            self.take(self.rest.len() - self.rest.trim_start().len());
            let length = if self.rest.starts_with("//") || self.rest.starts_with('#') {
                self.rest.find('\n').unwrap_or(self.rest.len())
            } else if let Some(comment) = self.rest.strip_prefix("/*") {
                4 + comment
                    .find("*/")
                    .ok_or_else(|| at_line(self.line, "a comment is not closed"))?
            } else {
                return Ok(());
            };
            self.take(length);
        }
    }

    /// Strings joined by `+`. Only `\"` and a continued line are undone here: other escapes
    /// mean something in labels alone.
    fn quoted(&mut self) -> Result<Cow<'a, str>, Error> {
        let mut whole = Cow::Borrowed("");
        loop {
            let mut escaped = false;
            let closes = |c: char| {
                let plain = !escaped;
                escaped = plain && c == '\\';
                plain && c == '"'
            };
            let length = self.rest[1..]
                .find(closes)
                .ok_or_else(|| at_line(self.line, "a string is not closed"))?;
            let raw = &self.take(length + 2)[1..length + 1];
            whole +=
                if raw.contains('\\') { Cow::Owned(unescape(raw)) } else { Cow::Borrowed(raw) };
            let mut ahead = self.clone();
            if ahead.skip_space().is_err() || !ahead.rest.starts_with('+') {
                return Ok(whole);
            }
            ahead.take(1);
            ahead.skip_space()?;
            if !ahead.rest.starts_with('"') {
                return Err(at_line(ahead.line, "a string must follow \"+\""));
            }
            *self = ahead;
        }
    }

    fn html(&mut self) -> Result<&'a str, Error> {
        let mut depth = 0;
        let closes = |c: char| {
            depth += i32::from(c == '<') - i32::from(c == '>');
            depth == 0
        };
        let end =
            self.rest.find(closes).ok_or_else(|| at_line(self.line, "a \"<\" is not closed"))?;
        Ok(&self.take(end + 1)[1..end])
    }
}

fn unescape(raw: &str) -> String {
    let mut text = String::with_capacity(raw.len());
    let mut characters = raw.chars();
    while let Some(character) = characters.next() {
        match (character == '\\').then(|| characters.next()).flatten() {
            None => text.push(character),
            Some('"') => text.push('"'),
            Some('\n') => {}
            Some(other) => text.extend(['\\', other]),
        }
    }
    text
}
