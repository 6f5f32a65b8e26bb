//! The open dialog. The browser's own modal keeps the focus inside it.

use icondata_lu::LuX;
use leptos::prelude::*;
use web_sys::HtmlTextAreaElement;

use super::controls::{close_dialog, icon_button, text_button};
use super::piece::{IntoPiece, Piece, live_list};
use super::{languages, library, search, shortcuts};
use crate::page::dom;
use crate::page::ui::{Action, Dialog, ui};

fn confirm(lines: Vec<String>, verb: &'static str, action: Action) -> Piece {
    let go_on = move || {
        close_dialog();
        action();
    };
    view! {
        {lines.into_iter().map(|line| view! { <p>{line}</p> }).collect_view()}
        <footer>{text_button("Cancel", "outlined", close_dialog)} {text_button(verb, "primary", go_on)}</footer>
    }
    .piece()
}

fn link(link: String) -> Piece {
    let select = |event: web_sys::FocusEvent| event_target::<HtmlTextAreaElement>(&event).select();
    view! {
        <p>"The browser did not let the page copy the link. Copy it from here."</p>
        <textarea readonly autofocus rows="4" aria-label="Share link" prop:value=link
            on:focus=select></textarea>
    }
    .piece()
}

fn open_dialog(dialog: Dialog) -> Piece {
    let (class, title, body) = match dialog {
        Dialog::Search(name, find) => ("search", name.to_owned(), search::search(name, find)),
        Dialog::Languages { fresh: true } => {
            ("wide", "New diagram".to_owned(), languages::languages(true))
        }
        Dialog::Languages { fresh: false } => {
            ("wide", "Language of this diagram".to_owned(), languages::languages(false))
        }
        Dialog::Gallery => ("wide", "Examples".to_owned(), languages::gallery()),
        Dialog::Library => ("", "My diagrams".to_owned(), library::library()),
        Dialog::Shortcuts => ("wide", "Keyboard shortcuts".to_owned(), shortcuts::shortcuts()),
        Dialog::Link(text) => ("", "Share link".to_owned(), link(text)),
        Dialog::Confirm { title, lines, verb, action } => ("", title, confirm(lines, verb, action)),
    };
    let holder = NodeRef::<leptos::html::Dialog>::new();
    holder.on_load(|dialog| _ = dialog.show_modal());
    // The dialog's own box is all covered, so a press on it is a press on the backdrop.
    let outside = |event: web_sys::MouseEvent| {
        if dom::closest(&event, ".sheet").is_none() {
            close_dialog();
        }
    };
    let cancel = |event: web_sys::Event| {
        event.prevent_default();
        close_dialog();
    };
    view! {
        <dialog id="dialog" class=class aria-labelledby="dialog-title" node_ref=holder on:cancel=cancel on:mousedown=outside>
            <div class="sheet">
                <header><h2 id="dialog-title">{title}</h2> {icon_button("Close", LuX, |_| close_dialog())}</header>
                <div class="body">{body}</div>
            </div>
        </dialog>
    }
    .piece()
}

pub(super) fn dialog() -> Piece {
    live_list(|| ui().dialog.get().map(open_dialog))
}
