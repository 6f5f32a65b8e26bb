//! Reading a finished search back: the moves along one path, and the packed alternatives.

use rustc_hash::{FxHashMap, FxHashSet};

use super::stack::Entry;
use super::{NodeId, Search};
use crate::grammar::ProductionId;
use crate::order::Sort;
use crate::parser::moves::{Move, MoveKind};
use crate::tables::{Dotted, Row, StateId};

/// One way to derive a node: a production, and each child with its part.
pub(in crate::parser) type Way = (ProductionId, Vec<(usize, NodeId)>);

impl Search<'_> {
    /// The shifts and reductions that made a root.
    pub(in crate::parser) fn path_of(&self, root: NodeId) -> Vec<Move> {
        let mut moves = Vec::new();
        let start = Dotted { production: self.scope.tables.forward.augmented, dot: 0 };
        self.replay(root, 0, start, &mut moves);
        moves
    }

    /// The stack of the parser that read the most, and the moves that led there.
    pub(in crate::parser) fn furthest_path(&self) -> (Vec<usize>, Vec<Move>) {
        let table = &self.scope.tables.forward;
        let top = self.furthest.unwrap_or(0);
        let mut frames: Vec<_> = self.stack.downwards(top).collect();
        frames.reverse();
        let (mut roots, mut moves) = (Vec::new(), Vec::new());
        for id in frames {
            let frame = &self.stack[id];
            let after = table.states[frame.state].kernel[0];
            for (_, node) in self.stack.pop(id, 1).0 {
                let before = Dotted { dot: after.dot - 1, ..after };
                self.replay(node, self.stack[frame.below].state, before, &mut moves);
                roots.push(node as usize);
            }
        }
        let frame = &self.stack[top];
        let tree = if let Entry::One(node) = frame.entry { Some(node) } else { None };
        let stuck = table.states[frame.state].kernel.iter().map(|&item| Move {
            kind: MoveKind::Stuck,
            state: Some(frame.state),
            item: Some(item),
            tree,
        });
        moves.extend(stuck);
        (roots, moves)
    }

    /// Adds the moves that read a node in a state, and so move the dot of an item.
    fn replay(&self, root: NodeId, state: StateId, item: Dotted, moves: &mut Vec<Move>) {
        // Each node with the state that it is read in, its item, and whether it is reduced.
        let mut pending = vec![(root, state, item, false)];
        while let Some((id, state, item, is_reduced)) = pending.pop() {
            let node = &self.nodes[id as usize];
            let Some(production) = node.production.filter(|_| !is_reduced) else {
                moves.extend(is_reduced.then(|| Move::of(MoveKind::Reduce, id)));
                let (state, item) =
                    (self.advance(state, item), Dotted { dot: item.dot + 1, ..item });
                moves.push(Move { state, item: Some(item), ..Move::of(MoveKind::Forward, id) });
                continue;
            };
            pending.push((id, state, item, true));
            let mut states = vec![state];
            for dot in 0..self.scope.grammar.productions[production].parts.len() {
                states.push(self.advance(states[dot], Dotted { production, dot }).unwrap_or(state));
            }
            let children = node.children.iter().rev();
            pending.extend(
                children
                    .map(|&(dot, child)| (child, states[dot], Dotted { production, dot }, false)),
            );
        }
    }

    /// The state after an item's dot has moved. The item may be in the state's closure.
    fn advance(&self, state: StateId, item: Dotted) -> Option<StateId> {
        let states = &self.scope.tables.forward.states;
        let moved = Dotted { dot: item.dot + 1, ..item };
        let actions = states[state].rows.iter().flat_map(|row| match row {
            Row::Scan(scan) => scan.actions.as_slice(),
            _ => &[],
        });
        actions.map(|it| it.target.state()).find(|&next| states[next].kernel.contains(&moved))
    }

    /// Each node of a sentence that has other derivations than its first, smallest first.
    pub(in crate::parser) fn alternatives(&self) -> Vec<(NodeId, Vec<Way>)> {
        let mut others: FxHashMap<NodeId, Vec<(u64, Way)>> = FxHashMap::default();
        let roots = self.roots.iter().filter_map(|&root| {
            let node = &self.nodes[root as usize];
            Some((self.roots[0], node.shape, (node.production?, node.children.clone())))
        });
        for (node, shape, way) in self.others.iter().flatten().cloned().chain(roots) {
            let ways = others.entry(node).or_default();
            if shape != self.nodes[node as usize].shape && ways.iter().all(|it| it.0 != shape) {
                ways.push((shape, way));
            }
        }
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending = Vec::from_iter(self.roots.first().copied());
        while let Some(id) = pending.pop() {
            if !seen.insert(id) {
                continue;
            }
            let ways = others.remove(&id).unwrap_or_default();
            let ways: Vec<Way> = ways.into_iter().map(|it| it.1).collect();
            let lists = ways.iter().map(|way| &way.1).chain([&self.nodes[id as usize].children]);
            pending.extend(lists.flatten().map(|child| child.1));
            found.extend((!ways.is_empty()).then_some((id, ways)));
        }
        found.order_by_key(|it| (self.piece(it.0).size, it.0));
        found
    }
}
