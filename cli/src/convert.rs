//! The commands that write a diagram in another form.

use clap::Args;
use diagrammar_core::Error;
use diagrammar_formats::to_link;

use crate::input::Input;
use crate::output::{self, Status};

/// Chat tools and some browsers cut links that are longer.
const LONG_LINK: usize = 2_000;

#[derive(Args)]
pub(crate) struct Link {
    #[command(flatten)]
    input: Input,
    /// Where the editor is served
    #[arg(long, value_name = "URL", default_value = "http://127.0.0.1:8080/")]
    base: String,
}

impl Link {
    pub(crate) fn run(&self) -> Result<Status, Error> {
        let link = to_link(&self.input.open(false)?.diagram, &self.base);
        if link.len() > LONG_LINK {
            output::remark(&format!(
                "The link has {} characters, and some chat tools cut off those past {LONG_LINK}.",
                link.len()
            ));
        }
        output::print(&(link + "\n"))?;
        Ok(Status::Yes)
    }
}
