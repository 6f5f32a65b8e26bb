//! What www/formats-worker.js may call.

use diagrammar_core::Diagram;
use diagrammar_formats::{Format, NamedLanguage, OpenOptions, language_of};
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

/// Writes a diagram in the format with this name.
#[wasm_bindgen]
pub fn write(text: &str, format: &str) -> Result<JsValue, JsError> {
    let diagram = Diagram::from_json(text)?;
    let known = Format::EXPORTS.iter().find(|known| known.name() == format);
    let format = known.ok_or_else(|| JsError::new(&format!("There is no format {format:?}.")))?;
    let exported = diagrammar_formats::export(&diagram, &language_of(&diagram)?, *format)?;
    send(&Answer { text: exported.text, notes: exported.notes, ..Answer::default() })
}

/// Lays a whole diagram out.
#[wasm_bindgen]
pub fn tidy(text: &str) -> Result<JsValue, JsError> {
    let mut diagram = Diagram::from_json(text)?;
    diagram.apply(&diagrammar_formats::tidy(&diagram, &language_of(&diagram)?))?;
    send(&Answer { text: diagram.to_json(), ..Answer::default() })
}
