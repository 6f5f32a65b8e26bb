//! How odd an edge between two nodes would be in this diagram.

use rustc_hash::FxHashSet;

use super::habits::{Habits, Question};
use super::labels::share_a_word;
use super::places::{are_aligned, gap_between};
use super::{Clue, Doubt};
use crate::assist::workspace::Workspace;
use crate::diagram::Slot;
use crate::grammar::KindId;

/// How many nodes are visited in looking for a path.
const REACH: usize = 200;

pub(super) struct Link<'a> {
    pub(super) kind: KindId,
    pub(super) ends: [Slot; 2],
    /// The edge that it is, or would replace. That one is no evidence for it.
    pub(super) slot: Option<Slot>,
    pub(super) label: &'a str,
}

impl Link<'_> {
    pub(super) fn oddness(&self, workspace: &Workspace, habits: &Habits) -> Doubt {
        let mut doubt = Doubt::default();
        self.weigh_habits(workspace, habits, &mut doubt);
        self.weigh_order(workspace, habits, &mut doubt);
        self.weigh_shape(workspace, habits, &mut doubt);
        self.weigh_labels(workspace, &mut doubt);
        doubt
    }

    fn others(
        &self,
        workspace: &Workspace,
        node: Slot,
        end: usize,
    ) -> impl Iterator<Item = (Slot, Option<Slot>)> + Clone {
        workspace.links(node, end).filter(|link| Some(link.0) != self.slot)
    }

    fn weigh_habits(&self, workspace: &Workspace, habits: &Habits, doubt: &mut Doubt) {
        let own = self.slot.and_then(|slot| {
            let ([tail, head], kind) =
                (workspace.diagram.targets(slot), workspace.parser.input().kind(slot)?);
            Some(habits.answers(workspace, kind, [tail?, head?], self.label))
        });
        for (question, answer) in habits.answers(workspace, self.kind, self.ends, self.label) {
            let clue = match question {
                Question::Bearing(_) => Clue::AgainstTheFlow,
                Question::Step => Clue::UnusualStep,
                Question::Kinds(_) => Clue::UnusualKinds,
                // A new edge has yet to be given its label.
                _ if self.slot.is_none() => continue,
                _ => Clue::UnusualLabelling,
            };
            let own = own.iter().flatten().find(|it| it.0 == question).map(|it| it.1);
            doubt.add(clue, habits.oddness(question, answer, own) - 1.0);
        }
        if let [Some(tail), Some(head)] = self.ends.map(|node| workspace.rect(node)) {
            doubt.add(Clue::Long, (0.5 + 0.5 * gap_between(tail, head) / habits.length).ln());
            doubt.add(Clue::Aligned, are_aligned(tail, head));
        }
        let [from, to] = self.ends.map(|node| workspace.diagram.targets(node)[0]);
        doubt.add(Clue::OtherContainer, from != to);
    }

    fn weigh_order(&self, workspace: &Workspace, habits: &Habits, doubt: &mut Doubt) {
        let [tail, head] = self.ends;
        let step = habits.turn(head, false) - habits.turn(tail, false);
        doubt.add(Clue::FarInFile, (step.abs().max(1) as f64).ln());
        doubt.add(Clue::Backwards, step < 0);

        let around = self.slot.map_or([None; 2], |slot| habits.around(slot));
        for (side, edge) in (0..2).filter_map(|side| Some((side, around[side]?))) {
            let ends = workspace.diagram.targets(edge);
            let runs_on = ends[1 - side] == Some(self.ends[side]);
            doubt.add(Clue::InSequence, runs_on || ends[0] == Some(tail) || ends[1] == Some(head));
        }
    }

    fn weigh_shape(&self, workspace: &Workspace, habits: &Habits, doubt: &mut Doubt) {
        let [tail, head] = self.ends;
        let far = |node, end| self.others(workspace, node, end).filter_map(|link| link.1);
        doubt.add(Clue::Twin, far(tail, 0).any(|node| node == head));
        doubt.add(Clue::SelfLoop, tail == head);
        let loops = self.slot.is_none() && closes_loop(workspace, self.ends);
        doubt.add(Clue::NewLoop, u8::from(loops) * (1 + u8::from(tail == head)));
        doubt.add(Clue::FirstLoop, loops && !habits.has_loops);
        let siblings = |end: usize| {
            far(tail, end).flat_map(move |node| far(node, 1 - end)).filter(|&node| node != tail)
        };
        let is_copied =
            siblings(0).chain(siblings(1)).any(|node| far(head, 1).any(|it| it == node));
        doubt.add(Clue::LikeSibling, is_copied);
    }

    fn weigh_labels(&self, workspace: &Workspace, doubt: &mut Doubt) {
        let to = workspace.label(self.ends[1]);
        let label = self.label.trim();
        let is_repeated = |end: usize| {
            let mut others = self.others(workspace, self.ends[end], end);
            !label.is_empty() && others.any(|link| workspace.label(link.0) == label)
        };
        doubt.add(Clue::RepeatedLabel, is_repeated(0));
        doubt.add(Clue::LabelOfHead, is_repeated(1) || share_a_word(label, to));
    }
}

/// Whether edges lead from the head back to the tail.
pub(in crate::assist) fn closes_loop(workspace: &Workspace, [tail, head]: [Slot; 2]) -> bool {
    let (mut queue, mut seen) = (vec![head], FxHashSet::default());
    for next in 0..REACH {
        let Some(&node) = queue.get(next) else { break };
        if node == tail {
            return true;
        }
        let onward = workspace.links(node, 0).filter_map(|link| link.1);
        queue.extend(onward.filter(|&node| seen.insert(node)));
    }
    false
}
