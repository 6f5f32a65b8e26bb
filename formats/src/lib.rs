//! Opens, shares and exports diagrams. Like the core, the crate does no I/O.
//!
//! [`open`] tells the format from the content. [`open_own`], [`to_link`] and [`from_link`] call no
//! outside reader and no layout library, so a program that uses only those stays small.
//!
//! ```
//! use diagrammar_formats::{Format, OpenOptions, export, from_link, open, to_link};
//!
//! let opened = open(b"digraph { a -> b }", &OpenOptions::default())?;
//! let mermaid = export(&opened.diagram, &opened.language, Format::Mermaid)?;
//! assert!(mermaid.text.contains("-->"));
//!
//! let link = to_link(&opened.diagram, "https://example.org/editor/");
//! assert_eq!(from_link(&link)?, opened.diagram);
//! # Ok::<(), diagrammar_core::Error>(())
//! ```

mod decode;
mod flaw;
mod format;
mod link;
mod open;
mod png;
mod read;
mod survey;
mod write;

use diagrammar_core::notes;
use diagrammar_layout as layout;
use diagrammar_switch::looks;

pub use decode::{decode, decode_any};
pub use flaw::Flaw;
pub use format::Format;
pub use link::{from_link, to_link};
pub use open::{OpenOptions, Opened, open, open_own, page_count};
pub use write::{Exported, export};

// These have crates of their own, and were released under this one's name too.
pub use diagrammar_catalog::{NamedLanguage, language_of};
pub use diagrammar_labels as labels;
pub use diagrammar_layout::{place, place_by_ports, place_simply, tidy};
pub use diagrammar_switch::{Switched, switch_language};
pub use diagrammar_translate::{
    Span, Target, Translation, Untranslated, targets, translate, translate_among,
};

/// What only our own programs need. It is not part of the API, and may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::survey::{Ending, Fate, Part, Scope, Skip, survey};
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/embedding.md")]
struct ManualExamples;
