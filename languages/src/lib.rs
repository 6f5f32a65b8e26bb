//! The text of the shipped languages and example diagrams. They are read at run time,
//! exactly as a user's own files are.

/// A shipped file.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct File {
    /// Its name without the extension, such as `dfd` or `papers/std`.
    pub name: &'static str,
    /// Its contents.
    pub text: &'static str,
}

/// Every shipped language, with what it includes written out.
pub const LANGUAGES: &[File] = include!(concat!(env!("OUT_DIR"), "/languages.rs"));

/// What languages may include. None is a language by itself.
const SHARED: &[File] = include!(concat!(env!("OUT_DIR"), "/shared.rs"));

/// Every example diagram, as a version 1 file.
pub const EXAMPLES: &[File] = include!(concat!(env!("OUT_DIR"), "/examples.rs"));

/// The text of the shipped language with this name, or of a file that languages include, such as
/// `shared/programs`.
pub fn source(name: &str) -> Option<&'static str> {
    LANGUAGES.iter().chain(SHARED).find(|file| file.name == name).map(|file| file.text)
}
