//! Puts what a check found into words.

use super::facts::View;
use crate::assist::naming::{Names, capitalised, short_label};
use crate::assist::{Problem, Severity};
use crate::diagram::Slot;
use crate::grammar::warning::Warning;

/// The most problems that one warning lists. The last stands for all that are left.
pub(super) const LISTED: usize = 100;

/// `spare` holds old ids, whose room is used again.
pub(super) fn problems(
    view: View,
    warning: &Warning,
    findings: &mut dyn Iterator<Item = &[Slot]>,
    spare: Vec<String>,
) -> Vec<Problem> {
    let severity = if warning.is_info { Severity::Info } else { Severity::Warning };
    let mut problems: Vec<Problem> = Vec::new();
    let mut others = 0;
    let mut spare = spare.into_iter();
    for slots in findings {
        let ids = slots.iter().filter_map(|&slot| {
            let mut id = spare.next().unwrap_or_default();
            view.diagram.at(slot)?.id().clone_into(&mut id);
            Some(id)
        });
        if let Some(last) = problems.get_mut(LISTED - 1) {
            last.symbols.extend(ids);
            others += 1;
        } else {
            let message = slots
                .first()
                .map_or_else(|| warning.message.clone(), |&it| fill(view, &warning.message, it));
            let (code, symbols) = (warning.code.clone(), ids.collect());
            problems.push(Problem { severity, code, unfinished: false, symbols, message });
        }
    }
    if let Some(last) = problems.last_mut().filter(|_| others > 0) {
        last.message += &format!(" The same goes for {others} more.");
    }
    problems
}

/// Fills the placeholders in one pass, so that braces in a label stay as they are.
fn fill(view: View, template: &str, slot: Slot) -> String {
    let mut pieces = template.split('{');
    let mut message = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        if let Some(rest) = piece.strip_prefix("symbol}") {
            let phrase = Names { grammar: view.grammar, diagram: view.diagram }.the(slot);
            let opens_sentence = message.is_empty() || message.ends_with(". ");
            message += &if opens_sentence { capitalised(&phrase) } else { phrase };
            message += rest;
        } else if let Some(rest) = piece.strip_prefix("label}") {
            message.extend(view.diagram.at(slot).and_then(short_label));
            message += rest;
        } else {
            message.extend(["{", piece]);
        }
    }
    message
}
