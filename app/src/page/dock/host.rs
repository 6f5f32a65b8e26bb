//! The editor and the worker, as a panel sees them.

use std::rc::Rc;

use diagrammar_app::messages::{Call, Request, decode};
use gloo_events::{EventListener, EventListenerOptions};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::spawn_local;
use web_sys::MouseEvent;

use super::following::{SELECTION, SUBJECT, Subject};
use super::marks::{self, Layer};
use super::reactive::effect;
use crate::page::dom;
use crate::page::worker::Worker;

/// A panel hears of changes, and marks the canvas, only while it is shown.
#[derive(Clone, Copy)]
pub(crate) struct Host {
    /// This panel's alone, so that no other waits for it.
    pub(crate) worker: Worker,
    pub(crate) shown: Memo<bool>,
    pub(crate) subject: Memo<Subject>,
    /// The ids of the selected symbols.
    pub(crate) selection: Memo<Vec<String>>,
}

/// How a standing call to the worker is getting on.
#[derive(Clone, Copy, Default)]
pub(crate) struct Asking {
    pub(crate) busy: RwSignal<bool>,
    /// Why the last call was refused.
    pub(crate) failure: RwSignal<Option<String>>,
}

fn held<T>(shown: Memo<bool>, read: Box<dyn Fn() -> T + Send + Sync>) -> Memo<T>
where
    T: Clone + PartialEq + Send + Sync + 'static,
{
    Memo::new(move |old| match (shown.get(), old) {
        (false, Some(old)) => T::clone(old),
        _ => read(),
    })
}

impl Host {
    pub(super) fn new(worker: Worker, shown: Box<dyn Fn() -> bool + Send + Sync>) -> Self {
        let shown = Memo::new(move |_| shown());
        let subject = held(shown, Box::new(|| SUBJECT.get()));
        Self { worker, shown, subject, selection: held(shown, Box::new(|| SELECTION.get())) }
    }

    /// The host for a part of the panel that is not always shown.
    pub(crate) fn within(self, shown: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self::new(self.worker, Box::new(move || self.shown.get() && shown()))
    }

    /// A value that stands still while the panel is hidden.
    pub(crate) fn held<T>(self, read: impl Fn() -> T + Send + Sync + 'static) -> Memo<T>
    where
        T: Clone + PartialEq + Send + Sync + 'static,
    {
        held(self.shown, Box::new(read))
    }

    /// Makes a call whenever a signal that it is made of changes, and takes the latest reply.
    /// Nothing is asked before the panel is first shown.
    pub(crate) fn ask<C: Call>(
        self,
        call: impl Fn() -> Option<C> + 'static,
        take: impl Fn(C::Reply) + Copy + 'static,
    ) -> Asking {
        let take = move |reply: Vec<u8>| decode::<Result<_, String>>(&reply)?.map(take);
        self.keep_asking(Box::new(move || call().map(C::into)), Rc::new(take))
    }

    /// The part of [`Self::ask`] that is the same for every type of call.
    fn keep_asking(
        self,
        request: Box<dyn Fn() -> Option<Request>>,
        take: Rc<dyn Fn(Vec<u8>) -> Result<(), String>>,
    ) -> Asking {
        let asking = Asking::default();
        let has_begun = Memo::new(move |had: Option<&bool>| had == Some(&true) || self.shown.get());
        effect(move || {
            let Some(request) = has_begun.get().then(&request).flatten() else { return };
            let take = Rc::clone(&take);
            asking.busy.set(true);
            spawn_local(async move {
                let Some(reply) = self.worker.latest_encoded(request).await else { return };
                if !asking.busy.is_disposed() {
                    asking.failure.set(reply.and_then(&*take).err());
                    asking.busy.set(false);
                }
            });
        });
        asking
    }

    /// Gives symbols on the canvas a tone, which www/css styles as `[data-mark~="tone"]`.
    pub(crate) fn mark(self, tone: &'static str, ids: impl Fn() -> Vec<String> + 'static) {
        marks::keep(Box::new(move || {
            let ids = self.shown.get().then(&ids).filter(|ids| !ids.is_empty())?;
            Some(Layer::Tone(tone, ids.into_iter().collect()))
        }));
    }

    /// Puts a short text on the symbol with each id.
    pub(crate) fn badge(self, texts: impl Fn() -> Vec<(String, String)> + 'static) {
        marks::keep(Box::new(move || {
            self.shown.get().then(|| Layer::Badges(texts().into_iter().collect()))
        }));
    }

    /// Hears of a press on a symbol. If `take` returns true, the editor does not.
    pub(crate) fn on_press(self, take: impl Fn(String) -> bool + 'static) {
        let (stage, first) = (dom::by_id("stage"), EventListenerOptions::run_in_capture_phase());
        let listener =
            EventListener::new_with_options(&stage, "pointerdown", first, move |event| {
                let id =
                    dom::closest(event, "[data-id]").and_then(|it| it.get_attribute("data-id"));
                let is_primary = event.unchecked_ref::<MouseEvent>().button() == 0;
                if is_primary && self.shown.get_untracked() && id.is_some_and(&take) {
                    event.stop_propagation();
                }
            });
        StoredValue::new_local(listener);
    }
}
