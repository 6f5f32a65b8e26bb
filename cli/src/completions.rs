//! `diagrammar completions`.

use clap::{Args, Command};
use clap_complete::{Shell, generate};
use diagrammar_core::Error;

use crate::output::{self, Status};

#[derive(Args)]
pub(crate) struct Completions {
    /// The shell that will read the script
    shell: Shell,
}

impl Completions {
    pub(crate) fn run(&self, mut program: Command) -> Result<Status, Error> {
        let mut script = Vec::new();
        generate(self.shell, &mut program, "diagrammar", &mut script);
        output::print(&String::from_utf8_lossy(&script))?;
        Ok(Status::Yes)
    }
}
