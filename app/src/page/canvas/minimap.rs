//! The whole diagram in a corner, while some of it is out of view.

use diagrammar_app::Editor;
use diagrammar_scene::kurbo::{Point, Rect, Size, TranslateScale};
use web_sys::{Element, PointerEvent};

use super::bitmap::Bitmap;
use crate::page::dom::{self, Timer};
use crate::page::state::{ask_for_frame, edit};

const SIZE: Size = Size::new(168.0, 104.0);
/// Milliseconds without an edit after which the map is painted again.
const SETTLING: u64 = 400;
const MOST_NODES: usize = 4000;

pub(super) struct Minimap {
    holder: Element,
    window: Element,
    bitmap: Bitmap,
    /// From the canvas to the map.
    pub(super) mapping: TranslateScale,
    /// When the diagram was last changed, if that is not on the map.
    stale: Option<f64>,
    shown: Option<Rect>,
    timer: Timer,
}

impl Minimap {
    pub(super) fn new() -> Self {
        Self {
            holder: dom::by_id("minimap"),
            window: dom::by_id("minimap-window"),
            bitmap: Bitmap::new("minimap-nodes"),
            mapping: TranslateScale::default(),
            stale: None,
            shown: None,
            timer: Timer::default(),
        }
    }

    pub(super) fn forget(&mut self) {
        self.stale = Some(0.0);
    }

    pub(super) fn paint(&mut self, editor: &Editor, edited: bool, wanted: bool) {
        let view = editor.camera.visible();
        let all = editor.scene().node_bounds().filter(|&all| wanted && !view.contains_rect(all));
        if edited {
            self.stale = Some(dom::now());
        }
        let Some(all) = all else {
            self.shown = None;
            return dom::show(&self.holder, false);
        };
        match self.stale {
            Some(since) if dom::now() - since >= SETTLING as f64 || self.shown.is_none() => {
                self.repaint(editor, all)
            }
            Some(_) if edited => self.timer.restart(SETTLING + 10, ask_for_frame),
            _ => {}
        }
        let window = (self.mapping * view).intersect(SIZE.to_rect()).round();
        if self.shown.replace(window) != Some(window) {
            dom::show(&self.holder, true);
            let sides = [
                ("left", window.x0),
                ("top", window.y0),
                ("width", window.width()),
                ("height", window.height()),
            ];
            sides
                .iter()
                .for_each(|(name, value)| dom::style(&self.window, name, &format!("{value}px")));
        }
    }

    fn repaint(&mut self, editor: &Editor, all: Rect) {
        self.stale = None;
        let scale =
            ((SIZE.width - 16.0) / all.width()).min((SIZE.height - 16.0) / all.height()).min(0.15);
        self.mapping =
            TranslateScale::new(SIZE.to_vec2() / 2.0 - all.center().to_vec2() * scale, scale);
        self.bitmap.reset(SIZE.width, SIZE.height);
        let nodes = editor.scene().all().filter(|placed| !placed.is_edge());
        for node in nodes.step_by(1 + editor.diagram().len() / MOST_NODES) {
            self.bitmap.node(self.mapping * node.frame(), node.is_backdrop());
        }
    }
}

fn steer(event: &PointerEvent, mapping: TranslateScale) {
    if event.buttons() & 1 == 1 {
        let map = dom::by_id("minimap");
        let _ = map.set_pointer_capture(event.pointer_id());
        let corner = map.get_bounding_client_rect();
        let on_map = (dom::place(event) - Point::new(corner.left(), corner.top())).to_point();
        let point = mapping.inverse() * on_map;
        edit(|editor| editor.camera.centre_on(point));
    }
}

pub(super) fn listen(mapping: fn() -> TranslateScale) {
    for name in ["pointerdown", "pointermove"] {
        dom::on(&dom::by_id("minimap"), name, move |event| steer(event, mapping()));
    }
}
