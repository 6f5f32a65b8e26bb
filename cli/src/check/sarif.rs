//! Problems as a SARIF 2.1.0 log.

use diagrammar_core::Severity;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::codes;
use super::report::{Entry, Finding};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

#[derive(Default)]
pub(super) struct Log {
    /// The codes that have come up.
    rules: Vec<String>,
    results: Vec<Value>,
}

impl Log {
    pub(super) fn add(&mut self, file: &str, finding: &Finding, entry: &Entry) {
        let rule = self.rules.iter().position(|code| *code == entry.code).unwrap_or_else(|| {
            self.rules.push(entry.code.clone());
            self.rules.len() - 1
        });
        let level = match entry.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            _ => "note",
        };
        self.results.push(json!({
            "ruleId": entry.code,
            "ruleIndex": rule,
            "level": level,
            "message": {"text": literal(&finding.annotation(entry).join("\n"))},
            "locations": [{"physicalLocation": {
                "artifactLocation": {"uri": utf8_percent_encode(file, ESCAPED).to_string()},
                "region": {"startLine": entry.line},
            }}],
        }));
    }

    pub(super) fn finish(self) -> Value {
        let rule = |code: &String| {
            let meaning =
                codes::meaning(code).unwrap_or("A rule of the diagram's language is broken");
            json!({"id": code, "shortDescription": {"text": format!("{meaning}.")}})
        };
        let rules: Value = self.rules.iter().map(rule).collect();
        let driver =
            json!({"name": "diagrammar", "version": env!("CARGO_PKG_VERSION"), "rules": rules});
        json!({
            "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
            "version": "2.1.0",
            "runs": [{"tool": {"driver": driver}, "results": self.results}],
        })
    }
}

/// Even in plain text, SARIF reads `{0}` as a placeholder and `[a](b)` as a link.
fn literal(text: &str) -> String {
    let text = text.replace('{', "{{").replace('}', "}}");
    match text.contains("](") {
        true => text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]"),
        false => text,
    }
}
