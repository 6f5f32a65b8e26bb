//! A layout in linear time: each container's contents as trees, packed in rows.
//! For a tree it is the right layout, and keeps the children's order.

use super::problem::{GAP, Link, PADDING, Problem, Rect, Solution};

pub(super) fn arrange(problem: &Problem) -> Solution {
    let count = problem.items.len();
    let depths = depths(problem);
    let mut held: Vec<Vec<usize>> = vec![Vec::new(); count + 1];
    for (index, item) in problem.items.iter().enumerate() {
        held[item.parent.unwrap_or(count)].push(index);
    }
    let mut forest = Forest {
        problem,
        boxes: problem
            .items
            .iter()
            .map(|item| Rect { corner: [0.0; 2], size: item.size })
            .collect(),
        neighbours: vec![Vec::new(); count],
        entered: vec![false; count],
        seen: vec![false; count],
    };
    for link in &problem.links {
        forest.add(link, &depths);
    }

    let mut outermost_first: Vec<usize> = (0..count).collect();
    outermost_first.sort_by_key(|&index| depths[index]);
    let padding = if problem.touching { 0.0 } else { PADDING };
    for &container in outermost_first.iter().rev().filter(|&&index| !held[index].is_empty()) {
        let [width, height] = forest.arrange(&held[container]);
        let (size, header) = (&mut forest.boxes[container].size, problem.items[container].header);
        *size = [size[0].max(width + 2.0 * padding), height + 2.0 * padding + header];
    }
    forest.arrange(&held[count]);

    let mut boxes = forest.boxes;
    for index in outermost_first {
        if let Some(parent) = problem.items[index].parent {
            let [x, y] = boxes[parent].corner;
            boxes[index].corner[0] += x + padding;
            boxes[index].corner[1] += y + padding + problem.items[parent].header;
        }
    }
    Solution { boxes, bends: Vec::new() }
}

/// How many containers each item is in.
pub(super) fn depths(problem: &Problem) -> Vec<usize> {
    let parent = |&index: &usize| problem.items[index].parent;
    problem.items.iter().map(|item| std::iter::successors(item.parent, parent).count()).collect()
}

/// The ancestors of a link's ends that are siblings, unless one end holds the other.
pub(super) fn sibling_ends(problem: &Problem, link: &Link, depths: &[usize]) -> Option<[usize; 2]> {
    let parent = |index: usize| problem.items[index].parent;
    let [mut from, mut to] = link.ends;
    while parent(from) != parent(to) {
        let deeper = if depths[from] >= depths[to] { &mut from } else { &mut to };
        *deeper = parent(*deeper)?;
    }
    (from != to).then_some([from, to])
}

#[derive(Clone, Copy)]
struct Neighbour {
    index: usize,
    ahead: bool,
    /// The room that the link's label needs along the flow.
    label: f64,
}

/// A box in a spanning tree. Its children follow each other in the list of branches.
struct Branch {
    index: usize,
    level: usize,
    children: std::ops::Range<usize>,
    breadth: f64,
    start: f64,
}

struct Forest<'a> {
    problem: &'a Problem,
    boxes: Vec<Rect>,
    neighbours: Vec<Vec<Neighbour>>,
    entered: Vec<bool>,
    seen: Vec<bool>,
}

impl Forest<'_> {
    fn add(&mut self, link: &Link, depths: &[usize]) {
        if let Some([from, to]) = sibling_ends(self.problem, link, depths) {
            let label = link.label.map_or(0.0, |size| size[self.problem.flow.axes()[0]]);
            self.neighbours[from].push(Neighbour { index: to, ahead: true, label });
            self.neighbours[to].push(Neighbour { index: from, ahead: false, label });
            self.entered[to] = true;
        }
    }

    /// Places siblings from the origin on, and returns the size of the whole.
    fn arrange(&mut self, siblings: &[usize]) -> [f64; 2] {
        let (sources, others): (Vec<usize>, Vec<usize>) =
            siblings.iter().partition(|&&index| !self.entered[index]);
        let trees: Vec<_> =
            sources.into_iter().chain(others).filter_map(|root| self.tree(root)).collect();
        let gap = if self.problem.touching { 0.0 } else { GAP };
        let area: f64 =
            trees.iter().map(|(_, [width, height])| (width + gap) * (height + gap)).sum();
        let row_width = if self.problem.touching { 0.0 } else { (2.0 * area).sqrt().max(640.0) };
        let ([mut x, mut y], mut whole) = ([0.0; 2], [0.0_f64; 2]);
        for (members, [width, height]) in trees {
            if x > 0.0 && x + width > row_width {
                (x, y) = (0.0, whole[1] + gap);
            }
            for index in members {
                self.boxes[index].corner[0] += x;
                self.boxes[index].corner[1] += y;
            }
            whole = [whole[0].max(x + width), whole[1].max(y + height)];
            x += width + gap;
        }
        whole
    }

    /// Places all that `root` is connected to, unless that is done. Returns it with its size.
    fn tree(&mut self, root: usize) -> Option<(Vec<usize>, [f64; 2])> {
        if std::mem::replace(&mut self.seen[root], true) {
            return None;
        }
        let [along, across] = self.problem.flow.axes();
        let branch =
            |index, level| Branch { index, level, children: 0..0, breadth: 0.0, start: 0.0 };
        let mut branches = vec![branch(root, 0)];
        // For each level, its thickest box and the longest label that leaves it.
        let mut levels: Vec<[f64; 2]> = Vec::new();
        let mut next = 0;
        while let Some(&Branch { index, level, .. }) = branches.get(next) {
            levels.resize(levels.len().max(level + 1), [0.0; 2]);
            levels[level][0] = levels[level][0].max(self.extent(index)[along]);
            let mut neighbours = std::mem::take(&mut self.neighbours[index]);
            let order = |index: usize| self.problem.items[index].order.unwrap_or(f64::MAX);
            neighbours.sort_by(|a, b| {
                b.ahead.cmp(&a.ahead).then(order(a.index).total_cmp(&order(b.index)))
            });
            let first = branches.len();
            for neighbour in neighbours {
                if !std::mem::replace(&mut self.seen[neighbour.index], true) {
                    levels[level][1] = levels[level][1].max(neighbour.label);
                    branches.push(branch(neighbour.index, level + 1));
                }
            }
            branches[next].children = first..branches.len();
            next += 1;
        }

        let spread = |children: &[Branch]| children.iter().map(|child| child.breadth).sum::<f64>();
        let gap = GAP / 2.0;
        for at in (0..branches.len()).rev() {
            let own = self.extent(branches[at].index)[across] + gap;
            branches[at].breadth = spread(&branches[branches[at].children.clone()]).max(own);
        }
        let mut offsets = vec![0.0];
        for (level, [thickness, label]) in levels.iter().enumerate() {
            offsets.push(offsets[level] + thickness + label + GAP);
        }
        for at in 0..branches.len() {
            let Branch { index, level, breadth, start, ref children } = branches[at];
            let children = children.clone();
            let mut child_start = start + (breadth - spread(&branches[children.clone()])) / 2.0;
            for child in &mut branches[children] {
                child.start = child_start;
                child_start += child.breadth;
            }
            let (extent, rect) = (self.extent(index), &mut self.boxes[index]);
            rect.corner[across] = start + (breadth - gap - extent[across]) / 2.0;
            rect.corner[along] = offsets[level] + (levels[level][0] - extent[along]) / 2.0;
        }
        let mut size = [0.0; 2];
        size[across] = branches[0].breadth - gap;
        size[along] = offsets[levels.len()] - GAP;
        Some((branches.into_iter().map(|branch| branch.index).collect(), size))
    }

    fn extent(&self, index: usize) -> [f64; 2] {
        let [width, height] = self.boxes[index].size;
        [width, height + self.problem.items[index].footer]
    }
}
