//! Keeping the focus and the scroll position sensible while views change.

use leptos::prelude::document;
use wasm_bindgen_futures::spawn_local;
use web_sys::{Element, ScrollIntoViewOptions, ScrollLogicalPosition};

use crate::page::dom;

/// Runs once the page shows the signals that have been set so far, and before any further input.
/// Their effects are tasks that are already in the queue.
pub(crate) fn after_render(then: impl FnOnce() + 'static) {
    let then: Box<dyn FnOnce()> = Box::new(then);
    spawn_local(async { then() });
}

pub(crate) fn scroll_to(element: &Element, block: ScrollLogicalPosition) {
    let options = ScrollIntoViewOptions::new();
    options.set_block(block);
    element.scroll_into_view_with_scroll_into_view_options(&options);
}

/// Makes a change that may remove, rename or disable the focused button. The focus then goes to
/// the one with its name among those that stood with it, or else stays near.
pub(crate) fn keeping_focus(change: impl FnOnce()) {
    change();
    // The page has not changed yet.
    let focused = document().active_element().filter(|it| it.matches(".panel button") == Ok(true));
    let around = |selector| focused.as_ref()?.closest(selector).ok()?;
    let (panel, group) = (around(".panel"), around(".choices, ul, .toolbar"));
    let (Some(old), Some(panel), Some(group)) = (focused, panel, group) else { return };
    let name = old.text_content();
    after_render(move || {
        let buttons = dom::find_all(&group, "button");
        let enabled = || buttons.iter().enumerate().filter(|(_, it)| !it.has_attribute("disabled"));
        let place = buttons.iter().position(|it| *it == old && it.has_attribute("disabled"));
        let same = enabled().find(|(_, it)| it.text_content() == name);
        let near = || enabled().min_by_key(|(index, _)| index.abs_diff(place.unwrap_or(0)));
        let next = same.or_else(near).map(|(_, it)| it.clone());
        next.or_else(|| dom::find(&panel, ".toolbar button:enabled")).inspect(dom::focus);
    });
}
