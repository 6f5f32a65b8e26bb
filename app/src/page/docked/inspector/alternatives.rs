//! The packed alternatives: symbols that reduce to one non-terminal in several ways.

use diagrammar_app::messages::inspecting::InspectAlternatives;
use diagrammar_core::inspect::{self, Packed, Span, Way};
use leptos::prelude::*;

use super::shared::{Pane, rule, version};
use crate::page::dock::{Host, actions};
use crate::page::ui::counted;

/// The symbols of the part that is pointed at.
type Lit = RwSignal<Vec<String>>;

#[component]
pub(super) fn Alternatives(host: Host) -> impl IntoView {
    let (found, lit) = (RwSignal::new(None::<inspect::Alternatives>), Lit::default());
    let take = move |reply| {
        found.set(Some(reply));
        lit.set(Vec::new());
    };
    let asking = host.ask(move || Some(InspectAlternatives(version(host))), take);
    host.mark("active", move || lit.get());
    let contents = move || {
        let found = found.read();
        let inspect::Alternatives { packed, complete } = found.as_ref()?;
        let some = "These symbols can be read in more than one way. Point at a part to see it on the canvas.";
        let summary = match (packed.is_empty(), complete) {
            (false, true) => some,
            (false, false) => &format!("{some} There may be more."),
            _ if !host.subject.read_untracked().is_accepted => {
                "Only a valid diagram has derivations to compare."
            }
            (true, true) => "The diagram has exactly one derivation.",
            (true, false) => "No second derivation was found, but there were too many to try.",
        };
        Some(view! {
            <p class=if packed.is_empty() { "empty" } else { "remark" }>{summary.to_owned()}</p>
            {packed.iter().map(|it| card(it, lit)).collect_view()}
        })
    };
    view! { <Pane host asking><div class="scroll alternatives">{contents}</div></Pane> }
}

fn card(Packed { whole, ways }: &Packed, lit: Lit) -> impl IntoView + use<> {
    let row = |Way { production, parts }: &Way| {
        let chips = parts.iter().map(|part| chip(part, lit)).collect_view();
        view! { <li><code>{production.map(rule)}</code> {chips}</li> }
    };
    view! {
        <article>
            <header>{chip(whole, lit)} {format!("in {}", counted(ways.len(), "way"))}</header>
            <ul>{ways.iter().map(row).collect_view()}</ul>
        </article>
    }
}

fn chip(Span { name, symbols }: &Span, lit: Lit) -> impl IntoView + use<> {
    let size =
        (symbols.len() > 1).then(|| view! { <small>{counted(symbols.len(), "symbol")}</small> });
    let symbols = StoredValue::new(symbols.clone());
    let light =
        move |is_lit: bool| lit.set(symbols.try_get_value().filter(|_| is_lit).unwrap_or_default());
    view! {
        <button class="outlined" on:click=move |_| actions::select(&symbols.get_value())
            on:pointerenter=move |_| light(true) on:pointerleave=move |_| light(false)
            on:focus=move |_| light(true) on:blur=move |_| light(false)>
            {name.clone()} {size}
        </button>
    }
}
