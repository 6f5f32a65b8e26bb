//! Reads a file, the languages that it extends and the files that they include, and merges them
//! into one tree.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Library;
use crate::grammar::diagnostic::{Faults, Origin, Sources, Span};
use crate::grammar::read::read;
use crate::grammar::read::syntax::{File, Name, SymbolDeclaration};
use crate::limits;

/// `None` if a text is missing or over a limit, when the rest would only raise false errors.
pub(super) fn read_with_bases(
    text: &str,
    library: Library,
    sources: &mut Sources,
    faults: &mut Faults,
) -> Option<File> {
    if text.len() > limits::LANGUAGE_BYTES {
        sources.add(Origin::Own, &text[..text.floor_char_boundary(200)]);
        return faults.fail(Span::default(), too_long());
    }
    let mut reader = Reader { library, sources, faults, bytes: 0, included: FxHashSet::default() };
    let mut file = reader.language(Origin::Own, text, Span::default())?;
    let mut seen = FxHashSet::default();
    while let Some(name) = file.extends.take() {
        let quoted = format!("{:?}", name.text);
        let mut fail = |message: String| reader.faults.fail(name.span, message);
        if !seen.insert(name.text.clone()) {
            return fail(format!("The language {quoted} extends itself."));
        }
        if seen.len() > limits::NESTING {
            return fail(format!("Languages extend past the limit of {} deep.", limits::NESTING));
        }
        let Some(text) = library(&name.text) else {
            return fail(format!("There is no language {quoted} to extend."));
        };
        let base = reader.language(Origin::Extended(name.text), &text, name.span)?;
        let has_rules = !file.rules.is_empty() || !file.positional_rules.is_empty();
        if has_rules && base.is_positional != file.is_positional {
            let message = format!("The language {quoted} is in the other notation.");
            return reader.faults.fail(name.span, message);
        }
        file = merge(base, file);
    }
    if let Some(rule) = file.rules.first().filter(|_| file.is_positional) {
        return faults.fail(rule.left.span, "This is a `.mg` production in a file of XPG text.");
    }
    Some(file)
}

fn too_long() -> String {
    format!("The language is over the limit of {} MiB.", limits::LANGUAGE_BYTES >> 20)
}

struct Reader<'a> {
    library: Library<'a>,
    sources: &'a mut Sources,
    faults: &'a mut Faults,
    /// The length of all that has been read.
    bytes: usize,
    included: FxHashSet<String>,
}

impl Reader<'_> {
    /// `named` is the place that asked for the text.
    fn text(&mut self, origin: Origin, text: &str, named: Span) -> Option<File> {
        self.bytes += text.len();
        if self.bytes > limits::LANGUAGE_BYTES {
            return self.faults.fail(named, too_long());
        }
        Some(read(text, self.sources.add(origin, text), self.faults))
    }

    /// One language with what it includes, but not yet what it extends.
    fn language(&mut self, origin: Origin, text: &str, named: Span) -> Option<File> {
        let mut file = self.text(origin, text, named)?;
        for name in std::mem::take(&mut file.includes) {
            self.include(&name, &mut file)?;
        }
        Some(file)
    }

    fn include(&mut self, name: &Name, file: &mut File) -> Option<()> {
        if !self.included.insert(name.text.clone()) {
            return Some(());
        }
        let quoted = format!("{:?}", name.text);
        // Like any fault in a translation, this keeps nobody from drawing.
        let Some(text) = (self.library)(&name.text) else {
            self.faults.warn(name.span, format!("There is no shared file {quoted} to include."));
            return Some(());
        };
        let is_direct = !self.sources.is_inherited(name.span);
        let origin = Origin::Included { name: name.text.clone(), is_direct };
        let mut shared = self.text(origin, &text, name.span)?;
        if !shared.is_shareable() {
            let message = format!(
                "{quoted} holds more than translations and text productions. To build on a language, write `extends`."
            );
            return self.faults.fail(name.span, message);
        }
        overlay(
            &mut shared.text,
            std::mem::take(&mut file.text),
            |it| &it.0.text,
            |old, new| *old = new,
        );
        file.text = shared.text;
        file.translations.splice(..0, shared.translations);
        file.translated_words.extend(shared.translated_words);
        file.repeated_words.extend(shared.repeated_words);
        Some(())
    }
}

fn merge(mut base: File, own: File) -> File {
    let rules = own.rules.iter().filter(|rule| rule.overrides).map(|rule| &rule.left.kinds[0]);
    let positional = own.positional_rules.iter().filter(|rule| rule.overrides);
    let overridden: FxHashSet<&str> =
        rules.chain(positional.map(|rule| &rule.left.name)).map(|name| &*name.text).collect();
    base.rules.retain(|rule| !overridden.contains(&*rule.left.kinds[0].text));
    base.positional_rules.retain(|rule| !overridden.contains(&*rule.left.name.text));
    base.rules.extend(own.rules);
    base.positional_rules.extend(own.positional_rules);
    base.repeated_words.extend(own.repeated_words);
    base.translations.extend(own.translations);
    base.translated_words.extend(own.translated_words);
    base.settings.extend(own.settings);
    base.acyclic.extend(own.acyclic);
    base.warnings.extend(own.warnings);

    overlay(&mut base.terminals, own.terminals, |it| &it.signature.name.text, amend);
    overlay(&mut base.non_terminals, own.non_terminals, |it| &it.signature.name.text, amend);
    overlay(
        &mut base.relations,
        own.relations,
        |it| &it.signature.name.text,
        |old, new| *old = new,
    );
    overlay(&mut base.sets, own.sets, |it| &it.0.text, |old, new| *old = new);
    overlay(&mut base.labels, own.labels, |it| &it.0.text, |old, new| *old = new);
    overlay(&mut base.text, own.text, |it| &it.0.text, |old, new| *old = new);
    File { name: own.name, title: own.title, start: own.start.or(base.start), ..base }
}

/// Adds declarations. One whose name is inherited is combined with that one, in its place.
fn overlay<T>(base: &mut Vec<T>, own: Vec<T>, name: fn(&T) -> &String, combine: fn(&mut T, T)) {
    let mut places: FxHashMap<String, usize> = base.iter().map(name).cloned().zip(0..).collect();
    for declaration in own {
        match places.remove(name(&declaration)) {
            Some(place) => combine(&mut base[place], declaration),
            None => base.push(declaration),
        }
    }
}

fn amend(old: &mut SymbolDeclaration, new: SymbolDeclaration) {
    if !new.signature.types.is_empty() {
        old.signature = new.signature;
    }
    old.title = new.title.or(old.title.take());
    let keys: FxHashSet<&str> = new.properties.iter().map(|it| &*it.key.text).collect();
    old.properties.retain(|property| !keys.contains(&*property.key.text));
    old.properties.extend(new.properties);
}
