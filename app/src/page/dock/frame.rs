//! The dock's tabs, and the sections that hold the panels.

use icondata_lu::LuX;
use leptos::prelude::*;
use web_sys::{ClipboardEvent, DragEvent, KeyboardEvent};

use super::grip::Grip;
use super::host::Host;
use super::opening::{close, open};
use super::panel::{Panel, SHOWN};
use super::reactive::{Keyed, numbered};
use super::widgets::IconButton;
use crate::page::canvas;
use crate::page::worker::Worker;

/// With Control, these keys do in the dock what they do everywhere.
const SHARED_KEYS: [&str; 3] = ["k", "o", "s"];

/// `contents` makes a panel when it is first shown. It is kept from then on.
#[component]
pub(crate) fn Dock(contents: fn(Panel, Host) -> AnyView) -> impl IntoView {
    let made = Memo::new(|old: Option<&Vec<Panel>>| {
        let mut made = old.cloned().unwrap_or_default();
        made.extend(SHOWN.get().filter(|panel| !made.contains(panel)));
        made
    });
    let section = Callback::new(move |index: usize| {
        let panel = made.read_untracked()[index];
        let is_shown = Box::new(move || SHOWN.get() == Some(panel));
        let host = Host::new(Worker::limited(panel.title()), is_shown);
        view! {
            <section id=panel.id("panel") class="panel" role="tabpanel"
                aria-labelledby=panel.id("tab") hidden=move || !host.shown.get()>
                {contents(panel, host)}
            </section>
        }
        .into_any()
    });

    // The editor listens on the window, and would take what is done here as meant for it.
    let keep_key = |event: KeyboardEvent| {
        let key = event.key();
        if !((event.ctrl_key() || event.meta_key()) && SHARED_KEYS.contains(&key.as_str())) {
            event.stop_propagation();
        }
        if key == "Escape" && !event.default_prevented() {
            canvas::focus();
        }
    };
    let keep = |event: ClipboardEvent| event.stop_propagation();
    let keep_text = |event: DragEvent| {
        let files = event.data_transfer().and_then(|data| data.files());
        if files.is_none_or(|files| files.length() == 0) {
            event.stop_propagation();
        }
    };
    view! {
        <aside id="dock" hidden=|| SHOWN.get().is_none()
            aria-label=|| SHOWN.get().map(|panel| panel.group().title)
            on:keydown=keep_key on:copy=keep on:cut=keep on:paste=keep on:drop=keep_text>
            <header>
                <Tabs />
                <IconButton title="Close the dock" icon=LuX action=close />
            </header>
            <Keyed keys=Signal::derive(move || numbered(made.read().len())) item=section />
            <Grip />
        </aside>
    }
}

#[component]
fn Tabs() -> impl IntoView {
    let tabs = || {
        let shown = SHOWN.get()?;
        Some(shown.group().panels.iter().map(|&panel| tab(panel, panel == shown)).collect_view())
    };
    view! { <div role="tablist" on:keydown=move_along>{tabs}</div> }
}

fn tab(panel: Panel, is_chosen: bool) -> impl IntoView {
    view! {
        <button id=panel.id("tab") role="tab" aria-selected=is_chosen.to_string()
            aria-controls=is_chosen.then(|| panel.id("panel"))
            tabindex=if is_chosen { "0" } else { "-1" } on:click=move |_| open(panel)>
            {panel.title()}
        </button>
    }
}

fn move_along(event: KeyboardEvent) {
    let Some(shown) = SHOWN.get_untracked() else { return };
    let panels = shown.group().panels;
    let here = panels.iter().position(|&panel| panel == shown).unwrap_or_default();
    let next = match event.key().as_str() {
        "ArrowRight" => here + 1,
        "ArrowLeft" => here + panels.len() - 1,
        "Home" => 0,
        "End" => panels.len() - 1,
        _ => return,
    };
    event.prevent_default();
    open(panels[next % panels.len()]);
}
