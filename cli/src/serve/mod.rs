//! `diagrammar serve`.

mod file;
mod http;
mod routes;
#[cfg(test)]
mod tests;

use std::io::ErrorKind;
use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;

use clap::Args;
use diagrammar_core::Error;

use crate::input::Opening;
use crate::output::{self, Status};
use file::DiagramFile;
use routes::{Routes, Site};

/// The editor's files, or why build.rs left them out.
static SITE: Result<Site, &str> = include!(concat!(env!("OUT_DIR"), "/site.rs"));

#[derive(Args)]
pub(crate) struct Serve {
    /// A diagram to open, to follow on disk, and to save back to if it is a diagram file
    file: Option<PathBuf>,
    /// The port on 127.0.0.1. With 0, any that is free
    #[arg(long, value_name = "N", default_value_t = 8080)]
    port: u16,
    #[command(flatten)]
    opening: Opening,
}

impl Serve {
    pub(crate) fn run(&self) -> Result<Status, Error> {
        let open = |path: &PathBuf| DiagramFile::open(path, self.opening.opener(true)?);
        let file = self.file.as_ref().map(open).transpose()?;
        let site = SITE.map_err(|cause| {
            Error::new(format!("This copy of diagrammar does not hold the editor.\n{cause}"))
        })?;
        let refused = |error: std::io::Error| {
            let hint = match error.kind() {
                ErrorKind::AddrInUse => " Name another with --port.",
                _ => "",
            };
            Error::new(format!("Port {} could not be served: {error}.{hint}", self.port))
        };
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, self.port)).map_err(refused)?;
        let address = listener.local_addr().map_err(refused)?;
        output::print(&format!("http://{address}/\n"))?;
        output::remark("The editor is served there until you press Ctrl-C.");
        match http::serve(listener, Routes::new(site, address.port(), file)) {
            Err(error) => Err(refused(error)),
        }
    }
}
