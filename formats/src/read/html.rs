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
        let name = tag_name(inside);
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

/// The HTML without the text that a browser would not show, if there is any such text.
pub(super) fn without_hidden(html: &str) -> Option<String> {
    /// How many unclosed tags a closing tag is looked for behind.
    const UNCLOSED: usize = 16;
    let mut open: Vec<(&str, Sight)> = Vec::new();
    let (mut shown, mut hid) = (String::new(), false);
    for (index, piece) in html.split('<').enumerate() {
        let is_tag = index > 0 && piece.starts_with(|c: char| c.is_ascii_alphabetic() || c == '/');
        let tag = piece.split_once('>').filter(|_| is_tag);
        if let Some((inside, _)) = tag {
            let name = tag_name(inside);
            if inside.starts_with('/') {
                let mut recent = open.iter().rev().take(UNCLOSED);
                let back = recent.position(|(other, _)| other.eq_ignore_ascii_case(name));
                open.truncate(open.len() - back.map_or(0, |back| back + 1));
            } else if !inside.ends_with('/') && !["br", "hr", "img", "input"].contains(&name) {
                let around = open.last().map_or(Sight::Shown, |&(_, sight)| sight);
                open.push((name, around.inside(inside)));
            }
            shown.extend(["<", inside, ">"]);
        }
        let text = tag.map_or(piece, |(_, text)| text);
        if open.last().is_none_or(|&(_, sight)| sight == Sight::Shown) {
            shown.extend([if index > 0 && tag.is_none() { "<" } else { "" }, text]);
        } else {
            hid |= !text.trim().is_empty();
        }
    }
    hid.then_some(shown)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sight {
    Shown,
    /// Of size 0, which an inner element can undo.
    Shrunk,
    Gone,
}

impl Sight {
    /// How the text in an element is seen, given its opening tag.
    fn inside(self, tag: &str) -> Self {
        let style = tag.to_ascii_lowercase().replace(' ', "");
        let size = style.rsplit_once("font-size:").map(|(_, value)| value);
        let digits =
            size.and_then(|value| value.split(|c: char| !c.is_ascii_digit() && c != '.').next());
        match digits.and_then(|digits| digits.parse::<f64>().ok()) {
            _ if self == Self::Gone || style.contains("display:none") => Self::Gone,
            _ if matches!(tag_name(tag), "style" | "script") => Self::Gone,
            Some(0.0) => Self::Shrunk,
            Some(_) => Self::Shown,
            None => self,
        }
    }
}

fn tag_name(inside: &str) -> &str {
    inside.trim_start_matches('/').split([' ', '/', '\n', '\t']).next().unwrap_or_default()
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
