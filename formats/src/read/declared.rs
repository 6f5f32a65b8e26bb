//! Comments that speak to us: `diagrammar: flowchart` and `diagrammar: ignore`.

use diagrammar_core::Error;

use super::{Lines, Wish, dot};
use crate::NamedLanguage;

const MARK: &str = "diagrammar";

/// What the comments of a file or a block say. Of two languages, the first counts.
#[derive(Clone, Debug, Default)]
pub(crate) struct Declared {
    pub(crate) is_ignored: bool,
    /// A language's name, with its line.
    language: Option<(String, u32)>,
}

impl Declared {
    /// In Mermaid or DOT.
    pub(crate) fn in_source(text: &str, first_line: u32) -> Self {
        let mut declared = Self::default();
        if !text.contains(MARK) {
            return declared;
        }
        let is_dot = dot::is_dot(text);
        if is_dot {
            let lines = Lines::new(text, first_line);
            dot_comments(text, |at, comment| declared.hear(comment, lines.at(at)));
        }
        // A text that is neither may be a faulty one of either, and can still opt out.
        for (number, line) in (first_line..).zip(text.lines()).filter(|_| !is_dot) {
            let line = line.trim_start();
            if let Some(comment) =
                ["%%", "//", "/*", "#"].iter().find_map(|it| line.strip_prefix(it))
            {
                declared.hear(comment, number);
            }
        }
        declared
    }

    /// In XML, which need not be sound.
    pub(crate) fn in_xml(text: &str) -> Self {
        let (mut declared, lines, mut at) = (Self::default(), Lines::new(text, 1), 0);
        while let Some(found) = text[at..].find("<!") {
            at += found + 2;
            if let Some(rest) = text[at..].strip_prefix("--") {
                let comment = until(rest, "-->");
                declared.hear(comment, lines.at(at));
                at += 2 + comment.len();
            } else if text[at..].starts_with("[CDATA[") {
                at += until(&text[at..], "]]>").len();
            }
        }
        declared
    }

    /// Takes in the text of a comment that begins on `line`. A reason may follow the word.
    pub(super) fn hear(&mut self, comment: &str, line: u32) {
        for (line, text) in (line..).zip(comment.lines()) {
            let text = text.trim_start_matches([' ', '\t', '*', '/', '%', '#']);
            let said = text.strip_prefix(MARK).and_then(|rest| rest.trim_start().strip_prefix(':'));
            let Some(said) = said else { continue };
            let word = said.split_whitespace().next().unwrap_or_default();
            match word.trim_end_matches(|last: char| last.is_ascii_punctuation()) {
                "ignore" => self.is_ignored = true,
                name => _ = self.language.get_or_insert_with(|| (name.to_owned(), line)),
            }
        }
    }

    /// These, and where they are silent, those.
    pub(super) fn or(self, other: Self) -> Self {
        let is_ignored = self.is_ignored || other.is_ignored;
        Self { is_ignored, language: self.language.or(other.language) }
    }

    pub(crate) fn names_language(&self) -> bool {
        self.language.is_some()
    }

    /// The language that is declared, unless the user has asked for one.
    pub(super) fn language(&self, wish: Wish<'_>) -> Result<Option<NamedLanguage>, Error> {
        let find = |(name, line): &(String, u32)| {
            NamedLanguage::shipped(name)
                .map_err(|error| Error::new(format!("Line {line}: {error}")))
        };
        self.language.as_ref().filter(|_| wish.language.is_none()).map(find).transpose()
    }
}

fn until<'a>(text: &'a str, end: &str) -> &'a str {
    text.split_once(end).map_or(text, |(before, _)| before)
}

/// Calls `each` with the offset and the text of every comment. What is in a string is none.
fn dot_comments(text: &str, mut each: impl FnMut(usize, &str)) {
    let (bytes, mut at) = (text.as_bytes(), 0);
    let (mut is_quoted, mut angles) = (false, 0_usize);
    while at < bytes.len() {
        match &bytes[at..] {
            [b'\\', ..] if is_quoted => at += 1,
            [b'"', ..] if angles == 0 => is_quoted = !is_quoted,
            _ if is_quoted => {}
            [b'<', ..] => angles += 1,
            [b'>', ..] => angles = angles.saturating_sub(1),
            [b'#', ..] | [b'/', b'/' | b'*', ..] if angles == 0 => {
                let end = if bytes[at..].starts_with(b"/*") { "*/" } else { "\n" };
                let comment = until(&text[at + 1..], end);
                each(at, comment);
                at += comment.len() + end.len();
            }
            _ => {}
        }
        at += 1;
    }
}
