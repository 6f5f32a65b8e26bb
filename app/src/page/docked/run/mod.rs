//! The Run panel. It shows the runner that suits the diagram, or the errors that keep it from running.

mod automaton;
mod net;
mod runner;
mod statechart;

use automaton::Automaton;
use diagrammar_app::messages::running::{CheckRunnable, Runnable, Sort};
use leptos::prelude::*;
use net::Net;
use runner::Runner;
use statechart::Statechart;

use crate::page::dock::Host;
use crate::page::dock::reactive::Keyed;
use crate::page::dock::widgets::{Empty, Failure, NotGreen};
use crate::page::ui::put;

const NONE: &str = "This diagram cannot be run.\n\nAn automaton, a statechart or a Petri net can.";

#[component]
pub(super) fn Run(host: Host) -> impl IntoView {
    let runnable = RwSignal::new(None::<Runnable>);
    // The run outlasts edits, even those that leave errors for a while.
    let run = RwSignal::new(None::<(String, Sort)>);
    let diagram = RwSignal::new(host.subject.get_untracked().diagram);
    let take = move |reply: Runnable| {
        if let Some(sort) = reply.sort.filter(|_| reply.errors.is_empty()) {
            let subject = host.subject.get_untracked();
            put(run, Some((subject.id, sort)));
            diagram.set(subject.diagram);
        }
        runnable.set(Some(reply));
    };
    let failure = host.ask(move || Some(CheckRunnable(host.subject.get().diagram)), take).failure;
    let is_running = move || {
        let is_green = |it: &Runnable| it.sort.is_some() && it.errors.is_empty();
        failure.read().is_none() && runnable.read().as_ref().is_some_and(is_green)
    };
    let runner = Runner { host: host.within(is_running), diagram, failure };
    let notice = move || match &*runnable.read() {
        _ if failure.read().is_some() => ().into_any(),
        None => view! { <Empty text="Loading…" /> }.into_any(),
        Some(Runnable { sort: None, .. }) => view! { <Empty text=NONE /> }.into_any(),
        Some(Runnable { errors, .. }) if errors.is_empty() => ().into_any(),
        Some(Runnable { errors, .. }) => {
            view! { <NotGreen errors=errors.clone() verb="run" /> }.into_any()
        }
    };
    let keys = Signal::derive(move || {
        run.read().iter().map(|(id, sort)| format!("{id} {}", *sort as u8)).collect()
    });
    let controls = Callback::new(move |_| match run.get_untracked().map(|(_, sort)| sort) {
        Some(Sort::Automaton) => view! { <Automaton runner /> }.into_any(),
        Some(Sort::Statechart) => view! { <Statechart runner /> }.into_any(),
        Some(Sort::Net) => view! { <Net runner /> }.into_any(),
        None => ().into_any(),
    });
    view! {
        <Failure cause=failure />
        {notice}
        <div class="runner" hidden=move || !is_running()>
            <Keyed keys item=controls />
        </div>
    }
}
