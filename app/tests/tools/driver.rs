//! A hand on the mouse. The camera starts at the origin, so screen and canvas agree.

use std::ops::{Deref, DerefMut};

use diagrammar_app::messages::advice::Advice;
use diagrammar_app::messages::{decode, encode};
use diagrammar_app::{Adviser, Editor, Pointer, Tool};
use diagrammar_core::{Edge, Node};
use diagrammar_formats::NamedLanguage;
use diagrammar_scene::kurbo::{Point, Rect};

pub(crate) struct Driver {
    editor: Editor,
    adviser: Adviser,
    /// The keys held and the kind of pointer, for the events that follow.
    pub(crate) pointer: Pointer,
    /// Whether the adviser is given time to answer after each move and each release.
    pub(crate) pauses: bool,
}

impl Deref for Driver {
    type Target = Editor;

    fn deref(&self) -> &Editor {
        &self.editor
    }
}

impl DerefMut for Driver {
    fn deref_mut(&mut self) -> &mut Editor {
        &mut self.editor
    }
}

impl Driver {
    pub(crate) fn new(language: &str) -> Self {
        let language = NamedLanguage::shipped(language).unwrap();
        let editor = Editor::new(language.language().clone(), language.new_diagram()).unwrap();
        Self { editor, adviser: Adviser::default(), pointer: Pointer::default(), pauses: true }
    }

    fn at(&self, at: impl Into<Point>) -> Pointer {
        Pointer { at: at.into(), ..self.pointer }
    }

    /// Moves the pointer.
    pub(crate) fn go(&mut self, to: impl Into<Point>) {
        self.editor.pointer_move(self.at(to));
        self.pause();
    }

    fn pause(&mut self) {
        if self.pauses {
            self.consult();
        }
    }

    /// The adviser's reply to the next consultation, by way of the bytes that a worker would get.
    pub(crate) fn next_advice(&mut self) -> Option<Advice> {
        let reply = self.adviser.answer(&encode(&self.editor.consultation()?));
        Some(decode::<Result<Advice, String>>(&reply).unwrap().unwrap())
    }

    /// Waits until the adviser knows all, and has answered all.
    pub(crate) fn consult(&mut self) {
        while let Some(advice) = self.next_advice() {
            self.editor.take_advice(advice);
        }
    }

    /// Puts a new adviser in the place of one that has failed.
    pub(crate) fn break_adviser(&mut self) {
        self.adviser = Adviser::default();
        self.editor.lose_adviser();
    }

    pub(crate) fn press(&mut self, at: impl Into<Point> + Copy) {
        self.pointer.time += 1000.0;
        self.go(at);
        self.editor.pointer_down(self.at(at));
    }

    pub(crate) fn release(&mut self, at: impl Into<Point>) {
        self.editor.pointer_up(self.at(at));
        self.pause();
    }

    pub(crate) fn click(&mut self, at: impl Into<Point> + Copy) {
        self.press(at);
        self.release(at);
    }

    pub(crate) fn double_click(&mut self, at: impl Into<Point> + Copy) {
        self.click(at);
        self.pointer.time -= 900.0;
        self.click(at);
    }

    pub(crate) fn drag(&mut self, from: impl Into<Point> + Copy, to: impl Into<Point> + Copy) {
        self.press(from);
        self.go(from.into().midpoint(to.into()));
        self.go(to);
        self.release(to);
    }

    pub(crate) fn take(&mut self, kind: &str) {
        self.set_tool(Tool::Draw(kind.to_owned()));
    }

    pub(crate) fn selected(&self) -> String {
        self.selection().only().expect("one symbol is selected").to_owned()
    }

    /// Places a node, and gives its id.
    pub(crate) fn add(&mut self, kind: &str, at: (f64, f64)) -> String {
        self.take(kind);
        self.click(at);
        let id = self.selected();
        self.select([]);
        self.hide_prompts();
        id
    }

    /// Draws an edge between two nodes, and gives its id.
    pub(crate) fn join(&mut self, kind: &str, from: &str, to: &str) -> String {
        self.take(kind);
        self.drag(self.centre(from), self.centre(to));
        self.selected()
    }

    pub(crate) fn frame(&self, id: &str) -> Rect {
        self.scene().get(id).unwrap().frame()
    }

    pub(crate) fn centre(&self, id: &str) -> Point {
        self.scene().get(id).unwrap().middle()
    }

    pub(crate) fn node(&self, id: &str) -> &Node {
        self.diagram().node(id).unwrap()
    }

    pub(crate) fn edge(&self, id: &str) -> &Edge {
        self.diagram().edge(id).unwrap()
    }

    pub(crate) fn ends(&self, id: &str) -> [Option<&str>; 2] {
        [self.edge(id).from.node(), self.edge(id).to.node()]
    }
}

/// A process with a flow to a store, and an entity apart from them: their ids, then the flow's.
pub(crate) fn small_dfd() -> (Driver, [String; 4]) {
    let mut driver = Driver::new("dfd");
    let process = driver.add("process", (200.0, 200.0));
    let store = driver.add("store", (600.0, 200.0));
    let entity = driver.add("entity", (600.0, 400.0));
    let flow = driver.join("flow", &process, &store);
    driver.select([]);
    (driver, [process, store, entity, flow])
}
