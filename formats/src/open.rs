//! Opens a file in any format.

use std::cell::Cell;

use diagrammar_core::{Diagram, Error, Kind, Language};
use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::value::RawValue;

use crate::decode::{Decoded, decode_file, decode_with, western};
use crate::read::{self, Found, Source, Wish};
use crate::{Flaw, Format, NamedLanguage, layout, link, switch_language};

/// Choices that override what [`open`] would guess.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct OpenOptions {
    /// The language to open the diagram in. It wins over a comment in the file that names one,
    /// such as `%% diagrammar: flowchart`.
    pub language: Option<NamedLanguage>,
    /// The page to open, by its name or its number, counted from 1.
    pub page: Option<String>,
    /// Whether to place what has no position, in the direction that the file asks for.
    pub lay_out: bool,
}

/// A diagram, and what there is to say about where it came from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Opened {
    /// The diagram.
    pub diagram: Diagram,
    /// Its language.
    pub language: Language,
    /// The format that it was in.
    pub format: Format,
    /// Sentences on what was inferred or left out.
    pub notes: Vec<String>,
    /// What the format's own tool would refuse. A checker counts each as an error.
    pub flaws: Vec<Flaw>,
    /// Whether the language was guessed, since neither the options nor the file named one.
    pub guessed: bool,
    /// The names of the file's pages, if it has several.
    pub pages: Vec<String>,
    /// The index of the page that was opened.
    pub page: usize,
    lines: FxHashMap<String, u32>,
    first_line: Option<u32>,
}

impl Opened {
    /// The line of the file, counted from 1, that a symbol came from, where that is known.
    pub fn line(&self, id: &str) -> Option<u32> {
        self.lines.get(id).copied()
    }

    /// The line to cite for the diagram as a whole: the first of its block in Markdown, and
    /// otherwise that of its first symbol.
    pub fn first_line(&self) -> u32 {
        self.first_line.or_else(|| self.lines.values().copied().min()).unwrap_or(1)
    }
}

/// Opens a file, whose format is told from its content.
pub fn open(bytes: &[u8], options: &OpenOptions) -> Result<Opened, Error> {
    let Decoded { text, note } = decode_file(bytes)?;
    let text = read::markdown::unfenced(text);
    let found = match own(&text)? {
        Some((format, diagram)) => Found { format, source: Source::Own(diagram), declared: None },
        None => read::read(&text, Wish::of(options))?,
    };
    complete(found, &text, note, options)
}

/// Makes a diagram of what a reader found in `text`. `note` is about the text's encoding.
pub(crate) fn complete(
    Found { format, source, declared }: Found,
    text: &str,
    note: Option<String>,
    options: &OpenOptions,
) -> Result<Opened, Error> {
    let wanted = options.language.as_ref().or(declared.as_ref());
    let wish = Wish { language: wanted, ..Wish::of(options) };
    let (mut opened, wishes) = match source {
        Source::Own(diagram) => {
            wish.only_page()?;
            // With a language given, the one that the file names need not be known here.
            let language = match (NamedLanguage::of(&diagram), wanted) {
                (Err(_), Some(wanted)) => wanted.clone(),
                (language, _) => language?,
            };
            let lines = if format == Format::Json { json_lines(text, &diagram) } else { None };
            (
                Opened { lines: lines.unwrap_or_default(), ..plain(diagram, &language, format) },
                layout::Wishes::default(),
            )
        }
        Source::Foreign(mut draft) => {
            let language = wish.resolve(&draft.language)?;
            let (first_line, guessed) = (draft.first_line, draft.guessed);
            let flaws = std::mem::take(&mut draft.flaws);
            let import = draft.finish(language.language())?;
            let (notes, pages, page, lines) =
                (import.notes, import.pages, import.page, import.lines);
            let opened = plain(import.diagram, &language, format);
            let opened = Opened { notes, flaws, guessed, pages, page, lines, first_line, ..opened };
            (opened, import.wishes)
        }
    };
    opened.notes.splice(..0, note);
    check_kinds(&opened, wanted.map(NamedLanguage::language))?;
    if let Some(wanted) = wanted {
        let switched = switch_language(&opened.diagram, &opened.language, wanted);
        opened.notes.extend(switched.changes.into_iter().chain(switched.losses));
        opened.diagram = switched.diagram;
        opened.language = wanted.language().clone();
    }
    if options.lay_out {
        let mut edits = layout::place_as_wished(&opened.diagram, &opened.language, wishes);
        if !matches!(format, Format::Json | Format::Link | Format::Svg) {
            edits = layout::part_labels(&opened.diagram, &opened.language, edits);
        }
        opened.diagram.apply(&edits)?;
    }
    Ok(opened)
}

/// How many pages a file has, even if some of them are faulty. At least one.
pub fn page_count(bytes: &[u8]) -> usize {
    let count = Cell::new(1);
    if let Ok(Decoded { text, .. }) = decode_file(bytes)
        && matches!(own(&text), Ok(None))
    {
        let _ = read::read(&text, Wish { language: None, page: None, count: Some(&count) });
    }
    count.get().max(1)
}

/// Opens a diagram file or a share link. Any other format, or a legacy code page, gives `None`
/// and is for [`open`].
pub fn open_own(bytes: &[u8]) -> Result<Option<Opened>, Error> {
    let Decoded { text, note: None } = decode_with(bytes, western)? else {
        return Ok(None);
    };
    let Some((format, diagram)) = own(&text)? else {
        return Ok(None);
    };
    let language = NamedLanguage::of(&diagram)?;
    let opened = plain(diagram, &language, format);
    check_kinds(&opened, None)?;
    Ok(Some(opened))
}

/// Refuses a kind that is neither in the diagram's language nor in the one it is moving to.
fn check_kinds(opened: &Opened, next: Option<&Language>) -> Result<(), Error> {
    let nodes = opened.diagram.nodes().map(|node| (&node.id, &node.kind, false));
    let edges = opened.diagram.edges().map(|edge| (&edge.id, &edge.kind, true));
    let language = next.unwrap_or(&opened.language);
    for (id, kind, is_edge) in nodes.chain(edges) {
        let fits = |kind: &&Kind| kind.role.is_edge() == is_edge;
        if opened.language.kind(kind).filter(fits).or(language.kind(kind).filter(fits)).is_none() {
            let known: Vec<&str> =
                language.kinds().iter().filter(fits).map(|kind| &*kind.name).collect();
            let known = if known.is_empty() { "none".to_owned() } else { known.join(", ") };
            let (sort, name) = (if is_edge { "edge" } else { "node" }, language.name());
            let cause = format!(
                "the {sort} {id:?} has the unknown kind {kind:?}. The kinds of {sort} in {name} are {known}"
            );
            return Err(read::at_line(opened.line(id).unwrap_or(0), cause));
        }
    }
    Ok(())
}

/// The line on which each symbol of a diagram file begins.
fn json_lines(text: &str, diagram: &Diagram) -> Option<FxHashMap<String, u32>> {
    #[derive(Deserialize)]
    struct Lists<'a> {
        #[serde(borrow, default)]
        nodes: Vec<&'a RawValue>,
        #[serde(borrow, default)]
        edges: Vec<&'a RawValue>,
    }
    let Lists { nodes, edges } = serde_json::from_str(text).ok()?;
    let lines = read::Lines::new(text, 1);
    let ids = diagram.nodes().map(|node| &node.id).chain(diagram.edges().map(|edge| &edge.id));
    let starts =
        nodes.iter().chain(&edges).map(|raw| raw.get().as_ptr().addr() - text.as_ptr().addr());
    Some(ids.cloned().zip(starts.map(|start| lines.at(start))).collect())
}

fn own(text: &str) -> Result<Option<(Format, Diagram)>, Error> {
    let start = text.trim_start();
    if start.is_empty() {
        Err(Error::new("The file is empty."))
    } else if start.starts_with('{')
        && (has_field(text, "diagrammar") || !has_field(text, "detail"))
    {
        Ok(Some((Format::Json, Diagram::from_json(text)?)))
    } else if link::is_link(start) {
        Ok(Some((Format::Link, link::from_link(start)?)))
    } else {
        Ok(None)
    }
}

/// Tells our JSON from Threat Dragon's without parsing it, since it may be damaged.
pub(crate) fn has_field(text: &str, name: &str) -> bool {
    let quoted = format!("\"{name}\"");
    text.split(&quoted).skip(1).any(|after| after.trim_start().starts_with(':'))
}

fn plain(diagram: Diagram, language: &NamedLanguage, format: Format) -> Opened {
    Opened {
        diagram,
        language: language.language().clone(),
        format,
        notes: Vec::new(),
        flaws: Vec::new(),
        guessed: false,
        pages: Vec::new(),
        page: 0,
        lines: FxHashMap::default(),
        first_line: None,
    }
}
