//! How messages refer to symbols: by their kind and their label, never by their id.

use crate::diagram::{Diagram, Slot, Symbol};
use crate::grammar::Grammar;

/// The most characters of a label that a message quotes.
const QUOTED: usize = 40;

/// A phrase for the middle of a sentence: `the process "Take order"`, `the flow from "A" to
/// "B"`, or `this store` where there is no label to go by.
pub(crate) fn describe(grammar: &Grammar, diagram: &Diagram, slot: Slot) -> String {
    let Some(symbol) = diagram.at(slot) else { return "this symbol".to_owned() };
    let kind = grammar.kinds.iter().find(|kind| kind.name == symbol.kind());
    let title = kind.map_or(symbol.kind(), |kind| &kind.title);
    if let Some(label) = short_label(symbol) {
        return format!("the {title} \"{label}\"");
    }
    let ends = if symbol.as_edge().is_some() { diagram.targets(slot) } else { [None; 2] };
    match ends.map(|end| short_label(diagram.at(end?)?)) {
        [Some(from), Some(to)] => format!("the {title} from \"{from}\" to \"{to}\""),
        [Some(from), None] => format!("the {title} from \"{from}\""),
        [None, Some(to)] => format!("the {title} to \"{to}\""),
        [None, None] => format!("this {title}"),
    }
}

/// The first line of a label, cut short if it is long.
pub(crate) fn short_label(symbol: &Symbol) -> Option<String> {
    let line = symbol.label().trim_start().lines().next()?.trim_end();
    Some(match line.char_indices().nth(QUOTED) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line.to_owned(),
    })
}

/// The phrase as the start of a sentence.
pub(crate) fn capitalised(phrase: &str) -> String {
    let mut characters = phrase.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}
