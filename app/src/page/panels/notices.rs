//! What the page has to say: notices, a failing store, work under way, and notes on an import.

use diagrammar_languages::LANGUAGES;
use icondata_lu::LuX;
use leptos::prelude::*;

use super::controls::{icon_button, text_button};
use super::piece::{IntoPiece, Piece, live_list};
use crate::page::ui::{self, Import, Notice, Saving, ui};
use crate::page::{canvas, files, storage, worker};

fn card(error: bool, title: String, detail: String, buttons: Vec<Piece>) -> Piece {
    // Several lines of an error are a listing of source, with carets that must line up.
    let listing = error && detail.contains('\n');
    view! {
        <div class="card notice" class:error=error role=if error { "alert" } else { "status" }>
            <div><strong>{title}</strong> <p class:listing=listing tabindex=listing.then_some(0)>{detail}</p></div>
            {buttons}
        </div>
    }
    .piece()
}

fn notice(Notice { id, title, detail, error, button }: Notice) -> Piece {
    let button = button.map(|(text, action)| {
        text_button(text, "primary", move || {
            ui::dismiss(id);
            action();
        })
    });
    let close = icon_button("Dismiss", LuX, move |_| {
        ui::dismiss(id);
        canvas::focus();
    });
    card(error, title, detail, button.into_iter().chain([close]).collect())
}

pub(super) fn notices() -> Piece {
    let failure =
        Memo::new(
            |_| if let Saving::Failed(cause) = ui().saving.get() { Some(cause) } else { None },
        );
    let failing = move || {
        let download = || vec![text_button("Download", "primary", storage::download)];
        failure.get().map(|cause| {
            card(true, "Your changes are not being saved.".to_owned(), cause, download())
        })
    };
    let busy = || {
        let stop =
            || vec![text_button("Stop", "outlined", || worker::FILES.stop("You stopped it."))];
        ui().busy.get().map(|doing| view! { <div class="slow">{card(false, format!("{doing}…"), String::new(), stop())}</div> }.piece())
    };
    view! {
        <section class="notices" aria-label="Notices">
            {live_list(failing)} {live_list(busy)} {live_list(|| ui().notices.get().into_iter().map(notice))}
        </section>
    }
    .piece()
}

fn choice(
    name: &'static str,
    options: Vec<String>,
    chosen: Option<usize>,
    choose: impl Fn(usize) + 'static,
) -> Piece {
    let options = options.into_iter().enumerate().map(|(index, text)| view! { <option value=index selected=Some(index) == chosen>{text}</option> });
    let change: Box<dyn Fn(web_sys::Event)> =
        Box::new(move |event| event_target_value(&event).parse().into_iter().for_each(&choose));
    view! { <label>{name} <select on:change=change>{options.collect_view()}</select></label> }
        .piece()
}

fn import_card(Import { language, origin, .. }: Import) -> Piece {
    let page = origin.page;
    let pages =
        origin.pages.into_iter().enumerate().map(|(index, name)| {
            if name.is_empty() { format!("Page {}", index + 1) } else { name }
        });
    let pages: Vec<String> = pages.collect();
    let pages = (pages.len() > 1)
        .then(|| choice("Page", pages, Some(page), |page| files::import_again(None, page)));
    let names = LANGUAGES.iter().map(|file| file.name.to_owned()).collect();
    let languages = LANGUAGES.iter().position(|file| file.name == language).map(|chosen| {
        choice("Language", names, Some(chosen), move |index| {
            files::import_again(Some(LANGUAGES[index].name.to_owned()), page)
        })
    });
    view! {
        <section class="card import" aria-label="Notes on the import">
            <header>
                <h2>{format!("Opened from {}", origin.format)}</h2>
                {icon_button("Close the notes", LuX, |_| {
                    ui().import.set(None);
                    canvas::focus();
                })}
            </header>
            {languages} {pages}
            <ul tabindex="0" aria-label="Notes" hidden=origin.notes.is_empty()>{origin.notes.iter().map(|note| view! { <li>{note.clone()}</li> }).collect_view()}</ul>
        </section>
    }
    .piece()
}

pub(super) fn import() -> Piece {
    live_list(|| ui().import.get().map(import_card))
}
