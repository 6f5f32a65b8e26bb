//! Nodes that an import made of a mistyped id, and the fix that gives their edges to the right one.

use std::collections::BTreeSet;

use super::report::LISTED;
use crate::assist::addition::with_end;
use crate::assist::naming::Names;
use crate::assist::{Fix, Problem, Severity};
use crate::diagram::{Diagram, Edit, End, Node, Slot, Symbol};

const CODE: &str = "mistyped-id";

/// The nodes that resemble another, and the warnings about them.
#[derive(Clone, Debug, Default)]
pub(super) struct Mistyped {
    slots: BTreeSet<Slot>,
    pub(super) problems: Vec<Problem>,
}

impl Mistyped {
    pub(super) fn update(&mut self, diagram: &Diagram, touched: impl Iterator<Item = Slot>) {
        let node = |slot: Slot| diagram.at(slot).and_then(Symbol::as_node);
        for slot in touched {
            if node(slot).is_some_and(|node| node.resembles.is_some()) {
                self.slots.insert(slot);
            } else {
                self.slots.remove(&slot);
            }
        }
        let pairs = self.slots.iter().filter_map(|&slot| {
            let typed = node(slot)?;
            Some((&typed.id, &meant(diagram, typed)?.id))
        });
        let problem = |(typed, meant): (&String, &String)| Problem {
            severity: Severity::Warning,
            code: CODE.to_owned(),
            unfinished: false,
            symbols: vec![typed.clone(), meant.clone()],
            message: format!(
                "The id {typed:?} is used only once, and never declared. Is it a slip for {meant:?}?"
            ),
        };
        self.problems = pairs.take(LISTED).map(problem).collect();
    }
}

/// Whoever gives the node a label of its own, or puts something in it, has meant it.
fn meant<'a>(diagram: &'a Diagram, typed: &Node) -> Option<&'a Node> {
    let is_bare = typed.label == typed.id && diagram.children(&typed.id).next().is_none();
    let meant = diagram.node(typed.resembles.as_deref()?)?;
    (is_bare && !typed.decoration && meant.id != typed.id).then_some(meant)
}

/// The fix for a problem, if it is one of these warnings.
pub(in crate::assist) fn fix(names: Names, problem: &Problem) -> Option<Fix> {
    let diagram = names.diagram;
    let typed = diagram.node(problem.symbols.first().filter(|_| problem.code == CODE)?)?;
    let meant = meant(diagram, typed)?;
    let retargeted = diagram.edges_at(&typed.id).map(|old| {
        let ends = [&old.from, &old.to].into_iter().enumerate();
        let wrong = ends.filter(|(_, end)| end.node() == Some(&typed.id));
        Edit::put(
            wrong.fold(old.clone(), |edge, (end, _)| with_end(&edge, end, End::at(&meant.id))),
        )
    });
    let edits = retargeted.chain([Edit::Remove(typed.id.clone())]).collect();
    let mut title = format!("Change {:?} to {:?}", typed.id, meant.id);
    if meant.label != meant.id {
        title += &format!(", {}", names.the(diagram.slot(&meant.id)?));
    }
    Some(Fix { title, edits, certain: false })
}
