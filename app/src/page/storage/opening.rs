//! Going from one diagram to another, and following a change that was made elsewhere.

use std::sync::Arc;

use diagrammar_app::Editor;
use diagrammar_core::{Diagram, Error};
use diagrammar_formats::language_of;
use leptos::prelude::*;

use super::library::{self, Kept};
use super::saving::{self, count_as_stored, is_stored};
use super::version::Version;
use crate::page::browser;
use crate::page::state::{self, edit, read};
use crate::page::ui::{self, Saving, put, ui};

/// Stores the open diagram, and then goes on. If that fails, the user decides.
pub(crate) async fn leave_for(next: impl Fn() + Send + Sync + 'static) {
    if !state::is_open() {
        return next();
    }
    edit(Editor::finish_label);
    while !is_stored() {
        saving::save().await;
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
            saving::download();
            next();
        }),
    });
}

/// Shows a diagram that is new to this browser, and stores it beside the others.
pub(crate) fn begin(name: &str, editor: Editor) {
    library::attach(None, 0);
    show(name, editor);
}

fn show(name: &str, editor: Editor) {
    ui().name.set(name.to_owned());
    put(ui().import, None);
    ui().notices.update(|notices| notices.retain(|notice| !notice.error));
    state::install(editor);
    edit(Editor::zoom_to_fit);
}

/// The diagram that this tab should go on with. If storage fails, the user is told at once.
pub(crate) async fn resume() -> Option<Kept> {
    library::resume().await.unwrap_or_else(|cause| {
        ui().saving.set(Saving::Failed(cause));
        None
    })
}

/// Shows a diagram that was kept. Returns whether it could.
pub(crate) fn reopen(Kept { version, stored }: &Kept) -> bool {
    browser::offer_on_crash(&version.text);
    let opened = Diagram::from_json(&version.text)
        .and_then(|diagram| Editor::new(language_of(&diagram)?, diagram));
    match opened {
        Ok(editor) => {
            library::attach(Some(&version.id), version.revision);
            show(&version.name, editor);
            if *stored {
                count_as_stored();
            }
            true
        }
        Err(error) => {
            let text = version.text.clone();
            let download: ui::Action = Arc::new(move || {
                browser::download("recovered.diagram.json", "application/json", &text)
            });
            ui::announce(
                &format!("\"{}\" could not be opened.", version.name),
                error.to_string(),
                Some(("Download it", download)),
            );
            false
        }
    }
}

pub(crate) async fn open(id: String) {
    if id == library::open_id() {
        return;
    }
    match library::load(&id).await {
        Ok(version) => {
            let kept = Kept { version, stored: true };
            leave_for(move || _ = reopen(&kept)).await
        }
        Err(cause) => ui::complain("The diagram could not be read.", cause),
    }
}

/// Follows a save by another tab or a change on disk, unless this tab has changes of its own.
pub(super) async fn follow() {
    let (id, was_stored, changes) = (library::open_id(), is_stored(), saving::changes());
    let Ok(version) = library::load(&id).await else { return };
    let (camera, busy) =
        read(|editor| (editor.camera, editor.is_dragging() || editor.label_box().is_some()));
    if !was_stored || changes != saving::changes() || id != library::open_id() || busy {
        return;
    }
    if library::is_file() {
        if let Err(error) = adopt(&version) {
            ui::complain("The file on disk could not be opened.", error);
        }
    } else if reopen(&Kept { version, stored: true }) {
        edit(|editor| editor.camera = camera);
        ui::mention("Updated from another tab.");
    }
}

/// Takes the file's version as a step that undo takes back, since nothing else holds the old one.
fn adopt(version: &Version) -> Result<(), Error> {
    if saving::last_text().as_ref() != Some(&version.text) {
        let diagram = Diagram::from_json(&version.text)?;
        edit(|editor| editor.replace(language_of(&diagram)?, diagram))?;
        ui::mention("Updated from the file on disk.");
    }
    browser::offer_on_crash(&version.text);
    library::attach(Some(&version.id), version.revision);
    count_as_stored();
    Ok(())
}
