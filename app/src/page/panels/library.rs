//! The diagrams that this browser holds.

use icondata_lu::{LuArchiveRestore, LuTrash2};
use leptos::prelude::*;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::spawn_local;

use super::controls::{close_dialog, icon_button, text_button};
use super::piece::{IntoPiece, Piece, live_list};
use crate::page::storage::{self, Entry};
use crate::page::ui::{self, Dialog, counted};
use crate::page::{commands, files};

type Listing = RwSignal<Option<Result<Vec<Entry>, String>>>;

async fn reload(listing: Listing) {
    storage::save().await;
    listing.try_set(Some(storage::list().await));
}

fn set_deleted(id: String, deleted: bool, listing: Listing) {
    files::attempt("The list of diagrams was not changed.", async move {
        storage::save().await;
        storage::set_deleted(&id, deleted).await?;
        if deleted && id == storage::open_id() {
            let others = storage::list().await?;
            match others.into_iter().find(|entry| !entry.deleted) {
                Some(next) => storage::open(next.id).await,
                None => files::begin_empty(),
            }
        }
        reload(listing).await;
        Ok(())
    });
}

fn erase(entry: &Entry) {
    let id = entry.id.clone();
    let action = move || {
        let id = id.clone();
        files::attempt("The diagram was not erased.", async move {
            storage::erase(&id).await?;
            ui::open_dialog(Dialog::Library);
            Ok(())
        });
    };
    ui::open_dialog(Dialog::Confirm {
        title: format!("Erase \"{}\" for good?", entry.name),
        lines: vec!["This frees its storage, and cannot be undone.".to_owned()],
        verb: "Erase",
        action: std::sync::Arc::new(action),
    });
}

fn row(entry: Entry, listing: Listing) -> Piece {
    let when = js_sys::Date::new(&(entry.updated as f64).into())
        .to_locale_string("default", &JsValue::UNDEFINED);
    let is_on_disk = storage::is_on_disk(&entry.id);
    let last = if is_on_disk { "the file on disk".to_owned() } else { when.into() };
    let facts = format!("{} · {} · {last}", entry.language, counted(entry.symbols, "symbol"));
    let (id, deleted, name) = (entry.id.clone(), entry.deleted, entry.name.clone());
    let (verb, picture) =
        if deleted { ("Restore", LuArchiveRestore) } else { ("Delete", LuTrash2) };
    let toggle = move |_| set_deleted(id.clone(), !deleted, listing);
    let toggle = (!is_on_disk).then(|| icon_button(format!("{verb} {name}"), picture, toggle));
    let (id, current) = (entry.id.clone(), entry.id == storage::open_id());
    let open = move |_| {
        close_dialog();
        spawn_local(storage::open(id.clone()));
    };
    let erase = deleted
        .then(|| icon_button(format!("Erase {name} for good"), LuTrash2, move |_| erase(&entry)));
    view! {
        <li>
            <button class="tile" aria-current=current.to_string() disabled=deleted on:click=open>
                <strong dir="auto">{name}</strong> <span>{facts}</span>
            </button>
            {toggle} {erase}
        </li>
    }
    .piece()
}

pub(super) fn library() -> Piece {
    let listing: Listing = RwSignal::new(None);
    spawn_local(reload(listing));
    let list = |deleted: bool| {
        live_list(move || {
            let entries = listing.get().and_then(Result::ok).unwrap_or_default().into_iter();
            entries
                .filter(move |entry| entry.deleted == deleted)
                .map(move |entry| row(entry, listing))
        })
    };
    let none_deleted = move || {
        !listing.get().and_then(Result::ok).is_some_and(|all| all.iter().any(|entry| entry.deleted))
    };
    view! {
        <p class="remark">{move || listing.get().and_then(Result::err).unwrap_or("Saved in this browser as you draw. Nothing leaves it.".to_owned())}</p>
        <ul class="library" aria-label="Diagrams">{list(false)}</ul>
        <h3 hidden=none_deleted>"Deleted"</h3>
        <ul class="library" aria-label="Deleted diagrams">{list(true)}</ul>
        <footer>{text_button(commands::NEW.title, "primary", commands::NEW.run)}</footer>
    }
    .piece()
}
