//! Faults in what a container holds, told apart from those that only hold it up.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::Recovery;
use super::structure::tangle;
use crate::diagram::Slot;
use crate::grammar::ProductionId;
use crate::parser::Scope;
use crate::parser::fault::{Cause, Fault};
use crate::parser::piece::Piece;

impl Recovery<'_> {
    /// Reports each container that could not be reduced for a fault of its own.
    pub(super) fn check_containers(&mut self) {
        let Scope { grammar, tables, input } = self.scope;
        let forest = self.forests.settler.forest();
        let reads_contents = |piece: &Piece| -> Option<ProductionId> {
            let mut occurrences = tables.occurrences.of(piece.symbol).iter();
            let found = occurrences.rfind(|at| {
                at.bit & piece.fits != 0
                    && tables.scanning.containers[at.production].contains(&at.part)
            });
            found.map(|occurrence| occurrence.production)
        };
        let holders = (0..grammar.symbols.len())
            .filter(|&symbol| grammar.kind_of(symbol).is_some_and(|kind| kind.role.holds_nodes()));
        let pieces = holders
            .flat_map(|symbol| self.forests.settler.shelf().of(symbol))
            .map(|&id| &forest[id].piece);
        let mut stuck: Vec<(Slot, ProductionId)> =
            pieces.filter_map(|piece| Some((piece.slot(), reads_contents(piece)?))).collect();
        if stuck.is_empty() {
            return;
        }
        stuck.sort_by_key(|entry| entry.0);

        let mut excused = vec![false; input.slot_count() as usize];
        let faulty = self.screen.faults().filter_map(Fault::subject).flat_map(|slot| {
            let ends = input.ends(slot).into_iter().filter_map(|end| end.port());
            ends.map(|port| port.slot()).chain([slot])
        });
        for slot in faulty.chain(stuck.iter().filter_map(|entry| input.container(entry.0))) {
            let mut chain = std::iter::once(slot).chain(input.ancestors(slot));
            chain.all(|slot| !std::mem::replace(&mut excused[slot as usize], true));
        }
        for (container, production) in stuck {
            let gaps = self.gaps(container, production);
            self.doubtful += usize::from(gaps.is_none() && !excused[container as usize]);
            let fault = gaps.or_else(|| {
                let leaves =
                    input.children(container).iter().filter_map(|&child| forest.leaf(child));
                let roots = leaves.map(|leaf| forest.root_of(leaf));
                (!excused[container as usize])
                    .then(|| tangle(self.scope, forest, roots.collect(), Some(production)))
            });
            if let Some(mut fault) = fault {
                fault.symbols.push(container);
                self.outcome.faults.push(fault);
            }
        }
    }

    /// Each part of a production is joined within itself, so a container that holds more separate
    /// runs of boxes than its production has parts is at fault, whatever is wrong in them.
    fn gaps(&self, container: Slot, id: ProductionId) -> Option<Fault> {
        let Scope { grammar, tables, input } = self.scope;
        let production = &grammar.productions[id];
        let children = input.children(container);
        let is_sound = |&slot: &Slot| {
            self.screen
                .faults_of(slot)
                .iter()
                .all(|fault| fault.unfinished || fault.cause == Cause::Misplaced)
        };
        let has_edges = grammar.kinds.iter().any(|kind| kind.role.is_edge());
        if children.len() < production.parts.len()
            || !tables.scanning.connected
            || has_edges
            || production.has_repetition()
            || !children.iter().all(is_sound)
        {
            return None;
        }
        let mut seen = FxHashSet::default();
        let runs = children.iter().map(|&first| input.run_of(first, &mut seen));
        let mut runs: Vec<Vec<Slot>> = runs.filter(|run| !run.is_empty()).collect();
        if runs.len() < production.parts.len() {
            return None;
        }
        runs.sort_by_key(|run| (run.len(), Reverse(run[0])));
        let ends = runs.iter().flatten().copied().filter(|&slot| !input.is_between_boxes(slot));
        let fault = Fault::new(Cause::Tangled(Some(id)), &ends.collect::<Vec<_>>(), false);
        runs.pop();
        Some(fault.blaming(&runs.concat()))
    }
}
