//! One symbol, ready to paint.

use diagrammar_core::{Fill, Line};
use kurbo::{BezPath, Point, Rect};

use crate::text::{FONT_SIZE, LINE_HEIGHT, widest};

/// The paths and text of one symbol, in canvas coordinates. Strokes are painted first.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Figure {
    /// The symbol's id.
    pub id: String,
    /// Its outline or its line, then its decorations.
    pub strokes: Vec<Stroke>,
    /// Its labels.
    pub texts: Vec<Text>,
}

/// A path, drawn in the symbol's colour.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stroke {
    /// Where it runs.
    pub path: BezPath,
    /// What it is filled with.
    pub fill: Fill,
    /// Its pattern.
    pub line: Line,
    /// False for an area that is only filled.
    pub outlined: bool,
}

impl Stroke {
    pub(crate) fn new(path: BezPath, fill: Fill, line: Line) -> Self {
        Self { path, fill, line, outlined: true }
    }
}

/// Where the lines of a [`Text`] stand in its frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Align {
    /// At the left.
    Left,
    /// In the middle.
    Centre,
}

/// Lines of plain text, already wrapped.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Text {
    /// From top to bottom.
    pub lines: Vec<String>,
    /// The box that the lines fill.
    pub frame: Rect,
    /// Where they stand in it.
    pub align: Align,
    /// Whether the frame is first filled with the paper's colour, to hide a line behind it.
    pub backed: bool,
    /// Whether it is written in the paper's colour, on a solid shape.
    pub inverse: bool,
}

impl Text {
    /// Lines centred on a point.
    pub fn centred(lines: Vec<String>, centre: Point) -> Self {
        let size = (widest(&lines), lines.len() as f64 * LINE_HEIGHT);
        let frame = Rect::from_center_size(centre, size);
        Self { lines, frame, align: Align::Centre, backed: false, inverse: false }
    }

    /// Each line with the point on its baseline that it is aligned to.
    pub fn baselines(&self) -> impl Iterator<Item = (&str, Point)> {
        let x = if self.align == Align::Left { self.frame.x0 } else { self.frame.center().x };
        let first = self.frame.y0 + LINE_HEIGHT / 2.0 + FONT_SIZE * 0.35;
        let lines = self.lines.iter().enumerate();
        lines.map(move |(row, line)| {
            (line.as_str(), Point::new(x, first + row as f64 * LINE_HEIGHT))
        })
    }
}
