//! Reads a file and the languages that it extends, and merges them into one tree.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Library;
use crate::grammar::diagnostic::{Faults, Sources, Span};
use crate::grammar::read::read;
use crate::grammar::read::syntax::{File, SymbolDeclaration};
use crate::limits;

/// `None` if a text is missing or over a limit, when the rest would only raise false errors.
pub(super) fn read_with_bases(
    text: &str,
    library: Library,
    sources: &mut Sources,
    faults: &mut Faults,
) -> Option<File> {
    let too_long =
        format!("The language is over the limit of {} MiB.", limits::LANGUAGE_BYTES >> 20);
    if text.len() > limits::LANGUAGE_BYTES {
        sources.add(None, &text[..text.floor_char_boundary(200)]);
        return faults.fail(Span::default(), too_long);
    }
    let mut file = read(text, sources.add(None, text), faults);
    let (mut bytes, mut seen) = (text.len(), FxHashSet::default());
    while let Some(name) = file.extends.take() {
        let quoted = format!("{:?}", name.text);
        if !seen.insert(name.text.clone()) {
            return faults.fail(name.span, format!("The language {quoted} extends itself."));
        }
        if seen.len() > limits::NESTING {
            let limit = limits::NESTING;
            return faults
                .fail(name.span, format!("Languages extend past the limit of {limit} deep."));
        }
        let Some(text) = library(&name.text) else {
            return faults.fail(name.span, format!("There is no language {quoted} to extend."));
        };
        bytes += text.len();
        if bytes > limits::LANGUAGE_BYTES {
            return faults.fail(name.span, too_long);
        }
        let base = read(&text, sources.add(Some(&name.text), &text), faults);
        let has_rules = !file.rules.is_empty() || !file.positional_rules.is_empty();
        if has_rules && base.is_positional != file.is_positional {
            return faults
                .fail(name.span, format!("The language {quoted} is in the other notation."));
        }
        file = merge(base, file);
    }
    if let Some(rule) = file.rules.first().filter(|_| file.is_positional) {
        return faults.fail(rule.left.span, "This is a `.mg` production in a file of XPG text.");
    }
    Some(file)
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
