//! Prompts, shown as ghosts beside the selection.

use diagrammar_core::{Edit, Role, Symbol, Verdict};
use diagrammar_scene::kurbo::Rect;
use diagrammar_scene::{Figure, node_frame};

use crate::editor::gesture::Gesture;
use crate::editor::{Editor, Tool};
use crate::messages::advice::{Prompt, Question};

/// More ghosts than this at once would hide the diagram. The arrow keys bring the rest.
const MOST_GHOSTS: usize = 3;

/// A prompt with a place on the canvas.
#[derive(Clone, Debug, PartialEq)]
pub struct Ghost {
    /// Which of the prompts it is.
    pub index: usize,
    /// The new node's box.
    pub frame: Rect,
    /// What to draw.
    pub figures: Vec<Figure>,
    edits: Vec<Edit>,
}

pub(super) struct Prompts {
    /// The revision and the symbol that they were found for.
    key: (u64, Option<String>),
    all: Vec<Prompt>,
    /// The chosen prompt comes first, and has the best place.
    ghosts: Vec<Ghost>,
}

pub(super) fn put_symbols(edits: &[Edit]) -> impl Iterator<Item = &Symbol> {
    edits.iter().filter_map(|edit| if let Edit::Put(symbol) = edit { Some(symbol) } else { None })
}

impl Editor {
    fn wants_prompts(&self) -> bool {
        let at_rest = matches!(
            self.gesture,
            Gesture::Idle | Gesture::Pressing(_) | Gesture::Panning | Gesture::Pinching
        );
        at_rest
            && self.tool == Tool::Select
            && !self.assist.hidden
            && self.offer().is_none()
            && self.selection.ids().len() < 2
    }

    fn current_prompts(&self) -> Option<&Prompts> {
        let fresh = |prompts: &&Prompts| {
            prompts.key.0 == self.revision() && prompts.key.1.as_deref() == self.selection.only()
        };
        self.assist.prompts.as_ref().filter(fresh).filter(|_| self.wants_prompts())
    }

    pub(super) fn prompts_question(&self) -> Option<Question> {
        let at = self.selection.only().map(str::to_owned);
        let is_complete = at.is_none() && self.session().verdict() == Verdict::Accepted;
        let is_busy = self.is_dragging() || self.editing.is_some();
        let is_wanted = self.wants_prompts() && self.current_prompts().is_none();
        (is_wanted && !is_complete && !is_busy).then_some(Question::Prompts { at, without: None })
    }

    /// Whether prompts are still to come. Until then, choosing or accepting one does nothing.
    pub fn awaits_prompts(&self) -> bool {
        self.prompts_question().is_some()
    }

    pub(super) fn take_prompts(&mut self, subject: Option<String>, mut all: Vec<Prompt>) {
        // With nothing selected, only what is missing is worth an interruption.
        if subject.is_none() && !self.diagram().is_empty() {
            all.retain(|prompt| prompt.required);
        }
        all.retain(|prompt| self.has_room(prompt));
        let ghosts = self.place_ghosts(&all, 0);
        self.assist.prompts = Some(Prompts { key: (self.revision(), subject), all, ghosts });
    }

    /// Whether a node whose place the grammar dictates would leave the other boxes in sight.
    fn has_room(&self, prompt: &Prompt) -> bool {
        let node = put_symbols(&prompt.edits).find_map(Symbol::as_node);
        let Some(node) = node.filter(|node| node.position.is_some()) else { return true };
        let frame = node_frame(node, self.language());
        let slack =
            -self.language().spatial_tolerance().unwrap_or(0.0).min(frame.size().min_side() / 4.0);
        let stays = |id: &str| put_symbols(&prompt.edits).all(|symbol| symbol.id() != id);
        let is_box = |id: &str| self.kind_of(id).is_some_and(|kind| kind.role == Role::Node);
        !self
            .scene()
            .nodes_within(frame.inflate(slack, slack))
            .any(|other| is_box(other.id()) && stays(other.id()))
    }

    fn place_ghosts(&self, all: &[Prompt], chosen: usize) -> Vec<Ghost> {
        let mut ghosts: Vec<Ghost> = Vec::new();
        for index in (chosen..all.len()).chain(0..chosen).take(MOST_GHOSTS) {
            let taken: Vec<Rect> = ghosts.iter().map(|ghost| ghost.frame).collect();
            let edits = self.positioned(all[index].edits.clone(), &taken);
            let is_new = |symbol: &&Symbol| self.diagram().get(symbol.id()).is_none();
            let mut symbols: Vec<Symbol> = put_symbols(&edits)
                .filter(|symbol| is_new(symbol) || symbol.as_edge().is_some())
                .cloned()
                .collect();
            let Some(Symbol::Node(node)) = symbols.first_mut() else { continue };
            let frame = node_frame(node, self.language());
            if taken.iter().any(|other| other.inflate(-1.0, -1.0).overlaps(frame)) {
                continue;
            }
            let mut figures = self.sketch(&symbols);
            self.caption(&mut figures, &all[index].node, frame);
            ghosts.push(Ghost { index, frame, figures, edits });
        }
        ghosts
    }

    /// Names a ghost's kind, inside it where there is room and under it where there is not.
    fn caption(&self, figures: &mut [Figure], kind: &str, frame: Rect) {
        if let (Some(figure), Some(kind)) =
            (figures.first_mut(), self.language().kind(kind).filter(|kind| kind.mark != kind.title))
        {
            let mut text =
                diagrammar_scene::Text::centred(vec![kind.title.clone()], frame.center());
            if text.frame.width() + 12.0 > frame.width()
                || frame.height() < 28.0
                || !figure.texts.is_empty()
                || figure.strokes.len() > 1 && kind.compartments.len() > 1
            {
                text.frame = text.frame.with_origin((text.frame.x0, frame.y1 + 3.0));
            }
            figure.texts.push(text);
        }
    }

    /// The prompts on show, best first.
    pub fn prompts(&self) -> &[Prompt] {
        self.current_prompts().map_or(&[], |prompts| &prompts.all)
    }

    /// The ghosts on show. The first is the chosen one.
    pub fn ghosts(&self) -> &[Ghost] {
        let shown =
            self.current_prompts().filter(|_| self.editing.is_none() && self.preview().is_none());
        shown.map_or(&[], |prompts| &prompts.ghosts)
    }

    /// Hides the prompts until something else is selected.
    pub fn hide_prompts(&mut self) {
        self.assist.hidden = true;
    }

    /// Brings the prompts back.
    pub fn show_prompts(&mut self) {
        self.assist.hidden = false;
    }

    /// Makes this prompt the chosen one.
    pub fn set_prompt(&mut self, index: usize) {
        if index < self.prompts().len()
            && self.ghosts().first().is_none_or(|ghost| ghost.index != index)
        {
            let ghosts = self.place_ghosts(self.prompts(), index);
            if let Some(prompts) = &mut self.assist.prompts {
                prompts.ghosts = ghosts;
            }
        }
    }

    /// Chooses the next prompt or the one before. Returns whether there are any.
    pub(in crate::editor) fn choose_prompt(&mut self, step: isize) -> bool {
        let Some(chosen) = self.ghosts().first() else { return false };
        self.set_prompt(
            (chosen.index as isize + step).rem_euclid(self.prompts().len() as isize) as usize
        );
        if let Some(frame) = self.ghosts().first().map(|ghost| ghost.frame) {
            self.camera.reveal(frame, 24.0);
        }
        true
    }

    /// Draws the chosen prompt. Returns whether there was one.
    pub fn accept_chosen_prompt(&mut self) -> bool {
        self.finish_label();
        let chosen = self.ghosts().first().map(|ghost| ghost.index);
        chosen.inspect(|&index| self.accept_prompt(index)).is_some()
    }

    /// Draws a prompt as one undo step, and selects its node.
    pub fn accept_prompt(&mut self, index: usize) {
        self.finish_label();
        let shown = self
            .ghosts()
            .iter()
            .find(|ghost| ghost.index == index)
            .map(|ghost| ghost.edits.clone());
        let placed =
            || self.prompts().get(index).map(|prompt| self.positioned(prompt.edits.clone(), &[]));
        let Some(edits) = shown.or_else(placed) else { return };
        let node = put_symbols(&edits).next().map(|node| node.id().to_owned());
        self.apply_and_grow(&edits);
        if let Some(frame) = node.as_deref().and_then(|id| self.frame(id)) {
            // Leaves room for the next ghosts.
            self.camera.reveal(frame, 200.0);
        }
        self.set_selection(node);
    }

    pub(super) fn apply_and_grow(&mut self, edits: &[Edit]) {
        self.settle();
        self.stage(edits);
        let ids: Vec<String> = put_symbols(edits).map(|symbol| symbol.id().to_owned()).collect();
        self.stage_growth(&ids);
        self.commit();
    }
}
