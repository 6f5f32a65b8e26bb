//! What npm/package/index.js calls. That file and its types are the API, and this is not.
//!
//! Values come in as JSON text, so that the diagram file's one reader checks them.
#![cfg(target_arch = "wasm32")]

mod edits;
mod values;

use diagrammar_catalog::NamedLanguage;
use diagrammar_core::{self as engine, Diagram};
use diagrammar_layout::place;
use wasm_bindgen::prelude::*;

type Answer<T = JsValue> = Result<T, JsError>;

/// The names of the shipped languages.
#[wasm_bindgen]
pub fn shipped() -> Vec<String> {
    diagrammar_languages::LANGUAGES.iter().map(|file| file.name.to_owned()).collect()
}

#[wasm_bindgen]
pub struct Language(NamedLanguage);

#[wasm_bindgen]
impl Language {
    pub fn shipped(name: &str) -> Answer<Self> {
        Ok(Self(NamedLanguage::shipped(name)?))
    }

    pub fn load(text: &str) -> Answer<Self> {
        Ok(Self(NamedLanguage::own(text)?))
    }

    pub fn facts(&self) -> Answer {
        values::language(&self.0)
    }

    /// A session on an empty diagram.
    pub fn begin(&self) -> Answer<Session> {
        Session::on(self.0.clone(), self.0.new_diagram())
    }
}

#[wasm_bindgen]
pub struct Session(engine::Session, NamedLanguage);

#[wasm_bindgen]
impl Session {
    pub fn open(text: &str) -> Answer<Self> {
        let diagram = Diagram::from_json(text)?;
        Self::on(NamedLanguage::of(&diagram)?, diagram)
    }

    fn on(named: NamedLanguage, mut diagram: Diagram) -> Answer<Self> {
        let language = named.language().clone();
        if language.spatial_tolerance().is_some() {
            diagram.apply(&place(&diagram, &language))?;
        }
        Ok(Self(engine::Session::new(language, diagram)?, named))
    }

    pub fn language(&self) -> Language {
        Language(self.1.clone())
    }

    pub fn text(&self) -> String {
        self.0.diagram().to_json()
    }

    pub fn apply(&mut self, edits: &str) -> Answer {
        let undo = self.0.apply(&edits::read(edits)?)?;
        values::send(&edits::write(&undo))
    }

    pub fn verdict(&self) -> String {
        self.0.verdict().name().to_owned()
    }

    pub fn colour(&self, id: &str) -> Option<String> {
        self.0.colour(id).map(|colour| colour.name().to_owned())
    }

    pub fn analysis(&self) -> Answer {
        values::analysis(&self.0)
    }

    pub fn prompts(&mut self, id: Option<String>) -> Answer {
        if let Some(id) = id.as_ref().filter(|id| self.0.diagram().get(id).is_none()) {
            return Err(JsError::new(&format!("The diagram has no symbol with the id {id:?}.")));
        }
        values::prompts(&self.0.prompts(id.as_deref()))
    }

    pub fn fixes(&mut self, problem: f64) -> Answer {
        let count = self.0.problems().len();
        if problem.fract() != 0.0 || !(0.0..count as f64).contains(&problem) {
            let cause = format!("No problem has the index {problem}. The diagram has {count}.");
            return Err(JsError::new(&cause));
        }
        values::fixes(&self.0.fixes(problem as usize))
    }
}
