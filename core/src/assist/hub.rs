//! The fix for a node that is missing altogether: one new node, joined to every place that
//! lacks a link.

use super::addition::{Addition, Join, port_choices};
use super::candidates::extend_unique;
use super::naming::{a, listed};
use super::repair::Repair;
use super::workspace::Workspace;
use crate::diagram::{Edit, Slot, Symbol};
use crate::grammar::KindId;
use crate::parser::{Fault, Outcome};

/// More lacks than this are not the work of one missing node.
const MOST_FAULTS: usize = 10;
/// How many sound nodes are tried for the links that only the new node lacks.
const OTHERS: usize = 12;

/// A title and edits that make the diagram a sentence. `stop` is asked before each look at it.
pub(super) fn missing_node(
    workspace: &mut Workspace,
    outcome: &Outcome,
    targets: &[Slot],
    stop: &mut dyn FnMut(&Workspace) -> bool,
) -> Option<(String, Vec<Edit>)> {
    let faults = &outcome.faults;
    if !(2..=MOST_FAULTS).contains(&faults.len()) || !faults.iter().all(|fault| fault.unfinished) {
        return None;
    }
    let mut anchors: Vec<Slot> =
        faults.iter().filter_map(Fault::subject).filter(|&s| workspace.node(s).is_some()).collect();
    let parent = workspace.node(*anchors.first()?)?.parent.clone();
    anchors.extend(
        targets.iter().filter(|target| !anchors.contains(target)).take(OTHERS).collect::<Vec<_>>(),
    );

    let kinds: Vec<KindId> = workspace.kinds(false).collect();
    kinds.into_iter().find_map(|kind| {
        let mut edits = Addition { kind, join: Join::Free }.edits(workspace)?;
        let Some(Edit::Put(Symbol::Node(node))) = edits.first_mut() else { return None };
        node.parent.clone_from(&parent);
        let id = node.id.clone();
        let mut steps = workspace.trial(&edits, |workspace| {
            let hub = workspace.diagram.slot(&id)?;
            Wiring { hub, kind, anchors: &anchors, stop }.finish(workspace, MOST_FAULTS + 3)
        })??;
        steps.reverse();
        let mut joined = Vec::new();
        let names = steps.iter().filter_map(|step| step.0).map(|s| workspace.titles().short(s));
        extend_unique(&mut joined, names);
        let title = format!(
            "Add {} joined to {}",
            a(&workspace.language.kinds()[kind].title),
            listed(&joined, "and")
        );
        edits.extend(steps.into_iter().flat_map(|step| step.1));
        Some((title, edits))
    })
}

struct Wiring<'a> {
    hub: Slot,
    kind: KindId,
    anchors: &'a [Slot],
    stop: &'a mut dyn FnMut(&Workspace) -> bool,
}

type Step = (Option<Slot>, Vec<Edit>);

impl Wiring<'_> {
    /// Greedily adds the link that helps most. Returns the steps to a sentence, last first.
    fn finish(&mut self, workspace: &mut Workspace, depth: usize) -> Option<Vec<Step>> {
        let mut nearest = self.rate(workspace)?;
        if nearest.0 == 0 {
            return Some(Vec::new());
        }
        let mut best = None;
        for (anchor, repair) in self.repairs(workspace).into_iter().filter(|_| depth > 0) {
            let Some(edits) = repair.edits(workspace) else { continue };
            let rating = workspace.trial(&edits, |workspace| self.rate(workspace)).flatten();
            if let Some(rating) = rating.filter(|rating| *rating < nearest) {
                (nearest, best) = (rating, Some((anchor, edits)));
            }
        }
        let step = best?;
        let mut steps =
            workspace.trial(&step.1, |workspace| self.finish(workspace, depth - 1))??;
        steps.push(step);
        Some(steps)
    }

    /// What is still lacking, then how many subtrees are left. `None` if anything is wrong.
    fn rate(&mut self, workspace: &mut Workspace) -> Option<(usize, usize)> {
        let distance = workspace.parser.distance();
        if distance.wrong > 0 || (self.stop)(workspace) {
            return None;
        }
        let outcome = workspace.conclude();
        let (shortfall, pieces) = workspace.rating();
        Some((2 * shortfall + outcome.faults.len() + outcome.implied.len(), pieces))
    }

    fn repairs(&self, workspace: &Workspace) -> Vec<(Option<Slot>, Repair)> {
        let kinds = workspace.language.kinds();
        let mut repairs = vec![(None, Repair::Label(self.hub))];
        for (&anchor, end) in self.anchors.iter().flat_map(|anchor| [(anchor, 1), (anchor, 0)]) {
            let Some(other) = workspace.kind(anchor) else { continue };
            for near in port_choices(other, 1 - end) {
                for far in port_choices(&kinds[self.kind], end) {
                    let mut ends = [(anchor, near), (self.hub, far)];
                    ends.rotate_left(1 - end);
                    repairs.extend(
                        workspace
                            .kinds(true)
                            .map(|kind| (Some(anchor), Repair::Connect { kind, ends })),
                    );
                }
            }
        }
        repairs
    }
}
