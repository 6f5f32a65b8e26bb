//! The text area in which a label is edited. The browser sees to composition and direction.

use std::cell::Cell;

use diagrammar_app::Editor;
use wasm_bindgen::JsCast;
use web_sys::{Event, HtmlTextAreaElement, KeyboardEvent};

use crate::page::dom;
use crate::page::state::{edit, read};

thread_local! {
    static OPEN: Cell<bool> = const { Cell::new(false) };
}

fn area() -> HtmlTextAreaElement {
    dom::by_id("label").unchecked_into()
}

pub(crate) fn is_open() -> bool {
    OPEN.get()
}

/// Opens or closes the text area, as the editor has it.
pub(crate) fn sync() {
    let label = read(Editor::label_box);
    if OPEN.replace(label.is_some()) == label.is_some() {
        return;
    }
    let area = area();
    let Some(label) = label else {
        if area.matches(":focus").unwrap_or(false) {
            dom::focus(&dom::by_id("canvas"));
        }
        return dom::show(&area, false);
    };
    area.set_value(&label.text);
    area.set_placeholder(&label.compartments.join("\n--\n"));
    dom::show(&area, true);
    read(place);
    dom::focus(&area);
    area.select();
}

pub(super) fn place(editor: &Editor) {
    let Some(label) = editor.label_box() else { return };
    let (area, at) = (area(), editor.camera.to_screen(label.centre));
    dom::update(&area, "class", if label.compartments.len() > 1 { "compartments" } else { "" });
    dom::style(&area, "width", &format!("{:.0}px", label.width));
    dom::style(
        &area,
        "transform",
        &format!(
            "translate({:.0}px, {:.0}px) scale({}) translate(-50%, -50%)",
            at.x,
            at.y,
            editor.camera.zoom()
        ),
    );
    dom::style(&area, "height", "0");
    dom::style(&area, "height", &format!("{}px", area.scroll_height().max(label.height as i32)));
}

fn key_down(event: &KeyboardEvent) {
    // Safari sends the key that ends a composition just after it, with this code.
    if event.is_composing() || event.key_code() == 229 {
        return;
    }
    let in_parts =
        read(|editor| editor.label_box().is_some_and(|label| label.compartments.len() > 1));
    let forced = event.ctrl_key() || event.meta_key();
    match event.key().as_str() {
        "Enter" if forced || !event.shift_key() && !in_parts => edit(Editor::finish_label),
        "Escape" => edit(Editor::finish_label),
        "Tab" if !event.shift_key() => _ = edit(Editor::accept_chosen_prompt),
        _ => return,
    }
    event.prevent_default();
}

pub(super) fn listen() {
    dom::on(&area(), "input", |_: &Event| edit(|editor| editor.set_label(&area().value())));
    dom::on(&area(), "keydown", key_down);
    dom::on(&area(), "blur", |_: &Event| edit(Editor::finish_label));
}
