//! Reads both notations into one syntax tree. Reading never fails: it reports and goes on.

mod checks;
mod clauses;
pub(crate) mod cursor;
mod declarations;
mod items;
pub(crate) mod lexer;
mod positional;
mod rules;
pub(crate) mod syntax;

use rustc_hash::FxHashSet;

use super::diagnostic::{Faults, one_of};
use cursor::Cursor;
use syntax::File;

/// The words that open a block at the top of a file.
const SECTIONS: [&str; 8] = [
    "relations",
    "terminals",
    "non-terminals",
    "rules",
    "text",
    "warnings",
    "movements",
    "nonTerminals",
];

/// Reads a text whose first byte has the number `offset`.
pub(crate) fn read(text: &str, offset: usize, faults: &mut Faults) -> File {
    let tokens = lexer::tokens(text, offset, faults);
    let mut cursor = Cursor::new(&tokens, faults);
    let mut file = File::default();
    let mut start_movement = None;
    while !cursor.at_end() {
        let start = cursor.span();
        if cursor.eat_all(&["StartMovement", ":"]) {
            start_movement = cursor.name("a name");
        } else if !cursor.eat(";") && section(&mut cursor, &mut file).is_none() {
            while !cursor.at_end() && (cursor.span() == start || !resumes(&cursor)) {
                cursor.bump();
            }
        }
    }
    let mut words = FxHashSet::default();
    for token in &tokens {
        if let lexer::Value::Word(word) = &token.value
            && !words.insert(word)
        {
            file.repeated_words.insert(word.clone());
        }
    }
    // It stands for the choice of a first symbol, and relates nothing.
    let start_movement = start_movement.map_or("Sp".to_owned(), |name| name.text);
    file.relations.retain(|relation| {
        relation.signature.name.text != start_movement || !relation.signature.types.is_empty()
    });
    file
}

fn section(cursor: &mut Cursor, file: &mut File) -> Option<()> {
    if positional::at_rule(cursor) {
        file.is_positional = true;
        return positional::rule(cursor, file);
    }
    if cursor.eat("language") {
        return declarations::header(cursor, file);
    }
    if at_translation(cursor) {
        return translation(cursor, file);
    }
    if cursor.at("extends") || cursor.at("includes") {
        return declarations::setting(cursor, file);
    }
    if at_set(cursor) {
        return declarations::set(cursor, file);
    }
    if cursor.eat_all(&["StartSymbol", ":"]) {
        file.is_positional = true;
        file.start = Some(cursor.name("the start symbol")?);
        return cursor.end_statement();
    }
    let Some(word) = SECTIONS.into_iter().find(|word| cursor.eat(word)) else {
        let words = ["language"].into_iter().chain(SECTIONS.into_iter().take(6));
        return cursor.expected(&format!("a section: {}", one_of(words)));
    };
    file.is_positional |= word == "movements" || word == "nonTerminals";
    let stop = if word == "terminals" { at_other_section } else { at_section };
    cursor.block(stop, |cursor| match word {
        _ if at_set(cursor) => declarations::set(cursor, file),
        "relations" | "movements" => declarations::relation(cursor, file),
        "terminals" => declarations::symbol(cursor, &mut file.terminals),
        "non-terminals" | "nonTerminals" => declarations::symbol(cursor, &mut file.non_terminals),
        "rules" => rules::statement(cursor, file),
        "text" => checks::text_rule(cursor, file),
        _ => checks::warning(cursor, file),
    })
}

fn at_translation(cursor: &Cursor) -> bool {
    let is_titled = matches!(cursor.peek(2).value, lexer::Value::Text(_));
    cursor.at("translation") && cursor.sees_word(1) && (is_titled || cursor.sees(2, "{"))
}

/// Sets a translation's tokens aside. Only those who translate need to read them.
fn translation(cursor: &mut Cursor, file: &mut File) -> Option<()> {
    let (start, mut tokens, mut depth) = (cursor.bump().span, Vec::new(), 0_usize);
    loop {
        if cursor.at_end() {
            return cursor.faults.fail(start, "This translation is never closed with `}`.");
        }
        let closes = cursor.at("}");
        depth = (depth + usize::from(cursor.at("{"))).saturating_sub(usize::from(closes));
        let token = cursor.bump();
        if let lexer::Value::Word(word) = &token.value {
            file.translated_words.insert(word.clone());
        }
        tokens.push(token.clone());
        if closes && depth == 0 {
            tokens.push(lexer::Token { value: lexer::Value::End, ..*token });
            file.translations.push(tokens);
            return Some(());
        }
    }
}

fn at_set(cursor: &Cursor) -> bool {
    cursor.at("set") && cursor.sees_word(1) && cursor.sees(2, "=")
}

fn at_section(cursor: &Cursor) -> bool {
    let opens = |word: &&str| {
        let in_parentheses = ["terminals", "movements", "nonTerminals"].contains(word);
        cursor.at(word) && (cursor.sees(1, "{") || (in_parentheses && cursor.sees(1, "(")))
    };
    cursor.peek(0).starts_line && SECTIONS.iter().any(opens)
}

/// Among terminals, `text {` may well declare one.
fn at_other_section(cursor: &Cursor) -> bool {
    at_section(cursor) && !cursor.at("text")
}

fn resumes(cursor: &Cursor) -> bool {
    let opens = positional::at_rule(cursor) || at_translation(cursor);
    at_section(cursor) || (cursor.peek(0).starts_line && opens)
}
