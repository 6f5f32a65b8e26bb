//! The grammar model, and the notations that are compiled to it.

mod kind;
mod model;

pub use kind::{Fill, Head, Kind, LabelPlace, Line, Port, PortFlow, Role, Shape};
pub(crate) use model::*;
