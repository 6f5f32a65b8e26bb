//! The read-only view for an iframe. www/js/embed.js is the other side.
//!
//! It is read-only because nothing listens that could edit: only drags reach the editor, and
//! those while it holds the tool that pans.
#![allow(unreachable_pub, reason = "wasm-bindgen exports only what is public")]

use diagrammar_app::{Editor, Tool};
use diagrammar_formats::open_own;
use diagrammar_scene::kurbo::{Insets, Point, Size, Vec2};
use leptos::prelude::*;
use wasm_bindgen::prelude::*;

use super::state::{self, edit, read};
use super::ui::ui;
use super::{files, pointer, report};

/// Shows a link or a diagram file, and gives its status. Nothing, if it must be laid out first.
#[wasm_bindgen]
pub fn embed(bytes: &[u8]) -> Result<Option<String>, String> {
    let opened = open_own(bytes).map_err(|error| error.to_string())?;
    let Some(opened) = opened.filter(|opened| files::is_placed(&opened.diagram)) else {
        return Ok(None);
    };
    let mut editor =
        Editor::new(opened.language, opened.diagram).map_err(|error| error.to_string())?;
    editor.set_tool(Tool::Hand);
    ui().grid.set(false);
    ui().minimap.set(false);
    state::install(editor);
    pointer::listen_to_drags();
    read(report::refresh);
    Ok(Some(ui().report.with_untracked(|report| report.status.clone())))
}

/// Brings the whole diagram into a frame of this size, above a bar of this height.
#[wasm_bindgen]
pub fn fit_view(width: f64, height: f64, bar: f64) {
    edit(|editor| {
        editor.camera.size = Size::new(width, height);
        editor.camera.covered = Insets::new(0.0, 0.0, 0.0, bar);
        editor.zoom_to_fit();
    });
}

#[wasm_bindgen]
pub fn zoom_view(factor: f64, x: f64, y: f64) {
    edit(|editor| editor.zoom_by(factor, Point::new(x, y)));
}

#[wasm_bindgen]
pub fn pan_view(x: f64, y: f64) {
    edit(|editor| editor.camera.pan(Vec2::new(x, y)));
}
