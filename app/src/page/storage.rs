//! Saving as the user goes.
//!
//! A copy of the diagram follows each finished edit. Saves are written from that copy after a
//! pause, and it is still whole after a panic has left the editor half changed.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use diagrammar_app::{Changes, Editor};
use diagrammar_core::{Diagram, Edit, Error};
use diagrammar_formats::{Format, language_of};
use leptos::prelude::*;
use serde::Deserialize;
use wasm_bindgen_futures::spawn_local;
use web_sys::Event;

use super::browser::{self, settled};
use super::dom::{self, Timer};
use super::state::{self, edit, read};
use super::ui::{self, Saving, put, ui};

/// Milliseconds of steady editing after which a save no longer waits for a pause.
const LONGEST_UNSAVED: f64 = 20_000.0;

/// An entry of the list of diagrams.
#[derive(Clone, Debug, Deserialize)]
pub(crate) struct Entry {
    pub(crate) id: String,
    pub(crate) name: String,
    pub(crate) language: String,
    pub(crate) symbols: usize,
    pub(crate) updated: f64,
    pub(crate) deleted: bool,
    revision: f64,
    #[serde(default)]
    pub(crate) text: String,
    /// Whether it comes from the journal, because storage refused it.
    #[serde(default)]
    unsaved: bool,
}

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

pub(crate) fn is_stored() -> bool {
    STORED.get() == CHANGED.get()
}

/// The diagram as of the last finished edit.
pub(crate) fn last_text() -> Option<String> {
    COPY.with(|copy| {
        copy.try_borrow().ok().filter(|copy| !copy.language().is_empty()).map(|copy| copy.to_json())
    })
}

fn snapshot() -> Option<(String, String, usize, String)> {
    let text = last_text()?;
    let (language, symbols) = COPY.with_borrow(|copy| (copy.language().to_owned(), copy.len()));
    Some((ui().name.try_get_untracked()?, language, symbols, text))
}

/// Saves now, if anything is not stored.
pub(crate) async fn save() {
    let Some((name, language, symbols, text)) = (!is_stored()).then(snapshot).flatten() else {
        return;
    };
    let (count, id, is_file) = (CHANGED.get(), browser::open_id(), browser::is_file());
    SENT.set(count);
    let result = settled::<Option<String>>(browser::save(&name, &language, symbols, &text).await);
    match result {
        Ok(copy) => {
            STORED.set(STORED.get().max(count));
            put(ui().saving, if is_stored() { Saving::Saved } else { Saving::Waiting });
            if let Some(copy) = copy.filter(|_| id != browser::open_id()) {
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
    is_stored()
        || snapshot().is_some_and(|(name, language, symbols, text)| {
            browser::journal(&name, &language, symbols, &text)
        })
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

/// Stores the open diagram, and then goes on. If that fails, the user decides.
pub(crate) async fn leave_for(next: impl Fn() + Send + Sync + 'static) {
    if !state::is_open() {
        return next();
    }
    edit(Editor::finish_label);
    while !is_stored() {
        save().await;
        if matches!(ui().saving.get_untracked(), Saving::Failed(_)) {
            break;
        }
    }
    if is_stored() || read(|editor| editor.diagram().is_empty()) {
        return next();
    }
    ui::open_dialog(ui::Dialog::Confirm {
        title: "The open diagram is not saved".to_owned(),
        lines: vec![
            "This browser could not store it. It will be downloaded as a file first.".to_owned(),
        ],
        verb: "Download and go on",
        action: Arc::new(move || {
            download();
            next();
        }),
    });
}

/// Shows a diagram that is new to this browser, and stores it beside the others.
pub(crate) fn begin(name: &str, editor: Editor) {
    browser::attach(None, 0.0);
    show(name, editor);
}

fn show(name: &str, editor: Editor) {
    ui().name.set(name.to_owned());
    put(ui().import, None);
    ui().notices.update(|notices| notices.retain(|notice| !notice.error));
    state::install(editor);
    edit(Editor::zoom_to_fit);
}

fn count_as_stored() {
    SENT.set(CHANGED.get());
    STORED.set(CHANGED.get());
    put(ui().saving, Saving::Saved);
}

/// Shows a stored diagram. Returns whether it could.
pub(crate) fn reopen(entry: &Entry) -> bool {
    let opened = Diagram::from_json(&entry.text)
        .and_then(|diagram| Editor::new(language_of(&diagram)?, diagram));
    match opened {
        Ok(editor) => {
            browser::attach(Some(&entry.id), entry.revision);
            show(&entry.name, editor);
            if !entry.unsaved {
                count_as_stored();
            }
            true
        }
        Err(error) => {
            let text = entry.text.clone();
            let download: ui::Action = Arc::new(move || {
                browser::download("recovered.diagram.json", "application/json", &text)
            });
            ui::announce(
                &format!("\"{}\" could not be opened.", entry.name),
                error.to_string(),
                Some(("Download it", download)),
            );
            false
        }
    }
}

pub(crate) async fn open(id: String) {
    if id == browser::open_id() {
        return;
    }
    match settled::<Entry>(browser::load(&id).await) {
        Ok(entry) => leave_for(move || _ = reopen(&entry)).await,
        Err(cause) => ui::complain("The diagram could not be read.", cause),
    }
}

/// Follows a save by another tab or a change on disk, unless this tab has changes of its own.
pub(crate) async fn follow() {
    let (id, stored) = (browser::open_id(), STORED.get());
    let Ok(entry) = settled::<Entry>(browser::load(&id).await) else { return };
    let (camera, busy) =
        read(|editor| (editor.camera, editor.is_dragging() || editor.label_box().is_some()));
    if stored != CHANGED.get() || id != browser::open_id() || busy {
        return;
    }
    if browser::is_file() {
        if let Err(error) = adopt(&entry) {
            ui::complain("The file on disk could not be opened.", error);
        }
    } else if reopen(&entry) {
        edit(|editor| editor.camera = camera);
        ui::mention("Updated from another tab.");
    }
}

/// Takes the file's version as a step that undo takes back, since nothing else holds the old one.
fn adopt(entry: &Entry) -> Result<(), Error> {
    if last_text().as_ref() != Some(&entry.text) {
        let diagram = Diagram::from_json(&entry.text)?;
        edit(|editor| editor.replace(language_of(&diagram)?, diagram))?;
        ui::mention("Updated from the file on disk.");
    }
    browser::attach(Some(&entry.id), entry.revision);
    count_as_stored();
    Ok(())
}

pub(crate) fn listen() {
    dom::on(&window(), "diagrammar-saved-elsewhere", |_: &Event| spawn_local(follow()));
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
    dom::on(&window(), "diagrammar-update", |_: &Event| {
        let reload: ui::Action = Arc::new(|| spawn_local(leave_for(browser::take_update)));
        ui::announce(
            "A new version of the editor is ready.",
            "Your diagram stays as it is.",
            Some(("Reload", reload)),
        );
    });
}
