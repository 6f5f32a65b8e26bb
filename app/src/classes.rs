//! The classes by which www/css/canvas.css paints the parts of a figure.

use diagrammar_core::{Fill, Line};
use diagrammar_scene::{Align, Stroke, Text};

/// The classes of a stroke's path.
pub fn stroke_classes(stroke: &Stroke) -> String {
    let fill = match stroke.fill {
        Fill::Paper => "paper",
        Fill::Solid => "solid",
        _ => "hollow",
    };
    let line = match stroke.line {
        _ if !stroke.outlined => " bare",
        Line::Dashed => " dashed",
        Line::Dotted => " dotted",
        _ => "",
    };
    format!("{fill}{line}")
}

/// The class of a text's lines, if they need one.
pub fn text_class(text: &Text) -> Option<&'static str> {
    if text.inverse { Some("inverse") } else { (text.align == Align::Left).then_some("left") }
}
