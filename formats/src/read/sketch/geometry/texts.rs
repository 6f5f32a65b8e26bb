//! Finds the shape or the line that a free text names.

use std::collections::BTreeMap;

use diagrammar_scene::kurbo::{ParamCurveNearest as _, Rect};

use super::space::{Shapes, least, to_box};
use super::{Annex, BESIDE, Figure, Shape, Sketch, TOUCH, Tip};

const LONGEST_LABEL: usize = 100;
/// A shape with more texts on it than this is a panel that holds them.
const MOST_TEXTS: usize = 4;

impl Sketch {
    /// Text that is laid on a nameless shape is its label, and so is a container's heading. A line
    /// that is tied to a text within any other shape is that shape's.
    pub(super) fn label_shapes(&mut self, hollow: &[bool]) {
        let (links, outlines) = (self.links(), self.index(Shape::is_outlined));
        let mut laid: BTreeMap<usize, Vec<(usize, Rect)>> = BTreeMap::new();
        let mut owners: Vec<usize> = (0..self.shapes.len()).collect();
        for (text, _, frame) in self.framed().filter(|(_, shape, _)| shape.is_text()) {
            let under = outlines
                .near(frame, 0.0)
                .filter(|&(shape, around)| lies_on(frame, around, self.shapes[shape].figure));
            let Some((shape, around)) = least(under, |(_, around)| around.area()) else { continue };
            let heads = frame.y0 < around.y0 + BESIDE && !links.is_joined(text);
            if self.shapes[shape].is_nameless() && (!hollow[shape] || heads) {
                laid.entry(shape).or_default().push((text, frame));
            } else if !hollow[shape] && links.is_joined(shape) {
                owners[text] = shape;
            }
        }
        for line in &mut self.connectors {
            let tips = line.tips.map(|tip| tip.shape().map_or(tip, |it| Tip::At(owners[it])));
            // Texts that are joined to each other are the nodes of a panel.
            if tips[0] != tips[1] {
                line.tips = tips;
            }
        }
        let mut merges = Vec::new();
        for (shape, texts) in laid {
            let is_own = |end: usize| end == shape || texts.iter().any(|&(text, _)| text == end);
            let mut lines = texts
                .iter()
                .flat_map(|&(text, _)| links.leaving[text].iter().chain(&links.entering[text]));
            let is_inner = |&line: &usize| {
                self.connectors[line].shapes().is_some_and(|ends| ends.into_iter().all(is_own))
            };
            if texts.len() <= if hollow[shape] { 1 } else { MOST_TEXTS } && !lines.any(is_inner) {
                merges.extend(texts.iter().map(|&(text, _)| (text, shape)));
            }
        }
        self.merge(merges, "Text on a shape was taken as its label");
    }

    /// A shape with no label takes the text that is centred right under it, and a diamond the
    /// question beside it.
    pub(super) fn caption_shapes(&mut self, hollow: &[bool]) -> Vec<Annex> {
        let texts = self.index(Shape::is_text);
        let outlines = self.index(Shape::is_outlined);
        let mut taken = vec![false; self.shapes.len()];
        let (mut merges, mut captions) = (Vec::new(), Vec::new());
        for (index, shape, frame) in self.framed() {
            // Text under a pseudostate is more often the label of a line.
            let named = matches!(shape.figure, Figure::Box | Figure::Cylinder | Figure::Circle);
            let asks = shape.figure == Figure::Diamond;
            if !(named || asks) || !shape.label.is_empty() || hollow[index] {
                continue;
            }
            let near =
                texts.near(frame, if asks { BESIDE } else { TOUCH }).filter(|&(text, at)| {
                    let on_another = |(other, around): (usize, Rect)| {
                        around.contains(at.center())
                            && !hollow[other]
                            && !around.contains(frame.center())
                    };
                    let is_under = at.center().y > frame.y1
                        && (at.center().x - frame.center().x).abs() <= TOUCH;
                    let is_question = self.shapes[text].label.ends_with(['?', '？']);
                    !taken[text]
                        && (if asks { is_question } else { is_under })
                        && !outlines.near(at, 0.0).any(on_another)
                });
            if let Some((text, at)) = least(near, |&(_, at)| to_box(at, frame.center())) {
                taken[text] = true;
                merges.push((text, index));
                captions.push((at, index));
            }
        }
        self.merge(merges, "Text beside a shape was taken as its label");
        captions
    }

    pub(super) fn label_lines(&mut self, shapes: &Shapes) {
        let links = self.links();
        let segments = self.segments(|line| line.label.is_empty() && self.counts(line));
        let mut pairs: Vec<(f64, usize, usize)> = Vec::new();
        for (text, shape) in self.present() {
            let free =
                shape.figure == Figure::Text && shape.kind.is_none() && !links.is_joined(text);
            let Some(frame) =
                shape.frame.filter(|_| free && (1..=LONGEST_LABEL).contains(&shape.label.len()))
            else {
                continue;
            };
            // Text on a shape is about that shape.
            let on = |(outer, around): (usize, Rect)| {
                links.is_joined(outer)
                    && links.held[outer].is_empty()
                    && self.shapes[outer].figure != Figure::Diamond
                    && around.intersect(frame).area() > 0.5 * frame.area()
            };
            if shapes.near(frame, 0.0).any(on) {
                continue;
            }
            let mut near: Vec<_> = segments
                .near(frame, BESIDE)
                .filter_map(|(line, segment)| {
                    let nearest = segment.nearest(frame.center(), 0.1);
                    let gap = to_box(frame, segment.p0.lerp(segment.p1, nearest.t));
                    (gap <= BESIDE).then_some((gap + nearest.distance_sq.sqrt() / 2.0, text, line))
                })
                .collect();
            near.sort_by(|a, b| a.0.total_cmp(&b.0));
            pairs.extend(near.into_iter().take(6));
        }
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, text, line) in pairs {
            if !self.shapes[text].removed && self.connectors[line].label.is_empty() {
                self.note_shape("Text beside a line was taken as its label", text);
                self.shapes[text].removed = true;
                self.connectors[line].label = std::mem::take(&mut self.shapes[text].label);
            }
        }
    }
}

fn lies_on(text: Rect, shape: Rect, figure: Figure) -> bool {
    let off = text.center() - shape.center();
    let [across, down] = [off.x.abs() / shape.width(), off.y.abs() / shape.height()];
    // The corners of a diamond's box are where the labels of its branches stand.
    let from_middle = if figure == Figure::Diamond { across + down } else { across.max(down) };
    from_middle < 0.5 && shape.intersect(text).area() > 0.5 * text.area()
}
