//! The result of a translation, whose pieces are linked both ways with their symbols.

use diagrammar_app::messages::drawing::{Drawing, Painted};
use diagrammar_app::messages::translating::{Preview, Translated};
use leptos::prelude::*;
use rustc_hash::FxHashSet;
use web_sys::{Element, Event, KeyboardEvent, ScrollLogicalPosition};

use crate::page::dock::focus::{after_render, scroll_to};
use crate::page::dock::picture::{Sheet, lines, paths};
use crate::page::dock::reactive::effect;
use crate::page::dock::widgets::Empty;
use crate::page::dock::{Host, actions};
use crate::page::{canvas, dom};

/// On this page, `data-id` means a symbol on the canvas.
const PIECE: &str = "[data-symbol]";

fn symbol_of(piece: &Element) -> String {
    piece.get_attribute("data-symbol").unwrap_or_default()
}

fn symbols_at(event: &Event) -> Vec<String> {
    dom::closest(event, PIECE).iter().map(symbol_of).collect()
}

/// Marks the pieces that these symbols gave, and returns them. There may be many thousands of
/// pieces, so they are not each given an effect.
fn mark_chosen(output: &Element, ids: &[String]) -> Vec<Element> {
    let ids: FxHashSet<&String> = ids.iter().collect();
    let mut pieces = dom::find_all(output, PIECE);
    pieces.retain(|piece| {
        let is_chosen = ids.contains(&symbol_of(piece));
        let _ = piece.class_list().toggle_with_force("chosen", is_chosen);
        is_chosen
    });
    pieces
}

fn reveal_one(output: &Element, pieces: &[Element]) {
    let frame = output.get_bounding_client_rect();
    let mut places = pieces.iter().map(Element::get_bounding_client_rect);
    if !places.any(|it| it.top() >= frame.top() && it.bottom() <= frame.bottom()) {
        pieces.first().inspect(|first| scroll_to(first, ScrollLogicalPosition::Center));
    }
}

/// Selects the symbol of the next or the previous piece. One symbol may have given several, so
/// `cursor` is the piece that the last step came to.
fn step(output: &Element, cursor: Option<usize>, is_forward: bool) -> Option<usize> {
    let pieces = dom::find_all(output, PIECE);
    let is_chosen = |piece: &Element| piece.class_list().contains("chosen");
    let here = cursor.filter(|&index| pieces.get(index).is_some_and(is_chosen));
    let (here, last) = (here.or(pieces.iter().position(is_chosen)), pieces.len().checked_sub(1)?);
    let next = match here {
        Some(here) if is_forward => last.min(here + 1),
        Some(here) => here.saturating_sub(1),
        None if is_forward => 0,
        None => last,
    };
    let ids = [symbol_of(&pieces[next])];
    actions::select(&ids);
    mark_chosen(output, &ids);
    scroll_to(&pieces[next], ScrollLogicalPosition::Nearest);
    Some(next)
}

#[component]
pub(super) fn Translation(
    host: Host,
    reply: RwSignal<Option<Translated>>,
    hidden: Signal<bool>,
) -> impl IntoView {
    let output = NodeRef::<leptos::html::Div>::new();
    let (hovered, cursor) = (RwSignal::new(Vec::new()), StoredValue::new(None));
    host.mark("hover", move || hovered.get());
    let mut before = Vec::new();
    effect(move || {
        reply.track();
        let (selected, output) = (host.selection.get(), output.get());
        let is_new = std::mem::replace(&mut before, selected.clone()) != selected;
        after_render(move || {
            let Some(output) = output else { return };
            let pieces = mark_chosen(&output, &selected);
            if is_new {
                reveal_one(&output, &pieces);
            }
        });
    });
    let click = |event: web_sys::MouseEvent| {
        if window().get_selection().ok().flatten().is_none_or(|marked| marked.is_collapsed()) {
            actions::select(&symbols_at(&event));
        }
    };
    let key = move |event: KeyboardEvent| {
        match event.key().as_str() {
            key @ ("ArrowDown" | "ArrowUp") if !event.shift_key() => {
                let output = event_target::<Element>(&event);
                cursor.set_value(step(&output, cursor.get_value(), key == "ArrowDown"));
            }
            "Enter" => canvas::focus(),
            _ => return,
        }
        event.prevent_default();
    };
    let contents = move || match &*reply.read() {
        Some(Translated { target: Some(target), result: Ok(made), .. }) => {
            Some(preview(&made.preview, &target.title))
        }
        _ => None,
    };
    view! {
        <div class="scroll translation" tabindex="0" role="region" aria-label="Translation"
            aria-describedby="translation-keys" hidden=move || hidden.get() node_ref=output
            on:click=click on:keydown=key
            on:pointerover=move |event| hovered.set(symbols_at(&event))
            on:pointerleave=move |_| hovered.set(Vec::new())>
            {contents}
        </div>
        <p id="translation-keys" class="remark">
            "Up and Down select each piece's symbol. Enter goes to the canvas."
        </p>
    }
}

fn preview(preview: &Preview, title: &str) -> AnyView {
    match preview {
        Preview::Text { stretches, is_cut } => {
            let stretch = |(text, id): &(String, Option<String>)| {
                view! { <span data-symbol=id.clone()>{text.clone()}</span> }
            };
            let more = "The rest is too long to show here. Copy and Download take all of it.";
            view! {
                <pre>{stretches.iter().map(stretch).collect_view()}</pre>
                {is_cut.then(|| view! { <Empty text=more /> })}
            }
            .into_any()
        }
        Preview::Picture(drawing) => {
            let Drawing { bounds, symbols } = drawing.clone();
            let symbol = |it: Painted| view! { <g data-symbol=it.id>{paths(it.paths)} {lines(it.lines)}</g> };
            view! {
                <Sheet bounds label=Some(title.to_owned()) scale=1.0>
                    {symbols.into_iter().map(symbol).collect_view()}
                </Sheet>
            }
            .into_any()
        }
        Preview::TooLargeToPicture => {
            view! { <Empty text="It is too large to show here. Open it to see it." /> }.into_any()
        }
    }
}
