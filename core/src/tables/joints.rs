//! JSETs and IJSETs (Editors 2005, 4.2.1), and from them which drawn symbols can be related.

use std::collections::BTreeSet;

use super::build::{Dotted, Row, StateId, Table};
use crate::grammar::{
    Grammar, Meaning, Place, ProductionId, RelationId, SymbolClass, SymbolId, Test,
};

/// An attribute of a grammar symbol.
pub(crate) type Port = (SymbolId, usize);

/// One member of a JSET.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Joint {
    /// A link: the relation holds from the first place to the second.
    Link(Place, RelationId, Place),
    /// A link to a symbol outside the production, by a remote reference.
    Remote(Place, RelationId, Port),
    /// A tie-point: an attribute of the left-hand or a reinserted symbol comes from the place.
    Tie(Port, Place),
}

/// The links and tie-points of a production.
pub(super) fn jset(grammar: &Grammar, id: ProductionId) -> Vec<Joint> {
    let Some(production) = grammar.productions.get(id) else { return Vec::new() };
    let held = production.relations().filter(|(_, constraint, _)| !constraint.negated);
    let mut joints: Vec<Joint> = held.map(|(a, c, b)| Joint::Link(a, c.relation, b)).collect();
    for condition in &production.conditions {
        match &condition.test {
            Test::Remote { place, relation, targets, count } if count.max != Some(0) => {
                joints.extend(targets.iter().map(|&port| Joint::Remote(*place, *relation, port)));
            }
            Test::Related { left, relation, right, negated: false } => {
                joints.push(Joint::Link(*left, *relation, *right));
            }
            _ => {}
        }
    }
    for (symbol, attribute, value) in production.outputs() {
        joints.extend(value.union.iter().map(|&place| Joint::Tie((symbol, attribute), place)));
    }
    joints
}

/// The union of the IJSETs of a state's items, the closure's included. Each joint comes with
/// its item: the places before the dot are the marked ones.
pub(crate) fn ijset(grammar: &Grammar, table: &Table, state: StateId) -> BTreeSet<(Dotted, Joint)> {
    let state = &table.states[state];
    let mut items = BTreeSet::from_iter(state.kernel.iter().copied());
    for row in &state.rows {
        let Row::Scan(scan) = row else { continue };
        let moved = scan.actions.iter().flat_map(|a| &table.states[a.target.state()].kernel);
        items.extend(moved.map(|item| Dotted { dot: item.dot - 1, ..*item }));
    }
    let with_joints =
        |item: Dotted| jset(grammar, item.production).into_iter().map(move |joint| (item, joint));
    BTreeSet::from_iter(items.into_iter().flat_map(with_joints))
}

/// What the IJSETs allow between drawn symbols.
#[derive(Debug)]
pub(crate) struct Joints {
    /// For each attribute, those that can be synthesized from it: the contexts in which a parser
    /// may meet it.
    contexts: Vec<Vec<BTreeSet<Port>>>,
    is_terminal: Vec<bool>,
    /// `(a, R, b)` for each link of each IJSET, and its inverse.
    links: BTreeSet<(Port, RelationId, Port)>,
    linkable: BTreeSet<(Port, Port)>,
    /// Points that may share a junction have the same number.
    families: Vec<Vec<usize>>,
}

impl Joints {
    pub(super) fn new(grammar: &Grammar, table: &Table) -> Self {
        let mut links = BTreeSet::new();
        let mut ties = BTreeSet::new();
        let mut seen = vec![false; table.augmented + 1];
        for state in 0..table.reachable {
            // Every production is first met in a kernel, so most states add nothing.
            if table.states[state].kernel.iter().all(|item| seen[item.production]) {
                continue;
            }
            table.states[state].kernel.iter().for_each(|item| seen[item.production] = true);
            for (item, joint) in ijset(grammar, table, state) {
                let at = |place| grammar.productions[item.production].attribute_at(place);
                let (a, relation, b) = match joint {
                    Joint::Link(a, relation, b) => (at(a), relation, at(b)),
                    Joint::Remote(a, relation, b) => (at(a), relation, b),
                    Joint::Tie(outer, inner) => {
                        ties.insert((at(inner), outer));
                        continue;
                    }
                };
                links.extend([(a, relation, b), (b, grammar.relations[relation].inverse, a)]);
            }
        }
        let families = families(grammar, &links, &ties);
        let contexts = per_attribute(grammar, |port| reachable(port, &ties));
        let is_terminal =
            grammar.symbols.iter().map(|it| it.class != SymbolClass::NonTerminal).collect();
        let mut joints = Self { contexts, is_terminal, links, linkable: BTreeSet::new(), families };
        for port in grammar.drawn_points() {
            for relation in
                (0..grammar.relations.len()).filter(|&id| *grammar.meaning(id) == Meaning::Link)
            {
                let related = joints.related(port, relation);
                joints.linkable.extend(related.into_iter().map(|other| (port, other)));
            }
        }
        joints.link_open_ports(grammar);
        joints
    }

    /// An open point that no production links is there to be put on another open one.
    fn link_open_ports(&mut self, grammar: &Grammar) {
        let open = BTreeSet::from_iter(open_ports(grammar));
        let ports: Vec<Port> = grammar
            .drawn_points()
            .filter(|it| !self.contexts[it.0][it.1].is_disjoint(&open))
            .collect();
        let linked = BTreeSet::from_iter(self.linkable.iter().map(|pair| pair.0));
        for &free in ports.iter().filter(|port| !linked.contains(port)) {
            self.linkable.extend(ports.iter().flat_map(|&other| [(free, other), (other, free)]));
        }
    }

    /// The attributes of terminals that `port R other` can hold for. In the paper's terms,
    /// the unmarked ends of the links whose marked end is one of the port's contexts.
    pub(crate) fn related(&self, port: Port, relation: RelationId) -> Vec<Port> {
        let contexts = &self.contexts[port.0][port.1];
        let partners = BTreeSet::from_iter(
            (self.links.iter())
                .filter(|(a, by, _)| *by == relation && contexts.contains(a))
                .map(|link| link.2),
        );
        let terminals = self.contexts.iter().enumerate().filter(|pair| self.is_terminal[pair.0]);
        let ports = terminals.flat_map(|(symbol, attributes)| {
            attributes.iter().enumerate().map(move |(attribute, set)| ((symbol, attribute), set))
        });
        ports.filter(|(_, contexts)| !contexts.is_disjoint(&partners)).map(|pair| pair.0).collect()
    }

    /// Whether a link can be walked between these points of two terminals.
    pub(crate) fn can_link(&self, a: Port, b: Port) -> bool {
        self.linkable.contains(&(a, b))
    }

    /// Whether `outer` can be synthesized from this attribute.
    pub(crate) fn feeds(&self, port: Port, outer: Port) -> bool {
        self.contexts[port.0][port.1].contains(&outer)
    }

    /// False only if no sentence has these two points at one junction.
    pub(crate) fn may_meet(&self, a: Port, b: Port) -> bool {
        self.families[a.0][a.1] == self.families[b.0][b.1]
    }
}

fn open_ports(grammar: &Grammar) -> impl Iterator<Item = Port> {
    grammar.productions.iter().flat_map(|it| it.open.iter().map(|&place| it.attribute_at(place)))
}

fn per_attribute<T>(grammar: &Grammar, mut value: impl FnMut(Port) -> T) -> Vec<Vec<T>> {
    let symbols = grammar.symbols.iter().enumerate();
    symbols.map(|(id, s)| (0..s.attributes.len()).map(|a| value((id, a))).collect()).collect()
}

fn reachable(from: Port, steps: &BTreeSet<(Port, Port)>) -> BTreeSet<Port> {
    let mut found = BTreeSet::from([from]);
    let mut pending = vec![from];
    while let Some(port) = pending.pop() {
        let next = steps.range((port, (0, 0))..=(port, (usize::MAX, 0))).map(|step| step.1);
        pending.extend(next.filter(|&next| found.insert(next)));
    }
    found
}

fn families(
    grammar: &Grammar,
    links: &BTreeSet<(Port, RelationId, Port)>,
    ties: &BTreeSet<(Port, Port)>,
) -> Vec<Vec<usize>> {
    let linked = links.iter().filter(|link| *grammar.meaning(link.1) == Meaning::Link);
    // An open point puts up with any other open point.
    let open: Vec<Port> = open_ports(grammar).collect();
    let pairs = (linked.map(|link| (link.0, link.2)))
        .chain(ties.iter().copied())
        .chain(open.windows(2).map(|pair| (pair[0], pair[1])));
    let steps = BTreeSet::from_iter(pairs.flat_map(|(a, b)| [(a, b), (b, a)]));

    let mut families = per_attribute(grammar, |_| 0);
    let mut count = 0;
    for symbol in 0..families.len() {
        for attribute in 0..families[symbol].len() {
            if families[symbol][attribute] == 0 {
                count += 1;
                for (symbol, attribute) in reachable((symbol, attribute), &steps) {
                    families[symbol][attribute] = count;
                }
            }
        }
    }
    families
}
