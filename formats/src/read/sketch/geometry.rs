//! Finds what a drawing shows and its file does not say: which box is in which, which line
//! touches which shape, and which text is a line's label.

use diagrammar_scene::kurbo::{Line, ParamCurveNearest as _, Point, Rect};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::{Figure, Shape, Sketch, Tip};

/// How near a shape a loose end must be to look attached, in pixels.
const TOUCH: f64 = 12.0;
/// How near a line a text must be to look like its label.
const BESIDE: f64 = 24.0;
/// The most overlapping things that are compared, which keeps a pile of them cheap.
const CROWD: usize = 256;
const LONGEST_LABEL: usize = 100;

struct Index<T>(RTree<GeomWithData<Rectangle<[f64; 2]>, T>>);

impl<T: Copy> Index<T> {
    fn new(entries: impl Iterator<Item = (Rect, T)>) -> Self {
        let entry = |(rect, data): (Rect, T)| {
            GeomWithData::new(Rectangle::from_corners([rect.x0, rect.y0], [rect.x1, rect.y1]), data)
        };
        Self(RTree::bulk_load(entries.map(entry).collect()))
    }

    fn near(&self, rect: Rect, reach: f64) -> impl Iterator<Item = T> {
        let Rect { x0, y0, x1, y1 } = rect.inflate(reach, reach);
        let found = self.0.locate_in_envelope_intersecting(&AABB::from_corners([x0, y0], [x1, y1]));
        found.take(CROWD).map(|entry| entry.data)
    }
}

impl Sketch {
    /// Makes explicit what positions imply.
    pub(in crate::read) fn read_positions(&mut self) {
        let outlined = |shape: &Shape| {
            !matches!(shape.figure, Figure::Text | Figure::Note | Figure::Invisible)
        };
        let framed = self.present().filter(|(_, shape)| outlined(shape));
        let index = Index::new(
            framed.filter_map(|(at, shape)| shape.frame.map(|frame| (frame, (at, frame)))),
        );
        self.nest(&index);
        self.attach(&index);
        self.adopt_labels(&index);
    }

    fn nest(&mut self, index: &Index<(usize, Rect)>) {
        let links = self.links();
        let holder = |(inner, shape): (usize, &Shape)| {
            let frame = shape.frame?;
            let holds = |&(outer, around): &(usize, Rect)| {
                let Shape { figure, parent, .. } = self.shapes[outer];
                let meant = matches!(figure, Figure::Group | Figure::Title);
                let fits = around.inflate(2.0, 2.0).contains_rect(frame)
                    && frame.area() < 0.95 * around.area()
                    || meant
                        && around.contains(frame.center())
                        && frame.area() < 0.5 * around.area();
                let plausible = matches!(figure, Figure::Box | Figure::Rounded | Figure::Ellipse)
                    && links.is_joined(inner);
                parent == shape.parent && fits && (meant || plausible)
            };
            let around = index.near(frame, 0.0).filter(holds);
            Some((inner, around.min_by(|a, b| a.1.area().total_cmp(&b.1.area()))?.0))
        };
        for (inner, outer) in self.present().filter_map(holder).collect::<Vec<_>>() {
            self.shapes[inner].parent = Some(outer);
        }
    }

    fn attach(&mut self, index: &Index<(usize, Rect)>) {
        let links = self.links();
        for line in 0..self.connectors.len() {
            let tips = self.connectors[line].tips.map(|tip| {
                let Tip::Loose(point) = tip else { return tip };
                let gap = |(shape, frame): (usize, Rect)| {
                    let hollow =
                        !links.held[shape].is_empty() || self.shapes[shape].figure == Figure::Group;
                    // A container is touched at its border, and a frame that only groups, never.
                    let gap = if hollow {
                        to_border(frame, point) + TOUCH / 2.0
                    } else {
                        to_box(frame, point)
                    };
                    let frames = matches!(self.shapes[shape].figure, Figure::Group | Figure::Title);
                    (gap <= TOUCH && !frames).then_some((gap, shape))
                };
                let touched = index.near(Rect::from_points(point, point), TOUCH).filter_map(gap);
                touched.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(tip, |(_, shape)| Tip::At(shape))
            });
            let connector = &mut self.connectors[line];
            let adrift = connector.label.is_empty() && tips.iter().all(|tip| tip.shape().is_none());
            let speck =
                connector.path.windows(2).map(|pair| pair[0].distance(pair[1])).sum::<f64>() < 2.0;
            if adrift && (speck || connector.is_plain_line()) {
                connector.removed = true;
                self.notes.count("Lines left out that join nothing and point at nothing");
                continue;
            }
            for (old, new) in std::mem::replace(&mut connector.tips, tips).into_iter().zip(tips) {
                if let (Tip::Loose(_), Tip::At(shape)) = (old, new) {
                    self.note_shape(
                        "Loose ends were attached to the shapes that they touch",
                        shape,
                    );
                }
            }
        }
    }

    fn adopt_labels(&mut self, shapes: &Index<(usize, Rect)>) {
        let links = self.links();
        let bare = self
            .connectors
            .iter()
            .enumerate()
            .filter(|(_, line)| !line.removed && line.label.is_empty());
        let segments = Index::new(bare.flat_map(|(index, connector)| {
            let segment = move |pair: &[Point]| {
                (Rect::from_points(pair[0], pair[1]), (index, Line::new(pair[0], pair[1])))
            };
            connector.path.windows(2).map(segment)
        }));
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

fn to_box(frame: Rect, point: Point) -> f64 {
    let dx = (frame.x0 - point.x).max(point.x - frame.x1).max(0.0);
    let dy = (frame.y0 - point.y).max(point.y - frame.y1).max(0.0);
    dx.hypot(dy)
}

fn to_border(frame: Rect, point: Point) -> f64 {
    let depth = (point.x - frame.x0)
        .min(frame.x1 - point.x)
        .min(point.y - frame.y0)
        .min(frame.y1 - point.y);
    depth.max(to_box(frame, point))
}
