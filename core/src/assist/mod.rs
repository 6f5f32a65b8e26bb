//! What a parse means to the person drawing: colours, problems, fixes and prompts.

mod addition;
mod candidates;
mod damage;
mod evidence;
mod explain;
mod finish;
mod fixes;
mod holes;
mod hub;
mod locate;
mod mender;
mod moves;
mod naming;
mod outline;
mod placing;
mod prompts;
mod repair;
mod report;
mod session;
mod titles;
mod warnings;
mod wording;
mod workspace;

pub use report::{Colour, Direction, Fix, Problem, Prompt, Severity, Verdict};
pub use session::Session;
