//! The X-parser.
//!
//! A backward and a forward parser start at any symbol, and reduce where they meet
//! ([`rendezvous`]). They work on the diagram's relations ([`input`]) in these stages:
//!
//! 1. [`screen`] finds the places in the grammar where each symbol could stand.
//! 2. [`settle`] reduces each handle as it is found. The subtrees stay in the [`forest`], and an
//!    edit undoes only those that it touches.
//! 3. If that gives no sentence, the handles that it passed over are reduced too, into a
//!    [`packed`] forest. In a grammar that is `order-free`, trials do without them.
//! 4. [`recover`] turns what is left into readings and faults.

mod budget;
mod cycles;
mod fault;
mod forest;
mod forests;
mod input;
mod looks;
mod moves;
mod observe;
mod packed;
mod piece;
mod recover;
mod rendezvous;
mod scan;
mod screen;
mod sentence;
mod settle;
mod shelf;
mod synthesize;
mod tree;

pub(crate) use fault::{Cause, Fault, Key};
pub(crate) use input::{Input, Rect};
pub(crate) use moves::{Move, MoveKind};
pub(crate) use observe::{Observed, Subtree};
pub(crate) use recover::Outcome;
pub(crate) use tree::Derivation;

use crate::Language;
use crate::diagram::{Diagram, Slot};
use crate::grammar::Grammar;
use crate::tables::Tables;
use budget::Budget;
use forests::Forests;
use screen::Screen;

/// What every stage reads and none changes.
#[derive(Clone, Copy)]
struct Scope<'a> {
    grammar: &'a Grammar,
    tables: &'a Tables,
    input: &'a Input,
}

impl<'a> Scope<'a> {
    fn new(language: &'a Language, input: &'a Input) -> Self {
        Self { grammar: language.grammar(), tables: language.tables(), input }
    }
}

/// One diagram's parse, kept from edit to edit.
#[derive(Debug)]
pub(crate) struct Parser {
    language: Language,
    input: Input,
    screen: Screen,
    forests: Forests,
    /// The symbols that have changed since the forest was brought up to date.
    pending: Vec<Slot>,
    budget: Budget,
}

/// How far a diagram is from a sentence, by what is cheap to know. Less is nearer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Distance {
    /// By how much the conditions on single symbols and the bounds are missed.
    pub(crate) shortfall: usize,
    /// The part of that which drawing on cannot mend.
    pub(crate) wrong: usize,
    /// The part of that which is symbols that a bound demands.
    pub(crate) missing: usize,
}

impl Parser {
    pub(crate) fn new(language: Language, diagram: &Diagram) -> Self {
        let mut parser = Self {
            input: Input::new(&language),
            screen: Screen::new(language.tables()),
            forests: Forests::new(language.grammar()),
            pending: Vec::new(),
            budget: Budget::default(),
            language,
        };
        let all: Vec<Slot> = diagram.occupied().map(|(slot, _)| slot).collect();
        parser.update(diagram, &all);
        parser
    }

    /// Takes in the symbols that changed, and returns those whose relations did.
    pub(crate) fn update(&mut self, diagram: &Diagram, touched: &[Slot]) -> Vec<Slot> {
        let mut dirty = self.input.update(&self.language, diagram, touched);
        if dirty.is_empty() {
            return dirty;
        }
        let scope = Scope::new(&self.language, &self.input);
        // Screening that ran out of steps stopped at a place that depends on its history.
        if scope.tables.scanning.far_sighted || !self.screen.is_complete() {
            dirty = (0..self.input.slot_count()).collect();
        }
        self.budget.allow(false);
        self.budget.renew(scope);
        self.screen.update(scope, &dirty, &mut self.budget);
        self.pending.extend(&dirty);
        let can_wait = scope.tables.scanning.grafts || !scope.grammar.order_free;
        if !can_wait || !self.screen.is_complete() {
            self.reduce_pending();
        } else if self.pending.len() > 2 * self.input.slot_count() as usize {
            self.pending.sort();
            self.pending.dedup();
        }
        dirty
    }

    /// Brings the forest up to date. Where undoing is costly, that waits until the forest is
    /// needed: a fault that screening shows, and that is soon mended, then undoes nothing.
    fn settle(&mut self) {
        if !self.pending.is_empty() {
            self.budget.allow(false);
            self.budget.renew(Scope::new(&self.language, &self.input));
            self.reduce_pending();
        }
    }

    fn reduce_pending(&mut self) {
        let mut dirty = std::mem::take(&mut self.pending);
        dirty.sort_by_key(|&slot| self.input.rank(slot));
        dirty.dedup();
        let scope = Scope::new(&self.language, &self.input);
        self.forests.update(scope, &self.screen, &dirty, &mut self.budget);
    }

    /// The verdict, readings and faults. The main reading holds the `pinned` symbol, if any.
    pub(crate) fn conclude(&mut self, pinned: Option<Slot>, is_trial: bool) -> Outcome {
        let scope = Scope::new(&self.language, &self.input);
        let needs_forest = recover::needs_forest(scope, &self.screen);
        let before = self.budget.spent();
        if needs_forest {
            self.settle();
        }
        self.budget.allow(is_trial);
        self.budget.excuse(before);
        let scope = Scope::new(&self.language, &self.input);
        let is_interrupted = needs_forest && self.forests.settler.is_interrupted();
        let Self { screen, forests, budget, .. } = self;
        recover::conclude(scope, screen, forests, is_interrupted, pinned, budget)
    }

    /// The parse tree, if the diagram is a sentence.
    pub(crate) fn derivation(&mut self) -> Option<Derivation> {
        self.refresh();
        let scope = Scope::new(&self.language, &self.input);
        tree::derive(scope, &self.screen, &mut self.forests, &mut self.budget)
    }

    /// Makes what follows independent of earlier edits, as it is anyway if the grammar is order-free.
    pub(crate) fn refresh(&mut self) {
        self.settle();
        self.budget.allow(false);
        let scope = Scope::new(&self.language, &self.input);
        if !scope.grammar.order_free {
            self.forests.refresh(scope, &self.screen, &mut self.budget);
        }
    }

    pub(crate) fn distance(&self) -> Distance {
        self.screen.distance(Scope::new(&self.language, &self.input))
    }

    /// Whether reducing each handle as it is found gives a sentence.
    pub(crate) fn needs_no_alternative(&mut self) -> bool {
        self.settle();
        self.forests.is_whole(Scope::new(&self.language, &self.input), &mut self.budget)
    }

    /// How many subtrees are left.
    pub(crate) fn pieces(&mut self) -> usize {
        self.settle();
        self.budget.allow(false);
        let scope = Scope::new(&self.language, &self.input);
        self.forests.count_pieces(scope, &self.screen, &mut self.budget)
    }

    /// The symbols that no parse can be trusted to cover, where it is not known what is wrong.
    pub(crate) fn unparsed(&mut self) -> Vec<Slot> {
        self.pieces();
        let (forest, roots) = self.forests.roots();
        recover::unparsed(Scope::new(&self.language, &self.input), forest, roots)
    }

    /// What is wrong with this symbol taken alone, even if a wider fault tells of it.
    pub(crate) fn faults_of(&self, slot: Slot) -> &[Fault] {
        self.screen.faults_of(slot)
    }

    /// How many things must change before this symbol fits.
    pub(crate) fn shortfall_of(&self, slot: Slot) -> usize {
        self.screen.shortfall_of(slot)
    }

    /// The drawn symbols at the junctions where unfinished subtrees meet, earliest first.
    /// `with_closed`, also the nodes of subtrees that nothing enters.
    pub(crate) fn loose_ends(&mut self, with_closed: bool) -> Vec<Slot> {
        self.pieces();
        self.forests.loose_ends(Scope::new(&self.language, &self.input), with_closed)
    }

    /// Whether the subtree that holds one symbol holds a node too, or ends at it.
    pub(crate) fn are_in_one_subtree(&mut self, slot: Slot, node: Slot) -> bool {
        self.pieces();
        self.forests.are_in_one_root(slot, node)
    }

    pub(crate) fn input(&self) -> &Input {
        &self.input
    }

    /// Until [`Self::end_search`], all searching shares one budget.
    pub(crate) fn begin_search(&mut self) {
        self.budget.begin_search(self.input.len());
    }

    pub(crate) fn end_search(&mut self) {
        self.budget.end_search();
    }

    /// The count of [`Self::steps`] at which trials that begin now must end.
    pub(crate) fn last_step(&self) -> u64 {
        self.budget.last_step(self.input.len())
    }

    /// The steps taken since the parser was made.
    pub(crate) fn steps(&self) -> u64 {
        self.budget.spent()
    }
}
