//! Reads one symbol of a production, with its arguments and its mark of repetition.

use super::cursor::Cursor;
use super::syntax::{Argument, Item};
use crate::grammar::Repeat;

pub(super) fn item(cursor: &mut Cursor) -> Option<Item> {
    let start = cursor.span();
    let kinds = cursor.kinds()?;
    let arguments = cursor.arguments(argument)?;
    Some(Item { kinds, arguments, repeat: repeat(cursor), span: cursor.since(start) })
}

fn argument(cursor: &mut Cursor) -> Option<Argument> {
    let mut argument = Argument::default();
    cursor.list(":", |cursor| {
        if cursor.at("*") {
            argument.open = Some(cursor.bump().span);
        } else if !cursor.eat("_") {
            argument.labels.push(cursor.name("a joint, a tie-point, `_` or `*`")?);
        }
        Some(())
    })?;
    Some(argument)
}

pub(super) fn repeat(cursor: &mut Cursor) -> Repeat {
    let marks = [("?", Repeat::Optional), ("*", Repeat::Any), ("+", Repeat::AtLeastOne)];
    marks.into_iter().find(|(mark, _)| cursor.eat(mark)).map_or(Repeat::Once, |(_, repeat)| repeat)
}
