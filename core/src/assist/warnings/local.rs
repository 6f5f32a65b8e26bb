//! The checks that read one symbol and what is attached to it.

use std::collections::BTreeMap;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::facts::View;
use crate::diagram::Slot;
use crate::grammar::warning::{Check, Need, Only, Warning};
use crate::grammar::{KindId, TextRuleId};
use crate::growth::lengthen;

/// The symbol that fails a check, and any others that show why.
type Finding = SmallVec<[Slot; 3]>;

/// The symbols that fail a check. Nodes come before edges, as they do in a file.
#[derive(Clone, Debug, Default)]
pub(super) struct Failing(BTreeMap<(bool, Slot), Finding>);

impl Failing {
    /// Tells whether any of these slots failed, or fails now.
    pub(super) fn refresh(&mut self, view: View, warning: &Warning, slots: &[Slot]) -> bool {
        let mut is_involved = false;
        for &slot in slots {
            if !self.0.is_empty() {
                is_involved |=
                    [false, true].iter().any(|&is_edge| self.0.remove(&(is_edge, slot)).is_some());
            }
            if let Some(fact) = view.fact(slot)
                && let Some(finding) = finding(view, warning, slot, fact.is_edge)
            {
                self.0.insert((fact.is_edge, slot), finding);
                is_involved = true;
            }
        }
        is_involved
    }

    pub(super) fn findings(&self) -> impl Iterator<Item = &Finding> {
        self.0.values()
    }
}

fn finding(view: View, warning: &Warning, slot: Slot, is_edge: bool) -> Option<Finding> {
    let holds = match &warning.check {
        Check::Deterministic { separator } if !is_edge => {
            return clash(view, slot, &warning.subjects, separator);
        }
        _ if !view.is(slot, &warning.subjects) => true,
        Check::Touches(nodes) => {
            view.fact(slot)?.targets.iter().any(|end| end.is_none_or(|node| view.is(node, nodes)))
        }
        Check::Needs(choices) => {
            choices.iter().any(|needs| needs.iter().all(|need| is_met(view, slot, need)))
        }
        Check::Label { from, rule, negated } => {
            let fact = view.fact(slot)?;
            let tails =
                &fact.targets[..1 + usize::from(view.grammar.kinds[fact.kind()].undirected)];
            let leaves = |kinds| tails.iter().flatten().any(|&tail| view.is(tail, kinds));
            let applies = from.as_deref().is_none_or(leaves);
            // A label that is too costly to parse gets the benefit of the doubt.
            !applies || label_fits(view, slot, *rule) != Some(*negated)
        }
        _ => true,
    };
    (!holds && is_checked(view, &warning.only, slot)).then(|| smallvec![slot])
}

fn is_checked(view: View, Only { matching, negated, outside }: &Only, slot: Slot) -> bool {
    let is_inside = |kinds: &Vec<KindId>| view.container(slot).is_some_and(|it| view.is(it, kinds));
    (matching.is_none() || label_fits(view, slot, *matching) == Some(!negated))
        && !outside.as_ref().is_some_and(is_inside)
}

fn label_fits(view: View, slot: Slot, rule: Option<TextRuleId>) -> Option<bool> {
    let label = view.label(slot);
    rule.map_or(Some(!label.trim().is_empty()), |rule| view.grammar.text.matches(rule, label))
}

fn is_met(view: View, node: Slot, need: &Need) -> bool {
    let fits =
        |edge| need.matching.is_none() || label_fits(view, edge, need.matching) != Some(false);
    let fitting = view.edges(node, &need.edges, need.incoming).filter(|(edge, _)| fits(*edge));
    // A hub's edges are counted only as far as it matters.
    let enough = need.count.max.map_or(need.count.min, |max| max.saturating_add(1));
    need.count.contains(fitting.take(enough).count())
}

/// The node, and the first two edges that lead from it to different places on the same item.
fn clash(view: View, node: Slot, kinds: &[KindId], separator: &str) -> Option<Finding> {
    view.edges(node, kinds, false).nth(1)?;
    let mut taken: FxHashMap<&str, (Slot, Slot)> = FxHashMap::default();
    for (edge, head) in view.edges(node, kinds, false) {
        let Some(head) = head else { continue };
        let most = if separator.is_empty() { 1 } else { usize::MAX };
        for item in
            view.label(edge).splitn(most, separator).map(str::trim).filter(|it| !it.is_empty())
        {
            let &mut (first, first_head) = taken.entry(item).or_insert((edge, head));
            if first_head != head {
                return Some(smallvec![node, first, edge]);
            }
        }
    }
    None
}

/// A container, and the hash of a name.
type Key = (Option<Slot>, u64);

/// The symbols of some kinds, by their names.
#[derive(Clone, Debug, Default)]
pub(super) struct Namesakes {
    keys: Vec<Option<Key>>,
    /// Each in slot order.
    groups: FxHashMap<Key, SmallVec<[Slot; 2]>>,
    crowded: FxHashSet<Key>,
}

impl Namesakes {
    /// Tells whether any of these slots shared its name, or shares it now.
    pub(super) fn refresh(&mut self, view: View, warning: &Warning, slots: &[Slot]) -> bool {
        let per_container = warning.check == Check::Unique { per_container: true };
        lengthen(&mut self.keys, view.len(), || None);
        self.groups.reserve(
            view.count(&warning.subjects).saturating_sub(self.groups.len()).min(slots.len()),
        );
        let mut is_involved = false;
        for &slot in slots {
            let name = view
                .is(slot, &warning.subjects)
                .then(|| name(view, slot))
                .filter(|it| !it.is_empty());
            let new = name.map(|name| {
                (
                    per_container.then(|| view.container(slot)).flatten(),
                    FxBuildHasher.hash_one(name),
                )
            });
            let old = std::mem::replace(&mut self.keys[slot as usize], new);
            is_involved |= old.is_some_and(|key| self.crowded.contains(&key));
            if old != new {
                old.inspect(|&key| self.remove(key, slot));
                is_involved |= new.is_some_and(|key| self.insert(key, slot));
            }
        }
        is_involved
    }

    fn remove(&mut self, key: Key, slot: Slot) {
        let group = self.groups.entry(key).or_default();
        group.retain(|other| *other != slot);
        if group.is_empty() {
            self.groups.remove(&key);
        } else if group.len() == 1 {
            self.crowded.remove(&key);
        }
    }

    /// Tells whether the name was taken.
    fn insert(&mut self, key: Key, slot: Slot) -> bool {
        let group = self.groups.entry(key).or_default();
        group.insert(group.partition_point(|&other| other < slot), slot);
        if group.len() == 2 {
            self.crowded.insert(key);
        }
        group.len() > 1
    }

    /// The symbols that share each name. The latest, which is the likely mistake, comes first.
    pub(super) fn findings(&self, view: View) -> Vec<Vec<Slot>> {
        let rank = |slot: &Slot| (view.fact(*slot).is_some_and(|fact| fact.is_edge), *slot);
        let mut findings: Vec<Vec<Slot>> =
            self.crowded.iter().map(|key| self.groups[key].to_vec()).collect();
        for group in &mut findings {
            group.sort_by_key(rank);
            group.rotate_right(1);
        }
        findings.sort_by_key(|group| rank(&group[0]));
        findings
    }
}

/// A label, or its first compartment in a kind that has them.
fn name(view: View<'_>, slot: Slot) -> &str {
    let label = view.label(slot).trim_start();
    let has_parts =
        view.fact(slot).is_some_and(|it| !view.grammar.kinds[it.kind()].compartments.is_empty());
    if !has_parts {
        return label.trim_end();
    }
    let lines = label.split_inclusive('\n').take_while(|line| line.trim() != "--");
    label[..lines.map(str::len).sum()].trim_end()
}
