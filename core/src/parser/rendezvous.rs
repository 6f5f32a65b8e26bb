//! Finding a handle around a starting symbol (Editors 2003, section 4).
//!
//! A backward parser runs rev(G)'s table leftwards from the symbol until it would reduce.
//! A forward parser then runs G's table over what the backward one read and on to the right,
//! and they meet if it would reduce the same production. Both take finished subtrees as input
//! symbols. Where the backward parser's drivers lean on a symbol to the right of the start, it
//! leaves a gap for the forward one to fill.

use smallvec::SmallVec;

use super::forest::{Forest, TreeId};
use super::input::Spot;
use super::piece::Piece;
use super::shelf::Shelf;
use super::synthesize::reduce;
use super::{Budget, Move, MoveKind, Scope};
use crate::grammar::{Constraint, Meaning, ProductionId, Repeat, SymbolId};
use crate::order::Sort;
use crate::tables::{Action, Dotted, Row, Scan, StateId};

/// Subtrees that a production can reduce, each with its part, and what they reduce to.
#[derive(Debug, Default)]
pub(super) struct Found {
    pub(super) production: ProductionId,
    pub(super) children: Children,
    pub(super) piece: Piece,
}

type Children = SmallVec<[(u32, TreeId); 6]>;
/// A parser's stack. A gap or a repetition is `None`.
type Stack = SmallVec<[Option<TreeId>; 6]>;
/// The constraints on the next symbol that can be checked, each with its earlier symbol.
type Checks<'a> = SmallVec<[(&'a Piece, &'a Constraint); 3]>;
/// A relation to follow from an earlier symbol, after the most symbols that it can lead to.
type Driver<'a> = (usize, &'a Piece, &'a Constraint);
type Candidates = SmallVec<[TreeId; 4]>;

/// With more candidates than this, the backward parser would rather leave a gap.
const CROWD: usize = 3;

pub(super) struct Rendezvous<'a> {
    pub(super) scope: Scope<'a>,
    pub(super) forest: &'a Forest,
    pub(super) shelf: &'a Shelf,
    pub(super) budget: &'a mut Budget,
    /// Gains the openings of productions with a repetition, which must wait for all its members.
    pub(super) postponed: Vec<TreeId>,
    /// The handle so far, and once a search has succeeded, all of it.
    pub(super) found: Found,
}

impl<'a> Rendezvous<'a> {
    pub(super) fn new(
        scope: Scope<'a>,
        forest: &'a Forest,
        shelf: &'a Shelf,
        budget: &'a mut Budget,
    ) -> Self {
        Self { scope, forest, shelf, budget, postponed: Vec::new(), found: Found::default() }
    }

    /// Finds the first handle without repetitions that holds `start`.
    pub(super) fn around(&mut self, start: TreeId) -> bool {
        let (tables, symbol) = (self.scope.tables, self.piece(start).symbol);
        let hopeful = self.look_ahead(start);
        if hopeful == 0 {
            return false;
        }
        // With one place to stand, and nothing else in the production, there is nothing to scan.
        let only = tables.occurrences.of(symbol).get(hopeful.trailing_zeros() as usize);
        if let Some(at) = only.filter(|at| at.is_unit && at.bit == hopeful) {
            self.budget.spend(at.production, 1);
            self.found.children.push((0, start));
            return self.finish(at.production);
        }
        let mut stack = Stack::new();
        stack.push(Some(start));
        self.backward(tables.backward.resume[symbol], hopeful, &mut stack)
    }

    /// The occurrences of a subtree's symbol at which each link has a partner waiting.
    fn look_ahead(&self, id: TreeId) -> u64 {
        let (piece, tables) = (self.piece(id), self.scope.tables);
        let mut present: SmallVec<[u64; 4]> = SmallVec::new();
        let mut hopeful = 0;
        for occurrence in tables.occurrences.of(piece.symbol) {
            if piece.fits & occurrence.bit == 0
                || occurrence.needs & !self.shelf.stocked() != 0
                || tables.scanning.outermost[occurrence.production]
            {
                continue;
            }
            if present.is_empty() && !occurrence.partners.is_empty() {
                present.resize(self.scope.grammar.symbols[piece.symbol].attributes.len(), 0);
                for pin in &piece.pins {
                    present[usize::from(pin.attribute)] |=
                        self.shelf.marks_at(self.scope, pin.spot);
                }
            }
            if occurrence
                .partners
                .iter()
                .all(|&(attribute, marks)| present[attribute] & marks == marks)
            {
                hopeful |= occurrence.bit;
            }
        }
        hopeful
    }

    /// Finds the first handle of a production that opens with this subtree.
    pub(super) fn opening_with(&mut self, production: ProductionId, opening: TreeId) -> bool {
        self.meet(production, &[Some(opening)])
    }

    fn piece(&self, id: TreeId) -> &'a Piece {
        &self.forest[id].piece
    }

    fn fits(&self, id: TreeId, production: ProductionId, part: usize) -> bool {
        self.piece(id).fits & self.scope.tables.occurrences.bit(production, part) != 0
    }

    /// `hopeful` holds the occurrences at which the starting symbol is worth trying.
    fn backward(&mut self, state: StateId, hopeful: u64, stack: &mut Stack) -> bool {
        let Scope { grammar, tables, .. } = self.scope;
        let depth = stack.len();
        let is_hopeful = |production: ProductionId, unread: usize| {
            !tables.scanning.outermost[production]
                && hopeful & tables.occurrences.bit(production, unread + depth - 1) != 0
        };
        for row in &tables.backward.states[state].rows {
            let scan = match row {
                Row::Scan(scan) => scan,
                Row::Reduce(production) if is_hopeful(*production, 0) => {
                    match self.hand_over(*production, stack) {
                        true => return true,
                        false => continue,
                    }
                }
                _ => continue,
            };
            for action in &scan.actions {
                let unread =
                    |item: &Dotted| grammar.productions[item.production].parts.len() - item.dot;
                if !action.advances.iter().any(|item| is_hopeful(item.production, unread(item))) {
                    continue;
                }
                let mut checks = Checks::new();
                self.gather(stack, scan, action, &mut checks);
                let driver = self.best_driver(action.symbol, &checks);
                let is_crowded = driver.is_some_and(|driver| driver.0 > CROWD);
                let is_gap = scan.repeat != Repeat::Once
                    || checks.iter().all(|check| check.1.negated)
                    || is_crowded && action.advances.iter().all(|&item| self.can_pass(item, stack));
                let mut candidates = Candidates::new();
                if !is_gap {
                    self.fetch(
                        action.advances[0].production,
                        action.symbol,
                        &checks,
                        driver,
                        &mut candidates,
                    );
                }
                for index in 0..candidates.len() + usize::from(is_gap) {
                    let candidate = candidates.get(index).copied();
                    if is_gap || !stack.contains(&candidate) {
                        stack.push(candidate);
                        self.budget.note(|| {
                            let item = action
                                .advances
                                .iter()
                                .find(|item| is_hopeful(item.production, unread(item)));
                            Move {
                                kind: MoveKind::Backward,
                                state: Some(action.target.state()),
                                item: item.map(|item| Dotted { dot: unread(item) - 1, ..*item }),
                                tree: candidate,
                            }
                        });
                        let found = self.backward(action.target.state(), hopeful, stack);
                        stack.pop();
                        if found || self.budget.is_spent() {
                            return found;
                        }
                    }
                }
            }
        }
        false
    }

    /// The backward parser would reduce: finds the forward parser to meet it.
    fn hand_over(&mut self, production: ProductionId, stack: &Stack) -> bool {
        let rule = &self.scope.grammar.productions[production];
        let mut read = Stack::from_slice(stack);
        read.reverse();
        let known = read[0];
        let openings =
            known.as_ref().map_or(self.shelf.of(rule.parts[0].symbol), std::slice::from_ref);
        self.budget.spend(production, openings.len() - usize::from(known.is_some()));
        if rule.has_repetition() {
            self.postponed.extend(openings);
            return false;
        }
        openings.iter().any(|&opening| {
            if self.budget.is_spent() || known.is_none() && stack.contains(&Some(opening)) {
                return false;
            }
            read[0] = Some(opening);
            self.meet(production, &read)
        })
    }

    fn meet(&mut self, production: ProductionId, read: &[Option<TreeId>]) -> bool {
        let Some(opening) = read[0].filter(|&opening| self.fits(opening, production, 0)) else {
            return false;
        };
        let state = self.scope.tables.forward.resume[self.piece(opening).symbol];
        let mut stack = Stack::new();
        stack.push(Some(opening));
        self.found.children.clear();
        self.found.children.push((0, opening));
        self.forward(production, state, read, &mut stack)
    }

    fn forward(
        &mut self,
        production: ProductionId,
        state: StateId,
        read: &[Option<TreeId>],
        stack: &mut Stack,
    ) -> bool {
        self.budget.spend(production, 1);
        self.budget.spend_looks(production, self.scope);
        let (part, taken) = (stack.len(), self.found.children.len());
        let item = Dotted { production, dot: part };
        self.budget.note(|| {
            let last = self.found.children.last().filter(|child| child.0 as usize + 1 == part);
            Move {
                kind: MoveKind::Forward,
                state: Some(state),
                item: Some(item),
                tree: last.map(|child| child.1),
            }
        });
        let Some((scan, action)) = self.scope.tables.forward.step(state, item) else {
            return self.finish(production);
        };
        let mut checks = Checks::new();
        self.gather(stack, scan, action, &mut checks);
        let mut candidates = Candidates::new();
        match read.get(part).copied().flatten() {
            Some(known) if self.passes(known, &checks) => candidates.push(known),
            Some(_) => return false,
            None => {
                let driver = self.best_driver(action.symbol, &checks);
                self.fetch(production, action.symbol, &checks, driver, &mut candidates);
                self.drop_taken(&mut candidates, read);
            }
        }
        if self.scope.grammar.kind_of(action.symbol).is_some() {
            candidates.retain(|id| self.fits(*id, production, part));
        }

        let choices = match scan.repeat {
            Repeat::Once => candidates.len(),
            Repeat::Optional => candidates.len() + 1,
            Repeat::Any => 1,
            Repeat::AtLeastOne => candidates.len().min(1),
        };
        for choice in 0..choices {
            let members = match scan.repeat.allows_many() {
                true => &candidates[..],
                false => candidates.get(choice..=choice).unwrap_or_default(),
            };
            stack.push(members.first().copied().filter(|_| scan.repeat == Repeat::Once));
            members.iter().for_each(|&member| self.found.children.push((part as u32, member)));
            let found = self.forward(production, action.target.state(), read, stack);
            if found || self.budget.is_spent() {
                return found;
            }
            self.found.children.truncate(taken);
            stack.pop();
        }
        false
    }

    fn drop_taken(&self, candidates: &mut Candidates, read: &[Option<TreeId>]) {
        let children = &self.found.children;
        if children.spilled() && candidates.spilled() {
            let mut taken: Vec<TreeId> = children.iter().map(|child| child.1).collect();
            taken.order();
            candidates.retain(|id| taken.binary_search(id).is_err() && !read.contains(&Some(*id)));
        } else if !candidates.is_empty() {
            candidates.retain(|id| {
                children.iter().all(|child| child.1 != *id) && !read.contains(&Some(*id))
            });
        }
    }

    fn finish(&mut self, production: ProductionId) -> bool {
        let mut handle: SmallVec<[(usize, &Piece); 6]> = SmallVec::new();
        self.found
            .children
            .iter()
            .for_each(|&(part, id)| handle.push((part as usize, self.piece(id))));
        let Some(enclosed) = self.enclosed(production, &handle) else { return false };
        let Some(reduction) = reduce(self.scope, production, &handle) else { return false };
        (self.found.production, self.found.piece) = (production, reduction.piece);
        self.found.piece.uncontained -= enclosed;
        true
    }

    /// How many symbols the production's containers hold directly, if the handle has them all.
    /// Until it does, the rest may still be on their way.
    fn enclosed(&self, production: ProductionId, handle: &[(usize, &Piece)]) -> Option<u32> {
        let input = self.scope.input;
        let mut total = 0;
        for &part in &self.scope.tables.scanning.containers[production] {
            let container = handle.iter().find(|entry| entry.0 == part)?.1.slot();
            let is_inside = |piece: &&Piece| {
                let mut areas = piece.pins.iter().filter(|pin| pin.spot.is_area());
                areas.any(|pin| input.container(pin.spot.slot()) == Some(container))
            };
            let inside = handle.iter().map(|entry| entry.1).filter(is_inside);
            let held = input.children(container).len() as u32;
            if inside.map(|piece| piece.uncontained).sum::<u32>() < held {
                return None;
            }
            total += held;
        }
        Some(total)
    }

    /// Adds the drivers and testers whose earlier symbol has been read.
    fn gather(
        &self,
        stack: &[Option<TreeId>],
        scan: &'a Scan,
        action: &'a Action,
        checks: &mut Checks<'a>,
    ) {
        for constraints in [&scan.drivers, &action.testers] {
            for constraint in constraints {
                let place = stack.len().checked_sub(constraint.back + 1);
                if let Some(earlier) = place.and_then(|place| stack[place]) {
                    checks.push((self.piece(earlier), constraint));
                }
            }
        }
    }

    fn passes(&self, id: TreeId, checks: &Checks) -> bool {
        checks
            .iter()
            .all(|(earlier, constraint)| self.scope.satisfies(earlier, constraint, self.piece(id)))
    }

    /// Whether the backward parser can get past its next symbol without reading it.
    fn can_pass(&self, item: Dotted, stack: &Stack) -> bool {
        let production = &self.scope.grammar.productions[item.production];
        let next = production.parts.len() - 1 - item.dot;
        let is_read = |part: usize| {
            part > next && stack.iter().rev().nth(part - next - 1).is_some_and(Option::is_some)
        };
        production.relations().any(|(earlier, constraint, later)| {
            !constraint.negated && earlier.part < next && is_read(later.part)
        })
    }

    /// Of the relations that could drive, the one that leads to the fewest symbols here.
    fn best_driver(&self, symbol: SymbolId, checks: &Checks<'a>) -> Option<Driver<'a>> {
        let Scope { grammar, input, .. } = self.scope;
        let rate = |&(earlier, driver): &(&'a Piece, &'a Constraint)| {
            let spots = earlier.spots(driver.from);
            let crowd = match grammar.meaning(driver.relation) {
                _ if driver.negated => return None,
                Meaning::Path { .. } => return None,
                Meaning::Link => {
                    spots.map(|spot| self.shelf.at(spot, symbol, driver.to).len()).sum()
                }
                Meaning::Contains { .. } => {
                    spots.map(|spot| input.children(spot.slot()).len()).sum()
                }
                Meaning::Inside { .. } => {
                    spots.filter_map(|spot| input.container(spot.slot())).count()
                }
                Meaning::Next { .. } => 1,
            };
            Some((crowd, earlier, driver))
        };
        checks.iter().filter_map(rate).min_by_key(|driver| driver.0)
    }

    /// The papers' Fetch_Symbol.
    fn fetch(
        &mut self,
        production: ProductionId,
        symbol: SymbolId,
        checks: &Checks<'a>,
        driver: Option<Driver>,
        found: &mut Candidates,
    ) {
        let Scope { grammar, input, .. } = self.scope;
        match driver {
            Some((0, ..)) => return,
            None => found.extend_from_slice(self.shelf.of(symbol)),
            Some((_, earlier, driver)) => {
                let mut lookups = 0;
                let mut look = |spot| {
                    lookups += 1;
                    match self.shelf.at(spot, symbol, driver.to) {
                        [] => {}
                        &[only] => found.push(only),
                        several => found.extend_from_slice(several),
                    }
                };
                for spot in earlier.spots(driver.from) {
                    match grammar.meaning(driver.relation) {
                        Meaning::Link => look(spot),
                        _ => input.each_related(grammar, spot.slot(), driver.relation, |s| {
                            look(Spot::area(s))
                        }),
                    }
                }
                if lookups > 1 {
                    found.order();
                    found.dedup();
                }
            }
        }
        self.budget.spend(production, found.len().max(1));
        // What the only relation led to needs no second look.
        if checks.len() > 1 || driver.is_none() {
            found.retain(|id| self.passes(*id, checks));
        }
    }
}
