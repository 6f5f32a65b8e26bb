//! Where a box is missing from those that stand in rows and columns, and how large it must be.
//!
//! The parse may be stuck far from a hole, so holes are looked for by their shape, and then tried.

use super::addition::{Addition, Join, beside};
use super::candidates::extend_unique;
use super::moves::lined_up;
use super::workspace::Workspace;
use crate::diagram::Slot;
use crate::grammar::{Meaning, RelationId, Side};
use crate::parser::{Cause, Outcome, Rect};

/// The most boxes beside a notch, and the most near a fault, whose free sides are tried.
const NOTCHES: usize = 32;
const NEAR: usize = 32;
/// The most holes that are prompted.
const PROMPTED: usize = 3;
/// How many trials in one search may take as long as a whole parse.
pub(super) const LONG_LOOKS: usize = 2;

impl Workspace {
    /// The new boxes that take away the most errors: beside one symbol, or anywhere.
    pub(super) fn holes(&mut self, outcome: &Outcome, anchor: Option<Slot>) -> Vec<Addition> {
        if outcome.is_accepted() || self.sides().next().is_none() {
            return Vec::new();
        }
        let gaps = match anchor {
            Some(anchor) => self.additions_on(self.sides().map(|it| (anchor, it))),
            None => {
                let mut near: Vec<Slot> =
                    outcome.faults.iter().flat_map(|it| it.symbols.clone()).take(NEAR).collect();
                near.extend(self.parser.input().symbols().take(NEAR));
                self.gaps(&near)
            }
        };
        let last_step = self.parser.last_step();
        let (mut holes, mut long_looks) = (Vec::new(), LONG_LOOKS);
        let mut fewest = outcome.faults.len() - 1;
        for gap in gaps {
            if (fewest, holes.len()) == (0, PROMPTED) || self.parser.steps() > last_step {
                break;
            }
            let count = |workspace: &mut Self| {
                let left = workspace.conclude_within(&mut long_looks);
                (!is_cut_short(&left)).then_some(left.faults.len())
            };
            let left = gap.edits(self).and_then(|edits| self.trial(&edits, count)?);
            let Some(left) = left.filter(|&left| left <= fewest) else { continue };
            if std::mem::replace(&mut fewest, left) > left {
                holes.clear();
            }
            holes.extend((holes.len() < PROMPTED).then_some(gap));
        }
        holes
    }

    /// A table takes more steps to read than a trial has, so the first few that run out go on.
    pub(super) fn conclude_within(&mut self, long_looks: &mut usize) -> Outcome {
        let outcome = self.conclude();
        if !is_cut_short(&outcome) || *long_looks == 0 || self.sides().next().is_none() {
            return outcome;
        }
        *long_looks -= 1;
        self.conclude_as(false)
    }

    /// The boxes that could be added in a notch anywhere, and then beside these symbols.
    pub(super) fn gaps(&self, near: &[Slot]) -> Vec<Addition> {
        let sides: Vec<RelationId> = self.sides().collect();
        let around = |slot: Slot| sides.iter().map(move |&relation| (slot, relation));
        let all = self.parser.input().symbols().take_while(|_| !sides.is_empty()).flat_map(around);
        let mut places: Vec<_> = all
            .filter(|&(slot, relation)| self.notch(slot, relation).is_some())
            .take(NOTCHES)
            .collect();
        let mut anchors = Vec::new();
        extend_unique(&mut anchors, near.iter().copied());
        places.extend(anchors.into_iter().take(NEAR).flat_map(around));
        self.additions_on(places.into_iter())
    }

    /// The relations that lead to the next box.
    fn sides(&self) -> impl Iterator<Item = RelationId> {
        let grammar = self.language.grammar();
        (0..grammar.relations.len())
            .filter(|&it| matches!(grammar.meaning(it), Meaning::Next { .. }))
    }

    /// Each box that has room at these sides, once.
    fn additions_on(&self, places: impl Iterator<Item = (Slot, RelationId)>) -> Vec<Addition> {
        let (mut found, mut spots) = (Vec::new(), Vec::new());
        for (anchor, relation) in places {
            let own = self.parser.input().kind(anchor);
            for kind in own.into_iter().flat_map(|own| self.kinds_related(own, relation)) {
                for join in [Join::Beside(anchor, relation), Join::Between(anchor, relation)] {
                    let addition = Addition { kind, join };
                    let spot = self.spot_beside(addition).map(|rect| (kind, rect));
                    if let Some(spot) = spot.filter(|spot| !spots.contains(spot)) {
                        spots.push(spot);
                        found.push(addition);
                    }
                }
            }
        }
        found
    }

    /// Where the row or column beside this box goes on and its own does not, the box that it goes on with.
    pub(super) fn notch(&self, slot: Slot, relation: RelationId) -> Option<Rect> {
        let Meaning::Next { side, touching, .. } = *self.language.grammar().meaning(relation)
        else {
            return None;
        };
        let (input, tolerance) = (self.parser.input(), self.language.grammar().tolerance);
        let (axis, grows) = side.axis();
        // How far past this box another begins and ends.
        let span = |other: Slot| {
            let (own, other) = (self.rect(slot)?, self.rect(other)?);
            let near = if grows {
                other.low[axis] - own.high[axis]
            } else {
                own.low[axis] - other.high[axis]
            };
            Some([near, near + other.size(axis)])
        };
        let room = input
            .next(slot, side, touching)
            .filter_map(span)
            .fold(f64::INFINITY, |least, it| least.min(it[0]));
        let across = [[Side::Up, Side::Down], [Side::Left, Side::Right]][axis];
        let lanes = across
            .into_iter()
            .filter(|_| room > tolerance)
            .flat_map(|it| input.next(slot, it, touching).take(1));
        let mut onward = lanes.flat_map(|lane| input.next(lane, side, touching).take(1));
        let fits = |[near, far]: [f64; 2]| {
            near >= -tolerance && (!touching || near <= tolerance) && far <= room + tolerance
        };
        self.rect(onward.find(|&it| span(it).is_some_and(fits))?)
    }

    /// The box for a node that is added beside another. `None` if there is no room for it.
    pub(super) fn spot_beside(&self, Addition { kind, join }: Addition) -> Option<Rect> {
        let (Join::Beside(anchor, relation) | Join::Between(anchor, relation)) = join else {
            return None;
        };
        let grammar = self.language.grammar();
        let Meaning::Next { side, touching, aligned } = *grammar.meaning(relation) else {
            return None;
        };
        let (own, axis) = (self.rect(anchor)?, side.axis().0);
        let usual = [grammar.kinds[kind].width, grammar.kinds[kind].height];
        let room = || self.parser.input().room(anchor, side);
        if self.parser.input().is_touched(anchor, side) {
            return None;
        }
        let mut size = usual;
        size[axis] = match join {
            Join::Between(..) => room().filter(|_| touching)?,
            _ => room().map_or(usual[axis], |room| room.min(usual[axis])),
        };
        let mut rect = Some(beside(own, side, size, true)).filter(|_| size[axis] > 0.0)?;
        if let (Join::Beside(..), Some(model)) = (join, self.notch(anchor, relation)) {
            (rect.low[axis], rect.high[axis]) = (model.low[axis], model.high[axis]);
        }
        // Boxes that stack take each other's width, and any other keeps its own.
        if !self.kinds_related(kind, relation).contains(&kind) {
            size[axis] = rect.size(axis);
            rect = lined_up(Rect::around(rect.centre(), size), own, 1 - axis, aligned);
        }
        Some(rect)
    }
}

fn is_cut_short(outcome: &Outcome) -> bool {
    outcome.faults.iter().any(|fault| matches!(fault.cause, Cause::Costly(_)))
}
