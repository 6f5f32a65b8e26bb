//! Lays out a diagram whose every subtree has one way in and one way out, production by production.
//!
//! A production's symbols stand in rows, the first on top. An edge that skips a row goes round
//! their right side, and one that leads back goes round their left, so no two edges cross.

use diagrammar_core::translate::Sketch;
use diagrammar_core::{Diagram, Edge, Edit, Language, Node, Point};
use diagrammar_scene::kurbo::ParamCurve as _;
use diagrammar_scene::{Scene, WIDEST_NODE_LABEL, from_canvas, label_size, node_size};
use rustc_hash::FxHashMap;

const MARGIN: f64 = 40.0;
const ROW_GAP: f64 = 48.0;
const COLUMN_GAP: f64 = 32.0;
/// From an edge that goes round to what it goes round.
const LANE: f64 = 40.0;
/// From a block to the edge that passes above or below it.
const CLEARANCE: f64 = 24.0;
/// An edge out of a deep nest turns at every level. After so many corners the router takes over.
const MOST_CORNERS: usize = 64;
/// From an edge's tail to its label.
const LABEL_GAP: f64 = 10.0;
/// Placing labels takes every edge's route, which is too slow for more symbols than this.
const MOST_ROUTED: usize = 5_000;

/// A place relative to the top of a block's axis, which is where it is entered.
type Offset = [f64; 2];

/// A subtree that holds nodes.
#[derive(Clone, Default)]
struct Block {
    /// How far it reaches to each side of its axis, and down.
    left: f64,
    right: f64,
    height: f64,
    /// The terminal that it is entered at, and whether that is all that it holds.
    entry: usize,
    is_lone: bool,
    /// The terminal outside it that its edges lead to. They leave it at the foot of its axis.
    exit: Option<usize>,
    offset: Offset,
    /// The corners from its foot on, within its parent, and whether they lead out of that too.
    onward: (Vec<Offset>, bool),
}

/// From one of a production's blocks to another, or out of the production.
struct Link {
    from: usize,
    to: Option<usize>,
    /// One of the production's own edges, or else those that leave the block.
    edge: Option<usize>,
}

struct Layout<'a> {
    sketch: &'a Sketch,
    /// The terminal of each id.
    index: FxHashMap<&'a str, usize>,
    /// One past the last node of each subtree.
    ends: Vec<usize>,
    blocks: Vec<Option<Block>>,
    /// Each edge's corners within its production, and whether it leads out of that.
    routes: FxHashMap<usize, (Vec<Offset>, bool)>,
    nodes: FxHashMap<usize, Node>,
}

/// `None` if the diagram is not of this sort.
pub(super) fn arrange(sketch: &Sketch) -> Option<Vec<Edit>> {
    let tree = &sketch.tree;
    let ids = tree.iter().zip(0..).filter_map(|(twig, at)| Some((twig.id.as_deref()?, at)));
    let mut layout = Layout {
        sketch,
        index: ids.collect(),
        ends: vec![0; tree.len()],
        blocks: vec![None; tree.len()],
        routes: FxHashMap::default(),
        nodes: FxHashMap::default(),
    };
    for (at, twig) in tree.iter().enumerate().rev() {
        layout.ends[at] = twig.children.last().map_or(at + 1, |&last| layout.ends[last]);
        layout.blocks[at] = match twig.id.as_deref().map(|id| sketch.diagram.node(id)) {
            Some(Some(node)) => Some(layout.node(at, node)?),
            Some(None) => None,
            None => Some(layout.production(at)?),
        };
    }
    let is_whole = layout.ends.first() == Some(&tree.len());
    (is_whole && layout.routes.len() == sketch.diagram.edges().count()).then(|| layout.edits())?
}

/// Moves each label from the middle of its edge, which may be far off, to the choice that it answers.
pub(super) fn labels_to_tails(diagram: &Diagram, language: &Language) -> Vec<Edit> {
    if diagram.len() > MOST_ROUTED {
        return Vec::new();
    }
    let scene = Scene::new(diagram, language);
    let moved = |edge: &Edge| {
        let figure = scene.figure(diagram, &edge.id)?;
        let (label, leg) =
            (figure.texts.first()?.frame, figure.strokes.first()?.path.segments().next()?);
        let way = (leg.end() - leg.start()).normalize();
        let reach = (way.x.abs() * label.width() + way.y.abs() * label.height()) / 2.0;
        let offset = (leg.start() + way * (LABEL_GAP + reach) - label.center()).round();
        let mut edge = edge.clone();
        edge.label_offset = Some(from_canvas(offset.to_point()));
        (offset.hypot() > LABEL_GAP).then(|| Edit::put(edge))
    };
    diagram.edges().filter_map(moved).collect()
}

impl Layout<'_> {
    fn node(&mut self, at: usize, node: &Node) -> Option<Block> {
        let language = &self.sketch.language;
        let kind = language.kind(&node.kind).filter(|kind| !kind.role.holds_nodes())?;
        let mut node = node.clone();
        let wanted = (label_size(&node, kind, WIDEST_NODE_LABEL).width / 8.0).ceil() * 8.0;
        node.width = (wanted > kind.width).then_some(wanted);
        let size = node_size(&node, language);
        self.nodes.insert(at, node);
        let (half, height) = (size.width / 2.0, size.height);
        Some(Block {
            left: half,
            right: half,
            height,
            entry: at,
            is_lone: true,
            ..Block::default()
        })
    }

    fn production(&mut self, at: usize) -> Option<Block> {
        let children = &self.sketch.tree[at].children;
        let members: Vec<usize> =
            children.iter().copied().filter(|&it| self.blocks[it].is_some()).collect();
        let mut blocks: Vec<Block> =
            members.iter().filter_map(|&it| self.blocks[it].take()).collect();
        let mut whole = Block { entry: blocks.first()?.entry, ..Block::default() };
        whole.is_lone = children.len() == 1 && blocks[0].is_lone;

        let entered: FxHashMap<usize, usize> = blocks.iter().map(|it| it.entry).zip(0..).collect();
        let mut heads: Vec<(usize, usize, Option<usize>)> =
            blocks.iter().zip(0..).filter_map(|(it, from)| Some((from, it.exit?, None))).collect();
        for &child in children {
            if let Some(edge) =
                self.sketch.tree[child].id.as_ref().and_then(|id| self.sketch.diagram.edge(id))
            {
                let [tail, head] = [edge.from.node()?, edge.to.node()?].map(|id| self.index[id]);
                heads.push((
                    *entered.get(&tail).filter(|&&it| blocks[it].is_lone)?,
                    head,
                    Some(child),
                ));
            }
        }
        let mut links = Vec::new();
        for (from, head, edge) in heads {
            let is_inside = (at..self.ends[at]).contains(&head);
            if !is_inside && *whole.exit.get_or_insert(head) != head {
                return None;
            }
            links.push(Link {
                from,
                to: if is_inside { Some(*entered.get(&head)?) } else { None },
                edge,
            });
        }
        links.sort_by_key(|link| link.from);

        let rows = rows(blocks.len(), &links)?;
        place(&mut whole, &mut blocks, &rows, &links);
        for (link, corners) in links.iter().zip(route(&mut whole, &blocks, &rows, &links)) {
            let route = (corners, link.to.is_none());
            match link.edge {
                Some(edge) => drop(self.routes.insert(edge, route)),
                None => blocks[link.from].onward = route,
            }
        }
        members
            .into_iter()
            .zip(blocks)
            .for_each(|(member, block)| self.blocks[member] = Some(block));
        Some(whole)
    }

    fn edits(mut self) -> Option<Vec<Edit>> {
        let tree = &self.sketch.tree;
        let mut origins = vec![[MARGIN + self.blocks[0].as_ref()?.left, MARGIN]; tree.len()];
        // For each block, the nearest one around it whose way on has corners, with its parent.
        let mut turns: Vec<Option<(usize, usize)>> = vec![None; tree.len()];
        let mut edits = Vec::new();
        for (at, twig) in tree.iter().enumerate() {
            for &child in &twig.children {
                if let Some(block) = &self.blocks[child] {
                    origins[child] = [0, 1].map(|axis| origins[at][axis] + block.offset[axis]);
                    let (corners, leaves) = &block.onward;
                    turns[child] = if corners.is_empty() {
                        turns[at].filter(|_| *leaves)
                    } else {
                        Some((child, at))
                    };
                    if let Some(mut node) = self.nodes.remove(&child) {
                        node.position =
                            Some(Point { x: origins[child][0] - block.left, y: origins[child][1] });
                        edits.push(Edit::put(node));
                    }
                } else {
                    let mut edge = self.sketch.diagram.edge(tree[child].id.as_ref()?)?.clone();
                    let mut next = Some((self.routes.get(&child)?, at));
                    while let Some(((corners, leaves), within)) =
                        next.filter(|_| edge.waypoints.len() < MOST_CORNERS)
                    {
                        let [x, y] = origins[within];
                        edge.waypoints
                            .extend(corners.iter().map(|it| Point { x: x + it[0], y: y + it[1] }));
                        let turn = turns[within].filter(|_| *leaves);
                        next = turn.and_then(|(block, parent)| {
                            Some((&self.blocks[block].as_ref()?.onward, parent))
                        });
                    }
                    edits.push(Edit::put(edge));
                }
            }
        }
        Some(edits)
    }
}

/// The row of each block, if each but the first is entered from the row above it.
fn rows(count: usize, links: &[Link]) -> Option<Vec<usize>> {
    let mut rows = vec![None; count];
    rows[0] = Some(0);
    for link in links {
        match link.to {
            Some(to) if to > link.from => {
                let row = rows[link.from]? + 1;
                (rows[to].replace(row).is_none()).then_some(())?;
            }
            Some(to) if to > 0 => return None,
            _ => {}
        }
    }
    rows.into_iter().collect()
}

/// Sets the blocks in their rows. The first of each is on the axis, and the others to its right.
fn place(whole: &mut Block, blocks: &mut [Block], rows: &[usize], links: &[Link]) {
    let count = rows.iter().max().map_or(0, |last| last + 1);
    let (mut rights, mut heights) = (vec![None; count], vec![0.0_f64; count]);
    for (block, &row) in blocks.iter_mut().zip(rows) {
        // An edge needs room to leave the side of the node above.
        let clear = row.checked_sub(1).and_then(|above| rights[above]).unwrap_or(0.0) + LANE;
        block.offset[0] =
            rights[row].map_or(0.0, |right: f64| (right + COLUMN_GAP + block.left).max(clear));
        rights[row] = Some(block.offset[0] + block.right);
        heights[row] = heights[row].max(block.height);
        whole.left = whole.left.max(block.left - block.offset[0]);
        whole.right = whole.right.max(block.offset[0] + block.right);
    }
    let is_loop = links.iter().any(|link| link.to == Some(0));
    let mut tops = vec![if is_loop { CLEARANCE } else { 0.0 }];
    heights.iter().for_each(|height| tops.push(tops[tops.len() - 1] + height + ROW_GAP));
    blocks.iter_mut().zip(rows).for_each(|(block, &row)| block.offset[1] = tops[row]);
    whole.height = tops[count] - ROW_GAP;
}

/// The corners of each link. The whole grows by the room that they take.
fn route(whole: &mut Block, blocks: &[Block], rows: &[usize], links: &[Link]) -> Vec<Vec<Offset>> {
    let last = rows.iter().max().copied().unwrap_or(0);
    let below = whole.height + CLEARANCE;
    let comes_back_below = links.iter().any(|link| link.to == Some(0) && link.edge.is_none());
    let foot = below + if comes_back_below { CLEARANCE } else { 0.0 };
    let corners = |link: &Link| {
        let from = &blocks[link.from];
        let (x, middle) = (from.offset[0], from.offset[1] + from.height / 2.0);
        let leaves_side = |lane: f64| match link.edge {
            Some(_) => vec![[lane, middle]],
            None => vec![[x, below], [lane, below]],
        };
        match link.to {
            Some(0) => {
                whole.left += LANE;
                whole.height = whole.height.max(if link.edge.is_none() { below } else { 0.0 });
                [leaves_side(-whole.left), vec![[-whole.left, 0.0], [0.0, 0.0]]].concat()
            }
            Some(to) if blocks[to].offset[0] == x => Vec::new(),
            Some(to) if link.edge.is_some() => vec![[blocks[to].offset[0], middle]],
            Some(to) => {
                let [to_x, top] = blocks[to].offset;
                vec![[x, top - CLEARANCE], [to_x, top - CLEARANCE]]
            }
            None if rows[link.from] == last && x == 0.0 => Vec::new(),
            None => {
                whole.height = foot;
                if rows[link.from] == last || link.edge.is_none() {
                    return vec![[x, foot], [0.0, foot]];
                }
                whole.right += LANE;
                vec![[whole.right, middle], [whole.right, foot], [0.0, foot]]
            }
        }
    };
    links.iter().map(corners).collect()
}
