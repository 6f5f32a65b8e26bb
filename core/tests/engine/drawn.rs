//! Random sentences of the textbook grammars, of any size and in any order.

use diagrammar_core::{Diagram, Edge, End, Node, Point, Symbol};
use diagrammar_testkit::Rng;

pub(crate) struct Drawn {
    symbols: Vec<Symbol>,
    random: Rng,
}

impl Drawn {
    pub(crate) fn new(seed: u64) -> Self {
        Self { symbols: Vec::new(), random: Rng::with_seed(seed) }
    }

    fn node(&mut self, kind: &str) -> String {
        let id = format!("n{}", self.symbols.len());
        self.symbols.push(Node::new(&id, kind).into());
        id
    }

    fn finish(mut self, kind: &str, edges: Vec<[String; 2]>) -> Diagram {
        for (index, [from, to]) in edges.into_iter().enumerate() {
            self.symbols
                .push(Edge::new(format!("e{index}"), kind, End::at(from), End::at(to)).into());
        }
        self.random.shuffle(&mut self.symbols);
        Diagram::from_symbols("custom", self.symbols).unwrap()
    }

    /// Each resistor is doubled, so many times in a hundred, or else split in two.
    pub(crate) fn network(mut self, size: usize, parallel: usize) -> Diagram {
        let mut edges = vec![["plus", "minus"].map(|kind| self.node(kind))];
        while self.symbols.len() + edges.len() < size {
            let [from, to] = edges.swap_remove(self.random.usize(..edges.len()));
            if self.random.usize(..100) < parallel {
                edges.extend([[from.clone(), to.clone()], [from, to]]);
            } else {
                let middle = self.node("junction");
                edges.extend([[from, middle.clone()], [middle, to]]);
            }
        }
        edges.iter_mut().filter(|_| self.random.bool()).for_each(|ends| ends.reverse());
        self.finish("resistor", edges)
    }

    /// Each flow gets a block, so many times in a hundred, or else a task.
    pub(crate) fn workflow(mut self, size: usize, blocks: usize, branches: usize) -> Diagram {
        let mut edges = vec![["start", "end"].map(|kind| self.node(kind))];
        while self.symbols.len() + edges.len() < size {
            let [from, to] = edges.swap_remove(self.random.usize(..edges.len()));
            let kinds =
                [["and-split", "and-join"], ["xor-split", "xor-join"], ["xor-join", "xor-split"]];
            let [first, last] = if self.random.usize(..100) >= blocks {
                let task = self.node("task");
                [task.clone(), task]
            } else {
                let kind = self.random.usize(..if branches > 9 { 2 } else { 3 });
                let [first, last] = kinds[kind].map(|kind| self.node(kind));
                let count = if kind == 2 {
                    1
                } else {
                    self.random.usize(branches.div_ceil(2).max(2)..=branches)
                };
                edges.extend(std::iter::repeat_n([first.clone(), last.clone()], count));
                edges.extend((kind == 2).then(|| [last.clone(), first.clone()]));
                [first, last]
            };
            edges.extend([[from, first], [last, to]]);
        }
        self.finish("flow", edges)
    }

    /// XOR blocks one after the other. By itself, each join could as well open a loop.
    pub(crate) fn blocks(mut self, size: usize) -> Diagram {
        let (mut last, mut edges) = (self.node("start"), Vec::new());
        while self.symbols.len() + edges.len() < size {
            let [split, task, join] = ["xor-split", "task", "xor-join"].map(|it| self.node(it));
            let flows = [[&last, &split], [&split, &task], [&task, &join], [&split, &join]];
            edges.extend(flows.map(|ends| ends.map(String::clone)));
            last = join;
        }
        edges.push([last, self.node("end")]);
        self.finish("flow", edges)
    }

    /// So many beads in a hundred are black.
    pub(crate) fn palindrome(mut self, size: usize, black: usize) -> Diagram {
        let half: Vec<&str> = (0..size / 4)
            .map(|_| if self.random.usize(..100) < black { "b" } else { "a" })
            .collect();
        let kinds = half.iter().chain(half.iter().rev().skip(usize::from(self.random.bool())));
        let beads: Vec<String> = kinds.map(|kind| self.node(kind)).collect();
        self.finish(
            "arrow",
            beads.windows(2).map(|pair| [pair[0].clone(), pair[1].clone()]).collect(),
        )
    }

    /// A row of terms, so many in a hundred of which are a fraction of two rows of numbers.
    pub(crate) fn formula(mut self, size: usize, fractions: usize) -> Diagram {
        let mut x = 0;
        loop {
            let rows = [0; 2].map(|_| 2 * self.random.usize(..5) + 1);
            if self.random.usize(..100) < fractions {
                let width = rows[0].max(rows[1]) + 2;
                self.cell("bar", x, 0.0, width);
                for (length, y) in rows.into_iter().zip([-20.0, 20.0]) {
                    (0..length)
                        .for_each(|at| self.cell(["number", "operator"][at % 2], x + 1 + at, y, 1));
                }
                x += width;
            } else {
                self.cell("number", x, 0.0, 1);
                x += 1;
            }
            if self.symbols.len() >= size {
                return self.finish("", Vec::new());
            }
            self.cell("operator", x, 0.0, 1);
            x += 1;
        }
    }

    fn cell(&mut self, kind: &str, column: usize, y: f64, columns: usize) {
        let mut node = Node::new(format!("n{}", self.symbols.len()), kind);
        (node.position, node.width) =
            (Some(Point { x: 32.0 * column as f64, y }), Some(32.0 * columns as f64));
        self.symbols.push(node.into());
    }
}
