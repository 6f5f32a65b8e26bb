//! What lies over the symbols: selection, handles, sketches, ghosts and the marks of problems.

use diagrammar_app::{Editor, Ghost, Overlay};
use diagrammar_scene::Figure;
use diagrammar_scene::kurbo::Point;
use leptos::prelude::document;
use web_sys::{Element, Event};

use super::figure::{draw_all, path_data};
use crate::page::{dom, report};

/// The classes of the overlay's paths, from the bottom up.
const CLASSES: [&str; 9] = [
    "legal",
    "target",
    "removed",
    "selected-edges",
    "selected",
    "guides",
    "marquee",
    "connectors",
    "handles",
];

pub(super) struct Layers {
    paths: [(Element, String); 9],
    sketches: (Element, Vec<Figure>),
    ghosts: (Element, Vec<Ghost>),
    marks: (Element, Vec<Element>),
    origin: Point,
    dragging: bool,
}

impl Layers {
    pub(super) fn new() -> Self {
        let parent = dom::by_id("overlay");
        let paths = CLASSES.map(|class| {
            let path = dom::svg("path");
            dom::set(&path, "class", class);
            dom::append(&parent, &path);
            (path, String::new())
        });
        Self {
            paths,
            sketches: (dom::by_id("sketches"), Vec::new()),
            ghosts: (dom::by_id("ghosts"), Vec::new()),
            marks: (dom::by_id("marks"), Vec::new()),
            origin: Point::ZERO,
            dragging: false,
        }
    }

    pub(super) fn paint(&mut self, editor: &Editor, new: Overlay, origin: Point, changed: bool) {
        let moved = std::mem::replace(&mut self.origin, origin) != origin;
        let paths = [
            new.legal,
            new.target,
            new.removed,
            new.selected_edges,
            new.selected,
            new.guides,
            new.marquee,
            new.connectors,
            new.handles,
        ];
        for ((element, old), path) in self.paths.iter_mut().zip(paths) {
            let data = path_data(&path, origin);
            if *old != data {
                dom::set(element, "d", &data);
                *old = data;
            }
        }
        if moved || self.sketches.1 != new.sketches {
            self.sketches.0.set_text_content(None);
            draw_all(&self.sketches.0, &new.sketches, origin, true);
            self.sketches.1 = new.sketches;
        }
        if moved || self.ghosts.1 != editor.ghosts() {
            self.ghosts.0.set_text_content(None);
            for ghost in editor.ghosts() {
                let group = draw_all(&self.ghosts.0, &ghost.figures, origin, true);
                dom::set(&group, "data-prompt", &ghost.index.to_string());
            }
            self.ghosts.1 = editor.ghosts().to_vec();
        }
        if std::mem::replace(&mut self.dragging, editor.is_dragging()) != editor.is_dragging()
            || changed
        {
            self.paint_marks(editor);
        }
    }

    fn paint_marks(&mut self, editor: &Editor) {
        let (parent, buttons) = &mut self.marks;
        let marks = editor.marks();
        buttons.drain(marks.len().min(buttons.len())..).for_each(|button| button.remove());
        while buttons.len() < marks.len() {
            let button = document().create_element("button").expect("the browser makes buttons");
            dom::append(parent, &button);
            buttons.push(button);
        }
        for (button, mark) in buttons.iter().zip(marks) {
            let problem = &editor.session().problems()[mark.problem];
            let side = if mark.at.x > editor.camera.size.width - 300.0 { " leftwards" } else { "" };
            dom::update(button, "class", &format!("mark {}{side}", report::tone(problem)));
            dom::update(button, "aria-label", &problem.message);
            dom::update(button, "data-problem", &mark.problem.to_string());
            dom::style(button, "translate", &format!("{:.0}px {:.0}px", mark.at.x, mark.at.y));
        }
    }
}

pub(super) fn listen() {
    dom::on(&dom::by_id("marks"), "click", |event: &Event| {
        let index = dom::closest(event, ".mark")
            .and_then(|mark| mark.get_attribute("data-problem")?.parse().ok());
        index.into_iter().for_each(report::choose);
    });
}
