//! `diagrammar check`. It finds files (`walk`), checks each (`examine`) as the `settings` say, and
//! prints what it found (`people`, `github`, `sarif`) with a count (`tally`).

mod codes;
pub(crate) mod examine;
mod github;
mod people;
pub(crate) mod report;
mod sarif;
pub(crate) mod settings;
mod tally;
mod walk;

use std::path::PathBuf;
use std::sync::Arc;

use clap::{Args, ValueEnum};
use diagrammar_core::{Error, Severity, limits};

use crate::batch;
use crate::input::{self, Opener, Opening};
use crate::output::{self, Status};
use examine::Examiner;
use people::Manner;
use report::Finding;
use sarif::Log;
use settings::{Finder, Settings};
use tally::Tally;
use walk::File;

#[derive(Args)]
pub(crate) struct Check {
    /// Folders, diagrams in any format that can be opened, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    opening: Opening,
    /// How to print the problems
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// Check every page of each file, and every diagram in a Markdown file. A folder implies it
    #[arg(long, conflicts_with_all = ["page", "start"])]
    all_pages: bool,
    /// Skip and count other types of diagram, templates, fragments and stubs. A folder implies it
    #[arg(long)]
    skip_others: bool,
    /// Fail on warnings too
    #[arg(long)]
    deny_warnings: bool,
    /// Use these settings, and not the nearest diagrammar.toml above each file
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Print only problems, their best fixes and the count. A folder implies it
    #[arg(long, short)]
    quiet: bool,
    /// Print every verdict, fix and note, and each thing that is skipped
    #[arg(long, short, conflicts_with = "quiet")]
    verbose: bool,
    /// Print the parse tree of each accepted diagram
    #[arg(long)]
    tree: bool,
    /// Search for fixes for this many problems in each diagram
    #[arg(long, value_name = "N", default_value_t = 20)]
    max_fixes: usize,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Format {
    /// Lines like a compiler's
    #[default]
    Text,
    /// One line of JSON for each diagram
    Json,
    /// Commands that make GitHub Actions annotate a pull request
    Github,
    /// SARIF 2.1.0, for code scanning
    Sarif,
}

impl Check {
    pub(crate) fn run(&self) -> Result<Status, Error> {
        if self.paths.iter().filter(|path| input::is_standard_input(path)).count() > 1 {
            return Err(Error::new("Standard input can be read only once."));
        }
        let opener = self.opening.opener(false)?;
        let has_folder = self.paths.iter().any(|path| walk::is_folder(path));
        if has_folder && opener.is_for_one() {
            return Err(Error::new("--page and --start are for files, and not for a folder."));
        }
        let mut finder = Finder::new(self.config.as_deref())?;
        let with_settings = |file: File| Ok((finder.settings_for(&file.path)?, file));
        let jobs: Vec<(Arc<Settings>, File)> = walk::files(&self.paths)
            .into_iter()
            .map(with_settings)
            .collect::<Result<_, Error>>()?;

        let (mut tally, mut log, mut files) = (Tally::default(), Log::default(), jobs.iter());
        let examine =
            |(settings, file): &(Arc<Settings>, File)| self.examine(&opener, settings, file);
        batch::in_order(&jobs, examine, |findings| {
            let Some((_, file)) = files.next() else { return Ok(()) };
            tally.add(&findings, file.is_found());
            findings.iter().try_for_each(|finding| self.show(file, finding, &mut log))
        })?;

        output::remark(&finder.unknown_codes(&tally.codes));
        if self.format() == Format::Sarif {
            output::print(&output::json_line(&log.finish())?)?;
        }
        if has_folder || self.skip_others || self.quiet || self.verbose || tally.has_ignored() {
            match self.format() {
                Format::Text | Format::Github => output::print(&tally.to_string())?,
                Format::Json | Format::Sarif => output::remark(&tally.to_string()),
            }
        }
        Ok(tally.status(self.deny_warnings))
    }

    fn format(&self) -> Format {
        if self.json { Format::Json } else { self.format }
    }

    fn examine(&self, opener: &Opener, settings: &Settings, file: &File) -> Vec<Finding> {
        let examiner = Examiner {
            opener,
            settings,
            all_pages: self.all_pages || file.is_found(),
            skip_others: self.skip_others || file.is_found(),
            max_fixes: self.max_fixes,
            with_tree: self.tree,
            with_colours: self.format() == Format::Json,
        };
        let read = || input::read(&file.path, limits::FILE_BYTES);
        examiner.file(&file.path, file.ending(), file.fault.clone().map_or_else(read, Err))
    }

    fn show(&self, file: &File, finding: &Finding, log: &mut Log) -> Result<(), Error> {
        let manner = match (self.verbose, self.quiet || file.is_found()) {
            (true, _) => Manner::Verbose,
            (_, true) => Manner::Quiet,
            _ => Manner::Plain,
        };
        let problems = finding.entries().iter().filter(|entry| {
            manner != Manner::Quiet || entry.severity != Severity::Info || entry.has_set_level
        });
        match (self.format(), finding) {
            (Format::Github, _) => {
                let command = |entry| github::command(&file.relative(), finding, entry);
                return output::print(&problems.map(command).collect::<String>());
            }
            (Format::Sarif, _) => {
                problems.for_each(|entry| log.add(&file.relative(), finding, entry));
                return Ok(());
            }
            _ => output::remark(&people::remarks(&file.path, finding, manner)),
        }
        match (self.format(), finding) {
            (Format::Json, Finding::Checked(report)) => output::print(&output::json_line(report)?),
            (_, Finding::Checked(report)) => {
                output::print(&people::report(report, problems, manner))
            }
            _ => Ok(()),
        }
    }
}
