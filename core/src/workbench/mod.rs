//! What the editor's workbench shows and writes for a language's designer.
//!
//! This module serves our own editor and command line. It is not part of the API, and may
//! change in any release.

mod boxes;
mod fragment;
mod labels;
mod pictures;
mod promise;
mod sentences;
mod sketch;
mod wires;

pub use crate::authoring::rewrite::{add_terminal, change_ports, set_properties};
pub use crate::authoring::terminals::{Terminal, TerminalPort, terminals};
pub use fragment::{Fragment, add_production};
pub use pictures::{Picture, Pictures, pictures};
pub use promise::{Disproof, disprove};
pub use sentences::{Sentence, sentence};
