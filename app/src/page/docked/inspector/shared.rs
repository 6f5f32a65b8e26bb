//! What the inspector's views share.

use diagrammar_app::messages::inspecting::Version;
use leptos::prelude::*;

use crate::page::dock::widgets::Failure;
use crate::page::dock::{Asking, Host, Subject};
use crate::page::state::read;

/// A state of the forward or the backward table.
#[derive(Clone, Copy)]
pub(super) struct State {
    pub(super) number: usize,
    pub(super) is_backward: bool,
}

pub(super) fn version(host: Host) -> Version {
    let Subject { id, diagram, .. } = host.subject.get();
    Version { id, diagram }
}

/// The first line of a symbol's label.
pub(super) fn label(id: &str) -> Option<String> {
    let line = read(|editor| Some(editor.diagram().get(id)?.label().lines().next()?.to_owned()));
    line.filter(|line| !line.is_empty())
}

/// A production as the tables call it.
pub(super) fn rule(production: usize) -> String {
    format!("r{}", production + 1)
}

/// The frame of a view.
#[component]
pub(super) fn Pane(host: Host, asking: Asking, children: Children) -> impl IntoView {
    view! {
        <div class="view" hidden=move || !host.shown.get() aria-busy=move || asking.busy.get().to_string()>
            <Failure cause=asking.failure />
            {children()}
        </div>
    }
}
