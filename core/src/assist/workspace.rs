//! A diagram and its parser kept in step, so that edits can be tried and taken back.

use super::damage::Damage;
use super::naming::Names;
use crate::diagram::{Diagram, Edit, Slot, Symbol};
use crate::grammar::KindId;
use crate::parser::{Outcome, Parser};
use crate::{Error, Language};

#[derive(Debug)]
pub(super) struct Workspace {
    pub(super) language: Language,
    pub(super) diagram: Diagram,
    pub(super) parser: Parser,
    pub(super) damage: Damage,
    /// How many trials are under way, one within the other.
    trials: usize,
}

/// What screening finds lacking, and then how many subtrees are left.
pub(super) type Rating = (usize, usize);

/// What an edit did.
pub(super) struct Applied {
    pub(super) undo: Vec<Edit>,
    pub(super) touched: Vec<Slot>,
    /// The symbols whose relations changed.
    pub(super) reparsed: Vec<Slot>,
}

impl Workspace {
    pub(super) fn new(language: Language, diagram: Diagram) -> Result<Self, Error> {
        diagram.occupied().try_for_each(|(_, symbol)| check_kind(&language, symbol))?;
        let parser = Parser::new(language.clone(), &diagram);
        Ok(Self { language, diagram, parser, damage: Damage::default(), trials: 0 })
    }

    pub(super) fn apply(&mut self, edits: &[Edit]) -> Result<Applied, Error> {
        for edit in edits {
            if let Edit::Put(symbol) = edit {
                check_kind(&self.language, symbol)?;
            }
        }
        let mut touched = Vec::new();
        let undo = self.diagram.apply_tracked(edits, &mut touched)?;
        let reparsed = self.parser.update(&self.diagram, &touched);
        Ok(Applied { undo, touched, reparsed })
    }

    /// Looks at the diagram with the edits applied, and leaves no trace of them.
    pub(super) fn trial<T>(
        &mut self,
        edits: &[Edit],
        look: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        self.tracked_trial(edits, |workspace, _| look(workspace))
    }

    /// A trial that is also told which slots the edits touched.
    pub(super) fn tracked_trial<T>(
        &mut self,
        edits: &[Edit],
        look: impl FnOnce(&mut Self, &[Slot]) -> T,
    ) -> Option<T> {
        let slots = self.diagram.slot_count();
        let seen = self.apply(edits).ok().map(|applied| {
            self.trials += 1;
            let seen = look(self, &applied.touched);
            self.trials -= 1;
            self.apply(&applied.undo).map(|_| seen)
        });
        self.diagram.release_slots_from(slots, edits);
        seen?.ok()
    }

    pub(super) fn conclude(&mut self) -> Outcome {
        self.conclude_as(self.trials > 0)
    }

    pub(super) fn conclude_as(&mut self, is_trial: bool) -> Outcome {
        let pinned = self.diagram.start().and_then(|id| self.diagram.slot(id));
        self.parser.conclude(pinned, is_trial)
    }

    /// Whether the number of subtrees left tells how near the diagram is to a sentence.
    pub(super) fn is_structured(&self) -> bool {
        let scanning = &self.language.tables().scanning;
        scanning.nests_by_links && !scanning.puts_back
    }

    /// How far the diagram is from a sentence. Less is nearer.
    pub(super) fn rating(&mut self) -> Rating {
        (
            self.parser.distance().shortfall,
            if self.is_structured() { self.parser.pieces() } else { 0 },
        )
    }

    /// The symbols where subtrees have failed to meet, if that tells anything.
    pub(super) fn loose_ends(&mut self, with_closed: bool) -> Vec<Slot> {
        if self.is_structured() { self.parser.loose_ends(with_closed) } else { Vec::new() }
    }

    /// Whether a symbol of this kind can stand first in a sentence.
    pub(super) fn opens_sentence(&self, kind: KindId) -> bool {
        let openers = &self.language.tables().scanning.openers;
        self.symbol_of(kind).is_some_and(|symbol| openers.contains(&symbol))
    }

    pub(super) fn names(&self) -> Names<'_> {
        Names { grammar: self.language.grammar(), diagram: &self.diagram }
    }

    pub(super) fn ids(&self, slots: &[Slot]) -> Vec<String> {
        slots.iter().map(|&slot| self.diagram.at(slot).map_or("", Symbol::id).to_owned()).collect()
    }
}

fn check_kind(language: &Language, symbol: &Symbol) -> Result<(), Error> {
    let is_edge = matches!(symbol, Symbol::Edge(_));
    if language.kind(symbol.kind()).is_some_and(|kind| kind.role.is_edge() == is_edge) {
        return Ok(());
    }
    let noun = if is_edge { "edge" } else { "node" };
    let kinds = language.kinds().iter().filter(|kind| kind.role.is_edge() == is_edge);
    let kinds: Vec<&str> = kinds.map(|kind| kind.name.as_str()).collect();
    let known = match kinds.as_slice() {
        [] => format!("It has no {noun}s."),
        kinds => format!("Its {noun} kinds are: {}.", kinds.join(", ")),
    };
    Err(Error::new(format!(
        "The {noun} {:?} has the kind {:?}, which is unknown in the language {}. {known}",
        symbol.id(),
        symbol.kind(),
        language.name()
    )))
}
