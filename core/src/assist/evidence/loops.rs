//! Whether a fix would draw a loop that the author gave no sign of.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::assist::workspace::Workspace;
use crate::diagram::{Edge, Edit, Slot, Symbol};

/// The diagram's arrows, as they would be after some edits.
struct Arrows<'a> {
    workspace: &'a Workspace,
    /// By id, what the edits put or remove.
    changed: FxHashMap<&'a str, Option<&'a Edge>>,
}

impl<'a> Arrows<'a> {
    fn after(workspace: &'a Workspace, edits: &'a [Edit]) -> Self {
        let changed = edits.iter().filter_map(|edit| match edit {
            Edit::Put(Symbol::Edge(edge)) => Some((edge.id.as_str(), Some(edge))),
            Edit::Remove(id) => Some((id.as_str(), None)),
            _ => None,
        });
        Self { workspace, changed: changed.collect() }
    }

    /// The tail and head of an edge that joins two nodes, and is seen to run one way.
    fn ends(&self, edge: &'a Edge) -> Option<[&'a str; 2]> {
        let kind = self.workspace.language.kind(&edge.kind)?;
        let is_directed = kind.head != kind.tail && !edge.decoration;
        is_directed.then_some([edge.from.node()?, edge.to.node()?])
    }

    /// The far ends of the arrows that have this end on a node.
    fn neighbours(&self, node: &'a str, end: usize) -> impl Iterator<Item = &'a str> {
        let kept = self.workspace.diagram.edges_at(node);
        let kept = kept.filter(|edge| !self.changed.contains_key(edge.id.as_str()));
        let edges = kept.chain(self.changed.values().copied().flatten());
        let ends = edges.filter_map(|edge| self.ends(edge));
        ends.filter(move |ends| ends[end] == node).map(move |ends| ends[1 - end])
    }

    /// The nodes that arrows lead to from this one, or with `end` 1 lead from, and itself.
    fn reach(&self, node: &'a str, end: usize) -> FxHashSet<&'a str> {
        let (mut pending, mut seen) = (vec![node], FxHashSet::from_iter([node]));
        while let Some(node) = pending.pop() {
            pending.extend(self.neighbours(node, end).filter(|&next| seen.insert(next)));
        }
        seen
    }

    fn is_on_loop(&self, edge: &'a Edge) -> bool {
        self.ends(edge).is_some_and(|[tail, head]| self.reach(head, 0).contains(tail))
    }

    /// Whether nothing leads to the edge's head but what that leads to, and the tail does not.
    fn is_only_way_in(&self, edge: &'a Edge) -> bool {
        self.ends(edge).is_some_and(|[tail, head]| {
            let before = self.reach(head, 1);
            !before.contains(tail) && before.is_subset(&self.reach(head, 0))
        })
    }
}

/// Whether edits that have not been applied draw an arrow, or lead one elsewhere, so that it
/// closes a new loop. One that completes what is drawn does not count: the author's own edge,
/// attached or turned, and the way into a stretch that `is_blamed` for having none.
pub(in crate::assist) fn invents_loop(
    workspace: &Workspace,
    edits: &[Edit],
    is_blamed: impl Fn(Slot) -> bool,
) -> bool {
    let diagram = &workspace.diagram;
    let (before, after) = (Arrows::after(workspace, &[]), Arrows::after(workspace, edits));
    let completes = |edge: &Edge| {
        let nodes = [edge.from.node(), edge.to.node()];
        let is_kept = |node: &Option<&str>| node.is_none() || nodes.contains(node);
        let head = nodes[1].and_then(|id| diagram.slot(id));
        diagram
            .edge(&edge.id)
            .is_some_and(|old| [old.from.node(), old.to.node()].iter().all(is_kept))
            || head.is_some_and(&is_blamed) && before.is_only_way_in(edge)
    };
    let mut put = after.changed.values().copied().flatten();
    let mut replaced = after.changed.keys().filter_map(|id| diagram.edge(id));
    put.any(|edge| after.is_on_loop(edge) && !completes(edge))
        && !replaced.any(|edge| before.is_on_loop(edge))
}
