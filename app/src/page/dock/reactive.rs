//! Leptos's effects and keyed lists, behind one type each. Used directly, they are compiled
//! afresh for every closure, and all of that is in the first load.

use leptos::prelude::*;

/// Calls `run` after the next render, and again whenever a signal that it read changes.
pub(crate) fn effect(run: impl FnMut() + 'static) {
    let run: Box<dyn FnMut()> = Box::new(run);
    Effect::new(run);
}

/// A view for each key. It keeps its state and its elements for as long as the key is there.
#[component]
pub(crate) fn Keyed(keys: Signal<Vec<String>>, item: Callback<usize, AnyView>) -> impl IntoView {
    let each = move || keys.get().into_iter().enumerate();
    view! { <For each key=Clone::clone children=move |(index, _)| item.run(index) /> }
}

/// The keys of a list that only grows and shrinks at its end.
pub(crate) fn numbered(count: usize) -> Vec<String> {
    (0..count).map(|index| index.to_string()).collect()
}
