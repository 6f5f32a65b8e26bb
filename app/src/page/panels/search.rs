//! A list that narrows as the user types: commands, symbols or containers.

use leptos::prelude::*;
use web_sys::KeyboardEvent;

use super::controls::close_dialog;
use super::menu;
use super::piece::{IntoPiece, Piece, live_list};
use crate::page::ui::{Finder, Item};

pub(super) fn search(name: &'static str, find: Finder) -> Piece {
    let items = RwSignal::new(find(""));
    let active = RwSignal::new(0_usize);
    let choose = move |index: usize| {
        if let Some(action) =
            items.with_untracked(|items| items.get(index).map(|item| item.action.clone()))
        {
            close_dialog();
            action();
        }
    };
    let narrow = move |event| {
        items.set(find(&event_target_value(&event)));
        active.set(0);
    };
    let key_down = move |event: KeyboardEvent| {
        let count = items.with_untracked(Vec::len).max(1);
        let step = match event.key().as_str() {
            _ if event.is_composing() => return,
            "ArrowDown" => 1,
            "ArrowUp" => count - 1,
            "Enter" => {
                event.prevent_default();
                return choose(active.get_untracked());
            }
            _ => return,
        };
        event.prevent_default();
        active.update(|active| *active = (*active + step) % count);
        if let Some(row) =
            document().get_element_by_id(&format!("result-{}", active.get_untracked()))
        {
            row.scroll_into_view_with_bool(false);
        }
    };
    let row = move |(index, item): (usize, &Item)| {
        view! {
            <li class="entry" id=format!("result-{index}") role="option" aria-selected=move || (active.get() == index).to_string()
                on:pointermove=move |_| active.set(index) on:click=move |_| choose(index)>
                {menu::contents(item)}
            </li>
        }
        .piece()
    };
    let none = move || items.with(Vec::is_empty);
    view! {
        <input autofocus role="combobox" aria-expanded="true" aria-controls="results" aria-label=name placeholder=name dir="auto" spellcheck="false"
            aria-activedescendant=move || (!none()).then(|| format!("result-{}", active.get())) on:input=narrow on:keydown=key_down />
        <ul id="results" role="listbox" aria-label="Results">
            {live_list(move || items.with(|items| items.iter().enumerate().map(row).collect::<Vec<_>>()))}
        </ul>
        <p class="remark" hidden=move || !none()>"Nothing matches."</p>
    }
    .piece()
}
