//! draw.io files: plain or compressed, with one page or several, alone or inside an SVG.

mod cells;
mod lines;
mod route;
mod style;

use base64::Engine as _;
use base64::engine::general_purpose::STANDARD;
use diagrammar_core::{Error, limits};
use diagrammar_scene::kurbo::Rect;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};
use percent_encoding::percent_decode;

use super::sketch::Sketch;
use super::xml::{Element, Xml, child, children, name};
use super::{Draft, Wish, at_line};
use crate::decode::too_large;

/// Reads the file that an exported picture carries.
pub(super) fn read_picture(xml: &Xml<'_>, wish: Wish<'_>) -> Result<Draft, Error> {
    let Some(content) = xml.root().attribute("content") else {
        return Err(Error::new(
            "This SVG is only a picture. One can be opened if Diagrammar wrote it, or draw.io did \
             with \"Include a copy of my diagram\".",
        ));
    };
    let decoded = match content.trim_start().starts_with('<') {
        true => content.to_owned(),
        false => unescaped(STANDARD.decode(content).as_deref().unwrap_or(content.as_bytes())),
    };
    let inner =
        Xml::parse(&decoded).map_err(|error| within("The diagram in the picture", &error))?;
    read_pages(&inner, wish, Some(xml.line(xml.root())))
}

pub(super) fn read(xml: &Xml<'_>, wish: Wish<'_>) -> Result<Draft, Error> {
    read_pages(xml, wish, None)
}

/// `packed_at` is the line of the outer file that all of `xml` was unpacked from.
fn read_pages(xml: &Xml<'_>, wish: Wish<'_>, packed_at: Option<u32>) -> Result<Draft, Error> {
    let root = xml.root();
    let pages: Vec<Element<'_>> =
        if name(root) == "mxfile" { children(root, "diagram").collect() } else { vec![root] };
    let title = |(number, page): (usize, &Element<'_>)| {
        page.attribute("name").map_or_else(|| format!("Page-{number}"), str::to_owned)
    };
    let names: Vec<String> = (1..).zip(&pages).map(title).collect();
    if pages.is_empty() {
        return Err(Error::new("This draw.io file has no page."));
    }

    // The limit is on all pages together, since looking for one with lines may inflate them all.
    let mut room = limits::FILE_BYTES;
    let mut sketch_of = |index: usize| {
        let (page, line) = (pages[index], packed_at.unwrap_or(xml.line(pages[index])));
        if let Some(model) =
            child(page, "mxGraphModel").or((name(page) != "diagram").then_some(page))
        {
            return read_model(model, &|cell| packed_at.unwrap_or_else(|| xml.line(cell)));
        }
        let text = inflate(page.text().unwrap_or_default(), &mut room, line)?;
        let inner = Xml::parse(&text).map_err(|error| within("The compressed page", &error))?;
        read_model(inner.root(), &|_| line)
    };
    let mut page = wish.choose_page(&names)?;
    let (mut sketch, mut annexes) = sketch_of(page)?;
    if wish.page.is_none() && sketch.connectors.is_empty() {
        let mut others = (1..pages.len()).map_while(|index| Some((index, sketch_of(index).ok()?)));
        if let Some(found) = others.find(|(_, (sketch, _))| !sketch.connectors.is_empty()) {
            (page, (sketch, annexes)) = found;
            sketch.notes.say("Page 1 has no lines and may be a legend, so it was passed over");
        }
    }
    if sketch.shapes.is_empty() && sketch.connectors.is_empty() {
        sketch.notes.say("The page is empty");
    } else if sketch.exported.is_none() {
        let is_loose = |name: &str| name == "graph" || name.starts_with("informal-");
        sketch.read_drawing(annexes, wish.language.is_some_and(|it| !is_loose(it.name())));
        sketch.notes.say("Colours, fonts and pictures were left out");
    }
    let mut draft = sketch.interpret(wish)?;
    draft.set_page(names, page);
    Ok(draft)
}

/// A compressed page is percent-encoded, deflated, and then in base64.
fn inflate(packed: &str, room: &mut usize, line: u32) -> Result<String, Error> {
    let packed: String = packed.split_whitespace().collect();
    if packed.is_empty() {
        return Ok("<mxGraphModel/>".to_owned());
    }
    let damaged = || at_line(line, "the compressed page is damaged or cut off");
    let deflated = STANDARD.decode(packed).map_err(|_| damaged())?;
    let bytes =
        decompress_to_vec_with_limit(&deflated, *room).map_err(|error| match error.status {
            TINFLStatus::HasMoreOutput => too_large("The page, once inflated,"),
            _ => damaged(),
        })?;
    *room -= bytes.len();
    Ok(unescaped(&bytes))
}

fn unescaped(bytes: &[u8]) -> String {
    let text = if bytes.starts_with(b"<") {
        String::from_utf8_lossy(bytes)
    } else {
        percent_decode(bytes).decode_utf8_lossy()
    };
    text.into_owned()
}

fn within(what: &str, error: &Error) -> Error {
    Error::new(format!("{what} is faulty. {error}"))
}

/// With the sketch come the places beside its shapes where a line also reaches them.
fn read_model<'a>(
    model: Element<'a>,
    line_of: &dyn Fn(Element<'a>) -> u32,
) -> Result<(Sketch, Vec<(Rect, usize)>), Error> {
    let (page, mut sketch) = cells::read(model, line_of)?;
    lines::add_all(&page, &mut sketch)?;
    Ok((sketch, page.cells.iter().filter_map(cells::annex).collect()))
}
