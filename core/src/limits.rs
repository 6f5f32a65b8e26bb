//! The limits past which input is refused.

/// Bytes in a file or a link, after inflating.
pub const FILE_BYTES: usize = 64 << 20;
/// Symbols in a diagram.
pub const SYMBOLS: usize = 250_000;
/// Depth of containers, and of any input's syntax.
pub const NESTING: usize = 200;
/// Bytes in a language file.
pub const LANGUAGE_BYTES: usize = 1 << 20;
/// States in a language's parsing table.
pub const TABLE_STATES: usize = 10_000;
