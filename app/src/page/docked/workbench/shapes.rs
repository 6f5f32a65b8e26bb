//! The Shapes panel: how each symbol looks and where its ports are. It writes the text.

use diagrammar_app::dock::shaper::{polygon, set};
use diagrammar_app::messages::editing::Change;
use diagrammar_app::messages::showing::{Look, ShowTerminals};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::properties::{Chosen, EdgeFields, NodeFields, Ports};
use super::shaper::Stage;
use super::stale::Stale;
use super::writing::Writing;
use crate::page::dock::Host;
use crate::page::dock::picture::Picture;
use crate::page::dock::reactive::Keyed;
use crate::page::dock::widgets::{Button, Failure, Prose};
use crate::page::ui::capital;

const OUTLINES: &str =
    "rectangle rounded stadium ellipse circle diamond parallelogram rails folder page wedge";
const HEXAGON: [[f64; 2]; 6] =
    [[0.2, 0.0], [0.8, 0.0], [1.0, 0.5], [0.8, 1.0], [0.2, 1.0], [0.0, 0.5]];

/// A language with a terminal of each shape, for the pictures on the buttons.
fn gallery_text() -> String {
    let shapes = OUTLINES.split(' ').map(str::to_owned).chain([polygon(&HEXAGON)]);
    let terminal = |(index, shape): (usize, String)| {
        let width = if shape == "circle" { 56 } else { 84 };
        format!("s{index} {{ shape {shape}; size {width} 56; }}")
    };
    let terminals: String = shapes.enumerate().map(terminal).collect();
    format!("terminals {{ {terminals} }} non-terminals {{ S; }} rules {{ S -> s0; }}")
}

fn is_edge(look: &Look) -> bool {
    ["edge", "wire"].contains(&look.terminal.role.as_str())
}

#[component]
pub(crate) fn Shapes(host: Host) -> impl IntoView {
    let writing = Writing::in_panel(host);
    let (looks, gallery) = (RwSignal::new(Vec::<Look>::new()), RwSignal::new(Vec::new()));
    spawn_local(async move {
        gallery.set(host.worker.call(ShowTerminals(gallery_text())).await.unwrap_or_default());
    });
    // While a change is pending, the handles are ahead of any picture.
    let is_settled = Memo::new(move |_| host.shown.get() && !writing.draft.read().busy);
    let call = move || {
        is_settled.get().then(|| ShowTerminals(writing.draft.read_untracked().good.clone()))
    };
    let take = move |reply| {
        if is_settled.get_untracked() {
            looks.set(reply);
        }
    };
    let failure = host.ask(call, take).failure;

    let (refusal, refused) = (RwSignal::new(None), Trigger::new());
    let rewrite = move |change: Change| async move {
        let outcome = writing.rewrite(change).await;
        if outcome.is_err() {
            refused.notify();
        }
        refusal.set(outcome.err());
    };
    let write = Callback::new(move |change| spawn_local(rewrite(change)));
    let wanted = RwSignal::new(String::new());
    let look = Memo::new(move |_| {
        let looks = looks.read();
        looks.iter().find(|it| it.terminal.name == *wanted.read()).or(looks.first()).cloned()
    });
    let key = |look: &Look| format!("{} {}", look.terminal.name, is_edge(look));
    let keys = Signal::derive(move || look.read().iter().map(key).collect());
    let controls = Callback::new(move |_| {
        let Some(first) = look.get_untracked() else { return ().into_any() };
        let is_edge = is_edge(&first);
        let look = Memo::new(move |_| look.get().unwrap_or_else(|| first.clone()));
        let chosen = Chosen { look, write, refused };
        match is_edge {
            true => view! { <Edge chosen /> }.into_any(),
            false => view! { <Node chosen gallery /> }.into_any(),
        }
    });
    let tab = move |Look { terminal, drawing }| {
        let (name, own) = (terminal.name.clone(), terminal.name.clone());
        let is_chosen = move || look.read().as_ref().is_some_and(|it| it.terminal.name == own);
        view! {
            <button aria-pressed=move || is_chosen().to_string() on:click=move |_| wanted.set(name.clone())>
                <Picture drawing /> {terminal.name}
            </button>
        }
    };

    let new_name = RwSignal::new(String::new());
    let add = move |is_edge: bool| {
        let name = new_name.read_untracked().trim().to_owned();
        spawn_local(async move {
            rewrite(Change::AddTerminal { name: name.clone(), is_edge }).await;
            if refusal.read_untracked().is_none() {
                wanted.set(name);
                new_name.set(String::new());
            }
        });
    };
    view! {
        <Stale writing />
        <div class="toolbar terminals" role="group" aria-label="Symbols">
            {move || looks.get().into_iter().map(tab).collect_view()}
        </div>
        {move || refusal.get().map(|message| view! { <p class="toolbar error" role="alert"><Prose message /></p> })}
        <div class="scroll shapes">
            <Failure cause=failure />
            <Keyed keys item=controls />
        </div>
        <div class="toolbar adder">
            <input class="grow" aria-label="Name of a new symbol" placeholder="Name of a new symbol"
                spellcheck="false"
                prop:value=new_name on:input=move |event| new_name.set(event_target_value(&event)) />
            <Button text="Add a node" action=move || add(false) />
            <Button text="Add an edge" action=move || add(true) />
        </div>
    }
}

#[component]
fn Edge(chosen: Chosen) -> impl IntoView {
    let picture = move || {
        let Look { terminal, drawing } = chosen.look.get();
        view! { <Picture drawing label=format!("Look of {}", terminal.name) scale=2.0 /> }
    };
    view! { <div class="shaper">{picture}</div> <EdgeFields chosen /> }
}

#[component]
fn Node(chosen: Chosen, gallery: RwSignal<Vec<Look>>) -> impl IntoView {
    let shape = move || chosen.look.read().terminal.shape.clone();
    let advice = move || match shape().as_str() {
        "polygon" => {
            "Drag a corner, or a side's dot for a new one. Double-click a corner to remove it."
        }
        _ => {
            "Drag the triangle to resize. Drag a port to fix its place: a dashed one takes edges \
             anywhere on the outline. The last shape below has corners to drag."
        }
    };
    let outline = move |Look { terminal: sample, drawing }| {
        let (title, own) = (capital(&sample.shape), sample.shape.clone());
        let choose = move |_| {
            let terminal = chosen.look.get_untracked().terminal;
            let value = if sample.corners.is_empty() {
                sample.shape.clone()
            } else {
                polygon(&sample.corners)
            };
            if terminal.shape != sample.shape {
                chosen.write.run(set(&terminal, "shape", value));
            }
        };
        view! {
            <button title=title.clone() aria-label=title aria-pressed=move || (shape() == own).to_string() on:click=choose>
                <Picture drawing scale=0.3 />
            </button>
        }
    };
    view! {
        <Stage chosen />
        <p class="remark">{advice}</p>
        <div class="outlines" role="group" aria-label="Outline">
            {move || gallery.get().into_iter().map(outline).collect_view()}
        </div>
        <NodeFields chosen />
        <Ports chosen />
    }
}
