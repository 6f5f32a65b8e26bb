//! Puts together a shape that was built from several.

use diagrammar_scene::kurbo::Rect;

use super::space::{Index, least, spot};
use super::{BESIDE, Connector, FLUSH, Figure, Shape, Sketch, TOUCH, Tip};

/// A straight, level stroke, which a file may have as a line or as a shape.
#[derive(Clone, Copy)]
enum Rail {
    Line(usize),
    Shape(usize),
}

impl Sketch {
    /// A nameless cell along a whole side of a named box is part of it, and so is an inner ring.
    pub(super) fn assemble_parts(&mut self) {
        let (outlines, hollow) = (self.index(Shape::is_outlined), self.hollows());
        let is_box =
            |shape: &Shape| matches!(shape.figure, Figure::Box | Figure::Rounded | Figure::Store);
        let is_round = |shape: &Shape| matches!(shape.figure, Figure::Circle | Figure::Ellipse);
        let mut is_part = vec![false; self.shapes.len()];
        let mut merges = Vec::new();
        for (part, shape, frame) in self.framed().filter(|&(part, ..)| !hollow[part]) {
            let belongs = |&(whole, around): &(usize, Rect)| {
                let other = &self.shapes[whole];
                let cell = is_box(shape)
                    && is_box(other)
                    && shape.is_nameless()
                    && !other.is_nameless()
                    && share_a_side(frame, around);
                let ring = (is_round(shape) || shape.figure == Figure::Dot)
                    && is_round(other)
                    && (shape.label.is_empty() || other.label.is_empty())
                    && frame.center().distance(around.center()) <= FLUSH
                    && around.width() - frame.width() <= BESIDE;
                frame.area() < around.area() && (cell || ring)
            };
            let wholes = outlines.near(frame, FLUSH).filter(belongs);
            if let Some((whole, _)) = least(wholes, |(_, around)| -around.area()) {
                is_part[part] = true;
                merges.push((part, whole));
            }
        }
        merges.retain(|&(_, whole)| !is_part[whole]);
        for &(part, whole) in &merges {
            let Shape { figure, frame, .. } = self.shapes[part];
            let shape = &mut self.shapes[whole];
            shape.figure = match figure {
                Figure::Dot => Figure::Bullseye,
                Figure::Circle | Figure::Ellipse => Figure::DoubleCircle,
                Figure::Store => figure,
                _ => shape.figure,
            };
            shape.frame = shape.frame.zip(frame).map(|(whole, part)| whole.union(part));
        }
        self.merge(merges, "Parts were taken as one shape");
    }

    /// Text between two rails is a store, and so is text at one rail that lines end on.
    pub(super) fn assemble_stores(&mut self) {
        let (links, outlines) = (self.links(), self.index(Shape::is_outlined));
        let lines = self.connectors.iter().enumerate();
        let lines = lines.filter_map(|(index, line)| Some((rail(line)?, Rail::Line(index))));
        let shapes = self.framed().filter(|(_, shape, frame)| {
            shape.figure == Figure::Invisible && frame.height() <= TOUCH
        });
        let rails = lines.chain(shapes.map(|(index, _, frame)| (frame, Rail::Shape(index))));
        let rails = Index::new(rails.map(|(frame, rail)| (frame, (rail, frame))));
        let ends = self.loose_ends(|line| !line.is_plain_line());
        let ends = Index::new(ends.iter().map(|end| (spot(end.ray.point), ())));
        let texts = self.framed().filter(|(_, shape, _)| shape.is_text());
        let mut merges = Vec::new();
        for (text, frame) in texts.map(|(text, _, frame)| (text, frame)).collect::<Vec<_>>() {
            let middle = frame.center();
            let fits = |&(rail, at): &(Rail, Rect)| {
                let divides = |(_, around): (usize, Rect)| around.width() < at.width() + BESIDE;
                let gone = match rail {
                    Rail::Line(line) => self.connectors[line].removed,
                    Rail::Shape(shape) => self.shapes[shape].removed,
                };
                !gone
                    && (at.center().x - middle.x).abs() <= BESIDE
                    && at.width() <= 3.0 * frame.width()
                    && !outlines.within(at.center(), 0.0).any(divides)
            };
            let side = |above: bool| {
                let near = rails.near(frame, TOUCH).filter(fits);
                let near = near.filter(|(_, at)| (at.center().y < middle.y) == above);
                least(near, |(_, at)| (at.center().y - middle.y).abs())
            };
            let found: Vec<_> = [side(true), side(false)].into_iter().flatten().collect();
            let is_reached = |&(rail, at): &(Rail, Rect)| {
                matches!(rail, Rail::Shape(shape) if links.is_joined(shape))
                    || // An end at the tip of a rail goes on from it round a corner.
 ends.near(at.inflate(-TOUCH.min(at.width() / 2.0), 0.0), TOUCH / 2.0).next().is_some()
            };
            if found.len() < 2 && !found.iter().any(is_reached) {
                continue;
            }
            self.note_shape("Text and the rails beside it were taken as one shape", text);
            self.shapes[text].figure = Figure::Store;
            self.shapes[text].frame = Some(found.iter().fold(frame, |all, (_, at)| all.union(*at)));
            for (rail, _) in found {
                match rail {
                    Rail::Line(line) => self.connectors[line].removed = true,
                    Rail::Shape(shape) => {
                        self.shapes[shape].removed = true;
                        merges.push((shape, text));
                    }
                }
            }
        }
        self.merge(merges, "Text and the rails beside it were taken as one shape");
    }

    /// Gives each part's label and lines to its whole. Labels follow in the order of reading,
    /// and a number comes first.
    pub(super) fn merge(&mut self, mut merges: Vec<(usize, usize)>, note: &str) {
        merges.sort_by_key(|&(part, _)| {
            self.shapes[part].frame.map(|frame| [frame.center().y as i64, frame.x0 as i64])
        });
        let mut wholes: Vec<usize> = (0..self.shapes.len()).collect();
        let mut is_extended = vec![false; self.shapes.len()];
        for &(part, whole) in &merges {
            wholes[part] = whole;
            self.shapes[part].removed = true;
            let leads = self.shapes[part].is_numbered() && !self.shapes[whole].is_nameless();
            let text = std::mem::take(&mut self.shapes[part].label);
            let label = &mut self.shapes[whole].label;
            if label.is_empty() || text.is_empty() {
                label.push_str(&text);
            } else if leads && !std::mem::replace(&mut is_extended[whole], true) {
                label.insert_str(0, &(text + "\n"));
            } else {
                is_extended[whole] = true;
                label.extend(["\n", &text]);
            }
        }
        for (_, whole) in merges {
            self.note_shape(note, whole);
        }
        for tip in self.connectors.iter_mut().flat_map(|line| &mut line.tips) {
            if let Tip::At(shape) = tip {
                *shape = wholes[*shape];
            }
        }
    }
}

fn rail(line: &Connector) -> Option<Rect> {
    let [Tip::Loose(from), Tip::Loose(to)] = line.tips else { return None };
    let bare = line.is_plain_line() && line.label.is_empty() && line.waypoints.is_empty();
    (bare && (from.y - to.y).abs() <= FLUSH).then(|| Rect::from_points(from, to))
}

fn share_a_side(a: Rect, b: Rect) -> bool {
    let flush = |a: f64, b: f64| (a - b).abs() <= FLUSH;
    flush(a.x0, b.x0) && flush(a.x1, b.x1) || flush(a.y0, b.y0) && flush(a.y1, b.y1)
}
