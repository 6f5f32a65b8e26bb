//! Finding the occurrences in the grammar at which each drawn symbol could be read.
//!
//! A symbol that fits none rules out the diagram, whatever the rest of it is. The parse goes on
//! all the same (Tuovinen, 5.3). If the symbol only lacks something, it is patched: read at the
//! nearest occurrence as though it lacked nothing. Otherwise it is left out, as a detour.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::cycles::Cycles;
use super::fault::{Cause, Fault};
use super::input::{Attachment, Spot};
use super::piece::Piece;
use super::{Budget, Distance, Scope};
use crate::diagram::Slot;
use crate::grammar::{Meaning, Role, SymbolId, Test};
use crate::growth::lengthen;
use crate::tables::{Bound, Occurrence, Tables};

/// One way in which a symbol misses an occurrence.
#[derive(Clone, Copy, Debug)]
struct Flaw {
    cause: Cause,
    /// How many things must change to mend it.
    shortfall: usize,
    unfinished: bool,
}

#[derive(Clone, Copy, Debug, Default)]
struct Screened {
    symbol: u32,
    /// The occurrences that it fits, or comes nearest to.
    nearest: u64,
    /// Whether the parser leaves it out.
    detoured: bool,
    is_flawed: bool,
}

/// The symbols that count towards one bound.
#[derive(Clone, Debug, Default)]
pub(super) struct Tally {
    /// How many could be read at the bound's occurrences.
    pub(super) possible: usize,
    /// Those that can be read nowhere else. Kept only if the bound has a maximum.
    /// Each with whether drawing on could let it be read elsewhere.
    pub(super) forced: BTreeMap<Slot, bool>,
}

#[derive(Debug)]
pub(super) struct Screen {
    screened: Vec<Screened>,
    /// Each with its shortfall and its faults, the gravest first.
    flawed: BTreeMap<Slot, (usize, Vec<Fault>)>,
    shortfall: usize,
    /// The shortfall of the symbols that are more than unfinished.
    wrong: usize,
    is_complete: bool,
    tallies: Vec<Tally>,
    cycles: Cycles,
}

impl Screen {
    pub(super) fn new(tables: &Tables) -> Self {
        let tallies = vec![Tally::default(); tables.bounds.len()];
        Self {
            screened: Vec::new(),
            flawed: BTreeMap::new(),
            shortfall: 0,
            wrong: 0,
            is_complete: true,
            tallies,
            cycles: Cycles::default(),
        }
    }

    /// The occurrences at which the parser may read a symbol.
    fn fits(&self, slot: Slot) -> u64 {
        let screened = self.screened[slot as usize];
        if screened.detoured { 0 } else { screened.nearest }
    }

    /// A drawn symbol as the parser takes it, unless that leaves it out.
    pub(super) fn piece(&self, scope: Scope, slot: Slot) -> Option<Piece> {
        let fits = self.fits(slot);
        let symbol = scope.input.symbol(slot).filter(|_| fits != 0)?;
        let mut piece = Piece::terminal(scope, slot, symbol, fits);
        // That is no fault of the symbol's, since another place may be meant for it.
        for at in scope.tables.occurrences.of(symbol).iter().filter(|at| !at.closed.is_empty()) {
            if !at.closed.iter().all(|&attribute| scope.input.is_bare(slot, attribute)) {
                piece.fits &= !at.bit;
            }
        }
        Some(piece)
    }

    pub(super) fn faults(&self) -> impl Iterator<Item = &Fault> {
        self.flawed.values().flat_map(|entry| &entry.1).chain(&self.cycles.faults)
    }

    pub(super) fn flawed_count(&self) -> usize {
        self.flawed.len()
    }

    pub(super) fn is_flawed(&self, slot: Slot) -> bool {
        self.screened[slot as usize].is_flawed
    }

    pub(super) fn is_complete(&self) -> bool {
        self.is_complete
    }

    pub(super) fn tallies(&self) -> &[Tally] {
        &self.tallies
    }

    pub(super) fn faults_of(&self, slot: Slot) -> &[Fault] {
        self.flawed.get(&slot).map_or(&[], |entry| &entry.1)
    }

    pub(super) fn shortfall_of(&self, slot: Slot) -> usize {
        self.flawed.get(&slot).map_or(0, |entry| entry.0)
    }

    pub(super) fn distance(&self, scope: Scope) -> Distance {
        let mut distance = Distance { shortfall: self.shortfall, wrong: self.wrong, missing: 0 };
        for (bound, tally) in scope.tables.bounds.iter().zip(&self.tallies) {
            let surplus = tally.forced.len().saturating_sub(bound.count.max.unwrap_or(0));
            let mut latest = tally.forced.values().rev().take(if surplus > 0 { 2 } else { 0 });
            distance.wrong += if latest.any(|&can_outgrow| can_outgrow) { 0 } else { surplus };
            distance.missing += bound.count.min.saturating_sub(tally.possible);
            distance.shortfall += surplus;
        }
        distance.wrong += self.cycles.shortfall;
        distance.shortfall += distance.missing + self.cycles.shortfall;
        distance
    }

    /// Once the budget is spent, the remaining symbols pass unscreened.
    pub(super) fn update(&mut self, scope: Scope, dirty: &[Slot], budget: &mut Budget) {
        lengthen(&mut self.screened, scope.input.slot_count() as usize, Screened::default);
        for &slot in dirty {
            self.tally(scope, slot, false);
            if let Some((shortfall, faults)) = self.flawed.remove(&slot) {
                self.shortfall -= shortfall;
                self.wrong -= if faults[0].unfinished { 0 } else { shortfall };
            }

            let mut flaws = placement_flaws(scope, slot);
            let mut screened = Screened { detoured: !flaws.is_empty(), ..Screened::default() };
            if let Some(symbol) = scope.input.symbol(slot) {
                screened.symbol = symbol as u32;
                // Conditions on an edge mean nothing until both its ends are attached.
                let is_adrift = screened.detoured && scope.input.is_edge(slot);
                screened.nearest = if is_adrift || budget.is_spent() {
                    u64::MAX
                } else {
                    nearest(scope, slot, symbol, &mut flaws)
                };
                let asked =
                    scope.tables.occurrences.of(symbol).iter().find(|at| !at.conditions.is_empty());
                budget.spend_looks(asked.map_or(0, |occurrence| occurrence.production), scope);
                screened.detoured |= flaws.iter().any(|flaw| !flaw.unfinished);
            }
            screened.is_flawed = !flaws.is_empty();
            self.screened[slot as usize] = screened;
            self.tally(scope, slot, true);
            if !flaws.is_empty() {
                let shortfall = flaws.iter().map(|flaw| flaw.shortfall).sum();
                self.shortfall += shortfall;
                let faults = faults(scope, slot, flaws);
                self.wrong += if faults[0].unfinished { 0 } else { shortfall };
                self.flawed.insert(slot, (shortfall, faults));
            }
        }
        self.is_complete = !budget.is_spent();
        self.cycles.update(scope, dirty);
        budget.spend_looks(0, scope);
    }

    fn tally(&mut self, scope: Scope, slot: Slot, adds: bool) {
        let Screened { symbol, nearest, detoured, .. } = self.screened[slot as usize];
        for (bound, tally) in scope.tables.bounds.iter().zip(&mut self.tallies) {
            let counted = bound.occurrences_of(symbol as SymbolId);
            if nearest & counted == 0 {
                continue;
            }
            if adds {
                tally.possible += 1;
                if bound.count.max.is_some() && !detoured && nearest & !counted == 0 {
                    tally.forced.insert(slot, can_outgrow(scope, slot, bound));
                }
            } else {
                tally.possible -= 1;
                tally.forced.remove(&slot);
            }
        }
    }
}

/// Whether drawing on could let a symbol be read somewhere that the bound does not count.
fn can_outgrow(scope: Scope, slot: Slot, bound: &Bound) -> bool {
    scope.input.symbol(slot).is_some_and(|symbol| {
        let piece = Piece::terminal(scope, slot, symbol, 0);
        let mut others = scope.tables.occurrences.of(symbol).iter();
        others.any(|occurrence| {
            occurrence.bit & bound.occurrences_of(symbol) == 0
                && flaws_at(scope, &piece, occurrence).all(|(flaw, _)| flaw.unfinished)
        })
    })
}

/// What is wrong with where an edge's ends are, or with a node's holding others.
fn placement_flaws(scope: Scope, slot: Slot) -> Vec<Flaw> {
    let Scope { grammar, tables, input } = scope;
    let flaw = |cause| Flaw { cause, shortfall: 1, unfinished: matches!(cause, Cause::Loose(_)) };
    if !input.counts(slot) {
        return Vec::new();
    }
    if !input.is_edge(slot) {
        let can_hold =
            input.kind(slot).is_some_and(|kind| grammar.kinds[kind].role == Role::Container);
        let shortfall =
            if tables.scanning.nests && !can_hold { input.children(slot).len() } else { 0 };
        return Vec::from_iter(
            (shortfall > 0).then(|| Flaw { shortfall, ..flaw(Cause::Misplaced) }),
        );
    }
    let ends = input.ends(slot);
    let port = |spot: Spot| Some((input.symbol(spot.slot())?, spot.attribute()));
    let cause = |end: u8| match ends[usize::from(end)] {
        Attachment::Loose => Some(Cause::Loose(end)),
        Attachment::Refused(_) => Some(Cause::Refused(end)),
        Attachment::At(spot) => {
            // A wire's head meets whatever its tail is on.
            let other = input.end_point((slot, end)).or(ends[0].port())?;
            let (a, b) = (port(spot)?, port(other)?);
            let may_meet =
                tables.joints.may_meet(a, b) && (spot == other || tables.knots.may_join(a, b));
            (!may_meet).then_some(Cause::Mismatch(end))
        }
    };
    (0..2).filter_map(cause).map(flaw).collect()
}

/// The occurrences that a drawn symbol fits, if it is read as this terminal.
pub(super) fn fitting(scope: Scope, slot: Slot, symbol: SymbolId) -> u64 {
    let occurrences = scope.tables.occurrences.of(symbol);
    let piece = Piece::terminal(scope, slot, symbol, 0);
    let mut fits = 0;
    for (index, at) in occurrences.iter().enumerate() {
        let does_fit = match at.like < index {
            true => fits & occurrences[at.like].bit != 0,
            false => flaws_at(scope, &piece, at).next().is_none(),
        };
        fits |= if does_fit { at.bit } else { 0 };
    }
    fits
}

/// The occurrences that a symbol fits. If there are none, the nearest ones, whose flaws it adds.
fn nearest(scope: Scope, slot: Slot, symbol: SymbolId, flaws: &mut Vec<Flaw>) -> u64 {
    let fits = fitting(scope, slot, symbol);
    if fits != 0 {
        return fits;
    }
    let occurrences = scope.tables.occurrences.of(symbol);
    let piece = Piece::terminal(scope, slot, symbol, 0);
    let distance = |occurrence: &Occurrence| {
        let (mut meant_for_another, mut wrong, mut shortfall) = (false, false, 0);
        for (flaw, disambiguates) in flaws_at(scope, &piece, occurrence) {
            meant_for_another |= disambiguates;
            wrong |= !flaw.unfinished;
            shortfall += flaw.shortfall;
        }
        (meant_for_another, wrong, shortfall)
    };
    let distances: SmallVec<[_; 8]> = occurrences.iter().map(distance).collect();
    let Some((best, least)) = occurrences.iter().zip(&distances).min_by_key(|pair| pair.1) else {
        flaws.push(Flaw { cause: Cause::Unused, shortfall: 1, unfinished: false });
        return 0;
    };
    flaws.extend(flaws_at(scope, &piece, best).map(|pair| pair.0));
    let tied = occurrences.iter().zip(&distances).filter(|pair| pair.1 == least);
    tied.fold(0, |bits, (occurrence, _)| bits | occurrence.bit)
}

/// Each flaw, and whether it is only that another production is meant.
fn flaws_at(
    scope: Scope,
    piece: &Piece,
    occurrence: &Occurrence,
) -> impl Iterator<Item = (Flaw, bool)> {
    let Scope { grammar, input, .. } = scope;
    let conditions = &grammar.productions[occurrence.production].conditions;
    let is_node = !input.is_edge(piece.slot());
    let unmet = occurrence.conditions.iter().filter_map(move |&index| {
        let (shortfall, unfinished) = match &conditions[index].test {
            Test::Remote { place, relation, targets, count } => {
                let mut found = 0;
                scope.each_remote(piece, place.attribute, *relation, targets, |_| found += 1);
                let can_gain =
                    is_node && !matches!(grammar.meaning(*relation), Meaning::Inside { .. });
                match count.max.filter(|&max| found > max) {
                    Some(max) => (found - max, false),
                    None => (count.min.saturating_sub(found), can_gain),
                }
            }
            test => {
                let can_gain = matches!(test, Test::Label { negated: false, .. })
                    && input.label(piece.slot()).trim().is_empty();
                (usize::from(!scope.passes(test, [piece; 2])), can_gain)
            }
        };
        let flaw =
            Flaw { cause: Cause::Unmet(occurrence.production, index), shortfall, unfinished };
        (shortfall > 0).then_some((flaw, conditions[index].disambiguates))
    });
    // A condition that asks for a link there has said it better.
    let is_asked_for = move |attribute: usize| {
        occurrence.conditions.iter().any(|&index| {
            matches!(&conditions[index].test,
                Test::Remote { place, count, .. } if place.attribute == attribute && count.min > 0)
        })
    };
    let bare = occurrence.linked.iter().filter(move |&&attribute| {
        piece.spots(attribute).all(|spot| input.degree(spot) == 1) && !is_asked_for(attribute)
    });
    // Each link that is drawn must bring it nearer.
    let lacking =
        |attribute| occurrence.shared.iter().find(|it| it.0 == attribute).map_or(1, |it| it.1);
    let bare = bare.map(move |&attribute| Flaw {
        cause: Cause::Bare(attribute),
        shortfall: lacking(attribute),
        unfinished: true,
    });
    let sparse = occurrence.shared.iter().filter_map(move |&(attribute, others)| {
        let found = input.degree(piece.spots(attribute).next()?) as usize - 1;
        let shortfall = others.saturating_sub(found);
        let flaw = Flaw { cause: Cause::Bare(attribute), shortfall, unfinished: true };
        ((1..others).contains(&found) && !is_asked_for(attribute)).then_some(flaw)
    });
    let loops = occurrence.distinct.iter().filter(|[a, b]| piece.spots(*a).eq(piece.spots(*b)));
    let loops = loops.map(|_| Flaw { cause: Cause::Loop, shortfall: 1, unfinished: false });
    unmet.chain(bare.chain(sparse).chain(loops).map(|flaw| (flaw, false)))
}

/// Tells of the gravest flaw, and of each other that blames other symbols. The rest can wait.
fn faults(scope: Scope, slot: Slot, mut flaws: Vec<Flaw>) -> Vec<Fault> {
    flaws.sort_by_key(|flaw| flaw.unfinished);
    let mut faults = vec![fault(scope, slot, flaws[0])];
    for &flaw in &flaws[1..] {
        let stands_alone = |fault: &Fault| {
            [fault, &faults[0]]
                .iter()
                .all(|f| f.cause != Cause::Misplaced && !f.blamed.contains(&slot))
        };
        match (!flaw.unfinished).then(|| fault(scope, slot, flaw)).filter(stands_alone) {
            Some(fault) => faults.push(fault),
            None => faults[0].hidden = [&faults[0].hidden[..], &[flaw.cause]].concat(),
        }
    }
    faults.shrink_to_fit();
    faults
}

/// Where there are too many of something, the latest are to blame.
fn fault(scope: Scope, slot: Slot, Flaw { cause, shortfall, unfinished }: Flaw) -> Fault {
    let input = scope.input;
    let mut involved = Vec::new();
    let mut blamed = if unfinished && !input.is_edge(slot) { vec![] } else { vec![slot] };
    match (cause, input.symbol(slot)) {
        (Cause::Misplaced, _) => {
            involved.extend(input.children(slot).iter().rev().take(Fault::LISTED));
            if involved.len() == 1 {
                blamed.clone_from(&involved);
            }
        }
        (Cause::Unmet(production, index), Some(symbol))
            if !input.is_edge(slot) || is_along(scope, production, index) =>
        {
            if let Test::Remote { place, relation, targets, count } =
                &scope.grammar.productions[production].conditions[index].test
            {
                let piece = Piece::terminal(scope, slot, symbol, 0);
                scope
                    .each_remote(&piece, place.attribute, *relation, targets, |s| involved.push(s));
                involved.sort_by_key(|&slot| std::cmp::Reverse(input.rank(slot)));
                let is_held = matches!(scope.grammar.meaning(*relation), Meaning::Inside { .. });
                if count.max.is_some_and(|max| involved.len() > max) && !is_held {
                    blamed = involved[..shortfall].to_vec();
                }
                involved.dedup();
            }
        }
        _ => {}
    }
    involved.insert(0, slot);
    Fault::new(cause, &involved, unfinished).blaming(&blamed)
}

/// Whether a condition is about the order of ends along a line.
fn is_along(scope: Scope, production: usize, condition: usize) -> bool {
    let relation = scope.grammar.productions[production].conditions[condition].test.relation();
    relation.is_some_and(|it| matches!(scope.grammar.meaning(it), Meaning::Along { .. }))
}
