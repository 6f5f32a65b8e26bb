//! The pointer's state machine. Each kind of drag is a state with a file of its own.

mod bend;
mod connect;
mod create;
mod navigate;
mod resize;
mod translate;

use diagrammar_core::{Edit, End};
use diagrammar_scene::kurbo::{Point, Rect, Vec2};

use super::hit::{Handle, Hit};
use super::{Editor, Field, Selection, Tool};
pub(super) use connect::{Connect, end_mut};
pub(super) use resize::with_frame;
pub(super) use translate::{Cargo, shifted};

/// Milliseconds within which a second click makes a double click.
const DOUBLE_CLICK: f64 = 400.0;
/// Milliseconds after which a finger's drag selects and does not pan.
const LONG_PRESS: f64 = 450.0;

/// Which button is down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Button {
    /// The main one, or a finger, or a pen's tip.
    #[default]
    Primary,
    /// The middle one, or any with the space bar.
    Pan,
}

/// A mouse, a pen or a finger, at one moment.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pointer {
    /// Tells fingers apart.
    pub id: i32,
    /// Its place on screen.
    pub at: Point,
    /// What is pressed.
    pub button: Button,
    /// Whether it is a finger.
    pub touch: bool,
    /// Shift adds to the selection, and keeps a move level.
    pub shift: bool,
    /// Alt drags a copy.
    pub alt: bool,
    /// Control or Command turns snapping off.
    pub command: bool,
    /// In milliseconds.
    pub time: f64,
}

#[derive(Debug, Default)]
pub(super) struct Pointers {
    down: Vec<Pointer>,
    last_click: Option<Pointer>,
    /// Where the pointer is on screen, while it is over the canvas.
    pub(super) hover: Option<Point>,
    pub(super) touch: bool,
    pub(super) cursor: &'static str,
}

#[derive(Debug, Default)]
pub(super) enum Gesture {
    #[default]
    Idle,
    /// Down, and not yet a drag.
    Pressing(Press),
    Panning,
    Pinching,
    Marquee {
        origin: Point,
        area: Rect,
        before: Selection,
    },
    Translating(translate::Translate),
    Resizing(resize::Resize),
    Creating(create::Create),
    Connecting(Box<Connect>),
    Bending(bend::Bend),
}

#[derive(Debug)]
pub(super) struct Press {
    pointer: Pointer,
    origin: Point,
    hit: Hit,
}

impl Editor {
    /// Whether a pointer is at work.
    pub fn is_dragging(&self) -> bool {
        !matches!(self.gesture, Gesture::Idle)
    }

    /// The CSS cursor that says what a press would do.
    pub fn cursor(&self) -> &'static str {
        match (&self.gesture, &self.tool) {
            (Gesture::Panning, _) => "grabbing",
            (_, Tool::Hand) => "grab",
            (Gesture::Connecting(_), _) | (_, Tool::Draw(_)) => "crosshair",
            _ => self.pointers.cursor,
        }
    }

    /// A button or a finger goes down.
    pub fn pointer_down(&mut self, pointer: Pointer) {
        self.pointers.touch = pointer.touch;
        self.pointers.down.retain(|other| other.id != pointer.id && other.touch && pointer.touch);
        self.pointers.down.push(pointer);
        if self.pointers.down.len() > 1 {
            self.cancel_gesture();
            self.gesture = Gesture::Pinching;
            return;
        }
        if matches!(self.gesture, Gesture::Connecting(_)) {
            // The second click of an edge drawn click by click.
            return self.drag(pointer);
        }
        let origin = self.camera.to_canvas(pointer.at);
        let hit = self.hit(origin);
        self.settle();
        self.gesture = match &self.tool {
            _ if pointer.button == Button::Pan => Gesture::Panning,
            Tool::Hand => Gesture::Panning,
            _ => Gesture::Pressing(Press { pointer, origin, hit }),
        };
    }

    /// A pointer moves, down or not.
    pub fn pointer_move(&mut self, pointer: Pointer) {
        self.pointers.hover = (!pointer.touch).then_some(pointer.at);
        let before = self.pointers.down.clone();
        match self.pointers.down.iter_mut().find(|other| other.id == pointer.id) {
            Some(known) => *known = pointer,
            None if !before.is_empty() => return,
            None => {}
        }
        match &self.gesture {
            Gesture::Idle => self.hover(pointer),
            Gesture::Panning | Gesture::Pinching => self.navigate(&before),
            Gesture::Pressing(press) => {
                let slack = if pointer.touch { 8.0 } else { 4.0 };
                if press.pointer.at.distance(pointer.at) >= slack
                    && let Gesture::Pressing(press) = std::mem::take(&mut self.gesture)
                {
                    let start = [press.pointer];
                    self.gesture = self.begin_drag(press, pointer);
                    if matches!(self.gesture, Gesture::Panning) {
                        self.navigate(&start)
                    } else {
                        self.drag(pointer)
                    }
                }
            }
            _ => self.drag(pointer),
        }
    }

    /// A button or a finger comes up.
    pub fn pointer_up(&mut self, pointer: Pointer) {
        if !self.pointers.down.iter().any(|other| other.id == pointer.id) {
            return;
        }
        self.pointer_move(pointer);
        self.pointers.down.retain(|other| other.id != pointer.id);
        match std::mem::take(&mut self.gesture) {
            Gesture::Pinching if !self.pointers.down.is_empty() => self.gesture = Gesture::Pinching,
            Gesture::Pressing(press) => self.click(press, pointer),
            Gesture::Translating(state) => state.finish(self),
            Gesture::Resizing(state) => state.finish(self),
            Gesture::Creating(state) => state.finish(self),
            Gesture::Connecting(state) => state.finish(self),
            Gesture::Bending(_) => self.commit(),
            _ => {}
        }
        if !self.is_dragging() {
            self.hover(pointer);
        }
    }

    /// The browser took the pointer away.
    pub fn pointer_cancel(&mut self) {
        self.pointers.down.clear();
        self.cancel_gesture();
    }

    /// The pointer left the canvas.
    pub fn pointer_leave(&mut self) {
        self.pointers.hover = None;
        self.hovered = None;
    }

    /// Selects what is under a point on screen, unless it is selected, for a menu about it.
    /// Returns false for a finger held on empty canvas, which is about to drag out a selection.
    pub fn point_at(&mut self, at: Point, touch: bool) -> bool {
        let hit = self.hit(self.camera.to_canvas(at));
        if touch && hit.symbol().is_none() {
            return false;
        }
        self.pointer_cancel();
        if !hit.symbol().is_some_and(|id| self.selection.contains(id)) {
            self.select(hit.symbol().map(str::to_owned));
        }
        true
    }

    /// Takes back the drag under way. Returns whether there was one.
    pub(super) fn cancel_gesture(&mut self) -> bool {
        match std::mem::take(&mut self.gesture) {
            Gesture::Idle => return false,
            Gesture::Translating(_) | Gesture::Resizing(_) | Gesture::Bending(_) => {
                self.refusal = self.document.roll_back().err();
                self.forget_missing();
            }
            _ => {}
        }
        true
    }

    fn hover(&mut self, pointer: Pointer) {
        self.pointers.touch = pointer.touch;
        let point = self.camera.to_canvas(pointer.at);
        let hit = self.hit(point);
        self.pointers.cursor = match &hit {
            Hit::Handle(_, Handle::Resize(Vec2 { x: 0.0, .. })) => "ns-resize",
            Hit::Handle(_, Handle::Resize(Vec2 { y: 0.0, .. })) => "ew-resize",
            Hit::Handle(_, Handle::Resize(Vec2 { x, y })) if x == y => "nwse-resize",
            Hit::Handle(_, Handle::Resize(_)) => "nesw-resize",
            Hit::Handle(_, Handle::Connector(..)) => "crosshair",
            Hit::Node(_) | Hit::EdgeLabel(_) | Hit::Handle(..) => "move",
            Hit::Ghost(_) | Hit::Edge(_) => "pointer",
            Hit::Canvas => "",
        };
        // A node keeps its connectors while the pointer crosses the gap to them.
        let on_leaf = matches!(&hit, Hit::Node(id) if self.scene().get(id).is_some_and(|node| !node.is_backdrop()));
        let last = self.hovered.as_deref().and_then(|id| self.scene().get(id));
        let in_gap = last.is_some_and(|node| {
            !node.is_edge()
                && (f64::MIN_POSITIVE..self.reach() * 4.0).contains(&node.distance(point))
        });
        if pointer.touch {
            self.hovered = None;
        } else if on_leaf || !in_gap {
            self.hovered = hit.symbol().map(str::to_owned);
        }
    }

    fn begin_drag(
        &mut self,
        Press { pointer: start, origin, hit }: Press,
        pointer: Pointer,
    ) -> Gesture {
        if let Tool::Draw(kind) = self.tool.clone() {
            return if self.language().kind(&kind).is_some_and(|kind| kind.role.is_edge()) {
                Connect::from_point(self, &kind, origin)
            } else {
                create::Create::begin(self, kind, origin)
            };
        }
        let held = pointer.time - start.time > LONG_PRESS;
        let on_floor = |id: &str| {
            !self.selection.contains(id)
                && self.scene().get(id).is_some_and(|node| node.is_backdrop())
        };
        let alone = |id: &str| !self.selection.contains(id) || self.selection.only().is_some();
        let attached = |id: &str| {
            self.diagram()
                .edge(id)
                .is_some_and(|edge| edge.from.node().or(edge.to.node()).is_some())
        };
        match hit {
            Hit::Canvas | Hit::Ghost(_) if pointer.touch && !held => Gesture::Panning,
            Hit::Canvas | Hit::Ghost(_) => self.begin_marquee(origin, start.shift),
            Hit::Node(id) if start.shift && on_floor(&id) => self.begin_marquee(origin, true),
            Hit::Handle(id, Handle::Resize(sides)) => {
                resize::Resize::begin(self, &id, sides, origin)
            }
            Hit::Handle(_, Handle::Connector(end, _)) => Connect::from_end(self, end, origin),
            Hit::Handle(id, Handle::End { head }) => Connect::again(self, &id, head, origin),
            Hit::Handle(id, Handle::Waypoint(index)) => bend::Bend::waypoint(self, &id, index),
            Hit::EdgeLabel(id) if alone(&id) => bend::Bend::label(self, &id, origin),
            Hit::Edge(id) if alone(&id) && attached(&id) => {
                bend::Bend::new_waypoint(self, &id, origin)
            }
            Hit::Node(id) | Hit::Edge(id) | Hit::EdgeLabel(id) => {
                if start.shift {
                    self.selection.add(id);
                } else if !self.selection.contains(&id) {
                    self.set_selection([id]);
                }
                translate::Translate::begin(self, origin, start.alt)
            }
        }
    }

    fn begin_marquee(&self, origin: Point, adding: bool) -> Gesture {
        let before = if adding { self.selection.clone() } else { Selection::default() };
        Gesture::Marquee { origin, area: Rect::from_points(origin, origin), before }
    }

    fn drag(&mut self, pointer: Pointer) {
        let point = self.camera.to_canvas(pointer.at);
        let mut gesture = std::mem::take(&mut self.gesture);
        match &mut gesture {
            Gesture::Marquee { origin, area, before } => {
                *area = Rect::from_points(*origin, point);
                let caught = self.scene().within(*area).filter(|placed| match placed.track() {
                    [tail, .., head] => area.contains(*tail) && area.contains(*head),
                    _ => !placed.is_backdrop() || area.contains_rect(placed.frame()),
                });
                let caught = caught.map(|placed| placed.id().to_owned());
                let ids: Vec<String> = before.ids().iter().cloned().chain(caught).collect();
                self.set_selection(ids);
            }
            Gesture::Translating(state) => state.drag(self, point, pointer),
            Gesture::Resizing(state) => state.drag(self, point, pointer),
            Gesture::Creating(state) => state.drag(point),
            Gesture::Connecting(state) => state.drag(self, point),
            Gesture::Bending(state) => state.drag(self, point, pointer),
            _ => {}
        }
        self.gesture = gesture;
    }

    fn click(&mut self, Press { origin, hit, .. }: Press, pointer: Pointer) {
        let last = self.pointers.last_click.take();
        let slack = if pointer.touch { 24.0 } else { 6.0 };
        let double = last.is_some_and(|last| {
            pointer.time - last.time < DOUBLE_CLICK && last.at.distance(pointer.at) < slack
        });
        if !double {
            self.pointers.last_click = Some(pointer);
        }
        if let Tool::Draw(kind) = self.tool.clone() {
            if self.language().kind(&kind).is_some_and(|kind| kind.role.is_edge()) {
                self.gesture = Connect::from_point(self, &kind, origin);
            } else {
                self.place(&kind, origin);
                if pointer.shift {
                    self.tool = Tool::Draw(kind);
                }
            }
            return;
        }
        match hit {
            Hit::Ghost(index) => self.accept_prompt(index),
            Hit::Handle(_, Handle::Connector(end @ End::Attached { .. }, out)) => {
                self.offer_beside(end, out)
            }
            Hit::Handle(id, Handle::Waypoint(index)) if double => {
                if let Some(mut edge) =
                    self.diagram().edge(&id).filter(|edge| index < edge.waypoints.len()).cloned()
                {
                    edge.waypoints.remove(index);
                    self.apply(&[Edit::put(edge)]);
                }
            }
            Hit::Canvas if double => self.offer_at(origin),
            Hit::Canvas if pointer.shift => {}
            Hit::Canvas => self.set_selection([]),
            hit => {
                let id = hit.symbol().unwrap_or_default().to_owned();
                let adding = pointer.shift || pointer.command;
                if adding && self.selection.contains(&id) {
                    self.selection.retain(|other| other != id);
                } else if adding {
                    self.selection.add(id);
                } else {
                    self.set_selection([id]);
                    if double {
                        self.edit_label(Field::Label);
                    }
                }
            }
        }
    }
}
