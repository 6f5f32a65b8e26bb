//! A world as a diagram.

use fastrand::Rng;

use super::world::World;
use crate::grammar::{Kind, PortFlow, Role};
use crate::workbench::wires::wiring;
use crate::workbench::{boxes, labels};
use crate::{Diagram, Edge, End, Error, Node, Symbol};

impl World<'_> {
    pub(super) fn draw(&self, random: &mut Rng) -> Result<Diagram, Error> {
        let (edges, nodes): (Vec<usize>, Vec<usize>) =
            (0..self.drawn.len()).partition(|&it| self.is_edge(it));
        let edges = self.in_order(edges);
        let number = |drawn: usize| nodes.partition_point(|&it| it < drawn);
        let id = |drawn: usize| format!("n{}", number(drawn) + 1);
        let end = |port: usize, is_head: bool| {
            let (owner, number) = (self.spots[port].owner, self.port_number(port));
            let kind = self.kind(owner);
            let is_usual = kind.port_index(None, is_head) == Some(number);
            End::Attached {
                node: id(owner),
                port: (!is_usual).then(|| kind.ports[number].name.clone()),
            }
        };
        let mut label = |drawn: usize| {
            let symbol = self.drawn[drawn].symbol;
            let alike = self.drawn[..drawn].iter().filter(|it| it.symbol == symbol).count();
            let usual = labels::usual(self.kind(drawn), alike, number(drawn));
            labels::fitting(&self.grammar.text, usual, &self.drawn[drawn].labels, random)
        };

        let mut drawn_nodes = Vec::new();
        for &node in &nodes {
            let (label, parent) = (label(node), self.drawn[node].parent.map(id));
            drawn_nodes.push(Node { label, parent, ..Node::new(id(node), &self.kind(node).name) });
        }
        let mut links: Vec<(&Kind, String, [usize; 2])> = Vec::new();
        for &edge in &edges {
            let port =
                |(spot, unsuited)| self.ports_at(spot).min_by_key(|&it| self.flow(it) == unsuited);
            let ports = self.points(edge).zip([PortFlow::In, PortFlow::Out]).filter_map(port);
            let ports: Option<[usize; 2]> = ports.collect::<Vec<_>>().try_into().ok();
            links.extend(ports.map(|ports| (self.kind(edge), label(edge), ports)));
        }
        if let Some(wire) = self.grammar.kinds.iter().find(|kind| kind.role == Role::Wire) {
            links.extend(self.wires().into_iter().map(|ports| (wire, String::new(), ports)));
        }
        if self.grammar.relations.iter().any(boxes::is_positional) {
            let kinds: Vec<&Kind> = nodes.iter().map(|&node| self.kind(node)).collect();
            let beside: Vec<_> = self.beside.iter().map(|it| it.renumbered(number)).collect();
            let owners = |ports: [usize; 2]| ports.map(|port| number(self.spots[port].owner));
            let mut linked: Vec<[usize; 2]> = links.iter().map(|link| owners(link.2)).collect();
            // Lifelines stand side by side.
            linked.retain(|pair| kinds[pair[1]].ends.is_none());
            boxes::arrange(&mut drawn_nodes, &kinds, &beside, &linked);
            let hosts: Vec<_> =
                nodes.iter().map(|&node| self.drawn[node].host.map(number)).collect();
            boxes::mount(&mut drawn_nodes, &hosts);
        }
        let waypoints = |number: usize, ports: [usize; 2]| {
            let ends = ports.map(|port| self.spots[port].owner);
            let ends = ends.map(|node| {
                (&drawn_nodes[nodes.partition_point(|&it| it < node)], self.kind(node))
            });
            boxes::level(ends, number as f64 / (edges.len() + 1) as f64)
        };
        let drawn_edges =
            links.into_iter().zip(1..).map(|((kind, label, [tail, head]), number)| {
                let edge =
                    Edge::new(format!("e{number}"), &kind.name, end(tail, false), end(head, true));
                Symbol::Edge(Edge { label, waypoints: waypoints(number, [tail, head]), ..edge })
            });
        let symbols = drawn_nodes.iter().cloned().map(Symbol::Node).chain(drawn_edges);
        Diagram::from_symbols(&self.grammar.name, symbols)
    }

    /// The edges, each followed at once by those that must come next along a line. Free ones are last.
    pub(super) fn in_order(&self, mut edges: Vec<usize>) -> Vec<usize> {
        for done in 0..edges.len() {
            let (placed, rest) = edges.split_at(done);
            let is_led = |edge: usize, by: &[usize]| {
                self.along.iter().any(|[a, b]| b.0 == edge && by.contains(&a.0))
            };
            let is_free = |edge: usize| self.along.iter().all(|pair| pair[0].0 != edge);
            let next = (0..rest.len()).min_by_key(|&at| {
                (is_led(rest[at], rest), !is_led(rest[at], placed), is_free(rest[at]))
            });
            edges[done..=done + next.unwrap_or(0)].rotate_right(1);
        }
        edges
    }

    fn kind(&self, drawn: usize) -> &Kind {
        self.grammar.kind_of(self.drawn[drawn].symbol).expect("only drawn terminals are drawn")
    }

    /// Wires that join the ports at each junction, from those that lead out to those that lead in.
    pub(super) fn wires(&self) -> Vec<[usize; 2]> {
        let junctions = (0..self.spots.len()).filter(|&spot| self.spots[spot].junction == spot);
        let net =
            |spot| self.ports_at(spot).map(|port| (port, self.flow(port))).collect::<Vec<_>>();
        junctions.flat_map(|spot| wiring(&net(spot))).collect()
    }
}
