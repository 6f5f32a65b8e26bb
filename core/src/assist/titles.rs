//! What a fix is called. Nodes that would be named alike are told apart, and none is named twice.

use super::addition::{Addition, Join};
use super::evidence::closes_loop;
use super::explain;
use super::naming::{a, short_label};
use super::repair::Repair;
use super::workspace::Workspace;
use crate::diagram::Slot;
use crate::grammar::{KindId, Meaning};

#[derive(Clone, Copy)]
pub(super) struct Titles<'a> {
    workspace: &'a Workspace,
    /// The node that the sentence has already named.
    it: Option<Slot>,
}

impl Workspace {
    pub(super) fn titles(&self) -> Titles<'_> {
        Titles { workspace: self, it: None }
    }
}

impl Titles<'_> {
    /// For the second half of a title whose first half is this repair's.
    pub(super) fn after(self, first: &Repair) -> Self {
        let it = match *first {
            Repair::Label(node)
            | Repair::ChangeKind(node, _)
            | Repair::Move(node, _)
            | Repair::Attach { node, .. }
            | Repair::Add(Addition { join: Join::Edge { anchor: node, .. }, .. }) => Some(node),
            _ => None,
        };
        Self { it, ..self }
    }

    /// Such as `second `, for a node whose name another has too.
    fn ordinal(self, node: Slot) -> Option<String> {
        let diagram = &self.workspace.diagram;
        let own = diagram.at(node).filter(|symbol| symbol.as_node().is_some())?;
        let label = short_label(own);
        // Most labels are ruled out by how they start, with no copy made.
        let start = label.as_deref().unwrap_or("").split([' ', '…']).next().unwrap_or("");
        let alike = diagram.occupied().filter(|(_, other)| {
            other.as_node().is_some()
                && other.label().trim_start().starts_with(start)
                && (label.is_some() || other.kind() == own.kind())
                && short_label(other) == label
        });
        let mut alike = alike.map(|(slot, _)| slot);
        let before = alike.position(|slot| slot == node)?;
        let words = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth"];
        let suffix = match (before + 1) % 100 {
            11..=13 => "th",
            place => ["th", "st", "nd", "rd"].get(place % 10).unwrap_or(&"th"),
        };
        let word =
            words.get(before).map_or_else(|| format!("{}{suffix}", before + 1), |&it| it.into());
        (before > 0 || alike.next().is_some()).then(|| word + " ")
    }

    pub(super) fn the(self, slot: Slot) -> String {
        let names = self.workspace.names();
        if self.it == Some(slot) {
            return "it".to_owned();
        }
        if self.workspace.edge(slot).is_none() {
            let ordinal = self.ordinal(slot).unwrap_or_default();
            return names.the(slot).replacen("the ", &format!("the {ordinal}"), 1);
        }
        let [tail, head] = self.workspace.diagram.targets(slot);
        let label = self.workspace.label(slot);
        let is_alike = |edge: &&crate::Edge| edge.label.trim() == label;
        let mut name = format!("the {}", names.title(slot));
        if !label.is_empty() {
            name = names.the(slot);
            if self.workspace.diagram.edges().filter(is_alike).nth(1).is_none() {
                return name;
            }
        }
        name.extend(tail.map(|tail| format!(" from {}", self.short(tail))));
        name.extend(head.map(|head| format!(" to {}", self.head(tail, head))));
        name
    }

    pub(super) fn short(self, node: Slot) -> String {
        let name = self.workspace.names().short(node);
        match self.ordinal(node) {
            _ if self.it == Some(node) => "it".to_owned(),
            Some(ordinal) => format!("the {ordinal}{}", name.strip_prefix("the ").unwrap_or(&name)),
            None => name,
        }
    }

    fn head(self, tail: Option<Slot>, head: Slot) -> String {
        if tail == Some(head) { "itself".to_owned() } else { self.short(head) }
    }

    fn fresh(self, kind: KindId) -> String {
        a(&self.workspace.language.kinds()[kind].title)
    }

    pub(super) fn of(self, repair: &Repair) -> String {
        let (diagram, new) = (&self.workspace.diagram, |kind| self.fresh(kind));
        match *repair {
            Repair::Label(slot) => format!("Give {} a label", self.the(slot)),
            Repair::Attach { edge, end, node, .. } => {
                let (ends, verbs) = (diagram.targets(edge), ["start", "end"]);
                let place = match ends[end] {
                    None => return format!("Attach the loose end to {}", self.the(node)),
                    Some(old) if old == node => "at another port".to_owned(),
                    _ if ends[1 - end] == Some(node) => format!("where it {}s", verbs[1 - end]),
                    _ => format!("at {}", self.the(node)),
                };
                format!("Make {} {} {place}", self.the(edge), verbs[end])
            }
            Repair::Reverse(edge) => format!("Reverse {}", self.the(edge)),
            Repair::Connect { kind, ends: [(tail, _), (head, _)] } => {
                let back = if closes_loop(self.workspace, [tail, head]) { "back " } else { "" };
                let (from, to) = (self.short(tail), self.head(Some(tail), head));
                format!("Draw {} from {from} {back}to {to}", new(kind))
            }
            Repair::ChangeKind(slot, kind) => format!("Turn {} into {}", self.the(slot), new(kind)),
            Repair::Move(slot, Some(container)) => {
                format!("Move {} into {}", self.the(slot), self.the(container))
            }
            Repair::Move(slot, None) => format!("Move {} to the top level", self.the(slot)),
            Repair::Snap { ref boxes, anchor, side } => {
                let rest = if boxes.len() > 1 { " and the boxes that it touches" } else { "" };
                let (first, side) = (self.the(boxes[0]), explain::beside(side));
                format!("Move {first}{rest} {side} {}", self.the(anchor))
            }
            Repair::CloseUp { container: Some(container), .. } => {
                format!("Close the gaps in {}", self.the(container))
            }
            Repair::CloseUp { .. } => "Close the gaps between the boxes".to_owned(),
            Repair::Fit { node, anchor, relation } => {
                match self.workspace.language.grammar().meaning(relation) {
                    Meaning::Next { .. } => {
                        format!("Line up {} with {}", self.the(node), self.the(anchor))
                    }
                    _ => format!("Put {} on the border of {}", self.the(node), self.the(anchor)),
                }
            }
            Repair::Add(Addition { kind, join }) => {
                format!("Add {}{}", new(kind), self.joined(join))
            }
            Repair::Splice { edge, node } => {
                let node = node.map_or_else(new, |node| self.the(node));
                format!("Insert {node} into {}", self.the(edge))
            }
            Repair::Bypass { node, via } => {
                let next = diagram.targets(via)[1].map(|next| self.short(next)).unwrap_or_default();
                format!("Delete {} and go straight on to {next}", self.the(node))
            }
            Repair::Delete(ref slots) if slots.len() > 1 => {
                format!("Delete {} and all that goes with it", self.the(slots[0]))
            }
            Repair::Delete(ref slots) => format!("Delete {}", self.the(slots[0])),
        }
    }

    fn joined(self, join: Join) -> String {
        match join {
            Join::Free => String::new(),
            Join::Edge { anchor, end: 0, .. } => format!(" that leads to {}", self.the(anchor)),
            Join::Edge { anchor, .. } => format!(" after {}", self.the(anchor)),
            Join::End { .. } => " at the loose end".to_owned(),
            Join::Inside(container) => format!(" inside {}", self.the(container)),
            Join::Beside(anchor, relation) | Join::Between(anchor, relation) => {
                let side = match self.workspace.language.grammar().meaning(relation) {
                    Meaning::Next { side, .. } => explain::beside(*side),
                    _ => "on the border of",
                };
                format!(" {side} {}", self.the(anchor))
            }
        }
    }
}
