//! A diagram as paths and lines of text, for a panel to make SVG of.

use diagrammar_app::{stroke_classes, text_class};
use diagrammar_core::{Diagram, Language};
use diagrammar_scene::kurbo::{Rect, Shape};
use diagrammar_scene::{Figure, Scene};
use serde::Serialize;

#[derive(Serialize)]
pub(super) struct Drawing {
    /// Left, top, width and height.
    bounds: [f64; 4],
    figures: Vec<Painted>,
}

#[derive(Serialize)]
struct Painted {
    id: String,
    /// Path data, and classes.
    paths: Vec<[String; 2]>,
    /// A line, its place and its class.
    lines: Vec<(String, [f64; 2], &'static str)>,
}

fn paint(figure: Figure) -> Painted {
    let strokes = figure.strokes.iter().map(|it| [it.path.to_svg(), stroke_classes(it)]);
    let backed = figure.texts.iter().filter(|text| text.backed);
    let backings =
        backed.map(|it| [it.frame.inflate(3.0, 0.0).to_path(0.1).to_svg(), "backing".into()]);
    let lines = figure.texts.iter().flat_map(|text| {
        let class = text_class(text).unwrap_or_default();
        text.baselines().map(move |(line, at)| (line.to_owned(), [at.x, at.y], class))
    });
    Painted { paths: strokes.chain(backings).collect(), lines: lines.collect(), id: figure.id }
}

impl Drawing {
    pub(super) fn of(diagram: &Diagram, language: &Language) -> Self {
        let scene = Scene::new(diagram, language);
        let Rect { x0, y0, x1, y1 } = scene.bounds().unwrap_or_default();
        let figures = scene.figures(diagram).into_iter().map(paint).collect();
        Self { bounds: [x0, y0, x1 - x0, y1 - y0], figures }
    }
}
