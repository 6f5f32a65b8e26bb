//! The places of a production that meet at one junction, and from them what can be at a junction.

use super::joints::Port;
use crate::grammar::{Attribute, Grammar, Meaning, Place, Production, ProductionId, Test};

/// Points at one junction are counted up to this many.
pub(super) const COUNTED: usize = 4;

/// Attaching points of a production's parts that its links put at one junction.
#[derive(Debug)]
pub(crate) struct Knot {
    pub(crate) places: Vec<Place>,
    /// The attributes of the left side that come from it.
    pub(crate) exits: Vec<usize>,
    pub(crate) is_open: bool,
}

impl Knot {
    /// Whether the production must account for all that is at the junction.
    pub(crate) fn is_closed(&self) -> bool {
        self.exits.is_empty() && !self.is_open
    }
}

/// A bit for each attaching point of each terminal.
pub(super) type Ports = u128;

#[derive(Debug)]
pub(crate) struct Knots {
    /// Whether each attaching point stands for one junction, and so knots tell the whole story.
    /// It does not where values are unions, or where symbols are put back.
    pub(crate) are_exact: bool,
    /// Whether an attaching point can stand for several junctions.
    pub(crate) has_unions: bool,
    /// Whether some junction may hold more than the knots put there.
    pub(super) has_open: bool,
    /// Whether two attributes of one subtree can be one junction, and so join two knots.
    has_twins: bool,
    by_production: Vec<Vec<Knot>>,
    /// For each attribute, the fewest points that it joins.
    least: Vec<Vec<usize>>,
    /// For each attribute, the terminals' points that it can come from. Empty if there are too many.
    holds: Vec<Vec<Ports>>,
    /// For each attribute, those that a knot can put beside it.
    meets: Vec<Vec<Ports>>,
}

impl Knots {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let by_production: Vec<Vec<Knot>> =
            grammar.productions.iter().map(|production| knots(grammar, production)).collect();
        let has_unions =
            grammar.productions.iter().zip(&by_production).any(|(production, knots)| {
                let spans = |union: &[Place]| {
                    knots
                        .iter()
                        .filter(|knot| union.iter().any(|it| knot.places.contains(it)))
                        .count()
                };
                production.outputs().any(|(_, _, value)| spans(&value.union) > 1)
            });
        let are_exact = !has_unions && grammar.productions.iter().all(|it| it.reinsert.is_empty());
        let has_open = by_production.iter().flatten().any(|knot| knot.is_open);
        let has_twins = by_production.iter().flatten().any(|knot| knot.exits.len() > 1);
        let least = grammar.symbols.iter().map(|it| vec![1; it.attributes.len()]).collect();
        let (holds, meets) = Default::default();
        let mut this =
            Self { are_exact, has_unions, has_open, has_twins, by_production, least, holds, meets };
        if are_exact {
            this.count_least(grammar);
            this.trace(grammar);
        }
        this
    }

    pub(crate) fn of(&self, production: ProductionId) -> &[Knot] {
        &self.by_production[production]
    }

    /// The knot that a place is in, if it is an attaching point.
    pub(crate) fn at(&self, production: ProductionId, place: Place) -> Option<&Knot> {
        self.of(production).iter().find(|knot| knot.places.contains(&place))
    }

    /// How many points the parts must bring to a knot, leaving out one of them.
    pub(super) fn points(
        &self,
        production: &Production,
        knot: &Knot,
        without: Option<usize>,
    ) -> usize {
        // Two attributes of one part may come from one point.
        let brought = |part: usize| {
            let places = knot.places.iter().filter(|place| place.part == part);
            places.map(|place| self.least[production.parts[part].symbol][place.attribute]).max()
        };
        let parts = (0..production.parts.len()).filter(|&part| Some(part) != without);
        let parts = parts.filter(|&part| production.parts[part].repeat.is_required());
        parts.filter_map(brought).sum::<usize>().min(COUNTED)
    }

    fn count_least(&mut self, grammar: &Grammar) {
        grammar.productions.iter().for_each(|it| self.least[it.left].fill(COUNTED));
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (id, production) in grammar.productions.iter().enumerate() {
                for exit in 0..self.least[production.left].len() {
                    let knot = self.of(id).iter().find(|knot| knot.exits.contains(&exit));
                    let count = knot.map_or(1, |knot| self.points(production, knot, None));
                    changed |= count < self.least[production.left][exit];
                    self.least[production.left][exit] =
                        count.min(self.least[production.left][exit]);
                }
            }
        }
    }

    /// Whether a production only lays its parts side by side, each between the same junctions.
    pub(crate) fn is_parallel(&self, grammar: &Grammar, id: ProductionId) -> bool {
        let production = &grammar.productions[id];
        let attributes = &grammar.symbols[production.left].attributes;
        let spans_all = |knot: &Knot| {
            matches!(knot.exits[..], [exit] if knot.places.iter().all(|it| it.attribute == exit))
                && knot.places.len() == production.parts.len()
                && !knot.is_open
        };
        production.parts.len() == 2
            && !production.has_repetition()
            && production.conditions.is_empty()
            && production.relations().all(|link| grammar.walks(link.1))
            && self.of(id).len() == attributes.len()
            && self.of(id).iter().all(spans_all)
    }

    /// Whether it is known which terminals' points each attribute can come from.
    pub(super) fn follow_ports(&self) -> bool {
        !self.holds.is_empty()
    }

    /// `None` if that is not known.
    pub(super) fn holds(&self, (symbol, attribute): Port) -> Option<Ports> {
        Some(self.holds.get(symbol)?[attribute])
    }

    /// False only if no sentence has these points of two terminals at one junction.
    pub(crate) fn may_join(&self, a: Port, b: Port) -> bool {
        self.has_open
            || self.has_twins
            || self.holds(b).is_none_or(|bit| self.meets[a.0][a.1] & bit != 0)
    }

    fn trace(&mut self, grammar: &Grammar) {
        let ports: Vec<Port> = grammar.drawn_points().collect();
        if ports.len() > Ports::BITS as usize {
            return;
        }
        let mut holds: Vec<Vec<Ports>> =
            grammar.symbols.iter().map(|symbol| vec![0; symbol.attributes.len()]).collect();
        let mut meets = holds.clone();
        (0..).zip(&ports).for_each(|(bit, &(symbol, at))| holds[symbol][at] = 1 << bit);
        let all = || {
            let pairs = grammar.productions.iter().zip(&self.by_production);
            pairs.flat_map(|(production, knots)| knots.iter().map(move |knot| (production, knot)))
        };
        let at = |holds: &[Vec<Ports>], production: &Production, place: Place| {
            holds[production.parts[place.part].symbol][place.attribute]
        };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (production, knot) in all() {
                let held = knot.places.iter().fold(0, |all, &it| all | at(&holds, production, it));
                for &exit in &knot.exits {
                    changed |= held & !holds[production.left][exit] != 0;
                    holds[production.left][exit] |= held;
                }
            }
        }
        for (production, knot) in all() {
            for &place in &knot.places {
                let repeats = production.parts[place.part].repeat.allows_many();
                let others = knot.places.iter().filter(|&&other| other != place || repeats);
                let beside = others.fold(0, |all, &it| all | at(&holds, production, it));
                let own = at(&holds, production, place);
                for (_, port) in (0..).zip(&ports).filter(|(bit, _)| own >> bit & 1 == 1) {
                    meets[port.0][port.1] |= beside;
                }
            }
        }
        (self.holds, self.meets) = (holds, meets);
    }
}

fn knots(grammar: &Grammar, production: &Production) -> Vec<Knot> {
    let points = production.parts.iter().enumerate().flat_map(|(part, this)| {
        grammar.symbols[this.symbol].points().map(move |attribute| Place { part, attribute })
    });
    let mut groups: Vec<Vec<Place>> = points.map(|place| vec![place]).collect();
    let walked = production.relations().filter(|link| grammar.walks(link.1));
    let tested = production.conditions.iter().filter_map(|condition| match condition.test {
        Test::Related { left, relation, right, negated: false } => {
            (*grammar.meaning(relation) == Meaning::Link).then_some([left, right])
        }
        _ => None,
    });
    for pair in walked.map(|(a, _, b)| [a, b]).chain(tested) {
        if let [Some(a), Some(b)] =
            pair.map(|place| groups.iter().position(|it| it.contains(&place)))
            && a != b
        {
            let moved = groups.remove(a.max(b));
            groups[a.min(b)].extend(moved);
        }
    }
    let left = &grammar.symbols[production.left].attributes;
    let knot = |places: Vec<Place>| {
        let comes_from = |&exit: &usize| {
            left[exit] == Attribute::Point
                && production.synthesize[exit].union.iter().any(|it| places.contains(it))
        };
        let exits = (0..left.len()).filter(comes_from).collect();
        Knot { exits, is_open: production.open.iter().any(|it| places.contains(it)), places }
    };
    groups.into_iter().map(knot).collect()
}
