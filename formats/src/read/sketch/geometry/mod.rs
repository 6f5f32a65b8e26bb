//! Finds what a drawing shows and its file does not say.
//!
//! `parts` and `texts` put shapes together and name them, `ends`, `joins` and `passing` find where
//! each line leads, and `outside` and `ornaments` mark what only serves the picture. Distances are in pixels.

mod ends;
mod joins;
mod ornaments;
mod outside;
mod parts;
mod passing;
mod space;
mod texts;

use diagrammar_scene::kurbo::Rect;

use self::space::{Index, Segments, Shapes};
use super::{Connector, Figure, Shape, Sketch, Tip};

/// How far apart two edges may be and still look like one.
const FLUSH: f64 = 3.0;
/// How near two things must be to look as if they touch.
const TOUCH: f64 = 12.0;
/// How near two things must be to look as if they belong together.
const BESIDE: f64 = 24.0;

/// What is drawn so often is the author's way, and no slip.
const HABIT: usize = 3;

/// A place that counts as a shape's though it is not its outline, such as an icon's caption.
type Annex = (Rect, usize);

impl Shape {
    fn is_outlined(&self) -> bool {
        !matches!(self.figure, Figure::Text | Figure::Note | Figure::Invisible)
    }

    fn is_text(&self) -> bool {
        self.figure == Figure::Text && self.kind.is_none() && !self.label.is_empty()
    }

    fn is_remark(&self) -> bool {
        self.is_text() || self.figure == Figure::Note
    }

    /// Whether its label is a number such as "2", "1.0" or "D1", which names nothing.
    fn is_numbered(&self) -> bool {
        let letters = self.label.chars().filter(|character| character.is_alphabetic());
        self.label.len() <= 5
            && self.label.contains(|character: char| character.is_ascii_digit())
            && letters.count() <= 1
    }

    fn is_nameless(&self) -> bool {
        self.label.is_empty() || self.is_numbered()
    }
}

impl Sketch {
    /// Makes explicit what positions imply, where every symbol is meant as part of the diagram.
    pub(in crate::read) fn read_positions(&mut self) {
        let outlines = self.index(Shape::is_outlined);
        self.nest(&outlines);
        self.attach_to_shapes(&outlines, &self.hollows());
        self.label_lines(&outlines);
    }

    /// Reads a free drawing as the eye does. `is_strict` if the user has given it rules to keep.
    pub(in crate::read) fn read_drawing(&mut self, mut annexes: Vec<Annex>, is_strict: bool) {
        self.assemble_parts();
        let hollow = self.hollows();
        self.label_shapes(&hollow);
        self.assemble_stores();
        annexes.extend(self.caption_shapes(&hollow));
        self.follow_lines(annexes, &hollow);
        self.run_through_shapes(&hollow);
        let outlines = self.index(Shape::is_outlined);
        self.nest(&outlines);
        self.mark_legends();
        self.label_lines(&outlines);
        self.mark_open_lines(&hollow, is_strict);
        self.mark_ornaments(&hollow);
    }

    fn framed(&self) -> impl Iterator<Item = (usize, &Shape, Rect)> + Clone {
        self.present().filter_map(|(index, shape)| Some((index, shape, shape.frame?)))
    }

    fn index(&self, wanted: impl Fn(&Shape) -> bool) -> Shapes {
        let shapes = self.framed().filter(|(_, shape, _)| wanted(shape));
        Index::new(shapes.map(|(index, _, frame)| (frame, (index, frame))))
    }

    fn segments(&self, wanted: impl Fn(&Connector) -> bool) -> Segments {
        let lines = self.connectors.iter().enumerate();
        let lines = lines.filter(|(_, line)| !line.removed && wanted(line));
        Segments::along(lines.map(|(index, line)| (index, line.path.as_slice())))
    }

    /// For each shape, whether it is drawn around another that is more than an icon or a badge.
    fn hollows(&self) -> Vec<bool> {
        let (links, outlines) = (self.links(), self.index(Shape::is_outlined));
        let mut hollow = vec![false; self.shapes.len()];
        for (inner, shape, frame) in self.framed() {
            if shape.is_outlined() && (links.is_joined(inner) || !shape.is_nameless()) {
                for (outer, around) in outlines.near(frame, 0.0) {
                    hollow[outer] |= fits(frame, around);
                }
            }
        }
        hollow
    }

    fn nest(&mut self, index: &Shapes) {
        let links = self.links();
        let holder = |(inner, shape): (usize, &Shape)| {
            let frame = shape.frame?;
            let holds = |&(outer, around): &(usize, Rect)| {
                let Shape { figure, parent, .. } = self.shapes[outer];
                let meant = matches!(figure, Figure::Group | Figure::Title);
                let fits = fits(frame, around)
                    || meant
                        && around.contains(frame.center())
                        && frame.area() < 0.5 * around.area();
                let plausible = matches!(figure, Figure::Box | Figure::Rounded | Figure::Ellipse)
                    && (links.is_joined(inner) || shape.figure == Figure::Title);
                parent == shape.parent && fits && (meant || plausible)
            };
            let around = index.near(frame, 0.0).filter(holds);
            Some((inner, around.min_by(|a, b| a.1.area().total_cmp(&b.1.area()))?.0))
        };
        for (inner, outer) in self.present().filter_map(holder).collect::<Vec<_>>() {
            self.shapes[inner].parent = Some(outer);
        }
    }
}

fn fits(inner: Rect, outer: Rect) -> bool {
    outer.inflate(2.0, 2.0).contains_rect(inner) && inner.area() < 0.95 * outer.area()
}
