//! How messages refer to symbols, in the language's and the diagram's own words.

use std::borrow::Borrow;

use crate::diagram::{Diagram, Slot, Symbol};
use crate::grammar::{Grammar, Kind};

/// Longer labels are cut, so that a message stays on a line or two.
const LABEL_CHARS: usize = 40;

#[derive(Clone, Copy)]
pub(super) struct Names<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) diagram: &'a Diagram,
}

impl<'a> Names<'a> {
    pub(super) fn kind(self, slot: Slot) -> Option<&'a Kind> {
        let name = self.diagram.at(slot)?.kind();
        self.grammar.kinds.iter().find(|kind| kind.name == name)
    }

    pub(super) fn title(self, slot: Slot) -> &'a str {
        self.kind(slot).map_or("symbol", |kind| &kind.title)
    }

    /// Such as `the flow "order"`, or for an edge with no label, `the flow from "A" to "B"`.
    pub(super) fn the(self, slot: Slot) -> String {
        let title = self.title(slot);
        if let Some(label) = self.label(slot) {
            return ["the ", title, " ", &label].concat();
        }
        let mut text = ["the ", title].concat();
        if matches!(self.diagram.at(slot), Some(Symbol::Edge(_))) {
            for (word, node) in ["from", "to"].into_iter().zip(self.diagram.targets(slot)) {
                text.extend(node.map(|node| format!(" {word} {}", self.short(node))));
            }
        }
        text
    }

    /// A node's label if it has one, and otherwise its kind.
    pub(super) fn short(self, slot: Slot) -> String {
        self.label(slot).unwrap_or_else(|| format!("the {}", self.title(slot)))
    }

    fn label(self, slot: Slot) -> Option<String> {
        Some(["\"", &short_label(self.diagram.at(slot)?)?, "\""].concat())
    }
}

/// The first line of a label, cut short if it is long.
pub(super) fn short_label(symbol: &Symbol) -> Option<String> {
    let line = symbol.label().lines().map(str::trim).find(|line| !line.is_empty())?;
    if line.len() <= LABEL_CHARS && !line.contains(char::is_control) {
        return Some(line.to_owned());
    }
    let printable = |c: char| if c.is_control() { ' ' } else { c };
    let cut = line.chars().nth(LABEL_CHARS).map(|_| '…');
    Some(line.chars().take(LABEL_CHARS).map(printable).chain(cut).collect())
}

/// `a store`, `an entity`.
pub(super) fn a(title: &str) -> String {
    let word = title.split([' ', '-']).next().unwrap_or_default();
    // Capitals are said one by one, unless they can be said as a word.
    let is_spelled = !word.contains(char::is_lowercase)
        && (word.starts_with('X') || !word.contains(['A', 'E', 'I', 'O', 'U']));
    let vowels = if is_spelled { "FHLMNRSX" } else { "aeioAEIO" };
    let article = if word.starts_with(|first| vowels.contains(first)) { "an" } else { "a" };
    format!("{article} {title}")
}

pub(super) fn capitalised(text: &str) -> String {
    let mut chars = text.chars();
    let mut capitalised = String::with_capacity(text.len());
    capitalised.extend(chars.next().into_iter().flat_map(char::to_uppercase));
    capitalised + chars.as_str()
}

/// `a`, `a or b`, `a, b or c`, with `or` as the conjunction.
pub(super) fn listed(words: &[impl Borrow<str>], conjunction: &str) -> String {
    match words {
        [rest @ .., last] if !rest.is_empty() => {
            format!("{} {conjunction} {}", rest.join(", "), last.borrow())
        }
        _ => words.concat(),
    }
}

pub(super) fn number(count: usize) -> String {
    let words = ["no", "one", "two", "three", "four", "five", "six"];
    words.get(count).map_or_else(|| count.to_string(), |word| (*word).to_owned())
}
