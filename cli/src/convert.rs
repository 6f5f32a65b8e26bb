//! The commands that write a diagram in another form.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use diagrammar_core::Error;
use diagrammar_formats::{Format, export, to_link};

use crate::input::{self, Input};
use crate::output::{self, Status};

/// Chat tools and some browsers cut links that are longer.
const LONG_LINK: usize = 2_000;

#[derive(Args)]
pub(crate) struct Convert {
    #[command(flatten)]
    input: Input,
    /// The format to write
    #[arg(long, value_name = "FORMAT", value_parser = formats())]
    to: Format,
}

fn formats() -> impl TypedValueParser<Value = Format> {
    let all = || Format::EXPORTS.iter().copied();
    PossibleValuesParser::new(all().map(Format::name))
        .try_map(move |name| all().find(|format| format.name() == name).ok_or("no such format"))
}

impl Convert {
    pub(crate) fn run(&self) -> Result<Status, Error> {
        let file = &self.input.file;
        let opened =
            self.input.open(!matches!(self.to, Format::Mermaid | Format::Dot | Format::Scxml))?;
        let exported = export(&opened.diagram, &opened.language, self.to);
        let exported = exported.map_err(|error| input::in_file(file, &error))?;
        output::remark(&input::notes(file, &exported.notes));
        output::print(&exported.text)?;
        Ok(Status::Yes)
    }
}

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
