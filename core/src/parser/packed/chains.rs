//! A run that begins in the middle of a sequence grows only once something wants it.
//!
//! There is one from each member to each later one, and few are of use. So it is noted which
//! member can follow which, and only a run that begins with a first member grows at once. When
//! nothing else is left to do, the others grow where a production's other parts are waiting.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Packed;
use crate::grammar::ProductionId;
use crate::parser::forest::{Children, Forest, Status, TreeId};
use crate::parser::input::Spot;
use crate::parser::{Budget, Scope};
use crate::tables::{Hop, Route};

/// Passing a member is this much cheaper than a step.
const LOOKS_PER_STEP: usize = 4;

type Neighbours = FxHashMap<TreeId, SmallVec<[TreeId; 1]>>;

#[derive(Debug, Default)]
pub(super) struct Chains {
    /// For each member, those that can come next and those that can come before it.
    neighbours: [Neighbours; 2],
    /// For each member, the handles that would lengthen a run that begins with it.
    parked: BTreeMap<TreeId, Vec<(ProductionId, Children)>>,
    wanted: FxHashSet<TreeId>,
}

/// For each member, its chain and its place there. One in a ring or after one has no place.
struct Places(FxHashMap<TreeId, (TreeId, Option<usize>)>);

impl Places {
    fn may_follow(&self, earlier: TreeId, later: TreeId) -> bool {
        let (Some(a), Some(b)) = (self.0.get(&earlier), self.0.get(&later)) else { return false };
        a.0 == b.0 && b.1.is_none_or(|later| a.1.is_some_and(|earlier| earlier < later))
    }
}

impl Chains {
    pub(super) fn link(&mut self, earlier: TreeId, later: TreeId) {
        if !self.beside(earlier, 0).contains(&later) {
            self.neighbours[0].entry(earlier).or_default().push(later);
            self.neighbours[1].entry(later).or_default().push(earlier);
        }
    }

    /// Keeps a handle for later, unless runs that begin with this member grow at once.
    pub(super) fn park(
        &mut self,
        head: TreeId,
        id: ProductionId,
        handle: &[(u32, TreeId)],
    ) -> bool {
        let waits = !self.beside(head, 1).is_empty() && !self.wanted.contains(&head);
        if waits {
            self.parked.entry(head).or_default().push((id, handle.into()));
        }
        waits
    }

    /// Forgets what an edit has removed.
    pub(super) fn forget(&mut self, forest: &Forest) {
        let is_live = |id: &TreeId| forest[*id].status != Status::Free;
        for neighbours in &mut self.neighbours {
            neighbours.retain(|member, others| {
                others.retain(|other| is_live(other));
                is_live(member) && !others.is_empty()
            });
        }
        self.parked.retain(|head, handles| {
            handles.retain(|handle| handle.1.iter().all(|child| is_live(&child.1)));
            is_live(head) && !handles.is_empty()
        });
        self.wanted.retain(is_live);
    }

    fn beside(&self, member: TreeId, way: usize) -> &[TreeId] {
        self.neighbours[way].get(&member).map_or(&[], |others| others)
    }

    /// These members, and all that they lead to in these ways.
    fn spread(&self, mut members: Vec<TreeId>, ways: &[usize]) -> Vec<TreeId> {
        let mut seen = FxHashSet::default();
        members.retain(|&member| seen.insert(member));
        let mut next = 0;
        while let Some(&member) = members.get(next) {
            next += 1;
            let others = ways.iter().flat_map(|&way| self.beside(member, way));
            members.extend(others.filter(|&&other| seen.insert(other)));
        }
        members
    }

    fn places(&self) -> Places {
        let mut places = FxHashMap::default();
        for &member in self.neighbours[0].keys() {
            if !places.contains_key(&member) {
                let chain = self.spread(vec![member], &[0, 1]);
                places.extend(chain.into_iter().map(|it| (it, (member, None))));
            }
        }
        let mut unplaced: FxHashMap<TreeId, usize> =
            places.keys().map(|&it| (it, self.beside(it, 1).len())).collect();
        let mut ready: Vec<TreeId> =
            unplaced.extract_if(|_, before| *before == 0).map(|it| it.0).collect();
        let mut count = 0;
        while let Some(member) = ready.pop() {
            places.entry(member).and_modify(|place| place.1 = Some(count));
            count += 1;
            for &later in self.beside(member, 0) {
                let before = unplaced.entry(later).or_insert(1);
                *before -= 1;
                ready.extend((*before == 0).then_some(later));
            }
        }
        Places(places)
    }
}

impl Packed {
    /// Lets the runs grow that a production may want, and tells whether there were any.
    pub(super) fn wake(&mut self, scope: Scope, budget: &mut Budget) -> bool {
        if self.chains.parked.is_empty() {
            return false;
        }
        let places = self.chains.places();
        let payer = budget.costliest();
        budget.spend(payer, places.0.len() / LOOKS_PER_STEP);
        let mut is_wanted = |head: &TreeId| {
            let routes = scope.tables.runs.routes(self.forest[*head].piece.symbol);
            let mut looks = 0;
            let is_wanted = !budget.is_spent()
                && routes
                    .into_iter()
                    .flatten()
                    .any(|it| self.walks(*head, it, &places, &mut looks));
            budget.spend(payer, 1 + looks / LOOKS_PER_STEP);
            is_wanted
        };
        let heads: Vec<TreeId> =
            self.chains.parked.keys().copied().filter(|it| is_wanted(it)).collect();
        self.chains.wanted.extend(&heads);
        for head in &heads {
            let handles = self.chains.parked.remove(head).unwrap_or_default();
            self.reduce_all(scope, handles, budget);
        }
        !heads.is_empty()
    }

    /// Whether a route can be walked from where a member begins, if every run had grown.
    fn walks(&self, head: TreeId, route: &Route, places: &Places, looks: &mut usize) -> bool {
        let piece = &self.forest[head].piece;
        let mut spots: Vec<Spot> = piece.spots(0).collect();
        for &Hop { symbol, from, to } in &route.hops {
            let here = spots.iter().flat_map(|&spot| self.shelf.at(spot, symbol, from));
            *looks += here.clone().count();
            // A run is one of its members and what that leads to.
            let members = here.copied().filter(|&it| it != head && !self.item(it).is_run);
            let ways = if from == to { &[][..] } else { &[from.min(1)] };
            let members = self.chains.spread(members.collect(), ways);
            *looks += members.len();
            spots = members.iter().flat_map(|&it| self.forest[it].piece.spots(to)).collect();
            spots.sort();
            spots.dedup();
        }
        let mut lasts = spots.iter().flat_map(|&spot| self.shelf.at(spot, piece.symbol, 1));
        match route.comes_round {
            true => lasts.any(|&last| places.may_follow(head, last)),
            false => !spots.is_empty(),
        }
    }
}
