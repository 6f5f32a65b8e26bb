//! Mouse, pen, touch and wheel events, sent on to the editor.

use diagrammar_app::{Button, Editor, Pointer};
use diagrammar_scene::kurbo::Vec2;
use leptos::prelude::window;
use web_sys::{Event, PointerEvent, WheelEvent};

use super::dom::{self, place};
use super::state::edit;
use super::{canvas, commands, keyboard, menus};

pub(crate) fn pointer(event: &PointerEvent) -> Pointer {
    Pointer {
        id: event.pointer_id(),
        at: place(event),
        button: if event.button() == 1 || keyboard::is_space_held() {
            Button::Pan
        } else {
            Button::Primary
        },
        touch: event.pointer_type() == "touch",
        shift: event.shift_key(),
        alt: event.alt_key(),
        command: event.ctrl_key() || event.meta_key(),
        time: event.time_stamp(),
    }
}

pub(crate) fn wheel(event: &WheelEvent) {
    let zooming = event.ctrl_key() || event.meta_key();
    // Over a panel the wheel scrolls the panel, but a pinch must never zoom the whole page.
    if !zooming && dom::closest(event, "#stage").is_none() {
        return;
    }
    event.prevent_default();
    let unit = [1.0, 18.0, 400.0].get(event.delta_mode() as usize).copied().unwrap_or(1.0);
    let by = Vec2::new(event.delta_x(), event.delta_y()) * unit;
    let by = if event.shift_key() && by.x == 0.0 && !zooming { Vec2::new(by.y, 0.0) } else { by };
    edit(|editor| editor.wheel(place(event), by, zooming));
}

pub(crate) fn listen_to_drags() {
    let canvas = dom::by_id("canvas");
    dom::on(&canvas, "pointerdown", |event: &PointerEvent| {
        if event.button() < 2 {
            let _ = dom::by_id("canvas").set_pointer_capture(event.pointer_id());
            edit(|editor| editor.pointer_down(pointer(event)));
            canvas::focus();
        }
    });
    dom::on(&canvas, "pointermove", |event: &PointerEvent| {
        edit(|editor| editor.pointer_move(pointer(event)))
    });
    dom::on(&canvas, "pointerup", |event: &PointerEvent| {
        edit(|editor| editor.pointer_up(pointer(event)))
    });
    dom::on(&canvas, "pointercancel", |_: &Event| edit(Editor::pointer_cancel));
    dom::on(&canvas, "pointerleave", |_: &Event| edit(Editor::pointer_leave));
    // A quick drag would become a fling, which swallows the next tap. And the mouse events that
    // follow a tap would take the focus from the label that it opened.
    for name in ["touchmove", "touchend"] {
        dom::on(&canvas, name, |event: &Event| {
            if event.cancelable() {
                event.prevent_default();
            }
        });
    }
}

pub(crate) fn listen() {
    listen_to_drags();
    dom::on(&dom::by_id("canvas"), "contextmenu", |event: &PointerEvent| {
        event.prevent_default();
        if event.button() < 0 && event.pointer_type() != "touch" {
            return commands::lists::at_selection();
        }
        if edit(|editor| editor.point_at(place(event), event.pointer_type() == "touch")) {
            commands::lists::context(place(event));
        }
    });
    dom::on(&window(), "wheel", wheel);
    dom::on(&window(), "pointerdown", |event: &Event| {
        if dom::closest(event, "[role=menu]").is_none() {
            menus::close();
        }
    });
}
