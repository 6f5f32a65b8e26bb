//! Turns `.mg` productions into drafts: productions whose parts still stand in the written
//! order, with their joints not yet made into drivers and testers.

use std::collections::BTreeMap;

use super::names::{Entity, Space};
use super::relate::type_name;
use super::{Compiler, Size, all};
use crate::grammar::diagnostic::{Span, counted};
use crate::grammar::read::syntax::{Alternative, Argument, File, Item, Name, Rule};
use crate::grammar::{
    Attribute, Condition, MAX_ARITY, Part, Place, Production, Reinsertion, RelationId, Repeat,
    SymbolId, Test, Value, Written,
};

#[derive(Debug)]
pub(super) struct Draft {
    pub(super) production: Production,
    pub(super) joints: Vec<Joint>,
    pub(super) span: Span,
}

/// `centre R other` holds for each of the others, which lie on other parts.
#[derive(Debug)]
pub(super) struct Joint {
    pub(super) relation: RelationId,
    pub(super) centre: Place,
    pub(super) others: Vec<Place>,
}

/// A joint or a tie-point, with where it stands on the right.
#[derive(Debug)]
pub(super) struct Label {
    /// Only of a joint.
    pub(super) relation: Option<RelationId>,
    /// In the written order, each with the number of the item that it is written on.
    pub(super) places: Vec<(usize, Place)>,
    pub(super) span: Span,
    /// Whether the left side or a clause refers to it.
    pub(super) is_used: bool,
}

pub(super) type Labels<'a> = BTreeMap<&'a str, Label>;

impl Compiler<'_> {
    pub(super) fn lower(&mut self, file: &File) -> Vec<Draft> {
        for (name, relation) in &file.labels {
            let entity = match relation {
                Some(word)
                    if word.text == "acyclic"
                        && self.names.get(Space::Relation, "acyclic").is_none() =>
                {
                    self.faults.error(word.span, "An `acyclic` rule needs a message in quotes.");
                    Entity::Faulty
                }
                Some(relation) => self.relation(relation).map_or(Entity::Faulty, Entity::Joint),
                None => Entity::TiePoint,
            };
            self.declare(Space::Label, name, entity);
        }
        let (mut drafts, mut size) = (Vec::new(), Size::default());
        let mut numbers = 0..;
        for rule in &file.rules {
            let left = self.left_side(rule);
            for (alternative, number) in rule.alternatives.iter().zip(&mut numbers) {
                let choices = all(alternative.items.iter().map(|item| self.choices(item)));
                let Some(choices) = choices else { continue };
                let Some(spellings) = self.spell_out(alternative, &choices) else { continue };
                let repeated = (spellings.len() - 1) * weight(rule, alternative);
                let mut fits = spellings
                    .iter()
                    .map(|it| size.add(it.len(), alternative.span, &mut self.faults));
                if fits.any(|fits| fits.is_none())
                    || self.expand(repeated, alternative.span).is_none()
                {
                    return drafts;
                }
                // The spellings of an alternative share their faults, so one report is enough.
                let draft = |parts| self.draft(rule, left.as_deref(), alternative, number, parts);
                drafts.extend(spellings.into_iter().map_while(draft));
            }
        }
        drafts
    }

    /// The non-terminal, then the context symbols.
    fn left_side(&mut self, rule: &Rule) -> Option<Vec<SymbolId>> {
        let items = std::iter::once(&rule.left).chain(&rule.context).enumerate();
        all(items.map(|(index, item)| {
            let symbol = self.symbol(&item.kinds, index == 0);
            let labels = item.arguments.iter().flat_map(|argument| &argument.labels);
            let ties = all(labels.map(|name| match self.resolve(Space::Label, name)? {
                Entity::TiePoint => Some(()),
                _ => self.faults.fail(
                    name.span,
                    format!("`{}` is a joint. Only tie-points stand on the left.", name.text),
                ),
            }));
            if item.repeat != Repeat::Once || item.arguments.iter().any(|it| it.open.is_some()) {
                return self.faults.fail(item.span, "`?`, `*` and `+` stand only on the right.");
            }
            self.check_arity(symbol?, item).and(ties).and(symbol)
        }))
    }

    pub(super) fn check_arity(&mut self, symbol: SymbolId, item: &Item) -> Option<()> {
        let symbol = &self.grammar.symbols[symbol];
        let (wanted, found) = (symbol.attributes.len(), item.arguments.len());
        if wanted == found {
            return Some(());
        }
        let wanted = counted(wanted, "argument");
        self.faults.fail(item.span, format!("`{}` takes {wanted}, but has {found}.", symbol.name))
    }

    /// The symbols that an item may be, once its names and its arguments are found good.
    fn choices(&mut self, item: &Item) -> Option<Vec<SymbolId>> {
        let symbols = self.symbols(&item.kinds);
        let labels = item.arguments.iter().flat_map(|argument| &argument.labels);
        let labels = all(labels.map(|name| self.resolve(Space::Label, name)));
        let symbols = symbols?;
        if symbols.len() > 1 && matches!(item.repeat, Repeat::Optional | Repeat::AtLeastOne) {
            let message =
                "A choice of symbols cannot be marked `?` or `+`. Give it a non-terminal.";
            return self.faults.fail(item.span, message);
        }
        all(symbols.iter().map(|&symbol| self.check_arity(symbol, item))).and(labels)?;
        Some(symbols)
    }

    /// The right sides that an alternative stands for. Each part comes with its item's number.
    fn spell_out(
        &mut self,
        alternative: &Alternative,
        choices: &[Vec<SymbolId>],
    ) -> Option<Vec<Vec<(usize, Part)>>> {
        let items = &alternative.items;
        // The parser must start from something, so `X+` may have to become `X X*`.
        let has_once = items.iter().any(|item| item.repeat == Repeat::Once);
        let unrolled = items.iter().position(|item| item.repeat == Repeat::AtLeastOne);
        let unrolled = unrolled.filter(|&index| index == 0 || !has_once);
        if !has_once && unrolled.is_none() {
            return self
                .faults
                .fail(alternative.span, "A production needs a symbol that is not optional.");
        }
        let mut spellings = vec![Vec::new()];
        for (index, (item, symbols)) in items.iter().zip(choices).enumerate() {
            let part = |symbol, repeat| {
                (index, Part { symbol, repeat, drivers: Vec::new(), testers: Vec::new() })
            };
            let endings: Vec<Vec<(usize, Part)>> = match item.repeat {
                _ if unrolled == Some(index) => {
                    vec![vec![part(symbols[0], Repeat::Once), part(symbols[0], Repeat::Any)]]
                }
                Repeat::Once => symbols.iter().map(|&it| vec![part(it, Repeat::Once)]).collect(),
                repeat => vec![symbols.iter().map(|&it| part(it, repeat)).collect()],
            };
            self.expand((spellings.len() * endings.len() - 1) * (index + 1), alternative.span)?;
            if spellings[0].len() + endings[0].len() > MAX_ARITY {
                return self.too_many_parts(item.span);
            }
            if let [only] = &endings[..] {
                spellings.iter_mut().for_each(|start| start.extend_from_slice(only));
            } else {
                let joined = spellings
                    .iter()
                    .flat_map(|start| endings.iter().map(|end| [&start[..], end].concat()));
                spellings = joined.collect();
            }
        }
        Some(spellings)
    }

    pub(super) fn too_many_parts<T>(&mut self, span: Span) -> Option<T> {
        self.faults
            .fail(span, format!("This is over the limit of {MAX_ARITY} symbols in a production."))
    }

    fn draft(
        &mut self,
        rule: &Rule,
        left: Option<&[SymbolId]>,
        alternative: &Alternative,
        number: usize,
        parts: Vec<(usize, Part)>,
    ) -> Option<Draft> {
        let errors = self.faults.errors();
        let (items, parts): (Vec<usize>, Vec<Part>) = parts.into_iter().unzip();
        let mut production = Production {
            parts,
            description: alternative.clauses.description.clone(),
            line: self.sources.line(alternative.span),
            ..Production::default()
        };
        let mut labels = self.labels(alternative, &items, &mut production);
        production.written = Written { number, items };
        if let Some(left) = left {
            production.left = left[0];
            production.synthesize =
                self.values(&rule.left, left[0], &production, &mut labels, alternative.span);
            for (item, &symbol) in rule.context.iter().zip(&left[1..]) {
                let values = self.values(item, symbol, &production, &mut labels, alternative.span);
                production.reinsert.push(reinsertion(symbol, values, &production));
            }
        }
        self.lower_clauses(&alternative.clauses, &mut production, &mut labels);
        let mut joints = Vec::new();
        for (name, label) in &labels {
            match label.relation {
                Some(relation) => self.join(name, relation, label, &mut production, &mut joints),
                None if label.is_used || left.is_none() => {}
                None => self
                    .faults
                    .error(label.span, format!("The tie-point `{name}` is not on the left.")),
            }
        }
        let is_sound = left.is_some() && self.faults.errors() == errors;
        is_sound.then_some(Draft { production, joints, span: alternative.span })
    }

    /// Gathers the labels on the right, and marks the points that are open.
    fn labels<'a>(
        &mut self,
        alternative: &'a Alternative,
        items: &[usize],
        production: &mut Production,
    ) -> Labels<'a> {
        let mut labels = Labels::new();
        for (part, &item) in items.iter().enumerate() {
            for (attribute, argument) in alternative.items[item].arguments.iter().enumerate() {
                let place = Place { part, attribute };
                let found = self.attribute(production, place);
                match argument.open {
                    Some(_) if found == Attribute::Point => production.open.push(place),
                    Some(span) => self.faults.error(span, "Only an attaching point can be open."),
                    None => {}
                }
                for Name { text, span } in &argument.labels {
                    let relation = match self.names.get(Space::Label, text) {
                        Some(&Entity::Joint(relation)) => Some(relation),
                        _ => None,
                    };
                    if let Some(relation) = relation {
                        self.check_related(relation, found, *span);
                    }
                    let new = Label { relation, places: Vec::new(), span: *span, is_used: false };
                    let places = &mut labels.entry(text).or_insert(new).places;
                    if places.last() != Some(&(item, place)) {
                        places.push((item, place));
                    }
                }
            }
        }
        labels
    }

    /// The value of each attribute of a symbol on the left.
    fn values(
        &mut self,
        item: &Item,
        symbol: SymbolId,
        production: &Production,
        labels: &mut Labels,
        right: Span,
    ) -> Vec<Value> {
        let wanted = self.grammar.symbols[symbol].attributes.clone();
        let value = |(argument, wanted): (&Argument, Attribute)| {
            let mut union = Vec::new();
            for Name { text, .. } in &argument.labels {
                let Some(label) = labels.get_mut(&**text) else {
                    self.faults.error(
                        right,
                        format!("The tie-point `{text}` is on the left, but not here."),
                    );
                    continue;
                };
                label.is_used = true;
                for &(_, place) in &label.places {
                    let found = self.attribute(production, place);
                    if found != wanted {
                        let (wanted, found) = (type_name(wanted), type_name(found));
                        self.faults.error(label.span, format!("The tie-point `{text}` is {wanted} on the left, but {found} on the right."));
                    } else if production.parts[place.part].repeat != Repeat::Once {
                        self.faults.error(label.span, format!("The tie-point `{text}` is on a symbol that is optional or repeated."));
                    }
                    union.push(place);
                }
            }
            union.sort();
            union.dedup();
            Value { union, minus: Vec::new() }
        };
        item.arguments.iter().zip(wanted).map(value).collect()
    }

    /// Adds what one joint demands: tests within a part, and joints between parts.
    fn join(
        &mut self,
        name: &str,
        relation: RelationId,
        label: &Label,
        production: &mut Production,
        joints: &mut Vec<Joint>,
    ) {
        let is_symmetric = self.grammar.relations[relation].meaning
            == self.grammar.relations[self.grammar.relations[relation].inverse].meaning;
        let is_once = |place: &Place| production.parts[place.part].repeat == Repeat::Once;
        let places: Vec<Place> = label.places.iter().map(|&(_, place)| place).collect();
        let on_first_item = label.places.iter().take_while(|it| it.0 == label.places[0].0).count();
        let (first, later) = places.split_at(on_first_item);
        let per_part = first.chunk_by(|a, b| a.part == b.part);
        let stands_once = later.is_empty() && per_part.clone().all(|places| places.len() == 1);

        // On a lone `X+`, a joint holds between the members, unless it only names a place.
        let among_members =
            stands_once && is_symmetric && !label.is_used && first.len() > 1 && is_once(&first[0]);
        let centres: Vec<(Place, &[Place])> =
            if is_symmetric && (among_members || !later.is_empty()) {
                vec![(places.iter().copied().find(is_once).unwrap_or(places[0]), &places)]
            } else {
                per_part.map(|places| (places[0], later)).collect()
            };
        if stands_once && !among_members && !label.is_used {
            self.faults.warn(
                label.span,
                format!("The joint `{name}` stands only once, so it joins nothing."),
            );
        }
        for (centre, others) in centres {
            let others: Vec<Place> =
                others.iter().copied().filter(|it| it.part != centre.part).collect();
            if !is_once(&centre) && !others.iter().all(is_once) {
                self.faults.error(
                    label.span,
                    format!(
                        "The joint `{name}` joins two symbols that are both optional or repeated."
                    ),
                );
            }
            joints.push(Joint { relation, centre, others });
        }
        for places in
            if is_symmetric { &places[..] } else { first }.chunk_by(|a, b| a.part == b.part)
        {
            production.conditions.extend(places[1..].iter().map(|&right| Condition {
                test: Test::Related { left: places[0], relation, right, negated: false },
                disambiguates: false,
                message: String::new(),
            }));
        }
    }
}

/// Roughly the number of names that each spelling of an alternative repeats.
fn weight(rule: &Rule, alternative: &Alternative) -> usize {
    let items = [&rule.left].into_iter().chain(&rule.context).chain(&alternative.items);
    let labels = items.flat_map(|item| &item.arguments).map(|argument| argument.labels.len() + 1);
    let clauses = &alternative.clauses;
    let conditions = clauses
        .conditions
        .iter()
        .map(|it| (it.span.end - it.span.start + it.message.len()) / 8 + 1);
    let orders = clauses.orders.iter().map(|(operands, _)| operands.len());
    labels.chain(conditions).chain(orders).sum::<usize>() + clauses.description.len() / 64
}

/// A context symbol is preserved if it takes all its values from one like it on the right.
fn reinsertion(symbol: SymbolId, values: Vec<Value>, production: &Production) -> Reinsertion {
    let is_same = |&part: &usize| {
        let kept = |(attribute, value): (usize, &Value)| {
            value.union.iter().all(|&it| it == Place { part, attribute })
        };
        production.parts[part].symbol == symbol
            && production.parts[part].repeat == Repeat::Once
            && production.reinsert.iter().all(|other| other.preserves != Some(part))
            && values.iter().enumerate().all(kept)
    };
    match (0..production.parts.len()).find(is_same) {
        Some(part) => preserved(symbol, part, values.len()),
        None => Reinsertion {
            symbol,
            when: None,
            synthesize: values,
            preserves: None,
            is_context: false,
        },
    }
}

pub(super) fn preserved(symbol: SymbolId, part: usize, attributes: usize) -> Reinsertion {
    let value = |attribute| Value { union: vec![Place { part, attribute }], minus: Vec::new() };
    Reinsertion {
        symbol,
        when: None,
        synthesize: (0..attributes).map(value).collect(),
        preserves: Some(part),
        is_context: false,
    }
}
