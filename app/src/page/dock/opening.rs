//! Opening and closing the dock.

use std::cell::Cell;

use diagrammar_app::Editor;
use diagrammar_scene::kurbo::Point;
use js_sys::Promise;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::HtmlElement;

use super::focus::after_render;
use super::following;
use super::panel::{Panel, SHOWN};
use crate::page::state::{edit, read};
use crate::page::ui::ui;
use crate::page::{canvas, dom, files};

/// The files of www/css that wait until the dock is first opened.
const SHEETS: [&str; 4] = ["dock", "translating", "workbench", "inspector"];

thread_local! {
    static IS_STYLED: Cell<bool> = const { Cell::new(false) };
}

/// Shows a panel, and gives its tab the focus.
pub(crate) fn open(panel: Panel) {
    if IS_STYLED.get() {
        return show(panel);
    }
    files::attempt("That part of the editor could not be loaded.", async move {
        for loading in SHEETS.map(load_sheet).map(JsFuture::from) {
            loading.await.map_err(|_| "Its style sheets did not arrive.")?;
        }
        IS_STYLED.set(true);
        show(panel);
        Ok(())
    });
}

/// Adds a style sheet to the page. The promise settles when it has arrived.
fn load_sheet(name: &str) -> Promise {
    let link = document().create_element("link").expect("the browser makes links");
    dom::set(&link, "rel", "stylesheet");
    dom::set(&link, "href", &format!("css/{name}.css"));
    document().head().inspect(|head| dom::append(head, &link));
    Promise::new(&mut |resolve, reject| {
        link.unchecked_ref::<HtmlElement>().set_onload(Some(&resolve));
        link.unchecked_ref::<HtmlElement>().set_onerror(Some(&reject));
    })
}

fn is_wholly_in_view(editor: &Editor) -> bool {
    let view = editor.camera.visible();
    let holds = |x, y| view.contains(Point::new(x, y));
    editor.scene().bounds().is_some_and(|all| holds(all.x0, all.y0) && holds(all.x1, all.y1))
}

fn show(panel: Panel) {
    following::catch_up();
    let was_closed = SHOWN.get_untracked().is_none();
    SHOWN.set(Some(panel));
    after_render(move || {
        if was_closed {
            make_room();
        }
        document().get_element_by_id(&panel.id("tab")).inspect(dom::focus);
    });
}

/// A diagram that was wholly in view stays so.
fn make_room() {
    let was_whole = read(is_wholly_in_view);
    canvas::measure();
    if was_whole {
        edit(Editor::zoom_to_fit);
    }
    if dom::is_narrow() {
        ui().problems_open.set(false);
    }
}

pub(super) fn close() {
    SHOWN.set(None);
    canvas::focus();
    after_render(canvas::measure);
}
