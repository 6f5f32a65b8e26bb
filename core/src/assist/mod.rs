//! What a parse means to the person drawing: colours, problems, fixes and prompts.

mod naming;
mod report;
mod session;
mod warnings;

pub use report::{Colour, Direction, Fix, Problem, Prompt, Severity, Verdict};
pub use session::Session;
