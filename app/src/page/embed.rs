//! The read-only view for an iframe: `BASE?embed#z1:…`
//!
//! It is read-only because nothing listens that could edit: only drags reach the editor, and
//! those while it holds the tool that pans.

use diagrammar_app::messages::files::Open;
use diagrammar_app::{Editor, Tool};
use diagrammar_formats::open_own;
use diagrammar_scene::kurbo::{Insets, Size, Vec2};
use icondata_lu::{LuMaximize, LuMinus, LuPlus};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Event, KeyboardEvent, WheelEvent};

use super::panels::controls::icon_button;
use super::state::{self, edit, read};
use super::ui::ui;
use super::{dom, files, pointer, report, worker};

/// The height of the bar at the bottom.
const BAR: f64 = 44.0;
/// How far an arrow key pans.
const STEP: f64 = 48.0;
const HELP: &str = "The arrow keys pan. Plus and minus zoom, and zero shows the whole diagram.";

async fn open() -> Result<Editor, String> {
    let location = window().location();
    if location.hash().unwrap_or_default().len() < 2 {
        return Err("The address has no diagram after its #.".to_owned());
    }
    let bytes = location.href().unwrap_or_default().into_bytes();
    let opened = match open_own(&bytes).map_err(|error| error.to_string())? {
        Some(own) if files::is_placed(&own.diagram) => Ok((own.language, own.diagram)),
        _ => worker::FILES.call(Open { bytes, ..Open::default() }).await?.diagram.open(),
    };
    let editor = opened.and_then(|(language, diagram)| Editor::new(language, diagram));
    editor.map_err(|error| error.to_string())
}

fn fit() {
    let stage = dom::by_id("stage");
    edit(|editor| {
        editor.camera.size = Size::new(stage.client_width().into(), stage.client_height().into());
        editor.camera.covered = Insets::new(0.0, 0.0, 0.0, BAR);
        editor.zoom_to_fit();
    });
}

fn zoom(factor: f64) {
    edit(|editor| editor.zoom_by(factor, editor.camera.clear_screen().center()));
}

fn key_down(event: &KeyboardEvent) {
    let pan = |x: f64, y: f64| edit(|editor| editor.camera.pan(Vec2::new(x, y) * STEP));
    match event.key().as_str() {
        _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return,
        "ArrowLeft" => pan(1.0, 0.0),
        "ArrowRight" => pan(-1.0, 0.0),
        "ArrowUp" => pan(0.0, 1.0),
        "ArrowDown" => pan(0.0, -1.0),
        "+" | "=" => zoom(1.25),
        "-" => zoom(0.8),
        "0" => fit(),
        _ => return,
    }
    event.prevent_default();
}

fn listen() {
    pointer::listen_to_drags();
    dom::on(&window(), "resize", |_: &Event| fit());
    dom::on(&window(), "keydown", key_down);
    // The plain wheel is left to scroll the page around the frame.
    dom::on(&window(), "wheel", |event: &WheelEvent| {
        if event.ctrl_key() || event.meta_key() {
            pointer::wheel(event);
        }
    });
}

fn bar() -> impl IntoView {
    let location = window().location();
    let editor = [location.pathname(), location.hash()].map(Result::unwrap_or_default).concat();
    view! {
        <footer class="embedded">
            <span id="status" class="card" role="status">{|| ui().report.with(|report| report.status.clone())}</span>
            <div class="card bar">
                {icon_button("Zoom out", LuMinus, |_| zoom(0.8))}
                {icon_button("Zoom in", LuPlus, |_| zoom(1.25))}
                {icon_button("Zoom to fit", LuMaximize, |_| fit())}
                <a href=editor target="_blank" rel="noopener">"Open in the editor"</a>
            </div>
        </footer>
    }
}

pub(crate) async fn show() {
    dom::on(&window(), "hashchange", |_: &Event| _ = window().location().reload());
    dom::by_id("canvas-help").set_text_content(Some(HELP));
    let panels = dom::by_id("panels").unchecked_into();
    match open().await {
        Ok(mut editor) => {
            editor.set_tool(Tool::Hand);
            ui().grid.set(false);
            ui().minimap.set(false);
            state::install(editor);
            read(report::refresh);
            fit();
            listen();
            leptos::mount::mount_to(panels, bar).forget();
        }
        Err(cause) => {
            let text = format!("The diagram could not be shown. {cause}");
            let alert = || view! { <p class="embedded" role="alert">{text}</p> };
            leptos::mount::mount_to(panels, alert).forget();
        }
    }
}
