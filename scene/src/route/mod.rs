//! The way that an edge takes between its ends.

mod orthogonal;
mod search;
mod side;

use std::f64::consts::FRAC_PI_4;

use diagrammar_core::{Route, Shape};
use kurbo::{BezPath, Point, Rect, Vec2};

pub(crate) use orthogonal::{search_area, usual_sides};
pub(crate) use side::Side;

use crate::geometry::{flatten, halfway, polyline, unit};
use crate::outline::exit;

const CORNER_RADIUS: f64 = 6.0;
const LOOP_SIZE: f64 = 38.0;

/// What an end of an edge is attached to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Anchor<'a> {
    pub(crate) shape: &'a Shape,
    /// The node's box, or an empty one at a loose end.
    pub(crate) frame: Rect,
    /// The place of a port or of a loose end. Without one, any point of the outline will do.
    pub(crate) fixed: Option<Point>,
}

impl Anchor<'_> {
    pub(crate) fn loose(point: Point) -> Self {
        Self {
            shape: &Shape::Rectangle,
            frame: Rect::from_points(point, point),
            fixed: Some(point),
        }
    }

    fn centre(&self) -> Point {
        self.fixed.unwrap_or(self.frame.center())
    }

    /// Where a line that comes from `other` ends.
    fn facing(&self, other: Point) -> Point {
        let centre = self.frame.center();
        self.fixed.unwrap_or_else(|| exit(self.shape, self.frame, centre, unit(other - centre)))
    }
}

/// All that an edge's way depends on.
pub(crate) struct Request<'a> {
    pub(crate) ends: [Anchor<'a>; 2],
    pub(crate) route: Route,
    pub(crate) waypoints: Vec<Point>,
    /// Whether both ends are at one node.
    pub(crate) looped: bool,
    /// Its place among the edges with the same ends, and their number.
    pub(crate) rank: (usize, usize),
    /// Whether it runs against the direction that those edges are counted in.
    pub(crate) reversed: bool,
    /// The width of the widest label among them.
    pub(crate) label_width: f64,
    /// The sides at each end that other edges have a better claim to.
    pub(crate) taken: [Vec<Side>; 2],
    pub(crate) obstacles: Vec<Rect>,
}

impl Request<'_> {
    /// How many places it lies to one side of the middle of its parallel edges.
    fn lane(&self) -> f64 {
        self.rank.0 as f64 - (self.rank.1 as f64 - 1.0) / 2.0
    }
}

/// The way that an edge takes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Track {
    /// A polyline that follows it closely.
    pub(crate) points: Vec<Point>,
    curve: Option<BezPath>,
    rounded: bool,
    /// Where its label belongs.
    pub(crate) middle: Point,
    /// The direction in which the label steps off the line, if it does.
    pub(crate) outward: Vec2,
}

impl Track {
    fn lines(points: Vec<Point>, rounded: bool) -> Self {
        Self { middle: halfway(&points), points, curve: None, rounded, outward: Vec2::ZERO }
    }

    fn curve(curve: BezPath) -> Self {
        Self { curve: Some(curve.clone()), ..Self::lines(flatten(&curve), false) }
    }

    pub(crate) fn path(&self) -> BezPath {
        match (&self.curve, self.points.as_slice()) {
            (Some(curve), _) => curve.clone(),
            (None, [first, .., last]) if self.rounded => {
                let mut path = polyline([*first]);
                for bend in self.points.windows(3) {
                    let (before, after) = (bend[0] - bend[1], bend[2] - bend[1]);
                    let radius = CORNER_RADIUS.min(before.length().min(after.length()) / 2.0);
                    let near = |side: Vec2, part: f64| bend[1] + unit(side) * radius * part;
                    path.line_to(near(before, 1.0));
                    path.curve_to(near(before, 0.45), near(after, 0.45), near(after, 1.0));
                }
                path.line_to(*last);
                path
            }
            (None, points) => polyline(points.iter().copied()),
        }
    }
}

pub(crate) fn route(mut request: Request) -> Track {
    let on_outline = request.ends.iter().all(|end| end.fixed.is_none());
    let one_place = on_outline || request.ends[0].fixed == request.ends[1].fixed;
    if request.looped && one_place && request.waypoints.len() < 2 {
        return self_loop(&request);
    }
    if !request.looped {
        pin_to_enclosing_wall(&mut request);
    }
    let around = request.looped && request.waypoints.is_empty();
    if request.route == Route::Orthogonal || around {
        return Track::lines(orthogonal::route(&request), true);
    }
    let [from, to] = request.ends;
    let mut inner = std::mem::take(&mut request.waypoints);
    let mut smooth = request.route == Route::Curved;
    let mut outward = Vec2::ZERO;
    if inner.is_empty() && (request.rank.1 > 1 || smooth) {
        let (start, end) = (from.facing(to.centre()), to.facing(from.centre()));
        let normal = unit(end - start).turn_90();
        let offset = match request.rank.1 {
            1 => -(start.distance(end) * 0.12).min(40.0),
            2 => request.lane() * 36.0,
            _ => request.lane() * (30.0 + normal.x.abs() * request.label_width),
        };
        let shift = normal * if request.reversed && request.rank.1 > 1 { -offset } else { offset };
        inner.push(start.midpoint(end) + shift);
        outward = if request.rank.1 == 2 { unit(shift) } else { Vec2::ZERO };
        smooth = true;
    }
    let start = from.facing(inner.first().copied().unwrap_or(to.centre()));
    let end = to.facing(inner.last().copied().unwrap_or(from.centre()));
    let points: Vec<Point> = [start].into_iter().chain(inner).chain([end]).collect();
    if smooth {
        Track { outward, ..Track::curve(spline(&points)) }
    } else {
        Track::lines(points, false)
    }
}

/// An edge between a container and something in it goes to the nearest wall.
fn pin_to_enclosing_wall(request: &mut Request) {
    for (outer, inner) in [(0, 1), (1, 0)] {
        let (wall, held) = (request.ends[outer], request.ends[inner]);
        if wall.fixed.is_none() && wall.frame.contains_rect(held.frame) {
            let near =
                if outer == 0 { request.waypoints.first() } else { request.waypoints.last() };
            let from = near.copied().unwrap_or(held.centre());
            if wall.frame.contains(from) {
                let walls = Side::ALL.map(|side| exit(wall.shape, wall.frame, from, side.normal()));
                let distance = |point: &Point| point.distance(from);
                let nearest = walls.into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
                request.ends[outer] = Anchor::loose(nearest.unwrap_or(from));
            }
            return;
        }
    }
}

/// Loops on one node take turns around it, and then grow.
fn self_loop(request: &Request) -> Track {
    // Eighths of a turn. The left is kept for an entry arrow.
    const TURNS: [f64; 7] = [-2.0, 2.0, 0.0, -1.0, 1.0, -3.0, 3.0];
    let node = request.ends[0];
    let centre = node.frame.center();
    let rank = request.rank.0;
    let aim = request.waypoints.first().copied().or(node.fixed);
    let usual = Vec2::from_angle(TURNS[rank % TURNS.len()] * FRAC_PI_4);
    let outward = aim.map_or(usual, |aim| unit(aim - centre));
    let foot = node.facing(centre + outward);
    let round = if node.fixed.is_some() { rank } else { rank / TURNS.len() };
    let size = match request.waypoints.first() {
        Some(&apex) => (apex - foot).dot(outward).max(LOOP_SIZE / 2.0),
        None => LOOP_SIZE + round as f64 * 30.0,
    };
    let aside = outward.turn_90() * (node.frame.size().min_side() / 4.0).min(11.0);
    let (start, end) = (node.facing(foot - aside), node.facing(foot + aside));
    let (reach, spread) = (outward * size * 4.0 / 3.0, outward.turn_90() * (14.0 + size * 0.4));
    let mut path = polyline([start]);
    path.curve_to(foot + reach - spread, foot + reach + spread, end);
    Track { outward, ..Track::curve(path) }
}

/// A smooth curve through the points, with no bend at its ends.
fn spline(points: &[Point]) -> BezPath {
    let mut path = polyline(points.first().copied());
    for (index, pair) in points.windows(2).enumerate() {
        let reach = pair[0].distance(pair[1]) / 3.0;
        let before = index.checked_sub(1).map(|index| points[index]);
        let first = before.map(|before| pair[0] + unit(pair[1] - before) * reach);
        let second = points.get(index + 2).map(|&after| pair[1] - unit(after - pair[0]) * reach);
        let first = first.unwrap_or(pair[0].midpoint(second.unwrap_or(pair[1])));
        path.curve_to(first, second.unwrap_or(first.midpoint(pair[1])), pair[1]);
    }
    path
}
