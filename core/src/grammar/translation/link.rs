//! Gathers the rules of one translation, and finds what each call in them stands for.

use super::calls::{Call, Calls, MAX_SUGGESTIONS, hint};
use super::model::{Called, Callee, Translation};
use super::rules::Reader;
use super::sections::{Heading, at_setting};
use super::{Compiled, Source};
use crate::grammar::compile::Library;
use crate::grammar::compile::names::suggestion;
use crate::grammar::diagnostic::{Faults, Sources, counted};
use crate::grammar::read::cursor::Cursor;
use crate::grammar::read::syntax::Name;

pub(super) fn compile(
    source: &mut Source,
    heading: usize,
    library: Library,
    faults: &mut Faults,
) -> Option<Compiled> {
    let sections = sections(
        &source.headings,
        heading,
        source.sources(),
        &source.analysis.file.translations,
        faults,
    );
    let own = &source.headings[heading];
    let mut reader = Reader::new(
        &source.grammar,
        &source.notation,
        &mut source.analysis.names,
        &source.analysis.symbols,
        &source.analysis.sources,
    );
    let mut own_rules = 0;
    for section in sections {
        let mut cursor = Cursor::new(&source.analysis.file.translations[section], faults);
        cursor.bump();
        cursor.eat_text();
        cursor
            .block(|_| false, |cursor| if at_setting(cursor) { None } else { reader.rule(cursor) });
        if own.sections.contains(&section) {
            own_rules = reader.translation.rules.len();
        }
    }
    let Reader { mut translation, calls, .. } = reader;
    // What a shared translation calls is for those that use it to define.
    if own.is_shared {
        return None;
    }
    let is_whole = faults.errors() == 0;
    let target = match &own.into {
        Some(name) => Some(target(name, source, library, faults)?),
        None => None,
    };
    for call in &calls.list {
        if is_whole && call.called.is_none() && call.rules[0] < own_rules {
            let hint = hint(&call.name.text, source.notation.names(), faults);
            faults.warn(
                call.name.span,
                format!("The helper `{}` is never called.{hint}", call.name.text),
            );
        }
        let meaning = meaning(call, target.as_ref()).unwrap_or_else(|| {
            // After a syntax error, what seems missing may only have been skipped.
            if is_whole {
                let message = unknown(call, &calls, target.as_ref(), faults);
                faults.error(call.name.span, message);
            }
            Called::Helper(Vec::new())
        });
        translation.callees.push(Callee { span: call.name.span, meaning });
    }
    indents(own, target.as_ref(), &mut translation, faults);
    Some(Compiled { translation, target })
}

/// The sections whose rules apply: its own and then those that it uses. Within one name, an
/// language's come before those that it includes, and those before the ones that it inherits.
fn sections(
    headings: &[Heading],
    heading: usize,
    sources: &Sources,
    tokens: &[Vec<crate::grammar::read::lexer::Token>],
    faults: &mut Faults,
) -> Vec<usize> {
    let (mut used, mut sections, mut next) = (vec![heading], Vec::new(), 0);
    while let Some(heading) = used.get(next).map(|&at| &headings[at]) {
        let mut own = heading.sections.clone();
        own.sort_by_key(|&section| sources.depth(tokens[section][0].span));
        sections.extend(own);
        for name in &heading.uses {
            match headings.iter().position(|other| other.name.text == name.text) {
                Some(other) if used.contains(&other) => {}
                Some(other) => used.push(other),
                None => {
                    let hint = hint(&name.text, headings.iter().map(|it| &*it.name.text), faults);
                    faults.error(
                        name.span,
                        format!("There is no translation `{}`.{hint}", name.text),
                    );
                }
            }
        }
        next += 1;
    }
    sections
}

fn target(name: &Name, source: &Source, library: Library, faults: &mut Faults) -> Option<Source> {
    let own = || (name.text == source.grammar.name).then(|| source.sources().own().to_owned());
    let Some(text) = own().or_else(|| library(&name.text)) else {
        let message = format!("There is no language {:?} to translate into.", name.text);
        return faults.fail(name.span, message);
    };
    let message = format!("The language {:?} is faulty.", name.text);
    Source::read(&text, library).ok().or_else(|| faults.fail(name.span, message))
}

fn meaning(call: &Call, target: Option<&Source>) -> Option<Called> {
    if !call.rules.is_empty() {
        return Some(Called::Helper(call.rules.clone()));
    }
    let Source { notation, grammar, .. } = target?;
    if let Some(forms) = notation.named(&call.name.text) {
        let fitting = forms.iter().filter(|&&form| notation.forms[form].lists.len() == call.arity);
        return Some(fitting.copied().collect::<Vec<_>>())
            .filter(|it| !it.is_empty())
            .map(Called::Forms);
    }
    let kind = notation.kind(&call.name.text)?;
    let has_ends = call.arity == 3 && grammar.kinds[kind].role.is_edge();
    (call.arity < 2 || has_ends).then_some(Called::Kind(kind))
}

fn unknown(call: &Call, calls: &Calls, target: Option<&Source>, faults: &Faults) -> String {
    let (name, found) = (&call.name.text, call.arity);
    let notation = target.map(|target| &target.notation);
    let helpers = || calls.list.iter().filter(|it| !it.rules.is_empty());
    let namesake = || helpers().find(|it| it.name.text == *name).map(|it| it.arity);
    let form = || notation.and_then(|it| Some(it.forms[it.named(name)?[0]].lists.len()));
    if faults.errors() >= MAX_SUGGESTIONS {
        format!("`{name}` is not defined with {}.", counted(found, "argument"))
    } else if let Some(wanted) = namesake().or_else(form) {
        format!("`{name}` takes {}, but has {found}.", counted(wanted, "argument"))
    } else if notation.is_some_and(|it| it.kind(name).is_some()) {
        format!("`{name}` takes a label. An edge may take its two ends after that.")
    } else {
        let known = helpers().map(|it| &*it.name.text);
        let hint = suggestion(name, known.chain(notation.into_iter().flat_map(|it| it.names())));
        match target {
            Some(Source { grammar, .. }) => format!(
                "`{name}` is no variable or helper, and no production or symbol of {}.{hint}",
                grammar.name
            ),
            None => format!("`{name}` is no variable of this rule, and no helper.{hint}"),
        }
    }
}

fn indents(
    own: &Heading,
    target: Option<&Source>,
    translation: &mut Translation,
    faults: &mut Faults,
) {
    for (name, pixels) in &own.indents {
        match target.and_then(|target| target.notation.kind(&name.text)) {
            Some(kind) => translation.indents.push((kind, *pixels as f64)),
            None => faults.error(
                name.span,
                format!("`{}` is no symbol of a language that this translates `into`.", name.text),
            ),
        }
    }
}
