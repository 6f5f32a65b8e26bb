//! What follows an edit: at once, in the next frame, and in the pause after that.

use std::cell::{Cell, RefCell};
use std::time::Duration;

use diagrammar_app::{Changes, Editor};
use leptos::prelude::*;

use super::state::{self, Watcher, ask_for_frame, read, write};
use super::ui::{self, Glance, put, ui};
use super::{adviser, browser, canvas, dock, menus, report, storage};

thread_local! {
    static UNPAINTED: RefCell<Changes> = RefCell::default();
    static PAUSE_ASKED: Cell<bool> = const { Cell::new(false) };
}

pub(crate) fn begin() {
    state::watch(Watcher { edited: follow_up, frame });
}

fn follow_up() {
    let (changes, refusal) = write(|editor| (editor.take_changes(), editor.take_refusal()));
    read(|editor| storage::mirror(editor.diagram(), &changes));
    UNPAINTED.with_borrow_mut(|unpainted| {
        unpainted.replaced |= changes.replaced;
        unpainted.ids.extend(changes.ids);
        unpainted.damage =
            unpainted.damage.into_iter().chain(changes.damage).reduce(|all, one| all.union(one));
    });
    if let Some(error) = refusal {
        ui::complain("That change was not made.", error);
    }
    // Focus must move now, in time for the key that is being pressed.
    canvas::label::sync();
    ask_for_frame();
}

fn frame() {
    if write(Editor::scroll_at_edge) {
        follow_up();
    }
    let changes = UNPAINTED.take();
    read(|editor| {
        canvas::paint(editor, &changes);
        if changes.replaced {
            ui().document.update(|count| *count += 1);
        }
        put(ui().glance, Glance::of(editor));
        put(ui().zoom, editor.camera.zoom());
    });
    menus::sync_offer();
    if !browser::is_embedded() {
        adviser::consult();
    }
    dock::painted();
    if !PAUSE_ASKED.replace(true) {
        set_timeout(pause, Duration::from_millis(16));
    }
}

/// Runs after the paint: what drawing need not wait for.
fn pause() {
    PAUSE_ASKED.set(false);
    read(report::refresh);
}
