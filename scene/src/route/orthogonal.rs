//! Routes made of horizontal and vertical lines.

use diagrammar_core::Shape;
use kurbo::{Point, Rect, Vec2};

use super::search::{Gate, search};
use super::side::Side;
use super::{Anchor, Request};
use crate::geometry::crosses;
use crate::outline::exit;

/// How far a route runs straight out of a node before it may turn.
const STUB: f64 = 14.0;
/// How near a route may pass to a node.
const CLEARANCE: f64 = 6.0;
/// How far around its ends a route looks for a way.
const DETOUR: f64 = 220.0;
/// A longer edge is not steered around nodes, or moving any node would reroute it.
const LONGEST_STEERED: f64 = 3000.0;
const LANE: f64 = 18.0;

/// The area whose nodes a route between these boxes keeps clear of.
pub(crate) fn search_area(from: Rect, to: Rect) -> Option<Rect> {
    let span = from.union(to);
    (span.width() + span.height() <= LONGEST_STEERED).then(|| span.inflate(DETOUR, DETOUR))
}

/// The side that a port lies on.
fn port_side(anchor: &Anchor) -> Option<Side> {
    let offset = anchor.fixed.filter(|_| anchor.frame.area() > 0.0)? - anchor.frame.center();
    let across = offset.x.abs() * anchor.frame.height() > offset.y.abs() * anchor.frame.width();
    Some(if across { Side::across(offset.x) } else { Side::down(offset.y) })
}

/// The sides that an edge would use with nothing in its way.
pub(crate) fn usual_sides([from, to]: &[Anchor; 2]) -> [Side; 2] {
    let offset = to.frame.center() - from.frame.center();
    let gap_across = offset.x.abs() - (from.frame.width() + to.frame.width()) / 2.0;
    let gap_down = offset.y.abs() - (from.frame.height() + to.frame.height()) / 2.0;
    let (across, down) = (Side::across(offset.x), Side::down(offset.y));
    let clears = |anchor: &Anchor| offset.x.abs() > anchor.frame.width() / 2.0 + STUB;
    let sides = if gap_down < STUB && gap_across > gap_down {
        [across, across.opposite()]
    } else if *from.shape == Shape::Diamond && clears(from) {
        [across, down.opposite()]
    } else if down == Side::Top && clears(to) {
        [down, across.opposite()]
    } else {
        [down, down.opposite()]
    };
    [port_side(from).unwrap_or(sides[0]), port_side(to).unwrap_or(sides[1])]
}

/// Where a route meets this side, `shift` from its middle, and where it may first turn.
fn gate(anchor: &Anchor, side: Side, shift: f64) -> Gate {
    let (frame, normal) = (anchor.frame, side.normal());
    let room = if side.is_upright() { frame.height() } else { frame.width() } * 0.42;
    let along = Vec2::new(normal.y.abs(), normal.x.abs()) * shift.clamp(-room, room);
    let foot =
        anchor.fixed.unwrap_or_else(|| exit(anchor.shape, frame, frame.center() + along, normal));
    let stub = if frame.area() > 0.0 { STUB } else { 0.0 };
    let outer = frame.inflate(stub, stub);
    let turn = match side {
        Side::Right => Point::new(outer.x1, foot.y),
        Side::Bottom => Point::new(foot.x, outer.y1),
        Side::Left => Point::new(outer.x0, foot.y),
        Side::Top => Point::new(foot.x, outer.y0),
    };
    Gate { foot, turn, side, cost: 0.0 }
}

pub(super) fn route(request: &Request) -> Vec<Point> {
    if !request.waypoints.is_empty() {
        return simplified(through_waypoints(request));
    }
    let sides = usual_sides(&request.ends);
    let [from, to] = &request.ends;
    let lane = request.lane() * LANE;
    let mut usual = [gate(from, sides[0], lane), gate(to, sides[1], lane)];
    straighten(request, &mut usual, lane);
    let plain = simplified(direct(&usual, lane));

    let blocks = |frame: &Rect| frame.inflate(CLEARANCE, CLEARANCE);
    let mut walls: Vec<Rect> = request.obstacles.iter().map(blocks).collect();
    let hits = |wall: Rect| plain.windows(2).any(|pair| crosses(pair[0], pair[1], wall));
    let backwards = |gate: &Gate, next: Option<&Point>| {
        next.is_some_and(|&next| (next - gate.foot).dot(gate.side.normal()) <= 0.0)
    };
    let blocked = walls.iter().any(|&wall| hits(wall))
        || backwards(&usual[0], plain.get(1))
        || backwards(&usual[1], plain.iter().rev().nth(1))
        || request
            .ends
            .iter()
            .any(|end| end.fixed.is_some() && hits(end.frame.inflate(-1.0, -1.0)));
    let contested = |end: usize| request.taken[end].contains(&sides[end]);
    if !blocked && !contested(0) && !contested(1) {
        return plain;
    }

    let gates = [0, 1].map(|end| {
        let anchor = &request.ends[end];
        let open =
            Side::ALL.into_iter().filter(|&side| port_side(anchor).is_none_or(|own| own == side));
        let priced = |side: Side| {
            let taken = request.taken[end].contains(&side);
            // A side that must be shared is met off its middle.
            let shift = if taken { lane + LANE } else { lane };
            let cost =
                if taken { 400.0 } else { 0.0 } + if side == sides[end] { 0.0 } else { 20.0 };
            Gate { cost, ..gate(anchor, side, shift) }
        };
        open.map(priced).collect::<Vec<Gate>>()
    });
    walls.extend(
        request
            .ends
            .iter()
            .map(|end| end.frame)
            .filter(|frame| frame.area() > 0.0)
            .map(|frame| blocks(&frame)),
    );
    // A longer edge keeps further out, so that nested loops do not share a line.
    let length = from.centre().distance(to.centre());
    let berth = 12.0 + (length / 16.0).min(56.0).round() + request.rank.0 as f64 * LANE;
    let middle = usual[0].turn.midpoint(usual[1].turn);
    search(&gates, &walls, berth, middle).map_or(plain, simplified)
}

/// Trades a small jog between facing sides for a straight line off their middles.
fn straighten(request: &Request, gates: &mut [Gate; 2], lane: f64) {
    if gates[0].side != gates[1].side.opposite() {
        return;
    }
    let offset = gates[1].foot - gates[0].foot;
    let jog = if gates[0].side.is_upright() { offset.y } else { offset.x };
    let movable = |end: &Anchor| end.fixed.is_none() && *end.shape != Shape::Diamond;
    if let Some(end) = [1, 0].into_iter().find(|&end| movable(&request.ends[end]))
        && jog.abs() < STUB
    {
        let shift = lane + if end == 1 { -jog } else { jog };
        gates[end] = gate(&request.ends[end], gates[end].side, shift);
    }
}

/// A line, an L or a Z between two gates.
fn direct([from, to]: &[Gate; 2], lane: f64) -> Vec<Point> {
    let (a, b) = (from.foot, to.foot);
    // Parallel Zs nest without crossing when their middles step against their slope.
    let step = lane * -((b.x - a.x) * (b.y - a.y)).signum();
    let middle = from.turn.midpoint(to.turn) + Vec2::new(step, step);
    match (from.side.is_upright(), to.side.is_upright()) {
        (true, true) => vec![a, (middle.x, a.y).into(), (middle.x, b.y).into(), b],
        (false, false) => vec![a, (a.x, middle.y).into(), (b.x, middle.y).into(), b],
        (true, false) => vec![a, (b.x, a.y).into(), b],
        (false, true) => vec![a, (a.x, b.y).into(), b],
    }
}

fn through_waypoints(request: &Request) -> Vec<Point> {
    let [from, to] = &request.ends;
    let offset = to.centre() - from.centre();
    let leg = |anchor: &Anchor, point: Point| {
        let (away, frame) = (point - anchor.frame.center(), anchor.frame);
        let above = away.x.abs() < frame.width() / 2.0;
        let beside = away.y.abs() < frame.height() / 2.0;
        let sideways = beside || !above && offset.y.abs() > offset.x.abs();
        let side = if sideways { Side::across(away.x) } else { Side::down(away.y) };
        let shift = match (beside, above) {
            _ if *anchor.shape == Shape::Diamond => 0.0,
            (true, _) => away.y,
            (_, true) => away.x,
            _ => 0.0,
        };
        let gate = gate(anchor, port_side(anchor).unwrap_or(side), shift);
        vec![gate.foot, gate.turn, elbow(gate.turn, gate.side.normal(), point), point]
    };
    let (first, last) = (request.waypoints[0], request.waypoints[request.waypoints.len() - 1]);
    let mut points = simplified(leg(from, first));
    for &next in &request.waypoints[1..] {
        let here = points[points.len() - 1];
        let before = points.iter().rev().find(|&&point| point != here);
        points.extend([elbow(here, here - *before.unwrap_or(&here), next), next]);
    }
    points.extend(leg(to, last).into_iter().rev());
    points
}

/// The corner on the way from `from` to `to` that keeps the heading, unless that leads away.
fn elbow(from: Point, heading: Vec2, to: Point) -> Point {
    let ahead = (to - from).dot(heading) >= 0.0;
    let across_first = (heading.x.abs() > heading.y.abs()) == ahead;
    if across_first { Point::new(to.x, from.y) } else { Point::new(from.x, to.y) }
}

/// Drops the points at which a route does not turn.
fn simplified(points: Vec<Point>) -> Vec<Point> {
    let mut kept: Vec<Point> = Vec::with_capacity(points.len());
    for point in points {
        if let [.., before, last] = kept[..]
            && (last - before).cross(point - last).abs() < 1e-3
        {
            kept.pop();
        }
        kept.push(point);
    }
    kept
}
