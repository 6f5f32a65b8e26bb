//! What 0.1.0 made public in `diagrammar-formats`.

use diagrammar_formats::*;

use super::*;

const _: fn(&str) -> (&str, u64) = labels::split_tokens;
const _: fn(&str, u64) -> String = labels::with_tokens;

is!(labels::Trigger<'static>: Copy + Debug + Default + Display + Eq + Send + Sync);
has!(labels::Trigger<'static> { event: &'static str, guard: &'static str, action: &'static str });
const _: fn(&'static str) -> labels::Trigger<'static> = labels::Trigger::parse;
const _: fn(&str) -> Vec<&str> = labels::symbols;
const _: fn(&str) -> bool = labels::is_deep;
const _: fn(&[u8]) -> Result<String, diagrammar_core::Error> = decode;
const _: fn(&[u8]) -> Result<(String, Option<String>), diagrammar_core::Error> = decode_any;

is!(Format: Copy + Debug + Eq + Send + Sync);
one_of!(Format: Json, Link, Svg, Mermaid, Dot, Drawio, Jflap, Scxml, Pnml, ThreatDragon, Tikz);
const _: fn(Format) -> &'static str = Format::name;
const _: fn(Format) -> &'static str = Format::title;
const _: fn(Format) -> &'static str = Format::extension;
const _: fn(Format) -> &'static str = Format::media_type;
const _: &[Format] = Format::EXPORTS;
const _: fn(Format, &diagrammar_core::Language) -> bool = Format::fits;

is!(NamedLanguage: Clone + Debug + Send + Sync);
const _: fn(&str) -> Result<NamedLanguage, diagrammar_core::Error> = NamedLanguage::shipped;
const _: fn(&str) -> Result<NamedLanguage, diagrammar_core::Error> = NamedLanguage::own;
const _: fn(&diagrammar_core::Diagram) -> Result<NamedLanguage, diagrammar_core::Error> =
    NamedLanguage::of;
const _: fn(&NamedLanguage) -> &diagrammar_core::Language = NamedLanguage::language;
const _: fn(&NamedLanguage) -> &str = NamedLanguage::name;
const _: fn(&NamedLanguage) -> Vec<diagrammar_core::Diagnostic> = NamedLanguage::warnings;
const _: fn(&NamedLanguage) -> diagrammar_core::Diagram = NamedLanguage::new_diagram;
const _: fn(
    &diagrammar_core::Diagram,
) -> Result<diagrammar_core::Language, diagrammar_core::Error> = language_of;
const _: fn(&diagrammar_core::Diagram, &diagrammar_core::Language) -> Vec<diagrammar_core::Edit> =
    place;
const _: fn(&diagrammar_core::Diagram, &diagrammar_core::Language) -> Vec<diagrammar_core::Edit> =
    place_simply;
const _: fn(&diagrammar_core::Diagram, &diagrammar_core::Language) -> Vec<diagrammar_core::Edit> =
    tidy;
const _: fn(&str) -> Result<diagrammar_core::Diagram, diagrammar_core::Error> = from_link;
const _: fn(&diagrammar_core::Diagram, &str) -> String = to_link;

is!(OpenOptions: Clone + Debug + Default + Send + Sync);
has!(OpenOptions { language: Option<NamedLanguage>, page: Option<String>, lay_out: bool });

is!(Opened: Clone + Debug + Send + Sync);
has!(Opened { diagram: diagrammar_core::Diagram, language: diagrammar_core::Language, format: Format, notes: Vec<String>, pages: Vec<String>, page: usize });
const _: fn(&Opened, &str) -> Option<u32> = Opened::line;
const _: fn(&[u8], &OpenOptions) -> Result<Opened, diagrammar_core::Error> = open;
const _: fn(&[u8]) -> Result<Option<Opened>, diagrammar_core::Error> = open_own;
const _: fn(&[u8]) -> usize = page_count;

is!(Switched: Clone + Debug + Send + Sync);
has!(Switched { diagram: diagrammar_core::Diagram, changes: Vec<String>, losses: Vec<String> });
const _: fn(&diagrammar_core::Diagram, &diagrammar_core::Language, &NamedLanguage) -> Switched =
    switch_language;

is!(Exported: Clone + Debug + Send + Sync);
has!(Exported { text: String, notes: Vec<String> });
const _: fn(
    &diagrammar_core::Diagram,
    &diagrammar_core::Language,
    Format,
) -> Result<Exported, diagrammar_core::Error> = export;

fn labels_trigger_events(it: &labels::Trigger<'static>) -> impl Iterator<Item = &'static str> {
    labels::Trigger::events(it)
}
