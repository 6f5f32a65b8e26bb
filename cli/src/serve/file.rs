//! The one file that the server may read and write.
//!
//! A version is a hash of its bytes, so that a change is noticed whatever it does to the
//! file's times.

use std::cell::Cell;
use std::fs::{self, Metadata};
use std::hash::{DefaultHasher, Hash, Hasher as _};
use std::io::{self, ErrorKind, Write as _};
use std::path::{Path, PathBuf};

use diagrammar_core::{Diagram, Error};
use diagrammar_formats::{Format, Opened};
use serde::Serialize;

use crate::input::{self, Opener, in_file};
use crate::output::remark;

/// The version of a file that has been deleted.
const ABSENT: u64 = 0;

pub(super) struct DiagramFile {
    path: PathBuf,
    opener: Opener,
    /// The last version that was seen to be a diagram file. No other is ever overwritten.
    ours: Cell<Option<u64>>,
}

/// The file as the page is given it. With neither `text` nor `error`, it has been deleted.
#[derive(Default, Serialize)]
pub(super) struct Reading {
    name: String,
    version: u64,
    /// A diagram file, with everything placed.
    text: Option<String>,
    language: String,
    symbols: usize,
    notes: Vec<String>,
    /// The title of its format, if that is another program's.
    foreign: Option<&'static str>,
    error: Option<String>,
}

pub(super) enum Unsaved {
    /// The file is no longer the version that the save was made from.
    Changed,
    Refused(Error),
    Failed(Error),
}

impl DiagramFile {
    /// Refuses a file that cannot be opened now.
    pub(super) fn open(path: &Path, opener: Opener) -> Result<Self, Error> {
        if input::is_standard_input(path) {
            return Err(Error::new("Standard input cannot be served. Name a file."));
        }
        let file = Self { path: path.to_owned(), opener, ours: Cell::new(None) };
        let bytes = file.bytes()?.ok_or_else(|| in_file(path, &Error::new("No such file.")))?;
        let opened = file.opened(&bytes)?;
        remark(&input::notes(path, &opened.notes));
        if opened.format != Format::Json {
            remark(&input::notes(path, &[not_ours(opened.format)]));
        }
        Ok(file)
    }

    /// A number that stands for its path.
    pub(super) fn id(&self) -> u64 {
        hash(&std::path::absolute(&self.path).as_ref().unwrap_or(&self.path))
    }

    fn bytes(&self) -> Result<Option<Vec<u8>>, Error> {
        match fs::metadata(&self.path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            Ok(found) if !found.is_file() => {
                Err(in_file(&self.path, &Error::new("This is not a regular file.")))
            }
            _ => input::read_diagram(&self.path).map(Some),
        }
    }

    fn opened(&self, bytes: &[u8]) -> Result<Opened, Error> {
        let opened = self.opener.open(&self.path, bytes)?;
        self.ours.set((opened.format == Format::Json).then(|| hash(&bytes)));
        Ok(opened)
    }

    /// Nothing, if the file is still the version that the page knows.
    pub(super) fn read_unless(&self, known: Option<u64>) -> Result<Option<Reading>, Error> {
        let bytes = self.bytes()?;
        let version = version(bytes.as_deref());
        if known == Some(version) {
            return Ok(None);
        }
        let name = self.path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let bare = Reading { name, version, ..Reading::default() };
        Ok(Some(match bytes.map(|bytes| self.opened(&bytes)) {
            None => bare,
            Some(Err(error)) => Reading { error: Some(error.to_string()), ..bare },
            Some(Ok(Opened { diagram, format, notes, .. })) => Reading {
                text: Some(diagram.to_json()),
                language: diagram.language().to_owned(),
                symbols: diagram.len(),
                notes,
                foreign: (format != Format::Json).then(|| format.title()),
                ..bare
            },
        }))
    }

    /// Puts a diagram file in the place of the version `base`, and returns the new version.
    pub(super) fn save(&self, base: u64, body: &[u8]) -> Result<u64, Unsaved> {
        let text = str::from_utf8(body).map_err(|error| Error::new(format!("{error}.")));
        let mut text = text.and_then(Diagram::from_json).map_err(Unsaved::Refused)?.to_json();
        let old = self.still(base)?;
        if let Some(old) = old.as_ref().filter(|_| self.ours.get() != Some(base)) {
            let format = self.opened(old).map_err(Unsaved::Refused)?.format;
            if format != Format::Json {
                return Err(Unsaved::Refused(Error::new(not_ours(format))));
            }
        }
        if old.is_some_and(|old| old.windows(2).any(|pair| pair == b"\r\n")) {
            text = text.replace('\n', "\r\n");
        }
        let failed = |error: io::Error| {
            let cause = Error::new(format!("The file could not be saved: {error}."));
            Unsaved::Failed(in_file(&self.path, &cause))
        };
        let target = self.target().map_err(failed)?;
        let staged = stage(&target, &text).map_err(failed)?;
        // Writing takes long enough for another program to have come between.
        self.still(base)?;
        staged.persist(target).map_err(|error| failed(error.error))?;
        let version = hash(&text.as_bytes());
        self.ours.set(Some(version));
        Ok(version)
    }

    /// The file's bytes, if they are this version.
    fn still(&self, base: u64) -> Result<Option<Vec<u8>>, Unsaved> {
        let bytes = self.bytes().map_err(Unsaved::Failed)?;
        if version(bytes.as_deref()) == base { Ok(bytes) } else { Err(Unsaved::Changed) }
    }

    /// What to replace: not a symbolic link, but what it leads to.
    fn target(&self) -> io::Result<PathBuf> {
        if self.path.is_symlink() {
            self.path.canonicalize()
        } else {
            std::path::absolute(&self.path)
        }
    }
}

fn not_ours(format: Format) -> String {
    format!(
        "The file is in another format ({}), so it is followed and never written.",
        format.title()
    )
}

fn version(bytes: Option<&[u8]>) -> u64 {
    bytes.map_or(ABSENT, |bytes| hash(&bytes))
}

/// Of 53 bits, which a number in JavaScript holds exactly.
fn hash(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    (hasher.finish() >> 11).max(ABSENT + 1)
}

/// Writes the text to disk beside `target`, with the same permissions. Dropping it deletes it.
fn stage(target: &Path, text: &str) -> io::Result<tempfile::NamedTempFile> {
    let old = fs::metadata(target).ok();
    if let Some(old) = &old {
        // Renaming asks only for the folder's permission.
        if old.permissions().readonly() {
            return Err(io::Error::other("it is read-only"));
        }
        fs::OpenOptions::new().write(true).open(target)?;
    }
    let folder = target.parent().unwrap_or(target);
    let mut staged = tempfile::Builder::new()
        .prefix(".diagrammar-")
        .make_in(folder, |path| fs::File::create_new(path))?;
    if let Some(old) = old {
        keep_owner(staged.as_file(), &old);
        staged.as_file().set_permissions(old.permissions())?;
    }
    staged.write_all(text.as_bytes())?;
    staged.as_file().sync_all()?;
    Ok(staged)
}

/// As far as this user may: anyone can keep a group of their own, and only root the owner.
#[cfg(unix)]
fn keep_owner(file: &fs::File, old: &Metadata) {
    use std::os::unix::fs::{MetadataExt as _, fchown};
    let _ = fchown(file, None, Some(old.gid()));
    let _ = fchown(file, Some(old.uid()), None);
}

#[cfg(not(unix))]
fn keep_owner(_: &fs::File, _: &Metadata) {}
