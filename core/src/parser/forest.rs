//! The subtrees found so far. Those with no parent are the current sentential form.

use smallvec::SmallVec;

use super::piece::Piece;
use crate::diagram::Slot;
use crate::grammar::ProductionId;
use crate::growth::{self, lengthen};

pub(super) type TreeId = u32;
/// Subtrees, each with the part of a production that it matches.
pub(super) type Children = SmallVec<[(u32, TreeId); 6]>;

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

/// How a subtree holds what it covers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Standing {
    #[default]
    Own,
    /// It is one of several readings of its only child.
    View,
    /// It is a copy of a leaf that its parent only looked at.
    Context,
    /// It is gone, and its parent waits for a like one.
    Hole,
}

#[derive(Debug, Default)]
pub(super) struct Tree {
    pub(super) piece: Piece,
    pub(super) status: Status,
    pub(super) standing: Standing,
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
    /// Whether what is discarded stays readable, since noted moves refer to it.
    pub(super) is_watched: bool,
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
            standing: Standing::Own,
        });
        children.iter().for_each(|child| self.set_status(child.1, Status::ChildOf(id)));
        self.roots -= children.len();
        id
    }

    /// A root that stands for no drawn symbol: one that is put back, or a copy of a context symbol.
    pub(super) fn add_copy(&mut self, piece: Piece, standing: Standing) -> TreeId {
        self.add(Tree { piece, standing, born: self.epoch, ..Tree::default() })
    }

    /// A subtree that leaves its children free for others, and is not counted as a root.
    pub(super) fn add_alternative(
        &mut self,
        piece: Piece,
        production: Option<ProductionId>,
        children: &[(u32, TreeId)],
    ) -> TreeId {
        let (production, children) =
            (production.map(|id| id as u32), SmallVec::from_slice(children));
        self.store(Tree { piece, production, children, born: self.epoch, ..Tree::default() })
    }

    pub(super) fn add_view(
        &mut self,
        piece: Piece,
        production: ProductionId,
        of: TreeId,
    ) -> TreeId {
        let view = self.add_alternative(piece, Some(production), &[(0, of)]);
        self.trees[view as usize].standing = Standing::View;
        view
    }

    /// What a view is a reading of, through any other views.
    pub(super) fn base(&self, mut id: TreeId) -> TreeId {
        while self[id].standing == Standing::View {
            id = self[id].children[0].1;
        }
        id
    }

    /// Makes a view the root in its base's place.
    pub(super) fn commit(&mut self, mut view: TreeId) {
        while self[view].standing == Standing::View {
            let child = self[view].children[0].1;
            self.set_status(child, Status::ChildOf(view));
            view = child;
        }
    }

    /// Takes the views off a root, and gives the base.
    pub(super) fn unwrap(&mut self, mut root: TreeId) -> TreeId {
        while self[root].standing == Standing::View {
            root = self.release(root).children[0].1;
        }
        self.set_status(root, Status::Waiting);
        root
    }

    /// Removes an alternative.
    pub(super) fn discard(&mut self, id: TreeId) {
        if self.is_drawn(id) {
            let slot = self[id].piece.slot();
            self.leaves[slot as usize] = None;
        }
        match self.is_watched {
            true => self.set_status(id, Status::Free),
            false => drop(self.release(id)),
        }
    }

    pub(super) fn discard_root(&mut self, id: TreeId) {
        self.discard(id);
        self.roots -= 1;
    }

    /// Whether it is the leaf of a drawn symbol.
    pub(super) fn is_drawn(&self, id: TreeId) -> bool {
        self.leaf(self[id].piece.slot()) == Some(id)
    }

    /// Empties a childless subtree. A root is then gone altogether.
    pub(super) fn make_hole(&mut self, id: TreeId) {
        if !matches!(self[id].status, Status::ChildOf(_)) {
            return self.discard_root(id);
        }
        if self.is_drawn(id) {
            self.hollow(self[id].piece.slot());
        }
        self.trees[id as usize].standing = Standing::Hole;
    }

    /// Makes roots of a subtree's children, but for the holes among them.
    pub(super) fn take_children(&mut self, id: TreeId) -> Vec<TreeId> {
        let mut roots = Vec::new();
        for (_, child) in std::mem::take(&mut self.trees[id as usize].children) {
            let base = self.unwrap(child);
            match self[base].standing {
                Standing::Hole => drop(self.release(base)),
                _ => roots.push(base),
            }
        }
        self.roots += roots.len();
        roots
    }

    fn add(&mut self, tree: Tree) -> TreeId {
        self.roots += 1;
        self.store(tree)
    }

    fn store(&mut self, mut tree: Tree) -> TreeId {
        tree.status = Status::Waiting;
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
            let read = self[id].children.iter().map(|child| &self[child.1]);
            let read = read.filter(|child| child.standing != Standing::Context);
            let first = read.map(|child| child.piece.first).min();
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
                None if self.is_drawn(id) => visit(self[id].piece.slot()),
                None => {}
                Some(_) => pending.extend(self[id].children.iter().map(|child| child.1)),
            }
        }
    }
}
