//! Finding a handle around a starting symbol (Editors 2003, section 4).
//!
//! A backward parser runs rev(G)'s table leftwards from the symbol until it would reduce.
//! A forward parser then runs G's table over what the backward one read and on to the right,
//! and they meet if it would reduce the same production. Both take finished subtrees as input
//! symbols. Where the backward parser's drivers lean on a symbol to the right of the start, it
//! leaves a gap for the forward one to fill.

mod fetch;

use smallvec::SmallVec;

use super::forest::{Children, Forest, TreeId};
use super::piece::Piece;
use super::shelf::Shelf;
use super::synthesize::{Reduction, reduce};
use super::{Budget, Move, MoveKind, Scope};
use crate::grammar::{ProductionId, Repeat};
use crate::tables::{Action, Dotted, Row, Scan, StateId};
use fetch::{Candidates, Checks};

/// Subtrees that a production can reduce, each with its part, and what they reduce to.
#[derive(Debug, Default)]
pub(super) struct Found {
    pub(super) production: ProductionId,
    pub(super) children: Children,
    pub(super) reduction: Reduction,
}

/// A parser's stack. A gap or a repetition is `None`.
type Stack = SmallVec<[Option<TreeId>; 6]>;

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
    /// If every handle is wanted, those so far. Their parts may overlap, and they are not reduced.
    pub(super) all: Option<Vec<(ProductionId, Children)>>,
    /// Passes over the handles whose results this refuses.
    pub(super) allows: Option<&'a dyn Fn(&Piece) -> bool>,
}

impl<'a> Rendezvous<'a> {
    pub(super) fn new(
        scope: Scope<'a>,
        forest: &'a Forest,
        shelf: &'a Shelf,
        budget: &'a mut Budget,
    ) -> Self {
        let (postponed, found) = Default::default();
        Self { scope, forest, shelf, budget, postponed, found, all: None, allows: None }
    }

    pub(super) fn finding_all(
        scope: Scope<'a>,
        forest: &'a Forest,
        shelf: &'a Shelf,
        budget: &'a mut Budget,
    ) -> Self {
        Self { all: Some(Vec::new()), ..Self::new(scope, forest, shelf, budget) }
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
                || occurrence.is_context
                || occurrence.is_view && self.all.is_none()
                || self.is_left_for_last(occurrence.production)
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

    /// The sentence is read once all else is reduced. Among alternatives, only one that collects need wait.
    fn is_left_for_last(&self, production: ProductionId) -> bool {
        self.scope.tables.scanning.outermost[production]
            && (self.all.is_none() || self.scope.grammar.productions[production].has_repetition())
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
        let (depth, finds_all) = (stack.len(), self.all.is_some());
        let is_hopeful = |production: ProductionId, unread: usize| {
            // One bit may stand for many occurrences.
            hopeful & tables.occurrences.bit(production, unread + depth - 1) != 0
                && (finds_all || !tables.scanning.outermost[production])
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
                let is_context = |item: &Dotted| {
                    grammar.productions[item.production].is_context(unread(item) - 1)
                };
                let is_gap = scan.repeat != Repeat::Once
                    || tables.scanning.reinserts && action.advances.iter().any(is_context)
                    || checks.iter().all(|check| check.1.negated)
                    || is_crowded && action.advances.iter().all(|&item| self.can_pass(item, stack));
                let payer = action.advances[0].production;
                let mut candidates = match is_gap {
                    true => Candidates::default(),
                    false => self.fetch(action.symbol, &checks, driver, false),
                };
                let mut gap = is_gap.then_some(None);
                while let Some(candidate) =
                    gap.take().or_else(|| self.next(payer, &mut candidates, &checks).map(Some))
                {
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
        if rule.has_repetition()
            || self.all.is_none() && self.scope.tables.scanning.waits[production]
        {
            self.budget.spend(production, openings.len() - usize::from(known.is_some()));
            self.postponed.extend(openings);
            return false;
        }
        openings.iter().any(|&opening| {
            if self.budget.is_spent() || known.is_none() && stack.contains(&Some(opening)) {
                return false;
            }
            self.budget.spend(production, usize::from(known.is_none()));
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
        let is_drawn = self.scope.grammar.kind_of(action.symbol).is_some();
        let fits = |this: &Self, id: TreeId| !is_drawn || this.fits(id, production, part);
        let mut go_on = |this: &mut Self, members: &[TreeId]| {
            stack.push(members.first().copied().filter(|_| scan.repeat == Repeat::Once));
            members.iter().for_each(|&member| this.found.children.push((part as u32, member)));
            let found = this.forward(production, action.target.state(), read, stack);
            if !found {
                this.found.children.truncate(taken);
                stack.pop();
            }
            found
        };
        if let Some(known) = read.get(part).copied().flatten() {
            let is_member = self.passes(known, &checks) && fits(self, known);
            return is_member && go_on(self, &[known]);
        }

        let driver = self.best_driver(action.symbol, &checks);
        let mut candidates = self.fetch(action.symbol, &checks, driver, scan.peeks);
        let mut members: SmallVec<[TreeId; 4]> = SmallVec::new();
        while let Some(id) = self.next(production, &mut candidates, &checks) {
            if !fits(self, id) || read.contains(&Some(id)) {
            } else if scan.repeat.allows_many() {
                members.push(id);
            } else if !self.is_taken(production, id) && go_on(self, &[id]) {
                return true;
            }
        }
        if self.all.is_none() {
            self.drop_taken(&mut members);
        }
        let is_met = !scan.repeat.is_required() || !members.is_empty();
        is_met && !self.budget.is_spent() && go_on(self, &members)
    }

    /// Among alternatives, what a repetition has found may yet be meant for another part.
    fn is_taken(&self, production: ProductionId, id: TreeId) -> bool {
        let parts = &self.scope.grammar.productions[production].parts;
        let is_kept = |part: u32| self.all.is_none() || !parts[part as usize].repeat.allows_many();
        self.found.children.iter().any(|child| child.1 == id && is_kept(child.0))
    }

    fn drop_taken(&self, members: &mut SmallVec<[TreeId; 4]>) {
        let children = &self.found.children;
        if children.spilled() && members.spilled() {
            let mut taken: Vec<TreeId> = children.iter().map(|child| child.1).collect();
            taken.sort();
            members.retain(|id| taken.binary_search(id).is_err());
        } else if !members.is_empty() {
            members.retain(|id| children.iter().all(|child| child.1 != *id));
        }
    }

    fn finish(&mut self, production: ProductionId) -> bool {
        let children = &self.found.children;
        if let Some(all) = &mut self.all {
            self.budget.spend(production, 1);
            all.push((production, children.clone()));
            return false;
        }
        if self.scope.tables.scanning.defers && self.reads_twice(production) {
            return false;
        }
        let mut handle: SmallVec<[(usize, &Piece); 6]> = SmallVec::new();
        children.iter().for_each(|&(part, id)| handle.push((part as usize, self.piece(id))));
        // Which of several subtrees may let go of a junction is a choice.
        let Some(reduction) =
            reduce(self.scope, production, &handle).filter(|it| it.claims.is_empty())
        else {
            return false;
        };
        (self.found.production, self.found.reduction) = (production, reduction);
        self.allows.is_none_or(|allows| allows(&self.found.reduction.piece))
    }

    /// Whether the handle has two readings of one subtree, or looks at a symbol that it holds.
    fn reads_twice(&self, production: ProductionId) -> bool {
        let (forest, rule) = (self.forest, &self.scope.grammar.productions[production]);
        let of = |is_context: bool| {
            self.found
                .children
                .iter()
                .filter(move |child| rule.is_context(child.0 as usize) == is_context)
        };
        let mut bases: SmallVec<[TreeId; 6]> =
            of(false).map(|child| forest.base(child.1)).collect();
        bases.sort();
        let holds_others = bases.iter().any(|&base| forest[base].production.is_some());
        let holder = |leaf: TreeId| if holds_others { forest.root_of(leaf) } else { leaf };
        bases.windows(2).any(|pair| pair[0] == pair[1])
            || of(true).any(|child| bases.contains(&holder(child.1)))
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
}
