//! SVG with plain paths and text, which carries the diagram's file so that it reopens.

use diagrammar_core::{Fill, Line};
use diagrammar_scene::kurbo::{BezPath, PathEl, Point, Rect};
use diagrammar_scene::{Align, FONT_FAMILY, FONT_SIZE, Scene, Stroke, Text};

use super::Writer;
use super::text::{XML_DECLARATION, number, xml};
use crate::read::{CARRIER, NAMESPACE};

const INK: &str = "#1a1a1a";
const PAPER: &str = "#fff";
const MARGIN: f64 = 16.0;

pub(super) fn write(out: &mut Writer<'_>) {
    let scene = Scene::new(out.diagram, out.language);
    let page = scene.bounds().unwrap_or_default().inflate(MARGIN, MARGIN).expand();
    let [x, y, width, height] = [page.x0, page.y0, page.width(), page.height()].map(number);
    out.line(0, XML_DECLARATION);
    out.line(0, format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="{x} {y} {width} {height}" font-family="{FONT_FAMILY}" font-size="{FONT_SIZE}" stroke-width="1.5" stroke-linejoin="round" xml:space="preserve">"#
    ));
    out.line(0, format!("<title>{}</title>", xml(out.language.title())));
    // JSON has its own escapes for the characters that XML cannot hold.
    let file = out.diagram.to_json().replace('\u{fffe}', "\\ufffe").replace('\u{ffff}', "\\uffff");
    let file = file.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    out.line(
        0,
        format!(r#"<metadata><{CARRIER} xmlns="{NAMESPACE}">{file}</{CARRIER}></metadata>"#),
    );
    out.line(0, paper(page));
    for figure in scene.figures(out.diagram) {
        out.line(0, format!(r#"<g data-id="{}">"#, xml(&figure.id)));
        figure.strokes.iter().for_each(|stroke| out.line(1, path(stroke)));
        figure.texts.iter().for_each(|block| text(out, block));
        out.line(0, "</g>");
    }
    out.line(0, "</svg>");
}

fn paper(area: Rect) -> String {
    let [x, y, width, height] = [area.x0, area.y0, area.width(), area.height()].map(number);
    format!(r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="{PAPER}"/>"#)
}

fn path(stroke: &Stroke) -> String {
    let fill = match stroke.fill {
        Fill::Paper => PAPER,
        Fill::Solid => INK,
        _ => "none",
    };
    let dashes = match stroke.line {
        Line::Dashed => r#" stroke-dasharray="6 4""#,
        Line::Dotted => r#" stroke-dasharray="1.5 3""#,
        _ => "",
    };
    let ink = if stroke.outlined { INK } else { "none" };
    format!(r#"<path d="{}" fill="{fill}" stroke="{ink}"{dashes}/>"#, data(&stroke.path))
}

fn data(path: &BezPath) -> String {
    let at = |point: Point| format!("{} {}", number(point.x), number(point.y));
    let command = |element: PathEl| match element {
        PathEl::MoveTo(to) => format!("M{}", at(to)),
        PathEl::LineTo(to) => format!("L{}", at(to)),
        PathEl::QuadTo(control, to) => format!("Q{} {}", at(control), at(to)),
        PathEl::CurveTo(first, second, to) => format!("C{} {} {}", at(first), at(second), at(to)),
        PathEl::ClosePath => "Z".to_owned(),
    };
    path.iter().map(command).collect()
}

fn text(out: &mut Writer<'_>, block: &Text) {
    if block.backed {
        out.line(1, paper(block.frame));
    }
    let colour = if block.inverse { PAPER } else { INK };
    let anchor = if block.align == Align::Left { "start" } else { "middle" };
    for (line, at) in block.baselines().filter(|(line, _)| !line.is_empty()) {
        let (x, y, line) = (number(at.x), number(at.y), xml(line));
        out.line(
            1,
            format!(
                r#"<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{colour}">{line}</text>"#
            ),
        );
    }
}
