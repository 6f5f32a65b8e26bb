//! The parse trees as rows that fold. Only the rows that are unfolded are made.

use std::collections::VecDeque;

use diagrammar_core::inspect::{TreeNode, Trees};
use rustc_hash::{FxHashMap, FxHashSet};

/// About how many rows are unfolded at first.
const FIRST_ROWS: usize = 80;
/// How many children are listed at a time.
const PAGE: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Row {
    Node {
        index: usize,
        depth: usize,
    },
    /// Stands for `count` children that are not listed, and leads to those from `first` on.
    Pager {
        parent: usize,
        first: usize,
        count: usize,
        is_earlier: bool,
    },
}

pub struct Outline {
    /// Level by level, so that a parent precedes its children. Last comes one above all the roots.
    nodes: Vec<TreeNode>,
    parents: Vec<usize>,
    /// How many drawn symbols each node covers.
    sizes: Vec<usize>,
    /// For each node that is unfolded, the first child that is listed.
    unfolded: FxHashMap<usize, usize>,
    chosen: Option<usize>,
}

impl Outline {
    pub fn new(Trees { mut nodes, roots, .. }: Trees) -> Self {
        let top = nodes.len();
        let (mut unfolded, mut rows) = (FxHashMap::from_iter([(top, 0)]), roots.len());
        for (index, node) in nodes.iter().enumerate() {
            if rows >= FIRST_ROWS {
                break;
            }
            unfolded.insert(index, 0);
            rows += node.children.len();
        }
        let name = String::new();
        nodes.push(TreeNode { name, id: None, production: None, children: roots, reused: false });
        let mut parents = vec![top; nodes.len()];
        for (index, node) in nodes.iter().enumerate() {
            node.children.iter().for_each(|&child| parents[child] = index);
        }
        let mut outline = Self { nodes, parents, sizes: Vec::new(), unfolded, chosen: None };
        outline.sizes = outline.count(|_| true);
        outline
    }

    fn top(&self) -> usize {
        self.nodes.len() - 1
    }

    /// For each node, how many of the wanted symbols it covers.
    fn count(&self, is_wanted: impl Fn(&str) -> bool) -> Vec<usize> {
        let own = |node: &TreeNode| usize::from(node.id.as_deref().is_some_and(&is_wanted));
        let mut counts: Vec<usize> = self.nodes.iter().map(own).collect();
        for index in (0..self.top()).rev() {
            counts[self.parents[index]] += counts[index];
        }
        counts
    }

    pub fn node(&self, index: usize) -> &TreeNode {
        &self.nodes[index]
    }

    pub fn size(&self, index: usize) -> usize {
        self.sizes[index]
    }

    pub fn chosen(&self) -> Option<usize> {
        self.chosen
    }

    /// Whether a node is unfolded, if it has anything to fold.
    pub fn is_unfolded(&self, index: usize) -> Option<bool> {
        (!self.nodes[index].children.is_empty()).then(|| self.unfolded.contains_key(&index))
    }

    /// Whether the last edit left anything as it was.
    pub fn has_reuse(&self) -> bool {
        self.nodes.iter().any(|node| node.reused)
    }

    /// The drawn symbols whose own subtree outlasted the last edit.
    pub fn reused_symbols(&self) -> Vec<String> {
        let kept = self.nodes.iter().zip(&self.parents).filter(|(_, up)| self.nodes[**up].reused);
        kept.filter_map(|(node, _)| node.id.clone()).collect()
    }

    /// The drawn symbols that a node covers.
    pub fn symbols(&self, index: usize) -> Vec<String> {
        let (mut ids, mut pending) = (Vec::new(), VecDeque::from([index]));
        while let Some(next) = pending.pop_front() {
            ids.extend(self.nodes[next].id.clone());
            pending.extend(&self.nodes[next].children);
        }
        ids
    }

    pub fn rows(&self) -> Vec<Row> {
        let (mut rows, mut pending) = (Vec::new(), Vec::new());
        self.push_children(self.top(), 0, &mut pending);
        while let Some(row) = pending.pop() {
            rows.push(row);
            if let Row::Node { index, depth } = row {
                self.push_children(index, depth + 1, &mut pending);
            }
        }
        rows
    }

    /// Pushes the rows just below a node, the last first.
    fn push_children(&self, parent: usize, depth: usize, pending: &mut Vec<Row>) {
        let Some(&first) = self.unfolded.get(&parent) else { return };
        let children = &self.nodes[parent].children;
        let end = children.len().min(first + PAGE);
        if let count @ 1.. = children.len() - end {
            pending.push(Row::Pager { parent, first: end, count, is_earlier: false });
        }
        pending.extend(children[first..end].iter().rev().map(|&index| Row::Node { index, depth }));
        if first > 0 {
            pending.push(Row::Pager {
                parent,
                first: first - PAGE,
                count: first,
                is_earlier: true,
            });
        }
    }

    pub fn fold(&mut self, index: usize, open: bool) {
        if open {
            self.unfolded.insert(index, 0);
        } else {
            self.unfolded.remove(&index);
        }
    }

    /// Chooses a row's node, or turns to a pager's page and chooses its first. Returns the node.
    pub fn choose(&mut self, row: Row) -> usize {
        *self.chosen.insert(match row {
            Row::Node { index, .. } => index,
            Row::Pager { parent, first, .. } => {
                self.unfolded.insert(parent, first);
                self.nodes[parent].children[first]
            }
        })
    }

    /// The row of the node above this one.
    pub fn parent(&self, row: Row) -> Option<Row> {
        let Row::Node { index, depth } = row else { return None };
        Some(Row::Node { index: self.parents[index], depth: depth.checked_sub(1)? })
    }

    /// Chooses the smallest subtree that holds all these symbols, and unfolds the way to it.
    pub fn choose_around(&mut self, ids: &[String]) {
        let ids: FxHashSet<&str> = ids.iter().map(String::as_str).collect();
        let counts = self.count(|id| ids.contains(id));
        let all = counts[self.top()];
        self.chosen = (0..self.top()).rev().find(|&index| all > 0 && counts[index] == all);
        let mut index = self.chosen.unwrap_or(self.top());
        while index != self.top() {
            let parent = self.parents[index];
            let place = self.nodes[parent].children.iter().position(|&child| child == index);
            self.unfolded.insert(parent, place.unwrap_or_default() / PAGE * PAGE);
            index = parent;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A root over a symbol `x` and a set of the symbols `0`, `1` and so on.
    fn outline(members: usize) -> Outline {
        let node = |id: Option<String>, children: Vec<usize>| TreeNode {
            name: String::new(),
            id,
            production: None,
            children,
            reused: false,
        };
        let mut nodes = vec![
            node(None, vec![1, 2]),
            node(Some("x".into()), Vec::new()),
            node(None, (3..3 + members).collect()),
        ];
        nodes.extend((0..members).map(|id| node(Some(id.to_string()), Vec::new())));
        Outline::new(Trees { nodes, roots: vec![0], ..Trees::default() })
    }

    #[test]
    fn a_selection_finds_its_smallest_subtree() {
        let mut outline = outline(3);
        let cases: [(&[&str], _); 4] = [
            (&["1"], Some(4)),
            (&["0", "2"], Some(2)),
            (&["x", "1", "?"], Some(0)),
            (&["?"], None),
        ];
        for (ids, expected) in cases {
            outline.choose_around(&ids.iter().map(|id| (*id).to_owned()).collect::<Vec<_>>());
            assert_eq!(outline.chosen(), expected, "{ids:?}");
        }
        assert_eq!(
            (outline.size(0), outline.symbols(2)),
            (4, ["0", "1", "2"].map(Into::into).into())
        );
    }

    #[test]
    fn many_children_come_a_page_at_a_time() {
        let mut outline = outline(250);
        outline.choose_around(&["150".to_owned()]);
        let rows = outline.rows();
        assert_eq!(rows.len(), 3 + PAGE + 2);
        assert_eq!(rows[3], Row::Pager { parent: 2, first: 0, count: 100, is_earlier: true });
        assert!(rows.contains(&Row::Node { index: 153, depth: 2 }));
        assert_eq!(outline.choose(rows[rows.len() - 1]), 203);
        assert_eq!(outline.rows().len(), 3 + 1 + 50);
        outline.fold(0, false);
        assert_eq!(outline.rows(), [Row::Node { index: 0, depth: 0 }]);
    }
}
