//! The parse, one step at a time, up to its success or its failure.

use diagrammar_app::messages::inspecting::InspectSteps;
use diagrammar_core::inspect::{self, Action, Step};
use icondata_lu::{LuChevronFirst, LuChevronLast, LuChevronLeft, LuChevronRight};
use leptos::prelude::*;
use web_sys::{KeyboardEvent, ScrollLogicalPosition};

use super::shared::{Pane, State, label, version};
use crate::page::dock::Host;
use crate::page::dock::focus::{after_render, scroll_to};
use crate::page::dock::reactive::effect;
use crate::page::dock::widgets::{Button, IconButton};
use crate::page::dom;

/// How many steps are listed on each side of the current one.
const NEAR: usize = 60;

#[component]
pub(super) fn Steps(host: Host, go_to_state: Callback<State>) -> impl IntoView {
    let (parse, at) = (RwSignal::new(inspect::Steps::default()), RwSignal::new(0));
    let list = NodeRef::<leptos::html::Ol>::new();
    let last = move || parse.read().steps.len().saturating_sub(1);
    let go = move |index: usize| {
        at.set(index.min(untrack(last)));
        after_render(move || {
            let current = list.get_untracked().and_then(|list| dom::find(&list, "[aria-current]"));
            current.inspect(|it| scroll_to(it, ScrollLogicalPosition::Nearest));
        });
    };
    let step = move |by: isize| go(at.get_untracked().saturating_add_signed(by));
    let take = move |reply: inspect::Steps| {
        let has_failed = reply.steps.last().is_some_and(|step| step.action == Action::Fail);
        parse.set(reply);
        go(if has_failed { usize::MAX } else { 0 });
    };
    let asking = host.ask(move || Some(InspectSteps(version(host))), take);
    mark(host, parse, at);

    let key = move |event: KeyboardEvent| {
        match event.key().as_str() {
            "ArrowDown" => step(1),
            "ArrowUp" => step(-1),
            "Home" => go(0),
            "End" => go(usize::MAX),
            _ => return,
        }
        event.prevent_default();
    };
    let count = move || {
        let inspect::Steps { steps, skipped } = &*parse.read();
        (!steps.is_empty())
            .then(|| format!("{} of {}", skipped + at.get() + 1, skipped + steps.len()))
    };
    let rows = move || {
        let (parse, at) = (parse.read(), at.get());
        let near = parse.steps.iter().enumerate().take(at + NEAR).skip(at.saturating_sub(NEAR));
        let row = |(index, step): (usize, &Step)| {
            let action = step.action.name();
            view! {
                <li aria-current=(index == at).then_some("step") on:click=move |_| go(index)>
                    <small>{parse.skipped + index + 1}</small>
                    <span class=format!("tag {action}")>{action}</span>
                    <span>{step.text.clone()} " " <small>{about(step)}</small></span>
                </li>
            }
        };
        near.map(row).collect_view()
    };
    let slider = NodeRef::<leptos::html::Input>::new();
    // The bound must be set before the value, which the browser keeps within it.
    effect(move || {
        let Some(slider) = slider.get() else { return };
        slider.set_max(&last().to_string());
        slider.set_value(&at.get().to_string());
    });
    view! {
        <Pane host asking>
            <div class="toolbar">
                <IconButton title="First step" icon=LuChevronFirst action=move || go(0) />
                <IconButton title="Previous step" icon=LuChevronLeft action=move || step(-1) />
                <IconButton title="Next step" icon=LuChevronRight action=move || step(1) />
                <IconButton title="Last step" icon=LuChevronLast action=move || go(usize::MAX) />
                <input type="range" class="grow" min="0" aria-label="Step" node_ref=slider
                    on:input=move |event| go(event_target_value(&event).parse().unwrap_or_default()) />
                <span class="count">{count}</span>
            </div>
            <div class="current" role="status">
                {move || parse.read().steps.get(at.get()).map(|step| detail(step, go_to_state))}
            </div>
            <ol class="scroll steps" tabindex="0" aria-label="Steps" node_ref=list on:keydown=key>{rows}</ol>
        </Pane>
    }
}

/// Shows on the canvas what has been read, and what the current step is about.
fn mark(host: Host, parse: RwSignal<inspect::Steps>, at: RwSignal<usize>) {
    let current = move |failing: bool| {
        let has_failed = |step: &Step| matches!(step.action, Action::Fail | Action::Stuck);
        let parse = parse.read();
        let step = parse.steps.get(at.get()).filter(|step| has_failed(step) == failing);
        step.map(|step| step.symbols.clone()).unwrap_or_default()
    };
    host.mark("active", move || current(false));
    host.mark("failed", move || current(true));
    host.mark("read", move || {
        let (parse, at) = (parse.read(), at.get());
        let is_over = parse.steps.get(at).is_none_or(|step| step.action == Action::Accept);
        let read = parse.steps.iter().take(at).filter(|it| !is_over && it.action != Action::Stuck);
        read.flat_map(|step| step.symbols.iter().cloned()).collect()
    });
}

/// The labels of a step's symbols.
fn about(step: &Step) -> String {
    let labels: Vec<String> = step.symbols.iter().filter_map(|id| label(id)).collect();
    match &labels[..] {
        [first, _, .., last] => format!("{first} … {last}"),
        _ => labels.join(", "),
    }
}

fn detail(step: &Step, go_to_state: Callback<State>) -> impl IntoView + use<> {
    let is_backward = step.action == Action::Backward;
    let link = step.state.map(|number| {
        let text = format!("{} state {number}", if is_backward { "Backward" } else { "Forward" });
        view! { <Button text look="link" action=move || go_to_state.run(State { number, is_backward }) /> }
    });
    view! {
        <strong class=step.action.name()>{step.text.clone()}</strong>
        <p>{step.item.clone().map(|item| view! { <code>{item}</code> })} {link}</p>
    }
}
