//! Reads what may follow the symbols of a production (Tuovinen, section 4.1).

use super::cursor::Cursor;
use super::items::item;
use super::syntax::{Clauses, Operand, Reference, WrittenCondition, WrittenTest};
use crate::grammar::{Count, Side};

/// Whether a clause starts here. With a parenthesis after it, the same word is a name.
pub(super) fn at_clause(cursor: &Cursor) -> bool {
    let word = ["where", "when", "unless", "order"].iter().any(|word| cursor.at(word));
    (word && !cursor.sees(1, "(")) || (cursor.at("open") && cursor.sees(1, "$"))
}

pub(super) fn clauses(cursor: &mut Cursor) -> Option<Clauses> {
    let mut clauses = Clauses::default();
    if cursor.eat("#") {
        clauses.name = cursor.name("a name for the production")?.text;
    }
    clauses.description = cursor.text_or_empty();
    while at_clause(cursor) {
        if cursor.eat("order") {
            let operands = cursor.list(",", operand)?;
            cursor.expect("by")?;
            // The leftmost comes first, so the members run to the right.
            let towards = cursor.choose(&[
                ("left", Side::Right),
                ("right", Side::Left),
                ("top", Side::Down),
                ("bottom", Side::Up),
            ])?;
            clauses.orders.push((operands, towards));
        } else if cursor.eat("open") {
            clauses.open.extend(cursor.list(",", reference)?);
        } else {
            let (disambiguates, negated) = (!cursor.at("where"), cursor.at("unless"));
            cursor.bump();
            loop {
                clauses.conditions.push(condition(cursor, disambiguates, negated)?);
                if !cursor.eat(",") || at_clause(cursor) {
                    break;
                }
            }
        }
    }
    Some(clauses)
}

fn condition(cursor: &mut Cursor, disambiguates: bool, negated: bool) -> Option<WrittenCondition> {
    let start = cursor.span();
    let mut negated = negated != cursor.eat("not");
    let test = if at_count(cursor) {
        remote(cursor)?
    } else if cursor.eat("labelled") {
        let named = cursor.at("$") || (cursor.sees_word(0) && !at_clause(cursor));
        WrittenTest::Label {
            operand: if named { Some(operand(cursor)?) } else { None },
            rule: None,
        }
    } else {
        let left = operand(cursor)?;
        if cursor.eat("labelled") {
            WrittenTest::Label { operand: Some(left), rule: None }
        } else if cursor.eat("matches") {
            let rule = Some(cursor.name("a text production")?);
            WrittenTest::Label { operand: Some(left), rule }
        } else if cursor.eat("!=") {
            negated = !negated;
            WrittenTest::Related { left, relation: None, right: operand(cursor)? }
        } else {
            let relation = Some(cursor.name("`!=`, `matches` or a relation")?);
            WrittenTest::Related { left, relation, right: operand(cursor)? }
        }
    };
    let span = cursor.since(start);
    Some(WrittenCondition { test, negated, disambiguates, message: cursor.text_or_empty(), span })
}

fn remote(cursor: &mut Cursor) -> Option<WrittenTest> {
    let count = count(cursor)?;
    if !cursor.at("$") {
        return Some(WrittenTest::Remote { count, target: item(cursor)? });
    }
    let place = reference(cursor)?;
    let relation = cursor.name("a relation")?;
    cursor.expect("{")?;
    let targets = cursor.list(",", |cursor| Some((cursor.name("a terminal")?, index(cursor)?)))?;
    cursor.expect("}")?;
    Some(WrittenTest::NumberedRemote { count, place, relation, targets })
}

pub(super) fn at_count(cursor: &Cursor) -> bool {
    let word = ["some", "no", "one", "exactly", "at"].iter().any(|word| cursor.at(word));
    (word && !cursor.sees(1, "!=")) || cursor.sees_number(0)
}

pub(super) fn count(cursor: &mut Cursor) -> Option<Count> {
    let start = cursor.span();
    let (min, max) = if cursor.eat("some") {
        (1, None)
    } else if cursor.eat("no") {
        (0, Some(0))
    } else if cursor.eat("one") {
        (1, Some(1))
    } else if cursor.eat_all(&["at", "least"]) {
        (cursor.integer()?, None)
    } else if cursor.eat_all(&["at", "most"]) {
        (0, Some(cursor.integer()?))
    } else if cursor.eat("exactly") || cursor.sees_number(0) {
        let min = cursor.integer()?;
        (min, Some(if cursor.eat("to") { cursor.integer()? } else { min }))
    } else {
        return cursor.expected("a count, such as `some`, `no`, `at least 2` or `1 to 3`");
    };
    if max.is_some_and(|max| max < min) {
        return cursor.faults.fail(cursor.since(start), "The smaller number comes first.");
    }
    Some(Count { min, max })
}

fn operand(cursor: &mut Cursor) -> Option<Operand> {
    if cursor.at("$") {
        reference(cursor).map(Operand::Numbered)
    } else {
        cursor.name("a joint, a tie-point or a symbol").map(Operand::Named)
    }
}

pub(super) fn reference(cursor: &mut Cursor) -> Option<Reference> {
    let start = cursor.span();
    cursor.expect("$")?;
    let part = cursor.integer()?;
    let attribute = if cursor.at(".") || cursor.at("[") { Some(attribute(cursor)?) } else { None };
    Some(Reference { part, attribute, span: cursor.since(start) })
}

/// `.attachPoint[2]` or `[2]`. The number counts all attributes, so the word adds nothing.
pub(super) fn attribute(cursor: &mut Cursor) -> Option<usize> {
    cursor.eat(".");
    if cursor.sees_word(0) {
        cursor.bump();
    }
    index(cursor)
}

fn index(cursor: &mut Cursor) -> Option<usize> {
    cursor.expect("[")?;
    let index = cursor.integer()?;
    cursor.expect("]")?;
    Some(index)
}
