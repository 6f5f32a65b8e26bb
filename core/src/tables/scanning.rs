//! Facts about how a grammar reads its input, which let the parser skip work safely.

use std::collections::BTreeSet;

use super::occurrences::{Occurrence, Occurrences};
use crate::grammar::{
    Attribute, Constraint, Grammar, Meaning, Place, Production, ProductionId, Repeat, SymbolClass,
    SymbolId, Test,
};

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
    /// Whether a condition that is an error to fail can be checked only on a whole handle.
    pub(crate) has_late_conditions: bool,
    /// For each production, whether it is a construct with two drawn nodes that belong together.
    pub(crate) pairs_nodes: Vec<bool>,
    /// Whether a condition reads labels.
    pub(crate) reads_labels: bool,
    /// Whether any production has a Γ, even if only to look at a symbol.
    pub(crate) reinserts: bool,
    /// Whether a Γ puts a symbol back to be read again.
    pub(crate) puts_back: bool,
    /// For each symbol, whether it may read what something outside it puts back.
    pub(crate) may_owe: Vec<bool>,
    /// For each production, whether a first reading tries it only when nothing else is left, since
    /// its parts may still grow.
    pub(crate) waits: Vec<bool>,
    /// Whether one subtree is grown as far as it goes before another is begun.
    pub(crate) defers: bool,
    /// The points through which a context symbol takes links, in no particular order of time.
    pub(crate) lenders: BTreeSet<(SymbolId, usize)>,
    /// For each production, the drawn containers whose contents it reads.
    pub(crate) containers: Vec<Vec<usize>>,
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
        let reinserts = productions.iter().any(|production| !production.reinsert.is_empty());
        let defers = occurrences.defers;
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
                !defers
                    && sentences.clone().count() == 1
                    && only_collects(grammar, &productions[id])
            }),
            sentence_parts: sentences.map(|production| production.parts.len()).max().unwrap_or(1),
            openers: descendants(grammar, BTreeSet::from([grammar.start]), 1),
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
                && !defers
                && (0..productions.len())
                    .all(|id| outermost[id] || reads_only_links(grammar, occurrences, id)),
            only_repeats: (0..grammar.symbols.len())
                .map(|symbol| occurrences.of(symbol).iter().all(is_repeated))
                .collect(),
            far_sighted: inner.any(|p| p.relations().any(|(_, c, _)| far(c.relation)))
                || tests().any(|(_, test)| test.relation().is_some_and(far))
                || productions.iter().any(looks_anywhere),
            sees_siblings: tests()
                .any(|(production, test)| sees_siblings(grammar, production, test)),
            has_late_conditions: productions.iter().enumerate().any(|(id, production)| {
                occurrences
                    .unscreened(id)
                    .iter()
                    .any(|&it| !production.conditions[it].disambiguates)
            }),
            pairs_nodes: (productions.iter().zip(&outermost))
                .map(|(production, outermost)| !outermost && pairs_nodes(grammar, production))
                .collect(),
            reads_labels: tests().any(|(_, test)| matches!(test, Test::Label { .. })),
            reinserts,
            puts_back: productions.iter().any(puts_back),
            may_owe: may_owe(grammar),
            waits: productions
                .iter()
                .map(|it| it.has_repetition() || defers && ends_boxes(grammar, it))
                .collect(),
            defers,
            lenders: BTreeSet::from_iter(productions.iter().flat_map(|p| lenders(grammar, p))),
            containers: productions.iter().map(|p| containers(grammar, p)).collect(),
            outermost,
        }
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
    descendants(grammar, BTreeSet::from_iter(linked), usize::MAX).contains(&production.left)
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
        && !grammar.is_node_symbol(symbol)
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
    let parts = BTreeSet::from_iter(production.relations().filter_map(holder).filter(drawn));
    parts.into_iter().collect()
}

/// For each symbol, whether it may read what something outside it puts back.
fn may_owe(grammar: &Grammar) -> Vec<bool> {
    let below = |symbol| descendants(grammar, BTreeSet::from([symbol]), usize::MAX);
    let lenders: Vec<SymbolId> =
        grammar.productions.iter().filter(|it| puts_back(it)).map(|it| it.left).collect();
    let mut debtors = BTreeSet::new();
    if !lenders.is_empty() {
        let lends = |symbol| lenders.iter().any(|lender| below(symbol).contains(lender));
        let lends: Vec<bool> = (0..grammar.symbols.len()).map(lends).collect();
        for Production { parts, .. } in &grammar.productions {
            let lends_to = |own: usize| {
                let mut others = parts.iter().enumerate();
                others.any(|(at, it)| lends[it.symbol] && (at != own || it.repeat.allows_many()))
            };
            debtors
                .extend((0..parts.len()).filter(|&own| lends_to(own)).map(|own| parts[own].symbol));
        }
    }
    let debtors = descendants(grammar, debtors, usize::MAX);
    (0..grammar.symbols.len()).map(|symbol| debtors.contains(&symbol)).collect()
}

/// Whether two of its nodes are linked to non-terminals that lie wholly within it, as brackets are.
fn pairs_nodes(grammar: &Grammar, production: &Production) -> bool {
    let is_node = |part: usize| grammar.is_node_symbol(production.parts[part].symbol);
    let is_inner = |place: Place| {
        grammar.symbols[production.parts[place.part].symbol].class == SymbolClass::NonTerminal
            && production
                .outputs()
                .all(|(_, _, value)| value.union.iter().all(|it| it.part != place.part))
    };
    let links = production.relations().filter(|link| grammar.walks(link.1));
    let ends = links.flat_map(|(a, _, b)| [(a, b), (b, a)]);
    BTreeSet::from_iter(
        ends.filter(|&(own, other)| is_node(own.part) && is_inner(other)).map(|it| it.0.part),
    )
    .len()
        > 1
}

/// Whether it lets go of a side of some boxes. Unlike a junction, that does not show whether more
/// belong to them.
fn ends_boxes(grammar: &Grammar, production: &Production) -> bool {
    let is_used = |place: Place| {
        production.outputs().any(|(_, _, value)| value.union.contains(&place))
            || production.relations().any(|(earlier, _, later)| [earlier, later].contains(&place))
    };
    production.parts.len() > 1
        && production.parts.iter().enumerate().any(|(part, this)| {
            let symbol = &grammar.symbols[this.symbol];
            let is_left = |attribute| {
                symbol.attributes[attribute] == Attribute::Area
                    && !is_used(Place { part, attribute })
            };
            symbol.class == SymbolClass::NonTerminal
                && this.symbol != production.left
                && (0..symbol.attributes.len()).any(is_left)
        })
}

fn puts_back(production: &Production) -> bool {
    production.reinsert.iter().any(|triple| !triple.is_context)
}

/// Whether it looks at a context symbol that no relation leads to.
fn looks_anywhere(production: &Production) -> bool {
    let mut parts = production.parts.iter().enumerate();
    parts.any(|(index, part)| {
        production.is_context(index) && part.constraints().all(|it| it.negated)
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
