//! The dock: tabs of panels beside the canvas, or below it on a narrow screen.
//!
//! This is the frame, and what any panel may use. The panels themselves are in `docked`.

pub(crate) mod actions;
pub(crate) mod focus;
mod following;
mod frame;
mod grip;
mod host;
mod marks;
mod opening;
mod panel;
pub(crate) mod picture;
pub(crate) mod reactive;
pub(crate) mod widgets;

pub(crate) use following::{Subject, language_text, painted};
pub(crate) use frame::Dock;
pub(crate) use host::{Asking, Host};
pub(crate) use opening::open;
pub(crate) use panel::Panel;
