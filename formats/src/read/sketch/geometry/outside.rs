//! Tells the lines that are left open on purpose from slips.

use diagrammar_core::{Head, Line};
use diagrammar_scene::kurbo::Rect;

use super::ends::{ASTRAY, LooseEnd, REMARKS};
use super::space::{Index, Ray, Shapes, spot, to_border};
use super::{BESIDE, Connector, Figure, HABIT, Shape, Sketch, TOUCH, fits};
use crate::read::sketch::Links;
use crate::read::sketch::words::{says_end, says_start};

/// A [`HABIT`] of open ends is the drawing's style if they are on one line in so many. Twice the
/// number always is, and one on a line with a label counts double.
const HABIT_SHARE: usize = 5;
/// The cosine above which two lines look parallel.
const PARALLEL: f64 = 0.99;

impl Connector {
    /// Whether it has an end that is nowhere, so that it is not drawn.
    fn is_unseen(&self) -> bool {
        !self.removed && self.path.is_empty() && self.shapes().is_none()
    }
}

impl Sketch {
    /// Marks remarks, and lines from or to the outside. All other loose ends are slips.
    ///
    /// In a flow, an open end needs a sign that it is meant. Among boxes and arrows it is how an
    /// input or an output is drawn, so there it needs a sign that it is not.
    pub(super) fn mark_open_lines(&mut self, hollow: &[bool], is_strict: bool) {
        let (links, outlines) = (self.links(), self.index(Shape::is_outlined));
        let mut open = self.loose_ends(|_| true);
        // Where most lines join no named shapes, they are roads, axes or forces, and the drawing a picture.
        let drawn = self.connectors.iter().filter(|line| !line.removed);
        let is_named =
            |shape: usize| !self.shapes[shape].label.is_empty() && self.shapes[shape].is_outlined();
        let joins = |line: &&Connector| {
            !line.decoration && line.tips.iter().all(|it| it.shape().is_some_and(is_named))
        };
        let strokes = drawn.clone().filter(|line| !joins(line)).count();
        let is_picture = strokes >= HABIT && strokes >= drawn.filter(joins).count();
        self.is_illustration |= is_picture;
        let aimless = open.iter().filter(|&&end| !self.falls_short(end, &outlines));
        let named = aimless.clone().filter(|end| !self.connectors[end.line].label.is_empty());
        let (named, aimless) = (named.count(), aimless.count());
        let is_habit = is_picture
            || aimless + named >= 2 * HABIT
            || aimless >= HABIT && HABIT_SHARE * aimless >= self.lines().count();
        let is_flow = is_strict || self.has_flow_signs(&links);
        let is_slip = |end: LooseEnd| match is_flow {
            true => self.falls_short(end, &outlines),
            false => self.just_misses(end, &outlines, hollow),
        };
        open.retain(|&end| is_habit || !is_slip(end));
        for line in 0..self.connectors.len() {
            if !is_flow && self.connectors[line].is_unseen() {
                self.decorate_line(
                    line,
                    "Lines that draw.io does not show were kept as decorations",
                );
            }
        }
        let tips = Index::new(open.iter().map(|&end| (spot(end.ray.point), end)));
        let solid = self.framed().filter(|&(index, shape, _)| {
            !hollow[index]
                && (shape.is_outlined() && !shape.is_numbered() || links.is_joined(index))
        });
        let solid: Vec<_> = solid.map(|(index, _, frame)| (frame, (index, frame))).collect();
        let all = solid.iter().map(|entry| entry.0).reduce(|a, b| a.union(b)).unwrap_or_default();
        let solid: Shapes = Index::new(solid.into_iter());
        for end in open {
            let (Ray { point, way }, far) = (end.ray, self.far_shape(end));
            let in_row = tips.near(spot(point), ASTRAY).any(|other| {
                other.line != end.line
                    && other.ray.way.dot(way) > PARALLEL
                    && (other.ray.point - point).dot(way).abs() <= TOUCH
            });
            let alone = solid.within(point, ASTRAY).all(|(shape, _)| far == Some(shape));
            if alone && far.is_some_and(|far| self.shapes[far].is_remark()) {
                self.decorate_line(end.line, REMARKS);
            } else if is_habit || !is_flow || in_row || alone && self.leads_out(end, all, &outlines)
            {
                self.decorate_line(
                    end.line,
                    "Lines from or to the outside were kept as decorations",
                );
            }
        }
    }

    /// Whether a decision branches, or a shape with a line says that it is a start or an end.
    fn has_flow_signs(&self, links: &Links) -> bool {
        self.present().filter(|&(index, _)| links.is_joined(index)).any(|(index, shape)| {
            let branches = shape.figure == Figure::Diamond && links.leaving[index].len() > 1;
            let is_terminal = says_start(&shape.label) || says_end(&shape.label);
            branches || is_terminal || shape.figure == Figure::Bullseye
        })
    }

    /// Whether a solid line is aimed right at a named shape, and stops before it. A tail has no
    /// head to show its aim, so it must be nearer.
    fn just_misses(&self, end: LooseEnd, outlines: &Shapes, hollow: &[bool]) -> bool {
        let line = &self.connectors[end.line];
        let reach = if line.marks[end.end] == Head::None { 2.0 * BESIDE } else { ASTRAY };
        line.stroke == Line::Solid
            && outlines.within(end.ray.point, reach).any(|(shape, frame)| {
                !hollow[shape]
                    && !self.shapes[shape].label.is_empty()
                    && self.far_shape(end) != Some(shape)
                    && !frame.contains(end.ray.point)
                    && end.ray.meets(frame, reach)
            })
    }

    /// Whether an end with nothing near lies outside its shape's frame, or outside `all` shapes.
    fn leads_out(&self, end: LooseEnd, all: Rect, outlines: &Shapes) -> bool {
        let (Some(far), Some(frame)) = (self.far_shape(end), self.far_frame(end)) else {
            return false;
        };
        let (line, point) = (&self.connectors[end.line], end.ray.point);
        let left = outlines.within(frame.center(), 0.0).filter(|&(_, around)| {
            fits(frame, around) && !around.inflate(-TOUCH, -TOUCH).contains(point)
        });
        let past_frame = left.map(|(_, around)| to_border(around, point)).reduce(f64::min);
        // A bare arrow into the void, or a decision's branch, has more likely lost its shape.
        let is_told = line.marks[end.end] == Head::None
            || !line.label.is_empty() && self.shapes[far].figure != Figure::Diamond;
        past_frame.is_some_and(|past| is_told || past <= 2.0 * BESIDE)
            || is_told && !all.contains(point)
    }
}
