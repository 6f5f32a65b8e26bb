//! Resolves the clauses of a production, in both notations.

use super::lower::Labels;
use super::names::Space;
use super::{Compiler, all};
use crate::grammar::diagnostic::{Span, counted};
use crate::grammar::read::syntax::{
    Clauses, Item, Name, Operand, Reference, WrittenCondition, WrittenTest,
};
use crate::grammar::{
    Attribute, Condition, Count, Meaning, Order, Place, Production, RelationId, Repeat,
    SymbolClass, SymbolId, Test,
};

impl Compiler<'_> {
    pub(super) fn lower_clauses(
        &mut self,
        clauses: &Clauses,
        production: &mut Production,
        labels: &mut Labels,
    ) {
        for written in &clauses.conditions {
            let tests = self.tests(written, production, labels).unwrap_or_default();
            production.conditions.extend(tests.into_iter().map(|test| Condition {
                test,
                disambiguates: written.disambiguates,
                message: written.message.clone(),
            }));
        }
        for (operands, towards) in &clauses.orders {
            let mut parts = Vec::new();
            for operand in operands {
                for part in self.parts(operand, production, labels).unwrap_or_default() {
                    if !parts.contains(&part) {
                        parts.push(part);
                    }
                }
            }
            production.order.push(Order { parts, towards: *towards });
        }
        for &reference in &clauses.open {
            match self.place(reference, production) {
                Some(place) if self.attribute(production, place) == Attribute::Point => {
                    production.open.push(place)
                }
                Some(_) => {
                    self.faults.error(reference.span, "Only an attaching point can be open.")
                }
                None => {}
            }
        }
        production.open.sort();
        production.open.dedup();
    }

    /// One test, or several where an item became several parts.
    fn tests(
        &mut self,
        written: &WrittenCondition,
        production: &mut Production,
        labels: &mut Labels,
    ) -> Option<Vec<Test>> {
        let negated = written.negated;
        match &written.test {
            WrittenTest::Remote { count, target } => {
                self.remote(written, *count, target, production, labels)
            }
            WrittenTest::NumberedRemote { count, place: reference, relation, targets } => {
                let count = self.count(*count, written);
                let (place, relation) =
                    (self.place(*reference, production), self.relation(relation)?);
                let targets = all(targets.iter().map(|(name, number)| {
                    let symbol = self.drawn(std::slice::from_ref(name))?[0];
                    let attribute = self.attribute_index(symbol, *number, name.span)?;
                    self.check_related(
                        relation,
                        self.grammar.symbols[symbol].attributes[attribute],
                        name.span,
                    )?;
                    Some((symbol, attribute))
                }));
                self.check_related(relation, self.attribute(production, place?), reference.span)?;
                Some(vec![Test::Remote {
                    place: place?,
                    relation,
                    targets: targets?,
                    count: count?,
                }])
            }
            WrittenTest::Related { left, relation, right } => {
                let (lefts, rights) =
                    (self.places(left, production, labels), self.places(right, production, labels));
                let relation = match relation {
                    Some(name) => self.relation(name)?,
                    None => self.link(written.span)?,
                };
                let (lefts, rights) = (lefts?, rights?);
                self.check_related(relation, self.attribute(production, lefts[0]), left.span())?;
                self.check_related(relation, self.attribute(production, rights[0]), right.span())?;
                let same_item = lefts[0].part == rights[0].part;
                let repeats = |place: &Place| production.parts[place.part].repeat != Repeat::Once;
                if !same_item && lefts.iter().any(repeats) && rights.iter().any(repeats) {
                    return self.faults.fail(
                        written.span,
                        "This relates two symbols that are both optional or repeated.",
                    );
                }
                let pairs =
                    lefts.iter().flat_map(|&left| rights.iter().map(move |&right| (left, right)));
                let pairs = pairs.filter(|(left, right)| !same_item || left.part == right.part);
                Some(
                    pairs
                        .map(|(left, right)| Test::Related { left, relation, right, negated })
                        .collect(),
                )
            }
            WrittenTest::Label { operand, rule } => {
                let rule = self.optional_text_rule(rule.as_ref());
                let parts = match operand {
                    Some(operand) => self.parts(operand, production, labels)?,
                    None => (0..production.parts.len())
                        .filter(|&part| self.is_drawn(production, part))
                        .collect(),
                };
                if parts.is_empty() || !parts.iter().all(|&part| self.is_drawn(production, part)) {
                    return self
                        .faults
                        .fail(written.span, "Only a terminal that people draw has a label.");
                }
                let rule = rule?;
                Some(parts.into_iter().map(|part| Test::Label { part, rule, negated }).collect())
            }
        }
    }

    fn is_drawn(&self, production: &Production, part: usize) -> bool {
        matches!(self.grammar.symbols[production.parts[part].symbol].class, SymbolClass::Drawn(_))
    }

    fn count(&mut self, count: Count, written: &WrittenCondition) -> Option<Count> {
        match count {
            _ if !written.negated => Some(count),
            Count { min: 0, max: Some(max) } => Some(Count { min: max + 1, max: None }),
            Count { min: min @ 1.., max: None } => Some(Count { min: 0, max: Some(min - 1) }),
            _ => self
                .faults
                .fail(written.span, "Only `some`, `no`, `at least` and `at most` can be negated."),
        }
    }

    fn remote(
        &mut self,
        written: &WrittenCondition,
        count: Count,
        target: &Item,
        production: &mut Production,
        labels: &mut Labels,
    ) -> Option<Vec<Test>> {
        let (count, symbols) = (self.count(count, written), self.drawn(&target.kinds));
        let arguments = target.arguments.iter().enumerate();
        let named: Vec<(usize, &Name)> =
            arguments.flat_map(|(at, it)| it.labels.iter().map(move |name| (at, name))).collect();
        let is_plain =
            target.repeat == Repeat::Once && target.arguments.iter().all(|it| it.open.is_none());
        let (&[(position, name)], true) = (&named[..], is_plain) else {
            return self.faults.fail(
                target.span,
                "A remote reference has one joint, and `_` for every other argument.",
            );
        };
        let places = self.label_places(name, labels)?;
        let label = &labels[&*name.text];
        let relation = match label.relation {
            Some(relation) => relation,
            None => self.link(name.span)?,
        };
        self.check_related(relation, self.attribute(production, places[0]), name.span)?;
        let targets = all(symbols?.into_iter().map(|symbol| {
            Some((symbol, self.target_attribute(symbol, target, position, relation)?))
        }))?;

        // The production vouches for what is at this junction, and leaves the rest to others.
        let count = count?;
        let values = production
            .synthesize
            .iter()
            .chain(production.reinsert.iter().flat_map(|it| &it.synthesize));
        let exported = |place: &Place| label.places.iter().any(|(_, own)| own == place);
        let is_exported = values.flat_map(|value| &value.union).any(exported);
        let is_link = self.grammar.relations[relation].meaning == Meaning::Link;
        if is_link && count.min >= 1 && !written.disambiguates && !is_exported {
            production.open.extend(label.places.iter().map(|&(_, place)| place));
        }
        Some(
            places
                .into_iter()
                .map(|place| Test::Remote { place, relation, targets: targets.clone(), count })
                .collect(),
        )
    }

    fn target_attribute(
        &mut self,
        symbol: SymbolId,
        target: &Item,
        position: usize,
        relation: RelationId,
    ) -> Option<usize> {
        let (attributes, wanted) =
            (&self.grammar.symbols[symbol].attributes, self.related_type(relation));
        let first = attributes.iter().position(|&attribute| attribute == wanted);
        if target.arguments.len() == 1 && first.is_some() {
            return first;
        }
        self.check_arity(symbol, target)?;
        self.check_related(
            relation,
            self.grammar.symbols[symbol].attributes[position],
            target.span,
        )?;
        Some(position)
    }

    /// Where a label first stands: one place on each part that came from that item.
    fn label_places(&mut self, name: &Name, labels: &mut Labels) -> Option<Vec<Place>> {
        self.resolve(Space::Label, name)?;
        let Some(label) = labels.get_mut(&*name.text) else {
            return self.faults.fail(
                name.span,
                format!("`{}` stands on no symbol of this production.", name.text),
            );
        };
        label.is_used = true;
        let first = label.places.iter().take_while(|(item, _)| *item == label.places[0].0);
        let mut places: Vec<Place> = first.map(|&(_, place)| place).collect();
        places.dedup_by_key(|place| place.part);
        Some(places)
    }

    fn places(
        &mut self,
        operand: &Operand,
        production: &Production,
        labels: &mut Labels,
    ) -> Option<Vec<Place>> {
        match operand {
            Operand::Named(name) => self.label_places(name, labels),
            Operand::Numbered(reference) => Some(vec![self.place(*reference, production)?]),
        }
    }

    fn parts(
        &mut self,
        operand: &Operand,
        production: &Production,
        labels: &mut Labels,
    ) -> Option<Vec<usize>> {
        let name = match operand {
            Operand::Numbered(reference) => return Some(vec![self.part(*reference, production)?]),
            Operand::Named(name) => name,
        };
        let is_label = self.names.get(Space::Symbol, &name.text).is_none()
            && self.names.get(Space::Label, &name.text).is_some();
        if is_label || labels.contains_key(&*name.text) {
            return Some(self.label_places(name, labels)?.iter().map(|place| place.part).collect());
        }
        let symbols = self.symbols(std::slice::from_ref(name))?;
        let parts: Vec<usize> = (0..production.parts.len())
            .filter(|&part| symbols.contains(&production.parts[part].symbol))
            .collect();
        if parts.is_empty() {
            return self
                .faults
                .fail(name.span, format!("`{}` is not in this production.", name.text));
        }
        Some(parts)
    }

    pub(super) fn part(&mut self, reference: Reference, production: &Production) -> Option<usize> {
        let count = production.parts.len();
        reference.part.checked_sub(1).filter(|&part| part < count).or_else(|| {
            let message =
                format!("There is no symbol {}: this production has {count}.", reference.part);
            self.faults.fail(reference.span, message)
        })
    }

    pub(super) fn place(&mut self, reference: Reference, production: &Production) -> Option<Place> {
        let part = self.part(reference, production)?;
        let Some(number) = reference.attribute else {
            return self.faults.fail(reference.span, "This needs an attribute, as in `$1[2]`.");
        };
        let attribute =
            self.attribute_index(production.parts[part].symbol, number, reference.span)?;
        Some(Place { part, attribute })
    }

    /// The index of the attribute with this number, which counts from 1.
    pub(super) fn attribute_index(
        &mut self,
        symbol: SymbolId,
        number: usize,
        span: Span,
    ) -> Option<usize> {
        let symbol = &self.grammar.symbols[symbol];
        number.checked_sub(1).filter(|&index| index < symbol.attributes.len()).or_else(|| {
            let count = counted(symbol.attributes.len(), "attribute");
            self.faults.fail(
                span,
                format!("There is no attribute {number}: `{}` has {count}.", symbol.name),
            )
        })
    }
}
