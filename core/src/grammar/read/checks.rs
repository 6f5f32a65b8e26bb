//! Reads the `text` and `warnings` sections.

use super::clauses::{at_count, count};
use super::cursor::Cursor;
use super::items::repeat;
use super::lexer::Value;
use super::syntax::{File, Kinds, Name, WarningDeclaration};
use crate::grammar::text::{Class, Pattern};
use crate::grammar::warning::{Check, Need, Only};
use crate::grammar::{Count, Repeat};
use crate::limits;

pub(super) fn text_rule(cursor: &mut Cursor, file: &mut File) -> Option<()> {
    let name = cursor.name("the name of a text production")?;
    let pattern = cursor.expect("->").and_then(|()| choice(cursor, 0));
    let is_read = pattern.is_some();
    // Declared even when it has an error, so that its uses raise no more.
    file.text.push((name, pattern.unwrap_or(Pattern::One(Class::Any))));
    if is_read { cursor.end_statement() } else { None }
}

fn choice(cursor: &mut Cursor, depth: usize) -> Option<Pattern<Name>> {
    let mut choices = cursor.list("|", |cursor| sequence(cursor, depth))?;
    if choices.len() == 1 { choices.pop() } else { Some(Pattern::Choice(choices)) }
}

fn sequence(cursor: &mut Cursor, depth: usize) -> Option<Pattern<Name>> {
    let mut items = Vec::new();
    while items.is_empty() || at_atom(cursor) {
        let pattern = atom(cursor, depth)?;
        items.push(match repeat(cursor) {
            Repeat::Once => pattern,
            repeat => Pattern::Repeat {
                pattern: Box::new(pattern),
                optional: repeat != Repeat::AtLeastOne,
                many: repeat != Repeat::Optional,
            },
        });
    }
    if items.len() == 1 { items.pop() } else { Some(Pattern::Sequence(items)) }
}

fn at_atom(cursor: &Cursor) -> bool {
    matches!(cursor.peek(0).value, Value::Word(_) | Value::Text(_) | Value::Mark("("))
        && !cursor.sees(1, "->")
}

fn atom(cursor: &mut Cursor, depth: usize) -> Option<Pattern<Name>> {
    if cursor.at("(") && depth == limits::NESTING {
        let message = format!("This is nested past the limit of {} deep.", limits::NESTING);
        return cursor.faults.fail(cursor.span(), message);
    }
    if cursor.eat("(") {
        let pattern = choice(cursor, depth + 1)?;
        return cursor.expect(")").map(|()| pattern);
    }
    if cursor.eat("except") {
        return Some(Pattern::One(Class::Except(cursor.text("characters")?.text)));
    }
    if cursor.eat("caseless") {
        return Some(Pattern::Literal { text: cursor.text("text")?.text, caseless: true });
    }
    if let Some((_, class)) = Class::NAMED.into_iter().find(|(word, _)| cursor.eat(word)) {
        return Some(Pattern::One(class));
    }
    let Some(first) = cursor.eat_text() else {
        return cursor.name("text in quotes or a text production").map(Pattern::Rule);
    };
    if !cursor.eat("..") {
        return Some(Pattern::Literal { text: first.text, caseless: false });
    }
    let last = cursor.text("a character")?;
    match (first.text.parse(), last.text.parse()) {
        (Ok(first), Ok(last)) if first <= last => Some(Pattern::One(Class::Range(first, last))),
        _ => cursor.faults.fail(
            first.span.to(last.span),
            "A range runs from one character to a later one, as in \"a\"..\"z\".",
        ),
    }
}

pub(super) fn warning(cursor: &mut Cursor, file: &mut File) -> Option<()> {
    let is_info = cursor.choose(&[("warning", false), ("info", true)])?;
    let code = if cursor.eat("#") { Some(cursor.name("a code for the warning")?) } else { None };
    let subjects = cursor.kinds()?;
    let negated = cursor.sees(1, "matching") && cursor.eat("not");
    let matching = matching(cursor)?;
    let outside = if cursor.eat("outside") { Some(cursor.kinds()?) } else { None };
    let only = Only { matching, negated, outside };
    let check = check(cursor)?;
    let counted = |cursor: &mut Cursor| count(cursor).and_then(|it| Some((cursor.kinds()?, it)));
    let given = if cursor.eat("given") { cursor.list("and", counted)? } else { Vec::new() };
    let message = cursor.text("a message")?;
    file.warnings.push(WarningDeclaration { is_info, code, subjects, only, check, given, message });
    cursor.end_statement()
}

fn check(cursor: &mut Cursor) -> Option<Check<Kinds, Name>> {
    Some(if cursor.eat("exists") {
        Check::Exists
    } else if cursor.eat("needs") {
        Check::Needs(cursor.list("or", |cursor| cursor.list("and", need))?)
    } else if cursor.eat("reachable") {
        cursor.expect("from")?;
        let sources = cursor.kinds()?;
        cursor.expect("by")?;
        let edges = cursor.kinds()?;
        let entering = if cursor.eat("entering") { Some(cursor.kinds()?) } else { None };
        Check::Reachable { sources, edges, entering }
    } else if cursor.eat("touches") {
        Check::Touches(cursor.kinds()?)
    } else if cursor.eat("acyclic") {
        Check::Acyclic
    } else if cursor.eat("unique") {
        Check::Unique { per_container: cursor.eat_all(&["per", "container"]) }
    } else if cursor.eat("deterministic") {
        let split = cursor.eat("split");
        let separator = if split { cursor.text("a separator")?.text } else { String::new() };
        Check::Deterministic { separator }
    } else {
        let from = if cursor.eat("from") { Some(cursor.kinds()?) } else { None };
        let negated = cursor.eat("not");
        let rule = if cursor.eat("labelled") {
            None
        } else if cursor.eat("matches") {
            Some(cursor.name("a text production")?)
        } else {
            return cursor.expected(
                "a check: `exists`, `needs`, `touches`, `labelled`, `matches`, `reachable`, \
                 `acyclic`, `unique` or `deterministic`",
            );
        };
        Check::Label { from, rule, negated }
    })
}

fn need(cursor: &mut Cursor) -> Option<Need<Kinds, Name>> {
    let count = if at_count(cursor) { count(cursor)? } else { Count { min: 1, max: None } };
    let incoming = cursor.choose(&[("incoming", true), ("outgoing", false)])?;
    Some(Need { count, incoming, edges: cursor.kinds()?, matching: matching(cursor)? })
}

fn matching(cursor: &mut Cursor) -> Option<Option<Name>> {
    if cursor.eat("matching") { cursor.name("a text production").map(Some) } else { Some(None) }
}
