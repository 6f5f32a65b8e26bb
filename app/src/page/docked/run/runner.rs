//! What every runner has of the Run panel.

use diagrammar_app::messages::running::Named;
use diagrammar_app::messages::{Call, Snapshot};
use leptos::prelude::*;

use crate::page::dock::Host;
use crate::page::dock::focus::keeping_focus;
use crate::page::dock::reactive::effect;

#[derive(Clone, Copy)]
pub(super) struct Runner {
    /// Shown only while the diagram can run.
    pub(super) host: Host,
    /// The last version that could.
    pub(super) diagram: RwSignal<Snapshot>,
    pub(super) failure: RwSignal<Option<String>>,
}

impl Runner {
    /// Plays the run whenever the diagram, or what the user has done, changes.
    pub(super) fn play<C: Call>(
        self,
        call: impl Fn(Snapshot) -> C + 'static,
        take: impl Fn(C::Reply) + Copy + 'static,
    ) {
        let call = move || Some(call(self.diagram.get()));
        let asking = self.host.ask(call, move |reply| keeping_focus(|| take(reply)));
        effect(move || {
            if let Some(cause) = asking.failure.get() {
                self.failure.set(Some(cause));
            }
        });
    }
}

pub(super) fn ids<'a>(symbols: impl IntoIterator<Item = &'a Named>) -> Vec<String> {
    symbols.into_iter().map(|it| it.id.clone()).collect()
}

/// The first so many names, with commas between them.
pub(super) fn names(symbols: &[Named], most: usize) -> String {
    let names = symbols.iter().take(most).map(|it| it.name.as_str());
    names.chain((symbols.len() > most).then_some("…")).collect::<Vec<_>>().join(", ")
}
