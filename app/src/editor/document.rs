//! The diagram, its analysis and its scene, changed in steps that can be undone.

use diagrammar_core::{Diagram, Edit, Error, Language, Session, Symbol};
use diagrammar_scene::Scene;
use diagrammar_scene::kurbo::Rect;
use rustc_hash::{FxHashMap, FxHashSet};

use super::news::News;

/// Freeing places costs a first analysis. So it waits for this many ids that undo may no longer
/// reach, and for a sixteenth of the diagram more.
const FEWEST_TO_FREE: usize = 64;

/// What has happened to the diagram since the page last asked.
#[derive(Debug, Default)]
pub struct Changes {
    /// Whether it is another diagram altogether.
    pub replaced: bool,
    /// The symbols that were added, changed or removed.
    pub ids: Vec<String>,
    /// The area that looks different.
    pub damage: Option<Rect>,
}

enum Step {
    Edits(Vec<Edit>),
    Whole(Language, Box<Diagram>),
}

impl Step {
    /// The ids that it puts or removes. A whole diagram keeps its own places.
    fn subjects(&self) -> impl Iterator<Item = &str> {
        let edits = if let Self::Edits(edits) = self { &edits[..] } else { &[] };
        edits.iter().filter_map(subject)
    }
}

/// What the step under way has changed, as it was before. A drag stages hundreds of edits
/// and still leaves one small step.
struct Pending {
    originals: FxHashMap<String, Option<Symbol>>,
    start: Option<String>,
}

pub(super) struct Document {
    pub(super) session: Session,
    pub(super) scene: Scene,
    pub(super) revision: u64,
    pub(super) changes: Changes,
    pub(super) news: News,
    pending: Option<Pending>,
    undo: Vec<Step>,
    redo: Vec<Step>,
    /// How many symbols were in the steps that have been given up since places were last freed.
    abandoned: usize,
}

/// The id that an edit puts or removes.
pub(crate) fn subject(edit: &Edit) -> Option<&str> {
    match edit {
        Edit::Put(symbol) => Some(symbol.id()),
        Edit::Remove(id) => Some(id),
        _ => None,
    }
}

impl Document {
    pub(super) fn new(language: Language, diagram: Diagram) -> Result<Self, Error> {
        let session = Session::new(language, diagram)?;
        Ok(Self {
            scene: Scene::new(session.diagram(), session.language()),
            news: News::all_of(session.diagram()),
            session,
            revision: 0,
            changes: Changes { replaced: true, ..Changes::default() },
            pending: None,
            undo: Vec::new(),
            redo: Vec::new(),
            abandoned: 0,
        })
    }

    fn perform(&mut self, edits: &[Edit]) -> Result<Vec<Edit>, Error> {
        let inverse = self.session.apply(edits)?;
        let ids: Vec<&str> = edits.iter().filter_map(subject).collect();
        let damage = self.scene.update(self.session.diagram(), &ids);
        let both = self.changes.damage.into_iter().chain(damage);
        self.changes.damage = both.reduce(|all, one| all.union(one));
        self.news.add(self.session.diagram(), &ids);
        self.changes.ids.extend(ids.into_iter().map(str::to_owned));
        self.revision += 1;
        Ok(inverse)
    }

    pub(super) fn stage(&mut self, edits: &[Edit]) -> Result<(), Error> {
        let diagram = self.session.diagram();
        let idle = |edit: &Edit| matches!(edit, Edit::Put(symbol) if diagram.get(symbol.id()) == Some(symbol));
        if edits.iter().all(idle) {
            return Ok(());
        }
        let pending = self.pending.get_or_insert_with(|| Pending {
            originals: FxHashMap::default(),
            start: diagram.start().map(str::to_owned),
        });
        for id in edits.iter().filter_map(subject) {
            if !pending.originals.contains_key(id) {
                pending.originals.insert(id.to_owned(), diagram.get(id).cloned());
            }
        }
        self.perform(edits).map(drop)
    }

    /// Ends the step under way, and returns the edits that undo it.
    fn close(&mut self) -> Vec<Edit> {
        let Some(Pending { originals, start }) = self.pending.take() else {
            return Vec::new();
        };
        let diagram = self.session.diagram();
        let changed = originals.into_iter().filter(|(id, old)| diagram.get(id) != old.as_ref());
        let mut edits: Vec<Edit> =
            changed.map(|(id, old)| old.map_or(Edit::Remove(id), Edit::Put)).collect();
        if diagram.start() != start.as_deref() {
            edits.push(Edit::Pin(start));
        }
        edits
    }

    pub(super) fn commit(&mut self) {
        let inverse = self.close();
        if !inverse.is_empty() {
            self.record(Step::Edits(inverse));
        }
        if self.abandoned > FEWEST_TO_FREE + self.session.diagram().len() / 16 {
            self.free_places();
        }
    }

    fn record(&mut self, inverse: Step) {
        self.undo.push(inverse);
        let diagram = self.session.diagram();
        let undone = self.redo.iter().flat_map(Step::subjects);
        self.abandoned += undone.filter(|id| diagram.get(id).is_none()).count();
        self.redo.clear();
    }

    /// Makes the diagram forget the removed ids that no step can bring back.
    fn free_places(&mut self) {
        self.abandoned = 0;
        let steps = self.undo.iter().chain(&self.redo);
        let reachable: FxHashSet<&str> = steps.flat_map(Step::subjects).collect();
        if self.session.forget_removed(|id| reachable.contains(id)) {
            self.start_afresh();
        }
    }

    /// Makes all that follows the session begin again from its diagram.
    fn start_afresh(&mut self) {
        self.scene = Scene::new(self.session.diagram(), self.session.language());
        self.news = News::all_of(self.session.diagram());
        self.changes.replaced = true;
        self.revision += 1;
    }

    pub(super) fn roll_back(&mut self) -> Result<(), Error> {
        let inverse = self.close();
        self.abandoned += inverse.iter().filter(|edit| matches!(edit, Edit::Remove(_))).count();
        if inverse.is_empty() { Ok(()) } else { self.perform(&inverse).map(drop) }
    }

    pub(super) fn replace(&mut self, language: Language, diagram: Diagram) -> Result<(), Error> {
        let inverse = self.take_step(Step::Whole(language, Box::new(diagram)))?;
        self.record(inverse);
        Ok(())
    }

    /// Makes one step of the last two, if both replaced everything.
    pub(super) fn merge_replacements(&mut self) {
        if let [.., Step::Whole(..), Step::Whole(..)] = self.undo[..] {
            self.undo.pop();
        }
    }

    /// Takes a step and returns its inverse.
    fn take_step(&mut self, step: Step) -> Result<Step, Error> {
        match step {
            Step::Edits(edits) => self.perform(&edits).map(Step::Edits),
            Step::Whole(language, diagram) => {
                let old = std::mem::replace(&mut self.session, Session::new(language, *diagram)?);
                self.start_afresh();
                Ok(Step::Whole(old.language().clone(), Box::new(old.diagram().clone())))
            }
        }
    }

    pub(super) fn is_pending(&self) -> bool {
        self.pending.is_some()
    }

    pub(super) fn history(&self) -> (bool, bool) {
        (!self.undo.is_empty() || self.is_pending(), !self.redo.is_empty())
    }

    /// Returns the ids of the symbols that it changed.
    pub(super) fn undo(&mut self) -> Result<Vec<String>, Error> {
        self.travel(|document| &mut document.undo, |document| &mut document.redo)
    }

    /// Returns the ids of the symbols that it changed.
    pub(super) fn redo(&mut self) -> Result<Vec<String>, Error> {
        self.travel(|document| &mut document.redo, |document| &mut document.undo)
    }

    fn travel(&mut self, from: Stack, to: Stack) -> Result<Vec<String>, Error> {
        let known = self.changes.ids.len();
        if let Some(step) = from(self).pop() {
            let inverse = self.take_step(step)?;
            to(self).push(inverse);
        }
        Ok(self.changes.ids[known..].to_vec())
    }
}

type Stack = fn(&mut Document) -> &mut Vec<Step>;
