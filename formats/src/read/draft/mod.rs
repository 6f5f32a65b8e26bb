//! A diagram while a reader is building it.

mod spread;

use diagrammar_core::{Diagram, Edge, End, Error, Language, Node, Symbol, limits};
use diagrammar_scene::{grow_containers, node_frame};
use rustc_hash::FxHashMap;

use crate::flaw::Flaw;
use crate::layout::{Flow, Wishes};
use crate::notes::{Notes, quote};

#[derive(Debug, Default)]
pub(crate) struct Draft {
    /// The name of a shipped language, or of the one that was asked for.
    pub(crate) language: String,
    pub(crate) nodes: Vec<Node>,
    pub(crate) edges: Vec<Edge>,
    pub(crate) notes: Notes,
    pub(crate) flaws: Vec<Flaw>,
    /// Whether neither the user nor the file said what language it is in.
    pub(crate) guessed: bool,
    pub(crate) flow: Option<Flow>,
    pub(crate) pages: Vec<String>,
    pub(crate) page: usize,
    /// Where its block begins, in Markdown.
    pub(crate) first_line: Option<u32>,
    /// Whether the positions of nodes other than notes are their centres, and not their corners.
    pub(crate) centred: bool,
    /// Pairs of nodes, by index, that belong near each other though no edge joins them.
    pub(crate) ties: Vec<[usize; 2]>,
    /// Whether our own exporter wrote the file.
    pub(crate) exported: bool,
    /// Every id that was given out, with its line, or 0.
    lines: FxHashMap<String, u32>,
    /// The number last put after an id to make it unique.
    suffixes: FxHashMap<String, u32>,
    text_bytes: usize,
}

/// A finished draft.
pub(crate) struct Import {
    pub(crate) diagram: Diagram,
    pub(crate) notes: Vec<String>,
    pub(crate) wishes: Wishes,
    pub(crate) pages: Vec<String>,
    pub(crate) page: usize,
    pub(crate) lines: FxHashMap<String, u32>,
}

impl Draft {
    pub(crate) fn new(language: &str) -> Self {
        Self { language: language.to_owned(), ..Self::default() }
    }

    /// Adds a node. Its id is `id`, unless that is empty or taken.
    pub(crate) fn node(&mut self, id: &str, kind: &str, line: u32) -> Result<&mut Node, Error> {
        let id = self.fresh_id(id, "n", line)?;
        Ok(self.nodes.push_mut(Node::new(id, kind)))
    }

    /// Adds an edge. Add the nodes first, so that they keep their ids.
    pub(crate) fn edge(
        &mut self,
        id: &str,
        kind: &str,
        [from, to]: [End; 2],
        line: u32,
    ) -> Result<&mut Edge, Error> {
        let id = self.fresh_id(id, "e", line)?;
        spend(
            &mut self.text_bytes,
            from.node().map_or(0, str::len) + to.node().map_or(0, str::len),
        )?;
        Ok(self.edges.push_mut(Edge::new(id, kind, from, to)))
    }

    /// Puts one node in another. Both are indices of [`Self::nodes`].
    pub(crate) fn set_parent(&mut self, node: usize, parent: Option<usize>) -> Result<(), Error> {
        let parent = parent.map(|parent| self.nodes[parent].id.clone());
        spend(&mut self.text_bytes, parent.as_ref().map_or(0, String::len))?;
        self.nodes[node].parent = parent;
        Ok(())
    }

    /// Records which of a file's pages this is, and says so if there are others.
    pub(crate) fn set_page(&mut self, names: Vec<String>, page: usize) {
        if names.len() > 1 {
            let (number, count, name) = (page + 1, names.len(), quote(&names[page]));
            self.notes.say(&format!("Opened page {number} of {count}, {name}"));
            (self.pages, self.page) = (names, page);
        }
    }

    fn fresh_id(&mut self, wanted: &str, prefix: &str, line: u32) -> Result<String, Error> {
        check_count(self.nodes.len() + self.edges.len() + 1)?;
        let mut id = wanted.to_owned();
        while id.is_empty() || self.lines.contains_key(&id) {
            let stem = if wanted.is_empty() { prefix.to_owned() } else { format!("{wanted}-") };
            let number = self.suffixes.entry(stem.clone()).or_insert(u32::from(!wanted.is_empty()));
            *number += 1;
            id = format!("{stem}{number}");
        }
        self.lines.insert(id.clone(), line);
        Ok(id)
    }

    /// A copy of the diagram as it stands.
    pub(crate) fn diagram(&self) -> Result<Diagram, Error> {
        let nodes = self.nodes.iter().cloned().map(Symbol::Node);
        Diagram::from_symbols(
            &self.language,
            nodes.chain(self.edges.iter().cloned().map(Symbol::Edge)),
        )
    }

    pub(crate) fn finish(mut self, language: &Language) -> Result<Import, Error> {
        let drawn = !self.exported;
        spread::fit(&mut self, language, drawn);
        let ties =
            self.ties.iter().map(|tie| tie.map(|node| self.nodes[node].id.clone())).collect();
        let nodes = self.nodes.into_iter().map(Symbol::Node);
        let symbols = nodes.chain(self.edges.into_iter().map(Symbol::Edge));
        let mut diagram = Diagram::from_symbols(&self.language, symbols)?;
        let sticks_out = |node: &&Node| {
            let holder = node.parent.as_deref().and_then(|id| diagram.node(id));
            holder
                .filter(|holder| drawn && holder.position.and(node.position).is_some())
                .is_some_and(|holder| {
                    !node_frame(holder, language)
                        .inflate(16.0, 16.0)
                        .contains_rect(node_frame(node, language))
                })
        };
        let outgrown = diagram.nodes().filter(sticks_out).map(|node| node.id.as_str());
        let edits = grow_containers(&diagram, language, outgrown);
        diagram.apply(&edits)?;
        self.lines.retain(|_, line| *line > 0);
        let Self { notes, flow, pages, page, lines, .. } = self;
        Ok(Import {
            diagram,
            notes: notes.finish(),
            wishes: Wishes { flow, ties },
            pages,
            page,
            lines,
        })
    }
}

/// Refuses a diagram of this many symbols, if that is past the limit.
pub(crate) fn check_count(symbols: usize) -> Result<(), Error> {
    if symbols > limits::SYMBOLS {
        let limit = limits::SYMBOLS;
        return Err(Error::new(format!("The diagram is over the limit of {limit} symbols.")));
    }
    Ok(())
}

/// A coordinate or a size. One that no drawing could have counts as none.
pub(crate) fn number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|value: &f64| value.abs() < 1e9)
}

/// Counts text that is copied, since a short file can ask for one long text many times.
pub(crate) fn spend(total: &mut usize, bytes: usize) -> Result<(), Error> {
    *total += bytes;
    if *total > limits::FILE_BYTES {
        return Err(crate::decode::too_large("The diagram's text"));
    }
    Ok(())
}
