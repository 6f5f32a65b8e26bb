//! The Translate panel: the diagram as text or as another diagram.

use diagrammar_app::messages::translating::{self, Obstacle, Translated};
use diagrammar_core::translate::Target;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::translation::Translation;
use crate::page::dock::widgets::{Button, Empty, Failure, NotGreen, Remarks, Select};
use crate::page::dock::{Host, actions};
use crate::page::ui::{self, ui};
use crate::page::{browser, storage};

const NONE: &str = "This language has no translations.\n\n\
    Structured flowcharts, Nassi-Shneiderman diagrams, class diagrams and statecharts have, and a \
    language of your own can define some. To change this diagram's language, use the list in the \
    top bar.";

#[component]
pub(super) fn Translate(host: Host) -> impl IntoView {
    let wanted = RwSignal::new(browser::setting("target"));
    let reply = RwSignal::new(None::<Translated>);
    let call = move || {
        Some(translating::Translate { diagram: host.subject.get().diagram, wanted: wanted.get() })
    };
    let failure = host.ask(call, move |translated| reply.set(Some(translated))).failure;
    let is_lacking = Signal::derive(move || {
        failure.read().is_some() || reply.read().as_ref().is_none_or(|it| it.result.is_err())
    });
    let notice = move || {
        failure.read().is_none().then(|| match reply.read().as_ref().map(|it| &it.result) {
            None => view! { <Empty text="Translating…" /> }.into_any(),
            Some(Err(Obstacle::NoTargets)) => view! { <Empty text=NONE /> }.into_any(),
            Some(Err(Obstacle::Errors(errors))) => {
                view! { <NotGreen errors=errors.clone() verb="translated" /> }.into_any()
            }
            Some(Err(Obstacle::Refusal(cause))) => {
                view! { <pre class="scroll refusal" role="alert" tabindex="0">{cause.clone()}</pre> }
                    .into_any()
            }
            Some(Ok(made)) if made.warnings.is_empty() => ().into_any(),
            Some(Ok(made)) => {
                view! { <Remarks remarks=made.warnings.clone() severity="warning" /> }.into_any()
            }
        })
    };
    view! {
        <Toolbar reply wanted is_lacking />
        <div class="notice-area"><Failure cause=failure /> {notice}</div>
        <Translation host reply hidden=is_lacking />
    }
}

#[component]
fn Toolbar(
    reply: RwSignal<Option<Translated>>,
    wanted: RwSignal<Option<String>>,
    is_lacking: Signal<bool>,
) -> impl IntoView {
    // As memos, these leave an open list alone while the diagram changes.
    let target = Memo::new(move |_| reply.read().as_ref()?.target.clone());
    let options = Memo::new(move |_| {
        let option = |target: &Target| (target.name.clone(), target.title.clone());
        reply.read().iter().flat_map(|it| &it.targets).map(option).collect::<Vec<_>>()
    });
    let chosen = Signal::derive(move || target.get().map(|it| it.name).unwrap_or_default());
    let choose = Callback::new(move |name: String| {
        browser::set_setting("target", &name);
        wanted.set(Some(name));
    });
    let with_result = move |act: fn(&Target, &str)| {
        if let Some(Translated { target: Some(target), result: Ok(made), .. }) =
            &*reply.read_untracked()
        {
            act(target, &made.text);
        }
    };
    let main_button = move || {
        let (text, look, act): (_, _, fn(&Target, &str)) = match target.get()?.is_diagram {
            true => ("Open as a diagram", "primary", open),
            false => ("Copy", "outlined", copy),
        };
        Some(view! { <Button text look disabled=is_lacking action=move || with_result(act) /> })
    };
    view! {
        <div class="toolbar" hidden=move || target.read().is_none()>
            <Select class="grow" label="Translate to" options=options.into() chosen choose />
            {main_button}
            <Button text="Download" disabled=is_lacking action=move || with_result(download) />
        </div>
    }
}

fn open(target: &Target, file: &str) {
    actions::open_new(&format!("{} ({})", ui().name.get_untracked(), target.title), file);
}

fn copy(_: &Target, text: &str) {
    let text = text.to_owned();
    spawn_local(async move {
        ui::mention(match browser::copy_text(&text).await {
            Ok(()) => "The translation was copied.",
            Err(_) => "The browser did not allow copying. Download it instead.",
        });
    });
}

fn download(target: &Target, text: &str) {
    let name = storage::file_name(&target.extension);
    browser::download(&name, "application/octet-stream", text);
}
