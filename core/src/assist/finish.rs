//! Whether a small diagram can be made into a sentence by drawing on.
//!
//! The search meets one lack at a time, the one with the fewest ways first. It tries links alone
//! before it tries new nodes.

use super::addition::{Addition, Join};
use super::candidates::Site;
use super::repair::Repair;
use super::workspace::Workspace;
use crate::diagram::{Edit, Slot};
use crate::parser::{Cause, Distance, Fault, Outcome};

/// The most nodes that each round may add, besides those that a bound demands or that leave less
/// lacking than there was.
const ROUNDS: [usize; 3] = [0, 1, 2];
const DEPTH: usize = 40;
const STEPS_PER_TRIAL: usize = 30;

/// So many drawings that lack nothing, and are no sentence, speak against there being a way.
const DEAD_ENDS: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Finish {
    Found,
    NoWay,
    /// The trials ran out.
    Unknown,
    /// They ran out after several dead ends.
    Doubtful,
}

/// What a search of at most `trials` came to, and how many it took.
pub(super) fn finish(workspace: &mut Workspace, trials: usize) -> (Finish, usize) {
    let mut finisher = Finisher { trials, dead_ends: 0, drawn: workspace.diagram.slot_count() };
    let result = match ROUNDS.iter().any(|&nodes| finisher.search(workspace, nodes, DEPTH)) {
        true => Finish::Found,
        false if finisher.trials > 0 => Finish::NoWay,
        false if finisher.dead_ends < DEAD_ENDS => Finish::Unknown,
        false => Finish::Doubtful,
    };
    (result, trials - finisher.trials)
}

struct Finisher {
    trials: usize,
    dead_ends: usize,
    /// The slots from here on were added by the search.
    drawn: Slot,
}

struct Step {
    edits: Vec<Edit>,
    adds_node: bool,
}

/// One thing that a fault says is lacking.
#[derive(Clone, Copy)]
struct Lack<'a> {
    outcome: &'a Outcome,
    fault: &'a Fault,
    cause: Cause,
}

impl Finisher {
    fn search(&mut self, workspace: &mut Workspace, nodes: usize, depth: usize) -> bool {
        let outcome = self.charged(workspace, Workspace::conclude);
        if outcome.is_accepted() || depth == 0 || self.trials == 0 {
            return outcome.is_accepted();
        }
        self.dead_ends += usize::from(workspace.parser.distance().shortfall == 0);
        self.fewest_steps(workspace, &outcome, nodes > 0).iter().any(|step| {
            let nodes = nodes - usize::from(step.adds_node);
            workspace.trial(&step.edits, |workspace| self.search(workspace, nodes, depth - 1))
                == Some(true)
        })
    }

    /// A trial is a few steps, unless the grammar makes the parser search.
    fn charged<T>(
        &mut self,
        workspace: &mut Workspace,
        work: impl FnOnce(&mut Workspace) -> T,
    ) -> T {
        let before = workspace.parser.steps();
        let result = work(workspace);
        let steps = (workspace.parser.steps() - before) as usize;
        let extra =
            if workspace.language.grammar().order_free { 0 } else { steps / STEPS_PER_TRIAL };
        self.trials = self.trials.saturating_sub(1 + extra);
        result
    }

    fn fewest_steps(
        &mut self,
        workspace: &mut Workspace,
        outcome: &Outcome,
        may_add: bool,
    ) -> Vec<Step> {
        // What is missing altogether comes first, since the other lacks may be met by it.
        let missing = outcome.faults.iter().find(|fault| matches!(fault.cause, Cause::Missing(_)));
        let faults = missing.map_or(&outcome.faults[..], std::slice::from_ref);
        let lacks = faults
            .iter()
            .flat_map(|fault| fault.keys().map(move |key| Lack { outcome, fault, cause: key.0 }));
        // What the search has added can wait, since it may be meant for a node that is yet to come.
        let is_old = |lack: &Lack| lack.fault.subject() < Some(self.drawn);
        let (old, new): (Vec<Lack>, Vec<Lack>) = lacks.partition(is_old);
        let mut fewest: Option<Vec<Step>> = None;
        for lack in if old.is_empty() { new } else { old } {
            let most = fewest.as_ref().map_or(usize::MAX, Vec::len);
            if most <= 1 {
                break;
            }
            fewest = Some(self.steps(workspace, lack, may_add, most))
                .filter(|steps| steps.len() < most)
                .or(fewest);
        }
        fewest.unwrap_or_default()
    }

    /// The ways to meet one lack, the most promising first. Stops counting at `most`.
    fn steps(
        &mut self,
        workspace: &mut Workspace,
        lack: Lack,
        may_add: bool,
        most: usize,
    ) -> Vec<Step> {
        let input = workspace.parser.input();
        let nodes: Vec<Slot> = input.symbols().filter(|&slot| !input.is_edge(slot)).collect();
        let repairs = Site::new(workspace, lack.outcome, lack.fault, &nodes).additive(lack.cause);
        let before = (workspace.parser.distance(), lack.own_shortfall(workspace));
        let is_of_new_node = lack.fault.subject() >= Some(self.drawn);

        let mut steps = Vec::new();
        for repair in repairs {
            let join = match repair {
                Repair::Add(Addition { join, .. }) if join != Join::Free => Some(join),
                _ => None,
            };
            if steps.len() >= most || self.trials == 0 || join.is_some() && !may_add {
                continue;
            }
            let Some(edits) = repair.edits(workspace) else { continue };
            let judge = |workspace: &mut Workspace| {
                let after = workspace.parser.distance();
                // A node that is added only to need what its anchor needed leads on for ever.
                let regresses =
                    join.is_some() && is_of_new_node && after.shortfall >= before.0.shortfall;
                let helps = after.wrong == 0
                    && !regresses
                    && lack.is_met(workspace, before, join.map(|j| (j, is_of_new_node)));
                helps.then(|| workspace.rating())
            };
            let rating =
                self.charged(workspace, |workspace| workspace.trial(&edits, judge)).flatten();
            let adds_node = join.is_some() && rating.is_some_and(|it| it.0 >= before.0.shortfall);
            steps.extend(rating.map(|rating| (rating, Step { edits, adds_node })));
        }
        steps.sort_by_key(|(rating, step)| (*rating, step.adds_node));
        steps.into_iter().map(|step| step.1).collect()
    }
}

impl Lack<'_> {
    fn own_shortfall(self, workspace: &Workspace) -> usize {
        self.fault.subject().map_or(0, |slot| workspace.parser.shortfall_of(slot))
    }

    /// `added` tells how a new node was joined, and whether to one that the search added.
    fn is_met(
        self,
        workspace: &mut Workspace,
        before: (Distance, usize),
        added: Option<(Join, bool)>,
    ) -> bool {
        let count = |outcome: &Outcome| {
            let keys =
                outcome.faults.iter().flat_map(Fault::keys).chain(outcome.implied.iter().copied());
            keys.filter(|key| key.0 == self.cause).count()
        };
        match (self.cause, added) {
            (Cause::Missing(_), _) => workspace.parser.distance().missing < before.0.missing,
            (Cause::Loose(_) | Cause::Bare(_) | Cause::Unmet(..), _) => {
                self.own_shortfall(workspace) < before.1
            }
            (Cause::Unrelated(_), Some((Join::Edge { end: 1, .. }, _))) => false,
            // A new node does not join a stray part by itself, but may be what joins it.
            (_, Some((_, is_of_new_node))) => !is_of_new_node,
            (_, None) => count(&workspace.conclude()) < count(self.outcome),
        }
    }
}
