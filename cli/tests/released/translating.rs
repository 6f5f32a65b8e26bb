//! What `diagrammar-formats` has made public for translating.

use diagrammar_core::{Diagram, Error, Problem};
use diagrammar_formats::*;

use super::{Debug, Display};

const _: fn(&NamedLanguage) -> Vec<Target> = targets;
const _: fn(&Diagram, &str) -> Result<Translation, Untranslated> = translate;
const _: fn(&Diagram, &str, &[NamedLanguage]) -> Result<Translation, Untranslated> =
    translate_among;

is!(Target: Clone + Debug + Eq + Send + Sync);
has!(Target { name: String, title: String, extension: String, is_diagram: bool });
is!(Span: Clone + Debug + Eq + Send + Sync);
has!(Span { range: std::ops::Range<usize>, symbol: String });
is!(Translation: Clone + Debug + Send + Sync);
has!(Translation { text: String, spans: Vec<Span>, diagram: Option<Diagram>, warnings: Vec<Problem> });
is!(Untranslated: Clone + Display + std::error::Error + From<Error> + Send + Sync);
const _: fn(Vec<Problem>) -> Untranslated = Untranslated::Rejected;
const _: fn(Error) -> Untranslated = Untranslated::Refused;
