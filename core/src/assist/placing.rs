//! The repairs that only geometry can suggest.

use super::addition::{Addition, Join};
use super::evidence::{Clue, Doubt};
use super::repair::Repair;
use super::workspace::Workspace;
use crate::diagram::Slot;
use crate::grammar::{Alignment, Meaning};

/// The most places that are tried for one fault.
const TRIED: usize = 12;

impl Workspace {
    /// What speaks for or against the place that a repair gives a box.
    pub(super) fn doubt_of_place(&self, repair: &Repair) -> Doubt {
        let mut doubt = Doubt::default();
        match *repair {
            Repair::Fit { .. } => doubt.add(Clue::Fitted, 1),
            Repair::Add(Addition { join: Join::Between(..), .. }) => doubt.add(Clue::Stretched, 1),
            Repair::Add(Addition { join: Join::Beside(anchor, relation), .. }) => {
                doubt.add(Clue::Fitted, self.notch(anchor, relation).is_some());
            }
            _ => {}
        }
        doubt
    }

    /// Ways to bring the nodes of a fault into a relation that they nearly have.
    pub(super) fn fittings(&self, nodes: &[Slot], targets: &[Slot]) -> Vec<Repair> {
        let (grammar, input) = (self.language.grammar(), self.parser.input());
        let mut repairs = self.alignments(nodes);
        let bears =
            |&relation: &usize| *grammar.meaning(relation) == Meaning::Border { bears: true };
        for relation in (0..grammar.relations.len()).filter(bears) {
            for &node in nodes.iter().take(TRIED) {
                let can_bear = |&&anchor: &&Slot| {
                    anchor != node
                        && input.kind(anchor).zip(input.kind(node)).is_some_and(|(host, own)| {
                            self.kinds_related(host, relation).contains(&own)
                        })
                };
                let hosts = targets.iter().filter(can_bear).take(TRIED);
                repairs.extend(hosts.map(|&anchor| Repair::Fit { node, anchor, relation }));
            }
        }
        repairs
    }

    /// Ways to line up boxes that are neighbours, but for that. The box that is most out of line
    /// comes first, wherever it is, since the parse may be stuck far from it.
    fn alignments(&self, nodes: &[Slot]) -> Vec<Repair> {
        let (grammar, input) = (self.language.grammar(), self.parser.input());
        let mut found = Vec::new();
        for (relation, declared) in grammar.relations.iter().enumerate() {
            let Meaning::Next { side, touching, aligned } = declared.meaning else { continue };
            for anchor in input.symbols().filter(|_| aligned != Alignment::NONE) {
                let askew = input
                    .next(anchor, side, touching)
                    .filter(|&node| !input.holds(grammar, anchor, relation, node));
                found.extend(askew.map(|node| (node, anchor, relation)));
            }
        }
        found.sort();
        let mut by_node: Vec<_> = found.chunk_by(|a, b| a.0 == b.0).collect();
        by_node.sort_by_key(|own| (std::cmp::Reverse(own.len()), !nodes.contains(&own[0].0)));
        let fit = |&(node, anchor, relation): &_| Repair::Fit { node, anchor, relation };
        by_node.into_iter().flatten().take(TRIED).map(fit).collect()
    }
}
