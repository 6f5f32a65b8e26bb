//! Which part of the canvas is on screen.

use diagrammar_scene::kurbo::{Insets, Point, Rect, Size, Vec2};

const CLOSEST: f64 = 4.0;

/// The mapping between the canvas and the screen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    /// The point of the canvas at the top left of the screen.
    origin: Point,
    zoom: f64,
    /// The size of the screen.
    pub size: Size,
    /// How much of each side of the screen panels cover.
    pub covered: Insets,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            origin: Point::ZERO,
            zoom: 1.0,
            size: Size::new(1280.0, 720.0),
            covered: Insets::ZERO,
        }
    }
}

impl Camera {
    /// Screen pixels to one of the canvas.
    pub fn zoom(&self) -> f64 {
        self.zoom
    }

    /// The point of the canvas under a point on screen.
    pub fn to_canvas(&self, point: Point) -> Point {
        self.origin + point.to_vec2() / self.zoom
    }

    /// Where a point of the canvas is on screen.
    pub fn to_screen(&self, point: Point) -> Point {
        ((point - self.origin) * self.zoom).to_point()
    }

    /// The part of the canvas on screen.
    pub fn visible(&self) -> Rect {
        Rect::from_origin_size(self.origin, self.size / self.zoom)
    }

    /// The part of the screen that no panel covers.
    pub fn clear_screen(&self) -> Rect {
        let clear = self.size.to_rect() - self.covered;
        clear.with_size((clear.width().max(80.0), clear.height().max(80.0)))
    }

    /// The part of the canvas that is on screen and under no panel.
    pub fn clear(&self) -> Rect {
        self.clear_screen().scale_from_origin(1.0 / self.zoom) + self.origin.to_vec2()
    }

    /// Moves the drawing by this much on screen.
    pub fn pan(&mut self, by: Vec2) {
        self.origin -= by / self.zoom;
    }

    /// Zooms, keeping one point on screen still.
    pub(super) fn zoom_to(&mut self, zoom: f64, about: Point) {
        if zoom.is_normal() {
            let still = self.to_canvas(about);
            self.zoom = zoom.clamp(1e-7, CLOSEST);
            self.origin = still - about.to_vec2() / self.zoom;
        }
    }

    /// Puts a point of the canvas in the middle.
    pub fn centre_on(&mut self, point: Point) {
        // Whole pixels keep lines crisp.
        self.origin = (point.to_vec2() * self.zoom - self.clear_screen().center().to_vec2())
            .round()
            .to_point();
        self.origin = (self.origin.to_vec2() / self.zoom).to_point();
    }

    pub(super) fn zoom_that_fits(&self, area: Rect) -> f64 {
        let room = self.clear_screen().inflate(-16.0, -16.0);
        (room.width() / area.width().max(1.0)).min(room.height() / area.height().max(1.0))
    }

    /// Shows the whole of an area, at no more than its natural size.
    pub fn fit(&mut self, area: Rect) {
        self.zoom = self.zoom_that_fits(area).min(1.0);
        self.centre_on(area.center());
    }

    /// Pans as little as shows an area with a margin around it.
    pub fn reveal(&mut self, area: Rect, margin: f64) {
        let clear = self.clear();
        let spare = (clear.size() - area.size()) / 2.0;
        if spare.min_side() < 0.0 || !area.overlaps(clear.inflate(400.0, 400.0)) {
            return self.centre_on(area.center());
        }
        let area = area.inflate(margin.min(spare.width), margin.min(spare.height));
        self.origin.x += (area.x1 - clear.x1).max(0.0) + (area.x0 - clear.x0).min(0.0);
        self.origin.y += (area.y1 - clear.y1).max(0.0) + (area.y0 - clear.y0).min(0.0);
    }
}
