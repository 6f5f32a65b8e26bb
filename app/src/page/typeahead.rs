//! Keys that are pressed before the prompts have come.
//!
//! What Tab or an arrow means depends on the prompts. So such a key waits for them, all keys
//! after it wait too, and then they are played in order.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::time::Duration;

use diagrammar_app::Editor;
use gloo_timers::future::sleep;
use leptos::prelude::{document, window};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::spawn_local;
use web_sys::{Element, Event, HtmlDocument, KeyboardEvent, KeyboardEventInit};

use super::state::{edit, read};
use super::{adviser, dom, ui};

thread_local! {
    static HELD: RefCell<VecDeque<KeyboardEvent>> = RefCell::default();
}

fn first_held() -> Option<KeyboardEvent> {
    HELD.with_borrow(|held| held.front().cloned())
}

fn focused() -> Element {
    document().active_element().unwrap_or_else(|| dom::by_id("canvas"))
}

fn is_plain(key: &KeyboardEvent, name: &str) -> bool {
    let modified = key.ctrl_key() || key.meta_key() || key.alt_key() || key.shift_key();
    key.key().starts_with(name) && !modified && !key.is_composing()
}

/// Whether it ends a label and takes a prompt, which must be one for the diagram with that label.
fn leaves_label(key: &KeyboardEvent, target: &Element) -> bool {
    is_plain(key, "Tab") && target.id() == "label"
}

fn must_wait(key: &KeyboardEvent, target: &Element) -> bool {
    let on_canvas = target.matches("#canvas, body").unwrap_or(false);
    let chooses = on_canvas && (is_plain(key, "Tab") || is_plain(key, "Arrow"));
    (chooses || leaves_label(key, target)) && read(Editor::awaits_prompts)
}

/// Sends a copy of a key. Returns whether its default was left to happen.
fn send(name: &str, key: &KeyboardEvent, target: &Element) -> bool {
    let copy = KeyboardEventInit::new();
    copy.set_bubbles(true);
    copy.set_cancelable(true);
    copy.set_key(&key.key());
    copy.set_code(&key.code());
    copy.set_ctrl_key(key.ctrl_key());
    copy.set_meta_key(key.meta_key());
    copy.set_alt_key(key.alt_key());
    copy.set_shift_key(key.shift_key());
    let copy = KeyboardEvent::new_with_keyboard_event_init_dict(name, &copy);
    copy.and_then(|copy| target.dispatch_event(&copy)).unwrap_or(false)
}

/// Does what the browser does for a real key, and not for a copy.
fn act_on(key: &KeyboardEvent) {
    let name = key.key();
    let (command, text) = match name.as_str() {
        "Tab" => {
            return document()
                .query_selector("#panels button")
                .iter()
                .flatten()
                .for_each(dom::focus);
        }
        "Enter" => ("insertText", "\n"),
        "Backspace" => ("delete", ""),
        "Delete" => ("forwardDelete", ""),
        text if dom::types_character(key) => ("insertText", text),
        _ => return,
    };
    let document: HtmlDocument = document().unchecked_into();
    let _ = document.exec_command_with_show_ui_and_value(command, false, text);
}

async fn play() {
    while let Some(key) = first_held() {
        let target = focused();
        if leaves_label(&key, &target) {
            edit(Editor::finish_label);
        }
        while must_wait(&key, &target) {
            adviser::consult();
            sleep(Duration::from_millis(1)).await;
        }
        if HELD.with_borrow_mut(|held| held.pop_front_if(|first| *first == key)).is_none() {
            return;
        }
        if send("keydown", &key, &target) {
            act_on(&key);
        }
        send("keyup", &key, &target);
        if first_held().is_some() {
            // What the key has opened takes the focus meanwhile.
            sleep(Duration::ZERO).await;
        }
    }
}

fn key_down(key: &KeyboardEvent) {
    let is_first = first_held().is_none();
    let is_due = || leaves_label(key, &focused()) || must_wait(key, &focused());
    if !key.is_trusted() || is_first && !is_due() {
        return;
    }
    key.prevent_default();
    key.stop_propagation();
    // A key that is kept down would otherwise go on acting long after it was let go.
    if is_first || !key.repeat() {
        HELD.with_borrow_mut(|held| held.push_back(key.clone()));
    }
    if is_first {
        spawn_local(play());
    }
}

pub(crate) fn listen() {
    dom::on_the_way_down(&window(), "keydown", key_down);
    // After a press the keys would reach something else than they were meant for.
    dom::on_the_way_down(&window(), "pointerdown", |_: &Event| {
        if !HELD.take().is_empty() {
            ui::mention("The keys that were waiting for prompts were dropped.");
        }
    });
}
