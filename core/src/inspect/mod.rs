//! What the parser built and did, as plain data for the editor's inspector.
//!
//! This is not part of the API: it follows the parser's design, and changes with it.
//! Productions are counted from 0 here. Text that names one counts from 1, as `r1` does.

mod steps;
mod tables;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

use crate::diagram::{Diagram, Edit, Symbol};
use crate::parser::{Observed, Subtree};
use crate::{Error, Language, Session};
pub use steps::{Action, Step, Steps};
pub use tables::{ProductionView, RowView, StateView, TablesView, tables};

/// The most ids that are listed for one subtree.
const LISTED: usize = 200;
/// The most packed nodes, and the most ways to derive one.
const PACKED: usize = 50;
const WAYS: usize = 8;

/// A session that follows the editor's diagram, and knows what its last change reused.
#[derive(Debug)]
pub struct Inspector {
    session: Session,
    /// The parser's epoch before the last change.
    before: Option<u32>,
}

/// Parse trees in one list, each node before its children.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Trees {
    pub nodes: Vec<TreeNode>,
    /// One for a sentence, and otherwise the pieces that were made.
    pub roots: Vec<usize>,
    /// The drawn symbols that are in no tree.
    pub unread: Vec<String>,
    /// The parser's steps in the last change.
    pub steps: u64,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct TreeNode {
    pub name: String,
    /// Only for a drawn symbol.
    pub id: Option<String>,
    pub production: Option<usize>,
    pub children: Vec<usize>,
    /// Whether the last change left it standing.
    pub reused: bool,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Alternatives {
    /// Smallest first. Empty unless the diagram is a sentence.
    pub packed: Vec<Packed>,
    /// Whether every derivation was tried and is listed.
    pub complete: bool,
}

/// Symbols that reduce to one non-terminal in several ways.
#[derive(Debug, Serialize, Deserialize)]
pub struct Packed {
    pub whole: Span,
    pub ways: Vec<Way>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Way {
    pub production: Option<usize>,
    pub parts: Vec<Span>,
}

/// A grammar symbol and the drawn symbols that it covers.
#[derive(Debug, Serialize, Deserialize)]
pub struct Span {
    pub name: String,
    pub symbols: Vec<String>,
}

impl Inspector {
    pub fn new(language: Language, diagram: Diagram) -> Result<Self, Error> {
        Ok(Self { session: Session::new(language, diagram)?, before: None })
    }

    /// Moves on to a later state of the diagram, in the same language, as one edit.
    pub fn follow(&mut self, diagram: Diagram) -> Result<(), Error> {
        let edits = difference(self.session.diagram(), &diagram);
        if edits.is_empty() && *self.session.diagram() == diagram {
            return Ok(());
        }
        self.before = Some(self.session.parser().epoch());
        // Edits cannot change the order of the symbols.
        if self.session.apply(&edits).is_err() || *self.session.diagram() != diagram {
            *self = Self::new(self.session.language().clone(), diagram)?;
        }
        Ok(())
    }

    pub fn trees(&mut self) -> Trees {
        let observed = self.session.parser().observe_forest();
        let mut sources = observed.roots.clone();
        let mut nodes = Vec::new();
        let mut is_read = vec![false; self.session.diagram().slot_count() as usize];
        while let Some(&source) = sources.get(nodes.len()) {
            let tree = &observed.trees[source];
            tree.slot.inspect(|&slot| is_read[slot as usize] = true);
            nodes.push(TreeNode {
                name: self.name(tree).to_owned(),
                id: self.id(tree),
                production: tree.production,
                children: (sources.len()..).take(tree.children.len()).collect(),
                reused: tree.born.zip(self.before).is_some_and(|(born, before)| born <= before),
            });
            sources.extend(&tree.children);
        }
        let input = self.session.parser().input();
        let unread = input.symbols().filter(|&s| !is_read[s as usize] && input.symbol(s).is_some());
        let unread: Vec<_> = unread.collect();
        let unread = unread.into_iter().filter_map(|slot| self.session.diagram().at(slot));
        Trees {
            nodes,
            roots: (0..observed.roots.len()).collect(),
            unread: unread.map(|symbol| symbol.id().to_owned()).collect(),
            steps: self.session.steps(),
        }
    }

    /// Tries every derivation, as far as the parser's budget goes.
    pub fn alternatives(&mut self) -> Alternatives {
        let observed = self.session.parser().observe_ways();
        let way = |&tree: &usize| Way {
            production: observed.trees[tree].production,
            parts: (observed.trees[tree].children.iter().take(LISTED))
                .map(|&child| self.span(&observed, child))
                .collect(),
        };
        let packed = observed.alternatives.iter().take(PACKED).map(|trees| Packed {
            whole: self.span(&observed, trees[0]),
            ways: trees.iter().take(WAYS).map(way).collect(),
        });
        let is_listed = observed.alternatives.len() <= PACKED
            && observed.alternatives.iter().all(|trees| trees.len() <= WAYS);
        Alternatives { packed: packed.collect(), complete: !observed.ran_out && is_listed }
    }

    fn name(&self, tree: &Subtree) -> &str {
        &self.session.language().grammar().symbols[tree.symbol].name
    }

    fn id(&self, tree: &Subtree) -> Option<String> {
        Some(self.session.diagram().at(tree.slot?)?.id().to_owned())
    }

    fn span(&self, observed: &Observed, root: usize) -> Span {
        let (mut symbols, mut pending) = (Vec::new(), vec![root]);
        while let Some(tree) = pending.pop().filter(|_| symbols.len() < LISTED) {
            let tree = &observed.trees[tree];
            symbols.extend(self.id(tree));
            pending.extend(tree.children.iter().take(LISTED).rev());
        }
        Span { name: self.name(&observed.trees[root]).to_owned(), symbols }
    }
}

fn difference(old: &Diagram, new: &Diagram) -> Vec<Edit> {
    let is_gone = |symbol: &&Symbol| new.get(symbol.id()).is_none();
    let is_new = |symbol: &&Symbol| old.get(symbol.id()) != Some(symbol);
    let gone = old.occupied().map(|pair| pair.1).filter(is_gone);
    let put = new.occupied().map(|pair| pair.1).filter(is_new);
    let pin = (old.start() != new.start()).then(|| Edit::Pin(new.start().map(str::to_owned)));
    let gone = gone.map(|symbol| Edit::Remove(symbol.id().to_owned()));
    gone.chain(put.cloned().map(Edit::Put)).chain(pin).collect()
}
