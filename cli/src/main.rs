//! The `diagrammar` command.

mod batch;
mod check;
mod completions;
mod convert;
mod fix;
mod grammar;
mod input;
mod lsp;
mod output;
mod run;
mod serve;
mod suggest;
mod translate;

use std::process::ExitCode;

use clap::{CommandFactory as _, Parser};

/// Checks diagrams against the grammars of their languages.
///
/// FILE is any format that can be opened, or - for standard input.
#[derive(Parser)]
#[command(name = "diagrammar", version)]
enum Command {
    /// Say whether diagrams are in their language, and what is wrong with those that are not
    #[command(
        after_help = "Exit status: 0 all accepted, 1 one is not, or has a warning that is denied, 2 one could not be read."
    )]
    Check(check::Check),
    /// List what can be drawn next, best first
    Suggest(suggest::Suggest),
    /// Print the diagram with each error's first fix applied
    #[command(after_help = "Exit status: 0 the result is accepted, 1 errors are left.")]
    Fix(fix::Fix),
    /// Print the diagram in another format
    Convert(convert::Convert),
    /// Print the link that opens a diagram in the editor
    Link(convert::Link),
    /// Print the diagram as a program, as other text, or as a diagram in another language
    #[command(after_help = "Exit status: 0 translated, 1 not accepted, 2 it cannot be translated.")]
    Translate(translate::Translate),
    /// Run an automaton, a statechart or a Petri net
    #[command(
        after_help = "Exit status: 0 every word is accepted, 1 one is not, 2 it cannot be run."
    )]
    Run(run::Run),
    /// Check a language file and report its conflicts, or print it compiled
    Grammar(grammar::Grammar),
    /// Run the language server for diagrams and language files, on standard input and output
    Lsp(lsp::Lsp),
    /// Serve the editor on this machine, and print its address
    Serve(serve::Serve),
    /// Print the script that completes this command in a shell
    Completions(completions::Completions),
}

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Check(command) => command.run(),
        Command::Suggest(command) => command.run(),
        Command::Fix(command) => command.run(),
        Command::Convert(command) => command.run(),
        Command::Link(command) => command.run(),
        Command::Translate(command) => command.run(),
        Command::Run(command) => command.run(),
        Command::Grammar(command) => command.run(),
        Command::Lsp(command) => command.run(),
        Command::Serve(command) => command.run(),
        Command::Completions(command) => command.run(Command::command()),
    };
    let status = result.unwrap_or_else(|error| {
        output::remark(&error.to_string());
        output::Status::Refused
    });
    ExitCode::from(status as u8)
}
