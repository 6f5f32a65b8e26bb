//! What the workbench shows and writes.

mod mutation;
mod pictures;
mod sentences;
mod writing;

fn library(name: &str) -> Option<String> {
    diagrammar_languages::source(name).map(str::to_owned)
}
