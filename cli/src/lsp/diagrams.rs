//! An open file that holds diagrams. Its diagnostics are the problems that `check` finds.

use std::ops::Range;
use std::path::{Path, PathBuf};

use diagrammar_core::Severity;
use diagrammar_formats::internal::Ending;
use percent_encoding::percent_decode_str;
use serde_json::{Value, json};

use crate::check::examine::Examiner;
use crate::check::report::{Entry, Finding};
use crate::check::settings::Finder;
use crate::input::Opener;

/// How many bytes of a line are marked or searched, since one line may hold a whole diagram.
const REACH: usize = 4096;

pub(super) struct Diagrams {
    /// `None` if it is not a file on this machine, and so has no settings.
    path: Option<PathBuf>,
    ending: Ending,
    pub(super) text: String,
}

impl Diagrams {
    /// `None` for a language file. `language` is the editor's name for the type of file.
    pub(super) fn new(uri: &str, language: &str, text: &str) -> Option<Self> {
        let name = percent_decode_str(uri).decode_utf8_lossy();
        let ending = match (language, Ending::of(&name)) {
            ("diagrammar", _) => return None,
            ("markdown" | "mdx" | "quarto" | "rmd", Ending::General | Ending::Other) => {
                Ending::Markdown
            }
            ("mermaid", Ending::General | Ending::Other) => Ending::Mermaid,
            ("dot" | "graphviz", Ending::General | Ending::Other) => Ending::Dot,
            (_, Ending::Other) => return None,
            (_, ending) => ending,
        };
        // On Windows, the path has a slash before its drive.
        let path = name.strip_prefix(if cfg!(windows) { "file:///" } else { "file://" });
        Some(Self { path: path.map(PathBuf::from), ending, text: text.to_owned() })
    }

    /// The settings are read each time, so that a change to them shows.
    pub(super) fn diagnostics(&self) -> Vec<Value> {
        let found = self.path.as_ref().map(|path| Finder::default().settings_for(path)).transpose();
        let examiner = Examiner {
            opener: &Opener::default(),
            settings: &found.clone().ok().flatten().unwrap_or_default(),
            all_pages: true,
            skip_others: true,
            max_fixes: 0,
            with_tree: false,
            with_colours: false,
        };
        let path = self.path.as_deref().unwrap_or(Path::new(""));
        let findings = examiner.file(path, self.ending, Ok(self.text.clone().into_bytes()));
        if let Err(error) = found
            && !findings.is_empty()
        {
            let (range, message) = (range(0, "", &(0..0)), error.to_string());
            return vec![
                json!({"range": range, "severity": 1, "source": "diagrammar", "message": message}),
            ];
        }
        let text = self.text.replace("\r\n", "\n");
        let lines: Vec<&str> = text.split(['\n', '\r']).collect();
        findings.iter().flat_map(Finding::entries).map(|entry| diagnostic(&lines, entry)).collect()
    }
}

fn diagnostic(lines: &[&str], entry: &Entry) -> Value {
    let index = (entry.line as usize).min(lines.len()) - 1;
    let line = &lines[index][..lines[index].floor_char_boundary(REACH)];
    let whole = line.len() - line.trim_start().len()..line.trim_end().len();
    let marked = entry.symbols.first().and_then(|id| find_id(line, id));
    let marked = marked.unwrap_or(if whole.is_empty() { 0..0 } else { whole });
    let severity = match entry.severity {
        Severity::Error => 1,
        Severity::Warning => 2,
        _ => 3,
    };
    json!({
        "range": range(index, line, &marked),
        "severity": severity,
        "source": "diagrammar",
        "code": entry.code,
        "message": entry.message,
    })
}

/// Where an id stands as a word of its own, if possible outside labels.
fn find_id(line: &str, id: &str) -> Option<Range<usize>> {
    let is_in_word = |character: char| character.is_alphanumeric() || character == '_';
    let words = line.match_indices(id).map(|(at, _)| at..at + id.len()).filter(|word| {
        !line[..word.start].ends_with(is_in_word) && !line[word.end..].starts_with(is_in_word)
    });
    words.min_by_key(|word| {
        let count = |signs: &[char]| line[..word.start].matches(signs).count();
        count(&['[', '(', '{']) > count(&[']', ')', '}']) || count(&['|', '"']) % 2 == 1
    })
}

fn range(index: usize, line: &str, bytes: &Range<usize>) -> Value {
    let at =
        |offset: usize| json!({"line": index, "character": line[..offset].encode_utf16().count()});
    json!({"start": at(bytes.start), "end": at(bytes.end)})
}
