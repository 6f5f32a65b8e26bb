//! The state of one open editor.

mod arrange;
mod assist;
mod camera;
mod change;
mod clipboard;
mod document;
mod gesture;
mod hit;
mod keyboard;
mod label;
mod news;
mod overlay;
mod selection;
mod snap;

use diagrammar_core::{Diagram, Edit, Error, Kind, Language, Session};
use diagrammar_scene::kurbo::{Point, Rect};
use diagrammar_scene::{Placed, Scene};

pub use arrange::{Alignment, Axis};
pub use assist::{Ghost, Mark, Offer, Preview};
pub use camera::Camera;
pub use document::Changes;
use document::Document;
pub(crate) use document::subject;
use gesture::Gesture;
pub use gesture::{Button, Pointer};
pub use label::{Field, LabelBox};
pub use overlay::Overlay;
pub use selection::Selection;
pub use snap::GRID;

/// What a press on the canvas does.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Tool {
    /// Selects, moves and connects.
    #[default]
    Select,
    /// Pans.
    Hand,
    /// Draws a symbol of the kind with this name.
    Draw(String),
}

/// A diagram under edit.
pub struct Editor {
    document: Document,
    selection: Selection,
    tool: Tool,
    gesture: Gesture,
    pointers: gesture::Pointers,
    /// The kind of edge that a node's connectors draw.
    edge_kind: Option<String>,
    /// The kind of node that a double click places.
    node_kind: Option<String>,
    /// The symbol under the pointer.
    hovered: Option<String>,
    editing: Option<(String, Field)>,
    assist: assist::State,
    refusal: Option<Error>,
    /// What part of the canvas is in view.
    pub camera: Camera,
    /// Whether what is moved lands on the grid.
    pub grid: bool,
}

impl Editor {
    /// Opens a diagram. It is refused if it uses what the language lacks.
    pub fn new(language: Language, diagram: Diagram) -> Result<Self, Error> {
        Ok(Self {
            document: Document::new(language, diagram)?,
            selection: Selection::default(),
            tool: Tool::Select,
            gesture: Gesture::Idle,
            pointers: gesture::Pointers::default(),
            edge_kind: None,
            node_kind: None,
            hovered: None,
            editing: None,
            assist: assist::State::default(),
            refusal: None,
            camera: Camera::default(),
            grid: true,
        })
    }

    /// The analysis.
    pub fn session(&self) -> &Session {
        &self.document.session
    }

    /// The diagram, with any change that is under way.
    pub fn diagram(&self) -> &Diagram {
        self.session().diagram()
    }

    /// The language in force.
    pub fn language(&self) -> &Language {
        self.session().language()
    }

    /// Where everything is.
    pub fn scene(&self) -> &Scene {
        &self.document.scene
    }

    /// What is selected.
    pub fn selection(&self) -> &Selection {
        &self.selection
    }

    /// The tool in hand.
    pub fn tool(&self) -> &Tool {
        &self.tool
    }

    /// A number that grows with every change to the diagram.
    pub fn revision(&self) -> u64 {
        self.document.revision
    }

    /// What has changed since the last call.
    pub fn take_changes(&mut self) -> Changes {
        std::mem::take(&mut self.document.changes)
    }

    /// Why the last edit was refused, once.
    pub fn take_refusal(&mut self) -> Option<Error> {
        self.refusal.take()
    }

    /// Takes up a tool.
    pub fn set_tool(&mut self, tool: Tool) {
        self.settle();
        if let Tool::Draw(name) = &tool {
            let Some(kind) = self.language().kind(name) else { return };
            let last = if kind.role.is_edge() { &mut self.edge_kind } else { &mut self.node_kind };
            *last = Some(name.clone());
        }
        self.tool = tool;
    }

    /// Whether there is a step to undo, and whether there is one to redo.
    pub fn history(&self) -> (bool, bool) {
        self.document.history()
    }

    /// Takes back the last step.
    pub fn undo(&mut self) {
        self.travel(Document::undo);
    }

    /// Makes the last undone step again.
    pub fn redo(&mut self) {
        self.travel(Document::redo);
    }

    fn travel(&mut self, step: fn(&mut Document) -> Result<Vec<String>, Error>) {
        self.settle();
        match step(&mut self.document) {
            Ok(ids) => {
                let view = self.camera.visible();
                if let Some(area) = self.bounds_of(&ids).filter(|area| !area.overlaps(view)) {
                    self.camera.reveal(area, 40.0);
                }
            }
            Err(error) => self.refusal = Some(error),
        }
        self.forget_missing();
    }

    /// Applies edits as one undo step.
    pub fn apply(&mut self, edits: &[Edit]) {
        self.settle();
        self.stage(edits);
        self.commit();
    }

    /// Replaces the diagram and its language, as one undo step.
    pub fn replace(&mut self, language: Language, diagram: Diagram) -> Result<(), Error> {
        self.settle();
        self.document.replace(language, diagram)?;
        self.forget_missing();
        Ok(())
    }

    /// Like [`Self::replace`], but joins the undo step of a replacement just before it.
    pub fn replace_again(&mut self, language: Language, diagram: Diagram) -> Result<(), Error> {
        self.replace(language, diagram)?;
        self.document.merge_replacements();
        Ok(())
    }

    /// Brings the whole diagram into view.
    pub fn zoom_to_fit(&mut self) {
        self.camera.fit(self.scene().bounds().unwrap_or_default());
    }

    /// Zooms about a point on screen, but no further out than is of use.
    pub fn zoom_by(&mut self, factor: f64, about: Point) {
        let whole = self.scene().node_bounds().map_or(1.0, |all| self.camera.zoom_that_fits(all));
        let least = (whole / 2.0).min(0.1).min(self.camera.zoom());
        self.camera.zoom_to((self.camera.zoom() * factor).max(least), about);
    }

    /// Applies edits as part of the step under way. Returns whether they were taken.
    fn stage(&mut self, edits: &[Edit]) -> bool {
        let result = self.document.stage(edits);
        result.map_err(|error| self.refusal = Some(error)).is_ok()
    }

    fn commit(&mut self) {
        self.document.commit();
        self.forget_missing();
    }

    /// Ends whatever is under way: typing is kept, and a drag is taken back.
    fn settle(&mut self) {
        self.finish_label();
        self.dismiss_offer();
        self.cancel_gesture();
    }

    fn forget_missing(&mut self) {
        let diagram = self.document.session.diagram();
        self.selection.retain(|id| diagram.get(id).is_some());
        self.hovered.take_if(|id| diagram.get(id).is_none());
        if matches!(&self.tool, Tool::Draw(name) if self.language().kind(name).is_none()) {
            self.tool = Tool::Select;
        }
    }

    /// The kind of the symbol with this id.
    pub fn kind_of(&self, id: &str) -> Option<&Kind> {
        self.language().kind(self.diagram().get(id)?.kind())
    }

    /// The kind last drawn, or else the language's first.
    fn usual_kind(&self, edge: bool) -> Option<&Kind> {
        let last = if edge { &self.edge_kind } else { &self.node_kind };
        let last = last.as_deref().and_then(|name| self.language().kind(name));
        last.into_iter().chain(self.language().kinds()).find(|kind| kind.role.is_edge() == edge)
    }

    fn frame(&self, id: &str) -> Option<Rect> {
        self.scene().get(id).map(Placed::frame)
    }

    fn bounds_of(&self, ids: &[String]) -> Option<Rect> {
        let all = ids.iter().filter_map(|id| self.scene().get(id)).map(Placed::bounds);
        all.reduce(|all, one| all.union(one))
    }
}
