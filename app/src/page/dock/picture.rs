//! The worker's drawings as SVG.

use diagrammar_app::messages::drawing::{Drawing, Line, Painted, Path};
use leptos::prelude::*;

const MARGIN: f64 = 4.0;

pub(crate) fn paths(paths: Vec<Path>) -> impl IntoView {
    paths
        .into_iter()
        .map(|Path { data, class }| view! { <path d=data class=class /> })
        .collect_view()
}

pub(crate) fn lines(lines: Vec<Line>) -> impl IntoView {
    let line = |Line { text, at: [x, y], class }| view! { <text x=x y=y class=class>{text}</text> };
    lines.into_iter().map(line).collect_view()
}

/// All the strokes, and then all the text, so that no line runs over a label. In a production's
/// picture, the first letter of an id says what sort of part it is.
pub(crate) fn layered(symbols: Vec<Painted>) -> impl IntoView {
    let layers = symbols.into_iter().map(|symbol| {
        let sort = symbol.id.chars().next().map(String::from);
        let strokes = view! { <g data-sort=sort.clone()>{paths(symbol.paths)}</g> };
        (strokes, view! { <g data-sort=sort>{lines(symbol.lines)}</g> })
    });
    layers.collect::<(Vec<_>, Vec<_>)>()
}

/// The `svg` element for a drawing with these bounds.
#[component]
pub(crate) fn Sheet(
    bounds: [f64; 4],
    /// Without one, it is only decoration.
    label: Option<String>,
    scale: f64,
    children: Children,
) -> impl IntoView {
    let [x, y, width, height] = bounds;
    let [x, y, width, height] =
        [x - MARGIN, y - MARGIN, width + 2.0 * MARGIN, height + 2.0 * MARGIN];
    view! {
        <svg class="figure" viewBox=format!("{x} {y} {width} {height}")
            width=(width * scale).ceil() height=(height * scale).ceil()
            role=label.is_some().then_some("img") aria-hidden=label.is_none().then_some("true")
            aria-label=label.clone()>
            {children()}
        </svg>
    }
}

#[component]
pub(crate) fn Picture(
    drawing: Drawing,
    #[prop(optional)] label: Option<String>,
    #[prop(default = 1.0)] scale: f64,
) -> impl IntoView {
    view! { <Sheet bounds=drawing.bounds label scale>{layered(drawing.symbols)}</Sheet> }
}
