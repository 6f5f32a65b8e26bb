//! An independent account of each shipped language, for tests and benchmarks.
//!
//! Nothing here reads a grammar. An [`Oracle`] decides a diagram with a plain graph predicate,
//! makes valid diagrams of any size, and puts single faults into them.

mod boxes;
mod builder;
mod diagrams;
mod faults;
mod generators;
mod graph;
mod papers;
mod predicates;
pub mod programs;
mod sketch;
mod slips;
mod structured;
#[cfg(test)]
mod tests;

use diagrammar_core::{Diagram, Language};
pub use fastrand::Rng;

use builder::Builder;
pub use diagrams::{examples, is_accepted, outline};
pub use faults::{Fault, Mutation};
use graph::Graph;
pub use papers::{PAPERS, edit_steps, paper};
pub use sketch::sketch;
pub use slips::{Mended, SLIPS, Tally, mend, plant};

/// A shipped language, compiled.
pub fn shipped(name: &str) -> Language {
    load(diagrammar_languages::source(name).expect("a shipped language"))
}

/// A language that may extend a shipped one.
pub fn load(text: &str) -> Language {
    let library = |name: &str| diagrammar_languages::source(name).map(str::to_owned);
    Language::load(text, &library).unwrap_or_else(|error| panic!("{error}"))
}

/// The overall build of a generated diagram. A language that has no such build makes its nearest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// A little of everything.
    Random,
    /// Each node follows the one before.
    Chain,
    /// One node has nearly all the edges.
    Star,
    /// About ten edges to a node.
    Dense,
    /// Containers or statements within each other.
    Nest,
}

impl Form {
    /// Every form.
    pub const ALL: [Self; 5] = [Self::Random, Self::Chain, Self::Star, Self::Dense, Self::Nest];
}

/// What is known about one shipped language.
#[derive(Clone, Copy, Debug)]
pub struct Oracle {
    /// The language's name.
    pub name: &'static str,
    /// Its kinds of node, without its frame.
    pub nodes: &'static [&'static str],
    /// Its kinds of edge.
    pub edges: &'static [&'static str],
    /// The kind that only groups.
    pub frame: Option<&'static str>,
    /// Whether its rules say which node may hold which.
    nests: bool,
    predicate: fn(&Graph) -> bool,
    generator: fn(&mut Builder),
}

impl Oracle {
    /// The oracle of the shipped language with this name.
    pub fn of(name: &str) -> Option<&'static Self> {
        ORACLES.iter().find(|oracle| oracle.name == name)
    }

    /// Whether the diagram is in the language.
    pub fn accepts(&self, diagram: &Diagram) -> bool {
        Graph::new(diagram, self.frame).is_some_and(|graph| (self.predicate)(&graph))
    }

    /// A valid diagram with about `size` symbols, each node with a position.
    pub fn generate(&self, form: Form, size: usize, seed: u64) -> Diagram {
        let mut builder = Builder::new(self, form, size, seed);
        (self.generator)(&mut builder);
        builder.finish()
    }

    /// A small diagram with up to two random changes, which may or may not break it.
    pub fn nearly_valid(&self, size: usize, seed: u64) -> Diagram {
        let mut random = Rng::with_seed(seed);
        let form = if random.bool() { Form::Random } else { Form::ALL[random.usize(..5)] };
        let mut diagram = self.generate(form, random.usize(1..=size), random.u64(..));
        for _ in 0..[0, 1, 1, 1, 2][random.usize(..5)] {
            let attempt = |_| {
                let fault = Fault::ALL[random.usize(..Fault::ALL.len())];
                self.mutate(&diagram, fault, &mut random)
            };
            if let Some(mutation) = (0..10).find_map(attempt) {
                diagram.apply(&mutation.edits).expect("a mutation keeps the diagram whole");
            }
        }
        diagram
    }
}

const FLOWCHART: Oracle = Oracle {
    name: "flowchart",
    nodes: &["start", "end", "action", "io", "decision"],
    edges: &["arrow"],
    frame: Some("lane"),
    nests: false,
    predicate: predicates::flowchart,
    generator: generators::flowchart,
};

const TREE: Oracle = Oracle {
    name: "tree",
    nodes: &["node"],
    edges: &["branch"],
    frame: None,
    nests: false,
    predicate: predicates::tree,
    generator: generators::tree,
};

const GRAPH: Oracle = Oracle {
    name: "graph",
    nodes: &["node", "group"],
    edges: &["edge"],
    frame: None,
    nests: true,
    predicate: |_| true,
    generator: generators::graph,
};

/// One for each shipped language, the papers' own aside.
pub const ORACLES: &[Oracle] = &[
    Oracle {
        name: "dfd",
        nodes: &["process", "store", "entity"],
        edges: &["flow"],
        frame: Some("boundary"),
        nests: false,
        predicate: predicates::dfd,
        generator: generators::dfd,
    },
    Oracle {
        name: "automaton",
        nodes: &["initial", "initial-final", "final", "state"],
        edges: &["transition"],
        frame: Some("group"),
        nests: false,
        predicate: predicates::automaton,
        generator: generators::automaton,
    },
    Oracle {
        name: "statechart",
        nodes: &["initial", "final", "state", "region", "choice", "fork", "join", "history"],
        edges: &["transition"],
        frame: None,
        nests: true,
        predicate: predicates::statechart,
        generator: generators::statechart,
    },
    FLOWCHART,
    Oracle {
        name: "structured-flowchart",
        predicate: structured::accepts,
        generator: structured::generate,
        ..FLOWCHART
    },
    Oracle {
        name: "petri",
        nodes: &["place", "transition"],
        edges: &["arc"],
        frame: Some("group"),
        nests: false,
        predicate: predicates::petri,
        generator: generators::petri,
    },
    Oracle {
        name: "class",
        nodes: &["class", "interface", "enum", "package"],
        edges: &[
            "inherits",
            "implements",
            "association",
            "aggregation",
            "composition",
            "dependency",
        ],
        frame: None,
        nests: true,
        predicate: predicates::class,
        generator: generators::class,
    },
    TREE,
    Oracle {
        name: "binary-tree",
        predicate: predicates::binary_tree,
        generator: generators::binary_tree,
        ..TREE
    },
    Oracle {
        name: "nassi-shneiderman",
        nodes: &["statement", "if", "branch", "while", "do-while"],
        edges: &[],
        frame: None,
        nests: true,
        predicate: boxes::accepts,
        generator: boxes::generate,
    },
    GRAPH,
    Oracle {
        name: "informal-chart",
        nodes: &["start", "action", "decision", "io", "end", "store", "thing", "group"],
        edges: &["arrow", "aside", "line"],
        frame: Some("lane"),
        generator: generators::flowchart,
        ..GRAPH
    },
    Oracle {
        name: "informal-statechart",
        nodes: &[
            "state", "initial", "final", "choice", "fork", "join", "history", "region", "anytime",
        ],
        edges: &["transition"],
        generator: generators::statechart,
        ..GRAPH
    },
    Oracle {
        name: "informal-dfd",
        nodes: &["process", "store", "entity"],
        edges: &["flow"],
        frame: Some("boundary"),
        generator: generators::dfd,
        ..GRAPH
    },
];
