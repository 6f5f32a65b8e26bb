//! Short forms of what the page asks of the DOM.

use std::time::Duration;

use diagrammar_scene::kurbo::Point;
use gloo_events::{EventListener, EventListenerOptions, EventListenerPhase};
use leptos::prelude::{TimeoutHandle, document, set_timeout_with_handle, window};
use wasm_bindgen::prelude::*;
use web_sys::{Element, Event, EventTarget, HtmlElement, KeyboardEvent, MouseEvent};

/// An element of index.html.
pub(crate) fn by_id(id: &str) -> Element {
    document().get_element_by_id(id).expect("index.html has this element")
}

/// The first element within another that fits the selector.
pub(crate) fn find(within: &Element, selector: &str) -> Option<Element> {
    within.query_selector(selector).ok()?
}

pub(crate) fn find_all(within: &Element, selector: &str) -> Vec<Element> {
    let Ok(all) = within.query_selector_all(selector) else { return Vec::new() };
    (0..all.length()).filter_map(|index| all.get(index)).map(JsCast::unchecked_into).collect()
}

pub(crate) fn svg(name: &str) -> Element {
    let made = document().create_element_ns(Some("http://www.w3.org/2000/svg"), name);
    made.expect("the browser makes SVG elements")
}

/// Sets an attribute. That can fail only for a malformed name, and all of ours are fixed.
pub(crate) fn set(element: &Element, name: &str, value: &str) {
    let _ = element.set_attribute(name, value);
}

/// Sets an attribute unless it has that value, since even the same value costs a repaint.
pub(crate) fn update(element: &Element, name: &str, value: &str) {
    if element.get_attribute(name).as_deref() != Some(value) {
        set(element, name, value);
    }
}

pub(crate) fn show(element: &Element, shown: bool) {
    let _ = element.toggle_attribute_with_force("hidden", !shown);
}

/// Sets a style through the object model, which the Content-Security-Policy allows.
pub(crate) fn style(element: &Element, name: &str, value: &str) {
    let _ = element.unchecked_ref::<HtmlElement>().style().set_property(name, value);
}

pub(crate) fn append(parent: &Element, child: &Element) {
    let _ = parent.append_child(child);
}

pub(crate) fn focus(element: &Element) {
    let _ = element.unchecked_ref::<HtmlElement>().focus();
}

/// The element that an event happened at, or the nearest around it, that fits the selector.
pub(crate) fn closest(event: &Event, selector: &str) -> Option<Element> {
    event.target()?.dyn_into::<Element>().ok()?.closest(selector).ok()?
}

/// Listens for as long as the page lives. The handler may prevent the default.
pub(crate) fn on<E: JsCast + 'static>(
    target: &EventTarget,
    name: &'static str,
    handler: impl Fn(&E) + 'static,
) {
    listen(target, name, EventListenerPhase::Bubble, handler);
}

/// Like [`on`], but ahead of every listener within the target.
pub(crate) fn on_the_way_down<E: JsCast + 'static>(
    target: &EventTarget,
    name: &'static str,
    handler: impl Fn(&E) + 'static,
) {
    listen(target, name, EventListenerPhase::Capture, handler);
}

fn listen<E: JsCast + 'static>(
    target: &EventTarget,
    name: &'static str,
    phase: EventListenerPhase,
    handler: impl Fn(&E) + 'static,
) {
    let options = EventListenerOptions { phase, passive: false };
    EventListener::new_with_options(target, name, options, move |event| {
        handler(event.unchecked_ref())
    })
    .forget();
}

/// Whether a key types a character. AltGr, which does, is reported as Control with Alt.
pub(crate) fn types_character(key: &KeyboardEvent) -> bool {
    key.key().chars().count() == 1 && !key.meta_key() && key.ctrl_key() == key.alt_key()
}

/// The width below which www/css/layout.css moves the palette to the bottom.
pub(crate) fn is_narrow() -> bool {
    by_id("stage").client_width() < 760
}

/// The canvas fills the window, so a place in the window is a place on it.
pub(crate) fn place(event: &MouseEvent) -> Point {
    Point::new(f64::from(event.client_x()), f64::from(event.client_y()))
}

/// Milliseconds since the page opened.
pub(crate) fn now() -> f64 {
    window().performance().map_or(0.0, |clock| clock.now())
}

/// A timeout that can be put off.
#[derive(Default)]
pub(crate) struct Timer(std::cell::Cell<Option<TimeoutHandle>>);

impl Timer {
    pub(crate) fn restart(&self, milliseconds: u64, then: fn()) {
        let next = set_timeout_with_handle(then, Duration::from_millis(milliseconds)).ok();
        if let Some(earlier) = self.0.replace(next) {
            earlier.clear();
        }
    }
}

/// The text of a JavaScript error.
pub(crate) fn message(error: &JsValue) -> String {
    let text =
        js_sys::Reflect::get(error, &"message".into()).ok().and_then(|text| text.as_string());
    text.or_else(|| error.as_string()).unwrap_or_else(|| "The browser gave no reason.".to_owned())
}
