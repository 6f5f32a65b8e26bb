//! Sends events to a statechart, and asks the user about each guard that matters.

use diagrammar_app::messages::running::{Charted, Handled, Question, SendEvents, Sent};
use leptos::prelude::*;
use web_sys::KeyboardEvent;

use super::runner::{Runner, ids, names};
use crate::page::dock::widgets::Button;

const MOST_LOGGED: usize = 200;

/// Whether the chart has started, and can take an event.
fn is_waiting(chart: &Charted) -> bool {
    !chart.log.is_empty() && chart.question.is_none() && chart.halt.is_none() && !chart.finished
}

#[component]
pub(super) fn Statechart(runner: Runner) -> impl IntoView {
    let fresh = || vec![Sent::default()];
    let (history, chart) = (RwSignal::new(fresh()), RwSignal::new(Charted::default()));
    let call = move |diagram| SendEvents { diagram, sent: history.get() };
    runner.play(call, move |reply| {
        // An event that has met a question or a halt is the last.
        history.write_untracked().truncate(reply.log.len() + 1);
        chart.set(reply);
    });
    runner.host.mark("around", move || chart.read().around.clone());
    runner.host.mark("active", move || {
        let chart = chart.read();
        let inner = chart.active.iter().filter(|it| !chart.around.contains(&it.id));
        [ids(inner), chart.edges.clone()].concat()
    });

    let send = move |event| history.write().push(Sent { event: Some(event), answers: Vec::new() });
    let answer = move |question: &Question, holds: bool| {
        if let Some(Sent { answers, .. }) = history.write().last_mut() {
            answers.truncate(question.answered);
            answers.push((question.guard.clone(), holds));
        }
    };
    let back = move || {
        history.update(|sent| if sent.len() > 1 { _ = sent.pop() } else { *sent = fresh() });
    };
    let is_stopped = Signal::derive(move || !chart.with(is_waiting));
    let at_start = Signal::derive(move || {
        chart.track();
        *history.read_untracked() == fresh()
    });
    let other = RwSignal::new(String::new());
    let send_other = move || {
        let event = std::mem::take(&mut *other.write()).trim().to_owned();
        if !event.is_empty() {
            send(event);
        }
    };
    let enter = move |event: KeyboardEvent| {
        if event.key() == "Enter" && !is_stopped.get_untracked() {
            send_other();
        }
    };
    let choices = move || {
        let choice =
            |text: &str, action: Callback<()>| view! { <Button text look="primary" action /> };
        let chart = chart.read();
        match chart.question.clone() {
            Some(question) => Vec::from([("Yes", true), ("No", false)].map(|(text, holds)| {
                let question = question.clone();
                choice(text, Callback::new(move |()| answer(&question, holds)))
            })),
            None => (chart.events.iter().filter(|_| is_waiting(&chart)).cloned())
                .map(|event| choice(&event.clone(), Callback::new(move |()| send(event.clone()))))
                .collect(),
        }
    };
    view! {
        <div class="toolbar">
            <input class="grow" aria-label="Event" placeholder="Any event" spellcheck="false"
                autocapitalize="off" autocomplete="off"
                prop:value=other on:input=move |event| other.set(event_target_value(&event)) on:keydown=enter />
            <Button text="Send" disabled=is_stopped action=send_other />
            <Button text="Reset" disabled=at_start action=move || history.set(fresh()) />
            <Button text="Back" disabled=at_start action=back />
        </div>
        <div class="scroll stack">
            <div class="stack" role="status">{move || chart.with(status)}</div>
            <div class="choices">{choices}</div>
            <h2 id="happened" hidden=move || chart.read().log.is_empty()>"What happened, the latest first"</h2>
            <ol class="log" reversed tabindex="0" aria-labelledby="happened">
                {move || chart.read().log.iter().rev().take(MOST_LOGGED).map(entry).collect_view()}
            </ol>
        </div>
    }
}

fn status(chart: &Charted) -> impl IntoView + use<> {
    let active = names(&chart.active, usize::MAX);
    let question = chart.question.clone().map(|Question { event, guard, .. }| {
        let opening = event.map_or("Does ".to_owned(), |event| format!("On {event}: does "));
        view! { <h2 class="question">{opening} <code>{format!("[{guard}]")}</code> " hold?"</h2> }
    });
    let prompt = if chart.events.is_empty() {
        "No active state waits for an event."
    } else {
        "Send an event"
    };
    view! {
        {(!active.is_empty()).then(|| view! { <p><b>"Active: "</b> {active}</p> })}
        {chart.finished.then(|| view! { <p class="verdict accepted">"The statechart has finished."</p> })}
        {chart.halt.clone().map(|halt| view! { <p class="verdict rejected">{halt}</p> })}
        {question}
        {is_waiting(chart).then(|| view! { <h2>{prompt}</h2> })}
    }
}

fn entry(Handled { event, lines }: &Handled) -> impl IntoView + use<> {
    let event = event.clone().unwrap_or_else(|| "Start".to_owned());
    let happened = match lines.len() {
        0 => "nothing happens".to_owned(),
        count => lines[..count.min(MOST_LOGGED)].join(" · "),
    };
    view! { <li><b>{event}</b> " " <span>{happened}</span></li> }
}
