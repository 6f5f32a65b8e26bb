//! Keeps the [`Draft`] in step with the editor, the worker and storage.
//!
//! After a pause the text is checked, and put in force if it has no errors and a place for every
//! drawn symbol. Until then it is kept as a setting, so half-typed text outlives the tab.

use diagrammar_app::dock::draft::Draft;
use diagrammar_app::messages::Snapshot;
use diagrammar_app::messages::editing::{Adopt, Adopted, Change, Check, Range, Rewrite};
use gloo_timers::future::TimeoutFuture;
use leptos::prelude::*;
use tokio::sync::Mutex;
use wasm_bindgen_futures::spawn_local;

use crate::page::dock::reactive::effect;
use crate::page::dock::{self, Host, Panel};
use crate::page::state::{edit, read};
use crate::page::worker::Worker;
use crate::page::{browser, storage};

/// Milliseconds without a key before the text is checked.
const PAUSE: u32 = 120;

/// For calls about the text. It keeps the analysis between them.
pub(super) const WORKER: Worker = Worker::limited("Text of the language");

/// Each rewrite starts from the text that the one before it left.
static REWRITING: Mutex<()> = Mutex::const_new(());

#[derive(Clone, Copy)]
pub(crate) struct Writing {
    pub(super) draft: RwSignal<Draft>,
    /// A part of the text that the Language panel is to show.
    pub(super) wanted: RwSignal<Option<Range>>,
    /// Counts changes, so that work on an earlier text is dropped.
    turn: StoredValue<u32>,
    /// The diagram as the last change of language left it.
    left: StoredValue<Option<Snapshot>>,
}

fn setting(id: &str) -> String {
    format!("draft.{id}")
}

fn open_diagram() -> Snapshot {
    read(|editor| Snapshot::of(editor.diagram()))
}

impl Writing {
    pub(crate) fn new() -> Self {
        Self {
            draft: RwSignal::new(Draft { busy: true, ..Draft::default() }),
            wanted: RwSignal::default(),
            turn: StoredValue::default(),
            left: StoredValue::default(),
        }
    }

    /// The shared draft, which follows the editor whenever this panel is shown.
    pub(super) fn in_panel(host: Host) -> Self {
        let writing = expect_context::<Self>();
        writing.follow();
        effect(move || {
            host.subject.track();
            if host.shown.get() {
                writing.follow();
            }
        });
        writing
    }

    /// The latest text that had no errors, as of when the panel was shown and nothing was pending.
    pub(super) fn good_text(self, host: Host) -> Memo<Option<String>> {
        Memo::new(move |old: Option<&Option<String>>| {
            let draft = self.draft.read();
            if host.shown.get() && !draft.busy { Some(draft.good.clone()) } else { old?.clone() }
        })
    }

    /// Catches up with another diagram, or another language.
    fn follow(self) {
        let (id, in_force) = (storage::open_id(), dock::language_text());
        let (is_same, has_orphans) = self.draft.with_untracked(|draft| {
            (draft.id == id && draft.in_force == in_force, !draft.orphans.is_empty())
        });
        if !is_same {
            let kept = browser::setting(&setting(&id));
            self.draft.write().follow(id, in_force, kept);
            self.settle(0, None);
        } else if has_orphans {
            // The symbols that stood in the way may be gone.
            self.put_in_force(Vec::new());
        }
    }

    fn store(self) {
        let draft = self.draft.read_untracked();
        match draft.is_apart() {
            true => browser::set_setting(&setting(&draft.id), &draft.text),
            false => browser::forget_setting(&setting(&draft.id)),
        }
    }

    /// Takes a text that the user is in the middle of typing.
    pub(super) fn type_in(self, text: String) {
        self.change(text, PAUSE);
    }

    pub(super) fn replace(self, text: String) {
        self.change(text, 0);
    }

    fn change(self, text: String, pause: u32) {
        self.draft.write().text = text;
        self.store();
        self.settle(pause, Some(Vec::new()));
    }

    /// `choices` gives, for kinds that are gone, the ones that their symbols are to have.
    pub(super) fn put_in_force(self, choices: Vec<(String, String)>) {
        self.settle(0, Some(choices));
    }

    /// Lets the worker change the text.
    pub(super) async fn rewrite(self, change: Change) -> Result<(), String> {
        let _turn = REWRITING.lock().await;
        let now = || self.draft.with_untracked(|draft| (draft.id.clone(), draft.text.clone()));
        let before = now();
        let text = WORKER.call(Rewrite { text: before.1.clone(), change }).await?;
        if now() != before {
            return Err("The text was changed in the meantime.".to_owned());
        }
        self.replace(text);
        Ok(())
    }

    pub(super) fn go_to(self, range: Range) {
        dock::open(Panel::Language);
        self.wanted.set(Some(range));
    }

    /// Checks the text after a pause. With `choices`, it is then put in force if it can be.
    fn settle(self, pause: u32, choices: Option<Vec<(String, String)>>) {
        self.turn.update_value(|turn| *turn += 1);
        let turn = self.turn.get_value();
        self.draft.update(|draft| (draft.busy, draft.failure) = (true, None));
        spawn_local(async move {
            TimeoutFuture::new(pause).await;
            let outcome = self.check(turn, choices).await;
            if self.is_current(turn) {
                self.draft.update(|draft| (draft.busy, draft.failure) = (false, outcome.err()));
            }
        });
    }

    fn is_current(self, turn: u32) -> bool {
        turn == self.turn.get_value() && self.draft.read_untracked().id == storage::open_id()
    }

    async fn check(self, turn: u32, choices: Option<Vec<(String, String)>>) -> Result<(), String> {
        if !self.is_current(turn) {
            return Ok(());
        }
        let text = self.draft.read_untracked().text.clone();
        let checked = WORKER.latest(Check(text.clone())).await;
        let Some(checked) = checked.filter(|_| self.is_current(turn)) else { return Ok(()) };
        let is_due = self.draft.write().take_check(checked?);
        let Some(choices) = choices.filter(|_| is_due) else { return Ok(()) };
        while self.is_current(turn) {
            let diagram = open_diagram();
            let call =
                Adopt { diagram: diagram.clone(), text: text.clone(), choices: choices.clone() };
            let adopted = WORKER.call(call).await?;
            if self.is_current(turn) && diagram == open_diagram() {
                return self.adopt(diagram, adopted);
            }
        }
        Ok(())
    }

    fn adopt(self, before: Snapshot, adopted: Adopted) -> Result<(), String> {
        let adopted = match adopted {
            Adopted::Diagram(adopted) => adopted,
            Adopted::Orphans(orphans) => {
                self.draft.write().orphans = orphans;
                return Ok(());
            }
        };
        // A run of typing is one step for the canvas's undo.
        let is_run = self.left.get_value() == Some(before);
        let replaced = adopted.open().and_then(|(language, diagram)| match is_run {
            true => edit(|editor| editor.replace_again(language, diagram)),
            false => edit(|editor| editor.replace(language, diagram)),
        });
        replaced.map_err(|error| error.to_string())?;
        self.left.set_value(Some(open_diagram()));
        self.draft
            .update(|draft| (draft.in_force, draft.orphans) = (draft.text.clone(), Vec::new()));
        self.store();
        Ok(())
    }
}
