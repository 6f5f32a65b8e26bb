//! The fields that were added to version 1 after its release.
//!
//! An older file may use one of their names for something of its own. So they are read as unknown
//! fields first, and only a value that means something to us is taken out of those.

use serde::de::DeserializeOwned;

use super::style::{HEADS, LINES, Style};
use super::symbol::{Edge, Node, Symbol, Unknown};

/// Moves the fields from the symbol's unknown ones to their places.
pub(super) fn adopt(symbol: &mut Symbol) {
    let (Symbol::Node(Node { unknown, decoration, style, .. })
    | Symbol::Edge(Edge { unknown, decoration, style, .. })) = symbol;
    if unknown.is_empty() {
        return;
    }
    *decoration = take(unknown, "decoration", |on: bool| on.then_some(())).is_some();
    style.line = take(unknown, "line", |word: String| meaning(LINES, &word));
    style.head = take(unknown, "head", |word: String| meaning(HEADS, &word));
    if let Symbol::Node(node) = symbol {
        node.resembles = take(&mut node.unknown, "resembles", Some);
    }
}

fn meaning<T: Copy>(words: &[(&str, T)], word: &str) -> Option<T> {
    words.iter().find(|(known, _)| *known == word).map(|(_, meaning)| *meaning)
}

fn take<T: DeserializeOwned, U>(
    unknown: &mut Unknown,
    name: &str,
    understand: impl FnOnce(T) -> Option<U>,
) -> Option<U> {
    let key = format!("\"{name}\"");
    let value = understand(serde_json::from_str(unknown.get(&key)?).ok()?)?;
    unknown.remove(&key);
    Some(value)
}

/// Those that are set, each as its name in quotes and its value in JSON.
pub(super) fn written(
    decoration: bool,
    style: &Style,
    resembles: Option<&str>,
) -> Vec<(&'static str, String)> {
    let text = |text: &str| serde_json::Value::from(text).to_string();
    let line = LINES.iter().find(|(_, line)| Some(*line) == style.line);
    let head = HEADS.iter().find(|(_, head)| Some(*head) == style.head);
    let fields = [
        decoration.then(|| ("\"decoration\"", true.to_string())),
        line.map(|(word, _)| ("\"line\"", text(word))),
        head.map(|(word, _)| ("\"head\"", text(word))),
        resembles.map(|id| ("\"resembles\"", text(id))),
    ];
    fields.into_iter().flatten().collect()
}
