//! Whether a small diagram can be made into a sentence by drawing on.
//!
//! The search meets one lack at a time, the one with the fewest ways first. It answers no only
//! when it has run out of ways, and not when it has run out of trials.

use super::addition::{Addition, Join};
use super::candidates::Site;
use super::repair::Repair;
use super::workspace::Workspace;
use crate::diagram::{Edit, Slot};
use crate::parser::{Cause, Fault, Outcome};

const TRIALS: usize = 1_200;
const DEPTH: usize = 40;

pub(super) fn can_finish(workspace: &mut Workspace) -> bool {
    Finisher { trials: TRIALS, drawn: workspace.diagram.slot_count() }.search(workspace, DEPTH)
}

struct Finisher {
    trials: usize,
    /// The slots from here on were added by the search.
    drawn: Slot,
}

impl Finisher {
    fn search(&mut self, workspace: &mut Workspace, depth: usize) -> bool {
        let outcome = workspace.conclude();
        let is_costly = outcome.faults.iter().any(|fault| matches!(fault.cause, Cause::Costly(_)));
        if outcome.is_accepted() || is_costly || depth == 0 || self.trials == 0 {
            return true;
        }
        let steps = self.fewest_steps(workspace, &outcome);
        let mut go_on = |edits: &Vec<Edit>| {
            workspace.trial(edits, |workspace| self.search(workspace, depth - 1))
        };
        steps.iter().any(|edits| go_on(edits) == Some(true)) || self.trials == 0
    }

    fn fewest_steps(&mut self, workspace: &mut Workspace, outcome: &Outcome) -> Vec<Vec<Edit>> {
        let mut fewest: Option<Vec<Vec<Edit>>> = None;
        // What is missing altogether comes first, since the other lacks may be met by it.
        let is_missing = |fault: &&Fault| matches!(fault.cause, Cause::Missing(_));
        let missing = outcome.faults.iter().find(is_missing);
        let faults = outcome
            .faults
            .iter()
            .filter(|fault| missing.is_none_or(|only| std::ptr::eq(only, *fault)));
        for fault in faults {
            for &cause in std::iter::once(&fault.cause).chain(&fault.hidden) {
                let most = fewest.as_ref().map_or(usize::MAX, Vec::len);
                if most <= 1 {
                    break;
                }
                let steps = self.steps(workspace, outcome, fault, cause, most);
                if steps.len() < most {
                    fewest = Some(steps);
                }
            }
        }
        fewest.unwrap_or_default()
    }

    /// The ways to meet one lack, the most promising first. Stops counting at `most`.
    fn steps(
        &mut self,
        workspace: &mut Workspace,
        outcome: &Outcome,
        fault: &Fault,
        cause: Cause,
        most: usize,
    ) -> Vec<Vec<Edit>> {
        let input = workspace.parser.input();
        let nodes: Vec<Slot> = input.symbols().filter(|&slot| !input.is_edge(slot)).collect();
        let repairs = Site::new(workspace, outcome, fault, &nodes).additive(cause);
        let before = workspace.parser.distance();
        let own = |workspace: &Workspace| {
            fault.subject().map_or(0, |slot| workspace.parser.shortfall_of(slot))
        };
        let (own_before, is_structured) = (own(workspace), workspace.is_structured());
        let is_local = matches!(cause, Cause::Loose(_) | Cause::Bare(_) | Cause::Unmet(..));

        let mut steps = Vec::new();
        for repair in repairs {
            if steps.len() >= most || self.trials == 0 {
                break;
            }
            let Some(edits) = repair.edits(workspace) else { continue };
            self.trials -= 1;
            let adds_node =
                matches!(repair, Repair::Add(Addition { join, .. }) if join != Join::Free);
            let rating = workspace.trial(&edits, |workspace| {
                let after = workspace.parser.distance();
                // A node that is added only to need what its anchor needed leads on for ever.
                let regresses = adds_node
                    && fault.subject() >= Some(self.drawn)
                    && after.shortfall >= before.shortfall;
                let helps = after.wrong == 0
                    && !regresses
                    && match cause {
                        Cause::Missing(_) => after.missing < before.missing,
                        _ if is_local => own(workspace) < own_before,
                        _ => {
                            !workspace.conclude().faults.iter().any(|f| {
                                f.cause == cause
                                    && f.symbols.iter().any(|s| Some(*s) == fault.subject())
                            }) || adds_node && !matches!(cause, Cause::Unrelated(_))
                        }
                    };
                helps.then(|| after.rating(is_structured))
            });
            steps.extend(rating.flatten().map(|rating| (rating, adds_node, edits)));
        }
        steps.sort_by_key(|step| (step.0, step.1));
        steps.into_iter().map(|step| step.2).collect()
    }
}
