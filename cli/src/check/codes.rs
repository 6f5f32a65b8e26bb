//! What each code means.

/// The code of a file, a page or a block that could not be opened.
pub(super) const UNREADABLE: &str = "unreadable";

const MEANINGS: &[(&str, &str)] = &[
    (UNREADABLE, "A file, a page or a block could not be opened"),
    ("mermaid-syntax", "Mermaid will not draw this text"),
    ("mistyped-id", "An id is used once, is never declared, and is close to another"),
    ("empty", "Nothing is drawn"),
    ("loose-end", "An end of a line is attached to nothing"),
    ("wrong-link", "A line joins what it may not"),
    ("missing-link", "A symbol lacks a line that it needs"),
    ("extra-link", "A symbol has more lines than it may"),
    ("missing-symbol", "The diagram lacks a symbol that it needs"),
    ("extra-symbol", "There are too many symbols of one kind"),
    ("misplaced", "A symbol is inside or beside the wrong thing"),
    ("unused-kind", "The language has no place for this kind of symbol"),
    ("label", "A label is missing, or has the wrong form"),
    ("unconnected", "A part is not joined to the rest"),
    ("unreachable", "No path leads to a symbol"),
    ("dead-end", "A path stops short of an end"),
    ("missing-branch", "A question lacks one of its answers"),
    ("structure", "Sound symbols do not fit together"),
    ("cycle", "Lines form a cycle where they may not"),
    ("repeated-name", "Two symbols have one name"),
    ("nondeterministic", "Two lines leave a symbol on the same condition"),
    ("ambiguous", "A part can be read in two ways"),
    ("undecided", "The grammar was too costly to reach a verdict"),
];

/// `None` for a code that only a language file has.
pub(super) fn meaning(code: &str) -> Option<&'static str> {
    MEANINGS.iter().find(|(known, _)| *known == code).map(|&(_, meaning)| meaning)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_manual_lists_every_code() {
        let manual = include_str!("../../../docs/checking.md");
        for (code, meaning) in super::MEANINGS {
            assert!(manual.contains(&format!("| `{code}` | {meaning} |")), "{code}");
        }
    }
}
