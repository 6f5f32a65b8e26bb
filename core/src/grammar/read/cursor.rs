//! Steps through tokens, and gets back on track after an error.
//!
//! A method that returns `None` has reported why. The statement being read is then skipped.

use super::lexer::{Token, Value};
use super::syntax::{Kinds, Name};
use crate::grammar::diagnostic::{Faults, Span, one_of};

pub(crate) struct Cursor<'a> {
    tokens: &'a [Token],
    at: usize,
    pub(crate) faults: &'a mut Faults,
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(tokens: &'a [Token], faults: &'a mut Faults) -> Self {
        Self { tokens, at: 0, faults }
    }

    pub(crate) fn peek(&self, ahead: usize) -> &'a Token {
        &self.tokens[(self.at + ahead).min(self.tokens.len() - 1)]
    }

    pub(crate) fn span(&self) -> Span {
        self.peek(0).span
    }

    /// From `start` to the end of the last token read.
    pub(crate) fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.at.saturating_sub(1)].span)
    }

    pub(crate) fn bump(&mut self) -> &'a Token {
        let token = self.peek(0);
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        token
    }

    pub(crate) fn at_end(&self) -> bool {
        self.peek(0).value == Value::End
    }

    /// Whether the token so far ahead is this word or mark.
    pub(crate) fn sees(&self, ahead: usize, text: &str) -> bool {
        match &self.peek(ahead).value {
            Value::Word(word) => word == text,
            Value::Mark(mark) => *mark == text,
            _ => false,
        }
    }

    pub(crate) fn sees_word(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead).value, Value::Word(_))
    }

    pub(crate) fn sees_number(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead).value, Value::Number(_))
    }

    pub(crate) fn at(&self, text: &str) -> bool {
        self.sees(0, text)
    }

    pub(crate) fn eat(&mut self, text: &str) -> bool {
        self.eat_all(&[text])
    }

    /// Reads these words if all of them come next.
    pub(crate) fn eat_all(&mut self, words: &[&str]) -> bool {
        let found = words.iter().enumerate().all(|(ahead, word)| self.sees(ahead, word));
        if found {
            self.at += words.len();
        }
        found
    }

    pub(crate) fn expected<T>(&mut self, what: &str) -> Option<T> {
        let found = match &self.peek(0).value {
            Value::Word(word) => format!("`{word}`"),
            Value::Mark(mark) => format!("`{mark}`"),
            Value::Number(number) => format!("`{number}`"),
            Value::Text(_) => "text in quotes".to_owned(),
            Value::End => "the end of the file".to_owned(),
        };
        self.faults.fail(self.span(), format!("Expected {what}, but found {found}."))
    }

    pub(crate) fn expect(&mut self, text: &str) -> Option<()> {
        if self.eat(text) { Some(()) } else { self.expected(&format!("`{text}`")) }
    }

    /// Reads one of these words, and gives the value that goes with it.
    pub(crate) fn choose<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<T> {
        let chosen = choices.iter().find(|(word, _)| self.eat(word)).map(|&(_, value)| value);
        chosen.or_else(|| self.expected(&one_of(choices.iter().map(|&(word, _)| word))))
    }

    pub(crate) fn name(&mut self, what: &str) -> Option<Name> {
        let Value::Word(word) = &self.peek(0).value else { return self.expected(what) };
        Some(Name { text: word.clone(), span: self.bump().span })
    }

    /// Reads text in quotes, if that comes next.
    pub(crate) fn eat_text(&mut self) -> Option<Name> {
        let Value::Text(text) = &self.peek(0).value else { return None };
        Some(Name { text: text.clone(), span: self.bump().span })
    }

    pub(crate) fn text_or_empty(&mut self) -> String {
        self.eat_text().unwrap_or_default().text
    }

    pub(crate) fn text(&mut self, what: &str) -> Option<Name> {
        self.eat_text().or_else(|| self.expected(&format!("{what} in quotes")))
    }

    pub(crate) fn integer(&mut self) -> Option<usize> {
        match self.peek(0).value {
            Value::Number(number) if number.fract() == 0.0 && number <= 1e9 => {
                self.bump();
                Some(number as usize)
            }
            _ => self.expected("a whole number up to a billion"),
        }
    }

    /// One or more, with a separator between them.
    pub(crate) fn list<T>(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Some(items)
    }

    /// A list in parentheses. It may be empty or left out.
    pub(crate) fn arguments<T>(
        &mut self,
        item: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<Vec<T>> {
        if self.eat_all(&["(", ")"]) || !self.eat("(") {
            return Some(Vec::new());
        }
        let items = self.list(",", item)?;
        if self.eat(")") { Some(items) } else { self.expected("`,` or `)`") }
    }

    pub(crate) fn kinds(&mut self) -> Option<Kinds> {
        if self.at("{") { self.kind_list() } else { Some(vec![self.name("a symbol")?]) }
    }

    /// Names with commas between them. The braces around them may be left out.
    pub(crate) fn kind_list(&mut self) -> Option<Kinds> {
        let braced = self.eat("{");
        let names = self.list(",", |cursor| cursor.name("a symbol"))?;
        if !braced || self.eat("}") { Some(names) } else { self.expected("`,` or `}`") }
    }

    /// Reads the `;` after a statement. One that is missing at the end of a line skips nothing.
    pub(crate) fn end_statement(&mut self) -> Option<()> {
        if self.eat(";") {
            return Some(());
        }
        if self.peek(0).starts_line || self.at("}") {
            let last = self.tokens[self.at.saturating_sub(1)].span;
            self.faults.error(last, "A `;` is missing after this.");
            return Some(());
        }
        self.expected("`;`")
    }

    /// Reads the statements between braces or parentheses, skipping those that have an error.
    /// `stop` tells where a block that was never closed must end.
    pub(crate) fn block(
        &mut self,
        stop: fn(&Self) -> bool,
        mut statement: impl FnMut(&mut Self) -> Option<()>,
    ) -> Option<()> {
        let opening = self.span();
        let closer = self.choose(&[("{", "}"), ("(", ")")])?;
        while !self.eat(closer) {
            if self.at_end() || stop(self) {
                self.faults.error(opening, format!("This is never closed with `{closer}`."));
                break;
            }
            let start = self.at;
            if !self.eat(";") && statement(self).is_none() {
                self.skip_statement(start, closer, stop);
            }
        }
        Some(())
    }

    /// Moves past the next `;`, or up to the bracket that closes the block.
    fn skip_statement(&mut self, start: usize, closer: &str, stop: fn(&Self) -> bool) {
        let opener = if closer == "}" { "{" } else { "(" };
        let failed = std::mem::replace(&mut self.at, start);
        let mut depth = 0_usize;
        while !self.at_end() {
            let closes = self.at(closer);
            if self.at >= failed && self.at > start && (stop(self) || (closes && depth == 0)) {
                return;
            }
            let ends = self.at >= failed && self.at(";");
            depth = (depth + usize::from(self.at(opener))).saturating_sub(usize::from(closes));
            self.bump();
            if ends && (depth == 0 || self.peek(0).starts_line) {
                return;
            }
        }
    }
}
