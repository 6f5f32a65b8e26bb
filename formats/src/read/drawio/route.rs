//! Where draw.io draws a line, which its file says only in part.

use diagrammar_scene::kurbo::{Point, Rect, Vec2};

/// How far a line with right angles runs from a shape before it may turn.
const JETTY: f64 = 20.0;
/// Coordinates that differ by less are level.
const LEVEL: f64 = 1.0;

/// What one end of a line is drawn to.
#[derive(Clone, Copy)]
pub(super) struct Terminal {
    /// The shape's box, which for a loose end is a point.
    pub(super) frame: Rect,
    /// Where the end is, unless it is free to slide round its shape.
    pub(super) fixed: Option<Point>,
}

impl Terminal {
    /// Where the end may be.
    fn span(self) -> Rect {
        self.fixed.map_or(self.frame, |point| Rect::from_points(point, point))
    }

    /// Fixes a sliding end where it is nearest to a point.
    pub(super) fn face(&mut self, point: Option<Point>) {
        self.fixed = self.fixed.or(point.map(|point| nearest(self.frame, point)));
    }

    /// Whether a line along this axis could run straight from the end to a point.
    fn is_level(self, point: Point, axis: usize) -> bool {
        let [low, high] = range(self.span(), 1 - axis);
        (low - LEVEL..=high + LEVEL).contains(&along(point, 1 - axis))
    }

    /// The way out of the side that the end is fixed on.
    fn side(self) -> Option<Vec2> {
        let (Point { x, y }, frame) = (self.fixed.filter(|_| self.frame.area() > 0.0)?, self.frame);
        let sides = [
            (y <= frame.y0 + LEVEL, 0.0, -1.0),
            (y >= frame.y1 - LEVEL, 0.0, 1.0),
            (x <= frame.x0 + LEVEL, -1.0, 0.0),
            (x >= frame.x1 - LEVEL, 1.0, 0.0),
        ];
        sides.into_iter().find(|side| side.0).map(|(_, x, y)| Vec2::new(x, y))
    }
}

/// Straight legs through the bends. A sliding end points at its shape's middle.
pub(super) fn straight(ends: [Terminal; 2], bends: &[Point]) -> Vec<Point> {
    let [from, to] = [(0, bends.first()), (1, bends.last())].map(|(end, bend)| {
        let span = ends[end].span();
        let way = bend.copied().unwrap_or(ends[1 - end].span().center()) - span.center();
        let share = (span.width() / way.x.abs()).min(span.height() / way.y.abs()) / 2.0;
        span.center() + way * if share.is_finite() { share.min(1.0) } else { 0.0 }
    });
    [&[from], bends, &[to]].concat()
}

/// Legs at right angles. Each hint places one leg, and the legs take the two axes in turn.
pub(super) fn squared(ends: [Terminal; 2], hints: &[Point]) -> Vec<Point> {
    let (Some(&first), Some(&last)) = (hints.first(), hints.last()) else {
        return unaided(ends);
    };
    let level = |end: usize, hint: Point| [0, 1].map(|axis| ends[end].is_level(hint, axis));
    let mut axis = match (level(0, first), level(1, last)) {
        ([across, down], _) if across != down => usize::from(down),
        (_, [across, down]) if across || down => {
            usize::from(if hints.len().is_multiple_of(2) { !across } else { !down })
        }
        _ => 0,
    };
    let [mut at, goal] = ends.map(|end| end.span().center());
    at = moved(at, 1 - axis, first);
    let mut corners = vec![at];
    for &hint in hints {
        at = moved(at, axis, hint);
        corners.push(at);
        axis = 1 - axis;
    }
    corners.push(moved(at, axis, goal));
    through(ends, corners)
}

/// The two corners of an elbow, which sets off along an axis. Its middle leg passes through the
/// hint, or else halfway.
pub(super) fn elbows(ends: [Terminal; 2], hint: Option<Point>, axis: usize) -> Vec<Point> {
    let middle = hint.unwrap_or(between(ends.map(Terminal::span)));
    let corner = |end: Terminal| match hint.filter(|&hint| end.is_level(hint, axis)) {
        Some(hint) => hint,
        None => moved(end.span().center(), axis, middle),
    };
    let mut corners: Vec<Point> = ends.map(corner).into();
    corners.dedup();
    corners
}

/// Adds the ends to the corners of a line, which then leaves its shapes squarely.
pub(super) fn through(ends: [Terminal; 2], mut corners: Vec<Point>) -> Vec<Point> {
    let [from, to] = ends.map(Terminal::span);
    let middle = corners.get(corners.len() / 2).copied().unwrap_or(from.center());
    let is_in = |frame: Rect, point: Point| nearest(frame, point) == point;
    corners.drain(..corners.iter().take_while(|&&corner| is_in(from, corner)).count());
    while corners.pop_if(|corner| is_in(to, *corner)).is_some() {}
    let start = nearest(from, corners.first().copied().unwrap_or(nearest(to, middle)));
    let end = nearest(to, corners.last().copied().unwrap_or(start));
    let mut points = [&[start], &corners[..], &[end]].concat();
    points.dedup();
    points
}

/// With no hints, a line takes the fewest turns that keep it out of its own shapes.
fn unaided(ends: [Terminal; 2]) -> Vec<Point> {
    if let Some(point) = ends[0].fixed.filter(|&point| Some(point) == ends[1].fixed) {
        return vec![point; 2];
    }
    let ways = ways_out(ends);
    let [from, to] = [0, 1].map(|end| {
        let span = ends[end].span();
        span.center() + Vec2::new(ways[end].x * span.width(), ways[end].y * span.height()) / 2.0
    });
    let frames = ends.map(|end| end.frame);
    let gaps = [0, 1].map(|axis| gap(frames, axis));
    // Shapes that face each other share what room there is.
    let jetty = |end: usize| {
        let room = gaps[usize::from(ways[end].x == 0.0)];
        let faces = ways[end].dot(frames[1 - end].center() - frames[end].center()) > 0.0;
        if faces && room > 0.0 { JETTY.min(room / 2.0) } else { JETTY }
    };
    let [out, back] = [from + ways[0] * jetty(0), to + ways[1] * jetty(1)];
    let around = frames[0].union(frames[1]).inflate(JETTY, JETTY);
    let places = [between(frames), out, back, around.origin(), Point::new(around.x1, around.y1)];
    let first_axis = usize::from(ways[0].x == 0.0);
    let routes = places.into_iter().flat_map(|place| {
        [first_axis, 1 - first_axis].map(|axis| {
            let mut route =
                vec![from, out, moved(out, axis, place), moved(back, axis, place), back, to];
            route.dedup();
            route
        })
    });
    routes.min_by_key(|route| cost(route, frames)).unwrap_or_default()
}

/// The side that each end leaves by. Shapes that lie aslant are joined with one turn if they can be.
fn ways_out(ends: [Terminal; 2]) -> [Vec2; 2] {
    let frames = ends.map(|end| end.frame);
    let step = frames[1].center() - frames[0].center();
    let [across, down] = [Vec2::new(step.x.signum(), 0.0), Vec2::new(0.0, step.y.signum())];
    let [beside, below] = [0, 1].map(|axis| gap(frames, axis) > 0.0);
    let (is_aslant, way) = (beside && below, if below { down } else { across });
    let out = ends[0].side().unwrap_or(if is_aslant { across } else { way });
    [out, ends[1].side().unwrap_or(if is_aslant && out == down { -across } else { -way })]
}

/// How often a route doubles back or crosses a shape, how often it turns, and its length.
fn cost(route: &[Point], frames: [Rect; 2]) -> [usize; 3] {
    let legs: Vec<Vec2> = route.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let turns = legs.windows(2).map(|pair| pair[0].dot(pair[1]));
    let crosses = |leg: &&[Point]| {
        let inner = frames.into_iter().filter(|frame| frame.size().min_side() > 4.0 * LEVEL);
        let leg = Rect::from_points(leg[0], leg[1]);
        inner.map(|frame| frame.inset(-LEVEL)).any(|frame| frame.overlaps(leg))
    };
    let inner_legs = route.windows(2).skip(1).take(legs.len().saturating_sub(2));
    [
        turns.clone().filter(|&turn| turn < 0.0).count() + inner_legs.filter(crosses).count(),
        turns.filter(|&turn| turn == 0.0).count(),
        legs.iter().map(|leg| leg.length()).sum::<f64>().round() as usize,
    ]
}

fn along(point: Point, axis: usize) -> f64 {
    [point.x, point.y][axis]
}

/// A point, moved along one axis until it is level with another.
fn moved(point: Point, axis: usize, to: Point) -> Point {
    if axis == 0 { Point::new(to.x, point.y) } else { Point::new(point.x, to.y) }
}

fn range(frame: Rect, axis: usize) -> [f64; 2] {
    [[frame.x0, frame.x1], [frame.y0, frame.y1]][axis]
}

/// The room between two boxes along an axis, which is negative if they overlap on it.
fn gap(frames: [Rect; 2], axis: usize) -> f64 {
    let [a, b] = frames.map(|frame| range(frame, axis));
    a[0].max(b[0]) - a[1].min(b[1])
}

/// The middle of the room between two boxes, or of what they share.
fn between([a, b]: [Rect; 2]) -> Point {
    Point::new(a.x0.max(b.x0), a.y0.max(b.y0)).midpoint(Point::new(a.x1.min(b.x1), a.y1.min(b.y1)))
}

fn nearest(frame: Rect, point: Point) -> Point {
    Point::new(point.x.max(frame.x0).min(frame.x1), point.y.max(frame.y0).min(frame.y1))
}
