//! What Mermaid refuses in a flowchart.

use super::{
    Fault, after_string, ends_as_code, fault, is_foreign_letter, is_word, reserved, split_word,
    trailing_comment, without_colour_semicolon,
};
use crate::notes::quote;

/// How far a check looks along a line, so that one long line takes linear time.
const REACH: usize = 1_000;
const TARGETS: [&str; 4] = ["_self", "_blank", "_parent", "_top"];
/// The keywords that a subgraph's title may hold.
const STATEMENTS: [&str; 9] =
    ["style", "linkStyle", "classDef", "class", "click", "graph", "flowchart", "subgraph", "end"];
/// The names for `@{ shape: … }`.
const SHAPES: &str = "anchor bang bolt bow-rect bow-tie-rectangle brace brace-l brace-r braces \
    browser bucket card choice circ circle cloud collate com-link comment composite console \
    cross-circ crossed-circle curv-trap curved-trapezoid cyl cylinder das data-store database \
    datastore db dbl-circ decision delay diam diamond directory disk display div-proc div-rect \
    divided-process divided-rectangle doc docs document documents double-circle doublecircle event \
    extract f-circ filled-circle flag flip-tri flipped-triangle folder fork fr-circ fr-rect \
    framed-circle framed-rectangle h-cyl half-rounded-rectangle hex hexagon horizontal-cylinder \
    hourglass icon in-out internal-storage inv-trapezoid join junction lean-l lean-left lean-r \
    lean-right lightning-bolt lin-cyl lin-doc lin-proc lin-rect lined-cylinder lined-document \
    lined-process lined-rectangle loop-limit manual manual-file manual-input notch-pent notch-rect \
    notched-pentagon notched-rectangle note odd out-in paper-tape person pill prepare priority proc \
    process processes procs question rect rectangle rounded shaded-process sl-rect sloped-rectangle \
    sm-circ small-circle st-doc st-rect stacked-document stacked-rectangle stadium start state stop \
    stored-data subproc subprocess subroutine summary tag-doc tag-proc tag-rect tagged-document \
    tagged-process tagged-rectangle terminal text trap-b trap-t trapezoid trapezoid-bottom \
    trapezoid-top tri triangle win-pane window-pane";

/// Where text stands outside brackets and quotes. Each place takes its own keywords and signs.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Id,
    Title,
    Style,
}

impl Place {
    fn refuses_word(self, word: &str, rest: &str) -> bool {
        match word {
            "click" | "call" | "href" if rest.starts_with(|c: char| !c.is_whitespace()) => false,
            "call" | "href" | "interpolate" => true,
            "default" => self != Self::Id,
            "style" => self == Self::Id,
            "v" => self == Self::Style,
            _ => TARGETS.contains(&word) || self != Self::Title && STATEMENTS.contains(&word),
        }
    }

    /// The first keyword or sign that cannot stand here. Inside a run of signs and ASCII letters,
    /// such as `front-end`, there are no keywords.
    fn obstacle(self, text: &str) -> Option<&str> {
        let mut in_run = false;
        for (at, character) in text.char_indices() {
            let (here, next) = (&text[at..], &text[at + character.len_utf8()..]);
            if !in_run && (character.is_ascii_alphabetic() || character == '_') {
                let (word, rest) = split_word(here);
                if self.refuses_word(word, rest) {
                    return Some(word);
                }
            }
            let is_allowed;
            (is_allowed, in_run) = match character {
                '0'..='9' | '#' => (true, in_run),
                '&' | '*' => (in_run || self != Self::Style, in_run),
                '"' => (in_run, in_run),
                '-' => (!next.starts_with(['-', '.', '>']), true),
                ':' => (!next.starts_with("::"), false),
                ',' => (self != Self::Title, false),
                _ if is_word(character) || "!$%'+.`?\\/".contains(character) => (true, true),
                _ if is_foreign_letter(character) => (self != Self::Style, false),
                _ => (character.is_whitespace(), false),
            };
            if !is_allowed {
                return Some(&here[..character.len_utf8()]);
            }
        }
        None
    }
}

/// The id of a node or of a class, and the text that follows it.
pub(crate) fn id(id: &str, rest: &str) -> Fault {
    let is_joined = rest.starts_with(|c: char| !c.is_whitespace());
    let code = || (ends_as_code(id) && rest.starts_with(';')).then_some("#…;");
    match Place::Id.obstacle(id).or_else(code)? {
        "click" | "call" | "href" if is_joined => None,
        word if word.starts_with(is_word) => reserved(word),
        sign => Some(format!(
            "an id cannot hold {}. Use letters and digits, and give the text as a label: id[\"text\"]",
            quote(sign)
        )),
    }
}

/// Text from the start of a node or a label, where all that is joined to an `@` is an edge's id.
pub(crate) fn at_sign(text: &str) -> Fault {
    let mut run =
        text.char_indices().take(256).take_while(|&(_, c)| !c.is_whitespace() && c != '"');
    fault(
        run.any(|(at, c)| c == '@' && at > 0 && !text[at + 1..].starts_with(['{', '"'])),
        "\"@\" marks the id of an edge. Put the label in double quotes",
    )
}

/// A label as it is written between its brackets or bars.
pub(crate) fn label(raw: &str) -> Fault {
    if raw.trim_matches('"').is_empty() {
        return fault(true, "a label cannot be empty. Write \" \" for a blank one");
    } else if raw.starts_with(char::is_whitespace) && after_string(raw.trim_start()).is_some() {
        return fault(true, "a space cannot come before a label's opening quote. Remove it");
    }
    let (markdown, _) = raw.strip_prefix("\"`")?.split_once('"')?;
    fault(
        markdown.strip_suffix('`').is_none_or(|inner| inner.is_empty() || inner.contains('`')),
        "a label that begins with a backtick is Markdown, and has just one more, at its end. \
         Write #96; for a backtick",
    )
}

/// The label in `-- text -->`, as its quoted start and the rest.
pub(crate) fn inline_label(opener: &str, raw: &str, unquoted: &str) -> Fault {
    let sign = match opener {
        "==" if unquoted.contains('=') => "\"=\"",
        "-." if unquoted.contains('.') => "\".\"",
        _ if unquoted.replace("\"\"", "").contains('"') && !unquoted.contains("=\"") => {
            return fault(true, "a quote cannot stand inside a label. Write #quot; for it");
        }
        _ => return label(raw.trim()),
    };
    Some(format!("{sign} cannot stand in the label of this link. Put the label in double quotes"))
}

/// The white space between a link's `|label|` and its node.
pub(crate) fn gap_after_label(gap: &str) -> Fault {
    fault(
        gap.contains('\n') || gap.chars().count() > 1,
        "only one space may follow a link's |label|. Put the node directly after it",
    )
}

pub(crate) fn shape_name(name: &str) -> Fault {
    let is_known = name.is_empty() || SHAPES.split(' ').any(|known| known == name);
    (!is_known).then(|| {
        format!(
            "there is no shape {}. Use one of Mermaid's, in lower case, such as rect, diam or cyl",
            quote(name)
        )
    })
}

/// A comment where a statement could begin. Mermaid takes a single word for a node.
pub(crate) fn comment(text: &str) -> Fault {
    text.split_whitespace().nth(1).and_then(|_| trailing_comment())
}

/// What follows `subgraph`, up to any bracket, and what follows that.
pub(crate) fn subgraph_name(name: &str, rest: &str) -> Fault {
    if name.trim().is_empty() && name.len() < 2 {
        return fault(true, "a subgraph needs a name. Write subgraph id [\"Title\"]");
    }
    let name = name.strip_prefix([' ', '\t']).unwrap_or(name);
    let unquoted = after_string(name).unwrap_or(name);
    // `end` takes the line break with it, so that the next line becomes part of the title.
    let is_link_next = || rest.trim_start().lines().next().is_some_and(|line| line.contains("-->"));
    let is_end_last = unquoted.split_whitespace().last() == Some("end") && rest.starts_with('\n');
    let obstacle = Place::Title.obstacle(unquoted);
    let obstacle = obstacle.or_else(|| (is_end_last && is_link_next()).then_some("end"));
    let advice = |obstacle| {
        format!(
            "a subgraph's name cannot hold {} outside quotes. Write subgraph id [\"Title\"]",
            quote(obstacle)
        )
    };
    label(name).filter(|_| name.starts_with('"')).or_else(|| obstacle.map(advice))
}

/// A statement that styles or links something, from its keyword on, after so many links.
pub(crate) fn styling(text: &str, links: usize) -> Fault {
    let end = text.bytes().take(REACH).position(|byte| byte == b'\n')?;
    let line = without_colour_semicolon(&text[..end]);
    let (keyword, rest) = split_word(&line);
    if keyword == "click" {
        return click(rest);
    }
    let (statement, has_semicolon) = rest.split_once(';').map_or((rest, false), |(s, _)| (s, true));
    let parts = statement.get(1..).and_then(|rest| rest.split_once([' ', '\t']));
    let Some((names, value)) = parts.filter(|(names, value)| {
        !names.is_empty() && !value.is_empty() && (!names.ends_with(',') || keyword != "linkStyle")
    }) else {
        return Some(usage(keyword));
    };
    if has_semicolon && ends_as_code(statement) {
        return fault(true, "a colour and \";\" read as a character's code. Remove the semicolon");
    }
    match keyword {
        "class" if value.contains("%%") && value.contains(' ') => trailing_comment(),
        "class" if value.contains([' ', '\t']) => Some(usage(keyword)),
        "class" => id(names, " ").or_else(|| id(value, ";")),
        "linkStyle" => link_numbers(names, links).or_else(|| match split_word(value) {
            ("interpolate", rest) => rest.trim().split_once(' ').and_then(|(_, rest)| styles(rest)),
            _ => styles(value),
        }),
        _ => id(names, " ").or_else(|| styles(value)),
    }
}

fn usage(keyword: &str) -> String {
    let example = match keyword {
        "style" => "A fill:red,color:white",
        "classDef" => "name fill:red,color:white",
        "class" => "A,B name",
        "linkStyle" => "0,1 stroke:red",
        _ => "A \"address\" \"tooltip\"",
    };
    format!(
        "this is no \"{keyword}\" statement as Mermaid has it. \
         Write it with these parts and no other spaces: {keyword} {example}"
    )
}

fn link_numbers(list: &str, links: usize) -> Fault {
    list.split(',').filter(|_| list != "default").find_map(|number| match number.parse::<usize>() {
        Ok(index) if index < links => None,
        Ok(index) => Some(format!(
            "there is no link {index}, as links count from 0 and {links} of them come before this \
             line. Correct the number, or move the statement below the links"
        )),
        Err(_) => Some(usage("linkStyle")),
    })
}

fn styles(list: &str) -> Fault {
    match Place::Style.obstacle(list) {
        Some(_) if list.contains("%%") => trailing_comment(),
        Some("(") => {
            fault(true, "a style cannot hold brackets. Write a colour as #rrggbb or #rrggbbaa")
        }
        Some(obstacle) => Some(format!("a style cannot hold {}. Remove it", quote(obstacle))),
        None => {
            fault(list.split(',').any(str::is_empty), "a comma has no style beside it. Remove it")
        }
    }
}

/// What follows `click`: an id, a callback or an address, a tooltip and a target.
fn click(text: &str) -> Fault {
    let is_sound = || {
        let (_, action) = text.trim_start().split_once([' ', '\t'])?;
        let address = after_string(action.strip_prefix("href ").unwrap_or(action));
        let rest = match (address, action.strip_prefix("call ")) {
            (Some(rest), _) => rest,
            (_, Some(call)) => call.split_once('(')?.1.split_once(')')?.1,
            _ => {
                let (name, rest) = action.split_at(action.find([' ', ';']).unwrap_or(action.len()));
                (!name.is_empty() && Place::Id.obstacle(name).is_none()).then_some(rest)?
            }
        };
        let rest = rest.strip_prefix(' ').and_then(after_string).unwrap_or(rest);
        let target = |target| address.and(rest.strip_prefix(' ')?.strip_prefix(target));
        let rest = TARGETS.into_iter().find_map(target).unwrap_or(rest);
        (rest.is_empty() || rest.starts_with(';')).then_some(())
    };
    is_sound().is_none().then(|| usage("click"))
}
