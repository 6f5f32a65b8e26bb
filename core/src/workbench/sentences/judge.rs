//! Settles what a derivation leaves open, and counts the demands that are then unmet.

use super::world::{Demand, Other, World, lot};
use crate::diagram::Slot;
use crate::grammar::{Heading, KindId, Meaning, PortFlow, RelationId, Role, SymbolClass};
use crate::rings::closing_edges;
use crate::workbench::boxes::Beside;

/// Drawn symbols, one bit each.
type Set = u128;

pub(super) struct Faults {
    /// A step for each thing that is wrong.
    pub(super) blamed: Vec<usize>,
    pub(super) nodes: usize,
    /// Loops, twin edges and separate parts.
    pub(super) blemishes: usize,
}

/// All that can be reached from `from` in any number of steps.
fn closure(from: Set, steps: &[Set]) -> Set {
    let (mut reached, mut pending) = (from, from);
    while pending != 0 {
        let new = steps[pending.trailing_zeros() as usize] & !reached;
        (reached, pending) = (reached | new, (pending & (pending - 1)) | new);
    }
    reached
}

impl World<'_> {
    /// Gives nodes the containers and neighbours that they ask for, edges their ends, and ports
    /// their wires.
    pub(super) fn complete(&mut self) {
        let open: Vec<usize> = self.spots.iter().filter(|it| it.open).map(|it| it.walked).collect();
        self.spots.iter_mut().for_each(|spot| spot.open = open.contains(&spot.walked));
        self.share_containers();
        for index in 0..self.demands.len() {
            self.find_neighbour(index);
        }
        self.share_containers();
        for edge in (0..self.drawn.len()).filter(|&it| self.is_edge(it)).collect::<Vec<_>>() {
            for (end, spot) in self.points(edge).enumerate().collect::<Vec<_>>() {
                if self.ports_at(spot).next().is_none() {
                    self.attach(spot, Some(end == 1));
                }
            }
        }
        for index in 0..self.demands.len() {
            let demand = &self.demands[index];
            let Other::Count { targets, count, .. } = demand.of else { continue };
            let of_nodes = targets.iter().any(|target| !self.grammar.is_edge_symbol(target.0));
            let Some(&spot) = demand.field.first().filter(|_| of_nodes && self.has_wires()) else {
                continue;
            };
            // A path needs a wire at a port that it can leave by.
            let (spot, is_head) = match self.grammar.meaning(demand.relation) {
                Meaning::Path { heading, .. } => {
                    let is_head = *heading != Heading::Backward;
                    let unsuited = if is_head { PortFlow::In } else { PortFlow::Out };
                    let port = self
                        .points(self.spots[spot].owner)
                        .min_by_key(|&it| self.flow(it) == unsuited);
                    (port.unwrap_or(spot), Some(is_head))
                }
                _ => (spot, None),
            };
            for _ in self.count(demand, [0; 2])..count.min.min(self.drawn.len()) {
                self.attach(spot, is_head);
            }
        }
        self.line_up();
    }

    /// Makes the order of ends that the productions asked for into the one that will be drawn.
    fn line_up(&mut self) {
        let is_line = |&it: &usize| {
            self.grammar.kind_of(self.drawn[it].symbol).is_some_and(|kind| kind.ends.is_some())
        };
        let lines: Vec<usize> = (0..self.drawn.len()).filter(is_line).collect();
        if lines.is_empty() {
            return;
        }
        let edges = self.in_order((0..self.drawn.len()).filter(|&it| self.is_edge(it)).collect());
        let ends = edges.into_iter().flat_map(|edge| {
            (0..).zip(self.ends(edge)).map(move |(end, node)| (node, (edge, end)))
        });
        let mut ends: Vec<_> =
            ends.filter(|it| it.0.is_some_and(|node| lines.contains(&node))).collect();
        ends.sort_by_key(|it| it.0);
        let pairs = ends.windows(2).filter(|it| it[0].0 == it[1].0 && it[0].1.0 != it[1].1.0);
        self.along = pairs.map(|it| [it[0].1, it[1].1]).collect();
    }

    fn has_wires(&self) -> bool {
        self.grammar.kinds.iter().any(|kind| kind.role == Role::Wire)
    }

    /// Boxes that stand side by side are in one container.
    fn share_containers(&mut self) {
        for _ in 0..self.beside.len() {
            let parents = |it: &Beside| [it.first, it.second].map(|node| self.drawn[node].parent);
            let moves = self.beside.iter().filter_map(|it| match parents(it) {
                [Some(parent), None] => Some((it.second, parent)),
                [None, Some(parent)] => Some((it.first, parent)),
                _ => None,
            });
            let moves: Vec<(usize, usize)> = moves.collect();
            if moves.is_empty() {
                break;
            }
            moves.into_iter().for_each(|(inner, outer)| self.nest(inner, outer));
        }
    }

    /// Meets a demand for some symbol inside, around or beside, that no production has met.
    fn find_neighbour(&mut self, index: usize) {
        let demand = &self.demands[index];
        let (Other::Count { targets, count, .. }, Some(&spot)) = (&demand.of, demand.field.first())
        else {
            return;
        };
        let meaning = self.grammar.meaning(demand.relation);
        if matches!(meaning, Meaning::Link | Meaning::Path { .. }) {
            return;
        }
        let (relation, own, targets) = (demand.relation, self.spots[spot].owner, *targets);
        for _ in self.count(demand, [0; 2])..count.min.min(self.drawn.len()) {
            let fits = |&other: &usize| {
                let is_taken = matches!(meaning, Meaning::Contains { .. })
                    && self.drawn[other].parent.is_some();
                targets.iter().any(|target| target.0 == self.drawn[other].symbol)
                    && !(other == own || is_taken || self.holds(relation, own, other))
            };
            let others = (0..self.drawn.len()).filter(fits);
            let other = others.min_by_key(|&it| lot(self.drawn[own].dice, self.drawn[it].dice));
            other.into_iter().for_each(|other| self.arrange(relation, own, other));
        }
    }

    /// Joins an edge's head or tail, or else a port, to the open port where it does most good.
    fn attach(&mut self, spot: usize, is_head: Option<bool>) {
        if !self.spots[spot].open {
            return;
        }
        let (own, here) = (self.spots[spot].owner, self.spots[spot].junction);
        let far = self.points(own).filter(|&it| it != spot).flat_map(|it| self.ports_at(it));
        let far: Vec<usize> = far.map(|it| self.spots[it].owner).collect();
        let cost = |&port: &usize| {
            let (node, there) = (self.spots[port].owner, self.spots[port].junction);
            let is_near = |it: &usize| [here, there].contains(&self.spots[*it].junction);
            let near = self.demands.iter().filter(|demand| demand.field.iter().any(is_near));
            let gain =
                |it| self.shortfall(it, [here, there]) as i64 - self.shortfall(it, [0; 2]) as i64;
            let unsuited = if is_head == Some(true) { PortFlow::Out } else { PortFlow::In };
            let crowd = self.spots.iter().filter(|it| it.junction == there).count().min(4);
            let is_odd = node == own || far.iter().any(|&it| self.overlaps(it, node));
            let dice =
                lot(self.drawn[own].dice ^ self.port_number(spot) as u64, self.drawn[node].dice);
            8 * near.map(gain).sum::<i64>()
                + 5 * i64::from(is_odd)
                + 5 * i64::from(is_head.is_some() && self.flow(port) == unsuited)
                + (crowd as u64 + dice % 7) as i64
        };
        let is_free = |&port: &usize| {
            let it = &self.spots[port];
            it.open && it.is_point && it.junction != here && !self.is_edge(it.owner)
        };
        if let Some(port) = (0..self.spots.len()).filter(is_free).min_by_key(cost) {
            self.meet(spot, port);
        }
    }

    /// Which of its node's ports a spot is.
    pub(super) fn port_number(&self, spot: usize) -> usize {
        self.points(self.spots[spot].owner).position(|it| it == spot).unwrap_or_default()
    }

    pub(super) fn flow(&self, port: usize) -> PortFlow {
        let kind = self.grammar.kind_of(self.drawn[self.spots[port].owner].symbol);
        kind.and_then(|kind| kind.ports.get(self.port_number(port)))
            .map_or(PortFlow::Any, |it| it.flow)
    }

    /// Whether two spots are related, were the two junctions in `joined` one.
    fn relates(&self, relation: RelationId, a: usize, b: usize, joined: [usize; 2]) -> bool {
        let [near, far] = [a, b].map(|spot| &self.spots[spot]);
        if *self.grammar.meaning(relation) != Meaning::Link {
            return self.holds(relation, near.owner, far.owner);
        }
        let junctions = [near.junction, far.junction];
        near.junction == far.junction || junctions.iter().all(|it| joined.contains(it))
    }

    fn holds(&self, relation: RelationId, a: usize, b: usize) -> bool {
        let is_inside = |inner: usize, outer: usize, deep: bool| {
            self.ancestors(inner).take(if deep { usize::MAX } else { 1 }).any(|it| it == outer)
        };
        match *self.grammar.meaning(relation) {
            Meaning::Link => false,
            Meaning::Inside { deep } => is_inside(a, b, deep),
            Meaning::Contains { deep } => is_inside(b, a, deep),
            Meaning::Next { side, touching, .. } => {
                let is_it = |touching| self.beside.contains(&Beside::new(a, side, b, touching));
                self.drawn[a].parent == self.drawn[b].parent && (is_it(true) || is_it(touching))
            }
            Meaning::Border { bears: false } => self.drawn[a].host == Some(b),
            Meaning::Border { bears: true } => self.drawn[b].host == Some(a),
            Meaning::Along { ends, back } => self.along.iter().any(|pair| {
                let pair = if back { [pair[1], pair[0]] } else { *pair };
                (0..2).all(|at| {
                    pair[at].0 == [a, b][at] && ends[at].is_none_or(|it| it == pair[at].1)
                })
            }),
            Meaning::Path { .. } => closure(1 << a, &self.steps(relation)) >> b & 1 == 1,
        }
    }

    /// For each symbol, where one step of a path leads.
    fn steps(&self, relation: RelationId) -> Vec<Set> {
        match self.grammar.meaning(relation) {
            Meaning::Path { edges, heading, nested } => self.steps_by(edges, *heading, *nested),
            _ => vec![0; self.drawn.len()],
        }
    }

    fn steps_by(&self, edges: &[KindId], heading: Heading, nested: bool) -> Vec<Set> {
        let mut steps = vec![0; self.drawn.len()];
        let mut add = |from: usize, to: usize, heading: Heading| {
            steps[from] |= Set::from(heading != Heading::Backward) << to;
            steps[to] |= Set::from(heading != Heading::Forward) << from;
        };
        let wire = self.grammar.kinds.iter().position(|kind| kind.role == Role::Wire);
        if wire.is_some_and(|wire| edges.contains(&wire)) {
            for [tail, head] in self.wires() {
                add(self.spots[tail].owner, self.spots[head].owner, heading);
            }
        }
        for (index, drawn) in self.drawn.iter().enumerate() {
            if let SymbolClass::Drawn(kind) = self.grammar.symbols[drawn.symbol].class
                && edges.contains(&kind)
            {
                let heading =
                    if self.grammar.kinds[kind].undirected { Heading::Either } else { heading };
                let [tail, head] = self.ends(index);
                tail.into_iter().for_each(|node| add(node, index, heading));
                head.into_iter().for_each(|node| add(index, node, heading));
            }
            let around = drawn.parent.filter(|_| nested);
            around.into_iter().for_each(|parent| add(index, parent, Heading::Either));
        }
        steps
    }

    /// The nodes at an edge's tail and head.
    fn ends(&self, edge: usize) -> [Option<usize>; 2] {
        let port = |end| self.ports_at(self.points(edge).nth(end)?).next();
        [0, 1].map(|end| Some(self.spots[port(end)?].owner))
    }

    fn count(&self, demand: &Demand, joined: [usize; 2]) -> usize {
        let Other::Count { targets, besides, .. } = demand.of else { return 0 };
        let counts = |&index: &usize| {
            let drawn = &self.drawn[index];
            let mut spots = targets.iter().filter(|it| it.0 == drawn.symbol);
            spots.any(|&(_, attribute)| {
                let spot = drawn.spots.start + attribute;
                demand.field.iter().any(|&own| self.relates(demand.relation, own, spot, joined))
            })
        };
        (0..self.drawn.len()).filter(|&index| Some(index) != besides).filter(counts).count()
    }

    /// By how much a demand is missed, were the two junctions in `joined` one.
    fn shortfall(&self, demand: &Demand, joined: [usize; 2]) -> usize {
        match &demand.of {
            Other::Count { count, .. } => {
                let found = self.count(demand, joined);
                count.min.saturating_sub(found) + found.saturating_sub(count.max.unwrap_or(found))
            }
            Other::Field { field, negated } => {
                let is_link = *self.grammar.meaning(demand.relation) == Meaning::Link;
                let relates =
                    |a, b| (a != b || !is_link) && self.relates(demand.relation, a, b, joined);
                let holds = demand.field.iter().any(|&a| field.iter().any(|&b| relates(a, b)));
                usize::from(holds == *negated)
            }
        }
    }

    pub(super) fn judge(self) -> Faults {
        let mut blamed = self.blamed.clone();
        // Most paths start at one symbol, and it is costly to follow them.
        let mut reach: Option<(RelationId, &[usize], Set)> = None;
        let owners =
            |field: &[usize]| field.iter().fold(0, |all: Set, &it| all | 1 << self.spots[it].owner);
        for demand in &self.demands {
            let (relation, from) = (demand.relation, &demand.field[..]);
            let missed = match (&demand.of, self.grammar.meaning(relation)) {
                (Other::Field { field, negated }, Meaning::Path { .. }) => {
                    let known = reach.filter(|it| (it.0, it.1) == (relation, from)).map(|it| it.2);
                    let reached =
                        known.unwrap_or_else(|| closure(owners(from), &self.steps(relation)));
                    reach = Some((relation, from, reached));
                    usize::from((reached & owners(field) != 0) == *negated)
                }
                _ => self.shortfall(demand, [0; 2]),
            };
            blamed.extend(std::iter::repeat_n(demand.step, missed.min(self.drawn.len() + 1)));
        }
        for rule in &self.grammar.acyclic {
            blamed.extend(self.in_cycles(&rule.edges).into_iter().map(|it| self.drawn[it].step));
        }
        let most_ports = if self.has_wires() { usize::MAX } else { 1 };
        for (spot, it) in self.spots.iter().enumerate().filter(|(_, it)| it.is_point) {
            if !(1..=most_ports).contains(&self.ports_at(spot).count()) {
                blamed.push(self.drawn[it.owner].step);
            }
        }
        let nodes = (0..self.drawn.len()).filter(|&it| !self.is_edge(it)).count();
        Faults { blamed, nodes, blemishes: self.blemishes(nodes) }
    }

    /// The edges on a cycle of these kinds, or the nodes where it is all wires.
    fn in_cycles(&self, edges: &[KindId]) -> Vec<usize> {
        let (steps, all) = (self.steps_by(edges, Heading::Forward, false), 0..self.drawn.len());
        if !self.grammar.kinds[edges[0]].undirected {
            let counts = |&it: &usize| self.is_edge(it) || self.has_wires();
            return all
                .filter(counts)
                .filter(|&it| closure(steps[it], &steps) >> it & 1 == 1)
                .collect();
        }
        let ends = |edge: usize| {
            let [a, b] = self.ends(edge);
            Some((edge as Slot, [a? as Slot, b? as Slot]))
        };
        let own = all.filter(|&it| self.is_edge(it) && steps[it] != 0).filter_map(ends);
        closing_edges(steps.len(), own).map(|it| it.0 as usize).collect()
    }

    /// Whether two nodes are one, or one holds the other.
    fn overlaps(&self, a: usize, b: usize) -> bool {
        a == b || self.ancestors(a).any(|it| it == b) || self.ancestors(b).any(|it| it == a)
    }

    fn blemishes(&self, nodes: usize) -> usize {
        let edges = (0..self.drawn.len()).filter(|&it| self.is_edge(it));
        let ends: Vec<[Option<usize>; 2]> = edges.map(|edge| self.ends(edge)).collect();
        let is_odd = |&(index, it): &(usize, &[Option<usize>; 2])| {
            it[0].zip(it[1]).is_some_and(|(a, b)| self.overlaps(a, b)) || ends[..index].contains(it)
        };
        let mut joined: Vec<Set> = vec![0; self.drawn.len()];
        let links = self.spots.iter().map(|it| (it.owner, self.spots[it.junction].owner));
        let nests =
            self.drawn.iter().enumerate().filter_map(|(index, it)| Some((index, it.parent?)));
        for (a, b) in links.chain(nests).chain(self.beside.iter().map(|it| (it.first, it.second))) {
            joined[a] |= 1 << b;
            joined[b] |= 1 << a;
        }
        let is_first = |&it: &usize| closure(1 << it, &joined).trailing_zeros() as usize == it;
        let parts = (0..self.drawn.len()).filter(is_first).count();
        let can_join = self.spots.iter().any(|spot| spot.open);
        ends.iter().enumerate().filter(is_odd).count()
            + ends.len().saturating_sub(nodes * 3 / 2)
            + if can_join { parts.saturating_sub(1) } else { 0 }
    }
}
