//! The editor without its browser: the open document, the tools and what they show.
//!
//! Data goes round once: a [`Pointer`] or a command reaches the [`Editor`], which turns it into
//! edits, and the page then paints what the editor holds. This library exists so that all of
//! that can be tested natively. It is no interface for other programs.

mod adviser;
mod classes;
pub mod dock;
mod editor;
pub mod messages;
pub mod worker;

pub use adviser::Adviser;
pub use classes::{stroke_classes, text_class};
pub use editor::*;
