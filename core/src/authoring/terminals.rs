//! A language's terminals, with their looks in the words of the notation.

use serde::{Deserialize, Serialize};

use super::LanguageFile;
use crate::grammar::compile::names::{Entity, Member};
use crate::grammar::words::{FILLS, FLOWS, HEADS, LABEL_PLACES, LINES, ROLES, ROUTES, SHAPES};
use crate::grammar::{Kind, Shape};

/// A terminal that people draw.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Terminal {
    /// In the language file.
    pub name: String,
    /// In diagram files.
    pub kind: String,
    pub title: String,
    /// Empty for a plain node.
    pub role: String,
    pub shape: String,
    /// A polygon's, as fractions of the box.
    pub corners: Vec<[f64; 2]>,
    pub size: [f64; 2],
    pub fill: String,
    pub line: String,
    pub label: String,
    pub double: bool,
    pub mark: String,
    pub ports: Vec<TerminalPort>,
    pub head: String,
    pub tail: String,
    pub route: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TerminalPort {
    pub name: String,
    /// Empty if it takes both ends.
    pub flow: String,
    pub place: Option<[f64; 2]>,
}

fn word<T: PartialEq>(words: &[(&'static str, T)], value: &T) -> String {
    words.iter().find(|(_, it)| it == value).map_or("", |(word, _)| word).to_owned()
}

fn describe(name: &str, kind: &Kind) -> Terminal {
    let (shape, corners) = match &kind.shape {
        Shape::Polygon(corners) => {
            ("polygon".to_owned(), corners.iter().map(|at| [at.x, at.y]).collect())
        }
        shape => (word(SHAPES, shape), Vec::new()),
    };
    let ports = kind.ports.iter().map(|port| TerminalPort {
        name: port.name.clone(),
        flow: word(FLOWS, &port.flow),
        place: port.place.map(|at| [at.x, at.y]),
    });
    Terminal {
        name: name.to_owned(),
        kind: kind.name.clone(),
        title: kind.title.clone(),
        role: word(ROLES, &kind.role),
        shape,
        corners,
        size: [kind.width, kind.height],
        fill: word(FILLS, &kind.fill),
        line: word(LINES, &kind.line),
        label: word(LABEL_PLACES, &kind.label_place),
        double: kind.double,
        mark: kind.mark.clone(),
        ports: ports.collect(),
        head: word(HEADS, &kind.head),
        tail: word(HEADS, &kind.tail),
        route: word(ROUTES, &kind.route),
    }
}

/// In palette order. A text with errors has none.
pub fn terminals(file: &LanguageFile) -> Vec<Terminal> {
    let Some(grammar) = &file.analysis.grammar else { return Vec::new() };
    let declared = file.analysis.names.entries.iter().filter_map(|entry| match entry.entity {
        Entity::Symbol(Member { kind: Some(kind), .. }) => {
            Some(describe(&entry.name.text, &grammar.kinds[kind]))
        }
        _ => None,
    });
    declared.collect()
}
