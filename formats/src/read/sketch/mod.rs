//! What general drawing formats have in common: shapes and lines that do not say what they mean.
//!
//! A reader fills a [`Sketch`]. [`Sketch::interpret`] then guesses the language (`guess`), gives
//! each shape its kind and adds what the drawing takes for granted (`charts`, `informal`,
//! `asides`, `machines`), and
//! builds the diagram (`build`). Formats with positions call `geometry` first.

mod asides;
mod build;
mod charts;
mod clear;
mod geometry;
mod guess;
mod informal;
mod machines;
mod spelling;
mod typos;
mod words;

use diagrammar_core::{Error, Head, Line, Route};
use diagrammar_scene::kurbo::{Point, Rect};

use super::draft::check_count;
use super::{Draft, Wish};
use crate::NamedLanguage;
use crate::flaw::Flaw;
use crate::layout::Flow;
use crate::notes::{Notes, called};

/// What a shape looks like, as far as that can mean something.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Figure {
    /// The author chose none.
    #[default]
    Unset,
    Box,
    Rounded,
    /// A stadium, or another shape that is only used to start or end a chart.
    Terminator,
    Ellipse,
    Circle,
    DoubleCircle,
    Diamond,
    /// A parallelogram, or another sign for input and output.
    Slanted,
    /// A box with a bar at each side.
    Subroutine,
    /// Two rails, or an open box.
    Store,
    Cylinder,
    /// A sheet of paper that stands for a file, and is no remark.
    Document,
    /// A box in compartments.
    Record,
    /// A solid dot.
    Dot,
    /// A solid dot in a ring.
    Bullseye,
    /// A solid bar.
    Bar,
    /// Text with no outline.
    Text,
    Note,
    Invisible,
    /// A place where lines meet.
    Junction,
    /// An outline whose purpose is to hold others.
    Group,
    /// A titled frame round a whole drawing.
    Title,
}

impl Figure {
    /// Whether charts start and end with this outline.
    fn is_terminal(self) -> bool {
        use Figure::{Bullseye, Circle, Dot, DoubleCircle, Ellipse, Terminator};
        matches!(self, Terminator | Ellipse | Circle | DoubleCircle | Dot | Bullseye)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Shape {
    pub(super) id: String,
    pub(super) label: String,
    pub(super) figure: Figure,
    /// Set where the file says it, and otherwise when the sketch is interpreted.
    pub(super) kind: Option<String>,
    pub(super) parent: Option<usize>,
    pub(super) frame: Option<Rect>,
    /// Where its middle is, in a format that gives no sizes to rely on.
    pub(super) centre: Option<Point>,
    pub(super) line: u32,
    /// Whether the file marks it as where things begin.
    pub(super) begins: bool,
    /// The shape that a note is about.
    pub(super) about: Option<usize>,
    /// Whether it only serves the picture, as a title, a legend or a badge does.
    pub(super) decoration: bool,
    /// In text, how often its id stands alone. One that is ever declared has `None`.
    pub(super) bare_mentions: Option<u32>,
    /// The shape whose id this one's is likely a slip for.
    pub(super) resembles: Option<usize>,
    pub(super) removed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Tip {
    At(usize),
    Loose(Point),
}

impl Tip {
    pub(super) fn shape(self) -> Option<usize> {
        if let Self::At(index) = self { Some(index) } else { None }
    }
}

/// A line. Each pair is the tail's, then the head's.
#[derive(Clone, Debug)]
pub(super) struct Connector {
    pub(super) id: String,
    pub(super) label: String,
    pub(super) kind: Option<String>,
    pub(super) tips: [Tip; 2],
    pub(super) ports: [Option<String>; 2],
    pub(super) marks: [Head; 2],
    pub(super) end_labels: [String; 2],
    pub(super) stroke: Line,
    pub(super) route: Option<Route>,
    pub(super) waypoints: Vec<Point>,
    /// Roughly where it is drawn, in a format with positions.
    pub(super) path: Vec<Point>,
    /// The first shape that is painted over it, where that is known. So are all later ones.
    pub(super) covered_from: Option<usize>,
    /// Whether it is drawn with its own stroke, whatever its kind's is.
    pub(super) keeps_stroke: bool,
    pub(super) line: u32,
    /// Whether it only serves the picture, as a rule or a legend's sample does.
    pub(super) decoration: bool,
    pub(super) removed: bool,
}

impl Connector {
    pub(super) fn new(tips: [Tip; 2], line: u32) -> Self {
        Self {
            id: String::new(),
            label: String::new(),
            kind: None,
            tips,
            ports: [None, None],
            marks: [Head::None, Head::Arrow],
            end_labels: Default::default(),
            stroke: Line::Solid,
            route: None,
            waypoints: Vec::new(),
            path: Vec::new(),
            covered_from: None,
            keeps_stroke: false,
            line,
            decoration: false,
            removed: false,
        }
    }

    pub(super) fn between(from: usize, to: usize, line: u32) -> Self {
        Self::new([Tip::At(from), Tip::At(to)], line)
    }

    fn shapes(&self) -> Option<[usize; 2]> {
        Some([self.tips[0].shape()?, self.tips[1].shape()?])
    }

    fn is_plain_line(&self) -> bool {
        self.marks == [Head::None; 2]
    }

    fn reverse(&mut self) {
        self.tips.reverse();
        self.ports.reverse();
        self.marks.reverse();
        self.end_labels.reverse();
        self.waypoints.reverse();
        self.path.reverse();
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Sketch {
    pub(super) shapes: Vec<Shape>,
    pub(super) connectors: Vec<Connector>,
    pub(super) notes: Notes,
    /// What the format's own tool would refuse, though we could read it.
    pub(super) flaws: Vec<Flaw>,
    pub(super) flow: Option<Flow>,
    /// The language that the format itself is in.
    pub(super) native: Option<&'static str>,
    /// The language that our own exporter wrote in the file. Nothing is then inferred.
    pub(super) exported: Option<String>,
    /// Whether our exporter for this format writes a kind's mark as its label's first line.
    pub(super) shows_marks: bool,
    /// Whether a branching diagram with one root is, in this format, usually meant as a tree.
    pub(super) draws_trees: bool,
    /// Whether the format calls whatever is drawn in it a flowchart.
    pub(super) draws_charts: bool,
    /// Whether its lines are mostly no steps from shape to shape, as in a map or a sequence diagram.
    pub(super) is_illustration: bool,
    text_bytes: usize,
}

/// For each shape, the connectors that enter and leave it, and the shapes that it holds.
struct Links {
    entering: Vec<Vec<usize>>,
    leaving: Vec<Vec<usize>>,
    held: Vec<Vec<usize>>,
}

impl Links {
    fn is_joined(&self, shape: usize) -> bool {
        !self.entering[shape].is_empty() || !self.leaving[shape].is_empty()
    }
}

impl Sketch {
    pub(super) fn add(&mut self, shape: Shape) -> Result<usize, Error> {
        self.count(shape.label.len())?;
        self.shapes.push(shape);
        Ok(self.shapes.len() - 1)
    }

    pub(super) fn connect(&mut self, connector: Connector) -> Result<(), Error> {
        let texts = connector
            .end_labels
            .iter()
            .chain(&connector.kind)
            .chain(connector.ports.iter().flatten());
        self.count(connector.label.len() + texts.map(String::len).sum::<usize>())?;
        self.connectors.push(connector);
        Ok(())
    }

    /// Counts a symbol and its text, since a short file can ask for many copies of a long label.
    fn count(&mut self, bytes: usize) -> Result<(), Error> {
        super::draft::spend(&mut self.text_bytes, bytes)?;
        check_count(self.shapes.len() + self.connectors.len() + 1)
    }

    /// Whether `outer` is `inner` or holds it.
    pub(super) fn encloses(&self, outer: usize, inner: usize) -> bool {
        self.lineage(inner).any(|index| index == outer)
    }

    /// A shape and those around it. One nested past the limit is refused later.
    fn lineage(&self, shape: usize) -> impl Iterator<Item = usize> {
        let outward = std::iter::successors(Some(shape), |&index| self.shapes[index].parent);
        outward.take(diagrammar_core::limits::NESTING + 2)
    }

    pub(super) fn interpret(mut self, wish: Wish<'_>) -> Result<Draft, Error> {
        if let Some(language) = self.exported.as_ref().and_then(|name| wish.resolve(name).ok()) {
            self.drop_markers();
            return self.build(&language);
        }
        if let Some(name) = self.exported.take() {
            self.notes.name("The file does not carry the language that it was drawn in", &name);
        }
        self.clear_up()?;
        self.find_typos();
        let Some(chosen) = wish.language else { return self.guess() };
        // A format's own language is the way to any other but its informal one.
        let is_detour = |native: &&str| chosen.name().strip_prefix("informal-") != Some(native);
        self.native
            .filter(is_detour)
            .map_or(Ok(chosen.clone()), |name| wish.resolve(name))
            .and_then(|language| self.read_as(&language))
    }

    fn read_as(mut self, language: &NamedLanguage) -> Result<Draft, Error> {
        match language.name() {
            "flowchart" => self.make_flowchart(true)?,
            "structured-flowchart" => self.make_flowchart(false)?,
            "informal-chart" => self.make_informal_chart(),
            "dfd" | "informal-dfd" => self.make_data_flow(),
            "petri" => self.make_petri_net(),
            "class" => self.make_classes(),
            "automaton" => self.make_automaton(),
            "statechart" => self.make_statechart()?,
            "informal-statechart" => self.make_informal_statechart()?,
            _ => {}
        }
        self.build(language)
    }

    /// The shapes that are still there, and are no decorations.
    fn present(&self) -> impl Iterator<Item = (usize, &Shape)> + Clone {
        self.drawn().filter(|(_, shape)| !shape.decoration)
    }

    /// The shapes that are still there, decorations too.
    fn drawn(&self) -> impl Iterator<Item = (usize, &Shape)> + Clone {
        self.shapes.iter().enumerate().filter(|(_, shape)| !shape.removed)
    }

    /// Whether a line is still there, and is neither a decoration nor attached to one.
    fn counts(&self, connector: &Connector) -> bool {
        let mut ends = connector.tips.iter().filter_map(|tip| tip.shape());
        !(connector.removed || connector.decoration || ends.any(|end| self.shapes[end].decoration))
    }

    fn lines(&self) -> impl Iterator<Item = &Connector> + Clone {
        self.connectors.iter().filter(|connector| self.counts(connector))
    }

    /// The shapes that are neither notes nor mere containers.
    fn members(&self) -> impl Iterator<Item = (usize, &Shape)> + Clone {
        self.present().filter(|(_, shape)| {
            !matches!(shape.figure, Figure::Note | Figure::Group | Figure::Title)
        })
    }

    fn member_indices(&self) -> Vec<usize> {
        self.members().map(|(index, _)| index).collect()
    }

    fn links(&self) -> Links {
        let empty = vec![Vec::new(); self.shapes.len()];
        let mut links = Links { entering: empty.clone(), leaving: empty.clone(), held: empty };
        for (index, connector) in
            self.connectors.iter().enumerate().filter(|(_, line)| self.counts(line))
        {
            for (tip, lists) in connector.tips.iter().zip([&mut links.leaving, &mut links.entering])
            {
                if let Tip::At(shape) = tip {
                    lists[*shape].push(index);
                }
            }
        }
        for (index, shape) in self.present() {
            if let Some(parent) = self.holder(shape) {
                links.held[parent].push(index);
            }
        }
        links
    }

    /// The nearest shape around this one that is still there.
    fn holder(&self, shape: &Shape) -> Option<usize> {
        self.lineage(shape.parent?).find(|&index| !self.shapes[index].removed)
    }

    fn note_shape(&mut self, text: &str, shape: usize) {
        let Shape { label, id, .. } = &self.shapes[shape];
        self.notes.name(text, called(label, id));
    }

    fn is_kind(&self, index: usize, kind: &str) -> bool {
        self.shapes[index].kind.as_deref() == Some(kind)
    }

    /// Gives a shape a kind, unless it has one.
    fn suggest(&mut self, shape: usize, kind: &str) {
        self.shapes[shape].kind.get_or_insert_with(|| kind.to_owned());
    }

    fn remove_with_lines(&mut self, shape: usize, links: &Links) {
        self.shapes[shape].removed = true;
        for &line in links.entering[shape].iter().chain(&links.leaving[shape]) {
            self.connectors[line].removed = true;
        }
    }
}
