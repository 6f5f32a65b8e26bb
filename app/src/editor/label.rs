//! Editing a label in place, and naming a symbol by it.

use diagrammar_core::{Edit, LabelPlace, Symbol};
use diagrammar_scene::kurbo::{Point, Rect};
use diagrammar_scene::{LINE_HEIGHT, from_canvas, node_size};

use super::Editor;

/// Which of a symbol's texts is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    /// Its label.
    Label,
    /// The text beside an edge's tail.
    Tail,
    /// The text beside an edge's head.
    Head,
}

/// Where a label is being edited.
#[derive(Clone, Debug, PartialEq)]
pub struct LabelBox {
    /// The text so far.
    pub text: String,
    /// The middle of the box, on the canvas.
    pub centre: Point,
    /// Its width, on the canvas.
    pub width: f64,
    /// The height that it must have to cover the text that it stands for.
    pub height: f64,
    /// The names of the parts that lines of `--` divide it into.
    pub compartments: Vec<String>,
}

fn text_mut(symbol: &mut Symbol, field: Field) -> &mut String {
    match (symbol, field) {
        (Symbol::Node(node), _) => &mut node.label,
        (Symbol::Edge(edge), Field::Label) => &mut edge.label,
        (Symbol::Edge(edge), Field::Tail) => &mut edge.from_label,
        (Symbol::Edge(edge), Field::Head) => &mut edge.to_label,
    }
}

impl Editor {
    /// Starts editing a text of the one selected symbol.
    pub fn edit_label(&mut self, field: Field) {
        self.settle();
        self.editing = self.selection.only().map(|id| (id.to_owned(), field));
        if let Some(label) = self.label_box() {
            if self.camera.zoom() < 0.5 {
                self.camera.zoom_to(1.0, self.camera.to_screen(label.centre));
            }
            self.camera
                .reveal(Rect::from_center_size(label.centre, (label.width, LINE_HEIGHT)), 8.0);
        }
    }

    /// The label being edited, if one is.
    pub fn label_box(&self) -> Option<LabelBox> {
        let (id, field) = self.editing.as_ref()?;
        let (placed, kind) = (self.scene().get(id)?, self.kind_of(id)?);
        let text = text_mut(&mut self.diagram().get(id)?.clone(), *field).clone();
        let frame = placed.frame();
        let written =
            self.scene().figure(self.diagram(), id)?.texts.into_iter().map(|text| text.frame);
        let written = match (placed.track(), field) {
            ([tail, ..], Field::Tail) => {
                Rect::from_center_size(tail.lerp(placed.middle(), 0.3), (0.0, 0.0))
            }
            ([.., head], Field::Head) => {
                Rect::from_center_size(head.lerp(placed.middle(), 0.3), (0.0, 0.0))
            }
            ([_, ..], _) => frame,
            _ if kind.label_place == LabelPlace::Below => Rect {
                y0: frame.y1 + 4.0,
                y1: placed.bounds().y1.max(frame.y1 + 22.0),
                ..placed.bounds()
            },
            _ if kind.compartments.len() > 1 && !placed.is_backdrop() => frame.inflate(-8.0, -3.0),
            _ => written.reduce(|all, one| all.union(one)).unwrap_or_else(|| {
                let y =
                    if placed.is_backdrop() { frame.y0 + LINE_HEIGHT } else { frame.center().y };
                Rect::from_center_size((frame.center().x, y), (0.0, 0.0))
            }),
        };
        let width = (written.width() + 8.0).max(56.0);
        Some(LabelBox {
            text,
            centre: written.center(),
            width,
            height: written.height(),
            compartments: kind.compartments.clone(),
        })
    }

    /// Sets the text being edited. Its node grows about its centre.
    pub fn set_label(&mut self, text: &str) {
        let Some((id, field)) = self.editing.clone() else { return };
        let (Some(mut symbol), Some(placed)) =
            (self.diagram().get(&id).cloned(), self.scene().get(&id))
        else {
            return;
        };
        text.clone_into(text_mut(&mut symbol, field));
        if let Symbol::Node(node) = &mut symbol {
            let size = node_size(node, self.language());
            if size != placed.frame().size() && !placed.is_backdrop() {
                node.position =
                    Some(from_canvas(Rect::from_center_size(placed.middle(), size).origin()));
            }
        }
        self.stage(&[Edit::Put(symbol)]);
    }

    /// Ends the editing of a label, as one undo step.
    pub fn finish_label(&mut self) {
        if let Some((id, _)) = self.editing.take() {
            if self.document.is_pending() {
                self.stage_growth(&[id]);
            }
            self.commit();
        }
    }

    /// What to call a symbol, such as `process "Take order"`.
    fn name_of(&self, id: &str) -> String {
        let (Some(symbol), Some(kind)) = (self.diagram().get(id), self.kind_of(id)) else {
            return String::new();
        };
        let line = symbol.label().lines().map(str::trim).find(|line| !line.is_empty());
        match line.map(|line| line.chars().take(80).collect::<String>()) {
            Some(line) => format!("{} \"{line}\"", kind.title),
            None => kind.title.clone(),
        }
    }

    /// A symbol's name, with what an edge joins.
    pub fn describe(&self, id: &str) -> String {
        let name = self.name_of(id);
        let Some(edge) = self.diagram().edge(id) else { return name };
        let [from, to] = [&edge.from, &edge.to]
            .map(|end| end.node().map_or("nothing".to_owned(), |id| self.name_of(id)));
        format!("{name} from {from} to {to}")
    }
}
