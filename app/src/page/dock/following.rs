//! What the panels know of the editor. Nothing is told during an edit: news waits for a pause.

use std::cell::{Cell, RefCell};
use std::sync::{Arc, LazyLock};

use diagrammar_app::Editor;
use diagrammar_app::messages::Snapshot;
use diagrammar_core::Verdict;
use gloo_timers::callback::Timeout;
use leptos::prelude::*;

use super::marks;
use super::panel::SHOWN;
use crate::page::state::read;
use crate::page::storage;
use crate::page::ui::ui;

/// Milliseconds of quiet before the panels are told.
const PAUSE: usize = 40;
/// A large diagram waits longer: a millisecond for so many symbols.
const SYMBOLS_A_MILLISECOND: usize = 50;

/// The open diagram, as of the last pause.
#[derive(Clone, PartialEq)]
pub(crate) struct Subject {
    /// Which stored diagram it is.
    pub(crate) id: String,
    pub(crate) diagram: Snapshot,
    /// The text of its language.
    pub(crate) language: Arc<str>,
    pub(crate) is_accepted: bool,
}

pub(super) static SUBJECT: LazyLock<ArcRwSignal<Subject>> =
    LazyLock::new(|| ArcRwSignal::new(subject()));
pub(super) static SELECTION: LazyLock<ArcRwSignal<Vec<String>>> = LazyLock::new(Default::default);

/// Counts replacements of the diagram, and edits to it.
type Version = (u32, u64);

thread_local! {
    static PAINTED: Cell<Version> = const { Cell::new((0, 0)) };
    static TOLD: Cell<Option<Version>> = const { Cell::new(None) };
    static WAITING: RefCell<Option<Timeout>> = const { RefCell::new(None) };
}

fn version() -> Version {
    (ui().document.get_untracked(), read(Editor::revision))
}

/// The text of the language in force, whether shipped or the user's own.
pub(crate) fn language_text() -> String {
    read(|editor| {
        let diagram = editor.diagram();
        let shipped = diagrammar_languages::source(diagram.language());
        diagram.definition().or(shipped).unwrap_or_default().to_owned()
    })
}

fn subject() -> Subject {
    read(|editor| Subject {
        id: storage::open_id(),
        diagram: Snapshot::of(editor.diagram()),
        language: language_text().into(),
        is_accepted: editor.session().verdict() == Verdict::Accepted,
    })
}

/// Tells the panels at once.
pub(super) fn catch_up() {
    WAITING.set(None);
    let is_edited = TOLD.replace(Some(version())) != Some(version());
    if is_edited || SUBJECT.with_untracked(|told| told.id != storage::open_id()) {
        SUBJECT.set(subject());
    }
    SELECTION.set(read(|editor| editor.selection().ids().to_vec()));
}

/// To be called after each frame.
pub(crate) fn painted() {
    marks::paint();
    let (is_dragging, symbols) = read(|editor| (editor.is_dragging(), editor.diagram().len()));
    // Edits put the news off. A pointer that only moves does not.
    if PAINTED.replace(version()) != version() || is_dragging {
        WAITING.set(None);
    }
    if !is_dragging && SHOWN.get_untracked().is_some() && WAITING.with_borrow(Option::is_none) {
        let pause = PAUSE + symbols / SYMBOLS_A_MILLISECOND;
        WAITING.set(Some(Timeout::new(pause as u32, catch_up)));
    }
}
