//! Pictures of a language: its terminals, its productions and its sentences.

use diagrammar_core::workbench::{self, Terminal};
use diagrammar_core::{Diagram, Edge, End, Error, Language, Node, Point, Symbol};
use diagrammar_formats::{NamedLanguage, place_by_ports};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::drawing::Drawing;
use super::{Offsets, Reply, file, language, library, reply};

/// A terminal at its usual size, with its top left corner at the origin.
fn draw_terminal(terminal: &Terminal, language: &Language) -> Result<Drawing, Error> {
    let symbol: Symbol = if language.kind(&terminal.kind).is_some_and(|kind| kind.role.is_edge()) {
        let [from, to] = [0.0, 120.0].map(|x| End::Loose(Point { x, y: 0.0 }));
        Edge::new("", &terminal.kind, from, to).into()
    } else {
        let mut node = Node::new("", &terminal.kind);
        node.position = Some(Point::default());
        [node.width, node.height] = terminal.size.map(Some);
        node.into()
    };
    Ok(Drawing::of(&Diagram::from_symbols("", [symbol])?, language))
}

/// Each terminal, with its picture.
#[wasm_bindgen]
pub fn show_terminals(text: &str) -> Reply {
    let named = language(text)?;
    let shown = |it: Terminal| Ok((draw_terminal(&it, named.language())?, it));
    let terminals = workbench::terminals(&file(text)).into_iter().map(shown);
    reply(&terminals.collect::<Result<Vec<_>, Error>>()?)
}

#[derive(Serialize)]
struct Production {
    name: String,
    left: String,
    right: String,
    description: String,
    conditions: Vec<[String; 2]>,
    range: Option<[usize; 2]>,
    drawings: Vec<Drawing>,
    omitted: usize,
}

/// The productions, and how many more there are.
#[wasm_bindgen]
pub fn show_productions(text: &str) -> Reply {
    let (all, offsets) = (workbench::pictures(text, &library)?, Offsets::of(text));
    let draw = |mut diagram: Diagram| {
        diagram.apply(&place_by_ports(&diagram, &all.language, true))?;
        Ok(Drawing::of(&diagram, &all.language))
    };
    let productions = all.pictures.into_iter().map(|it| {
        Ok(Production {
            drawings: it.diagrams.into_iter().map(draw).collect::<Result<_, Error>>()?,
            range: it.range.map(|range| offsets.units(range)),
            name: it.name,
            left: it.left,
            right: it.right,
            description: it.description,
            conditions: it.conditions,
            omitted: it.omitted,
        })
    });
    reply(&(productions.collect::<Result<Vec<_>, Error>>()?, all.omitted))
}

/// A random sentence's picture, its number of symbols and its file.
#[wasm_bindgen]
pub fn show_sentence(text: &str, seed: u32) -> Reply {
    let named = language(text)?;
    reply(&shown(&named, workbench::sentence(named.language(), seed.into())?.diagram)?)
}

/// If the language's promise to be order-free is false: what to say, and the diagram that shows it.
#[wasm_bindgen]
pub fn show_disproof(text: &str) -> Reply {
    let named = language(text)?;
    let Some(disproof) = workbench::disprove(named.language()) else { return reply(&None::<()>) };
    reply(&(disproof.message, shown(&named, disproof.diagram)?))
}

fn shown(named: &NamedLanguage, mut diagram: Diagram) -> Result<(Drawing, usize, String), Error> {
    diagram.apply(&place_by_ports(&diagram, named.language(), false))?;
    diagram.set_language(named.name(), named.new_diagram().definition().map(str::to_owned));
    Ok((Drawing::of(&diagram, named.language()), diagram.len(), diagram.to_json()))
}
