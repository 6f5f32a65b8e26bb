//! Small questions about the grammar model that several passes ask.

use super::model::{
    Attribute, Constraint, Grammar, GrammarSymbol, Meaning, Part, Place, Production, RelationId,
    Repeat, SymbolClass, SymbolId, Test, Value,
};
use super::{Kind, Role};

impl Grammar {
    /// The kind that a terminal is drawn as.
    pub(crate) fn kind_of(&self, symbol: SymbolId) -> Option<&Kind> {
        match self.symbols[symbol].class {
            SymbolClass::Drawn(kind) => Some(&self.kinds[kind]),
            _ => None,
        }
    }

    pub(crate) fn is_edge_symbol(&self, symbol: SymbolId) -> bool {
        self.kind_of(symbol).is_some_and(|kind| kind.role == Role::Edge)
    }

    pub(crate) fn is_node_symbol(&self, symbol: SymbolId) -> bool {
        self.kind_of(symbol).is_some_and(|kind| !kind.role.is_edge())
    }

    /// The attaching points of all that is drawn.
    pub(crate) fn drawn_points(&self) -> impl Iterator<Item = (SymbolId, usize)> {
        let drawn = (0..self.symbols.len()).filter(|&symbol| self.kind_of(symbol).is_some());
        drawn.flat_map(|symbol| self.symbols[symbol].points().map(move |at| (symbol, at)))
    }

    /// Which end, 0 for the tail and 1 for the head, all these attributes are of their edges.
    pub(crate) fn shared_end(&self, targets: &[(SymbolId, usize)]) -> Option<usize> {
        (0..2).find(|&end| {
            targets.iter().all(|&(symbol, attribute)| {
                self.is_edge_symbol(symbol)
                    && self.symbols[symbol].points().nth(end) == Some(attribute)
            })
        })
    }

    pub(crate) fn meaning(&self, relation: RelationId) -> &Meaning {
        &self.relations[relation].meaning
    }

    /// Whether the constraint demands a link, and so walks it.
    pub(crate) fn walks(&self, constraint: &Constraint) -> bool {
        !constraint.negated && *self.meaning(constraint.relation) == Meaning::Link
    }

    /// Whether the start symbol stands only for the whole sentence, and never for a part of it.
    pub(crate) fn start_is_outermost(&self) -> bool {
        self.productions.iter().flat_map(|p| &p.parts).all(|part| part.symbol != self.start)
    }
}

impl Meaning {
    /// Whether it depends on where things are drawn.
    pub(crate) fn is_spatial(&self) -> bool {
        matches!(self, Self::Next { .. } | Self::Border { .. } | Self::Along { .. })
    }
}

impl GrammarSymbol {
    /// The indexes of its attaching points.
    pub(crate) fn points(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.attributes.len()).filter(|&index| self.attributes[index] == Attribute::Point)
    }
}

impl Production {
    /// Every driver and tester, with the places that it relates, the earlier one first.
    pub(crate) fn relations(&self) -> impl Iterator<Item = (Place, &Constraint, Place)> {
        self.parts.iter().enumerate().flat_map(|(part, this)| {
            this.constraints().map(move |constraint| {
                let earlier =
                    Place { part: part - constraint.back - 1, attribute: constraint.from };
                (earlier, constraint, Place { part, attribute: constraint.to })
            })
        })
    }

    /// Every value of Δ and Γ, with the symbol and attribute that it is for.
    pub(crate) fn outputs(&self) -> impl Iterator<Item = (SymbolId, usize, &Value)> {
        let reinserted = self.reinsert.iter().map(|triple| (triple.symbol, &triple.synthesize));
        std::iter::once((self.left, &self.synthesize)).chain(reinserted).flat_map(
            |(symbol, values)| {
                values.iter().enumerate().map(move |(attribute, value)| (symbol, attribute, value))
            },
        )
    }

    /// The symbol and attribute at a place.
    pub(crate) fn attribute_at(&self, place: Place) -> (SymbolId, usize) {
        (self.parts[place.part].symbol, place.attribute)
    }

    /// Whether a part is put back exactly as it was, so that it only needs looking at.
    pub(crate) fn is_context(&self, part: usize) -> bool {
        self.reinsert.iter().any(|triple| triple.preserves == Some(part) && triple.is_context)
    }

    pub(crate) fn has_repetition(&self) -> bool {
        self.parts.iter().any(|part| part.repeat != Repeat::Once)
    }
}

impl Part {
    pub(crate) fn constraints(&self) -> impl Iterator<Item = &Constraint> + Clone {
        self.drivers.iter().chain(&self.testers)
    }
}

impl Repeat {
    /// How it is written after a symbol.
    pub(crate) fn mark(self) -> &'static str {
        match self {
            Self::Once => "",
            Self::Optional => "?",
            Self::Any => "*",
            Self::AtLeastOne => "+",
        }
    }

    pub(crate) fn is_required(self) -> bool {
        matches!(self, Self::Once | Self::AtLeastOne)
    }

    pub(crate) fn allows_many(self) -> bool {
        matches!(self, Self::Any | Self::AtLeastOne)
    }
}

impl Test {
    /// The parts that it looks at. They are the same one, unless it relates two.
    pub(crate) fn parts(&self) -> [usize; 2] {
        match self {
            Self::Remote { place, .. } => [place.part; 2],
            Self::Related { left, right, .. } => [left.part, right.part],
            Self::Label { part, .. } => [*part; 2],
        }
    }

    /// The attributes that it looks at.
    pub(crate) fn places(&self) -> Vec<Place> {
        match self {
            Self::Remote { place, .. } => vec![*place],
            Self::Related { left, right, .. } => vec![*left, *right],
            Self::Label { .. } => Vec::new(),
        }
    }

    pub(crate) fn relation(&self) -> Option<RelationId> {
        match self {
            Self::Remote { relation, .. } | Self::Related { relation, .. } => Some(*relation),
            Self::Label { .. } => None,
        }
    }
}
