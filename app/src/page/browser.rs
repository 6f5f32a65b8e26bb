//! What the page asks of the browser: files, the clipboard, settings and the crash screen.

use std::cell::Cell;
use std::time::Duration;

use gloo_events::EventListener;
use gloo_net::http::Request;
use js_sys::{Array, Reflect};
use leptos::prelude::{document, set_timeout, window};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    Blob, BlobPropertyBag, Clipboard, File, HtmlElement, HtmlInputElement, Storage, Url,
    UrlSearchParams,
};

use super::dom;

#[wasm_bindgen(raw_module = "./js/crash.js")]
extern "C" {
    #[wasm_bindgen(js_name = showCrash)]
    pub(crate) fn show_crash(message: &str, text: Option<String>);
    /// Leaves a diagram where the crash screen finds it, even if this module cannot run again.
    #[wasm_bindgen(js_name = offerOnCrash)]
    pub(crate) fn offer_on_crash(text: &str);
}

thread_local! {
    static EMBEDDED: bool = {
        let query = window().location().search().unwrap_or_default();
        UrlSearchParams::new_with_str(&query).is_ok_and(|query| query.has("embed"))
    };
    static PICKING: Cell<Option<EventListener>> = const { Cell::new(None) };
}

/// Whether this is the read-only view, which touches no storage.
pub(crate) fn is_embedded() -> bool {
    EMBEDDED.with(|embedded| *embedded)
}

pub(crate) fn is_apple() -> bool {
    let agent = window().navigator().user_agent().unwrap_or_default();
    ["Mac", "iPhone", "iPad"].iter().any(|name| agent.contains(name))
}

/// A part of `navigator` that is missing without HTTPS, or refused in a sandbox.
pub(crate) fn facility<T: JsCast>(name: &str) -> Option<T> {
    let found = Reflect::get(&window().navigator(), &name.into()).ok();
    found.filter(JsValue::is_object).map(JsCast::unchecked_into)
}

pub(crate) fn blob(text: &str, media_type: &str) -> Blob {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    let made = Blob::new_with_str_sequence_and_options(&Array::of1(&text.into()), &options);
    made.expect("any text makes a blob")
}

pub(crate) fn download(name: &str, media_type: &str, text: &str) {
    download_blob(name, &blob(text, media_type));
}

pub(crate) fn download_blob(name: &str, contents: &Blob) {
    let url = Url::create_object_url_with_blob(contents).expect("any blob has an address");
    let link = document().create_element("a").expect("the browser makes links");
    dom::set(&link, "href", &url);
    dom::set(&link, "download", name);
    link.unchecked_into::<HtmlElement>().click();
    set_timeout(move || _ = Url::revoke_object_url(&url), Duration::from_secs(60));
}

/// Lets the user choose a file. If they choose none, nothing follows.
pub(crate) fn pick_file(then: impl FnOnce(File) + 'static) {
    let input: HtmlInputElement = dom::by_id("file").unchecked_into();
    input.set_value("");
    input.click();
    PICKING.set(Some(EventListener::once(&input.clone(), "change", move |_| {
        if let Some(file) = input.files().and_then(|files| files.get(0)) {
            then(file);
        }
    })));
}

/// Fetches one of the editor's own files.
pub(crate) async fn fetch_text(path: &str) -> Result<String, String> {
    let response = Request::get(path).send().await.map_err(|error| error.to_string())?;
    if !response.ok() {
        return Err(format!("The server answered {} for {path}.", response.status()));
    }
    response.text().await.map_err(|error| error.to_string())
}

pub(crate) fn clipboard() -> Result<Clipboard, String> {
    facility("clipboard")
        .ok_or_else(|| "This browser keeps its clipboard from the page.".to_owned())
}

pub(crate) async fn copy_text(text: &str) -> Result<(), String> {
    let copied = JsFuture::from(clipboard()?.write_text(text)).await;
    copied.map(drop).map_err(|error| dom::message(&error))
}

pub(crate) async fn paste_text() -> Result<String, String> {
    let text = JsFuture::from(clipboard()?.read_text()).await;
    Ok(text.map_err(|error| dom::message(&error))?.as_string().unwrap_or_default())
}

/// Whether the user has marked text in a panel, which a copy should then take.
pub(crate) fn has_selected_text() -> bool {
    let marked = window().get_selection().ok().flatten();
    document().active_element().is_none_or(|focused| focused.id() != "canvas")
        && marked.is_some_and(|marked| marked.to_string().length() > 0)
}

/// Nothing, where it is blocked.
pub(crate) fn local_storage() -> Option<Storage> {
    if is_embedded() { None } else { window().local_storage().ok()? }
}

/// Nothing, where it is blocked.
pub(crate) fn session_storage() -> Option<Storage> {
    if is_embedded() { None } else { window().session_storage().ok()? }
}

fn setting_key(name: &str) -> String {
    format!("diagrammar.{name}")
}

pub(crate) fn setting(name: &str) -> Option<String> {
    local_storage()?.get_item(&setting_key(name)).ok()?
}

/// Where storage is blocked or full, a setting holds for this visit only.
pub(crate) fn set_setting(name: &str, value: &str) {
    local_storage().inspect(|storage| _ = storage.set_item(&setting_key(name), value));
}

pub(crate) fn forget_setting(name: &str) {
    local_storage().inspect(|storage| _ = storage.remove_item(&setting_key(name)));
}
