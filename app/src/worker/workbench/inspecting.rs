//! For the inspector. A session here follows the page's diagram, change by change.

use std::cell::RefCell;

use diagrammar_core::inspect::{self, Alternatives, Inspector, Steps, TablesView, Trees};
use diagrammar_formats::language_of;

use super::source::language;
use crate::messages::inspecting::{
    InspectAlternatives, InspectSteps, InspectTables, InspectTrees, Version,
};
use crate::worker::outcome::Outcome;

/// Which stored diagram, in which language: its name, and its text if that is carried.
type Subject = (String, String, Option<String>);

thread_local! {
    static FOLLOWED: RefCell<Option<(Subject, Inspector)>> = const { RefCell::new(None) };
}

fn look<T>(Version { id, diagram }: Version, at: fn(&mut Inspector) -> T) -> Outcome<T> {
    let diagram = diagram.diagram()?;
    let subject = (id, diagram.language().to_owned(), diagram.definition().map(str::to_owned));
    let mut inspector = match FOLLOWED.take().filter(|(old, _)| *old == subject) {
        Some((_, mut inspector)) => inspector.follow(diagram).map(|()| inspector)?,
        None => Inspector::new(language_of(&diagram)?, diagram)?,
    };
    let seen = at(&mut inspector);
    FOLLOWED.set(Some((subject, inspector)));
    Ok(seen)
}

pub(crate) fn trees(InspectTrees(version): InspectTrees) -> Outcome<Trees> {
    look(version, Inspector::trees)
}

pub(crate) fn alternatives(call: InspectAlternatives) -> Outcome<Alternatives> {
    look(call.0, Inspector::alternatives)
}

pub(crate) fn steps(InspectSteps(version): InspectSteps) -> Outcome<Steps> {
    look(version, Inspector::steps)
}

pub(crate) fn tables(InspectTables(text): InspectTables) -> Outcome<TablesView> {
    Ok(inspect::tables(language(&text)?.language()))
}
