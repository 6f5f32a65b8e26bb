//! A crowd of symbols, painted simply on two bitmaps: one of the parsed, one of the rest.
//!
//! A pan or a zoom slides the bitmaps and repaints them when it pauses. An edit repaints only
//! the area that it changed, and a new verdict tints the parsed bitmap in one call.

use diagrammar_app::{Camera, Changes, Editor};
use diagrammar_core::Verdict;
use diagrammar_scene::Placed;
use diagrammar_scene::kurbo::{Point, Rect, Vec2};
use web_sys::Element;

use super::backlog::Backlog;
use super::bitmap::Bitmap;
use super::symbols::is_parsed;
use crate::page::dom::{self, Timer};
use crate::page::state::ask_for_frame;

/// How far the bitmaps reach beyond the screen.
const MARGIN: f64 = 160.0;
/// Milliseconds without a move after which the bitmaps are painted for the new view.
const SETTLING: u64 = 120;
/// More long lines than this only darken what is dark already.
const MOST_LONG_LINES: usize = 2500;

pub(super) struct Overview {
    holder: Element,
    /// Of the rest, and of the parsed.
    bitmaps: [Bitmap; 2],
    /// Whether it is in use, and if so whether for nodes as well as edges.
    with_nodes: Option<bool>,
    /// The camera that the bitmaps were painted for.
    camera: Option<Camera>,
    verdict: Verdict,
    /// For each symbol, by its slot, the bitmap that it is on.
    parsed: Vec<bool>,
    colours_stale: bool,
    /// One in so many long lines is painted.
    thinning: usize,
    backlog: Backlog,
    last_move: f64,
    timer: Timer,
}

fn slot(placed: &Placed) -> usize {
    placed.order() as u32 as usize
}

impl Overview {
    pub(super) fn new() -> Self {
        Self {
            holder: dom::by_id("overview"),
            bitmaps: [Bitmap::new("overview-rest"), Bitmap::new("overview-parsed")],
            with_nodes: None,
            camera: None,
            verdict: Verdict::Undecided,
            parsed: Vec::new(),
            colours_stale: true,
            thinning: 1,
            backlog: Backlog::default(),
            last_move: 0.0,
            timer: Timer::default(),
        }
    }

    pub(super) fn forget(&mut self) {
        self.camera = None;
        self.colours_stale = true;
    }

    pub(super) fn show(&mut self, with_nodes: Option<bool>) {
        if std::mem::replace(&mut self.with_nodes, with_nodes) != with_nodes {
            dom::show(&self.holder, with_nodes.is_some());
            self.backlog = Backlog::default();
            self.forget();
        }
    }

    /// Takes in a frame's changes. Returns whether [`Self::lifted`] has changed.
    pub(super) fn note(&mut self, editor: &Editor, changes: &Changes) -> bool {
        let spoiled = changes.damage.zip(self.camera).map(|(area, camera)| around(&camera, area));
        self.backlog.note(editor, &changes.ids, spoiled)
    }

    /// The symbols that must be elements, since the bitmaps do not show them as they are.
    pub(super) fn lifted<'a>(&self, editor: &'a Editor) -> impl Iterator<Item = &'a Placed> {
        let lifted = self.backlog.lifted().filter_map(|id| editor.scene().get(id));
        lifted.filter(|placed| placed.is_edge() || self.with_nodes == Some(true))
    }

    pub(super) fn paint(&mut self, editor: &Editor, changes: &Changes, edited: bool, moved: bool) {
        if self.with_nodes.is_none() {
            return;
        }
        if moved {
            self.last_move = dom::now();
            self.timer.restart(SETTLING + 10, ask_for_frame);
        }
        let settled = dom::now() - self.last_move >= SETTLING as f64;
        if changes.replaced || settled && self.camera.is_some_and(|camera| camera != editor.camera)
        {
            self.forget();
        }
        self.colours_stale |= edited;
        // Looking at every colour is left until a drag ends.
        let recoloured = (self.colours_stale && (self.camera.is_none() || !editor.is_dragging()))
            .then(|| self.read_colours(editor))
            .flatten();
        let whole =
            editor.camera.size.to_rect().inflate(MARGIN, MARGIN) + Vec2::new(MARGIN, MARGIN);
        let verdict = editor.session().verdict();
        let tint = std::mem::replace(&mut self.verdict, verdict) != verdict;
        dom::update(&self.holder, "class", verdict.name());
        let Some(camera) = self.camera else {
            self.camera = Some(editor.camera);
            self.bitmaps.iter().for_each(|bitmap| bitmap.reset(whole.width(), whole.height()));
            let shown = within(editor, &editor.camera, whole);
            let long = shown.iter().filter(|placed| is_long(placed, &editor.camera)).count();
            self.thinning = 1 + long / MOST_LONG_LINES;
            self.backlog.restart(whole, long / self.thinning);
            self.repaint(shown, &editor.camera, whole);
            if self.backlog.has_work() {
                ask_for_frame();
            }
            return self.slide(editor, &editor.camera);
        };
        if tint {
            let parsed = &self.bitmaps[1];
            parsed.take_colour();
            let _ = parsed.context.set_global_composite_operation("source-atop");
            parsed.context.fill_rect(0.0, 0.0, whole.width(), whole.height());
            let _ = parsed.context.set_global_composite_operation("source-over");
        }
        recoloured.into_iter().for_each(|area| self.backlog.spoil(around(&camera, area)));
        // Among long lines, an edit leaves no time for a band in its own frame.
        let is_late = edited && !editor.is_dragging() && self.backlog.is_banded();
        if !is_late && let Some(area) = self.backlog.next_area() {
            self.repaint(within(editor, &camera, area), &camera, area);
        }
        if self.backlog.has_work() {
            ask_for_frame();
        }
        if moved {
            self.slide(editor, &camera);
        }
    }

    fn slide(&self, editor: &Editor, painted: &Camera) {
        let Point { x, y } =
            editor.camera.to_screen(painted.to_canvas(Point::new(-MARGIN, -MARGIN)));
        let scale = editor.camera.zoom() / painted.zoom();
        dom::style(
            &self.holder,
            "transform",
            &format!("translate({x:.0}px, {y:.0}px) scale({scale})"),
        );
    }

    /// Returns the area of the symbols whose colour has changed.
    fn read_colours(&mut self, editor: &Editor) -> Option<Rect> {
        self.colours_stale = false;
        let mut changed: Option<Rect> = None;
        for placed in editor.scene().all() {
            let parsed = is_parsed(editor, placed.id()) == Some(true);
            if self.parsed.len() <= slot(placed) {
                self.parsed.resize(slot(placed) + 1, false);
            }
            if std::mem::replace(&mut self.parsed[slot(placed)], parsed) != parsed {
                changed = Some(changed.map_or(placed.bounds(), |area| area.union(placed.bounds())));
            }
        }
        changed
    }

    /// Paints an area of the bitmaps again.
    fn repaint(&self, shown: Vec<&Placed>, camera: &Camera, area: Rect) {
        for Bitmap { context, .. } in &self.bitmaps {
            context.save();
            context.begin_path();
            context.rect(area.x0, area.y0, area.width(), area.height());
            context.clip();
            context.clear_rect(area.x0, area.y0, area.width(), area.height());
            context.begin_path();
        }
        let mut last_dot = None;
        for placed in shown.into_iter().filter(|placed| !self.backlog.is_left_off(placed.id())) {
            let parsed = self.parsed.get(slot(placed)).copied().unwrap_or(false);
            let bitmap = &self.bitmaps[usize::from(parsed)];
            if placed.is_edge() {
                let tiny = placed.bounds().size().max_side() * camera.zoom() < 2.5;
                let is_kept = (slot(placed) / 2).is_multiple_of(self.thinning);
                if !tiny && (is_kept || !is_long(placed, camera)) {
                    bitmap.trace(placed.track(), |point| to_bitmap(camera, point), area);
                }
            } else if self.with_nodes == Some(true) {
                let frame = Rect::from_origin_size(
                    to_bitmap(camera, placed.frame().origin()),
                    placed.frame().size() * camera.zoom(),
                );
                // Far out, neighbours fall on one pixel.
                let dot = Some((parsed, frame.round()));
                if std::mem::replace(&mut last_dot, dot) != dot {
                    bitmap.node(frame, placed.is_backdrop());
                }
            }
        }
        for Bitmap { context, .. } in &self.bitmaps {
            context.stroke();
            context.restore();
        }
    }
}

fn is_long(placed: &Placed, camera: &Camera) -> bool {
    placed.is_edge() && placed.bounds().size().max_side() * camera.zoom() > 100.0
}

/// The symbols that show in an area of the bitmaps.
fn within<'a>(editor: &'a Editor, camera: &Camera, area: Rect) -> Vec<&'a Placed> {
    let on_screen = area.inflate(2.0, 2.0) - Vec2::new(MARGIN, MARGIN);
    let size = on_screen.size() / camera.zoom();
    editor
        .scene()
        .within(Rect::from_origin_size(camera.to_canvas(on_screen.origin()), size))
        .collect()
}

/// The pixels of the bitmaps on which what is in an area of the canvas may show.
fn around(camera: &Camera, area: Rect) -> Rect {
    let on_bitmap =
        Rect::from_origin_size(to_bitmap(camera, area.origin()), area.size() * camera.zoom());
    on_bitmap.inflate(3.0, 3.0).expand()
}

fn to_bitmap(camera: &Camera, point: Point) -> Point {
    camera.to_screen(point) + Vec2::new(MARGIN, MARGIN)
}
