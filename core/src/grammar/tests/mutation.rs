//! Damaged files never panic, and whatever still loads is a sound grammar.

use diagrammar_languages::LANGUAGES;

use super::{assert_round_trip, compile, library};
use crate::grammar::diagnostic::Faults;
use crate::grammar::read::lexer::tokens;
use crate::grammar::{Xpg, analyse};

const STRAYS: [&str; 16] =
    ["{", "}", "(", ")", ";", "*", "+", "?", "_", "0", "99", "\"", "é", "/*", ":", "->"];

fn mutate(text: &str, random: &mut fastrand::Rng) -> String {
    let spans: Vec<_> = tokens(text, 0, &mut Faults::default()).iter().map(|it| it.span).collect();
    let at = random.usize(..spans.len());
    // A token from close by is likely to be of the right sort, and so to get past the reader.
    let near = spans[(at + random.usize(..24)).saturating_sub(12).min(spans.len() - 1)];
    let (span, stray) = (spans[at], random.choice(STRAYS).unwrap());
    let (before, own, after) =
        (&text[..span.start], &text[span.start..span.end], &text[span.end..]);
    match random.usize(..10) {
        0 => format!("{before}{after}"),
        1 => before.to_owned(),
        2 | 3 => format!("{before}{own}{stray}{after}"),
        4 => format!("{before}{stray}{after}"),
        5 => format!("{before}{}", &text[near.start..]),
        _ => format!("{before}{}{after}", &text[near.start..near.end]),
    }
}

#[test]
fn damaged_files_get_errors_or_load_soundly() {
    let rounds = std::env::var("DIAGRAMMAR_ROUNDS").map_or(200, |it| it.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(7);
    let mut loaded = 0;
    for file in LANGUAGES {
        // Loading does not read translations, so damage there would test nothing here.
        let grammar = file.text.split("\n// Translations").next().unwrap();
        for original in [grammar.to_owned(), Xpg(&compile(file.text)).to_string()] {
            for _ in 0..rounds {
                let text = (0..random.usize(1..3))
                    .fold(original.clone(), |text, _| mutate(&text, &mut random));
                let analysis = analyse(&text, &library);
                let has_error = analysis.diagnostics.iter().any(|it| it.is_error);
                assert_eq!(analysis.grammar.is_none(), has_error, "{text}");
                if let Some(grammar) = analysis.grammar.map(|it| analysis.entered.unwrap_or(it)) {
                    assert_round_trip(&grammar);
                    // This builds the tables too, which may still be over their limit.
                    loaded += usize::from(crate::Language::load(&text, &library).is_ok());
                }
            }
        }
    }
    assert!(loaded > LANGUAGES.len());
}
