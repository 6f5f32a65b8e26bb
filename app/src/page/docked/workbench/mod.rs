//! The workbench's panels. All of them work on one text, that of the open diagram's language.

mod code;
mod language;
mod maker;
mod properties;
mod rules;
mod samples;
mod shaper;
mod shapes;
mod stale;
mod standing;
mod starts;
mod writing;

pub(super) use language::Language;
pub(super) use rules::Rules;
pub(super) use samples::Samples;
pub(super) use shapes::Shapes;
pub(super) use writing::Writing;
