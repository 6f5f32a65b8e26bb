//! One slip should be one error. Several faults that point at one node become one.

use rustc_hash::FxHashMap;

use super::Recovery;
use crate::diagram::Slot;
use crate::grammar::Meaning;
use crate::parser::Scope;
use crate::parser::fault::{Cause, Fault};
use crate::parser::input::Attachment;

impl Recovery<'_> {
    /// A node is not told that it is in the wrong container if that container is wrong itself.
    pub(super) fn excuse_contents(&mut self) {
        let Scope { grammar, input, .. } = self.scope;
        let is_about_nesting = |fault: &Fault| match fault.cause {
            Cause::Unmet(production, index) => {
                let relation = grammar.productions[production].conditions[index].test.relation();
                relation.is_some_and(|id| {
                    matches!(grammar.meaning(id), Meaning::Inside { .. } | Meaning::Contains { .. })
                })
            }
            cause => cause == Cause::Misplaced,
        };
        let follows = |fault: &mut Fault| {
            let Cause::Unmet(production, index) = fault.cause else { return false };
            let relation = grammar.productions[production].conditions[index].test.relation();
            let container = fault.subject().and_then(|slot| input.container(slot));
            relation
                .is_some_and(|relation| matches!(grammar.meaning(relation), Meaning::Inside { .. }))
                && container.is_some_and(|holder| {
                    self.screen.faults_of(holder).iter().any(is_about_nesting)
                })
        };
        for fault in self.outcome.faults.extract_if(.., follows) {
            self.outcome.implied.extend(fault.keys());
        }
    }

    /// Where the edges at a node are at fault, the node is the likelier culprit: if it is at
    /// fault itself, or if they are three or more.
    pub(super) fn merge_edge_faults(&mut self) {
        let input = self.scope.input;
        // Those of edges come last.
        if self
            .outcome
            .faults
            .last()
            .and_then(Fault::subject)
            .is_none_or(|slot| !input.is_edge(slot))
        {
            return;
        }
        let faults = std::mem::take(&mut self.outcome.faults);
        let mut at_node: FxHashMap<Slot, Vec<usize>> = FxHashMap::default();
        let mut own: FxHashMap<Slot, usize> = FxHashMap::default();
        for (index, fault) in faults.iter().enumerate() {
            let Some(subject) = fault.subject() else { continue };
            if !input.is_edge(subject) {
                if !fault.unfinished {
                    own.insert(subject, index);
                }
                continue;
            }
            let ends = match fault.cause {
                Cause::Loose(_) | Cause::Cycle(_) => 0..0,
                Cause::Refused(end) | Cause::Mismatch(end) => end..end + 1,
                _ => 0..2,
            };
            for end in ends {
                let node = match input.ends(subject)[usize::from(end)] {
                    Attachment::At(port) => port.slot(),
                    Attachment::Refused(node) => node,
                    Attachment::Loose => continue,
                };
                let list = at_node.entry(node).or_default();
                list.extend((list.last() != Some(&index)).then_some(index));
            }
        }
        let mut suspects: Vec<(Slot, Vec<usize>)> = at_node.into_iter().collect();
        suspects.sort_by_key(|(node, edges)| (std::cmp::Reverse(edges.len()), *node));

        let mut faults: Vec<Option<Fault>> = faults.into_iter().map(Some).collect();
        for (node, mut edges) in suspects {
            edges.retain(|&index| faults[index].is_some());
            let host = own.get(&node).filter(|&&index| faults[index].is_some());
            let Some(&host) =
                host.or(edges.first().filter(|_| edges.len() >= 3 && input.counts(node)))
            else {
                continue;
            };
            let Some(mut merged) = faults[host].take() else { continue };
            if merged.subject() != Some(node) {
                self.outcome.implied.extend(merged.keys());
                merged.symbols.insert(0, node);
                (merged.cause, merged.hidden) = (Cause::Clash { edges: edges.len() }, Vec::new());
            }
            for fault in edges.into_iter().filter_map(|index| faults[index].take()) {
                self.outcome.implied.extend(fault.keys());
                let is_new = |slot: &&Slot| {
                    !merged.symbols.contains(slot) && merged.symbols.len() < Fault::LISTED
                };
                merged.symbols.extend(fault.symbols.first().filter(is_new).copied());
                merged.blamed.extend(fault.blamed);
            }
            faults[host] = Some(merged);
        }
        self.outcome.faults.extend(faults.into_iter().flatten());
    }
}
