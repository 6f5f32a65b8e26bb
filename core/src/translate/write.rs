//! Writes a value as text, in one pass, and notes which symbol gave each stretch.

use std::ops::Range;
use std::rc::Rc;

use super::Span;
use super::machine::{Machine, STEP_BYTES, Scope, Text, Value};
use crate::diagram::Slot;
use crate::grammar::translation::model::{Called, Expression, Piece};
use crate::{Error, limits};

/// What is left to write. `start` is how long the text was when the first of them was begun.
enum Task<'a> {
    Value(Value<'a>, &'a str),
    Lines { rest: &'a [Expression], scope: Scope, start: usize },
    Members { list: Rc<[Value<'a>]>, next: usize, separator: &'a str, start: usize },
    Pieces { rest: &'a [Piece], scope: Scope, indent: usize },
}

#[derive(Default)]
struct Writer<'a> {
    text: String,
    spans: Vec<(Range<usize>, Slot)>,
    indent: String,
    /// How much of the indent this line has had.
    indented: usize,
    /// Goes before the next text. It waits, so that what turns out empty leaves no trace.
    separator: Option<&'a str>,
    /// The symbol of the first label that was written.
    origin: Option<Slot>,
}

impl<'a> Writer<'a> {
    fn write(&mut self, text: &str, symbol: Option<Slot>) {
        if !text.is_empty() {
            let separator = self.separator.take().unwrap_or_default();
            self.put(separator, None);
            self.put(text, symbol);
        }
    }

    fn put(&mut self, text: &str, symbol: Option<Slot>) {
        for (index, line) in text.split('\n').enumerate() {
            if index > 0 {
                self.text.push('\n');
                self.indented = 0;
            }
            if line.is_empty() || self.text.len() > limits::FILE_BYTES {
                continue;
            }
            self.text.push_str(&self.indent[self.indented..]);
            self.indented = self.indent.len();
            let range = self.text.len()..self.text.len() + line.len();
            self.text.push_str(line);
            match (self.spans.last_mut(), symbol) {
                (Some(last), Some(slot)) if (last.0.end, last.1) == (range.start, slot) => {
                    last.0.end = range.end
                }
                (_, slot) => self.spans.extend(slot.map(|slot| (range, slot))),
            }
        }
    }

    /// Sets what parts the next text from that written since `start`. A blank line is kept.
    fn separate(&mut self, start: usize, separator: Option<&'a str>) {
        let keeps = self.separator == Some("\n\n") && separator == Some("\n");
        if self.text.len() > start && !keeps {
            self.separator = separator;
        }
    }
}

impl<'a> Machine<'a> {
    /// The whole translation.
    pub(super) fn document(&mut self) -> Result<(String, Vec<Span>), Error> {
        let Writer { mut text, spans, .. } = self.write(Value::Branch(0))?;
        text.extend((!text.is_empty() && !text.ends_with('\n')).then_some('\n'));
        let span =
            |(range, slot)| Some(Span { range, symbol: self.diagram.at(slot)?.id().to_owned() });
        Ok((text, spans.into_iter().filter_map(span).collect()))
    }

    /// A value as guards and fields read it. Of a symbol or a subtree, that is the label.
    pub(super) fn read(&mut self, value: &Value<'a>) -> Result<Rc<Text>, Error> {
        let text = match value.members() {
            [Value::Text(text)] => Rc::clone(text),
            [drawn @ (Value::Symbol(..) | Value::Branch(_))] => {
                let origin = self.subject(drawn);
                let text = origin.map(|slot| self.label_of(slot)).unwrap_or_default();
                Rc::new(Text { text, origin, number: 1 })
            }
            _ => {
                let Writer { text, origin, .. } = self.nested(|this| this.write(value.clone()))?;
                Rc::new(Text { text, origin, number: 1 })
            }
        };
        self.spend(1 + text.text.len() / STEP_BYTES)?;
        Ok(text)
    }

    fn write(&mut self, value: Value<'a>) -> Result<Writer<'a>, Error> {
        let mut writer = Writer::default();
        // Each with the symbol that its own words belong to.
        let mut tasks: Vec<(Task, Option<Slot>)> = vec![(Task::Value(value, "\n"), None)];
        while let Some((task, subject)) = tasks.pop() {
            self.spend(1)?;
            match task {
                Task::Value(value, separator) => {
                    tasks.extend(self.open(value, separator, subject, &mut writer)?)
                }
                Task::Lines { rest: [], start, .. } => writer.separate(start, None),
                Task::Lines { rest: [line, rest @ ..], scope, start } => {
                    let is_blank = matches!(line, Expression::Template(it) if it.pieces.is_empty());
                    writer.separate(start, Some(if is_blank { "\n\n" } else { "\n" }));
                    tasks.push((Task::Lines { rest, scope, start }, subject));
                    tasks.push((Task::Value(self.evaluate(line, scope)?, "\n"), subject));
                }
                Task::Members { list, next, separator, start } => {
                    let member = list.get(next).cloned();
                    writer.separate(start, member.is_some().then_some(separator));
                    if let Some(member) = member {
                        tasks.push((
                            Task::Members { list, next: next + 1, separator, start },
                            subject,
                        ));
                        tasks.push((Task::Value(member, separator), subject));
                    }
                }
                Task::Pieces { rest: [], indent, .. } => {
                    writer.indent.truncate(indent);
                    writer.indented = writer.indented.min(indent);
                }
                Task::Pieces { rest: [piece, rest @ ..], scope, indent } => {
                    tasks.push((Task::Pieces { rest, scope, indent }, subject));
                    match piece {
                        Piece::Text(text) => writer.write(text, subject),
                        Piece::Hole(hole, separator) => {
                            tasks.push((
                                Task::Value(self.evaluate(hole, scope)?, separator),
                                subject,
                            ));
                        }
                    }
                }
            }
            if writer.text.len().max(writer.indent.len()) > limits::FILE_BYTES {
                return Err(
                    self.error(&format!("is over the limit of {} MiB.", limits::FILE_BYTES >> 20))
                );
            }
        }
        Ok(writer)
    }

    /// Writes a value if it is plain text, and otherwise gives the task that will.
    fn open(
        &mut self,
        value: Value<'a>,
        separator: &'a str,
        outer: Option<Slot>,
        writer: &mut Writer<'a>,
    ) -> Result<Option<(Task<'a>, Option<Slot>)>, Error> {
        let start = writer.text.len();
        let lines = |(rest, scope)| Task::Lines { rest, scope, start };
        let subject = self.subject(&value).or(outer);
        if let Some(applied) = self.apply(self.rules_for(&value), std::slice::from_ref(&value))? {
            return Ok(Some((lines(applied), subject)));
        }
        let task = match value {
            Value::Symbol(..) | Value::Text(_) => {
                let text = self.read(&value)?;
                writer.origin = writer.origin.or(text.origin);
                writer.write(&text.text, subject);
                return Ok(None);
            }
            Value::Branch(branch) => Task::Value(self.sole_part(branch)?, separator),
            Value::List(list) => Task::Members { list, next: 0, separator, start },
            Value::Template(template, scope) => {
                let indent = writer.indent.len();
                self.spend(template.indent.len() / STEP_BYTES)?;
                writer.indent.push_str(&template.indent);
                Task::Pieces { rest: &template.pieces, scope, indent }
            }
            Value::Call(callee, first, count) => {
                let callee = &self.translation.callees[callee];
                let Called::Helper(rules) = &callee.meaning else {
                    let message = "This makes a symbol, but stands where text is wanted.";
                    return Err(self.error_at(callee.span, message.to_owned()));
                };
                let arguments = self.arguments(first, count);
                let own = arguments.first().filter(|it| !matches!(it, Value::Branch(_)));
                let subject = own.and_then(|it| self.subject(it)).or(outer);
                return Ok(self.apply(rules, &arguments)?.map(|applied| (lines(applied), subject)));
            }
        };
        Ok(Some((task, subject)))
    }
}
