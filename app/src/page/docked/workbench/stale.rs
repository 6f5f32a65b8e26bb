//! The notice of a panel that shows the language as it last was without errors.

use diagrammar_app::messages::editing::Range;
use leptos::prelude::*;

use super::writing::Writing;
use crate::page::dock::widgets::Button;

#[component]
pub(super) fn Stale(writing: Writing) -> impl IntoView {
    let first_error = Memo::new(move |old: Option<&Option<Range>>| {
        let draft = writing.draft.read();
        let first = draft.faults().iter().find(|fault| fault.error);
        if draft.busy { *old? } else { first.map(|fault| fault.range) }
    });
    let notice = move |range| {
        view! {
            <p class="toolbar stale">
                <span class="grow">"The text has errors. This is its last good version."</span>
                <Button text="Show" action=move || writing.go_to(range) />
            </p>
        }
    };
    move || first_error.get().map(notice)
}
