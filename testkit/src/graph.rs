//! A diagram as a plain graph, without its notes and frames.

use diagrammar_core::{Diagram, Node};
use rustc_hash::FxHashMap;

pub(crate) struct Graph<'a> {
    pub(crate) nodes: Vec<&'a Node>,
    /// Kind, tail and head.
    pub(crate) edges: Vec<(&'a str, usize, usize)>,
    pub(crate) parents: Vec<Option<usize>>,
    pub(crate) heads: Vec<Vec<usize>>,
    pub(crate) tails: Vec<Vec<usize>>,
}

impl<'a> Graph<'a> {
    /// `None` for what no language accepts: no node at all, or an end that is not on a node.
    pub(crate) fn new(diagram: &'a Diagram, frame: Option<&str>) -> Option<Self> {
        let counts = |node: &&Node| node.kind != "note" && Some(&*node.kind) != frame;
        let nodes: Vec<&Node> = diagram.nodes().filter(counts).collect();
        let index: FxHashMap<&str, usize> = nodes.iter().map(|node| &*node.id).zip(0..).collect();
        let (mut heads, mut tails) = (vec![Vec::new(); nodes.len()], vec![Vec::new(); nodes.len()]);
        let mut edges = Vec::new();
        for edge in diagram.edges() {
            let (tail, head) = (*index.get(edge.from.node()?)?, *index.get(edge.to.node()?)?);
            edges.push((&*edge.kind, tail, head));
            heads[tail].push(head);
            tails[head].push(tail);
        }
        let parents =
            nodes.iter().map(|node| index.get(node.parent.as_deref()?).copied()).collect();
        (!nodes.is_empty()).then_some(Self { nodes, edges, parents, heads, tails })
    }

    pub(crate) fn all(&self) -> std::ops::Range<usize> {
        0..self.nodes.len()
    }

    pub(crate) fn kind(&self, node: usize) -> &'a str {
        &self.nodes[node].kind
    }

    /// The node that passes the test, if exactly one does.
    pub(crate) fn only(&self, test: impl Fn(usize) -> bool) -> Option<usize> {
        let mut passing = self.all().filter(|&node| test(node));
        passing.next().filter(|_| passing.next().is_none())
    }

    /// Whether following `next` from a node leads to all the others.
    pub(crate) fn spans(&self, from: usize, next: &[&[Vec<usize>]]) -> bool {
        let (mut seen, mut pending) = (vec![false; self.nodes.len()], vec![from]);
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut seen[node], true) {
                pending.extend(next.iter().flat_map(|lists| &lists[node]));
            }
        }
        seen.into_iter().all(|seen| seen)
    }

    pub(crate) fn is_connected(&self) -> bool {
        self.spans(0, &[&self.heads, &self.tails])
    }
}
