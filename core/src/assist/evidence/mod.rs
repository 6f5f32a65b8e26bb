//! How likely it is that some edits give back what the author meant.
//!
//! Edits are charged for the slip that they suppose and for what is odd in the symbols that they
//! put, and credited with what was odd in those that they replace. What is odd is learnt from the
//! diagram itself.

mod clues;
mod habits;
mod labels;
mod links;
mod loops;
mod places;

use super::workspace::Workspace;
use crate::diagram::{Edge, Edit, End, Node, Slot, Symbol};
use crate::grammar::KindId;
use crate::grammar::warning::Check;
pub(super) use clues::{Clue, Doubt};
use habits::{Habits, Trait, degrees};
pub(super) use labels::supply_label;
use links::Link;
pub(super) use links::closes_loop;
pub(super) use loops::invents_loop;
pub(super) use places::{gap_to, is_beyond_doubt};

/// What one diagram says about its author's ways.
pub(super) struct Evidence {
    habits: Habits,
}

/// How many edges a node gains, at their tails and at their heads.
type Gains = Vec<(Slot, [isize; 2])>;

impl Evidence {
    pub(super) fn new(workspace: &Workspace) -> Self {
        Self { habits: Habits::new(workspace) }
    }

    /// Weighs edits that have not been applied.
    pub(super) fn doubt(&self, workspace: &Workspace, edits: &[Edit]) -> Doubt {
        let (mut doubt, mut gains, mut moves) = (Doubt::default(), Gains::new(), false);
        for edit in edits {
            match edit {
                Edit::Put(Symbol::Edge(edge)) => {
                    doubt += self.of_edge(workspace, edge, &mut gains);
                }
                Edit::Put(Symbol::Node(node)) => match workspace.diagram.node(&node.id) {
                    None => doubt += self.of_new_node(workspace, node, edits),
                    Some(old) if old.kind != node.kind => {
                        doubt += self.of_kind(workspace, node).unwrap_or_default();
                    }
                    Some(old) => moves |= old.label == node.label,
                },
                Edit::Remove(_) => doubt.add(Clue::Deleted, 1),
                _ => {}
            }
        }
        doubt.add(Clue::Moved, moves);
        for (node, gain) in gains {
            doubt += of_degrees(workspace, node, gain);
        }
        doubt
    }

    fn of_edge(&self, workspace: &Workspace, edge: &Edge, gains: &mut Gains) -> Doubt {
        let slot = workspace.diagram.slot(&edge.id);
        let old = slot.and_then(|slot| workspace.edge(slot));
        let mut doubt = Doubt::default();
        let ends_of = |edge: &Edge| {
            [&edge.from, &edge.to].map(|end| end.node().and_then(|id| workspace.diagram.slot(id)))
        };
        for (edge, sign) in old.map(|old| (old, -1)).into_iter().chain([(edge, 1)]) {
            let ends = ends_of(edge);
            if let ([Some(tail), Some(head)], Some(kind)) = (ends, kind_id(workspace, &edge.kind)) {
                let link = Link { kind, ends: [tail, head], slot, label: &edge.label };
                doubt += link.oddness(workspace, &self.habits) * sign as f64;
            }
            for (end, node) in (0..2).filter_map(|end| Some((end, ends[end]?))) {
                let at = gains.iter().position(|gain| gain.0 == node).unwrap_or_else(|| {
                    gains.push((node, [0; 2]));
                    gains.len() - 1
                });
                gains[at].1[end] += sign;
            }
        }
        let ends = ends_of(edge);
        match old {
            None => doubt.add(Clue::NewEdge, ends.iter().all(Option::is_some)),
            Some(old) if old.kind != edge.kind => doubt.add(Clue::EdgeKind, 1),
            Some(old) if (&old.from, &old.to) == (&edge.to, &edge.from) => {
                doubt.add(Clue::Reversed, 1);
            }
            Some(old) => {
                for (end, (was, is)) in
                    [(&old.from, &edge.from), (&old.to, &edge.to)].iter().enumerate()
                {
                    match (was, ends[end]) {
                        (End::Loose(_), Some(node)) => {
                            doubt += places::of_loose_end(workspace, old, end, node);
                        }
                        (End::Loose(_), None) => {}
                        _ => doubt.add(Clue::Retargeted, was != is),
                    }
                }
            }
        }
        doubt
    }

    fn of_new_node(&self, workspace: &Workspace, node: &Node, edits: &[Edit]) -> Doubt {
        let mut doubt = Doubt::default();
        let Some(kind) = kind_id(workspace, &node.kind) else { return doubt };
        let degrees = [0, 1].map(|end| {
            let is_on_it = |edit: &&Edit| {
                matches!(edit, Edit::Put(edge @ Symbol::Edge(_)) if edge.references()[end] == Some(&node.id))
            };
            edits.iter().filter(is_on_it).count()
        });
        doubt.add(Clue::NewNode, 1);
        doubt.add(Clue::Unjoined, degrees == [0; 2] && node.parent.is_none());
        doubt.add(Clue::RareNewKind, self.habits.rarity(kind, None));
        for (which, degree) in [Trait::Outgoing, Trait::Incoming].into_iter().zip(degrees) {
            doubt.add(which.clue(), self.habits.surprise(kind, which, degree, None));
        }
        doubt.add(Clue::IntoSource, degrees[1] > 0 && is_source(workspace, kind));
        doubt
    }

    /// How much worse a node goes with others of its new kind than with those of its old.
    fn of_kind(&self, workspace: &Workspace, node: &Node) -> Option<Doubt> {
        let slot = workspace.diagram.slot(&node.id)?;
        let (old, new) = (workspace.parser.input().kind(slot)?, kind_id(workspace, &node.kind)?);
        let mut doubt = Doubt::default();
        doubt.add(Clue::NodeKind, 1);
        for (kind, sign) in [(old, -1.0), (new, 1.0)] {
            doubt.add(Clue::RareKind, sign * self.habits.rarity(kind, Some(old)));
            for which in Trait::ALL {
                let value = which.of(workspace, slot);
                let surprise = self.habits.surprise(kind, which, value, Some(old));
                doubt.add(which.clue(), sign * surprise);
            }
            let opens = self.habits.turn(slot, false) == 0 && workspace.opens_sentence(kind);
            doubt.add(Clue::OpensFirst, sign * f64::from(opens));
            let described = &workspace.language.kinds()[kind];
            let is_named = labels::share_a_word(&node.label, &described.title);
            doubt.add(Clue::NamesKind, sign * f64::from(is_named));
            doubt.add(Clue::WordsOfKind, sign * self.habits.likeness(workspace, slot, kind));
        }
        Some(doubt)
    }
}

/// Charges for a node that is left with no way out or in, and credits one that is given a way.
fn of_degrees(workspace: &Workspace, node: Slot, gain: [isize; 2]) -> Doubt {
    let (mut doubt, degrees) = (Doubt::default(), degrees(workspace, node));
    for (end, clue) in [Clue::DeadEnd, Clue::NoWayIn].into_iter().enumerate() {
        let [was, is] = [0, gain[end]].map(|by| degrees[end].saturating_add_signed(by) == 0);
        doubt.add(clue, f64::from(is) - f64::from(was));
    }
    doubt
}

/// Whether the language's warnings take paths to begin at this kind.
fn is_source(workspace: &Workspace, kind: KindId) -> bool {
    workspace.language.grammar().warnings.iter().any(|warning| {
        matches!(&warning.check, Check::Reachable { sources, .. } if sources.contains(&kind))
    })
}

fn kind_id(workspace: &Workspace, name: &str) -> Option<KindId> {
    workspace.language.kinds().iter().position(|kind| kind.name == name)
}
