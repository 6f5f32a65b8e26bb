//! The form in which a diagram crosses between page and worker.

use std::sync::Arc;

use diagrammar_core::{Diagram, Error, Language};
use diagrammar_formats::language_of;
use serde::{Deserialize, Serialize};

/// A diagram as it stood at one moment, in a form that is cheap to keep, to compare and to send.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Snapshot(Arc<str>);

impl Snapshot {
    pub fn of(diagram: &Diagram) -> Self {
        Self(diagram.to_json().into())
    }

    pub fn diagram(&self) -> Result<Diagram, Error> {
        Diagram::from_json(&self.0)
    }

    /// The diagram, with its language compiled.
    pub fn open(&self) -> Result<(Language, Diagram), Error> {
        let diagram = self.diagram()?;
        Ok((language_of(&diagram)?, diagram))
    }

    /// The diagram's file.
    pub fn file(&self) -> &str {
        &self.0
    }
}
