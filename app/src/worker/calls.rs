//! What www/formats-worker.js may call.

use diagrammar_formats::{NamedLanguage, OpenOptions};
use serde::Serialize;
use wasm_bindgen::prelude::*;

#[derive(Default, Serialize)]
struct Answer {
    text: String,
    format: &'static str,
    notes: Vec<String>,
    pages: Vec<String>,
    page: usize,
}

fn send(answer: &Answer) -> Result<JsValue, JsError> {
    Ok(serde_wasm_bindgen::to_value(answer)?)
}

/// Opens a file in any format, and lays out what has no position.
#[wasm_bindgen]
pub fn open(
    bytes: &[u8],
    language: Option<String>,
    page: Option<String>,
) -> Result<JsValue, JsError> {
    let mut options = OpenOptions::default();
    options.language = language.as_deref().map(NamedLanguage::shipped).transpose()?;
    options.page = page;
    options.lay_out = true;
    let opened = diagrammar_formats::open(bytes, &options)?;
    let (text, format) = (opened.diagram.to_json(), opened.format.title());
    let flaws = opened.flaws.iter().map(|flaw| format!("Line {}: {}", flaw.line, flaw.message));
    let notes = flaws.chain(opened.notes).collect();
    send(&Answer { text, format, notes, pages: opened.pages, page: opened.page })
}

/// Gives the encoded reply to an encoded request.
#[wasm_bindgen]
pub fn answer(request: &[u8]) -> Vec<u8> {
    diagrammar_app::worker::answer(request)
}
