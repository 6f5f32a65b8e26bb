//! What an editor asks of its [`Adviser`](crate::Adviser), and the advice that comes back.

use std::sync::Arc;

use diagrammar_core::{Edit, Error};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

/// News of the diagram, and perhaps a question about it.
#[derive(Serialize, Deserialize)]
pub struct Consultation {
    /// Set if the news is of another diagram, which starts empty.
    pub(crate) language: Option<LanguageText>,
    /// What some ids now stand for, in the order of their places.
    #[serde(with = "as_in_files")]
    pub(crate) edits: Vec<Edit>,
    /// Whether that is the last of the news. Before then, the edits may not make a diagram.
    pub(crate) is_whole: bool,
    pub(crate) question: Option<Question>,
}

/// A language as a diagram names it.
#[derive(Serialize, Deserialize)]
pub(crate) struct LanguageText {
    pub(crate) name: String,
    pub(crate) definition: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Question {
    /// What can be drawn at a symbol or anywhere, perhaps as if an edge were not there yet.
    Prompts { at: Option<String>, without: Option<String> },
    /// What mends the problem with this index.
    Fixes(usize),
    /// Which of these edges could be put.
    Targets(#[serde(with = "as_in_files")] Vec<Edit>),
}

/// Empty, but for what was asked.
#[derive(Default, Serialize, Deserialize)]
pub struct Advice {
    pub(crate) prompts: Vec<Prompt>,
    pub(crate) fixes: Vec<Fix>,
    pub(crate) allowed: Vec<bool>,
}

/// A symbol that can be drawn next.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Prompt {
    /// It in a few words, such as `flow to store`.
    pub title: String,
    /// Whether it supplies something that the grammar still requires.
    pub required: bool,
    /// The kind of the new node.
    pub(crate) node: String,
    /// The kind of the edge, if one leaves the selected symbol for the new node.
    pub(crate) leaving: Option<String>,
    #[serde(with = "as_in_files")]
    pub(crate) edits: Vec<Edit>,
}

/// A way to remove a problem.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fix {
    /// Plain text, in the imperative.
    pub title: String,
    /// The few of its edits that a preview shows.
    #[serde(with = "as_in_files")]
    pub(crate) shown: Vec<Edit>,
    /// All of them, which may be thousands. They are read only if the fix is applied.
    sealed: Arc<ByteBuf>,
}

#[derive(Serialize, Deserialize)]
struct Edits(#[serde(with = "as_in_files")] Vec<Edit>);

impl Fix {
    pub(crate) fn new(title: String, shown: Vec<Edit>, edits: Vec<Edit>) -> Self {
        let bytes = postcard::to_allocvec(&Edits(edits)).expect("every edit can be written");
        Self { title, shown, sealed: Arc::new(bytes.into()) }
    }

    pub(crate) fn edits(&self) -> Result<Vec<Edit>, Error> {
        let read = postcard::from_bytes(&self.sealed).map(|Edits(edits)| edits);
        read.map_err(|_| Error::new("The fix holds a symbol that no diagram file can."))
    }
}

/// Symbols cross as the diagram file has them, so they keep the fields that we do not know.
mod as_in_files {
    use diagrammar_core::{Edit, symbol_text};
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

    #[derive(Serialize, Deserialize)]
    enum Written {
        Put { is_edge: bool, text: String },
        Remove(String),
        Pin(Option<String>),
    }

    pub(super) fn serialize<S: Serializer>(edits: &[Edit], to: S) -> Result<S::Ok, S::Error> {
        let write = |edit: &Edit| match edit {
            Edit::Put(symbol) => {
                let is_edge = symbol.as_edge().is_some();
                Ok(Written::Put { is_edge, text: symbol_text::write(symbol) })
            }
            Edit::Remove(id) => Ok(Written::Remove(id.clone())),
            Edit::Pin(id) => Ok(Written::Pin(id.clone())),
            _ => Err(ser::Error::custom("an edit of an unknown sort")),
        };
        edits.iter().map(write).collect::<Result<Vec<_>, _>>()?.serialize(to)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Edit>, D::Error> {
        let read = |written| match written {
            Written::Put { is_edge, text } => symbol_text::read(&text, is_edge).map(Edit::Put),
            Written::Remove(id) => Ok(Edit::Remove(id)),
            Written::Pin(id) => Ok(Edit::Pin(id)),
        };
        let edits = Vec::deserialize(from)?.into_iter().map(read);
        edits.collect::<Result<_, _>>().map_err(de::Error::custom)
    }
}
