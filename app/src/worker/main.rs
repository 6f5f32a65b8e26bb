//! The editor's second WebAssembly module, which www/worker.js runs.

/// Gives the encoded reply to an encoded request.
#[cfg(target_arch = "wasm32")]
#[wasm_bindgen::prelude::wasm_bindgen]
pub fn answer(request: &[u8]) -> Vec<u8> {
    diagrammar_app::worker::answer(request)
}

fn main() {}
