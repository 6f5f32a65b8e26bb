//! The drawing that a derivation stands for: its symbols, what meets where, what holds what.

use std::ops::Range;

use fastrand::Rng;

use super::derivation::{Derivation, MOST_SYMBOLS};
use crate::grammar::{
    Attribute, Count, Grammar, Meaning, Place, Production, RelationId, Role, SymbolClass, SymbolId,
    Test, TextRuleId, Value,
};
use crate::workbench::boxes::Beside;

/// One attribute of a drawn symbol.
#[derive(Clone, Debug)]
pub(super) struct Spot {
    pub(super) owner: usize,
    pub(super) is_point: bool,
    /// The same for all points that meet.
    pub(super) junction: usize,
    /// The same for those that a production has joined.
    pub(super) walked: usize,
    /// Whether links that its productions do not read may end here.
    pub(super) open: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Drawn {
    pub(super) symbol: SymbolId,
    pub(super) step: usize,
    pub(super) dice: u64,
    pub(super) spots: Range<usize>,
    pub(super) parent: Option<usize>,
    /// The node on whose border it sits.
    pub(super) host: Option<usize>,
    /// What its label must match, or with `true` must not.
    pub(super) labels: Vec<(Option<TextRuleId>, bool)>,
}

/// The value of an attribute: indexes of spots.
pub(super) type Field = Vec<usize>;

/// What must hold of the finished drawing.
#[derive(Debug)]
pub(super) struct Demand<'a> {
    pub(super) step: usize,
    pub(super) field: Field,
    pub(super) relation: RelationId,
    pub(super) of: Other<'a>,
}

#[derive(Debug)]
pub(super) enum Other<'a> {
    Field { field: Field, negated: bool },
    Count { targets: &'a [(SymbolId, usize)], count: Count, besides: Option<usize> },
}

pub(super) struct World<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) drawn: Vec<Drawn>,
    pub(super) spots: Vec<Spot>,
    pub(super) beside: Vec<Beside>,
    /// Pairs of an edge and an end, of which the second is the next along a line.
    pub(super) along: Vec<[(usize, u8); 2]>,
    pub(super) demands: Vec<Demand<'a>>,
    /// The steps that could not be drawn as they are.
    pub(super) blamed: Vec<usize>,
}

/// A symbol as a production sees it.
#[derive(Clone, Default)]
struct Item {
    fields: Vec<Field>,
    drawn: Option<usize>,
}

/// A terminal that a reduction put back, and that nothing has read yet.
struct Reinserted {
    step: usize,
    symbol: SymbolId,
    item: Item,
    is_certain: bool,
}

/// A number that depends on just these two.
pub(super) fn lot(a: u64, b: u64) -> u64 {
    Rng::with_seed(a ^ b.rotate_left(17)).u64(..)
}

impl<'a> World<'a> {
    /// `None` if the drawing would be over the limit, or take more than the `effort` that is left.
    pub(super) fn new(grammar: &'a Grammar, tree: &Derivation, effort: &mut u64) -> Option<Self> {
        let (drawn, spots, beside, along, demands, blamed) = Default::default();
        let mut world = Self { grammar, drawn, spots, beside, along, demands, blamed };
        let mut items = vec![Item::default(); tree.0.len()];
        let (mut reinserted, mut reductions) = (Vec::new(), Vec::new());
        let (mut looked_at, mut waits) = (Vec::new(), Vec::new());
        // In the parser's order, since only what was put back earlier can be read.
        for (at, parent) in bottom_up(tree) {
            let step = tree.0[at];
            let around = parent.and_then(|parent| tree.0[parent].production);
            if let Some(production) = step.production.map(|id| &grammar.productions[id]) {
                items[at] = reduce(production, tree, at, &items, &mut reinserted);
                reductions.push((at, production));
            } else if around.is_some_and(|id| grammar.productions[id].is_context(step.part)) {
                looked_at.push(at);
            } else {
                items[at] = world.read(tree, at, &mut reinserted);
            }
        }
        *effort = effort.saturating_sub(world.effort(tree, &reductions));
        if world.drawn.len() > MOST_SYMBOLS || *effort == 0 {
            return None;
        }
        world.blamed.extend(reinserted.iter().filter(|it| it.is_certain).map(|it| it.step));
        for at in looked_at {
            items[at] = world.look_for(tree, at, &mut waits);
        }
        for (at, production) in reductions {
            world.relate_parts(production, tree, at, &items);
        }
        world.complete();
        Some(world)
    }

    /// About how many steps it takes to settle and judge the drawing.
    fn effort(&self, tree: &Derivation, reductions: &[(usize, &Production)]) -> u64 {
        let demands = |it: &Production| it.relations().count() + it.conditions.len();
        let demands: usize = reductions.iter().map(|(_, production)| demands(production)).sum();
        let [steps, spots, drawn, demands] =
            [tree.0.len(), self.spots.len(), self.drawn.len(), demands].map(|count| count as u64);
        steps * steps + spots * (spots + demands) * (1 + drawn / 3)
    }

    /// A terminal is one that was put back, if there is one, and is otherwise drawn.
    fn read(&mut self, tree: &Derivation, at: usize, reinserted: &mut Vec<Reinserted>) -> Item {
        let step = tree.0[at];
        let waiting = (0..reinserted.len()).filter(|&it| reinserted[it].symbol == step.symbol);
        let chosen = waiting.min_by_key(|&it| lot(step.dice, tree.0[reinserted[it].step].dice));
        let symbol = &self.grammar.symbols[step.symbol];
        if let Some(chosen) = chosen {
            return reinserted.remove(chosen).item;
        } else if symbol.class == SymbolClass::Fictitious {
            self.blamed.push(at);
            return Item::default();
        }
        let (owner, first) = (self.drawn.len(), self.spots.len());
        for (spot, &attribute) in (first..).zip(&symbol.attributes) {
            let is_point = attribute == Attribute::Point;
            self.spots.push(Spot { owner, is_point, junction: spot, walked: spot, open: false });
        }
        let (spots, labels) = (first..self.spots.len(), Vec::new());
        let (symbol, dice) = (step.symbol, step.dice);
        self.drawn.push(Drawn { symbol, step: at, dice, spots, parent: None, host: None, labels });
        self.item(owner)
    }

    fn item(&self, drawn: usize) -> Item {
        let fields = self.drawn[drawn].spots.clone().map(|spot| vec![spot]).collect();
        Item { fields, drawn: Some(drawn) }
    }

    /// A context symbol is one that another production draws, most likely one close around.
    /// `waits` holds pairs of reductions: one that looks at a symbol, and the one that reads it.
    fn look_for(&mut self, tree: &Derivation, at: usize, waits: &mut Vec<[usize; 2]>) -> Item {
        let step = tree.0[at];
        let distance = |&index: &usize| {
            let Drawn { step: other, dice, .. } = self.drawn[index];
            let between = &tree.0[at.min(other) + 1..=at.max(other)];
            let top = between.iter().map(|step| step.depth).min().unwrap_or_default();
            step.depth + tree.0[other].depth - 2 * top + (lot(step.dice, dice) % 3) as usize
        };
        let alike = (0..self.drawn.len()).filter(|&it| self.drawn[it].symbol == step.symbol);
        let wait =
            |drawn: usize| Some((drawn, [tree.parent(at)?, tree.parent(self.drawn[drawn].step)?]));
        let unread = alike
            .filter_map(wait)
            .filter(|(_, [own, reader])| !precedes(tree, waits, *reader, *own));
        let Some((drawn, wait)) = unread.min_by_key(|(drawn, _)| distance(drawn)) else {
            self.blamed.push(at);
            return Item::default();
        };
        waits.push(wait);
        self.item(drawn)
    }

    fn relate_parts(
        &mut self,
        production: &'a Production,
        tree: &Derivation,
        at: usize,
        items: &[Item],
    ) {
        let children: Vec<usize> = tree.children(at).collect();
        let members =
            |part: usize| children.iter().copied().filter(move |&it| tree.0[it].part == part);
        let field = |child: usize, place: Place| {
            items[child].fields.get(place.attribute).cloned().unwrap_or_default()
        };
        let mut pairs: Vec<(Place, RelationId, Place, bool)> = Vec::new();
        pairs.extend(production.relations().map(|(a, it, b)| (a, it.relation, b, it.negated)));
        for condition in &production.conditions {
            match condition.test {
                Test::Related { left, relation, right, negated } => {
                    pairs.push((left, relation, right, negated));
                }
                Test::Remote { place, relation, ref targets, count } => {
                    self.demands.extend(members(place.part).map(|step| {
                        let of = Other::Count { targets, count, besides: items[step].drawn };
                        Demand { step, field: field(step, place), relation, of }
                    }));
                }
                Test::Label { part, rule, negated } => {
                    for drawn in members(part).filter_map(|child| items[child].drawn) {
                        self.drawn[drawn].labels.push((rule, negated));
                    }
                }
            }
        }
        for (left, relation, right, negated) in pairs {
            for a in members(left.part) {
                for b in members(right.part).filter(|&b| left.part != right.part || a == b) {
                    let (near, far) = (field(a, left), field(b, right));
                    if !negated {
                        self.relate_fields(relation, &near, &far, tree.0[b].dice);
                    }
                    let of = Other::Field { field: far, negated };
                    self.demands.push(Demand { step: b, field: near, relation, of });
                }
            }
        }
        for &place in &production.open {
            for spot in members(place.part).flat_map(|child| field(child, place)) {
                self.spots[spot].open = true;
            }
        }
    }

    fn relate_fields(&mut self, relation: RelationId, near: &[usize], far: &[usize], dice: u64) {
        let pick = |field: &[usize], besides: Option<usize>| {
            let spots = field.iter().copied().filter(|&spot| Some(spot) != besides);
            spots.min_by_key(|&spot| lot(dice, self.drawn[self.spots[spot].owner].dice))
        };
        let Some(a) = pick(near, None) else { return };
        let Some(b) = pick(far, Some(a)) else { return };
        if *self.grammar.meaning(relation) == Meaning::Link {
            let (kept, gone) = (self.spots[a].walked, self.spots[b].walked);
            self.spots.iter_mut().filter(|it| it.walked == gone).for_each(|it| it.walked = kept);
            self.meet(a, b);
        } else {
            self.arrange(relation, self.spots[a].owner, self.spots[b].owner);
        }
    }

    pub(super) fn meet(&mut self, a: usize, b: usize) {
        let (kept, gone) = (self.spots[a].junction, self.spots[b].junction);
        self.spots.iter_mut().filter(|it| it.junction == gone).for_each(|it| it.junction = kept);
    }

    /// Makes a relation of containment or position hold, if nothing stands against it.
    pub(super) fn arrange(&mut self, relation: RelationId, a: usize, b: usize) {
        match *self.grammar.meaning(relation) {
            Meaning::Inside { .. } => self.nest(a, b),
            Meaning::Contains { .. } => self.nest(b, a),
            Meaning::Next { side, touching, .. }
                if a != b && !self.is_edge(a) && !self.is_edge(b) =>
            {
                self.beside.push(Beside::new(a, side, b, touching));
            }
            Meaning::Border { bears } if a != b && !self.is_edge(a) && !self.is_edge(b) => {
                let (rider, host) = if bears { (b, a) } else { (a, b) };
                self.drawn[rider].host.get_or_insert(host);
            }
            Meaning::Along { ends, back } if a != b && self.is_edge(a) && self.is_edge(b) => {
                let end = |edge: usize, end: Option<u8>| {
                    (edge, end.unwrap_or(self.drawn[edge].dice as u8 & 1))
                };
                let mut pair = [end(a, ends[0]), end(b, ends[1])];
                pair.rotate_left(back.into());
                if let [Some(near), Some(far)] =
                    pair.map(|(edge, end)| self.points(edge).nth(end.into()))
                {
                    self.meet(near, far);
                    self.along.push(pair);
                }
            }
            _ => {}
        }
    }

    pub(super) fn nest(&mut self, inner: usize, outer: usize) {
        let holds = self.role(outer) == Role::Container && !self.is_edge(inner);
        if holds && inner != outer && self.ancestors(outer).all(|it| it != inner) {
            self.drawn[inner].parent.get_or_insert(outer);
        }
    }

    pub(super) fn ancestors(&self, drawn: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.drawn[drawn].parent, |&it| self.drawn[it].parent)
    }

    fn role(&self, drawn: usize) -> Role {
        self.grammar.kind_of(self.drawn[drawn].symbol).map_or(Role::Node, |kind| kind.role)
    }

    pub(super) fn is_edge(&self, drawn: usize) -> bool {
        self.role(drawn) == Role::Edge
    }

    /// A node's ports, or an edge's tail and head.
    pub(super) fn points(&self, drawn: usize) -> impl Iterator<Item = usize> {
        self.drawn[drawn].spots.clone().filter(|&spot| self.spots[spot].is_point)
    }

    /// The ports of nodes that meet at a spot.
    pub(super) fn ports_at(&self, spot: usize) -> impl Iterator<Item = usize> {
        let meets = move |other: &usize| self.spots[*other].junction == self.spots[spot].junction;
        (0..self.spots.len()).filter(meets).filter(|&it| !self.is_edge(self.spots[it].owner))
    }
}

/// Whether the first reduction is the second, or must be made before it.
fn precedes(tree: &Derivation, waits: &[[usize; 2]], first: usize, second: usize) -> bool {
    let (mut later, mut next) = (vec![first], 0);
    while let Some(&at) = later.get(next) {
        let readers = waits.iter().filter(|wait| wait[0] == at).map(|wait| wait[1]);
        for step in readers.chain(tree.parent(at)) {
            if !later.contains(&step) {
                later.push(step);
            }
        }
        next += 1;
    }
    later.contains(&second)
}

/// Each step with its parent, children first.
fn bottom_up(tree: &Derivation) -> Vec<(usize, Option<usize>)> {
    let (mut order, mut open) = (Vec::new(), Vec::<usize>::new());
    for at in 0..=tree.0.len() {
        let depth = tree.0.get(at).map_or(0, |step| step.depth);
        while let Some(done) = open.pop_if(|last| tree.0[*last].depth >= depth) {
            order.push((done, open.last().copied()));
        }
        open.push(at);
    }
    order
}

/// Δ and Γ. What `−` takes away is links, and none are drawn yet.
fn reduce(
    production: &Production,
    tree: &Derivation,
    at: usize,
    items: &[Item],
    reinserted: &mut Vec<Reinserted>,
) -> Item {
    let part =
        |part: usize| tree.children(at).find(|&it| tree.0[it].part == part).map(|it| &items[it]);
    let value = |value: &Value| -> Field {
        let fields = value.union.iter().filter_map(|it| part(it.part)?.fields.get(it.attribute));
        let mut field = Field::new();
        for &spot in fields.flatten() {
            if !field.contains(&spot) {
                field.push(spot);
            }
        }
        field
    };
    for triple in production.reinsert.iter().filter(|triple| !triple.is_context) {
        let fields = triple.synthesize.iter().map(value).collect();
        let item = Item { fields, drawn: triple.preserves.and_then(|it| part(it)?.drawn) };
        let is_certain = triple.when.is_none();
        reinserted.push(Reinserted { step: at, symbol: triple.symbol, item, is_certain });
    }
    Item { fields: production.synthesize.iter().map(value).collect(), drawn: None }
}
