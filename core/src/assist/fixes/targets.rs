//! The nodes that repairs of a fault may lead to.

use rustc_hash::FxHashSet;

use crate::assist::candidates::extend_unique;
use crate::assist::evidence::gap_to;
use crate::assist::workspace::Workspace;
use crate::diagram::{End, Slot};
use crate::parser::{Fault, Outcome};

/// The most nodes that an edge is tried on.
pub(super) const TARGETS: usize = 48;

/// The nodes that an edge might be meant for: those at other faults, those where the parse is
/// stuck, and the nearest of each kind.
pub(super) fn targets(workspace: &mut Workspace, outcome: &Outcome, fault: &Fault) -> Vec<Slot> {
    let stuck: FxHashSet<Slot> = if workspace.is_structured() {
        workspace.parser.loose_ends(true).into_iter().collect()
    } else {
        FxHashSet::default()
    };
    let input = workspace.parser.input();
    let origin = fault.subject().and_then(|subject| place_of(workspace, subject));
    let distance = |slot: Slot| match (origin, workspace.rect(slot)) {
        (Some(origin), Some(rect)) => gap_to(origin, rect),
        _ => f64::MAX,
    };
    // Without positions, symbols drawn one after the other are likely to belong together.
    let anchor = fault.subject().and_then(|s| {
        workspace
            .diagram
            .targets(s)
            .into_iter()
            .flatten()
            .next()
            .filter(|_| input.is_edge(s))
            .or(Some(s))
    });
    let nodes: Vec<Slot> = input.symbols().take_while(|&slot| !input.is_edge(slot)).collect();
    let turn = anchor.map_or(0, |anchor| nodes.partition_point(|&slot| slot < anchor));
    let mut nearest: Vec<(f64, usize, Slot)> = nodes
        .iter()
        .enumerate()
        .map(|(index, &slot)| (distance(slot), index.abs_diff(turn), slot))
        .collect();
    nearest.sort_by(|a, b| a.0.total_cmp(&b.0).then((a.1, a.2).cmp(&(b.1, b.2))));
    let nearest = || nearest.iter().map(|entry| entry.2);

    let others = outcome.faults.iter().filter(|other| !std::ptr::eq(*other, fault));
    let faulty: FxHashSet<Slot> =
        others.flat_map(|other| other.symbols.iter().take(2)).copied().collect();
    let mut targets: Vec<Slot> = nearest().take(4).collect();
    extend_unique(&mut targets, nearest().filter(|slot| faulty.contains(slot)).take(TARGETS / 4));
    extend_unique(&mut targets, nearest().filter(|slot| stuck.contains(slot)).take(TARGETS / 2));
    for kind in workspace.kinds(false) {
        let suits = |&slot: &Slot| input.kind(slot) == Some(kind) && outcome.is_parsed(input, slot);
        extend_unique(
            &mut targets,
            nearest().filter(suits).take(2).chain(nodes.iter().copied().find(suits)),
        );
    }
    extend_unique(&mut targets, nearest().take(TARGETS));
    targets.truncate(TARGETS + TARGETS / 2);
    targets
}

/// Where a fault is: at a loose end, or in the middle of a node.
fn place_of(workspace: &Workspace, slot: Slot) -> Option<[f64; 2]> {
    let loose =
        workspace.edge(slot).into_iter().flat_map(|edge| [&edge.to, &edge.from]).find_map(|end| {
            match end {
                End::Loose(point) => Some([point.x, point.y]),
                End::Attached { .. } => None,
            }
        });
    loose.or_else(|| {
        let rect =
            workspace.rect(slot).or_else(|| workspace.rect(workspace.diagram.targets(slot)[0]?))?;
        Some(rect.centre())
    })
}
