//! Mermaid's flowcharts, state diagrams and class diagrams.

mod class;
mod flaws;
mod flow;
mod flow_tokens;
mod state;

use diagrammar_core::Error;
use rustc_hash::FxHashMap;

use self::flaws::Fault;
use super::at_line;
use super::html::{Markup, to_text};
use super::sketch::{Shape, Sketch};
use crate::flaw::Flaw;
use crate::layout::Flow;
use crate::notes::quote;

/// Opens the comments in which our exporter says what Mermaid has no syntax for.
pub(crate) const HINT: &str = "%% diagrammar ";
/// Stands for an empty label, since Mermaid would show the id.
pub(crate) const BLANK: &str = "#8203;";

/// The most flaws that are kept of one diagram.
const MOST_FLAWS: usize = 20;

const OTHER_TYPES: [&str; 30] = [
    "sequenceDiagram",
    "erDiagram",
    "gantt",
    "pie",
    "journey",
    "gitGraph",
    "mindmap",
    "timeline",
    "quadrantChart",
    "requirementDiagram",
    "C4",
    "sankey",
    "xychart",
    "block",
    "packet",
    "kanban",
    "architecture",
    "radar",
    "treemap",
    "zenuml",
    "requirement",
    "info",
    "swimlane",
    "treeView",
    "eventmodeling",
    "ishikawa",
    "venn",
    "wardley",
    "cynefin",
    "railroad",
];

/// A diagram's text with its comments blanked out, so that lines keep their numbers.
struct Source {
    /// The word that gives the type of diagram.
    keyword: String,
    /// All that follows it.
    body: String,
    /// The keyword's line.
    line: u32,
    title: Option<String>,
    hints: Vec<String>,
}

impl Source {
    fn new(text: &str, first_line: u32) -> Self {
        let (mut clean, mut title, mut hints) = (String::new(), None, Vec::new());
        let (mut closer, mut begun): (Option<&str>, bool) = (None, false);
        for line in text.lines() {
            let mut kept = "";
            let trimmed = line.trim();
            if let Some(end) = closer {
                title = title
                    .or(line.trim().strip_prefix("title:").map(|title| title.trim().to_owned()));
                closer =
                    closer.filter(|_| !trimmed.contains(end) || end == "---" && trimmed != end);
            } else if trimmed == "---" && !begun {
                closer = Some("---");
            } else if let Some(directive) = trimmed.strip_prefix("%%{") {
                closer = (!directive.contains("}%%")).then_some("}%%");
                kept = directive.split_once("}%%").map_or("", |(_, after)| after);
            } else if let Some(description) = trimmed
                .strip_prefix("accDescr")
                .filter(|rest| rest.trim_start().starts_with(['{', ':']))
            {
                closer = (description.trim_start().starts_with('{') && !description.contains('}'))
                    .then_some("}");
            } else if let Some(hint) = trimmed.strip_prefix(HINT) {
                hints.push(hint.to_owned());
            } else if !trimmed.starts_with("%%") && !is_accessible_title(trimmed) {
                kept = line;
            }
            begun |= !kept.trim().is_empty();
            clean.extend([kept, "\n"]);
        }
        let start = clean.trim_start();
        let line = first_line + clean[..clean.len() - start.len()].matches('\n').count() as u32;
        let (keyword, body) = start
            .split_at(start.find(|c: char| c.is_whitespace() || c == ';').unwrap_or(start.len()));
        Self { keyword: keyword.to_owned(), body: body.to_owned(), line, title, hints }
    }
}

fn is_accessible_title(line: &str) -> bool {
    line.strip_prefix("accTitle").is_some_and(|rest| rest.trim_start().starts_with(':'))
}

/// `None` if the text does not begin as a diagram that can be read.
pub(super) fn read(text: &str, first_line: u32) -> Option<Result<Sketch, Error>> {
    let source = Source::new(text, first_line);
    let read = match source.keyword.as_str() {
        "graph" | "flowchart" | "flowchart-elk" => flow::read,
        "stateDiagram" | "stateDiagram-v2" => state::read,
        "classDiagram" | "classDiagram-v2" => class::read,
        _ => return None,
    };
    let mut builder = Builder::default();
    builder.sketch.draws_charts = true;
    if let Some((line, reason)) = flaws::preamble(text) {
        builder.flaw(first_line + line, Some(reason));
    }
    if let Some(title) = &source.title {
        builder.sketch.notes.name("Left out the title", title.trim_matches('"'));
    }
    Some(read(&source, &mut builder).map(|()| builder.finish(&source.hints)))
}

/// The first word that is in no comment or front matter. It gives the type of diagram.
pub(crate) fn keyword(text: &str) -> String {
    Source::new(text, 1).keyword
}

/// The refusal of a Mermaid diagram of another type, if this is one.
pub(crate) fn refusal(text: &str, first_line: u32) -> Option<Error> {
    let Source { keyword, line, .. } = Source::new(text, first_line);
    let stem = keyword.split(['-', ':']).next().unwrap_or_default();
    OTHER_TYPES.iter().any(|other| stem == *other || *other == "C4" && stem.starts_with(other)).then(|| {
        at_line(line, format!("this is a Mermaid {}. Only flowcharts, state diagrams and class diagrams can be opened", quote(&keyword)))
    })
}

#[derive(Default)]
struct Builder {
    sketch: Sketch,
    ids: FxHashMap<String, usize>,
    /// The ids that styles and the like name, which may come before their shapes.
    references: Vec<String>,
}

impl Builder {
    /// The shape with this id, which is its label until it is given one.
    fn mention(&mut self, id: &str, line: u32) -> Result<usize, Error> {
        if let Some(&index) = self.ids.get(id) {
            self.count_mention(index);
            return Ok(index);
        }
        let index = self.sketch.add(Shape {
            id: id.to_owned(),
            label: id.to_owned(),
            line,
            bare_mentions: Some(1),
            ..Shape::default()
        })?;
        self.ids.insert(id.to_owned(), index);
        Ok(index)
    }

    /// Records what Mermaid would refuse. One flaw is enough for a line.
    fn flaw(&mut self, line: u32, fault: Fault) {
        let flaws = &mut self.sketch.flaws;
        let Some(reason) = fault.filter(|_| flaws.len() < MOST_FLAWS) else { return };
        if let Err(at) = flaws.binary_search_by_key(&line, |flaw| flaw.line) {
            let message = format!("Mermaid will not draw this: {reason}.");
            flaws.insert(at, Flaw { line, code: "mermaid-syntax", message });
        }
    }

    fn count_mention(&mut self, shape: usize) {
        if let Some(count) = &mut self.sketch.shapes[shape].bare_mentions {
            *count += 1;
        }
    }

    /// Records that the text does more with a shape than link it.
    fn declare(&mut self, shape: usize) {
        self.sketch.shapes[shape].bare_mentions = None;
    }

    /// Leaves out a statement such as `style a,b …`, but for the ids that follow its keyword.
    fn leave_out_styling(&mut self, keyword: &str, rest: &str) {
        self.leave_out_style();
        if !matches!(keyword, "classDef" | "linkStyle" | "hide" | "scale") {
            for part in rest.split(',') {
                let mut words = part.split_whitespace();
                self.references.extend(words.next().map(|id| id.trim_matches('"').to_owned()));
                if words.next().is_some() {
                    break;
                }
            }
        }
    }

    /// Puts one shape in another, unless that would put it in itself.
    fn nest(&mut self, inner: usize, outer: usize) {
        if !self.sketch.encloses(inner, outer) {
            self.sketch.shapes[inner].parent = Some(outer);
        }
    }

    fn set_direction(&mut self, way: &str) {
        self.sketch.flow = Some(if matches!(way.trim(), "LR" | "RL" | ">" | "<") {
            Flow::Right
        } else {
            Flow::Down
        });
    }

    fn leave_out_style(&mut self) {
        self.sketch.notes.say("Styles and links were left out");
    }

    /// Edges are named `#0`, `#1` and so on, in the order of the text.
    fn finish(mut self, hints: &[String]) -> Sketch {
        for id in std::mem::take(&mut self.references) {
            if let Some(&shape) = self.ids.get(&id) {
                self.count_mention(shape);
            }
        }
        let Self { sketch, ids, .. } = &mut self;
        for hint in hints {
            let mut words = hint.split_whitespace();
            let edge = |name: &str| name.strip_prefix('#')?.parse::<usize>().ok();
            match (words.next(), words.next()) {
                (Some("language"), Some(name)) => sketch.exported = Some(label(name)),
                (Some("kind"), Some(kind)) if kind.len() < 200 => {
                    for name in words {
                        if let Some(&shape) = ids.get(name) {
                            sketch.shapes[shape].kind = Some(label(kind));
                        } else if let Some(connector) =
                            edge(name).and_then(|at| sketch.connectors.get_mut(at))
                        {
                            connector.kind = Some(label(kind));
                        }
                    }
                }
                (Some("label"), Some(name)) if ids.contains_key(name) => {
                    sketch.shapes[ids[name]].label = label(&words.collect::<Vec<_>>().join(" "));
                }
                (Some("decoration"), Some(name)) => {
                    if let Some(&shape) = ids.get(name) {
                        sketch.shapes[shape].decoration = true;
                    } else if let Some(line) =
                        edge(name).and_then(|at| sketch.connectors.get_mut(at))
                    {
                        line.decoration = true;
                    }
                }
                (Some("ports"), Some(name)) => {
                    if let Some(connector) = edge(name).and_then(|at| sketch.connectors.get_mut(at))
                    {
                        connector.ports = [words.next(), words.next()]
                            .map(|port| port.filter(|&port| port != BLANK).map(label));
                    }
                }
                _ => {}
            }
        }
        self.sketch
    }
}

/// The plain text of a label, which may have quotes, Markdown, HTML and codes such as `#35;`.
fn label(raw: &str) -> String {
    let raw = raw.trim();
    let raw = raw.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(raw);
    let quoted_markdown = raw
        .strip_prefix('`')
        .and_then(|rest| rest.strip_suffix('`'))
        .filter(|inner| !inner.contains('`'));
    let raw = quoted_markdown
        .map_or_else(|| raw.replace("\\n", "\n"), |markdown| markdown.replace("**", ""));
    if raw == BLANK {
        return String::new();
    }
    let mut html = String::with_capacity(raw.len());
    for (index, part) in raw.split('#').enumerate() {
        let name = &part[..part.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(part.len())];
        let is_code =
            !name.is_empty() && part[name.len()..].starts_with(';') && !html.ends_with('&');
        html.push_str(match (index, is_code) {
            (0, _) => "",
            (_, true) if name.bytes().all(|byte| byte.is_ascii_digit()) => "&#",
            (_, true) => "&",
            (_, false) => "#",
        });
        html.push_str(part);
    }
    to_text(&html, Markup::Loose)
}

/// What follows a keyword and white space, if the statement begins so.
fn after<'a>(statement: &'a str, keyword: &str) -> Option<&'a str> {
    let rest = statement.strip_prefix(keyword)?;
    rest.starts_with(char::is_whitespace).then(|| rest.trim_start())
}

fn not_understood(line: u32, statement: &str) -> Error {
    at_line(
        line,
        format!("{} is not a statement of this type of Mermaid diagram", quote(statement)),
    )
}

#[cfg(test)]
mod tests {
    fn bare_ids(text: &str) -> String {
        let shapes = super::read(text, 1).unwrap().unwrap().shapes;
        let bare = |shape: &super::Shape| Some(format!("{}{}", shape.id, shape.bare_mentions?));
        shapes.iter().filter_map(bare).collect()
    }

    #[test]
    fn ids_that_are_never_declared_are_counted() {
        let flow = "graph\nstyle c fill:red\na[A] --> b --> c & d\nb --> e --> f --> g\ne\n\
            f@{ shape: cyl }\nsubgraph g\nend\nclass b,c d";
        assert_eq!(bare_ids(flow), "b3c3d1");
        let state = "stateDiagram\n[*] --> a\na --> b\nc --> d\ne --> f\nc : C\nstate d\ne\n\
            note left of f : N";
        assert_eq!(bare_ids(state), "a2b1f2");
        let class = "classDiagram\na --> b\nc --> d\nclass a\nb : x\nnote for c \"N\"";
        assert_eq!(bare_ids(class), "c2d1");
    }
}
