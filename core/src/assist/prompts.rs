//! What can be drawn next (Editors 2005, 4.2).
//!
//! The IJSETs give the symbols that may ever stand next to a kind. The symbol's own context then
//! sorts them out: each is drawn on trial, and dropped if the parser finds it wrong there.

use super::addition::{Addition, Join};
use super::finish::{Finish, finish};
use super::report::{Direction, Prompt};
use super::workspace::Workspace;
use crate::diagram::{Edge, Edit};
use crate::parser::{Cause, Outcome};

/// Up to this many symbols, a prompt is also dropped if no way to finish after it is found.
const SMALL: usize = 30;
/// That is asked only if the diagram as it is can be finished within this many trial edits.
const TRIALS_TO_FINISH: usize = 400;
/// A step may then add this many to the search.
const TRIALS_FOR_STEP: usize = 400;
/// Once searches in vain have taken this many, the remaining prompts are offered unasked.
const TRIALS_IN_VAIN: usize = 2_500;

pub(super) fn prompts(
    workspace: &mut Workspace,
    outcome: &Outcome,
    id: Option<&str>,
) -> Vec<Prompt> {
    let anchor = id.and_then(|id| workspace.diagram.slot(id));
    let size = workspace.parser.input().len();
    let mut additions = match (id, anchor) {
        (None, _) => workspace.free_additions(),
        (_, Some(slot)) if workspace.parser.input().counts(slot) => workspace.additions_at(slot),
        _ => Vec::new(),
    };
    let holes = if id.is_none() || anchor.is_some() {
        workspace.holes(outcome, anchor)
    } else {
        Vec::new()
    };
    additions.splice(..0, holes.iter().copied());
    if size == 0 {
        additions.retain(|addition| workspace.opens_sentence(addition.kind));
    }
    let is_unfinished =
        outcome.faults.iter().all(|f| f.unfinished && !matches!(f.cause, Cause::Costly(_)));
    let is_worth_asking = (1..=SMALL).contains(&size) && is_unfinished && !additions.is_empty();
    let allowance = match is_worth_asking.then(|| finish(workspace, TRIALS_TO_FINISH)) {
        Some((Finish::Found, taken)) => Some(taken + TRIALS_FOR_STEP),
        _ => None,
    };
    let mut in_vain = 0;
    let mut can_finish = |workspace: &mut Workspace, is_required: bool| {
        let Some(allowance) = allowance.filter(|_| in_vain < TRIALS_IN_VAIN) else { return true };
        let (result, taken) = finish(workspace, allowance);
        in_vain += if result == Finish::Found { 0 } else { taken };
        // What the grammar requires gets the benefit of every doubt.
        result != Finish::NoWay && (result != Finish::Doubtful || is_required)
    };
    let lack = |workspace: &Workspace| {
        let distance = workspace.parser.distance();
        (
            distance.wrong,
            distance.missing + anchor.map_or(0, |slot| workspace.parser.shortfall_of(slot)),
        )
    };
    let before = lack(workspace);

    // Each with what is still lacking after it.
    let mut prompts: Vec<(usize, Prompt)> = Vec::new();
    for addition in additions {
        let Some(mut prompt) = describe(workspace, addition) else { continue };
        let is_same = |(_, other): &(usize, Prompt)| {
            (&other.edge, &other.direction, &other.node)
                == (&prompt.edge, &prompt.direction, &prompt.node)
        };
        if prompts.iter().any(is_same) {
            continue;
        }
        let after = workspace.trial(&prompt.edits, |workspace| {
            let after = lack(workspace);
            (after.0 <= before.0 && can_finish(workspace, after.1 < before.1)).then_some(after)
        });
        if let Some(after) = after.flatten() {
            prompt.required = size == 0 || after.1 < before.1 || holes.contains(&addition);
            prompts.push((if size == 0 { 0 } else { after.1.min(before.1) }, prompt));
        }
    }
    prompts.sort_by_key(|(lack, prompt)| (*lack, prompt.direction == Direction::In));
    prompts.into_iter().map(|entry| entry.1).collect()
}

fn describe(workspace: &Workspace, addition: Addition) -> Option<Prompt> {
    let grammar = workspace.language.grammar();
    let along = |end: usize| if end == 1 { Direction::Out } else { Direction::In };
    let (edge, direction) = match addition.join {
        Join::Free => (None, Direction::Free),
        Join::Edge { kind, end, .. } => (Some(grammar.kinds[kind].name.clone()), along(end)),
        Join::End { end, .. } => (None, along(end)),
        Join::Inside(_) => (None, Direction::Inside),
        Join::Beside(_, relation) | Join::Between(_, relation) => {
            (None, Direction::Spatial(grammar.relations[relation].name.clone()))
        }
    };
    let node = grammar.kinds[addition.kind].name.clone();
    Some(Prompt { edge, direction, node, required: false, edits: addition.edits(workspace)? })
}

pub(super) fn allows(workspace: &mut Workspace, edge: &Edge) -> bool {
    let wrong = |workspace: &mut Workspace| workspace.parser.distance().wrong;
    let without = workspace.trial(&[Edit::Remove(edge.id.clone())], wrong);
    workspace.trial(&[Edit::put(edge.clone())], wrong).is_some_and(|with| Some(with) <= without)
}
