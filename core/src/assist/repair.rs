//! The small edits from which fixes are chosen.

use std::collections::BTreeSet;

use super::addition::{Addition, Join, PortChoice, end_at, with_end};
use super::moves::{close_up, fit, move_into, snap};
use super::workspace::Workspace;
use crate::diagram::{Edge, Edit, End, Node, Slot, Symbol};
use crate::grammar::{KindId, RelationId, Side};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Repair {
    /// Gives a symbol a label.
    Label(Slot),
    /// Puts an end of an edge, loose or not, on a node.
    Attach {
        edge: Slot,
        end: usize,
        node: Slot,
        port: PortChoice,
    },
    Reverse(Slot),
    /// Draws an edge from one node to another.
    Connect {
        kind: KindId,
        ends: [(Slot, PortChoice); 2],
    },
    ChangeKind(Slot, KindId),
    /// Puts a node in a container, or at the top level.
    Move(Slot, Option<Slot>),
    /// Moves these boxes, with all they hold, so that the first is against a side of another.
    Snap {
        boxes: Vec<Slot>,
        anchor: Slot,
        side: Side,
    },
    /// Lines up all the boxes in a container, or at the top level, each against the last.
    CloseUp {
        container: Option<Slot>,
        side: Side,
    },
    /// Moves or resizes a node no more than it takes for the anchor to stand in a relation to it.
    Fit {
        node: Slot,
        anchor: Slot,
        relation: RelationId,
    },
    Add(Addition),
    /// Leads an edge through a node that is there, or a new one.
    Splice {
        edge: Slot,
        node: Result<Slot, KindId>,
    },
    /// Deletes a node, and leads its incoming edges on to where one of its outgoing edges went.
    Bypass {
        node: Slot,
        via: Slot,
    },
    /// Deletes symbols and the edges on them. What they held moves up.
    Delete(Vec<Slot>),
}

impl Repair {
    pub(super) fn edits(&self, workspace: &Workspace) -> Option<Vec<Edit>> {
        let kinds = workspace.language.kinds();
        let end_on =
            |(node, port)| Some(end_at(&workspace.node(node)?.id, workspace.kind(node)?, port));
        Some(match *self {
            Self::Label(slot) => {
                let mut symbol = workspace.diagram.at(slot)?.clone();
                let (Symbol::Node(Node { label, id, .. }) | Symbol::Edge(Edge { label, id, .. })) =
                    &mut symbol;
                label.clone_from(id);
                vec![Edit::Put(symbol)]
            }
            Self::Attach { edge, end, node, port } => {
                vec![Edit::put(with_end(workspace.edge(edge)?, end, end_on((node, port))?))]
            }
            Self::Reverse(slot) => {
                let mut edge = workspace.edge(slot)?.clone();
                std::mem::swap(&mut edge.from, &mut edge.to);
                std::mem::swap(&mut edge.from_label, &mut edge.to_label);
                edge.waypoints.reverse();
                vec![Edit::put(edge)]
            }
            Self::Connect { kind, ends } => {
                vec![Edit::put(workspace.new_edge(kind, [end_on(ends[0])?, end_on(ends[1])?]))]
            }
            Self::ChangeKind(slot, kind) => {
                let mut symbol = workspace.diagram.at(slot)?.clone();
                let (Symbol::Node(Node { kind: name, .. }) | Symbol::Edge(Edge { kind: name, .. })) =
                    &mut symbol;
                name.clone_from(&kinds[kind].name);
                let mut edits = vec![Edit::Put(symbol)];
                // A kind has its own size, and a box must keep touching its neighbours.
                if let (Some(Edit::Put(Symbol::Node(node))), Some(rect), Some(_)) = (
                    edits.first_mut(),
                    workspace.rect(slot),
                    workspace.language.spatial_tolerance(),
                ) {
                    (node.width, node.height) = (Some(rect.size(0)), Some(rect.size(1)));
                }
                edits
            }
            Self::Move(slot, container) => move_into(workspace, slot, container)?,
            Self::Snap { ref boxes, anchor, side } => snap(workspace, boxes, anchor, side)?,
            Self::CloseUp { container, side } => close_up(workspace, container, side)?,
            Self::Fit { node, anchor, relation } => fit(workspace, node, anchor, relation)?,
            Self::Add(addition) => addition.edits(workspace)?,
            Self::Splice { edge: slot, node } => {
                let mut edits = Vec::new();
                let middle = match node {
                    Ok(node) => workspace.node(node)?.id.clone(),
                    Err(kind) => {
                        edits =
                            Addition { kind, join: Join::End { edge: slot, end: 1, port: None } }
                                .edits(workspace)?;
                        edits.truncate(1);
                        workspace.diagram.unused_id("n")
                    }
                };
                let (edge, kind) = (workspace.edge(slot)?, workspace.parser.input().kind(slot)?);
                edits.push(Edit::put(with_end(edge, 1, End::at(&middle))));
                edits.push(Edit::put(workspace.new_edge(kind, [End::at(middle), edge.to.clone()])));
                edits
            }
            Self::Bypass { node, via } => {
                let onward = &workspace.edge(via)?.to;
                let incoming = |slot: &Slot| matches!(workspace.diagram.targets(*slot), [from, to] if to == Some(node) && from != to);
                let kept: Vec<Slot> =
                    workspace.diagram.referrers(node).iter().copied().filter(incoming).collect();
                let mut edits = delete(workspace, &[node], &kept);
                let led_on = kept.iter().filter_map(|&slot| workspace.edge(slot));
                edits.extend(led_on.map(|edge| Edit::put(with_end(edge, 1, onward.clone()))));
                edits
            }
            Self::Delete(ref slots) => delete(workspace, slots, &[]),
        })
    }
}

fn delete(workspace: &Workspace, slots: &[Slot], spared: &[Slot]) -> Vec<Edit> {
    let diagram = &workspace.diagram;
    let mut doomed: BTreeSet<Slot> = slots.iter().copied().collect();
    let referrers = || slots.iter().flat_map(|&slot| diagram.referrers(slot)).copied();
    doomed.extend(
        referrers().filter(|slot| workspace.edge(*slot).is_some() && !spared.contains(slot)),
    );
    let mut edits: Vec<Edit> = Vec::new();
    for child in referrers().filter(|slot| !doomed.contains(slot)) {
        let Some(mut node) = workspace.node(child).cloned() else { continue };
        let mut ancestors =
            std::iter::successors(diagram.targets(child)[0], |&slot| diagram.targets(slot)[0]);
        let holder = ancestors.find(|slot| !doomed.contains(slot));
        node.parent = holder.and_then(|slot| Some(workspace.node(slot)?.id.clone()));
        edits.push(Edit::put(node));
    }
    edits.extend(
        doomed.iter().filter_map(|&slot| Some(Edit::Remove(diagram.at(slot)?.id().to_owned()))),
    );
    edits
}
