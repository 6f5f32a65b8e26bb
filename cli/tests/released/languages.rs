//! What 0.1.0 made public in `diagrammar-languages`.

use diagrammar_languages::*;

use super::*;

is!(File: Copy + Debug + Send + Sync);
has!(File { name: &'static str, text: &'static str });
const _: &[File] = LANGUAGES;
const _: &[File] = EXAMPLES;
const _: fn(&str) -> Option<&'static str> = source;
