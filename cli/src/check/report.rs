//! What checking a file finds. The serialised fields are those of `--json`.

use diagrammar_core::{Error, Severity, Verdict};
use diagrammar_formats::internal::Skip;
use serde::{Serialize, Serializer};

/// The fixes that are shown where room is short.
pub(super) const BEST_FIXES: usize = 2;

/// What became of one page or block.
pub(crate) enum Finding {
    Checked(Report),
    Unreadable { error: Error, entry: Entry },
    Skipped { line: u32, page: Option<usize>, why: Skip },
}

#[derive(Serialize)]
pub(crate) struct Report {
    pub(super) file: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) page: Option<usize>,
    /// Its name, if the file has pages that a line does not tell apart.
    #[serde(skip)]
    pub(super) page_name: Option<String>,
    pub(super) language: String,
    pub(super) guessed: bool,
    /// The codes that its language declares.
    #[serde(skip)]
    pub(super) codes: Vec<String>,
    #[serde(serialize_with = "verdict")]
    pub(super) verdict: Verdict,
    pub(super) steps: u64,
    #[serde(serialize_with = "map")]
    pub(super) colours: Vec<(String, &'static str)>,
    pub(super) problems: Vec<Entry>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) notes: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) tree: Option<String>,
}

/// A problem, with its place.
#[derive(Serialize)]
pub(crate) struct Entry {
    #[serde(serialize_with = "severity")]
    pub(crate) severity: Severity,
    /// Whether the settings chose the severity.
    #[serde(skip)]
    pub(super) has_set_level: bool,
    pub(crate) code: String,
    pub(crate) symbols: Vec<String>,
    pub(crate) message: String,
    pub(super) fixes: Vec<Titled>,
    pub(crate) line: u32,
}

#[derive(Serialize)]
pub(super) struct Titled {
    pub(super) title: String,
}

impl Finding {
    pub(crate) fn entries(&self) -> &[Entry] {
        match self {
            Self::Checked(report) => &report.problems,
            Self::Unreadable { entry, .. } => std::slice::from_ref(entry),
            Self::Skipped { .. } => &[],
        }
    }

    /// All that is said of a problem where it stands alone, as on a pull request, line by line.
    pub(super) fn annotation(&self, entry: &Entry) -> Vec<String> {
        let message = match self {
            Self::Checked(report) => report.placed(entry),
            _ => entry.message.clone(),
        };
        let fixes = entry.fixes.iter().take(BEST_FIXES).map(|fix| format!("Fix: {}", fix.title));
        [message].into_iter().chain(fixes).collect()
    }
}

impl Report {
    /// A problem's message, with its page.
    pub(super) fn placed(&self, Entry { message, .. }: &Entry) -> String {
        match &self.page_name {
            Some(name) => format!("On the page \"{name}\": {message}"),
            None => message.clone(),
        }
    }
}

fn verdict<S: Serializer>(verdict: &Verdict, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(verdict.name())
}

fn severity<S: Serializer>(severity: &Severity, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(severity.name())
}

fn map<S: Serializer>(pairs: &[(String, &str)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(key, value)| (key, value)))
}
