//! Structured flowcharts. The predicate folds each construct into one action, until none is
//! left to fold. The generator unfolds actions in the same ways.

use crate::Form;
use crate::builder::Builder;
use crate::graph::Graph;

/// A flowchart as it is being folded. An action has one exit, and a decision two.
struct Chart {
    exits: Vec<Vec<usize>>,
    /// For each node, how many arrows enter it and the sum of their tails.
    entries: Vec<(usize, usize)>,
    start: usize,
    left: usize,
}

impl Chart {
    fn sole_tail(&self, node: usize) -> Option<usize> {
        Some(self.entries[node]).filter(|&(count, _)| count == 1).map(|(_, tail)| tail)
    }

    fn action_exit(&self, node: usize) -> Option<usize> {
        if let [exit] = self.exits[node][..] { (node != self.start).then_some(exit) } else { None }
    }

    /// Where an action leads that only `owner` enters.
    fn inner_exit(&self, node: usize, owner: usize) -> Option<usize> {
        self.action_exit(node).filter(|_| node != owner && self.sole_tail(node) == Some(owner))
    }

    /// A construct that this node takes part in: its first node, its others, and what follows.
    fn construct(&self, node: usize) -> Option<(usize, Vec<usize>, usize)> {
        if let Some(next) = self.action_exit(node) {
            return Some((node, vec![next], self.inner_exit(next, node)?));
        }
        let [first, second] = self.exits[node][..] else { return None };
        [(first, second), (second, first)].into_iter().find_map(|(one, other)| {
            if self.sole_tail(node) == Some(one) && self.action_exit(one).is_some() {
                return Some((one, vec![node], other));
            }
            let after = self.inner_exit(one, node)?;
            if after == node || after == other {
                return Some((node, vec![one], other));
            }
            (self.inner_exit(other, node) == Some(after)).then(|| (node, vec![one, other], after))
        })
    }

    fn fold(&mut self, first: usize, others: &[usize], after: usize) {
        for &node in others.iter().chain([&first]) {
            for exit in std::mem::take(&mut self.exits[node]) {
                self.entries[exit] = (self.entries[exit].0 - 1, self.entries[exit].1 - node);
            }
        }
        self.exits[first] = vec![after];
        self.entries[after] = (self.entries[after].0 + 1, self.entries[after].1 + first);
        self.left -= others.len();
    }
}

pub(crate) fn accepts(graph: &Graph) -> bool {
    let is_binary = graph.heads.iter().all(|exits| exits.len() <= 2);
    let (start, end) =
        (graph.only(|it| graph.kind(it) == "start"), graph.only(|it| graph.kind(it) == "end"));
    let (Some(start), Some(end), true) =
        (start, end, is_binary && crate::predicates::flowchart(graph))
    else {
        return false;
    };
    let entries = graph.tails.iter().map(|tails| (tails.len(), tails.iter().sum())).collect();
    let mut chart = Chart { exits: graph.heads.clone(), entries, start, left: graph.nodes.len() };
    let mut pending: Vec<usize> = graph.all().collect();
    while let Some(node) = pending.pop() {
        if let Some((first, others, after)) = chart.construct(node) {
            chart.fold(first, &others, after);
            pending.extend(
                [first, after].into_iter().flat_map(|it| [Some(it), chart.sole_tail(it)]).flatten(),
            );
        }
    }
    let first = chart.exits[start][0];
    chart.left == 2 || (chart.left == 3 && chart.action_exit(first) == Some(end))
}

pub(crate) fn generate(builder: &mut Builder) {
    let (start, end) = (0, 1);
    let mut exits = vec![vec![end], Vec::new()];
    let mut actions = Vec::new();
    let add = |exits: &mut Vec<Vec<usize>>, to: Vec<usize>| {
        exits.push(to);
        exits.len() - 1
    };
    let mut symbols = 3;
    if builder.size > symbols {
        actions.push(add(&mut exits, vec![end]));
        exits[start] = actions.clone();
        symbols += 2;
    }
    while symbols < builder.size {
        let (index, construct) = match builder.form {
            Form::Chain => (actions.len() - 1, 0),
            Form::Star => (actions.len() - 1, 2),
            Form::Nest => (actions.len() - 1, builder.random.usize(1..5)),
            Form::Dense => (builder.random.usize(..actions.len()), builder.random.usize(1..5)),
            Form::Random => {
                (builder.random.usize(..actions.len()), builder.pick(&[0, 0, 0, 1, 2, 3, 4]))
            }
        };
        let action = actions.swap_remove(index);
        let after = exits[action][0];
        let inner = add(&mut exits, vec![after]);
        let (own, inside, added) = match construct {
            0 => (vec![inner], vec![action, inner], 2),
            1 => (vec![inner, after], vec![inner], 3),
            2 => {
                let other = add(&mut exits, vec![after]);
                (vec![inner, other], vec![inner, other], 5)
            }
            3 => {
                exits[inner] = vec![action];
                (vec![inner, after], vec![inner], 3)
            }
            _ => {
                exits[inner] = vec![action, after];
                (vec![inner], vec![action], 3)
            }
        };
        exits[action] = own;
        actions.extend(inside);
        symbols += added;
    }

    for (node, exits) in exits.iter().enumerate() {
        let action = builder.pick(&["action", "action", "io"]);
        builder.node(if node == start {
            "start"
        } else {
            ["end", action, "decision"][exits.len()]
        });
    }
    for (node, mut exits) in exits.into_iter().enumerate() {
        builder.random.shuffle(&mut exits);
        let labels: &[&str] = if exits.len() == 2 { &["yes", "no"] } else { &[""] };
        exits
            .into_iter()
            .zip(labels)
            .for_each(|(head, label)| builder.labelled_edge("arrow", node, head, label));
    }
}
