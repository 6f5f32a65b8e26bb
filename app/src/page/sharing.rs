//! Passing a diagram on: links, exports, the clipboard, and drag and drop.

use diagrammar_app::Editor;
use diagrammar_app::messages::Snapshot;
use diagrammar_app::messages::files::{Export, Exported};
use diagrammar_core::Diagram;
use diagrammar_formats::{Format, to_link};
use futures_channel::oneshot;
use leptos::prelude::*;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::{future_to_promise, spawn_local};
use web_sys::{Blob, ClipboardEvent, DragEvent, File};

use super::files::{self, attempt};
use super::state::{edit, read};
use super::storage::{self, download, file_name};
use super::ui::{self, Dialog, ui};
use super::{browser, dom, png};

/// Several chat tools cut a message at this many characters.
const LONG_LINK: usize = 2000;

pub(crate) fn share() {
    let base = window().location().href().unwrap_or_default();
    let link = read(|editor| to_link(editor.diagram(), &base));
    spawn_local(async move {
        let copied = browser::copy_text(&link).await.is_ok();
        if link.len() > LONG_LINK {
            let detail = format!(
                "It has {} characters, and some chat tools cut a link at {LONG_LINK}. A file is safer.",
                link.len()
            );
            let title =
                if copied { "The link was copied, but it is long." } else { "The link is long." };
            ui::announce(title, detail, Some(("Save a file", std::sync::Arc::new(download))));
        } else if copied {
            ui::mention("Link copied. It holds the whole diagram.");
        }
        if !copied {
            ui::open_dialog(Dialog::Link(link));
        }
    });
}

/// Copies the HTML of a frame that shows the diagram, read-only.
pub(crate) fn copy_embed_code() {
    let location = window().location();
    let base = [location.origin(), location.pathname()].map(Result::unwrap_or_default).concat();
    let link = read(|editor| to_link(editor.diagram(), &(base + "?embed")));
    let [link, title] = [link, ui().name.get_untracked()]
        .map(|text| text.replace('&', "&amp;").replace('"', "&quot;").replace('<', "&lt;"));
    let code = format!(
        r#"<iframe src="{link}" title="{title}" width="100%" height="420" loading="lazy"></iframe>"#
    );
    spawn_local(async move {
        match browser::copy_text(&code).await {
            Ok(()) => ui::mention("Embed code copied. It holds the whole diagram."),
            Err(_) => ui::open_dialog(Dialog::Link(code)),
        }
    });
}

/// Saves to the served file if that is what is open, and otherwise downloads.
pub(crate) fn save() {
    if !storage::is_file() {
        return download();
    }
    spawn_local(async {
        storage::save().await;
        if storage::is_stored() && storage::is_file() {
            ui::mention("Each change is saved to the file as you go.");
        }
    });
}

fn tell_notes(title: &str, notes: &[String]) {
    if !notes.is_empty() {
        ui::announce(title, notes.join("\n"), None);
    }
}

async fn exported(format: Format) -> Result<Exported, String> {
    let diagram = read(|editor| Snapshot::of(editor.diagram()));
    files::ask("Exporting", Export { diagram, format }).await
}

pub(crate) fn export(format: Format) {
    attempt("The diagram was not exported.", async move {
        let Exported { text, notes } = exported(format).await?;
        browser::download(&file_name(format.extension()), format.media_type(), &text);
        tell_notes(&format!("Exported as {}.", format.title()), &notes);
        Ok(())
    });
}

/// The diagram as a PNG, with the notes on it.
async fn picture() -> Result<(Blob, Vec<String>), String> {
    let Exported { text, mut notes } = exported(Format::Svg).await?;
    let (png, note) = png::paint(&text).await.map_err(|error| dom::message(&error))?;
    notes.extend(note);
    Ok((png, notes))
}

pub(crate) fn save_png() {
    attempt("The picture was not saved.", async {
        let (png, notes) = picture().await?;
        browser::download_blob(&file_name("png"), &png);
        tell_notes("Exported as PNG.", &notes);
        Ok(())
    });
}

pub(crate) fn copy_png() {
    attempt("The picture was not copied.", async {
        let (give, given) = oneshot::channel::<JsValue>();
        let coming = future_to_promise(async { Ok(given.await.unwrap_or_default()) });
        let copying = png::copy(&coming).map_err(|error| dom::message(&error))?;
        let (png, notes) = picture().await?;
        let _ = give.send(png.into());
        copying.await.map_err(|error| dom::message(&error))?;
        ui::mention("Picture copied.");
        tell_notes("Picture copied.", &notes);
        Ok(())
    });
}

fn selection_text() -> Option<String> {
    read(|editor| editor.copy().map(|part| part.to_json()))
}

/// Copies from a menu, where there is no clipboard event to answer.
pub(crate) fn copy(cutting: bool) {
    let Some(text) = selection_text() else { return };
    attempt("Nothing was copied.", async move {
        browser::copy_text(&text).await?;
        if cutting {
            edit(Editor::delete);
        }
        Ok(())
    });
}

pub(crate) fn paste_from_menu() {
    attempt("The clipboard could not be read. Paste with the keyboard.", async {
        browser::paste_text().await.map(paste)
    });
}

/// Symbols of this language join the open diagram. Any other diagram opens beside it.
pub(crate) fn paste(text: String) {
    if text.trim().is_empty() {
        return;
    }
    match Diagram::from_json(&text) {
        Ok(part) if read(|editor| editor.can_paste(&part)) => edit(|editor| editor.paste(&part)),
        _ => attempt(
            "What was pasted could not be opened.",
            files::open_bytes("Pasted diagram".to_owned(), text.into_bytes()),
        ),
    }
}

fn is_for_text(event: &ClipboardEvent) -> bool {
    dom::closest(event, "input, textarea, dialog").is_some()
}

pub(crate) fn listen() {
    for (name, cutting) in [("copy", false), ("cut", true)] {
        dom::on(&document(), name, move |event: &ClipboardEvent| {
            if is_for_text(event) || browser::has_selected_text() {
                return;
            }
            if let (Some(text), Some(data)) = (selection_text(), event.clipboard_data()) {
                event.prevent_default();
                if data.set_data("text/plain", &text).is_ok() && cutting {
                    edit(Editor::delete);
                }
            }
        });
    }
    dom::on(&document(), "paste", |event: &ClipboardEvent| {
        let Some(data) = event.clipboard_data().filter(|_| !is_for_text(event)) else { return };
        event.prevent_default();
        match data.files().and_then(|files| files.get(0)) {
            Some(file) => files::open_file(file),
            None => paste(data.get_data("text/plain").unwrap_or_default()),
        }
    });
    dom::on(&window(), "dragover", |event: &DragEvent| event.prevent_default());
    dom::on(&window(), "drop", |event: &DragEvent| {
        let Some(data) = event.data_transfer() else { return };
        let files = data
            .files()
            .into_iter()
            .flat_map(|files| (0..files.length()).filter_map(move |index| files.get(index)));
        let files: Vec<File> = files.collect();
        if files.is_empty() && dom::closest(event, "input, textarea").is_some() {
            return;
        }
        event.prevent_default();
        if files.is_empty() {
            paste(data.get_data("text/plain").unwrap_or_default());
        }
        files.into_iter().for_each(files::open_file);
    });
}
