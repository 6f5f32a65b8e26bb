//! What `.label`, `.outgoing` and the other fields give.

use std::rc::Rc;

use super::machine::{Machine, Text, Value};
use crate::Error;
use crate::diagram::{Slot, Symbol};
use crate::grammar::translation::model::Field;

impl<'a> Machine<'a> {
    pub(super) fn field(&mut self, value: &Value<'a>, field: &Field) -> Result<Value<'a>, Error> {
        let change: fn(&str) -> String = match field {
            Field::Label => return Ok(Value::Text(self.read(value)?)),
            Field::Lines => return self.pieces(value, |text| text.lines().collect()),
            Field::Items => return self.pieces(value, items),
            Field::Number => {
                let text = self.read(value)?;
                return Ok(Value::text(text.number.to_string(), text.origin));
            }
            Field::Unique => return self.unique(value),
            Field::Noted => {
                let text = Value::Text(self.read(value)?);
                self.noted.push(text.clone());
                return Ok(text);
            }
            Field::Identifier => identifier,
            Field::Capitalised => capitalised,
            Field::Uncapitalised => |text| {
                let mut letters = text.chars();
                letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect()
            },
            _ => return self.field_of_symbol(value, field),
        };
        let text = self.read(value)?;
        Ok(Value::text(change(&text.text), text.origin))
    }

    fn field_of_symbol(&mut self, value: &Value<'a>, field: &Field) -> Result<Value<'a>, Error> {
        let diagram = self.diagram;
        let Some((slot, symbol)) = self.subject(value).and_then(|it| Some((it, diagram.at(it)?)))
        else {
            return Ok(self.nothing.clone());
        };
        let is_backward = matches!(value, Value::Symbol(_, true));
        let end = usize::from(matches!(field, Field::To | Field::ToLabel) != is_backward);
        let text = match (field, symbol) {
            (Field::Id, _) => symbol.id().to_owned(),
            (Field::Kind, _) => symbol.kind().to_owned(),
            (Field::Name, _) => self.name_of(slot).to_owned(),
            (Field::Compartment(name), _) => self.compartment(slot, name),
            (Field::FromLabel | Field::ToLabel, Symbol::Edge(edge)) => {
                tidy([&edge.from_label, &edge.to_label][end])
            }
            (Field::From | Field::To, Symbol::Edge(_)) | (Field::Parent, Symbol::Node(_)) => {
                let other = diagram.targets(slot)[end];
                return Ok(other.map_or(self.nothing.clone(), |it| Value::Symbol(it, false)));
            }
            (Field::Children | Field::Incoming | Field::Outgoing, _) => {
                self.spend(diagram.referrers(slot).len())?;
                let near = usize::from(*field == Field::Incoming);
                let related = |&other: &Slot| {
                    let Symbol::Edge(edge) = diagram.at(other)? else {
                        return (*field == Field::Children).then_some(Value::Symbol(other, false));
                    };
                    let is_forward = diagram.targets(other)[near] == Some(slot);
                    let leads = *field != Field::Children && (is_forward || edge.two_way);
                    leads.then_some(Value::Symbol(other, !is_forward))
                };
                return self.list(diagram.referrers(slot).iter().filter_map(related).collect());
            }
            _ => return Ok(self.nothing.clone()),
        };
        self.spend((symbol.label().len() + text.len()) / super::machine::STEP_BYTES)?;
        Ok(Value::text(text, Some(slot)))
    }

    pub(super) fn label_of(&self, slot: Slot) -> String {
        tidy(self.diagram.at(slot).map_or("", Symbol::label))
    }

    /// The first line of a label, or else the id.
    pub(super) fn name_of(&self, slot: Slot) -> &'a str {
        let Some(symbol) = self.diagram.at(slot) else { return "" };
        let first = symbol.label().trim_start().split(['\n', '\r']).next().map(str::trim);
        first.filter(|name| !matches!(*name, "" | "--")).unwrap_or(symbol.id())
    }

    fn compartment(&self, slot: Slot, name: &str) -> String {
        let kind = self.kinds[slot as usize].map(|kind| &self.source.grammar.kinds[kind]);
        let names = kind.map_or(&[][..], |kind| &kind.compartments);
        let (label, mut at) = (self.label_of(slot), 0);
        let own = label.lines().filter(|line| {
            let is_rule = line.trim() == "--";
            at += usize::from(is_rule && at + 1 < names.len());
            !is_rule && names.get(at).is_some_and(|own| own == name)
        });
        own.collect::<Vec<_>>().join("\n")
    }

    /// The pieces of a text that are not blank, numbered.
    fn pieces(
        &mut self,
        value: &Value<'a>,
        split: fn(&str) -> Vec<&str>,
    ) -> Result<Value<'a>, Error> {
        let whole = self.read(value)?;
        let pieces = split(&whole.text).into_iter().filter(|piece| !piece.trim().is_empty());
        let piece = |(text, number): (&str, usize)| {
            Value::Text(Rc::new(Text {
                text: text.trim_end().to_owned(),
                origin: whole.origin,
                number,
            }))
        };
        self.list(pieces.zip(1..).map(piece).collect())
    }

    /// The text itself for the first symbol that gives it, and with a number for each other.
    fn unique(&mut self, value: &Value<'a>) -> Result<Value<'a>, Error> {
        let wanted = self.read(value)?;
        let key = (wanted.text.clone(), wanted.origin);
        if !self.uniques.contains_key(&key) {
            let mut text = wanted.text.clone();
            while self.taken.contains_key(&text) {
                self.spend(1)?;
                let number = self.taken.entry(wanted.text.clone()).or_insert(1);
                *number += 1;
                text = format!("{}{number}", wanted.text);
            }
            self.taken.insert(text.clone(), 1);
            self.uniques.insert(key.clone(), text);
        }
        Ok(Value::text(&self.uniques[&key], wanted.origin))
    }
}

/// A label without the white space around it, nor the indentation that all its lines share.
fn tidy(label: &str) -> String {
    if !label.contains(['\n', '\r']) {
        return label.trim().to_owned();
    }
    let label = label.replace("\r\n", "\n").replace('\r', "\n");
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let shared =
        label.lines().filter(|line| !line.trim().is_empty()).map(indent).min().unwrap_or(0);
    let lines: Vec<&str> =
        label.lines().map(|line| line.get(shared..).unwrap_or("").trim_end()).collect();
    lines.join("\n").trim().to_owned()
}

/// What stands between line breaks, and between the commas that no brackets enclose.
fn items(text: &str) -> Vec<&str> {
    let mut depth = 0_usize;
    let parts = |c: char| {
        depth = (depth + usize::from("([{<".contains(c)))
            .saturating_sub(usize::from(")]}>".contains(c)));
        depth *= usize::from(c != '\n');
        c == '\n' || (c == ',' && depth == 0)
    };
    text.split(parts).map(str::trim).collect()
}

fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// The letters and digits of a text, with its words run together as in `lastFour`.
fn identifier(text: &str) -> String {
    let is_part = |c: char| c.is_alphabetic() || c.is_ascii_digit() || c == '_';
    let mut words = text.split(|c| !is_part(c)).filter(|word| !word.is_empty());
    let first = words.next().unwrap_or("unnamed");
    let guard =
        if first.starts_with(|c: char| c.is_ascii_digit()) || first == "_" { "_" } else { "" };
    words.fold(format!("{guard}{first}"), |name, word| name + &capitalised(word))
}
