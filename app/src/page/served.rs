//! What www/js/served.js, which speaks to `diagrammar serve`, may ask of the editor.
#![allow(unreachable_pub, reason = "wasm-bindgen exports only what is public")]

use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::{storage, ui};

#[wasm_bindgen]
pub fn announce(title: &str, detail: String) {
    ui::announce(title, detail, None);
}

/// Shows the file as it is on disk, unless there are changes here or one is under way.
#[wasm_bindgen]
pub fn follow_file() {
    spawn_local(storage::follow());
}

#[wasm_bindgen]
pub fn save_again() {
    spawn_local(storage::save());
}
