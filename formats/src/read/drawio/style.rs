//! draw.io's styles, and the figures and arrowheads that they stand for.

use diagrammar_core::{Head, Line};
use diagrammar_scene::kurbo::Size;
use percent_encoding::percent_decode_str;

use crate::read::draft::number;
use crate::read::sketch::Figure;

/// A list such as `ellipse;fillColor=red`.
#[derive(Clone, Copy)]
pub(super) struct Style<'a>(pub(super) &'a str);

impl<'a> Style<'a> {
    pub(super) fn get(self, key: &str) -> Option<&'a str> {
        self.0.rsplit(';').find_map(|entry| entry.strip_prefix(key)?.strip_prefix('='))
    }

    pub(super) fn is_on(self, key: &str) -> bool {
        self.get(key) == Some("1")
    }

    pub(super) fn number(self, key: &str) -> Option<f64> {
        number(self.get(key)?)
    }

    /// A value that our exporter wrote.
    pub(super) fn hint(self, key: &str) -> Option<String> {
        self.get(key).map(|value| percent_decode_str(value).decode_utf8_lossy().into_owned())
    }

    /// The shape's name without its library, or the name of a built-in style.
    pub(super) fn shape(self) -> &'a str {
        let named = || self.0.split(';').rfind(|entry| !entry.is_empty() && !entry.contains('='));
        self.get("shape").or_else(named).unwrap_or_default().rsplit('.').next().unwrap_or_default()
    }

    /// Whether it is a row or a cell of a list or a table.
    pub(super) fn is_row(self) -> bool {
        matches!(self.shape(), "text" | "line" | "tableRow" | "partialRectangle")
    }

    pub(super) fn lays_out_rows(self) -> bool {
        matches!(self.get("childLayout"), Some("stackLayout" | "tableLayout"))
    }

    /// Whether it is a bracket or a block arrow, which remark on other shapes.
    pub(super) fn is_ornament(self) -> bool {
        matches!(self.shape(), "curlyBracket" | "crossbar" | "singleArrow" | "doubleArrow")
            || self.get("shape").is_some_and(|name| name.starts_with("mxgraph.arrows"))
    }

    /// A pattern is in widths of the line, so dashes shorter than two look like dots.
    pub(super) fn stroke(self) -> Line {
        let pattern = self.get("dashPattern").unwrap_or_default();
        let dashes = pattern.split_whitespace().step_by(2).filter_map(number);
        match dashes.reduce(f64::max) {
            _ if !self.is_on("dashed") => Line::Solid,
            Some(longest) if longest < 2.0 => Line::Dotted,
            _ => Line::Dashed,
        }
    }

    fn is_dark(self) -> bool {
        let colour = self.get("fillColor").unwrap_or_default();
        let hex = colour.strip_prefix('#').and_then(|digits| u32::from_str_radix(digits, 16).ok());
        colour == "strokeColor"
            || hex.is_some_and(|rgb| rgb.to_be_bytes().iter().all(|&part| part < 0x50))
    }

    pub(super) fn figure(self, size: Size, labelled: bool) -> Figure {
        let off = |key: &str| self.get(key) == Some("0");
        let none = |key: &str| self.get(key) == Some("none");
        let solid = self.is_dark() && !labelled;
        let round = if (size.width - size.height).abs() <= 0.15 * size.width {
            Figure::Circle
        } else {
            Figure::Ellipse
        };
        match self.shape() {
            "text" | "edgeLabel" => Figure::Text,
            "group" => Figure::Invisible,
            "note" | "note2" | "annotation_1" | "annotation_2" | "callout" => Figure::Note,
            "umlFrame" => Figure::Title,
            "swimlane" | "table" | "tableRow" | "pool" | "folder" | "package" => Figure::Group,
            "waypoint" => Figure::Junction,
            "startState" => Figure::Dot,
            "endState" => Figure::Bullseye,
            "doubleEllipse" => Figure::DoubleCircle,
            "ellipse" if solid => Figure::Dot,
            "ellipse" => round,
            "start_2" | "on-page_reference" | "off-page_reference" | "offPageConnector" => {
                Figure::Circle
            }
            "terminator" | "start_1" => Figure::Terminator,
            "rhombus" | "decision" => Figure::Diamond,
            "parallelogram" | "data" | "manualInput" | "manual_input" | "display" => {
                Figure::Slanted
            }
            "process" | "predefined_process" => Figure::Subroutine,
            "horLines" | "dataStoreID" => Figure::Store,
            "partialRectangle" if off("right") || off("left") => Figure::Store,
            "datastore" | "database" | "dataStorage" | "stored_data" | "direct_data" => {
                Figure::Cylinder
            }
            name if name.starts_with("cylinder") => Figure::Cylinder,
            "umlState" => Figure::Rounded,
            "line" if self.number("strokeWidth").is_some_and(|width| width >= 4.0) => Figure::Bar,
            "line" if !labelled => Figure::Invisible,
            "" | "rect" if solid && size.min_side() <= 16.0 => Figure::Bar,
            "" | "rect" if none("strokeColor") && none("fillColor") => Figure::Text,
            "" | "rect" if self.is_on("dashed") && none("fillColor") => Figure::Group,
            "" | "rect" | "label" | "ext" if self.is_on("rounded") => {
                let stadium = !self.is_on("absoluteArcSize")
                    && self.number("arcSize").is_some_and(|arc| arc >= 50.0);
                if stadium { Figure::Terminator } else { Figure::Rounded }
            }
            _ => Figure::Box,
        }
    }

    /// The marks at an edge's tail and head.
    pub(super) fn marks(self) -> [Head; 2] {
        [("startArrow", "startFill", "none"), ("endArrow", "endFill", "classic")].map(
            |(arrow, fill, usual)| {
                let hollow = self.get(fill) == Some("0");
                match self.get(arrow).unwrap_or(usual) {
                    "none" | "" => Head::None,
                    "block" | "blockThin" if hollow => Head::Triangle,
                    "diamond" | "diamondThin" if hollow => Head::Diamond,
                    "diamond" | "diamondThin" => Head::SolidDiamond,
                    "oval" | "circle" => Head::Dot,
                    "open" | "openThin" | "openAsync" => Head::Open,
                    _ => Head::Arrow,
                }
            },
        )
    }
}
