//! `diagrammar grammar`.

use clap::{Args, ValueEnum};
use diagrammar_core::{Diagram, Error, workbench};

use crate::input;
use crate::output::{self, Status};

#[derive(Args)]
pub(crate) struct Grammar {
    /// A shipped language's name, the path of a language file, or - for standard input
    language: String,
    /// Print the language compiled
    #[arg(long, value_name = "FORM")]
    to: Option<Form>,
    /// Print a random diagram that the language accepts. The same seed gives the same one
    #[arg(long, value_name = "SEED", conflicts_with = "to")]
    sentence: Option<u64>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Form {
    /// The XPG, which loads again
    Xpg,
    /// The parsing tables of the grammar and of its reverse
    Table,
}

impl Grammar {
    pub(crate) fn run(&self) -> Result<Status, Error> {
        let named = input::language(&self.language)?;
        named.warnings().iter().for_each(|warning| output::remark(&warning.to_string()));
        let language = named.language();
        let file = |mut diagram: Diagram| -> Result<String, Error> {
            diagram.apply(&diagrammar_layout::place_by_ports(&diagram, language, false))?;
            named.assign_to(&mut diagram);
            Ok(diagram.to_json())
        };
        if let Some(seed) = self.sentence {
            let diagram = workbench::sentence(language, seed)?.diagram;
            return output::print(&file(diagram)?).map(|()| Status::Yes);
        }
        if let Some(disproof) = self.to.is_none().then(|| workbench::disprove(language)).flatten() {
            output::remark(&format!("Warning: {}", disproof.message));
            file(disproof.diagram)?.lines().for_each(output::remark);
        }
        output::print(&match self.to {
            Some(Form::Xpg) => language.to_xpg(),
            Some(Form::Table) => language.to_table(),
            None => {
                let conflicts = language.conflicts();
                let count = match conflicts.len() {
                    0 => "no conflicts".to_owned(),
                    1 => "1 conflict, where the parser tries every way".to_owned(),
                    count => format!("{count} conflicts, where the parser tries every way"),
                };
                let summary = format!("{}: no errors, {count}", self.language);
                conflicts.iter().chain([&summary]).map(|text| output::line(text)).collect()
            }
        })?;
        Ok(Status::Yes)
    }
}
