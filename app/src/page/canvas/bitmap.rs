//! A canvas element that is painted in its one CSS colour.

use diagrammar_scene::kurbo::{Point, Rect};
use leptos::prelude::window;
use wasm_bindgen::JsCast;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use crate::page::dom;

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

    pub(super) fn take_colour(&self) {
        let style = window().get_computed_style(&self.element).ok().flatten();
        let colour =
            style.and_then(|style| style.get_property_value("color").ok()).unwrap_or_default();
        self.context.set_fill_style_str(&colour);
        self.context.set_stroke_style_str(&colour);
    }

    /// Adds to the path the parts of a polyline that come near an area.
    pub(super) fn trace(&self, points: &[Point], map: impl Fn(Point) -> Point, area: Rect) {
        let mut pen = None;
        for pair in points.windows(2) {
            let (from, to) = (map(pair[0]), map(pair[1]));
            let line = Rect::from_points(from, to);
            // A level or upright line is a thin box, which is cheaper to fill.
            if points.len() == 2 && line.size().min_side() < 0.5 {
                let line = line.inflate(0.5, 0.5).round();
                self.context.fill_rect(line.x0, line.y0, line.width(), line.height());
            } else if line.inflate(2.0, 2.0).overlaps(area) {
                if pen.replace(to) != Some(from) {
                    self.context.move_to(from.x, from.y);
                }
                self.context.line_to(to.x, to.y);
            }
        }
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
