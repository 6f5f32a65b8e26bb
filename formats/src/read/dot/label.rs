//! The text of DOT's three sorts of label: escaped strings, records and HTML.

use super::parse::Value;
use crate::read::html::{Markup, decode_references, to_text};

/// `name` is what `\N` stands for.
pub(super) fn text(value: &Value, name: &str) -> String {
    if value.html {
        return to_text(&value.text, Markup::Strict);
    }
    let mut text = String::new();
    let mut characters = value.text.chars();
    // One copy of a name is all that a label has use for, and more could fill memory.
    let mut name = Some(name);
    while let Some(character) = characters.next() {
        match (character == '\\').then(|| characters.next()).flatten() {
            None => text.push(character),
            Some('n' | 'l' | 'r') => text.push('\n'),
            Some('N' | 'G') => text.extend(name.take()),
            Some(other) => text.push(other),
        }
    }
    // The escapes end a line and do not start one.
    let lines = text.strip_suffix('\n').unwrap_or(&text).split('\n').map(str::trim);
    decode_references(lines.collect::<Vec<_>>().join("\n").trim())
}

/// A record's fields, each with its port's name and its raw text.
fn fields(label: &str) -> Vec<(&str, &str)> {
    let mut escaped = false;
    let parts = label.split(|c: char| {
        let plain = !escaped;
        escaped = plain && c == '\\';
        plain && c == '|'
    });
    parts
        .map(|field| {
            let field = field.trim_start_matches(['{', ' ', '\t', '\n']);
            let bare = field.trim_end_matches(['}', ' ', '\t', '\n']);
            // The first of the trimmed characters may have been escaped.
            let kept = (bare.len() - bare.trim_end_matches('\\').len()) % 2;
            let field = &field[..field.len().min(bare.len() + kept)];
            field.strip_prefix('<').and_then(|rest| rest.split_once('>')).unwrap_or(("", field))
        })
        .collect()
}

/// A record's fields as compartments. Blank ones that only anchor edges are dropped.
pub(super) fn record(value: &Value, name: &str) -> String {
    if value.html {
        return text(value, name);
    }
    let mut lines = Vec::new();
    let shown = fields(&value.text)
        .into_iter()
        .filter(|(port, raw)| port.is_empty() || !raw.trim().is_empty());
    for (index, (_, raw)) in shown.enumerate() {
        let field =
            text(&Value { text: raw.into(), html: false }, if index == 0 { name } else { "" });
        lines.extend((index > 0).then(|| "--".to_owned()));
        lines.extend((!raw.trim().is_empty()).then_some(field));
    }
    lines.join("\n")
}

/// The names of a record's ports, from left to right.
pub(super) fn ports(label: &str) -> impl Iterator<Item = &str> {
    fields(label).into_iter().map(|(port, _)| port.trim())
}
