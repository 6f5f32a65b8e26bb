//! What a parse means to the person drawing: colours, problems, fixes and prompts.

mod report;
mod session;

pub use report::{Colour, Direction, Fix, Problem, Prompt, Severity, Verdict};
pub use session::Session;
