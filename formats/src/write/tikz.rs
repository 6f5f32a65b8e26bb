//! A `tikzpicture` that needs no TikZ library.

use diagrammar_core::{Fill, Line};
use diagrammar_scene::kurbo::{PathEl, Point, Rect};
use diagrammar_scene::{Align, FONT_SIZE, Scene, Stroke, Text};

use super::Writer;
use super::text::number;

/// TeX points in a pixel.
const SCALE: f64 = 0.75;
/// Well within TeX's largest dimension.
const MOST_POINTS: f64 = 8_000.0;

/// Takes the canvas to the page, where `y` grows upwards.
#[derive(Clone, Copy)]
struct Page {
    bounds: Rect,
    scale: f64,
}

impl Page {
    fn at(self, point: Point) -> String {
        let [x, y] =
            [point.x - self.bounds.x0, self.bounds.y1 - point.y].map(|at| number(at * self.scale));
        format!("({x},{y})")
    }
}

pub(super) fn write(out: &mut Writer<'_>) {
    let scene = Scene::new(out.diagram, out.language);
    let bounds = scene.bounds().unwrap_or_default();
    let page = Page { bounds, scale: SCALE.min(MOST_POINTS / bounds.size().max_side()) };
    if page.scale < SCALE {
        out.notes.say("The picture was scaled down to fit TeX's largest dimension");
    }
    let (size, pen) = (number(FONT_SIZE * page.scale).max(0.1), number(1.2 * page.scale));
    out.line(0, r"% Needs \usepackage{tikz}.");
    out.line(
        0,
        format!(r"\begin{{tikzpicture}}[x=1pt, y=1pt, line width={pen}pt, line join=round,"),
    );
    out.line(2, format!(r"every node/.style={{inner sep=0pt, font=\sffamily\fontsize{{{size}}}{{{size}}}\selectfont}}]"));
    for figure in scene.figures(out.diagram) {
        figure.strokes.iter().for_each(|stroke| out.line(1, path(stroke, page)));
        figure.texts.iter().for_each(|block| text(out, block, page));
    }
    out.line(0, r"\end{tikzpicture}");
}

fn path(stroke: &Stroke, page: Page) -> String {
    let options = [
        (stroke.outlined, "draw"),
        (stroke.fill == Fill::Paper, "fill=white"),
        (stroke.fill == Fill::Solid, "fill=black"),
        (stroke.line == Line::Dashed, "dashed"),
        (stroke.line == Line::Dotted, "dotted"),
    ];
    let options: Vec<&str> =
        options.into_iter().filter(|(on, _)| *on).map(|(_, option)| option).collect();
    let part = |element: PathEl| match element {
        PathEl::MoveTo(to) => format!(" {}", page.at(to)),
        PathEl::LineTo(to) => format!(" -- {}", page.at(to)),
        PathEl::QuadTo(control, to) => {
            format!(" .. controls {} .. {}", page.at(control), page.at(to))
        }
        PathEl::CurveTo(first, second, to) => {
            format!(" .. controls {} and {} .. {}", page.at(first), page.at(second), page.at(to))
        }
        PathEl::ClosePath => " -- cycle".to_owned(),
    };
    format!(r"\path[{}]{};", options.join(", "), stroke.path.iter().map(part).collect::<String>())
}

fn text(out: &mut Writer<'_>, block: &Text, page: Page) {
    if block.backed {
        let [from, to] = [block.frame.origin(), Point::new(block.frame.x1, block.frame.y1)]
            .map(|corner| page.at(corner));
        out.line(1, format!(r"\fill[white] {from} rectangle {to};"));
    }
    let anchor = if block.align == Align::Left { "base west" } else { "base" };
    let colour = if block.inverse { ", text=white" } else { "" };
    for (line, at) in block.baselines().filter(|(line, _)| !line.is_empty()) {
        let line = escape(line);
        if line.chars().any(|character| character > '\u{17f}') {
            out.notes
                .say("Some labels need XeLaTeX or LuaLaTeX, and a font that has their letters");
        }
        out.line(1, format!(r"\node[anchor={anchor}{colour}] at {} {{{line}}};", page.at(at)));
    }
}

/// Text that TeX sets as it is, in any font encoding.
fn escape(text: &str) -> String {
    let mut out = String::new();
    let mut previous = ' ';
    for character in text.chars() {
        let command = match character {
            '\\' => r"\textbackslash{}",
            '~' => r"\textasciitilde{}",
            '^' => r"\textasciicircum{}",
            '<' => r"\textless{}",
            '>' => r"\textgreater{}",
            '|' => r"\textbar{}",
            '"' => r"\texttt{\char34}",
            '`' => r"\textasciigrave{}",
            '•' => r"\textbullet{}",
            '…' => r"\ldots{}",
            '«' => r"$\ll$",
            '»' => r"$\gg$",
            'λ' => r"$\lambda$",
            'ε' => r"$\varepsilon$",
            '≤' => r"$\leq$",
            '≥' => r"$\geq$",
            '≠' => r"$\neq$",
            '→' => r"$\rightarrow$",
            ' ' if previous == ' ' => r"\ ",
            _ if character.is_control() => " ",
            _ => "",
        };
        if command.is_empty() {
            // Two of these would be set as one sign.
            out += if "-',".contains(character) && character == previous { "{}" } else { "" };
            out += if "#$%&_{}".contains(character) { "\\" } else { "" };
            out.push(character);
        }
        out += command;
        previous = character;
    }
    out
}
