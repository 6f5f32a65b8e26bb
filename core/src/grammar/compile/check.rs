//! Checks on the grammar as a whole: unused names, useless symbols, entrance points, termination.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::Compiler;
use super::names::{Entity, Space};
use crate::grammar::diagnostic::{Faults, Span};
use crate::grammar::read::syntax::{File, Name};
use crate::grammar::{Attribute, Production, Repeat, SymbolClass, SymbolId};

/// A production reduced to its symbols, so that one with a fault of its own still counts.
struct Outline {
    left: SymbolId,
    /// For each part, the symbols that it may be, and whether it must be there.
    parts: Vec<(Vec<SymbolId>, bool)>,
}

/// Marks all that `edges` lead to from the seeds, and the seeds themselves.
pub(super) fn spread(edges: &[Vec<usize>], seeds: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut marked = vec![false; edges.len()];
    let mut pending: Vec<usize> = seeds.into_iter().collect();
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut marked[node], true) {
            pending.extend(&edges[node]);
        }
    }
    marked
}

fn is_required(repeat: Repeat) -> bool {
    matches!(repeat, Repeat::Once | Repeat::AtLeastOne)
}

impl Compiler<'_> {
    fn outlines(&self, file: &File) -> Vec<Outline> {
        let symbols = |names: &[Name]| -> Vec<SymbolId> {
            let members =
                names.iter().flat_map(|name| match self.names.get(Space::Symbol, &name.text) {
                    Some(Entity::Symbol(member)) => std::slice::from_ref(member),
                    Some(Entity::Set(members)) => &members[..],
                    _ => &[],
                });
            members.filter_map(|member| member.symbol).collect()
        };
        let one = |name: &Name| symbols(std::slice::from_ref(name));
        let mut outlines = Vec::new();
        for rule in &file.rules {
            let Some(&left) = symbols(&rule.left.kinds).first() else { continue };
            outlines.extend(rule.alternatives.iter().map(|alternative| {
                let parts =
                    alternative.items.iter().map(|it| (symbols(&it.kinds), is_required(it.repeat)));
                Outline { left, parts: parts.collect() }
            }));
        }
        for rule in &file.positional_rules {
            let Some(&left) = one(&rule.left.name).first() else { continue };
            outlines.extend(rule.alternatives.iter().map(|alternative| {
                let parts =
                    alternative.parts.iter().map(|it| (one(&it.symbol), is_required(it.repeat)));
                Outline { left, parts: parts.collect() }
            }));
        }
        outlines
    }

    /// Which symbols derive a finished diagram.
    fn productive(&self, outlines: &[Outline]) -> Vec<bool> {
        let count = self.grammar.symbols.len();
        let mut waiting: Vec<Vec<(usize, usize)>> = vec![Vec::new(); count];
        let mut missing = vec![0; outlines.len()];
        let mut pending: Vec<SymbolId> =
            (0..count).filter(|&it| !self.is_non_terminal(it)).collect();
        for (index, outline) in outlines.iter().enumerate() {
            for (part, (symbols, required)) in outline.parts.iter().enumerate() {
                missing[index] += usize::from(*required && !symbols.is_empty());
                symbols
                    .iter()
                    .filter(|_| *required)
                    .for_each(|&it| waiting[it].push((index, part)));
            }
            pending.extend((missing[index] == 0).then_some(outline.left));
        }
        let (mut productive, mut supplied) = (vec![false; count], FxHashSet::default());
        while let Some(symbol) = pending.pop() {
            productive[symbol] = true;
            for (index, part) in std::mem::take(&mut waiting[symbol]) {
                if supplied.insert((index, part)) {
                    missing[index] -= 1;
                    pending.extend((missing[index] == 0).then_some(outlines[index].left));
                }
            }
        }
        productive
    }

    pub(super) fn is_non_terminal(&self, symbol: SymbolId) -> bool {
        self.grammar.symbols[symbol].class == SymbolClass::NonTerminal
    }

    pub(super) fn check_usefulness(&mut self, file: &File) {
        let outlines = self.outlines(file);
        let mut uses = vec![Vec::new(); self.grammar.symbols.len()];
        for outline in &outlines {
            uses[outline.left].push(outline.left);
            uses[outline.left].extend(outline.parts.iter().flat_map(|(symbols, _)| symbols));
        }
        let (reachable, productive) =
            (spread(&uses, [self.grammar.start]), self.productive(&outlines));
        let related = self.names.entries.iter().filter(|entry| !entry.uses.is_empty());
        let related: FxHashSet<usize> = related
            .filter_map(
                |entry| if let Entity::Relation(id) = entry.entity { Some(id) } else { None },
            )
            .flat_map(|id| [id, self.grammar.relations[id].inverse])
            .collect();
        // A fault in a production may have hidden the only use of a name.
        let all_uses_are_known = self.faults.errors() == 0;
        let mentioned = &file.repeated_words;
        let has_points = self.grammar.kinds.iter().any(|kind| !kind.ports.is_empty());

        for entry in &self.names.entries {
            let Name { text: name, span } = &entry.name;
            let noun = match &entry.entity {
                Entity::Symbol(member) => {
                    let Some(symbol) = member.symbol else { continue };
                    let fault = match (self.is_non_terminal(symbol), uses[symbol].is_empty()) {
                        (true, true) => "has no production",
                        (true, false) if !productive[symbol] => {
                            "can never be finished: each of its productions needs a symbol that cannot be"
                        }
                        _ if reachable[symbol] => continue,
                        (true, false) => "cannot be reached from the start symbol",
                        (false, _) => {
                            "is in no production that the start symbol leads to, so no diagram can hold one"
                        }
                    };
                    let report = if reachable[symbol] { Faults::error } else { Faults::warn };
                    report(&mut self.faults, *span, format!("`{name}` {fault}."));
                    continue;
                }
                Entity::Relation(id) if related.contains(id) => continue,
                Entity::Relation(id)
                    if has_points && self.related_type(*id) == Attribute::Point =>
                {
                    continue;
                }
                Entity::Relation(_) => "relation",
                Entity::Set(_) => "set",
                Entity::Joint(_) => "joint",
                Entity::TiePoint => "tie-point",
                Entity::Text(_) => "text production",
                Entity::Faulty => continue,
            };
            let is_used = !entry.uses.is_empty() || file.translated_words.contains(&**name);
            if !is_used && (all_uses_are_known || !mentioned.contains(&**name)) {
                self.faults.warn(*span, format!("The {noun} `{name}` is never used."));
            }
        }
    }

    /// A driver finds the first terminal of a non-terminal, so each attribute that a driver
    /// enters by must come from the first symbol of every production (Reccia, section 3.2.3).
    pub(super) fn check_entrances(&mut self, productions: &[(Production, Span)]) {
        let mut by_left: Vec<Vec<&(Production, Span)>> =
            vec![Vec::new(); self.grammar.symbols.len()];
        productions.iter().for_each(|it| by_left[it.0.left].push(it));
        let parts = productions.iter().flat_map(|(production, _)| &production.parts);
        let mut pending: Vec<(SymbolId, usize)> =
            parts.flat_map(|part| part.drivers.iter().map(|it| (part.symbol, it.to))).collect();
        let mut seen = FxHashSet::default();
        while let Some((symbol, attribute)) = pending.pop() {
            if !seen.insert((symbol, attribute)) {
                continue;
            }
            for (production, span) in &by_left[symbol] {
                let union = &production.synthesize[attribute].union;
                if union.is_empty() || union.iter().any(|place| place.part != 0) {
                    let message = format!(
                        "Invalid entrance point: a driver enters `{}` at attribute {}, which this \
                         production does not take from its first symbol alone.",
                        self.grammar.symbols[symbol].name,
                        attribute + 1
                    );
                    self.faults.error(*span, message);
                } else {
                    pending.extend(
                        union.iter().map(|place| (production.parts[0].symbol, place.attribute)),
                    );
                }
            }
        }
    }

    /// Reducing must end. A production can only be applied so often if it uses up something
    /// that none of the others replace. Such productions are set aside until none is left.
    pub(super) fn check_termination<'p>(
        &mut self,
        productions: impl Iterator<Item = (&'p Production, Span)>,
    ) {
        let productions: Vec<(&Production, Span)> = productions.collect();
        let changes: Vec<BTreeMap<usize, isize>> =
            productions.iter().map(|(it, _)| self.changes(it)).collect();
        let supplies = self.grammar.symbols.len() + 2;
        let (mut producers, mut consumers) = (vec![0_usize; supplies], vec![Vec::new(); supplies]);
        for (index, changes) in changes.iter().enumerate() {
            for (&supply, &change) in changes {
                producers[supply] += usize::from(change > 0);
                consumers[supply].extend((change < 0).then_some(index));
            }
        }
        let mut finite: Vec<usize> =
            (0..supplies).filter(|&supply| producers[supply] == 0).collect();
        let mut endless = vec![true; productions.len()];
        while let Some(supply) = finite.pop() {
            for &index in &consumers[supply] {
                if std::mem::take(&mut endless[index]) {
                    for (&made, _) in changes[index].iter().filter(|(_, change)| **change > 0) {
                        producers[made] -= 1;
                        finite.extend((producers[made] == 0).then_some(made));
                    }
                }
            }
        }

        // Of what is left, blame those that do not shrink the input and feed another such.
        let left = || {
            productions
                .iter()
                .zip(&changes)
                .zip(&endless)
                .filter(|(_, endless)| **endless)
                .map(|(it, _)| it)
        };
        let eaten: FxHashSet<SymbolId> =
            left().flat_map(|((it, _), _)| it.parts.iter().map(|part| part.symbol)).collect();
        let reinserts = left().any(|((it, _), _)| !it.reinsert.is_empty());
        for (&(production, span), _) in left().filter(|(_, changes)| changes[&(supplies - 1)] >= 0)
        {
            let name = &self.grammar.symbols[production.left].name;
            if !production.reinsert.is_empty() {
                self.faults.error(
                    span,
                    "This production puts back as much as it reads, so parsing may never end.",
                );
            } else if !reinserts && eaten.contains(&production.left) {
                self.faults.error(span, format!("`{name}` is part of a cycle of productions that reads no symbol, so parsing may never end."));
            }
        }
        let reinserting =
            productions.iter().filter(|(it, _)| self.grammar.order_free && !it.reinsert.is_empty());
        for &(_, span) in reinserting {
            self.faults.error(
                span,
                "An `order-free` grammar cannot have context symbols or put symbols back.",
            );
        }
    }

    /// The most that a reduction adds to the number of each symbol, then of terminals, then of all.
    fn changes(&self, production: &Production) -> BTreeMap<usize, isize> {
        let (terminals, total) = (self.grammar.symbols.len(), self.grammar.symbols.len() + 1);
        let read = production
            .parts
            .iter()
            .filter(|part| is_required(part.repeat))
            .map(|part| (part.symbol, -1));
        let made = production
            .reinsert
            .iter()
            .map(|it| it.symbol)
            .chain([production.left])
            .map(|symbol| (symbol, 1));
        let mut changes = BTreeMap::new();
        for (symbol, change) in read.chain(made) {
            *changes.entry(symbol).or_default() += change;
            *changes.entry(total).or_default() += change;
            *changes.entry(terminals).or_default() +=
                if self.is_non_terminal(symbol) { 0 } else { change };
        }
        changes
    }
}
