//! The form that turns the selection into a production.

use diagrammar_app::messages::editing::{AddProduction, Added};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::SubmitEvent;

use super::writing::Writing;
use crate::page::dock::widgets::{Checkbox, Prose};
use crate::page::dock::{Host, actions};
use crate::page::ui;

#[component]
pub(super) fn Maker(
    host: Host,
    writing: Writing,
    /// The non-terminals that there are.
    names: Signal<Vec<String>>,
    #[prop(into)] added: Callback<()>,
) -> impl IntoView {
    let (left, open) = (RwSignal::new("Fragment".to_owned()), RwSignal::new(false));
    let (text, addition) =
        (host.held(move || writing.draft.read().text.clone()), RwSignal::new(String::new()));
    let count = move || host.selection.read().len();
    let call = move || {
        (count() > 0).then(|| AddProduction {
            text: text.get(),
            diagram: host.subject.get().diagram,
            ids: host.selection.get(),
            left: left.read().trim().to_owned(),
            open: open.get(),
        })
    };
    let failure = host.ask(call, move |reply| addition.set(reply.addition)).failure;
    let submit = move |event: SubmitEvent| {
        event.prevent_default();
        let Some(call) = untrack(call) else { return };
        spawn_local(async move {
            let before = call.text.clone();
            match host.worker.call(call).await {
                Ok(_) if writing.draft.read_untracked().text != before => {}
                Ok(Added { text, .. }) => {
                    writing.replace(text);
                    actions::select(&[]);
                    ui::mention("The production was added at the end of the text.");
                    added.run(());
                }
                Err(cause) => failure.set(Some(cause)),
            }
        });
    };
    let heading = move || match count() {
        1 => "Make a production of the selected symbol".to_owned(),
        count => format!("Make a production of the {count} selected symbols"),
    };
    let is_refused = move || failure.read().is_some();
    view! {
        <div class="maker">
            <p class="remark" hidden=move || count() != 0>
                "To make a production, draw a fragment on the canvas and select it."
            </p>
            <form hidden=move || count() == 0 on:submit=submit>
                <h2>{heading}</h2>
                <p>
                    <label class="grow">
                        "Non-terminal"
                        <input class="grow" list="non-terminals" spellcheck="false" autocomplete="off"
                            prop:value=left on:input=move |event| left.set(event_target_value(&event)) />
                        <datalist id="non-terminals">
                            {move || names.get().into_iter().map(|name| view! { <option value=name></option> }).collect_view()}
                        </datalist>
                    </label>
                    <button class="primary" disabled=is_refused>"Add production"</button>
                </p>
                <Checkbox text="Other edges may end at its nodes" checked=open />
                <pre tabindex="0" role="status" class:error=is_refused>
                    {move || failure.get().map(|message| view! { <Prose message /> })}
                    {move || (!is_refused()).then(|| addition.get())}
                </pre>
            </form>
        </div>
    }
}
