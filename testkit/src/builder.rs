//! What the generators share: numbering, labels, positions, frames and the choice of an anchor.

use diagrammar_core::{Diagram, Edge, End, Node, Point, Symbol};

use crate::{Form, Oracle, Rng};

/// Containers nest this deep, which leaves room below the limit for a fault.
pub(crate) const DEPTH: usize = 150;

pub(crate) struct Builder {
    pub(crate) form: Form,
    pub(crate) size: usize,
    pub(crate) random: Rng,
    pub(crate) nodes: Vec<Node>,
    edges: Vec<Edge>,
    oracle: Oracle,
    /// The frames around the nodes, outermost first. They count for nothing.
    frames: usize,
}

impl Builder {
    pub(crate) fn new(oracle: &Oracle, form: Form, size: usize, seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let frames = match form {
            _ if oracle.frame.is_none() => 0,
            Form::Nest => (size / 8).min(DEPTH),
            Form::Random => random.usize(..3),
            _ => 0,
        };
        Self { form, size, random, nodes: Vec::new(), edges: Vec::new(), oracle: *oracle, frames }
    }

    pub(crate) fn has_room(&self) -> bool {
        self.nodes.len() + self.edges.len() < self.size
    }

    pub(crate) fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.random.usize(..items.len())]
    }

    /// True once in so many times.
    pub(crate) fn chance(&mut self, times: usize) -> bool {
        self.random.usize(..times) == 0
    }

    /// Which of `count` earlier things a new one attaches to.
    pub(crate) fn anchor(&mut self, count: usize) -> usize {
        match self.form {
            Form::Chain | Form::Nest => count - 1,
            Form::Star => 0,
            Form::Random | Form::Dense => self.random.usize(..count),
        }
    }

    /// Whether the next thing to draw is an edge between nodes that are there already.
    pub(crate) fn wants_extra_edge(&mut self) -> bool {
        match self.form {
            Form::Dense => self.edges.len() + 10 < self.nodes.len() * 10,
            Form::Random => self.chance(4),
            _ => false,
        }
    }

    pub(crate) fn any_node(&mut self) -> usize {
        self.random.usize(..self.nodes.len())
    }

    pub(crate) fn kind(&self, node: usize) -> &str {
        &self.nodes[node].kind
    }

    pub(crate) fn node(&mut self, kind: &str) -> usize {
        self.node_in(kind, None)
    }

    pub(crate) fn node_in(&mut self, kind: &str, parent: Option<usize>) -> usize {
        let index = self.nodes.len();
        let mut node = Node::new(format!("n{index}"), kind);
        node.label = format!("N{index}");
        node.parent = parent.map(|parent| format!("n{parent}"));
        let columns = (self.size / 2).isqrt().max(1);
        node.position =
            Some(Point { x: (index % columns * 200) as f64, y: (index / columns * 140) as f64 });
        self.nodes.push(node);
        index
    }

    pub(crate) fn edge(&mut self, kind: &str, tail: usize, head: usize) {
        self.labelled_edge(kind, tail, head, "");
    }

    pub(crate) fn labelled_edge(&mut self, kind: &str, tail: usize, head: usize, label: &str) {
        let [tail, head] = [tail, head].map(|node| End::at(format!("n{node}")));
        let mut edge = Edge::new(format!("e{}", self.edges.len()), kind, tail, head);
        edge.label = label.to_owned();
        self.edges.push(edge);
    }

    /// An edge that runs either way, except in a chain.
    pub(crate) fn join(&mut self, kind: &str, old: usize, new: usize) {
        if self.form != Form::Chain && self.random.bool() {
            self.edge(kind, new, old);
        } else {
            self.edge(kind, old, new);
        }
    }

    pub(crate) fn finish(mut self) -> Diagram {
        let frame = |index: usize| index.checked_sub(1).map(|index| format!("f{index}"));
        for node in self.nodes.iter_mut().filter(|_| self.frames > 0) {
            node.parent = frame(self.random.usize(..=self.frames));
        }
        for index in 0..self.frames {
            let mut node = Node::new(format!("f{index}"), self.oracle.frame.unwrap_or_default());
            (node.parent, node.position) = (frame(index), Some(Point::default()));
            self.nodes.push(node);
        }
        // The order of drawing must not matter.
        if self.form == Form::Random {
            if self.chance(4) {
                let note = self.node("note");
                self.nodes[note].position = Some(Point { x: -600.0, y: 0.0 });
            }
            self.random.shuffle(&mut self.nodes);
            self.random.shuffle(&mut self.edges);
        }
        let symbols = self
            .nodes
            .into_iter()
            .map(Symbol::from)
            .chain(self.edges.into_iter().map(Symbol::from));
        Diagram::from_symbols(self.oracle.name, symbols).expect("a generated diagram is whole")
    }
}
