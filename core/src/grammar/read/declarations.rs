//! Reads what both notations declare alike: the header, relations, symbols and sets.

use super::at_section;
use super::cursor::Cursor;
use super::lexer::Value;
use super::syntax::{
    File, Name, Property, RelationDeclaration, Signature, SymbolDeclaration, WrittenMeaning,
};
use crate::grammar::words::{ALIGNMENTS, ENDS};
use crate::grammar::{Alignment, Heading, MAX_ARITY, Meaning, Side};

/// What follows the word `language`.
pub(super) fn header(cursor: &mut Cursor, file: &mut File) -> Option<()> {
    let name = language_name(cursor)?;
    if file.name.is_some() {
        cursor.faults.error(name.span, "A file describes one language, and this is a second.");
    }
    file.name = Some(name);
    file.title = cursor.eat_text().map(|title| title.text);
    if cursor.eat("extends") {
        file.extends = Some(language_name(cursor)?);
    }
    if cursor.at("{") {
        cursor.block(at_section, |cursor| setting(cursor, file))
    } else {
        cursor.end_statement()
    }
}

fn language_name(cursor: &mut Cursor) -> Option<Name> {
    if let Some(name) = cursor.eat_text() {
        return Some(name);
    }
    let start = cursor.span();
    let words = cursor.list("/", |cursor| Some(cursor.name("a language's name")?.text))?;
    Some(Name { text: words.join("/"), span: cursor.since(start) })
}

pub(super) fn setting(cursor: &mut Cursor, file: &mut File) -> Option<()> {
    if cursor.eat("extends") {
        let name = language_name(cursor)?;
        if file.extends.is_some() {
            cursor.faults.error(name.span, "A language extends at most one other.");
        }
        file.extends = Some(name);
    } else if cursor.eat("includes") {
        file.includes.extend(cursor.list(",", language_name)?);
    } else if cursor.eat("start") {
        file.start = Some(cursor.name("the start symbol")?);
    } else {
        file.settings.push(property(cursor)?);
    }
    cursor.end_statement()
}

fn property(cursor: &mut Cursor) -> Option<Property> {
    let key = cursor.name("a property")?;
    let mut values = Vec::new();
    let mut continues = false;
    loop {
        let token = cursor.peek(0);
        match token.value {
            Value::Word(_) if token.starts_line && !continues => break,
            Value::Word(_) | Value::Number(_) | Value::Text(_) => values.push(token.clone()),
            Value::Mark(",") => {}
            _ => break,
        }
        continues = cursor.at(",");
        cursor.bump();
    }
    Some(Property { key, values })
}

pub(super) fn set(cursor: &mut Cursor, file: &mut File) -> Option<()> {
    cursor.expect("set")?;
    let name = cursor.name("a name")?;
    cursor.expect("=")?;
    file.sets.push((name, cursor.kind_list()?));
    cursor.end_statement()
}

pub(super) fn symbol(cursor: &mut Cursor, declared: &mut Vec<SymbolDeclaration>) -> Option<()> {
    let signature = signature(cursor)?;
    let title = cursor.eat_text().map(|title| title.text);
    let mut properties = Vec::new();
    let ended = if cursor.at("{") {
        cursor.block(at_section, |cursor| {
            properties.push(property(cursor)?);
            cursor.end_statement()
        })
    } else {
        cursor.end_statement()
    };
    declared.push(SymbolDeclaration { signature, title, properties });
    ended
}

fn signature(cursor: &mut Cursor) -> Option<Signature> {
    Some(Signature { name: cursor.name("a name")?, types: types(cursor)? })
}

/// `(Area, AttachPoint:2)`, as one name for each attribute.
pub(super) fn types(cursor: &mut Cursor) -> Option<Vec<Name>> {
    let mut types = Vec::new();
    cursor.arguments(|cursor| {
        let name = cursor.name("`AttachPoint` or `Area`")?;
        let count = if cursor.eat(":") { cursor.integer()? } else { 1 };
        if types.len() + count > MAX_ARITY {
            let message = format!("This is over the limit of {MAX_ARITY} attributes.");
            return cursor.faults.fail(cursor.since(name.span), message);
        }
        types.extend(std::iter::repeat_n(name, count));
        Some(())
    })?;
    Some(types)
}

pub(super) fn relation(cursor: &mut Cursor, file: &mut File) -> Option<()> {
    let own = signature(cursor)?;
    let inverse = if cursor.eat(":") { Some(signature(cursor)?) } else { None };
    let meaning = if cursor.eat("=") { Some(meaning(cursor)?) } else { None };
    let complaints = [cursor.text_or_empty(), cursor.text_or_empty()];
    file.relations.push(RelationDeclaration { signature: own, inverse, meaning, complaints });
    cursor.end_statement()
}

fn meaning(cursor: &mut Cursor) -> Option<WrittenMeaning> {
    for (word, heading) in [("connected", Heading::Either), ("reaches", Heading::Forward)] {
        if cursor.eat(word) {
            cursor.expect("by")?;
            let edges = cursor.kind_list()?;
            let nested = cursor.eat_all(&["or", "nesting"]);
            return Some(WrittenMeaning::Path { edges, heading, nested });
        }
    }
    // If `a` is above `b`, one moves down from `a` to find `b`.
    let sides: [(&[&str], Side); 4] = [
        (&["above"], Side::Down),
        (&["below"], Side::Up),
        (&["left", "of"], Side::Right),
        (&["right", "of"], Side::Left),
    ];
    let deep = |cursor: &mut Cursor| cursor.eat_all(&["at", "any", "depth"]);
    let meaning = if cursor.eat("link") {
        Meaning::Link
    } else if cursor.eat("inside") {
        Meaning::Inside { deep: deep(cursor) }
    } else if cursor.eat("contains") {
        Meaning::Contains { deep: deep(cursor) }
    } else if cursor.eat_all(&["on", "border"]) {
        Meaning::Border { bears: false }
    } else if ENDS.iter().any(|(word, _)| cursor.at(word)) {
        let first = cursor.choose(ENDS)?;
        cursor.expect("before")?;
        Meaning::Along { ends: [first, cursor.choose(ENDS)?], back: false }
    } else if let Some((_, side)) = sides.into_iter().find(|(words, _)| cursor.eat_all(words)) {
        Meaning::Next { side, touching: cursor.eat("touching"), aligned: alignment(cursor, side)? }
    } else {
        return cursor.expected(
            "a meaning: `link`, `inside`, `contains`, `above`, `below`, `left of`, `right of`, \
             `on border`, `head before tail`, `connected by` or `reaches by`",
        );
    };
    Some(WrittenMeaning::Plain(meaning))
}

/// `aligned top and bottom`, if that comes next.
fn alignment(cursor: &mut Cursor, side: Side) -> Option<Alignment> {
    let mut lines = [false; 3];
    if cursor.eat("aligned") {
        let words = ALIGNMENTS[side.axis().0];
        let choices = [0, 1, 2].map(|line| (words[line], line));
        let line = |cursor: &mut Cursor| {
            if cursor.eat("center") { Some(1) } else { cursor.choose(&choices) }
        };
        cursor.list("and", line)?.into_iter().for_each(|line| lines[line] = true);
    }
    Some(Alignment::of(lines))
}
