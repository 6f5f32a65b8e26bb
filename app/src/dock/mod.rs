//! What the dock's panels keep and work out, apart from how they show it.

pub mod draft;
pub mod outline;
pub mod shaper;
