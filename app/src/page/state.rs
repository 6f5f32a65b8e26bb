//! The one editor.

use std::cell::{Cell, RefCell};

use diagrammar_app::Editor;
use leptos::prelude::*;

use super::ui::ui;

/// Whoever shows what is done to the editor. With this, what changes it need not know them.
#[derive(Clone, Copy)]
pub(crate) struct Watcher {
    pub(crate) edited: fn(),
    pub(crate) frame: fn(),
}

thread_local! {
    static EDITOR: RefCell<Option<Editor>> = const { RefCell::new(None) };
    static WATCHER: Cell<Watcher> = const { Cell::new(Watcher { edited: || {}, frame: || {} }) };
    static FRAME_ASKED: Cell<bool> = const { Cell::new(false) };
}

pub(crate) fn watch(watcher: Watcher) {
    WATCHER.set(watcher);
}

pub(crate) fn is_open() -> bool {
    EDITOR.with_borrow(Option::is_some)
}

/// Looks at the editor.
pub(crate) fn read<R>(look: impl FnOnce(&Editor) -> R) -> R {
    EDITOR.with_borrow(|editor| look(editor.as_ref().expect("a diagram is opened first")))
}

/// Changes the editor, and tells nobody.
pub(crate) fn write<R>(change: impl FnOnce(&mut Editor) -> R) -> R {
    EDITOR.with_borrow_mut(|editor| change(editor.as_mut().expect("a diagram is opened first")))
}

/// Changes the editor. The page catches up in the next frame.
pub(crate) fn edit<R>(change: impl FnOnce(&mut Editor) -> R) -> R {
    let result = write(change);
    (WATCHER.get().edited)();
    result
}

/// Puts another editor in place of the open one.
pub(crate) fn install(mut editor: Editor) {
    if is_open() {
        editor.camera = read(|old| old.camera);
    }
    editor.grid = ui().grid.get_untracked();
    EDITOR.set(Some(editor));
    (WATCHER.get().edited)();
}

pub(crate) fn ask_for_frame() {
    if !FRAME_ASKED.replace(true) {
        request_animation_frame(|| {
            FRAME_ASKED.set(false);
            (WATCHER.get().frame)();
        });
    }
}
