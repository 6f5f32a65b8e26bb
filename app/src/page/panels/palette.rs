//! The tools, and the kinds that the language lets the user draw.

use std::cell::Cell;

use diagrammar_app::{Pointer, Tool};
use diagrammar_core::Kind;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, MouseEvent, PointerEvent};

use super::controls::{hand_back, icon};
use super::pictures;
use super::piece::{IntoPiece, Piece, live_list};
use crate::page::commands::{Command, HAND, SELECT};
use crate::page::state::{edit, read};
use crate::page::ui::{capital, ui};
use crate::page::{canvas, dom, keyboard, pointer};

thread_local! {
    /// Whether a kind is being dragged out of the palette.
    static DRAGGING: Cell<bool> = const { Cell::new(false) };
}

fn pressed(tool: Tool) -> impl Fn() -> String {
    move || ui().glance.with(|glance| glance.tool == tool).to_string()
}

fn tool_button(command: Command, tool: Tool) -> Piece {
    let click = move |event| {
        hand_back(&event);
        (command.run)();
    };
    view! {
        <button class="square" title=format!("{} ({})", command.title, command.keys) aria-label=command.title aria-pressed=pressed(tool) on:click=click>
            {icon(command.icon)}
        </button>
    }
    .piece()
}

fn is_over_canvas(event: &PointerEvent) -> bool {
    let under = document().element_from_point(event.client_x() as f32, event.client_y() as f32);
    under.is_some_and(|element| element.closest("#stage").ok().flatten().is_some())
}

fn kind_button(index: usize, kind: &Kind) -> Piece {
    let (name, is_edge) = (StoredValue::new(kind.name.clone()), kind.role.is_edge());
    let take_up = move |event: PointerEvent| {
        if let Some(button) = event.current_target().filter(|_| event.button() == 0) {
            let _ = button.unchecked_into::<Element>().set_pointer_capture(event.pointer_id());
            DRAGGING.set(!is_edge);
            edit(|editor| editor.set_tool(Tool::Draw(name.get_value())));
        }
    };
    let carry = |event: PointerEvent| {
        if DRAGGING.get() && is_over_canvas(&event) {
            edit(|editor| {
                editor.pointer_move(Pointer { touch: false, ..pointer::pointer(&event) })
            });
        }
    };
    let put_down = move |event: PointerEvent| {
        if DRAGGING.replace(false) && is_over_canvas(&event) {
            edit(|editor| {
                editor.place(&name.get_value(), editor.camera.to_canvas(dom::place(&event)))
            });
        }
        canvas::focus();
    };
    let cancel = |_| {
        DRAGGING.set(false);
        edit(|editor| editor.set_tool(Tool::Select));
    };
    let by_key = move |event: MouseEvent| {
        if event.detail() == 0 {
            keyboard::draw_without_pointer(&name.get_value());
        }
    };
    let tip = if is_edge {
        "Then drag from one node to another"
    } else {
        "Then click the canvas, or drag it there"
    };
    view! {
        <button class="entry" data-kind=kind.name.clone() title=tip aria-pressed=pressed(Tool::Draw(kind.name.clone()))
            on:pointerdown=take_up on:pointermove=carry on:pointerup=put_down on:pointercancel=cancel on:click=by_key>
            {pictures::of_kind(kind)}
            <span>{capital(&kind.title)}</span>
            <small aria-hidden="true">{(index < 9).then_some(index + 1)}</small>
        </button>
    }
    .piece()
}

pub(super) fn palette() -> Piece {
    let kinds = live_list(|| {
        ui().document.track();
        let kinds = read(|editor| editor.language().kinds().to_vec());
        kinds.iter().enumerate().map(|(index, kind)| kind_button(index, kind)).collect::<Vec<_>>()
    });
    view! {
        <nav class="card palette" aria-label="Palette">
            <div class="tools">{tool_button(SELECT, Tool::Select)} {tool_button(HAND, Tool::Hand)}</div>
            {kinds}
        </nav>
    }
    .piece()
}
