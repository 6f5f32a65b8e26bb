//! Changes to a terminal's declaration that leave the rest of the text as it was typed.

use std::ops::Range;

use super::{LanguageFile, range};
use crate::Error;
use crate::grammar::compile::names::Entity;
use crate::grammar::diagnostic::Faults;
use crate::grammar::read::lexer::{self, Token, Value};
use crate::grammar::read::read;
use crate::grammar::read::syntax::{File, Property};

/// Stretches of a text, in order, and what to put in their places.
type Changes = Vec<(Range<usize>, String)>;

fn apply(text: &str, changes: Changes) -> String {
    let (mut new, mut copied) = (String::new(), 0);
    for (old, replacement) in changes {
        new.extend([&text[copied..old.start.max(copied)], &replacement]);
        copied = old.end;
    }
    new + &text[copied..]
}

/// A text with a section added at its end.
pub(crate) fn appended(text: &str, section: &str) -> String {
    format!("{}\n\n{section}\n", text.trim_end())
}

pub(crate) fn check_name(name: &str) -> Result<(), Error> {
    if name.is_empty() || lexer::word(name) < name.len() {
        return Err(Error::new(
            "A name is letters, digits, `_` and `-`, and starts with a letter.",
        ));
    }
    Ok(())
}

fn is_mark(token: &Token, marks: &[&str]) -> bool {
    matches!(token.value, Value::Mark(mark) if marks.contains(&mark))
}

impl LanguageFile {
    /// The syntax of this text alone, which must have no errors.
    fn syntax(&self) -> Result<File, Error> {
        if self.analysis.grammar.is_none() {
            return Err(Error::new("Mend the errors in the language's text first."));
        }
        Ok(read(&self.text, 0, &mut Faults::default()))
    }

    /// The tokens from this place on. The last is the end of the text.
    fn tokens_from(&self, offset: usize) -> &[Token] {
        &self.tokens[self.tokens.partition_point(|token| token.span.start < offset)..]
    }

    /// The tokens between the parentheses that follow a name, and the closing one.
    fn arguments_after(&self, offset: usize) -> Option<&[Token]> {
        let (open, rest) = self.tokens_from(offset).split_first()?;
        let close = rest.iter().position(|token| is_mark(token, &[")"]))?;
        is_mark(open, &["("]).then(|| &rest[..=close])
    }

    /// A property with its `;`.
    fn extent(&self, property: &Property) -> Range<usize> {
        let end = property.values.last().map_or(property.key.span, |last| last.span).end;
        let ending = self.tokens_from(end).first().filter(|token| is_mark(token, &[";"]));
        property.key.span.start..ending.map_or(end, |token| token.span.end)
    }
}

/// Gives a terminal the property `key` once for each of `values`, in place of those that it has.
pub fn set_properties(
    file: &LanguageFile,
    terminal: &str,
    key: &str,
    values: &[String],
) -> Result<String, Error> {
    let (syntax, text) = (file.syntax()?, &file.text);
    // Where nothing is inherited, there is nothing to take back.
    let is_needed =
        |value: &&String| syntax.extends.is_some() || !["off", "\"\""].contains(&&***value);
    let written = |value: &String| format!("{};", format!("{key} {value}").trim_end());
    let new = values.iter().filter(is_needed).map(written).collect::<Vec<_>>().join(" ");
    let Some(declaration) = syntax.terminals.iter().find(|it| it.signature.name.text == terminal)
    else {
        return Ok(appended(text, &format!("terminals {{\n    {terminal} {{ {new} }}\n}}")));
    };
    let old = declaration.properties.iter().filter(|property| property.key.text == key);
    let mut changes: Changes = old.map(|property| (file.extent(property), String::new())).collect();
    for (index, (old, replacement)) in changes.iter_mut().enumerate() {
        if index == 0 && !new.is_empty() {
            replacement.clone_from(&new);
        } else {
            old.start = text[..old.start].trim_end_matches([' ', '\t']).len();
        }
    }
    if !changes.is_empty() || new.is_empty() {
        return Ok(apply(text, changes));
    }
    if let Some(last) = declaration.properties.last() {
        let end = file.extent(last).end;
        return Ok(apply(text, vec![(end..end, format!(" {new}"))]));
    }
    let mut end = declaration.signature.name.span.end;
    end = file.arguments_after(end).and_then(<[Token]>::last).map_or(end, |close| close.span.end);
    let title = file.tokens_from(end).first().filter(|it| matches!(it.value, Value::Text(_)));
    end = title.map_or(end, |title| title.span.end);
    let change = match file.tokens_from(end).first() {
        Some(open) if is_mark(open, &["{"]) => (open.span.end..open.span.end, format!(" {new}")),
        Some(ending) if is_mark(ending, &[";"]) => (range(ending.span), format!(" {{ {new} }}")),
        _ => (end..end, format!(" {{ {new} }}")),
    };
    Ok(apply(text, vec![change]))
}

/// Gives a terminal one more attaching point, after its other attributes, or takes its last
/// one away. Wherever a rule names the terminal, its arguments follow.
pub fn change_ports(file: &LanguageFile, terminal: &str, adding: bool) -> Result<String, Error> {
    let syntax = file.syntax()?;
    let entry = file.analysis.names.entries.iter().find_map(|entry| match entry.entity {
        Entity::Symbol(member) if entry.name.text == terminal => Some((entry, member.symbol?)),
        _ => None,
    });
    let own = |(entry, _): &(&super::Entry, _)| entry.name.span.end <= file.text.len();
    let (entry, symbol) = entry.filter(own).ok_or_else(|| {
        Error::new(format!(
            "The ports of `{terminal}` are fixed by the language that this one extends."
        ))
    })?;
    let symbol = &file.analysis.symbols[symbol];
    let (old, points) = (symbol.attributes.len(), symbol.points().count());
    let Some(position) = (if adding { Some(old) } else { symbol.points().last() }) else {
        return Err(Error::new(format!("`{terminal}` has no port.")));
    };
    let mut types: Vec<&str> = vec!["Area"; old];
    symbol.points().for_each(|point| types[point] = "AttachPoint");
    types.splice(position..position + usize::from(!adding), adding.then_some("AttachPoint"));

    let mut changes = Changes::new();
    for name in file.references(entry.name.span.start) {
        let tokens = file.arguments_after(name.end);
        let is_in_rule = syntax.rules.iter().any(|rule| {
            let items = rule.alternatives.iter().flat_map(|it| &it.items).chain(&rule.context);
            items.into_iter().any(|item| range(item.span) == name)
        });
        let end = tokens.and_then(<[Token]>::last).map_or(name.end, |close| close.span.end);
        let inside = tokens.map_or("", |tokens| &file.text[tokens[0].span.start..end - 1]);
        let mut arguments: Vec<&str> =
            inside.split(',').map(str::trim).filter(|it| !it.is_empty()).collect();
        if name.start == entry.name.span.start {
            arguments.clone_from(&types);
        } else if arguments.len() == old && (tokens.is_some() || is_in_rule) {
            arguments.splice(position..position + usize::from(!adding), adding.then_some("_"));
        } else {
            continue;
        }
        let list = if arguments.is_empty() {
            String::new()
        } else {
            format!("({})", arguments.join(", "))
        };
        changes.push((name.end..end, list));
    }
    let declaration = syntax.terminals.iter().find(|it| it.signature.name.text == terminal);
    let ports = declaration.iter().flat_map(|it| &it.properties).filter(|it| it.key.text == "port");
    if let Some(last) = ports.into_iter().nth(points.wrapping_sub(1)).filter(|_| !adding) {
        let extent = file.extent(last);
        let start = file.text[..extent.start].trim_end_matches([' ', '\t']).len();
        changes.insert(
            changes.partition_point(|it| it.0.start < start),
            (start..extent.end, String::new()),
        );
    }
    Ok(apply(&file.text, changes))
}

/// Declares a node with one port, or an edge, after the last terminal.
pub fn add_terminal(file: &LanguageFile, name: &str, is_edge: bool) -> Result<String, Error> {
    check_name(name)?;
    let syntax = file.syntax()?;
    let is_taken = |entry: &super::Entry| {
        entry.name.text == name && matches!(entry.entity, Entity::Symbol(_) | Entity::Set(_))
    };
    if name == "note" || file.analysis.names.entries.iter().any(is_taken) {
        return Err(Error::new(format!("The language has a symbol `{name}` already.")));
    }
    let rest =
        if is_edge { "(AttachPoint:2) { edge; }" } else { "(AttachPoint) { shape rounded; }" };
    let last = syntax.terminals.last().and_then(|last| last.properties.last());
    let close = last.and_then(|last| file.tokens_from(file.extent(last).end).first());
    Ok(match close.filter(|token| is_mark(token, &["}"])).map(|token| token.span.end) {
        Some(end) => apply(&file.text, vec![(end..end, format!("\n    {name}{rest}"))]),
        None => appended(&file.text, &format!("terminals {{\n    {name}{rest}\n}}")),
    })
}
