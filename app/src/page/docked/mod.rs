//! The panels in the dock.
//!
//! A new one is a component here that takes a [`Host`], a variant of [`Panel`], and a command
//! that opens it. What it asks of the worker goes in `diagrammar_app::messages`.

mod inspector;
mod run;
mod translate;
mod translation;
mod workbench;

use inspector::Inspector;
use leptos::prelude::*;
use run::Run;
use translate::Translate;
use workbench::{Language, Rules, Samples, Shapes, Writing};

use super::dock::{Dock, Host, Panel};

fn contents(panel: Panel, host: Host) -> AnyView {
    match panel {
        Panel::Translate => view! { <Translate host /> }.into_any(),
        Panel::Run => view! { <Run host /> }.into_any(),
        Panel::Language => view! { <Language host /> }.into_any(),
        Panel::Shapes => view! { <Shapes host /> }.into_any(),
        Panel::Rules => view! { <Rules host /> }.into_any(),
        Panel::Samples => view! { <Samples host /> }.into_any(),
        Panel::Inspector => view! { <Inspector host /> }.into_any(),
    }
}

pub(crate) fn dock() -> impl IntoView {
    provide_context(Writing::new());
    view! { <Dock contents /> }
}
