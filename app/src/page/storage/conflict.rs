//! The question of which version the served file should hold.
//!
//! It is not one of the panels' dialogs: it may come before they are up, or while another is
//! open, and only an answer closes it.

use leptos::prelude::*;
use tokio::sync::mpsc;
use wasm_bindgen::JsCast;
use web_sys::{Event, HtmlDialogElement};

use crate::page::dom;

/// Returns whether the user's version should replace what is on disk.
pub(super) async fn ask_to_replace(name: &str, deleted: bool) -> bool {
    let (fate, question, refusal) = if deleted {
        let question = "Your version can be written there again, or stay under My diagrams.";
        ("deleted", question, "Leave it deleted")
    } else {
        let question = "Which version should the file hold? The other is kept under My diagrams.";
        ("changed", question, "Take the file's")
    };
    let title = format!("{name} was {fate} while you were editing");
    let (answers, mut answer) = mpsc::unbounded_channel();
    let choose = move |mine: bool| {
        let answers = answers.clone();
        move |_| _ = answers.send(mine)
    };
    let reopen = |event: Event| _ = event_target::<HtmlDialogElement>(&event).show_modal();
    let shown = leptos::mount::mount_to(
        document().body().expect("the page has a body"),
        move || {
            // The focus is on no button, so that a key meant for the diagram answers nothing.
            view! {
                <dialog id="conflict" role="alertdialog" aria-labelledby="conflict-title" on:close=reopen
                    on:keydown=|event| event.stop_propagation() on:paste=|event| event.stop_propagation()
                    on:cut=|event| event.stop_propagation() on:drop=|event| event.stop_propagation()>
                    <div class="sheet" tabindex="-1" autofocus>
                        <header><h2 id="conflict-title">{title}</h2></header>
                        <div class="body">
                            <p>{question}</p>
                            <footer>
                                <button class="outlined" on:click=choose(false)>{refusal}</button>
                                <button class="primary" on:click=choose(true)>"Save mine"</button>
                            </footer>
                        </div>
                    </div>
                </dialog>
            }
        },
    );
    let _ = dom::by_id("conflict").unchecked_into::<HtmlDialogElement>().show_modal();
    let mine = answer.recv().await == Some(true);
    drop(shown);
    dom::focus(&dom::by_id("canvas"));
    mine
}
