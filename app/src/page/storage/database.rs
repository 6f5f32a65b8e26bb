//! The diagrams in IndexedDB. This layout is version 1, and must stay readable.
//!
//! The store `diagrams` holds an entry under its id. The store `texts` holds the diagram's file
//! under the same id, so that listing reads no diagram.

use std::cmp::Reverse;

use idb::{
    Database, DatabaseEvent, Error, Factory, KeyPath, ObjectStore, ObjectStoreParams,
    TransactionMode,
};
use tokio::sync::mpsc;
use wasm_bindgen::prelude::*;
use web_sys::DomException;

use super::version::{Entry, Version};
use crate::page::browser;

const DIAGRAMS: &str = "diagrams";
const TEXTS: &str = "texts";

/// The two stores, within one transaction.
struct Stores {
    diagrams: ObjectStore,
    texts: ObjectStore,
}

impl Stores {
    async fn entry(&self, id: &str) -> Result<Option<Entry>, Error> {
        self.diagrams.get(JsValue::from(id))?.await?.map(entry_from).transpose()
    }

    async fn text(&self, id: &str) -> Result<String, Error> {
        let text = self.texts.get(JsValue::from(id))?.await?;
        Ok(text.and_then(|text| text.as_string()).unwrap_or_default())
    }

    fn put(&self, entry: &Entry) -> Result<(), Error> {
        let value = serde_wasm_bindgen::to_value(entry);
        self.diagrams.put(&value.map_err(|error| Error::UpdateFailed(error.into()))?, None)?;
        Ok(())
    }
}

fn entry_from(value: JsValue) -> Result<Entry, Error> {
    serde_wasm_bindgen::from_value(value).map_err(|error| Error::GetFailed(error.into()))
}

async fn connect() -> Result<Database, Error> {
    let mut request = Factory::new()?.open("diagrammar", Some(1))?;
    // A store that could not be made is reported by the transaction that then misses it.
    request.on_upgrade_needed(|event| {
        let Ok(database) = event.database() else { return };
        let mut by_id = ObjectStoreParams::new();
        by_id.key_path(Some(KeyPath::new_single("id")));
        let _ = database.create_object_store(DIAGRAMS, by_id);
        let _ = database.create_object_store(TEXTS, ObjectStoreParams::new());
    });
    request.await
}

fn explain(error: Error) -> String {
    let thrown = match &error {
        Error::DomException(exception) => Some(exception),
        Error::IndexedDbNotFound(value)
        | Error::IndexedDbOpenFailed(value)
        | Error::TransactionOpenFailed(value)
        | Error::UpdateFailed(value) => value.dyn_ref(),
        _ => None,
    };
    match thrown.map_or_else(|| error.to_string(), DomException::name).as_str() {
        "QuotaExceededError" => "This browser's storage is full.".to_owned(),
        cause => format!("This browser blocks its storage ({cause})."),
    }
}

/// Runs work in one transaction, and returns when that is on disk. No connection outlasts it,
/// so none goes stale or keeps another tab from upgrading the database.
async fn transact<T>(
    mode: TransactionMode,
    work: impl AsyncFnOnce(Stores) -> Result<T, Error>,
) -> Result<T, String> {
    let done = async {
        let database = connect().await?;
        let transaction = database.transaction(&[DIAGRAMS, TEXTS], mode);
        // Closing waits for the transaction.
        database.close();
        let mut transaction = transaction?;
        let diagrams = transaction.object_store(DIAGRAMS)?;
        let texts = transaction.object_store(TEXTS)?;
        // Awaiting the transaction itself would lose the cause of an abort, such as a full disk.
        let (completed, mut end) = mpsc::unbounded_channel();
        let aborted = completed.clone();
        transaction.on_complete(move |_| _ = completed.send(true));
        transaction.on_abort(move |_| _ = aborted.send(false));
        let result = work(Stores { diagrams, texts }).await;
        match end.recv().await {
            Some(true) => result,
            _ => Err(transaction.error().map_or(Error::DomExceptionNotFound, Error::DomException)),
        }
    };
    done.await.map_err(explain)
}

/// The latest first.
pub(super) async fn list() -> Result<Vec<Entry>, String> {
    let mut entries: Vec<Entry> = transact(TransactionMode::ReadOnly, async |stores| {
        stores.diagrams.get_all(None, None)?.await?.into_iter().map(entry_from).collect()
    })
    .await?;
    entries.sort_by_key(|entry| Reverse(entry.updated));
    Ok(entries)
}

pub(super) async fn read(id: &str) -> Result<Option<Version>, String> {
    transact(TransactionMode::ReadOnly, async |stores| {
        let Some(entry) = stores.entry(id).await? else { return Ok(None) };
        Ok(Some(entry.with_text(stores.text(id).await?)))
    })
    .await
}

/// Stores a version. If another writer has saved something else since its revision, it becomes
/// a diagram of its own, and both are kept.
pub(super) async fn write(version: &Version) -> Result<Entry, String> {
    transact(TransactionMode::ReadWrite, async |stores| {
        let mut entry = version.entry();
        let mut stored = stores.entry(&entry.id).await?;
        let overtaken =
            |old: &mut Entry| old.writer != entry.writer && old.revision != entry.revision;
        if let Some(theirs) = stored.take_if(overtaken) {
            if theirs.name == entry.name && stores.text(&entry.id).await? == version.text {
                return Ok(theirs);
            }
            entry = version.aside("copy").entry();
            stored = stores.entry(&entry.id).await?;
        }
        entry.revision = stored.as_ref().map_or(0, |old| old.revision) + 1;
        let is_later = |old: &Entry| old.writer == entry.writer && old.sequence >= entry.sequence;
        if let Some(later) = stored.filter(is_later) {
            return Ok(later);
        }
        // The text goes first: if it is refused at once, the entry must not claim it.
        stores.texts.put(&version.text.as_str().into(), Some(&entry.id.as_str().into()))?;
        stores.put(&entry)?;
        Ok(entry)
    })
    .await
}

pub(crate) async fn set_deleted(id: &str, deleted: bool) -> Result<(), String> {
    transact(TransactionMode::ReadWrite, async |stores| {
        stores.entry(id).await?.map_or(Ok(()), |entry| stores.put(&Entry { deleted, ..entry }))
    })
    .await
}

/// Removes a diagram for good, with the workbench's draft of its language, unless another tab
/// has brought it back.
pub(crate) async fn erase(id: &str) -> Result<(), String> {
    transact(TransactionMode::ReadWrite, async |stores| {
        if stores.entry(id).await?.is_some_and(|entry| entry.deleted) {
            stores.diagrams.delete(JsValue::from(id))?;
            stores.texts.delete(JsValue::from(id))?;
            browser::forget_setting(&format!("draft.{id}"));
        }
        Ok(())
    })
    .await
}
