//! OWASP Threat Dragon's models, versions 1 and 2. Each diagram is a page.

use diagrammar_core::{Error, Head, Route, limits};
use diagrammar_scene::kurbo::{Point, Rect};
use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;

use super::draft::check_count;
use super::sketch::{Connector, Figure, Shape, Sketch, Tip};
use super::{Draft, Lines, Wish, at_line, too_deep};
use crate::notes::{called, quote};

#[derive(Deserialize)]
struct Model<'a> {
    #[serde(borrow)]
    detail: Detail<'a>,
}

#[derive(Deserialize)]
struct Detail<'a> {
    #[serde(borrow)]
    diagrams: Vec<Page<'a>>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Page<'a> {
    title: Option<String>,
    #[serde(borrow)]
    cells: Vec<&'a RawValue>,
    /// Version 1 keeps the cells one level down.
    #[serde(borrow)]
    diagram_json: Option<Box<Page<'a>>>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Cell {
    id: String,
    shape: Option<String>,
    r#type: Option<String>,
    position: Option<Place>,
    size: Option<Size>,
    source: Option<Place>,
    target: Option<Place>,
    vertices: Option<Vec<Place>>,
    attrs: Option<Attributes>,
    labels: Option<Vec<Label>>,
    data: Option<Data>,
    threats: Option<Vec<IgnoredAny>>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Place {
    cell: Option<String>,
    id: Option<String>,
    x: f64,
    y: f64,
}

#[derive(Deserialize)]
struct Size {
    width: f64,
    height: f64,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Data {
    name: Option<String>,
    is_bidirectional: Option<bool>,
    threats: Option<Vec<IgnoredAny>>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Attributes {
    text: Option<Label>,
    label: Option<Label>,
    label_text: Option<Label>,
    header_text: Option<Label>,
}

/// Each release has put a label's text somewhere else.
#[derive(Deserialize)]
#[serde(untagged)]
enum Label {
    Plain(String),
    Text { text: String },
    Styled { attrs: Box<Attributes> },
    Other(IgnoredAny),
}

impl Label {
    fn text(&self) -> Option<&str> {
        match self {
            Self::Plain(text) | Self::Text { text } => {
                Some(text.trim()).filter(|text| !text.is_empty())
            }
            Self::Styled { attrs } => attrs.text(),
            Self::Other(_) => None,
        }
    }
}

impl Attributes {
    fn text(&self) -> Option<&str> {
        [&self.text, &self.label, &self.label_text, &self.header_text]
            .into_iter()
            .flatten()
            .find_map(Label::text)
    }
}

impl Cell {
    fn label(&self) -> String {
        let shown = self.attrs.as_ref().and_then(Attributes::text);
        let shown = shown.or_else(|| self.labels.iter().flatten().find_map(Label::text));
        shown.or_else(|| self.data.as_ref()?.name.as_deref()).unwrap_or_default().trim().to_owned()
    }
}

impl Place {
    fn point(&self) -> Point {
        Point::new(self.x.clamp(-1e9, 1e9), self.y.clamp(-1e9, 1e9))
    }
}

pub(super) fn read(text: &str, wish: Wish<'_>) -> Result<Draft, Error> {
    let lines = Lines::new(text, 1);
    check_nesting(text, &lines)?;
    let model: Model<'_> = serde_json::from_str(text).map_err(|error| refusal(&error, 1))?;
    let pages = model.detail.diagrams;
    let names: Vec<String> =
        pages.iter().map(|page| page.title.clone().unwrap_or_default()).collect();
    let number = wish.choose_page(&names)?;
    let page = pages.get(number).ok_or_else(|| Error::new("This threat model has no diagram."))?;
    let cells = &page.diagram_json.as_deref().unwrap_or(page).cells;
    check_count(cells.len())?;

    let mut sketch = Sketch::default();
    sketch.native = Some("dfd");
    let (mut ids, mut flows) = (FxHashMap::default(), Vec::new());
    for raw in cells {
        let line = lines.at(raw.get().as_ptr().addr() - text.as_ptr().addr());
        let cell: Cell = serde_json::from_str(raw.get()).map_err(|error| refusal(&error, line))?;
        let threats = cell.threats.iter().chain(cell.data.iter().flat_map(|data| &data.threats));
        threats.flatten().for_each(|_| sketch.notes.count("Threats left out"));
        let label = cell.label();
        let (figure, kind) =
            match cell.shape.as_deref().or(cell.r#type.as_deref()).unwrap_or_default() {
                "process" | "tm.Process" => (Figure::Circle, "process"),
                "actor" | "tm.Actor" => (Figure::Record, "entity"),
                "store" | "tm.Store" => (Figure::Store, "store"),
                "trust-boundary-box" => (Figure::Group, "boundary"),
                "td-text-block" => (Figure::Note, "note"),
                "flow" | "tm.Flow" => {
                    flows.push((cell, line));
                    continue;
                }
                // Some releases spelled it "broundary".
                "trust-boundary-curve" | "trust-broundary-curve" | "tm.Boundary" => {
                    let text = "Left out trust boundaries that are curves, which enclose nothing";
                    sketch.notes.name(text, called(&label, &format!("line {line}")));
                    continue;
                }
                other => {
                    sketch.notes.name("Left out shapes that are not known", other);
                    continue;
                }
            };
        let size = cell.size.map(|size| (size.width.clamp(1.0, 1e9), size.height.clamp(1.0, 1e9)));
        let frame =
            cell.position.zip(size).map(|(at, size)| Rect::from_origin_size(at.point(), size));
        let (id, kind) = (cell.id.clone(), Some(kind.to_owned()));
        ids.insert(
            cell.id,
            sketch.add(Shape { id, label, figure, kind, frame, line, ..Shape::default() })?,
        );
    }
    for (cell, line) in flows {
        let tip = |place: &Option<Place>| {
            let place =
                place.as_ref().ok_or_else(|| at_line(line, "a flow lacks one of its ends"))?;
            let Some(id) = place.cell.as_ref().or(place.id.as_ref()) else {
                return Ok(Tip::Loose(place.point()));
            };
            let missing = || {
                at_line(line, format!("a flow is attached to {}, which is not a shape", quote(id)))
            };
            ids.get(id).map(|&shape| Tip::At(shape)).ok_or_else(missing)
        };
        let mut flow = Connector::new([tip(&cell.source)?, tip(&cell.target)?], line);
        flow.label = cell.label();
        flow.waypoints = cell.vertices.iter().flatten().map(Place::point).collect();
        flow.route = (!flow.waypoints.is_empty()).then_some(Route::Curved);
        flow.path = [&cell.source, &cell.target].into_iter().flatten().map(Place::point).collect();
        if cell.data.is_some_and(|data| data.is_bidirectional == Some(true)) {
            flow.marks[0] = Head::Arrow;
        }
        flow.id = cell.id;
        sketch.connect(flow)?;
    }
    sketch.read_positions();
    sketch.notes.say("Descriptions and security properties were left out");
    let mut draft = sketch.interpret(wish)?;
    draft.set_page(names, number);
    Ok(draft)
}

fn refusal(error: &serde_json::Error, first_line: u32) -> Error {
    let text = error.to_string();
    let cause = text.rsplit_once(" at line ").map_or(text.as_str(), |(cause, _)| cause);
    let cause: String = if error.is_eof() {
        "it ends too soon".to_owned()
    } else {
        cause.chars().take(200).collect()
    };
    at_line(
        first_line + error.line().saturating_sub(1) as u32,
        format!("the threat model is faulty: {cause}"),
    )
}

fn check_nesting(text: &str, lines: &Lines) -> Result<(), Error> {
    let (mut depth, mut quoted, mut escaped) = (0_usize, false, false);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = true,
            b'"' => quoted = !quoted,
            b'[' | b'{' if !quoted => depth += 1,
            b']' | b'}' if !quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > limits::NESTING {
            return Err(too_deep(lines.at(at)));
        }
    }
    Ok(())
}
