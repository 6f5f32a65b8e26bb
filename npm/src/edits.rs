//! Edits as JavaScript has them.

use diagrammar_core::{Edit, Symbol, symbol_text};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use wasm_bindgen::prelude::*;

#[derive(Deserialize)]
struct Given<'a> {
    op: String,
    #[serde(borrow)]
    node: Option<&'a RawValue>,
    #[serde(borrow)]
    edge: Option<&'a RawValue>,
    id: Option<String>,
}

pub(crate) fn read(text: &str) -> Result<Vec<Edit>, JsError> {
    let list: Vec<&RawValue> =
        serde_json::from_str(text).map_err(|_| JsError::new("The edits must be an array."))?;
    let numbered = |(index, edit): (usize, &RawValue)| {
        read_one(edit.get()).map_err(|error| {
            // The place in a text that the caller never saw would only puzzle.
            let error = error.to_string();
            let cause = error.rsplit_once(" at line ").map_or(&*error, |(cause, _)| cause);
            JsError::new(&format!("The edit at index {index} is faulty: {cause}."))
        })
    };
    list.into_iter().enumerate().map(numbered).collect()
}

fn read_one(text: &str) -> serde_json::Result<Edit> {
    let Given { op, node, edge, id } = serde_json::from_str(text)?;
    match (op.as_str(), node, edge, id) {
        ("putNode", Some(node), ..) => symbol_text::read(node.get(), false).map(Edit::Put),
        ("putEdge", _, Some(edge), _) => symbol_text::read(edge.get(), true).map(Edit::Put),
        ("remove", .., Some(id)) => Ok(Edit::Remove(id)),
        ("pin", .., id) => Ok(Edit::Pin(id)),
        _ => Err(serde::de::Error::custom(
            "it must be putNode with a node, putEdge with an edge, remove with an id, or pin",
        )),
    }
}

#[derive(Serialize)]
#[serde(tag = "op", rename_all = "camelCase")]
pub(crate) enum Sent<'a> {
    PutNode { node: Object },
    PutEdge { edge: Object },
    Remove { id: &'a str },
    Pin { id: Option<&'a str> },
}

#[derive(Serialize)]
#[serde(transparent)]
pub(crate) struct Object(#[serde(with = "serde_wasm_bindgen::preserve")] JsValue);

pub(crate) fn write(edits: &[Edit]) -> Vec<Sent<'_>> {
    let object = |symbol| {
        Object(js_sys::JSON::parse(&symbol_text::write(symbol)).expect("the core writes JSON"))
    };
    edits
        .iter()
        .map(|edit| match edit {
            Edit::Put(node @ Symbol::Node(_)) => Sent::PutNode { node: object(node) },
            Edit::Put(edge) => Sent::PutEdge { edge: object(edge) },
            Edit::Remove(id) => Sent::Remove { id },
            Edit::Pin(id) => Sent::Pin { id: id.as_deref() },
            _ => unreachable!("a new sort of edit needs a form here, and in index.d.ts"),
        })
        .collect()
}
