//! What Mermaid 11 will not draw, though the readers can make sense of it.
//!
//! A reader hands each piece of text that it has cut out to a check, which gives a [`Fault`]. Where
//! Mermaid's verdict depends on more than that piece, a check gives none, since a false alarm is
//! the worse mistake. `tests/all/mermaid_agreement.rs` holds the checks to the real parser.

pub(super) mod class;
pub(super) mod flow;
pub(super) mod state;
pub(super) mod yaml;

use crate::notes::quote;

/// Why Mermaid refuses a piece of text and what to write instead, if it does refuse it.
pub(super) type Fault = Option<String>;

pub(super) fn fault(is_faulty: bool, reason: &str) -> Fault {
    is_faulty.then(|| reason.to_owned())
}

pub(super) fn trailing_comment() -> Fault {
    fault(true, "a comment cannot follow a statement. Put it on a line of its own")
}

pub(super) fn inside_itself(name: &str, holder: &str) -> Fault {
    Some(format!(
        "{} is named inside the {holder} of that name, which puts it inside itself. \
         Rename one of the two, or move this statement out of the {holder}",
        quote(name)
    ))
}

fn reserved(word: &str) -> Fault {
    Some(format!("{} is a keyword. Use another name, such as \"{word}_\"", quote(word)))
}

fn is_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// Whether it is a letter outside ASCII that Mermaid takes in a name.
fn is_foreign_letter(character: char) -> bool {
    matches!(character, '\u{80}'..='\u{ffff}') && character.is_alphabetic()
}

/// The ASCII word at the start, and what follows.
fn split_word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c| !is_word(c)).unwrap_or(text.len()))
}

/// What follows a string that is not empty, if the text begins with one.
fn after_string(text: &str) -> Option<&str> {
    let (inside, rest) = text.strip_prefix('"')?.split_once('"')?;
    (!inside.is_empty()).then_some(rest)
}

/// Whether a semicolon after this text would make a code of its end, as in `#35;`.
fn ends_as_code(text: &str) -> bool {
    let before = text.trim_end_matches(is_word);
    before.len() < text.len() && before.ends_with('#')
}

/// A line as Mermaid parses it: a style with a `#` colour loses its last semicolon.
fn without_colour_semicolon(line: &str) -> String {
    let has_colour = |text: &str| {
        let start = ["style", "classDef"].iter().filter_map(|word| text.find(word)).min();
        let mut words = text[start.unwrap_or(text.len())..].split_whitespace();
        words.any(|word| word.split_once(':').is_some_and(|(_, value)| value.contains('#')))
    };
    match line.rsplit_once(';').filter(|(before, _)| has_colour(before)) {
        Some((before, after)) => [before, after].concat(),
        None => line.to_owned(),
    }
}

/// The text up to its first semicolon that ends no code, and what follows that.
fn split_semicolon(text: &str) -> (&str, Option<&str>) {
    let found = text.match_indices(';').find(|&(at, _)| !ends_as_code(&text[..at]));
    found.map_or((text, None), |(at, _)| (&text[..at], Some(&text[at + 1..])))
}

/// The first fault in what comes before the diagram's keyword, and its line, counted from 0.
pub(super) fn preamble(text: &str) -> Option<(u32, String)> {
    let mut lines = (0..).zip(text.lines());
    while let Some((line, text)) = lines.next() {
        match text.trim() {
            "---" if line > 0 => {
                let reason = "front matter must begin on the first line. Remove what is above it";
                return Some((line, reason.to_owned()));
            }
            "---" => {
                let matter = lines.clone().take_while(|(_, text)| text.trim() != "---");
                let matter: Vec<_> = matter.collect();
                let (line, closer) = lines.nth(matter.len())?;
                if closer.trim_end() != text.trim_end() {
                    let reason = "this \"---\" is out of line with the first. Indent them alike";
                    return Some((line, reason.to_owned()));
                } else if let Some(found) = yaml::block(matter) {
                    return Some(found);
                }
            }
            "%%" if text.ends_with('%') => {
                let reason =
                    "a comment above the diagram cannot be empty. Remove it, or give it text";
                return Some((line, reason.to_owned()));
            }
            other if other.is_empty() || other.starts_with("%%") => {}
            _ => break,
        }
    }
    None
}
