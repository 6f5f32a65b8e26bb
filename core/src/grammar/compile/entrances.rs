//! By which attributes a parser can enter a non-terminal (Reccia, section 5.1).
//!
//! Reccia tabulates every set of attributes beforehand. Here a set is examined when a driver
//! asks for it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lower::Draft;
use crate::grammar::{Grammar, MAX_ARITY, Production, SymbolId};

/// The work after which no more entrance sets are examined. Testers then do the drivers' job.
const BUDGET: usize = 1_000_000;

/// A set of a symbol's attributes, one bit each.
pub(super) type Mask = u64;

pub(super) fn attributes(mask: Mask) -> impl Iterator<Item = usize> {
    (0..MAX_ARITY).filter(move |attribute| mask >> attribute & 1 == 1)
}

/// Knows by which sets of attributes each non-terminal can be entered.
pub(super) struct Entrances<'a> {
    /// The drafts of each symbol, with their numbers.
    pub(super) drafts: Vec<Vec<(usize, &'a Draft)>>,
    pub(super) anywhere: bool,
    known: FxHashMap<(SymbolId, Mask), bool>,
    budget: usize,
}

/// The one part that these attributes of the left side come from, and the attributes there.
pub(super) fn source(production: &Production, mask: Mask) -> Option<(usize, Mask)> {
    let unions = || attributes(mask).map(|attribute| &production.synthesize[attribute].union);
    let part = unions().next()?.first()?.part;
    let is_sole = unions().all(|union| !union.is_empty() && union.iter().all(|it| it.part == part));
    is_sole.then(|| (part, unions().flatten().fold(0, |mask, place| mask | 1 << place.attribute)))
}

impl<'a> Entrances<'a> {
    pub(super) fn new(grammar: &Grammar, all: &'a [Draft], anywhere: bool) -> Self {
        let mut drafts = vec![Vec::new(); grammar.symbols.len()];
        all.iter().enumerate().for_each(|it| drafts[it.1.production.left].push(it));
        Self { drafts, anywhere, known: FxHashMap::default(), budget: BUDGET }
    }

    /// Whether every production can start with the symbol that has these attributes, and so on down.
    pub(super) fn allows(&mut self, symbol: SymbolId, mask: Mask) -> bool {
        if self.anywhere || self.drafts[symbol].is_empty() {
            return true;
        }
        if let Some(&known) = self.known.get(&(symbol, mask)) {
            return known;
        }
        let needed = self.needed(symbol, mask);
        self.known.insert((symbol, mask), needed.is_some());
        self.known.extend(needed.iter().flatten().map(|&entrance| (entrance, true)));
        needed.is_some()
    }

    /// All the entrances that this one depends on, if none of them is impossible.
    fn needed(&mut self, symbol: SymbolId, mask: Mask) -> Option<FxHashSet<(SymbolId, Mask)>> {
        let (mut pending, mut seen) = (vec![(symbol, mask)], FxHashSet::default());
        while let Some((symbol, mask)) = pending.pop() {
            match self.known.get(&(symbol, mask)) {
                Some(false) => return None,
                None if seen.insert((symbol, mask)) => {}
                _ => continue,
            }
            for (_, Draft { production, .. }) in &self.drafts[symbol] {
                self.budget = self.budget.checked_sub(mask.count_ones() as usize)?;
                let (part, mask) = source(production, mask)?;
                pending.push((production.parts[part].symbol, mask));
            }
        }
        Some(seen)
    }

    /// The set grown as far as it can be, so that one copy serves many drivers.
    pub(super) fn widen(&mut self, symbol: SymbolId, mask: Mask, count: usize) -> Mask {
        if self.anywhere {
            return 0;
        }
        (0..count).fold(mask, |mask, attribute| {
            let wider = mask | 1 << attribute;
            if self.allows(symbol, wider) { wider } else { mask }
        })
    }
}
