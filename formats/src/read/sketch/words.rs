//! What the words of a label say of its shape.

const STARTS: &[&str] = &[
    "start",
    "begin",
    "inicio",
    "início",
    "inizio",
    "début",
    "mulai",
    "başla",
    "başlangıç",
    "начало",
    "开始",
    "開始",
    "시작",
];
const ENDS: &[&str] = &[
    "end",
    "stop",
    "done",
    "finish",
    "exit",
    "fin",
    "fim",
    "fine",
    "ende",
    "selesai",
    "bitir",
    "bitiş",
    "конец",
    "结束",
    "終了",
    "종료",
];
const LEGENDS: &[&str] = &[
    "legend",
    "legends",
    "legende",
    "légende",
    "leyenda",
    "legenda",
    "легенда",
    "图例",
    "圖例",
    "凡例",
    "범례",
];

fn words(label: &str) -> impl Iterator<Item = &str> {
    label.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}

fn opens_with(label: &str, known: &[&str]) -> bool {
    // A dotted capital I leaves its dot behind in lower case.
    let first = words(label).next().map(|word| word.to_lowercase().replace('\u{307}', ""));
    first.is_some_and(|first| known.contains(&&*first))
}

fn is_just(label: &str, known: &[&str]) -> bool {
    opens_with(label, known) && words(label).nth(1).is_none()
}

/// "Start" is a start, and "Start the pump" is an action.
pub(super) fn says_start(label: &str) -> bool {
    is_just(label, STARTS)
}

pub(super) fn says_end(label: &str) -> bool {
    is_just(label, ENDS)
}

pub(super) fn opens_with_start(label: &str) -> bool {
    opens_with(label, STARTS)
}

pub(super) fn opens_with_end(label: &str) -> bool {
    opens_with(label, ENDS)
}

/// The words of a text, each of which may be a name such as `WAIT_ACK`.
pub(super) fn names_in(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|name| name.chars().count() > 1)
}

/// Whether a state's name says that it stands for all of them.
pub(super) fn says_any_state(name: &str) -> bool {
    let joined = words(name).collect::<String>().to_lowercase();
    name.trim() == "*"
        || opens_with(name, &["any"])
        || joined.starts_with("any") && joined.ends_with("state")
        || ["allstates", "任意状态", "任何状态"].contains(&&*joined)
}

/// Whether a label opens with a number such as "2.1", as a process of a data-flow diagram does.
pub(super) fn has_level_number(label: &str) -> bool {
    let first = label.split_whitespace().next().unwrap_or_default();
    first.contains('.') && first.split('.').all(|level| level.parse::<u8>().is_ok())
}

/// Whether an id or a label calls its shape a legend.
pub(super) fn says_legend(name: &str) -> bool {
    let name = name.strip_prefix("cluster").unwrap_or(name);
    opens_with(name, LEGENDS) || is_just(name, &["key"])
}

/// Whether an id calls its shape a title or a remark.
pub(super) fn says_caption(id: &str) -> bool {
    let stem = id.trim_end_matches(char::is_numeric);
    opens_with(stem, &["title", "caption", "header", "footer", "note", "notes", "comment"])
}
