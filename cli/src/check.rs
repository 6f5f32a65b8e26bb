//! `diagrammar check`.

use std::path::{Path, PathBuf};

use clap::Args;
use diagrammar_core::{Error, Problem, Session, Severity, Verdict};
use diagrammar_formats::Opened;
use serde::{Serialize, Serializer};

use crate::batch;
use crate::input::{self, Opener, Opening};
use crate::output::{self, Status};

#[derive(Args)]
pub(crate) struct Check {
    /// Diagrams in any format that can be opened, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    opening: Opening,
    /// Print one line of JSON for each file
    #[arg(long)]
    json: bool,
    /// Do not search for fixes, which takes longer than checking
    #[arg(long)]
    no_fixes: bool,
}

struct Outcome {
    status: Status,
    result: String,
    remarks: String,
}

impl Check {
    pub(crate) fn run(&self) -> Result<Status, Error> {
        if self.files.iter().filter(|path| input::is_standard_input(path)).count() > 1 {
            return Err(Error::new("Standard input can be read only once."));
        }
        let opener = self.opening.opener(false)?;
        let mut status = Status::Yes;
        let check = |path: &PathBuf| {
            self.file(&opener, path).unwrap_or_else(|error| Outcome {
                status: Status::Refused,
                result: String::new(),
                remarks: error.to_string(),
            })
        };
        batch::in_order(&self.files, check, |outcome| {
            status = status.max(outcome.status);
            output::remark(&outcome.remarks);
            output::print(&outcome.result)
        })?;
        Ok(status)
    }

    fn file(&self, opener: &Opener, path: &Path) -> Result<Outcome, Error> {
        let mut opened = opener.open(path)?;
        let mut session = input::analyse(path, &mut opened)?;
        let report = Report::new(path, &opened, &mut session, !self.no_fixes);
        let result = if self.json { output::json_line(&report)? } else { report.for_people() };
        let status = Status::from(session.verdict() == Verdict::Accepted);
        Ok(Outcome { status, result, remarks: input::notes(path, &opened.notes) })
    }
}

#[derive(Serialize)]
pub(crate) struct Report<'a> {
    file: String,
    language: &'a str,
    verdict: &'static str,
    steps: u64,
    #[serde(serialize_with = "colours")]
    colours: &'a Session,
    problems: Vec<Entry<'a>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    notes: &'a [String],
}

#[derive(Serialize)]
struct Entry<'a> {
    severity: &'static str,
    symbols: &'a [String],
    message: &'a str,
    fixes: Vec<Titled>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<u32>,
}

#[derive(Serialize)]
struct Titled {
    title: String,
}

impl<'a> Report<'a> {
    pub(crate) fn new(
        path: &Path,
        opened: &'a Opened,
        session: &'a mut Session,
        with_fixes: bool,
    ) -> Self {
        // Searching for fixes parses again, so the steps are counted first.
        let (steps, count) = (session.steps(), session.problems().len());
        let search = |index: usize| {
            let wanted = with_fixes && session.problems()[index].severity == Severity::Error;
            let fixes = if wanted { session.fixes(index) } else { Vec::new() };
            fixes.into_iter().map(|fix| Titled { title: fix.title }).collect()
        };
        let fixes: Vec<Vec<Titled>> = (0..count).map(search).collect();
        let entry = |(problem, fixes): (&'a Problem, Vec<Titled>)| Entry {
            severity: problem.severity.name(),
            symbols: &problem.symbols,
            message: &problem.message,
            fixes,
            line: problem.symbols.iter().find_map(|id| opened.line(id)),
        };
        Self {
            file: path.display().to_string(),
            language: session.diagram().language(),
            verdict: session.verdict().name(),
            steps,
            colours: session,
            problems: session.problems().iter().zip(fixes).map(entry).collect(),
            notes: &opened.notes,
        }
    }

    pub(crate) fn for_people(&self) -> String {
        let Self { file, language, verdict, .. } = self;
        let mut text = String::new();
        for Entry { severity, message, fixes, line, .. } in &self.problems {
            let line = line.map(|line| format!(":{line}")).unwrap_or_default();
            text += &output::line(&format!("{file}{line}: {severity}: {message}"));
            text.extend(fixes.iter().map(|fix| output::line(&format!("  fix: {}", fix.title))));
        }
        let mut summary = format!("{file}: {verdict} as {language}");
        for severity in [Severity::Error.name(), Severity::Warning.name()] {
            match self.problems.iter().filter(|entry| entry.severity == severity).count() {
                0 => {}
                1 => summary += &format!(", 1 {severity}"),
                count => summary += &format!(", {count} {severity}s"),
            }
        }
        text + &output::line(&summary)
    }
}

fn colours<S: Serializer>(session: &&Session, serializer: S) -> Result<S::Ok, S::Error> {
    let diagram = session.diagram();
    let ids = diagram.nodes().map(|node| &node.id).chain(diagram.edges().map(|edge| &edge.id));
    serializer.collect_map(ids.filter_map(|id| Some((id, session.colour(id)?.name()))))
}
