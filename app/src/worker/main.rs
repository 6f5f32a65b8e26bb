//! The editor's second WebAssembly module. It is fetched when first needed and runs in a
//! worker, so that readers and layout neither slow the first visit nor hold up the page.
//! Diagrams cross to and from the page as the text of our own file.

#[cfg(target_arch = "wasm32")]
pub mod calls;
#[cfg(target_arch = "wasm32")]
pub mod running;
#[cfg(target_arch = "wasm32")]
pub mod translating;
#[cfg(target_arch = "wasm32")]
pub mod workbench;

fn main() {}
