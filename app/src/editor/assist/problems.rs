//! Problems on the canvas: their marks, their fixes, and the other readings.

use diagrammar_core::{Edge, Edit, End, Node, Symbol};
use diagrammar_scene::kurbo::{Point, Vec2};
use diagrammar_scene::{Figure, to_canvas};
use rustc_hash::FxHashSet;

use super::prompts::put_symbols;
use crate::editor::Editor;
use crate::editor::gesture::Gesture;
use crate::messages::advice::{Fix, Question};

/// More marks than this on one screen help nobody.
const MOST_MARKS: usize = 60;

/// A badge on a symbol that has a problem.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mark {
    /// The index of the symbol's gravest problem.
    pub problem: usize,
    /// Its place on screen.
    pub at: Point,
}

/// What a fix would do.
#[derive(Clone, Debug)]
pub struct Preview {
    /// The symbols that it adds or changes, as they would be.
    pub figures: Vec<Figure>,
    /// The ids of those that it removes.
    pub removed: Vec<String>,
    revision: u64,
}

/// The problem whose fixes are wanted, and those once they have come.
pub(super) struct Fixes {
    problem: usize,
    revision: u64,
    found: Option<Vec<Fix>>,
}

impl Editor {
    /// The marks in view.
    pub fn marks(&self) -> Vec<Mark> {
        // Putting problems into words can wait until a drag has ended.
        if matches!(
            self.gesture,
            Gesture::Translating(_) | Gesture::Resizing(_) | Gesture::Bending(_)
        ) {
            return Vec::new();
        }
        let view = self.camera.visible();
        let mut marked = FxHashSet::default();
        let marks = self.session().problems().iter().enumerate().filter_map(|(problem, found)| {
            let placed = self
                .scene()
                .get(found.symbols.first()?)
                .filter(|placed| placed.bounds().overlaps(view))?;
            let ends = self
                .diagram()
                .edge(placed.id())
                .into_iter()
                .flat_map(|edge| [&edge.to, &edge.from]);
            let loose = ends
                .filter_map(
                    |end| if let End::Loose(at) = end { Some(to_canvas(*at)) } else { None },
                )
                .next();
            let corner = loose.unwrap_or(Point::new(placed.frame().x1, placed.frame().y0));
            // It stands clear of the handle at that corner.
            let at = self.camera.to_screen(corner)
                + Vec2::new(if placed.is_edge() { 16.0 } else { -14.0 }, -16.0);
            (view.contains(corner) && marked.insert(placed.id())).then_some(Mark { problem, at })
        });
        marks.take(MOST_MARKS).collect()
    }

    /// Selects a problem's symbols, brings them into view, and asks for its fixes.
    pub fn go_to_problem(&mut self, index: usize) {
        self.settle();
        if let Some(ids) =
            self.session().problems().get(index).map(|problem| problem.symbols.clone())
        {
            self.go_to(&ids);
            self.hide_prompts();
            self.assist.fixes =
                Some(Fixes { problem: index, revision: self.revision(), found: None });
        }
    }

    fn current_fixes(&self) -> Option<&Fixes> {
        self.assist.fixes.as_ref().filter(|fixes| fixes.revision == self.revision())
    }

    pub(super) fn fixes_question(&self) -> Option<Question> {
        let wanted = self.current_fixes().filter(|fixes| fixes.found.is_none());
        wanted.map(|fixes| Question::Fixes(fixes.problem))
    }

    pub(super) fn take_fixes(&mut self, found: Vec<Fix>) {
        if let Some(fixes) = &mut self.assist.fixes {
            fixes.found = Some(found);
        }
    }

    /// The fixes of the problem that was last gone to, best first, once they have come.
    pub fn fixes(&self) -> Option<&[Fix]> {
        self.current_fixes()?.found.as_deref()
    }

    /// The fix on show.
    pub fn preview(&self) -> Option<&Preview> {
        self.assist.preview.as_ref().filter(|preview| preview.revision == self.revision())
    }

    /// Shows what a fix would do, or stops showing it.
    pub fn preview_fix(&mut self, fix: Option<&Fix>) {
        self.assist.preview = fix.map(|fix| {
            let edits = self.positioned(fix.shown.clone(), &[]);
            let symbols: Vec<Symbol> = put_symbols(&edits).cloned().collect();
            let gone = edits.iter().filter_map(|edit| {
                if let Edit::Remove(id) = edit { Some(id.as_str()) } else { None }
            });
            let removed = gone.map(str::to_owned).collect();
            Preview { figures: self.sketch(&symbols), removed, revision: self.revision() }
        });
    }

    /// Applies a fix as one undo step.
    pub fn apply_fix(&mut self, fix: &Fix) {
        self.settle();
        let edits = match fix.edits() {
            Ok(edits) => self.positioned(edits, &[]),
            Err(error) => return self.refusal = Some(error),
        };
        self.apply_and_grow(&edits);
        let ids: Vec<String> = put_symbols(&edits).map(|symbol| symbol.id().to_owned()).collect();
        if let Some(area) = self.bounds_of(&ids) {
            self.camera.reveal(area, 40.0);
        }
        self.set_selection([]);
    }

    /// The place of the main reading among all readings, and their number.
    pub fn reading(&self) -> (usize, usize) {
        let readings = self.session().readings();
        let main = |id: &&str| self.session().colour(id) != Some(diagrammar_core::Colour::Black);
        let pinned = readings.iter().position(|&id| Some(id) == self.diagram().start());
        (pinned.or_else(|| readings.iter().position(main)).unwrap_or(0), readings.len())
    }

    /// Pins the selected symbol as the start, so that its reading is the main one.
    pub fn pin_selection(&mut self) {
        self.settle();
        self.apply(&[Edit::Pin(self.selection.only().map(str::to_owned))]);
    }

    /// Makes the selection a decoration, or a part of the diagram again if any of it is one.
    pub fn toggle_decoration(&mut self) {
        self.settle();
        let ids = self.selection.ids();
        let mut symbols: Vec<Symbol> =
            ids.iter().filter_map(|id| self.diagram().get(id)).cloned().collect();
        let is_to_be = !ids.iter().any(|id| self.diagram().is_decoration(id));
        for Symbol::Node(Node { decoration, .. }) | Symbol::Edge(Edge { decoration, .. }) in
            &mut symbols
        {
            *decoration = is_to_be;
        }
        self.apply(&symbols.into_iter().map(Edit::Put).collect::<Vec<_>>());
    }

    /// Makes the next reading, or the one before, the main one.
    pub fn step_reading(&mut self, step: isize) {
        self.settle();
        let (place, count) = self.reading();
        let next = (place as isize + step).rem_euclid(count.max(1) as isize) as usize;
        if let Some(id) = self.session().readings().get(next).map(|&id| id.to_owned()) {
            if let Some(area) = self.bounds_of(std::slice::from_ref(&id)) {
                self.camera.reveal(area, 80.0);
            }
            self.apply(&[Edit::Pin(Some(id))]);
        }
    }
}
