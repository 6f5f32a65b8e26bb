//! What the adviser has not yet been told of the diagram.

use std::collections::BTreeMap;

use diagrammar_core::{Diagram, Edit};

use crate::messages::advice::{Consultation, LanguageText};

/// So many symbols are written out in a small part of a frame.
const MOST_AT_ONCE: usize = 1000;

/// It holds ids and no edits, so the hundreds of edits of a drag are one piece of news.
pub(super) struct News {
    is_another_diagram: bool,
    /// The ids that have changed, by their places.
    ids: BTreeMap<usize, String>,
    has_any: bool,
}

impl News {
    /// For an adviser that knows nothing of this diagram.
    pub(super) fn all_of(diagram: &Diagram) -> Self {
        let ids = diagram.places().into_iter().map(str::to_owned).enumerate().collect();
        Self { is_another_diagram: true, ids, has_any: true }
    }

    /// Notes an edit of these ids, or of the pin alone.
    pub(super) fn add(&mut self, diagram: &Diagram, ids: &[&str]) {
        self.ids.extend(ids.iter().filter_map(|&id| Some((diagram.place(id)?, id.to_owned()))));
        self.has_any = true;
    }

    pub(super) fn has_any(&self) -> bool {
        self.has_any
    }

    /// Takes out the next instalment.
    pub(super) fn tell(&mut self, diagram: &Diagram) -> Consultation {
        let language = std::mem::take(&mut self.is_another_diagram).then(|| LanguageText {
            name: diagram.language().to_owned(),
            definition: diagram.definition().map(str::to_owned),
        });
        let current = |(_, id): (usize, String)| {
            diagram.get(&id).cloned().map_or(Edit::Remove(id), Edit::Put)
        };
        let ids = std::iter::from_fn(|| self.ids.pop_first()).take(MOST_AT_ONCE);
        let mut edits: Vec<Edit> = ids.map(current).collect();
        let is_whole = self.ids.is_empty();
        if is_whole && std::mem::take(&mut self.has_any) {
            edits.push(Edit::Pin(diagram.start().map(str::to_owned)));
        }
        Consultation { language, edits, is_whole, question: None }
    }
}
