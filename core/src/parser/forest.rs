//! The subtrees found so far. Those with no parent are the current sentential form.

use smallvec::SmallVec;

use super::piece::Piece;
use crate::diagram::Slot;
use crate::grammar::ProductionId;
use crate::growth::{self, lengthen};

pub(super) type TreeId = u32;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Status {
    /// Its place in the arena can be used again.
    #[default]
    Free,
    /// A root on which no parser has started yet.
    Waiting,
    /// A root that parsers can find.
    Shelved,
    ChildOf(TreeId),
}

#[derive(Debug, Default)]
pub(super) struct Tree {
    pub(super) piece: Piece,
    pub(super) status: Status,
    /// `None` for a leaf.
    pub(super) production: Option<u32>,
    /// The forest's epoch when it was made.
    pub(super) born: u32,
    /// Each with the part of the production that it matched.
    pub(super) children: SmallVec<[(u32, TreeId); 2]>,
}

#[derive(Debug, Default)]
pub(super) struct Forest {
    trees: Vec<Tree>,
    free: Vec<TreeId>,
    leaves: Vec<Option<TreeId>>,
    roots: usize,
    epoch: u32,
}

impl std::ops::Index<TreeId> for Forest {
    type Output = Tree;

    fn index(&self, id: TreeId) -> &Tree {
        &self.trees[id as usize]
    }
}

impl Forest {
    /// Counts the updates.
    pub(super) fn epoch(&self) -> u32 {
        self.epoch
    }

    pub(super) fn set_epoch(&mut self, epoch: u32) {
        self.epoch = epoch;
    }

    /// One more than the greatest id.
    pub(super) fn capacity(&self) -> TreeId {
        self.trees.len() as TreeId
    }

    /// The number of roots.
    pub(super) fn live_count(&self) -> usize {
        self.roots
    }

    pub(super) fn leaf(&self, slot: Slot) -> Option<TreeId> {
        *self.leaves.get(slot as usize)?
    }

    pub(super) fn set_status(&mut self, id: TreeId, status: Status) {
        self.trees[id as usize].status = status;
    }

    pub(super) fn add_leaf(&mut self, piece: Piece) -> TreeId {
        let slot = piece.slot() as usize;
        let id = self.add(Tree { piece, born: self.epoch, ..Tree::default() });
        lengthen(&mut self.leaves, slot + 1, || None);
        self.leaves[slot] = Some(id);
        id
    }

    pub(super) fn add_parent(
        &mut self,
        piece: Piece,
        production: ProductionId,
        children: &[(u32, TreeId)],
    ) -> TreeId {
        let id = self.add(Tree {
            piece,
            status: Status::Waiting,
            born: self.epoch,
            production: Some(production as u32),
            children: SmallVec::from_slice(children),
        });
        children.iter().for_each(|child| self.set_status(child.1, Status::ChildOf(id)));
        self.roots -= children.len();
        id
    }

    fn add(&mut self, mut tree: Tree) -> TreeId {
        tree.status = Status::Waiting;
        self.roots += 1;
        if let Some(id) = self.free.pop() {
            self.trees[id as usize] = tree;
            return id;
        }
        growth::push(&mut self.trees, tree);
        self.trees.len() as TreeId - 1
    }

    /// Makes room for the subtrees of a first parse.
    pub(super) fn reserve(&mut self, symbols: usize) {
        self.trees.reserve_exact(2 * symbols);
        self.leaves.reserve_exact(symbols);
    }

    pub(super) fn root_of(&self, mut id: TreeId) -> TreeId {
        while let Status::ChildOf(parent) = self[id].status {
            id = parent;
        }
        id
    }

    /// Removes a leaf and all its ancestors, whose other children become roots again and are
    /// added to `orphans`.
    pub(super) fn cut(&mut self, slot: Slot, orphans: &mut Vec<TreeId>) {
        let mut next = self.leaves[slot as usize].take();
        while let Some(id) = next {
            let tree = self.release(id);
            for &(_, child) in &tree.children {
                if self[child].status != Status::Free {
                    self.set_status(child, Status::Waiting);
                    self.roots += 1;
                    orphans.push(child);
                }
            }
            next = match tree.status {
                Status::ChildOf(parent) => Some(parent),
                _ => None,
            };
        }
        self.roots -= 1;
    }

    /// Takes a drawn symbol out of its leaf, which stays in its parent as a hole.
    pub(super) fn hollow(&mut self, slot: Slot) -> TreeId {
        self.leaves[slot as usize].take().unwrap_or_default()
    }

    /// Moves each hole up by some levels. What else its old ancestors held is added to `orphans`.
    /// A hole that reaches its root is gone.
    pub(super) fn widen(
        &mut self,
        holes: &mut Vec<TreeId>,
        levels: usize,
        orphans: &mut Vec<TreeId>,
    ) {
        for index in 0..holes.len() {
            let mut hole = holes[index];
            for _ in 0..levels {
                let Status::ChildOf(parent) = self[hole].status else { break };
                for (_, child) in std::mem::take(&mut self.trees[parent as usize].children) {
                    if child == hole || holes.contains(&child) {
                        self.release(child);
                    } else {
                        self.set_status(child, Status::Waiting);
                        self.roots += 1;
                        orphans.push(child);
                    }
                }
                hole = parent;
            }
            holes[index] = hole;
            if self[hole].status == Status::Waiting {
                self.release(hole);
                self.roots -= 1;
            }
        }
        holes.retain(|&hole| self[hole].status != Status::Free);
        orphans.retain(|&root| self[root].status == Status::Waiting);
    }

    /// Puts a root in the place of a hole.
    pub(super) fn fill(&mut self, hole: TreeId, root: TreeId) {
        let Tree { piece: old, mut status, .. } = self.release(hole);
        self.set_status(root, status);
        self.roots -= 1;
        let Piece { size, uncontained, first, .. } = self[root].piece;
        let is_same = (size, uncontained, first) == (old.size, old.uncontained, old.first);
        if let Status::ChildOf(parent) = status {
            let children = self.trees[parent as usize].children.iter_mut();
            children.filter(|child| child.1 == hole).for_each(|child| child.1 = root);
        }
        while let Status::ChildOf(id) = status
            && !is_same
        {
            let first = self[id].children.iter().map(|child| self[child.1].piece.first).min();
            let tree = &mut self.trees[id as usize];
            tree.piece.size = tree.piece.size - old.size + size;
            tree.piece.uncontained = tree.piece.uncontained - old.uncontained + uncontained;
            (tree.piece.first, status) = (first.unwrap_or_default(), tree.status);
        }
    }

    fn release(&mut self, id: TreeId) -> Tree {
        self.free.push(id);
        std::mem::take(&mut self.trees[id as usize])
    }

    /// Calls `visit` on each drawn symbol that a subtree covers.
    pub(super) fn each_leaf(&self, id: TreeId, mut visit: impl FnMut(Slot)) {
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            match self[id].production {
                None => visit(self[id].piece.slot()),
                Some(_) => pending.extend(self[id].children.iter().map(|child| child.1)),
            }
        }
    }
}
