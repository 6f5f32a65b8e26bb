//! Tries repairs within a budget, and keeps those that remove one problem and add no other.

use rustc_hash::FxHashSet;

use super::targets::{TARGETS, targets};
use super::warned::{Finding, findings, findings_after};
use crate::assist::addition::{Addition, Join};
use crate::assist::candidates::Site;
use crate::assist::evidence::{Clue, Doubt, Evidence, invents_loop, is_beyond_doubt, supply_label};
use crate::assist::holes::LONG_LOOKS;
use crate::assist::mender::is_tangle;
use crate::assist::naming::{a, listed};
use crate::assist::repair::Repair;
use crate::assist::report::Fix;
use crate::assist::warnings::Warnings;
use crate::assist::workspace::{Rating, Workspace};
use crate::assist::{hub, locate};
use crate::diagram::{Edit, Slot};
use crate::parser::{Fault, Key, Outcome};

/// The most fixes offered for one problem.
pub(super) const OFFERED: usize = 5;
/// The budget: parser steps, plus one for each symbol in each look at the whole diagram.
const BUDGET: u64 = 1_500_000;
/// However large the diagram, this many repairs get such a look.
const LEAST_LOOKS: u64 = 12;
/// How many repairs of one sort are kept, so that the list offers real alternatives.
const KEPT: usize = 2;
/// The most errors that one addition is repeated for.
const REPEATED: usize = 8;

/// What a fix must remove.
pub(super) enum Goal {
    Error(Key),
    /// With `draws_on`, what is there is taken to be meant, and to lack only its next symbol.
    Warning {
        finding: Finding,
        draws_on: bool,
    },
}

struct Verified {
    fix: Fix,
    repair: Option<Repair>,
    /// How many symbols it deletes.
    deleted: usize,
    /// How many errors it leaves, of those that it might have mended.
    left: usize,
    invents_loop: bool,
    doubt: Doubt,
}

impl Verified {
    /// Whether it leaves no error, and neither adds a loop to what is drawn nor takes much away.
    fn mends(&self) -> bool {
        self.left == 0 && self.deleted <= 1 && !self.invents_loop
    }
}

/// A repair that passed the screening.
struct Hopeful<'a> {
    rating: Rating,
    repair: &'a Repair,
    edits: Vec<Edit>,
}

pub(super) struct Finder<'a> {
    pub(super) allowance: u64,
    evidence: Evidence,
    known: FxHashSet<Key>,
    warnings: &'a Warnings,
    warned: FxHashSet<Finding>,
    /// The symbols that an error or a warning names.
    blamed: FxHashSet<Slot>,
    goal: Goal,
    /// The shortfall before any repair.
    before: usize,
    /// The value of the parser's step counter at which to stop, lowered by each look.
    deadline: u64,
    /// How many more trials may take as long as a whole parse.
    long_looks: usize,
    found: Vec<Verified>,
}

impl<'a> Finder<'a> {
    pub(super) fn new(
        workspace: &mut Workspace,
        outcome: &Outcome,
        warnings: &'a Warnings,
        goal: Goal,
    ) -> Self {
        let untold = locate::untold(workspace);
        let warned = findings(warnings, workspace);
        let faulty = outcome.faults.iter().flat_map(|fault| fault.symbols.iter().copied());
        let blamed = faulty.chain(warned.iter().filter_map(|it| it.symbol)).collect();
        Self {
            allowance: BUDGET.max(LEAST_LOOKS * workspace.diagram.len() as u64),
            evidence: Evidence::new(workspace),
            known: (outcome.faults.iter().chain(&untold))
                .map(|fault| (fault.cause, fault.subject()))
                .collect(),
            warnings,
            warned,
            blamed,
            goal,
            before: workspace.rating().0,
            deadline: 0,
            long_looks: LONG_LOOKS,
            found: Vec::new(),
        }
    }

    pub(super) fn has_found(&self) -> bool {
        !self.found.is_empty()
    }

    /// How many of the fixes so far leave no error, and do no harm.
    pub(super) fn mending(&self) -> usize {
        self.found.iter().filter(|fix| fix.mends()).count()
    }

    /// The best fixes, in order.
    pub(super) fn offer(self, is_of_edge: bool) -> Vec<Fix> {
        let mut found = self.found;
        order(&mut found);
        // Deleting more is no alternative to deleting less.
        let least = found.iter().find(|fix| fix.deleted > 0).map_or(0, |fix| fix.deleted);
        found.retain(|fix| !is_of_edge || fix.deleted <= least);
        // A deletion is always worth showing, as the last choice.
        let deletion = found.iter().position(|fix| fix.deleted > 0).filter(|&at| at >= OFFERED);
        deletion.into_iter().for_each(|place| found.swap(OFFERED - 1, place));
        found.into_iter().take(OFFERED).map(|verified| verified.fix).collect()
    }

    /// Keeps the best few of one sort of repair.
    pub(super) fn try_all(
        &mut self,
        workspace: &mut Workspace,
        repairs: &[Repair],
        allowance: u64,
    ) {
        self.deadline = workspace.parser.steps() + allowance;
        let mut hopeful = self.screen(workspace, repairs.iter());
        hopeful.retain(|it| it.rating.0 <= self.before);
        // With each, whether it invents a loop and how many errors it leaves.
        let mut passed: Vec<(&Hopeful, (bool, usize), Doubt)> = Vec::new();
        let is_enough = |passed: &[(&Hopeful, (bool, usize), Doubt)]| {
            passed.iter().filter(|it| it.1 == (false, 0)).count() >= KEPT
        };
        for equals in hopeful.chunk_by(|a, b| a.rating == b.rating) {
            if is_enough(&passed) || self.is_spent(workspace) {
                break;
            }
            let mut weighed: Vec<(&Hopeful, Doubt)> =
                equals.iter().map(|it| (it, self.evidence.doubt(workspace, &it.edits))).collect();
            weighed.sort_by(|a, b| a.1.0.total_cmp(&b.1.0));
            for (it, doubt) in weighed {
                if is_enough(&passed) || self.is_spent(workspace) {
                    break;
                }
                if let Some(left) = self.check(workspace, &it.edits) {
                    passed.push((it, (self.invents_loop(workspace, &it.edits), left), doubt));
                }
            }
        }
        passed.sort_by(|a, b| a.1.cmp(&b.1).then(a.2.0.total_cmp(&b.2.0)));
        // The likeliest loop stays on offer, though never first.
        let likeliest_loop = passed.iter().position(|it| it.1.0).filter(|&at| at >= KEPT);
        let likeliest_loop = likeliest_loop.map(|at| passed[at]);
        for (it, (_, left), doubt) in passed.into_iter().take(KEPT).chain(likeliest_loop) {
            let (mut title, mut edits) = (workspace.titles().of(it.repair), it.edits.clone());
            if let Some(label) = supply_label(workspace, &mut edits) {
                title += &format!(", for {label:?}");
            }
            let certain = matches!(*it.repair, Repair::Attach { edge, end, node, port: None }
                if is_beyond_doubt(workspace, edge, end, node));
            let fix = Fix { title, edits, certain };
            self.keep(workspace, fix, Some(it.repair.clone()), left, doubt);
        }
    }

    /// Where several nodes have the same lack, that is a habit, and each gets the same addition.
    pub(super) fn try_for_each(
        &mut self,
        workspace: &mut Workspace,
        outcome: &Outcome,
        fault: &Fault,
        allowance: u64,
    ) -> Option<()> {
        self.deadline = workspace.parser.steps() + allowance;
        let (kind, edge, end, ports) = self.found.iter().find_map(|fix| match fix.repair {
            Some(Repair::Add(Addition {
                kind,
                join: Join::Edge { kind: edge, end, ports, .. },
            })) => Some((kind, edge, end, ports)),
            _ => None,
        })?;
        let alike = outcome.faults.iter().filter(|other| other.cause == fault.cause);
        let is_bare = |&node: &Slot| workspace.links(node, 1 - end).next().is_none();
        let anchors: Vec<Slot> =
            alike.filter_map(Fault::subject).filter(is_bare).take(REPEATED).collect();
        // Ports are numbered within a kind.
        if anchors.len() < 2 || ports[0].is_some() {
            return None;
        }
        let mut edits = Vec::new();
        for &anchor in &anchors {
            let addition = Addition { kind, join: Join::Edge { anchor, kind: edge, end, ports } };
            let more = workspace.trial(&edits, |workspace| addition.edits(workspace))??;
            edits.extend(more);
        }
        let left = self.check(workspace, &edits)?;
        let names: Vec<String> = anchors.iter().map(|&it| workspace.titles().short(it)).collect();
        let title = format!(
            "Add {} {} each of {}",
            a(&workspace.language.kinds()[kind].title),
            ["before", "after"][end],
            listed(&names, "and")
        );
        // It supposes one slip, however often that was made.
        let doubt = self.evidence.doubt(workspace, &edits) * (1.0 / anchors.len() as f64);
        self.keep(workspace, Fix { title, edits, certain: false }, None, left, doubt);
        Some(())
    }

    pub(super) fn try_hub(
        &mut self,
        workspace: &mut Workspace,
        outcome: &Outcome,
        targets: &[Slot],
        allowance: u64,
    ) {
        self.deadline = workspace.parser.steps() + allowance;
        let mut stop = |workspace: &Workspace| !self.pay_for_look(workspace);
        if let Some((title, edits)) = hub::missing_node(workspace, outcome, targets, &mut stop) {
            let mut doubt = self.evidence.doubt(workspace, &edits);
            doubt.add(Clue::Hub, 1);
            self.keep(workspace, Fix { title, edits, certain: false }, None, 0, doubt);
        }
    }

    /// Where no one edit will do, follows a promising one with a fix for what it leaves.
    pub(super) fn try_pairs<'r>(
        &mut self,
        workspace: &mut Workspace,
        repairs: impl Iterator<Item = &'r Repair>,
        allowance: u64,
    ) {
        self.deadline = workspace.parser.steps() + allowance;
        for Hopeful { repair, mut edits, .. } in self.screen(workspace, repairs).into_iter().take(8)
        {
            let second = workspace.trial(&edits, |workspace| self.follow_up(workspace, repair));
            if let Some((rest, more, left)) = second.flatten() {
                let mut rest = rest.chars();
                let rest: String =
                    rest.next().into_iter().flat_map(char::to_lowercase).chain(rest).collect();
                let title = format!("{}, and {rest}", workspace.titles().of(repair));
                edits.extend(more);
                let doubt = self.evidence.doubt(workspace, &edits);
                self.keep(workspace, Fix { title, edits, certain: false }, None, left, doubt);
            }
        }
    }

    /// A title, its edits, and how many errors they leave.
    fn follow_up(
        &mut self,
        workspace: &mut Workspace,
        first: &Repair,
    ) -> Option<(String, Vec<Edit>, usize)> {
        let outcome = self.look(workspace)?;
        let fault = outcome.faults.iter().find(|fault| !self.is_old(fault))?;
        let targets = targets(workspace, &outcome, fault);
        let site =
            Site::new(workspace, &outcome, fault, &targets[..targets.len().min(TARGETS / 3)]);
        let repairs = [site.common().concat(), site.rare().concat(), site.deletions()].concat();
        self.screen(workspace, repairs.iter()).into_iter().take(6).find_map(|it| {
            let left = self.check(workspace, &it.edits)?;
            Some((workspace.titles().after(first).of(it.repair), it.edits, left))
        })
    }

    /// Adds what a fix leaves to the doubt about it.
    fn keep(
        &mut self,
        workspace: &mut Workspace,
        fix: Fix,
        repair: Option<Repair>,
        left: usize,
        mut doubt: Doubt,
    ) {
        let after = findings_after(self.warnings, workspace, &fix.edits);
        let count = |all: &FxHashSet<Finding>| all.iter().filter(|it| !it.is_info).count() as f64;
        let gained = count(&after) - count(&self.warned);
        doubt.add(Clue::Warning, gained.clamp(-3.0, 3.0));
        doubt.add(Clue::Error, left as f64);
        repair.iter().for_each(|repair| doubt += workspace.doubt_of_place(repair));
        if let Goal::Warning { draws_on, .. } = self.goal {
            let adds = matches!(repair, Some(Repair::Add(_)));
            doubt.add(Clue::Guess, adds != draws_on && (adds || gained >= -1.0));
        }
        let deleted = fix.edits.iter().filter(|edit| matches!(edit, Edit::Remove(_))).count();
        if self.found.iter().all(|other| other.fix.title != fix.title) {
            let invents_loop = self.invents_loop(workspace, &fix.edits);
            self.found.push(Verified { fix, repair, deleted, left, invents_loop, doubt });
        }
    }

    /// Sorts repairs by how near they come, which takes no look at the whole diagram.
    fn screen<'r>(
        &self,
        workspace: &mut Workspace,
        repairs: impl Iterator<Item = &'r Repair>,
    ) -> Vec<Hopeful<'r>> {
        let halfway = workspace.parser.steps().midpoint(self.deadline);
        let mut hopeful = Vec::new();
        for repair in repairs {
            if workspace.parser.steps() > halfway {
                break;
            }
            let Some(edits) = repair.edits(workspace) else { continue };
            if let Some(rating) = workspace.trial(&edits, Workspace::rating) {
                hopeful.push(Hopeful { rating, repair, edits });
            }
        }
        hopeful.sort_by_key(|it| it.rating);
        hopeful
    }

    fn invents_loop(&self, workspace: &Workspace, edits: &[Edit]) -> bool {
        invents_loop(workspace, edits, |node| self.blamed.contains(&node))
    }

    fn is_spent(&self, workspace: &Workspace) -> bool {
        workspace.parser.steps() > self.deadline
    }

    fn look(&mut self, workspace: &mut Workspace) -> Option<Outcome> {
        self.pay_for_look(workspace).then(|| workspace.conclude_within(&mut self.long_looks))
    }

    fn pay_for_look(&mut self, workspace: &Workspace) -> bool {
        let can_pay = !self.is_spent(workspace);
        self.deadline = self.deadline.saturating_sub(workspace.diagram.len() as u64);
        can_pay
    }

    fn is_goal(&self, key: Key) -> bool {
        matches!(self.goal, Goal::Error(goal) if goal == key)
    }

    /// Whether it is one of the other errors that were shown before.
    fn is_old(&self, fault: &Fault) -> bool {
        self.known.contains(&(fault.cause, fault.subject()))
            && !fault.keys().any(|key| self.is_goal(key))
    }

    /// How many errors these edits leave, if the goal is gone and nothing is new.
    fn check(&mut self, workspace: &mut Workspace, edits: &[Edit]) -> Option<usize> {
        let Goal::Warning { finding, .. } = self.goal else {
            return workspace.trial(edits, |workspace| self.judge(workspace))?;
        };
        let mut edits = edits.to_vec();
        supply_label(workspace, &mut edits);
        self.pay_for_look(workspace);
        let after = findings_after(self.warnings, workspace, &edits);
        let is_known = |it: &Finding| it.is_info || self.warned.contains(it);
        if after.contains(&finding) || !after.iter().all(is_known) {
            return None;
        }
        workspace.trial(&edits, |workspace| self.judge(workspace))?.map(|_| 0)
    }

    fn judge(&mut self, workspace: &mut Workspace) -> Option<usize> {
        let mut outcome = self.look(workspace)?;
        let mut plain = outcome.faults.iter().filter(|fault| !is_tangle(fault));
        if !plain.all(|fault| self.is_old(fault)) {
            return None;
        }
        if outcome.implied.iter().any(|&key| self.is_goal(key)) {
            return None;
        }
        locate::refine(workspace, &mut outcome);
        outcome.faults.iter().all(|fault| self.is_old(fault)).then_some(outcome.faults.len())
    }
}

/// What deletes more than one symbol comes last, before it what invents a loop, and before that
/// what leaves errors. Deleting one comes after any other way that does as well.
fn order(found: &mut [Verified]) {
    let class = |fix: &Verified| (fix.deleted > 1, fix.invents_loop, fix.left > 0, fix.deleted);
    found.sort_by(|a, b| class(a).cmp(&class(b)).then(a.doubt.0.total_cmp(&b.doubt.0)));
}
