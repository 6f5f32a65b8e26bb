//! Resolves productions in XPG text. They keep the order and the drivers that they were given.

use super::lower::{Labels, preserved};
use super::relate::type_name;
use super::{Compiler, Size, all};
use crate::grammar::diagnostic::{Span, counted};
use crate::grammar::read::syntax::{
    File, Inserted, PositionalAlternative, Reference, WrittenConstraint, WrittenReinsertion,
    WrittenValue,
};
use crate::grammar::{
    Attribute, Constraint, MAX_ARITY, Part, Place, Production, Reinsertion, Repeat, SymbolClass,
    SymbolId, Value, Written,
};

impl Compiler<'_> {
    pub(super) fn lower_positional(&mut self, file: &File) -> Vec<(Production, Span)> {
        let (mut productions, mut size) = (Vec::new(), Size::default());
        let mut numbers = 0..;
        for rule in &file.positional_rules {
            let name = &rule.left.name;
            let left = self.symbol(std::slice::from_ref(name), true);
            let mut heading = self.attributes(&rule.left.types);
            if let Some(left) = left.filter(|_| !heading.is_empty()) {
                let mut declared = self.grammar.symbols[left].attributes.clone();
                heading.sort_by_key(|&it| it == Attribute::Point);
                declared.sort_by_key(|&it| it == Attribute::Point);
                if heading != declared {
                    self.faults.error(
                        name.span,
                        format!("`{}` was declared with other attributes.", name.text),
                    );
                }
            }
            for (alternative, number) in rule.alternatives.iter().zip(&mut numbers) {
                if size.add(alternative.parts.len(), alternative.span, &mut self.faults).is_none() {
                    return productions;
                }
                productions.extend(
                    self.production(left, alternative, number).map(|it| (it, alternative.span)),
                );
            }
        }
        productions
    }

    fn production(
        &mut self,
        left: Option<SymbolId>,
        written: &PositionalAlternative,
        number: usize,
    ) -> Option<Production> {
        let errors = self.faults.errors();
        if let Some(extra) = written.parts.get(MAX_ARITY) {
            return self.too_many_parts(extra.symbol.span);
        }
        let parts = all(written.parts.iter().map(|part| {
            let symbols = self.symbols(std::slice::from_ref(&part.symbol))?;
            let [symbol] = symbols[..] else {
                return self.faults.fail(part.symbol.span, "XPG text has no choices of symbols.");
            };
            Some(Part { symbol, repeat: part.repeat, drivers: Vec::new(), testers: Vec::new() })
        }))?;
        if parts[0].repeat != Repeat::Once {
            self.faults.error(
                written.parts[0].symbol.span,
                "The first symbol cannot be optional or repeated.",
            );
        }
        let mut production = Production {
            written: Written { number, items: (0..parts.len()).collect() },
            left: left.unwrap_or_default(),
            parts,
            description: written.clauses.description.clone(),
            line: self.sources.line(written.span),
            ..Production::default()
        };
        for (index, part) in written.parts.iter().enumerate() {
            for written in &part.constraints {
                let constraint = self.constraint(written, index, &production);
                let Part { drivers, testers, .. } = &mut production.parts[index];
                if written.drives { drivers } else { testers }.extend(constraint);
            }
        }
        self.lower_clauses(&written.clauses, &mut production, &mut Labels::new());
        production.reinsert =
            written.reinsert.iter().filter_map(|it| self.reinsertion(it, &production)).collect();
        production.synthesize = self.synthesize(left?, written, &production);
        (self.faults.errors() == errors).then_some(production)
    }

    fn constraint(
        &mut self,
        written: &WrittenConstraint,
        part: usize,
        production: &Production,
    ) -> Option<Constraint> {
        let &WrittenConstraint { back, negated, span, .. } = written;
        let relation = self.relation(&written.relation);
        if negated && written.drives {
            return self.faults.fail(span, "A driver cannot be negated. Testers come after `^`.");
        }
        let Some(earlier) = part.checked_sub(back + 1) else {
            return self.faults.fail(span, "This reaches back past the first symbol.");
        };
        let from = self.single_place(
            Reference { part: earlier + 1, attribute: Some(written.from), span },
            production,
        );
        let to = self
            .place(Reference { part: part + 1, attribute: Some(written.to), span }, production)?;
        let (relation, from) = (relation?, from?);
        self.check_related(relation, self.attribute(production, from), span)?;
        self.check_related(relation, self.attribute(production, to), span)?;
        Some(Constraint { relation, back, from: from.attribute, to: to.attribute, negated })
    }

    /// A place on a part that occurs exactly once.
    fn single_place(&mut self, reference: Reference, production: &Production) -> Option<Place> {
        let place = self.place(reference, production)?;
        if production.parts[place.part].repeat != Repeat::Once {
            return self
                .faults
                .fail(reference.span, "This refers to a symbol that is optional or repeated.");
        }
        Some(place)
    }

    fn value(
        &mut self,
        written: &WrittenValue,
        wanted: Attribute,
        production: &Production,
    ) -> Option<Value> {
        let mut place = |reference: &Reference| {
            let place = self.single_place(*reference, production)?;
            let found = self.attribute(production, place);
            if found != wanted {
                let (wanted, found) = (type_name(wanted), type_name(found));
                return self
                    .faults
                    .fail(reference.span, format!("This is {found}, where {wanted} is needed."));
            }
            Some(place)
        };
        let (union, minus) =
            (all(written.union.iter().map(&mut place)), all(written.minus.iter().map(&mut place)));
        if let (Some(first), Attribute::Area) = (written.minus.first(), wanted) {
            return self
                .faults
                .fail(first.span, "Only links can be subtracted, and an area has none.");
        }
        Some(Value { union: union?, minus: minus? })
    }

    fn synthesize(
        &mut self,
        left: SymbolId,
        written: &PositionalAlternative,
        production: &Production,
    ) -> Vec<Value> {
        let (name, attributes) = (
            self.grammar.symbols[left].name.clone(),
            self.grammar.symbols[left].attributes.clone(),
        );
        let mut values: Vec<Option<Value>> = vec![None; attributes.len()];
        for (target, value) in &written.synthesize {
            if attributes.is_empty() {
                self.faults
                    .warn(target.span, format!("`{name}` has no attributes, so this is ignored."));
            } else if let Some(index) =
                self.attribute_index(left, target.attribute.unwrap_or(0), target.span)
            {
                let value = self.value(value, attributes[index], production).unwrap_or_default();
                if values[index].replace(value).is_some() {
                    self.faults.error(target.span, "This attribute has a value already.");
                }
            }
        }
        if let Some(index) = values.iter().position(Option::is_none) {
            self.faults.warn(
                written.span,
                format!("This gives attribute {} of `{name}` no value.", index + 1),
            );
        }
        values.into_iter().map(Option::unwrap_or_default).collect()
    }

    fn reinsertion(
        &mut self,
        written: &WrittenReinsertion,
        production: &Production,
    ) -> Option<Reinsertion> {
        let when = written
            .when
            .as_ref()
            .map(|(value, count)| Some((self.value(value, Attribute::Point, production)?, *count)));
        let mut reinsertion = match &written.inserted {
            Inserted::Preserved(reference) => {
                let part = self.part(*reference, production)?;
                let Part { symbol: id, repeat, .. } = production.parts[part];
                let symbol = &self.grammar.symbols[id];
                if symbol.class == SymbolClass::NonTerminal || repeat != Repeat::Once {
                    return self.faults.fail(
                        reference.span,
                        "Only a terminal that occurs once can be preserved.",
                    );
                }
                preserved(id, part, symbol.attributes.len())
            }
            Inserted::New(name, values) => {
                let symbol = self.symbol(std::slice::from_ref(name), false)?;
                let attributes = self.grammar.symbols[symbol].attributes.clone();
                if attributes.len() != values.len() {
                    let wanted = counted(attributes.len(), "argument");
                    return self.faults.fail(
                        name.span,
                        format!("`{}` takes {wanted}, but has {}.", name.text, values.len()),
                    );
                }
                let values = values
                    .iter()
                    .zip(attributes)
                    .map(|(value, wanted)| self.value(value, wanted, production));
                Reinsertion {
                    symbol,
                    when: None,
                    synthesize: all(values)?,
                    preserves: None,
                    is_context: false,
                }
            }
        };
        if let Some(when) = when {
            reinsertion.when = Some(when?);
        }
        Some(reinsertion)
    }
}
