//! `diagrammar check`.

use std::path::{Path, PathBuf};

use clap::Args;
use diagrammar_core::{Error, Problem, Session, Severity, Verdict};
use diagrammar_formats::internal::has_no_diagram;
use diagrammar_formats::{Opened, page_count};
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
    /// Check every page of each file, and every diagram in a Markdown file
    #[arg(long, conflicts_with_all = ["page", "start"])]
    all_pages: bool,
    /// Pass over Markdown with no diagram, and types of Mermaid diagram that cannot be opened
    #[arg(long)]
    skip_others: bool,
    /// Print the parse tree of each accepted diagram
    #[arg(long)]
    tree: bool,
    /// Search for fixes for this many errors in each diagram
    #[arg(long, value_name = "N", default_value_t = 20)]
    max_fixes: usize,
}

#[derive(Default)]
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
        let check = |path: &PathBuf| self.file(&opener, path);
        batch::in_order(&self.files, check, |outcome| {
            status = status.max(outcome.status);
            output::remark(&outcome.remarks);
            output::print(&outcome.result)
        })?;
        Ok(status)
    }

    fn file(&self, opener: &Opener, path: &Path) -> Outcome {
        let mut outcome = Outcome::default();
        let refuse = |outcome: &mut Outcome, error: Error| {
            outcome.status = Status::Refused;
            outcome.remarks += &format!("{error}\n");
        };
        let bytes = input::read_diagram(path).map_err(|error| refuse(&mut outcome, error));
        if let Ok(bytes) = &bytes
            && !(self.skip_others && has_no_diagram(bytes, is_markdown(path)))
        {
            let pages = if self.all_pages { page_count(bytes) } else { 1 };
            for page in (1..=pages).map(|number| self.all_pages.then_some(number)) {
                let opened = opener.open(path, bytes, page);
                if let Err(error) =
                    opened.and_then(|opened| self.diagram(path, opened, &mut outcome))
                {
                    refuse(&mut outcome, error);
                }
            }
        }
        outcome
    }

    fn diagram(&self, path: &Path, mut opened: Opened, outcome: &mut Outcome) -> Result<(), Error> {
        let mut session = input::analyse(path, &mut opened)?;
        outcome.status = outcome.status.max(Status::from(session.verdict() == Verdict::Accepted));
        outcome.remarks += &input::notes(path, &opened.notes);
        let report = Report::new(self, path, &opened, &mut session);
        outcome.result +=
            &if self.json { output::json_line(&report)? } else { report.for_people() };
        Ok(())
    }
}

fn is_markdown(path: &Path) -> bool {
    let ending = path.extension().unwrap_or_default();
    ["md", "markdown", "mdx"].iter().any(|known| ending.eq_ignore_ascii_case(known))
}

#[derive(Serialize)]
struct Report<'a> {
    file: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    page: Option<usize>,
    language: &'a str,
    verdict: &'static str,
    steps: u64,
    #[serde(serialize_with = "colours")]
    colours: &'a Session,
    problems: Vec<Entry<'a>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    notes: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    tree: Option<String>,
}

#[derive(Serialize)]
struct Entry<'a> {
    severity: &'static str,
    symbols: &'a [String],
    message: &'a str,
    fixes: Vec<Titled>,
    line: u32,
}

#[derive(Serialize)]
struct Titled {
    title: String,
}

impl<'a> Report<'a> {
    fn new(check: &Check, path: &Path, opened: &'a Opened, session: &'a mut Session) -> Self {
        // Searching for fixes parses again, so the steps are counted first.
        let (steps, count) = (session.steps(), session.problems().len());
        let tree = check.tree.then(|| session.parse_tree()).flatten();
        let search = |index: usize| {
            let wanted =
                index < check.max_fixes && session.problems()[index].severity == Severity::Error;
            let fixes = if wanted { session.fixes(index) } else { Vec::new() };
            fixes.into_iter().map(|fix| Titled { title: fix.title }).collect()
        };
        let fixes: Vec<Vec<Titled>> = (0..count).map(search).collect();
        let first_line = opened.first_line();
        let entry = |(problem, fixes): (&'a Problem, Vec<Titled>)| Entry {
            severity: problem.severity.name(),
            symbols: &problem.symbols,
            message: &problem.message,
            fixes,
            line: problem.symbols.iter().find_map(|id| opened.line(id)).unwrap_or(first_line),
        };
        Self {
            file: path.display().to_string(),
            language: session.diagram().language(),
            verdict: session.verdict().name(),
            steps,
            colours: session,
            problems: session.problems().iter().zip(fixes).map(entry).collect(),
            notes: &opened.notes,
            page: (!opened.pages.is_empty()).then_some(opened.page + 1),
            tree,
        }
    }

    fn for_people(&self) -> String {
        let Self { file, language, verdict, .. } = self;
        let mut text: String =
            self.tree.iter().flat_map(|tree| tree.lines()).map(output::line).collect();
        for Entry { severity, message, fixes, line, .. } in &self.problems {
            text += &output::line(&format!("{file}:{line}: {severity}: {message}"));
            text.extend(fixes.iter().map(|fix| output::line(&format!("  fix: {}", fix.title))));
        }
        let page = self.page.map(|page| format!(" page {page}")).unwrap_or_default();
        let mut summary = format!("{file}:{page} {verdict} as {language}");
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
