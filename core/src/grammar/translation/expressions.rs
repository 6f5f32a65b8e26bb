//! Reads what a rule yields: calls, fields, and text with holes.

use super::calls::hint;
use super::model::{Expression, Field, Piece, Shape, Template};
use super::rules::{Reader, production_name};
use crate::grammar::diagnostic::{Faults, Span};
use crate::grammar::read::cursor::Cursor;
use crate::grammar::read::lexer::{self, Token, Value};
use crate::grammar::read::syntax::Name;

/// Text in quotes, cut at its holes.
struct Cut {
    start: String,
    holes: Vec<Hole>,
}

struct Hole {
    tokens: Vec<Token>,
    separator: Option<String>,
    /// The text up to the next hole.
    after: String,
}

impl Reader<'_> {
    pub(super) fn expression(
        &mut self,
        cursor: &mut Cursor,
        mut depth: usize,
    ) -> Option<Expression> {
        let mut expression = self.operand(cursor, depth)?;
        while cursor.eat(".") {
            depth += 1;
            Self::check_depth(cursor, depth)?;
            expression = Expression::Field(Box::new(expression), self.field(cursor)?);
        }
        Some(expression)
    }

    fn operand(&mut self, cursor: &mut Cursor, depth: usize) -> Option<Expression> {
        Self::check_depth(cursor, depth)?;
        if cursor.eat("_") {
            return Some(Expression::Nothing);
        }
        if let Some(text) = cursor.eat_text() {
            return self.template(&text, cursor.faults).map(Expression::Template);
        }
        let name = if cursor.at("#") {
            production_name(cursor)?
        } else {
            cursor.name("text in quotes, a variable or a call")?
        };
        if !cursor.at("(") {
            match (self.variables.iter().position(|it| *it == name.text), &*name.text) {
                (Some(variable), _) => return Some(Expression::Variable(variable)),
                (_, "symbols") => return Some(Expression::Symbols),
                (_, "noted") => return Some(Expression::Noted),
                _ => {}
            }
        }
        let arguments = cursor.arguments(|cursor| self.expression(cursor, depth + 1))?;
        Some(Expression::Call(self.calls.call(name, arguments.len()), arguments))
    }

    fn field(&self, cursor: &mut Cursor) -> Option<Field> {
        let Name { text, span } = cursor.name("a field, such as `label`")?;
        let compartments = || self.grammar.kinds.iter().flat_map(|kind| &kind.compartments);
        if let Some((_, field)) = Field::NAMED.into_iter().find(|(name, _)| *name == text) {
            Some(field)
        } else if compartments().any(|name| *name == text) {
            Some(Field::Compartment(text))
        } else {
            let known = Field::NAMED.into_iter().map(|(name, _)| name);
            let hint = hint(&text, known.chain(compartments().map(String::as_str)), cursor.faults);
            cursor.faults.fail(span, format!("There is no field or compartment `{text}`.{hint}"))
        }
    }

    fn template(&mut self, text: &Name, faults: &mut Faults) -> Option<Template> {
        let Cut { start, holes } = self.cut(text, faults)?;
        let words = start.trim_start_matches([' ', '\t']);
        let is_blank = words.is_empty() && holes.is_empty();
        let (indent, start) = start.split_at(if is_blank { 0 } else { start.len() - words.len() });
        let literal = |text: &str| (!text.is_empty()).then(|| Piece::Text(text.to_owned()));
        let mut pieces = Vec::from_iter(literal(start));
        for Hole { tokens, separator, after } in holes {
            let mut cursor = Cursor::new(&tokens, faults);
            let expression = self.expression(&mut cursor, 1)?;
            cursor.expect("}")?;
            pieces.push(Piece::Hole(expression, separator.unwrap_or_else(|| "\n".to_owned())));
            pieces.extend(literal(&after));
        }
        Some(Template { indent: indent.to_owned(), pieces })
    }

    pub(super) fn text_pattern(&mut self, text: &Name, faults: &mut Faults) -> Option<Shape> {
        let Cut { start, holes } = self.cut(text, faults)?;
        let mut gaps: Vec<(_, String)> = Vec::new();
        for Hole { tokens, separator, after } in holes {
            if separator.is_some() || gaps.last().is_some_and(|(_, after)| after.is_empty()) {
                let message =
                    "A hole in a pattern holds one variable, with text between it and the next.";
                return faults.fail(tokens[0].span, message);
            }
            let mut cursor = Cursor::new(&tokens, faults);
            gaps.push((self.variable(&mut cursor)?, after.to_ascii_lowercase()));
            cursor.expect("}")?;
        }
        Some(Shape::Text { start: start.to_ascii_lowercase(), gaps })
    }

    /// A brace opens a hole only before a name, so that those of a program need no escape.
    fn cut(&self, quoted: &Name, faults: &mut Faults) -> Option<Cut> {
        let text = &quoted.text;
        let places = self.places(quoted);
        let span = |start: usize, end: usize| Span { start: places[start], end: places[end] };
        let mut cut = Cut { start: String::new(), holes: Vec::new() };
        let mut at = 0;
        while let Some(c) = text[at..].chars().next() {
            let rest = &text[at + c.len_utf8()..];
            if c != '{' || !rest.starts_with(|next: char| next.is_alphabetic() || next == '_') {
                cut.holes.last_mut().map_or(&mut cut.start, |hole| &mut hole.after).push(c);
                at += c.len_utf8() + usize::from(c == '{' && rest.starts_with('{'));
                continue;
            }
            let Some((inside, _)) = rest.split_once('}') else {
                let message =
                    "This hole has no closing `}`. For a brace before a letter, write `{{`.";
                return faults.fail(span(at, at + 1), message);
            };
            let (code, separator) =
                inside.split_once('|').map_or((inside, None), |(a, b)| (a, Some(b)));
            let end = at + inside.len() + 2;
            let is_plain = |c: char| c.is_alphanumeric() || "_-.,() ".contains(c);
            if !code.chars().all(is_plain) {
                let message = "A hole holds names, fields and calls, as in `{f(x.label)}`.";
                return faults.fail(span(at, end), message);
            }
            let mut tokens = lexer::tokens(code, places[at + 1], faults);
            let closing =
                Token { value: Value::Mark("}"), span: span(end - 1, end), starts_line: false };
            tokens.insert(tokens.len() - 1, closing);
            cut.holes.push(Hole {
                tokens,
                separator: separator.map(str::to_owned),
                after: String::new(),
            });
            at = end;
        }
        Some(cut)
    }

    /// Where each byte of a text stands in the file, in which an escape takes two.
    fn places(&self, quoted: &Name) -> Vec<usize> {
        let (written, mut at) = (self.sources.slice(quoted.span).as_bytes(), 1);
        let place = |_| {
            let place = quoted.span.start + at.min(written.len());
            at += 1 + usize::from(written.get(at) == Some(&b'\\'));
            place
        };
        (0..=quoted.text.len()).map(place).collect()
    }
}
