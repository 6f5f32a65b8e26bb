//! The symbols in view, one SVG group each.

use diagrammar_app::Editor;
use diagrammar_core::Colour;
use diagrammar_scene::Placed;
use diagrammar_scene::kurbo::Point;
use web_sys::Element;

use super::figure;
use crate::page::dom;

struct Shown {
    order: u64,
    group: Element,
    stamp: Option<u64>,
    /// What [`is_parsed`] said when it was last shown.
    parsed: Option<Option<bool>>,
    faded: bool,
}

pub(super) struct Symbols {
    parent: Element,
    /// In the order of painting, like the parent's children.
    shown: Vec<Shown>,
    with_text: bool,
    revision: u64,
}

/// Whether a symbol is green or blue. Notes and frames are neither, nor black.
pub(super) fn is_parsed(editor: &Editor, id: &str) -> Option<bool> {
    editor.session().colour(id).map(|colour| colour != Colour::Black)
}

impl Symbols {
    pub(super) fn new() -> Self {
        Self { parent: dom::by_id("symbols"), shown: Vec::new(), with_text: true, revision: 0 }
    }

    pub(super) fn clear(&mut self) {
        self.parent.set_text_content(None);
        self.shown.clear();
    }

    /// Fades just the symbols that a sketch stands in for.
    pub(super) fn fade(&mut self, editor: &Editor, ids: &[String]) {
        let orders: Vec<u64> =
            ids.iter().filter_map(|id| editor.scene().get(id)).map(Placed::order).collect();
        for shown in &mut self.shown {
            let faded = orders.contains(&shown.order);
            if std::mem::replace(&mut shown.faded, faded) != faded {
                dom::set(&shown.group, "opacity", if faded { "0.15" } else { "1" });
            }
        }
    }

    /// Merges the sorted list of what should be shown into the sorted list of what is.
    pub(super) fn paint(
        &mut self,
        editor: &Editor,
        mut wanted: Vec<&Placed>,
        origin: Point,
        with_text: bool,
    ) {
        if std::mem::replace(&mut self.with_text, with_text) != with_text {
            self.clear();
        }
        let edited = std::mem::replace(&mut self.revision, editor.revision()) != editor.revision();
        Placed::sort(&mut wanted);
        let mut old = std::mem::take(&mut self.shown).into_iter().peekable();
        for placed in wanted {
            while let Some(gone) = old.next_if(|shown| shown.order < placed.order()) {
                gone.group.remove();
            }
            let mut shown =
                old.next_if(|shown| shown.order == placed.order()).unwrap_or_else(|| {
                    let group = dom::svg("g");
                    dom::set(&group, "data-id", placed.id());
                    dom::set(&group, "role", "img");
                    let _ = self.parent.insert_before(&group, old.peek().map(|next| &*next.group));
                    Shown { order: placed.order(), group, stamp: None, parsed: None, faded: false }
                });
            if edited || shown.stamp.is_none() {
                shown.refresh(editor, placed, origin, with_text);
            }
            self.shown.push(shown);
        }
        old.for_each(|gone| gone.group.remove());
    }
}

impl Shown {
    fn refresh(&mut self, editor: &Editor, placed: &Placed, origin: Point, with_text: bool) {
        let id = placed.id();
        let colour = is_parsed(editor, id);
        let old = self.parsed.replace(colour);
        if old != Some(colour) {
            dom::set(
                &self.group,
                "data-parsed",
                if colour == Some(true) { "true" } else { "false" },
            );
            // An edge leaves the grammar with a node that becomes a decoration, and stays where it is.
            self.stamp.take_if(|_| old.flatten().and(colour).is_none());
        }
        if self.stamp.replace(placed.stamp()) != Some(placed.stamp()) {
            let class = match colour {
                None => "outside",
                _ if placed.is_edge() => "edge",
                _ if placed.is_backdrop() => "container",
                _ => "node",
            };
            dom::set(&self.group, "class", class);
            dom::set(&self.group, "aria-label", &editor.describe(id));
            self.group.set_text_content(None);
            if let Some(figure) = editor.scene().figure(editor.diagram(), id) {
                figure::draw(&self.group, &figure, origin, with_text);
            }
        }
    }
}
