//! Readers, writers and layout.

use diagrammar_formats::{Format, NamedLanguage, OpenOptions};

use super::outcome::Outcome;
use crate::messages::Snapshot;
use crate::messages::files::{Export, Exported, Open, Opened, Origin, Tidy};

pub(super) fn open(Open { bytes, language, page }: Open) -> Outcome<Opened> {
    let mut options = OpenOptions::default();
    options.language = language.as_deref().map(NamedLanguage::shipped).transpose()?;
    options.page = page.map(|index| (index + 1).to_string());
    options.lay_out = true;
    let opened = diagrammar_formats::open(&bytes, &options)?;
    let flaws = opened.flaws.iter().map(|flaw| format!("Line {}: {}", flaw.line, flaw.message));
    let origin = Origin {
        format: opened.format.title().to_owned(),
        is_ours: matches!(opened.format, Format::Json | Format::Link),
        notes: flaws.chain(opened.notes).collect(),
        pages: opened.pages,
        page: opened.page,
    };
    Ok(Opened { diagram: Snapshot::of(&opened.diagram), origin })
}

pub(super) fn export(Export { diagram, format }: Export) -> Outcome<Exported> {
    let (language, diagram) = diagram.open()?;
    let exported = diagrammar_formats::export(&diagram, &language, format)?;
    Ok(Exported { text: exported.text, notes: exported.notes })
}

pub(super) fn tidy(Tidy(diagram): Tidy) -> Outcome<Snapshot> {
    let (language, mut diagram) = diagram.open()?;
    diagram.apply(&diagrammar_formats::tidy(&diagram, &language))?;
    Ok(Snapshot::of(&diagram))
}
