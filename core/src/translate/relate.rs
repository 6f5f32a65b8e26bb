//! Makes a diagram of the target's parse tree (Tuovinen, algorithm 7.1, step 5): evaluates the
//! attributes, and turns each production's relations into ends of edges, parents and neighbours.

use rustc_hash::{FxHashMap, FxHashSet};

use super::grow::{Grown, Made, Terminal};
use super::machine::Machine;
use super::{Neighbours, Sketch, Twig};
use crate::diagram::{Slot, Symbol};
use crate::grammar::translation::Source;
use crate::grammar::{
    Grammar, Meaning, Place, Production, RelationId, Role, SymbolClass, SymbolId, Test,
};
use crate::{Diagram, Edge, End, Error, Language, Node, Point, PortFlow};

/// One attribute of a terminal in the tree.
type Spot = (usize, usize);

struct Relater<'a> {
    target: &'a Source,
    grown: &'a [Grown<'a>],
    /// For each node of the tree, its symbol and the value of each attribute.
    symbols: Vec<Option<SymbolId>>,
    attributes: Vec<Vec<Option<Spot>>>,
    /// The terminal that holds all of a subtree.
    holders: Vec<Option<usize>>,
    /// Attaching points that meet lead to the same one.
    junctions: FxHashMap<Spot, Spot>,
    /// Between nodes of the tree.
    neighbours: Vec<Neighbours>,
}

pub(super) fn sketch(
    machine: &Machine,
    grown: &[Grown],
    target: &Source,
    name: &str,
) -> Result<Sketch, Error> {
    let grammar = &target.grammar;
    let mut relater = Relater {
        target,
        grown,
        symbols: vec![None; grown.len()],
        attributes: vec![Vec::new(); grown.len()],
        holders: vec![None; grown.len()],
        junctions: FxHashMap::default(),
        neighbours: Vec::new(),
    };
    let drawn: FxHashMap<usize, SymbolId> =
        (grammar.symbols.iter().zip(0..))
            .filter_map(|(it, id)| {
                if let SymbolClass::Drawn(kind) = it.class { Some((kind, id)) } else { None }
            })
            .collect();
    for (index, node) in grown.iter().enumerate().rev() {
        match &node.what {
            Made::Symbol(terminal) => {
                let symbol = drawn.get(&terminal.kind).copied();
                let count = symbol.map_or(0, |symbol| grammar.symbols[symbol].attributes.len());
                relater.symbols[index] = symbol;
                relater.attributes[index] = (0..count).map(|it| Some((index, it))).collect();
            }
            Made::Branch(forms) => {
                relater
                    .reduce(index, forms)
                    .ok_or_else(|| machine.error_at(node.span, relater.misfit(index, forms[0])))?;
            }
        }
    }
    for (index, node) in grown.iter().enumerate() {
        for &(_, child) in &node.children {
            relater.holders[child] = relater.holders[child].or(relater.holders[index]);
        }
    }
    let mut ids = Ids::new(machine.diagram);
    let mut names = vec![String::new(); grown.len()];
    for (index, it) in relater.terminals() {
        names[index] = ids.take(it.label.origin, &grammar.kinds[it.kind].name);
    }
    let (symbols, numbers) = relater.draw(machine, &names, ids);
    let twig = |(node, id): (&Grown, String)| Twig {
        id: matches!(node.what, Made::Symbol(_)).then_some(id),
        children: node.children.iter().map(|&(_, child)| child).collect(),
    };
    let renumber = |it: &Neighbours| {
        Some(Neighbours { nodes: [numbers[it.nodes[0]]?, numbers[it.nodes[1]]?], ..*it })
    };
    let indents = machine.translation.indents.iter();
    Ok(Sketch {
        diagram: Diagram::from_symbols(name, symbols).map_err(|error| {
            machine.error(&format!("gives a diagram that cannot be held. {error}"))
        })?,
        language: Language::of(grammar.clone())?,
        tree: grown.iter().zip(names).map(twig).collect(),
        neighbours: relater.neighbours.iter().filter_map(renumber).collect(),
        indents: indents
            .map(|&(kind, pixels)| (grammar.kinds[kind].name.clone(), pixels))
            .collect(),
    })
}

impl<'a> Relater<'a> {
    fn grammar(&self) -> &'a Grammar {
        &self.target.grammar
    }

    /// Finds the production of a branch whose children are done, and applies it.
    fn reduce(&mut self, index: usize, forms: &[usize]) -> Option<()> {
        let ids = forms.iter().flat_map(|&form| &self.target.notation.forms[form].productions);
        let mut productions = ids.map(|&id| &self.grammar().productions[id]);
        let (production, parts) =
            productions.find_map(|it| Some((it, self.share_out(index, it)?)))?;
        let related = production.conditions.iter().filter_map(|condition| match condition.test {
            Test::Related { left, relation, right, negated: false } => {
                Some((left, relation, right))
            }
            _ => None,
        });
        let joints = production.relations().filter(|(_, it, _)| !it.negated);
        for (left, relation, right) in joints.map(|(a, it, b)| (a, it.relation, b)).chain(related) {
            for &a in &parts[left.part] {
                let own = [a];
                for &b in if left.part == right.part { &own[..] } else { &parts[right.part] } {
                    self.relate([(a, left.attribute), (b, right.attribute)], relation);
                }
            }
        }
        let value = |place: &Place| self.attributes[*parts[place.part].first()?][place.attribute];
        self.attributes[index] =
            production.synthesize.iter().map(|it| it.union.iter().find_map(value)).collect();
        self.symbols[index] = Some(production.left);
        Some(())
    }

    /// The children that each part of a production takes, if they fit it.
    fn share_out(&self, index: usize, production: &Production) -> Option<Vec<Vec<usize>>> {
        let mut parts = vec![Vec::new(); production.parts.len()];
        for &(item, child) in &self.grown[index].children {
            let symbol = self.symbols[child]?;
            let takes = |&at: &usize| {
                let part = &production.parts[at];
                production.written.items[at] == item
                    && (part.repeat.allows_many() || parts[at].is_empty())
                    && self.target.notation.is_same(part.symbol, symbol)
            };
            let part = (0..parts.len())
                .filter(takes)
                .min_by_key(|&at| production.parts[at].repeat.allows_many())?;
            parts[part].push(child);
        }
        let mut filled = production.parts.iter().zip(&parts);
        filled.all(|(part, own)| !part.repeat.is_required() || !own.is_empty()).then_some(parts)
    }

    fn misfit(&self, index: usize, form: usize) -> String {
        let name = |&(_, child): &(usize, usize)| match &self.grown[child].what {
            Made::Symbol(terminal) => &*self.grammar().kinds[terminal.kind].name,
            Made::Branch(forms) => &self.target.notation.forms[forms[0]].left,
        };
        let given: Vec<&str> = self.grown[index].children.iter().take(12).map(name).collect();
        format!(
            "The production {} of {} cannot be made of `{}`.",
            self.target.notation.forms[form].describe(self.target.sources()),
            self.grammar().name,
            if given.is_empty() { "_".to_owned() } else { given.join(" ") }
        )
    }

    /// Makes a relation hold between attributes of two children.
    fn relate(&mut self, places: [(usize, usize); 2], relation: RelationId) {
        let [Some(a), Some(b)] = places.map(|(child, attribute)| self.attributes[child][attribute])
        else {
            return;
        };
        match *self.grammar().meaning(relation) {
            Meaning::Link => {
                let (a, b) = (self.junction(a), self.junction(b));
                if a != b {
                    self.junctions.insert(a, b);
                }
            }
            _ if places[0].0 == places[1].0 => {}
            Meaning::Contains { .. } => self.holders[places[1].0] = Some(a.0),
            Meaning::Inside { .. } => self.holders[places[0].0] = Some(b.0),
            Meaning::Next { side, touching, .. } => {
                let (axis, grows) = side.axis();
                let nodes = if grows { [a.0, b.0] } else { [b.0, a.0] };
                self.neighbours.push(Neighbours { nodes, axis, touching });
            }
            // A path follows from the edges on it.
            Meaning::Path { .. } => {}
            Meaning::Border { .. } | Meaning::Along { .. } => {}
        }
    }

    fn junction(&mut self, mut spot: Spot) -> Spot {
        while let Some(&next) = self.junctions.get(&spot) {
            let far = self.junctions.get(&next).copied().unwrap_or(next);
            self.junctions.insert(spot, far);
            spot = far;
        }
        spot
    }

    fn terminals(&self) -> impl Iterator<Item = (usize, &'a Terminal)> + use<'a> {
        let terminal = |(index, node): (usize, &'a Grown)| match &node.what {
            Made::Symbol(terminal) => Some((index, terminal)),
            Made::Branch(_) => None,
        };
        self.grown.iter().enumerate().filter_map(terminal)
    }

    /// The junction at each port of a node, or at each end of an edge.
    fn points(&mut self, index: usize) -> Vec<Spot> {
        let grammar = self.grammar();
        let points = self.symbols[index].into_iter().flat_map(|it| grammar.symbols[it].points());
        points.map(|attribute| self.junction((index, attribute))).collect()
    }

    /// The symbols, and the number that each node of the tree has among the drawn nodes.
    fn draw(
        &mut self,
        machine: &Machine,
        names: &[String],
        mut ids: Ids,
    ) -> (Vec<Symbol>, Vec<Option<usize>>) {
        let kinds = &self.grammar().kinds;
        let (mut symbols, mut numbers) = (Vec::new(), vec![None; self.grown.len()]);
        // The ports at each junction, as a terminal and the number of its port.
        let mut ports: FxHashMap<Spot, Vec<(usize, usize)>> = FxHashMap::default();
        let (mut junctions, mut counterparts) = (Vec::new(), FxHashMap::default());
        for (index, terminal) in self.terminals().filter(|(_, it)| !kinds[it.kind].role.is_edge()) {
            let mut node = Node::new(&names[index], &kinds[terminal.kind].name);
            node.label.clone_from(&terminal.label.text);
            node.parent = self.holders[index].map(|holder| names[holder].clone());
            numbers[index] = Some(symbols.len());
            symbols.push(Symbol::from(node));
            counterparts.entry(terminal.label.origin).or_insert(index);
            for (port, junction) in self.points(index).into_iter().enumerate() {
                junctions.extend((!ports.contains_key(&junction)).then_some(junction));
                ports.entry(junction).or_default().push((index, port));
            }
        }
        for (slot, note) in machine.diagram.occupied().filter(|(_, it)| it.kind() == "note") {
            let mut node = Node::new(ids.take(Some(slot), "note"), "note");
            note.label().clone_into(&mut node.label);
            symbols.push(node.into());
        }

        let grown = self.grown;
        let kind_of = |index: usize| match &grown[index].what {
            Made::Symbol(terminal) => Some(&kinds[terminal.kind]),
            Made::Branch(_) => None,
        };
        let attached = |(index, port): (usize, usize), is_head: bool| {
            let named = kind_of(index).filter(|kind| kind.port_index(None, is_head) != Some(port));
            End::Attached {
                node: names[index].clone(),
                port: named.map(|kind| kind.ports[port].name.clone()),
            }
        };
        for (index, terminal) in self.terminals().filter(|(_, it)| kinds[it.kind].role.is_edge()) {
            let points = self.points(index);
            let origin = terminal
                .label
                .origin
                .and_then(|slot| Some((slot, machine.diagram.at(slot)?.as_edge()?)));
            // An end that no relation fixes goes where the associated edge's does.
            let [from, to] = [0, 1].map(|end| {
                let port = points.get(end).and_then(|junction| ports.get(junction));
                let inherited =
                    || machine.diagram.targets(origin?.0)[end ^ usize::from(terminal.is_backward)];
                let source = terminal.ends.map(|ends| ends[end]).or_else(inherited);
                let counterpart = || {
                    source.and_then(|_| counterparts.get(&source)).map(|&it| End::at(&names[it]))
                };
                port.map(|ports| attached(ports[0], end == 1))
                    .or_else(counterpart)
                    .unwrap_or(End::Loose(Point::default()))
            });
            let mut edge = Edge::new(&names[index], &kinds[terminal.kind].name, from, to);
            edge.label.clone_from(&terminal.label.text);
            symbols.push(edge.into());
        }
        // Ports that meet are wired to one of them, which takes heads if any does.
        let wire = kinds.iter().find(|kind| kind.role == Role::Wire);
        for (wire, ports) in junctions.iter().filter_map(|junction| wire.zip(ports.get(junction))) {
            let is_in = |&(index, port): &(usize, usize)| {
                kind_of(index).is_some_and(|kind| kind.ports[port].flow == PortFlow::In)
            };
            let hub = ports.iter().copied().find(is_in).unwrap_or(ports[ports.len() - 1]);
            for &port in ports.iter().filter(|&&port| port != hub) {
                let (from, to) = (attached(port, false), attached(hub, true));
                symbols.push(Edge::new(ids.take(None, &wire.name), &wire.name, from, to).into());
            }
        }
        (symbols, numbers)
    }
}

/// Gives the first counterpart of a symbol that symbol's id, and every other an id that the source lacks.
struct Ids<'a> {
    source: &'a Diagram,
    used: FxHashSet<Slot>,
    count: usize,
}

impl<'a> Ids<'a> {
    fn new(source: &'a Diagram) -> Self {
        Self { source, used: FxHashSet::default(), count: 0 }
    }

    fn take(&mut self, origin: Option<Slot>, kind: &str) -> String {
        if let Some(symbol) =
            origin.filter(|&it| self.used.insert(it)).and_then(|it| self.source.at(it))
        {
            return symbol.id().to_owned();
        }
        loop {
            self.count += 1;
            let id = format!("{kind}-{}", self.count);
            if self.source.get(&id).is_none() {
                return id;
            }
        }
    }
}
