//! The open menu.

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, KeyboardEvent};

use super::pictures;
use super::piece::{IntoPiece, Piece, live_list};
use crate::page::ui::{Item, Menu, ui};
use crate::page::{canvas, dom, menus};

/// The picture, the title and the hint of a row.
pub(super) fn contents(item: &Item) -> Piece {
    view! { {pictures::of(&item.picture)} <span>{item.title.clone()}</span> <small>{item.hint.clone()}</small> }.piece()
}

fn entry(item: &Item, ruled: bool) -> Piece {
    let action = item.action.clone();
    let choose = move |_| {
        ui().menu.set(None);
        canvas::focus();
        action();
        crate::page::state::edit(diagrammar_app::Editor::dismiss_offer);
    };
    let follow =
        |event: web_sys::PointerEvent| _ = dom::closest(&event, "button").inspect(dom::focus);
    view! {
        <button class="entry" class:ruled=ruled role="menuitem" tabindex="-1" on:click=choose on:pointermove=follow>{contents(item)}</button>
    }
    .piece()
}

fn key_down(event: KeyboardEvent) {
    let Some(menu) = event.current_target().map(JsCast::unchecked_into::<Element>) else { return };
    let here = dom::closest(&event, "button");
    let next = match event.key().as_str() {
        "ArrowDown" => {
            here.and_then(|here| here.next_element_sibling()).or(menu.first_element_child())
        }
        "ArrowUp" => {
            here.and_then(|here| here.previous_element_sibling()).or(menu.last_element_child())
        }
        "Home" => menu.first_element_child(),
        "End" => menu.last_element_child(),
        "Escape" | "Tab" => {
            menus::close();
            Some(dom::by_id("canvas"))
        }
        _ => return,
    };
    event.prevent_default();
    next.inspect(dom::focus);
}

fn open_menu(Menu { name, at, groups }: Menu) -> Piece {
    let holder = NodeRef::<leptos::html::Div>::new();
    holder.on_load(move |menu| {
        let stage = dom::by_id("stage");
        let fit = |at: f64, size: i32, room: i32| {
            format!("{}px", at.min(f64::from(room - size - 8)).max(8.0))
        };
        dom::style(&menu, "left", &fit(at.x, menu.offset_width(), stage.client_width()));
        dom::style(&menu, "top", &fit(at.y, menu.offset_height(), stage.client_height()));
        if let Some(first) = menu.first_element_child() {
            dom::set(&first, "tabindex", "0");
            dom::focus(&first);
        }
    });
    let entries = groups.iter().enumerate().flat_map(|(group, items)| {
        items.iter().enumerate().map(move |(row, item)| entry(item, group > 0 && row == 0))
    });
    view! {
        <div class="card menu" role="menu" aria-label=name node_ref=holder on:keydown=key_down on:contextmenu=|event| event.prevent_default()>
            {entries.collect::<Vec<Piece>>()}
        </div>
    }
    .piece()
}

pub(super) fn menu() -> Piece {
    live_list(|| ui().menu.get().map(open_menu))
}
