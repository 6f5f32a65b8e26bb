//! The Inspector panel: what the parser made of the diagram, and how.

mod alternatives;
mod shared;
mod steps;
mod tables;
mod tree;

use alternatives::Alternatives;
use leptos::prelude::*;
use steps::Steps;
use tables::Tables;
use tree::Tree;

use crate::page::dock::Host;

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Tree,
    Alternatives,
    Steps,
    Tables,
}

const MODES: [(Mode, &str); 4] = [
    (Mode::Tree, "Tree"),
    (Mode::Alternatives, "Alternatives"),
    (Mode::Steps, "Steps"),
    (Mode::Tables, "Tables"),
];

#[component]
pub(super) fn Inspector(host: Host) -> impl IntoView {
    let (shown, wanted) = (RwSignal::new(Mode::Tree), RwSignal::new(None));
    let within = |mode| host.within(move || shown.get() == mode);
    let go_to_state = Callback::new(move |state| {
        shown.set(Mode::Tables);
        wanted.set(Some(state));
    });
    let segment = |(mode, title): (Mode, &'static str)| {
        view! {
            <button type="button" aria-pressed=move || (shown.get() == mode).to_string() on:click=move |_| shown.set(mode)>
                {title}
            </button>
        }
    };
    view! {
        <div class="toolbar"><div class="segments">{MODES.into_iter().map(segment).collect_view()}</div></div>
        <Tree host=within(Mode::Tree) />
        <Alternatives host=within(Mode::Alternatives) />
        <Steps host=within(Mode::Steps) go_to_state />
        <Tables host=within(Mode::Tables) wanted />
    }
}
