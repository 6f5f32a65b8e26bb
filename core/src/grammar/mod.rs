//! The grammar model, and the notations that are compiled to it.

pub(crate) mod compile;
pub(crate) mod diagnostic;
mod kind;
mod model;
mod print;
mod queries;
pub(crate) mod read;
#[cfg(test)]
mod tests;
pub(crate) mod text;
pub(crate) mod translation;
pub(crate) mod warning;
pub(crate) mod words;

pub use crate::diagram::{Head, Line};
pub(crate) use compile::analyse;
pub use diagnostic::Diagnostic;
pub(crate) use kind::KindId;
pub use kind::{EndOrder, Fill, Kind, LabelPlace, Port, PortFlow, Role, Shape};
pub(crate) use model::*;
pub(crate) use print::Xpg;
pub(crate) use text::TextRuleId;
