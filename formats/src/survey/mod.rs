//! Goes through a file for a checker: opens each diagram in it, and says why it skips the rest.

mod ending;
mod skip;

use diagrammar_core::Error;

use crate::decode::{Decoded, any_code_page, decode_with};
use crate::open::complete;
use crate::read::markdown::{self, Block};
use crate::read::{self, Declared, Pages, Wish};
use crate::{Format, NamedLanguage, OpenOptions, Opened, open, page_count, png};
pub use ending::Ending;
pub use skip::Skip;

/// What to look at in a file.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    /// What its name says of it.
    pub ending: Ending,
    /// What the user asked for.
    pub options: &'a OpenOptions,
    /// The language for a diagram that names none.
    pub usual_language: Option<&'a NamedLanguage>,
    /// Whether to open every page and block, and not just one.
    pub all_pages: bool,
    /// Whether to skip what is not meant for us, and not refuse it.
    pub skip_others: bool,
    /// Whether the user's settings leave the file out, so that its diagrams are only counted.
    pub is_left_out: bool,
}

/// A page or a block.
pub struct Part {
    /// The line on which it begins, as far as that is known before it is opened.
    pub line: u32,
    /// Its number from 1, if the file has several.
    pub page: Option<usize>,
    /// What became of it.
    pub fate: Fate,
}

/// What became of a part.
pub enum Fate {
    /// It is there to be checked.
    Opened(Box<Opened>),
    /// It is not for checking.
    Skipped(Skip),
    /// It should have opened, and did not.
    Refused(Error),
}

/// Calls `each` on the parts of a file, in order. With `skip_others`, there may be none.
pub fn survey(bytes: &[u8], scope: Scope<'_>, each: &mut dyn FnMut(Part)) {
    if scope.skip_others && !scope.ending.admits(bytes) {
        return;
    }
    // What is not text is left to `open`, which reads it or says why not.
    let Decoded { text, note } = decode_with(bytes, any_code_page)
        .unwrap_or(Decoded { text: char::REPLACEMENT_CHARACTER.into(), note: None });
    let blocks = markdown::blocks(&text);
    if !blocks.is_empty() && (scope.ending == Ending::Markdown || read::is_prose(&text)) {
        scope.blocks(bytes, &blocks, note.as_deref(), each);
    } else {
        scope.pages(bytes, &markdown::unfenced(text), note.as_deref(), each);
    }
}

/// The text of a file or of a block, with what is known of it from outside.
struct Subject<'a> {
    text: &'a str,
    declared: &'a Declared,
    is_meant_as_dot: bool,
    is_placeholder: bool,
}

impl<'a> From<&'a Block> for Subject<'a> {
    fn from(block: &'a Block) -> Self {
        let Block { text, declared, is_dot, is_placeholder, .. } = block;
        Self { text, declared, is_meant_as_dot: *is_dot, is_placeholder: *is_placeholder }
    }
}

impl Scope<'_> {
    fn pages(self, bytes: &[u8], text: &str, note: Option<&str>, each: &mut dyn FnMut(Part)) {
        let declared = match text.trim_start().chars().next() {
            Some('<') => Declared::in_xml(text),
            _ => Declared::in_source(text, 1),
        };
        let is_meant_as_dot = self.ending == Ending::Dot;
        let subject = Subject { text, declared: &declared, is_meant_as_dot, is_placeholder: false };
        let count = if self.all_pages { page_count(bytes) } else { 1 };
        // A picture shows one page, and does not say which. The others are often drafts.
        if count > 1 && self.skip_others && (png::is_png(bytes) || text.contains("</svg>")) {
            let skip = self
                .foresee(&subject)
                .unwrap_or(Skip::OtherType("picture of several pages".to_owned()));
            return each(Part { line: 1, page: None, fate: Fate::Skipped(skip) });
        }
        // Parsing the file anew for each page would take quadratic time.
        let parsed = (count > 1).then(|| Pages::parse(text)).flatten();
        let open_page = |options: &OpenOptions| match &parsed {
            Some(pages) => {
                let found = pages.read(&declared, Wish::of(options))?;
                complete(found, text, note.map(str::to_owned), options)
            }
            None => open(bytes, options),
        };
        for number in 1..=count {
            let asked = (count > 1).then_some(number);
            let fate = self.fate(&subject, asked, open_page);
            let page = match &fate {
                Fate::Opened(opened) => (!opened.pages.is_empty()).then_some(opened.page + 1),
                _ => asked,
            };
            each(Part { line: 1, page, fate });
        }
    }

    fn blocks(
        self,
        bytes: &[u8],
        blocks: &[Block],
        note: Option<&str>,
        each: &mut dyn FnMut(Part),
    ) {
        let pages: Vec<&Block> = blocks.iter().filter(|block| block.is_page()).collect();
        let only = match (!self.all_pages).then(|| self.choose(&pages)).transpose() {
            Ok(only) => only,
            Err(error) => return each(Part { line: 1, page: None, fate: Fate::Refused(error) }),
        };
        for block in blocks {
            let line = block.first_line;
            let index = pages.binary_search_by_key(&line, |page| page.first_line).ok();
            let (subject, number) = (Subject::from(block), index.map(|index| index + 1));
            let is_passed_over = match index {
                Some(index) => only.is_some_and(|only| only != index),
                None => !pages.is_empty(),
            };
            let fate = if is_passed_over {
                let skip = Self { skip_others: true, ..self }.foresee(&subject);
                Fate::Skipped(skip.unwrap_or(Skip::OtherPage))
            } else if only.is_some() && number.is_some() {
                self.fate(&subject, number, |options| open(bytes, options))
            } else {
                // Opening the file anew for each block would take quadratic time.
                self.fate(&subject, None, |options| {
                    complete(block.read(Wish::of(options))?, "", note.map(str::to_owned), options)
                })
            };
            each(Part { line, page: number.filter(|_| pages.len() > 1), fate });
        }
    }

    /// The index of the page that was asked for, or else of the first that is not skipped.
    fn choose(self, pages: &[&Block]) -> Result<usize, Error> {
        if self.options.page.is_none() || pages.is_empty() {
            let is_wanted = |block: &&Block| self.foresee(&Subject::from(*block)).is_none();
            return Ok(pages.iter().position(is_wanted).unwrap_or(0));
        }
        Wish::of(self.options).choose_page(&Vec::from_iter(pages.iter().map(|page| page.name())))
    }

    /// Why it is skipped, if that can be told without opening it.
    fn foresee(self, subject: &Subject<'_>) -> Option<Skip> {
        if self.is_left_out {
            Some(Skip::Settings)
        } else if subject.declared.is_ignored {
            Some(Skip::OptedOut)
        } else {
            self.skip_others.then(|| skip::at_sight(subject)).flatten()
        }
    }

    fn fate(
        self,
        subject: &Subject<'_>,
        page: Option<usize>,
        open: impl Fn(&OpenOptions) -> Result<Opened, Error>,
    ) -> Fate {
        if let Some(skip) = self.foresee(subject) {
            return Fate::Skipped(skip);
        }
        let mut options = self.options.clone();
        options.page = page.map(|number| number.to_string()).or(options.page);
        let mut result = open(&options);
        if let (Ok(opened), Some(usual), None) = (&result, self.usual_language, &options.language)
            && takes(subject, opened, usual)
        {
            options.language = Some(usual.clone());
            result = open(&options);
        }
        match (self.skip_others.then(|| skip::once_tried(subject, &result)).flatten(), result) {
            (Some(skip), _) => Fate::Skipped(skip),
            (None, Ok(opened)) => Fate::Opened(Box::new(opened)),
            (None, Err(error)) => Fate::Refused(error),
        }
    }
}

/// Whether the format leaves open what sort of diagram this is.
fn is_free_drawing(subject: &Subject<'_>, opened: &Opened) -> bool {
    match opened.format {
        Format::Mermaid => !read::mermaid::keyword(subject.text).contains("Diagram"),
        format => matches!(format, Format::Dot | Format::Drawio),
    }
}

/// Whether a diagram takes the usual language. One path may hold diagrams of several sorts, so a
/// state diagram or the like does so only if the language has all of its kinds.
fn takes(subject: &Subject<'_>, opened: &Opened, usual: &NamedLanguage) -> bool {
    if is_free_drawing(subject, opened) {
        return opened.guessed;
    }
    let is_ours = matches!(opened.format, Format::Json | Format::Link | Format::Svg);
    let nodes = opened.diagram.nodes().map(|node| &node.kind);
    let mut kinds = nodes.chain(opened.diagram.edges().map(|edge| &edge.kind));
    !is_ours
        && !subject.declared.names_language()
        && kinds.all(|kind| usual.language().kind(kind).is_some())
}
