//! A small diagram as points, junctions and relations, worked out in the plainest way.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use super::Item;
use crate::grammar::{
    Attribute, Grammar, Heading, KindId, Meaning, PortFlow, RelationId, Side, SymbolClass, SymbolId,
};
use crate::{Diagram, Edge, End, Role, Symbol};

/// Points or drawn symbols, one bit each.
pub(super) type Set = u64;

pub(super) fn members(set: Set) -> impl Iterator<Item = usize> {
    (0..Set::BITS as usize).filter(move |bit| set >> bit & 1 == 1)
}

/// The value of an attribute.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Field {
    /// The drawn symbols that it comes from.
    owners: Set,
    pub(super) points: Set,
    /// From one of its points to another at the same junction.
    pub(super) links: BTreeSet<(usize, usize)>,
}

impl Field {
    pub(super) fn union(mut self, other: &Self) -> Self {
        self.links.extend(&other.links);
        Self { owners: self.owners | other.owners, points: self.points | other.points, ..self }
    }

    pub(super) fn minus(mut self, other: &Self) -> Self {
        self.links.retain(|(_, far)| other.points >> far & 1 == 0);
        self
    }

    pub(super) fn shared_links(&self, other: &Self) -> impl Iterator<Item = (usize, usize)> {
        self.links.iter().copied().filter(|&(near, far)| other.links.contains(&(far, near)))
    }
}

/// For the edges of a path, and whether it goes either way, where one step leads from each symbol.
type Steps = BTreeMap<(Vec<KindId>, bool), Vec<Set>>;

pub(super) struct World<'a> {
    pub(super) grammar: &'a Grammar,
    diagram: &'a Diagram,
    /// The drawn symbols that are in the grammar, and the terminal that each one is.
    symbols: Vec<&'a Symbol>,
    pub(super) terminals: Vec<Item>,
    /// For each point, all that meet there.
    pub(super) junctions: Vec<Set>,
    steps: RefCell<Steps>,
}

impl<'a> World<'a> {
    /// `None` for what no production can mend: an end that is loose or on a node with no port,
    /// a cycle that a rule forbids, or, where containment matters,
    /// a node inside one that is no container.
    pub(super) fn new(grammar: &'a Grammar, diagram: &'a Diagram) -> Option<Self> {
        let mut world = Self {
            grammar,
            diagram,
            symbols: Vec::new(),
            terminals: Vec::new(),
            junctions: Vec::new(),
            steps: RefCell::default(),
        };
        for (_, symbol) in diagram.occupied() {
            let kind = grammar.kinds.iter().position(|kind| kind.name == symbol.kind())?;
            let Some(id) =
                grammar.symbols.iter().position(|it| it.class == SymbolClass::Drawn(kind))
            else {
                continue;
            };
            let fields = grammar.symbols[id].attributes.iter().map(|&attribute| {
                let points = Set::from(attribute == Attribute::Point) << world.junctions.len();
                world.junctions.extend((points != 0).then_some(points));
                Field { owners: 1 << world.symbols.len(), points, links: BTreeSet::new() }
            });
            world.terminals.push(Item {
                symbol: id,
                fields: fields.collect(),
                drawn: Some(world.symbols.len()),
            });
            world.symbols.push(symbol);
        }
        for edge in diagram.edges() {
            let ends = [(&edge.from, false), (&edge.to, true)];
            if let Some(own) = world.index(&edge.id) {
                for (end, is_head) in ends {
                    world.meet(world.point(own, is_head.into())?, world.port(end, is_head)?);
                }
            } else {
                let (tail, head) = (world.port(&edge.from, false)?, world.port(&edge.to, true)?);
                world.meet(tail, head);
            }
        }
        for field in world.terminals.iter_mut().flat_map(|item| &mut item.fields) {
            for near in members(field.points) {
                field
                    .links
                    .extend(members(world.junctions[near] & !field.points).map(|far| (near, far)));
            }
        }
        let nests = grammar.relations.iter().any(|it| matches!(it.meaning, Meaning::Inside { .. }));
        let mut holders = (0..world.symbols.len()).filter_map(|symbol| world.container(symbol));
        let is_misplaced =
            nests && holders.any(|it| world.kind(world.symbols[it].kind()).role != Role::Container);
        let has_cycle = grammar.acyclic.iter().any(|rule| world.has_cycle(&rule.edges));
        (!is_misplaced && !has_cycle).then_some(world)
    }

    fn has_cycle(&self, edges: &[KindId]) -> bool {
        let all = || 0..self.symbols.len();
        let path =
            Meaning::Path { edges: edges.to_vec(), heading: Heading::Forward, nested: false };
        let leads = |a, b| self.leads(edges, Heading::Forward, a, b);
        if !self.grammar.kinds[edges[0]].undirected {
            return all().any(|a| all().any(|b| leads(a, b) && self.relates(&path, b, a)));
        }
        // In a forest, each tree has more nodes than edges.
        all().filter(|&it| self.symbols[it].as_node().is_some()).any(|node| {
            let tree = all().filter(|&it| self.relates(&path, node, it));
            tree.map(|it| if self.symbols[it].as_node().is_some() { 1 } else { -1 }).sum::<i32>()
                < 1
        })
    }

    fn index(&self, id: &str) -> Option<usize> {
        self.symbols.iter().position(|symbol| symbol.id() == id)
    }

    fn point(&self, symbol: usize, number: usize) -> Option<usize> {
        self.terminals[symbol].fields.iter().flat_map(|field| members(field.points)).nth(number)
    }

    fn kind(&self, name: &str) -> &crate::Kind {
        self.grammar.kinds.iter().find(|kind| kind.name == name).unwrap()
    }

    fn port(&self, end: &End, is_head: bool) -> Option<usize> {
        let node = self.index(end.node()?)?;
        self.point(node, self.kind(self.symbols[node].kind()).port_index(end.port(), is_head)?)
    }

    fn meet(&mut self, a: usize, b: usize) {
        let both = self.junctions[a] | self.junctions[b];
        members(both).for_each(|point| self.junctions[point] = both);
    }

    pub(super) fn holds(&self, relation: RelationId, a: &Field, b: &Field) -> bool {
        match &self.grammar.relations[relation].meaning {
            Meaning::Link => a.shared_links(b).next().is_some(),
            meaning => {
                members(a.owners).any(|a| members(b.owners).any(|b| self.relates(meaning, a, b)))
            }
        }
    }

    /// Leaves out the item itself if it is drawn. The terminals within a non-terminal count.
    pub(super) fn count(
        &self,
        item: &Item,
        attribute: usize,
        relation: RelationId,
        targets: &[(SymbolId, usize)],
    ) -> usize {
        let field = &item.fields[attribute];
        let junctions = members(field.points).fold(0, |all, point| all | self.junctions[point]);
        let is_related =
            |other: &Field| junctions & other.points != 0 || self.holds(relation, field, other);
        let hits = |other: &Item| {
            let own = targets.iter().filter(|target| target.0 == other.symbol);
            own.filter(|target| is_related(&other.fields[target.1])).count()
        };
        self.terminals.iter().filter(|other| other.drawn != item.drawn).map(hits).sum()
    }

    pub(super) fn label_fits(&self, drawn: Option<usize>, rule: Option<usize>) -> bool {
        let label = drawn.map_or("", |symbol| self.symbols[symbol].label());
        rule.map_or(!label.trim().is_empty(), |rule| {
            self.grammar.text.matches(rule, label) == Some(true)
        })
    }

    fn container(&self, symbol: usize) -> Option<usize> {
        let parent = |node: &&crate::Node| self.diagram.node(node.parent.as_deref()?);
        let mut around = std::iter::successors(self.symbols[symbol].as_node(), parent).skip(1);
        self.index(&around.find(|node| self.kind(&node.kind).role != Role::Frame)?.id)
    }

    fn relates(&self, meaning: &Meaning, a: usize, b: usize) -> bool {
        let is_inside = |inner: usize, outer: usize, deep: bool| {
            let around = std::iter::successors(self.container(inner), |&it| self.container(it));
            around.take(if deep { usize::MAX } else { 1 }).any(|it| it == outer)
        };
        match meaning {
            Meaning::Link => false,
            Meaning::Inside { deep } => is_inside(a, b, *deep),
            Meaning::Contains { deep } => is_inside(b, a, *deep),
            Meaning::Next { side, touching, aligned } => {
                let (axis, grows) = side.axis();
                let [Some(from), Some(to)] = [a, b].map(|it| self.lines(it)) else { return false };
                let is_near = |a: f64, b: f64| (a - b).abs() <= self.grammar.tolerance;
                let [first, second] = if grows { [from, to] } else { [to, from] };
                let lines_up = |at: usize| {
                    !aligned.lines()[at] || is_near(from[1 - axis][at], to[1 - axis][at])
                };
                self.is_next(a, b, *side)
                    && (!touching || is_near(first[axis][2], second[axis][0]))
                    && (0..3).all(lines_up)
            }
            Meaning::Border { bears: false } => self.host(a) == Some(b),
            Meaning::Border { bears: true } => self.host(b) == Some(a),
            Meaning::Along { ends, back: false } => self.is_just_before(a, b, *ends),
            Meaning::Along { ends: [own, other], .. } => self.is_just_before(b, a, [*other, *own]),
            Meaning::Path { edges, heading, nested } => {
                let mut known = self.steps.borrow_mut();
                let next = known
                    .entry((edges.clone(), *heading == Heading::Either))
                    .or_insert_with(|| {
                        let all = 0..self.symbols.len();
                        let led = |from| {
                            all.clone().filter(move |&to| self.leads(edges, *heading, from, to))
                        };
                        all.clone().map(|from| led(from).map(|to| 1 << to).sum()).collect()
                    });
                let leads = |from: usize, to: usize| next[from] >> to & 1 == 1;
                let steps = |from, to| {
                    (*heading != Heading::Backward && leads(from, to))
                        || (*heading != Heading::Forward && leads(to, from))
                        || (*nested && (is_inside(from, to, false) || is_inside(to, from, false)))
                };
                let all = 0..self.symbols.len();
                let grow = |set: Set, _| {
                    all.clone()
                        .filter(|&to| members(set).any(|from| steps(from, to)))
                        .fold(set, |set, to| set | 1 << to)
                };
                all.clone().fold(1 << a, grow) >> b & 1 == 1
            }
        }
    }

    /// Whether one step along these kinds leads from one symbol to another.
    fn leads(&self, kinds: &[KindId], heading: Heading, from: usize, to: usize) -> bool {
        let named = |edge: &&Edge| kinds.iter().any(|&it| self.grammar.kinds[it].name == edge.kind);
        let node = |end: &End| self.index(end.node()?);
        let (edges, wires): (Vec<&Edge>, Vec<&Edge>) =
            self.diagram.edges().filter(named).partition(|edge| self.index(&edge.id).is_some());
        let by_edge = edges.iter().any(|edge| {
            let ways = [[&edge.from, &edge.to], [&edge.to, &edge.from]];
            ways[..1 + usize::from(self.kind(&edge.kind).undirected)].iter().any(|[tail, head]| {
                let own = self.index(&edge.id);
                [(node(tail), own), (own, node(head))].contains(&(Some(from), Some(to)))
            })
        });

        // Each end of a wire, as its node, its port, and whether that is an `in` or an `out`.
        let ends = |wire: &Edge| {
            [(&wire.from, false), (&wire.to, true)].map(|(end, is_head)| {
                let kind = self.kind(self.symbols[node(end).unwrap()].kind());
                let flow = kind.ports[kind.port_index(end.port(), is_head).unwrap()].flow;
                let flow = if heading == Heading::Either { PortFlow::Any } else { flow };
                (node(end).unwrap(), self.port(end, is_head), flow)
            })
        };
        let touches = |wire: &Edge, node: usize, wanted: PortFlow, end: usize| {
            let is_as_drawn = |at: usize, flow| flow == PortFlow::Any && at == end;
            let mut own = ends(wire).into_iter().enumerate().filter(|it| it.1.0 == node);
            own.any(|(at, (_, _, flow))| flow == wanted || is_as_drawn(at, flow))
        };
        let meet = |a: &Edge, b: &Edge| {
            ends(a).iter().any(|it| it.2 != PortFlow::Any && ends(b).contains(it))
        };
        let mut net = wires.clone();
        net.retain(|wire| touches(wire, from, PortFlow::Out, 0));
        while let Some(next) =
            wires.iter().find(|a| !net.contains(a) && net.iter().any(|b| meet(a, b)))
        {
            net.push(next);
        }
        by_edge || net.iter().any(|wire| touches(wire, to, PortFlow::In, 1))
    }

    /// A node's left, centre and right, and its top, centre and bottom.
    fn lines(&self, symbol: usize) -> Option<[[f64; 3]; 2]> {
        let node = self.symbols[symbol].as_node()?;
        let (corner, kind) = (node.position?, self.kind(&node.kind));
        let spans = [
            (corner.x, node.width.unwrap_or(kind.width)),
            (corner.y, node.height.unwrap_or(kind.height)),
        ];
        Some(spans.map(|(low, size)| [low, low + size / 2.0, low + size]))
    }

    /// Only for directed edges, on lines that run down.
    fn is_just_before(&self, a: usize, b: usize, wanted: [Option<u8>; 2]) -> bool {
        let mut lines = self.diagram.nodes().filter(|node| self.kind(&node.kind).ends.is_some());
        a != b
            && lines.any(|line| {
                let mut ends = Vec::new();
                for (rank, edge) in self.diagram.edges().enumerate() {
                    let own = [
                        (0, &edge.from, edge.waypoints.first()),
                        (1, &edge.to, edge.waypoints.last()),
                    ];
                    for (end, _, point) in
                        own.into_iter().filter(|it| it.1.node() == Some(&line.id))
                    {
                        ends.push((
                            point.map_or(i64::MAX, |it| it.y as i64),
                            rank,
                            end,
                            self.index(&edge.id),
                        ));
                    }
                }
                ends.sort();
                ends.windows(2).any(|pair| {
                    (0..2).all(|at| {
                        pair[at].3 == Some([a, b][at])
                            && wanted[at].is_none_or(|it| it == pair[at].2)
                    })
                })
            })
    }

    /// Only for hosts that are rectangles, away from their corners.
    fn host(&self, rider: usize) -> Option<usize> {
        let area =
            |it: usize| self.lines(it).map_or(0, |[x, y]| ((x[2] - x[0]) * (y[2] - y[0])) as u64);
        let own = self.lines(rider)?;
        let bears = |&host: &usize| {
            let is_within = |by: f64| {
                self.lines(host).is_some_and(|it| {
                    (0..2).all(|at| it[at][0] - by < own[at][1] && own[at][1] < it[at][2] + by)
                })
            };
            let reach = self.grammar.tolerance + 0.01;
            area(host) > area(rider) && is_within(reach) && !is_within(-reach)
        };
        (0..self.symbols.len()).filter(bears).min_by_key(|&host| area(host))
    }

    /// Only for boxes whose corners stand in rows and columns, and that do not overlap.
    fn is_next(&self, a: usize, b: usize, side: Side) -> bool {
        let corner = |symbol: usize| self.symbols[symbol].as_node()?.position;
        let distance = |other: usize| {
            let (from, to) = (corner(a)?, corner(other)?);
            let (along, across) = match side {
                Side::Down => (to.y - from.y, to.x - from.x),
                Side::Up => (from.y - to.y, to.x - from.x),
                Side::Right => (to.x - from.x, to.y - from.y),
                Side::Left => (from.x - to.x, to.y - from.y),
            };
            (across == 0.0 && along > 0.0).then_some(along)
        };
        distance(b)
            .is_some_and(|own| (0..self.symbols.len()).filter_map(distance).all(|it| it >= own))
    }
}
