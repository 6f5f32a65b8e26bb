//! XpLR(0) table construction (Editors 2003, section 3; Positional, 5.4).
//!
//! Departures from the papers:
//! - A tester on a non-terminal guards only its goto. The papers repeat it on the shifts that
//!   open the non-terminal, where the attribute that it tests may not exist yet.
//! - A repeated part is one sub-row that collects members and then moves on.
//! - The papers start one parser in each state that follows the starting symbol. Here those
//!   states are merged into one *resume state* for each symbol, so they share their scanning.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::{Constraint, Grammar, Part, Production, ProductionId, Repeat, SymbolId};
use crate::{Error, limits};

pub(crate) type StateId = usize;

/// An item: `dot` symbols of the production have been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Dotted {
    pub(crate) production: ProductionId,
    pub(crate) dot: usize,
}

#[derive(Debug)]
pub(crate) struct Table {
    /// The papers' states, with the initial one first, and then those for resuming.
    pub(crate) states: Vec<State>,
    /// How many states can be reached from the initial one.
    pub(crate) reachable: usize,
    /// For each symbol, the state of a parser that starts just after it.
    pub(crate) resume: Vec<StateId>,
    /// The number of the added production S' → S.
    pub(crate) augmented: ProductionId,
}

#[derive(Debug, Default)]
pub(crate) struct State {
    pub(crate) kernel: Vec<Dotted>,
    pub(crate) rows: Vec<Row>,
}

/// A sub-row.
#[derive(Debug)]
pub(crate) enum Row {
    Scan(Scan),
    Reduce(ProductionId),
    Accept,
}

/// The `next` entry of a sub-row, with its `action` and `goto` entries.
#[derive(Debug)]
pub(crate) struct Scan {
    pub(crate) drivers: Vec<Constraint>,
    pub(crate) expects: SymbolId,
    pub(crate) repeat: Repeat,
    /// Whether the symbol is context: it is looked at, read or not, and left as it is.
    pub(crate) peeks: bool,
    /// Shifts on terminals and gotos on non-terminals.
    pub(crate) actions: Vec<Action>,
}

#[derive(Debug)]
pub(crate) struct Action {
    pub(crate) symbol: SymbolId,
    pub(crate) testers: Vec<Constraint>,
    pub(crate) target: Target,
    /// The items of the state's kernel that it moves the dot of, in order. With none, it only works
    /// towards the expected non-terminal.
    pub(crate) advances: Vec<Dotted>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Push(StateId),
    /// Adds a member to a repetition, which goes to this state when it ends.
    Collect(StateId),
}

impl Target {
    pub(crate) fn state(self) -> StateId {
        match self {
            Self::Push(state) | Self::Collect(state) => state,
        }
    }
}

impl Table {
    /// The sub-row and action that move an item's dot, unless it is at the end.
    pub(crate) fn step(&self, state: StateId, item: Dotted) -> Option<(&Scan, &Action)> {
        self.states[state].rows.iter().find_map(|row| match row {
            Row::Scan(scan) => {
                Some((scan, scan.actions.iter().find(|a| a.advances.binary_search(&item).is_ok())?))
            }
            _ => None,
        })
    }
}

/// Bounds the work on a grammar whose few states are each enormous.
const MAX_ITEMS: usize = 2_000_000;

pub(super) fn build(grammar: &Grammar, productions: &[Production]) -> Result<Table, Error> {
    let start =
        Part { symbol: grammar.start, repeat: Repeat::Once, drivers: vec![], testers: vec![] };
    let mut sides: Vec<&[Part]> = productions.iter().map(|p| p.parts.as_slice()).collect();
    sides.push(std::slice::from_ref(&start));
    let mut builder = Builder {
        alternatives: vec![Vec::new(); grammar.symbols.len()],
        productions,
        sides,
        states: Vec::new(),
        known: FxHashMap::default(),
        finished: 0,
        items: 0,
    };
    for (id, production) in productions.iter().enumerate() {
        builder.alternatives[production.left].push(id);
    }

    let augmented = productions.len();
    builder.state(vec![Dotted { production: augmented, dot: 0 }]);
    builder.finish(true)?;
    let reachable = builder.states.len();

    // Resume states have no closure, so they share nothing with the others.
    builder.known.clear();
    let mut after = vec![Vec::new(); grammar.symbols.len()];
    for (production, side) in builder.sides[..augmented].iter().enumerate() {
        for (index, part) in side.iter().enumerate() {
            after[part.symbol].push(Dotted { production, dot: index + 1 });
        }
    }
    let resume = after.into_iter().map(|kernel| builder.state(kernel)).collect();
    builder.finish(false)?;
    Ok(Table { states: builder.states, reachable, resume, augmented })
}

struct Builder<'a> {
    productions: &'a [Production],
    sides: Vec<&'a [Part]>,
    alternatives: Vec<Vec<ProductionId>>,
    states: Vec<State>,
    known: FxHashMap<Vec<Dotted>, StateId>,
    finished: usize,
    items: usize,
}

impl<'a> Builder<'a> {
    fn state(&mut self, mut kernel: Vec<Dotted>) -> StateId {
        kernel.sort();
        self.items += kernel.len();
        *self.known.entry(kernel).or_insert_with_key(|kernel| {
            self.states.push(State { kernel: kernel.clone(), rows: Vec::new() });
            self.states.len() - 1
        })
    }

    /// Gives rows to every state that has none. A resumed parser only takes finished subtrees,
    /// so its states need not `descend` into non-terminals.
    fn finish(&mut self, descend: bool) -> Result<(), Error> {
        while self.finished < self.states.len() {
            if self.states.len() > limits::TABLE_STATES || self.items > MAX_ITEMS {
                return Err(Error::new(format!(
                    "The language is over the limit of {} table states, or {MAX_ITEMS} items in them.",
                    limits::TABLE_STATES
                )));
            }
            let kernel = self.states[self.finished].kernel.clone();
            self.states[self.finished].rows = self.rows(&kernel, descend);
            self.finished += 1;
        }
        Ok(())
    }

    /// Scans come before reductions, so the first choice is always to read on.
    fn rows(&mut self, kernel: &[Dotted], descend: bool) -> Vec<Row> {
        let mut groups: Vec<(&Part, Vec<Dotted>)> = Vec::new();
        let mut group_of = FxHashMap::default();
        let mut finished = Vec::new();
        for &item in kernel {
            match self.sides[item.production].get(item.dot) {
                None if item.production == self.sides.len() - 1 => finished.push(Row::Accept),
                None => finished.push(Row::Reduce(item.production)),
                Some(part) => {
                    // A repetition's testers choose its members, so they are part of the sub-row.
                    let testers = (part.repeat != Repeat::Once).then_some(&part.testers);
                    let key = (part.symbol, part.repeat, &part.drivers, testers, self.peeks(item));
                    let group = *group_of.entry(key).or_insert(groups.len());
                    groups.extend((group == groups.len()).then(|| (part, Vec::new())));
                    groups[group].1.push(item);
                }
            }
        }
        let scans = groups.into_iter().map(|(part, items)| self.scan(part, &items, descend));
        scans.map(Row::Scan).chain(finished).collect()
    }

    fn scan(&mut self, part: &'a Part, items: &[Dotted], descend: bool) -> Scan {
        // Keyed by the earliest item, to keep the productions' order.
        let mut moves: BTreeMap<Dotted, Vec<Dotted>> = BTreeMap::new();
        let mut keys: FxHashMap<(SymbolId, &[Constraint], bool), Dotted> = FxHashMap::default();
        let opened = if descend { self.closure(part.symbol) } else { Vec::new() };
        self.items += opened.len();
        let collects = part.repeat != Repeat::Once;
        let own = items.iter().map(|&item| (item, collects));
        for (item, collects) in own.chain(opened.into_iter().map(|item| (item, false))) {
            let next = &self.sides[item.production][item.dot];
            let key = keys.entry((next.symbol, &next.testers, collects)).or_insert(item);
            moves.entry(*key).or_default().push(item);
        }
        let actions = moves.into_iter().map(|(first, moved)| {
            let next = &self.sides[first.production][first.dot];
            let state = self.state(moved.iter().map(|i| Dotted { dot: i.dot + 1, ..*i }).collect());
            let advances: Vec<Dotted> =
                moved.into_iter().filter(|item| items.binary_search(item).is_ok()).collect();
            let collects = collects && !advances.is_empty();
            Action {
                symbol: next.symbol,
                testers: next.testers.clone(),
                target: if collects { Target::Collect(state) } else { Target::Push(state) },
                advances,
            }
        });
        let actions = actions.collect();
        Scan {
            drivers: part.drivers.clone(),
            expects: part.symbol,
            repeat: part.repeat,
            peeks: self.peeks(items[0]),
            actions,
        }
    }

    fn peeks(&self, item: Dotted) -> bool {
        self.productions.get(item.production).is_some_and(|p| p.is_context(item.dot))
    }

    /// The items that can open `symbol`.
    fn closure(&self, symbol: SymbolId) -> Vec<Dotted> {
        let mut seen = FxHashSet::from_iter([symbol]);
        let mut pending = vec![symbol];
        let mut items = Vec::new();
        while let Some(symbol) = pending.pop() {
            for &production in &self.alternatives[symbol] {
                items.push(Dotted { production, dot: 0 });
                let first = self.sides[production][0].symbol;
                if seen.insert(first) {
                    pending.push(first);
                }
            }
        }
        items.sort();
        items
    }
}
