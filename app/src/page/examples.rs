//! The shipped examples. Only their names and the first are in the module. The rest are files
//! beside it, fetched when the gallery opens.

use diagrammar_languages::{EXAMPLES, File};

use super::browser;
use super::ui::capital;

pub(crate) const NAMES: [&str; EXAMPLES.len()] = {
    let mut names = [""; EXAMPLES.len()];
    let mut index = 0;
    while index < names.len() {
        names[index] = EXAMPLES[index].name;
        index += 1;
    }
    names
};

/// What the first visit shows.
pub(crate) const FIRST: File = {
    let mut index = 0;
    while !matches!(EXAMPLES[index].name.as_bytes(), b"welcome") {
        index += 1;
    }
    EXAMPLES[index]
};

pub(crate) async fn fetch(name: &str) -> Result<String, String> {
    browser::fetch_text(&format!("examples/{name}.diagram.json")).await
}

/// What to call an example, from the name of its file, which may begin with its language's.
pub(crate) fn title(name: &str, language: &str) -> String {
    let topic = name.strip_prefix(&format!("{}-", language.replace('/', "-")));
    capital(&topic.unwrap_or(name).replace('-', " "))
}
