//! For the code editor, and for the tools that write in it.

use diagrammar_core::Diagram;
use diagrammar_core::authoring::Category;
use diagrammar_core::workbench::{self, Fragment};
use diagrammar_formats::NamedLanguage;
use diagrammar_languages::LANGUAGES;
use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::{Offsets, Reply, file, library, reply};

#[derive(Serialize)]
struct Fault {
    range: [usize; 2],
    line: usize,
    error: bool,
    message: String,
}

#[derive(Serialize)]
struct Checked {
    faults: Vec<Fault>,
    highlights: Vec<([usize; 2], &'static str)>,
}

#[wasm_bindgen]
pub fn check_language(text: &str) -> Reply {
    let (file, offsets) = (file(text), Offsets::of(text));
    let faults = file.diagnostics().iter().map(|it| match &it.language {
        // A fault in an extended language has no place in this text.
        Some(_) => Fault { range: [0; 2], line: 1, error: it.is_error, message: it.to_string() },
        None => Fault {
            range: offsets.units([it.range.start, it.range.end]),
            line: it.line,
            error: it.is_error,
            message: it.message.clone(),
        },
    });
    let highlights = file.highlights().into_iter();
    let highlights = highlights.map(|(at, it)| (offsets.units([at.start, at.end]), it.title()));
    reply(&Checked { faults: faults.collect(), highlights: highlights.collect() })
}

/// Each completion's label, category, detail and snippet.
#[wasm_bindgen]
pub fn complete_language(text: &str, offset: usize) -> Reply {
    let all = file(text).completions(Offsets::of(text).byte(offset)).into_iter();
    reply(&all.map(|it| (it.label, it.category.title(), it.detail, it.snippet)).collect::<Vec<_>>())
}

/// The range of the word here, the line that declares it, and what it is.
#[wasm_bindgen]
pub fn explain_language(text: &str, offset: usize) -> Reply {
    let offsets = Offsets::of(text);
    let hover = file(text).hover(offsets.byte(offset));
    reply(&hover.map(|it| (offsets.units([it.range.start, it.range.end]), it.code, it.explanation)))
}

/// The range where the name here is declared.
#[wasm_bindgen]
pub fn find_declaration(text: &str, offset: usize) -> Reply {
    let offsets = Offsets::of(text);
    reply(&file(text).definition(offsets.byte(offset)).map(|at| offsets.units([at.start, at.end])))
}

/// The text, with the name here changed wherever it stands.
#[wasm_bindgen]
pub fn rename_in_language(text: &str, offset: usize, name: &str) -> Result<String, JsError> {
    let places = file(text).rename(Offsets::of(text).byte(offset), name, &library)?;
    let mut new = text.to_owned();
    places.into_iter().rev().for_each(|place| new.replace_range(place, name));
    Ok(new)
}

#[derive(Serialize)]
struct Start<'a> {
    name: &'a str,
    title: &'a str,
    description: &'a str,
    /// The file of an empty diagram in it.
    diagram: String,
}

fn start(named: &NamedLanguage) -> Start<'_> {
    let language = named.language();
    let (title, description) = (language.title(), language.description());
    Start { name: named.name(), title, description, diagram: named.new_diagram().to_json() }
}

#[wasm_bindgen]
pub fn shipped_languages() -> Reply {
    let all = LANGUAGES.iter().map(|file| NamedLanguage::shipped(file.name));
    reply(&all.collect::<Result<Vec<_>, _>>()?.iter().map(start).collect::<Vec<_>>())
}

#[wasm_bindgen]
pub fn describe_language(text: &str) -> Reply {
    reply(&start(&super::language(text)?))
}

/// The language that a diagram carries, if it does.
#[wasm_bindgen]
pub fn carried_language(diagram: &str) -> Result<Option<String>, JsError> {
    Ok(Diagram::from_json(diagram)?.definition().map(str::to_owned))
}

#[wasm_bindgen]
pub fn non_terminals(text: &str) -> Vec<String> {
    let declared = file(text).declarations().into_iter();
    let own = declared.filter(|it| it.1 == Category::NonTerminal);
    own.map(|(range, _)| text[range].to_owned()).collect()
}

/// The text with a production made of these symbols, and what was added to it.
#[wasm_bindgen]
pub fn add_production(
    text: &str,
    diagram: &str,
    ids: Vec<String>,
    left: &str,
    open: bool,
) -> Reply {
    let fragment = Fragment { diagram: &Diagram::from_json(diagram)?, ids: &ids, left, open };
    reply(&workbench::add_production(text, &library, &fragment)?)
}

/// A tool that cannot show the text must not leave errors in it.
fn sound(text: String, advice: &str) -> Result<String, JsError> {
    match file(&text).diagnostics().iter().find(|it| it.is_error) {
        Some(error) => Err(JsError::new(&format!(
            "That would cause an error at line {}: {}{advice}",
            error.line, error.message
        ))),
        None => Ok(text),
    }
}

#[wasm_bindgen]
pub fn set_properties(
    text: &str,
    terminal: &str,
    key: &str,
    values: Vec<String>,
) -> Result<String, JsError> {
    sound(workbench::set_properties(&file(text), terminal, key, &values)?, "")
}

#[wasm_bindgen]
pub fn change_ports(text: &str, terminal: &str, adding: bool) -> Result<String, JsError> {
    let advice = " A symbol in a set or a choice needs a production of its own first.";
    sound(workbench::change_ports(&file(text), terminal, adding)?, if adding { advice } else { "" })
}

#[wasm_bindgen]
pub fn add_terminal(text: &str, name: &str, is_edge: bool) -> Result<String, JsError> {
    sound(workbench::add_terminal(&file(text), name, is_edge)?, "")
}
