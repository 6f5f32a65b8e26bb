//! For the Translate panel.

use diagrammar_core::Problem;
use diagrammar_core::translate::Target;
use serde::{Deserialize, Serialize};

use super::drawing::Drawing;
use super::snapshot::Snapshot;

const MOST_REMARKS: usize = 50;

/// Translates a diagram to the wanted target if its language has that, and else to its first.
#[derive(Serialize, Deserialize)]
pub struct Translate {
    pub diagram: Snapshot,
    pub wanted: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub struct Translated {
    pub targets: Vec<Target>,
    /// The one that was taken, if there is any.
    pub target: Option<Target>,
    pub result: Result<Translation, Obstacle>,
}

#[derive(Serialize, Deserialize)]
pub struct Translation {
    /// All of the text, or the file of a diagram.
    pub text: String,
    pub preview: Preview,
    pub warnings: Vec<Remark>,
}

/// As much of a translation as the page is asked to show.
#[derive(Serialize, Deserialize)]
pub enum Preview {
    /// The stretches of a text, each with the id of the symbol that gave it.
    Text {
        stretches: Vec<(String, Option<String>)>,
        is_cut: bool,
    },
    Picture(Drawing),
    TooLargeToPicture,
}

#[derive(Serialize, Deserialize)]
pub enum Obstacle {
    NoTargets,
    Errors(Vec<Remark>),
    /// The translation's own rules fail.
    Refusal(String),
}

/// A problem of the diagram.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Remark {
    pub message: String,
    pub symbols: Vec<String>,
}

impl Remark {
    pub(crate) fn list<'a>(problems: impl IntoIterator<Item = &'a Problem>) -> Vec<Self> {
        let remark =
            |it: &Problem| Self { message: it.message.clone(), symbols: it.symbols.clone() };
        problems.into_iter().take(MOST_REMARKS).map(remark).collect()
    }
}
