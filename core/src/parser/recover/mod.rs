//! From what the parser could and could not reduce, to a verdict, readings and faults.
//!
//! A *reading* is a set of subtrees that drawn relations hold together. It goes on past a fault
//! and leaves out only the symbols that the fault blames. A fault that merely follows from
//! another is not reported.

mod containers;
mod leftovers;
mod merge;
mod nearest;
mod readings;
mod structure;

use rustc_hash::FxHashSet;

use super::fault::{Cause, Fault, Key, Slots};
use super::forests::Forests;
use super::input::Input;
use super::screen::Screen;
use super::{Budget, Scope, sentence};
use crate::diagram::Slot;
use readings::Readings;
pub(super) use structure::unparsed;

#[derive(Debug, Default)]
pub(crate) struct Outcome {
    /// Empty exactly if the diagram is accepted.
    pub(crate) faults: Vec<Fault>,
    /// The faults that are not reported, since a reported one tells of them.
    pub(crate) implied: Vec<Key>,
    /// Some symbols that have two different derivations, if the grammar cares.
    pub(crate) ambiguous: Vec<Slot>,
    /// Whether it is known that nothing else is wrong.
    pub(crate) is_all_told: bool,
    readings: Readings,
    blamed: FxHashSet<Slot>,
}

impl Outcome {
    pub(crate) fn is_accepted(&self) -> bool {
        self.faults.is_empty()
    }

    /// Whether a terminal or a wire is in the main reading.
    pub(crate) fn is_parsed(&self, input: &Input, slot: Slot) -> bool {
        let ends =
            input.ends(slot).into_iter().filter_map(|end| end.port()).map(|port| port.slot());
        self.readings.in_main(slot) && ends.chain([slot]).all(|slot| !self.blamed.contains(&slot))
    }

    /// The earliest symbol of each reading, largest reading first.
    pub(crate) fn readings(&self) -> Vec<Slot> {
        self.readings.firsts()
    }

    /// Replaces the faults that only say that something is tangled.
    pub(crate) fn untangle(&mut self, faults: Vec<Fault>) {
        self.faults.retain(|fault| !matches!(fault.cause, Cause::Tangled(_)));
        self.faults.extend(faults);
        self.blame();
    }

    /// Takes symbols out of the main reading, though no fault names them.
    pub(crate) fn leave_out(&mut self, symbols: Vec<Slot>) {
        self.blamed.extend(symbols);
    }

    fn blame(&mut self) {
        self.blamed = self.faults.iter().flat_map(|fault| &fault.blamed).copied().collect();
    }
}

struct Recovery<'a> {
    scope: Scope<'a>,
    screen: &'a Screen,
    forests: &'a mut Forests,
    budget: &'a mut Budget,
    pinned: Option<Slot>,
    outcome: Outcome,
    /// How many of the faults say only that the first reading is stuck.
    doubtful: usize,
}

/// Beside the faults that screening finds, a first reading says nothing unless the grammar is
/// order-free, and little if its reductions read only links.
pub(super) fn needs_forest(scope: Scope, screen: &Screen) -> bool {
    let scanning = &scope.tables.scanning;
    let is_read_beside_faults = !scanning.grafts
        || scanning.nests
        || structure::can_miss_beside_faults(scope)
        || leftovers::directed_sentence(scope).is_some();
    !screen.is_complete()
        || screen.distance(scope).shortfall == 0
        || scope.grammar.order_free && is_read_beside_faults
}

pub(super) fn conclude(
    scope: Scope,
    screen: &Screen,
    forests: &mut Forests,
    is_interrupted: bool,
    pinned: Option<Slot>,
    budget: &mut Budget,
) -> Outcome {
    let Scope { grammar, tables, input } = scope;
    let mut outcome = Outcome::default();
    if input.len() == 0 {
        outcome.faults.push(Fault::new(Cause::Empty, &[], true));
        return outcome;
    }
    let is_clean = screen.distance(scope).shortfall == 0;
    let costly = is_interrupted.then(|| budget.costliest());
    // Recovery is cheaper than reading a sentence that collects, and may find a fault first.
    let reads_later = || {
        tables.scanning.collecting.is_some() && sentence::count(scope, &forests.settler).is_none()
    };
    if is_clean && !reads_later() && forests.is_whole(scope, budget) {
        outcome.readings = Readings::whole(input);
        outcome.ambiguous = structure::ambiguous(scope, screen, budget);
        return outcome;
    }

    // In order of rank.
    outcome.faults.reserve(screen.flawed_count());
    for is_edge in [false, true] {
        let is_due =
            |fault: &&Fault| fault.subject().is_some_and(|slot| input.is_edge(slot)) == is_edge;
        screen.faults().filter(is_due).for_each(|fault| outcome.faults.push(fault.clone()));
    }
    outcome.blame();
    outcome.readings = match tables.scanning.connected {
        true => Readings::find(scope, &outcome.blamed, pinned),
        false => Readings::whole(input),
    };
    budget.renew(scope);
    let mut recovery = Recovery { scope, screen, forests, budget, pinned, outcome, doubtful: 0 };
    recovery.merge_edge_faults();
    recovery.excuse_contents();
    recovery.check_bounds();
    if grammar.order_free && costly.is_none() {
        recovery.check_leftovers();
    } else {
        recovery.check_apart();
    }
    recovery.check_structure(costly);
    recovery.outcome.blame();
    recovery.outcome.faults.shrink_to_fit();
    recovery.outcome.implied.shrink_to_fit();
    recovery.outcome
}

impl Recovery<'_> {
    /// Of several symbols that exclude each other, the least by this is in the main reading.
    fn claim_to_stay(&self, slot: Slot) -> (bool, bool, u32) {
        (
            Some(slot) != self.pinned,
            !self.outcome.readings.in_main(slot),
            self.scope.input.rank(slot),
        )
    }

    fn check_bounds(&mut self) {
        let Scope { grammar, tables, .. } = self.scope;
        let bounds = || tables.bounds.iter().zip(self.screen.tallies()).enumerate();
        let missing: Vec<_> =
            bounds().filter(|(_, (bound, tally))| tally.possible < bound.count.min).collect();
        let has_faults = !self.outcome.faults.is_empty();
        for &(index, (bound, _)) in &missing {
            let covers = |&(other, (narrower, _)): &(usize, (&crate::tables::Bound, _))| {
                let within =
                    narrower.members.iter().all(|member| bound.occurrences_of(member.0) != 0);
                within && (narrower.members.len(), other) < (bound.members.len(), index)
            };
            // The nodes that lack an edge say so themselves.
            let is_edge = bound.members.iter().all(|member| grammar.is_edge_symbol(member.0));
            if !(missing.iter().any(covers) || is_edge && has_faults) {
                self.outcome.faults.push(Fault::new(Cause::Missing(index), &[], true));
            }
        }

        let mut reported = FxHashSet::default();
        for (index, (bound, tally)) in bounds() {
            let Some(max) = bound.count.max.filter(|&max| tally.forced.len() > max) else {
                continue;
            };
            let claim = |(&slot, &can_outgrow)| (self.claim_to_stay(slot), slot, can_outgrow);
            let mut claims: Vec<_> = tally.forced.iter().map(claim).collect();
            claims.sort_by_key(|claim| claim.0);
            let (kept, surplus) = claims.split_at(max);
            let mut symbols: Slots = claims[..1].iter().chain(kept).map(|it| it.1).collect();
            reported.reserve(surplus.len());
            for &(_, slot, unfinished) in surplus.iter().filter(|it| reported.insert(it.1)) {
                symbols[0] = slot;
                let blamed = &symbols[..usize::from(!unfinished)];
                self.outcome
                    .faults
                    .push(Fault::new(Cause::Surplus(index), &symbols, unfinished).blaming(blamed));
            }
        }
    }

    /// Reports each reading but the main one, unless it already says what link it lacks.
    fn check_apart(&mut self) {
        let readings = &self.outcome.readings;
        let is_lone_and_flawed =
            |members: &[Slot]| matches!(members, &[only] if self.screen.is_flawed(only));
        let mut explained: Vec<bool> = (0..readings.len())
            .map(|reading| is_lone_and_flawed(readings.members(reading)))
            .collect();
        for fault in &self.outcome.faults {
            let Some(reading) = fault.subject().map(|slot| readings.of(slot)) else { continue };
            let lacks_link = match fault.cause {
                Cause::Bare(_) | Cause::Surplus(_) => fault.unfinished,
                Cause::Unmet(production, index) => {
                    let test = &self.scope.grammar.productions[production].conditions[index].test;
                    fault.unfinished && test.relation().is_some()
                }
                _ => false,
            };
            // In a small part, a loose end is surely meant to be its link.
            let size = readings.members(reading).len();
            explained[reading] |=
                lacks_link || size == 1 || size <= 3 && matches!(fault.cause, Cause::Loose(_));
        }
        let (input, mut listed) = (self.scope.input, Vec::new());
        for reading in (0..readings.len()).filter(|&reading| reading != readings.main()) {
            // A node that nothing leads to, or the last box of a run, is
            // the likeliest place for the missing link.
            let members = readings.members(reading);
            let nodes = members.iter().copied().filter(|&slot| !input.is_edge(slot));
            let is_source = |slot: &Slot| {
                input.container(*slot).is_none()
                    && input.ends_at(*slot).iter().all(|end| end.1 == 0)
                    && !input.is_between_boxes(*slot)
            };
            if explained[reading] {
                let subject =
                    nodes.clone().find(is_source).or(nodes.clone().next()).unwrap_or(members[0]);
                self.outcome.implied.push((Cause::Apart, Some(subject)));
                continue;
            }
            listed.clear();
            listed.extend(nodes.clone().filter(is_source).take(Fault::LISTED));
            listed.extend(nodes.filter(|slot| !is_source(slot)).take(Fault::LISTED));
            listed.extend(listed.is_empty().then_some(members[0]));
            self.outcome.faults.push(Fault::new(Cause::Apart, &listed, true));
        }
    }
}
