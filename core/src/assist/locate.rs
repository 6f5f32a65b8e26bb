//! Finding the edge to blame where every symbol is sound and the structure is not.
//!
//! Such a fault stops every construct around it from being reduced, so where the parser is
//! stuck says little. The edge to blame is one that, led elsewhere, lets the parse go on. Other
//! faults stop the parse too, so they are first mended, on trial. Nothing here may depend on
//! positions or on the parser's history.

use super::addition::with_end;
use super::candidates::{Site, extend_unique};
use super::repair::Repair;
use super::workspace::Workspace;
use crate::diagram::{Edit, End, Point, Slot};
use crate::parser::{Cause, Fault, Outcome};

/// Past these, a tangle is reported only once it is the last fault, or only roughly.
const MOST_FAULTS: usize = 12;
const MOST_LOOSE_ENDS: usize = 200;
const MOST_TRIALS: usize = 4_000;

pub(super) fn analyse(workspace: &mut Workspace) -> Outcome {
    let mut outcome = workspace.conclude();
    refine(workspace, &mut outcome);
    outcome
}

pub(super) fn refine(workspace: &mut Workspace, outcome: &mut Outcome) {
    if !workspace.is_structured() || outcome.is_accepted() || outcome.faults.len() > MOST_FAULTS {
        return;
    }
    let mut mender = Mender { trials: 0, culprits: Vec::new() };
    let is_mended = mender.mend(workspace, outcome, MOST_FAULTS);
    mender.culprits.retain(|culprit| workspace.edge(culprit.0).is_some());
    let is_only_tangled = outcome.faults.iter().all(is_tangle);
    if !is_only_tangled {
        // What is tangled only after a mend was tangled by that mend.
        let has_other_fault =
            |slot: Slot| outcome.faults.iter().any(|fault| fault.symbols.contains(&slot));
        mender.culprits.retain(|culprit| {
            is_mended && !has_other_fault(culprit.0) && helps(workspace, &culprit.1)
        });
    } else if !is_mended {
        mender.culprits.truncate(1);
    }
    if mender.culprits.is_empty() {
        return;
    }
    let cause = Cause::Tangled(workspace.language.tables().scanning.described_sentence);
    let blame = |(edge, _): &(Slot, Vec<Edit>)| {
        let mut symbols = vec![*edge];
        extend_unique(&mut symbols, workspace.diagram.targets(*edge).into_iter().flatten());
        Fault::new(cause, symbols, false).blaming(vec![*edge])
    };
    outcome.untangle(mender.culprits.iter().map(blame).collect());
}

fn is_tangle(fault: &Fault) -> bool {
    matches!(fault.cause, Cause::Tangled(_))
}

fn helps(workspace: &mut Workspace, edits: &[Edit]) -> bool {
    let before = workspace.parser.distance();
    let after = workspace.trial(edits, |workspace| workspace.parser.distance());
    after.is_some_and(|after| after.shortfall <= before.shortfall && after.pieces < before.pieces)
}

struct Mender {
    trials: usize,
    /// Each edge that had to be led elsewhere, and how.
    culprits: Vec<(Slot, Vec<Edit>)>,
}

impl Mender {
    /// Whether greedy repairs reach a sentence.
    fn mend(&mut self, workspace: &mut Workspace, outcome: &Outcome, depth: usize) -> bool {
        if outcome.is_accepted() {
            return true;
        }
        let input = workspace.parser.input();
        let (mut edges, nodes): (Vec<Slot>, Vec<Slot>) =
            workspace.parser.loose_ends().into_iter().partition(|&slot| input.is_edge(slot));
        if depth == 0 || edges.len() + nodes.len() > MOST_LOOSE_ENDS {
            return false;
        }
        let best = match outcome
            .faults
            .iter()
            .filter(|fault| !is_tangle(fault))
            .min_by_key(|f| f.unfinished)
        {
            Some(fault) => {
                let mut targets = Vec::new();
                let subjects =
                    outcome.faults.iter().filter_map(Fault::subject).filter(|&s| !input.is_edge(s));
                extend_unique(&mut targets, subjects.chain(nodes));
                let site = Site::new(workspace, fault, &targets);
                self.best(workspace, site.for_mending())
            }
            None => {
                // The latest edge is the likeliest culprit.
                edges.reverse();
                let ends =
                    [1, 0].into_iter().flat_map(|end| edges.iter().map(move |&edge| (edge, end)));
                let movable: Vec<_> =
                    ends.filter(|&(edge, end)| can_leave(workspace, edge, end)).collect();
                let repairs = movable.into_iter().flat_map(|(edge, end)| {
                    nodes.iter().map(move |&node| Repair::Attach { edge, end, node, port: None })
                });
                let best = self.best(workspace, repairs.collect());
                if let Some((Repair::Attach { edge, .. }, edits)) = &best {
                    self.culprits.push((*edge, edits.clone()));
                }
                best
            }
        };
        let go_on = |workspace: &mut Workspace| {
            let outcome = workspace.conclude();
            self.mend(workspace, &outcome, depth - 1)
        };
        best.and_then(|(_, edits)| workspace.trial(&edits, go_on)).unwrap_or(false)
    }

    /// The repair that comes nearest to a sentence, if any comes nearer than none.
    fn best(
        &mut self,
        workspace: &mut Workspace,
        repairs: Vec<Repair>,
    ) -> Option<(Repair, Vec<Edit>)> {
        let mut nearest = workspace.parser.distance().rating(true);
        let done = (0, workspace.language.tables().scanning.sentence_parts);
        let mut best = None;
        for repair in repairs {
            if nearest <= done || self.trials == MOST_TRIALS {
                break;
            }
            self.trials += 1;
            let Some(edits) = repair.edits(workspace) else { continue };
            let rating =
                workspace.trial(&edits, |workspace| workspace.parser.distance().rating(true));
            if let Some(rating) = rating.filter(|&rating| rating < nearest) {
                (nearest, best) = (rating, Some((repair, edits)));
            }
        }
        best
    }
}

/// Whether the node at this end is sound without it.
fn can_leave(workspace: &mut Workspace, slot: Slot, end: usize) -> bool {
    let Some(edge) = workspace.edge(slot) else { return false };
    let edits = [Edit::put(with_end(edge, end, End::Loose(Point::default())))];
    let before = workspace.parser.distance().shortfall;
    workspace.trial(&edits, |workspace| workspace.parser.distance().shortfall) == Some(before + 1)
}
