//! Which repairs are worth trying for a fault.

use super::addition::{Addition, Join, port_choices};
use super::repair::Repair;
use super::workspace::Workspace;
use crate::diagram::Slot;
use crate::grammar::{Meaning, Side, Test};
use crate::parser::{Cause, Fault, Outcome};

/// How many of a fault's nodes, and of their edges, are edited.
const FOCUS_NODES: usize = 3;
const FOCUS_EDGES: usize = 8;
/// A larger part is too much to offer to delete.
const DELETABLE: usize = 60;

/// The symbols that repairs may change, and the nodes that they may lead to.
pub(super) struct Site<'a> {
    workspace: &'a Workspace,
    fault: &'a Fault,
    nodes: Vec<Slot>,
    edges: Vec<Slot>,
    /// The edges in other faults, which may have been meant for a node of this one.
    strays: Vec<Slot>,
    targets: &'a [Slot],
}

impl<'a> Site<'a> {
    pub(super) fn new(
        workspace: &'a Workspace,
        outcome: &Outcome,
        fault: &'a Fault,
        targets: &'a [Slot],
    ) -> Self {
        let input = workspace.parser.input();
        let (mut edges, mut nodes): (Vec<Slot>, Vec<Slot>) =
            fault.symbols.iter().partition(|&&slot| input.is_edge(slot));
        if fault.symbols.is_empty() {
            nodes.extend(targets);
            edges.extend(
                targets
                    .iter()
                    .take(FOCUS_NODES)
                    .flat_map(|&node| input.ends_at(node))
                    .map(|end| end.0),
            );
        } else {
            nodes.truncate(FOCUS_NODES);
        }
        let own = nodes
            .first()
            .filter(|_| !fault.symbols.is_empty())
            .map(|&node| workspace.diagram.referrers(node));
        let ends =
            edges.first().into_iter().flat_map(|&edge| workspace.diagram.targets(edge)).flatten();
        let (ends, own): (Vec<Slot>, Vec<Slot>) =
            (ends.collect(), own.unwrap_or_default().to_vec());
        extend_unique(&mut nodes, ends.into_iter().filter(|&slot| input.counts(slot)));
        extend_unique(
            &mut edges,
            own.into_iter().rev().filter(|&slot| input.is_edge(slot)).take(FOCUS_EDGES),
        );
        edges.truncate(FOCUS_EDGES);
        let is_held = |slot: &Slot| {
            input.container(*slot).is_some_and(|holder| Some(holder) == fault.subject())
        };
        extend_unique(
            &mut nodes,
            outcome.faults.iter().filter_map(Fault::subject).filter(is_held).take(FOCUS_NODES),
        );
        let others = outcome.faults.iter().flat_map(|other| &other.symbols).copied();
        let strays = others
            .filter(|&slot| input.is_edge(slot) && !edges.contains(&slot))
            .take(3 * FOCUS_EDGES)
            .collect();
        Self { workspace, fault, nodes, edges, strays, targets }
    }

    /// The repairs for the common slips, a list for each.
    pub(super) fn common(&self) -> [Vec<Repair>; 7] {
        [
            self.completions(),
            self.workspace.fittings(&self.nodes, self.targets),
            self.fillings(),
            self.reversals(),
            [self.connections(), self.bridges()].concat(),
            self.kind_changes(),
            self.additions(),
        ]
    }

    /// The other repairs that delete nothing.
    pub(super) fn rare(&self) -> [Vec<Repair>; 3] {
        [self.moves(), self.retargetings(), self.splices()]
    }

    /// The few repairs that undo the commonest slips, for mending a fault on the edit path.
    pub(super) fn for_mending(&self) -> Vec<Repair> {
        if !self.fault.unfinished {
            let lacks = |repair: &Repair| matches!(*repair, Repair::Attach { node, .. } if self.workspace.parser.shortfall_of(node) > 0);
            let handovers = self.retargetings().into_iter().filter(lacks).collect();
            return [self.reversals(), handovers, self.kind_changes(), self.deletions()].concat();
        }
        let mut repairs = self.additive(self.fault.cause);
        repairs.retain(|repair| !matches!(repair, Repair::Add(_)) || self.fault.symbols.is_empty());
        repairs.extend(self.kind_changes());
        repairs.extend(self.deletions().into_iter().filter(|_| self.edges.is_empty()));
        repairs
    }

    /// The repairs that only draw on, for one of a fault's causes.
    pub(super) fn additive(&self, cause: Cause) -> Vec<Repair> {
        let mut repairs = match cause {
            Cause::Loose(_) => self.completions(),
            Cause::Missing(bound) => {
                let bound = &self.workspace.language.tables().bounds[bound];
                let supplies = |addition: &Addition| {
                    self.workspace
                        .symbol_of(addition.kind)
                        .is_some_and(|symbol| bound.occurrences_of(symbol) != 0)
                };
                return self
                    .workspace
                    .free_additions()
                    .into_iter()
                    .filter(supplies)
                    .map(Repair::Add)
                    .collect();
            }
            _ if self.asks_for_label(cause) => return self.completions(),
            _ => [self.adoptions(true), self.connections()].concat(),
        };
        repairs.extend(self.additions());
        // A condition that counts one end of an edge is not helped by the other.
        let Some(wanted) = self.wanted_end(cause) else { return repairs };
        repairs.retain(|repair| match *repair {
            Repair::Attach { end, .. } => end == wanted,
            Repair::Connect { ends, .. } => Some(ends[wanted].0) == self.fault.subject(),
            Repair::Add(Addition { join: Join::Edge { anchor, end, .. }, .. }) => {
                end != wanted && Some(anchor) == self.fault.subject()
            }
            _ => false,
        });
        repairs
    }

    fn test(&self, cause: Cause) -> Option<&Test> {
        let Cause::Unmet(production, index) = cause else { return None };
        Some(&self.workspace.language.grammar().productions[production].conditions[index].test)
    }

    fn asks_for_label(&self, cause: Cause) -> bool {
        matches!(self.test(cause), Some(Test::Label { negated: false, .. }))
    }

    fn wanted_end(&self, cause: Cause) -> Option<usize> {
        let grammar = self.workspace.language.grammar();
        let Test::Remote { targets, .. } = self.test(cause)? else { return None };
        grammar.shared_end(targets)
    }

    fn attachments(&self, edge: Slot, end: usize) -> impl Iterator<Item = Repair> {
        let current = self.workspace.diagram.targets(edge)[end];
        self.targets.iter().flat_map(move |&node| {
            let ports =
                self.workspace.kind(node).map(|kind| port_choices(kind, end)).unwrap_or_default();
            let ports =
                ports.into_iter().filter(move |port| port.is_some() || current != Some(node));
            ports.map(move |port| Repair::Attach { edge, end, node, port })
        })
    }

    /// Attaching a loose end, and giving a label.
    fn completions(&self) -> Vec<Repair> {
        let mut causes = std::iter::once(&self.fault.cause).chain(&self.fault.hidden);
        let label =
            self.fault.subject().filter(|_| causes.any(|&cause| self.asks_for_label(cause)));
        let mut repairs = Vec::from_iter(label.map(Repair::Label));
        for &edge in &self.edges {
            let loose = (0..2).filter(|&end| self.workspace.diagram.targets(edge)[end].is_none());
            repairs.extend(loose.flat_map(|end| self.attachments(edge, end)));
        }
        repairs.extend(self.adoptions(true));
        repairs
    }

    /// Putting the loose or the attached ends of stray edges on a node that lacks a link.
    fn adoptions(&self, loose: bool) -> Vec<Repair> {
        let (workspace, mut repairs) = (self.workspace, Vec::new());
        let lacking = self
            .fault
            .subject()
            .filter(|&slot| self.fault.unfinished && workspace.node(slot).is_some());
        for (node, &edge) in
            lacking.into_iter().flat_map(|node| self.strays.iter().map(move |edge| (node, edge)))
        {
            for end in (0..2).filter(|&end| workspace.diagram.targets(edge)[end].is_none() == loose)
            {
                let ports =
                    workspace.kind(node).into_iter().flat_map(|kind| port_choices(kind, end));
                repairs.extend(ports.map(|port| Repair::Attach { edge, end, node, port }));
            }
        }
        repairs
    }

    fn fillings(&self) -> Vec<Repair> {
        let near = [&self.nodes[..], &self.fault.symbols, self.targets].concat();
        self.workspace.gaps(&near).into_iter().map(Repair::Add).collect()
    }

    fn reversals(&self) -> Vec<Repair> {
        let is_directed = |edge: &Slot| self.workspace.kind(*edge).is_some_and(|it| !it.undirected);
        self.edges.iter().copied().filter(is_directed).map(Repair::Reverse).collect()
    }

    fn connections(&self) -> Vec<Repair> {
        let wants_link = self.fault.unfinished || matches!(self.fault.cause, Cause::Tangled(_));
        if !wants_link || self.fault.subject().is_none_or(|it| self.workspace.edge(it).is_some()) {
            return Vec::new();
        }
        let is_local =
            matches!(self.fault.cause, Cause::Unmet(..) | Cause::Bare(_) | Cause::Surplus(_));
        let nodes = &self.nodes[..if is_local { 1 } else { self.nodes.len() }];
        nodes.iter().flat_map(|&node| self.connections_at(node)).collect()
    }

    /// A part that is cut off may have been joined at any node where its edges begin or stop.
    fn bridges(&self) -> Vec<Repair> {
        if self.fault.cause != Cause::Apart {
            return Vec::new();
        }
        let (workspace, part) = (self.workspace, self.part());
        let is_open = |&&node: &&Slot| {
            workspace.node(node).is_some()
                && !self.nodes.contains(&node)
                && (0..2).any(|end| workspace.links(node, end).next().is_none())
        };
        let open = part.iter().filter(is_open).take(FOCUS_NODES);
        open.flat_map(|&node| self.connections_at(node)).collect()
    }

    fn connections_at(&self, node: Slot) -> Vec<Repair> {
        let (workspace, mut repairs) = (self.workspace, Vec::new());
        let others = self.targets.iter().filter(|&&target| target != node);
        let pairs = others.flat_map(|&target| [[target, node], [node, target]]);
        for pair in pairs.chain([[node; 2]]) {
            let kinds = pair.map(|slot| workspace.parser.input().kind(slot));
            let [Some(tail), Some(head)] = kinds else { continue };

            for from in port_choices(&workspace.language.kinds()[tail], 0) {
                for to in port_choices(&workspace.language.kinds()[head], 1) {
                    let joins = |&kind: &usize| {
                        workspace.can_join(kind, [(tail, from), (head, to)])
                            && !(pair[0] > pair[1] && workspace.is_symmetric(kind, [from, to]))
                    };
                    let ends = [(pair[0], from), (pair[1], to)];
                    repairs.extend(
                        workspace
                            .kinds(true)
                            .filter(joins)
                            .map(|kind| Repair::Connect { kind, ends }),
                    );
                }
            }
        }
        repairs
    }

    fn kind_changes(&self) -> Vec<Repair> {
        let input = self.workspace.parser.input();
        let container = self
            .fault
            .subject()
            .and_then(|slot| input.container(slot))
            .filter(|s| !self.nodes.contains(s));
        let slots = self.edges.iter().take(1).chain(&self.nodes).chain(&container);
        let changes = slots.flat_map(|&slot| {
            let others = self
                .workspace
                .kinds(input.is_edge(slot))
                .filter(move |&kind| Some(kind) != input.kind(slot));
            others.map(move |kind| Repair::ChangeKind(slot, kind))
        });
        changes.collect()
    }

    fn moves(&self) -> Vec<Repair> {
        let (workspace, mut repairs) = (self.workspace, Vec::new());
        let input = workspace.parser.input();
        for &node in self.nodes.iter().filter(|_| workspace.language.tables().scanning.nests) {
            let holders = self
                .targets
                .iter()
                .copied()
                .filter(|&slot| workspace.kind(slot).is_some_and(|k| k.role.holds_nodes()));
            let mut places: Vec<Option<Slot>> =
                input.ancestors(node).skip(1).take(2).map(Some).chain([None]).collect();
            let takes = if self.fault.symbols.is_empty() { 0 } else { usize::MAX };
            extend_unique(&mut places, holders.filter(|&slot| slot != node).map(Some).take(takes));
            places.retain(|&place| place != input.container(node));
            repairs.extend(places.into_iter().map(|place| Repair::Move(node, place)));
        }
        let grammar = workspace.language.grammar();
        let sides = grammar.relations.iter().filter_map(|relation| match relation.meaning {
            Meaning::Next { side, .. } => Some(side),
            _ => None,
        });
        if let Some(node) = self
            .fault
            .subject()
            .filter(|_| matches!(self.fault.cause, Cause::Apart | Cause::Tangled(_)))
        {
            let container = input.container(node);
            repairs.extend(
                sides
                    .clone()
                    .filter(|side| side.axis().1)
                    .map(|side| Repair::CloseUp { container, side }),
            );
        }
        for &node in self.nodes.iter().filter(|_| !self.fault.symbols.is_empty()) {
            for side in sides.clone() {
                let boxes = self.touching(node, side);
                let others = self
                    .targets
                    .iter()
                    .filter(|&&anchor| !boxes.contains(&anchor) && !input.is_touched(anchor, side))
                    .take(16);
                repairs.extend(others.map(|&anchor| Repair::Snap {
                    boxes: boxes.clone(),
                    anchor,
                    side,
                }));
            }
        }
        repairs
    }

    /// The boxes that position joins to this one. The first is the one that would come to rest
    /// against another if they were all put on that `side` of it.
    fn touching(&self, node: Slot, side: Side) -> Vec<Slot> {
        let mut boxes = self.workspace.parser.input().run_of(node, &mut Default::default());
        let (axis, grows) = side.axis();
        let key = |slot: &Slot| {
            self.workspace
                .rect(*slot)
                .map_or(0.0, |r| if grows { r.low[axis] } else { -r.high[axis] })
        };
        boxes.sort_by(|a, b| key(a).total_cmp(&key(b)));
        boxes
    }

    fn retargetings(&self) -> Vec<Repair> {
        let ends =
            [1, 0].into_iter().flat_map(|end| self.edges.iter().map(move |&edge| (edge, end)));
        let attached =
            ends.filter(|&(edge, end)| self.workspace.diagram.targets(edge)[end].is_some());
        let mut repairs = self.adoptions(false);
        repairs.extend(attached.flat_map(|(edge, end)| self.attachments(edge, end)));
        // A node that lacks a link may take one that went astray.
        let input = self.workspace.parser.input();
        if let Some(node) =
            self.fault.subject().filter(|&slot| self.fault.unfinished && !input.is_edge(slot))
        {
            let ends = self
                .targets
                .iter()
                .filter(|&&target| target != node)
                .flat_map(|&t| input.ends_at(t).iter().take(4));
            repairs.extend(ends.map(|&(edge, end)| Repair::Attach {
                edge,
                end: end.into(),
                node,
                port: None,
            }));
        }
        repairs
    }

    fn additions(&self) -> Vec<Repair> {
        let anchors = match self.fault.subject() {
            None => &self.nodes[..self.nodes.len().min(FOCUS_EDGES)],
            Some(_) if self.fault.unfinished => &self.fault.symbols[..1],
            Some(_) => &[],
        };
        let free =
            self.workspace.free_additions().into_iter().filter(|_| self.fault.symbols.is_empty());
        let mut joined: Vec<Addition> =
            anchors.iter().flat_map(|&anchor| self.workspace.additions_at(anchor)).collect();
        // What opens a sentence is more likely to lead to the rest than to follow it.
        joined.sort_by_key(|addition| {
            self.fault.symbols.is_empty()
                && self.workspace.opens_sentence(addition.kind)
                && matches!(addition.join, Join::Edge { end: 1, .. })
        });
        joined.into_iter().chain(free).map(Repair::Add).collect()
    }

    fn splices(&self) -> Vec<Repair> {
        let (workspace, input) = (self.workspace, self.workspace.parser.input());
        let fresh = self.edges.iter().take(2).flat_map(|&edge| {
            workspace.kinds(false).map(move |kind| Repair::Splice { edge, node: Err(kind) })
        });
        let stray = self
            .fault
            .subject()
            .filter(|&slot| !input.is_edge(slot) && input.ends_at(slot).is_empty());
        let nearby = self
            .targets
            .iter()
            .take(FOCUS_EDGES)
            .flat_map(|&target| input.ends_at(target).iter().take(2));
        let mut edges = Vec::new();
        extend_unique(&mut edges, nearby.map(|end| end.0));
        let existing =
            edges.into_iter().filter_map(|edge| Some(Repair::Splice { edge, node: Ok(stray?) }));
        existing.chain(fresh).collect()
    }

    pub(super) fn deletions(&self) -> Vec<Repair> {
        let (diagram, input) = (&self.workspace.diagram, self.workspace.parser.input());
        let mut repairs: Vec<Repair> =
            self.edges.iter().map(|&edge| Repair::Delete(vec![edge])).collect();
        if self.fault.symbols.is_empty() {
            return repairs;
        }
        for &node in &self.nodes {
            let onward = input.ends_at(node).iter().filter(|end| end.1 == 0).map(|end| end.0);
            let onward =
                onward.filter(|&edge| diagram.targets(edge)[1].is_some_and(|next| next != node));
            let is_led_to = input.ends_at(node).iter().any(|end| end.1 == 1);
            repairs.extend(
                onward.take(2).filter(|_| is_led_to).map(|via| Repair::Bypass { node, via }),
            );
            repairs.push(Repair::Delete(vec![node]));
        }
        let part = self.part();
        repairs.extend((2..=DELETABLE).contains(&part.len()).then_some(Repair::Delete(part)));
        repairs
    }

    /// The subject and what goes with it, or a little more of that than may be deleted.
    fn part(&self) -> Vec<Slot> {
        let input = self.workspace.parser.input();
        let mut part = Vec::from_iter(self.fault.subject());
        let mut next = 0;
        while let Some(&slot) = part.get(next).filter(|_| part.len() <= DELETABLE) {
            next += 1;
            match self.fault.cause {
                Cause::Apart => {
                    input.each_neighbour(slot, true, |other| extend_unique(&mut part, [other]))
                }
                _ => extend_unique(&mut part, input.children(slot).iter().copied().take(DELETABLE)),
            }
        }
        part
    }
}

/// For short lists only.
pub(super) fn extend_unique<T: PartialEq>(list: &mut Vec<T>, more: impl IntoIterator<Item = T>) {
    for item in more {
        if !list.contains(&item) {
            list.push(item);
        }
    }
}
