//! Steps an automaton through a word, and tests a list of words.

use diagrammar_app::messages::running::{ReadWord, Reading};
use leptos::prelude::*;
use web_sys::KeyboardEvent;

use super::runner::{Runner, ids, names};
use crate::page::dock::widgets::Button;

const LONGEST_WORD: usize = 5_000;
const MOST_WORDS: usize = 1_000;
const MOST_NAMED: usize = 40;

#[component]
pub(super) fn Automaton(runner: Runner) -> impl IntoView {
    let (word, list) = (RwSignal::new(String::new()), RwSignal::new(String::new()));
    let (step, reading) = (RwSignal::new(0), RwSignal::new(Reading::default()));
    let call = move |diagram| {
        let list = list.read();
        let words = list.lines().map(str::trim).filter(|word| !word.is_empty());
        let list = words.take(MOST_WORDS).map(str::to_owned).collect();
        ReadWord { diagram, word: word.read().trim().to_owned(), step: step.get(), list }
    };
    runner.play(call, move |reply| {
        *step.write_untracked() = reply.step;
        reading.set(reply);
    });
    runner
        .host
        .mark("active", move || reading.with(|it| [ids(&it.states), it.edges.clone()].concat()));

    let begin = move |text: String| {
        word.set(text);
        step.set(0);
    };
    let enter = move |event: KeyboardEvent| {
        if event.key() == "Enter" {
            let last = reading.read_untracked().last;
            step.update(|step| *step = if *step < last { *step + 1 } else { 0 });
        }
    };
    let at_start = Signal::derive(move || reading.read().step == 0);
    let at_end = Signal::derive(move || reading.with(|it| it.step == it.last));
    let verdict = move |(accepted, text): (bool, String)| {
        let (verdict, shown) = (if accepted { "accepted" } else { "rejected" }, text.clone());
        view! {
            <li>
                <button type="button" title="Step through this word" on:click=move |_| begin(text.clone())>
                    <code>{shown}</code> " " <span class=format!("verdict {verdict}")>{verdict}</span>
                </button>
            </li>
        }
    };
    view! {
        <div class="toolbar">
            <input class="grow" aria-label="Word" placeholder="Type a word" maxlength=LONGEST_WORD
                spellcheck="false" autocapitalize="off" autocomplete="off" prop:value=word
                on:input=move |event| begin(event_target_value(&event)) on:keydown=enter />
            <div class="choices">
                <Button text="Reset" disabled=at_start action=move || step.set(0) />
                <Button text="Back" disabled=at_start action=move || step.update(|it| *it = it.saturating_sub(1)) />
                <Button text="Step" look="primary" disabled=at_end action=move || step.update(|it| *it += 1) />
                <Button text="To the end" disabled=at_end action=move || step.set(LONGEST_WORD) />
            </div>
        </div>
        <div class="scroll stack">
            <div class="stack" role="status">{move || reading.with(status)}</div>
            {move || alphabet(&reading.read().alphabet)}
            <h2><label for="words">"Test a list of words"</label></h2>
            <textarea id="words" rows="4" placeholder="One to a line. ε is the empty word."
                spellcheck="false" autocapitalize="off" autocomplete="off"
                prop:value=list on:input=move |event| list.set(event_target_value(&event))></textarea>
            <ul class="verdicts" aria-label="Verdicts">
                {move || reading.read().verdicts.iter().cloned().map(verdict).collect_view()}
            </ul>
        </div>
    }
}

/// Nothing, until the first reply has come.
fn status(reading: &Reading) -> Option<impl IntoView + use<>> {
    reading.states.first()?;
    let [read, latest, rest] = reading.parts.clone();
    let rejected = |why: &str| ("verdict rejected", format!("Rejected: {why}."));
    let (class, outcome) = match reading.step {
        0 if reading.last > 0 => ("remark", "Nothing is read yet.".to_owned()),
        step if step < reading.last => ("remark", format!("After step {step}.")),
        _ if reading.accepted => {
            ("verdict accepted", "Accepted: the word ends in a final state.".to_owned())
        }
        _ if rest.is_empty() => rejected("the word does not end in a final state"),
        _ => rejected("no transition reads what comes next"),
    };
    let rest = if reading.parts.iter().all(String::is_empty) { "ε".to_owned() } else { rest };
    let heading = if reading.states.len() > 1 { "Active states: " } else { "Active state: " };
    Some(view! {
        <p class="tape">
            <span class="read">{read}</span>
            {(!latest.is_empty()).then(|| view! { <mark>{latest}</mark> })}
            <span class="rest">{rest}</span>
        </p>
        <p><b>{heading}</b> {names(&reading.states, MOST_NAMED)}</p>
        <p class=class>{outcome}</p>
    })
}

fn alphabet(symbols: &[String]) -> Option<impl IntoView + use<>> {
    let shown = symbols.iter().take(MOST_NAMED).map(|it| view! { " " <code>{it.clone()}</code> });
    let (shown, more) = (shown.collect_view(), (symbols.len() > MOST_NAMED).then_some(" …"));
    (!symbols.is_empty())
        .then(|| view! { <p class="remark alphabet">"Its transitions read" {shown} {more}</p> })
}
