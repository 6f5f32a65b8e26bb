//! Small pictures of kinds and of diagrams, drawn by the same code as the canvas.

use diagrammar_core::{Diagram, Edge, End, Kind, Language, Node, Symbol};
use diagrammar_scene::Scene;
use diagrammar_scene::kurbo::{Affine, Point, Rect, Shape};
use leptos::prelude::*;

use super::piece::{IntoPiece, Piece};
use crate::page::canvas::figure::draw_all;
use crate::page::dom;
use crate::page::state::read;
use crate::page::ui::Picture;

fn picture(
    class: &'static str,
    figures: Vec<diagrammar_scene::Figure>,
    area: Rect,
    with_text: bool,
) -> Piece {
    let holder = NodeRef::<leptos::svg::Svg>::new();
    holder.on_load(move |svg| {
        dom::set(&svg, "viewBox", &format!("0 0 {} {}", area.width(), area.height()));
        draw_all(&svg, &figures, area.origin(), with_text);
    });
    view! { <svg class=class aria-hidden="true" node_ref=holder></svg> }.piece()
}

pub(super) fn of_diagram(diagram: &Diagram, language: &Language) -> Piece {
    let scene = Scene::new(diagram, language);
    picture(
        "figure thumbnail",
        scene.figures(diagram),
        scene.bounds().unwrap_or_default().inflate(12.0, 12.0),
        true,
    )
}

pub(super) fn of_kind(kind: &Kind) -> Piece {
    let symbol: Symbol = if kind.role.is_edge() {
        let end = |x: f64, y: f64| End::Loose(diagrammar_core::Point { x, y });
        let mut edge = Edge::new("", &kind.name, end(0.0, 0.0), end(64.0, 0.0));
        edge.route = Some(diagrammar_core::Route::Straight);
        edge.into()
    } else {
        // Small, so that corners and double lines keep their weight.
        let mut node = Node::new("", &kind.name);
        let fitting = (56.0 / kind.width).min(36.0 / kind.height).min(1.0);
        let scale = if kind.compartments.len() > 1 { 1.0 } else { fitting };
        (node.width, node.height) = (Some(kind.width * scale), Some(kind.height * scale));
        node.into()
    };
    let diagram = Diagram::from_symbols("", [symbol]).unwrap_or_default();
    let mut figures = read(|editor| Scene::new(&diagram, editor.language()).figures(&diagram));
    for figure in &mut figures {
        // Without the rings of its loose ends.
        let is_ring = |centre: Point| {
            kind.role.is_edge() && [0.0, 64.0].iter().any(|x| (centre.x - x).abs() < 1.0)
        };
        figure.strokes.retain(|stroke| !is_ring(stroke.path.bounding_box().center()));
        figure.texts.retain(|_| kind.mark.chars().count() <= 2);
        if kind.role.is_edge() {
            figure
                .strokes
                .iter_mut()
                .for_each(|stroke| stroke.path.apply_affine(Affine::scale(1.3)));
        }
    }
    let boxes =
        figures.iter().flat_map(|figure| &figure.strokes).map(|stroke| stroke.path.bounding_box());
    let drawn = boxes.reduce(|all, one| all.union(one)).unwrap_or_default();
    let area = Rect::from_center_size(
        drawn.center(),
        (drawn.width().max(56.0) + 6.0, drawn.height().max(36.0) + 6.0),
    );
    picture("figure kind", figures, area, true)
}

pub(super) fn of(picture: &Picture) -> Piece {
    match picture {
        Picture::Icon(icon) => super::controls::icon(icon),
        Picture::Kind(kind) => of_kind(kind),
    }
}
