//! What the panels show, as signals.

use std::fmt::Display;
use std::sync::Arc;
use std::time::Duration;

use diagrammar_app::messages::advice::Fix;
use diagrammar_app::messages::files::Origin;
use diagrammar_app::{Editor, Tool};
use diagrammar_core::Kind;
use diagrammar_scene::kurbo::Point;
use icondata_core::Icon;
use leptos::prelude::*;

use super::browser;
use super::dom;

/// Gives the items that fit a query.
pub(crate) type Finder = Arc<dyn Fn(&str) -> Vec<Item> + Send + Sync>;
pub(crate) type Action = Arc<dyn Fn() + Send + Sync>;

/// The little that buttons need to know of the editor.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Glance {
    pub(crate) tool: Tool,
    pub(crate) can_undo: bool,
    pub(crate) can_redo: bool,
    /// How many nodes and edges are selected.
    pub(crate) nodes: usize,
    pub(crate) edges: usize,
    /// The title of the first selected symbol's kind.
    pub(crate) kind: String,
    pub(crate) pinned: bool,
    pub(crate) empty: bool,
    pub(crate) has_edge_kinds: bool,
    pub(crate) has_containers: bool,
}

impl Glance {
    pub(crate) fn of(editor: &Editor) -> Self {
        let (diagram, selected) = (editor.diagram(), editor.selection().ids());
        let edges = selected.iter().filter(|id| diagram.edge(id).is_some()).count();
        let roles = || editor.language().kinds().iter().map(|kind| kind.role);
        Self {
            tool: editor.tool().clone(),
            can_undo: editor.history().0,
            can_redo: editor.history().1,
            nodes: selected.len() - edges,
            edges,
            kind: selected
                .first()
                .and_then(|id| editor.kind_of(id))
                .map(|kind| kind.title.clone())
                .unwrap_or_default(),
            pinned: diagram.start().is_some(),
            empty: diagram.is_empty(),
            has_edge_kinds: roles().any(|role| role.is_edge()),
            has_containers: roles().any(|role| role.holds_nodes()),
        }
    }

    pub(crate) fn selected(&self) -> usize {
        self.nodes + self.edges
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Report {
    /// `accepted`, `unfinished`, `error` or `undecided`.
    pub(crate) tone: &'static str,
    pub(crate) status: String,
    pub(crate) rows: Vec<Row>,
    pub(crate) total: usize,
    /// The main reading's place, and the number of readings.
    pub(crate) reading: (usize, usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Row {
    pub(crate) index: usize,
    pub(crate) tone: &'static str,
    pub(crate) message: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Saving {
    #[default]
    Saved,
    Waiting,
    Failed(String),
}

/// A file from elsewhere, kept so that another page or language can be chosen.
#[derive(Clone, PartialEq)]
pub(crate) struct Import {
    pub(crate) bytes: Arc<[u8]>,
    pub(crate) name: String,
    pub(crate) language: String,
    pub(crate) origin: Origin,
}

/// A row of a menu or of a search.
#[derive(Clone)]
pub(crate) struct Item {
    pub(crate) title: String,
    pub(crate) picture: Picture,
    /// A shortcut, or a remark.
    pub(crate) hint: String,
    pub(crate) action: Action,
}

#[derive(Clone)]
pub(crate) enum Picture {
    Icon(Icon),
    Kind(Box<Kind>),
}

impl Item {
    pub(crate) fn new(
        title: impl Into<String>,
        picture: Picture,
        action: impl Fn() + Send + Sync + 'static,
    ) -> Self {
        Self { title: title.into(), picture, hint: String::new(), action: Arc::new(action) }
    }

    pub(crate) fn hinted(self, hint: impl Into<String>) -> Self {
        Self { hint: hint.into(), ..self }
    }
}

#[derive(Clone)]
pub(crate) struct Menu {
    pub(crate) name: &'static str,
    /// Its top left corner on screen, if there is room.
    pub(crate) at: Point,
    pub(crate) groups: Vec<Vec<Item>>,
}

#[derive(Clone)]
pub(crate) enum Dialog {
    /// A list that narrows as the user types.
    Search(&'static str, Finder),
    /// With `fresh`, for a new diagram, and otherwise for the open one.
    Languages {
        fresh: bool,
    },
    Gallery,
    Library,
    Shortcuts,
    Link(String),
    Confirm {
        title: String,
        lines: Vec<String>,
        verb: &'static str,
        action: Action,
    },
}

#[derive(Clone)]
pub(crate) struct Notice {
    pub(crate) id: u32,
    pub(crate) title: String,
    pub(crate) detail: String,
    pub(crate) error: bool,
    pub(crate) button: Option<(&'static str, Action)>,
}

#[derive(Clone, Copy)]
pub(crate) struct Ui {
    /// Counts the times that the diagram or its language was replaced.
    pub(crate) document: RwSignal<u32>,
    pub(crate) name: RwSignal<String>,
    pub(crate) saving: RwSignal<Saving>,
    pub(crate) glance: RwSignal<Glance>,
    pub(crate) zoom: RwSignal<f64>,
    pub(crate) report: RwSignal<Report>,
    /// Each prompt's title, and whether it is required.
    pub(crate) prompts: RwSignal<Vec<(String, bool)>>,
    pub(crate) prompt: RwSignal<usize>,
    /// The chosen problem, and its fixes once they are found.
    pub(crate) chosen: RwSignal<Option<(usize, Option<Vec<Fix>>)>>,
    pub(crate) problems_open: RwSignal<bool>,
    pub(crate) menu: RwSignal<Option<Menu>>,
    pub(crate) dialog: RwSignal<Option<Dialog>>,
    pub(crate) notices: RwSignal<Vec<Notice>>,
    pub(crate) import: RwSignal<Option<Import>>,
    /// What the worker is doing.
    pub(crate) busy: RwSignal<Option<&'static str>>,
    /// What a screen reader is told of the selection.
    pub(crate) spoken: RwSignal<String>,
    pub(crate) grid: RwSignal<bool>,
    pub(crate) minimap: RwSignal<bool>,
}

thread_local! {
    static UI: Ui = Ui {
        document: RwSignal::default(),
        name: RwSignal::default(),
        saving: RwSignal::default(),
        glance: RwSignal::default(),
        zoom: RwSignal::new(1.0),
        report: RwSignal::default(),
        prompts: RwSignal::default(),
        prompt: RwSignal::default(),
        chosen: RwSignal::default(),
        problems_open: RwSignal::new(!dom::is_narrow()),
        menu: RwSignal::default(),
        dialog: RwSignal::default(),
        notices: RwSignal::default(),
        import: RwSignal::default(),
        busy: RwSignal::default(),
        spoken: RwSignal::default(),
        grid: RwSignal::new(browser::setting("grid").as_deref() != Some("false")),
        minimap: RwSignal::new(browser::setting("minimap").as_deref() != Some("false")),
    };
}

pub(crate) fn ui() -> Ui {
    UI.with(|ui| *ui)
}

/// Sets a signal only if that changes it.
pub(crate) fn put<T: PartialEq + Send + Sync + 'static>(signal: RwSignal<T>, value: T) {
    if signal.with_untracked(|old| *old != value) {
        signal.set(value);
    }
}

pub(crate) fn open_dialog(dialog: Dialog) {
    ui().dialog.set(Some(dialog));
}

fn notify(title: &str, detail: String, error: bool, button: Option<(&'static str, Action)>) -> u32 {
    static COUNT: std::sync::atomic::AtomicU32 = std::sync::atomic::AtomicU32::new(0);
    let id = COUNT.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
    ui().notices.update(|notices| {
        notices.retain(|notice| notice.title != title && !(error && notice.error));
        notices.push(Notice { id, title: title.to_owned(), detail, error, button });
    });
    id
}

pub(crate) fn dismiss(id: u32) {
    ui().notices.update(|notices| notices.retain(|notice| notice.id != id));
}

/// Says something for a few seconds.
pub(crate) fn mention(title: &str) {
    let id = notify(title, String::new(), false, None);
    set_timeout(move || dismiss(id), Duration::from_secs(4));
}

/// Says something until it is dismissed.
pub(crate) fn announce(
    title: &str,
    detail: impl Into<String>,
    button: Option<(&'static str, Action)>,
) {
    notify(title, detail.into(), false, button);
}

/// Says what went wrong, until it is dismissed or something else does.
pub(crate) fn complain(title: &str, cause: impl Display) {
    notify(title, cause.to_string(), true, None);
}

pub(crate) fn capital(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// A number with its noun, such as `1 error` or `2 errors`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
