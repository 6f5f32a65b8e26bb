//! Reads the `rules` section of the `.mg` notation (Reccia, section 4.1.1).

use super::clauses::{at_clause, clauses};
use super::cursor::Cursor;
use super::items::item;
use super::lexer::Value;
use super::syntax::{Alternative, File, Rule};

pub(super) fn statement(cursor: &mut Cursor, file: &mut File) -> Option<()> {
    if at_acyclic(cursor) {
        cursor.bump();
        file.acyclic.push((cursor.kind_list()?, cursor.text("a message")?.text));
        return cursor.end_statement();
    }
    let ends_label = cursor.sees(2, ",") || cursor.sees(2, ";");
    let ends_line = cursor.peek(2).starts_line && !cursor.sees(2, "->");
    if cursor.sees_word(0) && cursor.sees_word(1) && (ends_label || ends_line) {
        let relation = cursor.name("a relation").filter(|name| name.text != "tiepoint");
        cursor.list(",", |cursor| {
            file.labels.push((cursor.name("a name")?, relation.clone()));
            Some(())
        })?;
        return cursor.end_statement();
    }

    let overrides = cursor.sees_word(1) && cursor.eat("override");
    let left = item(cursor)?;
    let mut context = Vec::new();
    while cursor.sees_word(0) {
        context.push(item(cursor)?);
    }
    cursor.expect("->")?;
    let mut alternatives = Vec::new();
    let read = cursor.list("|", |cursor| alternative(cursor).map(|read| alternatives.push(read)));
    file.rules.push(Rule { overrides, left, context, alternatives });
    read?;
    cursor.end_statement()
}

/// Only its message tells the rule from the joints of a relation that is called `acyclic`.
fn at_acyclic(cursor: &Cursor) -> bool {
    let is_listed = |&at: &usize| {
        cursor.sees_word(at) && !cursor.sees_word(at + 1)
            || ["{", ",", "}"].iter().any(|mark| cursor.sees(at, mark))
    };
    cursor.at("acyclic")
        && matches!(cursor.peek(1 + (1..).take_while(is_listed).count()).value, Value::Text(_))
}

fn alternative(cursor: &mut Cursor) -> Option<Alternative> {
    let start = cursor.span();
    let mut items = vec![item(cursor)?];
    while (cursor.sees_word(0) && !at_clause(cursor)) || (cursor.at("{") && cursor.sees_word(1)) {
        items.push(item(cursor)?);
    }
    if cursor.at("->") && items.len() > 1 {
        let last = items[items.len() - 2].span;
        return cursor.faults.fail(last, "A `;` is missing after this.");
    }
    let span = cursor.since(start);
    Some(Alternative { items, clauses: clauses(cursor)?, span })
}
