//! Draws the right side of one production.

use super::boxes::{self, Beside};
use super::wires::wiring;
use crate::authoring::{Written, WrittenProduction};
use crate::grammar::{
    Attribute, Grammar, Meaning, Place, Production, Repeat, SymbolClass, SymbolId, Test,
};
use crate::{
    Diagram, Edge, End, Error, Fill, Head, Kind, LabelPlace, Line, Node, PortFlow, Role, Route,
    Shape, Symbol,
};

/// The kinds that pictures add. No language file's names have a space.
const BOX: &str = "a non-terminal";
const DOT: &str = "a point";
const LINK: &str = "a link";
const RELATION: &str = "a relation";
/// The most edges that are shown for a count.
const MOST_CONTEXT: usize = 2;

/// For each attribute of each symbol, whether things lead in there or out.
pub(super) fn flows(written: &Written) -> Vec<Vec<PortFlow>> {
    let grammar = &written.grammar;
    let of_terminal = |symbol: SymbolId| {
        let mut flows = vec![PortFlow::Any; grammar.symbols[symbol].attributes.len()];
        for (number, point) in grammar.symbols[symbol].points().enumerate() {
            flows[point] = match grammar.kind_of(symbol) {
                Some(kind) if kind.role == Role::Edge => [PortFlow::In, PortFlow::Out][number],
                kind => {
                    kind.and_then(|it| it.ports.get(number)).map_or(PortFlow::Any, |it| it.flow)
                }
            };
        }
        flows
    };
    let mut flows: Vec<Vec<PortFlow>> = (0..grammar.symbols.len()).map(of_terminal).collect();
    // A few rounds settle it for any grammar that a person would look through.
    for WrittenProduction { production, .. } in
        (0..8).flat_map(|_| written.productions.iter().rev())
    {
        for (symbol, attribute, value) in production.outputs() {
            let source = value.union.first().map(|&place| production.attribute_at(place));
            if let Some((from, at)) = source.filter(|_| flows[symbol][attribute] == PortFlow::Any) {
                flows[symbol][attribute] = flows[from][at];
            }
        }
    }
    flows
}

pub(super) struct Sketcher<'a> {
    grammar: &'a Grammar,
    flows: Vec<Vec<PortFlow>>,
    pub(super) kinds: Vec<Kind>,
}

/// A picture under way.
struct Sketch<'a> {
    sketcher: &'a Sketcher<'a>,
    production: &'a Production,
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    /// For each part, its node or its edge.
    indexes: Vec<usize>,
}

impl<'a> Sketcher<'a> {
    pub(super) fn new(grammar: &'a Grammar, flows: Vec<Vec<PortFlow>>) -> Self {
        let small = |kind: &Kind| {
            let scale = (112.0 / kind.width).min(56.0 / kind.height).min(1.0);
            let route = if kind.route == Route::Orthogonal { Route::Straight } else { kind.route };
            let (width, height) = (kind.width * scale, kind.height * scale);
            let is_sign = kind.fill == Fill::Solid || width < 40.0;
            let label_place = if is_sign { LabelPlace::Below } else { kind.label_place };
            Kind { width, height, route, label_place, ..kind.clone() }
        };
        let mut kinds: Vec<Kind> = grammar.kinds.iter().map(small).collect();
        kinds.extend([
            Kind {
                shape: Shape::Rounded,
                line: Line::Dashed,
                width: 104.0,
                height: 40.0,
                ..Kind::plain(BOX, Role::Container)
            },
            Kind {
                shape: Shape::Circle,
                fill: Fill::Solid,
                label_place: LabelPlace::Below,
                width: 9.0,
                height: 9.0,
                ..Kind::plain(DOT, Role::Node)
            },
            Kind::plain(LINK, Role::Wire),
            Kind { line: Line::Dotted, head: Head::Open, ..Kind::plain(RELATION, Role::Edge) },
        ]);
        Self { grammar, flows, kinds }
    }

    /// `ties` names the left side's attributes. Without names they are numbered.
    pub(super) fn sketch(
        &self,
        written: &WrittenProduction,
        ties: &[String],
    ) -> Result<Diagram, Error> {
        let production = &written.production;
        let (nodes, edges, indexes) = Default::default();
        let mut sketch = Sketch { sketcher: self, production, nodes, edges, indexes };
        (0..production.parts.len()).for_each(|part| sketch.add_part(part));
        let tests = production.conditions.iter().filter_map(|condition| match condition.test {
            Test::Related { left, relation, right, negated: false } => {
                Some((left, relation, right))
            }
            _ => None,
        });
        let (links, others): (Vec<_>, Vec<_>) = (written.relations.iter().copied().chain(tests))
            .partition(|it| *self.grammar.meaning(it.1) == Meaning::Link);
        for places in sketch.junctions(&links) {
            let values = production.synthesize.iter().enumerate();
            let tied = values.filter(|(_, value)| value.union.iter().any(|it| places.contains(it)));
            let name = |(index, _)| {
                ties.get(index).cloned().unwrap_or_else(|| format!("$$[{}]", index + 1usize))
            };
            sketch.add_junction(&places, tied.map(name).collect::<Vec<String>>().join(", "));
        }
        let beside: Vec<Beside> =
            others.into_iter().filter_map(|it| sketch.add_relation(it)).collect();
        let Sketch { mut nodes, edges, .. } = sketch;
        if !beside.is_empty() {
            let kind = |node: &Node| self.kinds.iter().find(|kind| kind.name == node.kind);
            let kinds: Vec<&Kind> = nodes.iter().filter_map(kind).collect();
            let index = |end: &End| nodes.iter().position(|node| Some(&*node.id) == end.node());
            let linked: Vec<_> =
                edges.iter().filter_map(|it| Some([index(&it.from)?, index(&it.to)?])).collect();
            boxes::arrange(&mut nodes, &kinds, &beside, &linked);
        }
        Diagram::from_symbols(
            "",
            nodes.into_iter().map(Symbol::Node).chain(edges.into_iter().map(Symbol::Edge)),
        )
    }
}

impl Sketch<'_> {
    fn add_node(&mut self, sort: char, kind: &str, label: String) -> End {
        let id = format!("{sort}{}", self.nodes.len() + self.edges.len());
        self.nodes.push(Node { label, ..Node::new(&id, kind) });
        End::at(id)
    }

    fn add_edge(&mut self, sort: char, kind: &str, label: String, [from, to]: [End; 2]) {
        let id = format!("{sort}{}", self.nodes.len() + self.edges.len());
        self.edges.push(Edge { label, ..Edge::new(id, kind, from, to) });
    }

    fn is_edge(&self, part: usize) -> bool {
        self.sketcher.grammar.is_edge_symbol(self.production.parts[part].symbol)
    }

    fn flow(&self, place: Place) -> PortFlow {
        self.sketcher.flows[self.production.parts[place.part].symbol][place.attribute]
    }

    fn add_part(&mut self, index: usize) {
        let (grammar, part) = (self.sketcher.grammar, &self.production.parts[index]);
        let (symbol, kind) = (&grammar.symbols[part.symbol], grammar.kind_of(part.symbol));
        let mark = match part.repeat {
            Repeat::Once => "",
            Repeat::Optional => "?",
            Repeat::Any => "*",
            Repeat::AtLeastOne => "+",
        };
        let is_kept = self.production.reinsert.iter().any(|it| it.preserves == Some(index));
        let sort = match symbol.class {
            SymbolClass::NonTerminal => 'n',
            SymbolClass::Drawn(_) if !is_kept => 't',
            _ => 'c',
        };
        let (kind, label) = (kind.map_or(BOX, |kind| &kind.name), format!("{}{mark}", symbol.name));
        if self.is_edge(index) {
            self.indexes.push(self.edges.len());
            // The only kind of edge needs no name.
            let is_plain =
                mark.is_empty() && grammar.kinds.iter().filter(|it| it.role.is_edge()).count() == 1;
            let label = if is_plain { String::new() } else { label };
            self.add_edge(sort, kind, label, [0; 2].map(|_| End::Loose(Default::default())));
        } else {
            self.indexes.push(self.nodes.len());
            self.add_node(sort, kind, label);
        }
    }

    /// Every attaching point, with those that links join it to.
    fn junctions(&self, links: &[(Place, usize, Place)]) -> Vec<Vec<Place>> {
        let points = self.production.parts.iter().enumerate().flat_map(|(part, it)| {
            let points = self.sketcher.grammar.symbols[it.symbol].points();
            points.map(move |attribute| vec![Place { part, attribute }])
        });
        let mut junctions: Vec<Vec<Place>> = points.collect();
        for &(a, _, b) in links {
            let found = [a, b].map(|place| junctions.iter().position(|it| it.contains(&place)));
            if let [Some(a), Some(b)] = found
                && a != b
            {
                let gone = junctions.remove(a.max(b));
                junctions[a.min(b)].extend(gone);
            }
        }
        junctions
    }

    fn port(&self, place: Place) -> End {
        let (grammar, symbol) = (self.sketcher.grammar, self.production.parts[place.part].symbol);
        let number = grammar.symbols[symbol].points().position(|it| it == place.attribute);
        let port = grammar.kind_of(symbol).and_then(|kind| kind.ports.get(number?));
        End::Attached {
            node: self.nodes[self.indexes[place.part]].id.clone(),
            port: port.map(|it| it.name.clone()),
        }
    }

    /// The kinds of node, or of edge, that conditions demand at a junction, and how many of them.
    fn context(&self, places: &[Place], of_edges: bool) -> Vec<(&[(SymbolId, usize)], usize)> {
        let grammar = self.sketcher.grammar;
        let demands =
            self.production.conditions.iter().filter_map(|condition| match &condition.test {
                Test::Remote { place, targets, count, .. }
                    if places.contains(place) && count.min > 0 =>
                {
                    Some((&targets[..], count.min))
                }
                _ => None,
            });
        demands
            .filter(|it| it.0.first().is_some_and(|it| grammar.is_edge_symbol(it.0) == of_edges))
            .collect()
    }

    fn add_junction(&mut self, places: &[Place], tie: String) {
        let grammar = self.sketcher.grammar;
        let (ends, ports): (Vec<Place>, Vec<Place>) =
            places.iter().partition(|it| self.is_edge(it.part));
        let mut net: Vec<(End, PortFlow)> =
            ports.iter().map(|&it| (self.port(it), self.flow(it))).collect();
        let leads_out = places.iter().all(|&place| self.flow(place) == PortFlow::Out);
        if let Some(&(targets, _)) = self.context(places, false).first().filter(|_| net.is_empty())
        {
            let names: Vec<&str> = targets.iter().map(|it| &*grammar.symbols[it.0].name).collect();
            let label = if names.len() > 3 {
                format!("{} | {} | …", names[0], names[1])
            } else {
                names.join(" | ")
            };
            let kind = grammar
                .kind_of(targets[0].0)
                .filter(|_| names.len() == 1)
                .map_or(BOX, |kind| &kind.name);
            net.push((self.add_node('c', kind, label), PortFlow::Any));
        }
        let is_tied = !tie.is_empty();
        if is_tied || (net.is_empty() && !ends.is_empty()) {
            let dot = self.add_node(if is_tied { 'x' } else { 'c' }, DOT, tie);
            let enters = places.iter().any(|&place| self.flow(place) == PortFlow::In) && !leads_out;
            net.push((dot, if enters { PortFlow::Out } else { PortFlow::In }));
        }
        for &end in &ends {
            // A head leads out of its edge, and so into a node.
            let is_head = self.flow(end) == PortFlow::Out;
            let Some((port, _)) = net.iter().min_by_key(|port| port.1 == self.flow(end)) else {
                continue;
            };
            let edge = &mut self.edges[self.indexes[end.part]];
            *(if is_head { &mut edge.to } else { &mut edge.from }) = port.clone();
        }
        let wire =
            grammar.kinds.iter().find(|kind| kind.role == Role::Wire).map_or(LINK, |it| &it.name);
        let numbered: Vec<(usize, PortFlow)> = net.iter().map(|port| port.1).enumerate().collect();
        for pair in wiring(&numbered) {
            let sort = if is_tied && pair.contains(&(net.len() - 1)) { 'x' } else { 't' };
            self.add_edge(
                sort,
                if sort == 'x' { LINK } else { wire },
                String::new(),
                pair.map(|it| net[it].0.clone()),
            );
        }
        let demanded =
            self.context(places, true).into_iter().map(|(targets, count)| (targets[0], count));
        for ((symbol, attribute), count) in demanded.filter(|_| ends.is_empty()).collect::<Vec<_>>()
        {
            let Some((kind, (port, _))) = grammar.kind_of(symbol).zip(net.first()) else {
                continue;
            };
            for _ in 0..count.min(MOST_CONTEXT) {
                let mut ends = [port.clone(), self.add_node('c', DOT, String::new())];
                ends.rotate_left(usize::from(
                    self.sketcher.flows[symbol][attribute] == PortFlow::Out,
                ));
                self.add_edge('c', &kind.name, String::new(), ends);
            }
        }
    }

    /// Shows containment by nesting, and a path by an arrow. A position is for the caller to give.
    fn add_relation(&mut self, (a, relation, b): (Place, usize, Place)) -> Option<Beside> {
        let grammar = self.sketcher.grammar;
        let is_area = |it: Place| {
            let (symbol, attribute) = self.production.attribute_at(it);
            grammar.symbols[symbol].attributes[attribute] == Attribute::Area
                && !self.is_edge(it.part)
        };
        let [a, b] = [a, b].map(|place| is_area(place).then(|| self.indexes[place.part]));
        let (a, b) = a.zip(b).filter(|(a, b)| a != b)?;
        let nesting = match *grammar.meaning(relation) {
            Meaning::Next { side, touching, .. } => return Some(Beside::new(a, side, b, touching)),
            Meaning::Inside { .. } => Some((a, b)),
            Meaning::Contains { .. } => Some((b, a)),
            _ => None,
        };
        let parent = |&node: &usize| {
            self.nodes.iter().position(|it| Some(&it.id) == self.nodes[node].parent.as_ref())
        };
        let can_nest = |&(inner, outer): &(usize, usize)| {
            self.nodes[inner].parent.is_none()
                && std::iter::successors(Some(outer), parent).all(|it| it != inner)
        };
        match nesting.filter(can_nest) {
            Some((inner, outer)) => self.nodes[inner].parent = Some(self.nodes[outer].id.clone()),
            None => {
                let ends = [a, b].map(|node| End::at(&self.nodes[node].id));
                self.add_edge('r', RELATION, grammar.relations[relation].name.clone(), ends);
            }
        }
        None
    }
}
