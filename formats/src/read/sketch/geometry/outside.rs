//! Tells the lines that are left open on purpose from slips.

use diagrammar_core::Head;
use diagrammar_scene::kurbo::Rect;

use super::ends::{ASTRAY, LooseEnd, REMARKS};
use super::space::{Index, Ray, Shapes, spot, to_border};
use super::{BESIDE, Connector, Figure, Shape, Sketch, TOUCH, fits};

/// So many open ends are the drawing's style, if they are on one line in `HABIT_SHARE`. Twice as
/// many always are.
const HABIT: usize = 3;
const HABIT_SHARE: usize = 5;
/// The cosine above which two lines look parallel.
const PARALLEL: f64 = 0.99;

impl Sketch {
    /// Marks remarks, and lines from or to the outside. All other loose ends are slips.
    pub(super) fn mark_open_lines(&mut self, hollow: &[bool]) {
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
        open.retain(|&end| is_picture || !self.falls_short(end, &outlines));
        let is_habit = is_picture
            || open.len() >= 2 * HABIT
            || open.len() >= HABIT && HABIT_SHARE * open.len() >= self.lines().count();
        let tips = Index::new(open.iter().map(|&end| (spot(end.ray.point), end)));
        let solid = self.framed().filter(|&(index, shape, _)| {
            !hollow[index] && (shape.is_outlined() || links.is_joined(index))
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
            } else if is_habit || in_row || alone && self.leads_out(end, all, &outlines) {
                self.decorate_line(
                    end.line,
                    "Lines from or to the outside were kept as decorations",
                );
            }
        }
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
