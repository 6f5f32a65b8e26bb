//! What a new language can start from: a template, a shipped language, or one of the user's own.

use diagrammar_app::messages::editing::{ListStarts, Start};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::page::dock::{Host, actions};
use crate::page::storage;

/// How many of the latest diagrams are looked through for languages.
const MOST_DIAGRAMS: usize = 100;

type Found = RwSignal<Result<Vec<Start>, String>>;

/// The languages that stored diagrams carry, the latest first. Without storage there are none.
async fn own(host: Host, open_file: String) -> Vec<Start> {
    let mut found: Vec<Start> = Vec::new();
    let entries = storage::list().await.unwrap_or_default();
    for entry in entries.into_iter().filter(|entry| !entry.deleted).take(MOST_DIAGRAMS) {
        let file = match entry.id == storage::open_id() {
            true => Some(open_file.clone()),
            false => storage::load(&entry.id).await.ok().map(|version| version.text),
        };
        let Some(file) = file.filter(|file| file.contains("\"definition\"")) else { continue };
        // A diagram that does not open has no language to offer.
        for start in host.worker.call(ListStarts::CarriedBy(file)).await.unwrap_or_default() {
            if found.iter().all(|known| known.diagram != start.diagram) {
                found.push(Start { description: format!("As in \"{}\"", entry.name), ..start });
            }
        }
    }
    found
}

/// Each choice opens a new diagram, so nothing is overwritten.
#[component]
pub(super) fn Starts(host: Host, #[prop(into)] chosen: Callback<()>) -> impl IntoView {
    let [templates, yours, shipped]: [Found; 3] = [(); 3].map(|()| RwSignal::new(Ok(Vec::new())));
    spawn_local(async move {
        templates.try_set(host.worker.call(ListStarts::Templates).await);
        shipped.try_set(host.worker.call(ListStarts::Shipped).await);
    });
    let open_file = host.subject.read_untracked().diagram.file().to_owned();
    spawn_local(async move { _ = yours.try_set(Ok(own(host, open_file).await)) });
    view! {
        <div class="scroll starts">
            <p class="remark">"Each starts a new diagram, with a copy of the language that is yours to change."</p>
            <Group title="Templates" found=templates chosen />
            <Group title="Your languages" found=yours chosen />
            <Group title="Shipped languages" found=shipped chosen />
        </div>
    }
}

#[component]
fn Group(title: &'static str, found: Found, chosen: Callback<()>) -> impl IntoView {
    let tile = move |Start { name, title, description, diagram }| {
        let choose = move |_| {
            actions::open_new("Untitled", diagram.file());
            chosen.run(());
        };
        view! {
            <button class="tile" data-start=name on:click=choose>
                <strong>{title}</strong> <span>{description}</span>
            </button>
        }
    };
    let contents = move || {
        match found.get() {
        Ok(starts) if starts.is_empty() => ().into_any(),
        Ok(starts) => {
            view! { <h2>{title}</h2> <div class="tiles">{starts.into_iter().map(tile).collect_view()}</div> }
                .into_any()
        }
        Err(cause) => {
            view! { <p class="error">{format!("{title} could not be listed. {cause}")}</p> }.into_any()
        }
    }
    };
    view! { <section>{contents}</section> }
}
