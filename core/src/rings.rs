//! Cycles of undirected edges.

use crate::diagram::Slot;

/// The edges whose nodes are joined already by those before them.
pub(crate) fn closing_edges(
    slots: usize,
    edges: impl Iterator<Item = (Slot, [Slot; 2])>,
) -> impl Iterator<Item = (Slot, [Slot; 2])> {
    let mut leaders: Vec<usize> = (0..slots).collect();
    edges.filter(move |(_, nodes)| {
        let [a, b] = nodes.map(|node| {
            let mut node = node as usize;
            while leaders[node] != node {
                leaders[node] = leaders[leaders[node]];
                node = leaders[node];
            }
            node
        });
        leaders[a.max(b)] = a.min(b);
        a == b
    })
}
