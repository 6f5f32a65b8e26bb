//! An open file, and the step between byte offsets and the protocol's lines and UTF-16 columns.

use std::ops::Range;

use diagrammar_catalog::library;
use diagrammar_core::authoring::LanguageFile;
use serde_json::{Value, json};

pub(super) struct Document {
    pub(super) uri: String,
    pub(super) file: LanguageFile,
    line_starts: Vec<usize>,
    /// After each character that is not ASCII: its end, and how many more bytes than UTF-16
    /// units the text has up to there.
    surplus: Vec<(usize, usize)>,
}

impl Document {
    pub(super) fn new(uri: &str, text: &str) -> Self {
        let (mut line_starts, mut surplus) = (vec![0], vec![(0, 0)]);
        for (at, character) in text.char_indices() {
            let end = at + character.len_utf8();
            if character == '\n' || (character == '\r' && !text[end..].starts_with('\n')) {
                line_starts.push(end);
            } else if !character.is_ascii() {
                let before = surplus[surplus.len() - 1].1;
                surplus.push((end, before + character.len_utf8() - character.len_utf16()));
            }
        }
        Self { uri: uri.to_owned(), file: LanguageFile::new(text, &library), line_starts, surplus }
    }

    fn units_before(&self, offset: usize) -> usize {
        offset - self.surplus[self.surplus.partition_point(|&(end, _)| end <= offset) - 1].1
    }

    /// The line and the column, both from 0.
    pub(super) fn position(&self, offset: usize) -> (usize, usize) {
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        (line, self.units_before(offset) - self.units_before(self.line_starts[line]))
    }

    /// A position past the end of its line, or of the text, means that end.
    pub(super) fn offset(&self, position: &Value) -> Option<usize> {
        let (line, column) = (position["line"].as_u64()?, position["character"].as_u64()?);
        let text = self.file.text();
        let start = usize::try_from(line).ok().and_then(|line| self.line_starts.get(line));
        let Some(&start) = start else { return Some(text.len()) };
        let mut units = 0;
        let stop = text[start..].find(|character: char| {
            units += character.len_utf16() as u64;
            units > column || matches!(character, '\n' | '\r')
        });
        Some(stop.map_or(text.len(), |length| start + length))
    }

    pub(super) fn range(&self, range: &Range<usize>) -> Value {
        let [start, end] = [range.start, range.end].map(|offset| self.position(offset));
        json!({"start": {"line": start.0, "character": start.1}, "end": {"line": end.0, "character": end.1}})
    }

    pub(super) fn location(&self, range: &Range<usize>) -> Value {
        json!({"uri": self.uri, "range": self.range(range)})
    }
}
