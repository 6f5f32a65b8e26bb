//! Turns an accepted diagram into text or into another diagram, by the rules in its language file.
//!
//! This module is not part of the API. Use `diagrammar_formats::translate`, which also lays
//! diagrams out.

mod fields;
mod grow;
mod machine;
mod patterns;
mod relate;
mod tree;
mod write;

use std::ops::Range;

use crate::grammar::translation::{Compiled, Source};
use crate::{Diagnostic, Diagram, Error, Language, Problem, Session, Severity, Verdict};
use machine::Machine;
use tree::Tree;

type Library<'a> = &'a dyn Fn(&str) -> Option<String>;

/// Something that a language's diagrams can be translated to.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Target {
    /// The name to ask for.
    pub name: String,
    /// The name that people see.
    pub title: String,
    /// How the name of a file that holds the result ends, without the dot.
    pub extension: String,
    /// Whether the result is a diagram.
    pub is_diagram: bool,
}

/// A stretch of a translation that one symbol gave.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Span {
    /// Its bytes, which lie on one line.
    pub range: Range<usize>,
    /// The symbol's id.
    pub symbol: String,
}

/// Why there is no translation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Untranslated {
    /// The diagram is not accepted. These are its errors.
    Rejected(Vec<Problem>),
    /// There is no such target, its rules are faulty or incomplete, or a limit was reached.
    Refused(Error),
}

impl From<Error> for Untranslated {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

impl std::fmt::Display for Untranslated {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Rejected(errors) => {
                errors.iter().try_for_each(|error| writeln!(f, "error: {}", error.message))?;
                f.write_str("Only an accepted diagram can be translated.")
            }
            Self::Refused(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for Untranslated {}

/// What a translation yields.
#[derive(Debug)]
pub enum Output {
    /// Text, with its spans in order.
    Text(String, Vec<Span>),
    /// A diagram that is yet to be laid out.
    Sketch(Box<Sketch>),
}

/// A diagram with no positions, and what its relations ask of them.
#[derive(Debug)]
pub struct Sketch {
    /// It names its language as the translation does, and carries no definition.
    pub diagram: Diagram,
    /// Its language.
    pub language: Language,
    /// Its parse tree, with each node before its children and they before its next sibling.
    pub tree: Vec<Twig>,
    /// Boxes that stand next to each other.
    pub neighbours: Vec<Neighbours>,
    /// For some kinds of container, how far their contents stand in from their left side.
    pub indents: Vec<(String, f64)>,
}

/// A node of a sketch's parse tree.
#[derive(Clone, Debug)]
pub struct Twig {
    /// The id of the symbol that it is, if it is a terminal.
    pub id: Option<String>,
    /// In the order that their production is written.
    pub children: Vec<usize>,
}

/// Two nodes, numbered in the diagram's order. The second is right of the first, or below it.
#[derive(Clone, Copy, Debug)]
pub struct Neighbours {
    /// The two nodes.
    pub nodes: [usize; 2],
    /// 0 for side by side, and 1 for one above the other.
    pub axis: usize,
    /// Whether there is no gap between them.
    pub touching: bool,
}

/// The targets of the language with this text.
pub fn targets(text: &str, library: Library) -> Vec<Target> {
    let headings = Source::read(text, library).map(|source| source.headings).unwrap_or_default();
    let offered = headings.into_iter().filter(|heading| !heading.is_shared);
    offered
        .map(|heading| {
            let is_diagram = heading.into.is_some();
            let extension =
                if is_diagram { Some("diagram.json".to_owned()) } else { heading.extension };
            Target {
                title: heading.title.unwrap_or_else(|| heading.name.text.clone()),
                name: heading.name.text,
                extension: extension.unwrap_or_else(|| "txt".to_owned()),
                is_diagram,
            }
        })
        .collect()
}

/// Translates a diagram in the language with this text. Also gives the diagram's warnings.
///
/// The diagram is parsed anew, so where it has several parse trees, no earlier edit picks one.
pub fn translate(
    diagram: &Diagram,
    text: &str,
    target: &str,
    library: Library,
) -> Result<(Output, Vec<Problem>), Untranslated> {
    let mut source = Source::read(text, library).map_err(faulty)?;
    let heading = source.headings.iter().position(|it| it.name.text == target && !it.is_shared);
    let heading = heading.ok_or_else(|| no_such_target(&source, target))?;
    let Compiled { translation, target: into } =
        source.compile(heading, library).map_err(faulty)?;

    let mut session = Session::new(Language::of(source.grammar.clone())?, diagram.clone())?;
    let problems = |session: &Session, severity| {
        session.problems().iter().filter(|problem| problem.severity == severity).cloned().collect()
    };
    if session.verdict() != Verdict::Accepted {
        return Err(Untranslated::Rejected(problems(&session, Severity::Error)));
    }
    let derivation = session.derivation();
    let derivation =
        derivation.ok_or_else(|| Error::new("The parse tree is too costly to find."))?;
    let tree = Tree::new(&derivation, &source, diagram);
    drop(derivation);

    let heading = &source.headings[heading];
    let mut machine = Machine::new(&source, &heading.name, &translation, &tree, diagram);
    let output = match into.as_ref().zip(heading.into.as_ref()) {
        Some((target, name)) => {
            let grown = machine.grow(target)?;
            Output::Sketch(Box::new(relate::sketch(&machine, &grown, target, &name.text)?))
        }
        None => {
            let (text, spans) = machine.document()?;
            Output::Text(text, spans)
        }
    };
    Ok((output, problems(&session, Severity::Warning)))
}

fn faulty(faults: Vec<Diagnostic>) -> Error {
    Error::new(faults.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n\n"))
}

fn no_such_target(source: &Source, target: &str) -> Error {
    let offered = source.headings.iter().filter(|heading| !heading.is_shared);
    let names: Vec<&str> = offered.map(|heading| &*heading.name.text).collect();
    let language = &source.grammar.name;
    Error::new(if names.is_empty() {
        format!("The language {language} has no translations.")
    } else {
        let names = names.join(", ");
        format!("The language {language} has no target {target:?}. It has {names}.")
    })
}
