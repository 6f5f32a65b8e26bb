//! The parsing tables of the grammar and of its reverse, with their conflicts and IJSETs.

use diagrammar_app::messages::inspecting::InspectTables;
use diagrammar_core::inspect::{RowView, StateView, TablesView};
use leptos::prelude::*;

use super::shared::{Pane, State, rule};
use crate::page::dock::Host;
use crate::page::dock::focus::after_render;
use crate::page::dock::reactive::effect;
use crate::page::dock::widgets::{Button, Checkbox, Select, plain_options};
use crate::page::dom;
use crate::page::ui::counted;

/// How many states are listed at a time.
const PAGE: usize = 60;
const DIRECTIONS: [&str; 2] = ["Forward table", "Backward table"];

/// `wanted` is a state to go to, as soon as the tables are there.
#[component]
pub(super) fn Tables(host: Host, wanted: RwSignal<Option<State>>) -> impl IntoView {
    let language = Memo::new(move |_| host.subject.get().language);
    // With the text of the language that they are of.
    let tables = RwSignal::new((None, TablesView::default()));
    let take = move |reply| tables.set((Some(language.get_untracked()), reply));
    let asking = host.ask(move || Some(InspectTables(language.read().to_string())), take);
    let (is_backward, only_conflicts) = (RwSignal::new(false), RwSignal::new(false));
    let (first, list) = (RwSignal::new(0), NodeRef::<leptos::html::Div>::new());
    let turn_to = move |place: usize, focused: Option<String>| {
        first.set(place);
        after_render(move || {
            let Some(list) = list.get_untracked() else { return };
            list.set_scroll_top(0);
            let focused = focused.map(|it| dom::find(&list, &it).unwrap_or_else(|| list.into()));
            focused.inspect(dom::focus);
        });
    };
    // Another list starts at its top, and a wanted state on its page.
    let mut before = None;
    effect(move || {
        let loaded = tables.read().0.clone();
        let state = wanted.get().filter(|_| loaded == Some(language.get()));
        if let Some(state) = state {
            *wanted.write_untracked() = None;
            is_backward.set(state.is_backward);
            only_conflicts.set(false);
        }
        let listing = Some((loaded, is_backward.get(), only_conflicts.get()));
        if let Some(State { number, .. }) = state {
            turn_to(number / PAGE * PAGE, Some(format!("[data-state='{number}']")));
        } else if before != listing {
            turn_to(0, None);
        }
        before = listing;
    });

    let count = move || {
        let tables = tables.read();
        let states = states(&tables.1, is_backward.get());
        let conflicting = states.iter().filter(|state| !state.conflicts.is_empty()).count();
        tables
            .0
            .as_ref()
            .map(|_| format!("{}, {conflicting} with conflicts", counted(states.len(), "state")))
    };
    let turn = move |text: &'static str, place: usize| {
        view! { <Button text action=move || turn_to(place, Some(":scope".to_owned())) /> }
    };
    let cards = move || {
        let (tables, first, only_conflicts) = (tables.read(), first.get(), only_conflicts.get());
        let listed = states(&tables.1, is_backward.get()).iter().enumerate();
        let listed: Vec<_> =
            listed.filter(|(_, it)| !only_conflicts || !it.conflicts.is_empty()).collect();
        view! {
            {(first > 0).then(|| turn("Earlier states", first - PAGE))}
            {listed.iter().skip(first).take(PAGE).map(|&(number, state)| card(number, state)).collect_view()}
            {(first + PAGE < listed.len()).then(|| turn("Later states", first + PAGE))}
        }
    };
    let chosen = Signal::derive(move || DIRECTIONS[usize::from(is_backward.get())].to_owned());
    let choose = Callback::new(move |title: String| is_backward.set(title == DIRECTIONS[1]));
    view! {
        <Pane host asking>
            <div class="toolbar">
                <Select label="Table" options=plain_options(&DIRECTIONS) chosen choose />
                <span class="grow remark">{count}</span>
                <Checkbox text="Only conflicts" checked=only_conflicts />
            </div>
            <div class="scroll tables" tabindex="0" role="group" aria-label="States" node_ref=list>
                {move || overview(&tables.read().1)}
                {cards}
            </div>
        </Pane>
    }
}

fn states(tables: &TablesView, is_backward: bool) -> &[StateView] {
    if is_backward { &tables.backward } else { &tables.forward }
}

/// Lines that unfold under a summary, if there are any.
fn folded(summary: String, lines: &[String]) -> impl IntoView + use<> {
    (!lines.is_empty()).then(
        || view! { <details><summary>{summary}</summary><pre>{lines.join("\n")}</pre></details> },
    )
}

fn overview(TablesView { productions, conflicts, .. }: &TablesView) -> impl IntoView + use<> {
    let rules = productions.iter().enumerate();
    let rules: Vec<_> =
        rules.map(|(at, it)| format!("{}  {} → {}", rule(at), it.left, it.right)).collect();
    let summary =
        format!("{}, where the parser tries every way", counted(conflicts.len(), "conflict"));
    (folded(counted(rules.len(), "production"), &rules), folded(summary, conflicts))
}

fn card(number: usize, state: &StateView) -> impl IntoView + use<> {
    let StateView { resumed, items, rows, conflicts, ijset } = state;
    let row = |RowView { label, next, actions }: &RowView| {
        view! { <tr><td>{label.clone()}</td><td>{next.clone()}</td><td>{actions.clone()}</td></tr> }
    };
    let table = (!rows.is_empty()).then(|| {
        view! {
            <table>
                <thead><tr><th>"Row"</th><th>"Next symbol, by"</th><th>"Action and goto"</th></tr></thead>
                <tbody>{rows.iter().map(row).collect_view()}</tbody>
            </table>
        }
    });
    let tag = |class: &'static str, text: String| view! { <span class=class>{text}</span> };
    view! {
        <article data-state=number tabindex="-1">
            <header>
                <h2>{format!("State {number}")}</h2>
                {resumed.then(|| tag("tag", "only from the middle".to_owned()))}
                {(!conflicts.is_empty()).then(|| tag("tag stuck", counted(conflicts.len(), "conflict")))}
            </header>
            <pre>{items.join("\n")}</pre>
            {table}
            {conflicts.iter().map(|it| view! { <p class="conflict">{it.clone()}</p> }).collect_view()}
            {folded(format!("IJSET, {}", counted(ijset.len(), "member")), ijset)}
        </article>
    }
}
