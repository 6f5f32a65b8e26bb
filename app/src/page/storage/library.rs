//! The list of diagrams, which of them this tab has open, and where its saves go.

use std::cell::RefCell;
use std::rc::Rc;

use tokio::sync::Mutex;
use web_sys::{BroadcastChannel, MessageEvent};

use super::served::{self, ServedFile};
use super::version::{Entry, Version, now, token};
use super::{database, journal};
use crate::page::{browser, dom};

/// The key in `sessionStorage` of the open diagram's id.
const OPEN: &str = "diagrammar.open";
/// What www/js/crash.js writes there, for a diagram that stops the editor as it opens.
const NONE: &str = "none";

/// One opening of a diagram. A save that is under way keeps to its own when another begins.
#[derive(Clone, Default)]
struct Opening {
    id: String,
    revision: u64,
    writer: String,
    sequence: u64,
}

impl Opening {
    /// Makes some contents this opening's version with that number.
    fn sign(&self, contents: Version, sequence: u64) -> Version {
        let Self { id, revision, writer, .. } = self.clone();
        Version { id, revision, writer, sequence, updated: now(), ..contents }
    }
}

thread_local! {
    static OPENING: RefCell<Rc<RefCell<Opening>>> = RefCell::default();
    /// Carries the id of each diagram that is saved to the other tabs.
    static CHANNEL: Option<BroadcastChannel> = BroadcastChannel::new("diagrammar").ok();
}

/// Saves take their turns in the order in which they were asked for.
static TURN: Mutex<()> = Mutex::const_new(());

fn opening() -> Rc<RefCell<Opening>> {
    OPENING.with_borrow(Rc::clone)
}

pub(crate) fn open_id() -> String {
    opening().borrow().id.clone()
}

pub(super) fn open_revision() -> u64 {
    opening().borrow().revision
}

fn file_with(id: &str) -> Option<Rc<ServedFile>> {
    served::file().filter(|file| file.id == id)
}

/// Whether the diagram with this id is the file on disk.
pub(crate) fn is_on_disk(id: &str) -> bool {
    file_with(id).is_some()
}

/// Whether the open diagram is.
pub(crate) fn is_file() -> bool {
    is_on_disk(&open_id())
}

/// Says which diagram the saves that follow belong to. Without an id it is a new one.
pub(super) fn attach(id: Option<&str>, revision: u64) {
    let id = id.map_or_else(token, str::to_owned);
    OPENING.set(Rc::new(RefCell::new(Opening { id, revision, writer: token(), sequence: 0 })));
    remember_open();
}

fn remember_open() {
    browser::session_storage().inspect(|storage| _ = storage.set_item(OPEN, &open_id()));
}

/// The served file, and then the latest first.
pub(crate) async fn list() -> Result<Vec<Entry>, String> {
    let file = served::file().and_then(|file| file.listed());
    Ok(file.into_iter().chain(database::list().await?).collect())
}

pub(crate) async fn load(id: &str) -> Result<Version, String> {
    match file_with(id) {
        Some(file) => file.read().await,
        None => Ok(database::read(id).await?.ok_or("It is no longer in this browser.")?),
    }
}

async fn write(version: &Version) -> Result<Entry, String> {
    let is_meant =
        |file: &Rc<ServedFile>| file.id == version.id || version.file.as_ref() == Some(&file.route);
    let entry = match served::file().filter(is_meant) {
        Some(file) => file.write(version).await?,
        None => database::write(version).await?,
    };
    journal::forget_up_to(version);
    Ok(entry)
}

fn next_sequence(opening: &RefCell<Opening>) -> u64 {
    opening.borrow_mut().sequence += 1;
    opening.borrow().sequence
}

/// Stores the open diagram. Returns the name of a copy, if another tab's save or the file's
/// format made one necessary.
pub(super) async fn save(contents: Version) -> Result<Option<String>, String> {
    let opening = opening();
    let sequence = next_sequence(&opening);
    let _turn = TURN.lock().await;
    let version = opening.borrow().sign(contents, sequence);
    let entry = write(&version).await?;
    CHANNEL.with(|channel| channel.iter().for_each(|to| _ = to.post_message(&(&entry.id).into())));
    opening.borrow_mut().revision = entry.revision;
    if entry.id == version.id {
        return Ok(None);
    }
    opening.replace_with(|old| Opening { id: entry.id, writer: token(), ..*old });
    remember_open();
    Ok(Some(entry.name))
}

/// Keeps the open diagram at once. Returns whether the page may now close: there was room, and
/// no file on disk is waiting for it.
pub(super) fn save_to_journal(contents: Version) -> bool {
    let opening = opening();
    let sequence = next_sequence(&opening);
    let file = file_with(&open_id()).map(|file| file.route.clone());
    let version = opening.borrow().sign(Version { file, ..contents }, sequence);
    journal::write(&version) && version.file.is_none()
}

/// A diagram to go on with.
pub(crate) struct Kept {
    pub(super) version: Version,
    /// False if it comes from the journal, because storage refused it.
    pub(super) stored: bool,
}

/// Stores what the journal holds, and gives the diagram that this tab should open.
pub(super) async fn resume() -> Result<Option<Kept>, String> {
    let mut id = browser::session_storage().and_then(|storage| storage.get_item(OPEN).ok()?);
    let mut unstored = None;
    for version in journal::all() {
        let is_ours = id.as_ref() == Some(&version.id);
        match write(&version).await {
            Ok(entry) if is_ours => id = Some(entry.id),
            // It stays in the journal. If it is this tab's, it is also the latest version to show.
            Err(_) if is_ours || id.is_none() => unstored = Some(version),
            _ => {}
        }
    }
    if id.as_deref() == Some(NONE) {
        return Ok(None);
    }
    if let Some(file) = served::file()
        && let Ok(version) = file.read().await
    {
        return Ok(Some(Kept { version, stored: true }));
    }
    if let Some(version) = unstored {
        return Ok(Some(Kept { version, stored: false }));
    }
    let mut kept = list().await?;
    kept.retain(|entry| !entry.deleted);
    match kept.iter().find(|entry| Some(&entry.id) == id.as_ref()).or(kept.first()) {
        Some(entry) => Ok(Some(Kept { version: load(&entry.id).await?, stored: true })),
        None => Ok(None),
    }
}

/// Calls back whenever another tab has saved the open diagram.
pub(super) fn on_saved_elsewhere(then: fn()) {
    let Some(channel) = CHANNEL.with(Clone::clone) else { return };
    dom::on(&channel, "message", move |event: &MessageEvent| {
        if event.data().as_string() == Some(open_id()) {
            then();
        }
    });
}
