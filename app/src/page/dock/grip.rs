//! The dock's edge, which sets its size.

use leptos::prelude::*;
use web_sys::{Element, Event, KeyboardEvent, PointerEvent};

use crate::page::{browser, canvas, dom};

/// The least and the most of the window that the dock takes, in percent.
const LEAST: f64 = 20.0;
const MOST: f64 = 80.0;
/// When www/css/dock.css puts the dock below the canvas.
const BELOW: &str = "(width < 760px)";

/// The setting that keeps the size, and what that is at first.
fn setting(is_below: bool) -> (&'static str, f64) {
    if is_below { ("dock-height", 50.0) } else { ("dock-width", 40.0) }
}

#[component]
pub(super) fn Grip() -> impl IntoView {
    let query = window().match_media(BELOW).ok().flatten();
    let is_below = RwSignal::new(query.as_ref().is_some_and(|query| query.matches()));
    let size = RwSignal::new(0.0);
    let resize = move |percent: f64| {
        size.set((10.0 * percent.clamp(LEAST, MOST)).round() / 10.0);
        let share = (size.get_untracked() / 100.0).to_string();
        document().document_element().inspect(|root| dom::style(root, "--dock", &share));
    };
    let restore = move || {
        let (name, usual) = setting(is_below.get_untracked());
        let kept = browser::setting(name).and_then(|kept| kept.parse::<f64>().ok());
        resize(kept.filter(|kept| kept.is_normal()).unwrap_or(usual));
    };
    let choose = move |percent: f64| {
        resize(percent);
        browser::set_setting(
            setting(is_below.get_untracked()).0,
            &size.get_untracked().to_string(),
        );
        canvas::measure();
    };
    restore();
    if let Some(query) = query {
        dom::on(&query.clone(), "change", move |_: &Event| {
            is_below.set(query.matches());
            restore();
            canvas::measure();
        });
    }

    let take = |event: PointerEvent| {
        let _ = event_target::<Element>(&event).set_pointer_capture(event.pointer_id());
    };
    let drag = move |event: PointerEvent| {
        let (at, room) = match is_below.get_untracked() {
            true => (dom::place(&event).y, window().inner_height()),
            false => (dom::place(&event).x, window().inner_width()),
        };
        if event_target::<Element>(&event).has_pointer_capture(event.pointer_id())
            && let Some(room) = room.ok().and_then(|room| room.as_f64())
        {
            choose(100.0 - 100.0 * at / room);
        }
    };
    let step = move |event: KeyboardEvent| match event.key().as_str() {
        "ArrowLeft" | "ArrowUp" => choose(size.get_untracked() + 2.0),
        "ArrowRight" | "ArrowDown" => choose(size.get_untracked() - 2.0),
        _ => {}
    };
    view! {
        <div class="grip" role="separator" tabindex="0" aria-label="Size of the dock"
            aria-valuemin=LEAST aria-valuemax=MOST aria-valuenow=move || size.get()
            aria-orientation=move || if is_below.get() { "horizontal" } else { "vertical" }
            on:pointerdown=take on:pointermove=drag on:keydown=step></div>
    }
}
