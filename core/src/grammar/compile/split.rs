//! Gives every production valid entrance points, by making one copy of a non-terminal for each
//! way in which it is entered (Reccia, section 5.1).
//!
//! Only XPG text needs that. The parser enters a non-terminal anywhere, and takes one copy of each.

use rustc_hash::{FxHashMap, FxHashSet};

use super::arrange::Arranger;
use super::check::spread;
use super::entrances::{Entrances, Mask, attributes, source};
use super::lower::Draft;
use super::{Compiler, Size};
use crate::grammar::{Grammar, MAX_ARITY, Production, SymbolClass, SymbolId};

/// For each attribute of each symbol, at `symbol * MAX_ARITY + attribute`, whether it may be a union.
fn unions(grammar: &Grammar, drafts: &[Draft]) -> Vec<bool> {
    let mut feeds = vec![Vec::new(); grammar.symbols.len() * MAX_ARITY];
    let mut seeds = Vec::new();
    for Draft { production, .. } in drafts {
        let reinserted = production.reinsert.iter().map(|it| (it.symbol, &it.synthesize));
        for (symbol, values) in reinserted.chain([(production.left, &production.synthesize)]) {
            for (target, value) in (symbol * MAX_ARITY..).zip(values) {
                match value.union[..] {
                    [] => {}
                    [place] => feeds
                        [production.parts[place.part].symbol * MAX_ARITY + place.attribute]
                        .push(target),
                    _ => seeds.push(target),
                }
            }
        }
    }
    spread(&feeds, seeds)
}

impl Compiler<'_> {
    /// Arranges the drafts that the start symbol leads to, and makes them the productions.
    pub(super) fn split(&mut self, drafts: &[Draft], enters_anywhere: bool) -> Option<()> {
        let grammar = &self.grammar;
        let mut entrances = Entrances::new(grammar, drafts, enters_anywhere);
        let unions = unions(grammar, drafts);
        let widen = |entrances: &mut Entrances, symbol: SymbolId, mask| {
            (symbol, entrances.widen(symbol, mask, grammar.symbols[symbol].attributes.len()))
        };

        // Until all are known, copy `n` has the number `symbols + n`.
        let mut copies = vec![widen(&mut entrances, grammar.start, 0)];
        let mut numbers = FxHashMap::from_iter([(copies[0], 0)]);
        let mut productions: Vec<(usize, Production)> = Vec::new();
        let (mut next, mut size) = (0, Size::default());
        while let Some(&(symbol, mask)) = copies.get(next) {
            for (index, draft) in entrances.drafts[symbol].clone() {
                size.add(draft.production.parts.len(), draft.span, &mut self.faults)?;
                let first = source(&draft.production, mask);
                let arranger =
                    Arranger::new(grammar, draft, |symbol, at| unions[symbol * MAX_ARITY + at]);
                let mut production = arranger.arrange(first.map(|(part, _)| part), &mut entrances);
                production.left = grammar.symbols.len() + next;
                for (position, part) in production.parts.iter_mut().enumerate() {
                    if self.is_non_terminal(part.symbol) {
                        let inherited = first.filter(|_| position == 0).map_or(0, |(_, mask)| mask);
                        let mask =
                            part.drivers.iter().fold(inherited, |mask, it| mask | 1 << it.to);
                        let copy = widen(&mut entrances, part.symbol, mask);
                        part.symbol = grammar.symbols.len()
                            + *numbers.entry(copy).or_insert_with(|| {
                                copies.push(copy);
                                copies.len() - 1
                            });
                    }
                }
                productions.push((index, production));
            }
            next += 1;
        }
        self.install(&copies, productions);
        Some(())
    }

    /// Replaces the non-terminals with their copies, in the order of the file.
    fn install(&mut self, copies: &[(SymbolId, Mask)], mut productions: Vec<(usize, Production)>) {
        let originals = std::mem::take(&mut self.grammar.symbols);
        let terminals = originals.iter().take_while(|it| it.class != SymbolClass::NonTerminal);
        let mut symbols: Vec<_> = terminals.cloned().collect();
        let mut names: FxHashSet<String> = originals.iter().map(|it| it.name.clone()).collect();
        let mut sorted: Vec<usize> = (0..copies.len()).collect();
        sorted.sort_by_key(|&copy| copies[copy]);

        let (mut ids, mut ranks) = (vec![0; copies.len()], vec![0; copies.len()]);
        for group in sorted.chunk_by(|&a, &b| copies[a].0 == copies[b].0) {
            for (rank, &copy) in group.iter().enumerate() {
                let (original, mask) = copies[copy];
                let mut symbol = originals[original].clone();
                if group.len() > 1 {
                    symbol.name.push('_');
                    symbol
                        .name
                        .extend(attributes(mask).map(|attribute| format!("_{}", attribute + 1)));
                    while !names.insert(symbol.name.clone()) {
                        symbol.name.push('_');
                    }
                }
                (ids[copy], ranks[copy]) = (symbols.len(), rank);
                symbols.push(symbol);
            }
        }
        productions
            .sort_by_key(|(index, production)| (ranks[production.left - originals.len()], *index));
        for (_, production) in &mut productions {
            for symbol in production
                .parts
                .iter_mut()
                .map(|part| &mut part.symbol)
                .chain([&mut production.left])
            {
                *symbol = symbol.checked_sub(originals.len()).map_or(*symbol, |copy| ids[copy]);
            }
        }
        self.grammar.start = ids[0];
        self.grammar.symbols = symbols;
        self.grammar.productions = productions.into_iter().map(|(_, it)| it).collect();
    }
}
