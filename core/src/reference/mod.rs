//! A recognizer that reduces by the definition in the grammar model and tries everything.
//! It shares nothing with the parser, and is only fit for diagrams of a dozen symbols.

mod agreement;
mod invented;
mod relations;
mod world;

use rustc_hash::FxHashSet;

use crate::Diagram;
use crate::grammar::{Grammar, Meaning, Part, Place, Production, Repeat, SymbolId, Test, Value};
use world::{Field, Set, World, members};

/// A symbol of a sentential form.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Item {
    symbol: SymbolId,
    fields: Vec<Field>,
    /// The drawn symbol that it is, if it is a terminal.
    drawn: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Form {
    items: Vec<Item>,
    /// For each point, those that walked links have joined it to, and itself.
    joined: Vec<Set>,
    open: Set,
}

/// For each part, the items that it has taken.
type Handle = Vec<Vec<usize>>;

/// `None` if more than `budget` sentential forms were needed to tell.
fn accepts(grammar: &Grammar, diagram: &Diagram, budget: usize) -> Option<bool> {
    let Some(world) = World::new(grammar, diagram) else { return Some(false) };
    let joined = (0..world.junctions.len()).map(|point| 1 << point).collect();
    let mut pending = vec![Form { items: world.terminals.clone(), joined, open: 0 }];
    let mut seen = FxHashSet::default();
    while let Some(form) = pending.pop() {
        if matches!(&form.items[..], [only] if only.symbol == grammar.start)
            && form.is_settled(&world, 0)
        {
            return Some(true);
        }
        for production in &grammar.productions {
            for handle in form.handles(&world, production) {
                let next = form.reduce(&world, production, &handle);
                pending.extend(next.filter(|next| seen.insert(next.clone())));
            }
        }
        if seen.len() > budget {
            return None;
        }
    }
    Some(false)
}

impl Form {
    /// Whether each junction is wholly walked, or open, or still held by a live point.
    fn is_settled(&self, world: &World, live: Set) -> bool {
        let mut groups = self.joined.iter().zip(&world.junctions);
        groups.all(|(joined, junction)| joined == junction || joined & (self.open | live) != 0)
    }

    fn join(&mut self, a: usize, b: usize) {
        let both = self.joined[a] | self.joined[b];
        members(both).for_each(|point| self.joined[point] = both);
    }

    /// Every way to give items to the parts so that their drivers and testers hold.
    fn handles(&self, world: &World, production: &Production) -> Vec<Handle> {
        production.parts.iter().fold(vec![Handle::new()], |handles, part| {
            let extend = |handle: &Handle| {
                let is_free = |item: &usize| !handle.iter().flatten().any(|taken| taken == item);
                let fitting = (0..self.items.len())
                    .filter(is_free)
                    .filter(|&it| self.fits(world, handle, part, it));
                let choices = choices(&fitting.collect::<Vec<_>>(), part.repeat).into_iter();
                choices.map(|choice| [&handle[..], &[choice]].concat()).collect::<Vec<Handle>>()
            };
            handles.iter().flat_map(extend).collect()
        })
    }

    fn fits(&self, world: &World, handle: &Handle, part: &Part, item: usize) -> bool {
        self.items[item].symbol == part.symbol
            && part.drivers.iter().chain(&part.testers).all(|it| {
                let earlier = &self.items[handle[handle.len() - 1 - it.back][0]];
                world.holds(it.relation, &earlier.fields[it.from], &self.items[item].fields[it.to])
                    != it.negated
            })
    }

    fn reduce(&self, world: &World, production: &Production, handle: &Handle) -> Option<Self> {
        let fields = |place: Place| {
            handle[place.part].iter().map(move |&it| &self.items[it].fields[place.attribute])
        };
        let mut next = self.clone();
        let mut walk = |relation: usize, a: &Field, b: &Field| {
            if world.grammar.relations[relation].meaning == Meaning::Link {
                a.shared_links(b).for_each(|(p, q)| next.join(p, q));
            }
        };
        for (index, part) in production.parts.iter().enumerate() {
            for it in part.drivers.iter().chain(&part.testers).filter(|it| !it.negated) {
                let earlier =
                    fields(Place { part: index - 1 - it.back, attribute: it.from }).next()?;
                fields(Place { part: index, attribute: it.to })
                    .for_each(|own| walk(it.relation, earlier, own));
            }
        }
        for condition in &production.conditions {
            let holds = match &condition.test {
                Test::Remote { place, relation, targets, count } => {
                    handle[place.part].iter().all(|&it| {
                        count.contains(world.count(
                            &self.items[it],
                            place.attribute,
                            *relation,
                            targets,
                        ))
                    })
                }
                &Test::Related { left, relation, right, negated } => {
                    let pairs = fields(left)
                        .enumerate()
                        .flat_map(|a| fields(right).enumerate().map(move |b| (a, b)));
                    pairs.filter(|(a, b)| left.part != right.part || a.0 == b.0).all(
                        |((_, a), (_, b))| {
                            walk(relation, a, b);
                            world.holds(relation, a, b) != negated
                        },
                    )
                }
                &Test::Label { part, rule, negated } => handle[part]
                    .iter()
                    .all(|&it| world.label_fits(self.items[it].drawn, rule) != negated),
            };
            holds.then_some(())?;
        }
        next.open |=
            production.open.iter().flat_map(|&it| fields(it)).fold(0, |all, it| all | it.points);

        let value = |value: &Value| {
            let union =
                value.union.iter().flat_map(|&it| fields(it)).fold(Field::default(), Field::union);
            value.minus.iter().flat_map(|&it| fields(it)).fold(union, Field::minus)
        };
        let kept =
            (0..self.items.len()).filter(|item| !handle.iter().flatten().any(|it| it == item));
        next.items = kept.map(|item| self.items[item].clone()).collect();
        next.items.push(Item {
            symbol: production.left,
            fields: production.synthesize.iter().map(value).collect(),
            drawn: None,
        });
        for it in &production.reinsert {
            if it
                .when
                .as_ref()
                .is_none_or(|(links, count)| count.contains(value(links).links.len()))
            {
                let drawn = it.preserves.and_then(|part| self.items[handle[part][0]].drawn);
                next.items.push(Item {
                    symbol: it.symbol,
                    fields: it.synthesize.iter().map(value).collect(),
                    drawn,
                });
            }
        }
        next.items.sort();
        let live =
            next.items.iter().flat_map(|item| &item.fields).fold(0, |all, it| all | it.points);
        next.is_settled(world, live).then_some(next)
    }
}

/// The sets of these items that a part may take.
fn choices(items: &[usize], repeat: Repeat) -> Vec<Vec<usize>> {
    let is_allowed = |subset: &Set| match repeat {
        Repeat::Once => subset.count_ones() == 1,
        Repeat::Optional => subset.count_ones() <= 1,
        Repeat::AtLeastOne => *subset != 0,
        Repeat::Any => true,
    };
    (0..1 << items.len())
        .filter(is_allowed)
        .map(|subset| members(subset).map(|at| items[at]).collect())
        .collect()
}
