//! The one editor, and the frame that shows what was done to it.

use std::cell::{Cell, RefCell};
use std::time::Duration;

use diagrammar_app::{Changes, Editor};
use leptos::prelude::*;

use super::ui::{self, Glance, put, ui};
use super::{bridge, canvas, dom, menus, report, storage};

/// Milliseconds of each pause that deferred work may take.
const WORK_BUDGET: f64 = 6.0;

thread_local! {
    static EDITOR: RefCell<Option<Editor>> = const { RefCell::new(None) };
    static UNPAINTED: RefCell<Changes> = RefCell::default();
    static FRAME_ASKED: Cell<bool> = const { Cell::new(false) };
    static PAUSE_ASKED: Cell<bool> = const { Cell::new(false) };
}

pub(crate) fn is_open() -> bool {
    EDITOR.with_borrow(Option::is_some)
}

/// Looks at the editor.
pub(crate) fn read<R>(look: impl FnOnce(&Editor) -> R) -> R {
    EDITOR.with_borrow(|editor| look(editor.as_ref().expect("a diagram is opened first")))
}

fn write<R>(change: impl FnOnce(&mut Editor) -> R) -> R {
    EDITOR.with_borrow_mut(|editor| change(editor.as_mut().expect("a diagram is opened first")))
}

/// Changes the editor. The page catches up in the next frame.
pub(crate) fn edit<R>(change: impl FnOnce(&mut Editor) -> R) -> R {
    let result = write(change);
    follow_up();
    result
}

/// Puts another editor in place of the open one.
pub(crate) fn install(mut editor: Editor) {
    if is_open() {
        editor.camera = read(|old| old.camera);
    }
    editor.grid = ui().grid.get_untracked();
    EDITOR.set(Some(editor));
    follow_up();
}

fn follow_up() {
    let (changes, refusal) = write(|editor| (editor.take_changes(), editor.take_refusal()));
    read(|editor| storage::mirror(editor.diagram(), &changes));
    UNPAINTED.with_borrow_mut(|unpainted| {
        unpainted.replaced |= changes.replaced;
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

pub(crate) fn ask_for_frame() {
    if !FRAME_ASKED.replace(true) {
        request_animation_frame(frame);
    }
}

fn frame() {
    FRAME_ASKED.set(false);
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
    bridge::painted();
    if !PAUSE_ASKED.replace(true) {
        set_timeout(pause, Duration::from_millis(16));
    }
}

/// Runs after the paint: what drawing need not wait for.
fn pause() {
    PAUSE_ASKED.set(false);
    let until = dom::now() + WORK_BUDGET;
    let mut worked = false;
    while (!worked || dom::now() < until) && write(Editor::work) {
        worked = true;
    }
    if worked {
        ask_for_frame();
    }
    read(report::refresh);
}
