//! A count of steps, where they went, and when to give up.
//!
//! Screening and the first reading have an allowance each. All that an analysis does after them
//! is its *search*, whose stages and trials share two more.

use super::Scope;
use super::moves::Move;

#[derive(Debug, Default)]
pub(super) struct Budget {
    spent: u64,
    base: u64,
    limit: u64,
    /// The count at which the search ends, if one is under way.
    search_end: Option<u64>,
    by_production: Vec<u64>,
    moves: Option<Vec<Move>>,
}

impl Budget {
    /// Enough for a small ambiguous diagram to be tried in every way.
    const BASE: u64 = 400_000;
    /// Several times what a deterministic grammar needs.
    const PER_SYMBOL: u64 = 60;
    /// The search's allowances: one to decide, and one to explain.
    const SEARCH: u64 = 2;
    /// Looking at a related symbol is this much cheaper than a step.
    const LOOKS_PER_STEP: u64 = 16;

    fn allowance(symbols: usize) -> u64 {
        Self::BASE + Self::PER_SYMBOL * symbols as u64
    }

    pub(super) fn noting_moves() -> Self {
        Self { base: Self::BASE, moves: Some(Vec::new()), ..Self::default() }
    }

    pub(super) fn note(&mut self, step: impl FnOnce() -> Move) {
        if let Some(moves) = &mut self.moves {
            moves.push(step());
        }
    }

    pub(super) fn is_noting(&self) -> bool {
        self.moves.is_some()
    }

    pub(super) fn take_moves(&mut self) -> Vec<Move> {
        self.moves.as_mut().map(std::mem::take).unwrap_or_default()
    }

    pub(super) fn renew(&mut self, scope: Scope) {
        self.limit = self.spent + self.base + Self::PER_SYMBOL * scope.input.len() as u64;
        scope.input.take_looks(1);
        self.by_production.clear();
        self.by_production.resize(scope.grammar.productions.len() + 1, 0);
    }

    pub(super) fn begin_search(&mut self, symbols: usize) {
        self.search_end = Some(self.spent + Self::SEARCH * Self::allowance(symbols));
    }

    pub(super) fn end_search(&mut self) {
        self.search_end = None;
    }

    /// The count at which a stage that begins now must end.
    pub(super) fn last_step(&self, symbols: usize) -> u64 {
        (self.spent + Self::allowance(symbols)).min(self.search_end.unwrap_or(u64::MAX))
    }

    /// An allowance, or as much of one as the search has left.
    pub(super) fn renew_for_search(&mut self, scope: Scope) {
        self.renew(scope);
        self.limit = self.limit.min(self.last_step(scope.input.len()));
    }

    /// Gives the search back what was spent since then on catching up with edits, or it would
    /// come to less after an edit than in a new session.
    pub(super) fn excuse(&mut self, since: u64) {
        let steps = if self.is_for_trial() { 0 } else { self.spent - since };
        self.search_end = self.search_end.map(|end| end + steps);
    }

    /// A trial is one of hundreds, and giving up on it costs no more than a missed suggestion.
    pub(super) fn allow(&mut self, is_trial: bool) {
        self.base = if is_trial { Self::BASE / 40 } else { Self::BASE };
    }

    pub(super) fn is_for_trial(&self) -> bool {
        self.base < Self::BASE
    }

    pub(super) fn spend(&mut self, production: usize, steps: usize) {
        self.spent += steps as u64;
        self.by_production[production] += steps as u64;
    }

    /// Pays in advance, or if that is too much, gives up without doing the work.
    pub(super) fn afford(&mut self, production: usize, steps: usize) -> bool {
        let left = (self.limit + 1).saturating_sub(self.spent);
        self.spend(production, steps.min(usize::try_from(left).unwrap_or(usize::MAX)));
        !self.is_spent()
    }

    /// Pays for the symbols that relations have looked at since the last call.
    pub(super) fn spend_looks(&mut self, production: usize, scope: Scope) {
        self.spend(production, scope.input.take_looks(Self::LOOKS_PER_STEP) as usize);
    }

    pub(super) fn spent(&self) -> u64 {
        self.spent
    }

    pub(super) fn is_spent(&self) -> bool {
        self.spent > self.limit
    }

    pub(super) fn costliest(&self) -> usize {
        let productions = 0..self.by_production.len() - 1;
        productions.rev().max_by_key(|&id| self.by_production[id]).unwrap_or(0)
    }
}
