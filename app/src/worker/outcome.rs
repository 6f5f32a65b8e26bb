//! What every handler returns.

/// A reply, or the reason for a refusal.
pub(crate) type Outcome<T> = Result<T, Box<dyn std::error::Error>>;
