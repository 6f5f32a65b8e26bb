//! What 0.1.0 made public in `diagrammar-scene`.

use diagrammar_scene::*;

use super::*;

is!(Align: Copy + Debug + Eq + Send + Sync);
one_of!(Align: Left, Centre);

is!(Figure: Clone + Debug + Default + PartialEq + Send + Sync);
has!(Figure { id: String, strokes: Vec<Stroke>, texts: Vec<Text> });

is!(Stroke: Clone + Debug + PartialEq + Send + Sync);
has!(Stroke {
    path: kurbo::BezPath,
    fill: diagrammar_core::Fill,
    line: diagrammar_core::Line,
    outlined: bool
});

is!(Text: Clone + Debug + PartialEq + Send + Sync);
has!(Text { lines: Vec<String>, frame: kurbo::Rect, align: Align, backed: bool, inverse: bool });
const _: fn(Vec<String>, kurbo::Point) -> Text = Text::centred;
const _: fn(kurbo::Point) -> diagrammar_core::Point = from_canvas;
const _: fn(diagrammar_core::Point) -> kurbo::Point = to_canvas;
const _: fn(&diagrammar_core::Node, &diagrammar_core::Language) -> f64 = header_height;
const _: fn(&diagrammar_core::Node, &diagrammar_core::Language) -> kurbo::Rect = node_frame;
const _: fn(&diagrammar_core::Node, &diagrammar_core::Language) -> kurbo::Size = node_size;
const _: fn(&diagrammar_core::Kind, kurbo::Rect, usize) -> Option<kurbo::Point> = port_point;

is!(Placed: Clone + Debug + Send + Sync);
const _: fn(&Placed) -> &str = Placed::id;
const _: fn(&Placed) -> bool = Placed::is_edge;
const _: fn(&Placed) -> bool = Placed::is_backdrop;
const _: fn(&Placed) -> kurbo::Rect = Placed::frame;
const _: fn(&Placed) -> kurbo::Rect = Placed::bounds;
const _: fn(&Placed) -> &[kurbo::Point] = Placed::track;
const _: fn(&Placed) -> kurbo::Point = Placed::middle;
const _: fn(&Placed) -> u64 = Placed::order;
const _: fn(&mut [&Placed]) = Placed::sort;
const _: fn(&Placed) -> u64 = Placed::stamp;
const _: fn(&Placed, kurbo::Point) -> f64 = Placed::distance;
const _: fn(&Placed, kurbo::Rect) -> bool = Placed::touches;

is!(Scene: Clone + Debug + Send + Sync);
const _: fn(&diagrammar_core::Diagram, &diagrammar_core::Language) -> Scene = Scene::new;
const _: fn(&mut Scene, &diagrammar_core::Diagram, &[&str]) -> Option<kurbo::Rect> = Scene::update;
const _: for<'a> fn(&'a Scene, &str) -> Option<&'a Placed> = Scene::get;
const _: fn(&Scene) -> Option<kurbo::Rect> = Scene::bounds;
const _: fn(&Scene) -> Option<kurbo::Rect> = Scene::node_bounds;
const _: fn(&Scene, &diagrammar_core::Diagram, &str) -> Option<Figure> = Scene::figure;
const _: fn(&Scene, &diagrammar_core::Diagram) -> Vec<Figure> = Scene::figures;
const _: &str = FONT_FAMILY;
const _: f64 = FONT_SIZE;
const _: f64 = LINE_HEIGHT;

fn grows_containers<'a>(
    diagram: &diagrammar_core::Diagram,
    language: &diagrammar_core::Language,
    ids: impl IntoIterator<Item = &'a str>,
) -> Vec<diagrammar_core::Edit> {
    grow_containers(diagram, language, ids)
}

fn text_baselines(it: &Text) -> impl Iterator<Item = (&str, kurbo::Point)> {
    Text::baselines(it)
}

fn scene_all<'a>(it: &'a Scene) -> impl Iterator<Item = &'a Placed> {
    Scene::all(it)
}

fn scene_within<'a>(it: &'a Scene, area: kurbo::Rect) -> impl Iterator<Item = &'a Placed> {
    Scene::within(it, area)
}

fn scene_nodes_within<'a>(it: &'a Scene, area: kurbo::Rect) -> impl Iterator<Item = &'a Placed> {
    Scene::nodes_within(it, area)
}
