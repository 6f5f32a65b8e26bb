//! A diagram as paths and lines of text, for a panel to make SVG of.

use diagrammar_core::{Diagram, Language};
use diagrammar_scene::kurbo::{Rect, Shape};
use diagrammar_scene::{Figure, Scene};
use serde::{Deserialize, Serialize};

use crate::classes::{stroke_classes, text_class};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Drawing {
    /// Left, top, width and height.
    pub bounds: [f64; 4],
    pub symbols: Vec<Painted>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Painted {
    pub id: String,
    pub paths: Vec<Path>,
    pub lines: Vec<Line>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Path {
    pub data: String,
    pub class: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Line {
    pub text: String,
    pub at: [f64; 2],
    pub class: String,
}

fn paint(figure: Figure) -> Painted {
    let strokes =
        figure.strokes.iter().map(|it| Path { data: it.path.to_svg(), class: stroke_classes(it) });
    let backings = figure.texts.iter().filter(|text| text.backed).map(|text| Path {
        data: text.frame.inflate(3.0, 0.0).to_path(0.1).to_svg(),
        class: "backing".to_owned(),
    });
    let lines = figure.texts.iter().flat_map(|text| {
        text.baselines().map(|(line, at)| Line {
            text: line.to_owned(),
            at: [at.x, at.y],
            class: text_class(text).unwrap_or_default().to_owned(),
        })
    });
    Painted { paths: strokes.chain(backings).collect(), lines: lines.collect(), id: figure.id }
}

impl Drawing {
    pub(crate) fn of(diagram: &Diagram, language: &Language) -> Self {
        let scene = Scene::new(diagram, language);
        let Rect { x0, y0, x1, y1 } = scene.bounds().unwrap_or_default();
        let symbols = scene.figures(diagram).into_iter().map(paint).collect();
        Self { bounds: [x0, y0, x1 - x0, y1 - y0], symbols }
    }
}
