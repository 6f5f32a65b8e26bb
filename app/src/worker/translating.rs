//! What the Translate panel calls.

use diagrammar_core::{Diagram, Problem};
use diagrammar_formats::{
    Format, NamedLanguage, Translation, Untranslated, export, language_of, targets, translate,
};
use serde::Serialize;
use wasm_bindgen::prelude::*;

/// The page is not asked to show more than this. Copying and downloading take all.
const MOST_LINES: usize = 5_000;
const MOST_BYTES: usize = 1 << 20;
const MOST_PICTURED: usize = 2_000;
const MOST_PROBLEMS: usize = 50;

#[derive(Serialize)]
pub(crate) struct Remark {
    message: String,
    symbols: Vec<String>,
}

pub(crate) fn remarks<'a>(problems: impl IntoIterator<Item = &'a Problem>) -> Vec<Remark> {
    let remark = |it: &Problem| Remark { message: it.message.clone(), symbols: it.symbols.clone() };
    problems.into_iter().take(MOST_PROBLEMS).map(remark).collect()
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Target {
    name: String,
    title: String,
    extension: String,
    is_diagram: bool,
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct Answer {
    targets: Vec<Target>,
    target: Option<usize>,
    errors: Vec<Remark>,
    warnings: Vec<Remark>,
    refusal: Option<String>,
    text: Option<String>,
    /// What is shown of a text, in stretches, each with the id of its symbol.
    stretches: Vec<(String, Option<String>)>,
    /// A diagram as SVG.
    picture: Option<String>,
    is_cut: bool,
}

/// Translates a diagram to the wanted target if its language has that, and else to its first.
#[wasm_bindgen]
pub fn translation(text: &str, wanted: Option<String>) -> Result<JsValue, JsError> {
    let diagram = Diagram::from_json(text)?;
    let targets = targets(&NamedLanguage::of(&diagram)?);
    let target = targets.iter().position(|it| Some(&it.name) == wanted.as_ref());
    let mut answer = Answer { target: target.or(targets.first().map(|_| 0)), ..Answer::default() };
    match answer.target.map(|target| translate(&diagram, &targets[target].name)) {
        Some(Ok(translation)) => show(translation, &mut answer)?,
        Some(Err(Untranslated::Rejected(errors))) => answer.errors = remarks(&errors),
        Some(Err(refusal)) => answer.refusal = Some(refusal.to_string()),
        None => {}
    }
    answer.targets.extend(targets.into_iter().map(|it| Target {
        name: it.name,
        title: it.title,
        extension: it.extension,
        is_diagram: it.is_diagram,
    }));
    Ok(serde_wasm_bindgen::to_value(&answer)?)
}

fn show(translation: Translation, answer: &mut Answer) -> Result<(), JsError> {
    let Translation { text, spans, diagram, warnings, .. } = translation;
    match diagram {
        Some(diagram) if diagram.len() > MOST_PICTURED => answer.is_cut = true,
        Some(diagram) => {
            answer.picture = Some(export(&diagram, &language_of(&diagram)?, Format::Svg)?.text)
        }
        None => {
            let end =
                text.match_indices('\n').nth(MOST_LINES - 1).map_or(text.len(), |(at, _)| at + 1);
            let (end, mut at) = (text.floor_char_boundary(end.min(MOST_BYTES)), 0);
            for span in spans.into_iter().take_while(|span| span.range.end <= end) {
                answer.stretches.push((text[at..span.range.start].to_owned(), None));
                at = span.range.end;
                answer.stretches.push((text[span.range].to_owned(), Some(span.symbol)));
            }
            answer.stretches.push((text[at..end].to_owned(), None));
            answer.is_cut = end < text.len();
        }
    }
    (answer.text, answer.warnings) = (Some(text), remarks(&warnings));
    Ok(())
}
