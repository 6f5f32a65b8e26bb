//! The bars along the top and the bottom.

use icondata_lu::*;
use leptos::prelude::*;

use super::controls::{below, command_button, hand_back, icon, icon_button};
use super::piece::{IntoPiece, Piece, live, live_list};
use super::problems::tone_icon;
use crate::page::commands::*;
use crate::page::state::{edit, read};
use crate::page::storage;
use crate::page::ui::{Saving, capital, ui};
use crate::page::{canvas, menus};

pub(super) fn top() -> Piece {
    let language = move || {
        ui().document.track();
        read(|editor| editor.language().title().to_owned())
    };
    let rename = |event| {
        ui().name.set(event_target_value(&event));
        storage::touch();
    };
    let finish = |event: web_sys::KeyboardEvent| {
        if !event.is_composing() && ["Enter", "Escape"].contains(&event.key().as_str()) {
            canvas::focus();
        }
    };
    let saving = || match ui().saving.get() {
        Saving::Saved => "Saved",
        Saving::Waiting => "Saving",
        Saving::Failed(_) => "Not saved",
    };
    let share = |event| {
        hand_back(&event);
        (SHARE.run)();
    };
    view! {
        <header class="top">
            <div class="card bar document">
                {icon_button("Main menu", LuMenu, |event| lists::main(below(&event)))}
                <input class="name" aria-label="Name of the diagram" dir="auto" maxlength="200" spellcheck="false"
                    prop:value=move || ui().name.get() on:input=rename on:keydown=finish />
                <button class="language" title="Change language" on:click=|_| (LANGUAGE.run)()>
                    <span>{language}</span> {icon(LuChevronDown)}
                </button>
            </div>
            <div class="card bar">
                <span class="saving" id="saving">{saving}</span>
                {command_button(UNDO)} {command_button(REDO)}
                <button class="primary" title="Copy a link that holds the whole diagram" aria-label="Share" on:click=share>
                    {icon(LuLink)} <span class="wide-only">"Share"</span>
                </button>
            </div>
        </header>
    }
    .piece()
}

pub(super) fn selection() -> Piece {
    let shape = Memo::new(|_| {
        ui().glance.with(|glance| (glance.nodes.min(3), glance.edges.min(2), glance.kind.clone()))
    });
    live_list(move || {
        let (nodes, edges, kind) = shape.get();
        let groups: [&[Command]; 5] =
            [&[LABEL], &ROUTES, &[REVERSE], &ARRANGE, &[DUPLICATE, DELETE]];
        let buttons: Vec<Piece> = groups
            .into_iter()
            .flatten()
            .copied()
            .filter(Command::applies_now)
            .map(command_button)
            .collect();
        let kind = KIND.applies_now().then(|| {
            view! {
                <button class="language" title="Change kind" on:click=|event| menus::change_kind_at(below(&event))>
                    <span>{capital(&kind)}</span> {icon(LuChevronDown)}
                </button>
            }
        });
        (nodes + edges > 0).then(|| {
            view! {
                <section class="card bar selection" aria-label="Selection">
                    {kind} {buttons} {icon_button("More actions", LuEllipsis, |event| lists::context(below(&event)))}
                </section>
            }.piece()
        })
    })
}

fn prompt(index: usize, title: String, required: bool) -> Piece {
    let chosen = move || ui().prompt.get() == index;
    let button = NodeRef::<leptos::html::Button>::new();
    Effect::new(move |_| {
        if let Some(button) =
            button.get().filter(|button| chosen() && !button.matches(":hover").unwrap_or(false))
        {
            let row = button.parent_element();
            row.inspect(|row| row.set_scroll_left(button.offset_left() - row.client_width() / 2));
        }
    });
    let accept = move |_| {
        edit(|editor| editor.accept_prompt(index));
        canvas::focus();
    };
    view! {
        <button node_ref=button class:chosen=chosen class:required=required title=required.then_some("The grammar still needs this")
            on:mousemove=move |_| edit(|editor| editor.set_prompt(index)) on:click=accept>
            {title}
        </button>
    }
    .piece()
}

pub(super) fn prompts() -> Piece {
    live_list(|| {
        let all = ui().prompts.get().into_iter().enumerate();
        let buttons: Vec<Piece> =
            all.map(|(index, (title, required))| prompt(index, title, required)).collect();
        (!buttons.is_empty()).then(|| {
            view! {
                <section class="card bar prompts" aria-label="Prompts">
                    {icon(LuLightbulb)}
                    <div class="choices">{buttons}</div>
                    <span class="keys"><kbd>"Tab"</kbd> "adds" <kbd>"← →"</kbd> "choose"</span>
                </section>
            }
            .piece()
        })
    })
}

pub(super) fn bottom() -> Piece {
    let tone = Memo::new(|_| ui().report.with(|report| report.tone));
    let zoom = || match ui().zoom.get() * 100.0 {
        ..1.0 => "<1%".to_owned(),
        percent => format!("{percent:.0}%"),
    };
    let reset = |event| {
        hand_back(&event);
        (ZOOM_RESET.run)();
    };
    let key = |class: &'static str, text: &'static str, meaning: &'static str| {
        view! { <li title=meaning><i class=class></i> {text}</li> }.piece()
    };
    view! {
        <footer class="bottom">
            <div class="card bar">
                <button class=move || format!("status {}", tone.get()) title="Show or hide the problems"
                    aria-expanded=|| ui().problems_open.get().to_string() on:click=|_| ui().problems_open.update(|open| *open ^= true)>
                    {live(move || icon(tone_icon(tone.get())))}
                    <span id="status" role="status">{|| ui().report.with(|report| report.status.clone())}</span>
                </button>
                <ul class="legend" aria-label="Legend">
                    {key("green", "Valid", "Green: the whole diagram follows its grammar")}
                    {key("blue", "Fits so far", "Blue: this part fits, but the diagram is not complete or not right")}
                    {key("black", "Does not fit", "Black: this is outside the largest part that fits")}
                </ul>
            </div>
            <div class="card bar zoom">
                {command_button(ZOOM_OUT)}
                <button class="percent" title=ZOOM_RESET.title on:click=reset>{zoom}</button>
                {command_button(ZOOM_IN)} {command_button(ZOOM_FIT)} {command_button(SHORTCUTS)}
            </div>
            <p class="unseen" aria-live="polite">{|| ui().spoken.get()}</p>
        </footer>
    }
    .piece()
}
