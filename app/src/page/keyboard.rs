//! Keys, sent on to commands and to the editor.

use std::cell::Cell;

use diagrammar_app::{Editor, Field, GRID, Tool};
use diagrammar_scene::kurbo::Vec2;
use leptos::prelude::*;
use web_sys::{Event, KeyboardEvent};

use super::state::{edit, read};
use super::ui::ui;
use super::{canvas, commands, dom, menus};

/// These reach the page as clipboard events, which need no permission.
const CLIPBOARD: [&str; 3] = ["Mod+C", "Mod+X", "Mod+V"];

/// These mean nothing to a text field, and the browser's own meaning would be a surprise.
const WHILE_TYPING: [&str; 4] = ["Mod+S", "Mod+O", "Mod+K", "Mod+F"];

thread_local! {
    static SPACE: Cell<bool> = const { Cell::new(false) };
}

pub(crate) fn is_space_held() -> bool {
    SPACE.get()
}

/// A key as the table of commands spells it.
fn chord(event: &KeyboardEvent) -> String {
    let (key, code) = (event.key(), event.code());
    // With Option, or in another script, a key's place says more than its character.
    let by_place = match code.as_str() {
        "BracketLeft" => Some("["),
        "BracketRight" => Some("]"),
        code => code.strip_prefix("Key").or(code.strip_prefix("Digit")),
    };
    let name = match key.as_str() {
        " " => "Space".to_owned(),
        key if !key.is_ascii() || key == "Dead" => by_place.unwrap_or(key).to_owned(),
        key if key.len() == 1 => key.to_ascii_uppercase(),
        key => key.to_owned(),
    };
    let held = [
        (event.ctrl_key() || event.meta_key(), "Mod+"),
        (event.alt_key(), "Alt+"),
        (event.shift_key(), "Shift+"),
    ];
    held.iter().filter(|(down, _)| *down).map(|(_, name)| *name).chain([name.as_str()]).collect()
}

fn arrow(event: &KeyboardEvent, direction: Vec2) {
    edit(|editor| {
        match (event.ctrl_key() || event.meta_key(), event.alt_key(), event.shift_key()) {
            (true, _, true) => editor.grow(direction * GRID),
            (true, ..) | (_, true, _) => editor.select_towards(direction),
            (.., true) => editor.nudge(direction * GRID),
            _ => editor.arrow(direction),
        }
    });
}

/// Handles a key that only the canvas takes. Returns whether it did.
fn on_canvas(event: &KeyboardEvent, chord: &str) -> bool {
    match event.key().as_str() {
        "ArrowLeft" => arrow(event, Vec2::new(-1.0, 0.0)),
        "ArrowRight" => arrow(event, Vec2::new(1.0, 0.0)),
        "ArrowUp" => arrow(event, Vec2::new(0.0, -1.0)),
        "ArrowDown" => arrow(event, Vec2::new(0.0, 1.0)),
        _ if chord == "Space" => SPACE.set(true),
        // With no prompt to take, Tab moves the focus on as usual.
        _ if chord == "Tab" => {
            return dom::closest(event, "#canvas").is_some() && edit(Editor::accept_chosen_prompt);
        }
        _ => return false,
    }
    true
}

fn key_down(event: &KeyboardEvent) {
    let in_dialog = ui().dialog.with_untracked(Option::is_some);
    if event.default_prevented() || event.is_composing() || in_dialog {
        return;
    }
    let (key, chord) = (event.key(), chord(event));
    if dom::closest(event, "input, textarea, select").is_some() {
        if !WHILE_TYPING.contains(&chord.as_str()) {
            return;
        }
        edit(Editor::finish_label);
    }
    let at_canvas = dom::closest(event, "button, a, summary, [role=menu]").is_none();
    let typed = dom::types_character(event) && key != " ";
    let selected = read(|editor| {
        editor.selection().only().is_some()
            && *editor.tool() == Tool::Select
            && !editor.is_dragging()
    });
    if at_canvas && selected && (typed || key == "Dead" && !event.alt_key() || key == "Process") {
        // The key's own character then lands in the label, in place of the old text.
        return edit(|editor| editor.edit_label(Field::Label));
    }
    let numbered =
        key.parse::<usize>().ok().filter(|_| typed).and_then(|number| number.checked_sub(1));
    let kind = numbered.and_then(|index| {
        read(|editor| editor.language().kinds().get(index).map(|kind| kind.name.clone()))
    });
    let command = commands::all().find(|command| command.keys.split(' ').any(|keys| keys == chord));
    let command =
        command.filter(|_| !CLIPBOARD.contains(&chord.as_str()) && (at_canvas || chord != "Enter"));
    if chord == "Escape" {
        edit(Editor::escape);
        canvas::focus();
    } else if let Some(kind) = kind {
        edit(|editor| editor.set_tool(Tool::Draw(kind)));
    } else if let (Tool::Draw(kind), "Enter", true) =
        (read(|editor| editor.tool().clone()), chord.as_str(), at_canvas)
    {
        draw_without_pointer(&kind);
    } else if let Some(command) = command {
        if command.applies_now() {
            menus::close();
            (command.run)();
        }
    } else if !(at_canvas && on_canvas(event, &chord)) {
        return;
    }
    event.prevent_default();
}

/// Places a node in free space, or asks where an edge from the selected node should go.
pub(crate) fn draw_without_pointer(kind: &str) {
    canvas::focus();
    if read(|editor| editor.language().kind(kind).is_some_and(|kind| !kind.role.is_edge())) {
        return edit(|editor| editor.place_nearby(kind));
    }
    edit(|editor| editor.set_tool(Tool::Draw(kind.to_owned())));
    if commands::CONNECT.applies_now() {
        edit(|editor| editor.set_tool(Tool::Select));
        menus::connect();
    }
}

pub(crate) fn listen() {
    dom::on(&window(), "keydown", key_down);
    dom::on(&window(), "keyup", |event: &KeyboardEvent| {
        SPACE.set(SPACE.get() && event.key() != " ")
    });
    dom::on(&window(), "blur", |_: &Event| SPACE.set(false));
}
