//! The handlers for the workbench's panels.

pub(super) mod adopt;
pub(super) mod editing;
pub(super) mod inspecting;
pub(super) mod showing;
mod source;
pub(super) mod starts;
