//! Spells out each production with its undirected edges both ways round, so that the parser
//! need not know of them.

use super::{Compiler, Size};
use crate::grammar::diagnostic::Span;
use crate::grammar::{Constraint, Grammar, MAX_ARITY, Place, Production, Repeat, SymbolId, Test};

/// The attributes of an undirected edge's two ends.
fn ends(grammar: &Grammar, symbol: SymbolId) -> Option<[usize; 2]> {
    grammar.kind_of(symbol).filter(|kind| kind.undirected)?;
    let mut points = grammar.symbols[symbol].points();
    Some([points.next()?, points.next()?])
}

fn other_end([tail, head]: [usize; 2], attribute: usize) -> usize {
    match attribute {
        _ if attribute == tail => head,
        _ if attribute == head => tail,
        _ => attribute,
    }
}

impl Compiler<'_> {
    pub(super) fn turn_edges(&mut self) -> Option<()> {
        let mut size = Size::default();
        for mut production in std::mem::take(&mut self.grammar.productions) {
            count_both_ends(&self.grammar, &mut production);
            let parts = production.parts.clone();
            size.add(parts.len(), Span::default(), &mut self.faults)?;
            let mut spellings = vec![production];
            for (part, this) in parts.iter().enumerate() {
                let Some(ends) = ends(&self.grammar, this.symbol) else { continue };
                for index in 0..spellings.len() {
                    let own = spellings[index].clone();
                    let mut other = turned(&own, part, ends);
                    if other == own {
                        continue;
                    }
                    if this.repeat.allows_many() {
                        if own.parts.len() == MAX_ARITY {
                            return self.too_many_parts(Span::default());
                        }
                        repeat_too(&mut spellings[index], &other, part);
                        repeat_too(&mut other, &own, part);
                    }
                    if this.repeat != Repeat::Any {
                        size.add(other.parts.len(), Span::default(), &mut self.faults)?;
                        spellings.push(other);
                    }
                }
            }
            self.grammar.productions.extend(spellings);
        }
        Some(())
    }
}

fn count_both_ends(grammar: &Grammar, production: &mut Production) {
    for condition in &mut production.conditions {
        let Test::Remote { targets, .. } = &mut condition.test else { continue };
        for (symbol, attribute) in targets.clone() {
            targets.extend(ends(grammar, symbol).map(|it| (symbol, other_end(it, attribute))));
        }
        targets.sort();
        targets.dedup();
    }
}

fn places_of(test: &mut Test) -> Vec<&mut Place> {
    match test {
        Test::Remote { place, .. } => vec![place],
        Test::Related { left, right, .. } => vec![left, right],
        Test::Label { .. } => Vec::new(),
    }
}

/// The production with the two ends of one part exchanged.
fn turned(production: &Production, part: usize, ends: [usize; 2]) -> Production {
    let mut turned = production.clone();
    let turn = |of: usize, attribute: &mut usize| {
        if of == part {
            *attribute = other_end(ends, *attribute);
        }
    };
    for (index, this) in turned.parts.iter_mut().enumerate() {
        for constraint in this.drivers.iter_mut().chain(&mut this.testers) {
            turn(index, &mut constraint.to);
            turn(index - constraint.back - 1, &mut constraint.from);
        }
    }
    let mut values: Vec<_> = turned.synthesize.iter_mut().collect();
    for triple in &mut turned.reinsert {
        values.extend(triple.when.as_mut().map(|when| &mut when.0));
        // What is preserved goes back the way round that it was drawn.
        if triple.preserves != Some(part) {
            values.extend(&mut triple.synthesize);
        }
    }
    let valued = values.into_iter().flat_map(|it| it.union.iter_mut().chain(&mut it.minus));
    let tested = turned.conditions.iter_mut().flat_map(|it| places_of(&mut it.test));
    for place in valued.chain(tested).chain(&mut turned.open) {
        turn(place.part, &mut place.attribute);
    }
    turned.open.sort();
    turned
}

/// Adds, as a last part, any number of what a repeated part is in another spelling.
fn repeat_too(production: &mut Production, other: &Production, part: usize) {
    let last = production.parts.len();
    let mut twin = other.parts[part].clone();
    twin.repeat = Repeat::Any;
    let reach_back = |constraint: &mut Constraint| constraint.back += last - part;
    twin.drivers.iter_mut().chain(&mut twin.testers).for_each(reach_back);
    production.parts.push(twin);
    production.written.items.extend(other.written.items.get(part));

    let open = other.open.iter().filter(|place| place.part == part);
    production.open.extend(open.map(|&place| Place { part: last, ..place }));
    for condition in other.conditions.iter().filter(|it| it.test.parts().contains(&part)) {
        let mut condition = condition.clone();
        match &mut condition.test {
            Test::Label { part, .. } => *part = last,
            test => {
                let own = places_of(test).into_iter().filter(|place| place.part == part);
                own.for_each(|place| place.part = last);
            }
        }
        production.conditions.push(condition);
    }
    for order in production.order.iter_mut().filter(|order| order.parts.contains(&part)) {
        order.parts.push(last);
    }
}
