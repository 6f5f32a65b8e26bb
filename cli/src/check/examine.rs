//! Checks one file, for the command line and the language server alike.

use std::path::Path;

use diagrammar_core::{Error, Session, Severity, Verdict};
use diagrammar_formats::internal::{Ending, Fate, Part, Scope, Skip, survey};
use diagrammar_formats::{Format, Opened};

use super::codes::UNREADABLE;
use super::report::{Entry, Finding, Report, Titled};
use super::settings::Settings;
use crate::input::{self, Opener};

pub(crate) struct Examiner<'a> {
    pub(crate) opener: &'a Opener,
    pub(crate) settings: &'a Settings,
    pub(crate) all_pages: bool,
    pub(crate) skip_others: bool,
    pub(crate) max_fixes: usize,
    pub(crate) with_tree: bool,
    pub(crate) with_colours: bool,
}

impl Examiner<'_> {
    pub(crate) fn file(
        &self,
        path: &Path,
        ending: Ending,
        content: Result<Vec<u8>, Error>,
    ) -> Vec<Finding> {
        let scope = Scope {
            ending,
            options: &self.opener.options,
            usual_language: self.settings.language(path),
            all_pages: self.all_pages,
            skip_others: self.skip_others,
            is_left_out: self.settings.leaves_out(path),
        };
        let mut findings = Vec::new();
        let mut each = |part| findings.push(self.part(path, part));
        match content {
            Ok(bytes) => survey(&bytes, scope, &mut each),
            Err(_) if scope.is_left_out => {}
            Err(error) => each(Part { line: 1, page: None, fate: Fate::Refused(error) }),
        }
        findings
    }

    fn part(&self, path: &Path, Part { line, page, fate }: Part) -> Finding {
        let error = match fate {
            Fate::Skipped(why) => return Finding::Skipped { line, page, why },
            Fate::Refused(error) => error,
            Fate::Opened(opened) => match self.report(path, page, *opened) {
                Ok(report) => return Finding::Checked(report),
                Err(error) => error,
            },
        };
        let (own_line, cause) = without_line(&error.to_string());
        match self.entry(Severity::Error, UNREADABLE, &cause, own_line.unwrap_or(line)) {
            Some(entry) => Finding::Unreadable { error, entry },
            None => Finding::Skipped { line, page, why: Skip::Settings },
        }
    }

    fn report(
        &self,
        path: &Path,
        page: Option<usize>,
        mut opened: Opened,
    ) -> Result<Report, Error> {
        self.opener.pin(&mut opened)?;
        let mut session = input::session(&mut opened)?;
        // Searching for fixes parses again, so the steps are counted first.
        let steps = session.steps();
        let tree = self.with_tree.then(|| session.parse_tree()).flatten();
        let problems = self.problems(&opened, &mut session);
        let is_text = matches!(opened.format, Format::Mermaid | Format::Dot);
        Ok(Report {
            file: path.display().to_string(),
            page,
            page_name: opened.pages.get(opened.page).filter(|_| !is_text).cloned(),
            language: session.diagram().language().to_owned(),
            guessed: opened.guessed,
            codes: opened.language.codes().map(str::to_owned).collect(),
            verdict: verdict(&session, &problems),
            steps,
            colours: if self.with_colours { colours(&session) } else { Vec::new() },
            problems,
            notes: opened.notes,
            tree,
        })
    }

    /// The flaws of the text and the problems of the diagram, gravest first.
    fn problems(&self, opened: &Opened, session: &mut Session) -> Vec<Entry> {
        let flaws = opened.flaws.iter();
        let mut entries: Vec<Entry> = flaws
            .filter_map(|flaw| self.entry(Severity::Error, flaw.code, &flaw.message, flaw.line))
            .collect();
        let (first_line, mut searches) = (opened.first_line(), 0..self.max_fixes);
        for (index, problem) in session.problems().to_vec().into_iter().enumerate() {
            let line = problem.symbols.iter().find_map(|id| opened.line(id)).unwrap_or(first_line);
            if let Some(entry) = self.entry(problem.severity, &problem.code, &problem.message, line)
            {
                let fixes = searches.next().map(|_| session.fixes(index)).unwrap_or_default();
                let fixes = fixes.into_iter().map(|fix| Titled { title: fix.title }).collect();
                entries.push(Entry { symbols: problem.symbols, fixes, ..entry });
            }
        }
        entries.sort_by_key(|entry| entry.severity);
        entries
    }

    /// `None` if the settings turn it off.
    fn entry(&self, severity: Severity, code: &str, message: &str, line: u32) -> Option<Entry> {
        let level = self.settings.level(code);
        Some(Entry {
            severity: level.map_or(Some(severity), |level| level.severity())?,
            has_set_level: level.is_some(),
            code: code.to_owned(),
            symbols: Vec::new(),
            message: message.to_owned(),
            fixes: Vec::new(),
            line: line.max(1),
        })
    }
}

/// The verdict follows from the errors that are left once flaws are added and levels applied.
fn verdict(session: &Session, entries: &[Entry]) -> Verdict {
    let mut errors = entries.iter().filter(|entry| entry.severity == Severity::Error).peekable();
    let is_the_parsers = |entry: &Entry| {
        let mut own = session.problems().iter().filter(|it| it.severity == Severity::Error);
        own.any(|problem| problem.code == entry.code)
    };
    if errors.peek().is_none() {
        Verdict::Accepted
    } else if session.verdict() == Verdict::Undecided && errors.all(is_the_parsers) {
        Verdict::Undecided
    } else {
        Verdict::Rejected
    }
}

fn colours(session: &Session) -> Vec<(String, &'static str)> {
    let diagram = session.diagram();
    let ids = diagram.nodes().map(|node| &node.id).chain(diagram.edges().map(|edge| &edge.id));
    ids.filter_map(|id| Some((id.clone(), session.colour(id)?.name()))).collect()
}

/// Parts a refusal such as `Line 3: a string is not closed.` into its line and a sentence.
fn without_line(refusal: &str) -> (Option<u32>, String) {
    let parted = refusal.strip_prefix("Line ").and_then(|rest| {
        let (number, cause) = rest.split_once([':', ','])?;
        Some((number.parse().ok()?, cause.trim_start()))
    });
    let mut cause = parted.map_or(refusal, |(_, cause)| cause).chars();
    let capital = cause.next().map(|first| first.to_ascii_uppercase());
    (parted.map(|(line, _)| line), capital.into_iter().chain(cause).collect())
}
