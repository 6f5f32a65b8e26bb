//! The cheapest right-angled way between obstacles: A* on the grid that their sides span.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use kurbo::{Point, Rect};

use super::side::Side;

/// What a bend costs, in pixels of length.
const BEND: f64 = 40.0;
/// What a pixel costs on a line that hugs a node, against one on a roomy line.
const CRAMPED: f64 = 1.6;

/// A place where a route may leave or reach a node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gate {
    /// On the outline.
    pub(super) foot: Point,
    /// Straight out from there, clear of the node.
    pub(super) turn: Point,
    pub(super) side: Side,
    pub(super) cost: f64,
}

/// The grid's lines along one axis, in order, each with the cost of a pixel on it.
struct Lines(Vec<(f64, f64)>);

impl Lines {
    fn new(
        gates: &[Vec<Gate>; 2],
        walls: &[Rect],
        berth: f64,
        middle: Point,
        of: fn(Point) -> f64,
    ) -> Self {
        let mut lines = vec![(of(middle), 1.0)];
        for gate in gates.iter().flatten() {
            let straight_on = of(gate.turn) == of(gate.foot);
            lines.push((of(gate.turn), if straight_on { 1.0 } else { CRAMPED }));
        }
        for wall in walls {
            let (low, high) = (of(wall.origin()), of(Point::new(wall.x1, wall.y1)));
            lines.extend([(low - berth, 1.02), (high + berth, 1.01)]);
            lines.extend([(low - 4.0, CRAMPED), (high + 4.0, CRAMPED)]);
        }
        lines.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        lines.dedup_by_key(|line| line.0);
        Self(lines)
    }

    fn first_from(&self, value: f64) -> usize {
        self.0.partition_point(|line| line.0 < value)
    }
}

pub(super) fn search(
    gates: &[Vec<Gate>; 2],
    walls: &[Rect],
    berth: f64,
    middle: Point,
) -> Option<Vec<Point>> {
    let columns = Lines::new(gates, walls, berth, middle, |point| point.x);
    let rows = Lines::new(gates, walls, berth, middle, |point| point.y);
    let (width, height) = (columns.0.len(), rows.0.len());
    let cell_of = |point: Point| rows.first_from(point.y) * width + columns.first_from(point.x);
    let point_of = |cell: usize| Point::new(columns.0[cell % width].0, rows.0[cell / width].0);

    // For each cell, whether the step to the right and the step down are barred.
    let mut barred = vec![[false; 2]; width * height];
    for wall in walls {
        let (left, right) = (columns.first_from(wall.x0), columns.first_from(wall.x1));
        let (top, bottom) = (rows.first_from(wall.y0), rows.first_from(wall.y1));
        for row in top.saturating_sub(1)..bottom {
            for column in left.saturating_sub(1)..right {
                barred[row * width + column][0] |= row >= top;
                barred[row * width + column][1] |= column >= left;
            }
        }
    }
    let step = |cell: usize, side: Side| match side {
        Side::Right => (cell % width + 1 < width && !barred[cell][0]).then(|| cell + 1),
        Side::Bottom => (cell / width + 1 < height && !barred[cell][1]).then(|| cell + width),
        Side::Left => (!cell.is_multiple_of(width) && !barred[cell - 1][0]).then(|| cell - 1),
        Side::Top => (cell >= width && !barred[cell - width][1]).then(|| cell - width),
    };
    let estimate = |cell: usize| {
        let left = |gate: &Gate| {
            let way = gate.turn - point_of(cell);
            way.x.abs() + way.y.abs() + gate.cost
        };
        gates[1].iter().map(left).fold(f64::INFINITY, f64::min)
    };

    // A state is a cell and the heading that it was reached with.
    let mut best = vec![(f64::INFINITY, usize::MAX); width * height * 4];
    let mut queue = BinaryHeap::new();
    // The bits of a float that is not negative sort as the float does.
    let entry = |cost: f64, state: usize| Reverse(((cost + estimate(state / 4)).to_bits(), state));
    for gate in &gates[0] {
        let state = cell_of(gate.turn) * 4 + gate.side as usize;
        best[state].0 = gate.cost;
        queue.push(entry(gate.cost, state));
    }
    let goals: Vec<(usize, &Gate)> =
        gates[1].iter().map(|gate| (cell_of(gate.turn), gate)).collect();
    let mut found: Option<(f64, usize, &Gate)> = None;
    while let Some(Reverse((bound, state))) = queue.pop() {
        if found.is_some_and(|(cost, ..)| cost <= f64::from_bits(bound)) {
            break;
        }
        let (cell, heading, cost) = (state / 4, Side::ALL[state % 4], best[state].0);
        let turning = |side: Side| if side == heading { 0.0 } else { BEND };
        for &(_, gate) in goals.iter().filter(|goal| goal.0 == cell && goal.1.side != heading) {
            let total = cost + gate.cost + turning(gate.side.opposite());
            if found.is_none_or(|(least, ..)| total < least) {
                found = Some((total, state, gate));
            }
        }
        for side in Side::ALL.into_iter().filter(|&side| side != heading.opposite()) {
            let Some(next) = step(cell, side) else { continue };
            let level = next / width == cell / width;
            let rate = if level { rows.0[cell / width].1 } else { columns.0[cell % width].1 };
            let total = cost + point_of(cell).distance(point_of(next)) * rate + turning(side);
            let next = next * 4 + side as usize;
            if total < best[next].0 {
                best[next] = (total, state);
                queue.push(entry(total, next));
            }
        }
    }

    let (_, last, goal) = found?;
    let earlier = |&state: &usize| Some(best[state].1).filter(|&state| state != usize::MAX);
    let states: Vec<usize> = std::iter::successors(Some(last), earlier).collect();
    let start = gates[0]
        .iter()
        .find(|gate| Some(gate.side as usize) == states.last().map(|state| state % 4))?;
    let corners = states.iter().rev().map(|state| point_of(state / 4));
    Some([start.foot].into_iter().chain(corners).chain([goal.foot]).collect())
}
