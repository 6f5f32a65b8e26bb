//! Finding cycles of directed edges and wires, in linear time.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Input, Spot};
use crate::diagram::Slot;
use crate::grammar::{Heading, KindId};

/// How many cycles are told of in one knot. Each takes a pass over the diagram.
const PASSES: usize = 8;
const NONE: usize = usize::MAX;

/// The steps that paths can take. The first stops are the slots, and the rest are ports.
struct Steps {
    leaving: Vec<Range<usize>>,
    targets: Vec<usize>,
    /// The stops that are left out.
    is_cut: Vec<bool>,
}

impl Input {
    /// Cycles, each from its latest edge onwards, such that none has the first edge of an earlier
    /// one. Also how many edges are in knots, which any edge that closes a cycle adds to.
    pub(crate) fn cycles(&self, kinds: &[KindId]) -> (Vec<Vec<Slot>>, usize) {
        let (mut steps, slots) = (self.steps(kinds), self.cells.len());
        let is_edge = |stop: usize| stop < slots && self.is_edge(stop as Slot);
        let (mut cycles, mut knotted) = (Vec::new(), 0);
        for pass in 0..PASSES {
            self.count_looks(steps.leaving.len());
            let (knots, before) = (steps.knots(), cycles.len());
            let (mut is_told, mut sources) = (vec![false; knots.len()], vec![NONE; knots.len()]);
            // Wires that meet are a knot too, but only one with a node in it has a cycle.
            for node in (0..slots).filter(|&stop| !is_edge(stop) && knots[stop] != NONE) {
                if std::mem::replace(&mut is_told[knots[node]], true) {
                    continue;
                }
                let mut cycle = steps.shortest_cycle(node, &knots, &mut sources);
                cycle.retain(|&stop| stop < slots);
                let latest = (0..cycle.len()).max_by_key(|&at| self.rank(cycle[at] as Slot));
                cycle.rotate_left(latest.unwrap_or(0));
                steps.is_cut[cycle[0]] = true;
                cycles.push(cycle.into_iter().map(|stop| stop as Slot).collect());
            }
            if cycles.len() == before {
                break;
            }
            if pass == 0 {
                let is_knotted =
                    |&stop: &usize| is_edge(stop) && is_told.get(knots[stop]) == Some(&true);
                knotted = (0..slots).filter(is_knotted).count();
            }
        }
        (cycles, knotted)
    }

    fn steps(&self, kinds: &[KindId]) -> Steps {
        let mut stops: Vec<Spot> = (0..self.slot_count()).map(Spot::area).collect();
        let mut ports = FxHashMap::default();
        let (mut leaving, mut targets) = (Vec::with_capacity(stops.len()), Vec::new());
        while let Some(&stop) = stops.get(leaving.len()) {
            let start = targets.len();
            self.each_step::<true>(stop, kinds, Heading::Forward, |next| {
                targets.push(match next.is_area() {
                    true => next.slot() as usize,
                    false => *ports.entry(next).or_insert_with(|| {
                        stops.push(next);
                        stops.len() - 1
                    }),
                });
            });
            leaving.push(start..targets.len());
        }
        Steps { is_cut: vec![false; leaving.len()], leaving, targets }
    }
}

impl Steps {
    /// For each stop that others lead to and back from, one of those (Tarjan's algorithm).
    fn knots(&self) -> Vec<usize> {
        let count = self.leaving.len();
        let (mut knots, mut is_done) = (vec![NONE; count], self.is_cut.clone());
        // For each stop, the lowest place in `open` that it is known to lead to.
        let mut lowest = vec![NONE; count];
        let (mut open, mut path) = (Vec::new(), Vec::new());
        for root in 0..count {
            let mut entered = Some(root).filter(|&root| !is_done[root]);
            loop {
                if let Some(stop) = entered.take() {
                    lowest[stop] = open.len();
                    path.push((stop, open.len(), self.leaving[stop].clone()));
                    open.push(stop);
                }
                let Some((stop, place, rest)) = path.last_mut() else { break };
                let (stop, place) = (*stop, *place);
                match self.targets[rest.clone()].first() {
                    Some(&next) if !is_done[next] && lowest[next] == NONE => entered = Some(next),
                    Some(&next) => {
                        rest.start += 1;
                        if !is_done[next] {
                            lowest[stop] = lowest[stop].min(lowest[next]);
                        }
                    }
                    None => {
                        path.pop();
                        if lowest[stop] == place {
                            let knot = if open.len() > place + 1 { stop } else { NONE };
                            open.drain(place..)
                                .for_each(|it| (knots[it], is_done[it]) = (knot, true));
                        }
                    }
                }
            }
        }
        knots
    }

    /// The stops on it, in order. `sources` is marked only within the knot.
    fn shortest_cycle(&self, start: usize, knots: &[usize], sources: &mut [usize]) -> Vec<usize> {
        let (mut found, mut next) = (vec![start], 0);
        while sources[start] == NONE {
            let stop = found[next];
            next += 1;
            for &target in &self.targets[self.leaving[stop].clone()] {
                if knots[target] == knots[start] && sources[target] == NONE {
                    sources[target] = stop;
                    found.push(target);
                }
            }
        }
        let back = |&stop: &usize| (stop != start).then(|| sources[stop]);
        let mut cycle: Vec<usize> = std::iter::successors(Some(sources[start]), back).collect();
        cycle.reverse();
        cycle
    }
}
