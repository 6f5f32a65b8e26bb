//! What a diagram looks like: outlines, wrapped labels, edge routes and arrowheads.
//!
//! A [`Scene`] knows where every symbol is and keeps that up to date through edits. It gives a
//! [`Figure`], which is paths and lines of text in canvas coordinates, for whoever paints: the
//! editor's canvas or an exporter. Every look comes from the language's [`Kind`]s. Text is
//! measured from a table, so the result is the same with or without a browser.
//!
//! [`Kind`]: diagrammar_core::Kind

mod containers;
mod edge;
mod figure;
mod geometry;
mod index;
mod node;
mod outline;
mod route;
mod scene;
mod text;

pub use containers::grow_containers;
#[doc(hidden)]
pub use edge::WIDEST_EDGE_LABEL;
pub use figure::{Align, Figure, Stroke, Text};
pub use geometry::{from_canvas, to_canvas};
pub use kurbo;
#[doc(hidden)]
pub use node::WIDEST_NODE_LABEL;
pub use node::{header_height, label_size, node_frame, node_size, port_point};
pub use scene::{Placed, Scene};
pub use text::{FONT_FAMILY, FONT_SIZE, LINE_HEIGHT};
