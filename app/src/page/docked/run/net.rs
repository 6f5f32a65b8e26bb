//! Fires a Petri net's transitions, and shows its tokens.

use diagrammar_app::messages::running::{Fire, Marked, Named};
use leptos::prelude::*;

use super::runner::{Runner, ids};
use crate::page::dock::widgets::Button;

const MOST_LISTED: usize = 200;

#[component]
pub(super) fn Net(runner: Runner) -> impl IntoView {
    let (history, marked) = (RwSignal::new(Vec::new()), RwSignal::new(None::<Marked>));
    let call = move |diagram| Fire { diagram, transitions: history.get() };
    runner.play(call, move |reply| {
        *history.write_untracked() = ids(&reply.fired);
        marked.set(Some(reply));
    });
    let fire = move |id: String| history.write().push(id);
    mark(runner, marked);
    runner.host.on_press(move |id| {
        let marked = marked.read_untracked();
        let is_enabled = marked.iter().flat_map(|it| &it.enabled).any(|it| it.id == id);
        is_enabled.then(|| fire(id)).is_some()
    });

    let fired = move || marked.read().as_ref().map_or(0, |it| it.fired.len());
    let at_start = Signal::derive(move || fired() == 0);
    let choices = move || {
        let choice = |Named { id, name }| {
            view! { <Button text=name look="primary" action=move || fire(id.clone()) /> }
        };
        let marked = marked.read();
        marked
            .iter()
            .flat_map(|it| &it.enabled)
            .take(MOST_LISTED)
            .cloned()
            .map(choice)
            .collect_view()
    };
    let log = move || {
        let marked = marked.read();
        let latest = marked.iter().flat_map(|it| &it.fired).rev().take(MOST_LISTED);
        latest.map(|it| view! { <li>{it.name.clone()}</li> }).collect_view()
    };
    view! {
        <div class="toolbar">
            <span class="grow remark">{move || format!("{} fired", fired())}</span>
            <Button text="Reset" disabled=at_start action=move || history.set(Vec::new()) />
            <Button text="Back" disabled=at_start action=move || history.update(|it| _ = it.pop()) />
        </div>
        <div class="scroll stack">
            <p role="status">{move || marked.read().as_ref().map(tokens)}</p>
            <div class="stack">{move || marked.read().as_ref().map(heading)}</div>
            <div class="choices">{choices}</div>
            <h2 id="fired" hidden=move || at_start.get()>"Fired, the latest first"</h2>
            <ol class="log" reversed tabindex="0" aria-labelledby="fired">{log}</ol>
        </div>
    }
}

fn mark(Runner { host, .. }: Runner, marked: RwSignal<Option<Marked>>) {
    let places = move || marked.read().as_ref().map(|it| it.places.clone()).unwrap_or_default();
    host.mark("ready", move || ids(marked.read().iter().flat_map(|it| &it.enabled)));
    host.mark("counted", move || ids(places().iter().map(|(place, _)| place)));
    host.mark("bare", move || ids(places().iter().filter(|it| it.1 == 0).map(|(place, _)| place)));
    host.badge(move || {
        places().into_iter().map(|(it, count)| (it.id, count.to_string())).collect()
    });
}

fn tokens(marked: &Marked) -> impl IntoView + use<> {
    let held = marked.places.iter().filter(|(_, count)| *count > 0).take(MOST_LISTED);
    let held: Vec<String> = held.map(|(place, count)| format!("{} {count}", place.name)).collect();
    view! { <b>"Tokens: "</b> {if held.is_empty() { "none".to_owned() } else { held.join(", ") }} }
}

fn heading(marked: &Marked) -> AnyView {
    if marked.enabled.is_empty() {
        return view! { <p class="verdict rejected">"No transition is enabled."</p> }.into_any();
    }
    view! {
        <h2>"Fire a transition"</h2>
        <p class="remark">"Those that can fire glow in the diagram. Click one there or here."</p>
    }
    .into_any()
}
