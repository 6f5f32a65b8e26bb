//! Findings as lines like a compiler's.

use std::path::Path;

use diagrammar_core::{Severity, Verdict};

use super::report::{BEST_FIXES, Entry, Finding, Report};
use super::tally::{counted, reason};
use crate::input;
use crate::output::line;

/// How much to say.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Manner {
    Quiet,
    Plain,
    Verbose,
}

/// What goes to standard error.
pub(super) fn remarks(path: &Path, finding: &Finding, manner: Manner) -> String {
    match finding {
        Finding::Checked(report) if manner != Manner::Quiet => input::notes(path, &report.notes),
        Finding::Unreadable { error, entry } if manner == Manner::Plain && !entry.has_set_level => {
            input::in_file(path, error).to_string()
        }
        Finding::Unreadable { entry, .. } => {
            problem(&path.to_string_lossy(), entry, &entry.message)
        }
        Finding::Skipped { line: number, page, why } if manner == Manner::Verbose => {
            let page = page.map(|page| format!(" page {page}")).unwrap_or_default();
            line(&format!("{}:{number}: skipped{page}: {}", path.display(), reason(why)))
        }
        _ => String::new(),
    }
}

pub(super) fn report<'a>(
    report: &Report,
    problems: impl Iterator<Item = &'a Entry>,
    manner: Manner,
) -> String {
    let is_quiet = manner == Manner::Quiet;
    let mut text: String = report.tree.iter().flat_map(|tree| tree.lines()).map(line).collect();
    for entry in problems {
        let message = if is_quiet { report.placed(entry) } else { entry.message.clone() };
        text += &problem(&report.file, entry, &message);
        let fixes = entry.fixes.iter().take(if is_quiet { BEST_FIXES } else { usize::MAX });
        text.extend(fixes.map(|fix| line(&format!("  fix: {}", fix.title))));
    }
    if !is_quiet || report.verdict != Verdict::Accepted {
        text += &summary(report);
    }
    text
}

fn problem(file: &str, entry: &Entry, message: &str) -> String {
    line(&format!("{file}:{}: {}: {message} [{}]", entry.line, entry.severity.name(), entry.code))
}

fn summary(Report { file, page, language, verdict, problems, .. }: &Report) -> String {
    let page = page.map(|page| format!(" page {page}")).unwrap_or_default();
    let mut summary = format!("{file}:{page} {} as {language}", verdict.name());
    for severity in [Severity::Error, Severity::Warning] {
        match problems.iter().filter(|entry| entry.severity == severity).count() {
            0 => {}
            count => summary += &format!(", {}", counted(count, severity.name())),
        }
    }
    line(&summary)
}
