//! Opening: files, links, examples and languages.

use std::sync::{Arc, Mutex};

use diagrammar_app::Editor;
use diagrammar_app::messages::files::{Open, Opened, Tidy};
use diagrammar_app::messages::{Call, Snapshot};
use diagrammar_core::{Diagram, Edit, Error, Language, Symbol, limits};
use diagrammar_formats::{
    NamedLanguage, decode, from_link, language_of, open_own, switch_language,
};
use js_sys::Uint8Array;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Event, File};

use super::state::{self, edit, read};
use super::ui::{self, Dialog, Import, capital, put, ui};
use super::{browser, dom, examples, storage, worker};

/// Waits for the worker, and says so meanwhile.
pub(crate) async fn ask<C: Call>(doing: &'static str, call: C) -> Result<C::Reply, String> {
    ui().busy.set(Some(doing));
    let reply = worker::FILES.call(call).await;
    ui().busy.set(None);
    reply
}

pub(crate) fn own(text: &str) -> Result<(Language, Diagram), Error> {
    let diagram = Diagram::from_json(text)?;
    Ok((language_of(&diagram)?, diagram))
}

/// Opens a diagram beside those in this browser. The open one is never overwritten.
async fn open_new(
    name: String,
    language: Language,
    diagram: Diagram,
    import: Option<Import>,
) -> Result<(), String> {
    let editor = Editor::new(language, diagram).map_err(|error| error.to_string())?;
    let editor = Mutex::new(Some(editor));
    let next = move || {
        if let Some(editor) = editor.lock().ok().and_then(|mut editor| editor.take()) {
            storage::begin(&name, editor);
            put(ui().import, import.clone());
        }
    };
    storage::leave_for(next).await;
    Ok(())
}

pub(crate) async fn open_bytes(name: String, bytes: Vec<u8>) -> Result<(), String> {
    match open_own(&bytes).map_err(|error| error.to_string())? {
        Some(opened) if opened.notes.is_empty() && is_placed(&opened.diagram) => {
            open_new(name, opened.language, opened.diagram, None).await
        }
        _ => import(name, bytes.into(), None, None).await,
    }
}

pub(crate) fn is_placed(diagram: &Diagram) -> bool {
    diagram.nodes().all(|node| node.position.is_some())
}

async fn import(
    name: String,
    bytes: Arc<[u8]>,
    language: Option<String>,
    page: Option<usize>,
) -> Result<(), String> {
    let again = language.is_some() || page.is_some();
    let Opened { diagram, origin } =
        ask("Reading the file", Open { bytes: bytes.to_vec(), language, page }).await?;
    let (language, diagram) = diagram.open().map_err(|error| error.to_string())?;
    let silent = origin.is_ours && origin.notes.is_empty();
    let import = (!silent).then(|| Import {
        bytes,
        name: name.clone(),
        language: diagram.language().to_owned(),
        origin,
    });
    if !again {
        return open_new(name, language, diagram, import).await;
    }
    // Another reading of the same file takes the place of the first, as a step that undo takes back.
    edit(|editor| editor.replace(language, diagram).map(|()| editor.zoom_to_fit()))
        .map_err(|error| error.to_string())?;
    put(ui().import, import);
    Ok(())
}

/// Reads the last imported file again, in another language or at another page.
pub(crate) fn import_again(language: Option<String>, page: usize) {
    let Some(Import { bytes, name, origin, .. }) = ui().import.get_untracked() else { return };
    let page = Some(page).filter(|_| !origin.pages.is_empty());
    attempt("The file could not be opened that way.", import(name, bytes, language, page));
}

pub(crate) fn attempt(
    failure: impl Into<String>,
    work: impl Future<Output = Result<(), String>> + 'static,
) {
    let failure = failure.into();
    spawn_local(async move {
        if let Err(cause) = work.await {
            ui::complain(&failure, cause);
        }
    });
}

async fn bytes_of(file: &File) -> Result<Vec<u8>, String> {
    if file.size() > limits::FILE_BYTES as f64 {
        return Err(format!("The file is over the limit of {} MiB.", limits::FILE_BYTES >> 20));
    }
    let buffer = JsFuture::from(file.array_buffer()).await.map_err(|error| dom::message(&error))?;
    Ok(Uint8Array::new(&buffer).to_vec())
}

/// Opens a diagram, or a language if the name says that it is one.
pub(crate) fn open_file(file: File) {
    let name = file.name();
    if name
        .rsplit_once('.')
        .is_some_and(|(_, ending)| ["mg", "xpg"].contains(&&*ending.to_ascii_lowercase()))
    {
        return open_language(file, None);
    }
    let stem = name.rsplit_once('.').map_or(&*name, |(stem, _)| stem);
    let stem = stem.trim_end_matches(".diagram").trim_end_matches(".drawio").to_owned();
    attempt(format!("{name} could not be opened."), async move {
        open_bytes(stem, bytes_of(&file).await?).await
    });
}

/// Unless told, a new version of the open diagram's language applies to it, and any other
/// language starts a new diagram.
fn open_language(file: File, fresh: Option<bool>) {
    attempt(format!("The language in {} could not be read.", file.name()), async move {
        let text = decode(&bytes_of(&file).await?);
        let language =
            text.and_then(|text| NamedLanguage::own(&text)).map_err(|error| error.to_string())?;
        let fresh = fresh.unwrap_or_else(|| {
            read(|editor| editor.language().name() != language.language().name())
        });
        use_language(&language, fresh);
        Ok(())
    });
}

pub(crate) fn pick_diagram() {
    browser::pick_file(open_file);
}

pub(crate) fn pick_language(fresh: bool) {
    browser::pick_file(move |file| open_language(file, Some(fresh)));
}

/// Starts a diagram in a language, or moves the open one to it.
pub(crate) fn use_language(language: &NamedLanguage, fresh: bool) {
    let title = language.language().title().to_owned();
    if fresh {
        let opening = open_new(
            "Untitled".to_owned(),
            language.language().clone(),
            language.new_diagram(),
            None,
        );
        return attempt("No diagram could be started.", opening);
    }
    edit(Editor::finish_label);
    let switched = read(|editor| switch_language(editor.diagram(), editor.language(), language));
    let (language, losses) = (language.language().clone(), switched.losses.clone());
    let switch = move || match edit(|editor| {
        editor.replace(language.clone(), switched.diagram.clone())
    }) {
        Ok(()) if switched.changes.is_empty() => {}
        Ok(()) => {
            ui::announce("Some symbols have another kind now.", switched.changes.join("\n"), None)
        }
        Err(error) => ui::complain("The language was not changed.", error),
    };
    if losses.is_empty() {
        return switch();
    }
    let title = format!("{title} cannot hold all of this diagram");
    ui::open_dialog(Dialog::Confirm {
        title,
        lines: losses,
        verb: "Switch anyway",
        action: Arc::new(switch),
    });
}

async fn open_link() -> Option<Result<(), String>> {
    let location = window().location();
    let link = location.hash().ok().filter(|hash| hash.len() > 1)?;
    let name = "Shared diagram".to_owned();
    let opened = match from_link(&link).and_then(|diagram| Ok((language_of(&diagram)?, diagram))) {
        Ok((language, diagram)) if is_placed(&diagram) => {
            open_new(name, language, diagram, None).await
        }
        Ok((_, diagram)) => open_bytes(name, diagram.to_json().into_bytes()).await,
        Err(error) => Err(error.to_string()),
    };
    // Without its fragment, a reload goes on with this diagram and does not open the link again.
    let base = location.href().ok()?.split('#').next()?.to_owned();
    let _ = window().history().ok()?.replace_state_with_url(&JsValue::NULL, "", Some(&base));
    Some(opened)
}

/// Opens the link in the address, or else this tab's diagram, or else the first example.
pub(crate) async fn open_first() {
    let stored = storage::resume().await;
    let link = open_link().await;
    if !state::is_open() && !stored.is_some_and(|kept| storage::reopen(&kept)) {
        let example = examples::FIRST;
        let opened =
            own(example.text).and_then(|(language, diagram)| Editor::new(language, diagram));
        storage::begin(&capital(example.name), opened.expect("the first example opens"));
    }
    if let Some(Err(cause)) = link {
        ui::complain("The link could not be opened.", cause);
    }
}

/// Lays the diagram out, as one undo step.
pub(crate) fn tidy() {
    attempt("The diagram was not tidied.", async {
        let state = || (ui().document.get_untracked(), read(Editor::revision));
        let (before, diagram) = (state(), read(|editor| Snapshot::of(editor.diagram())));
        let tidied = ask("Tidying up", Tidy(diagram)).await?;
        let tidied = tidied.diagram().map_err(|error| error.to_string())?;
        if state() != before {
            return Err("It was changed in the meantime.".to_owned());
        }
        let symbols = tidied
            .nodes()
            .cloned()
            .map(Symbol::Node)
            .chain(tidied.edges().cloned().map(Symbol::Edge));
        let edits: Vec<Edit> = symbols.map(Edit::Put).collect();
        edit(|editor| {
            editor.apply(&edits);
            editor.zoom_to_fit();
        });
        Ok(())
    });
}

pub(crate) fn listen() {
    dom::on(&window(), "hashchange", |_: &Event| {
        attempt("The link could not be opened.", async { open_link().await.unwrap_or(Ok(())) });
    });
}

/// Starts an empty diagram in the open one's language.
pub(crate) fn begin_empty() {
    let mut empty = Diagram::default();
    let language = read(|editor| {
        empty.set_language(
            editor.diagram().language(),
            editor.diagram().definition().map(str::to_owned),
        );
        editor.language().clone()
    });
    match Editor::new(language, empty) {
        Ok(editor) => storage::begin("Untitled", editor),
        Err(error) => ui::complain("No diagram could be started.", error),
    }
}
