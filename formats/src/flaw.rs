//! Faults of a file's text, as against those of the diagram in it.

/// Something that the format's own tool refuses, though the diagram could be read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Flaw {
    /// The line of the file, counted from 1.
    pub line: u32,
    /// A name for this sort of flaw, which later releases keep.
    pub code: &'static str,
    /// Sentences that say why, and what to write instead.
    pub message: String,
}
