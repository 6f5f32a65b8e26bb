//! What makes the editor save or follow unasked: the page's end, other tabs, and the served file.

use std::rc::Rc;
use std::time::Duration;

use gloo_timers::future::sleep;
use leptos::prelude::{document, window};
use wasm_bindgen_futures::spawn_local;
use web_sys::Event;

use super::library;
use super::opening::follow;
use super::saving::{save, write_journal};
use super::served::{self, ServedFile};
use crate::page::{dom, ui};

const POLL: Duration = Duration::from_secs(1);

async fn poll(file: Rc<ServedFile>) {
    let mut reachable = true;
    loop {
        let looked = file.look().await;
        match &looked {
            Ok(disk) if !library::is_file() || disk.error.is_some() => {}
            Ok(_) if file.save_failed.get() => save().await,
            Ok(disk) if disk.text.is_some() && disk.version != library::open_revision() => {
                follow().await
            }
            Err(cause) if reachable && !file.save_failed.get() => {
                ui::announce("The file is out of reach.", cause, None)
            }
            _ => {}
        }
        reachable = looked.is_ok();
        sleep(POLL).await;
    }
}

pub(crate) fn listen() {
    library::on_saved_elsewhere(|| spawn_local(follow()));
    if let Some(file) = served::file() {
        spawn_local(poll(file));
    }
    dom::on(&window(), "pagehide", |_: &Event| _ = write_journal());
    dom::on(&document(), "visibilitychange", |_: &Event| {
        if document().hidden() {
            write_journal();
            spawn_local(save());
        }
    });
    dom::on(&window(), "beforeunload", |event: &Event| {
        if !write_journal() {
            event.prevent_default();
        }
    });
}
