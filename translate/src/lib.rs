//! Translates an accepted diagram by the rules in its language file.

mod boxes;
mod flow;

use diagrammar_catalog::{NamedLanguage, library};
use diagrammar_core::translate::{self as engine, Output, Sketch};
pub use diagrammar_core::translate::{Span, Target, Untranslated};
use diagrammar_core::{Diagram, Error, Problem, Session, Severity, Verdict};
use diagrammar_layout::place;

/// What a diagram was translated to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Translation {
    /// The text, or the file of a diagram.
    pub text: String,
    /// Which symbol gave each stretch of a text, in order. A diagram has none: its symbols keep
    /// the ids of those that they came from.
    pub spans: Vec<Span>,
    /// The diagram, laid out and accepted by its language, if the target is one.
    pub diagram: Option<Diagram>,
    /// The warnings of the diagram that was translated. They may bear on the result.
    pub warnings: Vec<Problem>,
}

/// What a language's diagrams can be translated to.
pub fn targets(language: &NamedLanguage) -> Vec<Target> {
    engine::targets(language.text(), &library)
}

/// Translates a diagram to one of its language's [`targets`].
pub fn translate(diagram: &Diagram, target: &str) -> Result<Translation, Untranslated> {
    translate_among(diagram, target, &[])
}

/// Like [`translate`], where the target may also be one of these languages of the user's own.
pub fn translate_among(
    diagram: &Diagram,
    target: &str,
    others: &[NamedLanguage],
) -> Result<Translation, Untranslated> {
    let own = NamedLanguage::of(diagram)?;
    let other = |name: &str| others.iter().find(|other| other.name() == name);
    let texts = |name: &str| library(name).or_else(|| Some(other(name)?.text().to_owned()));
    let mut placed = diagram.without_decorations();
    if own.language().spatial_tolerance().is_some()
        && placed.nodes().any(|it| it.position.is_none())
    {
        let edits = place(&placed, own.language());
        placed.to_mut().apply(&edits)?;
    }
    let (output, warnings) = engine::translate(&placed, own.text(), target, &texts)?;
    Ok(match output {
        Output::Text(text, spans) => Translation { text, spans, diagram: None, warnings },
        Output::Sketch(sketch) => {
            let name = sketch.diagram.language();
            let language = match other(name) {
                _ if name == own.language().name() => own.clone(),
                Some(other) if library(name).is_none() => other.clone(),
                _ => NamedLanguage::shipped(name)?,
            };
            let mut diagram = lay_out(*sketch, target)?;
            language.assign_to(&mut diagram);
            Translation {
                text: diagram.to_json(),
                spans: Vec::new(),
                diagram: Some(diagram),
                warnings,
            }
        }
    })
}

/// Places the symbols, and checks that the result is in its language.
fn lay_out(mut sketch: Sketch, target: &str) -> Result<Diagram, Error> {
    if sketch.language.spatial_tolerance().is_some() {
        sketch.diagram.apply(&boxes::arrange(&sketch))?;
    } else if let Some(edits) = flow::arrange(&sketch) {
        sketch.diagram.apply(&edits)?;
        sketch.diagram.apply(&flow::labels_to_tails(&sketch.diagram, &sketch.language))?;
    }
    let Sketch { mut diagram, language, .. } = sketch;
    diagram.apply(&place(&diagram, &language))?;
    let session = Session::new(language, diagram)?;
    if session.verdict() == Verdict::Accepted {
        return Ok(session.diagram().clone());
    }
    let errors = session.problems().iter().filter(|it| it.severity == Severity::Error).take(10);
    let errors: String = errors.map(|error| format!("\n{}", error.message)).collect();
    let language = session.language().name();
    Err(Error::new(format!(
        "The translation to {target} made a diagram that {language} does not accept:{errors}"
    )))
}
