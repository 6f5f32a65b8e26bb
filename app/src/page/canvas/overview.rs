//! A crowd of symbols, painted simply on two bitmaps: one of the parsed, one of the rest.
//!
//! A pan or a zoom slides the bitmaps and repaints them when it pauses. An edit repaints only
//! the area that it changed, and a new verdict tints the parsed bitmap in one call.

use diagrammar_app::{Camera, Changes, Editor};
use diagrammar_core::Verdict;
use diagrammar_scene::Placed;
use diagrammar_scene::kurbo::{Point, Rect, Vec2};
use leptos::prelude::window;
use wasm_bindgen::JsCast;
use web_sys::{CanvasRenderingContext2d, Element, HtmlCanvasElement};

use super::symbols::is_parsed;
use crate::page::dom::{self, Timer};
use crate::page::state::ask_for_frame;

/// How far the bitmaps reach beyond the screen.
const MARGIN: f64 = 160.0;
/// Milliseconds without a move after which the bitmaps are painted for the new view.
const SETTLING: u64 = 120;
/// More long lines than this only darken what is dark already.
const MOST_LONG_LINES: usize = 2500;

pub(super) struct Bitmap {
    pub(super) element: HtmlCanvasElement,
    pub(super) context: CanvasRenderingContext2d,
}

impl Bitmap {
    pub(super) fn new(id: &str) -> Self {
        let element: HtmlCanvasElement = dom::by_id(id).unchecked_into();
        let context =
            element.get_context("2d").ok().flatten().expect("the browser paints on bitmaps");
        Self { element, context: context.unchecked_into() }
    }

    /// Clears it, gives it this size on screen, and takes up its CSS colour.
    pub(super) fn reset(&self, width: f64, height: f64) {
        let density = window().device_pixel_ratio().clamp(1.0, 2.0);
        self.element.set_width((width * density) as u32);
        self.element.set_height((height * density) as u32);
        dom::style(&self.element, "width", &format!("{width}px"));
        let _ = self.context.scale(density, density);
        self.context.set_line_width(density.recip());
        self.take_colour();
    }

    fn take_colour(&self) {
        let style = window().get_computed_style(&self.element).ok().flatten();
        let colour =
            style.and_then(|style| style.get_property_value("color").ok()).unwrap_or_default();
        self.context.set_fill_style_str(&colour);
        self.context.set_stroke_style_str(&colour);
    }

    pub(super) fn node(&self, frame: Rect, hollow: bool) {
        let (width, height) = (frame.width().max(1.5), frame.height().max(1.5));
        if hollow || width.min(height) > 7.0 {
            self.context.stroke_rect(frame.x0, frame.y0, width, height);
        } else {
            // Whole pixels need no blending at the sides.
            self.context.fill_rect(
                frame.x0.round(),
                frame.y0.round(),
                width.round(),
                height.round(),
            );
        }
    }
}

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
            self.forget();
        }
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
        let mut damage = changes.damage;
        // Looking at every colour is left until a drag ends.
        if self.colours_stale && (self.camera.is_none() || !editor.is_dragging()) {
            damage = damage
                .into_iter()
                .chain(self.read_colours(editor))
                .reduce(|all, one| all.union(one));
        }
        let whole =
            editor.camera.size.to_rect().inflate(MARGIN, MARGIN) + Vec2::new(MARGIN, MARGIN);
        let verdict = editor.session().verdict();
        let tint = std::mem::replace(&mut self.verdict, verdict) != verdict;
        dom::update(&self.holder, "class", verdict.name());
        let Some(camera) = self.camera else {
            self.camera = Some(editor.camera);
            self.bitmaps.iter().for_each(|bitmap| bitmap.reset(whole.width(), whole.height()));
            self.repaint(editor, &editor.camera, whole);
            return self.slide(editor, &editor.camera);
        };
        if tint {
            let parsed = &self.bitmaps[1];
            parsed.take_colour();
            let _ = parsed.context.set_global_composite_operation("source-atop");
            parsed.context.fill_rect(0.0, 0.0, whole.width(), whole.height());
            let _ = parsed.context.set_global_composite_operation("source-over");
        }
        if let Some(damage) = damage {
            let area = Rect::from_points(
                to_bitmap(&camera, damage.origin()),
                to_bitmap(&camera, (damage.x1, damage.y1).into()),
            );
            self.repaint(editor, &camera, area.inflate(3.0, 3.0).expand().intersect(whole));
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
    fn repaint(&self, editor: &Editor, camera: &Camera, area: Rect) {
        for Bitmap { context, .. } in &self.bitmaps {
            context.save();
            context.begin_path();
            context.rect(area.x0, area.y0, area.width(), area.height());
            context.clip();
            context.clear_rect(area.x0, area.y0, area.width(), area.height());
            context.begin_path();
        }
        let on_screen = area.inflate(2.0, 2.0) - Vec2::new(MARGIN, MARGIN);
        let on_canvas = Rect::from_origin_size(
            camera.to_canvas(on_screen.origin()),
            on_screen.size() / camera.zoom(),
        );
        let shown: Vec<&Placed> = editor.scene().within(on_canvas).collect();
        let is_long = |placed: &Placed| {
            placed.is_edge() && placed.bounds().size().max_side() * camera.zoom() > 100.0
        };
        let thinning = 1 + shown.iter().filter(|placed| is_long(placed)).count() / MOST_LONG_LINES;
        let mut last_dot = None;
        for placed in shown {
            let parsed = self.parsed.get(slot(placed)).copied().unwrap_or(false);
            let bitmap = &self.bitmaps[usize::from(parsed)];
            if let [first, rest @ ..] = placed.track() {
                let tiny = placed.bounds().size().max_side() * camera.zoom() < 2.5;
                if !tiny && (!is_long(placed) || (slot(placed) / 2).is_multiple_of(thinning)) {
                    let Point { x, y } = to_bitmap(camera, *first);
                    // A level or upright line is a thin box, which is cheaper to fill.
                    if let [last] = rest {
                        let line = Rect::from_points((x, y), to_bitmap(camera, *last));
                        if line.size().min_side() < 0.5 {
                            let line = line.inflate(0.5, 0.5).round();
                            bitmap.context.fill_rect(line.x0, line.y0, line.width(), line.height());
                            continue;
                        }
                    }
                    bitmap.context.move_to(x, y);
                    rest.iter()
                        .map(|&point| to_bitmap(camera, point))
                        .for_each(|Point { x, y }| bitmap.context.line_to(x, y));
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

fn to_bitmap(camera: &Camera, point: Point) -> Point {
    camera.to_screen(point) + Vec2::new(MARGIN, MARGIN)
}
