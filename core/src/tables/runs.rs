//! Sequences that can be grouped in any way, and where a subtree can be of use.
//!
//! A production such as `X → X m X` makes a *run*. Since `a (b c)` and `(a b) c` are the same to
//! every other production, only the second is built. That still leaves a run from each member to
//! each later one. But most begin where nothing could take them, which the junction there shows,
//! or else the subtrees along a [`Route`] from it.

use super::joints::Port;
use super::knots::{COUNTED, Knot, Knots, Ports};
use super::routes::{Route, route};
use crate::grammar::{Attribute, Grammar, Place, Production, ProductionId, Repeat, SymbolId};

/// What a production needs at the junction of one of its parts' points, besides that point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Use {
    /// The terminals' points that can be there.
    ports: Ports,
    /// How many points must be. Counted up to [`COUNTED`].
    least: usize,
    /// Whether one of them is a node's port.
    has_port: bool,
    /// Whether others may be there too.
    is_open: bool,
}

/// An attribute with more uses than this is taken to be of use anywhere.
const USES: usize = 64;
const ANYWHERE: Use = Use { ports: Ports::MAX, least: 0, has_port: false, is_open: true };

#[derive(Debug)]
pub(crate) struct Runs {
    /// For each production that makes a run, the part that is the run so far, and the one it adds.
    parts: Vec<Option<[usize; 2]>>,
    /// For each symbol, a route for each place where its runs can be of use, if that is known.
    routes: Vec<Option<Vec<Route>>>,
    /// For each attribute of each symbol, the uses of a run.
    uses: Vec<Vec<Vec<Use>>>,
}

impl Runs {
    pub(super) fn new(grammar: &Grammar, knots: &Knots) -> Self {
        let mut sides: Vec<Option<Vec<bool>>> = vec![None; grammar.symbols.len()];
        let parts = grammar.productions.iter().map(|production| {
            let (parts, from_first) = sequence(production)?;
            // Two productions regroup with each other only if they run the same way.
            (*sides[production.left].get_or_insert_with(|| from_first.clone()) == from_first)
                .then_some(parts)
        });
        let mut runs = Self { parts: parts.collect(), routes: Vec::new(), uses: Vec::new() };
        if runs.parts.iter().any(Option::is_some) && knots.follow_ports() {
            runs.uses = runs.find_uses(grammar, knots);
            runs.routes =
                (0..grammar.symbols.len()).map(|it| runs.find_routes(grammar, knots, it)).collect();
        }
        runs
    }

    /// If a production makes a run, the part that must not be one.
    pub(crate) fn added(&self, production: ProductionId) -> Option<usize> {
        self.parts[production].map(|parts| parts[1])
    }

    /// If a production makes a run that has routes, the part that it lengthens and the one it adds.
    pub(crate) fn chained(&self, grammar: &Grammar, id: ProductionId) -> Option<[usize; 2]> {
        self.parts[id].filter(|_| self.routes(grammar.productions[id].left).is_some())
    }

    /// A run of this symbol is of use only where one of these can be walked.
    pub(crate) fn routes(&self, symbol: SymbolId) -> Option<&[Route]> {
        self.routes.get(symbol)?.as_deref()
    }

    fn find_routes(
        &self,
        grammar: &Grammar,
        knots: &Knots,
        symbol: SymbolId,
    ) -> Option<Vec<Route>> {
        if symbol == grammar.start || grammar.symbols[symbol].attributes != [Attribute::Point; 2] {
            return None;
        }
        let mut routes = Vec::new();
        for (id, production) in grammar.productions.iter().enumerate() {
            let own = self.parts[id].filter(|_| production.left == symbol);
            if own.is_some() && production.has_repetition() {
                return None;
            }
            let is_use = |part: &usize| {
                production.parts[*part].symbol == symbol && !own.is_some_and(|it| it.contains(part))
            };
            for part in (0..production.parts.len()).filter(is_use) {
                let found = route(grammar, knots, id, part);
                routes.extend((!routes.contains(&found)).then_some(found));
            }
        }
        Some(routes)
    }

    /// Whether a run's point can be at a junction whose only port is this one, beside so many others.
    pub(crate) fn may_end(&self, knots: &Knots, end: Port, port: Port, others: usize) -> bool {
        let (Some(uses), Some(bit)) = (self.uses.get(end.0), knots.holds(port)) else {
            return true;
        };
        let fits = |it: &Use| it.ports & bit != 0 || it.is_open && !it.has_port;
        uses[end.1].iter().any(|it| it.least <= others && fits(it))
    }

    fn find_uses(&self, grammar: &Grammar, knots: &Knots) -> Vec<Vec<Vec<Use>>> {
        let attributes =
            |symbol: SymbolId| vec![Vec::new(); grammar.symbols[symbol].attributes.len()];
        let none: Vec<Vec<Vec<Use>>> = (0..grammar.symbols.len()).map(attributes).collect();
        // Of what is no run, and of a run.
        let mut uses = [none.clone(), none];
        uses.iter_mut().flat_map(|it| &mut it[grammar.start]).for_each(|list| list.push(ANYWHERE));
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (id, production) in grammar.productions.iter().enumerate() {
                let places = knots
                    .of(id)
                    .iter()
                    .flat_map(|knot| knot.places.iter().map(move |&it| (knot, it)));
                for (knot, place) in places {
                    let here = use_at(grammar, knots, production, knot, place);
                    let above = &uses[usize::from(self.parts[id].is_some())][production.left];
                    let found: Vec<Use> = match knot.exits[..] {
                        [] => vec![here],
                        [exit] => above[exit].iter().map(|&outer| here.and(outer)).collect(),
                        _ => vec![ANYWHERE],
                    };
                    let (symbol, attribute) = production.attribute_at(place);
                    let classes = if self.added(id) == Some(place.part) { 1 } else { 2 };
                    for list in uses[..classes].iter_mut().map(|it| &mut it[symbol][attribute]) {
                        changed |= found.iter().fold(false, |any, &new| add(list, new) | any);
                    }
                }
            }
        }
        let [_, of_runs] = uses;
        of_runs
    }
}

impl Use {
    fn and(self, other: Self) -> Self {
        Self {
            ports: self.ports | other.ports,
            least: COUNTED.min(self.least + other.least),
            has_port: self.has_port || other.has_port,
            is_open: self.is_open || other.is_open,
        }
    }

    fn allows(self, other: Self) -> bool {
        other.ports & !self.ports == 0
            && self.least <= other.least
            && (!other.is_open || self.is_open && (other.has_port || !self.has_port))
    }
}

fn add(list: &mut Vec<Use>, new: Use) -> bool {
    let is_new = !list.iter().any(|old| old.allows(new));
    if is_new {
        list.push(if list.len() < USES { new } else { ANYWHERE });
    }
    is_new
}

fn use_at(
    grammar: &Grammar,
    knots: &Knots,
    production: &Production,
    knot: &Knot,
    place: Place,
) -> Use {
    let part = |place: &Place| &production.parts[place.part];
    let others =
        || knot.places.iter().filter(|&&other| other != place || part(&place).repeat.allows_many());
    Use {
        ports: others()
            .filter_map(|&it| knots.holds(production.attribute_at(it)))
            .fold(0, |a, b| a | b),
        least: knots.points(production, knot, Some(place.part)),
        has_port: others()
            .any(|it| part(it).repeat.is_required() && grammar.is_node_symbol(part(it).symbol)),
        // A part may bring a point that some production within it has left open.
        is_open: knots.has_open,
    }
}

/// If the production joins two of its own left side into a third: the one that gives the first
/// attribute and the other, and for each attribute whether the former gives it.
fn sequence(production: &Production) -> Option<([usize; 2], Vec<bool>)> {
    let source = |(attribute, value): (usize, &crate::grammar::Value)| match value.union[..] {
        [place] if place.attribute == attribute => Some(place.part),
        _ => None,
    };
    let sources: Vec<usize> =
        production.synthesize.iter().enumerate().map(source).collect::<Option<_>>()?;
    let first = *sources.first()?;
    let added = *sources.iter().find(|&&part| part != first)?;
    let is_own = |part: usize| {
        production.parts[part].symbol == production.left
            && production.parts[part].repeat == Repeat::Once
    };
    // What is handed up must be free, since after regrouping it is another part's.
    let is_handed_up = |place: Place| sources.get(place.attribute) == Some(&place.part);
    let asked =
        production.relations().flat_map(|(a, _, b)| [a, b]).chain(production.open.iter().copied());
    let mut asked = asked.chain(production.conditions.iter().flat_map(|it| it.test.places()));
    let is_sequence = sources.iter().all(|part| [first, added].contains(part))
        && is_own(first)
        && is_own(added)
        && production.reinsert.iter().all(|triple| triple.is_context)
        && !asked.any(is_handed_up);
    is_sequence.then(|| ([first, added], sources.iter().map(|&part| part == first).collect()))
}
