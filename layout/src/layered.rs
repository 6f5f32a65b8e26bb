//! The layered layout, from the `graphlay` library.

use graphlay::{
    CycleStrategy, Direction, Edge, Effort, Graph, LabelReservation, LayoutOptions, LoopSide, Node,
    NodeId, RoutingStyle, Shape, Size,
};

use super::problem::{Flow, GAP, Item, PADDING, Problem, Rect, Solution};
use super::simple;

/// The most boxes, or links, that the library is given. Past it, its time is measured in seconds.
pub(super) const MOST: usize = 1_000;
/// The most crossings of a link with a layer, or with a container's border.
const MOST_CROSSINGS: usize = 10_000;

pub(super) fn arrange(problem: &Problem) -> Solution {
    let small = problem.items.len().max(problem.links.len()) <= MOST;
    let suited = small && !problem.touching && !is_forest(problem);
    suited.then(|| layered(problem)).flatten().unwrap_or_else(|| simple::arrange(problem))
}

/// Whether it is only trees, whose children's order a layered layout would not keep.
fn is_forest(problem: &Problem) -> bool {
    let mut above = vec![None; problem.items.len()];
    let ends = problem.links.iter().map(|link| link.ends);
    let rooted = |above: &[Option<usize>], start| {
        std::iter::successors(Some(start), |&index| above[index]).nth(above.len()).is_none()
    };
    problem.items.iter().all(|item| item.parent.is_none())
        && ends.into_iter().all(|[from, to]| above[to].replace(from).is_none())
        && (0..above.len()).all(|start| rooted(&above, start))
}

fn layered(problem: &Problem) -> Option<Solution> {
    let depths = simple::depths(problem);
    let (mut edges, mut linked, mut borders) = (Vec::new(), Vec::new(), 0);
    for (index, link) in problem.links.iter().enumerate() {
        let [from, to] = link.ends;
        // A link between a container and what it holds has no bearing on the layers.
        let Some([outer, _]) =
            simple::sibling_ends(problem, link, &depths).or((from == to).then_some(link.ends))
        else {
            continue;
        };
        borders += depths[from] + depths[to] - 2 * depths[outer];
        let label_size = link.label.map(|[width, height]| Size::new(width, height));
        let reverse_for_ranking = problem.items[to].entry && from != to;
        edges.push(Edge {
            label_size,
            reverse_for_ranking,
            ..Edge::new(NodeId(from as u32), NodeId(to as u32))
        });
        linked.push(index);
    }
    if borders > MOST_CROSSINGS {
        return None;
    }
    let graph =
        Graph { nodes: problem.items.iter().map(|item| node(item, problem.flow)).collect(), edges };
    let drawing = graphlay::layout(&graph, &options(problem)).ok()?;

    let boxed = |placed: &graphlay::Placement| {
        let size = [placed.size.width, placed.size.height];
        Rect { corner: [placed.center.x - size[0] / 2.0, placed.center.y - size[1] / 2.0], size }
    };
    let mut boxes: Vec<Rect> = drawing.nodes.iter().map(boxed).collect();
    raise_headers(problem, &depths, &mut boxes);
    let mut bends = vec![Vec::new(); problem.links.len()];
    for (index, route) in linked.into_iter().zip(&drawing.edges) {
        let path: Vec<[f64; 2]> = route.points.iter().map(|point| [point.x, point.y]).collect();
        let ends @ [from, to] = problem.links[index].ends;
        bends[index] = if from != to {
            needed_bends(problem, &boxes, ends, &path)
        } else {
            let apex = Rect::around(path.iter().map(|&corner| Rect { corner, size: [0.0; 2] }));
            Vec::from_iter(
                apex.filter(|_| problem.flow == Flow::Down)
                    .map(|apex| [apex.end(0), apex.centre()[1]]),
            )
        };
    }
    Some(Solution { boxes, bends })
}

/// The library leaves room for one label where containers begin together, and not for each.
fn raise_headers(problem: &Problem, depths: &[usize], boxes: &mut [Rect]) {
    let mut innermost_first = Vec::from_iter(0..boxes.len());
    innermost_first.sort_by_key(|&index| std::cmp::Reverse(depths[index]));
    for child in innermost_first {
        let Some(parent) = problem.items[child].parent else { continue };
        let top = boxes[child].corner[1] - PADDING - problem.items[parent].header;
        let lacking = (boxes[parent].corner[1] - top).max(0.0);
        boxes[parent].corner[1] -= lacking;
        boxes[parent].size[1] += lacking;
    }
}

fn node(item: &Item, flow: Flow) -> Node {
    let mut node = Node {
        size: Size::new(item.size[0].max(1.0), item.size[1].max(1.0)),
        shape: if item.round { Shape::Ellipse } else { Shape::default() },
        parent: item.parent.map(|parent| NodeId(parent as u32)),
        ..Node::default()
    };
    match flow {
        Flow::Right => node.margin.cross_pos = item.footer,
        Flow::Down => node.margin.along_pos = item.footer,
    }
    node
}

fn options(problem: &Problem) -> LayoutOptions {
    let mut options = LayoutOptions::layered_default();
    options.direction = match problem.flow {
        Flow::Right => Direction::LeftRight,
        Flow::Down => Direction::TopBottom,
    };
    options.routing.style = RoutingStyle::Diagonal;
    options.effort = if problem.links.len() > 150 { Effort::Fast } else { Effort::Balanced };
    options.limits.max_dummies = Some(MOST_CROSSINGS);
    options.labels.reservation = LabelReservation::Always;
    options.cycles.strategy = CycleStrategy::FollowFlow;
    // The canvas draws a loop on top unless it has a waypoint, and in a column the line is there.
    options.self_loops.side =
        if problem.flow == Flow::Down { LoopSide::CrossPositive } else { LoopSide::CrossNegative };
    options.self_loops.size = 38.0;
    options.spacing.node_gap = GAP;
    let footers = problem.items.iter().filter(|item| item.parent.is_some()).map(|item| item.footer);
    options.spacing.compound_padding = PADDING.max(footers.fold(0.0, f64::max).min(40.0) + 10.0);
    let containers = problem.items.iter().filter_map(|item| item.parent);
    let headers = containers.map(|index| problem.items[index].header);
    options.spacing.compound_header = headers.fold(0.0, f64::max);
    options
}

/// The fewest points of `path` that keep a link clear of other boxes. Most links need none, and
/// an edge with no waypoints follows its nodes when they are moved.
fn needed_bends(
    problem: &Problem,
    boxes: &[Rect],
    ends: [usize; 2],
    path: &[[f64; 2]],
) -> Vec<[f64; 2]> {
    let lineage =
        |end| std::iter::successors(Some(end), |&index: &usize| problem.items[index].parent);
    let own: Vec<usize> = ends.into_iter().flat_map(lineage).collect();
    let clear = |from, to| {
        let blocks = |(index, rect): (usize, &Rect)| {
            crosses(from, to, rect.grown(10.0)) && !own.contains(&index)
        };
        !boxes.iter().enumerate().any(blocks)
    };
    let [mut at, goal] = ends.map(|end| boxes[end].centre());
    let mut rest = path.get(1..path.len().saturating_sub(1)).unwrap_or_default();
    let mut bends = Vec::new();
    while !rest.is_empty() && !clear(at, goal) {
        let farthest = rest.iter().rposition(|&point| clear(at, point)).unwrap_or(0);
        at = rest[farthest];
        bends.push(at);
        rest = &rest[farthest + 1..];
    }
    bends
}

fn crosses(from: [f64; 2], to: [f64; 2], rect: Rect) -> bool {
    let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
    for axis in 0..2 {
        // A segment that is level gives infinities, which compare as they should.
        let [a, b] = [rect.corner[axis], rect.end(axis)]
            .map(|side| (side - from[axis]) / (to[axis] - from[axis]));
        (enters, leaves) = (enters.max(a.min(b)), leaves.min(a.max(b)));
    }
    enters < leaves
}
