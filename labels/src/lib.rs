//! The conventions by which labels hold more than a name.

const TOKEN: char = '•';
/// More tokens than this are written as a number.
const MOST_DOTS: u64 = 5;

/// A place's name and its number of tokens, which a last line such as `•••` or `12 •` gives.
pub fn split_tokens(label: &str) -> (&str, u64) {
    let (name, last) = label.rsplit_once('\n').unwrap_or(("", label));
    let last = last.trim();
    let count = match last.trim_end_matches(TOKEN).trim_end() {
        _ if !last.ends_with(TOKEN) => None,
        "" => Some(last.chars().count() as u64),
        number => number.parse().ok(),
    };
    count.map_or((label, 0), |count| (name, count))
}

/// The label of a place with this name and this many tokens.
pub fn with_tokens(name: &str, count: u64) -> String {
    let tokens = match count {
        0 => return name.to_owned(),
        1..=MOST_DOTS => TOKEN.to_string().repeat(count as usize),
        _ => format!("{count} {TOKEN}"),
    };
    if name.is_empty() { tokens } else { format!("{name}\n{tokens}") }
}

/// A statechart's `event [guard] / action`. A part that is not there is empty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trigger<'a> {
    /// One or more events, with spaces or commas between them.
    pub event: &'a str,
    /// What is between the square brackets.
    pub guard: &'a str,
    /// What follows the slash.
    pub action: &'a str,
}

impl<'a> Trigger<'a> {
    /// One with these parts, which displays as its label.
    pub fn new(event: &'a str, guard: &'a str, action: &'a str) -> Self {
        Self { event, guard, action }
    }

    /// Splits a label. Brackets may nest in the guard, and a slash may stand there.
    pub fn parse(label: &'a str) -> Self {
        let (event, rest) = label.split_at(label.find(['[', '/']).unwrap_or(label.len()));
        let mut depth = 0;
        let closes = |character: char| {
            depth += i32::from(character == '[') - i32::from(character == ']');
            depth == 0
        };
        let (guard, rest) = match rest.strip_prefix('[') {
            Some(inner) => {
                rest.find(closes).map_or((inner, ""), |end| (&rest[1..end], &rest[end + 1..]))
            }
            None => ("", rest),
        };
        let rest = rest.trim();
        Self {
            event: event.trim(),
            guard: guard.trim(),
            action: rest.strip_prefix('/').unwrap_or(rest).trim(),
        }
    }

    /// The events, one by one.
    pub fn events(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.event.split(|c: char| c.is_whitespace() || c == ',').filter(|event| !event.is_empty())
    }
}

impl std::fmt::Display for Trigger<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let parts = [("", self.event, ""), ("[", self.guard, "]"), ("/ ", self.action, "")];
        let present = parts.iter().filter(|(_, text, _)| !text.is_empty());
        let texts: Vec<String> =
            present.map(|(before, text, after)| format!("{before}{text}{after}")).collect();
        f.write_str(&texts.join(" "))
    }
}

/// The words that an automaton's transition reads: `a,b` lists two, and an empty label, `λ` and
/// `ε` all give the empty word. A lone comma is itself.
pub fn symbols(label: &str) -> Vec<&str> {
    let mut listed: Vec<&str> =
        label.split([',', '\n']).map(str::trim).filter(|word| !word.is_empty()).collect();
    if listed.is_empty() {
        listed.push(label.trim());
    }
    listed.into_iter().map(|word| if matches!(word, "λ" | "ε") { "" } else { word }).collect()
}

/// Whether a history with this label is deep, which a `*` at its end says.
pub fn is_deep(label: &str) -> bool {
    label.trim_end().ends_with('*')
}
