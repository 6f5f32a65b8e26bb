//! Mending a diagram on trial, fault by fault, to see what stands in the way of a sentence.

use std::ops::Range;

use super::addition::with_end;
use super::candidates::{Site, extend_unique};
use super::repair::Repair;
use super::workspace::{Rating, Workspace};
use crate::diagram::{Edit, End, Point, Slot};
use crate::parser::{Cause, Fault, Key, Outcome};

/// The most faults that are mended, and twice that the most edits.
pub(super) const MOST_FAULTS: usize = 10;
const MOST_LOOSE_ENDS: usize = 400;
/// Beside other faults, only this many of the likeliest edges are tried.
const SUSPECTS: usize = 4;

pub(super) fn is_tangle(fault: &Fault) -> bool {
    matches!(fault.cause, Cause::Tangled(_))
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Manner {
    /// Faults are mended where that takes no guess, and then edges are led elsewhere.
    #[default]
    Careful,
    /// Each fault is mended in the best way, even if that is a guess, and no edge is blamed.
    Bold,
    /// No fault is mended, and only edges are led elsewhere.
    OnProof,
}

/// What mending came to.
pub(super) struct Mended {
    pub(super) is_sentence: bool,
    /// The edges that were led elsewhere, though no fault named them.
    pub(super) culprits: Vec<Slot>,
    /// How many subtrees were left at the end, unless the trials ran out first.
    pub(super) pieces: Option<usize>,
    /// What no parse covered at the end, if every fault but a tangle was mended boldly.
    pub(super) unparsed: Vec<Slot>,
}

pub(super) fn mend(
    workspace: &mut Workspace,
    outcome: &Outcome,
    trials: usize,
    manner: Manner,
) -> Mended {
    let is_calm = outcome.faults.iter().all(|fault| fault.unfinished);
    let last_step = workspace.parser.last_step();
    let mut mender = Mender { is_calm, manner, trials, last_step, ..Mender::default() };
    let is_sentence = mender.mend(workspace, outcome, 2 * MOST_FAULTS);
    let Mender { culprits, pieces, mut unparsed, .. } = mender;
    unparsed.retain(|&slot| workspace.diagram.at(slot).is_some());
    Mended { is_sentence, culprits, pieces, unparsed }
}

#[derive(Default)]
struct Mender {
    /// Whether the diagram may be only unfinished, so that nothing short of proof will do.
    is_calm: bool,
    manner: Manner,
    /// How many are left.
    trials: usize,
    /// The parser's count of steps at which they end in any case.
    last_step: u64,
    /// The faults that were left as they are, since they could be mended in several ways.
    guesses: Vec<Key>,
    culprits: Vec<Slot>,
    pieces: Option<usize>,
    unparsed: Vec<Slot>,
}

impl Mender {
    /// Whether repairs reach a sentence.
    fn mend(&mut self, workspace: &mut Workspace, outcome: &Outcome, depth: usize) -> bool {
        if outcome.is_accepted() {
            return true;
        }
        let ends = workspace.loose_ends(outcome.faults.iter().all(is_tangle));
        let (edges, nodes): (Vec<Slot>, Vec<Slot>) =
            ends.into_iter().partition(|&slot| workspace.parser.input().is_edge(slot));
        if depth == 0 || self.trials == 0 || edges.len() + nodes.len() > MOST_LOOSE_ENDS {
            return false;
        }
        let mut faults: Vec<&Fault> =
            outcome.faults.iter().filter(|fault| !is_tangle(fault)).collect();
        faults.sort_by_key(|fault| fault.unfinished);
        let all_ends = workspace.loose_ends(true).into_iter();
        let input = workspace.parser.input();
        let mut targets = Vec::new();
        let subjects =
            faults.iter().filter_map(|fault| fault.subject()).filter(|&slot| !input.is_edge(slot));
        extend_unique(&mut targets, subjects);
        extend_unique(
            &mut targets,
            all_ends.filter(|&slot| !input.is_edge(slot)).take(MOST_LOOSE_ENDS),
        );

        let mut repair = None;
        let mendable = if self.manner == Manner::OnProof { &[] } else { &faults[..] };
        for fault in mendable {
            if repair.is_none() && !self.guesses.contains(&(fault.cause, fault.subject())) {
                repair = self.mend_fault(workspace, outcome, fault, &targets);
                self.guesses.extend(repair.is_none().then_some((fault.cause, fault.subject())));
            }
        }
        if self.manner == Manner::Bold && repair.is_none() {
            let tangles = outcome.faults.iter().filter(|_| faults.is_empty() && self.trials > 0);
            self.unparsed = tangles.flat_map(|fault| &fault.blamed).copied().collect();
            self.pieces = (self.trials > 0).then(|| workspace.rating().1);
            return false;
        }
        let Some(edits) =
            repair.or_else(|| self.untangle(workspace, edges, &nodes, faults.is_empty()))
        else {
            return false;
        };
        let go_on = |workspace: &mut Workspace| {
            let rating = workspace.rating();
            workspace.is_structured() && self.is_done(workspace, rating) || {
                let outcome = workspace.conclude();
                self.mend(workspace, &outcome, depth - 1)
            }
        };
        workspace.trial(&edits, go_on).unwrap_or(false)
    }

    fn is_done(&self, workspace: &Workspace, rating: Rating) -> bool {
        rating <= (0, workspace.language.tables().scanning.sentence_parts)
    }

    /// `None` unless the shortfall is in range. Screening tells that, with no reduction.
    fn rate(
        &mut self,
        workspace: &mut Workspace,
        edits: &[Edit],
        wanted: Range<usize>,
    ) -> Option<Rating> {
        if workspace.parser.steps() > self.last_step {
            self.trials = 0;
        }
        self.trials = self.trials.checked_sub(1)?;
        let rate = |workspace: &mut Workspace| {
            wanted.contains(&workspace.parser.distance().shortfall).then(|| workspace.rating())
        };
        workspace.trial(edits, rate).flatten()
    }

    /// The repair that comes nearest to a sentence. For what is only unfinished, it must be
    /// the one way on with the nodes that are there, or a wrong guess would be taken for a tangle.
    fn mend_fault(
        &mut self,
        workspace: &mut Workspace,
        outcome: &Outcome,
        fault: &Fault,
        targets: &[Slot],
    ) -> Option<Vec<Edit>> {
        if let Cause::Miscast(_, symbol) = fault.cause {
            let kind =
                workspace.kinds(false).find(|&kind| workspace.symbol_of(kind) == Some(symbol));
            return Repair::ChangeKind(fault.subject()?, kind?).edits(workspace);
        }
        let before = workspace.parser.distance().shortfall;
        let is_stray = |slot: Slot| {
            workspace.node(slot).is_some() && workspace.diagram.referrers(slot).is_empty()
        };
        let must_be_sure =
            fault.unfinished && (self.is_calm || !fault.subject().is_some_and(is_stray));
        // The last lack is tried in every way, since one of them may make a sentence.
        let is_last = (outcome.faults.len(), before) == (1, 1);
        let must_be_sure =
            must_be_sure && (!is_last || self.is_calm) && self.manner != Manner::Bold;
        let mut best: Option<(Rating, Vec<Edit>)> = None;
        let mut ways = 0;
        for repair in Site::new(workspace, outcome, fault, targets).for_mending() {
            let Some(edits) = repair.edits(workspace) else { continue };
            let Some(rating) = self.rate(workspace, &edits, 0..before) else {
                continue;
            };
            // Where subtrees are not counted, only a whole parse tells.
            let is_sentence = |workspace: &mut Workspace| workspace.conclude().is_accepted();
            if self.is_done(workspace, rating)
                && (workspace.is_structured() || workspace.trial(&edits, is_sentence)?)
            {
                return Some(edits);
            }
            let is_link = matches!(repair, Repair::Connect { .. } | Repair::Attach { .. });
            ways += usize::from(is_link);
            if must_be_sure && ways > 1 && !is_last {
                return None;
            }
            if (is_link || !must_be_sure) && best.as_ref().is_none_or(|best| rating < best.0) {
                best = Some((rating, edits));
            }
        }
        // Ways that were never tried may be as good.
        best.filter(|_| !must_be_sure || ways == 1 && self.trials > 0).map(|best| best.1)
    }

    /// Leads one edge elsewhere. While other faults remain, that proves the edge wrong only if
    /// the subtree that it completes also holds the node that it left.
    fn untangle(
        &mut self,
        workspace: &mut Workspace,
        edges: Vec<Slot>,
        nodes: &[Slot],
        is_last: bool,
    ) -> Option<Vec<Edit>> {
        let before = workspace.rating();
        let mut suspects = Vec::new();
        // The latest edge is the likeliest culprit, after those whose going frees the most.
        for (end, &edge) in
            [1, 0].into_iter().flat_map(|end| edges.iter().rev().map(move |edge| (end, edge)))
        {
            let without =
                workspace.edge(edge).map(|edge| with_end(edge, end, End::Loose(Point::default())));
            let rating = self.rate(workspace, &[Edit::put(without?)], before.0 + 1..before.0 + 2);
            suspects.extend(rating.map(|rating| (rating.1, edge, end)));
        }
        suspects.sort_by_key(|suspect| suspect.0);
        suspects.truncate(if is_last { usize::MAX } else { SUSPECTS });

        let (mut nearest, mut best) = (before, None);
        for (_, edge, end) in suspects {
            let left = workspace.diagram.targets(edge)[end]?;
            for &node in nodes {
                if self.is_done(workspace, nearest) {
                    break;
                }
                let edits = Repair::Attach { edge, end, node, port: None }.edits(workspace)?;
                let is_proof =
                    |workspace: &mut Workspace| workspace.parser.are_in_one_subtree(edge, left);
                if let Some(rating) = self
                    .rate(workspace, &edits, before.0..before.0 + 1)
                    .filter(|&rating| rating < nearest)
                    && (is_last || workspace.trial(&edits, is_proof)?)
                {
                    (nearest, best) = (rating, Some((edge, edits)));
                }
            }
        }
        best.map(|(edge, edits)| {
            self.culprits.push(edge);
            edits
        })
    }
}
