//! Exporters. Each adds what it needs to be read back exactly, in a way that the format's own
//! tools ignore, and says what the format cannot hold.

mod dot;
mod drawio;
mod jflap;
mod mermaid;
mod pnml;
mod scxml;
mod svg;
mod text;
mod tikz;

use std::borrow::Cow;

use diagrammar_core::{Diagram, Edge, Error, Head, Kind, Language, Line, Node};

use crate::notes::{Notes, called};
use crate::{Format, place};

const AUTOMATON: &[&str] = &["initial", "initial-final", "final", "state", "transition", "group"];
const STATECHART: &[&str] =
    &["initial", "final", "state", "region", "choice", "fork", "join", "history", "transition"];
const PETRI: &[&str] = &["place", "transition", "arc", "group"];
const CLASS: &[&str] = &[
    "class",
    "interface",
    "enum",
    "package",
    "inherits",
    "implements",
    "association",
    "aggregation",
    "composition",
    "dependency",
];

/// A diagram in another format.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Exported {
    /// The file's contents.
    pub text: String,
    /// Sentences on what the format could not hold.
    pub notes: Vec<String>,
}

impl Format {
    /// The formats that [`export`] writes.
    pub const EXPORTS: &[Self] = &[
        Self::Json,
        Self::Svg,
        Self::Mermaid,
        Self::Dot,
        Self::Drawio,
        Self::Jflap,
        Self::Scxml,
        Self::Pnml,
        Self::Tikz,
    ];

    /// Whether diagrams in this language can be exported to it.
    pub fn fits(self, language: &Language) -> bool {
        match self {
            Self::Jflap => has_kinds(language, AUTOMATON),
            Self::Scxml => has_kinds(language, STATECHART),
            Self::Pnml => has_kinds(language, PETRI),
            _ => Self::EXPORTS.contains(&self),
        }
    }
}

/// Whether these are its kinds, as they are of a shipped language and of one that only adds rules.
fn has_kinds(language: &Language, names: &[&str]) -> bool {
    names.iter().all(|name| language.kind(name).is_some())
        && language.kinds().iter().all(|kind| kind.name == "note" || names.contains(&&*kind.name))
}

/// Writes a diagram in a format, after placing what has no position if the format needs that.
pub fn export(diagram: &Diagram, language: &Language, format: Format) -> Result<Exported, Error> {
    if !format.fits(language) {
        let fitting = Format::EXPORTS.iter().filter(|format| format.fits(language));
        let fitting: Vec<&str> = fitting.map(|format| format.name()).collect();
        return Err(Error::new(format!(
            "A diagram in {} cannot be written as {}. It can be written as {}.",
            diagram.language(),
            format.title(),
            fitting.join(", ")
        )));
    }
    let kinds =
        diagram.nodes().map(|node| &node.kind).chain(diagram.edges().map(|edge| &edge.kind));
    if let Some(kind) = kinds.into_iter().find(|kind| language.kind(kind).is_none()) {
        return Err(Error::new(format!("The language {} has no kind {kind:?}.", language.name())));
    }
    let mut notes = Notes::default();
    let mut diagram = Cow::Borrowed(diagram);
    // In these formats all that is drawn has a meaning.
    let is_model =
        format == Format::Mermaid && [STATECHART, CLASS].iter().any(|it| has_kinds(language, it));
    if (is_model || matches!(format, Format::Jflap | Format::Scxml | Format::Pnml))
        && let Cow::Owned(plain) = diagram.without_decorations()
    {
        notes.say("Decorations were left out");
        diagram = Cow::Owned(plain);
    }
    if !matches!(format, Format::Mermaid | Format::Dot | Format::Scxml) {
        let edits = place(&diagram, language);
        if !edits.is_empty() {
            diagram.to_mut().apply(&edits)?;
        }
    }
    let mut out = Writer { diagram: &diagram, language, text: String::new(), notes };
    match format {
        Format::Svg => svg::write(&mut out),
        Format::Tikz => tikz::write(&mut out),
        Format::Mermaid => mermaid::write(&mut out),
        Format::Dot => dot::write(&mut out),
        Format::Drawio => drawio::write(&mut out),
        Format::Jflap => jflap::write(&mut out),
        Format::Scxml => scxml::write(&mut out),
        Format::Pnml => pnml::write(&mut out),
        _ => out.text = diagram.to_json(),
    }
    if diagram.definition().is_some()
        && !matches!(format, Format::Json | Format::Svg | Format::Tikz)
    {
        out.notes
            .say("The language's own text was left out, so name its file when opening this one");
    }
    Ok(Exported { text: out.text, notes: out.notes.finish() })
}

struct Writer<'a> {
    diagram: &'a Diagram,
    language: &'a Language,
    text: String,
    notes: Notes,
}

/// One step of a walk through nested nodes, with the number of nodes around this one.
#[derive(Clone, Copy)]
enum Step<'a> {
    Enter(&'a Node, usize),
    Leave(&'a Node, usize),
}

impl<'a> Writer<'a> {
    /// Adds a line, indented by `depth` steps.
    fn line(&mut self, depth: usize, text: impl AsRef<str>) {
        self.text.extend(std::iter::repeat_n("  ", depth).chain([text.as_ref(), "\n"]));
    }

    /// [`export`] has checked that every kind is known.
    fn kind(&self, name: &str) -> &'a Kind {
        self.language.kind(name).unwrap_or(&self.language.kinds()[0])
    }

    /// A node's label under its kind's mark, such as `«interface»`, for a format with no marks.
    fn marked_label(&self, node: &Node) -> String {
        let mark = &self.kind(&node.kind).mark;
        let gap = if mark.is_empty() || node.label.is_empty() { "" } else { "\n" };
        [mark, gap, &node.label].concat()
    }

    fn holds(&self, node: &Node) -> bool {
        self.diagram.children(&node.id).next().is_some()
    }

    /// Every node, with what it holds between its two steps.
    fn walk(&self) -> Vec<Step<'a>> {
        let top = self.diagram.nodes().filter(|node| node.parent.is_none());
        let mut pending: Vec<Step<'a>> = top.map(|node| Step::Enter(node, 0)).collect();
        pending.reverse();
        let mut steps = Vec::new();
        while let Some(step) = pending.pop() {
            steps.push(step);
            if let Step::Enter(node, depth) = step {
                pending.push(Step::Leave(node, depth));
                let first = pending.len();
                pending.extend(
                    self.diagram.children(&node.id).map(|child| Step::Enter(child, depth + 1)),
                );
                pending[first..].reverse();
            }
        }
        steps
    }

    /// The edges that have both ends attached, with their nodes. The others are reported.
    fn attached_edges(&mut self) -> Vec<(&'a Edge, [&'a Node; 2])> {
        let diagram = self.diagram;
        let with_ends = |edge: &'a Edge| {
            let ends = edge.from.node().zip(edge.to.node());
            let found =
                ends.and_then(|(from, to)| Some((edge, [diagram.node(from)?, diagram.node(to)?])));
            if found.is_none() {
                self.notes.name("Left out edges with a loose end", called(&edge.label, &edge.id));
            }
            found
        };
        diagram.edges().filter_map(with_ends).collect()
    }

    /// Reports what an edge has beyond a label, for a format that has no place for it.
    fn drop_extras(&mut self, edge: &Edge, keeps_two_heads: bool) {
        let name = called(&edge.label, &edge.id);
        if !edge.from_label.is_empty() || !edge.to_label.is_empty() {
            self.notes.name("Left out the text at the ends of", name);
        }
        if edge.two_way && !keeps_two_heads {
            self.notes.name("Left out the second head of", name);
        }
    }

    fn stroke(&self, edge: &Edge) -> Line {
        edge.style.line.unwrap_or(self.kind(&edge.kind).line)
    }

    /// The marks at an edge's tail and head.
    fn marks(&self, edge: &Edge) -> [Head; 2] {
        match self.kind(&edge.kind) {
            Kind { head: Head::None, .. } if edge.two_way => [Head::Arrow; 2],
            kind if edge.two_way => [kind.head; 2],
            kind => [kind.tail, edge.style.head.unwrap_or(kind.head)],
        }
    }
}
