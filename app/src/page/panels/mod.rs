//! The panels around the canvas.

mod bars;
pub(super) mod controls;
mod dialog;
mod languages;
mod library;
mod menu;
mod notices;
mod palette;
mod pictures;
mod piece;
mod problems;
mod search;
mod shortcuts;

use leptos::prelude::*;
use piece::IntoPiece;

use super::ui::ui;

pub(crate) fn panels() -> impl IntoView {
    Effect::new(|_| document().set_title(&format!("{} · Diagrammar", ui().name.get())));
    vec![
        bars::top(),
        palette::palette(),
        bars::selection(),
        bars::prompts(),
        view! { <aside class="side" aria-label="About this diagram">{notices::import()} {problems::problems()}</aside> }.piece(),
        bars::bottom(),
        notices::notices(),
        menu::menu(),
        dialog::dialog(),
    ]
}
