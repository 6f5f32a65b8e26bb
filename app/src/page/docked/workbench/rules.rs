//! The Rules panel: each production as a picture.

use diagrammar_app::messages::drawing::Drawing;
use diagrammar_app::messages::showing::{Production, Productions, ShowProductions};
use leptos::prelude::*;
use web_sys::ScrollLogicalPosition;

use super::maker::Maker;
use super::stale::Stale;
use super::writing::Writing;
use crate::page::dock::Host;
use crate::page::dock::focus::{after_render, scroll_to};
use crate::page::dock::picture::Picture;
use crate::page::dock::widgets::{Empty, Failure};
use crate::page::ui::counted;

const KEY: [(&str, &str); 4] = [
    ("terminal", "Drawn symbol"),
    ("non-terminal", "Non-terminal"),
    ("context", "Only looked at"),
    ("tie", "Tie-point"),
];

#[component]
pub(crate) fn Rules(host: Host) -> impl IntoView {
    let writing = Writing::in_panel(host);
    let (text, productions) = (writing.good_text(host), RwSignal::new(None::<Productions>));
    let list = NodeRef::<leptos::html::Div>::new();
    // Whether a production was just added, and which diagram's were last shown.
    let (is_adding, shown_for) = (StoredValue::new(false), StoredValue::new(String::new()));
    let take = move |reply| {
        productions.set(Some(reply));
        after_render(move || {
            let (Some(list), id) = (list.get_untracked(), host.subject.get_untracked().id) else {
                return;
            };
            if let Some(last) = list.last_element_child().filter(|_| is_adding.get_value()) {
                scroll_to(&last, ScrollLogicalPosition::Start);
            } else if shown_for.get_value() != id {
                list.set_scroll_top(0);
            }
            is_adding.set_value(false);
            shown_for.set_value(id);
        });
    };
    let failure = host.ask(move || text.get().map(ShowProductions), take).failure;
    let names = Signal::derive(move || {
        let mut names = Vec::new();
        for production in productions.read().iter().flat_map(|it| &it.shown) {
            names.extend((!names.contains(&production.name)).then(|| production.name.clone()));
        }
        names
    });
    // Ranges are those of the good text.
    let can_edit = Memo::new(move |_| writing.draft.with(|draft| draft.text == draft.good));
    let contents = move || {
        let productions = productions.read();
        let Productions { shown, omitted } =
            productions.as_ref().filter(|_| failure.read().is_none())?;
        let key = KEY.map(|(class, text)| view! { <li><i class=class></i> {text}</li> });
        let more = format!("{} not shown.", counted(*omitted, "more production"));
        Some(view! {
            <ul class="key">{Vec::from(key)}</ul>
            {shown.iter().map(|it| card(it, writing, can_edit)).collect_view()}
            {(*omitted > 0).then(|| view! { <Empty text=more /> })}
        })
    };
    view! {
        <Stale writing />
        <div class="scroll productions" tabindex="0" role="group" aria-label="Productions" node_ref=list>
            <Failure cause=failure />
            {contents}
        </div>
        <Maker host writing names added=move || is_adding.set_value(true) />
    }
}

fn small(text: String) -> impl IntoView {
    (!text.is_empty()).then(|| view! { <small>{text}</small> })
}

fn card(production: &Production, writing: Writing, can_edit: Memo<bool>) -> impl IntoView + use<> {
    let Production { left, right, description, conditions, range, drawings, omitted, .. } =
        production;
    let edit = range.map(|range| {
        view! {
            <button type="button" class="outlined" aria-label=format!("Edit {left} → {right}")
                hidden=move || !can_edit.get() on:click=move |_| writing.go_to(range)>
                "Edit"
            </button>
        }
    });
    let picture = |(index, drawing): (usize, &Drawing)| {
        view! {
            {(index > 0).then(|| small("or".to_owned()))}
            <Picture drawing=drawing.clone() label=format!("A picture of {right}") scale=0.8 />
        }
    };
    let condition =
        |[code, message]: [String; 2]| view! { <li><code>{code}</code> {small(message)}</li> };
    let conditions = conditions.iter().cloned().map(condition).collect_view();
    view! {
        <article class="production">
            <header>
                <code><b>{left.clone()}</b> " → " {right.clone()}</code>
                {edit}
                {range.is_none().then(|| small("inherited".to_owned()))}
            </header>
            <div class="pictures">
                {drawings.iter().enumerate().map(picture).collect_view()}
                {(*omitted > 0).then(|| small(format!("or {omitted} more")))}
            </div>
            {(!description.is_empty()).then(|| view! { <p class="remark">{description.clone()}</p> })}
            {(!conditions.is_empty()).then(|| view! { <ul>{conditions}</ul> })}
        </article>
    }
}
