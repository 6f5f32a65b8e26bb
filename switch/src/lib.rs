//! Moves a diagram to another language. Kinds are matched by name, then by role and looks.

#[doc(hidden)]
pub mod looks;

use diagrammar_catalog::NamedLanguage;
use diagrammar_core::notes::{Notes, called, capital};
use diagrammar_core::{Diagram, Edge, Edit, End, Kind, Language, Node, Role};
use rustc_hash::{FxHashMap, FxHashSet};

use looks::{Looks, edge_difference};

/// A diagram in its new language.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Switched {
    /// The result. It uses only kinds and ports that the new language has.
    pub diagram: Diagram,
    /// A sentence for each kind that became another.
    pub changes: Vec<String>,
    /// A sentence for each sort of thing that the new language cannot hold. If there are any,
    /// ask before switching.
    pub losses: Vec<String>,
}

/// Moves a diagram from the language `from` to `to`, keeping every symbol that `to` can draw.
pub fn switch_language(diagram: &Diagram, from: &Language, to: &NamedLanguage) -> Switched {
    let mut switch = Switch {
        diagram,
        from,
        to: to.language(),
        kinds: FxHashMap::default(),
        ended: diagram
            .edges()
            .flat_map(|edge| [edge.from.node(), edge.to.node()])
            .flatten()
            .collect(),
        changes: Notes::default(),
        losses: Notes::default(),
    };
    for node in diagram.nodes() {
        switch.choose_kind(node);
    }
    let mut edits: Vec<Edit> = diagram.nodes().filter_map(|node| switch.node(node)).collect();
    edits.extend(diagram.edges().filter_map(|edge| switch.edge(edge)));

    let mut diagram = diagram.clone();
    to.assign_to(&mut diagram);
    let applied = diagram.apply(&edits);
    debug_assert!(applied.is_ok(), "whatever refers to a removed symbol is changed too");
    Switched { diagram, changes: switch.changes.finish(), losses: switch.losses.finish() }
}

struct Switch<'a> {
    diagram: &'a Diagram,
    from: &'a Language,
    to: &'a Language,
    /// The new kind of each node that is kept, by id.
    kinds: FxHashMap<&'a str, &'a Kind>,
    /// The nodes that edges are attached to.
    ended: FxHashSet<&'a str>,
    changes: Notes,
    losses: Notes,
}

impl<'a> Switch<'a> {
    fn choose_kind(&mut self, node: &'a Node) {
        let old = self.from.kind(&node.kind);
        let holds = self.diagram.children(&node.id).next().is_some();
        let ended = self.ended.contains(node.id.as_str());
        // Roles that will do, best first.
        let roles: &[&[Role]] = match old.map_or(Role::Node, |kind| kind.role) {
            Role::Note => &[&[Role::Note]],
            Role::Frame => &[&[Role::Frame], &[Role::Container]],
            _ if holds && ended => &[&[Role::Container], &[Role::Node]],
            _ if holds => &[&[Role::Container], &[Role::Frame], &[Role::Node]],
            _ => &[&[Role::Node, Role::Container]],
        };
        let same = self
            .to
            .kind(&node.kind)
            .filter(|kind| old.is_none_or(|old| old.role == kind.role) && !kind.role.is_edge());
        if let Some(kind) = same.or_else(|| roles.iter().find_map(|roles| self.closest(old, roles)))
        {
            self.kinds.insert(&node.id, kind);
        }
    }

    /// The first of the kinds most like `old`, among those with these roles.
    fn closest(&self, old: Option<&Kind>, roles: &[Role]) -> Option<&'a Kind> {
        let candidates = self.to.kinds().iter().filter(|kind| roles.contains(&kind.role));
        candidates.min_by_key(|kind| old.map_or(0, |old| difference(old, kind)))
    }

    fn node(&mut self, node: &Node) -> Option<Edit> {
        let Some(kind) = self.kinds.get(node.id.as_str()).copied() else {
            return Some(self.lose(&node.id, &node.kind, &node.label));
        };
        let mut new = node.clone();
        self.rename(&mut new.kind, kind);
        let ancestors = std::iter::successors(node.parent.as_deref(), |&id| {
            self.diagram.node(id)?.parent.as_deref()
        });
        // A node that sat in something that holds nothing was already wrong, and stays so.
        let can_hold = |id: &&str| {
            let old = self.diagram.node(id).and_then(|parent| self.from.kind(&parent.kind));
            let held = old.is_some_and(|old| old.role.holds_nodes());
            self.kinds.get(id).is_some_and(|kind| kind.role.holds_nodes() || !held)
        };
        new.parent = ancestors.clone().find(can_hold).map(str::to_owned);
        if let Some(parent) = node.parent.as_ref().filter(|_| new.parent != node.parent)
            && let Some(parent) = self.diagram.node(parent)
            && self.kinds.contains_key(parent.id.as_str())
        {
            self.losses.name("No longer holding other symbols", called(&parent.label, &parent.id));
        }
        (new != *node).then(|| Edit::put(new))
    }

    fn edge(&mut self, edge: &Edge) -> Option<Edit> {
        let same = self.to.kind(&edge.kind).filter(|kind| kind.role.is_edge());
        let old = self.from.kind(&edge.kind);
        let kind = same.or_else(|| self.closest(old, &[Role::Edge, Role::Wire]));
        let kept = |end: &End| end.node().is_none_or(|id| self.kinds.contains_key(id));
        let Some(kind) = kind.filter(|_| kept(&edge.from) && kept(&edge.to)) else {
            return Some(self.lose(&edge.id, &edge.kind, &edge.label));
        };
        let mut new = edge.clone();
        self.rename(&mut new.kind, kind);
        for end in [&mut new.from, &mut new.to] {
            if let End::Attached { node, port } = end
                && let Some(name) = port.as_deref()
                && self.kinds[node.as_str()].port_index(Some(name), false).is_none()
            {
                self.changes.name("Edges were moved off ports that are gone", name);
                *port = None;
            }
        }
        (new != *edge).then(|| Edit::put(new))
    }

    fn rename(&mut self, name: &mut String, kind: &Kind) {
        if *name != kind.name {
            let old = self.from.kind(name).map_or(name.as_str(), |old| &old.plural);
            self.changes.count(&format!("{} that become {}", capital(old), kind.plural));
            name.clone_from(&kind.name);
        }
    }

    fn lose(&mut self, id: &str, kind: &str, label: &str) -> Edit {
        let plural = self.from.kind(kind).map_or(kind, |kind| &kind.plural);
        let text = format!("{} that {} cannot hold", capital(plural), self.to.name());
        self.losses.name(&text, called(label, id));
        Edit::Remove(id.to_owned())
    }
}

fn difference(old: &Kind, new: &Kind) -> u32 {
    let looks = if old.role.is_edge() {
        edge_difference([old.tail, old.head], old.line, new)
    } else {
        Looks::of(old).difference(&Looks::of(new))
    };
    looks + u32::from(old.role != new.role) + if old.name == new.name { 0 } else { 40 }
}
