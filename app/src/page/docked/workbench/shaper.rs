//! A large picture of one node, with handles for its size, its corners and its ports.

use diagrammar_app::dock::shaper::{Handle, STAGE, Shaper};
use diagrammar_scene::kurbo::{Point, Vec2};
use leptos::prelude::*;
use web_sys::{KeyboardEvent, PointerEvent};

use super::properties::Chosen;
use crate::page::dock::picture::layered;
use crate::page::dock::reactive::{Keyed, effect, numbered};
use crate::page::dom;

#[derive(Clone, Copy)]
struct Drag {
    handle: Handle,
    /// Where the pointer was pressed on the screen, and where the handle was on the stage.
    pressed: Point,
    from: Point,
    has_moved: bool,
}

fn translate(Point { x, y }: Point) -> String {
    format!("translate({x} {y})")
}

/// The terminal changes here as a handle moves, and is written when that is let go.
#[component]
pub(super) fn Stage(chosen: Chosen) -> impl IntoView {
    let fresh = move || Shaper::new(chosen.look.get().terminal);
    let (shaper, drag) = (RwSignal::new(untrack(fresh)), StoredValue::new(None::<Drag>));
    effect(move || {
        chosen.refused.track();
        let fresh = fresh();
        if drag.get_value().is_none_or(|drag| !drag.has_moved) {
            shaper.set(fresh);
        }
    });
    let corners = move || shaper.with(|it| [[0.0; 2], [1.0; 2]].map(|place| it.on_stage(place)));
    let frame = move || {
        let [from, to] = corners();
        format!("M{} {}H{}V{}H{}Z", from.x, from.y, to.x, to.y, from.x)
    };
    let transform = move || {
        let ([from, to], [width, height]) = (corners(), shaper.read().drawn);
        let Vec2 { x, y } = to - from;
        format!("{} scale({} {})", translate(from), x / width, y / height)
    };
    let figure = move || {
        let (mut symbols, shaper) = (chosen.look.get().drawing.symbols, shaper.read());
        let [width, height] = shaper.drawn;
        let corners =
            shaper.terminal.corners.iter().map(|[x, y]| format!("{} {}", x * width, y * height));
        let outline = symbols.first_mut().and_then(|it| it.paths.first_mut());
        if let Some(outline) = outline.filter(|_| corners.len() > 0) {
            outline.data = format!("M{}Z", corners.collect::<Vec<_>>().join("L"));
        }
        layered(symbols)
    };
    let knob = move |handle| view! { <Knob chosen shaper drag handle /> }.into_any();
    // Each sort has a list of its own, so that a new handle never moves the one that is held.
    let handles = move |sort: fn(usize) -> Handle, count: fn(&Shaper) -> usize| {
        let item = Callback::new(move |index| knob(sort(index)));
        view! { <Keyed keys=Signal::derive(move || numbered(shaper.with(count))) item /> }
    };
    view! {
        <svg class="shaper" viewBox=format!("0 0 {} {}", STAGE.width, STAGE.height) role="group"
            aria-label=move || format!("Shape of {}", chosen.look.read().terminal.name)>
            <path class="frame" d=frame />
            <g class="figure" transform=transform>{figure}</g>
            <text class="caption" x=STAGE.width - 10.0 y=STAGE.height - 10.0>
                {move || shaper.read().terminal.size.map(|side| side.to_string()).join(" × ")}
            </text>
            {knob(Handle::Size)}
            {handles(Handle::Side, |it| it.terminal.corners.len())}
            {handles(Handle::Corner, |it| it.terminal.corners.len())}
            {handles(Handle::Port, |it| it.terminal.ports.len())}
        </svg>
    }
}

#[component]
fn Knob(
    chosen: Chosen,
    shaper: RwSignal<Shaper>,
    drag: StoredValue<Option<Drag>>,
    handle: Handle,
) -> impl IntoView {
    let write = move || chosen.write.run(shaper.with_untracked(|it| it.change(handle)));
    let remove = move || {
        if shaper.try_update(|it| it.remove(handle)) == Some(true) {
            write();
        }
    };
    let press = move |event: PointerEvent| {
        dom::closest(&event, ".handle").map(|it| it.set_pointer_capture(event.pointer_id()));
        let from = shaper.read_untracked().place(handle);
        drag.set_value(Some(Drag { handle, pressed: dom::place(&event), from, has_moved: false }));
    };
    let follow = move |event: PointerEvent| {
        let Some(mut held) = drag.get_value() else { return };
        let Some(stage) = dom::closest(&event, ".shaper") else { return };
        let shown = stage.get_bounding_client_rect();
        let zoom = (shown.width() / STAGE.width).min(shown.height() / STAGE.height);
        let to = held.from + (dom::place(&event) - held.pressed) / zoom;
        (held.handle, held.has_moved) = (shaper.write().drag(held.handle, to), true);
        drag.set_value(Some(held));
    };
    let release = move |_| {
        if drag.try_update_value(Option::take).flatten().is_some_and(|held| held.has_moved) {
            write();
        }
    };
    let key = move |event: KeyboardEvent| {
        let direction = match event.key().as_str() {
            "ArrowLeft" => [-1.0, 0.0],
            "ArrowRight" => [1.0, 0.0],
            "ArrowUp" => [0.0, -1.0],
            "ArrowDown" => [0.0, 1.0],
            "Delete" | "Backspace" => return remove(),
            _ => return,
        };
        event.prevent_default();
        shaper.write().nudge(handle, direction);
        write();
    };
    let port = move |index: usize| shaper.read().terminal.ports.get(index).cloned();
    let name = move |index| port(index).map(|port| port.name).unwrap_or_default();
    let label = move || match handle {
        Handle::Size => "Size".to_owned(),
        Handle::Side(index) => format!("New corner after corner {}", index + 1),
        Handle::Corner(index) => format!("Corner {}", index + 1),
        Handle::Port(index) => format!("Port {}", name(index)),
    };
    let look = match handle {
        Handle::Size => view! { <path class="size" d="M5 -6V5H-6Z" /> }.into_any(),
        Handle::Side(_) => view! { <circle class="side" r="3.5" /> }.into_any(),
        Handle::Corner(_) => {
            view! { <rect class="corner" x="-4.5" y="-4.5" width="9" height="9" rx="1.5" /> }.into_any()
        }
        Handle::Port(index) => view! {
            <circle class="port" class:unplaced=move || port(index).is_some_and(|it| it.place.is_none()) r="6" />
            <text x="10" y="-9">{move || name(index)}</text>
        }
        .into_any(),
    };
    view! {
        <g class="handle" tabindex="0" role="button" aria-label=label
            transform=move || translate(shaper.read().place(handle))
            on:pointerdown=press on:pointermove=follow on:lostpointercapture=release
            on:keydown=key on:dblclick=move |_| remove()>
            <circle class="reach" r="13" />
            {look}
        </g>
    }
}
