//! The functions in www/js that wrap the browser's promise-based interfaces.

use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

use super::dom;

#[wasm_bindgen(raw_module = "./js/library.js")]
extern "C" {
    #[wasm_bindgen(catch)]
    pub(crate) async fn resume() -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch)]
    pub(crate) async fn list() -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch)]
    pub(crate) async fn load(id: &str) -> Result<JsValue, JsValue>;
    pub(crate) fn attach(id: Option<&str>, revision: f64);
    #[wasm_bindgen(catch)]
    pub(crate) async fn save(
        name: &str,
        language: &str,
        symbols: usize,
        text: &str,
    ) -> Result<JsValue, JsValue>;
    pub(crate) fn journal(name: &str, language: &str, symbols: usize, text: &str) -> bool;
    #[wasm_bindgen(catch, js_name = setDeleted)]
    pub(crate) async fn set_deleted(id: &str, deleted: bool) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch)]
    pub(crate) async fn erase(id: &str) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(js_name = openId)]
    pub(crate) fn open_id() -> String;
    #[wasm_bindgen(js_name = isFile)]
    pub(crate) fn is_file() -> bool;
}

#[wasm_bindgen(raw_module = "./js/platform.js")]
extern "C" {
    pub(crate) fn download(name: &str, media_type: &str, text: &str);
    #[wasm_bindgen(js_name = download)]
    pub(crate) fn download_blob(name: &str, media_type: &str, contents: &web_sys::Blob);
    #[wasm_bindgen(js_name = pickFile)]
    pub(crate) async fn pick_file() -> JsValue;
    #[wasm_bindgen(catch, js_name = copyText)]
    pub(crate) async fn copy_text(text: &str) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, js_name = pasteText)]
    pub(crate) async fn paste_text() -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, js_name = fetchText)]
    pub(crate) async fn fetch_text(path: &str) -> Result<JsValue, JsValue>;
    pub(crate) fn setting(name: &str) -> Option<String>;
    #[wasm_bindgen(js_name = setSetting)]
    pub(crate) fn set_setting(name: &str, value: &str);
    #[wasm_bindgen(js_name = isEmbedded)]
    pub(crate) fn is_embedded() -> bool;
    #[wasm_bindgen(js_name = isApple)]
    pub(crate) fn is_apple() -> bool;
    #[wasm_bindgen(js_name = hasSelectedText)]
    pub(crate) fn has_selected_text() -> bool;
    #[wasm_bindgen(catch, js_name = openPanel)]
    pub(crate) async fn open_panel(name: &str) -> Result<JsValue, JsValue>;
}

#[wasm_bindgen(raw_module = "./js/crash.js")]
extern "C" {
    #[wasm_bindgen(js_name = showCrash)]
    pub(crate) fn show_crash(message: &str, text: Option<String>);
}

#[wasm_bindgen(raw_module = "./js/updates.js")]
extern "C" {
    #[wasm_bindgen(js_name = takeUpdate)]
    pub(crate) fn take_update();
}

/// The value that a promise gave, or the text of its error.
pub(crate) fn settled<T: DeserializeOwned>(result: Result<JsValue, JsValue>) -> Result<T, String> {
    let value = result.map_err(|error| dom::message(&error))?;
    serde_wasm_bindgen::from_value(value).map_err(|error| error.to_string())
}
