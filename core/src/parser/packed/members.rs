//! Which of the subtrees that a repetition found it takes.

use super::sets::boundary;
use super::{Cover, Packed};
use crate::grammar::{Place, ProductionId};
use crate::parser::forest::TreeId;
use crate::parser::synthesize::failed_conditions;
use crate::parser::{Budget, Scope};

type Child = (u32, TreeId);

impl Packed {
    /// Reduces a handle that has every candidate for each repetition. It is enough to take as many
    /// as go together, unless the result may not stand for smaller ones.
    pub(super) fn choose_members(
        &mut self,
        scope: Scope,
        id: ProductionId,
        handle: &[Child],
        budget: &mut Budget,
    ) {
        let parts = &scope.grammar.productions[id].parts;
        let (mut members, fixed): (Vec<Child>, Vec<Child>) =
            handle.iter().partition(|child| parts[child.0 as usize].repeat.allows_many());
        members.retain(|&member| self.may_join(scope, id, &fixed, member));
        members.sort_by_key(|&(part, tree)| (self.forest[tree].piece.first, part, tree));

        let is_whole = scope.tables.scanning.outermost[id];
        let is_plain = self.regroups() && !scope.tables.scanning.puts_back;
        let mut wants_all = !is_whole && !self.hides(scope);
        if !wants_all {
            let (sure, doubtful) = self.sort_out(&fixed, &members);
            for tree in self.try_subsets(scope, id, sure, &doubtful, !is_plain, budget) {
                wants_all |= !is_whole && !self.may_hide(scope, boundary(&self.forest[tree].piece));
                self.sets.hiders.extend((!is_whole && !members.is_empty()).then_some(tree));
            }
        }
        if wants_all {
            self.try_subsets(scope, id, fixed, &members, true, budget);
        }
    }

    /// Whether the production's conditions hold of a member, and it leaves no link behind.
    fn may_join(
        &self,
        scope: Scope,
        id: ProductionId,
        fixed: &[Child],
        (part, tree): Child,
    ) -> bool {
        let piece = &self.forest[tree].piece;
        let is_kept = |attribute: usize| {
            let knot = scope.tables.knots.at(id, Place { part: part as usize, attribute });
            knot.is_none_or(|knot| knot.is_open || knot.places.len() > 1)
        };
        let is_twin = |group, spot| {
            piece.pins.iter().filter(|it| (it.group, it.spot) == (group, spot)).count() > 1
        };
        let mut handle: Vec<_> =
            fixed.iter().map(|it| (it.0 as usize, &self.forest[it.1].piece)).collect();
        handle.push((part as usize, piece));
        failed_conditions(scope, id, &handle).next().is_none()
            && piece.pins.iter().all(|pin| {
                pin.open
                    || pin.lends
                    || pin.is_spent(scope.input)
                    || is_kept(pin.attribute.into())
                    || is_twin(pin.group, pin.spot)
            })
    }

    /// The fixed parts with the members that overlap nothing, and the other members.
    fn sort_out(&mut self, fixed: &[Child], members: &[Child]) -> (Vec<Child>, Vec<Child>) {
        let mut is_doubtful: Vec<bool> =
            members.iter().map(|it| self.item(it.1).leaves == 0).collect();
        let all: Vec<Child> = [fixed, members].concat();
        // One that overlaps a later one is found on the way back.
        for order in [Vec::from_iter(0..all.len()), (0..all.len()).rev().collect()] {
            let mut seen = Cover::default();
            for index in order {
                let tree = all[index].1;
                if let Some(shared) = seen.shared(&self.item(tree).cover) {
                    self.note_overlap(tree, shared);
                    index.checked_sub(fixed.len()).inspect(|&member| is_doubtful[member] = true);
                }
                seen.add(&self.item(tree).cover);
            }
        }
        let of = |wanted: bool| {
            members.iter().zip(&is_doubtful).filter(move |it| *it.1 == wanted).map(|it| *it.0)
        };
        (fixed.iter().copied().chain(of(false)).collect(), of(true).collect())
    }

    /// Reduces `taken` with subsets of `optional` that do not overlap, the largest first. Unless
    /// `with_lesser`, only with those to which nothing can be added.
    fn try_subsets(
        &mut self,
        scope: Scope,
        id: ProductionId,
        taken: Vec<Child>,
        optional: &[Child],
        with_lesser: bool,
        budget: &mut Budget,
    ) -> Vec<TreeId> {
        let production = &scope.grammar.productions[id];
        let mut cover = Cover::default();
        let read = taken.iter().filter(|child| !production.is_context(child.0 as usize));
        read.for_each(|child| cover.add(&self.item(child.1).cover));
        let (mut made, mut chosen) = (Vec::new(), Vec::new());
        // Each choice still to be tried: the next member, how many are chosen, and what is covered.
        let mut pending = vec![(0, 0, cover)];
        while let Some((from, count, mut cover)) = pending.pop().filter(|_| !self.may_stop(budget))
        {
            budget.spend(id, 1 + taken.len() + optional.len());
            chosen.truncate(count);
            for (index, &member) in optional.iter().enumerate().skip(from) {
                let own = &self.item(member.1).cover;
                if cover.shared(own).is_none() {
                    pending.push((index + 1, chosen.len(), cover.clone()));
                    cover.add(own);
                    chosen.push(member);
                }
            }
            let mut children = [&taken[..], &chosen].concat();
            children.sort_by_key(|child| child.0);
            let has =
                |part: usize| children.binary_search_by_key(&part, |it| it.0 as usize).is_ok();
            let is_full = (0..production.parts.len())
                .all(|part| has(part) || !production.parts[part].repeat.is_required());
            let is_largest =
                optional.iter().all(|it| cover.shared(&self.item(it.1).cover).is_some());
            if is_full && (with_lesser || is_largest) {
                made.extend(self.reduce(scope, id, &children, budget));
            }
        }
        made
    }
}
