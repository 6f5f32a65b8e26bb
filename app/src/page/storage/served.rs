//! The file of `diagrammar serve FILE`, as one more diagram of the library.
//!
//! Its revision is the server's version of the file. Whatever cannot go into the file, or is
//! pushed out of it, becomes a diagram in this browser.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

use gloo_net::http::{Request, Response};
use leptos::prelude::document;
use serde::Deserialize;
use tokio::sync::Mutex;
use wasm_bindgen::JsValue;
use web_sys::{RequestCache, RequestInit};

use super::version::{Entry, Version, now, token};
use super::{conflict, database};
use crate::page::{browser, dom, ui};

/// A request up to this size can outlive its page.
const KEEPALIVE_BYTES: usize = 60_000;
const STALE: u16 = 412;
const SILENT: &str = "The server does not answer. Start diagrammar serve again.";

/// The file as cli/src/serve/file.rs gives it. With neither text nor error, it has been deleted.
#[derive(Clone, Deserialize)]
pub(super) struct Reading {
    name: String,
    pub(super) version: u64,
    pub(super) text: Option<String>,
    language: String,
    symbols: usize,
    notes: Vec<String>,
    foreign: Option<String>,
    pub(super) error: Option<String>,
}

#[derive(Default)]
pub(super) struct ServedFile {
    pub(super) id: String,
    /// Where the server has it. This is the same on each visit, unlike the id.
    pub(super) route: String,
    pub(super) save_failed: Cell<bool>,
    known: RefCell<Option<Rc<Reading>>>,
    /// The ids of the copies that were kept of a version that was still to be saved.
    spares: RefCell<BTreeSet<String>>,
    /// Keeps a look at the file from overlapping with a save.
    turn: Mutex<()>,
}

thread_local! {
    static FILE: Option<Rc<ServedFile>> = route()
        .filter(|route| !route.is_empty())
        .map(|route| Rc::new(ServedFile { id: token(), route, ..ServedFile::default() }));
}

/// The server marks its page with the file's route, which is empty if it was given no file.
fn route() -> Option<String> {
    let mark = document().query_selector(r#"meta[name="diagrammar-file"]"#).ok()??;
    mark.get_attribute("content")
}

/// Whether this page comes from `diagrammar serve`.
pub(crate) fn is_served() -> bool {
    route().is_some()
}

pub(super) fn file() -> Option<Rc<ServedFile>> {
    FILE.with(Clone::clone)
}

impl Reading {
    /// Tells the user what is wrong with it, or worth knowing.
    fn describe(&self, was_foreign: bool) {
        let Self { name, notes, .. } = self;
        let (title, detail) = match (&self.error, &self.text, &self.foreign) {
            (Some(error), ..) => (format!("{name} cannot be opened as it is now."), error.clone()),
            (_, None, _) => (format!("{name} has been deleted."), String::new()),
            (.., Some(format)) if !was_foreign => {
                let remark = format!(
                    "Its format is {format}. Changes made here go to a copy in this browser."
                );
                let detail = [&[remark], &notes[..]].concat().join("\n");
                (format!("{name} is followed, but never written."), detail)
            }
            (.., None) if !notes.is_empty() => (format!("Notes on {name}"), notes.join("\n")),
            _ => return,
        };
        ui::announce(&title, detail, None);
    }

    /// Its name without the ending, since the editor adds its own to what it exports.
    fn stem(&self) -> &str {
        let stem = self.name.rsplit_once('.').map(|(stem, _)| stem);
        let stem = stem.map(|stem| stem.strip_suffix(".diagram").unwrap_or(stem));
        stem.filter(|stem| !stem.is_empty()).unwrap_or(&self.name)
    }
}

impl ServedFile {
    /// A GET, or with a body a PUT. `condition` is a header and the version that it names.
    async fn request(
        &self,
        condition: Option<(&str, u64)>,
        body: Option<&str>,
    ) -> Result<Response, String> {
        let prepare = || -> Result<Request, JsValue> {
            let options = RequestInit::new();
            options.set_cache(RequestCache::NoStore);
            if let Some(body) = body {
                options.set_method("PUT");
                options.set_body(&browser::blob(body, ""));
                let keepalive = body.len() < KEEPALIVE_BYTES;
                js_sys::Reflect::set(&options, &"keepalive".into(), &keepalive.into())?;
            }
            let request = web_sys::Request::new_with_str_and_init(&self.route, &options)?;
            if let Some((header, version)) = condition {
                request.headers().set(header, &format!("\"{version}\""))?;
            }
            Ok(request.into())
        };
        let request = prepare().map_err(|error| dom::message(&error))?;
        let response = request.send().await.map_err(|_| SILENT)?;
        if response.status() >= 400 && response.status() != STALE {
            return Err(response.text().await.map_err(|_| SILENT)?);
        }
        Ok(response)
    }

    fn known(&self) -> Option<Rc<Reading>> {
        self.known.borrow().clone()
    }

    fn remember(&self, reading: Reading) -> Rc<Reading> {
        self.known.borrow_mut().insert(Rc::new(reading)).clone()
    }

    async fn fetch(&self) -> Result<Rc<Reading>, String> {
        let known = self.known();
        let condition = known.as_ref().map(|known| ("If-None-Match", known.version));
        let response = self.request(condition, None).await?;
        if let Some(known) = known.clone().filter(|_| !response.ok()) {
            return Ok(known);
        }
        let reading: Reading = response.json().await.map_err(|_| SILENT)?;
        reading.describe(known.is_some_and(|known| known.foreign.is_some()));
        Ok(self.remember(reading))
    }

    /// The file as it is now.
    pub(super) async fn look(&self) -> Result<Rc<Reading>, String> {
        let _turn = self.turn.lock().await;
        self.fetch().await
    }

    fn entry(&self, reading: &Reading) -> Entry {
        Entry {
            id: self.id.clone(),
            name: reading.stem().to_owned(),
            language: reading.language.clone(),
            symbols: reading.symbols,
            updated: now(),
            deleted: false,
            revision: reading.version,
            writer: String::new(),
            sequence: 0,
        }
    }

    /// Its entry in the list of diagrams, if it could be opened when last seen.
    pub(super) fn listed(&self) -> Option<Entry> {
        self.known().filter(|known| known.text.is_some()).map(|known| self.entry(&known))
    }

    pub(super) async fn read(&self) -> Result<Version, String> {
        let reading = self.look().await?;
        let deleted = || format!("{} has been deleted.", reading.name);
        let text =
            reading.text.clone().ok_or_else(|| reading.error.clone().unwrap_or_else(deleted));
        Ok(self.entry(&reading).with_text(text?))
    }

    /// Returns the entry of where the version went, which may be a copy in this browser.
    pub(super) async fn write(&self, mine: &Version) -> Result<Entry, String> {
        let written = {
            let _turn = self.turn.lock().await;
            self.replace_with(mine).await
        };
        self.save_failed.set(written.is_err());
        match written {
            Err(cause) if self.keep_spare(mine).await => {
                Err(format!("{cause}\nYour version is kept under My diagrams."))
            }
            written => written,
        }
    }

    /// Returns whether this browser had room.
    async fn keep_spare(&self, mine: &Version) -> bool {
        self.spares.borrow_mut().insert(mine.writer.clone());
        database::write(&mine.aside("not in the file")).await.is_ok()
    }

    /// Keeps what is about to be overwritten: in this browser, or failing that as a download.
    async fn keep_theirs(&self, reading: &Reading) {
        let Some(text) = &reading.text else { return };
        let theirs = Entry { writer: token(), sequence: 1, ..self.entry(reading) };
        if database::write(&theirs.with_text(text.clone()).aside("from disk")).await.is_err() {
            browser::download(&reading.name, "application/json", text);
        }
    }

    async fn replace_with(&self, mine: &Version) -> Result<Entry, String> {
        let mut base = mine.revision;
        let mut known = self.known();
        loop {
            let disk = match known.take() {
                Some(known) => known,
                None => self.fetch().await?,
            };
            if let Some(error) = &disk.error {
                return Err(format!("The file is faulty, so it is left alone. {error}"));
            }
            if disk.text.as_ref() == Some(&mine.text) && self.fetch().await?.version == disk.version
            {
                return Ok(self.entry(&disk));
            }
            if disk.foreign.is_some() {
                return database::write(&mine.aside("copy")).await;
            }
            if disk.version != base {
                self.keep_spare(mine).await;
                if !conflict::ask_to_replace(&disk.name, disk.text.is_none()).await {
                    self.spares.borrow_mut().remove(&mine.writer);
                    return match disk.text {
                        // With the old revision, the next look brings the file's version in.
                        Some(_) => Ok(Entry { revision: mine.revision, ..self.entry(&disk) }),
                        None => database::write(&mine.aside("copy")).await,
                    };
                }
                self.keep_theirs(&disk).await;
                base = disk.version;
            }
            let response = self.request(Some(("If-Match", base)), Some(&mine.text)).await?;
            if response.status() == STALE {
                continue;
            }
            let written = self.remember(Reading {
                version: response.json().await.map_err(|_| SILENT)?,
                text: Some(mine.text.clone()),
                language: mine.language.clone(),
                symbols: mine.symbols,
                ..Reading::clone(&disk)
            });
            for spare in self.spares.take() {
                // One that stays in the list does no harm.
                let _ = database::set_deleted(&spare, true).await;
            }
            return Ok(self.entry(&written));
        }
    }
}
