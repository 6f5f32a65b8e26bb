//! Reads diagrams and languages from files.

use std::fs::File;
use std::io::{self, Read as _};
use std::path::{Path, PathBuf};

use clap::Args;
use diagrammar_catalog::NamedLanguage;
use diagrammar_core::{Edit, Error, Session, limits};
use diagrammar_formats::{OpenOptions, Opened, decode_any, open};
use diagrammar_layout::place;

use crate::output::remark;

/// The flags of every command that opens a diagram.
#[derive(Args, Default)]
pub(crate) struct Opening {
    /// A shipped language's name, or the path of a language file
    #[arg(long, short, value_name = "L")]
    language: Option<String>,
    /// The page to open, by name or by number from 1
    #[arg(long, value_name = "PAGE")]
    page: Option<String>,
    /// Pin the starting symbol
    #[arg(long, value_name = "ID")]
    start: Option<String>,
}

/// The one diagram that a command works on.
#[derive(Args)]
pub(crate) struct Input {
    /// A diagram in any format that can be opened, or - for standard input
    pub(crate) file: PathBuf,
    #[command(flatten)]
    opening: Opening,
}

impl Input {
    /// Opens the diagram, and says what was inferred or left out.
    pub(crate) fn open(&self, lay_out: bool) -> Result<Opened, Error> {
        let opened = self.opening.opener(lay_out)?.open(&self.file, &read_diagram(&self.file)?)?;
        remark(&notes(&self.file, &opened.notes));
        Ok(opened)
    }

    pub(crate) fn analyse(&self) -> Result<Session, Error> {
        analyse(&self.file, &mut self.open(false)?)
    }
}

impl Opening {
    pub(crate) fn opener(&self, lay_out: bool) -> Result<Opener, Error> {
        let mut options = OpenOptions::default();
        options.language = self.language.as_deref().map(language).transpose()?;
        options.page.clone_from(&self.page);
        options.lay_out = lay_out;
        Ok(Opener { options, start: self.start.clone() })
    }
}

#[derive(Default)]
pub(crate) struct Opener {
    pub(crate) options: OpenOptions,
    start: Option<String>,
}

impl Opener {
    pub(crate) fn open(&self, path: &Path, bytes: &[u8]) -> Result<Opened, Error> {
        let attempt = || {
            let mut opened = open(bytes, &self.options)?;
            self.pin(&mut opened)?;
            Ok(opened)
        };
        attempt().map_err(|error| in_file(path, &error))
    }

    /// Pins the starting symbol, if the flags name one.
    pub(crate) fn pin(&self, opened: &mut Opened) -> Result<(), Error> {
        if self.start.is_some() {
            opened.diagram.apply(&[Edit::Pin(self.start.clone())])?;
        }
        Ok(())
    }

    /// Whether the flags speak of one diagram.
    pub(crate) fn is_for_one(&self) -> bool {
        self.start.is_some() || self.options.page.is_some()
    }
}

/// Takes the diagram out of `opened`, and analyses it.
pub(crate) fn analyse(path: &Path, opened: &mut Opened) -> Result<Session, Error> {
    session(opened).map_err(|error| in_file(path, &error))
}

/// Like [`analyse`], with no path in the error.
pub(crate) fn session(opened: &mut Opened) -> Result<Session, Error> {
    let mut diagram = std::mem::take(&mut opened.diagram);
    if opened.language.spatial_tolerance().is_some() {
        diagram.apply(&place(&diagram, &opened.language))?;
    }
    Session::new(opened.language.clone(), diagram)
}

/// A shipped language, or else the one in the file at this path.
pub(crate) fn language(name: &str) -> Result<NamedLanguage, Error> {
    let path = Path::new(name);
    NamedLanguage::shipped(name).or_else(|unknown| {
        let meant_as_path = name == "-" || path.extension().is_some() || path.is_file();
        if !meant_as_path {
            return Err(unknown);
        }
        // UTF-32 takes four bytes for one. The core applies the exact limit to the text.
        let attempt = || {
            let (text, note) = decode_any(&read(path, 4 * limits::LANGUAGE_BYTES)?)?;
            remark(&notes(path, note.as_slice()));
            NamedLanguage::own(&text)
        };
        attempt().map_err(|error| in_file(path, &error))
    })
}

pub(crate) fn read_diagram(path: &Path) -> Result<Vec<u8>, Error> {
    read(path, limits::FILE_BYTES).map_err(|error| in_file(path, &error))
}

/// Reads one byte past the limit at most, which is enough for the file to be refused.
pub(crate) fn read(path: &Path, limit: usize) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let most = limit as u64 + 1;
    let result = if is_standard_input(path) {
        io::stdin().take(most).read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes))
    };
    result.map_err(|error| Error::new(format!("The file could not be read: {error}.")))?;
    Ok(bytes)
}

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub(crate) fn in_file(path: &Path, error: &Error) -> Error {
    let text = error.to_string();
    let gap = if text.contains('\n') { '\n' } else { ' ' };
    Error::new(format!("{}:{gap}{text}", path.display()))
}

pub(crate) fn notes(path: &Path, notes: &[String]) -> String {
    notes.iter().map(|note| format!("{}: note: {note}\n", path.display())).collect()
}
