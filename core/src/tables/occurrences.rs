//! Each place where a symbol occurs on the right of a production, and what can be asked of a
//! drawn symbol there before anything is parsed.

use super::knots::Knots;
use crate::grammar::{
    Grammar, GrammarSymbol, Part, Place, Production, ProductionId, Repeat, SymbolId, Value,
};

/// Occurrences past this many of one terminal are not screened, so that a set fits in a word.
const SCREENED: usize = 63;

#[derive(Debug)]
pub(crate) struct Occurrence {
    pub(crate) production: ProductionId,
    pub(crate) part: usize,
    /// Its bit in a set of one terminal's occurrences.
    pub(crate) bit: u64,
    /// Whether the production has no other part.
    pub(crate) is_unit: bool,
    /// Whether that production's result is only one reading of the symbol, until a handle takes it.
    pub(crate) is_view: bool,
    /// Whether the symbol is only looked at here.
    pub(crate) is_context: bool,
    /// The [`symbol_bit`]s of the other symbols that the production cannot do without.
    pub(crate) needs: u64,
    /// The first of its symbol's occurrences at which screening asks the same.
    pub(crate) like: usize,
    /// The production's conditions that look at this drawn symbol alone.
    pub(crate) conditions: Vec<usize>,
    /// The attaching points that no sentence leaves bare here.
    pub(crate) linked: Vec<usize>,
    /// Those at which no sentence has fewer than this many other points, where that is over one.
    pub(crate) shared: Vec<(usize, usize)>,
    /// Those that must be bare.
    pub(crate) closed: Vec<usize>,
    /// For each linked attribute, the [`Occurrences::mark`]s of what must be at its junction.
    pub(crate) partners: Vec<(usize, u64)>,
    /// Pairs of points that the testers keep from being at one junction.
    pub(crate) distinct: Vec<[usize; 2]>,
}

#[derive(Debug)]
pub(crate) struct Occurrences {
    by_symbol: Vec<Vec<Occurrence>>,
    bits: Vec<Vec<u64>>,
    marks: Vec<Vec<u64>>,
    unscreened: Vec<Vec<usize>>,
    pub(super) defers: bool,
}

impl Occurrences {
    pub(super) fn new(grammar: &Grammar, knots: &Knots) -> Self {
        let always_linked = always_linked(grammar);
        let mut by_symbol: Vec<Vec<Occurrence>> = grammar.symbols.iter().map(|_| vec![]).collect();
        let mut points = (0..u64::BITS).cycle();
        let marks: Vec<Vec<u64>> = (grammar.symbols.iter())
            .map(|symbol| {
                points.by_ref().take(symbol.attributes.len()).map(|bit| 1 << bit).collect()
            })
            .collect();
        let mut bits = Vec::new();
        let mut unscreened = Vec::new();
        for (id, production) in grammar.productions.iter().enumerate() {
            let mut left_over: Vec<usize> = (0..production.conditions.len()).collect();
            let mut production_bits = Vec::new();
            for (part, this) in production.parts.iter().enumerate() {
                let list = &mut by_symbol[this.symbol];
                let bit = 1 << list.len().min(SCREENED);
                let others = production
                    .parts
                    .iter()
                    .enumerate()
                    .filter(|(other, it)| *other != part && it.repeat.is_required())
                    .filter(|(other, _)| !production.is_context(*other));
                let mut occurrence = Occurrence {
                    production: id,
                    part,
                    bit,
                    is_unit: production.parts.len() == 1 && list.len() < SCREENED,
                    is_view: false,
                    is_context: production.is_context(part),
                    needs: others.fold(0, |bits, other| bits | symbol_bit(other.1.symbol)),
                    like: list.len(),
                    conditions: vec![],
                    linked: vec![],
                    shared: vec![],
                    closed: vec![],
                    distinct: vec![],
                    partners: partners(grammar, &marks, production, part),
                };
                if grammar.kind_of(this.symbol).is_some() && list.len() < SCREENED {
                    let local = |&i: &usize| production.conditions[i].test.parts() == [part; 2];
                    (occurrence.conditions, left_over) = left_over.into_iter().partition(local);
                    let linked = |&attribute: &usize| {
                        is_linked(grammar, production, Place { part, attribute }, &always_linked)
                    };
                    occurrence.linked =
                        grammar.symbols[this.symbol].points().filter(linked).collect();
                    occurrence.distinct = distinct(grammar, this);
                    occurrence.count_points(grammar, knots);
                    let asks_the_same = |other: &Occurrence| {
                        other.conditions.is_empty()
                            && occurrence.conditions.is_empty()
                            && (&other.linked, &other.distinct, &other.shared)
                                == (&occurrence.linked, &occurrence.distinct, &occurrence.shared)
                    };
                    occurrence.like = list.iter().position(asks_the_same).unwrap_or(list.len());
                }
                list.push(occurrence);
                production_bits.push(bit);
            }
            bits.push(production_bits);
            unscreened.push(left_over);
        }
        let defers = must_defer(grammar, &by_symbol);
        if defers {
            let units = by_symbol.iter_mut().flatten();
            units.for_each(|at| at.is_view = is_renaming(grammar, at.production));
        }
        Self { by_symbol, bits, marks, unscreened, defers }
    }

    pub(crate) fn of(&self, symbol: SymbolId) -> &[Occurrence] {
        &self.by_symbol[symbol]
    }

    /// The [`Occurrence::bit`] of a part.
    pub(crate) fn bit(&self, production: ProductionId, part: usize) -> u64 {
        self.bits[production][part]
    }

    /// A bit that stands for an attribute of a symbol, and in a large grammar for others too.
    pub(crate) fn mark(&self, symbol: SymbolId, attribute: usize) -> u64 {
        self.marks[symbol][attribute]
    }

    /// The conditions that can only be checked when the production is reduced.
    pub(crate) fn unscreened(&self, production: ProductionId) -> &[usize] {
        &self.unscreened[production]
    }
}

impl Occurrence {
    fn count_points(&mut self, grammar: &Grammar, knots: &Knots) {
        let production = &grammar.productions[self.production];
        let symbol = production.parts[self.part].symbol;
        for attribute in grammar.symbols[symbol].points().filter(|_| knots.are_exact) {
            let place = Place { part: self.part, attribute };
            let Some(knot) = knots.at(self.production, place) else { continue };
            let others = knots.points(production, knot, Some(self.part));
            if others > 1 && !grammar.is_edge_symbol(symbol) {
                self.shared.push((attribute, others));
            } else if knot.is_closed() && knot.places.len() == 1 {
                self.closed.push(attribute);
            }
        }
    }
}

/// Whether a production makes one symbol into another inside a sentence, and does no more.
fn is_renaming(grammar: &Grammar, id: ProductionId) -> bool {
    let production = &grammar.productions[id];
    production.parts.len() == 1
        && production.reinsert.is_empty()
        && !(production.left == grammar.start && grammar.start_is_outermost())
}

/// Whether a subtree can begin at a symbol that another subtree might want.
fn must_defer(grammar: &Grammar, by_symbol: &[Vec<Occurrence>]) -> bool {
    let begins = |at: &Occurrence| {
        let production = &grammar.productions[at.production];
        let is_whole = production.left == grammar.start && grammar.start_is_outermost();
        let is_drawn = |part: &Part| grammar.kind_of(part.symbol).is_some();
        !is_whole && (production.parts.len() == 1 || production.parts.iter().all(is_drawn))
    };
    let competes = |list: &Vec<Occurrence>| list.len() > 1 && list.iter().any(begins);
    !grammar.order_free
        && (grammar.productions.iter().any(|it| !it.reinsert.is_empty())
            || by_symbol.iter().any(competes))
}

/// Stands for a symbol in a set of them. Symbols past the word's width are left out of it.
pub(crate) fn symbol_bit(symbol: SymbolId) -> u64 {
    1u64.checked_shl(symbol as u32).unwrap_or(0)
}

fn partners(
    grammar: &Grammar,
    marks: &[Vec<u64>],
    production: &Production,
    part: usize,
) -> Vec<(usize, u64)> {
    let mut partners: Vec<(usize, u64)> = Vec::new();
    for (earlier, _, later) in production.relations().filter(|link| grammar.walks(link.1)) {
        for (own, other) in [(earlier, later), (later, earlier)] {
            if own.part == part
                && production.parts[other.part].repeat.is_required()
                && !production.is_context(other.part)
            {
                let (symbol, attribute) = production.attribute_at(other);
                match partners.iter_mut().find(|partner| partner.0 == own.attribute) {
                    Some(partner) => partner.1 |= marks[symbol][attribute],
                    None => partners.push((own.attribute, marks[symbol][attribute])),
                }
            }
        }
    }
    partners
}

/// One point is linked to an attribute and another must not be.
fn distinct(grammar: &Grammar, part: &Part) -> Vec<[usize; 2]> {
    let pairs = part.constraints().filter(|c| grammar.walks(c)).flat_map(|linked| {
        let denied = part.testers.iter().filter(move |other| {
            other.negated
                && (other.relation, other.back, other.from)
                    == (linked.relation, linked.back, linked.from)
        });
        denied.map(move |other| [linked.to, other.to])
    });
    pairs.collect()
}

/// For each attribute, whether every use of its symbol links it: the greatest fixed point.
fn always_linked(grammar: &Grammar) -> Vec<Vec<bool>> {
    let assume =
        |(id, symbol): (usize, &GrammarSymbol)| vec![id != grammar.start; symbol.attributes.len()];
    let mut linked: Vec<Vec<bool>> = grammar.symbols.iter().enumerate().map(assume).collect();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for production in &grammar.productions {
            for (part, this) in production.parts.iter().enumerate() {
                for attribute in 0..linked[this.symbol].len() {
                    if linked[this.symbol][attribute]
                        && !is_linked(grammar, production, Place { part, attribute }, &linked)
                    {
                        linked[this.symbol][attribute] = false;
                        changed = true;
                    }
                }
            }
        }
    }
    linked
}

fn is_linked(
    grammar: &Grammar,
    production: &Production,
    place: Place,
    known: &[Vec<bool>],
) -> bool {
    let here = production.relations().any(|(earlier, constraint, later)| {
        let required = production.parts[later.part].repeat.is_required();
        grammar.walks(constraint) && (later == place || earlier == place && required)
    });
    let passed_on = |(attribute, value): (usize, &Value)| {
        value.union == [place] && known[production.left][attribute]
    };
    // A reinserted copy may take the link in its place.
    let copied = production.reinsert.iter().flat_map(|triple| &triple.synthesize);
    here || production.parts[place.part].repeat == Repeat::Once
        && !copied.flat_map(|value| &value.union).any(|other| *other == place)
        && production.synthesize.iter().enumerate().any(passed_on)
}
