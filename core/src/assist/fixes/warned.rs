//! Fixes for warnings that something is missing: an edge, a way to a node, or a symbol.

use rustc_hash::FxHashSet;

use super::finder::{Finder, Goal};
use super::targets::{TARGETS, targets};
use crate::assist::addition::{Addition, Join};
use crate::assist::candidates::Site;
use crate::assist::repair::Repair;
use crate::assist::report::{Fix, Problem, Severity};
use crate::assist::warnings::Warnings;
use crate::assist::workspace::Workspace;
use crate::diagram::{Edit, Slot};
use crate::grammar::KindId;
use crate::grammar::warning::{Check, Warning};
use crate::parser::{Cause, Fault, Outcome};

/// One of the language's warnings, about one symbol or about the whole diagram.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Finding {
    warning: usize,
    pub(super) symbol: Option<Slot>,
    pub(super) is_info: bool,
}

fn findings_in<'a>(
    workspace: &'a Workspace,
    (warning, problem): (usize, &'a Problem),
) -> impl Iterator<Item = Finding> {
    let symbols = problem.symbols.iter().map(|id| workspace.diagram.slot(id));
    let is_info = problem.severity == Severity::Info;
    let symbols = symbols.chain(problem.symbols.is_empty().then_some(None));
    symbols.map(move |symbol| Finding { warning, symbol, is_info })
}

pub(super) fn findings(warnings: &Warnings, workspace: &Workspace) -> FxHashSet<Finding> {
    warnings.declared().flat_map(|problem| findings_in(workspace, problem)).collect()
}

/// The findings that there would be after these edits.
pub(super) fn findings_after(
    warnings: &Warnings,
    workspace: &mut Workspace,
    edits: &[Edit],
) -> FxHashSet<Finding> {
    if workspace.language.grammar().warnings.is_empty() {
        return FxHashSet::default();
    }
    let look = |workspace: &mut Workspace, touched: &[Slot]| {
        let mut warnings = warnings.clone();
        warnings.update(workspace.language.grammar(), &workspace.diagram, touched);
        findings(&warnings, workspace)
    };
    workspace.tracked_trial(edits, look).unwrap_or_default()
}

pub(in crate::assist) fn for_warning(
    workspace: &mut Workspace,
    outcome: &Outcome,
    warnings: &Warnings,
    problem: &Problem,
) -> Vec<Fix> {
    let declared = warnings.declared().find(|declared| declared.1 == problem);
    let Some(finding) = declared.and_then(|it| findings_in(workspace, it).next()) else {
        return Vec::new();
    };
    let language = workspace.language.clone();
    let warning = &language.grammar().warnings[finding.warning];
    let is_read =
        |&node: &Slot| workspace.node(node).is_some() && workspace.parser.input().counts(node);
    let subject = match (&warning.check, finding.symbol.filter(is_read)) {
        (Check::Exists, _) => None,
        (Check::Needs(_), Some(node)) => Some(node),
        (Check::Reachable { .. }, Some(node)) => {
            Some(first_unreached(workspace, warnings, finding, node))
        }
        _ => return Vec::new(),
    };
    // The repairs are those for a node that lacks a link, or for a diagram that lacks a node.
    let lack = Fault::new(Cause::Bare(0), subject.as_slice(), true);
    let mut targets = targets(workspace, outcome, &lack);
    if subject.is_none() {
        let input = workspace.parser.input();
        targets = input.symbols().filter(|&slot| !input.is_edge(slot)).collect();
        targets.reverse();
        targets.sort_by_key(|&node| workspace.links(node, 0).next().is_some());
        targets.truncate(TARGETS);
    }
    let draws_on = subject.is_none() || wants(warning, 0);
    let mut finder = Finder::new(workspace, outcome, warnings, Goal::Warning { finding, draws_on });
    let tiers = Site::new(workspace, outcome, &lack, &targets).common();
    // Later kinds of edge are often the ones that a warning excuses, and would only silence it.
    let edges: Vec<KindId> = workspace.kinds(true).collect();
    for edge in edges.into_iter().map(Some).chain([None]) {
        if edge.is_some() && finder.has_found() {
            continue;
        }
        for tier in &tiers {
            let suits = |it: &&Repair| drawn_edge(it) == edge && may_answer(it, warning, subject);
            let repairs: Vec<Repair> = tier.iter().filter(suits).cloned().collect();
            finder.try_all(workspace, &repairs, finder.allowance / 8);
        }
    }
    finder.offer(false)
}

/// Where the run of unreached nodes that leads to this one begins.
fn first_unreached(
    workspace: &Workspace,
    warnings: &Warnings,
    finding: Finding,
    node: Slot,
) -> Slot {
    let (all, mut run) = (findings(warnings, workspace), vec![node]);
    while run.len() < TARGETS {
        let last = run[run.len() - 1];
        let mut tails = workspace.links(last, 1).filter_map(|link| link.1);
        match tails.find(|&tail| all.contains(&Finding { symbol: Some(tail), ..finding })) {
            // A ring is entered at the node that was drawn first.
            Some(tail) if run.contains(&tail) => return run.into_iter().min().unwrap_or(node),
            Some(tail) => run.push(tail),
            None => break,
        }
    }
    run[run.len() - 1]
}

/// The kind of the edge that a repair draws.
fn drawn_edge(repair: &Repair) -> Option<KindId> {
    match *repair {
        Repair::Connect { kind, .. }
        | Repair::Add(Addition { join: Join::Edge { kind, .. }, .. }) => Some(kind),
        _ => None,
    }
}

/// Whether a warning asks for this end of an edge. A `needs` says so in its first choice, and
/// the others are exceptions.
fn wants(warning: &Warning, end: usize) -> bool {
    match &warning.check {
        Check::Needs(choices) => {
            choices.iter().take(1).flatten().any(|need| usize::from(need.incoming) == end)
        }
        _ => end == 1,
    }
}

/// Rules out what cannot help, or would only hide the warning.
fn may_answer(repair: &Repair, warning: &Warning, subject: Option<Slot>) -> bool {
    match (repair, subject) {
        (Repair::ChangeKind(_, kind) | Repair::Add(Addition { kind, .. }), None) => {
            warning.subjects.contains(kind)
        }
        (_, None) => false,
        (Repair::ChangeKind(slot, _), Some(node)) => {
            *slot == node && matches!(warning.check, Check::Needs(_))
        }
        (Repair::Connect { ends, .. }, Some(node)) => {
            ends[0].0 != ends[1].0 && (0..2).any(|end| wants(warning, end) && ends[end].0 == node)
        }
        (Repair::Add(Addition { join: Join::Edge { end, .. }, .. }), _) => wants(warning, 1 - end),
        _ => true,
    }
}
