//! Pictures of a language: its terminals, its productions and its sentences.

use diagrammar_core::workbench::{self, Terminal};
use diagrammar_core::{Diagram, Edge, End, Language, Node, Point, Symbol};
use diagrammar_formats::{NamedLanguage, place_by_ports};

use super::source::{Offsets, file, language, library};
use crate::messages::Snapshot;
use crate::messages::drawing::Drawing;
use crate::messages::showing::{
    Disproof, Look, Production, Productions, Sample, ShowDisproof, ShowProductions, ShowSentence,
    ShowTerminals,
};
use crate::worker::outcome::Outcome;

fn look(terminal: Terminal, language: &Language) -> Outcome<Look> {
    let symbol: Symbol = if language.kind(&terminal.kind).is_some_and(|kind| kind.role.is_edge()) {
        let [from, to] = [0.0, 120.0].map(|x| End::Loose(Point { x, y: 0.0 }));
        Edge::new("", &terminal.kind, from, to).into()
    } else {
        let mut node = Node::new("", &terminal.kind);
        node.position = Some(Point::default());
        [node.width, node.height] = terminal.size.map(Some);
        node.into()
    };
    Ok(Look { terminal, drawing: Drawing::of(&Diagram::from_symbols("", [symbol])?, language) })
}

pub(crate) fn terminals(ShowTerminals(text): ShowTerminals) -> Outcome<Vec<Look>> {
    let named = language(&text)?;
    workbench::terminals(&file(&text)).into_iter().map(|it| look(it, named.language())).collect()
}

pub(crate) fn productions(ShowProductions(text): ShowProductions) -> Outcome<Productions> {
    let (all, offsets) = (workbench::pictures(&text, &library)?, Offsets::of(&text));
    let draw = |mut diagram: Diagram| {
        diagram.apply(&place_by_ports(&diagram, &all.language, true))?;
        Ok(Drawing::of(&diagram, &all.language))
    };
    let shown = all.pictures.into_iter().map(|it| {
        Ok(Production {
            drawings: it.diagrams.into_iter().map(draw).collect::<Outcome<_>>()?,
            range: it.range.map(|range| offsets.units(range)),
            name: it.name,
            left: it.left,
            right: it.right,
            description: it.description,
            conditions: it.conditions,
            omitted: it.omitted,
        })
    });
    Ok(Productions { shown: shown.collect::<Outcome<_>>()?, omitted: all.omitted })
}

pub(crate) fn sentence(ShowSentence { text, seed }: ShowSentence) -> Outcome<Sample> {
    let named = language(&text)?;
    sample(&named, workbench::sentence(named.language(), seed.into())?.diagram)
}

pub(crate) fn disproof(ShowDisproof(text): ShowDisproof) -> Outcome<Option<Disproof>> {
    let named = language(&text)?;
    let Some(found) = workbench::disprove(named.language()) else { return Ok(None) };
    Ok(Some(Disproof { message: found.message, sample: sample(&named, found.diagram)? }))
}

fn sample(named: &NamedLanguage, mut diagram: Diagram) -> Outcome<Sample> {
    diagram.apply(&place_by_ports(&diagram, named.language(), false))?;
    named.assign_to(&mut diagram);
    let drawing = Drawing::of(&diagram, named.language());
    Ok(Sample { diagram: Snapshot::of(&diagram), drawing, symbols: diagram.len() })
}
