//! No damage to a file makes a reader, the layout or an exporter panic or hang.
//! `MUTATIONS` sets how many are tried on each sample.

use diagrammar_core::{Diagram, Session};
use diagrammar_formats::{NamedLanguage, decode, export, from_link, language_of, open, to_link};
use diagrammar_languages::LANGUAGES;
use fastrand::Rng;

use crate::support::{examples, fitting_formats, options, samples};

const SPLINTERS: [&str; 36] = [
    "\"", "'", "\\", "<", ">", "{", "}", "[", "]", "(", ")", "&", "#", ";", ":", "|", "-", "--",
    "-->", "~", "`", "@", "%%", "\n", " ", "é", "😀", "\u{a0}", "0", "-1", "1e308", "NaN",
    "99999999", "end", "&#0;", "\0",
];

fn rounds(usual: u64) -> u64 {
    std::env::var("MUTATIONS").map_or(usual, |count| count.parse().unwrap())
}

fn mutated(text: &str, seed: u64) -> Vec<u8> {
    let mut random = Rng::with_seed(seed);
    let mut bytes = text.as_bytes().to_vec();
    for _ in 0..random.usize(1..4) {
        let span = |random: &mut Rng, longest: usize| {
            let start = random.usize(..=bytes.len());
            start..bytes.len().min(start + random.usize(..longest))
        };
        let (target, source) = (span(&mut random, 6), span(&mut random, 80));
        // A whole word or line swapped for another keeps the syntax, and so reaches further in.
        let gap: &[u8] = if random.bool() { b"\n" } else { b"\" \n" };
        let whole = |at: usize| {
            let start = bytes[..at]
                .iter()
                .rposition(|byte| gap.contains(byte))
                .map_or(0, |found| found + 1);
            start
                ..bytes[at..]
                    .iter()
                    .position(|byte| gap.contains(byte))
                    .map_or(bytes.len(), |found| at + found)
        };
        let splinter = SPLINTERS[random.usize(..SPLINTERS.len())].as_bytes().to_vec();
        let (range, new) = match random.u8(..12) {
            0 => (target.start..bytes.len(), Vec::new()),
            1 => (target, vec![random.u8(..)]),
            2 => (source, Vec::new()),
            3 => (target, bytes[source].to_vec()),
            4..7 => (target, splinter),
            7 => (whole(target.start), splinter),
            _ => (whole(target.start), bytes[whole(source.start)].to_vec()),
        };
        bytes.splice(range, new);
    }
    bytes
}

/// Whether it opened. What opens must also analyse, save and export.
fn exercise(bytes: &[u8], seed: u64) -> bool {
    let chosen =
        seed.is_multiple_of(3).then(|| LANGUAGES[seed as usize / 3 % LANGUAGES.len()].name);
    let mut options = options(chosen, None);
    options.lay_out = seed.is_multiple_of(4);
    let Ok(opened) = open(bytes, &options) else { return false };
    let saved = opened.diagram.to_json();
    assert_eq!(Diagram::from_json(&saved).unwrap().to_json(), saved);
    if options.lay_out {
        let formats: Vec<_> = fitting_formats(&opened.language).collect();
        export(&opened.diagram, &opened.language, formats[seed as usize / 4 % formats.len()])
            .unwrap();
    }
    Session::new(opened.language, opened.diagram).unwrap();
    true
}

fn survives(bytes: &[u8], attempt: impl FnOnce() -> bool) -> bool {
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(attempt));
    outcome.unwrap_or_else(|_| panic!("a panic on:\n{}", String::from_utf8_lossy(bytes)))
}

#[test]
fn damaged_diagrams() {
    let mut texts = samples();
    for diagram in examples().filter(|diagram| diagram.len() > 14).step_by(3) {
        let language = language_of(&diagram).unwrap();
        texts.extend(
            fitting_formats(&language)
                .map(|format| export(&diagram, &language, format).unwrap().text),
        );
    }
    let (mut opened, mut tried) = (0, 0);
    for (text, seed) in
        texts.iter().flat_map(|text| std::iter::repeat_n(text, rounds(100) as usize)).zip(0..)
    {
        let bytes = mutated(text, seed);
        opened += u64::from(survives(&bytes, || exercise(&bytes, seed)));
        tried += 1;
    }
    assert!(opened * 10 > tried && opened < tried, "{opened} of {tried} opened");
}

#[test]
fn damaged_links() {
    let diagram = examples().next().unwrap();
    let link = to_link(&diagram, "https://example.org/");
    for seed in 0..rounds(2_000) {
        // The checksum lets no other diagram through.
        if let Ok(found) = from_link(&String::from_utf8_lossy(&mutated(&link, seed))) {
            assert_eq!(found, diagram);
        }
    }
}

#[test]
fn damaged_languages() {
    let mut loaded = 0;
    for (file, seed) in
        LANGUAGES.iter().flat_map(|file| std::iter::repeat_n(file, rounds(40) as usize)).zip(0..)
    {
        let bytes = mutated(file.text, seed);
        loaded += u64::from(survives(&bytes, || {
            let Ok(own) = decode(&bytes).and_then(|text| NamedLanguage::own(&text)) else {
                return false;
            };
            let example = examples().find(|diagram| diagram.language() == file.name).unwrap();
            Session::new(own.language().clone(), example).is_ok()
        }));
    }
    assert!(loaded > 0);
}
