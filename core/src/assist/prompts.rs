//! What can be drawn next (Editors 2005, 4.2).
//!
//! The IJSETs give the symbols that may ever stand next to a kind. The symbol's own context then
//! sorts them out: each is drawn on trial, and dropped if the parser finds it wrong there.

use super::addition::{Addition, Join};
use super::finish::can_finish;
use super::report::{Direction, Prompt};
use super::workspace::Workspace;
use crate::diagram::{Edge, Edit};
use crate::parser::{Cause, Outcome};

/// Up to this many symbols, a prompt is also dropped if no way to finish after it exists.
const SMALL: usize = 30;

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
    if size == 0 {
        let openers = &workspace.language.tables().scanning.openers;
        additions.retain(|addition| {
            workspace.symbol_of(addition.kind).is_some_and(|s| openers.contains(&s))
        });
    }
    let is_unfinished =
        outcome.faults.iter().all(|f| f.unfinished && !matches!(f.cause, Cause::Costly(_)));
    let looks_ahead = (1..=SMALL).contains(&size) && is_unfinished;
    let lack = |workspace: &Workspace| {
        let distance = workspace.parser.distance();
        (
            distance.wrong,
            distance.missing + anchor.map_or(0, |slot| workspace.parser.shortfall_of(slot)),
        )
    };
    let before = lack(workspace);

    let mut prompts: Vec<Prompt> = Vec::new();
    for addition in additions {
        let Some(mut prompt) = describe(workspace, addition) else { continue };
        let is_same = |other: &Prompt| {
            (&other.edge, &other.direction, &other.node)
                == (&prompt.edge, &prompt.direction, &prompt.node)
        };
        if prompts.iter().any(is_same) {
            continue;
        }
        let after = workspace.trial(&prompt.edits, |workspace| {
            let after = lack(workspace);
            (after.0 <= before.0 && (!looks_ahead || can_finish(workspace))).then_some(after)
        });
        if let Some(after) = after.flatten() {
            prompt.required = size == 0 || after.1 < before.1;
            prompts.push(prompt);
        }
    }
    prompts.sort_by_key(|prompt| (!prompt.required, prompt.direction == Direction::In));
    prompts
}

fn describe(workspace: &Workspace, addition: Addition) -> Option<Prompt> {
    let grammar = workspace.language.grammar();
    let along = |end: usize| if end == 1 { Direction::Out } else { Direction::In };
    let (edge, direction) = match addition.join {
        Join::Free => (None, Direction::Free),
        Join::Edge { kind, end, .. } => (Some(grammar.kinds[kind].name.clone()), along(end)),
        Join::End { end, .. } => (None, along(end)),
        Join::Inside(_) => (None, Direction::Inside),
        Join::Beside(_, relation) => {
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
