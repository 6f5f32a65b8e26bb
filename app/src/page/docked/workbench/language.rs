//! The Language panel: the text, what is wrong with it, and whether it is in force.

use diagrammar_app::messages::editing::{Change, ListStarts};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::SubmitEvent;

use super::code::Code;
use super::standing::Footer;
use super::starts::Starts;
use super::writing::{WORKER, Writing};
use crate::page::dock::Host;
use crate::page::dock::focus::after_render;
use crate::page::dock::reactive::effect;
use crate::page::dock::widgets::{Button, Prose};
use crate::page::{browser, dom, files};

#[component]
pub(crate) fn Language(host: Host) -> impl IntoView {
    let writing = Writing::in_panel(host);
    let (is_choosing, is_ready) = (RwSignal::new(false), RwSignal::new(false));
    let renaming = RwSignal::new(None);
    let text_host = host.within(move || !is_choosing.get());
    effect(move || {
        if writing.wanted.read().is_some() {
            is_choosing.set(false);
        }
    });
    view! {
        <div class="toolbar">
            <button type="button" class="outlined" aria-pressed=move || is_choosing.get().to_string()
                on:click=move |_| is_choosing.update(|it| *it ^= true)>
                "Start from…"
            </button>
            <Button text="Download" action=move || download(writing) />
            <span class="grow remark keys"><kbd>"Ctrl+Space"</kbd> " completes"</span>
        </div>
        <Renamer writing renaming />
        {move || is_choosing.get().then(|| view! { <Starts host chosen=move || is_choosing.set(false) /> })}
        <Code host=text_host writing is_ready rename=Callback::new(move |it| renaming.set(Some(it))) />
        <Footer host=text_host writing is_ready />
    }
}

fn download(writing: Writing) {
    let (text, good) = writing.draft.with_untracked(|it| (it.text.clone(), it.good.clone()));
    files::attempt("The language was not downloaded.", async move {
        let starts = WORKER.call(ListStarts::Written(good)).await?;
        let name = starts.first().and_then(|it| it.name.rsplit('/').next()).unwrap_or("language");
        let first_word =
            |line| str::trim_start(line).split(|it: char| !it.is_alphanumeric()).next();
        let mut openings = text.lines().filter_map(first_word);
        let is_xpg =
            openings.any(|word| ["StartSymbol", "nonTerminals", "movements"].contains(&word));
        browser::download(
            &format!("{name}.{}", if is_xpg { "xpg" } else { "mg" }),
            "text/plain",
            &text,
        );
        Ok(())
    });
}

/// Asks for a new name for the word at an offset.
#[component]
fn Renamer(writing: Writing, renaming: RwSignal<Option<(usize, String)>>) -> impl IntoView {
    let (field, refusal) = (NodeRef::<leptos::html::Input>::new(), RwSignal::new(None));
    effect(move || {
        let (Some((_, word)), Some(field)) = (renaming.get(), field.get()) else { return };
        refusal.set(None);
        field.set_value(&word);
        after_render(move || {
            dom::focus(&field);
            field.select();
        });
    });
    let close = move || {
        if let Some((offset, _)) = renaming.write().take() {
            writing.wanted.set(Some([offset; 2]));
        }
    };
    let submit = move |event: SubmitEvent| {
        event.prevent_default();
        let Some(((offset, _), field)) = renaming.get_untracked().zip(field.get_untracked()) else {
            return;
        };
        spawn_local(async move {
            match writing.rewrite(Change::Rename { offset, name: field.value() }).await {
                Ok(()) => close(),
                Err(cause) => refusal.set(Some(cause)),
            }
        });
    };
    view! {
        <form class="toolbar" hidden=move || renaming.read().is_none() on:submit=submit>
            <input class="grow" aria-label="New name" spellcheck="false" node_ref=field />
            <button class="primary">"Rename"</button>
            <Button text="Cancel" action=close />
            <span class="error" role="alert">{move || refusal.get().map(|message| view! { <Prose message /> })}</span>
        </form>
    }
}
