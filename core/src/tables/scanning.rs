//! Facts about how a grammar reads its input, which let the parser skip work safely.

use std::collections::BTreeSet;

use super::occurrences::{Occurrence, Occurrences};
use crate::grammar::{
    Constraint, Grammar, Meaning, Part, Place, Production, ProductionId, Repeat, SymbolClass,
    SymbolId, Test,
};
use crate::order::set_of;

#[derive(Debug)]
pub(crate) struct Scanning {
    /// Productions that are only ever applied to the whole diagram.
    pub(crate) outermost: Vec<bool>,
    /// The first production of the start symbol that has a description.
    pub(crate) described_sentence: Option<ProductionId>,
    /// The start symbol's only production, if it does no more than collect non-terminals.
    pub(crate) collecting: Option<ProductionId>,
    /// The most subtrees that such a production takes, not counting repetitions.
    pub(crate) sentence_parts: usize,
    /// The symbols that can stand first in a sentence.
    pub(crate) openers: BTreeSet<SymbolId>,
    /// Whether relations join every sentence into one piece.
    pub(crate) connected: bool,
    /// Whether containment joins symbols, so that only containers may hold others.
    pub(crate) nests: bool,
    /// Whether links alone nest one construct in another, so that a diagram can be sound at every
    /// symbol and still be wrong.
    pub(crate) nests_by_links: bool,
    /// Whether such constructs depend on nothing but their parts' links, so that an edit deep
    /// inside can leave them standing.
    pub(crate) grafts: bool,
    /// For each symbol, whether it is only ever read as a member of a repetition.
    pub(crate) only_repeats: Vec<bool>,
    /// Whether an edit can change what a production sees arbitrarily far away.
    pub(crate) far_sighted: bool,
    /// Whether a condition on one symbol can see the other edges at the node that it touches.
    pub(crate) sees_siblings: bool,
    /// Whether a condition reads labels.
    pub(crate) reads_labels: bool,
    pub(crate) reinserts: bool,
    /// The points through which a context symbol takes links, in no particular order of time.
    pub(crate) lenders: BTreeSet<(SymbolId, usize)>,
    /// For each production, the drawn containers whose contents it reads.
    pub(crate) containers: Vec<Vec<usize>>,
    /// For each part, whether a repetition may take what it finds and never look back.
    exclusive: Vec<Vec<bool>>,
}

impl Scanning {
    pub(super) fn new(grammar: &Grammar, occurrences: &Occurrences) -> Self {
        let productions = &grammar.productions;
        let start_is_outermost = grammar.start_is_outermost();
        let outermost: Vec<bool> =
            productions.iter().map(|p| start_is_outermost && p.left == grammar.start).collect();
        let tests =
            || productions.iter().flat_map(|p| p.conditions.iter().map(move |c| (p, &c.test)));
        let far = |relation| {
            matches!(
                grammar.meaning(relation),
                Meaning::Path { .. }
                    | Meaning::Inside { deep: true }
                    | Meaning::Contains { deep: true }
            )
        };
        let mut inner =
            productions.iter().zip(&outermost).filter(|pair| !pair.1).map(|pair| pair.0);
        let exclusive = (0..productions.len()).map(|id| {
            let parts = 0..productions[id].parts.len();
            parts.map(|part| is_exclusive(grammar, occurrences, &outermost, id, part)).collect()
        });
        let is_sentence = |production: &Production| production.left == grammar.start;
        let sentences = productions.iter().filter(|p| is_sentence(p) && start_is_outermost);
        let nests_by_links = productions.iter().any(|p| recurs_by_links(grammar, p));
        let is_repeated =
            |at: &Occurrence| productions[at.production].parts[at.part].repeat.allows_many();
        Self {
            described_sentence: productions
                .iter()
                .position(|p| is_sentence(p) && !p.description.is_empty()),
            collecting: (productions.iter().position(is_sentence)).filter(|&id| {
                sentences.clone().count() == 1 && only_collects(grammar, &productions[id])
            }),
            sentence_parts: sentences.map(|production| production.parts.len()).max().unwrap_or(1),
            openers: descendants(grammar, set_of([grammar.start]), 1),
            connected: productions.iter().all(|production| is_connected(grammar, production)),
            nests: grammar.relations.iter().any(|relation| {
                matches!(
                    relation.meaning,
                    Meaning::Inside { .. }
                        | Meaning::Contains { .. }
                        | Meaning::Path { nested: true, .. }
                )
            }),
            nests_by_links,
            grafts: nests_by_links
                && grammar.order_free
                && (0..productions.len())
                    .all(|id| outermost[id] || reads_only_links(grammar, occurrences, id)),
            only_repeats: (0..grammar.symbols.len())
                .map(|symbol| occurrences.of(symbol).iter().all(is_repeated))
                .collect(),
            far_sighted: inner.any(|p| p.relations().any(|(_, c, _)| far(c.relation)))
                || tests().any(|(_, test)| test.relation().is_some_and(far)),
            sees_siblings: tests()
                .any(|(production, test)| sees_siblings(grammar, production, test)),
            reads_labels: tests().any(|(_, test)| matches!(test, Test::Label { .. })),
            reinserts: productions.iter().any(|production| !production.reinsert.is_empty()),
            lenders: set_of(productions.iter().flat_map(|p| lenders(grammar, p))),
            containers: productions.iter().map(|p| containers(grammar, p)).collect(),
            exclusive: exclusive.collect(),
            outermost,
        }
    }

    pub(crate) fn is_exclusive(&self, production: ProductionId, part: usize) -> bool {
        self.exclusive.get(production).is_some_and(|parts| parts[part])
    }
}

/// After its opening it has only repetitions, each of anything or of what a path reaches.
fn only_collects(grammar: &Grammar, production: &Production) -> bool {
    let by_path = |(earlier, constraint, _): (Place, &Constraint, Place)| {
        earlier.part == 0 && matches!(grammar.meaning(constraint.relation), Meaning::Path { .. })
    };
    production.conditions.is_empty()
        && production.open.is_empty()
        && production.relations().all(by_path)
        && production.parts.iter().enumerate().all(|(index, part)| {
            (index == 0 || part.repeat.allows_many())
                && part.testers.is_empty()
                && grammar.kind_of(part.symbol).is_none()
        })
}

/// A fictitious terminal stands for symbols that were already joined to the rest.
fn is_connected(grammar: &Grammar, production: &Production) -> bool {
    production.parts.iter().skip(1).all(|part| {
        part.constraints().any(|constraint| !constraint.negated)
            || grammar.symbols[part.symbol].class == SymbolClass::Fictitious
    })
}

fn recurs_by_links(grammar: &Grammar, production: &Production) -> bool {
    let links = production.relations().filter(|(_, constraint, _)| grammar.walks(constraint));
    let linked =
        links.flat_map(|(a, _, b)| [a, b]).map(|place| production.parts[place.part].symbol);
    descendants(grammar, set_of(linked), usize::MAX).contains(&production.left)
}

fn reads_only_links(grammar: &Grammar, occurrences: &Occurrences, id: ProductionId) -> bool {
    let production = &grammar.productions[id];
    let is_link = |constraint: &Constraint| *grammar.meaning(constraint.relation) == Meaning::Link;
    !production.has_repetition()
        && occurrences.unscreened(id).is_empty()
        && production.relations().all(|(_, constraint, _)| is_link(constraint))
}

fn sees_siblings(grammar: &Grammar, production: &Production, test: &Test) -> bool {
    let Test::Remote { place, relation, targets, .. } = test else { return false };
    let symbol = production.parts[place.part].symbol;
    *grammar.meaning(*relation) == Meaning::Link
        && grammar.kind_of(symbol).is_none_or(|kind| kind.role.is_edge())
        && targets.iter().any(|target| grammar.is_edge_symbol(target.0))
}

fn lenders(grammar: &Grammar, production: &Production) -> Vec<(SymbolId, usize)> {
    let walked = production.relations().filter(|(_, constraint, _)| grammar.walks(constraint));
    let places = walked.flat_map(|(earlier, _, later)| [earlier, later]);
    let lent = places.filter(|place| production.is_context(place.part));
    lent.map(|place| production.attribute_at(place)).collect()
}

fn containers(grammar: &Grammar, production: &Production) -> Vec<usize> {
    let holder = |(earlier, constraint, later): (Place, &Constraint, Place)| match grammar
        .meaning(constraint.relation)
    {
        Meaning::Contains { deep: false } if !constraint.negated => Some(earlier.part),
        Meaning::Inside { deep: false } if !constraint.negated => Some(later.part),
        _ => None,
    };
    let drawn = |&part: &usize| {
        let part = &production.parts[part];
        part.repeat == Repeat::Once && grammar.kind_of(part.symbol).is_some()
    };
    let parts = set_of(production.relations().filter_map(holder).filter(drawn));
    parts.into_iter().collect()
}

/// Whether a symbol that can open a member of this repetition can be read in no other way, so
/// that leaving it out cannot lead to a sentence.
fn is_exclusive(
    grammar: &Grammar,
    occurrences: &Occurrences,
    outermost: &[bool],
    id: ProductionId,
    index: usize,
) -> bool {
    let production = &grammar.productions[id];
    let part = &production.parts[index];
    let owns = |production: &Production, index: usize| owns_its_finds(grammar, production, index);
    if !part.repeat.allows_many() || !(outermost[id] || owns(production, index)) {
        return false;
    }
    let openers = descendants(grammar, set_of([part.symbol]), 1);
    openers.iter().flat_map(|&symbol| occurrences.of(symbol)).all(|occurrence| {
        let other = &grammar.productions[occurrence.production];
        if occurrence.production == id {
            // Earlier parts have taken their symbols by now.
            occurrence.part <= index
        } else {
            occurrence.part == 0 && openers.contains(&other.left)
                || outermost[id] && outermost[occurrence.production]
                || !outermost[id]
                    && owns(other, occurrence.part)
                    && same_driver(part, &other.parts[occurrence.part])
        }
    })
}

fn same_driver(a: &Part, b: &Part) -> bool {
    let key = |part: &Part| part.drivers.first().map(|driver| (driver.relation, driver.to));
    a.symbol == b.symbol && key(a) == key(b)
}

/// Whether no other use of any production can find the same symbols by this part's driver:
/// it starts from a drawn node, and from an attribute of it that goes no further.
fn owns_its_finds(grammar: &Grammar, production: &Production, index: usize) -> bool {
    production.parts[index].drivers.first().is_some_and(|driver| {
        let anchor = Place { part: index - driver.back - 1, attribute: driver.from };
        let kind = grammar.kind_of(production.parts[anchor.part].symbol);
        let kept = || {
            production.open.contains(&anchor)
                || production.outputs().any(|(_, _, value)| value.union.contains(&anchor))
        };
        kind.is_some_and(|kind| !kind.role.is_edge())
            && production.reinsert.is_empty()
            && match grammar.meaning(driver.relation) {
                Meaning::Link => !kept(),
                Meaning::Contains { deep } => !deep,
                _ => false,
            }
    })
}

/// These symbols, and all that they derive through the first `parts` parts of each production.
fn descendants(
    grammar: &Grammar,
    mut found: BTreeSet<SymbolId>,
    parts: usize,
) -> BTreeSet<SymbolId> {
    let mut pending = Vec::from_iter(found.iter().copied());
    while let Some(symbol) = pending.pop() {
        let own = grammar.productions.iter().filter(|production| production.left == symbol);
        let symbols =
            own.flat_map(|production| production.parts.iter().take(parts)).map(|part| part.symbol);
        pending.extend(symbols.filter(|&symbol| found.insert(symbol)));
    }
    found
}
