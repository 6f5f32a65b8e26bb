//! The editor's page. It is built for WebAssembly.

#[cfg(target_arch = "wasm32")]
mod page;

#[cfg(target_arch = "wasm32")]
fn main() {
    page::start();
}

#[cfg(not(target_arch = "wasm32"))]
fn main() -> std::process::ExitCode {
    eprintln!("The editor runs in a browser. Start it with scripts/start.");
    std::process::ExitCode::FAILURE
}
