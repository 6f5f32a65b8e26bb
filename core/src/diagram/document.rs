//! A diagram's symbols, in order, with an index of what refers to what.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::symbol::{Edge, Node, Symbol, Unknown};
use crate::{Error, limits};

/// Where a symbol is kept. An id keeps its slot when removed, so undo restores the order too.
pub(crate) type Slot = u32;

#[derive(Clone, Debug, Default)]
pub(super) struct Entry {
    pub(super) symbol: Option<Symbol>,
    /// The slots of [`Symbol::references`].
    pub(super) targets: [Option<Slot>; 2],
    /// The edges attached to this node and the nodes that it holds, each once, in slot order.
    pub(super) referrers: SmallVec<[Slot; 4]>,
}

/// A drawing. Its ids are unique, its references resolve, and its parents form no cycle.
/// Whether it fits its language is for a [`Session`](crate::Session) to say.
#[derive(Clone, Debug, Default)]
pub struct Diagram {
    pub(super) language: String,
    pub(super) definition: Option<String>,
    pub(super) start: Option<String>,
    pub(super) unknown: Unknown,
    pub(super) entries: Vec<Entry>,
    pub(super) slots: FxHashMap<String, Slot>,
    pub(super) len: usize,
}

impl Diagram {
    /// An empty diagram in the language with this name.
    pub fn new(language: impl Into<String>) -> Self {
        Self { language: language.into(), ..Self::default() }
    }

    /// A diagram of these symbols, which may refer to each other in any order.
    pub fn from_symbols(
        language: impl Into<String>,
        symbols: impl IntoIterator<Item = Symbol>,
    ) -> Result<Self, Error> {
        let mut diagram = Self::new(language);
        let symbols: Vec<Symbol> = symbols.into_iter().take(limits::SYMBOLS + 1).collect();
        // Slots first, so that a reference to a later symbol does not change the order.
        diagram.entries.reserve(symbols.len());
        diagram.slots.reserve(symbols.len());
        for (expected, symbol) in (0..).zip(&symbols) {
            if diagram.reserve(symbol.id()) != expected {
                return Err(Error::new(format!("The id {:?} is used twice.", symbol.id())));
            }
        }
        for symbol in symbols {
            diagram.put(symbol);
        }
        diagram.check_size()?;
        diagram.check(0..diagram.slot_count())?;
        Ok(diagram)
    }

    /// The name of its language.
    pub fn language(&self) -> &str {
        &self.language
    }

    /// The text of its language, when that is a user's own.
    pub fn definition(&self) -> Option<&str> {
        self.definition.as_deref()
    }

    /// Names another language. The symbols stay as they are.
    pub fn set_language(&mut self, name: impl Into<String>, definition: Option<String>) {
        self.language = name.into();
        self.definition = definition;
    }

    /// The id of the pinned starting symbol.
    pub fn start(&self) -> Option<&str> {
        self.start.as_deref()
    }

    /// The number of nodes and edges.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether nothing is drawn.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The symbol with this id.
    pub fn get(&self, id: &str) -> Option<&Symbol> {
        self.at(*self.slots.get(id)?)
    }

    /// The node with this id.
    pub fn node(&self, id: &str) -> Option<&Node> {
        self.get(id)?.as_node()
    }

    /// The edge with this id.
    pub fn edge(&self, id: &str) -> Option<&Edge> {
        self.get(id)?.as_edge()
    }

    /// The nodes, earliest first.
    pub fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.occupied().filter_map(|(_, symbol)| symbol.as_node())
    }

    /// The edges, earliest first.
    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.occupied().filter_map(|(_, symbol)| symbol.as_edge())
    }

    /// The edges attached to a node, each once.
    pub fn edges_at(&self, id: &str) -> impl Iterator<Item = &Edge> {
        self.referring_to(id).filter_map(Symbol::as_edge)
    }

    /// The nodes whose parent is this one.
    pub fn children(&self, id: &str) -> impl Iterator<Item = &Node> {
        self.referring_to(id).filter_map(Symbol::as_node)
    }

    /// Whether a symbol is a decoration, or an edge that is attached to one.
    pub fn is_decoration(&self, id: &str) -> bool {
        self.slot(id).is_some_and(|slot| self.decorates(slot))
    }

    /// The diagram as the parser sees it. What a decoration held moves up.
    pub fn without_decorations(&self) -> Cow<'_, Self> {
        if !self.occupied().any(|(_, symbol)| symbol.is_marked_decoration()) {
            return Cow::Borrowed(self);
        }
        let mut plain = self.clone();
        for (slot, symbol) in self.occupied() {
            let parent = |slot: &Slot| self.targets(*slot)[0];
            if self.decorates(slot) {
                plain.take(slot);
            } else if let Symbol::Node(node) = symbol {
                let mut around = std::iter::successors(parent(&slot), parent);
                let holder = around.find(|&outer| !self.decorates(outer));
                let parent = holder.and_then(|outer| Some(self.at(outer)?.id().to_owned()));
                plain.put(Node { parent, ..node.clone() }.into());
            }
        }
        plain.start.take_if(|id| self.is_decoration(id));
        Cow::Owned(plain)
    }

    pub(crate) fn decorates(&self, slot: Slot) -> bool {
        let is_marked = |slot: Slot| self.at(slot).is_some_and(Symbol::is_marked_decoration);
        match self.at(slot) {
            Some(Symbol::Edge(edge)) => {
                edge.decoration || self.targets(slot).into_iter().flatten().any(is_marked)
            }
            _ => is_marked(slot),
        }
    }

    /// An id, made of `prefix` and a number, that has no [place](Self::places) in this diagram.
    pub fn unused_id(&self, prefix: &str) -> String {
        (self.entries.len() + 1..)
            .map(|number| format!("{prefix}{number}"))
            .find(|id| !self.slots.contains_key(id))
            .unwrap_or_default()
    }

    fn referring_to(&self, id: &str) -> impl Iterator<Item = &Symbol> {
        let referrers = self.slot(id).map(|slot| self.referrers(slot)).unwrap_or_default();
        referrers.iter().filter_map(|&slot| self.at(slot))
    }

    pub(crate) fn slot(&self, id: &str) -> Option<Slot> {
        self.slots.get(id).copied().filter(|&slot| self.at(slot).is_some())
    }

    pub(crate) fn slot_count(&self) -> Slot {
        self.entries.len() as Slot
    }

    pub(crate) fn at(&self, slot: Slot) -> Option<&Symbol> {
        self.entries.get(slot as usize)?.symbol.as_ref()
    }

    pub(crate) fn occupied(&self) -> impl Iterator<Item = (Slot, &Symbol)> {
        (0..).zip(&self.entries).filter_map(|(slot, entry)| Some((slot, entry.symbol.as_ref()?)))
    }

    /// An edge's two ends, or a node's parent and nothing.
    pub(crate) fn targets(&self, slot: Slot) -> [Option<Slot>; 2] {
        self.entries[slot as usize].targets
    }

    /// The edges attached to a node and the nodes that it holds.
    pub(crate) fn referrers(&self, slot: Slot) -> &[Slot] {
        &self.entries[slot as usize].referrers
    }
}

/// Diagrams are equal when they would be saved alike.
impl PartialEq for Diagram {
    fn eq(&self, other: &Self) -> bool {
        (&self.language, &self.definition, &self.start, &self.unknown)
            == (&other.language, &other.definition, &other.start, &other.unknown)
            && self.nodes().eq(other.nodes())
            && self.edges().eq(other.edges())
    }
}
