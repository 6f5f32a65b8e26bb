//! The document: symbols, the edits that change them, and the file that holds them.

mod document;
mod edit;
mod file_read;
mod file_write;
mod later_fields;
mod places;
mod style;
mod symbol;
pub mod symbol_text;

pub use document::Diagram;
pub(crate) use document::Slot;
pub use edit::Edit;
pub(crate) use style::{HEADS, LINES};
pub use style::{Head, Line, Style};
pub use symbol::{Edge, End, Node, Point, Route, Symbol};
