//! Reads the names and settings of translations, and finds where their rules are.

use crate::grammar::diagnostic::Faults;
use crate::grammar::read::cursor::Cursor;
use crate::grammar::read::lexer::{Token, Value};
use crate::grammar::read::syntax::Name;

/// The most translations in a language.
const MAX_TRANSLATIONS: usize = 32;

/// All the sections with one name.
#[derive(Debug, Default)]
pub(crate) struct Heading {
    pub(crate) name: Name,
    pub(crate) title: Option<String>,
    pub(crate) extension: Option<String>,
    /// The language of the diagrams that it makes.
    pub(crate) into: Option<Name>,
    /// Whether it only holds rules for others to use.
    pub(crate) is_shared: bool,
    pub(super) uses: Vec<Name>,
    pub(super) indents: Vec<(Name, usize)>,
    /// The numbers of its sections. Those of an extending language come later.
    pub(super) sections: Vec<usize>,
    pub(super) faults: Faults,
}

pub(super) fn headings(sections: &[Vec<Token>], faults: &mut Faults) -> Vec<Heading> {
    let mut headings: Vec<Heading> = Vec::new();
    for (section, tokens) in sections.iter().enumerate() {
        let Some(name) = Cursor::new(tokens, faults).name("a name") else { continue };
        let at = headings.iter().position(|it| it.name.text == name.text).unwrap_or(headings.len());
        if at == MAX_TRANSLATIONS {
            let message = format!("This is over the limit of {MAX_TRANSLATIONS} translations.");
            faults.error(name.span, message);
            continue;
        } else if at == headings.len() {
            headings.push(Heading::default());
        }
        let heading = &mut headings[at];
        heading.name = name;
        heading.sections.push(section);
        let mut faults = std::mem::take(&mut heading.faults);
        let mut cursor = Cursor::new(tokens, &mut faults);
        cursor.bump();
        heading.title = cursor.eat_text().map(|title| title.text).or(heading.title.take());
        cursor.block(
            |_| false,
            |cursor| if at_setting(cursor) { setting(cursor, heading) } else { None },
        );
        heading.faults = faults;
    }
    headings
}

/// A rule may start with the same word, but goes on with a mark or with `when`.
pub(super) fn at_setting(cursor: &Cursor) -> bool {
    let is_text = matches!(cursor.peek(1).value, Value::Text(_));
    let has_value = is_text || (cursor.sees_word(1) && !cursor.sees(1, "when"));
    cursor.sees_word(0) && (has_value || cursor.sees(1, ";"))
}

fn setting(cursor: &mut Cursor, heading: &mut Heading) -> Option<()> {
    if cursor.eat("shared") {
        heading.is_shared = true;
    } else if cursor.eat("uses") {
        heading.uses.extend(cursor.list(",", |cursor| cursor.name("a translation"))?);
    } else if cursor.eat("into") {
        heading.into = Some(cursor.text("the name of a language")?);
    } else if cursor.eat("indent") {
        let kinds = cursor.list(",", |cursor| cursor.name("a container"))?;
        let pixels = cursor.integer()?.min(1_000);
        heading.indents.extend(kinds.into_iter().map(|kind| (kind, pixels)));
    } else if cursor.eat("extension") {
        let Name { text, span } = cursor.text("a file's extension")?;
        if text.is_empty() || !text.chars().all(|c| c.is_alphanumeric() || c == '.') {
            return cursor.faults.fail(span, "An extension is letters and digits, such as \"py\".");
        }
        heading.extension = Some(text.trim_start_matches('.').to_owned());
    } else {
        return cursor.expected("a rule, or `extension`, `into`, `indent`, `uses` or `shared`");
    }
    cursor.end_statement()
}
