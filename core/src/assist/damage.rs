//! What has been edited since a diagram was last a sentence.
//!
//! A part of a sentence is not tangled. So while the parser is missing or doubting all that has
//! changed, there is no edge to blame, and the forest need not be undone to look for one.

use crate::diagram::Slot;
use crate::parser::Parser;

/// Past this many symbols, it is as quick to look.
const MOST_SYMBOLS: usize = 64;

#[derive(Debug, Default)]
pub(super) struct Damage(Option<Vec<Slot>>);

impl Damage {
    pub(super) fn note(&mut self, touched: &[Slot], is_sentence: bool) {
        if is_sentence {
            self.0 = Some(Vec::new());
        } else if let Some(edited) = &mut self.0 {
            edited.extend(touched);
            self.0.take_if(|edited| edited.len() > MOST_SYMBOLS);
        }
    }

    /// Whether each edited symbol is gone, or has a fault, or ends at a node that has one.
    pub(super) fn is_all_told(&self, parser: &Parser) -> bool {
        let input = parser.input();
        let is_told = |&slot: &Slot| {
            !input.counts(slot) || {
                let ends = input.ends(slot).into_iter().filter_map(|end| Some(end.port()?.slot()));
                ends.chain([slot]).any(|it| parser.shortfall_of(it) > 0)
            }
        };
        self.0.as_ref().is_some_and(|edited| edited.iter().all(is_told))
    }
}
