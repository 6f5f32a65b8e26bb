//! What was unsaved as a page closed.
//!
//! IndexedDB cannot be relied on to finish then. So the version goes to `localStorage`, under
//! its writer's token, and the next start stores it like any other save.

use super::version::Version;
use crate::page::browser::local_storage;

const PREFIX: &str = "diagrammar.unsaved.";

fn read(key: &str) -> Option<Version> {
    serde_json::from_str(&local_storage()?.get_item(key).ok()??).ok()
}

/// The oldest first.
pub(super) fn all() -> Vec<Version> {
    let Some(storage) = local_storage() else { return Vec::new() };
    let keys = (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?);
    let mut versions: Vec<Version> =
        keys.filter(|key| key.starts_with(PREFIX)).filter_map(|key| read(&key)).collect();
    versions.sort_by_key(|version| version.updated);
    versions
}

/// Returns whether there was room.
pub(super) fn write(version: &Version) -> bool {
    let key = format!("{PREFIX}{}", version.writer);
    let text = serde_json::to_string(version).ok();
    local_storage().zip(text).is_some_and(|(storage, text)| storage.set_item(&key, &text).is_ok())
}

/// Forgets what a version that is now stored has made needless.
pub(super) fn forget_up_to(stored: &Version) {
    let key = format!("{PREFIX}{}", stored.writer);
    if read(&key).is_some_and(|kept| kept.sequence <= stored.sequence) {
        local_storage().inspect(|storage| _ = storage.remove_item(&key));
    }
}
