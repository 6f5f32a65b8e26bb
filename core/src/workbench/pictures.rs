//! Each production as a small diagram.

use super::sketch::{Sketcher, flows};
use crate::authoring::{Span, Written, WrittenProduction, written};
use crate::{Diagram, Error, Language};

/// The most right sides that get a picture, and the most spellings of each.
const MOST_PICTURES: usize = 200;
const MOST_SPELLINGS: usize = 8;

/// The pictures of a language's productions, in the order of its text.
#[derive(Debug)]
pub struct Pictures {
    /// The language that they are drawn in: the pictured one's kinds, and a few more.
    pub language: Language,
    pub pictures: Vec<Picture>,
    /// How many right sides there are besides.
    pub omitted: usize,
}

/// One right side.
#[derive(Debug, Default)]
pub struct Picture {
    /// The non-terminal on the left.
    pub name: String,
    /// The two sides, as they were written.
    pub left: String,
    pub right: String,
    pub description: String,
    /// Each condition as it was written, and its message.
    pub conditions: Vec<[String; 2]>,
    /// Where it is, in bytes, unless it is inherited.
    pub range: Option<[usize; 2]>,
    /// One for each choice of symbols. An id starts with `t` for a terminal, `n` for a
    /// non-terminal, `x` for a tie-point, `r` for a relation, and `c` for what is only context.
    pub diagrams: Vec<Diagram>,
    /// How many choices there are besides.
    pub omitted: usize,
}

pub fn pictures(text: &str, library: &dyn Fn(&str) -> Option<String>) -> Result<Pictures, Error> {
    let written = written(text, library).ok_or_else(|| Error::new("The language has errors."))?;
    let sketcher = Sketcher::new(&written.grammar, flows(&written));
    let sides = written.productions.chunk_by(|a, b| a.span == b.span);
    let pictures = sides.clone().take(MOST_PICTURES).map(|side| picture(&written, &sketcher, side));
    Ok(Pictures {
        pictures: pictures.collect::<Result<_, _>>()?,
        language: Language::of_kinds(sketcher.kinds)?,
        omitted: sides.count().saturating_sub(MOST_PICTURES),
    })
}

fn picture(
    written: &Written,
    sketcher: &Sketcher,
    spellings: &[WrittenProduction],
) -> Result<Picture, Error> {
    let (span, production) = (spellings[0].span, &spellings[0].production);
    let quote =
        |span: Span| written.sources.slice(span).split_whitespace().collect::<Vec<_>>().join(" ");
    let name = written.grammar.symbols[production.left].name.clone();
    let (mut left, mut ties) = (name.clone(), Vec::new());
    let mut clauses = written
        .file
        .positional_rules
        .iter()
        .flat_map(|rule| &rule.alternatives)
        .find(|it| it.span == span)
        .map(|it| &it.clauses);
    for rule in &written.file.rules {
        let Some(alternative) = rule.alternatives.iter().find(|it| it.span == span) else {
            continue;
        };
        left = quote(rule.left.span.to(rule.context.last().unwrap_or(&rule.left).span));
        ties = rule
            .left
            .arguments
            .iter()
            .map(|it| it.labels.first().map(|it| it.text.clone()).unwrap_or_default())
            .collect();
        clauses = Some(&alternative.clauses);
    }
    let conditions = clauses.iter().flat_map(|it| &it.conditions);
    let conditions = conditions.map(|it| {
        let text = quote(it.span);
        let is_opposite = it.negated != (text.starts_with("not ") || text.contains("!="));
        let word = if !it.disambiguates {
            "where"
        } else if is_opposite {
            "unless"
        } else {
            "when"
        };
        [format!("{word} {text}"), it.message.clone()]
    });
    let diagrams = spellings.iter().take(MOST_SPELLINGS).map(|it| sketcher.sketch(it, &ties));
    Ok(Picture {
        name,
        left,
        right: quote(span),
        description: production.description.clone(),
        conditions: conditions.collect(),
        range: (!written.sources.is_inherited(span)).then_some([span.start, span.end]),
        diagrams: diagrams.collect::<Result<_, _>>()?,
        omitted: spellings.len().saturating_sub(MOST_SPELLINGS),
    })
}
