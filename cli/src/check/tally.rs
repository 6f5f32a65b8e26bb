//! The count of what was checked and skipped, and the exit status that follows from it.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use diagrammar_core::Severity;
use diagrammar_formats::internal::Skip;

use super::report::Finding;
use crate::output::Status;

#[derive(Default)]
pub(super) struct Tally {
    /// The files in which something was checked.
    files: usize,
    /// The diagrams that were checked, by language.
    checked: BTreeMap<String, usize>,
    errors: usize,
    warnings: usize,
    unreadable: usize,
    skipped: BTreeMap<Skip, usize>,
    /// Files that were named, and hold no diagram.
    others: usize,
    status: Status,
    /// The codes that the diagrams' languages declare.
    pub(super) codes: BTreeSet<String>,
}

impl Tally {
    /// Counts one file.
    pub(super) fn add(&mut self, findings: &[Finding], was_found: bool) {
        self.others += usize::from(findings.is_empty() && !was_found);
        self.files += usize::from(findings.iter().any(|it| matches!(it, Finding::Checked(_))));
        for finding in findings {
            let count =
                |severity| finding.entries().iter().filter(|it| it.severity == severity).count();
            let errors = count(Severity::Error);
            self.warnings += count(Severity::Warning);
            match finding {
                Finding::Checked(report) => {
                    *self.checked.entry(report.language.clone()).or_default() += 1;
                    self.codes.extend(report.codes.iter().cloned());
                    self.errors += errors;
                    self.status = self.status.max(Status::from(errors == 0));
                }
                Finding::Unreadable { .. } => {
                    self.unreadable += 1;
                    self.status = if errors > 0 { Status::Refused } else { self.status };
                }
                Finding::Skipped { why, .. } => *self.skipped.entry(why.clone()).or_default() += 1,
            }
        }
    }

    /// Whether a comment or the settings kept something from being checked.
    pub(super) fn has_ignored(&self) -> bool {
        [Skip::OptedOut, Skip::Settings].iter().any(|why| self.skipped.contains_key(why))
    }

    pub(super) fn status(&self, deny_warnings: bool) -> Status {
        self.status.max(Status::from(!deny_warnings || self.warnings == 0))
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let total = self.checked.values().sum();
        write!(f, "Checked {}", counted(total, "diagram"))?;
        if total > 0 {
            let languages = listed(self.checked.iter().map(|(name, &count)| (&**name, count)));
            write!(f, " in {} ({languages}): ", counted(self.files, "file"))?;
            write!(f, "{}, {}", counted(self.errors, "error"), counted(self.warnings, "warning"))?;
        }
        writeln!(f, ".")?;
        if self.unreadable > 0 {
            writeln!(f, "Could not read {}.", counted(self.unreadable, "diagram"))?;
        }
        let skipped = self.others + self.skipped.values().sum::<usize>();
        if skipped > 0 {
            writeln!(f, "Skipped {skipped}:")?;
        }
        let mut reasons =
            Vec::from_iter(self.skipped.iter().map(|(why, &count)| (reason(why), count)));
        reasons
            .extend((self.others > 0).then(|| ("no diagram in the file".to_owned(), self.others)));
        reasons.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        let width = skipped.to_string().len();
        reasons.iter().try_for_each(|(reason, count)| writeln!(f, "  {count:width$}  {reason}"))
    }
}

pub(super) fn reason(why: &Skip) -> String {
    let reason = match why {
        Skip::OtherType(name) => return format!("{name}, a type that is not checked"),
        Skip::Template => "include or template",
        Skip::Fragment => "fragment of DOT",
        Skip::Stub => "empty page or stub, with nothing to check",
        Skip::OptedOut => "opted out by a comment",
        Skip::Settings => "ignored by the settings",
        Skip::OtherPage => "another block of the file, which --all-pages would check",
    };
    reason.to_owned()
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Such as `3 flowchart, 1 dfd`, the commonest first.
fn listed<'a>(counts: impl Iterator<Item = (&'a str, usize)>) -> String {
    let mut counts = Vec::from_iter(counts);
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    let item = |(name, count): &(&str, usize)| format!("{count} {}", name.escape_debug());
    Vec::from_iter(counts.iter().map(item)).join(", ")
}
