//! Finding the edge to blame where every symbol is sound and the structure is not.
//!
//! Such a fault stops every construct around it from being reduced, so where the parser is
//! stuck says little. The edge to blame is one that, led elsewhere, lets the parse go on. Other
//! faults stop the parse too, so they are first mended on trial, where that takes no guess.
//! Nothing here may depend on positions or on the parser's history.

use super::candidates::extend_unique;
use super::mender::{MOST_FAULTS, Manner, is_tangle, mend};
use super::workspace::Workspace;
use crate::diagram::Slot;
use crate::parser::{Cause, Fault, Outcome};

const TRIALS_ALONE: usize = 2_000;
const TRIALS_BESIDE_OTHERS: usize = 600;
/// In a larger diagram the other faults are not mended first, so an edge is blamed only on proof.
const MOST_SYMBOLS_MENDED: usize = 500;

/// A diagram is scrambled if it has an error for every so many symbols.
const SCRAMBLED: usize = 5;
/// Or a subtree for every so many, which is more than one fault in a deep nest leaves.
const SHATTERED: usize = 2;
/// Up to this many errors are slips in any case.
const SLIPS: usize = 2;
/// How many subtrees one fault accounts for, once it is mended as well as can be.
const PIECES_A_FAULT: usize = 6;

/// `touched` are the symbols that were edited since the last analysis.
pub(super) fn analyse(workspace: &mut Workspace, touched: &[Slot]) -> Outcome {
    workspace.parser.begin_search();
    let mut outcome = workspace.conclude();
    workspace.damage.note(touched, outcome.is_accepted());
    let is_sentence = if !is_large(workspace) || outcome.faults.iter().all(is_tangle) {
        refine(workspace, &mut outcome)
    } else {
        !workspace.damage.is_all_told(&workspace.parser)
            && blame(workspace, &mut outcome, Manner::OnProof)
    };
    if workspace.is_structured() && is_scrambled(workspace, &outcome, is_sentence) {
        workspace.parser.refresh();
        outcome.leave_out(workspace.parser.unparsed());
    } else if workspace.language.tables().scanning.puts_back {
        let unparsed = unparsed_when_mended(workspace, &outcome);
        outcome.leave_out(unparsed);
    }
    workspace.parser.end_search();
    outcome
}

/// Where symbols are put back, a parse cannot go on past a fault. So the faults are mended, and
/// if most of the diagram is no sentence even then, this is that part.
fn unparsed_when_mended(workspace: &mut Workspace, outcome: &Outcome) -> Vec<Slot> {
    let faults = &outcome.faults;
    let is_told = |fault: &Fault| is_tangle(fault) || matches!(fault.cause, Cause::Costly(_));
    if is_large(workspace) || faults.len() > MOST_FAULTS || faults.iter().all(is_told) {
        return Vec::new();
    }
    let unparsed = mend(workspace, outcome, TRIALS_BESIDE_OTHERS, Manner::Bold).unparsed;
    let input = workspace.parser.input();
    let terminals = input.symbols().filter(|&slot| input.symbol(slot).is_some()).count();
    if unparsed.len() * SHATTERED > terminals { unparsed } else { Vec::new() }
}

/// Whether it would be wrong to take all that no fault blames for parsed.
fn is_scrambled(workspace: &mut Workspace, outcome: &Outcome, is_sentence: bool) -> bool {
    let (size, faults) = (workspace.parser.input().len(), &outcome.faults);
    let wrong = faults.iter().filter(|fault| !fault.unfinished).count();
    if wrong > SLIPS && wrong * SCRAMBLED >= size {
        return true;
    }
    let most = (size / SHATTERED).max(PIECES_A_FAULT * (faults.len() + 1));
    let is_open = !is_sentence && !faults.iter().all(is_tangle) && faults.len() <= MOST_FAULTS;
    is_open && most < size && !is_large(workspace) && {
        workspace.parser.refresh();
        workspace.parser.pieces() > most
            && mend(workspace, outcome, TRIALS_BESIDE_OTHERS, Manner::Bold)
                .pieces
                .is_some_and(|left| left > most)
    }
}

/// The tangles that a large diagram may not have been told of. No fix is to blame for them.
pub(super) fn untold(workspace: &mut Workspace) -> Vec<Fault> {
    if !is_large(workspace) || !workspace.is_structured() {
        return Vec::new();
    }
    let mut outcome = workspace.conclude();
    if !outcome.faults.iter().all(is_tangle) {
        refine(workspace, &mut outcome);
    }
    outcome.faults.into_iter().filter(is_tangle).collect()
}

fn is_large(workspace: &Workspace) -> bool {
    workspace.parser.input().len() > MOST_SYMBOLS_MENDED
}

/// Tells whether the diagram is known to be a sentence but for its faults.
pub(super) fn refine(workspace: &mut Workspace, outcome: &mut Outcome) -> bool {
    blame(workspace, outcome, Manner::Careful)
}

fn blame(workspace: &mut Workspace, outcome: &mut Outcome, manner: Manner) -> bool {
    if outcome.is_accepted() || outcome.is_all_told {
        return true;
    }
    let is_undecided = matches!(outcome.faults[0].cause, Cause::Costly(_));
    if !workspace.is_structured() || is_undecided || outcome.faults.len() > MOST_FAULTS {
        return false;
    }
    workspace.parser.refresh();
    let is_alone = outcome.faults.iter().all(is_tangle);
    let is_brief = !is_alone && manner == Manner::Careful;
    let mended = mend(
        workspace,
        outcome,
        if is_brief { TRIALS_BESIDE_OTHERS } else { TRIALS_ALONE },
        manner,
    );
    let mut culprits = mended.culprits;
    let is_told =
        |edge: &Slot| outcome.faults.iter().any(|f| !is_tangle(f) && f.symbols.contains(edge));
    culprits.retain(|edge| workspace.edge(*edge).is_some() && !is_told(edge));
    // One edge that helps does not show that the rest is sound.
    let mut unparsed = Vec::new();
    if is_alone && !mended.is_sentence {
        culprits.truncate(1);
        unparsed.extend(outcome.faults.iter().flat_map(|fault| &fault.blamed));
    }
    let cause = Cause::Tangled(workspace.language.tables().scanning.described_sentence);
    let fault = |&edge: &Slot| {
        let mut symbols = vec![edge];
        extend_unique(&mut symbols, workspace.diagram.targets(edge).into_iter().flatten());
        Fault::new(cause, &symbols, false).blaming(&[edge])
    };
    if !culprits.is_empty() {
        outcome.untangle(culprits.iter().map(fault).collect());
        outcome.leave_out(unparsed);
    }
    mended.is_sentence
}
