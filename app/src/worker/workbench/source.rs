//! The text of a language, analysed and compiled.

use std::cell::RefCell;
use std::rc::Rc;

use diagrammar_catalog::NamedLanguage;
pub(super) use diagrammar_catalog::library;
use diagrammar_core::Error;
use diagrammar_core::authoring::LanguageFile;
use diagrammar_languages::LANGUAGES;

thread_local! {
    /// The text that was last analysed. Most calls are about the same one.
    static FILE: RefCell<Option<Rc<LanguageFile>>> = const { RefCell::new(None) };
}

pub(super) fn file(text: &str) -> Rc<LanguageFile> {
    FILE.with_borrow_mut(|known| {
        known.take_if(|file| file.text() != text);
        Rc::clone(known.get_or_insert_with(|| Rc::new(LanguageFile::new(text, &library))))
    })
}

/// A text that is a shipped language's, to the letter, is that language and need not be carried.
pub(super) fn language(text: &str) -> Result<NamedLanguage, Error> {
    match LANGUAGES.iter().find(|file| file.text == text) {
        Some(file) => NamedLanguage::shipped(file.name),
        None => NamedLanguage::own(text),
    }
}

/// Converts between offsets in bytes, and JavaScript's in UTF-16.
pub(super) struct Offsets(Vec<usize>);

impl Offsets {
    pub(super) fn of(text: &str) -> Self {
        let units = text.char_indices().flat_map(|(at, c)| std::iter::repeat_n(at, c.len_utf16()));
        Self(units.chain([text.len()]).collect())
    }

    pub(super) fn byte(&self, unit: usize) -> usize {
        self.0[unit.min(self.0.len() - 1)]
    }

    pub(super) fn units(&self, bytes: [usize; 2]) -> [usize; 2] {
        bytes.map(|byte| self.0.partition_point(|&at| at < byte).min(self.0.len() - 1))
    }
}
