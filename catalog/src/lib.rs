//! Finds the language that a diagram names or carries.

use std::sync::{Arc, OnceLock};

use diagrammar_core::{Diagnostic, Diagram, Error, Language};
use diagrammar_languages::{LANGUAGES, source};

/// A language, with what a diagram must store to find it again. Cheap to clone.
#[derive(Clone, Debug)]
pub struct NamedLanguage {
    language: Language,
    name: Arc<str>,
    definition: Option<Arc<str>>,
}

impl NamedLanguage {
    /// A shipped language. The last part of a name will do, such as `std` for `papers/std`.
    /// Each is compiled once.
    pub fn shipped(name: &str) -> Result<Self, Error> {
        static LOADED: [OnceLock<Result<Language, Error>>; LANGUAGES.len()] =
            [const { OnceLock::new() }; LANGUAGES.len()];
        let index = shipped_index(name).ok_or_else(|| {
            let names: Vec<&str> = LANGUAGES.iter().map(|file| file.name).collect();
            let names = names.join(", ");
            Error::new(format!("There is no language {name:?}. The shipped ones are {names}."))
        })?;
        let language = LOADED[index].get_or_init(|| load(LANGUAGES[index].text)).clone()?;
        Ok(Self { language, name: LANGUAGES[index].name.into(), definition: None })
    }

    /// A user's own language, from the text of its file. It may extend a shipped one, and include shipped text.
    pub fn own(text: &str) -> Result<Self, Error> {
        let language = load(text)?;
        Ok(Self { name: language.name().into(), language, definition: Some(text.into()) })
    }

    /// The language that a diagram carries, or else the shipped one that it names.
    pub fn of(diagram: &Diagram) -> Result<Self, Error> {
        match diagram.definition() {
            Some(text) => Self::own(text).map_err(|error| {
                Error::new(format!("The language that the diagram carries is faulty.\n{error}"))
            }),
            None => Self::shipped(diagram.language()),
        }
    }

    /// The language itself.
    pub fn language(&self) -> &Language {
        &self.language
    }

    /// The name that a diagram stores.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What is doubtful in its file, such as a name that is never used.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        Language::diagnose(self.text(), &library)
    }

    /// The text of its file.
    pub fn text(&self) -> &str {
        self.definition.as_deref().or(source(&self.name)).unwrap_or_default()
    }

    /// An empty diagram in this language.
    pub fn new_diagram(&self) -> Diagram {
        let mut diagram = Diagram::default();
        self.assign_to(&mut diagram);
        diagram
    }

    /// Has a diagram name or carry this language. Its symbols are left as they are.
    #[doc(hidden)]
    pub fn assign_to(&self, diagram: &mut Diagram) {
        diagram.set_language(self.name(), self.definition.as_deref().map(str::to_owned));
    }
}

/// The language that a diagram carries, or else the shipped one that it names.
pub fn language_of(diagram: &Diagram) -> Result<Language, Error> {
    Ok(NamedLanguage::of(diagram)?.language)
}

fn load(text: &str) -> Result<Language, Error> {
    Language::load(text, &library)
}

/// The shipped files by name, as [`Language::load`] asks for them.
pub fn library(name: &str) -> Option<String> {
    source(shipped_index(name).map_or(name, |index| LANGUAGES[index].name)).map(str::to_owned)
}

fn shipped_index(name: &str) -> Option<usize> {
    let names = || LANGUAGES.iter().map(|file| file.name).enumerate();
    names().find(|(_, full)| *full == name).map(|(index, _)| index).or_else(|| {
        let mut short = names().filter(|(_, full)| full.rsplit('/').next() == Some(name));
        short.next().filter(|_| short.next().is_none()).map(|(index, _)| index)
    })
}
