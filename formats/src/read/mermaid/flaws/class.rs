//! What Mermaid refuses in a class diagram.

use super::{
    Fault, after_string, fault, is_foreign_letter, is_word, reserved, split_semicolon, split_word,
    trailing_comment, without_colour_semicolon,
};
use crate::notes::quote;

const KEYWORDS: [&str; 11] = [
    "cssClass", "callback", "link", "click", "note", "href", "o", "_self", "_blank", "_parent",
    "_top",
];
/// These are names like any other after `class` or `namespace`.
const OUTER_KEYWORDS: [&str; 6] =
    ["call", "style", "classDef", "class", "namespace", "classDiagram"];

/// A name that is not in backticks, and its type parameters with their tildes.
pub(crate) fn name(name: &str, parameters: &str, is_declaration: bool) -> Fault {
    let is_keyword =
        |word: &&str| KEYWORDS.contains(word) || !is_declaration && OUTER_KEYWORDS.contains(word);
    if let Some(word) = name.split(|c| !is_word(c)).find(is_keyword) {
        return reserved(word);
    }
    fault(
        parameters.trim_end_matches('~').matches('~').count() > 1,
        "a class's type parameters cannot be nested. Give the full name as a label: class A[\"text\"]",
    )
    .or_else(|| {
        fault(
            name.starts_with('.') || name.ends_with('.'),
            "a dot must stand between two parts of a name. Remove it",
        )
    })
}

/// The name of an annotation or of a style's class.
pub(crate) fn single_word(text: &str) -> Fault {
    let text = text.trim();
    let is_sound = text.chars().all(is_word) || text.chars().all(is_foreign_letter);
    (text.is_empty() || !is_sound).then(|| {
        format!("{} must be a single word here. Use only letters, digits and \"_\"", quote(text))
    })
}

/// A member. Mermaid takes any with a closing bracket for an operation.
pub(crate) fn member(text: &str) -> Fault {
    let (before, _) = text.trim().rsplit_once(')')?;
    fault(
        !before.is_empty()
            && !before.starts_with(')')
            && before.rfind('(').is_none_or(|at| at == 0),
        "a member with \")\" is an operation, and needs a name and \"(\". Write #41; for a bracket",
    )
}

/// What follows the colon of a relation or of a member.
pub(crate) fn label(text: &str) -> Fault {
    let text = without_colour_semicolon(text);
    if text.is_empty() {
        fault(true, "nothing follows the colon. Remove it, or add the text")
    } else if text.contains(':') {
        fault(true, "the text after a colon cannot hold another. Write #58; for it")
    } else {
        split_semicolon(&text).1.and_then(|_| semicolon())
    }
}

fn semicolon() -> Fault {
    fault(true, "a class diagram has no semicolons. Remove it, or write #59; for one in text")
}

/// What follows a statement on its line. A comment there takes the line break with it.
pub(crate) fn remainder(rest: &str, is_safe_to_join: bool) -> Fault {
    match rest.trim_start() {
        rest if rest.starts_with(';') => semicolon(),
        rest if rest.starts_with("%%") && !is_safe_to_join => trailing_comment(),
        _ => None,
    }
}

/// A note's text with its quotes, and the rest of the line.
pub(crate) fn note(text: &str) -> Fault {
    match after_string(text).map(str::trim) {
        Some(rest) if rest.is_empty() || rest.starts_with("%%") => None,
        Some(";") => semicolon(),
        _ => fault(
            true,
            "a note's text must be one string in double quotes. Write #quot; for a quote in it",
        ),
    }
}

/// A statement that styles or links something.
pub(crate) fn styling(statement: &str) -> Fault {
    let statement = without_colour_semicolon(statement);
    let (keyword, rest) = split_word(&statement);
    let rest = rest.trim();
    if rest.ends_with(';') {
        return semicolon();
    }
    match keyword {
        "style" | "classDef" => {
            let names = rest.split(':').next()?;
            fault(
                names.contains(['-', '.']),
                "\"-\" and \".\" cannot come before a style's first colon. \
                 Use a plain name, and put a property such as fill first",
            )
        }
        "cssClass" => match after_string(rest) {
            Some(name) => single_word(name.split("%%").next()?),
            None => {
                fault(true, "the classes must be in double quotes. Write cssClass \"A,B\" name")
            }
        },
        _ => (!rest.contains('"') && !rest.contains(" call ")).then(|| {
            format!("\"{keyword}\" needs a class and a string. Write {keyword} A \"text\"")
        }),
    }
}
