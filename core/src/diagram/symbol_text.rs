//! One symbol as the diagram file has it, for the npm package. This is not part of the API.

use serde::de::DeserializeSeed as _;

use super::file_read::Item;
use super::file_write::{push_edge, push_node};
use super::symbol::Symbol;

/// Reads an edge, or else a node.
pub fn read(text: &str, edge: bool) -> serde_json::Result<Symbol> {
    Item { edge }.deserialize(&mut serde_json::Deserializer::from_str(text))
}

/// Writes it on one line.
pub fn write(symbol: &Symbol) -> String {
    let mut text = String::new();
    match symbol {
        Symbol::Node(node) => push_node(&mut text, node),
        Symbol::Edge(edge) => push_edge(&mut text, edge),
    }
    text
}
