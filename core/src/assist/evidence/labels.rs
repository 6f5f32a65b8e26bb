//! What labels say, and the label that a new edge is missing.

use crate::assist::naming::capitalised;
use crate::assist::workspace::Workspace;
use crate::diagram::{Edge, Edit, Slot, Symbol};
use crate::grammar::KindId;
use crate::grammar::warning::{Check, Need};

/// Shorter words say little.
const LETTERS: usize = 3;
/// How much of a label is read.
const WORDS: usize = 12;
/// How many nodes are asked what goes with a label.
const PEERS: usize = 500;

fn words(label: &str) -> impl Iterator<Item = &str> {
    label.split(|c: char| !c.is_alphanumeric()).take(WORDS).filter(|word| word.len() >= LETTERS)
}

pub(super) fn first_word(label: &str) -> Option<&str> {
    words(label).next()
}

pub(super) fn share_a_word(a: &str, b: &str) -> bool {
    words(a).any(|word| words(b).any(|other| other.eq_ignore_ascii_case(word)))
}

/// Labels the one new edge of these edits, if its tail has a yes and lacks a no or the like.
pub(in crate::assist) fn supply_label(workspace: &Workspace, edits: &mut [Edit]) -> Option<String> {
    let Some(Edit::Put(Symbol::Edge(edge))) = edits.last_mut() else { return None };
    let is_new = workspace.diagram.edge(&edge.id).is_none();
    let tail = workspace.diagram.slot(edge.from.node().filter(|_| is_new)?)?;
    let kind = workspace.parser.input().kind(tail)?;
    let taken = answers(workspace, tail);
    edge.label =
        customary(workspace, kind, &taken).or_else(|| asked_for(workspace, kind, edge, &taken))?;
    Some(edge.label.clone())
}

fn answers(workspace: &Workspace, node: Slot) -> Vec<&str> {
    workspace.links(node, 0).map(|link| workspace.label(link.0)).collect()
}

/// A text for the first `matching` rule of the tail's warnings that no edge meets, if one is met.
fn asked_for(workspace: &Workspace, tail: KindId, edge: &Edge, taken: &[&str]) -> Option<String> {
    let (grammar, kind) = (workspace.language.grammar(), super::kind_id(workspace, &edge.kind)?);
    let warnings = grammar.warnings.iter().filter(|warning| warning.subjects.contains(&tail));
    let needs = warnings.flat_map(|warning| match &warning.check {
        Check::Needs(choices) => choices.concat(),
        _ => Vec::new(),
    });
    let applies = |need: &Need| !need.incoming && need.count.min > 0 && need.edges.contains(&kind);
    let rules: Vec<_> = needs.filter(applies).filter_map(|need| need.matching).collect();
    let fits = |rule, label: &str| grammar.text.matches(rule, label) == Some(true);
    let given = taken.iter().find(|label| rules.iter().any(|&rule| fits(rule, label)))?;
    let rule = *rules.iter().find(|&&rule| !taken.iter().any(|label| fits(rule, label)))?;
    let text = grammar.text.example(rule)?;
    let styled = if !given.starts_with(char::is_uppercase) {
        text.clone()
    } else if given.len() > 1 && !given.contains(char::is_lowercase) {
        text.to_uppercase()
    } else {
        capitalised(&text)
    };
    [styled, text].into_iter().find(|label| fits(rule, label))
}

/// What goes with a node's one label wherever else a node of its kind has that and one more.
fn customary(workspace: &Workspace, kind: KindId, taken: &[&str]) -> Option<String> {
    let &[own] = taken else { return None };
    let input = workspace.parser.input();
    let peers = input.symbols().take(PEERS).filter(|&node| input.kind(node) == Some(kind));
    let mut partners = peers.filter_map(|node| match answers(workspace, node)[..] {
        [a, b] | [b, a] if a.eq_ignore_ascii_case(own) && !b.eq_ignore_ascii_case(own) => Some(b),
        _ => None,
    });
    let first = partners.next().filter(|first| !first.is_empty() && !own.is_empty())?;
    partners.all(|other| other.eq_ignore_ascii_case(first)).then(|| first.to_owned())
}
