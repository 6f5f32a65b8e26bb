//! What Mermaid refuses in a state diagram. Its keywords may be in either case.

use super::{
    Fault, after_string, fault, is_word, reserved, split_semicolon, split_word,
    without_colour_semicolon,
};

/// A state's id and any `:::class`, with the text that follows.
pub(crate) fn id(text: &str, is_head: bool, is_nested: bool) -> Fault {
    let (word, rest) = split_word(text);
    let is_alone = rest.is_empty() || rest.starts_with(char::is_whitespace);
    let is_keyword = match word.to_ascii_lowercase().as_str() {
        "click" | "href" | "default" => !is_nested,
        "scale" => !is_nested && is_alone,
        "note" | "class" | "classdef" | "style" => is_alone,
        "state" => is_head && is_alone,
        _ => false,
    };
    let id = text.split(|c: char| c.is_whitespace() || c == ';').next()?.split("-->").next()?;
    let (id, class) = id.split_once(":::").unwrap_or((id, ""));
    if is_keyword {
        reserved(word)
    } else if is_head && id.starts_with('#') && !text.contains(';') {
        fault(true, "\"#\" begins a comment, so that this transition has no target. Remove it")
    } else if !is_nested && text.starts_with('"') && text[1..].contains('"') {
        fault(true, "a state's id cannot be in quotes. Declare it first: state \"Its name\" as id")
    } else {
        fault(
            [id, class]
                .iter()
                .any(|name| name.split([':', '%']).next().is_some_and(|name| name.contains('-'))),
            "a name cannot hold \"-\". Use \"_\", and show the text with: state \"its-name\" as id",
        )
    }
}

/// What follows the colon of a description or of a transition.
pub(crate) fn description(text: &str) -> Fault {
    let text = without_colour_semicolon(text);
    let (label, rest) = split_semicolon(&text);
    fault(label.is_empty(), "nothing follows the colon. Remove it, or add the text")
        .or_else(|| {
            fault(
                label.contains("::") || label.ends_with(':'),
                "text cannot hold \"::\" or end with a colon. Write #58; for a colon",
            )
        })
        .or_else(|| after_semicolon(rest?))
}

/// What follows the colon of a note on one line.
pub(crate) fn note(text: &str) -> Fault {
    let (label, rest) = split_semicolon(text);
    fault(label.is_empty(), "nothing follows the colon. Add the note's text")
        .or_else(|| {
            fault(
                label.contains(':'),
                "a note on one line cannot hold a colon. \
                 Write #58; for it, or put the text on lines of its own before \"end note\"",
            )
        })
        .or_else(|| after_semicolon(rest?))
}

/// Mermaid takes the words after a semicolon for states, which fails unless they could be.
fn after_semicolon(text: &str) -> Fault {
    let text = text.split("%%").next()?.split(" #").next()?;
    let names = text.split(':').next()?;
    fault(
        names.replace("-->", "").contains(['-', '{']) || text.ends_with(':'),
        "a semicolon ends the text, and what follows is no statement. Write #59; for it",
    )
}

/// What follows `classDef`, `class`, `style` or `click`.
pub(crate) fn styling(keyword: &str, text: &str) -> Fault {
    let (name, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    let is_plain = |name: &str| name.chars().all(is_word);
    match keyword {
        "classDef" if name.eq_ignore_ascii_case("default") => reserved(name),
        "classDef" | "style" => fault(
            !name.split(',').all(is_plain) || keyword == "classDef" && name.contains(','),
            "a name that is styled can hold only ASCII letters, digits and \"_\". Rename it",
        ),
        "class" => fault(
            !text.starts_with(is_word),
            "a name that is styled can hold only ASCII letters, digits and \"_\". Rename it",
        ),
        "click" => {
            let rest = rest.trim_start();
            let address = rest.strip_prefix("href").or_else(|| after_string(rest));
            fault(
                !address.is_some_and(|rest| rest.trim_start().starts_with('"')),
                "\"click\" lacks a part. Write click A href \"address\", or click A \"address\" \"tooltip\"",
            )
        }
        _ => None,
    }
}
