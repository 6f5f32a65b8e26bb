//! What panels commonly do to the editor.

use diagrammar_app::Editor;
use diagrammar_scene::kurbo::Point;
use leptos::prelude::document;

use crate::page::state::{edit, read};
use crate::page::{dom, files};

/// Whether a symbol's middle is on screen, and under no panel.
fn is_in_sight(editor: &Editor, id: &str) -> bool {
    let Some(placed) = editor.scene().get(id) else { return false };
    let Point { x, y } = editor.camera.to_screen(placed.frame().center());
    let there = document().element_from_point(x as f32, y as f32);
    there.is_some_and(|there| dom::by_id("stage").contains(Some(&there)))
}

/// Selects symbols, and brings them into view if they are not.
pub(crate) fn select(ids: &[String]) {
    let is_seen = read(|editor| ids.iter().all(|id| is_in_sight(editor, id)));
    edit(|editor| if is_seen { editor.select(ids.to_vec()) } else { editor.go_to(ids) });
}

/// Opens a diagram's file beside those in this browser.
pub(crate) fn open_new(name: &str, file: &str) {
    let opening = files::open_bytes(name.to_owned(), file.as_bytes().to_vec());
    files::attempt("The diagram could not be opened.", opening);
}
