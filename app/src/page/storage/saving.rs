//! Saving as the user goes.
//!
//! A copy of the diagram follows each finished edit. Saves are written from that copy after a
//! pause, and it is still whole after a panic has left the editor half changed.

use std::cell::{Cell, RefCell};

use diagrammar_app::Changes;
use diagrammar_core::{Diagram, Edit};
use diagrammar_formats::Format;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::library;
use super::version::Version;
use crate::page::browser;
use crate::page::dom::{self, Timer};
use crate::page::state::read;
use crate::page::ui::{self, Saving, put, ui};

/// Milliseconds of steady editing after which a save no longer waits for a pause.
const LONGEST_UNSAVED: f64 = 20_000.0;

thread_local! {
    static COPY: RefCell<Diagram> = RefCell::default();
    /// Counts changes, and those among them that were sent to storage and that are there.
    static CHANGED: Cell<u64> = const { Cell::new(0) };
    static SENT: Cell<u64> = const { Cell::new(0) };
    static STORED: Cell<u64> = const { Cell::new(0) };
    static UNSENT_SINCE: Cell<f64> = const { Cell::new(0.0) };
    static TIMER: Timer = Timer::default();
}

pub(crate) fn mirror(diagram: &Diagram, changes: &Changes) {
    let changed = COPY.with_borrow_mut(|copy| {
        if !changes.replaced && changes.ids.is_empty() && copy.start() == diagram.start() {
            return false;
        }
        let current = |id: &String| {
            diagram.get(id).cloned().map_or_else(|| Edit::Remove(id.clone()), Edit::Put)
        };
        let pin = Edit::Pin(diagram.start().map(str::to_owned));
        let edits: Vec<Edit> = changes.ids.iter().map(current).chain([pin]).collect();
        if changes.replaced || copy.apply(&edits).is_err() {
            copy.clone_from(diagram);
        }
        true
    });
    if changed && !browser::is_embedded() {
        touch();
    }
}

/// Notes that there is something to save.
pub(crate) fn touch() {
    if CHANGED.replace(CHANGED.get() + 1) == SENT.get() {
        UNSENT_SINCE.set(dom::now());
    }
    if ui().saving.get_untracked() == Saving::Saved {
        ui().saving.set(Saving::Waiting);
    }
    // Writing a large diagram out takes long enough to be felt, so it waits for a longer pause.
    let pause = 250 + COPY.with_borrow(Diagram::len).min(100_000) as u64 / 25;
    if dom::now() - UNSENT_SINCE.get() + pause as f64 <= LONGEST_UNSAVED {
        TIMER.with(|timer| timer.restart(pause, || spawn_local(save())));
    }
}

/// A number that grows with everything that there is to save.
pub(super) fn changes() -> u64 {
    CHANGED.get()
}

pub(crate) fn is_stored() -> bool {
    STORED.get() == CHANGED.get()
}

/// The diagram as of the last finished edit.
pub(crate) fn last_text() -> Option<String> {
    COPY.with(|copy| {
        copy.try_borrow().ok().filter(|copy| !copy.language().is_empty()).map(|copy| copy.to_json())
    })
}

fn snapshot() -> Option<Version> {
    let text = last_text()?;
    let (language, symbols) = COPY.with_borrow(|copy| (copy.language().to_owned(), copy.len()));
    let name = ui().name.try_get_untracked()?;
    Some(Version { name, language, symbols, text, ..Version::default() })
}

/// Saves now, if anything is not stored.
pub(crate) async fn save() {
    let Some(contents) = (!is_stored()).then(snapshot).flatten() else {
        return;
    };
    let (count, id, is_file) = (CHANGED.get(), library::open_id(), library::is_file());
    SENT.set(count);
    browser::offer_on_crash(&contents.text);
    match library::save(contents).await {
        Ok(copy) => {
            STORED.set(STORED.get().max(count));
            put(ui().saving, if is_stored() { Saving::Saved } else { Saving::Waiting });
            if let Some(copy) = copy.filter(|_| id != library::open_id()) {
                let detail = format!("Both versions are kept. Yours goes on as \"{copy}\".");
                let title = match is_file {
                    true => "The file is left as it is.",
                    false => "Another tab changed this diagram.",
                };
                ui::announce(title, detail, None);
                ui().name.set(copy);
            }
        }
        Err(cause) => put(ui().saving, Saving::Failed(cause)),
    }
}

/// Puts what is not stored where it survives the page's end. Returns whether all is safe.
pub(crate) fn write_journal() -> bool {
    is_stored() || snapshot().is_some_and(library::save_to_journal)
}

pub(crate) fn file_name(extension: &str) -> String {
    let name = ui().name.get_untracked();
    format!("{}.{extension}", if name.trim().is_empty() { "diagram" } else { name.trim() })
}

pub(crate) fn download() {
    browser::download(
        &file_name(Format::Json.extension()),
        Format::Json.media_type(),
        &read(|editor| editor.diagram().to_json()),
    );
}

/// Notes that the open diagram is as storage has it.
pub(super) fn count_as_stored() {
    SENT.set(CHANGED.get());
    STORED.set(CHANGED.get());
    put(ui().saving, Saving::Saved);
}
