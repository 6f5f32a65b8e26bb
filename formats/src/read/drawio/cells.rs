//! A draw.io page's cells, and the shapes among them.

use diagrammar_core::{Error, limits};
use diagrammar_scene::kurbo::{Point, Rect, Size, Vec2};
use rustc_hash::FxHashMap;

use super::style::Style;
use crate::notes::{Notes, called, quote};
use crate::read::draft::{check_count, number};
use crate::read::html::{Markup, to_text, without_hidden};
use crate::read::sketch::{Figure, Shape, Sketch};
use crate::read::xml::{Element, child, elements, name};
use crate::read::{at_line, too_deep};

pub(super) struct Cell<'a> {
    pub(super) id: &'a str,
    pub(super) element: Element<'a>,
    pub(super) label: String,
    pub(super) style: Style<'a>,
    pub(super) geometry: Option<Element<'a>>,
    pub(super) parent: Option<usize>,
    pub(super) children: Vec<usize>,
    pub(super) line: u32,
    /// Its box on the page. That of a layer or an edge is its parent's.
    pub(super) frame: Rect,
    /// The shape that it became, or that it is a row of.
    pub(super) shape: Option<usize>,
    /// How many shapes are painted before it.
    pub(super) shapes_below: usize,
    pub(super) hidden: bool,
    /// Whether an edge is tied to it.
    pub(super) has_lines: bool,
}

impl Cell<'_> {
    pub(super) fn is(&self, flag: &str) -> bool {
        self.element.attribute(flag) == Some("1")
    }

    pub(super) fn measure(&self, attribute: &str) -> f64 {
        self.geometry.and_then(|geometry| number(geometry.attribute(attribute)?)).unwrap_or(0.0)
    }

    /// A point in the geometry, such as `offset`, by its role.
    pub(super) fn point(&self, role: &str) -> Option<Vec2> {
        elements(self.geometry?).find(|point| point.attribute("as") == Some(role)).map(coordinates)
    }
}

pub(super) fn coordinates(point: Element<'_>) -> Vec2 {
    let [x, y] = ["x", "y"].map(|axis| point.attribute(axis).and_then(number).unwrap_or(0.0));
    Vec2::new(x, y)
}

pub(super) struct Page<'a> {
    pub(super) cells: Vec<Cell<'a>>,
    pub(super) ids: FxHashMap<&'a str, usize>,
}

pub(super) fn read<'a>(
    model: Element<'a>,
    line_of: &dyn Fn(Element<'a>) -> u32,
) -> Result<(Page<'a>, Sketch), Error> {
    let mut page = Page { cells: Vec::new(), ids: FxHashMap::default() };
    let mut sketch = Sketch::default();
    for outer in child(model, "root").into_iter().flat_map(elements) {
        // A cell with custom data is wrapped in an element that has its id and label.
        let Some(element) = (name(outer) == "mxCell").then_some(outer).or(child(outer, "mxCell"))
        else {
            continue;
        };
        let (id, style) = (
            outer.attribute("id").unwrap_or_default(),
            Style(element.attribute("style").unwrap_or_default()),
        );
        check_count(page.cells.len() / 4)?;
        page.ids.entry(id).or_insert(page.cells.len());
        page.cells.push(Cell {
            id,
            element,
            label: label(outer, style, &mut sketch.notes),
            style,
            geometry: child(element, "mxGeometry"),
            parent: None,
            children: Vec::new(),
            line: line_of(outer),
            frame: Rect::ZERO,
            shape: None,
            shapes_below: 0,
            has_lines: false,
            hidden: element.attribute("visible") == Some("0"),
        });
    }
    let order = page.link_parents()?;
    sketch.shows_marks = true;
    sketch.exported = page.cells.iter().find_map(|cell| cell.style.hint("diagrammar"));
    sketch.is_illustration = page.cells.iter().any(|cell| cell.style.shape() == "umlLifeline");
    let rows = page.rows(&order);
    for index in 0..page.cells.len() {
        for end in ["source", "target"] {
            if let Some(&at) =
                page.cells[index].element.attribute(end).and_then(|id| page.ids.get(id))
            {
                page.cells[at].has_lines = true;
            }
        }
    }
    for index in order {
        page.place(index);
        page.cells[index].shapes_below = sketch.shapes.len();
        page.add_shape(index, &rows, &mut sketch)?;
    }
    Ok((page, sketch))
}

fn label(cell: Element<'_>, style: Style<'_>, notes: &mut Notes) -> String {
    let mut text =
        cell.attribute("label").or(cell.attribute("value")).unwrap_or_default().to_owned();
    if cell.attribute("placeholders") == Some("1") {
        for attribute in cell.attributes().filter(|attribute| attribute.name() != "label") {
            text = text.replacen(&format!("%{}%", attribute.name()), attribute.value(), 1);
        }
    }
    if let Some(shown) = style.is_on("html").then(|| without_hidden(&text)).flatten() {
        notes.count("Labels whose hidden text was left out");
        text = shown;
    }
    // draw.io shows the end of a line as one even in HTML, unless that is a table.
    match style.is_on("html") {
        true if text.contains("<t") || style.get("nl2Br") == Some("0") => {
            to_text(&text, Markup::Strict)
        }
        true => to_text(&text.replace('\n', "<br>"), Markup::Strict),
        false => text.trim().lines().map(str::trim).collect::<Vec<_>>().join("\n"),
    }
}

impl Page<'_> {
    /// Returns the cells with each parent before its children.
    fn link_parents(&mut self) -> Result<Vec<usize>, Error> {
        let mut pending = Vec::new();
        for index in 0..self.cells.len() {
            let parent =
                self.cells[index].element.attribute("parent").and_then(|id| self.ids.get(id));
            self.cells[index].parent = parent.copied();
            match parent {
                Some(&parent) => self.cells[parent].children.push(index),
                None => pending.push((index, 0)),
            }
        }
        pending.reverse();
        let (mut order, mut reached) = (Vec::new(), vec![false; self.cells.len()]);
        while let Some((index, depth)) = pending.pop() {
            // The root and a layer are around everything.
            if depth > limits::NESTING + 2 {
                return Err(too_deep(self.cells[index].line));
            }
            order.push(index);
            reached[index] = true;
            pending
                .extend(self.cells[index].children.iter().rev().map(|&inner| (inner, depth + 1)));
        }
        match reached.iter().position(|reached| !reached).map(|index| &self.cells[index]) {
            Some(cell) => Err(at_line(
                cell.line,
                format!("the parents of the cell {} form a cycle", quote(cell.id)),
            )),
            None => Ok(order),
        }
    }

    /// For each cell, whether it holds rows and nothing else, at any depth.
    fn rows(&self, order: &[usize]) -> Vec<bool> {
        let mut only_rows = vec![true; self.cells.len()];
        for &index in order.iter().rev() {
            let cell = &self.cells[index];
            if let Some(parent) = cell.parent.filter(|_| cell.is("vertex")) {
                only_rows[parent] &= only_rows[index] && cell.style.is_row();
            }
        }
        let is_list =
            |(cell, only_rows): (&Cell<'_>, bool)| only_rows && cell.style.lays_out_rows();
        self.cells.iter().zip(only_rows).map(is_list).collect()
    }

    fn place(&mut self, index: usize) {
        let cell = &self.cells[index];
        let (around, hidden) = cell.parent.map_or((Rect::ZERO, false), |parent| {
            (self.cells[parent].frame, self.cells[parent].hidden)
        });
        let at = Vec2::new(cell.measure("x"), cell.measure("y"));
        let size = Size::new(cell.measure("width").max(0.0), cell.measure("height").max(0.0));
        let relative =
            cell.geometry.is_some_and(|geometry| geometry.attribute("relative") == Some("1"));
        let corner: Point = match relative {
            true => {
                around.origin()
                    + Vec2::new(
                        at.x.clamp(-9.0, 9.0) * around.width(),
                        at.y.clamp(-9.0, 9.0) * around.height(),
                    )
                    + cell.point("offset").unwrap_or_default()
            }
            false => around.origin() + at,
        };
        let frame = if cell.is("vertex") { Rect::from_origin_size(corner, size) } else { around };
        (self.cells[index].frame, self.cells[index].hidden) = (frame, hidden || cell.hidden);
    }

    fn add_shape(
        &mut self,
        index: usize,
        lists: &[bool],
        sketch: &mut Sketch,
    ) -> Result<(), Error> {
        let cell = &self.cells[index];
        if !cell.is("vertex")
            || cell.style.is_on("diagrammarEntry")
            || cell.parent.is_some_and(|parent| self.cells[parent].is("edge"))
        {
            return Ok(());
        } else if cell.hidden {
            sketch.notes.name("Left out what is hidden", called(&cell.label, cell.id));
            return Ok(());
        }
        let ancestors = || std::iter::successors(cell.parent, |&outer| self.cells[outer].parent);
        let holder = ancestors().find_map(|outer| self.cells[outer].shape);
        if let Some(list) = holder.filter(|_| ancestors().any(|outer| lists[outer])) {
            let opens_row = cell.parent.is_some_and(|parent| lists[parent]);
            add_row(&mut sketch.shapes[list].label, cell, opens_row);
            self.cells[index].shape = holder;
            return Ok(());
        }
        let figure = if lists[index] {
            Figure::Record
        } else {
            cell.style.figure(cell.frame.size(), !cell.label.is_empty())
        };
        // A group is only a way to move things together.
        if cell.style.shape() == "group" && !cell.children.is_empty() && cell.label.is_empty() {
            return Ok(());
        }
        let mut label = cell.label.clone();
        if lists[index] && !label.is_empty() && !cell.children.is_empty() {
            label.push_str("\n--");
        }
        let turned = cell
            .style
            .number("rotation")
            .is_some_and(|angle| (angle.abs() % 180.0 - 90.0).abs() < 20.0);
        let size = if turned {
            Size::new(cell.frame.height(), cell.frame.width())
        } else {
            cell.frame.size()
        };
        let frame = if figure == Figure::Text {
            overflowed(cell)
        } else {
            Rect::from_center_size(cell.frame.center(), size)
        };
        let frame = cell.geometry.map(|_| frame);
        let (id, kind, line) = (cell.id.to_owned(), cell.style.hint("diagrammarKind"), cell.line);
        let is_ornament = cell.style.is_ornament() && !cell.has_lines && kind.is_none();
        let decoration = is_ornament || cell.style.is_on("diagrammarDecoration");
        if is_ornament {
            sketch
                .notes
                .name("Brackets and block arrows were kept as decorations", called(&label, &id));
        }
        let shape = Shape {
            id,
            label,
            figure,
            kind,
            parent: holder,
            frame,
            line,
            decoration,
            ..Shape::default()
        };
        self.cells[index].shape = Some(sketch.add(shape)?);
        Ok(())
    }
}

/// Adds a list's row to its label, or a table's cell to the last row.
fn add_row(label: &mut String, cell: &Cell<'_>, opens_row: bool) {
    let text = if cell.style.shape() == "line" { "--" } else { &cell.label };
    let fresh = label.is_empty() || label.ends_with('\n');
    if !fresh && (opens_row || !text.is_empty()) {
        label.push(if opens_row { '\n' } else { ' ' });
    }
    label.push_str(text);
}

/// Where else a line reaches a shape: at a caption outside it, or on the stem of a lifeline.
pub(super) fn annex(cell: &Cell<'_>) -> Option<(Rect, usize)> {
    let (frame, size) = (cell.frame, text_size(&cell.label));
    if cell.style.shape() == "umlLifeline" {
        return Some((Rect::from_center_size(frame.center(), (0.0, frame.height())), cell.shape?));
    }
    let side = |key: &str| match cell.style.get(key) {
        Some("left" | "top") => -0.5,
        Some("right" | "bottom") => 0.5,
        _ => 0.0,
    };
    let both = frame.size() + size;
    let shift =
        Vec2::new(side("labelPosition") * both.width, side("verticalLabelPosition") * both.height);
    let outside = shift != Vec2::ZERO && !cell.label.is_empty();
    Some((Rect::from_center_size(frame.center() + shift, size), cell.shape.filter(|_| outside)?))
}

fn text_size(text: &str) -> Size {
    let widest = text.lines().map(|line| line.chars().count()).max().unwrap_or(0);
    Size::new(6.0 * widest as f64, 14.0 * text.lines().count() as f64)
}

/// The box that a text really fills, since one that does not wrap runs out of its cell.
fn overflowed(cell: &Cell<'_>) -> Rect {
    if cell.style.get("whiteSpace") == Some("wrap") {
        return cell.frame;
    }
    let size = text_size(&cell.label).max(cell.frame.size());
    let share = |key: &str| match cell.style.get(key) {
        Some("center" | "middle") => 0.5,
        Some("right" | "bottom") => 1.0,
        _ => 0.0,
    };
    let extra = size - cell.frame.size();
    let shift = Vec2::new(extra.width * share("align"), extra.height * share("verticalAlign"));
    Rect::from_origin_size(cell.frame.origin() - shift, size)
}
