//! Finding fixes: try small edits near a fault, reparse, and keep those that help.

use rustc_hash::FxHashSet;

use super::candidates::{Site, extend_unique};
use super::repair::Repair;
use super::report::Fix;
use super::workspace::Workspace;
use super::{hub, locate};
use crate::diagram::{Edit, End, Slot};
use crate::order::Sort;
use crate::parser::{Cause, Fault, Key, Outcome};

/// The most fixes offered for one error.
const OFFERED: usize = 5;
/// The most nodes that an edge is tried on.
const TARGETS: usize = 48;
/// The budget: parser steps, plus one for each symbol in each look at the whole diagram.
const BUDGET: u64 = 1_500_000;
/// However large the diagram, this many repairs get such a look.
const LEAST_LOOKS: u64 = 12;

struct Verified {
    title: String,
    edits: Vec<Edit>,
    deletes: bool,
    /// How many errors it leaves.
    left: usize,
}

struct Finder {
    known: FxHashSet<Key>,
    goal: Key,
    /// The shortfall before any repair.
    before: usize,
    /// The value of the parser's step counter at which to stop, lowered by each look.
    deadline: u64,
    found: Vec<Verified>,
}

pub(super) fn fixes(workspace: &mut Workspace, outcome: &Outcome, index: usize) -> Vec<Fix> {
    let Some(fault) = outcome.faults.get(index).filter(|f| !matches!(f.cause, Cause::Costly(_)))
    else {
        return Vec::new();
    };
    let targets = targets(workspace, outcome, fault);
    let allowance = BUDGET.max(LEAST_LOOKS * workspace.diagram.len() as u64);
    let untold = locate::untold(workspace);
    let mut finder = Finder {
        known: (outcome.faults.iter().chain(&untold))
            .map(|fault| (fault.cause, fault.subject()))
            .collect(),
        goal: (fault.cause, fault.subject()),
        before: workspace.rating().0,
        deadline: 0,
        found: Vec::new(),
    };
    let site = Site::new(workspace, outcome, fault, &targets);
    let mut tiers = site.tiers().to_vec();
    tiers.retain(|tier| !tier.is_empty());
    let deletions = site.deletions();

    for (done, tier) in tiers.iter().enumerate() {
        let is_mended = finder.found.iter().filter(|fix| fix.left == 0).count() >= OFFERED - 1;
        if !is_mended {
            finder.try_all(workspace, tier, allowance / (tiers.len() - done).min(3) as u64 / 2);
        }
    }
    finder.try_all(workspace, &deletions, allowance / 4);
    if finder.found.iter().all(|fix| fix.left > 0) {
        finder.deadline = workspace.parser.steps() + allowance / 2;
        let hub = hub::missing_node(workspace, outcome, &targets, &mut |workspace| {
            !finder.pay_for_look(workspace)
        });
        finder.found.extend(hub.map(|(title, edits)| Verified {
            title,
            edits,
            deletes: false,
            left: 0,
        }));
    }
    if finder.found.is_empty() {
        finder.try_pairs(workspace, tiers.concat().iter().chain(&deletions), allowance / 2);
    }

    let mut found = finder.found;
    found.order_by_key(|fix| {
        (fix.left > 0, fix.deletes, if fix.deletes { fix.edits.len() } else { fix.left })
    });
    // Deleting more is no alternative to deleting less.
    let least = found.iter().find(|fix| fix.deletes).map_or(0, |fix| fix.edits.len());
    let is_of_edge = fault.subject().is_some_and(|slot| workspace.edge(slot).is_some());
    found.retain(|fix| !(is_of_edge && fix.deletes && fix.edits.len() > least));
    // A deletion is always worth showing, as the last choice.
    let deletion = found.iter().position(|fix| fix.deletes).filter(|&place| place >= OFFERED);
    deletion.into_iter().for_each(|place| found.swap(OFFERED - 1, place));
    found.into_iter().take(OFFERED).map(|fix| Fix { title: fix.title, edits: fix.edits }).collect()
}

impl Finder {
    /// Keeps the best two of one kind of repair, so that the list offers real alternatives.
    fn try_all(&mut self, workspace: &mut Workspace, repairs: &[Repair], allowance: u64) {
        self.deadline = workspace.parser.steps() + allowance;
        let mut hopeful = self.rank(workspace, repairs.iter());
        hopeful.retain(|entry| entry.0 <= self.before);
        let mut found: Vec<Verified> = Vec::new();
        for (_, _, repair, edits) in hopeful {
            if found.iter().filter(|fix| fix.left == 0).count() >= 2 || self.is_spent(workspace) {
                break;
            }
            if let Some(left) = workspace.trial(&edits, |workspace| self.judge(workspace)).flatten()
            {
                found.push(Verified {
                    title: repair.title(workspace),
                    edits,
                    deletes: repair.deletes(),
                    left,
                });
            }
        }
        found.order_by_key(|fix| if fix.deletes { fix.left.min(1) } else { fix.left });
        found.dedup_by(|a, b| a.title == b.title);
        self.found.extend(found.into_iter().take(2));
    }

    /// Where no one edit will do, follows a promising one with a fix for what it leaves.
    fn try_pairs<'a>(
        &mut self,
        workspace: &mut Workspace,
        repairs: impl Iterator<Item = &'a Repair>,
        allowance: u64,
    ) {
        self.deadline = workspace.parser.steps() + allowance;
        for (_, _, first, mut edits) in self.rank(workspace, repairs).into_iter().take(8) {
            let second = workspace.trial(&edits, |workspace| self.follow_up(workspace)).flatten();
            if let Some(second) = second {
                let mut rest = second.title.chars();
                let rest: String =
                    rest.next().into_iter().flat_map(char::to_lowercase).chain(rest).collect();
                let title = format!("{}, and {rest}", first.title(workspace));
                edits.extend(second.edits);
                self.found.push(Verified {
                    title,
                    edits,
                    deletes: first.deletes() || second.deletes,
                    ..second
                });
            }
        }
    }

    fn follow_up(&mut self, workspace: &mut Workspace) -> Option<Verified> {
        let outcome = self.look(workspace)?;
        let is_ours = |fault: &&Fault| !self.is_old(fault);
        let fault = outcome.faults.iter().find(is_ours)?;
        let targets = targets(workspace, &outcome, fault);
        let site =
            Site::new(workspace, &outcome, fault, &targets[..targets.len().min(TARGETS / 3)]);
        let repairs: Vec<Repair> = [site.tiers().concat(), site.deletions()].concat();
        self.rank(workspace, repairs.iter()).into_iter().take(6).find_map(
            |(_, _, repair, edits)| {
                let left = workspace.trial(&edits, |workspace| self.judge(workspace))??;
                Some(Verified {
                    title: repair.title(workspace),
                    edits,
                    deletes: repair.deletes(),
                    left,
                })
            },
        )
    }

    /// Sorts repairs by how near they come, which takes no look at the whole diagram.
    fn rank<'a>(
        &self,
        workspace: &mut Workspace,
        repairs: impl Iterator<Item = &'a Repair>,
    ) -> Vec<(usize, usize, &'a Repair, Vec<Edit>)> {
        let halfway = workspace.parser.steps().midpoint(self.deadline);
        let mut ranked = Vec::new();
        for repair in repairs {
            if workspace.parser.steps() > halfway {
                break;
            }
            let Some(edits) = repair.edits(workspace) else { continue };
            if let Some((shortfall, pieces)) = workspace.trial(&edits, Workspace::rating) {
                ranked.push((shortfall, pieces, repair, edits));
            }
        }
        ranked.order_by_key(|entry| (entry.0, entry.1));
        ranked
    }

    fn is_spent(&self, workspace: &Workspace) -> bool {
        workspace.parser.steps() > self.deadline
    }

    fn look(&mut self, workspace: &mut Workspace) -> Option<Outcome> {
        self.pay_for_look(workspace).then(|| workspace.conclude())
    }

    fn pay_for_look(&mut self, workspace: &Workspace) -> bool {
        let can_pay = !self.is_spent(workspace);
        self.deadline = self.deadline.saturating_sub(workspace.diagram.len() as u64);
        can_pay
    }

    /// Whether it is one of the other errors that were shown before.
    fn is_old(&self, fault: &Fault) -> bool {
        self.known.contains(&(fault.cause, fault.subject()))
            && fault.keys().all(|key| key != self.goal)
    }

    /// How many errors are left, if the goal is gone and no error is new.
    fn judge(&mut self, workspace: &mut Workspace) -> Option<usize> {
        let mut outcome = self.look(workspace)?;
        let mut plain =
            outcome.faults.iter().filter(|fault| !matches!(fault.cause, Cause::Tangled(_)));
        if !plain.all(|fault| self.is_old(fault)) {
            return None;
        }
        if outcome.implied.contains(&self.goal) {
            return None;
        }
        locate::refine(workspace, &mut outcome);
        outcome.faults.iter().all(|fault| self.is_old(fault)).then_some(outcome.faults.len())
    }
}

/// The nodes that an edge might be meant for: those at other faults, those where the parse is
/// stuck, and the nearest of each kind.
fn targets(workspace: &mut Workspace, outcome: &Outcome, fault: &Fault) -> Vec<Slot> {
    let stuck: FxHashSet<Slot> = if workspace.is_structured() {
        workspace.parser.loose_ends(true).into_iter().collect()
    } else {
        FxHashSet::default()
    };
    let input = workspace.parser.input();
    let origin = fault.subject().and_then(|subject| place_of(workspace, subject));
    let distance = |slot: Slot| match (origin, workspace.rect(slot)) {
        (Some(origin), Some(rect)) => {
            let gap = |axis: usize| {
                (rect.low[axis] - origin[axis]).max(origin[axis] - rect.high[axis]).max(0.0)
            };
            gap(0).hypot(gap(1))
        }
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
    nearest.order_by(|a, b| a.0.total_cmp(&b.0).then((a.1, a.2).cmp(&(b.1, b.2))));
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
        Some([0, 1].map(|axis| rect.low[axis].midpoint(rect.high[axis])))
    })
}
