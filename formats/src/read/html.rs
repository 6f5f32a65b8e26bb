//! Turns the HTML of a label into plain text.

/// Tags that start a new line.
const BLOCKS: [&str; 15] = [
    "div",
    "p",
    "tr",
    "li",
    "ul",
    "ol",
    "table",
    "pre",
    "blockquote",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
];
/// Tags that are only style. Where markup is optional, any other word in angle brackets is text.
const INLINE: [&str; 20] = [
    "a", "b", "i", "u", "s", "em", "strong", "span", "font", "code", "small", "big", "sub", "sup",
    "center", "img", "tbody", "thead", "mark", "del",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Markup {
    /// Every tag is markup, and the end of a line is a space.
    Strict,
    /// Only well-known tags are markup, and lines stay lines.
    Loose,
}

/// White space is collapsed before references are decoded, so `&#32;` and `&#10;` are kept.
/// A rule (`<hr>`) becomes the line `--`, which starts a compartment.
pub(super) fn to_text(html: &str, markup: Markup) -> String {
    let mut raw = String::new();
    let mut rest = html;
    let words = |raw: &mut String, text: &str| match markup {
        Markup::Strict => raw.push_str(&text.replace('\n', " ")),
        Markup::Loose => raw.push_str(text),
    };
    let end_line = |raw: &mut String| {
        raw.truncate(raw.trim_end_matches([' ', '\t']).len());
        if !raw.ends_with('\n') {
            raw.push('\n');
        }
    };
    while let Some(open) = rest.find('<') {
        words(&mut raw, &rest[..open]);
        rest = &rest[open + 1..];
        let close = rest.find(['<', '>']).filter(|&at| rest[at..].starts_with('>'));
        let inside = close.map_or("", |at| &rest[..at]);
        let name =
            inside.trim_start_matches('/').split([' ', '/', '\n', '\t']).next().unwrap_or_default();
        // In Mermaid, `List<B>` is a type and not bold.
        let is_type =
            markup == Markup::Loose && name.len() == 1 && name != name.to_ascii_lowercase();
        match name.to_ascii_lowercase().as_str() {
            "br" => raw.push('\n'),
            "hr" => {
                end_line(&mut raw);
                raw.push_str("--\n");
            }
            "td" | "th" => raw.push(' '),
            name if BLOCKS.contains(&name) && !is_type => end_line(&mut raw),
            name if INLINE.contains(&name) && !is_type => {}
            name if markup == Markup::Strict
                && name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '!') => {}
            _ => {
                raw.push('<');
                continue;
            }
        }
        rest = &rest[inside.len() + 1..];
    }
    words(&mut raw, rest);
    let raw = raw.replace("&nbsp;", " ");
    let lines =
        raw.trim().lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    decode_references(&lines.collect::<Vec<_>>().join("\n"))
}

/// Decodes `&amp;`, `&#38;` and their like, once.
pub(super) fn decode_references(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(at) = rest.find('&') {
        out.push_str(&rest[..at]);
        rest = &rest[at..];
        let name =
            rest.bytes().skip(1).take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'#');
        let length = 1 + name.count();
        let length = length + usize::from(rest[length..].starts_with(';'));
        let reference = &rest[..length];
        // The library refuses control characters, such as the end of a line.
        let decimal = reference.strip_prefix("&#").and_then(|digits| digits.strip_suffix(';'));
        match decimal.and_then(|digits| char::from_u32(digits.parse().ok()?)) {
            Some(character) => out.push(character),
            None => out.push_str(&html_escape::decode_html_entities(reference)),
        }
        rest = &rest[length..];
    }
    out + rest
}
