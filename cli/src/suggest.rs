//! `diagrammar suggest`.

use clap::Args;
use diagrammar_core::{Direction, Error, Prompt};
use serde::Serialize;

use crate::input::{Input, in_file};
use crate::output::{self, Status};

#[derive(Args)]
pub(crate) struct Suggest {
    #[command(flatten)]
    input: Input,
    /// The symbol to draw from. Without it, the diagram as a whole
    id: Option<String>,
    /// Print a JSON list
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Entry<'a> {
    edge: Option<&'a str>,
    direction: &'a str,
    node: &'a str,
}

impl Suggest {
    pub(crate) fn run(&self) -> Result<Status, Error> {
        let mut session = self.input.analyse()?;
        if let Some(id) = self.id.as_ref().filter(|id| session.diagram().get(id).is_none()) {
            let error = Error::new(format!("The diagram has no symbol with the id {id:?}."));
            return Err(in_file(&self.input.file, &error));
        }
        let prompts = session.prompts(self.id.as_deref());
        let text = if self.json {
            output::json_line(&prompts.iter().map(entry).collect::<Vec<_>>())?
        } else {
            prompts.iter().map(for_people).collect()
        };
        output::print(&text)?;
        Ok(Status::Yes)
    }
}

fn entry(prompt: &Prompt) -> Entry<'_> {
    Entry { edge: prompt.edge.as_deref(), direction: prompt.direction.name(), node: &prompt.node }
}

fn for_people(prompt: &Prompt) -> String {
    let Entry { edge, direction, node } = entry(prompt);
    let text = match (edge, &prompt.direction) {
        (Some(edge), Direction::In) => format!("{edge} from a new {node}"),
        (Some(edge), _) => format!("{edge} to a new {node}"),
        (None, Direction::Free) => format!("a new {node}"),
        (None, _) => format!("a new {node} ({direction})"),
    };
    output::line(&(text + if prompt.required { " (required)" } else { "" }))
}
