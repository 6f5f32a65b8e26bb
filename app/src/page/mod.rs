//! The browser's side of the editor: it forwards events, and paints what the editor holds.
#![allow(unreachable_pub, reason = "Leptos makes the properties of every component public")]

mod adviser;
mod browser;
mod canvas;
mod commands;
mod dock;
mod docked;
mod dom;
mod embed;
mod examples;
mod files;
mod frames;
mod keyboard;
mod menus;
mod panels;
mod png;
mod pointer;
mod report;
mod sharing;
mod state;
mod storage;
mod typeahead;
mod ui;
mod updates;
mod worker;

use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;

pub(crate) fn start() {
    // In the adviser's worker, this module only answers.
    if web_sys::window().is_none() {
        return console_error_panic_hook::set_once();
    }
    std::panic::set_hook(Box::new(|info| {
        console_error_panic_hook::hook(info);
        storage::write_journal();
        browser::show_crash(&info.to_string(), storage::last_text());
    }));
    frames::begin();
    if browser::is_embedded() {
        return spawn_local(embed::show());
    }
    // The editor of `diagrammar serve` is never kept for offline use, so it is never stale.
    if !storage::is_served() {
        spawn_local(updates::watch());
    }
    spawn_local(async {
        files::open_first().await;
        leptos::mount::mount_to(dom::by_id("panels").unchecked_into(), panels::panels).forget();
        leptos::mount::mount_to_body(docked::dock);
        canvas::listen();
        pointer::listen();
        keyboard::listen();
        typeahead::listen();
        files::listen();
        sharing::listen();
        storage::listen();
        // The panels are up, so it is known how much of the screen is left.
        canvas::measure();
        state::edit(|editor| editor.zoom_to_fit());
        canvas::focus();
    });
}
