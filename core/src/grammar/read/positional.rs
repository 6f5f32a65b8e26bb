//! Reads productions in XPG text (Reccia, section 3.2.1), in the spellings of all his listings.

use super::at_section;
use super::clauses::{at_clause, attribute, clauses, count, reference};
use super::cursor::Cursor;
use super::declarations::types;
use super::items::repeat;
use super::syntax::{
    File, Inserted, Name, PositionalAlternative, PositionalPart, PositionalRule, Reference,
    Signature, WrittenConstraint, WrittenReinsertion, WrittenValue,
};

/// Whether `nonterm A(` or `A ->` starts here.
pub(super) fn at_rule(cursor: &Cursor) -> bool {
    let at = usize::from(cursor.at("override") && cursor.sees_word(1));
    let wrapped = cursor.sees(at, "nonterm") && cursor.sees_word(at + 1);
    wrapped || (cursor.sees_word(at) && cursor.sees(at + 1, "->"))
}

pub(super) fn rule(cursor: &mut Cursor, file: &mut File) -> Option<()> {
    let overrides = cursor.sees_word(1) && cursor.eat("override");
    let wrapped = cursor.sees_word(1) && cursor.eat("nonterm");
    let mut left = Signature { name: cursor.name("a non-terminal")?, types: Vec::new() };
    if wrapped {
        cursor.expect("(")?;
        left.types = types(cursor)?;
    }
    let mut alternatives = Vec::new();
    let mut skipped = false;
    while cursor.eat("->") {
        let read = alternative(cursor);
        skipped = read.is_none();
        alternatives.extend(read);
        while skipped && !ends_alternative(cursor) {
            cursor.bump();
        }
    }
    file.positional_rules.push(PositionalRule { overrides, left, alternatives });
    if wrapped && !skipped && !cursor.eat(")") { cursor.expected("`->` or `)`") } else { Some(()) }
}

fn ends_alternative(cursor: &Cursor) -> bool {
    let starts_rule = cursor.peek(0).starts_line && at_rule(cursor);
    cursor.at_end() || cursor.at("->") || starts_rule || at_section(cursor)
}

fn alternative(cursor: &mut Cursor) -> Option<PositionalAlternative> {
    let start = cursor.span();
    let mut alternative = PositionalAlternative::default();
    alternative.parts.push(part(cursor, Vec::new())?);
    while (cursor.sees_word(0) || cursor.at("!")) && !at_clause(cursor) && !ends_alternative(cursor)
    {
        let constraints = constraints(cursor)?;
        alternative.parts.push(part(cursor, constraints)?);
    }
    alternative.span = cursor.since(start);
    cursor.eat(";");
    alternative.clauses = clauses(cursor)?;
    cursor.eat(";");
    while cursor.eat("{") {
        while !cursor.eat("}") {
            if cursor.at("$$") || cursor.at("$") {
                alternative.synthesize.push(assignment(cursor)?);
            } else {
                alternative.reinsert.push(reinsertion(cursor)?);
            }
            cursor.eat(";");
        }
    }
    Some(alternative)
}

fn part(cursor: &mut Cursor, constraints: Vec<WrittenConstraint>) -> Option<PositionalPart> {
    let symbol = cursor.name("a symbol")?;
    while cursor.eat("'") {}
    Some(PositionalPart { symbol, repeat: repeat(cursor), constraints })
}

/// Drivers with `&` between them, then testers after `^`.
fn constraints(cursor: &mut Cursor) -> Option<Vec<WrittenConstraint>> {
    let mut constraints = Vec::new();
    let mut drives = true;
    loop {
        if drives && cursor.eat("any") {
            cursor.arguments(Cursor::integer)?;
        } else {
            constraints.push(constraint(cursor, drives)?);
        }
        if cursor.eat("^") {
            drives = false;
        } else if !cursor.eat("&") {
            return Some(constraints);
        }
    }
}

fn constraint(cursor: &mut Cursor, drives: bool) -> Option<WrittenConstraint> {
    let start = cursor.span();
    let negated = cursor.eat("!");
    let written = cursor.name("a relation")?;
    let (relation, from, to) = if cursor.sees_number(1) && cursor.eat("(") {
        let from = cursor.integer()?;
        cursor.expect(",")?;
        let to = cursor.integer()?;
        cursor.expect(")")?;
        (written, from, to)
    } else {
        let message = "Expected a relation with two attributes, as in `link1_2` or `link(1,2)`.";
        split_numbers(&written).or_else(|| cursor.faults.fail(written.span, message))?
    };
    let mut back = 0;
    if cursor.eat_all(&["(", "-"]) {
        back = cursor.integer()?;
        cursor.expect(")")?;
    }
    Some(WrittenConstraint { relation, from, to, back, drives, negated, span: cursor.since(start) })
}

/// Takes `link1_2` apart.
fn split_numbers(written: &Name) -> Option<(Name, usize, usize)> {
    let (rest, to) = written.text.rsplit_once('_')?;
    let text = rest.trim_end_matches(|c: char| c.is_ascii_digit());
    let mut name = Name { text: text.to_owned(), span: written.span };
    name.span.end = name.span.start + text.len();
    Some((name, rest[text.len()..].parse().ok()?, to.parse().ok()?))
}

fn assignment(cursor: &mut Cursor) -> Option<(Reference, WrittenValue)> {
    let start = cursor.bump().span;
    let attribute = Some(attribute(cursor)?);
    let target = Reference { part: 0, attribute, span: cursor.since(start) };
    cursor.expect("=")?;
    Some((target, value(cursor)?))
}

/// `a + b - c - d`, or `_` for no links at all.
fn value(cursor: &mut Cursor) -> Option<WrittenValue> {
    if cursor.eat("_") {
        return Some(WrittenValue::default());
    }
    let union = cursor.list("+", reference)?;
    let minus = if cursor.eat("-") { cursor.list("-", reference)? } else { Vec::new() };
    Some(WrittenValue { union, minus })
}

fn reinsertion(cursor: &mut Cursor) -> Option<WrittenReinsertion> {
    let start = cursor.span();
    let inserted = if cursor.eat_all(&["preserve", "("]) {
        let part = cursor.integer()?;
        cursor.expect(")")?;
        Inserted::Preserved(Reference { part, attribute: None, span: cursor.since(start) })
    } else if cursor.eat("insert") {
        Inserted::New(cursor.name("a terminal")?, cursor.arguments(value)?)
    } else {
        return cursor.expected("`$$`, `preserve`, `insert` or `}`");
    };
    let mut when = None;
    if cursor.eat("if") {
        let count = count(cursor)?;
        when = Some((value(cursor)?, count));
    }
    Some(WrittenReinsertion { inserted, when })
}
