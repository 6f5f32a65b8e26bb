//! Carries the editor's questions to its adviser, in a worker, and brings the advice back.
//!
//! That worker runs this same module. It is here already, and holds all that an adviser needs.

use std::cell::{Cell, RefCell};
use std::time::Duration;

use diagrammar_app::{Adviser, Editor};
use gloo_timers::future::sleep;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::state::{ask_for_frame, edit, read, write};
use super::{report, ui, worker};

thread_local! {
    static CONSULTING: Cell<bool> = const { Cell::new(false) };
    /// In the worker.
    static ADVISER: RefCell<Adviser> = RefCell::default();
}

/// What the worker's script calls.
#[wasm_bindgen]
pub fn answer(request: &[u8]) -> Vec<u8> {
    ADVISER.with_borrow_mut(|adviser| adviser.answer(request))
}

/// Consults until the editor has no more to ask or to tell, unless that is under way.
pub(crate) fn consult() {
    if CONSULTING.replace(true) {
        return;
    }
    spawn_local(async {
        // Not before the paint.
        sleep(Duration::ZERO).await;
        while let Some(consultation) = write(Editor::consultation) {
            match worker::ADVISER.exchange(&consultation).await {
                Ok(advice) => {
                    if write(|editor| editor.take_advice(advice)) {
                        ask_for_frame();
                        read(report::refresh);
                    }
                }
                Err(cause) => {
                    edit(Editor::lose_adviser);
                    ui::complain("Prompts and fixes could not be looked for.", cause);
                }
            }
        }
        CONSULTING.set(false);
    });
}
