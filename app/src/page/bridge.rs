//! What the dock's panels may ask of the editor. www/js/dock/page.js is the other side.
//!
//! All of this is in the first download, so it stays small: diagrams cross as text, and
//! whatever can be done in a panel or in the worker is done there.
#![allow(unreachable_pub, reason = "wasm-bindgen exports only what is public")]

use std::cell::RefCell;

use js_sys::Function;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;

use super::state::{ask_for_frame, edit, read};
use super::ui::{self, ui};
use super::{browser, files};

thread_local! {
    static LISTENER: RefCell<Option<Function>> = const { RefCell::new(None) };
}

pub(crate) fn open_panel(name: &'static str) {
    files::attempt("That part of the editor could not be loaded.", async {
        browser::open_panel(name).await.map(drop).map_err(|error| super::dom::message(&error))
    });
}

/// Tells the listener that a frame was painted, and which version of the diagram it shows.
pub(crate) fn painted() {
    if let Some(listener) = LISTENER.with_borrow(Clone::clone) {
        let (revision, dragging) = read(|editor| (editor.revision(), editor.is_dragging()));
        let version = f64::from(ui().document.get_untracked()) * 1e9 + revision as f64;
        let _ = listener.call2(&JsValue::NULL, &version.into(), &dragging.into());
    }
}

#[wasm_bindgen]
pub fn watch(listener: Function) {
    LISTENER.set(Some(listener));
    ask_for_frame();
}

#[wasm_bindgen]
pub fn diagram_text() -> String {
    read(|editor| editor.diagram().to_json())
}

#[wasm_bindgen]
pub fn open_id() -> String {
    super::storage::open_id()
}

#[wasm_bindgen]
pub fn diagram_name() -> String {
    ui().name.get_untracked()
}

/// The text of the language in force, whether shipped or the user's own.
#[wasm_bindgen]
pub fn language_text() -> String {
    read(|editor| {
        let diagram = editor.diagram();
        let shipped = diagrammar_languages::source(diagram.language());
        diagram.definition().or(shipped).unwrap_or_default().to_owned()
    })
}

#[wasm_bindgen]
pub fn selected_ids() -> Vec<String> {
    read(|editor| editor.selection().ids().to_vec())
}

#[wasm_bindgen]
pub fn select_ids(ids: Vec<String>, reveal: bool) {
    edit(|editor| if reveal { editor.go_to(&ids) } else { editor.select(ids) });
}

#[wasm_bindgen]
pub fn zoom_to_fit() {
    edit(|editor| editor.zoom_to_fit());
}

/// Opens a diagram beside those in this browser.
#[wasm_bindgen]
pub fn open_text(name: String, text: String) {
    files::attempt("The diagram could not be opened.", files::open_bytes(name, text.into_bytes()));
}

/// Puts another version in the open diagram's place, as an undo step or as part of the last.
#[wasm_bindgen]
pub fn replace_text(text: &str, again: bool) -> Result<(), String> {
    let replaced = files::own(text).and_then(|(language, diagram)| {
        edit(|editor| match again {
            true => editor.replace_again(language, diagram),
            false => editor.replace(language, diagram),
        })
    });
    replaced.map_err(|error| error.to_string())
}

#[wasm_bindgen]
pub fn mention(text: &str) {
    ui::mention(text);
}
