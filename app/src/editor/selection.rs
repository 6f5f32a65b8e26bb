//! What is selected, and what goes along with it.

use diagrammar_core::Node;
use rustc_hash::FxHashSet;

use super::Editor;

/// Ids of symbols, in the order that they were selected.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    ids: Vec<String>,
    members: FxHashSet<String>,
}

impl Selection {
    /// The ids.
    pub fn ids(&self) -> &[String] {
        &self.ids
    }

    /// The id, if exactly one symbol is selected.
    pub fn only(&self) -> Option<&str> {
        if let [id] = self.ids.as_slice() { Some(id) } else { None }
    }

    /// Whether this symbol is selected.
    pub fn contains(&self, id: &str) -> bool {
        self.members.contains(id)
    }

    pub(super) fn add(&mut self, id: String) {
        if self.members.insert(id.clone()) {
            self.ids.push(id);
        }
    }

    pub(super) fn retain(&mut self, keep: impl Fn(&str) -> bool) {
        self.ids.retain(|id| keep(id) || !self.members.remove(id));
    }
}

impl<T: Into<String>> FromIterator<T> for Selection {
    fn from_iter<I: IntoIterator<Item = T>>(ids: I) -> Self {
        let mut selection = Self::default();
        ids.into_iter().for_each(|id| selection.add(id.into()));
        selection
    }
}

impl Editor {
    /// Selects just these symbols.
    pub fn select(&mut self, ids: impl IntoIterator<Item = String>) {
        self.settle();
        self.set_selection(ids);
    }

    pub(super) fn set_selection(&mut self, ids: impl IntoIterator<Item = String>) {
        self.selection = ids.into_iter().filter(|id| self.diagram().get(id).is_some()).collect();
        self.assist.selection_changed();
    }

    /// Selects everything.
    pub fn select_all(&mut self) {
        let ids: Vec<String> = self.scene().all().map(|placed| placed.id().to_owned()).collect();
        self.select(ids);
    }

    /// Selects these symbols and brings them into view, near enough to read.
    pub fn go_to(&mut self, ids: &[String]) {
        self.select(ids.iter().cloned());
        let Some(all) = self.bounds_of(ids) else { return };
        let readable = self.camera.zoom_that_fits(all) >= 0.5;
        let area = if readable { all } else { self.bounds_of(&ids[..1]).unwrap_or(all) };
        if self.camera.zoom() < 0.5 || self.camera.zoom() > self.camera.zoom_that_fits(area) {
            self.camera.fit(area);
        } else {
            self.camera.reveal(area, 120.0);
        }
    }

    /// The containers around a node, innermost first.
    pub(super) fn ancestors<'a>(&'a self, id: &str) -> impl Iterator<Item = &'a Node> + use<'a> {
        let parent = |node: &Node| self.diagram().node(node.parent.as_deref()?);
        std::iter::successors(self.diagram().node(id).and_then(parent), move |node| parent(node))
    }

    /// The selected nodes that no selected node holds.
    pub(super) fn selected_roots(&self) -> Vec<String> {
        let free = |id: &&String| !self.ancestors(id).any(|node| self.selection.contains(&node.id));
        let nodes = self.selection.ids().iter().filter(|id| self.diagram().node(id).is_some());
        nodes.filter(free).cloned().collect()
    }

    /// These symbols, and all that they hold.
    pub(super) fn with_contents(&self, ids: &[String]) -> Selection {
        self.gather(ids, false)
    }

    /// The same, and what sits on their borders.
    pub(super) fn with_riders(&self, ids: &[String]) -> Selection {
        self.gather(ids, true)
    }

    fn gather(&self, ids: &[String], with_riders: bool) -> Selection {
        let mut all: Selection = ids.iter().cloned().collect();
        let mut next = 0;
        while let Some(id) = all.ids.get(next).cloned() {
            self.diagram().children(&id).for_each(|child| all.add(child.id.clone()));
            if with_riders {
                self.session().riders(&id).into_iter().for_each(|rider| all.add(rider.to_owned()));
            }
            next += 1;
        }
        all
    }
}
