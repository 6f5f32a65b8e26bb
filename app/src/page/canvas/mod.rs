//! Painting the diagram. Only what is in view is in the page, and only what changed is touched.

mod backlog;
mod bitmap;
pub(crate) mod figure;
pub(crate) mod label;
mod minimap;
mod overlay;
mod overview;
mod symbols;

use std::cell::RefCell;

use diagrammar_app::{Camera, Changes, Editor, GRID};
use diagrammar_scene::Placed;
use diagrammar_scene::kurbo::{Insets, Point, Size};
use leptos::prelude::*;
use web_sys::{Element, Event};

use super::state::{ask_for_frame, edit};
use super::{browser, dom, ui::ui};

/// With more symbols than this in view, they are painted simply, on a bitmap.
const MOST_ELEMENTS: usize = 1200;
/// Below this zoom a label cannot be read.
const LEAST_TEXT_ZOOM: f64 = 0.22;
/// Browsers keep SVG coordinates in single precision, so they are given relative to an origin
/// that is never further than this from the view.
const FURTHEST_FROM_ORIGIN: f64 = 100_000.0;

struct Canvas {
    svg: Element,
    world: Element,
    stage: Element,
    origin: Point,
    /// The camera, the revision and the grid that were last painted.
    painted: Option<(Camera, u64, bool)>,
    symbols: symbols::Symbols,
    overview: overview::Overview,
    overlay: overlay::Layers,
    minimap: minimap::Minimap,
}

thread_local! {
    static CANVAS: RefCell<Canvas> = RefCell::new(Canvas {
        svg: dom::by_id("canvas"),
        world: dom::by_id("world"),
        stage: dom::by_id("stage"),
        origin: Point::ZERO,
        painted: None,
        symbols: symbols::Symbols::new(),
        overview: overview::Overview::new(),
        overlay: overlay::Layers::new(),
        minimap: minimap::Minimap::new(),
    });
}

pub(crate) fn paint(editor: &Editor, changes: &Changes) {
    CANVAS.with_borrow_mut(|canvas| canvas.paint(editor, changes));
}

impl Canvas {
    fn paint(&mut self, editor: &Editor, changes: &Changes) {
        let (camera, view) = (editor.camera, editor.camera.visible());
        let strayed = self.origin.distance(view.center()) > FURTHEST_FROM_ORIGIN;
        if strayed {
            self.origin = view.center().round();
        }
        if strayed || changes.replaced {
            self.symbols.clear();
        }
        let before = self.painted.replace((camera, editor.revision(), editor.grid));
        let moved = strayed
            || changes.replaced
            || before.is_none_or(|(old, _, grid)| old != camera || grid != editor.grid);
        let edited =
            changes.replaced || before.is_none_or(|(_, revision, _)| revision != editor.revision());
        if moved {
            self.aim(editor);
        }
        dom::update(&self.svg, "data-verdict", editor.session().verdict().name());
        dom::update(&self.svg, "data-cursor", editor.cursor());
        if self.overview.note(editor, changes) || moved || edited {
            let area = view.inflate(8.0, 8.0);
            // Too far out to read, detail is worth less.
            let most =
                if camera.zoom() < LEAST_TEXT_ZOOM { MOST_ELEMENTS / 2 } else { MOST_ELEMENTS };
            let mut shown: Vec<&Placed> = editor.scene().within(area).take(most + 1).collect();
            let flat = if shown.len() <= most {
                None
            } else {
                // Among a crowd of edges, nodes that are near enough to read keep their detail.
                shown.retain(|placed| !placed.is_edge());
                let with_nodes = shown.len() > MOST_ELEMENTS / 2 || camera.zoom() < LEAST_TEXT_ZOOM;
                shown.retain(|_| !with_nodes);
                Some(with_nodes)
            };
            dom::update(&self.svg, "data-detail", if flat.is_some() { "simple" } else { "full" });
            self.overview.show(flat);
            shown.extend(self.overview.lifted(editor).filter(|placed| placed.touches(area)));
            self.symbols.paint(editor, shown, self.origin, camera.zoom() >= LEAST_TEXT_ZOOM);
        }
        self.overview.paint(editor, changes, edited, moved);
        let overlay = editor.overlay();
        self.symbols.fade(editor, &overlay.replaced);
        self.overlay.paint(editor, overlay, self.origin, moved || edited);
        self.minimap.paint(editor, edited, ui().minimap.get_untracked());
        label::place(editor);
    }

    fn aim(&self, editor: &Editor) {
        let zoom = editor.camera.zoom();
        let Point { x, y } = editor.camera.to_screen(self.origin);
        dom::set(&self.world, "transform", &format!("matrix({zoom} 0 0 {zoom} {x} {y})"));
        let pitch = 3.0 * GRID * zoom;
        let shown = editor.grid && zoom >= 0.5;
        dom::update(&self.stage, "class", if shown { "grid" } else { "" });
        if shown {
            let Point { x, y } = editor.camera.to_screen(Point::ZERO);
            let [x, y] = [x, y].map(|at| (at + pitch / 2.0).rem_euclid(pitch));
            dom::style(&self.stage, "background-size", &format!("{pitch}px {pitch}px"));
            dom::style(&self.stage, "background-position", &format!("{x}px {y}px"));
        }
    }
}

pub(crate) fn focus() {
    if !label::is_open() {
        dom::focus(&dom::by_id("canvas"));
    }
}

/// Tells the camera how large the screen is, and what the panels cover.
pub(crate) fn measure() {
    let stage = dom::by_id("stage");
    let size = Size::new(f64::from(stage.client_width()), f64::from(stage.client_height()));
    let covered = match size.width {
        _ if dom::is_narrow() => Insets::new(0.0, 108.0, 0.0, 156.0),
        ..1100.0 => Insets::new(190.0, 108.0, 8.0, 108.0),
        _ => Insets::new(190.0, 60.0, 300.0, 108.0),
    };
    edit(|editor| (editor.camera.size, editor.camera.covered) = (size, covered));
}

/// Bitmaps do not follow the style sheet by themselves.
fn restyle() {
    CANVAS.with_borrow_mut(|canvas| {
        canvas.overview.forget();
        canvas.minimap.forget();
    });
    ask_for_frame();
}

pub(crate) fn switch_theme() {
    let Some(root) = document().document_element() else { return };
    let system_is_dark = || {
        window()
            .match_media("(prefers-color-scheme: dark)")
            .ok()
            .flatten()
            .is_some_and(|query| query.matches())
    };
    let dark =
        root.get_attribute("data-theme").map_or_else(system_is_dark, |theme| theme == "dark");
    let theme = if dark { "light" } else { "dark" };
    dom::set(&root, "data-theme", theme);
    browser::set_setting("theme", theme);
    restyle();
}

pub(crate) fn listen() {
    dom::on(&window(), "resize", |_: &Event| measure());
    if let Ok(Some(query)) = window().match_media("(prefers-color-scheme: dark)") {
        dom::on(&query, "change", |_: &Event| restyle());
    }
    label::listen();
    minimap::listen(|| CANVAS.with_borrow(|canvas| canvas.minimap.mapping));
    overlay::listen();
}
