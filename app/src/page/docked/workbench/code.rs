//! The code editor: CodeMirror through www/js/codemirror.js, or else a plain text field.

use std::pin::Pin;

use diagrammar_app::messages::Call;
use diagrammar_app::messages::editing::{Checked, Complete, Explain, FindDeclaration};
use js_sys::Promise;
use leptos::html::{Div, Textarea};
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{future_to_promise, spawn_local};
use web_sys::Element;

use super::writing::{WORKER, Writing};
use crate::page::dock::Host;
use crate::page::dock::focus::after_render;
use crate::page::dock::reactive::effect;
use crate::page::dom;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch, js_name = import)]
    async fn import_module(path: &str) -> Result<JsValue, JsValue>;

    type Binding;
    #[wasm_bindgen(method, catch, js_name = makeEditor)]
    async fn make_editor(this: &Binding, host: &Element, hooks: Hooks) -> Result<JsValue, JsValue>;

    #[derive(Clone)]
    type CodeMirror;
    /// Starts afresh, with no history.
    #[wasm_bindgen(method)]
    fn reset(this: &CodeMirror, text: &str);
    #[wasm_bindgen(method)]
    fn change(this: &CodeMirror, text: &str);
    #[wasm_bindgen(method)]
    fn mark(this: &CodeMirror, checked: JsValue);
    #[wasm_bindgen(method)]
    fn reveal(this: &CodeMirror, from: usize, to: usize);
}

/// What CodeMirror calls. All that it knows of the notation comes from the worker.
#[wasm_bindgen]
pub struct Hooks {
    writing: Writing,
    rename: Callback<(usize, String)>,
}

/// The reply as a script's value. A refusal, or a call that was overtaken, gives nothing.
fn promise<C: Call>(call: C) -> Promise {
    let reply: Pin<Box<dyn Future<Output = _>>> = Box::pin(async {
        let reply = WORKER.latest(call).await.and_then(Result::ok);
        Ok(serde_wasm_bindgen::to_value(&reply)?)
    });
    future_to_promise(reply)
}

#[wasm_bindgen]
impl Hooks {
    pub fn edited(&self, text: String) {
        self.writing.type_in(text);
    }

    pub fn rename(&self, offset: usize, word: String) {
        self.rename.run((offset, word));
    }

    pub fn complete(&self, text: String, offset: usize) -> Promise {
        promise(Complete { text, offset })
    }

    pub fn explain(&self, text: String, offset: usize) -> Promise {
        promise(Explain { text, offset })
    }

    pub fn declaration(&self, text: String, offset: usize) -> Promise {
        promise(FindDeclaration { text, offset })
    }
}

async fn load(host: &Element, hooks: Hooks) -> Result<CodeMirror, JsValue> {
    let binding: Binding = import_module("./js/codemirror.js").await?.unchecked_into();
    Ok(binding.make_editor(host, hooks).await?.unchecked_into())
}

#[component]
pub(super) fn Code(
    host: Host,
    writing: Writing,
    /// Is given an offset, and the word there.
    rename: Callback<(usize, String)>,
    is_ready: RwSignal<bool>,
) -> impl IntoView {
    let (holder, plain) = (NodeRef::<Div>::new(), NodeRef::<Textarea>::new());
    let editor = RwSignal::new_local(None::<CodeMirror>);
    holder.on_load(move |holder| {
        spawn_local(async move {
            editor.set(load(&holder, Hooks { writing, rename }).await.ok());
            is_ready.set(true);
        });
    });

    let shown = host.held(move || {
        let draft = writing.draft.read();
        let checked = draft.checked.as_ref().filter(|(text, _)| *text == draft.text);
        (draft.id.clone(), draft.text.clone(), checked.map(|(_, it)| Checked::clone(it)))
    });
    let mut before = None;
    effect(move || {
        let ((id, text, checked), Some(editor)) = (shown.get(), editor.get()) else { return };
        if before.replace(id.clone()) == Some(id) {
            editor.change(&text)
        } else {
            editor.reset(&text)
        }
        if let Some(checked) = checked.and_then(|it| serde_wasm_bindgen::to_value(&it).ok()) {
            editor.mark(checked);
        }
    });
    effect(move || {
        let can_show = is_ready.get() && host.shown.get();
        let Some([from, to]) = writing.wanted.get().filter(|_| can_show) else { return };
        *writing.wanted.write_untracked() = None;
        after_render(move || {
            if let Some(editor) = editor.get_untracked() {
                editor.reveal(from, to);
            } else if let Some(field) = plain.get_untracked() {
                let _ = field.set_selection_range(from as u32, to as u32);
                dom::focus(&field);
            }
        });
    });

    let is_plain = move || is_ready.get() && editor.read().is_none();
    let field = move || {
        view! {
            <textarea aria-label="Text of the language" spellcheck="false" node_ref=plain
                prop:value=move || shown.read().1.clone()
                on:input=move |event| writing.type_in(event_target_value(&event))></textarea>
        }
    };
    view! {
        <div class="code" hidden=move || !host.shown.get()>
            <div node_ref=holder hidden=is_plain></div>
            {move || is_plain().then(field)}
        </div>
    }
}
