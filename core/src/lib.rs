//! Diagrams, their grammars, and the parser that checks one against the other.
//!
//! Load a [`Language`], open a [`Diagram`] in a [`Session`], and apply [`Edit`]s. After each
//! one the session holds the verdict, the colours and the problems. The crate does no I/O and
//! reads no clock.
//!
//! ```
//! use diagrammar_core::{Colour, Diagram, Edit, Language, Node, Session, Verdict};
//!
//! let text = diagrammar_languages::source("dfd").unwrap();
//! let language = Language::load(text, &|_| None)?;
//! let mut session = Session::new(language, Diagram::new("dfd"))?;
//!
//! let undo = session.apply(&[Edit::put(Node::new("p", "process"))])?;
//! assert_eq!(session.colour("p"), Some(Colour::Green));
//!
//! session.apply(&undo)?;
//! assert_eq!(session.verdict(), Verdict::Rejected);
//! assert_eq!(session.prompts(None)[0].node, "process");
//! # Ok::<(), diagrammar_core::Error>(())
//! ```

mod assist;
pub mod authoring;
mod diagram;
mod error;
mod grammar;
mod growth;
#[doc(hidden)]
pub mod inspect;
mod language;
pub mod limits;
#[doc(hidden)]
pub mod notes;
mod parser;
#[cfg(test)]
mod reference;
mod rings;
mod tables;
#[doc(hidden)]
pub mod translate;
#[doc(hidden)]
pub mod workbench;

pub use assist::{Colour, Direction, Fix, Problem, Prompt, Session, Severity, Verdict};
#[doc(hidden)]
pub use diagram::symbol_text;
pub use diagram::{Diagram, Edge, Edit, End, Node, Point, Route, Style, Symbol};
pub use error::Error;
pub use grammar::{
    Diagnostic, EndOrder, Fill, Head, Kind, LabelPlace, Line, Port, PortFlow, Role, Shape,
};
pub use language::Language;
