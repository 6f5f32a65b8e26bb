//! Finds what each loose end touches.

use diagrammar_core::{Head, Line};
use diagrammar_scene::kurbo::{Rect, Vec2};

use super::space::{Index, Ray, Shapes, least, to_border, to_box};
use super::{Annex, BESIDE, Connector, FLUSH, Figure, HABIT, Shape, Sketch, TOUCH, Tip};

/// An end that is no further than this from a shape may have slipped off it.
pub(super) const ASTRAY: f64 = 90.0;
const TOUCHING: &str = "Loose ends were attached to the shapes that they touch";
const RULES: &str = "Rules across a shape were kept as decorations";
pub(super) const REMARKS: &str = "Lines at a remark were kept as decorations";

#[derive(Clone, Copy)]
pub(super) struct LooseEnd {
    pub(super) line: usize,
    /// 0 for the tail, and 1 for the head.
    pub(super) end: usize,
    pub(super) ray: Ray,
}

impl Sketch {
    /// The loose ends of the lines that are drawn, and are not yet known to be decorations.
    pub(super) fn loose_ends(&self, wanted: impl Fn(&Connector) -> bool) -> Vec<LooseEnd> {
        let lines = self.connectors.iter().enumerate();
        let lines = lines.filter(|(_, line)| self.counts(line) && wanted(line));
        let ends = lines.flat_map(|(line, connector)| {
            (0..2).filter_map(move |end| Some(LooseEnd { line, end, ray: ray(connector, end)? }))
        });
        ends.collect()
    }

    /// Attaches each end to the first that it touches of a shape, a line, a border and a text.
    pub(super) fn follow_lines(&mut self, annexes: Vec<Annex>, hollow: &[bool]) {
        self.drop_specks();
        self.run_through_texts();
        let was_free: Vec<bool> = self.connectors.iter().map(is_adrift).collect();
        let outlines = self.index(Shape::is_outlined);
        self.mark_rules(&outlines, hollow);
        self.attach_to_shapes(&outlines, hollow);
        self.splice_lines();
        self.mark_strokes(hollow);
        let annexes = annexes.into_iter().filter(|&(_, shape)| !self.shapes[shape].removed);
        let annexes: Shapes = Index::new(annexes.map(|(area, shape)| (area, (shape, area))));
        self.attach(TOUCHING, |sketch, end| {
            let others = annexes.within(end.ray.point, TOUCH / 2.0);
            nearest(others.filter(|&(shape, _)| sketch.far_shape(end) != Some(shape)), end)
        });
        self.join_lines();
        self.attach_to_borders(&outlines);
        let untouched: Vec<bool> = self.connectors.iter().map(is_adrift).collect();
        // An author who often leaves a gap may leave a wide one.
        if self.attach_ahead([&outlines, &annexes], BESIDE) >= HABIT {
            self.attach_ahead([&outlines, &annexes], 2.0 * BESIDE);
        }
        self.attach_to_texts(&outlines);
        self.mark_free_lines(&was_free, &untouched, &outlines);
    }

    pub(super) fn far_shape(&self, end: LooseEnd) -> Option<usize> {
        self.connectors[end.line].tips[1 - end.end].shape()
    }

    pub(super) fn far_frame(&self, end: LooseEnd) -> Option<Rect> {
        self.shapes[self.far_shape(end)?].frame
    }

    /// Tells how many ends it attached.
    fn attach(&mut self, note: &str, find: impl Fn(&Self, LooseEnd) -> Option<usize>) -> usize {
        let mut count = 0;
        for end in self.loose_ends(|_| true) {
            if let Some(shape) = find(self, end) {
                self.connectors[end.line].tips[end.end] = Tip::At(shape);
                self.note_shape(note, shape);
                count += 1;
            }
        }
        count
    }

    fn attach_ahead(&mut self, areas: [&Shapes; 2], reach: f64) -> usize {
        self.attach("Loose ends were attached to the shapes that they point at", |sketch, end| {
            let near = areas.map(|areas| areas.within(end.ray.point, reach));
            let ahead = near.into_iter().flatten().filter(|&(shape, frame)| {
                !frame.contains(end.ray.point)
                    && end.ray.meets(frame.inflate(FLUSH, FLUSH), reach)
                    && sketch.far_shape(end) != Some(shape)
            });
            nearest(ahead, end)
        })
    }

    pub(super) fn decorate_line(&mut self, line: usize, note: &str) {
        if !std::mem::replace(&mut self.connectors[line].decoration, true) {
            self.notes.count(note);
        }
    }

    fn drop_specks(&mut self) {
        for line in &mut self.connectors {
            let length: f64 = line.path.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
            if is_adrift(line) && line.label.is_empty() && length < FLUSH {
                line.removed = true;
                self.notes.count("Lines left out that are too short to see");
            }
        }
    }

    /// A straight line with no head, from one side of a shape to the other, divides it.
    fn mark_rules(&mut self, outlines: &Shapes, hollow: &[bool]) {
        for index in 0..self.connectors.len() {
            let line = &self.connectors[index];
            let &[from, to] = line.path.as_slice() else { continue };
            let crosses = |&(shape, frame): &(usize, Rect)| {
                [from, to].iter().all(|&point| to_border(frame, point) <= TOUCH)
                    && to_border(frame, from.midpoint(to)) > FLUSH
                    && frame.contains(from.midpoint(to))
                    && line.tips.iter().all(|tip| tip.shape().is_none_or(|at| at == shape))
            };
            let crossed = outlines.within(from, TOUCH).find(crosses);
            let Some((shape, _)) = crossed.filter(|_| !line.removed && line.is_plain_line()) else {
                continue;
            };
            let line = &mut self.connectors[index];
            // What may part a state's regions stays at that state.
            if hollow[shape] && line.stroke != Line::Solid {
                (line.tips, line.waypoints) = ([Tip::At(shape); 2], vec![from, to]);
            } else {
                line.tips = [from, to].map(Tip::Loose);
            }
            self.decorate_line(index, RULES);
        }
    }

    pub(super) fn attach_to_shapes(&mut self, outlines: &Shapes, hollow: &[bool]) {
        self.attach(TOUCHING, |sketch, end| {
            // A line must bend to come back to its own shape.
            let bends = sketch.connectors[end.line].waypoints.len() > 1;
            let touched = outlines.within(end.ray.point, TOUCH).filter(|&(shape, frame)| {
                let is_frame = matches!(sketch.shapes[shape].figure, Figure::Group | Figure::Title);
                let is_around = sketch.far_frame(end).is_some_and(|far| super::fits(far, frame));
                !(hollow[shape] || is_frame || is_around)
                    && (bends || sketch.far_shape(end) != Some(shape))
            });
            nearest(touched, end)
        });
    }

    /// A line from outside reaches a container at its border, or in it where nothing else is near.
    fn attach_to_borders(&mut self, outlines: &Shapes) {
        self.attach(TOUCHING, |sketch, end| {
            let (point, path) = (end.ray.point, &sketch.connectors[end.line].path);
            let far = if end.end == 0 { *path.last()? } else { *path.first()? };
            let alone = outlines.within(point, ASTRAY).all(|(_, frame)| frame.contains(point));
            let reached = outlines.within(point, TOUCH).filter(|&(shape, frame)| {
                sketch.far_shape(end) != Some(shape)
                    && !frame.contains(far)
                    && (alone || to_border(frame, point) <= TOUCH)
            });
            Some(least(reached, |&(_, frame)| to_border(frame, point))?.0)
        });
    }

    /// A line with no head, from a text to no shape, says what the text is about. One that does
    /// not leave its shape is a mark on it.
    fn mark_strokes(&mut self, hollow: &[bool]) {
        for end in self.loose_ends(|_| true) {
            let (Some(far), Some(frame)) = (self.far_shape(end), self.far_frame(end)) else {
                continue;
            };
            let is_plain = self.connectors[end.line].is_plain_line();
            if is_plain && self.shapes[far].is_remark() {
                self.decorate_line(end.line, REMARKS);
            } else if to_box(frame, end.ray.point) <= FLUSH && (is_plain || !hollow[far]) {
                self.decorate_line(end.line, RULES);
            }
        }
    }

    /// An arrow that points at a text leads to it. A line that comes from one is a remark.
    fn attach_to_texts(&mut self, outlines: &Shapes) {
        let links = self.links();
        let texts = self.index(Shape::is_remark);
        for end in self.loose_ends(|_| true) {
            let ahead = texts.within(end.ray.point, BESIDE).filter(|&(text, frame)| {
                self.far_shape(end) != Some(text)
                    && end.ray.meets(frame.inflate(FLUSH, FLUSH), BESIDE)
                    && (frame.center() - end.ray.point).dot(end.ray.way) > 0.0
            });
            let Some(text) = nearest(ahead, end) else { continue };
            let points = self.connectors[end.line].marks[end.end] != Head::None;
            if links.is_joined(text)
                || points && self.shapes[text].is_text() && self.far_shape(end).is_some()
            {
                self.connectors[end.line].tips[end.end] = Tip::At(text);
                self.note_shape("Loose ends were attached to the texts that they point at", text);
            } else if !self.falls_short(end, outlines) {
                self.decorate_line(end.line, REMARKS);
            }
        }
    }

    /// A line that was tied to nothing is of the diagram only if it runs from shape to shape.
    fn mark_free_lines(&mut self, was_free: &[bool], untouched: &[bool], outlines: &Shapes) {
        for end in self.loose_ends(|_| true).into_iter().filter(|end| was_free[end.line]) {
            let is_plain = self.connectors[end.line].is_plain_line();
            if untouched[end.line] || is_plain || !self.falls_short(end, outlines) {
                self.decorate_line(end.line, "Lines that join nothing were kept as decorations");
            }
        }
    }

    /// Whether a line heads for a shape, and stops before it.
    pub(super) fn falls_short(&self, end: LooseEnd, outlines: &Shapes) -> bool {
        outlines.within(end.ray.point, ASTRAY).any(|(shape, frame)| {
            self.far_shape(end) != Some(shape)
                && !frame.contains(end.ray.point)
                && end.ray.meets(frame.inflate(TOUCH, TOUCH), ASTRAY)
        })
    }
}

fn is_adrift(line: &Connector) -> bool {
    line.tips.iter().all(|tip| tip.shape().is_none())
}

/// A loose end of a line that is drawn.
fn ray(line: &Connector, end: usize) -> Option<Ray> {
    let Tip::Loose(point) = line.tips[end] else { return None };
    let mut apart = line.path.iter().filter(|other| other.distance(point) > FLUSH);
    let before = if end == 0 { apart.next() } else { apart.next_back() };
    let way = before.map_or(Vec2::new(1.0, 0.0), |&before| (point - before).normalize());
    (!line.path.is_empty()).then_some(Ray { point, way })
}

/// Of shapes that are equally near, the smallest is on top.
fn nearest(shapes: impl Iterator<Item = (usize, Rect)>, end: LooseEnd) -> Option<usize> {
    let key = |frame: Rect| (to_box(frame, end.ray.point) as u64, frame.area() as u64);
    Some(shapes.min_by_key(|&(shape, frame)| (key(frame), shape))?.0)
}
