//! Reads the `rules` section of the `.mg` notation (Reccia, section 4.1.1).

use super::clauses::{at_clause, clauses};
use super::cursor::Cursor;
use super::items::item;
use super::syntax::{Alternative, File, Rule};

pub(super) fn statement(cursor: &mut Cursor, file: &mut File) -> Option<()> {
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
