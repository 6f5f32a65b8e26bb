//! The controls that the dock's panels are made of.

use diagrammar_app::messages::translating::Remark;
use icondata_core::Icon;
use leptos::prelude::*;

use super::actions;

#[component]
pub(crate) fn Button(
    #[prop(into)] text: String,
    #[prop(into)] action: Callback<()>,
    /// `outlined`, `primary` or `link`.
    #[prop(default = "outlined")]
    look: &'static str,
    #[prop(optional)] tip: Option<&'static str>,
    #[prop(optional)] disabled: Option<Signal<bool>>,
) -> impl IntoView {
    view! {
        <button type="button" class=look title=tip disabled=move || disabled.is_some_and(|it| it.get())
            on:click=move |_| action.run(())>
            {text}
        </button>
    }
}

#[component]
pub(crate) fn IconButton(
    title: &'static str,
    icon: Icon,
    #[prop(into)] action: Callback<()>,
) -> impl IntoView {
    view! {
        <button type="button" class="square" title=title aria-label=title on:click=move |_| action.run(())>
            <svg class="icon" viewBox="0 0 24 24" aria-hidden="true" inner_html=icon.data></svg>
        </button>
    }
}

#[component]
pub(crate) fn Checkbox(text: &'static str, checked: RwSignal<bool>) -> impl IntoView {
    let change = move |event| checked.set(event_target_checked(&event));
    view! { <label><input type="checkbox" prop:checked=checked on:change=change />{text}</label> }
}

/// A list to choose from.
#[component]
pub(crate) fn Select(
    #[prop(into)] label: String,
    /// Each option's value and text.
    options: Signal<Vec<(String, String)>>,
    chosen: Signal<String>,
    choose: Callback<String>,
    #[prop(optional)] class: Option<&'static str>,
) -> impl IntoView {
    let option = move |(value, text): (String, String)| {
        let own = value.clone();
        view! { <option value=value prop:selected=move || chosen.get() == own>{text}</option> }
    };
    view! {
        <select class=class aria-label=label on:change=move |event| choose.run(event_target_value(&event))>
            {move || options.get().into_iter().map(option).collect_view()}
        </select>
    }
}

/// Options that are shown as they are.
pub(crate) fn plain_options(words: &[impl AsRef<str>]) -> Signal<Vec<(String, String)>> {
    let option = |word: &str| (word.to_owned(), word.to_owned());
    Signal::stored(words.iter().map(|word| option(word.as_ref())).collect())
}

/// A message about a language, with what it quotes in backticks set as code.
#[component]
pub(crate) fn Prose(message: String) -> impl IntoView {
    let (mut parts, mut rest) = (Vec::new(), message.as_str());
    while let Some((before, after)) = rest.split_once('`')
        && let Some((code, after)) = after.split_once('`')
    {
        parts.push(view! { {before.to_owned()} <code>{code.to_owned()}</code> });
        rest = after;
    }
    view! { <span>{parts} {rest.to_owned()}</span> }
}

/// Words that stand where there is nothing to show.
#[component]
pub(crate) fn Empty(#[prop(into)] text: String) -> impl IntoView {
    view! { <p class="empty">{text}</p> }
}

/// Says why the worker refused, if it did.
#[component]
pub(crate) fn Failure(cause: RwSignal<Option<String>>) -> impl IntoView {
    move || cause.get().map(|cause| view! { <p class="empty" role="alert">{cause}</p> })
}

/// Problems of the diagram, each a button that shows its symbols.
#[component]
pub(crate) fn Remarks(remarks: Vec<Remark>, severity: &'static str) -> impl IntoView {
    let item = move |Remark { message, symbols }| {
        view! { <li><Button text=message look=severity action=move || actions::select(&symbols) /></li> }
    };
    view! { <ul class="remarks">{remarks.into_iter().map(item).collect_view()}</ul> }
}

/// What stands in place of a result while the diagram has errors.
#[component]
pub(crate) fn NotGreen(errors: Vec<Remark>, verb: &'static str) -> impl IntoView {
    view! {
        <div class="scroll">
            <h2>{format!("Only a green diagram can be {verb}.")}</h2>
            <Remarks remarks=errors severity="error" />
        </div>
    }
}
