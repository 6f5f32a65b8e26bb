//! The foot of the Language panel: whether the text is in force, and what keeps it from that.

use diagrammar_app::dock::draft::{Draft, Standing};
use diagrammar_app::messages::editing::{Fault, Orphans};
use leptos::prelude::*;

use super::writing::Writing;
use crate::page::dock::widgets::{Button, Prose, Select, plain_options};
use crate::page::dock::{Host, actions};
use crate::page::ui::counted;

const MOST_FAULTS: usize = 50;

/// The tone of the status line, and its words.
fn status(standing: Standing) -> (&'static str, String) {
    match standing {
        Standing::Failed(cause) => ("error", cause),
        Standing::Errors(count) => {
            ("error", format!("{}. The last good version stays in force.", counted(count, "error")))
        }
        Standing::Orphans => {
            ("warning", "Not in force: it has no kind for some of what is drawn.".to_owned())
        }
        Standing::Ready => ("warning", "This text is not in force.".to_owned()),
        Standing::InForce { warnings: 0 } => {
            ("good", "In force. The canvas follows as you type.".to_owned())
        }
        Standing::InForce { warnings } => {
            ("good", format!("In force, with {}.", counted(warnings, "warning")))
        }
    }
}

/// A part of the draft that stands still while the draft is busy, so that nothing flickers.
fn settled<T>(writing: Writing, part: fn(&Draft) -> T) -> Memo<T>
where
    T: Clone + Default + PartialEq + Send + Sync + 'static,
{
    Memo::new(move |old: Option<&T>| {
        let draft = writing.draft.read();
        if draft.busy { old.cloned().unwrap_or_default() } else { part(&draft) }
    })
}

#[component]
pub(super) fn Footer(host: Host, writing: Writing, is_ready: RwSignal<bool>) -> impl IntoView {
    let status = settled(writing, |draft| status(draft.standing()));
    let is_apart = settled(writing, Draft::is_apart);
    let can_try = settled(writing, |draft| {
        draft.is_apart() && draft.orphans.is_empty() && draft.faults().iter().all(|it| !it.error)
    });
    let orphans = settled(writing, |draft| draft.orphans.clone());
    let faults = settled(writing, |draft| {
        let (errors, warnings): (Vec<_>, _) = draft.faults().iter().partition(|it| it.error);
        errors.into_iter().chain(warnings).take(MOST_FAULTS).cloned().collect::<Vec<_>>()
    });
    let revert = move || writing.replace(writing.draft.with_untracked(|it| it.in_force.clone()));
    let row = move |Fault { range, line, error, message }| {
        let (class, sort) = if error { ("error", "Error") } else { ("warning", "Warning") };
        view! {
            <li>
                <button on:click=move |_| writing.wanted.set(Some(range))>
                    <span class=class>{format!("{sort}, line {line}")}</span>
                    <Prose message />
                </button>
            </li>
        }
    };
    view! {
        <footer hidden=move || !host.shown.get()
            aria-busy=move || (writing.draft.read().busy || !is_ready.get()).to_string()>
            <p>
                <span role="status" class=move || status.read().0>{move || status.get().1}</span>
                <span class="actions">
                    {move || can_try.get().then(|| view! {
                        <Button text="Put in force" look="primary" action=move || writing.put_in_force(Vec::new()) />
                    })}
                    {move || is_apart.get().then(|| view! {
                        <Button text="Revert" tip="Go back to the text that is in force" action=revert />
                    })}
                </span>
            </p>
            <div class="faults">
                {move || orphan_choices(writing, orphans.get())}
                <ul hidden=move || faults.read().is_empty()>{move || faults.get().into_iter().map(row).collect_view()}</ul>
            </div>
        </footer>
    }
}

fn orphan_choices(writing: Writing, all: Vec<Orphans>) -> Option<impl IntoView> {
    all.first()?;
    let first = |it: &Orphans| (it.kind.clone(), it.options.first().cloned().unwrap_or_default());
    let choices = RwSignal::new(all.iter().map(first).collect::<Vec<_>>());
    let can_change = all.iter().all(|it| !it.options.is_empty());
    let row = |(index, Orphans { kind, ids, options }): (usize, Orphans)| {
        let chosen = Signal::derive(move || choices.read()[index].1.clone());
        let choose = Callback::new(move |kind| choices.write()[index].1 = kind);
        let label = format!("New kind for each {kind}");
        let choice = (!options.is_empty()).then(|| {
            view! { "can become" <Select label options=plain_options(&options) chosen choose /> }
        });
        let text = format!("{} of the kind {kind}", counted(ids.len(), "symbol"));
        view! { <p><Button text look="link" tip="Select them" action=move || actions::select(&ids) /> {choice}</p> }
    };
    let advice = match can_change {
        true => "Declare the kind again, or delete the symbols, or change them.",
        false => "Declare the kind again, or delete the symbols.",
    };
    let change = move || writing.put_in_force(choices.get_untracked());
    Some(view! {
        <div class="orphans">
            {all.into_iter().enumerate().map(row).collect_view()}
            <p>
                <span class="remark">{advice}</span>
                {can_change.then(|| view! { <Button text="Change them" look="primary" action=change /> })}
            </p>
        </div>
    })
}
