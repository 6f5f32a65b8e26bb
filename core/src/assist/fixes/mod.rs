//! Finding fixes: try small edits near a problem, reparse, and rank those that help by evidence.

mod finder;
mod targets;
mod warned;

use super::candidates::Site;
use super::report::Fix;
use super::warnings::Warnings;
use super::workspace::Workspace;
use crate::parser::{Cause, Outcome};
use finder::{Finder, Goal, OFFERED};
use targets::targets;
pub(super) use warned::for_warning;

pub(super) fn for_error(
    workspace: &mut Workspace,
    outcome: &Outcome,
    warnings: &Warnings,
    index: usize,
) -> Vec<Fix> {
    let Some(fault) = outcome.faults.get(index).filter(|f| !matches!(f.cause, Cause::Costly(_)))
    else {
        return Vec::new();
    };
    let targets = targets(workspace, outcome, fault);
    let goal = Goal::Error((fault.cause, fault.subject()));
    let mut finder = Finder::new(workspace, outcome, warnings, goal);
    let allowance = finder.allowance;
    let site = Site::new(workspace, outcome, fault, &targets);
    let (common, rare, deletions) = (site.common(), site.rare(), site.deletions());

    let tiers = common.iter().map(|tier| (tier, true)).chain(rare.iter().map(|tier| (tier, false)));
    let tiers: Vec<_> = tiers.filter(|tier| !tier.0.is_empty()).collect();
    for (done, &(tier, is_common)) in tiers.iter().enumerate() {
        if is_common || finder.mending() < OFFERED - 1 {
            finder.try_all(workspace, tier, allowance / (tiers.len() - done).min(3) as u64 / 2);
        }
    }
    finder.try_all(workspace, &deletions, allowance / 4);
    if finder.mending() == 0 {
        finder.try_for_each(workspace, outcome, fault, allowance / 4);
        finder.try_hub(workspace, outcome, &targets, allowance / 2);
    }
    if !finder.has_found() {
        let repairs = tiers.iter().flat_map(|tier| tier.0).chain(&deletions);
        finder.try_pairs(workspace, repairs, allowance / 2);
    }
    finder.offer(fault.subject().is_some_and(|slot| workspace.edge(slot).is_some()))
}
