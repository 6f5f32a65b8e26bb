//! The Samples panel: random diagrams that the language accepts, and one that disproves its
//! promise to be order-free.

use diagrammar_app::messages::showing::{Disproof, Sample, ShowDisproof, ShowSentence};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::stale::Stale;
use super::writing::Writing;
use crate::page::dock::picture::Picture;
use crate::page::dock::widgets::{Button, Failure, Prose};
use crate::page::dock::{Host, actions};
use crate::page::ui::counted;
use crate::page::worker::Worker;

const SHOWN: u32 = 6;

#[component]
pub(crate) fn Samples(host: Host) -> impl IntoView {
    let writing = Writing::in_panel(host);
    let (text, first) = (writing.good_text(host), RwSignal::new(1));
    let batch = move || {
        let (text, first) = (text.get()?, first.get());
        Some(view! { <Batch worker=host.worker text first /> })
    };
    view! {
        <Stale writing />
        <div class="toolbar">
            <span class="grow remark">"Random diagrams that the grammar accepts. If one looks wrong, a rule is missing."</span>
            <Button text="More" look="primary" action=move || first.update(|seed| *seed += SHOWN) />
        </div>
        <div class="scroll samples">{batch}</div>
    }
}

/// The samples from one seed on. They come one by one, until the batch is no longer shown.
#[component]
fn Batch(worker: Worker, text: String, first: u32) -> impl IntoView {
    let (samples, disproof) = (RwSignal::new(Vec::new()), RwSignal::new(None));
    let (failure, is_busy) = (RwSignal::new(None), RwSignal::new(true));
    spawn_local(async move {
        for seed in first..first + SHOWN {
            match worker.call(ShowSentence { text: text.clone(), seed }).await {
                _ if samples.is_disposed() => return,
                Ok(sample) => samples.write().push((seed, sample)),
                Err(cause) => {
                    failure.set(Some(cause));
                    break;
                }
            }
        }
        disproof.try_set(worker.call(ShowDisproof(text)).await.unwrap_or_default());
        is_busy.try_set(false);
    });
    let counterexample = |Disproof { message, sample }| {
        view! { <div class="disproof" role="alert">{tile("Counterexample".to_owned(), sample)} <Prose message /></div> }
    };
    let numbered = |(seed, sample)| tile(format!("Sample {seed}"), sample);
    view! {
        {move || disproof.get().map(counterexample)}
        <div class="tiles" aria-busy=move || is_busy.get().to_string()>
            {move || samples.get().into_iter().map(numbered).collect_view()}
        </div>
        <Failure cause=failure />
    }
}

fn tile(name: String, Sample { diagram, drawing, symbols }: Sample) -> impl IntoView {
    let caption =
        view! { <span><strong>{name.clone()}</strong> " · " {counted(symbols, "symbol")}</span> };
    view! {
        <button class="tile" title="Open it as a new diagram" on:click=move |_| actions::open_new(&name, diagram.file())>
            <Picture drawing />
            {caption}
        </button>
    }
}
