//! Mermaid: a state diagram or a class diagram where the language is one, and else a flowchart.

mod class;
mod state;

use std::collections::BTreeMap;

use diagrammar_core::{Head, Line, Node, Role, Shape};

use super::text::{Names, with_codes};
use super::{CLASS, STATECHART, Step, Writer, has_kinds};
use crate::layout::{Flow, usual_flow};
use crate::read::mermaid::{BLANK, HINT};

/// Mermaid's lexers take an id for a keyword if it is one, in any case...
const KEYWORDS: [&str; 24] = [
    "end",
    "graph",
    "flowchart",
    "subgraph",
    "state",
    "statediagram",
    "note",
    "as",
    "scale",
    "hide",
    "click",
    "call",
    "href",
    "link",
    "callback",
    "namespace",
    "interpolate",
    "o",
    "x",
    "v",
    "root",
    "constructor",
    "title",
    "for",
];
/// ...or if it has one of these in it.
const KEY_PARTS: [&str; 7] =
    ["class", "style", "default", "direction", "acctitle", "accdescr", "swimlane"];

pub(super) fn write(out: &mut Writer<'_>) {
    let names = Names::new(out.diagram.nodes().map(|node| (&*node.id, wish(out, node))), "n");
    let mut hints = Hints::default();
    if has_kinds(out.language, STATECHART) {
        state::write(out, &names, &mut hints);
    } else if has_kinds(out.language, CLASS) {
        class::write(out, &names, &mut hints);
    } else {
        flowchart(out, &names, &mut hints);
    }
    out.line(0, format!("{HINT}language {}", word(out.diagram.language())));
    for (kind, members) in hints.kinds {
        out.line(0, format!("{HINT}kind {} {}", word(kind), members.join(" ")));
    }
    hints.others.into_iter().for_each(|hint| out.line(0, format!("{HINT}{hint}")));
}

/// What Mermaid has no syntax for, to be written in comments.
#[derive(Default)]
struct Hints<'a> {
    kinds: BTreeMap<&'a str, Vec<String>>,
    others: Vec<String>,
}

impl<'a> Hints<'a> {
    fn kind(&mut self, name: &str, kind: &'a str) {
        self.kinds.entry(kind).or_default().push(name.to_owned());
    }

    fn label(&mut self, name: &str, label: &str) {
        self.others.push(format!("label {name} {}", escape(label)));
    }
}

/// A state or a class is known by its name, and anything else by its id.
fn wish(out: &Writer<'_>, node: &Node) -> Option<String> {
    let named = has_kinds(out.language, STATECHART) || has_kinds(out.language, CLASS);
    let name = node.label.lines().next().filter(|_| named);
    name.into_iter().chain([&*node.id]).find(|name| is_id(name)).map(str::to_owned)
}

fn is_id(name: &str) -> bool {
    let lower = name.to_ascii_lowercase();
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.len() < 100
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && !KEYWORDS.contains(&&*lower)
        && !KEY_PARTS.iter().any(|part| lower.contains(part))
        && !["_start", "_end"].iter().any(|end| lower.ends_with(end))
}

/// Text in which nothing is syntax, Markdown or HTML.
fn escape(text: &str) -> String {
    escape_with(text, |_, _| false)
}

/// Like [`escape`], and leaves alone the signs that `also` allows, given what is before them.
fn escape_with(text: &str, also: impl Fn(&str, char) -> bool) -> String {
    if text.is_empty() {
        return BLANK.to_owned();
    }
    with_codes(text, "#", "<br>", |before, character, after| {
        let opens_line = |text: &str| text.is_empty() || text.ends_with('\n');
        let follows = |word: &str| {
            before.len() >= word.len()
                && before.as_bytes()[before.len() - word.len()..]
                    .eq_ignore_ascii_case(word.as_bytes())
        };
        let word_ends = before.ends_with(char::is_alphanumeric);
        match character {
            _ if also(before, character) => true,
            // Mermaid looks for these words anywhere in a line.
            ' ' => !follows("direction"),
            'e' | 'f' => !(follows("styl") || follows("classDe")),
            // These would begin a list, a link or emphasis.
            '-' | '+' | '=' => !opens_line(before),
            '.' | ')' => {
                !after.starts_with(' ')
                    || !opens_line(before.trim_end_matches(|c: char| c.is_ascii_digit()))
            }
            '(' | '[' => !before.ends_with([']', '[']),
            '_' => word_ends && after.starts_with(char::is_alphanumeric),
            // Mermaid uses these itself while it decodes.
            'ﬂ' | '¶' => false,
            _ => {
                !character.is_ascii()
                    || character.is_ascii_alphanumeric()
                    || ",?!/']".contains(character)
            }
        }
    })
}

/// Like [`escape`], with no spaces.
fn word(text: &str) -> String {
    escape(text).replace(' ', "#32;")
}

fn flowchart<'a>(out: &mut Writer<'a>, names: &Names<'_>, hints: &mut Hints<'a>) {
    out.line(
        0,
        if usual_flow(out.language) == Flow::Right { "flowchart LR" } else { "flowchart TD" },
    );
    let is_subgraph =
        |out: &Writer<'_>, node: &Node| out.holds(node) || out.kind(&node.kind).role == Role::Frame;
    for step in out.walk() {
        match step {
            Step::Enter(node, depth) => {
                let (name, label, kind) =
                    (names.of(&node.id), escape(&node.label), out.kind(&node.kind));
                let (open, close) = match kind.shape {
                    _ if is_subgraph(out, node) => ("[", "]"),
                    Shape::Circle if kind.double => ("(((", ")))"),
                    Shape::Circle => ("((", "))"),
                    Shape::Ellipse | Shape::Stadium => ("([", "])"),
                    Shape::Rounded => ("(", ")"),
                    Shape::Diamond => ("{", "}"),
                    Shape::Parallelogram => ("[/", "/]"),
                    Shape::Rails => ("[(", ")]"),
                    Shape::Page => (">", "]"),
                    _ => ("[", "]"),
                };
                let keyword = if is_subgraph(out, node) { "subgraph " } else { "" };
                out.line(depth + 1, format!("{keyword}{name}{open}\"{label}\"{close}"));
                if kind.entry_arrow {
                    out.line(depth + 1, format!("style {name} stroke-width:4px"));
                }
                hints.kind(name, &node.kind);
                hints.others.extend(node.decoration.then(|| format!("decoration {name}")));
            }
            Step::Leave(node, depth) if is_subgraph(out, node) => out.line(depth + 1, "end"),
            Step::Leave(..) => {}
        }
    }
    let several_kinds = out.language.kinds().iter().filter(|kind| kind.role.is_edge()).count() > 1;
    for (index, (edge, ends)) in out.attached_edges().into_iter().enumerate() {
        out.drop_extras(edge, true);
        let kind = out.kind(&edge.kind);
        let link =
            match (out.stroke(edge) == Line::Solid, edge.two_way, out.marks(edge)[1] != Head::None)
            {
                (true, true, _) => "<-->",
                (true, _, true) => "-->",
                (true, ..) => "---",
                (false, true, _) => "<-.->",
                (false, _, true) => "-.->",
                (false, ..) => "-.-",
            };
        let label = if edge.label.is_empty() {
            String::new()
        } else {
            format!("|\"{}\"|", escape(&edge.label))
        };
        out.line(1, format!("{} {link}{label} {}", names.of(&ends[0].id), names.of(&ends[1].id)));
        if several_kinds || kind.tail != Head::None {
            hints.kind(&format!("#{index}"), &edge.kind);
        }
        hints.others.extend(edge.decoration.then(|| format!("decoration #{index}")));
        if edge.from.port().or(edge.to.port()).is_some() {
            let [from, to] = [&edge.from, &edge.to].map(|end| word(end.port().unwrap_or_default()));
            hints.others.push(format!("ports #{index} {from} {to}"));
        }
    }
}
