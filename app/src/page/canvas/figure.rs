//! A figure as SVG elements. Users' text only ever becomes text nodes.

use std::fmt::Write;

use diagrammar_app::{stroke_classes, text_class};
use diagrammar_scene::Figure;
use diagrammar_scene::kurbo::{BezPath, PathEl, Point, Shape};
use web_sys::Element;

use crate::page::dom;

/// Writes a number to two places. Formatting floats in general is several times slower.
fn number(out: &mut String, value: f64) {
    let hundredths = (value * 100.0).round() as i64;
    let _ = if hundredths % 100 == 0 {
        write!(out, "{}", hundredths / 100)
    } else {
        write!(out, "{hundredths}e-2")
    };
}

fn short(value: f64) -> String {
    let mut out = String::new();
    number(&mut out, value);
    out
}

/// The `d` attribute of a path, relative to `origin`.
pub(crate) fn path_data(path: &BezPath, origin: Point) -> String {
    let mut out = String::new();
    let mut add = |letter: char, points: &[Point]| {
        out.push(letter);
        for value in points.iter().flat_map(|point| [point.x - origin.x, point.y - origin.y]) {
            number(&mut out, value);
            out.push(' ');
        }
    };
    for element in path.elements() {
        match *element {
            PathEl::MoveTo(a) => add('M', &[a]),
            PathEl::LineTo(a) => add('L', &[a]),
            PathEl::QuadTo(a, b) => add('Q', &[a, b]),
            PathEl::CurveTo(a, b, c) => add('C', &[a, b, c]),
            PathEl::ClosePath => add('Z', &[]),
        }
    }
    out
}

/// Fills a group with a figure's strokes, and with its text if asked.
pub(crate) fn draw(group: &Element, figure: &Figure, origin: Point, with_text: bool) {
    let add_path = |path: &BezPath, class: &str| {
        let element = dom::svg("path");
        dom::set(&element, "d", &path_data(path, origin));
        dom::set(&element, "class", class);
        dom::append(group, &element);
    };
    for stroke in &figure.strokes {
        add_path(&stroke.path, &stroke_classes(stroke));
    }
    for text in figure.texts.iter().filter(|_| with_text) {
        if text.backed {
            add_path(&text.frame.inflate(3.0, 0.0).to_path(0.1), "backing");
        }
        for (line, at) in text.baselines().filter(|(line, _)| !line.is_empty()) {
            let element = dom::svg("text");
            dom::set(&element, "x", &short(at.x - origin.x));
            dom::set(&element, "y", &short(at.y - origin.y));
            if let Some(class) = text_class(text) {
                dom::set(&element, "class", class);
            }
            element.set_text_content(Some(line));
            dom::append(group, &element);
        }
    }
}

/// Adds a group that holds these figures.
pub(crate) fn draw_all(
    parent: &Element,
    figures: &[Figure],
    origin: Point,
    with_text: bool,
) -> Element {
    let group = dom::svg("g");
    figures.iter().for_each(|figure| draw(&group, figure, origin, with_text));
    dom::append(parent, &group);
    group
}
