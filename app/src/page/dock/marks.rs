//! Highlights and badges on the canvas's symbols. The canvas holds only what is in view and
//! remakes what changes, so they are put back after every frame.

use std::cell::{Cell, RefCell};

use leptos::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use wasm_bindgen::JsCast;
use web_sys::{Element, SvgGraphicsElement};

use super::reactive::effect;
use crate::page::dom;
use crate::page::state::ask_for_frame;

pub(super) enum Layer {
    /// The symbols that www/css styles as `[data-mark~="tone"]`.
    Tone(&'static str, FxHashSet<String>),
    /// A short text for each symbol.
    Badges(FxHashMap<String, String>),
}

thread_local! {
    static LAYERS: RefCell<Vec<(u32, Layer)>> = RefCell::default();
    static LAST_KEY: Cell<u32> = const { Cell::new(0) };
    static IS_MARKED: Cell<bool> = const { Cell::new(false) };
}

/// Keeps a layer up to date for as long as the present component lives.
pub(super) fn keep(layer: Box<dyn Fn() -> Option<Layer>>) {
    LAST_KEY.set(LAST_KEY.get() + 1);
    let key = LAST_KEY.get();
    effect(move || put(key, layer()));
    on_cleanup(move || put(key, None));
}

fn put(key: u32, layer: Option<Layer>) {
    LAYERS.with_borrow_mut(|layers| {
        layers.retain(|(other, _)| *other != key);
        layers.extend(layer.map(|layer| (key, layer)));
    });
    ask_for_frame();
}

pub(super) fn paint() {
    LAYERS.with_borrow(|layers| {
        if !IS_MARKED.replace(!layers.is_empty()) && layers.is_empty() {
            return;
        }
        let first = dom::by_id("symbols").first_element_child();
        for group in std::iter::successors(first, Element::next_element_sibling) {
            let id = group.get_attribute("data-id").unwrap_or_default();
            let (mut tones, mut badge) = (Vec::new(), None);
            for (_, layer) in layers {
                match layer {
                    Layer::Tone(tone, ids) => tones.extend(ids.contains(&id).then_some(*tone)),
                    Layer::Badges(texts) => badge = badge.or(texts.get(&id)),
                }
            }
            if tones.is_empty() {
                let _ = group.remove_attribute("data-mark");
            } else {
                dom::update(&group, "data-mark", &tones.join(" "));
            }
            paint_badge(&group, badge);
        }
    });
}

fn paint_badge(group: &Element, text: Option<&String>) {
    let old = dom::find(group, ".badge");
    if old.as_ref().and_then(|old| old.text_content()).as_ref() == text {
        return;
    }
    old.inspect(Element::remove);
    let Some(text) = text else { return };
    let outline = dom::find(group, "path").unwrap_or_else(|| group.clone());
    let Ok(frame) = outline.unchecked_into::<SvgGraphicsElement>().get_b_box() else { return };
    let is_central = group.matches(r#".edge, [data-mark~="counted"]"#) == Ok(true);
    let x = frame.x() + frame.width() / 2.0;
    let y = frame.y() + if is_central { frame.height() / 2.0 } else { 0.0 };
    let width = (12 + 8 * text.chars().count()).max(22) as f64;
    let badge = view! {
        <g class="badge" transform=format!("translate({x} {y})")>
            <rect x=-width / 2.0 y="-11" width=width height="22" rx="11" />
            <text y="4.5">{text.clone()}</text>
        </g>
    };
    badge.build().mount(group, None);
}
