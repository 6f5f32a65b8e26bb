//! Splits a language file into tokens. Both notations share them.

use crate::grammar::diagnostic::{Faults, Span};

/// Longer marks come before those that they begin with.
const MARKS: [&str; 29] = [
    "=>", "#", "->", "!=", "..", "$$", "(", ")", "{", "}", "[", "]", ",", ";", ":", "|", "*", "+",
    "?", "=", "&", "^", "!", "-", "$", ".", "'", "/", "_",
];

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Word(String),
    Number(f64),
    Text(String),
    Mark(&'static str),
    End,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Token {
    pub(crate) value: Value,
    pub(crate) span: Span,
    pub(crate) starts_line: bool,
}

/// The tokens of a text whose first byte has the number `offset`. The last is [`Value::End`].
pub(crate) fn tokens(text: &str, offset: usize, faults: &mut Faults) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::new();
    let (mut at, mut starts_line) = (0, true);
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        let span = |length: usize| Span { start: offset + at, end: offset + at + length };
        let (length, value) = if c.is_whitespace() || c == '\u{feff}' {
            starts_line |= c == '\n' || c == '\r';
            (c.len_utf8(), None)
        } else if rest.starts_with("//") {
            (rest.find(['\n', '\r']).unwrap_or(rest.len()), None)
        } else if let Some(comment) = rest.strip_prefix("/*") {
            let end = comment.find("*/").map(|end| end + 4);
            let end = end.or_else(|| faults.fail(span(2), "This comment has no closing `*/`."));
            (end.unwrap_or(rest.len()), None)
        } else if let Some(length) = tokens.is_empty().then(|| prelude(rest)).flatten() {
            (length, None)
        } else if c == '"' {
            let (length, text) = string(rest, offset + at, faults);
            (length, Some(Value::Text(text)))
        } else if c.is_ascii_digit() {
            let length = number(rest);
            (length, rest[..length].parse().ok().map(Value::Number))
        } else if let length @ 1.. = word(rest) {
            (length, Some(Value::Word(rest[..length].to_owned())))
        } else if let Some(mark) = MARKS.iter().find(|&mark| rest.starts_with(mark)) {
            (mark.len(), Some(Value::Mark(mark)))
        } else {
            let hint = if "“”„".contains(c) { " Text goes in straight quotes." } else { "" };
            faults.error(
                span(c.len_utf8()),
                format!("The character {c:?} has no meaning here.{hint}"),
            );
            (c.len_utf8(), None)
        };
        if let Some(value) = value {
            tokens.push(Token { value, span: span(length), starts_line });
            starts_line = false;
        }
        at += length;
    }
    let end = tokens.last().map_or(offset, |last| last.span.end);
    tokens.push(Token { value: Value::End, span: Span { start: end, end }, starts_line: true });
    tokens
}

/// The length of the `({ ... })` that opens Reccia's files. It holds code for another tool.
fn prelude(text: &str) -> Option<usize> {
    let body = text.strip_prefix('(')?.trim_start().strip_prefix('{')?;
    let after = |(at, _): (usize, &str)| body[at + 1..].trim_start().strip_prefix(')');
    body.match_indices('}').find_map(after).map(|rest| text.len() - rest.len())
}

/// The length of the name that the text begins with. A hyphen may join two of its parts.
pub(crate) fn word(text: &str) -> usize {
    let joins = |at: usize| text[at + 1..].starts_with(char::is_alphanumeric);
    let ends = |&(at, c): &(usize, char)| match c {
        '_' => at == 0 && !joins(at),
        '-' => at == 0 || !joins(at),
        _ if at == 0 => !c.is_alphabetic(),
        _ => !c.is_alphanumeric(),
    };
    text.char_indices().find(ends).map_or(text.len(), |(at, _)| at)
}

fn number(text: &str) -> usize {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let whole = digits(text);
    match text[whole..].strip_prefix('.').map(digits) {
        Some(fraction @ 1..) => whole + 1 + fraction,
        _ => whole,
    }
}

fn string(text: &str, offset: usize, faults: &mut Faults) -> (usize, String) {
    let span = |start: usize, end: usize| Span { start: offset + start, end: offset + end };
    let mut value = String::new();
    let mut characters = text.char_indices().skip(1).take_while(|(_, c)| !matches!(c, '\n' | '\r'));
    while let Some((at, c)) = characters.next() {
        match c {
            '"' => return (at + 1, value),
            '\\' => match characters.next().map(|(_, c)| c) {
                Some('n') => value.push('\n'),
                Some('r') => value.push('\r'),
                Some('t') => value.push('\t'),
                Some(c @ ('"' | '\\')) => value.push(c),
                _ => faults.error(span(at, at + 1), r#"The escapes are \", \\, \n, \r and \t."#),
            },
            _ => value.push(c),
        }
    }
    let end = text.find(['\n', '\r']).unwrap_or(text.len());
    faults.error(span(0, end), "This text has no closing quote on its line.");
    (end, value)
}
