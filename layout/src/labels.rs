//! Slides edges' labels along their lines, off nodes and off each other.

use diagrammar_core::{Diagram, Edit, Language};
use diagrammar_scene::kurbo::{Point, Rect, Vec2};
use diagrammar_scene::{Scene, from_canvas};

/// The most symbols that are worth it: past this nobody reads labels in the whole picture.
const MOST: usize = 1_000;
/// Places along the line, nearest its middle first.
const FRACTIONS: [f64; 8] = [0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82];

/// Adds to `edits`, which are yet to be applied to `diagram`, those that part its labels.
pub fn part_labels(diagram: &Diagram, language: &Language, mut edits: Vec<Edit>) -> Vec<Edit> {
    if diagram.len() > MOST || diagram.edges().all(|edge| edge.label.is_empty()) {
        return edits;
    }
    let mut diagram = diagram.clone();
    if diagram.apply(&edits).is_err() {
        return edits;
    }
    let scene = Scene::new(&diagram, language);
    let texts = |id: &str| {
        scene
            .figure(&diagram, id)
            .into_iter()
            .flat_map(|figure| figure.texts)
            .map(|text| text.frame)
    };
    let mut taken: Vec<Rect> = diagram.nodes().flat_map(|node| texts(&node.id)).collect();
    taken.extend(
        scene
            .all()
            .filter(|placed| !placed.is_edge() && !placed.is_backdrop())
            .map(|placed| placed.frame()),
    );

    let labelled = diagram.edges().filter(|edge| !edge.label.is_empty());
    let labels: Vec<_> = labelled
        .filter_map(|edge| Some((edge, texts(&edge.id).next()?, scene.get(&edge.id)?)))
        .collect();
    let first = taken.len();
    taken.extend(labels.iter().map(|(_, frame, _)| *frame));
    for (own, (edge, frame, placed)) in (first..).zip(labels) {
        let covered = |shift: &Vec2| -> f64 {
            let others = taken.iter().enumerate().filter(|(index, _)| *index != own);
            others.map(|(_, other)| other.intersect(frame + *shift).area()).sum()
        };
        let now = covered(&Vec2::ZERO);
        if now == 0.0 || edge.label_offset.is_some() {
            continue;
        }
        let on_line = FRACTIONS
            .into_iter()
            .chain([0.5])
            .map(|fraction| along(placed.track(), fraction) - frame.center());
        let (x, y) = (frame.width() / 2.0 + 4.0, frame.height() / 2.0 + 2.0);
        let sides = [(0.0, 0.0), (0.0, -y), (0.0, y), (x, 0.0), (-x, 0.0)];
        let shifts = sides
            .into_iter()
            .flat_map(|side| on_line.clone().map(move |shift| shift + Vec2::from(side)));
        let best = shifts.min_by(|a, b| covered(a).total_cmp(&covered(b)));
        if let Some(shift) = best.filter(|shift| covered(shift) < 0.7 * now) {
            taken[own] = frame + shift;
            let mut edge = edge.clone();
            edge.label_offset = Some(from_canvas(shift.to_point()));
            edits.push(Edit::put(edge));
        }
    }
    edits
}

fn along(track: &[Point], fraction: f64) -> Point {
    let mut left = fraction * track.windows(2).map(|pair| pair[0].distance(pair[1])).sum::<f64>();
    for pair in track.windows(2) {
        let length = pair[0].distance(pair[1]);
        if left < length {
            return pair[0].lerp(pair[1], left / length);
        }
        left -= length;
    }
    track.last().copied().unwrap_or_default()
}
