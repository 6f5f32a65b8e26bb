//! Problems as the workflow commands of GitHub Actions.

use diagrammar_core::Severity;

use super::report::{Entry, Finding};
use crate::output::line;

pub(super) fn command(file: &str, finding: &Finding, entry: &Entry) -> String {
    let name = match entry.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        _ => "notice",
    };
    let (file, title) = (property(file), property(&format!("diagrammar {}", entry.code)));
    let message = data(&finding.annotation(entry).join("\n"));
    line(&format!("::{name} file={file},line={},title={title}::{message}", entry.line))
}

/// A label must not end the command, or begin another.
fn data(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
