//! Keeping diagrams: in this browser, or in the file of `diagrammar serve FILE`.
//!
//! Each module uses only those after it: `watching`, `opening`, `saving`, `library`, and then
//! the three places that hold a version, which are `served`, `journal` and `database`.

mod conflict;
mod database;
mod journal;
mod library;
mod opening;
mod saving;
mod served;
mod version;
mod watching;

pub(crate) use database::{erase, set_deleted};
pub(crate) use library::{is_file, is_on_disk, list, load, open_id};
pub(crate) use opening::{begin, leave_for, open, reopen, resume};
pub(crate) use saving::{
    download, file_name, is_stored, last_text, mirror, save, touch, write_journal,
};
pub(crate) use served::is_served;
pub(crate) use version::Entry;
pub(crate) use watching::listen;
