//! Opening, exporting and laying out.

use diagrammar_formats::Format;
use serde::{Deserialize, Serialize};

use super::snapshot::Snapshot;

/// Opens a file in any format, and lays out what has no position.
#[derive(Default, Serialize, Deserialize)]
pub struct Open {
    #[serde(with = "serde_bytes")]
    pub bytes: Vec<u8>,
    /// The name of a shipped language, in place of the one that the file suggests.
    pub language: Option<String>,
    /// Counted from 0.
    pub page: Option<usize>,
}

#[derive(Serialize, Deserialize)]
pub struct Opened {
    pub diagram: Snapshot,
    pub origin: Origin,
}

/// What there is to say of the file that a diagram came from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Origin {
    /// The title of its format.
    pub format: String,
    /// Whether that is our own file or link.
    pub is_ours: bool,
    pub notes: Vec<String>,
    pub pages: Vec<String>,
    pub page: usize,
}

/// Writes a diagram in one of [`Format::EXPORTS`].
#[derive(Serialize, Deserialize)]
pub struct Export {
    pub diagram: Snapshot,
    #[serde(with = "by_name")]
    pub format: Format,
}

#[derive(Serialize, Deserialize)]
pub struct Exported {
    pub text: String,
    pub notes: Vec<String>,
}

/// Lays a whole diagram out.
#[derive(Serialize, Deserialize)]
pub struct Tidy(pub Snapshot);

mod by_name {
    use diagrammar_formats::Format;
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};

    pub(super) fn serialize<S: Serializer>(format: &Format, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(format.name())
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Format, D::Error> {
        let name = String::deserialize(from)?;
        let known = Format::EXPORTS.iter().find(|format| format.name() == name);
        known.copied().ok_or_else(|| D::Error::custom("no such format"))
    }
}
