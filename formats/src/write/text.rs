//! Numbers, names and escapes that several formats share.

use std::fmt::Write as _;

use rustc_hash::{FxHashMap, FxHashSet};

pub(super) const XML_DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;

/// A number to two decimals at most.
pub(super) fn number(value: f64) -> f64 {
    // Adding zero turns -0 into 0.
    if value.is_finite() { (value.clamp(-1e12, 1e12) * 100.0).round() / 100.0 + 0.0 } else { 0.0 }
}

/// Text for an XML element or attribute. A character that XML cannot hold becomes U+FFFD.
pub(super) fn xml(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => out += "&amp;",
            '<' => out += "&lt;",
            '>' => out += "&gt;",
            '"' => out += "&quot;",
            '\n' | '\r' | '\t' => out += &format!("&#{};", u32::from(character)),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => out.push(char::REPLACEMENT_CHARACTER),
            _ => out.push(character),
        }
    }
    out
}

/// Writes text so that white space survives where it would be collapsed or trimmed.
/// A character that is not `plain`, given what is before and after it, becomes `prefix`, its
/// number and `;`. A line's end becomes `newline`.
pub(super) fn with_codes(
    text: &str,
    prefix: &str,
    newline: &str,
    plain: impl Fn(&str, char, &str) -> bool,
) -> String {
    let mut out = String::with_capacity(text.len());
    for (at, character) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + character.len_utf8()..]);
        let inked = |next: Option<char>| next.is_some_and(|next| !next.is_whitespace());
        let kept = match character {
            '\n' if !before.is_empty() && !after.is_empty() => {
                out += newline;
                continue;
            }
            ' ' => inked(before.chars().next_back()) && inked(after.chars().next()),
            '\u{200b}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}' => false,
            _ => !character.is_whitespace() && !character.is_control(),
        };
        if kept && plain(before, character, after) {
            out.push(character);
        } else {
            let _ = write!(out, "{prefix}{};", u32::from(character));
        }
    }
    out
}

/// Gives symbols the ids that a format allows.
pub(super) struct Names<'a>(FxHashMap<&'a str, String>);

impl<'a> Names<'a> {
    /// Each symbol's id comes with the name that it should have, if that is allowed.
    pub(super) fn new(
        wishes: impl Iterator<Item = (&'a str, Option<String>)>,
        prefix: &str,
    ) -> Self {
        let (mut given, mut taken) = (FxHashMap::default(), FxHashSet::default());
        let mut waiting = Vec::new();
        for (id, wish) in wishes {
            match wish.filter(|name| taken.insert(name.clone())) {
                Some(name) => drop(given.insert(id, name)),
                None => waiting.push(id),
            }
        }
        let fresh =
            (1..).map(|number| format!("{prefix}{number}")).filter(|name| !taken.contains(name));
        given.extend(waiting.into_iter().zip(fresh));
        Self(given)
    }

    pub(super) fn of(&self, id: &str) -> &str {
        self.0.get(id).map_or("", String::as_str)
    }
}

/// Whether it can be an id in XML. Letters beyond Latin-1 are left to the fallback.
pub(super) fn is_xml_name(name: &str) -> bool {
    let letter = |c: char| {
        c.is_ascii_alphabetic() || c == '_' || ('À'..='ÿ').contains(&c) && c.is_alphabetic()
    };
    name.starts_with(letter)
        && name.chars().all(|c| letter(c) || c.is_ascii_digit() || "-.".contains(c))
}

/// A label's compartments, each as its lines.
pub(super) fn compartments(label: &str) -> Vec<Vec<&str>> {
    let lines: Vec<&str> = label.split('\n').collect();
    lines.split(|line| *line == "--").map(<[&str]>::to_vec).collect()
}
