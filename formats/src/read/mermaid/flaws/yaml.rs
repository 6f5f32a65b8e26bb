//! The usual slips in the YAML of front matter and of `@{ … }`.

use rustc_hash::FxHashSet;

use super::Fault;
use crate::notes::quote;

/// The first fault in lines of `key: value`, and its line.
pub(super) fn block(lines: Vec<(u32, &str)>) -> Option<(u32, String)> {
    let indent_of = |text: &str| text.len() - text.trim_start_matches(' ').len();
    // The keys of each mapping that is open, and whether the last key had a value on its line.
    let mut open: Vec<(usize, FxHashSet<&str>)> = Vec::new();
    let mut has_value = false;
    for (line, text) in lines {
        let (indent, entry) = (indent_of(text), text.trim());
        if entry.is_empty() || entry.starts_with('#') {
            continue;
        }
        let found = |reason: &str| Some((line, reason.to_owned()));
        let pair = entry.split_once(": ").or_else(|| Some((entry.strip_suffix(':')?, "")));
        let is_deeper = open.last().is_none_or(|&(outer, _)| indent > outer);
        let Some((key, value)) = pair.filter(|(key, _)| key.starts_with(char::is_alphabetic))
        else {
            if !is_deeper && entry.starts_with(char::is_alphabetic) {
                return found("front matter is YAML, and this is no entry. Write \"key: value\"");
            }
            return None;
        };
        let is_aligned = open.iter().any(|&(outer, _)| indent == outer);
        if text[indent..].starts_with('\t') {
            return found("YAML cannot be indented with tabs. Use spaces");
        } else if if is_deeper { has_value } else { !is_aligned } {
            return found("this entry is in line with no other. Indent it as its neighbours are");
        }
        open.retain(|&(outer, _)| outer <= indent);
        if is_deeper {
            open.push((indent, FxHashSet::default()));
        }
        if !open.last_mut()?.1.insert(key) {
            return found(&format!("{} is given twice. Remove one", quote(key)));
        } else if let Some(reason) = scalar(value) {
            return found(&reason);
        }
        let value = value.trim();
        let is_whole = |(opener, closer)| !value.starts_with(opener) || value.ends_with(closer);
        let brackets = [('"', '"'), ('\'', '\''), ('[', ']'), ('{', '}')];
        // What follows a value of several lines is beyond this check.
        if value.starts_with(['|', '>', '&', '!']) || !brackets.into_iter().all(is_whole) {
            return None;
        }
        has_value = !value.is_empty() && !value.starts_with('#');
    }
    None
}

pub(crate) fn scalar(value: &str) -> Fault {
    let value = value.trim();
    let plain = value.split(" #").next().unwrap_or(value);
    let goes_on = |closer: char| {
        let rest = plain[1..].rsplit_once(closer).map_or("", |(_, rest)| rest.trim());
        !rest.is_empty() && !rest.ends_with(',') && !value.ends_with(closer)
    };
    let is_faulty = match value.chars().next()? {
        '@' | '`' | '%' | '*' | ',' | ']' | '}' => true,
        mark @ ('"' | '\'') => goes_on(mark),
        '[' => goes_on(']'),
        '{' => goes_on('}'),
        '#' | '&' | '!' => false,
        _ => plain.contains(": ") || plain.ends_with(':'),
    };
    is_faulty.then(|| {
        format!(
            "YAML takes punctuation in {} for syntax. Put the whole value in quotes",
            quote(value)
        )
    })
}
