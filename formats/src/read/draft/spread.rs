//! Fits a drawing's own positions to our sizes. Labels are set larger here than in most tools,
//! so a drawing whose shapes would now collide is enlarged as a whole.

use diagrammar_core::{End, Language, Node, Point, Role};
use diagrammar_scene::kurbo::{Rect, Vec2};
use diagrammar_scene::{from_canvas, node_size, to_canvas};

use super::Draft;

const SCALES: [f64; 6] = [1.0, 1.2, 1.4, 1.6, 1.8, 2.0];
/// The room that shapes need between them, for an arrow to be seen.
const CLEARANCE: f64 = 12.0;
/// Collisions are counted among this many nodes, which is enough to choose a scale.
const SAMPLE: usize = 400;

/// `drawn` is whether the positions are another tool's, and so may be changed.
pub(super) fn fit(draft: &mut Draft, language: &Language, drawn: bool) {
    let centred = draft.centred;
    let holders: rustc_hash::FxHashSet<&str> =
        draft.nodes.iter().filter_map(|node| node.parent.as_deref()).collect();
    let is_plain = |node: &&Node| {
        let role = language.kind(&node.kind).map(|kind| kind.role);
        node.position.is_some()
            && matches!(role, Some(Role::Node | Role::Container))
            && !holders.contains(&*node.id)
    };
    let sample: Vec<&Node> = draft.nodes.iter().filter(is_plain).take(SAMPLE).collect();
    let collisions = |scale: f64| {
        let frames: Vec<Rect> = sample
            .iter()
            .map(|&node| scaled(&mut node.clone(), scale, centred, language))
            .collect();
        let pairs = frames
            .iter()
            .enumerate()
            .flat_map(|(index, a)| frames[..index].iter().map(move |b| (a, b)));
        pairs.filter(|(a, b)| a.inflate(CLEARANCE, CLEARANCE).intersect(**b).area() > 0.0).count()
    };
    // Where nothing has grown, shapes that touch were meant to.
    let grows = |node: &&Node| {
        let size = node_size(node, language);
        centred
            || node.width.is_some_and(|width| width < size.width)
            || node.height.is_none_or(|height| height < size.height)
    };
    let needed = drawn && language.spatial_tolerance().is_none() && sample.iter().any(grows);
    let scale =
        SCALES.into_iter().filter(|_| needed).min_by_key(|&scale| collisions(scale)).unwrap_or(1.0);
    if scale > 1.0 {
        draft.notes.say(&format!(
            "The drawing was enlarged {scale} times, so that its shapes fit their labels"
        ));
    }
    for node in
        draft.nodes.iter_mut().filter(|node| node.position.is_some() && (centred || scale > 1.0))
    {
        node.position = Some(from_canvas(scaled(node, scale, centred, language).origin()));
    }
    for edge in draft.edges.iter_mut().filter(|_| scale > 1.0) {
        let loose = [&mut edge.from, &mut edge.to].into_iter().filter_map(|end| match end {
            End::Loose(point) => Some(point),
            _ => None,
        });
        for point in loose.chain(&mut edge.waypoints) {
            *point = Point { x: (point.x * scale).round(), y: (point.y * scale).round() };
        }
    }
}

/// Scales a node's own size, and returns its box. It grows about its middle.
fn scaled(node: &mut Node, scale: f64, centred: bool, language: &Language) -> Rect {
    let at = to_canvas(node.position.unwrap_or_default()).to_vec2();
    let kind = language.kind(&node.kind);
    let usual = kind.map_or(Vec2::ZERO, |kind| Vec2::new(kind.width, kind.height));
    let drawn = Vec2::new(node.width.unwrap_or(usual.x), node.height.unwrap_or(usual.y));
    let is_centre = centred && kind.is_some_and(|kind| kind.role != Role::Note);
    if !centred {
        [node.width, node.height] = [drawn.x, drawn.y].map(|side| Some((side * scale).round()));
    }
    let centre = if is_centre { at } else { at + drawn / 2.0 };
    Rect::from_center_size((centre * scale).to_point(), node_size(node, language))
}
