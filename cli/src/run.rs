//! `diagrammar run`.

use std::io::{self, IsTerminal as _};

use clap::Args;
use diagrammar_core::{Diagram, Error, Severity, Verdict};
use diagrammar_labels::split_tokens;
use diagrammar_run::{Automaton, Halt, Happening, Machine, PetriNet, Statechart};

use crate::input::{Input, in_file};
use crate::output::{self, Status};

#[derive(Args)]
pub(crate) struct Run {
    #[command(flatten)]
    input: Input,
    /// An automaton's words, a statechart's events, or a Petri net's transitions
    #[arg(value_name = "WORD", allow_negative_numbers = true)]
    words: Vec<String>,
    /// Show each step
    #[arg(long)]
    trace: bool,
    /// A statechart's guard that holds
    #[arg(long = "true", value_name = "GUARD")]
    holding: Vec<String>,
    /// A statechart's guard that does not hold
    #[arg(long = "false", value_name = "GUARD")]
    failing: Vec<String>,
}

impl Run {
    pub(crate) fn run(&self) -> Result<Status, Error> {
        let session = self.input.analyse()?;
        let diagram = session.diagram();
        let result = match Machine::of(session.language()) {
            Some(_) if session.verdict() != Verdict::Accepted => {
                let errors =
                    session.problems().iter().filter(|problem| problem.severity == Severity::Error);
                let errors: String = errors
                    .map(|error| output::line(&format!("error: {}", error.message)))
                    .collect();
                Err(Error::new(errors + "Only an accepted diagram can be run."))
            }
            Some(Machine::Automaton) => self.automaton(diagram),
            Some(Machine::Statechart) => self.statechart(diagram),
            Some(Machine::PetriNet) => self.petri_net(diagram),
            _ => Err(Error::new(format!(
                "A diagram in {} cannot be run. An automaton, a statechart or a Petri net can.",
                diagram.language()
            ))),
        };
        result.map_err(|error| in_file(&self.input.file, &error))
    }

    fn automaton(&self, diagram: &Diagram) -> Result<Status, Error> {
        if self.words.is_empty() {
            return Err(Error::new("Give a word to read. The empty word is \"\"."));
        }
        let automaton = Automaton::new(diagram);
        let mut status = Status::Yes;
        for word in &self.words {
            for stage in if self.trace { automaton.trace(word) } else { Vec::new() } {
                say(&format!(
                    "  after {:?}: {}",
                    &word[..stage.read],
                    names(diagram, stage.states)
                ))?;
            }
            let accepted = automaton.accepts(word);
            say(&format!("{word:?}: {}", if accepted { "accepted" } else { "rejected" }))?;
            status = status.max(accepted.into());
        }
        Ok(status)
    }

    fn statechart(&self, diagram: &Diagram) -> Result<Status, Error> {
        let mut guards = |guard: &str| self.answer(guard);
        let halted = |halt: Halt| match halt {
            Halt::Unanswered(_) => Error::new(format!("{halt} Name it with --true or --false.")),
            _ => Error::new(halt.to_string()),
        };
        let report = |cause: &str, machine: &Statechart, happenings: &[Happening]| {
            for happening in happenings.iter().filter(|_| self.trace) {
                match happening {
                    Happening::Exited(id) => say(&format!("  exit {}", name(diagram, id)))?,
                    Happening::Entered(id) => say(&format!("  enter {}", name(diagram, id)))?,
                    Happening::Action(text) => say(&format!("  do {text}"))?,
                    _ => {}
                }
            }
            let states = machine
                .active()
                .filter(|id| diagram.node(id).is_some_and(|node| node.kind != "region"));
            let remark = match () {
                () if happenings.is_empty() => " (ignored)",
                () if machine.is_finished() => " (finished)",
                () => "",
            };
            say(&format!("{cause}: {}{remark}", names(diagram, states)))
        };
        let (mut machine, happenings) = Statechart::start(diagram, &mut guards).map_err(halted)?;
        report("start", &machine, &happenings)?;
        for event in &self.words {
            let happenings = machine.send(event, &mut guards).map_err(halted)?;
            report(event, &machine, &happenings)?;
        }
        Ok(Status::Yes)
    }

    /// From the flags, or else from the person at the terminal.
    fn answer(&self, guard: &str) -> Option<bool> {
        let listed = |guards: &[String]| guards.iter().any(|listed| listed.trim() == guard);
        if listed(&self.holding) || listed(&self.failing) {
            return Some(listed(&self.holding));
        }
        while io::stdin().is_terminal() {
            output::remark(&format!("Does [{guard}] hold? (y/n)"));
            match io::stdin().lines().next()?.ok()?.trim().to_lowercase().as_str() {
                "y" | "yes" => return Some(true),
                "n" | "no" => return Some(false),
                _ => {}
            }
        }
        None
    }

    fn petri_net(&self, diagram: &Diagram) -> Result<Status, Error> {
        let mut net = PetriNet::new(diagram);
        let report = |cause: &str, net: &PetriNet| {
            let held = net.marking().filter(|(_, tokens)| *tokens > 0);
            let held: Vec<String> =
                held.map(|(id, tokens)| format!("{} {tokens}", name(diagram, id))).collect();
            say(&format!(
                "{cause}: {}",
                if held.is_empty() { "no tokens".to_owned() } else { held.join(", ") }
            ))
        };
        report("start", &net)?;
        for word in &self.words {
            // Several transitions may share a name, and then the first that is enabled fires.
            let named = diagram.nodes().filter(|node| {
                node.kind == "transition" && [&node.id, &node.label].contains(&word)
            });
            let named: Vec<&str> = named.map(|node| &*node.id).collect();
            if named.is_empty() {
                return Err(Error::new(format!("The net has no transition {word:?}.")));
            } else if !named.into_iter().any(|id| net.fire(id)) {
                say(&format!("{word}: not enabled"))?;
                return Ok(Status::No);
            }
            report(word, &net)?;
        }
        Ok(Status::Yes)
    }
}

fn say(text: &str) -> Result<(), Error> {
    output::print(&output::line(text))
}

/// The first line of a node's label, or else its id.
fn name<'a>(diagram: &'a Diagram, id: &'a str) -> &'a str {
    let first = diagram.node(id).and_then(|node| split_tokens(&node.label).0.lines().next());
    first.filter(|name| !name.trim().is_empty()).unwrap_or(id)
}

fn names<'a>(diagram: &'a Diagram, ids: impl IntoIterator<Item = &'a str>) -> String {
    ids.into_iter().map(|id| name(diagram, id)).collect::<Vec<_>>().join(", ")
}
