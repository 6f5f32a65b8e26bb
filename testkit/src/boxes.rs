//! Nassi-Shneiderman diagrams, in which every box names its parent and has a size.

use diagrammar_core::{Node, Point};

use crate::Form;
use crate::builder::{Builder, DEPTH};
use crate::graph::Graph;

const TOLERANCE: f64 = 12.0;
/// The room for a label, and that around the contents. Both are more than the tolerance.
const HEADER: f64 = 40.0;
const MARGIN: f64 = 16.0;

/// From and to, along the x axis and then along the y axis.
fn extent(node: &Node) -> [(f64, f64); 2] {
    let Point { x, y } = node.position.unwrap_or_default();
    [(x, x + node.width.unwrap_or(240.0)), (y, y + node.height.unwrap_or(HEADER))]
}

/// Whether the boxes follow each other along an axis, each touching the next.
fn is_run(graph: &Graph, boxes: &[usize], along: usize) -> bool {
    let mut extents: Vec<_> = boxes.iter().map(|&node| extent(graph.nodes[node])).collect();
    extents.sort_by(|a, b| a[along].0.total_cmp(&b[along].0));
    extents.windows(2).all(|pair| {
        let (a, b) = (pair[0][1 - along], pair[1][1 - along]);
        (pair[0][along].1 - pair[1][along].0).abs() <= TOLERANCE && a.0 < b.1 && b.0 < a.1
    })
}

pub(crate) fn accepts(graph: &Graph) -> bool {
    let top = graph.nodes.len();
    let mut contents = vec![Vec::new(); top + 1];
    graph.all().for_each(|node| contents[graph.parents[node].unwrap_or(top)].push(node));
    contents.iter().enumerate().all(|(holder, boxes)| {
        let branches = boxes.iter().filter(|&&node| graph.kind(node) == "branch").count();
        match if holder == top { "" } else { graph.kind(holder) } {
            "statement" => boxes.is_empty(),
            "if" => boxes.len() == 2 && branches == 2 && is_run(graph, boxes, 0),
            kind => {
                branches == 0 && is_run(graph, boxes, 1) && (kind == "branch" || !boxes.is_empty())
            }
        }
    })
}

pub(crate) fn generate(builder: &mut Builder) {
    let mut parents: Vec<Option<usize>> = Vec::new();
    let mut add = |builder: &mut Builder, kind: &str, parent: Option<usize>| {
        parents.push(parent);
        builder.node_in(kind, parent)
    };
    let mut stacks: Vec<(Option<usize>, usize)> = vec![(None, 0)];
    while builder.nodes.is_empty() || builder.has_room() {
        let (holder, depth) = Some(stacks[builder.anchor(stacks.len())])
            .filter(|it| it.1 < DEPTH)
            .unwrap_or((None, 0));
        let kind = match builder.form {
            Form::Chain | Form::Star => "statement",
            Form::Random if builder.random.bool() => "statement",
            _ => builder.pick(&["if", "while", "do-while"]),
        };
        let mut holder = add(builder, kind, holder);
        if kind == "if" {
            let branches = [(); 2].map(|()| add(builder, "branch", Some(holder)));
            let filled = builder.random.usize(..2);
            stacks.push((Some(branches[1 - filled]), depth + 2));
            holder = branches[filled];
        }
        if kind != "statement" {
            add(builder, "statement", Some(holder));
            stacks.push((Some(holder), depth + 2));
        }
    }
    lay_out(&mut builder.nodes, &parents);
}

/// Sizes from the inside out, then places from the outside in. Parents come before children.
fn lay_out(nodes: &mut [Node], parents: &[Option<usize>]) {
    let top = nodes.len();
    let mut contents = vec![(160.0_f64, 0.0_f64); top + 1];
    for index in (0..top).rev() {
        let (width, height) = contents[index];
        let (width, height) = (width + 2.0 * MARGIN, HEADER + height + MARGIN);
        (nodes[index].width, nodes[index].height) = (Some(width), Some(height));
        let around = &mut contents[parents[index].unwrap_or(top)];
        *around = match &*nodes[index].kind {
            "branch" if around.1 > 0.0 => (around.0 + width, around.1.max(height)),
            _ => (around.0.max(width), around.1 + height),
        };
    }
    let mut free = vec![Point::default(); top + 1];
    for (index, node) in nodes.iter_mut().enumerate() {
        let holder = parents[index].unwrap_or(top);
        let corner = free[holder];
        node.position = Some(corner);
        if node.kind == "branch" {
            node.height = Some(contents[holder].1);
            free[holder].x += node.width.unwrap_or_default();
        } else {
            node.width = Some(contents[holder].0);
            free[holder].y += node.height.unwrap_or_default();
        }
        let above = if node.kind == "do-while" { MARGIN } else { HEADER };
        free[index] = Point { x: corner.x + MARGIN, y: corner.y + above };
    }
}
